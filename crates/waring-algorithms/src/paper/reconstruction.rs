//! Algorithm 4: reconstruction.
//!
//! The paper takes roots of polynomials for free. Here an eigenvalue is the class of t modulo an
//! irreducible factor of the characteristic polynomial, and stands for all its conjugates.

use waring_arith::{Field, Monitor, Ring, Sampler};
use waring_linalg::Matrix;
use waring_poly::Oracle;
use waring_univariate::{Factor, Poly, Polynomials, Quotient};

use super::algebra::{Algebra, Elem, FractionFree};
use super::bounds::{self, Sampling};
use super::degree_d::draw_slices;
use super::minimisation::minimise;
use super::target::Target;
use super::three_slices::{Slices, Test};
use crate::chance::PATIENCE;
use crate::error::Error;
use crate::question::{Reason, Verdict};
use crate::terms::Conjugates;

/// A verdict and, for a yes, the terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reconstruction<E> {
    /// As from Algorithm 2 or 3. After a false acceptance, the terms do not add up to the input.
    pub verdict: Verdict,
    /// How many variables Algorithm 4 ran on: after Algorithm 3, the essential ones.
    pub variables: usize,
    /// Empty for a "no".
    pub terms: Vec<Conjugates<E>>,
}

/// Algorithm 4: the terms of f = Σ αᵢlᵢᵈ with n independent forms over 𝕂, if there are any.
///
/// A repeated eigenvalue means another draw. If that goes on and on, the result is an error.
pub fn reconstruct<F: Factor>(
    field: &F,
    f: &Oracle<F::Elem>,
    target: &dyn Target<F>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Reconstruction<F::Elem>, Error> {
    algorithm_4(&FractionFree(field), f, target, sampling, sampler)
}

fn algorithm_4<A: Algebra<Field: Factor>>(
    algebra: &A,
    f: &Oracle<Elem<A>>,
    target: &dyn Target<A::Field>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Reconstruction<Elem<A>>, Error> {
    let field = algebra.field();
    let n = f.variables();
    let d = f.degree();
    let monitor = &sampler.monitor().clone();
    let set = sampling.set(field, bounds::worst(n, d))?;
    let verdict = |reason| bounds::equivalence(n, d, &set).verdict(reason);
    for draw in 0..PATIENCE {
        let slices = draw_slices(field, f, &set, sampler)?;
        let (m, chi) = match slices.test(algebra, target, sampler)? {
            // An earlier T₁ was invertible, so this one is only unlucky.
            Test::Reject(Reason::SingularHessian) if draw > 0 => continue,
            Test::Reject(reason) => {
                let verdict = verdict(Some(reason));
                return Ok(Reconstruction { verdict, variables: n, terms: vec![] });
            }
            Test::Accept { p_m, .. } if p_m.degree() < n => continue,
            Test::Accept { m, p_m } => (algebra.matrix(m), p_m),
        };
        monitor.enter("factoring")?;
        let factors = field.factor(&chi, sampler)?;
        monitor.enter("diagonalisation")?;
        if let Some(terms) = diagonalise(algebra, f, &slices, &m, &chi, factors, monitor)? {
            return Ok(Reconstruction { verdict: verdict(None), variables: n, terms });
        }
    }
    Err(Error::Unlucky)
}

/// The terms on the roots of each factor of χ.
type Terms<F> = Vec<Conjugates<<F as Ring>::Elem>>;

/// With M = T₁′T₂ = PΛP⁻¹, the linear forms are the rows of (RP)⁻¹ and αᵢ = f(RP·eᵢ). `None` if the
/// draw is unlucky.
///
/// The columns of P are orthogonal for T₁, so the row of P⁻¹ that belongs to a column p is
/// pᵀT₁/(pᵀT₁p). Thus each eigenvalue is handled in its own field.
fn diagonalise<F: Field>(
    algebra: &impl Algebra<Field = F>,
    f: &Oracle<F::Elem>,
    Slices { r, t: [t1, ..] }: &Slices<F::Elem>,
    m: &Matrix<F::Elem>,
    chi: &Poly<F::Elem>,
    factors: Vec<Poly<F::Elem>>,
    monitor: &Monitor,
) -> Result<Option<Terms<F>>, Error> {
    let n = f.variables();
    let field = algebra.field();
    let px = Polynomials(field);
    let Some(mut r_inverse) = algebra.inverse(r)? else { return Ok(None) };
    let r_content = field.make_primitive(r_inverse.entries_mut());
    let mut adjugate = adjugate_column(field, m, chi);
    let adjugate_content = field.make_primitive(adjugate.entries_mut());
    let mut terms = Vec::new();
    let count = factors.len();
    for minpoly in factors {
        monitor.report("diagonalisation", terms.len(), Some(count))?;
        let Some(ring) = &Quotient::new(field, &minpoly) else { continue };
        // p is that column at a root t, with a row for each power of t.
        let powers = ring.shifts(ring.one()).take(n).map(|x| x.padded(field, minpoly.degree()));
        let mut powers = Matrix::from_rows(minpoly.degree(), powers).transpose();
        let mut content = field.mul(&adjugate_content, &field.make_primitive(powers.entries_mut()));
        let mut p = powers.mul(field, &adjugate);
        content = field.mul(&content, &field.make_primitive(p.entries_mut()));
        let t1p = p.mul(field, t1);
        let norm = ring.dot(&entries(field, &p), &entries(field, &t1p));
        let mut l = t1p.mul(field, &r_inverse);
        field.scale(l.entries_mut(), &r_content);
        if norm.is_empty() {
            return Ok(None);
        }
        if minpoly.degree() == 1 {
            let mut l = l.row(0).to_vec();
            field.divide(&mut l, &norm[0]);
            let alpha = f.values(&[r.apply(field, p.row(0))], monitor)?.swap_remove(0);
            terms.push(Conjugates::single(field, alpha, l));
        } else {
            // The black box takes no algebraic point, so α comes from T₁. With ρ = (T₁p)₁, the term
            // is ρ²/norm·(l/ρ)ᵈ, and norm = ρ·χ′(t) up to the content.
            let rho = Poly::new(field, t1p.column(0));
            let derivative = ring.reduce(&px.derivative(chi));
            let norm_over_rho = px.times(&derivative, &field.div(&field.one(), &content));
            let form = entries(field, &l).iter().map(|x| ring.mul(x, &norm_over_rho)).collect();
            let coefficient = ring.mul(&rho, &rho);
            terms.push(Conjugates { minpoly, coefficient, form, denominator: norm });
        }
    }
    Ok(Some(terms))
}

/// adj(t − M)·e₁ = χ(M)/(M − t)·e₁, with a row for each power of t. By Horner's rule, its rows satisfy
/// bₖ₋₁ = M·bₖ + χₖ·e₁. They are made of minors, so they do not grow as the powers of M do.
fn adjugate_column<F: Field>(
    field: &F,
    m: &Matrix<F::Elem>,
    chi: &Poly<F::Elem>,
) -> Matrix<F::Elem> {
    let n = m.height();
    let mut integral = m.clone();
    let content = field.make_primitive(integral.entries_mut());
    let mut rows = Vec::new();
    let mut b = vec![field.zero(); n];
    for c in chi[1..].iter().rev() {
        let scale = field.mul(&content, &field.make_primitive(&mut b));
        b = integral.mul(field, &Matrix::new(n, 1, b)).into_entries();
        field.scale(&mut b, &scale);
        field.add_to(&mut b[0], c);
        rows.push(b.clone());
    }
    Matrix::from_rows(n, rows.into_iter().rev())
}

/// A vector of polynomials in t, from a row for each power of t.
fn entries<F: Field>(field: &F, rows: &Matrix<F::Elem>) -> Vec<Poly<F::Elem>> {
    (0..rows.width()).map(|j| Poly::new(field, rows.column(j))).collect()
}

/// Algorithm 4 behind Algorithm 3, for at most n independent forms.
pub fn reconstruct_independent<F: Factor>(
    field: &F,
    p: &Oracle<F::Elem>,
    target: &dyn Target<F>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Reconstruction<F::Elem>, Error> {
    algorithms_3_and_4(&FractionFree(field), p, target, sampling, sampler)
}

pub(super) fn algorithms_3_and_4<A: Algebra<Field: Factor>>(
    algebra: &A,
    p: &Oracle<Elem<A>>,
    target: &dyn Target<A::Field>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Reconstruction<Elem<A>>, Error> {
    let field = algebra.field();
    let n = p.variables();
    let d = p.degree();
    let set = sampling.set(field, bounds::worst(n, d))?;
    let sampling = &Sampling::SampleSize(set.size().clone());
    let essential = minimise(algebra, p, sampling, sampler)?;
    let found = algorithm_4(algebra, &essential.restrict(field, p), target, sampling, sampler)?;
    let terms =
        found.terms.into_iter().map(|term| term.composed(field, &essential.forms)).collect();
    let verdict = bounds::minimisation(n, d, &set).verdict(found.verdict.reason);
    Ok(Reconstruction { verdict, variables: found.variables, terms })
}
