//! The bounds on a rank, in words.

use waring_algorithms::{Argument, Rank};

use super::comments::count;
use crate::json::field_name;

pub(super) fn rank(result: &Rank) -> String {
    let over = field_name(result.over);
    let least = result.lower_bound;
    let is_stopped = result.stopped == Some(true);
    let mut text = match (result.rank, result.upper_bound) {
        (Some(rank), _) => format!("Waring rank {rank} over {over}.{}", uniqueness(result.unique)),
        (None, Some(most)) => format!(
            "The Waring rank over {over} is not determined. It is at least {least}, and these terms are {most}."
        ),
        (None, None) if is_stopped => format!("The Waring rank over {over} is at least {least}."),
        (None, None) => {
            format!("The Waring rank over {over} is at least {least}. Terms are past the limits.")
        }
    };
    if let Some(argument) = result.lower_bound_by.filter(|_| least > 1) {
        text += &format!("\nNo fewer than {least}: {}.", reason(argument));
    }
    if is_stopped {
        text += "\nThe search was stopped early.";
    }
    text
}

pub(super) fn enclosure(digits: u32) -> String {
    format!(
        "These terms are rounded. Exact ones are proved to agree with them to {}.",
        count(digits as usize, "digit")
    )
}

fn uniqueness(unique: Option<bool>) -> &'static str {
    match unique {
        Some(true) => " A decomposition of this length is unique.",
        Some(false) => " A decomposition of this length is not unique.",
        None => "",
    }
}

fn reason(argument: Argument) -> &'static str {
    match argument {
        Argument::EssentialVariables => "it has that many essential variables",
        Argument::NotIndependent => {
            "one for each essential variable would be independent, which its Hessians rule out"
        }
        Argument::Catalecticant => "its catalecticant has that rank, and each power adds 1 at most",
        Argument::Prolongation => {
            "one less is the rank of its catalecticant, whose kernel has too few common zeros"
        }
        Argument::Koszul => "a Koszul flattening has a higher rank than fewer powers can give it",
        Argument::Sylvester => "no apolar form of lower degree has distinct roots (Sylvester)",
        Argument::Monomial => {
            "it is a monomial in independent linear forms (Carlini, Catalisano and Geramita)"
        }
        Argument::PlaneCubic => "it is a conic with a tangent line (Landsberg and Teitler)",
        Argument::DirectSum => {
            "it splits into blocks in separate variables, whose bounds are proved to add up to that"
        }
        Argument::NotReal => "the only shorter decomposition is not real",
        Argument::RealBinary => "no apolar form of lower degree has distinct real roots",
        Argument::RealMonomial => {
            "a monomial with no exponent 1 needs more real powers than complex ones (Carlini, Kummer, Oneto and Ventura)"
        }
        Argument::Commutator => {
            "a commutator of its Hessians has a higher rank than fewer powers can give it (Strassen)"
        }
        Argument::Restriction => {
            "a flattening of its Hessians on a subspace has that rank, and each power adds 1 at most"
        }
        Argument::ApolarIdeal => {
            "its derivatives span too much for apolar forms of so low a degree to have no common zero (Ranestad and Schreyer)"
        }
        Argument::SingularLocus => {
            "the dimension of a singular locus adds to the rank of a catalecticant (Landsberg and Teitler)"
        }
        Argument::Directions => {
            "its derivatives along some directions span that much more than their own along one of those (Carlini, Catalisano, Chiantini, Geramita and Woo)"
        }
        _ => "see the key lower_bound_by",
    }
}
