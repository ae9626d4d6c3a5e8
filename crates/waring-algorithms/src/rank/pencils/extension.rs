//! Commuting extensions: r = n + s terms for 3s < n, from four Hessians in O(n³) operations.
//!
//! Each Hessian Hₖ of a sum of r powers is the corner of a symmetric matrix [Hₖ Pₖ; Pₖᵀ Qₖ] of order r,
//! and those are diagonal in one basis. With P₀ = 0 and Γ = Q₀⁻¹, that they commute says
//!
//! (1) Sₖₗ = Hₖ·H₀⁻¹·Hₗ − Hₗ·H₀⁻¹·Hₖ = Pₗ·Γ·Pₖᵀ − Pₖ·Γ·Pₗᵀ,
//!
//! (2) H₁·H₀⁻¹·P₂ − H₂·H₀⁻¹·P₁ = P₂·Γ·Q₁ − P₁·Γ·Q₂.
//!
//! So S₁₂ has rank 2s at most, which is Strassen's bound. If it has just that, its kernel is where P₁ᵀ
//! and P₂ᵀ vanish. On that kernel S₁₃ is −P₁·Γ·P₃ᵀ and S₂₃ is −P₂·Γ·P₃ᵀ, which gives P₁ and P₂ in one basis.
//! Then (1) gives Γ, and (2) gives Q₁. Each step is forced, so there is no other decomposition as short:
//! Koiran, *An efficient uniqueness theorem for overcomplete tensor decomposition*. The ranks that force
//! them stay so at nearby points, where no linear form of another decomposition vanishes.

use waring_arith::{Monitor, PrimeField, Ring, Sampler, parallel};
use waring_linalg::Matrix;
use waring_linalg::modular::{Lu, transpose};

use super::enlarged::{self, Enlargement, Finding, Square};
use crate::error::Error;
use crate::fast::Ratio;
use crate::input::probe::Hessians;
use crate::piece::Piece;
use crate::rank::argument::Argument;
use crate::rank::search::{Refutation, Search};

pub(in crate::rank) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let f = piece.subject().f;
    let m = piece.ground().degree();
    let monitor = &sampler.monitor().clone();
    monitor.enter("commutator")?;
    let is_shared = search.refutation.is_some();
    let Refutation { field, points: [a, b, c] } =
        search.refutation.take().unwrap_or_else(|| Refutation {
            field: sampler.prime_field(),
            points: [(); 3].map(|()| sampler.point(f.variables())),
        });
    let field = &field;
    let pair = Hessians::new(f, [a, b], monitor)?;
    let third = Hessians::new(f, [c], monitor)?;
    let Some(commutator) = Commutator::new(piece, &pair, &third, field)? else { return Ok(()) };

    let n = piece.coordinates();
    let s = commutator.lu.rank() / 2;
    search.bounds.raise((n + s).div_ceil(m), Argument::Commutator);
    if search.is_done() || 3 * s > n || n + s != m * search.bounds.complex_lower {
        return Ok(());
    }

    monitor.enter("extension")?;
    let fourth = Hessians::draw(f, sampler)?;
    let extension = Extension { piece, pair, third, fourth, draws: sampler.fork(), monitor };
    let Some(square) = extension.bordered(field, commutator)? else { return Ok(()) };
    match enlarged::offer(&extension, field, square, search, sampler)? {
        // The prime of a "no" may be short enough for two eigenvalues to collide.
        Finding::RepeatedEigenvalue if is_shared => Err(Error::Unlucky),
        _ => Ok(()),
    }
}

/// S₁₂ modulo a prime, with what it is made of.
struct Commutator {
    hessians: [Matrix<u64>; 3],
    first: Lu,
    /// H₁·H₀⁻¹.
    quotient: Matrix<u64>,
    matrix: Matrix<u64>,
    lu: Lu,
}

impl Commutator {
    /// `None` if H₀ is singular, or the prime unlucky.
    fn new(
        piece: &Piece,
        pair: &Hessians<2>,
        third: &Hessians<1>,
        field: &PrimeField,
    ) -> Result<Option<Self>, Error> {
        let Some([h0, h1]) = piece.hessians(pair, field)? else { return Ok(None) };
        let Some([h2]) = piece.hessians(third, field)? else { return Ok(None) };
        let first = Lu::new(field, h0.clone());
        if first.rank() < h0.height() {
            return Ok(None);
        }
        let quotient = first.solve_transposed(&h1);
        let product = quotient.mul(field, &h2);
        let matrix = minus(field, product.clone(), &transpose(&product));
        let lu = Lu::new(field, matrix.clone());
        Ok(Some(Self { hessians: [h0, h1, h2], first, quotient, matrix, lu }))
    }

