//! A floating-point fit, proved to lie next to exact terms.
//!
//! From the generic rank on, shortest decompositions come in families that often have no point over
//! a small field. There the Jacobian of the terms has full rank, so a good fit can be
//! [enclosed](crate::enclosure). The fit is the caller's: this crate only proves.

mod balance;
mod refine;

use balance::Balanced;
use waring_arith::Sampler;
use waring_linalg::Echelon;

use super::bounds::Terms;
use super::plan::Fitting;
use super::search::Search;
use crate::decimals::bits_for;
use crate::enclosure::{EQUATIONS, Enclosed, GUARD_BITS, PRECISION, holds_a_solution};
use crate::error::Error;
use crate::piece::{Piece, count_monomials};

/// Fits that are tried for each number of terms.
const GUESSES: u64 = 3;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    if let Some(block) = search.plan.enclosed.iter().find(|block| is_in(block, piece)) {
        keep(search, block.clone());
        return Ok(());
    }
    let Some(fitter) = search.plan.fitter else { return Ok(()) };
    let Some(Aim { least, accuracy, radius_bits }) = Aim::of(search)? else { return Ok(()) };
    let ground = piece.ground();
    let n = piece.variables();
    let d = piece.degree();

    let tensor = search.tensor(sampler)?;
    let form = Balanced::new(piece, &tensor, sampler.monitor())?;
    // Over C or R, no form needs more than twice a general one: Blekherman and Teitler, *On maximum, typical
    // and generic ranks*.
    let most = 2 * general_rank(n, d as usize);
    for terms in (least..=most).take_while(|&terms| search.bounds.would_improve(terms)) {
        for seed in 0..GUESSES {
            let real = search.is_over_r();
            let fitting = Fitting {
                variables: n,
                degree: d as usize,
                monomials: form.coefficients(),
                terms,
                real,
                seed,
            };
            let Some(guess) = fitter(&fitting)? else { continue };
            let Some(block) =
                refine::enclose(&form, ground, &guess, radius_bits, sampler.monitor())?
            else {
                continue;
            };
            let is_accurate =
                block.complex_terms(ground)?.iter().all(|term| term.is_accurate_to(accuracy));
            if is_accurate
                && (block.is_real() || !real)
                && holds_a_solution(&block, ground, d, sampler.monitor())?
            {
                keep(search, block);
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Whether the search had no fitter, and one would have been tried.
pub(super) fn is_missed(search: &Search) -> bool {
    search.plan.fitter.is_none() && matches!(Aim::of(search), Ok(Some(_)))
}

/// The rank of a general form, if the search had a fitter and may yet have so few terms.
pub(super) fn general_rank_missed(search: &Search) -> Option<usize> {
    let was_tried = search.plan.fitter.is_some() && matches!(Aim::of(search), Ok(Some(_)));
    let general = || general_rank(search.piece.variables(), search.piece.degree() as usize);
    (was_tried && !search.omissions.is_stopped)
        .then(general)
        .filter(|&rank| search.bounds.would_improve(rank))
}

/// For d > 2, by Alexander and Hirschowitz's theorem: a count of parameters, but for four sizes.
fn general_rank(n: usize, d: usize) -> usize {
    let is_defective = matches!((n, d), (3..=5, 4) | (5, 3));
    count_monomials(n, d).div_ceil(n.max(1) as u64) as usize + usize::from(is_defective)
}

/// What a fit must reach.
struct Aim {
    /// The fewest terms that can have a Jacobian of full rank.
    least: usize,
    /// The bits to which each number must be known.
    accuracy: u32,
    radius_bits: u32,
}

impl Aim {
    /// `None` if no fit could be shorter than the terms at hand.
    fn of(search: &Search) -> Result<Option<Self>, Error> {
        let n = search.piece.variables().max(1);
        let d = search.piece.degree() as usize;
        let equations = count_monomials(n, d);
        let least = search.bounds.lower().max(general_rank(n, d));
        if !search.bounds.would_improve(least) {
            return Ok(None);
        }
        EQUATIONS.check(equations)?;
        // `verify` wants every number far more accurate than its last digit.
        let accuracy = bits_for(search.plan.digits) + GUARD_BITS / 2;
        let radius_bits = accuracy + GUARD_BITS;
        PRECISION.check(radius_bits + 1)?;
        Ok(Some(Self { least, accuracy, radius_bits }))
    }
}

fn keep(search: &mut Search, block: Enclosed) {
    let unique = block.has_spare_parameter().then_some(false);
    search.bounds.keep(Terms { orbits: vec![], enclosed: vec![block], unique });
}

/// Whether a block has the variables of a piece. If it is another form in them, the final check fails.
fn is_in(block: &Enclosed, piece: &Piece) -> bool {
    let n = piece.variables();
    let both = || piece.linear_forms().stack(&block.forms);
    block.forms.height() == n && Echelon::new(&piece.ground().k, both()).pivots().len() == n
}
