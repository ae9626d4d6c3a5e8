//! What the singular values of a flattening say about the number of terms.

/// Consecutive singular values in this ratio make a gap.
pub(crate) const GAP: f64 = 2.0;

/// A gap must be so wide that a floor of noise has it no more than about once in this many times.
const ODDS: f64 = 1e3;

/// How far above the level of rounding a floor that straddles it can reach.
const STRADDLE: f64 = 10.0;

/// How many of these falling singular values are above a level of rounding. A floor of noise that straddles that level is
/// rounding as a whole.
pub(crate) fn above_rounding(sigma: &[f64], level: f64) -> usize {
    let mut r = sigma.iter().take_while(|&&sigma| sigma > level).count();
    while r < sigma.len() && sigma[r - 1] < (GAP * sigma[r]).min(STRADDLE * level) {
        r -= 1;
    }
    r
}

/// A number of terms that is worth a fit.
#[derive(Clone, Copy)]
pub(crate) struct Proposal {
    pub(crate) rank: usize,
    /// The relative noise that the fit can be expected to imply, if anything shows it.
    pub(crate) noise: Option<f64>,
}

/// The leading singular values of a flattening, relative to its norm.
pub(crate) struct Scree {
    values: Vec<f64>,
    /// The squared norm of the others.
    rest: f64,
    rows: usize,
    columns: usize,
    /// The rank that each term adds.
    per_term: usize,
}

impl Scree {
    pub(crate) fn new(values: &[f64], norm: f64, shape: (usize, usize), per_term: usize) -> Self {
        let (rows, columns) = shape;
        let values: Vec<f64> =
            values.iter().map(|sigma| sigma / norm.max(f64::MIN_POSITIVE)).collect();
        let is_complete = values.len() == rows.min(columns);
        let known: f64 = values.iter().map(|sigma| sigma * sigma).sum();
        // A difference is lost in rounding below 10⁻⁸. The last value then stands in for the rest.
        let last = values.last().map_or(0.0, |sigma| sigma * sigma);
        let at_most = last * (rows.min(columns) - values.len()) as f64;
        let rest = if is_complete { 0.0 } else { (1.0 - known).max(last).min(at_most) };
        Self { values, rest, rows, columns, per_term }
    }

    /// Of all the singular values of a matrix.
    pub(crate) fn complete(values: &[f64], shape: (usize, usize), per_term: usize) -> Self {
        Self::new(
            values,
            values.iter().map(|sigma| sigma * sigma).sum::<f64>().sqrt(),
            shape,
            per_term,
        )
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// The norm of the singular values after those of r terms, which no r terms can take away. It is
    /// 0 where none are known.
    pub(crate) fn tail(&self, r: usize) -> f64 {
        match self.values.get(r * self.per_term..) {
            None | Some([]) => 0.0,
            Some(after) => {
                (after.iter().map(|sigma| sigma * sigma).sum::<f64>() + self.rest).sqrt()
            }
        }
    }

    /// The relative noise that would leave that tail, which must be known.
    fn noise(&self, r: usize) -> f64 {
        let k = r * self.per_term;
        let floor = ((self.rows - k) * (self.columns - k)) as f64;
        self.tail(r) * ((self.rows * self.columns) as f64 / floor).sqrt()
    }

    /// The terms above a flat floor, whose largest value is at most `peak` times their mean. All that
    /// are known but the last, if there is no such floor.
    pub(crate) fn knee(&self, peak: f64) -> Proposal {
        let last = (self.values.len() - 1) / self.per_term;
        let is_floor = |&r: &usize| {
            let k = r * self.per_term;
            let width = (self.rows.min(self.columns) - k) as f64;
            self.values[k] <= peak * self.tail(r) / width.sqrt()
        };
        self.proposal((0..last).find(is_floor).unwrap_or(last))
    }

    /// The terms above a level, which some known value is not.
    pub(crate) fn above(&self, level: f64) -> Proposal {
        self.proposal(self.values.iter().filter(|&&sigma| sigma > level).count() / self.per_term)
    }

    fn proposal(&self, rank: usize) -> Proposal {
        Proposal { rank, noise: Some(self.noise(rank)) }
    }

    /// The ratio of the last singular value of r terms to the next, which must be known.
    fn drop(&self, r: usize) -> f64 {
        self.values[r * self.per_term - 1] / self.values[r * self.per_term]
    }

    /// The numbers of terms, from `least` on, after which the singular values drop. Those below
    /// `rounding` are not looked at.
    pub(crate) fn gaps(&self, least: usize, rounding: f64) -> Vec<Proposal> {
        let is_gap = |&r: &usize| {
            let k = r * self.per_term;
            // The floor must be small in each of its entries, of which up to half are repeats.
            let entries = ((self.rows - k) * (self.columns - k)).div_ceil(2) as f64;
            self.values[k - 1] > rounding && self.drop(r) >= GAP.max(ODDS.powf(entries.recip()))
        };
        let ranks = least.max(1)..self.values.len().div_ceil(self.per_term);
        ranks.filter(is_gap).map(|r| self.proposal(r)).collect()
    }
}
