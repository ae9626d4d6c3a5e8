//! The cut along the primary components of a pencil, in O(n³) operations for each prime.
//!
//! For Hessians A, B and C, the matrix M = B·A⁻¹ keeps the linear forms of each block. Different blocks
//! share no eigenvalue, as a rule, so a block is a sum of primary components of M. Two of those belong
//! together if C links them.

use waring_arith::{PrimeField, Rational, Rationals, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::{Lu, krylov};
use waring_univariate::{Poly, Polynomials};

use super::apparent::components;
use super::eigenvalues::{eigenvalues, minimal_polynomial, rational_factors};
use super::family::Family;
use crate::error::Error;
use crate::modular::until_lucky;
use crate::piece::Piece;

/// The range of the points over nd. Their bits add to those of every eigenvalue, so they are only just
/// large enough that A is seldom singular.
const RANGE: u64 = 16;

/// Whether one prime proves that the centre is K alone, so that the piece is one block even over C.
///
/// If M has a cyclic vector v, only polynomials φ(M) commute with it. Those in the centre also have
/// φ(M)·Nv = N·φ(M)·v, for N = C·A⁻¹, which is n equations for φ.
pub(super) fn is_one_block(piece: &Piece, sampler: &mut Sampler) -> Result<bool, Error> {
    let n = piece.coordinates();
    let family = Family::draw(piece, 3, sampler)?;
    let (field, hessians) = &at_some_prime(&family, sampler)?;
    let a = Lu::new(field, hessians[0].clone());
    if a.rank() < n {
        return Ok(false);
    }
    let m = a.solve_transposed(&hessians[1]);
    let other = a.solve_transposed(&hessians[2]);
    let v = sampler.residues(field, n);
    let on_v = krylov(field, &m, &v, n, sampler.monitor())?;
    let mut equations = krylov(field, &m, &other.apply(field, &v), n, sampler.monitor())?;
    let afterwards = on_v.mul(field, &other.transpose());
    field.add_scaled(equations.entries_mut(), &field.int(-1), afterwards.entries());
    let solutions = n - Lu::new(field, equations).rank();
    Ok(solutions <= piece.ground().degree() && Lu::new(field, on_v).rank() == n)
}

/// Summands over K, which the centre may cut further.
pub(super) fn cut<'a>(piece: &Piece<'a>, sampler: &mut Sampler) -> Result<Vec<Piece<'a>>, Error> {
    let n = piece.coordinates();
    let d = piece.degree() as usize;
    // An eigenvalue has d times the bits of a point, and a prime costs the centre only n times as much.
    if d > n {
        return Ok(vec![piece.clone()]);
    }
    let family = Family::within(piece, 3, RANGE * (n * d) as u64, sampler)?;
    let (field, hessians) = &at_some_prime(&family, sampler)?;
    let a = Lu::new(field, hessians[0].clone());
    if a.rank() < n {
        return Ok(vec![piece.clone()]);
    }
    let matrix = |field: &PrimeField| {
        let Some(mut pair) = family.first(2, field)? else { return Ok(None) };
        let a = Lu::new(field, pair.swap_remove(0));
        Ok((a.rank() == n).then(|| a.solve_transposed(&pair[0])))
    };
    let m = a.solve_transposed(&hessians[1]);
    let factors = rational_factors(matrix, eigenvalues(field, &m, sampler).degree(), sampler)?;

    let primary = Primary::new(field, m, &factors, sampler).ok_or(Error::Unlucky)?;
    let vectors = a.solve_transposed(&primary.one_of_each(sampler)?.transpose());
    let links = vectors.mul(field, &hessians[2]).mul(field, &vectors.transpose());
    let product =
        |group: Vec<usize>| Polynomials(&Rationals).product(group.iter().map(|&i| &factors[i]));
    let groups: Vec<_> = components(&links, 1).into_iter().map(product).collect();
    if groups.len() == 1 {
        return Ok(vec![piece.clone()]);
    }

    let draws = &sampler.fork();
    let spaces = |field: &PrimeField| {
        let draws = &mut draws.clone();
        let primary = matrix(field)?.and_then(|m| Primary::new(field, m, &groups, draws));
        primary.map_or(Ok(None), |primary| primary.bases(draws))
    };
    piece.divide(&spaces, sampler)
}

