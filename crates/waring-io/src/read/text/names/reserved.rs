//! Names that mean something other than a variable, unless they are declared.

use crate::read::error::{Result, needs_declaration, shorten};

const TRANSCENDENTAL: &str =
    r"pi Pi PI π \pi \[Pi] %pi %e ℯ ⅇ \[ExponentialE] EulerGamma Euler Catalan";

const NOT_FINITE: &str =
    r"nan NaN inf Inf infinity Infinity oo zoo ComplexInfinity Indeterminate undefined";

const FUNCTIONS: &str = "sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos arctan \
    exp log ln abs cbrt conj conjugate mod Mod RootOf CRootOf Root";

pub(crate) fn is_imaginary_unit(name: &str) -> bool {
    matches!(name, "I" | "%i" | "im" | "ii" | "ⅈ" | r"\[ImaginaryI]")
}

/// Refuses an undeclared name that some system prints for a number or a function.
pub(crate) fn check(name: &str) -> Result<()> {
    let among = |list: &str| list.split(' ').any(|word| word == name);
    let (stem, index) = name.split_at(name.find(['(', '[']).unwrap_or(name.len()));
    let letter = stem.chars().filter(|c| c.is_alphabetic()).count() == 1 || stem.starts_with('\\');
    let what = if among(TRANSCENDENTAL) || name.starts_with('%') {
        "a constant that is not read: coefficients must be rational, or square roots"
    } else if among(NOT_FINITE) {
        "not a finite number"
    } else if matches!(stem, "E" | "Z" | "O" | "S") && index.starts_with('(') {
        "a constant in GAP, PARI or SymPy: write coefficients as fractions, `I` or sqrt(k)"
    } else if name.to_ascii_lowercase().starts_with("sqrt") {
        "not a square root as they are read: write sqrt(2)"
    } else if among(FUNCTIONS)
        || !letter && index.starts_with('(') && !stem.ends_with('_')
        || !letter && index.starts_with('[') && stem.starts_with(char::is_uppercase)
    {
        "a function: only sqrt and RootSum are read"
    } else {
        return Ok(());
    };
    let name = shorten(name);
    Err(needs_declaration(format!("`{name}` is {what}. If it is a variable, declare it")))
}
