//! Signs that data is exact, where a fit has a parameter for each entry and leaves nothing to tell by.

use crate::model::Model;
use crate::scalar::{Complex, Scalar};

/// A slope is simple if it is this near a fraction with at most this denominator. A random real one
/// is, about once in 300 times.
const SIMPLE_SLOPE: (f64, u32) = (5e-7, 100);

/// An atom that noise has made has less than this share of every moment before the last.
const FAINT: f64 = 0.01;

#[derive(Clone, Copy)]
pub(super) enum Sign {
    /// An entry is exactly 0, or a variable is not needed.
    Zero,
    /// The forms of a binary tensor may have simple slopes.
    Slopes,
    /// The atoms of a list may be a quadrature rule.
    Rule,
}

impl Sign {
    pub(super) fn is_shown_by(self, model: &Model) -> bool {
        match self {
            Self::Zero => true,
            Self::Slopes => (0..model.rank()).all(|j| has_simple_slope(model.vector(j))),
            Self::Rule => model.vectors.nrows() == 2 && is_sound_rule(model),
        }
    }
}

/// Whether a binary linear form is a multiple of one with small Gaussian integers for entries.
fn has_simple_slope(l: &[Complex]) -> bool {
    let &[a, b] = l else { return false };
    let (accuracy, denominators) = SIMPLE_SLOPE;
    let slope = if a.norm() < b.norm() { a / b } else { b / a };
    let is_fraction = |x: f64, q: f64| (x - (x * q).round() / q).abs() <= accuracy;
    (1..=denominators).map(f64::from).any(|q| is_fraction(slope.re, q) && is_fraction(slope.im, q))
}

/// Whether atoms of one variable are real and positive, and none is faint. Noise on fewer atoms can
/// also give a rule, but one with a faint atom.
fn is_sound_rule(model: &Model) -> bool {
    let mut is_faint = vec![true; model.rank()];
    for k in 0..model.order {
        let part = |j: usize| {
            let u = model.vector(j);
            (model.coefficients[j] * u[0].power(model.order - k) * u[1].power(k)).norm()
        };
        let total: f64 = (0..model.rank()).map(part).sum();
        for (j, is_faint) in is_faint.iter_mut().enumerate() {
            *is_faint &= part(j) <= FAINT * total;
        }
    }
    model.is_real() && (0..model.rank()).all(|j| model.has_positive_atom(j) && !is_faint[j])
}
