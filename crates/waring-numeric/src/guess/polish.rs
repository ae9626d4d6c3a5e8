//! Gauss and Newton's method for the powers x^⊗k that lie in a span, from near them.
//!
//! Let B be the orthonormal basis of the span, contracted k − 1 times with x. Then α = Bx has the coordinates of the
//! projection of x^⊗k, whose height is |α|². With C = B − αxᴴ, the step δ ⊥ x solves (I − k·CᴴC)·δ = Cᴴα. It costs about
//! as much as two steps of an ascent, and at a power it squares the error.

use faer::linalg::solvers::Solve;
use faer::{Mat, MatRef};

use super::ascent::Peak;
use crate::data::Veronese;
use crate::dense;
use crate::error::Error;
use crate::scalar::Scalar;

/// After a shorter step than this, the error at a power is rounding.
const LAST_STEP: f64 = 1e-7;

/// Noise makes the convergence linear.
const MAX_STEPS: usize = 100;

/// The factor by which the damping grows after a step that loses height.
const DAMPING_GROWTH: f64 = 4.0;

/// A height that is lower by less than this is the same.
const ROUNDING: f64 = 1e-13;

pub(super) struct Span<'a, S> {
    veronese: &'a Veronese,
    /// Its product with x^⊗(k−1) is B, column after column.
    unfolded: Mat<S>,
}

struct Iterate<S> {
    at: Peak<S>,
    /// Cᴴα.
    slope: Mat<S>,
    /// I − k·CᴴC.
    curvature: Mat<S>,
    /// It is taken times the size of the slope, so that it vanishes at the peak.
    damping: f64,
}

impl<'a, S: Scalar> Span<'a, S> {
    pub(super) fn new(veronese: &'a Veronese, basis: &Mat<S>) -> Self {
        Self { veronese, unfolded: veronese.unfolded(basis) }
    }

    /// The peak near each column. `report` is called at each step.
    pub(super) fn polish(
        &self,
        starts: Mat<S>,
        report: impl Fn() -> Result<(), Error>,
    ) -> Result<Vec<Peak<S>>, Error> {
        let n = starts.nrows();
        let mut moving = self.iterates(&dense::unit_columns(starts));
        let mut peaks = Vec::new();
        for _ in 0..MAX_STEPS {
            report()?;
            let mut next = Mat::zeros(n, 0);
            let mut unfinished = Vec::new();
            for iterate in moving {
                let step = iterate.step();
                let moved = Mat::from_fn(n, 1, |i, _| iterate.at.vector[i] + step[(i, 0)]);
                let moved = dense::unit_columns(moved);
                if step.norm_l2() < LAST_STEP {
                    peaks.push(Peak { vector: moved.col_as_slice(0).to_vec(), ..iterate.at });
                } else {
                    next.push_col(moved.col(0));
                    unfinished.push(iterate);
                }
            }
            moving = unfinished;
            if moving.is_empty() {
                break;
            }
            for (iterate, there) in moving.iter_mut().zip(self.iterates(&next)) {
                if there.at.height >= iterate.at.height - ROUNDING {
                    *iterate = Iterate { damping: iterate.damping, ..there };
                } else {
                    iterate.damping *= DAMPING_GROWTH;
                }
            }
        }
        peaks.extend(moving.into_iter().map(|iterate| iterate.at));
        Ok(peaks)
    }

    /// At unit columns, whose B come from one matrix product.
    fn iterates(&self, vectors: &Mat<S>) -> Vec<Iterate<S>> {
        let n = vectors.nrows();
        let k = self.veronese.degree() as f64;
        let contracted = &self.unfolded * self.veronese.powers_below(vectors);
        let iterate = |j: usize| {
            let entries = contracted.col_as_slice(j);
            let b = MatRef::from_column_major_slice(entries, entries.len() / n, n);
            Iterate::new(vectors.col_as_slice(j), b, k)
        };
        (0..vectors.ncols()).map(iterate).collect()
    }
}

impl<S: Scalar> Iterate<S> {
    fn new(x: &[S], b: MatRef<S>, k: f64) -> Self {
        let n = x.len();
        let gram = b.adjoint() * b;
        let mut slope = &gram * MatRef::from_column_major_slice(x, n, 1);
        let height = dense::dot(x, slope.col_as_slice(0)).real_part();
        dense::add_multiple(slope.col_as_slice_mut(0), S::from(-height), x);
        // CᴴC = BᴴB − s·xᴴ − x·(s + |α|²·x)ᴴ, for the slope s.
        let s = slope.col_as_slice(0);
        let mut curvature = Mat::zeros(n, n);
        for j in 0..n {
            let column = curvature.col_as_slice_mut(j);
            column[j] = S::from(1.0);
            dense::add_multiple(column, S::from(-k), gram.col_as_slice(j));
            dense::add_multiple(column, x[j].conjugate().scaled(k), s);
            dense::add_multiple(column, (s[j] + x[j].scaled(height)).conjugate().scaled(k), x);
        }
        Self { at: Peak { vector: x.to_vec(), height }, slope, curvature, damping: 1.0 }
    }

    fn step(&self) -> Mat<S> {
        let shift = self.damping * self.slope.norm_l2() + dense::GRAM_ROUNDING;
        dense::shifted_lu(self.curvature.clone(), shift).solve(&self.slope)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::SeedableRng;

    use super::*;
    use crate::data::monomials::Monomials;
    use crate::scalar::Complex;

    #[test]
    fn a_few_steps_reach_each_power_to_rounding() {
        let rng = &mut ChaCha8Rng::seed_from_u64(3);
        for (n, k, r) in [(6, 2, 10), (4, 3, 12)] {
            let veronese = Veronese::new(&Monomials::new(n, k), n, k);
            let planted = dense::unit_columns(dense::gaussian::<Complex>(n, r, rng));
            let span = Span::new(&veronese, &veronese.powers(&planted).qr().compute_thin_Q());
            let mut starts = planted.clone();
            dense::add_scaled(&mut starts, 1e-3.into(), &dense::gaussian(n, r, rng));
            let steps = Cell::new(0);
            let count = || {
                steps.set(steps.get() + 1);
                Ok(())
            };
            let peaks = span.polish(starts, count).unwrap();
            assert!(steps.get() <= 5, "{} steps", steps.get());
            for j in 0..r {
                let u = planted.col_as_slice(j);
                let sine = |peak: &Peak<Complex>| {
                    let mut rest = peak.vector.clone();
                    dense::add_multiple(&mut rest, -dense::dot(u, &peak.vector), u);
                    dense::norm(&rest)
                };
                assert!(peaks.iter().any(|peak| sine(peak) < 1e-11));
            }
        }
    }
}
