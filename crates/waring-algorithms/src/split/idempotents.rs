//! The cut along the idempotents of the centre.
//!
//! A general X in the centre has one eigenvalue on each block over C. If X is rational, the factors
//! over Q of the polynomial q of its eigenvalues tell which blocks are conjugate, and the
//! generalised eigenspaces of each factor make up one rational block.

use waring_arith::{
    ErrorBound, Monitor, PrimeField, Rational, Rationals, Residues, Ring, Sampler, parallel,
};
use waring_linalg::modular::{Lu, krylov};
use waring_linalg::{Matrix, evaluate_at};
use waring_poly::ScaledMatrix;
use waring_univariate::{Factor, Poly, Polynomials};

use super::centre::{centre, count_generators};
use super::family::Family;
use super::low_degree::squares;
use crate::chance::{Budget, Doubt, PATIENCE};
use crate::error::Error;
use crate::input::probe;
use crate::modular::{lift, until_lucky};
use crate::piece::Piece;

/// A piece that splits no further over K.
pub(crate) struct Summand<'a> {
    pub(crate) piece: Piece<'a>,
    /// The number of blocks that it falls into over C.
    pub(crate) conjugates: usize,
}

/// The summands of a piece that has no linear or square summand, and the chance that they split
/// further.
pub(super) fn cut<'a>(
    piece: &Piece<'a>,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(Vec<Summand<'a>>, ErrorBound), Error> {
    let m = piece.ground().degree();
    let draws = &sampler.fork();
    let dimension = |field: &PrimeField, hessians: &[Matrix<u64>]| {
        Ok(centre_over_k(piece, field, hessians, draws)?.ok_or(Error::Unlucky)?.rank())
    };
    // Counting the generators is cheap, and each one fewer spares n unknowns.
    let generators = |field: &PrimeField, hessians: &[Matrix<u64>]| {
        count_generators(field, hessians, &mut draws.clone())
    };
    let (family, _) = Family::new(piece, sampler)?.saturated(generators, 1, sampler)?;
    let (family, dimension) = family.saturated(dimension, m, sampler)?;
    // The centre always holds K.
    if dimension == m {
        return Ok((vec![Summand { piece: piece.clone(), conjugates: 1 }], ErrorBound::proved()));
    }

    let centre = Centre { family, draws };
    let x = centre.general_element(sampler)?;
    let mut error = ErrorBound::proved();
    // Each block over C has an idempotent of its own.
    if x.eigenvalues < dimension {
        error = centre.check_finest(x.eigenvalues, budget, sampler)?;
    }
    if x.eigenvalues == m {
        return Ok((vec![Summand { piece: piece.clone(), conjugates: 1 }], error));
    }

    let matrix = centre.lift(&x, sampler)?;
    let factors = centre.factors(&matrix, x.eigenvalues, sampler)?;
    let spaces = |field: &PrimeField| {
        let Some(x) = matrix.reduce(field) else { return Ok(None) };
        Ok(factors.iter().map(|g| Some(generalised_kernel(field, &g.reduce(field)?, &x))).collect())
    };
    let pieces = piece.divide(&spaces, sampler)?;
    let summand = |(piece, g): (_, &Poly<Rational>)| Summand { piece, conjugates: g.degree() / m };
    Ok((pieces.into_iter().zip(&factors).map(summand).collect(), error))
}

/// The matrices in the centre that are linear over K. `None` if the prime is unlucky.
fn centre_over_k(
    piece: &Piece,
    field: &PrimeField,
    hessians: &[Matrix<u64>],
    draws: &Sampler,
) -> Result<Option<Lu>, Error> {
    let Some(ground) = piece.ground().modulo(field) else { return Ok(None) };
    let mut family = hessians.to_vec();
    if ground.degree() > 1 {
        family.extend(hessians.iter().map(|h| ground.times_theta(h)));
    }
    centre(field, &family, &mut draws.clone()).map(Some)
}

/// The centre of a piece, as seen from any prime.
struct Centre<'a> {
    family: Family<'a>,
    draws: &'a Sampler,
}

/// A rational element of the centre.
struct Element {
    /// The pivots of the centre's echelon form, and the coordinates in that basis.
    pivots: Vec<usize>,
    coordinates: Vec<i64>,
    /// How many distinct eigenvalues it has.
    eigenvalues: usize,
}

