//! The times of some samples, in steps from the first, and the rates and frequencies that they can show.

/// Each rate of decay on the grid is this many times the one before.
const RATE_RATIO: f64 = 2.0;

/// The fastest rate, in lifetimes for each step.
const FASTEST: f64 = 4.0;

/// Times in clusters show frequencies up to this many times those of their mean step.
const SPARSEST: f64 = 32.0;

/// But no transform is made longer than this for them.
const LONGEST: f64 = (1 << 20) as f64;

pub(crate) struct Ticks {
    /// Two or more, rising from 0.
    pub(crate) times: Vec<f64>,
    /// Whether all are about whole numbers.
    pub(crate) is_on_grid: bool,
}

impl Ticks {
    /// 0, 1, 2, ….
    pub(crate) fn counted(count: usize) -> Self {
        Self { times: (0..count).map(|k| k as f64).collect(), is_on_grid: true }
    }

    pub(crate) fn span(&self) -> f64 {
        self.times[self.times.len() - 1]
    }

    /// The first step and the last.
    pub(crate) fn end_steps(&self) -> [f64; 2] {
        [self.times[1], self.span() - self.times[self.times.len() - 2]]
    }

    /// From half a lifetime in all, to a few in the first step.
    pub(crate) fn decay_rates(&self) -> Vec<f64> {
        self.rates_up_to(FASTEST / self.end_steps()[0]).collect()
    }

    /// Those, and as negative rates the same for growth.
    pub(crate) fn rates(&self) -> Vec<f64> {
        let growths = self.rates_up_to(FASTEST / self.end_steps()[1]).map(|rate| -rate);
        self.decay_rates().into_iter().chain(growths).collect()
    }

    /// The frequencies that the times can tell apart.
    pub(crate) fn frequencies(&self) -> f64 {
        (self.span() / self.step_among(&self.times)).max(self.times.len() as f64)
    }

    /// The step of the grid that would show the frequencies that some of the times do.
    pub(crate) fn step_among(&self, times: &[f64]) -> f64 {
        match times {
            [first, .., last] if !self.is_on_grid => {
                median_step(times).max((last - first) / most_steps(times.len()))
            }
            _ => 1.0,
        }
    }

    fn rates_up_to(&self, fastest: f64) -> impl Iterator<Item = f64> {
        let slowest = 0.5 / (self.span() + 1.0);
        let rates = std::iter::successors(Some(slowest), |rate| Some(rate * RATE_RATIO));
        rates.take_while(move |&rate| rate <= fastest)
    }
}

/// The most steps of a grid that holds so many times.
pub(crate) fn most_steps(count: usize) -> f64 {
    (SPARSEST * count as f64).min(LONGEST).max(2.0 * count as f64)
}

/// Of two times or more, in order.
pub(crate) fn median_step(times: &[f64]) -> f64 {
    let mut steps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let middle = (steps.len() - 1) / 2;
    *steps.select_nth_unstable_by(middle, f64::total_cmp).1
}
