//! One term of a result.

use crate::scalar::{Complex, Scalar};
use crate::search::Solution;

/// Numbers closer than this count as equal, so that rounding does not break ties.
const TIE: f64 = 1.0 / (1 << 20) as f64;

/// The relative error that rounding leaves in the largest of some orthogonal terms.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The errors of ill-conditioned terms make up for one another, so clearing one harms the fit. These
/// two limits keep that harm below about 10⁻¹¹.
const MAX_MAGNIFICATION: f64 = 1e3;
const MAX_ROUNDING: f64 = 1e-8;

/// The power `coefficient` · (`form` · x)^d.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// The weight. For a tensor, its modulus is the Frobenius norm of the term.
    pub coefficient: Complex,
    /// For a tensor, a unit vector whose first entry of largest modulus is real, and positive unless
    /// the weight must be. For moments, 1 and then the node, or 0 and then a direction if the term
    /// has no finite node.
    pub form: Vec<Complex>,
    /// The relative error that rounding alone can have left in it.
    rounding: f64,
}

impl Term {
    pub(crate) fn all(solution: &Solution) -> Vec<Self> {
        let Solution { model, sizes, condition, .. } = solution;
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        let of_largest = ROUNDING * condition.min(MAX_MAGNIFICATION);
        let term = |j: usize| Self {
            coefficient: model.coefficients[j],
            form: model.vector(j).to_vec(),
            rounding: (of_largest * largest / sizes[j]).min(MAX_ROUNDING),
        };
        (0..model.rank()).map(term).collect()
    }

    /// The term with 0 for each real or imaginary part that rounding alone can have left.
    #[doc(hidden)]
    pub fn without_rounding(&self) -> Self {
        let cleared = |z: Complex, beside: f64| {
            let part = |x: f64| if x.abs() <= self.rounding * beside { 0.0 } else { x };
            Complex::new(part(z.re), part(z.im))
        };
        let largest = self.form.iter().map(|z| z.norm()).fold(0.0, f64::max);
        // The 1 before a node stays, however large the node.
        let entry = |&z: &Complex| if z == Complex::ONE { z } else { cleared(z, largest) };
        Self {
            coefficient: cleared(self.coefficient, self.coefficient.norm()),
            form: self.form.iter().map(entry).collect(),
            rounding: self.rounding,
        }
    }

    /// Divides the linear form by a number, and makes up for it in the weight.
    pub(crate) fn rescale(&mut self, divisor: Complex, order: usize) {
        self.coefficient *= divisor.power(order);
        for z in &mut self.form {
            *z = z.fdiv(divisor);
        }
    }

    pub(crate) fn numbers(&mut self) -> impl Iterator<Item = &mut Complex> {
        self.form.iter_mut().chain([&mut self.coefficient])
    }

    /// Its weight, and then the real and imaginary parts of each entry in turn.
    pub(crate) fn key(&self) -> Vec<i64> {
        let entries = self.form.iter().flat_map(|z| [z.re, z.im]);
        let key = std::iter::once(self.coefficient.norm().ln()).chain(entries);
        key.map(|x| (x / TIE).round() as i64).collect()
    }
}
