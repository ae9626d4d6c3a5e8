//! The exponential that best fits what is left of some samples, from a grid of rates and frequencies.

use std::f64::consts::TAU;
use std::ops::Range;

use rustfft::FftPlanner;

use crate::data::ticks::Ticks;
use crate::scalar::Complex;
use crate::waves::waves;

/// The frequencies on the grid for each one that the samples can tell apart.
const OVERSAMPLING: f64 = 2.0;

/// Uneven times are rounded to this fraction of a step, which costs at most 3% of an amplitude.
const SUBSTEPS: usize = 4;

/// A term is as good as 0 after this many lifetimes.
const LIFETIMES: f64 = 8.0;

/// A wave that takes this share of another's square can be mistaken for it, beside further waves.
const ALIKE: f64 = 0.25;

/// The frequencies that are tried, in cycles for each step.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Band {
    Zero,
    /// The two signs of a real node.
    ZeroAndHalf,
    All,
}

/// The weighted residual of one channel, at rising times.
pub(crate) struct List<'a> {
    pub(crate) times: &'a [f64],
    pub(crate) residual: &'a [Complex],
    pub(crate) weights: &'a [f64],
}

/// Where to look.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'a> {
    pub(crate) ticks: &'a Ticks,
    pub(crate) lists: &'a [List<'a>],
    pub(crate) band: Band,
    /// Whether only positive multiples count.
    pub(crate) is_positive: bool,
}

pub(crate) struct Scanner {
    planner: FftPlanner<f64>,
    spectrum: Vec<Complex>,
    scratch: Vec<Complex>,
}

impl Scanner {
    pub(crate) fn new() -> Self {
        Self { planner: FftPlanner::new(), spectrum: vec![], scratch: vec![] }
    }

    /// The λ for which a multiple of exp(λt) in each list takes the most off their squares.
    pub(crate) fn best(&mut self, scan: Scan, rates: &[f64]) -> Complex {
        let mut best = (f64::NEG_INFINITY, Complex::ZERO);
        for &rate in rates {
            let (gains, spacing) = self.gains(scan, rate);
            for (k, &gain) in gains.iter().enumerate() {
                if gain > best.0 {
                    best = (gain, Complex::new(-rate, spacing * signed(k, gains.len()) as f64));
                }
            }
        }
        best.1
    }

    /// The least angular frequency by which a wave can be shifted and still look much the same at these
    /// times, as it can if they come in clusters.
    pub(crate) fn alias(&mut self, ticks: &Ticks) -> Option<f64> {
        let times = &ticks.times;
        let constant = List {
            times,
            residual: &vec![Complex::ONE; times.len()],
            weights: &vec![1.0; times.len()],
        };
        let scan = Scan { ticks, lists: &[constant], band: Band::All, is_positive: false };
        let (gains, spacing) = self.gains(scan, ticks.decay_rates()[0]);
        let is_peak = |near: &[f64]| near[0] < near[1] && near[1] >= near[2].max(ALIKE * gains[0]);
        let before = gains[..=gains.len() / 2].windows(3).position(is_peak)?;
        Some(spacing * (before + 1) as f64)
    }

    /// What each frequency takes off at one rate, and the spacing of their angles.
    fn gains(
        &mut self,
        Scan { ticks, lists, band, is_positive }: Scan,
        rate: f64,
    ) -> (Vec<f64>, f64) {
        let anchor = if rate > 0.0 { 0.0 } else { ticks.span() };
        let lasts = |times: &[f64]| within(times, anchor, LIFETIMES / rate.abs());
        let times = &ticks.times[lasts(&ticks.times)];
        let step = if band == Band::All { ticks.step_among(times) } else { 1.0 };
        let steps = (times[times.len() - 1] - times[0]) / step + 1.0;
        let frequencies = match band {
            Band::Zero => 1,
            Band::ZeroAndHalf => 2,
            Band::All => ((OVERSAMPLING * steps) as usize).next_power_of_two(),
        };
        let substeps = if band == Band::All && !ticks.is_on_grid { SUBSTEPS } else { 1 };
        let length = frequencies * substeps;
        let transform = self.planner.plan_fft_forward(length);
        self.scratch.resize(transform.get_inplace_scratch_len(), Complex::ZERO);

        // The length is a power of two, so a mask takes a place modulo it.
        let places = substeps as f64 / step;
        let mut gains = vec![0.0; frequencies];
        for list in lists {
            self.spectrum.clear();
            self.spectrum.resize(length, Complex::ZERO);
            let mut square = f64::MIN_POSITIVE;
            let range = lasts(list.times);
            for (wave, k) in waves((-rate).into(), anchor, &list.times[range.clone()]).zip(range) {
                let envelope = wave.re * list.weights[k];
                let place = (list.times[k] * places + 0.5) as usize;
                self.spectrum[place & (length - 1)] += list.residual[k] * envelope;
                square += envelope * envelope;
            }
            transform.process_with_scratch(&mut self.spectrum, &mut self.scratch);
            for (k, gain) in gains.iter_mut().enumerate() {
                let product = self.spectrum[signed(k, frequencies) as usize & (length - 1)];
                let taken =
                    if is_positive { product.re * product.re.abs() } else { product.norm_sqr() };
                *gain += taken / square;
            }
        }
        (gains, TAU / (frequencies as f64 * step))
    }
}

/// The upper half of the frequencies are the negative ones.
fn signed(k: usize, frequencies: usize) -> isize {
    if 2 * k <= frequencies { k as isize } else { k as isize - frequencies as isize }
}

/// The places of the times that are less than some distance from an anchor.
fn within(times: &[f64], anchor: f64, distance: f64) -> Range<usize> {
    let start = times.partition_point(|&time| anchor - time >= distance);
    start..times.partition_point(|&time| time - anchor < distance)
}
