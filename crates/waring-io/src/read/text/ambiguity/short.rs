//! Telling when a text may be in Singular's short spelling, where `x2y` is x²y, or may hold
//! products of indexed letters, such as `x1x2`.

use std::collections::BTreeSet;

use waring_poly::{Circuit, CoefficientField, Gate, Power};

use crate::read::error::{Error, Result, shorten};
use crate::read::number::count_digits;
use crate::read::remedy::Remedy;
use crate::read::text::lex::name::natural_order;
use crate::read::text::names::scope::{Scope, Use};
use crate::read::text::parse::parser;

/// Checks a text with no `*` or `^`, which has been read into `scope` with these variables. It
/// is refused if either spelling would make it a different form, of degree 2 or more.
pub(crate) fn check(
    text: &str,
    start: usize,
    scope: &Scope,
    variables: &[String],
    field: Option<&CoefficientField>,
) -> Result<Option<String>> {
    let spelled = |name: &String| name.bytes().all(|b| b.is_ascii_alphanumeric());
    let long = scope.uses.iter().find(|used| used.name.len() > 1 && variables.contains(&used.name));
    let Some(long) = long.filter(|_| variables.iter().all(spelled)) else { return Ok(None) };
    let marks = scope.doubtful.iter().map(|doubt| doubt.0);
    let letters = variables.iter().flat_map(|name| name.bytes()).chain(marks);
    let letters: BTreeSet<u8> = letters.filter(u8::is_ascii_alphabetic).collect();
    let mut letters: Vec<String> = letters.into_iter().map(|b| char::from(b).into()).collect();
    letters.retain(|letter| scope.generator() != Some(letter));

    // Whether the text is a form of degree 2 or more in these variables, if it can be read at all.
    let is_form = |names: &[String], short: bool| {
        let mut scope = Scope::closed(field, names, short);
        let (lowest, degree) = degrees(&parser::parse(text, start, &mut scope).ok()?, &scope);
        Some(lowest == degree && degree >= 2)
    };
    let indexed =
        indexed_reading(scope, variables).filter(|(_, names)| is_form(names, false) == Some(true));
    let shown = indexed.as_ref().map_or(long, |(run, _)| run);
    let name = &shown.name;
    let mut readings = Vec::new();
    let mut choices = Vec::new();
    if let Some((_, names)) = &indexed {
        choices.push(names.clone());
        let (product, names) = (indexed_factors(name).join("*"), shorten(&names.join(",")));
        readings.push(format!("{product} (declare the variables {names})"));
    }
    let (product, short) = (spell_out(name), is_form(&letters, true));
    let reading = format!(
        "{product} in Singular's short spelling (declare the variables {})",
        letters.join(",")
    );
    if short == Some(true) {
        readings.push(reading.clone());
        choices.push(letters.clone());
    }
    if !readings.is_empty() {
        let count = if readings.len() == 1 { "two" } else { "three" };
        let (readings, names) = (readings.join(", or "), shorten(&variables.join(",")));
        let message = format!(
            "the text has {count} readings: `{name}` is {readings}, or one variable (declare the variables {names})"
        );
        choices.push(variables.to_vec());
        return Err(Error::new(message).with_remedy(Remedy::DeclareOneOf(choices)).at(shown.at));
    }
    // `x1 + x2` is plainly a linear form.
    let doubtful = short.is_some() && letters.len() > 1;
    Ok(doubtful.then(|| format!("`{name}` is read as one variable, not as {reading}")))
}

/// The first name such as `x1x2`, and the variables if all such names are products.
fn indexed_reading<'a>(scope: &'a Scope, variables: &[String]) -> Option<(&'a Use, Vec<String>)> {
    let is_run = |name: &String| indexed_factors(name).len() > 1 && variables.contains(name);
    let run = scope.uses.iter().find(|used| is_run(&used.name))?;
    let factors: BTreeSet<&str> = variables.iter().flat_map(|name| indexed_factors(name)).collect();
    let factors = factors.into_iter().filter(|name| scope.generator() != Some(name));
    let mut names: Vec<String> = factors.map(String::from).collect();
    names.sort_by(|a, b| natural_order(a, b));
    Some((run, names))
}

/// `x1y2` as `x1` and `y2`. A name with a letter that has no index stays whole.
fn indexed_factors(name: &str) -> Vec<&str> {
    let (mut factors, mut rest) = (Vec::new(), name);
    while let [letter, after @ ..] = rest.as_bytes() {
        let digits = count_digits(after);
        if !letter.is_ascii_alphabetic() || digits == 0 {
            return vec![name];
        }
        factors.push(&rest[..=digits]);
        rest = &rest[1 + digits..];
    }
    factors
}

/// `x2y` as `x^2*y`.
fn spell_out(name: &str) -> String {
    let mut product = String::new();
    for c in name.chars() {
        match (product.chars().last(), c.is_ascii_digit()) {
            (Some(_), false) => product.push('*'),
            (Some(last), true) if !last.is_ascii_digit() => product.push('^'),
            _ => {}
        }
        product.push(c);
    }
    product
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
            Gate::Product => operands.reduce(|a, b| (a.0 + b.0, a.1 + b.1)),
            _ => {
                drop(operands);
                match gate {
                    Gate::Terms(terms) => terms.monomials().map(degree).reduce(hull),
                    Gate::RootSum(sum) => Some(degrees(&sum.body, scope)),
                    // The text has no powers, and an inverse is constant.
                    _ => None,
                }
            }
        };
        stack.push(range.unwrap_or_default());
    }
    stack.pop().unwrap_or_default()
}
