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
    /// Whether the residual has stopped falling.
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

/// From this condition on, the Jacobian may be singular. A descent that runs into a wall ends above it.
pub(crate) const SINGULAR: f64 = 1e4;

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
    /// Whether the weight c·u₀^d of a real atom is positive.
    pub(crate) fn has_positive_atom(&self, j: usize) -> bool {
        let flips = self.vectors[(0, j)].re < 0.0 && self.order % 2 == 1;
        let c = self.coefficients[j].re;
        if flips { c < 0.0 } else { c > 0.0 }
    }

    pub(crate) fn is_real(&self) -> bool {
        self.coefficients.iter().all(|c| c.im == 0.0) && dense::is_real(self.vectors.as_ref())
    }
}

/// How conjugation permutes some vectors, each of which is real or followed by its conjugate.
///
/// A descent to real data keeps that symmetry but for rounding, which a saddle would magnify.
pub(crate) struct Mirror(Vec<usize>);

impl Mirror {
    pub(crate) fn of<S: Scalar>(vectors: &Mat<S>) -> Option<Self> {
        let are_conjugate = |j: usize, k: usize| {
            let mut entries = vectors.col_as_slice(j).iter().zip(vectors.col_as_slice(k));
            entries.all(|(&a, &b)| a == b.conjugate())
        };
        let mut partners = Vec::new();
        while partners.len() < vectors.ncols() {
            let j = partners.len();
            if are_conjugate(j, j) {
                partners.push(j);
            } else if j + 1 < vectors.ncols() && are_conjugate(j, j + 1) {
                partners.extend([j + 1, j]);
            } else {
                return None;
            }
        }
        Some(Self(partners))
    }

    /// Averages each number with the conjugate of its partner's.
    pub(crate) fn numbers<S: Scalar>(&self, c: &[S]) -> Vec<S> {
        self.0.iter().enumerate().map(|(j, &k)| (c[j] + c[k].conjugate()).scaled(0.5)).collect()
    }

    /// The same for columns.
    pub(crate) fn vectors<S: Scalar>(&self, u: &Mat<S>) -> Mat<S> {
        let mean = |i, j: usize| (u[(i, j)] + u[(i, self.0[j])].conjugate()).scaled(0.5);
        Mat::from_fn(u.nrows(), u.ncols(), mean)
    }
}

/// The standard errors of one term, for noise of variance 1 in each direction.
#[derive(Default)]
pub(crate) struct Spread {
    /// Of its norm.
    pub(crate) size: f64,
    /// Of its weight, which for a tensor is the same.
    pub(crate) weight: f64,
    /// Of each entry of its form.
    pub(crate) form: Vec<f64>,
    /// In a stack, of its weight in each tensor.
    pub(crate) weights: Vec<f64>,
    /// The least that the squared residual gains if it joins a family of terms with one sum, where such are known.
    pub(crate) gain_of_family: Option<f64>,
}

impl Spread {
    /// Whether noise of this standard deviation gives a term of this size an error as large.
    pub(crate) fn swamps(&self, sigma: f64, size: Complex) -> bool {
        self.size * sigma >= size.norm()
    }
}
