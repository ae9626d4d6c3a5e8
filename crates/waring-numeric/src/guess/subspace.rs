//! Kileel and Pereira's subspace power method, from many starts at once.
//!
//! The catalecticant's columns span the uⱼ^⊗k. The projection of x^⊗k on that span has norm 1 exactly
//! when x^⊗k lies in it, and for few enough terms the uⱼ are the only such x. So they are found by
//! ascent. Each round looks only in the span of the terms that are still missing, and then polishes
//! its finds in the whole span by Newton's method, so that their errors do not add up from round to round.

use faer::Mat;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::ascent::{self, Effort, Peak};
use super::polish::Span;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::catalecticant::Catalecticant;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};

/// The starts that climb together on one thread.
const CLIMBING: usize = 48;

/// The peaks that are polished together. Each holds an r × n matrix.
const POLISHED: usize = 16;

/// Starts in a round beyond one for each missing term.
const SPARE_STARTS: usize = 8;

/// A rough ascent only has to tell its peak from the others.
const ROUGH: Effort = Effort { accuracy: 3e-3, steps: 150 };

/// Two peaks are the same if the cosine of their angle is within these of 1.
const ROUGHLY_SAME: f64 = 1e-3;
const SAME: f64 = 1e-8;

/// A rough peak that is lower than 1 by this much more than noise explains is not worth polishing.
const ROUGH_DEFECT: f64 = 1e-2;

/// The defect that polishing leaves at a term without noise.
const FINE_DEFECT: f64 = 1e-9;

/// Rounds without a find after which the best peak is taken, whatever its height.
const PATIENCE: usize = 3;

/// r vectors in n variables, or a few more if more powers lie in the span.
pub(super) fn guess(
    catalecticant: &Catalecticant,
    n: usize,
    r: usize,
    rng: &mut ChaCha8Rng,
    progress: &Progress,
) -> Result<Matrix, Error> {
    let mut found = Matrix::zeros(n, 0);
    // Real terms are found four times as fast in real arithmetic.
    if catalecticant.is_real() {
        let search = Search::<f64>::new(catalecticant, n, r, progress);
        found = dense::cast(search.extend(Mat::zeros(n, 0), rng)?.as_ref());
    }
    if found.ncols() >= r {
        return Ok(found);
    }
    let search = Search::<Complex>::new(catalecticant, n, r, progress);
    let found = search.extend(found, rng)?;
    search.fill(found, rng)
}

struct Search<'a, S> {
    catalecticant: &'a Catalecticant,
    progress: &'a Progress<'a>,
    n: usize,
    /// An orthonormal basis of the span of all r powers.
    span: Mat<S>,
    /// Takes uⱼ^⊗k to the normal, in that basis, of the span of all the other terms.
    dual: Mat<S>,
    /// How far below 1 noise can put the height of a term.
    defect: f64,
}

impl<'a, S: Scalar> Search<'a, S> {
    fn new(catalecticant: &'a Catalecticant, n: usize, r: usize, progress: &'a Progress) -> Self {
        let svd = catalecticant.first::<S>(r);
        let least = svd.values[r - 1].max(f64::MIN_POSITIVE);
        // Noise turns the span by at most about this angle.
        let angle = catalecticant.values().get(r).map_or(0.0, |floor| floor / least);
        let scaled =
            |j: usize, i| svd.right[(i, j)].conjugate().scaled(least / svd.values[j].max(least));
        let dual = Mat::from_fn(r, svd.right.nrows(), scaled);
        Self {
            catalecticant,
            progress,
            n,
            span: svd.left,
            dual,
            defect: angle * angle + FINE_DEFECT,
        }
    }

    fn rank(&self) -> usize {
        self.span.ncols()
    }

    /// Adds the peaks that are as high as terms, for as long as rounds find any.
    fn extend(&self, mut found: Mat<S>, rng: &mut ChaCha8Rng) -> Result<Mat<S>, Error> {
        let mut idle = 0;
        let whole = Span::new(&self.catalecticant.long, &self.span);
        while found.ncols() < self.rank() && idle < PATIENCE {
            let mut rough = self.round(&found, rng)?;
            rough.retain(|peak| peak.height >= 1.0 - self.defect - ROUGH_DEFECT);
            let polish = |starts| whole.polish(starts, || self.report(&found));
            let mut fine = in_batches(&ascent::vectors(self.n, &rough), POLISHED, polish)?;
            fine.retain(|peak| peak.height >= 1.0 - self.defect);
            let new = distinct(fine, &found, SAME);
            idle = if new.is_empty() { idle + 1 } else { 0 };
            found = dense::beside(&found, &ascent::vectors(self.n, &new));
        }
        Ok(found)
    }

