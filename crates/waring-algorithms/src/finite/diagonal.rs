//! The linear forms in which a space of symmetric matrices is diagonal, over a prime field of any size.
//!
//! They are the eigenvectors of B·A⁻¹, as over Q. But in a small field A is seldom invertible, and eigenvalues collide.
//! So A is built up on its own kernel, and each eigenspace is cut again by the next B, until none is cut any more.

use waring_arith::{Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::{
    Component, Cyclic, Krylov, Lu, orthogonal_cycles, pencil_components, primary_components,
};
use waring_univariate::Factor;

use super::fields::patience;
use crate::error::Error;

/// Draws a matrix of the space.
pub(super) type Source<'a, E> = &'a mut dyn FnMut(&mut Sampler) -> Result<Matrix<E>, Error>;

pub(super) struct Diagonal<F: Krylov> {
    /// Each set of conjugate linear forms, as the cyclic space that they span. They are independent.
    pub(super) cycles: Vec<Cyclic<F::Elem>>,
    /// A on the rows and columns where it is invertible.
    pub(super) pivots: Vec<usize>,
    pub(super) a: Lu<F>,
}

/// That the matrices are diagonal in them is unchecked. `None` if the matrices show that there are none.
pub(super) fn diagonalise<F: Krylov + Factor>(
    field: &F,
    first: Factored<F>,
    draw: Source<F::Elem>,
    sampler: &mut Sampler,
) -> Result<Option<Diagonal<F>>, Error> {
    let Some((a, whole)) = of_full_rank(field, first, draw, sampler)? else { return Ok(None) };
    let pivots = whole.pivots().to_vec();
    let echelon = (pivots.len() < a.height()).then(|| whole.reduced_echelon());
    let lu = if echelon.is_some() { Lu::over(field, a.select(&pivots, &pivots)) } else { whole };
    drop(a);
    let mut on_pivots = |sampler: &mut Sampler| {
        let b = draw(sampler)?;
        Ok(if echelon.is_some() { b.select(&pivots, &pivots) } else { b })
    };
    let Some(mut cycles) = eigenspaces(field, &lu, &mut on_pivots, sampler)? else {
        return Ok(None);
    };
    // The cycles span the space whatever the matrices are, so this count proves them independent.
    if cycles.iter().map(|cycle| cycle.rows.height()).sum::<usize>() != pivots.len() {
        return Ok(None);
    }
    if let Some(echelon) = &echelon {
        for cycle in &mut cycles {
            cycle.rows = cycle.rows.mul(field, echelon);
        }
    }
    Ok(Some(Diagonal { cycles, pivots, a: lu }))
}

/// A matrix, and its factorisation.
pub(super) type Factored<F> = (Matrix<<F as Ring>::Elem>, Lu<F>);

/// A matrix that is diagonal if all are, and whose kernel is that of all.
///
/// If the rows of N span the kernel of A, then BN·(NᵀBN)⁻¹·NᵀB has the entries of B just where A has none. That needs BN
/// and NᵀBN to have the same rank, as they do in a diagonal space.
fn of_full_rank<F: Krylov>(
    field: &F,
    (mut a, mut lu): Factored<F>,
    draw: Source<F::Elem>,
    sampler: &mut Sampler,
) -> Result<Option<Factored<F>>, Error> {
    let n = a.height();
    let mut idle = 0;
    while lu.rank() < n && idle < patience(field) {
        let kernel = lu.kernel();
        let linear_forms = kernel.mul(field, &draw(sampler)?);
        let gram = linear_forms.mul(field, &kernel.transpose());
        let pivots = Lu::over(field, gram.clone()).pivots().to_vec();
        if Lu::over(field, linear_forms.clone()).rank() > pivots.len() {
            return Ok(None);
        }
        if pivots.is_empty() {
            idle += 1;
            continue;
        }
        idle = 0;
        let linear_forms = linear_forms.select(&pivots, &Vec::from_iter(0..n));
        let dual = Lu::over(field, gram.select(&pivots, &pivots)).solve_transposed(&linear_forms);
        field.add_product(
            (n, pivots.len(), n),
            a.entries_mut(),
            dual.entries(),
            linear_forms.entries(),
        );
        lu = Lu::over(field, a.clone());
    }
    Ok(Some((a, lu)))
}

/// A space of linear forms on which some B·A⁻¹ has a repeated eigenvalue.
struct Tied<E> {
    /// In reduced echelon form.
    rows: Matrix<E>,
    pivots: Vec<usize>,
    /// Of the matrices that have not cut it, the one whose eigenvalue has the highest degree, and that degree.
    scalar: Option<(Matrix<E>, usize)>,
}

/// The spaces that are found so far.
struct Spaces<'a, F: Krylov> {
    field: &'a F,
    simple: Vec<Cyclic<F::Elem>>,
    tied: Vec<Tied<F::Elem>>,
    /// Rounds since one brought anything new.
    idle: usize,
}

