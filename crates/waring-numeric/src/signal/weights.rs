//! Noise that only a fit can show.
//!
//! A count has its mean μ as its variance. Where a fit with the weights 1/√μ gives the same μ again,
//! Σ (y − μ)·∂μ/μ = 0, so it is the most likely one under Poisson's law.
//!
//! Noise that is not known may grow with the values, and may differ from channel to channel. Under
//! equal weights it would then pass for further modes, and the errors would be wrong.

use std::rc::Rc;

use super::basis::Basis;
use super::descent::Point;
use super::samples::{Samples, Trace};
use super::solution::Solution;
use crate::dense;
use crate::error::Error;
use crate::noise::is_significant;

/// The rounds of reweighting. Each halves the error in the logarithms of the weights.
const MAX_ROUNDS: usize = 40;

/// The weights have settled once none changes by more than this share.
const SETTLED: f64 = 1e-4;

/// No channel is taken to be more exact than this, relative to its size.
const BEST_ACCURACY: f64 = 1e-8;

/// The variances that are tried for noise beside that which follows the values, relative to the largest.
const FLOORS: [f64; 7] = [1e-1, 1e-2, 1e-3, 1e-5, 1e-8, 1e-12, 1e-18];

/// What counts are weighted for.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// The test takes noise to be normal. A lone count where the mean is tiny would be a sure term.
    Testing,
    Estimating,
}

/// Weighs counts by their means under the fit that `refit` finds from a basis, and returns that fit's basis.
pub(super) fn of_counts(
    samples: &mut Samples,
    mut basis: Basis,
    purpose: Purpose,
    refit: impl Fn(&Samples, Basis) -> Result<Rc<Point>, Error>,
) -> Result<Basis, Error> {
    let scale = samples.scale;
    for round in 0..MAX_ROUNDS {
        let solution = &refit(samples, basis)?.solution;
        let sigma = samples.sigma.unwrap_or(1.0);
        let mut change = 0.0_f64;
        for c in 0..samples.traces.len() {
            let means = solution.values(samples, c);
            let trace = &mut samples.traces[c];
            let total = scale * trace.values.iter().map(|z| z.re).sum::<f64>();
            let typical = (total.max(1.0) / means.len() as f64).min(1.0);
            let least = match purpose {
                Purpose::Testing => typical,
                Purpose::Estimating => typical / 100.0,
            };
            for (weight, mean) in trace.weights.iter_mut().zip(means) {
                let ratio = sigma * scale / (scale * mean.re).max(least).sqrt() / *weight;
                change = change.max((ratio - 1.0).abs());
                // Whole steps can swing back and forth, where a mean is near 0.
                *weight *= if round == 0 { ratio } else { ratio.sqrt() };
            }
        }
        basis = solution.basis.clone();
        if change <= SETTLED {
            break;
        }
    }
    Ok(basis)
}

/// How unknown noise was found to be spread.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Unevenness {
    pub(super) follows_values: bool,
    pub(super) differs_by_channel: bool,
}

/// What a fit leaves of one channel, without any weights.
struct Left {
    squares: Vec<f64>,
    /// The modulus of the fit, relative to its largest. It is mended by what the neighbours are left with, so
    /// that a weak tail has its size even if no mode follows it yet.
    sizes: Vec<f64>,
    /// The variance of rounding, where that has made some values 0.
    of_zeros: f64,
    /// The least variance that is believed.
    least: f64,
}

/// A variance in proportion to floor + sizeᵖ. The power is 1 for counts, and 2 for relative noise.
#[derive(Clone, Copy)]
struct Shape {
    power: usize,
    floor: f64,
}

const EVEN: Shape = Shape { power: 0, floor: 0.0 };