    /// Makes up the number with the highest peaks there are, half of what is missing at a time.
    fn fill(&self, mut found: Mat<S>, rng: &mut ChaCha8Rng) -> Result<Mat<S>, Error> {
        while found.ncols() < self.rank() {
            let mut peaks = self.round(&found, rng)?;
            peaks.truncate((self.rank() - found.ncols()).div_ceil(2));
            found = dense::beside(&found, &ascent::vectors(self.n, &peaks));
        }
        Ok(found)
    }

    /// Rough peaks in the span of the missing terms, highest first. There is at least one.
    fn round(&self, found: &Mat<S>, rng: &mut ChaCha8Rng) -> Result<Vec<Peak<S>>, Error> {
        // Single precision is enough for a rough peak, and twice as fast.
        let single = |a: Mat<S>| faer::zip!(&a).map(|faer::unzip!(z)| z.to_single());
        let span = single(self.span_without(found));
        let starts = dense::gaussian(self.n, span.ncols() + SPARE_STARTS, rng);
        let veronese = &self.catalecticant.long;
        let gradients = |x: &Mat<S>| {
            self.report(found)?;
            let projected = &span * (span.adjoint() * single(veronese.powers(x)));
            let projected = faer::zip!(&projected).map(|faer::unzip!(z)| S::from_single(*z));
            Ok(veronese.contract(&projected, x))
        };
        let peaks =
            in_batches(&starts, CLIMBING, |starts| ascent::climb(starts, ROUGH, gradients))?;
        Ok(distinct(peaks, &Mat::zeros(self.n, 0), ROUGHLY_SAME))
    }

    fn span_without(&self, found: &Mat<S>) -> Mat<S> {
        if found.ncols() == 0 {
            return self.span.clone();
        }
        let powers = self.catalecticant.short.powers(found).conjugate().to_owned();
        let normals = dense::product(self.dual.as_ref(), powers.as_ref());
        let basis = dense::unit_columns(normals).qr().compute_Q();
        let missing = self.rank() - found.ncols();
        dense::product(self.span.as_ref(), basis.subcols(found.ncols(), missing))
    }

    fn report(&self, found: &Mat<S>) -> Result<(), Error> {
        self.progress.report("finding terms", found.ncols(), self.rank())
    }
}

/// The peaks from some starts, of which at most so many go together on one thread.
fn in_batches<S: Scalar>(
    starts: &Mat<S>,
    most: usize,
    peaks: impl Fn(Mat<S>) -> Result<Vec<Peak<S>>, Error> + Sync,
) -> Result<Vec<Peak<S>>, Error> {
    let count = starts.ncols();
    let batches = count.div_ceil(most).next_multiple_of(2).min(count);
    let batch = |k: usize| {
        let first = k * count / batches;
        let width = (k + 1) * count / batches - first;
        peaks(starts.subcols(first, width).to_owned())
    };
    let peaks: Result<Vec<_>, Error> = (0..batches).into_par_iter().map(batch).collect();
    Ok(peaks?.into_iter().flatten().collect())
}

/// The peaks that are neither known nor the same as a higher one, highest first.
fn distinct<S: Scalar>(mut peaks: Vec<Peak<S>>, known: &Mat<S>, same: f64) -> Vec<Peak<S>> {
    peaks.sort_by(|a, b| b.height.total_cmp(&a.height));
    let mut kept: Vec<Peak<S>> = Vec::new();
    for peak in peaks {
        let known = (0..known.ncols()).map(|j| known.col_as_slice(j));
        let mut others = known.chain(kept.iter().map(|other| &other.vector[..]));
        if !others.any(|other| dense::dot(other, &peak.vector).modulus() >= 1.0 - same) {
            kept.push(peak);
        }
    }
    kept
}