fn eigenspaces<F: Krylov + Factor>(
    field: &F,
    a: &Lu<F>,
    draw: Source<F::Elem>,
    sampler: &mut Sampler,
) -> Result<Option<Vec<Cyclic<F::Elem>>>, Error> {
    let r = a.rank();
    let m = a.solve_transposed(&draw(sampler)?);
    let mut b = draw(sampler)?;
    // Most inputs that fail do so here, before anything is factored: M·C is symmetric if the matrices commute.
    let v = field.vector(r, sampler);
    if m.apply(field, &b.apply(field, &v)) != b.apply(field, &m.combine_rows(field, &v)) {
        return Ok(None);
    }
    sampler.monitor().enter("eigenvectors")?;
    let mut spaces = Spaces { field, simple: vec![], tied: vec![], idle: 0 };
    let components = pencil_components(field, &m, a, sampler)?;
    drop(m);
    if !are_semisimple(&components) {
        return Ok(None);
    }
    spaces.add(None, components);
    while !spaces.tied.is_empty() && spaces.idle < patience(field) {
        spaces.idle += 1;
        let tied = std::mem::take(&mut spaces.tied);
        let rows = Matrix::stacked(r, tied.iter().map(|space| &space.rows));
        let moved = a.solve_transposed(&rows.transpose()).mul(field, &b);
        let mut start = 0;
        for space in tied {
            let own = Vec::from_iter(start..start + space.pivots.len());
            start += own.len();
            let m = moved.select(&own, &space.pivots).transpose();
            if !spaces.cut(space, m, sampler)? {
                return Ok(None);
            }
        }
        if !spaces.tied.is_empty() {
            b = draw(sampler)?;
        }
    }
    // All the matrices are multiples of A on what is left, over the field of its eigenvalue.
    for Tied { rows, scalar, .. } in spaces.tied {
        let gram = a.solve_transposed(&rows.transpose()).mul(field, &rows.transpose());
        let Some((m, _)) = scalar else { return Ok(None) };
        let Some(cycles) = orthogonal_cycles(field, &gram, &m, sampler.monitor())? else {
            return Ok(None);
        };
        for cycle in cycles {
            spaces.simple.push(Cyclic { rows: cycle.rows.mul(field, &rows), ..cycle });
        }
    }
    Ok(Some(spaces.simple))
}

fn are_semisimple<E>(components: &[Component<E>]) -> bool {
    components.iter().all(|component| component.is_semisimple)
}

impl<F: Krylov + Factor> Spaces<'_, F> {
    /// Cuts a space by a matrix in its coordinates. Returns whether that is diagonalisable.
    fn cut(
        &mut self,
        mut space: Tied<F::Elem>,
        m: Matrix<F::Elem>,
        sampler: &mut Sampler,
    ) -> Result<bool, Error> {
        let components = primary_components(self.field, &m, sampler)?;
        let is_diagonalisable = are_semisimple(&components);
        match &components[..] {
            [only] if only.factor.degree() < m.height() => {
                let degree = only.factor.degree();
                if space.scalar.as_ref().is_none_or(|(_, before)| degree > *before) {
                    space.scalar = Some((m, degree));
                    self.idle = 0;
                }
                self.tied.push(space);
            }
            _ => self.add(Some(&space), components),
        }
        Ok(is_diagonalisable)
    }

    /// The components of a space, or else of the whole.
    fn add(&mut self, space: Option<&Tied<F::Elem>>, components: Vec<Component<F::Elem>>) {
        let field = self.field;
        self.idle = 0;
        for component in components {
            let rows = match space {
                Some(space) => component.rows.mul(field, &space.rows),
                None => component.rows,
            };
            if rows.height() == component.factor.degree() {
                self.simple.push(Cyclic { annihilator: component.factor, rows });
            } else {
                let lu = Lu::over(field, rows);
                self.tied.push(Tied {
                    rows: lu.reduced_echelon(),
                    pivots: lu.pivots().to_vec(),
                    scalar: None,
                });
            }
        }
    }
}
