//! What is said of any fit, in the types that are written.

use waring_io::report::{Finding, Rung};
use waring_numeric::{self as numeric, Fit};

pub(crate) fn name(fit: Fit) -> &'static str {
    match fit {
        Fit::Good => "good",
        Fit::Degenerate => "degenerate",
        _ => "poor",
    }
}

pub(crate) fn finding(found: numeric::Finding) -> Finding {
    match found {
        numeric::Finding::Tolerance => Finding::Tolerance,
        numeric::Finding::Exact => Finding::Exact,
        numeric::Finding::NoTerm => Finding::NoTerm,
        numeric::Finding::IdleTerm => Finding::IdleTerm,
        numeric::Finding::FurtherTerm => Finding::FurtherTerm,
        numeric::Finding::Limit => Finding::Limit,
        numeric::Finding::Residual => Finding::Residual,
        numeric::Finding::Alias => Finding::Alias,
    }
}

pub(crate) fn ladder(tried: &[numeric::Rung]) -> Vec<Rung> {
    let mut ladder = Vec::new();
    for &numeric::Rung { rank, residual, p_value, .. } in tried {
        let mut rung = Rung::default();
        rung.rank = rank;
        rung.residual = residual;
        rung.p_value = p_value;
        ladder.push(rung);
    }
    ladder
}
