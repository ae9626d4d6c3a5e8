//! Least squares against a list of moments, in the 2-norm of their weighted list.
//!
//! The Jacobian has no structure to use here, and is often too ill-conditioned for its normal
//! equations, so it is formed and decomposed. Each vector has 1 as its largest entry, and moves in the
//! others. After each step the coefficients are solved for anew, which widens the valleys that sums of
//! exponentials are known for.

use std::cell::OnceCell;
use std::rc::Rc;

use super::least_squares::LeastSquares;
use super::levenberg::{self, Objective, Stall, Step};
use super::norm::Norm;
use crate::data::Moments;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::model::{Fitted, Mirror, Model, Spread, rounding};
use crate::noise::{Residual, Rung};
use crate::options::Domain;
use crate::overlaps::Overlaps;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};
use crate::svd::Svd;

/// Singular values of a matrix with unit columns are lost in rounding below this.
const ROUNDING: f64 = f64::EPSILON;

#[derive(Clone, Copy)]
pub(crate) struct Plain<'a> {
    pub(crate) moments: &'a Moments,
    pub(crate) progress: &'a Progress<'a>,
}

struct Point {
    model: Model,
    residual: Vec<Complex>,
    /// It serves every damping that is tried from here.
    linearised: OnceCell<LeastSquares>,
}

impl Plain<'_> {
    /// These vectors, with the coefficients that fit the moments best.
    fn weigh_freely(&self, vectors: Matrix) -> Result<Model, Error> {
        let vectors = in_charts(vectors);
        let problem =
            LeastSquares::new(self.moments.of_vectors(&vectors, None), &self.moments.weighted())?;
        let mut coefficients = problem.solve(InDomain::LEAST_DAMPING).direction;
        if let Some(mirror) = self.mirror(&vectors) {
            coefficients = mirror.numbers(&coefficients);
        }
        Ok(Model { order: self.moments.degree, coefficients, vectors })
    }

    pub(crate) fn residual(&self, model: &Model) -> Vec<Complex> {
        let columns = self.moments.of_vectors(&model.vectors, None);
        let mut residual = self.moments.weighted();
        for (j, c) in model.coefficients.iter().enumerate() {
            dense::add_multiple(&mut residual, -c, columns.col_as_slice(j));
        }
        residual
    }

    /// The singular values of the Jacobian, for relative changes of the weights and for turns of the
    /// nodes in these units. That is one measure, whichever units the moments are in.
    pub(crate) fn stretches(&self, model: &Model, units: &[f64]) -> Result<Vec<f64>, Error> {
        let ratios: Vec<f64> =
            self.moments.units.iter().zip(units).map(|(own, unit)| own / unit).collect();
        let mut jacobian = self.jacobian(model);
        for (j, c) in model.coefficients.iter().enumerate() {
            let entries = model.vector(j).iter().zip(&ratios);
            let length = entries.fold(0.0, |sum, (u, ratio)| (u * ratio).norm().hypot(sum));
            for (i, ratio) in ratios.iter().enumerate() {
                let column = jacobian.col_as_slice_mut(j * ratios.len() + i);
                dense::scale(column, c * (length / ratio));
            }
        }
        if model.rank() == 0 {
            Ok(vec![])
        } else {
            jacobian.singular_values().map_err(|_| Error::NoConvergence)
        }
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

impl Norm for Plain<'_> {
    fn work(&self, r: usize) -> usize {
        (r * self.moments.width).pow(2).saturating_mul(self.moments.len())
    }

    fn weigh(&self, vectors: Matrix, domain: Domain) -> Result<Model, Error> {
        let model = self.weigh_freely(vectors)?;
        let is_kept = |&j: &usize| domain != Domain::Positive || model.has_positive_atom(j);
        let kept: Vec<usize> = (0..model.rank()).filter(is_kept).collect();
        if kept.len() == model.rank() {
            Ok(model)
        } else {
            self.weigh(model.select(&kept).vectors, domain)
        }
    }

    fn descend(
        &self,
        model: Model,
        domain: Domain,
        stall: Stall,
        steps: &mut usize,
    ) -> Result<Fitted, Error> {
        let rounding = rounding(self.moments.degree);
        let objective = InDomain { plain: *self, domain };
        let descent = levenberg::descend(&objective, self.point(model), rounding, stall, steps)?;
        let residual = dense::norm(&descent.point.residual);
        Ok(Fitted { model: descent.point.model, residual, converged: descent.converged })
    }

    fn rung(&self, fitted: &Fitted) -> Rung {
        let residual = self.residual(&fitted.model);
        let mut rung = Rung::new(fitted.rank(), fitted.residual);
        rung.plain_residual = self.moments.plain_norm(&residual);
        if self.moments.width == 2 {
            rung.samples = Rc::new(Residual::new(residual));
        }
        rung
    }

    fn overlaps(&self, model: &Model) -> Overlaps {
        let columns = self.moments.of_vectors(&model.vectors, None);
        let size = |(j, c): (usize, &Complex)| c * columns.col(j).norm_l2();
        let sizes = model.coefficients.iter().enumerate().map(size).collect();
        let units = dense::unit_columns(columns);
        Overlaps { sizes, gram: units.adjoint() * &units }
    }

    fn condition(&self, model: &Model) -> Result<f64, Error> {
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
    fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error> {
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
            spreads.push(Spread { size, weight: error_of(of_weight), form, ..Spread::default() });
        }
        Ok(spreads)
    }
}

struct InDomain<'a> {
    plain: Plain<'a>,
    domain: Domain,
}

impl Objective for InDomain<'_> {
    type Point = Point;
    /// For each column of the Jacobian, δc or c·δu.
    type Direction = Vec<Complex>;
    const LEAST_DAMPING: f64 = ROUNDING * ROUNDING;

    fn distance(point: &Point) -> f64 {
        dense::norm(&point.residual)
    }

    fn step(&self, from: &Point, damping: f64) -> Result<Step<Vec<Complex>>, Error> {
        self.plain.progress.report("refining", 0, 1)?;
        let linearised = match from.linearised.get() {
            Some(linearised) => linearised,
            None => {
                let linearised =
                    LeastSquares::new(self.plain.jacobian(&from.model), &from.residual)?;
                from.linearised.get_or_init(|| linearised)
            }
        };
        Ok(linearised.solve(damping))
    }

    fn moved(&self, from: &Point, direction: &Vec<Complex>) -> Result<Point, Error> {
        let width = self.plain.moments.width;
        let Some(LeastSquares { norms, .. }) = from.linearised.get() else {
            return Ok(self.plain.point(from.model.clone()));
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
        if let Some(mirror) = self.plain.mirror(&from.model.vectors) {
            vectors = mirror.vectors(&vectors);
        }
        Ok(self.plain.point(self.plain.weigh(vectors, self.domain)?))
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
