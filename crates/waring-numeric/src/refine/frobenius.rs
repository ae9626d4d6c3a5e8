//! Least squares against a tensor, in the Frobenius norm. A real model of real data stays real, and
//! is computed in real arithmetic. Conjugate pairs stay so too.

use faer::Mat;

use super::covariance;
use super::levenberg::{self, Objective, Stall, Step};
use super::norm::Norm;
use super::residual::{Residual, contract};
use super::tangent::Tangent;
use crate::dense::{self, GRAM_ROUNDING, Matrix};
use crate::error::Error;
use crate::flatten::Flattening;
use crate::model::{Fitted, Mirror, Model, Spread, rounding};
use crate::noise::Rung;
use crate::options::Domain;
use crate::overlaps::Overlaps;
use crate::scalar::{Complex, Scalar};

/// The most that one step turns a vector, in units of 1/√d, the width of the peak of its power.
const MAX_TURN: f64 = 1.0;
/// The relative accuracy of a step is the residual, but no worse than this.
const ROUGH_STEP: f64 = 0.03;
/// Nor better than this.
const FINE_STEP: f64 = 1e-4;

/// The linear system of a step takes about this multiple of n·r² multiplications.
const SOLVING: usize = 100;

impl Norm for Flattening<'_> {
    fn work(&self, r: usize) -> usize {
        (self.columns() + SOLVING * r).saturating_mul(self.tensor.n * r)
    }

    fn weigh(&self, vectors: Matrix, domain: Domain) -> Result<Model, Error> {
        let coefficients = vec![Complex::ZERO; vectors.ncols()];
        let vectors = dense::unit_columns(vectors);
        let mut model = Model { order: self.tensor.order, coefficients, vectors };
        model = if is_real(&model, self) {
            weigh_in::<f64>(model.cast(), self)?.cast()
        } else {
            weigh_in(model, self)?
        };
        if domain == Domain::Positive && model.coefficients.iter().any(|c| c.re <= 0.0) {
            return self.weigh(positive_part(&model).vectors, domain);
        }
        Ok(model)
    }

    fn descend(
        &self,
        model: Model,
        domain: Domain,
        stall: Stall,
        steps: &mut usize,
    ) -> Result<Fitted, Error> {
        if is_real(&model, self) {
            descend_in::<f64>(model.cast(), self, domain, stall, steps)
        } else {
            descend_in(model, self, domain, stall, steps)
        }
    }

    fn rung(&self, fitted: &Fitted) -> Rung {
        Rung::new(fitted.rank(), fitted.residual)
    }

    fn overlaps(&self, model: &Model) -> Overlaps {
        Overlaps { sizes: model.coefficients.clone(), gram: model.gram(model.order) }
    }

    fn condition(&self, model: &Model) -> Result<f64, Error> {
        if model.is_real() {
            Tangent::at(&model.cast::<f64>(), self.progress).condition()
        } else {
            Tangent::at(model, self.progress).condition()
        }
    }

    fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error> {
        if model.is_real() {
            covariance::spreads(&model.cast::<f64>(), self.progress)
        } else {
            covariance::spreads(model, self.progress)
        }
    }
}

fn positive_part<S: Scalar>(model: &Model<S>) -> Model<S> {
    let is_positive = |&j: &usize| model.coefficients[j].real_part() > 0.0;
    model.select(&(0..model.rank()).filter(is_positive).collect::<Vec<_>>())
}

fn weigh_in<S: Scalar>(mut model: Model<S>, data: &Flattening) -> Result<Model<S>, Error> {
    let contracted = contract(data, &model.vectors)?;
    let product = |j, _| dense::dot(model.vector(j), contracted.col_as_slice(j));
    let products = Mat::from_fn(model.rank(), 1, product);
    let solution = dense::solve_gram(model.gram(model.order), &products);
    model.coefficients.copy_from_slice(solution.col_as_slice(0));
    if let Some(mirror) = mirror(&model, data) {
        model.coefficients = mirror.numbers(&model.coefficients);
    }
    Ok(model)
}

