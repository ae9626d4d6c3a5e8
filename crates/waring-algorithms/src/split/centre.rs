//! Harrison's centre modulo a prime: the X for which H·X is symmetric for every Hessian H.
//!
//! If one Hessian A is invertible, X commutes with each A⁻¹H. So it is known on every word in those
//! matrices times a vector, once it is known on that vector. Mostly the words on one vector span
//! everything, which leaves n unknowns in place of n².

use waring_arith::{PrimeField, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::limits::Limit;

use crate::error::Error;
use crate::input::probe;
use crate::modular::Sketch;

const VARIABLES: Limit = Limit::new("number of variables in a part that has to be split", 256);
const UNKNOWNS: Limit = Limit::new(
    "number of unknowns in the search for blocks, which is n² where the Hessian is singular",
    4096,
);

/// The centre in reduced echelon form, with the entries of a matrix in each row. Bad luck, or too
/// few Hessians, can only make it larger.
pub(super) fn centre(
    field: &PrimeField,
    hessians: &[Matrix<u64>],
    sampler: &mut Sampler,
) -> Result<Lu, Error> {
    let n = hessians[0].height();
    VARIABLES.check(n)?;
    let basis = Basis::spin(field, hessians, sampler).ok_or(Error::Unlucky)?;
    UNKNOWNS.check(basis.generators * n)?;

    let mut sketch = Sketch::new(field, basis.generators * n, sampler);
    for (index, hessian) in hessians.iter().enumerate() {
        sampler.monitor().report("centre", index, Some(hessians.len()))?;
        for _ in 0..=basis.generators {
            let p = probe::residues(field, &sampler.point(n));
            for equation in basis.equations(field, hessian, &p).rows() {
                sketch.push(equation);
            }
        }
    }

    let vectors = Lu::new(field, basis.vectors.clone());
    let matrix = |y: &[u64]| vectors.solve_transposed(&basis.images(field, y)).entries().to_vec();
    Ok(Lu::new(field, Matrix::from_rows(n * n, sketch.solutions().rows().map(matrix))))
}

/// How many vectors it takes for their words to span everything.
pub(super) fn count_generators(
    field: &PrimeField,
    hessians: &[Matrix<u64>],
    sampler: &mut Sampler,
) -> Result<usize, Error> {
    VARIABLES.check(hessians[0].height())?;
    Ok(Basis::spin(field, hessians, sampler).ok_or(Error::Unlucky)?.generators)
}

/// A basis in which each vector is a generator times a word. All vectors are rows. The unknown y
/// lists the images of the generators under X.
struct Basis {
    vectors: Matrix<u64>,
    words: Vec<Word>,
    generators: usize,
}

struct Word {
    generator: usize,
    matrix: Matrix<u64>,
}

impl Basis {
    /// `None` if the draws keep falling into the span so far.
    fn spin(field: &PrimeField, hessians: &[Matrix<u64>], sampler: &mut Sampler) -> Option<Self> {
        let n = hessians[0].height();
        let a = Lu::new(field, hessians[0].clone());
        let others = if a.rank() == n { &hessians[1..] } else { &[] };
        let letters: Vec<Matrix<u64>> = others.iter().map(|h| a.solve_transposed(h)).collect();

        let mut span = Span::default();
        let mut vectors = Vec::new();
        let mut words = Vec::new();
        let mut generators = 0;
        while vectors.len() < n {
            let mut next = vectors.len();
            let generator = probe::residues(field, &sampler.point(n));
            span.grow(field, &generator).then_some(())?;
            vectors.push(generator);
            words.push(Word { generator: generators, matrix: Matrix::identity(field, n) });
            while next < vectors.len() && vectors.len() < n {
                for letter in &letters {
                    let vector = letter.combine_rows(field, &vectors[next]);
                    if span.grow(field, &vector) {
                        let matrix = words[next].matrix.mul(field, letter);
                        vectors.push(vector);
                        words.push(Word { generator: generators, matrix });
                    }
                }
                next += 1;
            }
            generators += 1;
        }
        Some(Self { vectors: Matrix::from_rows(n, vectors), words, generators })
    }

    /// The image of each vector of the basis.
    fn images(&self, field: &PrimeField, y: &[u64]) -> Matrix<u64> {
        let n = self.words.len();
        let image = |word: &Word| word.matrix.combine_rows(field, &y[word.generator * n..][..n]);
        Matrix::from_rows(n, self.words.iter().map(image))
    }

    /// That H(X·b, p) = H(X·p, b) for each b in the basis, where p has these coordinates.
    fn equations(&self, field: &PrimeField, hessian: &Matrix<u64>, p: &[u64]) -> Matrix<u64> {
        let n = p.len();
        // y times this is −X·p.
        let mut to_image = Matrix::zero(field, self.generators * n, n);
        for (word, c) in self.words.iter().zip(p) {
            let block = &mut to_image.entries_mut()[word.generator * n * n..];
            field.add_scaled(block, &field.neg(c), word.matrix.entries());
        }
        let with_basis = self.vectors.mul(field, hessian);
        let mut equations = with_basis.mul(field, &to_image.transpose());

        let with_p = with_basis.combine_rows(field, p);
        for (i, word) in self.words.iter().enumerate() {
            let block = &mut equations.row_mut(i)[word.generator * n..];
            field.add_scaled(block, &1, &word.matrix.apply(field, &with_p));
        }
        equations
    }
}

/// A growing subspace, as rows that are 1 at their pivots and 0 at the earlier ones.
#[derive(Default)]
struct Span(Vec<(usize, Vec<u64>)>);

impl Span {
    /// Adds a vector, and returns whether it was new.
    fn grow(&mut self, field: &PrimeField, vector: &[u64]) -> bool {
        let mut rest = vector.to_vec();
        for (pivot, row) in &self.0 {
            let multiple = field.neg(&rest[*pivot]);
            field.add_scaled(&mut rest, &multiple, row);
        }
        let Some(pivot) = rest.iter().position(|&x| x != 0) else { return false };
        let lead = rest[pivot];
        field.divide(&mut rest, &lead);
        self.0.push((pivot, rest));
        true
    }
}
