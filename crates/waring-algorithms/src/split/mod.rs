//! The finest way to write a polynomial as a sum of polynomials in separate variables.
//!
//! f is such a sum exactly when some basis makes all its Hessians block diagonal. The paper's case
//! is the one where every block over C has one variable.
//!
//! | module | its job |
//! |---|---|
//! | `summands` | the dispatcher over the cuts, and the check of what they leave |
//! | `apparent`, `low_degree` | cuts that the Hessians show at once |
//! | `centre`, `idempotents` | Harrison's centre, and the cut along its idempotents |
//! | `family` | the Hessians that all of these look at |
//! | `reduced` | the polynomial of a block |

mod apparent;
mod blocks;
mod centre;
mod family;
mod idempotents;
mod low_degree;
mod reduced;
mod summands;

pub use blocks::{Block, Split};
pub(crate) use idempotents::Summand;
pub(crate) use summands::summands;
use waring_arith::{ErrorBound, Sampler};
use waring_linalg::Matrix;
use waring_poly::BlackBox;

use crate::chance::Budget;
use crate::error::Error;
use crate::fast;
use crate::input::{Subject, with_subject};
use crate::minimisation::essential_rows;
use crate::piece::{Input, Piece};
use crate::question::{Route, Settings};
use crate::terms::Orbit;

/// The blocks of f, in as few variables as there can be. An inhomogeneous f is not homogenised.
///
/// For a form of degree 3 or more the blocks are unique. Only `error_bits` is taken from the
/// settings.
pub fn split(f: &dyn BlackBox, settings: &Settings, sampler: &mut Sampler) -> Result<Split, Error> {
    let (split, error) = with_subject(f, settings.error_bits, sampler, split_subject)?;
    Ok(Split { error, ..split })
}

pub(crate) fn split_subject(
    subject: &Subject,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Split, Error> {
    let [independence, general] = budget.split();
    let mut split = Split {
        degree: subject.degree,
        blocks: vec![],
        coefficient_field: subject.coefficient_field.cloned(),
        error: ErrorBound::trivial(),
    };

    let mut powers = vec![];
    if subject.degree >= 3 && !subject.homogenised {
        let account = independence.account();
        let outcome = fast::decompose(subject, Route::ALL, independence, sampler)?;
        if outcome.verdict.is_yes() {
            powers = outcome.orbits;
        } else {
            // The cuts would find independent terms too.
            account.waive();
        }
    }
    // Over a larger coefficient field, no term of the black box is rational.
    let rational: Option<Vec<Block>> =
        powers.iter().map(|term| reduced::of_rational_term(term, subject.degree)).collect();
    match rational {
        Some(blocks) if !blocks.is_empty() => split.blocks = blocks,
        _ => add_blocks(&mut split, subject, &powers, general, sampler)?,
    }
    Ok(split)
}

/// `powers` are the independent terms of the black box, if it has such.
fn add_blocks(
    split: &mut Split,
    subject: &Subject,
    powers: &[Orbit],
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let [span, cuts, polynomials] = budget.split();
    let rows = essential_rows(subject, &Settings::default(), span, sampler)?;
    let input = Input::new(subject);
    let summands = summands(&Piece::affine(&input, &rows), powers, cuts, sampler)?;

    let n = subject.f.variables() / subject.field_degree() - usize::from(subject.homogenised);
    for (summand, share) in summands.iter().zip(polynomials.parts(summands.len())) {
        let is_first = split.blocks.is_empty();
        let reduced = reduced::of_piece(&summand.piece, is_first, share, sampler)?;
        let forms = summand.piece.linear_forms();
        let forms = Matrix::from_fn(forms.height(), n, |i, j| forms[(i, j)].clone());
        split.blocks.push(Block { forms, reduced, conjugates: summand.conjugates });
    }
    Ok(())
}
