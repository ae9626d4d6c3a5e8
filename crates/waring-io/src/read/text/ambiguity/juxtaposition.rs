//! Telling when letters side by side multiply, though they do not stand alone anywhere.

use std::collections::BTreeSet;

use waring_poly::CoefficientField;

use super::degrees::{Outcome, try_reading};
use crate::read::error::Result;
use crate::read::text::clean::frame::Frame;
use crate::read::text::lex::lexer::{Lexer, Token};
use crate::read::text::lex::name::{letters, may_be_products};

/// What the tokens of a text say of how it writes a product.
enum Habit {
    /// It is LaTeX.
    Tex,
    /// It has a sign for products, and so would have used it.
    Sign,
    NoSign,
}

/// Whether they do: in a text without `*` that is LaTeX, or is a form only then. `variables` are
/// those of the other reading.
pub(crate) fn letters_multiply(
    frame: &Frame<'_>,
    field: Option<&CoefficientField>,
    variables: &[String],
) -> Result<bool> {
    if !may_be_products(variables) {
        return Ok(false);
    }
    match habit(frame) {
        Habit::Tex => Ok(true),
        Habit::Sign => Ok(false),
        Habit::NoSign => {
            let generator = field.and_then(|field| field.name());
            let factors: BTreeSet<&str> = variables.iter().flat_map(|name| letters(name)).collect();
            let factors = factors.into_iter().filter(|&name| generator != Some(name));
            let factors: Vec<String> = factors.map(String::from).collect();
            Ok(try_reading(frame, field, variables, false)? == Outcome::Inhomogeneous
                && try_reading(frame, field, &factors, false)? == Outcome::Form)
        }
    }
}

fn habit(frame: &Frame<'_>) -> Habit {
    let mut is_tex = frame.is_in_math_mode;
    let mut has_sign = false;
    let mut previous = Token::End;
    for (token, spelling) in Lexer::new(frame.text, frame.start, &[]).spelled_tokens() {
        match token {
            // A program wrote this, and it sets its longer names as they are, even in PARI's TeX.
            Token::Times if spelling.ends_with('*') => return Habit::Sign,
            Token::Name(_) => {}
            _ => {
                is_tex |= spelling.starts_with('\\') || previous == Token::Caret && spelling == "{"
            }
        }
        has_sign |= token == Token::Times;
        previous = token;
    }
    match (is_tex, has_sign) {
        (true, _) => Habit::Tex,
        (false, true) => Habit::Sign,
        (false, false) => Habit::NoSign,
    }
}
