//! Algebraic and floating-point numbers.

use rug::ops::Pow;
use waring_algorithms::Decimal;
use waring_arith::{Integer, Rational};
use waring_poly::CoefficientField;
use waring_univariate::Poly;

use super::style::Notation;
use super::sum::Sum;

/// A notation, with the names that are taken.
#[derive(Clone)]
pub(crate) struct Numbers<'a> {
    pub(crate) notation: Notation,
    pub(crate) coefficient_field: Option<&'a CoefficientField>,
    /// Whether a variable has the name of the imaginary unit.
    unit_is_taken: bool,
    /// A name for the root in a sum over roots.
    pub(crate) root: String,
}

/// √k as outside·√inside.
struct SquareRoot {
    outside: Integer,
    inside: Integer,
}

impl<'a> Numbers<'a> {
    pub(crate) fn new(
        notation: Notation,
        variables: &[String],
        coefficient_field: Option<&'a CoefficientField>,
    ) -> Self {
        let generator = coefficient_field.and_then(CoefficientField::name);
        let is_taken = |name: &str| variables.iter().any(|v| v == name) || generator == Some(name);
        let letters = ["t", "s", "u"].into_iter().map(String::from);
        let mut candidates = letters.chain((0..).map(|k| format!("root{k}")));
        let root = notation.name(&candidates.find(|name| !is_taken(name)).unwrap_or_default());
        Self {
            notation,
            coefficient_field,
            unit_is_taken: is_taken(notation.imaginary_unit()),
            root,
        }
    }

    /// Adds c·√k, with the obvious squares taken out of k.
    pub(crate) fn add_root(&self, sum: &mut Sum, c: &Rational, k: &Integer) {
        let notation = self.notation;
        let SquareRoot { outside, inside } = take_out_squares(k.clone().abs());
        let real = if inside == 1 { String::new() } else { notation.sqrt(&inside) };
        let factor = if !k.is_negative() {
            real
        } else if self.unit_is_taken {
            notation.sqrt(&-inside)
        } else {
            notation.times(&real, notation.imaginary_unit())
        };
        sum.add(&(c.clone() * outside), &factor);
    }

    /// A polynomial in a name, highest power first.
    pub(crate) fn polynomial(&self, p: &[Rational], name: &str) -> Sum {
        let mut sum = Sum::new(self.notation);
        for (k, c) in p.iter().enumerate().rev() {
            sum.add(c, &self.notation.power(name, k));
        }
        sum
    }

    /// An element of the coefficient field.
    pub(crate) fn element(&self, x: &Poly<Rational>) -> Sum {
        if let Some(coefficient_field) = self.coefficient_field
            && let Some(radicands) = coefficient_field.radicands()
            && let Some(coordinates) = coefficient_field.in_radicals(x)
        {
            return self.radicals(radicands, coordinates);
        }
        let generator = self.coefficient_field.and_then(CoefficientField::name);
        self.polynomial(x, &self.notation.name(generator.unwrap_or_default()))
    }

    /// The number with these coordinates on the products of the square roots.
    fn radicals(&self, radicands: &[Integer], coordinates: Vec<Rational>) -> Sum {
        let mut sum = Sum::new(self.notation);
        for (subset, mut c) in coordinates.into_iter().enumerate() {
            if c.is_zero() {
                continue;
            }
            let mut product = Integer::from(1);
            for i in (0..radicands.len()).filter(|i| subset >> i & 1 == 1) {
                // Two imaginary roots multiply to a negative number.
                if product.is_negative() && radicands[i].is_negative() {
                    c = -c;
                }
                product *= &radicands[i];
            }
            self.add_root(&mut sum, &c, &product);
        }
        sum
    }

    pub(crate) fn decimal(&self, z: &Decimal) -> Sum {
        let notation = self.notation;
        let unit = if self.unit_is_taken {
            notation.pick("sqrt(-1)", r"\sqrt{-1}")
        } else {
            notation.imaginary_unit()
        };
        let mut sum = Sum::new(notation);
        self.add_decimal(&mut sum, &z.re, "");
        self.add_decimal(&mut sum, &z.im, unit);
        sum
    }

    fn add_decimal(&self, sum: &mut Sum, x: &str, factor: &str) {
        if x == "0" {
            return;
        }
        let negative = x.starts_with('-');
        let magnitude = x.trim_start_matches('-');
        if self.notation == Notation::Latex
            && let Some((digits, exponent)) = magnitude.split_once('e')
        {
            sum.add_text(negative, format!(r"{digits} \cdot 10^{{{exponent}}}"), factor);
        } else {
            sum.add_text(negative, magnitude, factor);
        }
    }
}

/// √k for k ≥ 0, by trial division. What that misses makes the number longer, not wrong.
fn take_out_squares(k: Integer) -> SquareRoot {
    const DIVISORS: u32 = 1000;
    // Invariant: √k = outside·√(inside·rest).
    let mut outside = Integer::from(1);
    let mut inside = Integer::from(1);
    let mut rest = k;
    for p in (2..DIVISORS).map(Integer::from) {
        if rest.is_perfect_square() {
            break;
        }
        let count = rest.remove_factor_mut(&p);
        if count % 2 == 1 {
            inside *= &p;
        }
        outside *= p.pow(count / 2);
    }
    if rest.is_perfect_square() {
        outside *= rest.sqrt();
    } else {
        inside *= rest;
    }
    SquareRoot { outside, inside }
}

/// An element of the coefficient field, or a rational number, as text.
pub(crate) fn element_text(
    x: &Poly<Rational>,
    coefficient_field: Option<&CoefficientField>,
) -> String {
    Numbers::new(Notation::Text, &[], coefficient_field).element(x).text().into()
}

/// The shortest decimals that read back as the same two floats.
pub(crate) fn float_text(&[re, im]: &[f64; 2]) -> Decimal {
    let shortest = |x: f64| if x == 0.0 { "0".into() } else { format!("{x:?}") };
    let mut decimal = Decimal::default();
    decimal.re = shortest(re);
    decimal.im = shortest(im);
    decimal
}

/// x, rounded to the place of the second digit of its positive error.
pub(crate) fn rounded_text(x: f64, error: f64) -> String {
    let exponent = |text: &str| text.split_once('e').and_then(|(_, e)| e.parse().ok()).unwrap_or(0);
    let place: i32 = exponent(&format!("{error:.1e}")) - 1;
    let first: i32 = exponent(&format!("{x:e}"));
    let decimals = (first - place).clamp(0, f64::DIGITS as i32 + 1) as usize;
    if x.abs() < 10_f64.powi(place) / 2.0 {
        "0".into()
    } else if (-16..=0).contains(&place) && (-5..16).contains(&first) {
        format!("{x:.*}", place.unsigned_abs() as usize)
    } else {
        format!("{x:.decimals$e}")
    }
}
