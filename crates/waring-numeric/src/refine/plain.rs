//! Least squares against a list of moments, in the 2-norm of their weighted list.
//!
//! The Jacobian has no structure to use here, and is often too ill-conditioned for its normal
//! equations, so it is formed and decomposed. Each vector has 1 as its largest entry, and moves in the
//! others. After each step the coefficients are solved for anew, which widens the valleys that sums of
//! exponentials are known for.

use std::cell::OnceCell;

use faer::ColRef;

use super::levenberg::{self, Objective, Stall, Step};
use crate::data::Moments;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::model::{Fitted, Mirror, Model, Spread, rounding};
use crate::options::Domain;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};
use crate::svd::Svd;

/// Singular values of a matrix with unit columns are lost in rounding below this.
const ROUNDING: f64 = f64::EPSILON;

pub(crate) struct Plain<'a> {
    pub(crate) moments: &'a Moments,
    pub(crate) domain: Domain,
    pub(crate) progress: &'a Progress<'a>,
}

pub(super) struct Point {
    model: Model,
    residual: Vec<Complex>,
    /// It serves every damping that is tried from here.
    linearised: OnceCell<LeastSquares>,
}

impl Plain<'_> {
    /// These vectors, with the coefficients that fit the moments best.
    fn weigh(&self, vectors: Matrix) -> Result<Model, Error> {
        let vectors = in_charts(vectors);
        let problem =
            LeastSquares::new(self.moments.of_vectors(&vectors, None), &self.moments.weighted())?;
        let mut coefficients = problem.solve(Self::LEAST_DAMPING).direction;
        if let Some(mirror) = self.mirror(&vectors) {
            coefficients = mirror.numbers(&coefficients);
        }
        Ok(Model { order: self.moments.degree, coefficients, vectors })
    }

    /// The same, without the vectors whose weights would have to be negative, if they may not be.
    pub(crate) fn weigh_in_domain(&self, vectors: Matrix) -> Result<Model, Error> {
        let mut model = self.weigh(vectors)?;
        if self.domain != Domain::Positive {
            return Ok(model);
        }
        loop {
            let kept: Vec<usize> =
                (0..model.rank()).filter(|&j| has_positive_weight(&model, j)).collect();
            if kept.len() == model.rank() {
                return Ok(model);
            }
            model = self.weigh(dense::columns(&model.vectors, &kept))?;
        }
    }

    pub(crate) fn residual(&self, model: &Model) -> Vec<Complex> {
        let columns = self.moments.of_vectors(&model.vectors, None);
        let mut residual = self.moments.weighted();
        for (j, c) in model.coefficients.iter().enumerate() {
            dense::add_multiple(&mut residual, -c, columns.col_as_slice(j));
        }
        residual
    }

    pub(crate) fn descend(
        &self,
        model: Model,
        stall: Stall,
        steps: &mut usize,
    ) -> Result<Fitted, Error> {
        let rounding = rounding(self.moments.degree);
        let descent = levenberg::descend(self, self.point(model), rounding, stall, steps)?;
        let residual = Self::distance(&descent.point);
        Ok(Fitted { model: descent.point.model, residual, converged: descent.converged })
    }

    /// The most that the terms move for a unit change in their sum.
    pub(crate) fn condition(&self, model: &Model) -> Result<f64, Error> {
        let width = self.moments.width;
        let mut jacobian = self.jacobian(model);
        if jacobian.nrows() < jacobian.ncols() {
            return Ok(ROUNDING.recip());
        }
        // In an orthonormal basis of each term's own moves, the coordinates measure those moves.
        for j in 0..model.rank() {
            let basis = Svd::of(jacobian.subcols(j * width, width))?.left;
            jacobian.subcols_mut(j * width, width).copy_from(basis);
        }
        let values = jacobian.singular_values().map_err(|_| Error::NoConvergence)?;
        Ok(values.last().map_or(1.0, |least| least.clamp(ROUNDING, 1.0).recip()))
    }

    /// The errors of each weight c·u₀^d, and of each node (uᵢ/u₀) after its leading 1.
    pub(crate) fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error> {
        let width = self.moments.width;
        let jacobian = self.jacobian(model);
        let linearised = LeastSquares::new(jacobian.clone(), &self.moments.values)?;
        let mut spreads = Vec::new();
        for (j, &c) in model.coefficients.iter().enumerate() {
            let u = model.vector(j);
            let pivot = pivot(u);
            let error_of = |gradient: Vec<Complex>| linearised.error(j * width, &gradient);

            let term = jacobian.col_as_slice(j * width + pivot);
            let along_term = |i| dense::dot(term, jacobian.col_as_slice(j * width + i));
            let size = error_of((0..width).map(along_term).collect()) / dense::norm(term);

            let mut of_weight = vec![Complex::ZERO; width];
            of_weight[0] = u[0].power(model.order - 1) * model.order as f64;
            of_weight[pivot] = u[0].power(model.order);
            let of_node = |i: usize| {
                let mut gradient = vec![Complex::ZERO; width];
                gradient[i] += Complex::ONE;
                gradient[0] -= u[i] / u[0];
                gradient[pivot] = Complex::ZERO;
                error_of(gradient) / (c * u[0]).norm()
            };
            let form = (0..width).map(of_node).collect();
            spreads.push(Spread { size, weight: error_of(of_weight), form });
        }
        Ok(spreads)
    }

    fn point(&self, model: Model) -> Point {
        Point { residual: self.residual(&model), model, linearised: OnceCell::new() }
    }

    /// A column for each entry of each vector: the derivative in it, or for the entry that is 1 the
    /// term's moments themselves. The coefficients are left out.
    fn jacobian(&self, model: &Model) -> Matrix {
        let width = self.moments.width;
        let terms = self.moments.of_vectors(&model.vectors, None);
        let mut jacobian = Matrix::zeros(self.moments.len(), model.rank() * width);
        for i in 0..width {
            let derivatives = self.moments.of_vectors(&model.vectors, Some(i));
            for j in 0..model.rank() {
                let source = if pivot(model.vector(j)) == i { &terms } else { &derivatives };
                jacobian.col_as_slice_mut(j * width + i).copy_from_slice(source.col_as_slice(j));
            }
        }
        jacobian
    }

    fn mirror(&self, vectors: &Matrix) -> Option<Mirror> {
        Mirror::of(vectors).filter(|_| self.moments.is_real())
    }
}

