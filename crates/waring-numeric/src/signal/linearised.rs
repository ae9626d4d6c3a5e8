//! How a solution moves with its exponents: the step of Gauss and Newton, and the standard errors.
//!
//! In each channel, the columns A of the model, its derivatives J in the exponents and the values y
//! have the triangular factor
//!
//! ```text
//! [ R  J₁  z ]
//! [    J₂  ρ ]
//! ```
//!
//! The amplitudes take up the first rows, and the exponents are left to minimise Σ ‖J₂·δ − ρ‖² over the
//! channels (Kaufman, *A variable projection method for solving separable nonlinear least squares
//! problems*). Σ J₂ᵀJ₂ is the Schur complement in the whole normal matrix, so the errors are exact.

use super::solution::Solution;
use super::triangle::{Triangle, dot};
use crate::dense;
use crate::refine::levenberg::Step;
use crate::scalar::Complex;

/// An exponent on which nothing depends gets a derivative of this size, and so spoils no other's error.
const FLAT: f64 = 1e-100;

pub(super) struct Linearised {
    channels: Vec<Triangle>,
    /// Of all the [J₂ ρ].
    reduced: Triangle,
}

/// The differential of a complex function of one block: Σ g·δa over some amplitudes, plus h·δλ.
#[derive(Clone)]
pub(super) struct Differential {
    pub(super) block: usize,
    /// The channel, the power and g.
    pub(super) amplitudes: Vec<(usize, usize, Complex)>,
    pub(super) exponent: Complex,
}

impl Linearised {
    pub(super) fn new(solution: &Solution, span: f64) -> Self {
        let basis = &solution.basis;
        let parameters = basis.width - basis.linear;
        let mut reduced = Triangle::diagonal(parameters + 1, std::iter::repeat_n(FLAT, parameters));
        let mut channels = Vec::new();
        for (c, channel) in solution.channels.iter().enumerate() {
            let used = &channel.amplitudes.used;
            let mut columns = Vec::with_capacity(channel.triangle.order.pow(2));
            for &j in used {
                columns.extend_from_slice(channel.triangle.column(j));
            }
            for b in basis.modes() {
                let block = basis.blocks[b];
                for unit in &[Complex::ONE, Complex::I][..block.parts] {
                    let raised = |k: usize| (k + 1, solution.amplitude(c, b, k) * unit * span);
                    columns.extend(solution.image(c, b, (0..block.powers).map(raised)));
                }
            }
            columns.extend(channel.triangle.last_column());
            let triangle = Triangle::of(used.len() + parameters + 1, columns);
            reduced.absorb(&mut triangle.corner(used.len()));
            channels.push(triangle);
        }
        Self { channels, reduced }
    }

    /// What an undamped step would take off the squared residual.
    pub(super) fn gain(&self) -> f64 {
        dense::norm(&self.reduced.last_column()[..self.reduced.order - 1]).powi(2)
    }

    /// The change of each real parameter, with Marquardt's scaling of the damping.
    pub(super) fn step(&self, damping: f64) -> Step<Vec<f64>> {
        let order = self.reduced.order;
        let penalties =
            (0..order - 1).map(|j| damping.sqrt() * dense::norm(self.reduced.column(j)));
        let mut damped = Triangle::diagonal(order, penalties);
        damped.absorb(&mut self.reduced.corner(0));
        let direction = damped.solve(order - 1);
        let change = self.reduced.times(&direction);
        let length = dense::norm(&change);
        let promised = 2.0 * dot(&change, self.reduced.last_column()) - length * length;
        Step { direction, promised, length }
    }

    /// The standard error of the real part of a function times a factor, for noise of variance 1 in each
    /// real number.
    pub(super) fn error(&self, solution: &Solution, of: &Differential, factor: Complex) -> f64 {
        let basis = &solution.basis;
        let b = of.block;
        // Re(g·δz) is the scalar product of δz with the conjugate of g.
        let mut in_exponents = vec![0.0; self.reduced.order - 1];
        if b > 0 {
            basis.write(b, &mut in_exponents, basis.parameter(b), (factor * of.exponent).conj());
        }
        let mut variance = 0.0;
        for of_channel in of.amplitudes.chunk_by(|a, b| a.0 == b.0) {
            let c = of_channel[0].0;
            let mut gradient = vec![0.0; basis.linear];
            for &(_, power, g) in of_channel {
                basis.write(b, &mut gradient, basis.column(b, power), (factor * g).conj());
            }
            let used = &solution.channels[c].amplitudes.used;
            let own =
                self.channels[c].solve_transposed(used.iter().map(|&j| gradient[j]).collect());
            variance += dot(&own, &own);
            // The amplitudes follow the exponents, by −R⁻¹J₁.
            for (k, g) in in_exponents.iter_mut().enumerate() {
                *g -= dot(&own, &self.channels[c].column(used.len() + k)[..used.len()]);
            }
        }
        (variance + dense::norm(&self.reduced.solve_transposed(in_exponents)).powi(2)).sqrt()
    }
}

impl Differential {
    /// That of λ itself.
    pub(super) fn of_exponent(block: usize) -> Self {
        Self { block, amplitudes: vec![], exponent: Complex::ONE }
    }
}
