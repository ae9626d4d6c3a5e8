//! The degrees that a text would have in given variables.

use waring_poly::{Circuit, CoefficientField, Gate, Power};

use crate::read::error::Result;
use crate::read::limits::FOLDING;
use crate::read::text::clean::frame::Frame;
use crate::read::text::names::scope::Scope;
use crate::read::text::parse::parser;

/// What a choice of variables makes of a text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// It cannot be read in them.
    Unreadable,
    /// It is homogeneous as written, of degree 2 or more.
    Form,
    /// It is linear or constant.
    Linear,
    /// It has terms of several degrees.
    Inhomogeneous,
}

/// Reads a text in these variables. If `short`, digits after a variable are its exponent.
pub(super) fn try_reading(
    frame: &Frame<'_>,
    field: Option<&CoefficientField>,
    variables: &[String],
    short: bool,
) -> Result<Outcome> {
    let mut scope = Scope::closed(field, variables, short);
    match parser::parse(frame.text, frame.start, &mut scope) {
        Ok(circuit) => Ok(match degrees(&circuit, &scope) {
            (lowest, highest) if lowest < highest => Outcome::Inhomogeneous,
            (_, 0 | 1) => Outcome::Linear,
            _ => Outcome::Form,
        }),
        // A spent allowance does not show that there is no such reading.
        Err(error) if error.limit() == Some(FOLDING) => Err(error),
        Err(_) => Ok(Outcome::Unreadable),
    }
}

/// The least and the greatest degree of a term, as written.
fn degrees(circuit: &Circuit, scope: &Scope) -> (u64, u64) {
    let degree = |monomial: &[Power]| {
        let variables = monomial.iter().filter(|power| scope.is_variable(power.variable));
        let degree: u64 = variables.map(|power| u64::from(power.exponent)).sum();
        (degree, degree)
    };
    let hull = |a: (u64, u64), b: (u64, u64)| (a.0.min(b.0), a.1.max(b.1));
    let mut stack: Vec<(u64, u64)> = Vec::new();
    for gate in circuit.gates() {
        let operands = stack.drain(stack.len() - gate.arity()..);
        let range = match gate {
            Gate::Sum(_) => operands.reduce(hull),
            Gate::Product => {
                operands.reduce(|a, b| (a.0.saturating_add(b.0), a.1.saturating_add(b.1)))
            }
            Gate::Power(e) => {
                let raised = |degree: u64| degree.saturating_mul((*e).into());
                operands.map(|(lowest, highest)| (raised(lowest), raised(highest))).next()
            }
            _ => {
                drop(operands);
                match gate {
                    Gate::Terms(terms) => terms.monomials().map(degree).reduce(hull),
                    Gate::RootSum(sum) => Some(degrees(&sum.body, scope)),
                    // An inverse is constant.
                    _ => None,
                }
            }
        };
        stack.push(range.unwrap_or_default());
    }
    stack.pop().unwrap_or_default()
}
