//! The primary components of a matrix over a prime field, however small.
//!
//! If φ annihilates v and gᵏ is its full power of an irreducible g, then (φ/gᵏ)(M) takes the cyclic space of v onto
//! its part in the component of g. Random vectors are drawn until those parts fill the space, so the result is exact.

use waring_arith::{Ring, Sampler, parallel};
use waring_univariate::{Error, Factor, Poly, Polynomials};

use super::complement::{Parted, part};
use super::cyclic::{Cyclic, Krylov, cyclic};
use super::lu::Lu;
use crate::Matrix;

/// The vectors that some power of g(M) takes to 0.
pub struct Component<E> {
    /// The irreducible g.
    pub factor: Poly<E>,
    /// A basis. If it has only as many rows as the degree of g, they are v, Mv, M²v, ….
    pub rows: Matrix<E>,
    /// Whether g(M) itself is 0 on it.
    pub is_semisimple: bool,
    /// Further vectors of it, which the basis may lack.
    pending: Vec<E>,
}

/// It takes about a Krylov sequence for each invariant factor of M, so O(n³) operations as a rule.
pub fn primary_components<F: Krylov + Factor>(
    field: &F,
    m: &Matrix<F::Elem>,
    sampler: &mut Sampler,
) -> Result<Vec<Component<F::Elem>>, Error> {
    components(field, m, None, sampler)
}

/// The same for M = B·A⁻¹ with symmetric A and B. What the first sequence leaves is then orthogonal to it, as a rule, so a
/// few repeated eigenvalues cost next to nothing.
pub fn pencil_components<F: Krylov + Factor>(
    field: &F,
    m: &Matrix<F::Elem>,
    a: &Lu<F>,
    sampler: &mut Sampler,
) -> Result<Vec<Component<F::Elem>>, Error> {
    components(field, m, Some(a), sampler)
}

fn components<F: Krylov + Factor>(
    field: &F,
    m: &Matrix<F::Elem>,
    a: Option<&Lu<F>>,
    sampler: &mut Sampler,
) -> Result<Vec<Component<F::Elem>>, Error> {
    let n = m.height();
    if let Some(c) = scalar(field, m) {
        let factor = Polynomials(field).linear(c);
        let rows = Matrix::identity(field, n);
        return Ok(vec![Component { factor, rows, is_semisimple: true, pending: vec![] }]);
    }
    let v = field.vector(n, sampler);
    let Parted { space: first, complement } = match a {
        Some(a) => part(field, m, a, &v, sampler.monitor())?,
        None => Parted { space: cyclic(field, m, &v, n, sampler.monitor())?, complement: None },
    };
    let mut components: Vec<Component<F::Elem>> = Vec::new();
    add_space(field, &mut components, &first, sampler)?;

    let room = if complement.is_some() { n - first.rows.height() } else { n };
    let mut expected = 2 * first.rows.height();
    let mut drawn = 1;
    while components.iter().map(|component| component.rows.height()).sum::<usize>() < n {
        // Doubling the vectors keeps the eliminations few.
        for _ in 0..drawn {
            let mut v = field.vector(n, sampler);
            if let Some(complement) = &complement {
                v = complement.project(&first, v);
            }
            let space = cyclic(field, m, &v, expected.min(room), sampler.monitor())?;
            expected = 2 * space.rows.height();
            add_space(field, &mut components, &space, sampler)?;
        }
        drawn *= 2;
        parallel::for_each(components.iter_mut(), |component| absorb(field, component));
    }
    Ok(components)
}

/// c, if M = c·I. Such a matrix would take n sequences.
fn scalar<'a, R: Ring>(ring: &R, m: &'a Matrix<R::Elem>) -> Option<&'a R::Elem> {
    let c = m.entries().first()?;
    let fits = |(k, x): (usize, &R::Elem)| {
        if k % (m.width() + 1) == 0 { x == c } else { ring.is_zero(x) }
    };
    m.entries().iter().enumerate().all(fits).then_some(c)
}

/// Starts a component for each new factor of the annihilator, and gives each its part of the space.
fn add_space<F: Krylov + Factor>(
    field: &F,
    components: &mut Vec<Component<F::Elem>>,
    space: &Cyclic<F::Elem>,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let px = Polynomials(field);
    let known = px.product(components.iter().map(|component| &component.factor));
    let distinct = px.square_free_part(&space.annihilator);
    let (new, _) = px.div_rem(&distinct, &px.gcd(&distinct, &known));
    for factor in field.factor(&new, sampler)? {
        let rows = Matrix::new(0, space.rows.width(), vec![]);
        components.push(Component { factor, rows, is_semisimple: true, pending: vec![] });
    }
    let (repeated, _) = px.div_rem(&space.annihilator, &distinct);
    add_parts(field, components, space, &repeated);
    Ok(())
}

/// All the parts come from one matrix product. `repeated` is the annihilator over its distinct factors.
fn add_parts<F: Krylov>(
    field: &F,
    components: &mut [Component<F::Elem>],
    space: &Cyclic<F::Elem>,
    repeated: &Poly<F::Elem>,
) {
    let px = Polynomials(field);
    let e = space.rows.height();
    let cofactor = |component: &Component<F::Elem>| {
        let divided = |p: &Poly<F::Elem>| {
            let (quotient, remainder) = px.div_rem(p, &component.factor);
            remainder.is_empty().then_some(quotient)
        };
        let mut cofactor = space.annihilator.clone();
        for _ in std::iter::successors(Some(repeated.clone()), divided) {
            cofactor = divided(&cofactor).unwrap_or(cofactor);
        }
        cofactor
    };
    let cofactors: Vec<_> = parallel::map(&*components, cofactor).collect();
    let mut multiples = Matrix::zero(field, e, e);
    let shifts = cofactors.iter().flat_map(|c| (0..e - c.degree()).map(move |j| (c, j)));
    for (i, (cofactor, j)) in shifts.enumerate() {
        multiples.row_mut(i)[j..][..cofactor.len()].clone_from_slice(cofactor);
    }

    let n = space.rows.width();
    let parts = multiples.mul(field, &space.rows);
    let mut rest = parts.entries();
    for (component, cofactor) in components.iter_mut().zip(&cofactors) {
        let dimension = e - cofactor.degree();
        let part;
        (part, rest) = rest.split_at(dimension * n);
        component.is_semisimple &= dimension <= component.factor.degree();
        if component.rows.height() == 0 {
            component.rows = Matrix::new(dimension, n, part.to_vec());
        } else {
            component.pending.extend_from_slice(part);
        }
    }
}

fn absorb<F: Krylov>(field: &F, component: &mut Component<F::Elem>) {
    let n = component.rows.width();
    let pending = std::mem::take(&mut component.pending);
    if pending.is_empty() {
        return;
    }
    let lu = Lu::over(field, Matrix::new(pending.len() / n, n, pending).stack(&component.rows));
    if lu.rank() > component.rows.height() {
        component.rows = lu.reduced_echelon();
    }
}
