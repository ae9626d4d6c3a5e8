//! The node that best fits what is left of a list of samples, from a grid of rates and frequencies.

use rustfft::FftPlanner;

use crate::dense::Matrix;
use crate::options::Domain;
use crate::scalar::Complex;

/// Each rate of decay on the grid is this many times the one before.
const RATE_RATIO: f64 = 2.0;

/// The frequencies on the grid for each one that the samples can tell apart.
const OVERSAMPLING: usize = 2;

/// A term is as good as 0 after this many lifetimes.
const LIFETIMES: f64 = 8.0;

/// The fastest rate, in lifetimes for each sample.
const FASTEST: f64 = 4.0;

/// The vector (1, z), up to scale, whose weighted powers take the most off a residual.
pub(super) fn next_node(residual: &[Complex], weights: &[f64], domain: Domain) -> Matrix {
    let mut samples: Vec<(Complex, f64)> =
        residual.iter().copied().zip(weights.iter().copied()).collect();
    let (gain, node) = inside_the_circle(&samples, domain, 1.0);
    // Growth is decay, read backwards. A negative node then shows its weight with this sign.
    samples.reverse();
    let sign = if samples.len() % 2 == 1 { 1.0 } else { -1.0 };
    let (backward_gain, reciprocal) = inside_the_circle(&samples, domain, sign);
    let vector =
        if gain >= backward_gain { [Complex::ONE, node] } else { [reciprocal, Complex::ONE] };
    Matrix::from_fn(2, 1, |i, _| vector[i])
}

/// The most that a node with |z| < 1 takes off the squared residual, and that node.
fn inside_the_circle(samples: &[(Complex, f64)], domain: Domain, sign: f64) -> (f64, Complex) {
    let mut planner = FftPlanner::new();
    let mut best = (f64::NEG_INFINITY, Complex::ZERO);
    let mut rate = 0.5 / samples.len() as f64;
    while rate <= FASTEST {
        let length = samples.len().min((LIFETIMES / rate).ceil() as usize);
        // Two frequencies are the two signs of a real node.
        let frequencies = match domain {
            Domain::Complex => (OVERSAMPLING * length).next_power_of_two(),
            Domain::Real | Domain::Positive => 2,
        };
        let mut spectrum = vec![Complex::ZERO; frequencies];
        let mut square = 0.0;
        let mut power = 1.0;
        let radius = (-rate).exp();
        for (k, (error, weight)) in samples[..length].iter().enumerate() {
            spectrum[k % frequencies] += error * (weight * power);
            square += (weight * power).powi(2);
            power *= radius;
        }
        planner.plan_fft_forward(frequencies).process(&mut spectrum);
        for (k, product) in spectrum.iter().enumerate() {
            let gain = match domain {
                Domain::Positive if k == 1 => sign * product.re * product.re.abs() / square,
                Domain::Positive => product.re * product.re.abs() / square,
                Domain::Complex | Domain::Real => product.norm_sqr() / square,
            };
            if gain > best.0 {
                let angle = std::f64::consts::TAU * k as f64 / frequencies as f64;
                best = (gain, Complex::from_polar(radius, angle));
            }
        }
        rate *= RATE_RATIO;
    }
    best
}
