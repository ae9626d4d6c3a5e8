//! What the singular values of a flattening say about the number of terms.

/// Consecutive singular values in this ratio make a gap.
pub(crate) const GAP: f64 = 2.0;

/// A gap must be so wide that a floor of noise has it no more than about once in this many times.
const ODDS: f64 = 1e3;

/// The leading singular values of a flattening, relative to its norm.
pub(crate) struct Ladder {
    values: Vec<f64>,
    /// The squared norm of the others.
    rest: f64,
    rows: usize,
    columns: usize,
    /// The rank that each term adds.
    rung: usize,
}

impl Ladder {
    pub(crate) fn new(values: &[f64], norm: f64, shape: (usize, usize), rung: usize) -> Self {
        let (rows, columns) = shape;
        let values: Vec<f64> =
            values.iter().map(|sigma| sigma / norm.max(f64::MIN_POSITIVE)).collect();
        let is_complete = values.len() == rows.min(columns);
        let known: f64 = values.iter().map(|sigma| sigma * sigma).sum();
        // A difference is lost in rounding below 10⁻⁸. The last value then stands in for the rest.
        let last = values.last().map_or(0.0, |sigma| sigma * sigma);
        let at_most = last * (rows.min(columns) - values.len()) as f64;
        let rest = if is_complete { 0.0 } else { (1.0 - known).max(last).min(at_most) };
        Self { values, rest, rows, columns, rung }
    }

    /// Of all the singular values of a matrix.
    pub(crate) fn complete(values: &[f64], shape: (usize, usize), rung: usize) -> Self {
        Self::new(values, values.iter().map(|sigma| sigma * sigma).sum::<f64>().sqrt(), shape, rung)
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of terms that would fill the matrix.
    pub(crate) fn capacity(&self) -> usize {
        self.rows.min(self.columns) / self.rung
    }

    /// The relative noise that would leave the singular values after those of r terms. It is 0
    /// where none are known.
    pub(crate) fn noise(&self, r: usize) -> f64 {
        let k = r * self.rung;
        if k >= self.values.len() {
            return 0.0;
        }
        let tail = self.values[k..].iter().map(|sigma| sigma * sigma).sum::<f64>() + self.rest;
        let floor = ((self.rows - k) * (self.columns - k)) as f64;
        (tail * (self.rows * self.columns) as f64 / floor).sqrt()
    }

    /// The ratio of the last singular value of r terms to the next, which must be known.
    pub(crate) fn drop(&self, r: usize) -> f64 {
        self.values[r * self.rung - 1] / self.values[r * self.rung]
    }

    /// The numbers of terms, from `least` on, after which the singular values drop. Those below
    /// `rounding` are not looked at.
    pub(crate) fn gaps(&self, least: usize, rounding: f64) -> Vec<usize> {
        let is_gap = |&r: &usize| {
            let k = r * self.rung;
            // The floor must be small in each of its entries, of which up to half are repeats.
            let entries = ((self.rows - k) * (self.columns - k)).div_ceil(2) as f64;
            self.values[k - 1] > rounding && self.drop(r) >= GAP.max(ODDS.powf(entries.recip()))
        };
        (least.max(1)..self.values.len().div_ceil(self.rung)).filter(is_gap).collect()
    }
}
