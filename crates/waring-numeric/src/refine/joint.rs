//! The Frobenius distance from a stack to Σⱼ wⱼₖ·uⱼ^⊗d, with a weight for each term in each tensor.
//!
//! The weights enter linearly, so they are projected out. A model holds the uⱼ, and the norm of each term's weights.

use faer::Mat;

use super::joint_errors;
use super::joint_point::Point;
use super::joint_tangent::JointTangent;
use super::levenberg::{self, Descent, Objective, Stall, Step};
use super::norm::Norm;
use crate::data::stack::Stack;
use crate::dense::{self, GRAM_ROUNDING, Matrix};
use crate::error::Error;
use crate::model::{Fitted, Mirror, Model, Spread, rounding};
use crate::noise::Rung;
use crate::options::Domain;
use crate::overlaps::Overlaps;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};

/// The least relative accuracy of a step. Nearer an exact fit it follows the residual.
const STEP_ACCURACY: f64 = 1e-2;

pub(crate) struct Joint<'a> {
    pub(crate) stack: &'a Stack,
    pub(crate) progress: &'a Progress<'a>,
}

/// Evaluates an expression with a name bound to the [`Point`] of some vectors, in real numbers if they will do.
macro_rules! at_point {
    ($joint:expr, $vectors:expr, $point:ident => $body:expr) => {
        if $joint.is_real($vectors) {
            let $point = $joint.point::<f64>($vectors);
            $body
        } else {
            let $point = $joint.point::<Complex>($vectors);
            $body
        }
    };
}

impl Joint<'_> {
    pub(crate) fn is_real(&self, vectors: &Matrix) -> bool {
        self.stack.is_real() && dense::is_real(vectors.as_ref())
    }

    pub(crate) fn point<S: Scalar>(&self, vectors: &Matrix) -> Point<S> {
        Point::new(&self.stack.columns(), dense::cast(vectors.as_ref()), self.stack.order)
    }

    /// A row for each term. Those of a real term of real data are real.
    pub(crate) fn weights(&self, model: &Model) -> Matrix {
        let weights: Matrix =
            at_point!(self, &model.vectors, point => dense::cast(point.weights.as_ref()));
        match Mirror::of(&model.vectors).filter(|_| self.stack.is_real()) {
            Some(mirror) => mirror.vectors(&weights.transpose().to_owned()).transpose().to_owned(),
            None => weights,
        }
    }

    fn descend_in<S: Scalar>(
        &self,
        vectors: &Matrix,
        stall: Stall,
        steps: &mut usize,
    ) -> Result<Fitted, Error> {
        let mirror = Mirror::of(vectors).filter(|_| self.stack.is_real());
        let problem = Problem::<S> { data: self.stack.columns(), mirror, progress: self.progress };
        let order = self.stack.order;
        let start = Point::new(&problem.data, dense::cast(vectors.as_ref()), order);
        let Descent { point, converged } =
            levenberg::descend(&problem, start, rounding(order), stall, steps)?;
        Ok(Fitted { model: point.model(), residual: point.residual.norm_l2(), converged })
    }
}

impl Norm for Joint<'_> {
    fn work(&self, r: usize) -> usize {
        self.stack.positions.len() * self.stack.members() * r
    }

    fn weigh(&self, vectors: Matrix, _: Domain) -> Result<Model, Error> {
        let vectors = &dense::unit_columns(vectors);
        Ok(at_point!(self, vectors, point => point.model()))
    }

    fn descend(
        &self,
        model: Model,
        _: Domain,
        stall: Stall,
        steps: &mut usize,
    ) -> Result<Fitted, Error> {
        if self.is_real(&model.vectors) {
            self.descend_in::<f64>(&model.vectors, stall, steps)
        } else {
            self.descend_in::<Complex>(&model.vectors, stall, steps)
        }
    }

    fn rung(&self, fitted: &Fitted) -> Rung {
        Rung::new(fitted.rank(), fitted.residual)
    }

    fn overlaps(&self, model: &Model) -> Overlaps {
        let profiles: Matrix =
            at_point!(self, &model.vectors, point => dense::cast(point.profiles().as_ref()));
        let alike = profiles.conjugate() * profiles.transpose();
        let of_forms = model.gram(model.order);
        let gram =
            Matrix::from_fn(model.rank(), model.rank(), |i, j| of_forms[(i, j)] * alike[(i, j)]);
        Overlaps { sizes: model.coefficients.clone(), gram }
    }

    fn condition(&self, model: &Model) -> Result<f64, Error> {
        at_point!(self, &model.vectors, point => JointTangent::at(&point, self.progress).condition())
    }

    fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error> {
        at_point!(self, &model.vectors, point => joint_errors::spreads(&JointTangent::at(&point, self.progress), self.stack))
    }
}

struct Problem<'a, S> {
    data: Mat<S>,
    mirror: Option<Mirror>,
    progress: &'a Progress<'a>,
}

impl<S: Scalar> Objective for Problem<'_, S> {
    type Point = Point<S>;
    type Direction = Mat<S>;

    const LEAST_DAMPING: f64 = GRAM_ROUNDING;

    fn distance(point: &Point<S>) -> f64 {
        point.residual.norm_l2()
    }

    fn step(&self, from: &Point<S>, damping: f64) -> Result<Step<Mat<S>>, Error> {
        let tangent = JointTangent::at(from, self.progress);
        let gradient = from.gradient(&from.residual);
        let accuracy = Self::distance(from).sqrt().min(STEP_ACCURACY);
        let direction = tangent.solve(&gradient, damping, accuracy)?;
        let square = dense::inner(&direction, &tangent.normal(&direction)).max(0.0);
        let promised = 2.0 * dense::inner(&direction, &gradient) - square;
        Ok(Step { direction, promised, length: square.sqrt() })
    }

    fn moved(&self, from: &Point<S>, direction: &Mat<S>) -> Result<Point<S>, Error> {
        let mut vectors = from.vectors.clone();
        for (j, size) in from.sizes().into_iter().enumerate() {
            let share = (size * (from.order as f64).sqrt()).recip();
            dense::add_multiple(
                vectors.col_as_slice_mut(j),
                share.into(),
                direction.col_as_slice(j),
            );
        }
        if let Some(mirror) = &self.mirror {
            vectors = mirror.vectors(&vectors);
        }
        Ok(Point::new(&self.data, dense::unit_columns(vectors), from.order))
    }
}