/// Weighs the values by the likeliest noise that would leave the residual of one of these fits. It is
/// even, unless that has less than some chance. Then the weights stay.
///
/// Each parameter costs the logarithm of the number of values, as in Schwarz's criterion. As in Hurvich
/// and Tsai's, it costs more where they come near to taking up a whole channel.
pub(super) fn of_residuals(samples: &mut Samples, fits: &[Rc<Point>], chance: f64) -> Unevenness {
    let parts = samples.parts as f64;
    let channels = 0..samples.traces.len();
    let lefts =
        |fit: &Rc<Point>| channels.clone().map(|c| Left::new(samples, &fit.solution, c)).collect();
    let lefts: Vec<Vec<Left>> = fits.iter().map(lefts).collect();
    let fewest =
        parts * samples.traces.iter().map(|trace| trace.values.len()).min().unwrap_or(0) as f64;
    let likeliest = |shapes: &[Shape]| {
        let mut best = (f64::INFINITY, 0, EVEN);
        for (k, fit) in fits.iter().enumerate() {
            let parameters = parts * samples.len() as f64 - fit.solution.freedom(samples);
            let crowding = fewest / (fewest - fit.solution.basis.width as f64).max(f64::EPSILON);
            let cost = parameters * crowding * (samples.len() as f64).ln();
            for &shape in shapes {
                let shown = lefts[k].iter().filter(|left| left.shows_noise());
                let surprise = cost + parts * shown.map(|left| left.surprise(shape)).sum::<f64>();
                if surprise < best.0 {
                    best = (surprise, k, shape);
                }
            }
        }
        best
    };
    let even = likeliest(&[EVEN]);
    let uneven =
        likeliest(FLOORS.map(|floor| [1, 2].map(|power| Shape { power, floor })).as_flattened());
    let follows_values = is_significant(even.0 - uneven.0, 2, chance);
    let (_, k, shape) = if follows_values { uneven } else { even };
    let (solution, all) = (&fits[k].solution, &lefts[k]);
    let shown: Vec<&Left> = all.iter().filter(|left| left.shows_noise()).collect();

    // Bartlett's statistic for equal variances.
    let freedom =
        |left: &Left| (parts * left.squares.len() as f64 - solution.basis.linear as f64).max(0.0);
    let total: f64 = shown.iter().map(|left| freedom(left)).sum();
    let pooled = shown.iter().map(|left| freedom(left) * left.level(shape)).sum::<f64>() / total;
    let statistic =
        shown.iter().map(|left| freedom(left) * (pooled / left.level(shape)).ln()).sum();
    let differs_by_channel = is_significant(statistic, shown.len().saturating_sub(1), chance);

    let found = Unevenness { follows_values, differs_by_channel };
    if found != Unevenness::default() {
        for (trace, left) in samples.traces.iter_mut().zip(all) {
            let level =
                if differs_by_channel && left.shows_noise() { left.level(shape) } else { pooled };
            trace.weights =
                left.variances(shape).map(|variance| (level * variance).sqrt().recip()).collect();
        }
    }
    found
}

impl Left {
    fn new(samples: &Samples, solution: &Solution, channel: usize) -> Self {
        let Trace { values, .. } = &samples.traces[channel];
        let fitted = solution.values(samples, channel);
        let squares: Vec<f64> =
            values.iter().zip(&fitted).map(|(y, fit)| (y - fit).norm_sqr()).collect();
        let last = values.len() - 1;
        let size = |k: usize| {
            let [before, after] =
                [k.abs_diff(1), last - (last - k).abs_diff(1)].map(|j| values[j] - fitted[j]);
            (fitted[k] + (before + after) / 2.0).norm_sqr().sqrt()
        };
        let mut sizes: Vec<f64> = (0..=last).map(size).collect();
        let largest = sizes.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        dense::scale(&mut sizes, largest.recip());

        let moduli = values.iter().map(|y| y.norm_sqr());
        let smallest = moduli.clone().filter(|&square| square > 0.0).fold(1.0, f64::min);
        let of_zeros =
            if moduli.clone().any(|square| square == 0.0) { smallest / 12.0 } else { 0.0 };
        let least = BEST_ACCURACY.powi(2) * moduli.sum::<f64>() / values.len() as f64;
        let loudest = squares.iter().copied().fold(least.max(f64::MIN_POSITIVE), f64::max);
        Self { squares, sizes, of_zeros: (of_zeros / loudest).min(1.0), least }
    }

    /// A channel of zeros does not.
    fn shows_noise(&self) -> bool {
        self.least > 0.0
    }

    fn variances(&self, Shape { power, floor }: Shape) -> impl Iterator<Item = f64> {
        let floor = floor.max(self.of_zeros);
        self.sizes.iter().map(move |size| floor + [1.0, *size, size * size][power])
    }

    /// The likeliest factor of those variances.
    fn level(&self, shape: Shape) -> f64 {
        let sum: f64 =
            self.squares.iter().zip(self.variances(shape)).map(|(square, v)| square / v).sum();
        (sum / self.squares.len() as f64).max(self.least)
    }

    /// Minus twice the logarithm of the likelihood at that level, up to a constant.
    fn surprise(&self, shape: Shape) -> f64 {
        // The product of a few variances stays in range, and spares their logarithms.
        let mut sum = self.squares.len() as f64 * self.level(shape).ln();
        let mut product = 1.0;
        for variance in self.variances(shape) {
            product *= variance;
            if !(1e-200..1e200).contains(&product) {
                sum += std::mem::replace(&mut product, 1.0_f64).ln();
            }
        }
        sum + product.ln()
    }
}
