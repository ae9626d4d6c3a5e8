//! More terms than variables, where the data singles their number out.
//!
//! It does so by a gap in the singular values of a flattening, with a fit that comes down to the
//! floor after the gap. A small tensor may also have more terms than any flattening can count. Fits
//! alone then decide.

use super::problem::Problem;
use super::start;
use super::tensor::TensorProblem;
use crate::error::Error;
use crate::judge::{CLEAR, MAX_NOISE, SIGNIFICANT, Tally};
use crate::model::{Fitted, rounding};
use crate::options::Way;
use crate::refine::Stall;

/// A floor that implies more noise than this is no floor.
const LOUDEST_FLOOR: f64 = 0.2;

/// A slope of singular values hardly ever falls by this ratio in one step.
const STEEP: f64 = 10.0;

/// Dependent terms that are added to a close fit must divide its noise by this. So many terms can fit
/// a good part of any noise that is not white.
const WORTH: f64 = 5.0;

/// A floor is wide if it has room for this many terms, or takes a quarter of the flattening.
const WIDE_FLOOR: usize = 16;

/// The most terms that are sought in a narrow floor.
const MAX_HIDDEN: usize = 4;

/// The degrees of freedom from which a residual can be told to agree with a loud floor.
const FIRM_FREEDOM: f64 = 30.0;

/// A guess that leaves more than this has found nothing.
const HOPELESS: f64 = 0.7;

/// The largest dimension, and the most terms, at which fits alone are asked.
const SMALL_DIMENSION: usize = 256;
const FEW_TERMS: usize = 48;

/// Whether a glance at a flattening shows more than r terms and faint noise would.
pub(super) fn is_suggested(problem: &TensorProblem, r: usize) -> Result<bool, Error> {
    let tally = problem.tally();
    if tally.most_below_saturation() <= r {
        return Ok(false);
    }
    let ladder = problem.guesser.glance(tally.essential)?;
    Ok(CLEAR * ladder.noise(r) > MAX_NOISE || !ladder.gaps(r + 1, rounding(tally.order)).is_empty())
}

/// A number of terms that a flattening proposes.
pub(super) struct Proposal {
    pub(super) rank: usize,
    /// The noise that its floor implies.
    noise: f64,
    /// The ratio of the singular values across its gap. `None` if it fills the flattening.
    drop: Option<f64>,
    /// Whether the floor is too wide to be the last few values of a falling slope.
    is_wide: bool,
}

impl Proposal {
    /// Whether its floor is rounding.
    pub(super) fn is_exact(&self, tally: &Tally) -> bool {
        self.drop.is_some() && self.noise <= rounding(tally.order)
    }
}

/// The proposals above r terms, the most convincing first.
pub(super) fn proposals(problem: &mut TensorProblem, r: usize) -> Result<Vec<Proposal>, Error> {
    let tally = problem.tally();
    let rounding = rounding(tally.order);
    let by_shift = problem.guesser.reach(Way::Shift);
    let Some(ladder) = problem.guesser.ladder(r + 1)? else { return Ok(vec![]) };
    let capacity = ladder.capacity();
    let at_gap = |rank| Proposal {
        rank,
        noise: ladder.noise(rank),
        drop: Some(ladder.drop(rank)),
        is_wide: capacity - rank >= WIDE_FLOOR.min(capacity.div_ceil(4)),
    };
    let mut proposals: Vec<_> = ladder.gaps(r + 1, rounding).into_iter().map(at_gap).collect();
    // At an odd order the pencil can use every singular value, which leaves none for a floor.
    let is_explained = ladder.noise(capacity.saturating_sub(1)) <= rounding;
    if by_shift == ladder.values().len() && by_shift > r && !is_explained {
        proposals.push(Proposal { rank: by_shift, noise: 0.0, drop: None, is_wide: false });
    }
    // Where fewer terms leave only faint noise, a gap within it may be one of its quirks.
    let of_independent = ladder.noise(tally.essential);
    proposals.retain(|proposal| {
        let is_slight = of_independent <= MAX_NOISE && of_independent < WORTH * proposal.noise;
        let is_in_digits = tally.is_last_digit(ladder.noise(proposal.rank - 1));
        proposal.is_exact(&tally) || !(is_slight || is_in_digits)
    });
    proposals.retain(|proposal| {
        let most = clear_of(problem, proposal.noise, r).most_below_saturation();
        proposal.rank <= most && proposal.noise <= LOUDEST_FLOOR
    });
    let drop = |proposal: &Proposal| proposal.drop.unwrap_or(STEEP);
    proposals.sort_by(|a, b| drop(b).total_cmp(&drop(a)));
    Ok(proposals)
}

