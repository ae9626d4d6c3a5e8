//! An exact change of variables after which double precision is enough.
//!
//! Skewed coordinates raise the condition of a fit to the d-th power of their own. So shears and
//! powers of two are applied for as long as they make the Gram matrix G of the derivatives rounder.

use num_complex::Complex64;
use waring_arith::{Integer, Monitor, Rational, Rationals, Ring, arrangements};
use waring_linalg::Matrix;
use waring_univariate::NumberField;

use crate::enclosure::approximate;
use crate::error::Error;
use crate::piece::{Ground, Monomials, Number, Piece, Tensor};

/// Passes over all the moves.
const SWEEPS: usize = 200;
/// A move must lower the skewness by this much.
const GAIN: f64 = 0.02;
/// Two derivatives whose cosine is smaller need no shear.
const ORTHOGONAL: f64 = 0.25;
/// Enough for the entries to keep double precision through the cancellation in K.
const BITS: u32 = 256;

/// The piece as g(E·x), with entries of g near 1.
pub(super) struct Balanced {
    pub(super) monomials: Monomials,
    form: Form,
}

#[derive(Clone)]
pub(super) struct Form {
    pub(super) rows: Matrix<Number>,
    pub(super) entries: Vec<Number>,
    /// The entries in double precision.
    floats: Vec<Complex64>,
}

/// What happens to every linear form l.
enum Move {
    /// lᵢ gains c·lⱼ.
    Shear { i: usize, j: usize, c: Rational },
    /// lᵢ is multiplied by 2ᵉ.
    Scale { i: usize, e: i32 },
}

