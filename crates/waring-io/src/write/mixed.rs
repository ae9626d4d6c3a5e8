//! Naming two terms of different degree, since an inhomogeneous input may be a typing mistake.

use std::ops::{ControlFlow, Range, RangeBounds};

use waring_arith::Rational;
use waring_poly::{BlackBox, Expansion, Form, Gate, Power, SparsePolynomial};

use crate::notation::{Notation, Sum, all_names, gates_text, monomial_text};

/// The most characters of a term that are shown.
const LONGEST_TERM: usize = 60;

/// A constant term has no monomial to go by, and so is shown at greater length.
const LONGEST_CONSTANT: usize = 4 * LONGEST_TERM;

/// The expansion that is granted to find the two terms.
const BUDGET: u64 = 1 << 18;

/// For an inhomogeneous input, a phrase that names two of its terms of different degree.
pub fn mixed_degrees(form: &Form, variables: &[String]) -> Option<String> {
    if !form.is_homogenised() {
        return None;
    }
    if let Some(phrase) = mixed_terms(form, variables) {
        return Some(phrase);
    }
    let f = form.polynomial();
    let written =
        Written { variables: f.variables(), names: all_names(f, variables, Notation::Text) };
    Some(match written.degree(f.circuit().gates()) {
        ControlFlow::Break(phrase) => phrase,
        ControlFlow::Continue(_) => format!("it has degree {}, and lower terms", form.degree()),
    })
}

/// A top term and a lower one, if the terms are listed or can be found cheaply.
fn mixed_terms(form: &Form, variables: &[String]) -> Option<String> {
    let d = form.degree();
    let top;
    let lower;
    if let Some(expansion) = form.expand(BUDGET) {
        top = highest_term(&expansion, d..=d)?;
        lower = highest_term(&expansion, ..d)?;
    } else {
        let terms = form.polynomial().as_sparse()?;
        top = first_term(terms, d..=d)?;
        lower = first_term(terms, ..d)?;
    }
    Some(format!("{}, but {}", top.describe(variables), lower.describe(variables)))
}

struct Term {
    coefficient: Rational,
    monomial: Vec<Power>,
}

impl Term {
    fn describe(&self, variables: &[String]) -> String {
        let monomial = monomial_text(&self.monomial, variables, Notation::Text);
        let mut term = Sum::new(Notation::Text);
        term.add(&self.coefficient, &monomial);
        let longest = if monomial.is_empty() { LONGEST_CONSTANT } else { LONGEST_TERM };
        let stand_in = if monomial.is_empty() { "the constant term" } else { &monomial };
        let text = if term.text().len() <= longest { term.text() } else { stand_in };
        format!("{text} has degree {}", total_degree(&self.monomial))
    }
}

fn total_degree(monomial: &[Power]) -> u32 {
    monomial.iter().map(|p| p.exponent).sum()
}

/// A term of the highest degree within a range, from the coefficients of the powers of θ.
fn highest_term(expansion: &[Expansion], degrees: impl RangeBounds<u32>) -> Option<Term> {
    let terms = expansion.iter().flatten().filter(|(m, _)| degrees.contains(&total_degree(m)));
    let (monomial, c) = terms.max_by_key(|(m, _)| total_degree(m))?;
    // Over a larger field, a coefficient is not one rational number.
    let coefficient = if expansion.len() > 1 { 1.into() } else { c.clone() };
    Some(Term { coefficient, monomial: monomial.clone() })
}

fn first_term(terms: &SparsePolynomial, degrees: impl RangeBounds<u32>) -> Option<Term> {
    let (coefficient, monomial) =
        terms.terms().find(|(c, m)| !c.is_zero() && degrees.contains(&total_degree(m)))?;
    Some(Term { coefficient, monomial: monomial.to_vec() })
}

/// Reads degrees off a circuit as it is written. Each method breaks off with a phrase at the first
/// sum whose summands differ in degree.
struct Written {
    variables: usize,
    /// The variables, and then the symbols.
    names: Vec<String>,
}

struct Operand {
    gates: Range<usize>,
    degree: u64,
}

impl Written {
    fn degree(&self, gates: &[Gate]) -> ControlFlow<String, u64> {
        let mut stack: Vec<Operand> = Vec::new();
        for (k, gate) in gates.iter().enumerate() {
            let operands = stack.split_off(stack.len() - gate.arity());
            let degree = match gate {
                Gate::Terms(terms) => self.leaf_degree(terms)?,
                Gate::Sum(_) => self.sum_degree(gates, &operands)?,
                Gate::Power(e) => operands[0].degree * u64::from(*e),
                Gate::RootSum(sum) => self.degree(sum.body.gates())?,
                _ => operands.iter().map(|operand| operand.degree).sum(),
            };
            let start = operands.first().map_or(k, |operand| operand.gates.start);
            stack.push(Operand { gates: start..k + 1, degree });
        }
        ControlFlow::Continue(stack[0].degree)
    }

    fn leaf_degree(&self, terms: &SparsePolynomial) -> ControlFlow<String, u64> {
        let first = terms.monomials().next().unwrap_or_default();
        let degree = self.monomial_degree(first);
        let Some(other) = terms.monomials().find(|m| self.monomial_degree(m) != degree) else {
            return ControlFlow::Continue(degree);
        };
        let first = self.describe_monomial(first);
        ControlFlow::Break(format!("{first}, but {}", self.describe_monomial(other)))
    }

    fn sum_degree(&self, gates: &[Gate], operands: &[Operand]) -> ControlFlow<String, u64> {
        let degree = operands[0].degree;
        let Some(other) = operands.iter().find(|operand| operand.degree != degree) else {
            return ControlFlow::Continue(degree);
        };
        let first = self.describe_operand(gates, &operands[0]);
        ControlFlow::Break(format!("{first}, but {}", self.describe_operand(gates, other)))
    }

    fn monomial_degree(&self, monomial: &[Power]) -> u64 {
        let powers = monomial.iter().filter(|p| (p.variable as usize) < self.variables);
        powers.map(|p| u64::from(p.exponent)).sum()
    }

    fn describe_monomial(&self, monomial: &[Power]) -> String {
        if monomial.is_empty() {
            return describe("a constant", 0);
        }
        describe(
            &monomial_text(monomial, &self.names, Notation::Text),
            self.monomial_degree(monomial),
        )
    }

    fn describe_operand(&self, gates: &[Gate], operand: &Operand) -> String {
        let sum = gates_text(&gates[operand.gates.clone()], &self.names, Notation::Text);
        describe(sum.text(), operand.degree)
    }
}

fn describe(text: &str, degree: u64) -> String {
    let start: String = text.chars().take(LONGEST_TERM).collect();
    let dots = if start.len() < text.len() { "..." } else { "" };
    format!("{start}{dots} has degree {degree}")
}