/// The shape of the data without the variables that only this much noise needs, but with r at least.
fn clear_of(problem: &TensorProblem, noise: f64, r: usize) -> Tally {
    let tally = problem.tally();
    let level = CLEAR * noise / (tally.essential as f64).sqrt();
    let clear = problem.guesser.spectrum.count_above(level);
    Tally { essential: clear.max(r).min(tally.essential).max(1), ..tally }
}

/// The fit at the gap, above r terms, after which no further terms earn their place.
pub(super) fn at_a_gap(problem: &mut TensorProblem, r: usize) -> Result<Option<Fitted>, Error> {
    let tally = problem.tally();
    let mut best: Option<Fitted> = None;
    let mut has_wide_floor = false;
    for proposal in proposals(problem, r)? {
        if let Some(best) = &best {
            let is_outdone =
                proposal.rank < best.rank() && proposal.noise > STEEP * tally.noise(best);
            // The last few values of a floor often have a gap by chance.
            let is_in_floor = has_wide_floor
                && proposal.rank > best.rank()
                && !(proposal.is_wide || proposal.is_exact(&tally));
            if tally.is_exact(best) || is_outdone || is_in_floor {
                continue;
            }
        }
        let Some(fitted) = borne_out(problem, &proposal)? else { continue };
        has_wide_floor |= proposal.is_wide && tally.noise(&fitted) <= CLEAR * proposal.noise;
        best = Some(match best {
            Some(best) => better(&tally, best, fitted),
            None => fitted,
        });
    }
    Ok(best)
}

/// The fit at a proposed rank or just above it, if it is close or comes down to a floor of noise.
fn borne_out(problem: &mut TensorProblem, proposal: &Proposal) -> Result<Option<Fitted>, Error> {
    let tally = problem.tally();
    let meets_floor = |fitted: &Fitted| {
        tally.freedom(fitted) >= FIRM_FREEDOM && tally.noise(fitted) <= CLEAR * proposal.noise
    };
    let Some(mut fitted) = fit_unless_hopeless(problem, proposal.rank)? else { return Ok(None) };
    if proposal.is_wide && meets_floor(&fitted) {
        return Ok(Some(fitted));
    }
    // A narrow floor may be made of terms. It is noise if one more term does not earn its place.
    let last = tally.most_below_saturation().min(proposal.rank + MAX_HIDDEN);
    let is_worth_asking = proposal.drop.is_some() && fitted.residual <= LOUDEST_FLOOR;
    while is_worth_asking && fitted.rank() < last && !tally.is_exact(&fitted) {
        let vectors = start::with_next_term(problem, &fitted)?;
        let more = start::descend(problem, vectors, fitted.rank() + 1, Stall::EARLY)?;
        if more.rank() <= fitted.rank() || tally.significance(&more, &fitted) <= SIGNIFICANT {
            if meets_floor(&fitted) {
                return Ok(Some(fitted));
            }
            break;
        }
        if !is_earned(&tally, &more, &fitted) {
            break;
        }
        fitted = more;
    }
    Ok(tally.is_no_fluke(&fitted).then_some(fitted))
}

