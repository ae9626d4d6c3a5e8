//! A sum of powers Σ cⱼ uⱼ^⊗d.

use faer::Mat;

use crate::dense;
use crate::scalar::{Complex, Scalar};

#[derive(Clone)]
pub(crate) struct Model<S = Complex> {
    pub(crate) order: usize,
    pub(crate) coefficients: Vec<S>,
    /// The uⱼ, as columns. For a tensor each has norm 1. For moments, whose order may be in the
    /// thousands, its largest entry is 1.
    pub(crate) vectors: Mat<S>,
}

/// A model, and how near it came to data of norm 1.
#[derive(Clone)]
pub(crate) struct Fitted {
    pub(crate) model: Model,
    pub(crate) residual: f64,
    /// Whether the iteration reached a stationary point.
    pub(crate) converged: bool,
}

impl Fitted {
    pub(crate) fn empty(variables: usize, order: usize) -> Self {
        let model = Model { order, coefficients: vec![], vectors: Mat::zeros(variables, 0) };
        Self { model, residual: 1.0, converged: true }
    }

    pub(crate) fn rank(&self) -> usize {
        self.model.rank()
    }
}

/// The relative error that rounding alone can leave in a sum of d-th powers.
pub(crate) fn rounding(order: usize) -> f64 {
    16.0 * order as f64 * f64::EPSILON
}

impl<S: Scalar> Model<S> {
    pub(crate) fn rank(&self) -> usize {
        self.coefficients.len()
    }

    pub(crate) fn vector(&self, j: usize) -> &[S] {
        self.vectors.col_as_slice(j)
    }

    /// The Gram matrix of the uⱼ^⊗k.
    pub(crate) fn gram(&self, k: usize) -> Mat<S> {
        dense::entrywise_power(&(self.vectors.adjoint() * &self.vectors), k)
    }

    /// The listed terms.
    pub(crate) fn select(&self, listed: &[usize]) -> Self {
        let coefficients = listed.iter().map(|&j| self.coefficients[j]).collect();
        Self { order: self.order, coefficients, vectors: dense::columns(&self.vectors, listed) }
    }

    pub(crate) fn cast<T: Scalar>(&self) -> Model<T> {
        let coefficients = self.coefficients.iter().map(|&c| T::of(c.into())).collect();
        Model { order: self.order, coefficients, vectors: dense::cast(self.vectors.as_ref()) }
    }
}

impl Model {
    pub(crate) fn is_real(&self) -> bool {
        self.coefficients.iter().all(|c| c.im == 0.0) && dense::is_real(self.vectors.as_ref())
    }
}
