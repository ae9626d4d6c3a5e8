//! From the numbers of the data to places from 0 to 1, and back to labels.

/// The share of an axis that is left free at each end.
const MARGIN: f64 = 0.03;

#[derive(Clone, Copy)]
pub(super) struct Axis {
    is_logarithmic: bool,
    low: f64,
    high: f64,
}

impl Axis {
    /// One that holds these numbers, or on a logarithmic scale those that are positive.
    pub(super) fn new(numbers: impl Iterator<Item = f64>, is_logarithmic: bool) -> Self {
        let mut axis = Self { is_logarithmic, low: f64::INFINITY, high: f64::NEG_INFINITY };
        for x in
            numbers.map(|x| if is_logarithmic { x.log10() } else { x }).filter(|x| x.is_finite())
        {
            axis.low = axis.low.min(x);
            axis.high = axis.high.max(x);
        }
        if axis.low > axis.high {
            (axis.low, axis.high) = (0.0, 0.0);
        }
        let margin = MARGIN * axis.high - MARGIN * axis.low;
        let margin = if margin.is_normal() { margin } else { axis.high.abs().max(1.0) * MARGIN };
        Self { low: axis.low - margin, high: axis.high + margin, ..axis }
    }

    /// Outside 0 to 1, or NaN, if the number is not on the axis.
    pub(super) fn place(self, x: f64) -> f64 {
        let x = if self.is_logarithmic { x.log10() } else { x };
        (x - self.low) / (self.high - self.low)
    }

    pub(super) fn number(self, place: f64) -> f64 {
        let x = self.low + place * (self.high - self.low);
        if self.is_logarithmic { 10_f64.powf(x) } else { x }
    }

    /// The places of about so many round numbers, with their labels.
    pub(super) fn ticks(self, count: usize) -> Vec<(f64, String)> {
        let least = (self.high - self.low) / count as f64;
        let power = if self.is_logarithmic {
            least.log10().floor().max(0.0)
        } else {
            least.log10().floor()
        };
        let mut steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10_f64.powf(power)).into_iter();
        let step = steps.find(|&step| step >= least).unwrap_or(least);
        let first = (self.low / step).ceil();
        let mut ticks = Vec::new();
        for x in (0..=count).map(|k| (first + k as f64) * step).filter(|&x| x <= self.high) {
            let number = if self.is_logarithmic { 10_f64.powf(x) } else { x };
            ticks.push((self.place(number), label(number)));
        }
        ticks
    }
}

/// Without the last digits that arithmetic has spoiled.
fn label(x: f64) -> String {
    let x: f64 = format!("{:.13e}", x + 0.0).parse().unwrap_or(x);
    let [plain, scientific] = [format!("{x}"), format!("{x:e}")];
    if plain.len() <= scientific.len() + 2 { plain } else { scientific }
}