fn fit_unless_hopeless(problem: &mut TensorProblem, r: usize) -> Result<Option<Fitted>, Error> {
    let vectors = problem.guesser.guess(problem.way_beyond(r), r, problem.domain())?;
    let is_full = problem.guesser.ladder(r)?.is_some_and(|ladder| r >= ladder.capacity());
    if is_full && problem.distance(&problem.weigh(vectors.clone())?)? > HOPELESS {
        return Ok(None);
    }
    let first = start::descend(problem, vectors, r, Stall::EARLY)?;
    problem.improve(first, r).map(Some)
}

/// The one with more terms if they earn their place, and otherwise the other.
pub(super) fn better(tally: &Tally, a: Fitted, b: Fitted) -> Fitted {
    if a.rank() == b.rank() {
        return if b.residual < a.residual { b } else { a };
    }
    let (fewer, more) = if a.rank() < b.rank() { (a, b) } else { (b, a) };
    if is_earned(tally, &more, &fewer) { more } else { fewer }
}

fn is_earned(tally: &Tally, more: &Fitted, fewer: &Fitted) -> bool {
    let is_first_to_be_close = tally.is_no_fluke(more) && !tally.is_close(fewer);
    let is_slight = tally.is_close(fewer) && tally.noise(fewer) < WORTH * tally.noise(more);
    let is_significant = tally.significance(more, fewer) > SIGNIFICANT && !is_slight;
    let is_needless = tally.is_exact(fewer) || tally.chases_digits(more, fewer);
    (is_first_to_be_close || is_significant) && !is_needless
}

/// For a small tensor, the fewest terms that come close, above those of a fit that does not.
///
/// Spare terms smooth the way down, so the search starts from the most that could stand out. If
/// even those do not come close, it ends there.
pub(super) fn by_fits_alone(problem: &mut TensorProblem, poor: Fitted) -> Result<Fitted, Error> {
    let tally = problem.tally();
    let clear = clear_of(problem, MAX_NOISE, 1);
    let most = clear.most_below_saturation().min(FEW_TERMS);
    if clear.dimension() > SMALL_DIMENSION || most <= poor.rank() {
        return Ok(poor);
    }
    let mut close = Vec::new();
    let mut next = problem.fit_by(problem.way_beyond(most), most)?;
    for r in (poor.rank() + 1..=most).rev() {
        // Spare terms need only come as close as those before them.
        let before =
            close.last().map_or(MAX_NOISE, |more| CLEAR * tally.noise(more) * tally.doubt(more));
        if !tally.is_exact(&next) && tally.noise(&next) > before.min(MAX_NOISE) {
            next = problem.improve(next, r)?;
        }
        if !tally.is_close(&next) {
            break;
        }
        close.push(next.clone());
        next = start::descend(problem, next.model.vectors, r - 1, Stall::EARLY)?;
    }
    let rising = close.into_iter().rev().filter(|fitted| tally.is_no_fluke(fitted));
    Ok(rising.fold(poor, |best, fitted| better(&tally, best, fitted)))
}

/// For a small tensor, the fewest dependent terms that meet a loose tolerance, if they stand out.
pub(super) fn within(problem: &mut TensorProblem, tolerance: f64) -> Result<Option<Fitted>, Error> {
    let tally = problem.tally();
    if tally.dimension() > SMALL_DIMENSION || tolerance <= MAX_NOISE {
        return Ok(None);
    }
    let mut fewer = problem.fit(tally.essential)?;
    for r in tally.essential + 1..=tally.most_below_saturation().min(FEW_TERMS) {
        let more = problem.fit(r)?;
        if more.residual <= tolerance {
            let stands_out =
                tally.is_unlikely(&more) && tally.significance(&more, &fewer) > SIGNIFICANT;
            return Ok(stands_out.then_some(more));
        }
        fewer = more;
    }
    Ok(None)
}