impl Objective for Plain<'_> {
    type Point = Point;
    /// For each column of the Jacobian, δc or c·δu.
    type Direction = Vec<Complex>;
    const LEAST_DAMPING: f64 = ROUNDING * ROUNDING;

    fn distance(point: &Point) -> f64 {
        dense::norm(&point.residual)
    }

    fn step(&self, from: &Point, damping: f64) -> Result<Step<Vec<Complex>>, Error> {
        self.progress.report("refining", 0, 1)?;
        let linearised = match from.linearised.get() {
            Some(linearised) => linearised,
            None => {
                let linearised = LeastSquares::new(self.jacobian(&from.model), &from.residual)?;
                from.linearised.get_or_init(|| linearised)
            }
        };
        Ok(linearised.solve(damping))
    }

    fn moved(&self, from: &Point, direction: &Vec<Complex>) -> Result<Point, Error> {
        let width = self.moments.width;
        let Some(LeastSquares { norms, .. }) = from.linearised.get() else {
            return Ok(self.point(from.model.clone()));
        };
        let mut vectors = from.model.vectors.clone();
        for (j, &c) in from.model.coefficients.iter().enumerate() {
            let pivot = pivot(from.model.vector(j));
            let x = &direction[j * width..][..width];
            let norms = &norms[j * width..][..width];
            let others = || (0..width).filter(|&i| i != pivot);
            // A weak term would swing far outside the linear model, and stop the others' progress.
            let swing: f64 = others().map(|i| x[i].norm() * norms[i]).sum();
            let turn = c.phase().conj() / c.norm().max(swing / norms[pivot]);
            if turn.is_finite() {
                for i in others() {
                    vectors[(i, j)] += turn * x[i];
                }
            }
        }
        if let Some(mirror) = self.mirror(&from.model.vectors) {
            vectors = mirror.vectors(&vectors);
        }
        Ok(self.point(self.weigh_in_domain(vectors)?))
    }
}

