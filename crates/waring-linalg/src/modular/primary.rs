//! The primary components of a matrix over a prime field, however small.
//!
//! If φ annihilates v and gᵏ is its full power of an irreducible g, then (φ/gᵏ)(M) takes the cyclic space of v onto
//! its part in the component of g. Random vectors are drawn until those parts fill the space, so the result is exact.

use waring_arith::{Ring, Sampler, parallel};
use waring_univariate::{Error, Factor, Poly, Polynomials};

use super::complement::{Parted, Space, part};
use super::cyclic::{Krylov, cyclic};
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

impl<E> Component<E> {
    fn new(factor: Poly<E>, rows: Matrix<E>) -> Self {
        Self { factor, rows, is_semisimple: true, pending: vec![] }
    }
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
        return Ok(vec![Component::new(factor, Matrix::identity(field, n))]);
    }
    let v = field.vector(n, sampler);
    let Parted { space: first, complement } = match a {
        Some(a) => part(field, m, a, &v, sampler.monitor())?,
        None => {
            Parted { space: cyclic(field, m, &v, n, sampler.monitor())?.into(), complement: None }
        }
    };
    let mut components: Vec<Component<F::Elem>> = Vec::new();
    add_space(field, &mut components, &first, sampler)?;

    let room = if complement.is_some() { n - first.annihilator.degree() } else { n };
    let mut expected = 2 * first.annihilator.degree();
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
            add_space(field, &mut components, &space.into(), sampler)?;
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
    space: &Space<F::Elem>,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let px = Polynomials(field);
    let known = px.product(components.iter().map(|component| &component.factor));
    let distinct = px.square_free_part(&space.annihilator);
    let (new, _) = px.div_rem(&distinct, &px.gcd(&distinct, &known));
    let (repeated, _) = px.div_rem(&space.annihilator, &distinct);
    let is_simple_root = |g: &Poly<F::Elem>| g.degree() == 1 && !px.rem(&repeated, g).is_empty();
    let (linear, others): (Vec<_>, Vec<_>) =
        field.factor(&new, sampler)?.into_iter().partition(is_simple_root);
    let n = space.vectors.width();
    components
        .extend(others.into_iter().map(|factor| Component::new(factor, Matrix::new(0, n, vec![]))));
    add_parts(field, components, space, &repeated);

    let roots: Vec<_> = linear.iter().map(|g| field.neg(&g[0])).collect();
    let eigenvectors = space.vectors.eigenvectors(field, &space.annihilator, &roots);
    for (factor, row) in linear.into_iter().zip(eigenvectors.rows()) {
        components.push(Component::new(factor, Matrix::new(1, n, row.to_vec())));
    }
    Ok(())
}

/// All the parts come from one matrix product. `repeated` is the annihilator over its distinct factors.
fn add_parts<F: Krylov>(
    field: &F,
    components: &mut [Component<F::Elem>],
    space: &Space<F::Elem>,
    repeated: &Poly<F::Elem>,
) {
    let px = Polynomials(field);
    let e = space.annihilator.degree();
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
    let shifts = cofactors.iter().flat_map(|c| (0..e - c.degree()).map(move |j| (c, j)));
    let mut multiples = Matrix::zero(field, shifts.clone().count(), e);
    for (i, (cofactor, j)) in shifts.enumerate() {
        multiples.row_mut(i)[j..][..cofactor.len()].clone_from_slice(cofactor);
    }

    let n = space.vectors.width();
    let parts = space.vectors.combine(field, &multiples);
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