    /// H₀⁻¹·X.
    fn divide(&self, x: &Matrix<u64>) -> Matrix<u64> {
        transpose(&self.first.solve_transposed(x))
    }
}

struct Extension<'a> {
    piece: &'a Piece<'a>,
    pair: Hessians<'a, 2>,
    third: Hessians<'a, 1>,
    fourth: Hessians<'a, 1>,
    /// For a choice of basis, on which the spectrum does not depend.
    draws: Sampler,
    monitor: &'a Monitor,
}

impl Extension<'_> {
    /// The extensions of H₀ and H₁. `None` unless P₁, P₂ and P₃ have 3s independent columns.
    fn bordered(
        &self,
        field: &PrimeField,
        commutator: Commutator,
    ) -> Result<Option<Square>, Error> {
        let Some([h3]) = self.piece.hessians(&self.fourth, field)? else { return Ok(None) };
        let Commutator { hessians: [h0, h1, h2], quotient, matrix, lu, .. } = &commutator;
        let s = lu.rank() / 2;
        self.monitor.report("extension", 0, None)?;

        let kernel = lu.kernel();
        let choice = self.draws.clone().residues(field, s * kernel.height());
        let x = transpose(&Matrix::new(s, kernel.height(), choice).mul(field, &kernel));
        let by_third = commutator.divide(&h3.mul(field, &x));
        let border = |h: &Matrix<u64>| {
            let by_own = commutator.divide(&h.mul(field, &x));
            minus(field, h.mul(field, &by_third), &h3.mul(field, &by_own))
        };
        let (p1, p2) = parallel::join(|| border(h1), || border(h2));

        // On the pivots of S₁₂, the columns of P₁ and P₂ are a basis.
        let pivots = lu.pivots();
        let [upper, lower] = [0..s, s..2 * s].map(Vec::from_iter);
        let entry = |i, j| if j < s { p1[(pivots[i], j)] } else { p2[(pivots[i], j - s)] };
        let basis = Lu::new(field, Matrix::from_fn(2 * s, 2 * s, entry));
        if basis.rank() < 2 * s {
            return Ok(None);
        }
        let in_basis =
            basis.solve_transposed(&basis.solve_transposed(&matrix.select(pivots, pivots)));
        let gamma = Lu::new(field, in_basis.select(&lower, &upper));
        if gamma.rank() < s {
            return Ok(None);
        }
        let left = minus(field, quotient.mul(field, &p2), &h2.mul(field, &commutator.divide(&p1)));
        let gamma_q1 = basis.solve_transposed(&left.select(pivots, &upper)).select(&upper, &lower);
        let q0 = gamma.solve_transposed(&Matrix::identity(field, s));
        let q1 = gamma_q1.mul(field, &q0);

        let zero = Matrix::zero(field, h0.height(), s);
        let forms = h0.clone().stack(&zero.transpose());
        Ok(Some(Square { a: with_border(h0, &zero, &q0), b: with_border(h1, &p1, &q1), forms }))
    }
}

impl Enlargement for Extension<'_> {
    fn ratio(&self) -> Ratio<'_> {
        let [a, b] = &self.pair.points;
        Ratio { a, b, exponent: self.piece.degree() - 2 }
    }

    fn square(&self, field: &PrimeField, r: usize) -> Result<Option<Square>, Error> {
        match Commutator::new(self.piece, &self.pair, &self.third, field)? {
            Some(commutator) if self.piece.coordinates() + commutator.lu.rank() / 2 == r => {
                self.bordered(field, commutator)
            }
            _ => Ok(None),
        }
    }

    fn hessians(&self) -> usize {
        4
    }

    /// The Hessians of an opaque box are exact already.
    fn expect(&self, _: usize) -> Result<(), Error> {
        Ok(())
    }
}

fn minus(field: &PrimeField, mut a: Matrix<u64>, b: &Matrix<u64>) -> Matrix<u64> {
    field.add_scaled(a.entries_mut(), &field.int(-1), b.entries());
    a
}

/// [H P; Pᵀ Q].
fn with_border(h: &Matrix<u64>, p: &Matrix<u64>, q: &Matrix<u64>) -> Matrix<u64> {
    let transposed = p.transpose();
    let rows = h.rows().zip(p.rows()).chain(transposed.rows().zip(q.rows()));
    Matrix::from_rows(h.width() + q.width(), rows.map(|(left, right)| [left, right].concat()))
}