/// The first entry of largest modulus. An entry that is exactly 1 wins a tie within rounding.
fn pivot(u: &[Complex]) -> usize {
    let largest = u.iter().map(|z| z.norm()).fold(0.0, f64::max);
    let is_chart = |z: &Complex| *z == Complex::ONE && largest <= 1.0 + 4.0 * ROUNDING;
    u.iter().position(is_chart).or_else(|| u.iter().position(|z| z.norm() == largest)).unwrap_or(0)
}

/// Divides each vector by its largest entry.
pub(crate) fn in_charts(mut vectors: Matrix) -> Matrix {
    if !vectors.is_all_finite() {
        vectors = dense::unit_columns(vectors);
    }
    for j in 0..vectors.ncols() {
        let u = vectors.col_as_slice_mut(j);
        let pivot = pivot(u);
        if u[pivot] != Complex::ZERO {
            dense::scale(u, u[pivot].finv());
        }
        u[pivot] = Complex::ONE;
    }
    vectors
}

/// Whether the weight c·u₀^d of a real atom is positive.
pub(crate) fn has_positive_weight(model: &Model, j: usize) -> bool {
    let flips = model.vectors[(0, j)].re < 0.0 && model.order % 2 == 1;
    let c = model.coefficients[j].re;
    if flips { c < 0.0 } else { c > 0.0 }
}

/// The problem of minimising ‖A·x − b‖, reduced to the singular values of A with unit columns.
struct LeastSquares {
    /// The norms of the columns.
    norms: Vec<f64>,
    values: Vec<f64>,
    right: Matrix,
    /// The coordinates of b on the left singular vectors.
    coordinates: Vec<Complex>,
}

impl LeastSquares {
    fn new(a: Matrix, b: &[Complex]) -> Result<Self, Error> {
        let norms: Vec<f64> =
            a.col_iter().map(|column| column.norm_l2().max(f64::MIN_POSITIVE)).collect();
        let a = dense::unit_columns(a);
        let svd = if dense::is_real(a.as_ref()) {
            Svd::of(dense::cast::<_, f64>(a.as_ref()).as_ref())?
        } else {
            Svd::of(a.as_ref())?
        };
        let coordinates = (svd.left.adjoint() * ColRef::from_slice(b)).iter().copied().collect();
        Ok(Self { norms, values: svd.values, right: svd.right, coordinates })
    }

    /// The standard error of Σ gradientᵢ·x_(first + i), for noise of variance 1 in b.
    fn error(&self, first: usize, gradient: &[Complex]) -> f64 {
        if self.values.len() < self.norms.len() {
            return f64::INFINITY;
        }
        let mut square = 0.0;
        for (k, sigma) in self.values.iter().enumerate() {
            let part = |(i, g): (usize, &Complex)| g * self.right[(i, k)] / self.norms[i];
            let along: Complex = (first..).zip(gradient).map(part).sum();
            square += (along.norm() / sigma).powi(2);
        }
        square.sqrt()
    }

    fn solve(&self, damping: f64) -> Step<Vec<Complex>> {
        let mut direction = vec![Complex::ZERO; self.norms.len()];
        let mut promised = 0.0;
        let mut square = 0.0;
        for (k, (&sigma, b)) in self.values.iter().zip(&self.coordinates).enumerate() {
            let filter = sigma / (sigma * sigma + damping);
            dense::add_multiple(&mut direction, b * filter, self.right.col_as_slice(k));
            let share = sigma * filter;
            promised += b.norm_sqr() * share * (2.0 - share);
            square += b.norm_sqr() * share * share;
        }
        for (x, norm) in direction.iter_mut().zip(&self.norms) {
            *x /= norm;
        }
        Step { direction, promised, length: square.sqrt() }
    }
}
