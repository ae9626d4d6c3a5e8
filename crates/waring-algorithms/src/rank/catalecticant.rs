//! The pencil of the fast engine, on catalecticant matrices.
//!
//! Let T be the symmetric tensor of f = Σ αᵢlᵢᵈ, and vᵢ the list of the monomials of degree k in lᵢ.
//! The matrix T(μ, ν, aᵈ⁻²ᵏ) is Σ αᵢ·lᵢ(a)ᵈ⁻²ᵏ·vᵢvᵢᵀ. Its rank bounds the Waring rank from below. If
//! the vᵢ are independent it equals their number, and they are the eigenvectors of the pencil.

use waring_arith::{Integer, Integers, PrimeField, Rational, Rationals, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::limits::Limit;
use waring_poly::{BlackBox, ScaledMatrix};

use super::tensor::{Monomial, Tensor, count_monomials, monomials, multinomial};
use crate::chance::Budget;
use crate::error::Error;
use crate::fast::{Catalecticants, Matrices, Pencil, Reconstruction, Spectrum, reconstruct};
use crate::minimisation::Rows;
use crate::probe;
use crate::route::Route;
use crate::terms::Orbit;

const SIDE: Limit = Limit::new("number of rows of the catalecticant", 2000);
const ENTRIES: Limit = Limit::new("number of monomials behind the catalecticant", 1 << 20);

/// Draws that may fail before the rank is called undetermined. That is never a wrong answer.
const DRAWS: usize = 3;

pub(super) enum Finding {
    /// The one shortest decomposition.
    Terms(Vec<Orbit>),
    /// A lower bound that the pencil did not meet.
    AtLeast(usize),
}

/// What the catalecticants show of a black box that depends only on these rows.
pub(super) fn decompose(
    f: &dyn BlackBox,
    rows: &Rows,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Finding, Error> {
    let r = rows.echelon.height();
    let d = f.degree();
    // The pencil is then that of the Hessians, which has failed, and their rank is r.
    if d == 3 {
        return Ok(Finding::AtLeast(r));
    }
    SIDE.check(count_monomials(r, d / 2))?;
    ENTRIES.check(count_monomials(r, d))?;
    sampler.monitor().enter("catalecticant")?;
    let tensor = Tensor::of(f, &rows.rational_pivots(), sampler.monitor())?;
    let k = (d - 1) / 2;
    let mut bound = 0;
    for check in budget.shares(DRAWS) {
        let field = &sampler.prime_field();
        bound = bound.max(middle_rank(field, &tensor, r, d));
        if k < 2 {
            continue;
        }
        let catalecticants = draw_pair(&tensor, rows, k, d, sampler);
        let [a, _] = &catalecticants.pair;
        let Some(a) = a.reduce(field) else { continue };
        let pivots = Lu::new(field, a).pivots().to_vec();
        if pivots.len() != bound {
            continue;
        }
        let matrices = Matrices::Catalecticants(catalecticants);
        let pencil = Pencil::new(matrices, pivots, d, sampler.monitor());
        let Some(spectrum) = pencil.spectrum(field)? else { continue };
        if is_promising(f, &pencil, &spectrum, field, sampler)?
            && let Reconstruction::Checked { orbits, .. } =
                reconstruct(f, &pencil, &spectrum, Route::ALL, check, sampler)?
        {
            return Ok(Finding::Terms(orbits));
        }
    }
    Ok(Finding::AtLeast(bound))
}

/// The rank of the middle catalecticant modulo p. That of an odd degree is wide, so it is taken a
/// square at a time.
fn middle_rank(field: &PrimeField, tensor: &Tensor, r: usize, d: u32) -> usize {
    let short = monomials(r, d / 2);
    let long = monomials(r, d - d / 2);
    let mut span = Matrix::new(0, short.len(), vec![]);
    for square in long.chunks(short.len()) {
        let block = tensor.flatten(square, &short).numerators.map(|x| field.integer(x));
        span = Lu::new(field, span.stack(&block)).reduced_echelon();
    }
    span.height()
}

/// T(μ, ν, xᵈ⁻²ᵏ) at two random points in the pivot variables.
fn draw_pair(
    tensor: &Tensor,
    rows: &Rows,
    k: u32,
    d: u32,
    sampler: &mut Sampler,
) -> Catalecticants {
    let pivots = rows.rational_pivots();
    let basis = monomials(pivots.len(), k);
    let a = sampler.point(pivots.len());
    let b = sampler.point(pivots.len());
    let matrix = |x: &[u64]| {
        let mut contracted = tensor.contract(x);
        for _ in 1..d - 2 * k {
            contracted = contracted.contract(x);
        }
        contracted.flatten(&basis, &basis)
    };
    let widen = |x: &[u64]| {
        let mut wide = vec![0; rows.echelon.width()];
        for (&j, &x) in pivots.iter().zip(x) {
            wide[j] = x;
        }
        wide
    };
    Catalecticants {
        k,
        points: [widen(&a), widen(&b)],
        pair: [matrix(&a), matrix(&b)],
        contraction: contraction(&basis, k, &a, &rows.echelon),
    }
}

/// The matrix that takes the monomials of degree k in l to l(a)ᵏ⁻¹·l, and on to all the variables.
/// It is the gradient of l(a)ᵏ in a, over k.
fn contraction(basis: &[Monomial], k: u32, a: &[u64], echelon: &Matrix<Rational>) -> ScaledMatrix {
    let entry = |i: usize, j: usize| {
        let monomial = &basis[i];
        let powers = monomial.iter().zip(a).map(|(&e, &x)| Integers.pow(&x.into(), e.into()));
        let term = powers.product::<Integer>() * multinomial(monomial);
        Rational::from((term * monomial[j], Integer::from(a[j]) * k))
    };
    ScaledMatrix::from(&Matrix::from_fn(basis.len(), a.len(), entry).mul(&Rationals, echelon))
}

/// Every pencil has eigenvectors. Only if they give back f modulo p are they worth lifting.
fn is_promising(
    f: &dyn BlackBox,
    pencil: &Pencil,
    spectrum: &Spectrum,
    field: &PrimeField,
    sampler: &mut Sampler,
) -> Result<bool, Error> {
    let x = sampler.residues(field, f.variables());
    let Some(terms) = pencil.image(spectrum, &spectrum.chi) else { return Ok(false) };
    let value = probe::value(f, field, &x, sampler.monitor())?;
    Ok(value.is_some_and(|value| value.residue == terms.value(&x)))
}
