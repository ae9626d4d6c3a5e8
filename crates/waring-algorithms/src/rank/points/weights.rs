//! The weights that make some powers add up to a form, modulo a prime.

use waring_arith::{Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_univariate::Polynomials;

use crate::input::probe;
use crate::piece::{Traces, veronese};
use crate::terms::Image;

/// Points beyond those that determine the weights. They test the solution.
const SPARE_POINTS: usize = 2;

/// The terms of an image with their weights, less those whose weight is 0. `None` unless the powers
/// are independent and the form lies in their span.
///
/// The unknowns are the Tr(w·tᵏ), in which the value of the sum at a point is linear.
pub(super) fn solve(traces: &Traces, mut image: Image, draws: &mut Sampler) -> Option<Image> {
    let field = traces.field();
    let n = traces.variables();
    let m = traces.ground.degree();
    let ring = &image.ring;
    let s = ring.degree();
    let coefficients = traces.coefficients();

    let mut equations = Vec::new();
    for _ in 0..s.div_ceil(m) + SPARE_POINTS {
        let x = probe::residues(field, &draws.point(n));
        let values = coefficients.apply(field, &veronese(field, &x, traces.degree()));
        let times_theta_power = |j: usize| image.at(&traces.ground.traced_point(&x, j));
        let power = ring.pow(&times_theta_power(0), u64::from(image.degree) - 1);
        for (j, value) in values.into_iter().enumerate() {
            let mut equation = ring.mul(&power, &times_theta_power(j)).padded(field, s);
            equation.push(value);
            equations.push(equation);
        }
    }
    let lu = Lu::new(field, Matrix::from_rows(s + 1, equations));
    if !lu.pivots().iter().copied().eq(0..s) {
        return None;
    }

    let px = Polynomials(field);
    let chi = ring.modulus();
    let numerator = px.numerator(chi, &lu.reduced_echelon().column(s));
    let (used, _) = px.div_rem(chi, &px.gcd(chi, &numerator));
    image.weight = ring.mul(&numerator, &ring.inv(&px.derivative(chi))?);
    image.part(&used)
}