impl Centre<'_> {
    fn modulo(&self, field: &PrimeField) -> Result<Option<Lu>, Error> {
        let Some(hessians) = self.family.modulo(field)? else { return Ok(None) };
        centre_over_k(self.family.piece, field, &hessians, self.draws)
    }

    fn matrix(&self, field: &PrimeField, basis: &Matrix<u64>, coordinates: &[u64]) -> Matrix<u64> {
        let n = self.family.piece.coordinates();
        Matrix::new(n, n, basis.combine_rows(field, coordinates))
    }

    fn element(&self, field: &PrimeField, x: &Element) -> Result<Option<Matrix<u64>>, Error> {
        let centre = self.modulo(field)?.filter(|centre| centre.pivots() == x.pivots);
        let coordinates: Vec<u64> = x.coordinates.iter().map(|&c| field.int(c)).collect();
        Ok(centre.map(|centre| self.matrix(field, &centre.reduced_echelon(), &coordinates)))
    }

    fn random_element(
        &self,
        field: &PrimeField,
        basis: &Matrix<u64>,
        sampler: &mut Sampler,
    ) -> Matrix<u64> {
        self.matrix(field, basis, &probe::residues(field, &sampler.point(basis.height())))
    }

    /// An element with small coordinates and as many eigenvalues as a random one. It is the same on
    /// every run, since an inhomogeneous input can have other blocks for another.
    fn general_element(&self, sampler: &mut Sampler) -> Result<Element, Error> {
        let with_field =
            |field: &PrimeField| Ok(self.modulo(field)?.map(|centre| (field.clone(), centre)));
        let (field, centre) = &until_lucky(sampler, with_field)?;
        let basis = centre.reduced_echelon();
        let random = self.random_element(field, &basis, sampler);
        let eigenvalues = self.eigenvalues(field, &random).degree();
        // The radical changes no eigenvalue, and would only skew the blocks. Tr(XY) is 0 on it.
        let traces = basis.apply(field, random.transpose().entries());

        let fixed = &mut Sampler::new(0);
        for size in 1..=PATIENCE {
            let bound = (size * eigenvalues * eigenvalues) as u32;
            let coordinate = |&trace: &u64| if trace == 0 { 0 } else { fixed.signed(bound) };
            let coordinates: Vec<i64> = traces.iter().map(coordinate).collect();
            let residues: Vec<u64> = coordinates.iter().map(|&c| field.int(c)).collect();
            if self.eigenvalues(field, &self.matrix(field, &basis, &residues)).degree()
                == eigenvalues
            {
                return Ok(Element { pivots: centre.pivots().to_vec(), coordinates, eigenvalues });
            }
        }
        Err(Error::Unlucky)
    }

    /// The square-free polynomial of the eigenvalues. Bad luck can only hide some.
    fn eigenvalues(&self, field: &PrimeField, x: &Matrix<u64>) -> Poly<u64> {
        let n = x.height();
        let draws = &mut self.draws.clone();
        let start = probe::residues(field, &draws.point(n));
        let projection = probe::residues(field, &draws.point(n));
        let vectors =
            krylov(field, x, &start, 2 * n, &Monitor::default()).expect("nothing cancels");
        let px = Polynomials(field);
        px.square_free_part(&px.minimal_recurrence(&vectors.apply(field, &projection)))
    }

    /// X over Q, confirmed at a fresh prime. It takes far fewer primes than q, and each costs a centre.
    fn lift(&self, x: &Element, sampler: &mut Sampler) -> Result<ScaledMatrix, Error> {
        let n = self.family.piece.coordinates();
        let entries = |field: &PrimeField| {
            Ok(self.element(field, x)?.map(|matrix| vec![matrix.entries().to_vec()]))
        };
        let images = |fields: &[PrimeField], _: &[usize]| parallel::map(fields, entries).collect();
        let read = |_, residues: &Residues| residues.reconstruct(0..n * n);
        let lifted = lift(1, sampler, images, read)?.pop().ok_or(Error::Unlucky)?;
        let matrix = ScaledMatrix::new(Matrix::new(n, n, lifted.numerators), lifted.denominator);

        let both = |field: &PrimeField| Ok(self.element(field, x)?.zip(matrix.reduce(field)));
        let (fresh, reduced) = until_lucky(sampler, both)?;
        if fresh == reduced { Ok(matrix) } else { Err(Error::Unlucky) }
    }

    /// The factors over Q of q, which has this degree.
    fn factors(
        &self,
        x: &ScaledMatrix,
        degree: usize,
        sampler: &mut Sampler,
    ) -> Result<Vec<Poly<Rational>>, Error> {
        let leading_first = |field: &PrimeField| {
            let Some(matrix) = x.reduce(field) else { return Ok(None) };
            let q = self.eigenvalues(field, &matrix);
            Ok((q.degree() == degree).then(|| vec![q.iter().rev().copied().collect()]))
        };
        let images =
            |fields: &[PrimeField], _: &[usize]| parallel::map(fields, leading_first).collect();
        let read = |_, residues: &Residues| residues.reconstruct(0..degree + 1);
        let mut q = lift(1, sampler, images, read)?.pop().ok_or(Error::Unlucky)?.to_rationals();
        q.reverse();
        match Rationals.factor(&Poly::new(&Rationals, q), sampler) {
            Err(waring_univariate::Error::NotSquareFree) => Err(Error::Unlucky),
            factors => Ok(factors?),
        }
    }

    /// Tests that no element has more eigenvalues, and that no square is left to cut off.
    fn check_finest(
        &self,
        eigenvalues: usize,
        budget: Budget,
        sampler: &mut Sampler,
    ) -> Result<ErrorBound, Error> {
        let piece = self.family.piece;
        // An element of the centre is made of minors of order n², and the discriminant of its
        // eigenvalues has degree 2n² in it, with the resultants for the Krylov sequence.
        let degree = 4 * piece.coordinates().pow(4);
        let mut doubt = Doubt::new(budget);
        while doubt.remains()? {
            let field = &sampler.prime_field();
            let draws = &sampler.fork();
            let fresh = Centre { family: self.family.redrawn(sampler)?, draws };
            let Some(hessians) = fresh.family.modulo(field)? else { continue };
            let Some(centre) = centre_over_k(piece, field, &hessians, draws)? else { continue };
            let x = fresh.random_element(field, &centre.reduced_echelon(), sampler);
            let has_square = squares(field, &hessians, piece.ground().degree()).len() > 1;
            if has_square || fresh.eigenvalues(field, &x).degree() > eigenvalues {
                return Err(Error::Unlucky);
            }
            doubt.record(fresh.family.miss(field, degree, sampler));
        }
        Ok(doubt.bound())
    }
}

/// The linear forms that some power of g(X) takes to 0.
fn generalised_kernel(field: &PrimeField, g: &Poly<u64>, x: &Matrix<u64>) -> Matrix<u64> {
    let mut power = evaluate_at(field, g, &x.transpose());
    let mut lu = Lu::new(field, power.clone());
    loop {
        power = power.mul(field, &power);
        let next = Lu::new(field, power.clone());
        if next.rank() == lu.rank() {
            return lu.kernel();
        }
        lu = next;
    }
}