pub(crate) fn distance(model: &Model, data: &Flattening) -> Result<f64, Error> {
    Ok(Residual::of(model, data)?.norm)
}

fn mirror<S: Scalar>(model: &Model<S>, data: &Flattening) -> Option<Mirror> {
    Mirror::of(&model.vectors).filter(|_| data.tensor.is_real())
}

fn is_real(model: &Model, data: &Flattening) -> bool {
    data.tensor.is_real() && model.is_real()
}

fn descend_in<S: Scalar>(
    model: Model<S>,
    data: &Flattening,
    domain: Domain,
    stall: Stall,
    steps: &mut usize,
) -> Result<Fitted, Error> {
    let objective = Frobenius { data, domain, scalar: std::marker::PhantomData };
    let rounding = rounding(model.order);
    let start = Point { residual: Residual::of(&model, data)?, model };
    let descent = levenberg::descend(&objective, start, rounding, stall, steps)?;
    let Point { model, residual } = descent.point;
    Ok(Fitted { model: model.cast(), residual: residual.norm, converged: descent.converged })
}

struct Frobenius<'a, S> {
    data: &'a Flattening<'a>,
    domain: Domain,
    scalar: std::marker::PhantomData<S>,
}

struct Point<S> {
    model: Model<S>,
    residual: Residual<S>,
}

impl<S: Scalar> Objective for Frobenius<'_, S> {
    type Point = Point<S>;
    /// Column j is xⱼ = δcⱼ uⱼ + d cⱼ δuⱼ, with δuⱼ ⊥ uⱼ.
    type Direction = Mat<S>;
    const LEAST_DAMPING: f64 = GRAM_ROUNDING;

    fn distance(point: &Point<S>) -> f64 {
        point.residual.norm
    }

    fn step(&self, from: &Point<S>, damping: f64) -> Result<Step<Mat<S>>, Error> {
        let Residual { norm, gradient } = &from.residual;
        let tangent = Tangent::at(&from.model, self.data.progress);
        let direction =
            tangent.inverse(damping).apply(gradient, norm.clamp(FINE_STEP, ROUGH_STEP))?;
        let square = dense::inner(&direction, &tangent.normal(&direction)).abs();
        let promised = 2.0 * dense::inner(&direction, gradient) - square;
        Ok(Step { direction, promised, length: square.sqrt() })
    }

    fn moved(&self, from: &Point<S>, direction: &Mat<S>) -> Result<Point<S>, Error> {
        let mut model = moved(&from.model, direction);
        if let Some(mirror) = mirror(&from.model, self.data) {
            model.coefficients = mirror.numbers(&model.coefficients);
            model.vectors = mirror.vectors(&model.vectors);
        }
        if self.domain == Domain::Positive {
            model = positive_part(&model);
        }
        Ok(Point { residual: Residual::of(&model, self.data)?, model })
    }
}

fn moved<S: Scalar>(model: &Model<S>, direction: &Mat<S>) -> Model<S> {
    let d = model.order as f64;
    let mut moved = model.clone();
    for (j, &c) in model.coefficients.iter().enumerate() {
        let u = model.vector(j);
        let mut across = direction.col_as_slice(j).to_vec();
        let growth = dense::dot(u, &across);
        moved.coefficients[j] += growth;
        dense::add_multiple(&mut across, -growth, u);
        // A weak term would swing far outside the linear model, and stop the others' progress.
        let least = dense::norm(&across) / (MAX_TURN * d.sqrt());
        let turn = (d * c.modulus().max(least)).recip();
        if turn.is_finite() {
            let turn = c.phase().conjugate().scaled(turn);
            dense::add_multiple(moved.vectors.col_as_slice_mut(j), turn, &across);
        }
    }
    Model { vectors: dense::unit_columns(moved.vectors), ..moved }
}