impl Balanced {
    pub(super) fn new(piece: &Piece, tensor: &Tensor, monitor: &Monitor) -> Result<Self, Error> {
        let ground = piece.ground();
        let n = piece.variables();
        let monomials = Monomials::new(n, piece.degree() as usize);
        let form = Form { rows: piece.linear_forms(), entries: tensor.entries(), floats: vec![] };
        let mut balanced = Self { form: form.clone(), monomials };
        balanced.form = balanced.normalised(form, ground)?;

        for sweep in 0..SWEEPS {
            monitor.report("balancing", sweep, None)?;
            let mut has_moved = false;
            for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
                has_moved |= balanced.improve(i, j, ground)?;
            }
            if !has_moved {
                break;
            }
        }
        Ok(balanced)
    }

    pub(super) fn form(&self) -> &Form {
        &self.form
    }

    pub(super) fn coefficients(&self) -> Vec<(Vec<u32>, [f64; 2])> {
        let term = |(monomial, entry): (&[u32], &Complex64)| {
            let c = entry * arrangements(monomial).to_f64();
            (monomial.to_vec(), [c.re, c.im])
        };
        self.monomials.iter().zip(&self.form.floats).map(term).collect()
    }

    /// Makes the move that G suggests for two variables, or a smaller one, if it helps.
    fn improve(&mut self, i: usize, j: usize, ground: &Ground) -> Result<bool, Error> {
        let gram = self.gram(&self.form);
        for step in self.moves(&gram, i, j) {
            let moved = self.normalised(self.moved(&ground.k, &step), ground)?;
            if skewness(self.gram(&moved)) < skewness(gram.clone()) - GAIN {
                self.form = moved;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn moves(&self, gram: &Matrix<f64>, i: usize, j: usize) -> Vec<Move> {
        /// Bits of a shear's coefficient.
        const SHEAR_BITS: u32 = 6;
        let n = gram.height();
        if i == j {
            let mean = (0..n).map(|k| gram[(k, k)]).sum::<f64>() / n as f64;
            let e = ((mean / gram[(i, i)]).log2() / 2.0).clamp(-256.0, 256.0).round() as i32;
            let exponents = [e, e / 2, e / self.monomials.degree() as i32, e.signum()];
            return exponents
                .into_iter()
                .filter(|&e| e != 0)
                .map(|e| Move::Scale { i, e })
                .collect();
        }
        let is_skew = gram[(i, j)].abs() > ORTHOGONAL * (gram[(i, i)] * gram[(j, j)]).sqrt();
        let c = rug::Float::with_val(SHEAR_BITS, -gram[(i, j)] / gram[(j, j)]).to_rational();
        let sizes = c
            .filter(|_| is_skew)
            .into_iter()
            .flat_map(|c| [0u32, 1, 2].map(|halvings| c.clone() >> halvings));
        sizes.map(|c| Move::Shear { i, j, c }).collect()
    }

    fn moved(&self, k: &NumberField, step: &Move) -> Form {
        let mut form = self.form.clone();
        let times = |x: &Number, c: &Rational| k.mul(x, &k.constant(c.clone()));
        match step {
            Move::Scale { i, e } => {
                k.scale(form.rows.row_mut(*i), &k.constant(Rational::from(1) >> *e));
                for (monomial, entry) in self.monomials.iter().zip(&mut form.entries) {
                    let exponent = monomial.iter().filter(|&&v| v as usize == *i).count() as i32;
                    *entry = times(entry, &(Rational::from(1) << (e * exponent)));
                }
            }
            Move::Shear { i, j, c } => {
                let [row_i, row_j] = form.rows.two_rows(*i, *j);
                k.add_scaled(row_j, &k.constant(Rationals.neg(c)), row_i);
                for (monomial, entry) in self.monomials.iter().zip(&mut form.entries) {
                    let (power, rest): (Vec<u32>, Vec<u32>) =
                        monomial.iter().partition(|&&v| v as usize == *i);
                    for swapped in 1..=power.len() {
                        let mut other = [&power[swapped..], &vec![*j as u32; swapped]].concat();
                        other.sort_unstable();
                        let ways = Integer::from(power.len()).binomial(swapped as u32);
                        let source =
                            &self.form.entries[self.monomials.index_of_product(&other, &rest)];
                        k.add_to(entry, &times(source, &(Rationals.pow(c, swapped as u64) * ways)));
                    }
                }
            }
        }
        form
    }

    /// The same summand with all its variables scaled alike, so that its largest entry is near 1.
    fn normalised(&self, mut form: Form, ground: &Ground) -> Result<Form, Error> {
        let k = &ground.k;
        let d = self.monomials.degree() as i32;
        let discs = ground.discs(&form.entries, BITS)?;
        let e = discs.iter().filter_map(|z| z.upper().get_exp()).max().unwrap_or(0).div_euclid(d);
        k.scale(form.rows.entries_mut(), &k.constant(Rational::from(1) << e));
        k.scale(&mut form.entries, &k.constant(Rational::from(1) >> (e * d)));
        form.floats = ground.discs(&form.entries, BITS)?.iter().map(approximate).collect();
        Ok(form)
    }

    /// The real part of G, so that real forms stay real.
    fn gram(&self, form: &Form) -> Matrix<f64> {
        let n = self.monomials.variables();
        let mut gram = Matrix::new(n, n, vec![0.0; n * n]);
        for monomial in Monomials::new(n, self.monomials.degree() - 1).iter() {
            let weight = arrangements(monomial).to_f64();
            let entry = |i: u32| form.floats[self.monomials.index_of_product(monomial, &[i])];
            let fibre: Vec<Complex64> = (0..n as u32).map(entry).collect();
            for (position, sum) in gram.entries_mut().iter_mut().enumerate() {
                *sum += weight * (fibre[position / n] * fibre[position % n].conj()).re;
            }
        }
        gram
    }
}

/// The logarithm of the arithmetic over the geometric mean of the eigenvalues, times their number.
/// It is 0 for a round matrix.
fn skewness(mut gram: Matrix<f64>) -> f64 {
    let n = gram.height();
    let diagonal: Vec<f64> = (0..n).map(|i| gram[(i, i)]).collect();
    let mean = diagonal.iter().sum::<f64>() / n as f64;
    let mut skewness = 0.0;
    for i in 0..n {
        // Rounding may leave nothing of a pivot.
        let pivot = gram[(i, i)].max(f64::EPSILON * diagonal[i]).max(f64::MIN_POSITIVE);
        skewness += (mean / pivot).ln();
        for below in i + 1..n {
            let [row, pivot_row] = gram.two_rows(below, i);
            let multiple = row[i] / pivot;
            for (x, y) in row.iter_mut().zip(pivot_row) {
                *x -= multiple * *y;
            }
        }
    }
    skewness
}
