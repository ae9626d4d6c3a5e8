//! The words that go with a result. Each function gives one or more lines, with no comment sign.

use waring_algorithms::{Block, Outcome, Over, Properties, Reason, Split};
use waring_arith::{ErrorBound, Phase};
use waring_poly::CoefficientField;

use crate::json::field_name;
use crate::notation::{Notation, Numbers};
use crate::report::{Scope, Stats};

/// What a reason means, and what to do about it.
pub fn explain(reason: Reason) -> &'static str {
    match reason {
        Reason::SingularHessian => {
            "Its Hessian determinant vanishes identically, even in the essential variables.\nThat of a sum of independent powers is a product of powers of the forms."
        }
        Reason::NotCommuting => {
            "For its Hessian H at general points a, b, c, the matrices H(a)^-1*H(b) and H(a)^-1*H(c) do not commute.\nSo no basis makes all its Hessians diagonal: it needs more powers than it has essential variables."
        }
        Reason::NotDiagonalisable => {
            "For its Hessian H at general points a, b, the matrices H(a)^-1*H(b) commute but are not diagonalisable.\nIt degenerates as x^2*y does, where two forms have merged, and needs more powers than it has essential variables."
        }
        Reason::NotReal => {
            "It decomposes over C, but some of the forms or weights are not real, and no choice avoids that.\nAsk over C to see them."
        }
        _ => {
            "It decomposes over C, but some of the forms or weights are not rational, and no choice avoids that.\nAsk over C to see them."
        }
    }
}

/// Which number the name of a generator stands for, if it has a name.
pub(super) fn generator(coefficient_field: &CoefficientField) -> Option<String> {
    let name = coefficient_field.name()?;
    let embedding = coefficient_field.embedding();
    let numbers = Numbers::new(Notation::Text, &[], None);
    let minpoly = numbers.polynomial(embedding.field().modulus(), name);
    let [re, im] = embedding.near();
    let mut near = numbers.polynomial(std::slice::from_ref(re), name);
    near.add(im, "I");
    Some(format!("{name} is the root of {} nearest to {}.", minpoly.text(), near.text()))
}

/// A number and its noun, in the singular or the plural.
pub(super) fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

pub(super) fn refusal(reason: Reason, over: Over, scope: &Scope) -> String {
    let over = field(over, scope);
    if scope.modulus.is_some() && reason == Reason::NotRational {
        return format!(
            "No independent linear forms serve over {over}.\nSome do over an extension of it. Ask for the modulus alone to see them."
        );
    }
    if scope.is_list() {
        let explanation = explain_list(reason);
        return format!(
            "No independent linear forms over {over} write all these polynomials as sums of their powers.\n{explanation}"
        );
    }
    let explanation = explain(reason);
    format!("Not a sum of powers of linearly independent linear forms over {over}.\n{explanation}")
}

fn explain_list(reason: Reason) -> &'static str {
    match reason {
        Reason::SingularHessian => {
            "Every combination of their Hessians is singular, even in the essential variables."
        }
        Reason::NotCommuting => {
            "For general combinations A, B, C of their Hessians, the matrices A^-1*B and A^-1*C do not commute."
        }
        Reason::NotDiagonalisable => {
            "For general combinations A, B of their Hessians, the matrices A^-1*B commute but are not diagonalisable."
        }
        Reason::NotReal => {
            "Some do over C, but no choice of them and their weights is real. Ask over C to see them."
        }
        _ => {
            "Some do over C, but no choice of them and their weights is rational. Ask over C to see them."
        }
    }
}

fn field(over: Over, scope: &Scope) -> String {
    match (&scope.modulus, over) {
        (None, _) => field_name(over).into(),
        (Some(p), Over::PrimeField) => format!("GF({p})"),
        (Some(p), _) => format!("the algebraic closure of GF({p})"),
    }
}

/// The size of an input.
pub(super) fn extent(outcome: &Outcome, scope: &Scope) -> String {
    let essential = count(outcome.essential_variables, "essential variable");
    match &scope.degrees {
        None => format!("It has degree {} and {essential}.", outcome.degree),
        Some(_) => format!("Those of degree 2 and more have {essential}."),
    }
}