fn at_some_prime(
    family: &Family,
    sampler: &mut Sampler,
) -> Result<(PrimeField, Vec<Matrix<u64>>), Error> {
    until_lucky(sampler, |field| {
        Ok(family.modulo(field)?.map(|hessians| (field.clone(), hessians)))
    })
}

/// The spaces that a power of g(M) takes to 0, for coprime polynomials g that hold all the eigenvalues.
struct Primary<'a> {
    field: &'a PrimeField,
    m: Matrix<u64>,
    /// That of the minimal polynomial.
    degree: usize,
    /// The minimal polynomial less its power of each g. At M, it maps onto that space.
    cofactors: Vec<Poly<u64>>,
}

impl<'a> Primary<'a> {
    /// `None` if the prime is unlucky.
    fn new(
        field: &'a PrimeField,
        m: Matrix<u64>,
        factors: &[Poly<Rational>],
        draws: &mut Sampler,
    ) -> Option<Self> {
        let px = Polynomials(field);
        let minimal = minimal_polynomial(field, &m, draws);
        let mut cofactors = Vec::new();
        for g in factors {
            let mut common = px.gcd(&minimal, &g.reduce(field)?);
            let mut cofactor = minimal.clone();
            while common.degree() > 0 {
                (cofactor, _) = px.div_rem(&cofactor, &common);
                common = px.gcd(&cofactor, &common);
            }
            cofactors.push(cofactor);
        }
        let degree = minimal.degree();
        let found: usize = cofactors.iter().map(|cofactor| degree - cofactor.degree()).sum();
        (found == degree).then_some(Self { field, m, degree, cofactors })
    }

    /// φ(M)·v for each φ, and a random v.
    fn on_vector(
        &self,
        polynomials: Vec<Vec<u64>>,
        draws: &mut Sampler,
    ) -> Result<Matrix<u64>, Error> {
        let v = draws.residues(self.field, self.m.height());
        let vectors = krylov(self.field, &self.m, &v, self.degree, draws.monitor())?;
        Ok(Matrix::from_rows(self.degree, polynomials).mul(self.field, &vectors))
    }

    /// tʲ times a cofactor.
    fn shifted(&self, cofactor: &Poly<u64>, j: usize) -> Vec<u64> {
        let mut coefficients = vec![0; self.degree];
        coefficients[j..][..cofactor.len()].copy_from_slice(cofactor);
        coefficients
    }

    /// A random vector of each space.
    fn one_of_each(&self, draws: &mut Sampler) -> Result<Matrix<u64>, Error> {
        self.on_vector(self.cofactors.iter().map(|c| self.shifted(c, 0)).collect(), draws)
    }

    /// It takes a Krylov sequence for each invariant factor of M. `None` if one adds nothing.
    fn bases(&self, draws: &mut Sampler) -> Result<Option<Vec<Matrix<u64>>>, Error> {
        let n = self.m.height();
        let shifts = |cofactor: &Poly<u64>| 0..self.degree - cofactor.degree();
        let mut bases = vec![Matrix::new(0, n, vec![]); self.cofactors.len()];
        let mut dimension = 0;
        while dimension < n {
            let multiples =
                self.cofactors.iter().flat_map(|c| shifts(c).map(|j| self.shifted(c, j)));
            let vectors = self.on_vector(multiples.collect(), draws)?;
            let mut rows = vectors.rows().map(<[u64]>::to_vec);
            for (basis, cofactor) in bases.iter_mut().zip(&self.cofactors) {
                let more = Matrix::from_rows(n, rows.by_ref().take(shifts(cofactor).len()));
                *basis = Lu::new(self.field, more.stack(basis)).reduced_echelon();
            }
            let reached = bases.iter().map(Matrix::height).sum();
            if reached == std::mem::replace(&mut dimension, reached) {
                return Ok(None);
            }
        }
        Ok(Some(bases))
    }
}