/// What is known of the terms of a list, or of terms modulo a prime.
pub(super) fn shared_terms(outcome: &Outcome, scope: &Scope) -> String {
    let over = match (&scope.modulus, outcome.fields.rational) {
        (None, rational) => smallest_of_q_r_c(rational, outcome.fields.real).into(),
        (Some(_), true) => field(Over::PrimeField, scope),
        (Some(_), false) => field(Over::Complex, scope),
    };
    let rank = outcome.rank();
    match &scope.degrees {
        Some(degrees) => {
            let polynomials = count(degrees.len(), "polynomial");
            format!(
                "{polynomials} in powers of {}, over {over}.",
                count(rank, "independent linear form")
            )
        }
        None if rank == 0 => "The zero polynomial has no terms.".into(),
        None => format!(
            "{} of degree {}, over {over}.",
            count(rank, "independent power"),
            outcome.degree
        ),
    }
}

pub(super) fn reliability(bound: &ErrorBound) -> String {
    format!("The chance of error is at most {bound}.")
}

/// What is known of a decomposition, beyond its terms.
pub(super) fn properties(outcome: &Outcome) -> String {
    match &outcome.properties {
        Some(properties) if outcome.degree > 0 => describe(outcome, properties).join("\n"),
        _ => "The zero polynomial has no terms.".into(),
    }
}

fn describe(outcome: &Outcome, properties: &Properties) -> Vec<String> {
    let degree = outcome.degree;
    let rank = outcome.rank();
    let powers = count(rank, "independent power");
    let over = smallest_of_q_r_c(outcome.fields.rational, outcome.fields.real);
    let caveat =
        if degree == 2 && rank > 1 { " A quadric's decomposition is not unique." } else { "" };
    let mut lines = vec![format!("{powers} of degree {degree}, over {over}.{caveat}")];

    if let Some(signature) = properties.signature {
        let positive = signature.positive;
        let negative = signature.negative;
        lines.push(format!("Weights: {positive} positive, {negative} negative."));
    }

    let unit = properties.unit_weights;
    let over = smallest_of_q_r_c(unit.rational == Some(true), unit.real == Some(true));
    let open = if unit.rational.is_none() { " (over Q it is not determined)" } else { "" };
    lines.push(format!("Every weight can be made 1 over {over}{open}."));

    if rank > 1 {
        let negation = if properties.orthogonal { "" } else { "not " };
        lines.push(format!("The forms are {negation}mutually orthogonal."));
    }
    lines
}

fn smallest_of_q_r_c(rational: bool, real: bool) -> &'static str {
    if rational {
        "Q"
    } else if real {
        "R"
    } else {
        "C"
    }
}

/// How a polynomial splits.
pub(super) fn blocks(split: &Split, scope: &Scope) -> String {
    let block = |only| block(only, scope);
    match &split.blocks[..] {
        [] => "The zero polynomial has no blocks.".into(),
        [only] if only.conjugates > 1 => {
            format!("It does not split over the field of its coefficients. It has {}.", block(only))
        }
        [only] => format!("It does not split. It has {}.", block(only)),
        blocks => format!("{} blocks, whose linear forms are all independent:", blocks.len()),
    }
}

pub(super) fn block(block: &Block, scope: &Scope) -> String {
    let over = if scope.modulus.is_some() { "the algebraic closure" } else { "C" };
    let variables = count(block.forms.height(), "essential variable");
    match block.conjugates {
        1 => variables,
        conjugates => format!("{variables}, in {conjugates} conjugate blocks over {over}"),
    }
}

/// The settings of a run, then a table of its phases.
pub(super) fn work(stats: &Stats) -> String {
    const HEADINGS: &str = "phase                  seconds  black-box calls  field operations  largest bit size  primes";
    let mut settings = vec![format!("seed {}", stats.whole_seed())];
    if let Some(kernel) = stats.kernel {
        settings.push(format!("kernel {kernel}"));
    }
    settings.push(count(stats.threads, "thread"));
    if stats.error < ErrorBound::trivial() {
        settings.push(format!("error at most {}", stats.error));
    }
    let mut lines = vec![settings.join(", "), HEADINGS.into()];
    lines.extend(stats.phases.iter().map(phase_row));
    lines.push(phase_row(&Phase::total(&stats.phases)));
    lines.join("\n")
}

fn phase_row(phase: &Phase) -> String {
    format!(
        "{:<20} {:>9.4} {:>16} {:>17} {:>17} {:>7}",
        phase.name,
        phase.seconds,
        phase.black_box_calls,
        phase.field_operations,
        phase.largest_bit_size,
        phase.primes
    )
}
