//! Whether a text has the look of Singular's short output, such as `x3+(2a+1)*x2y-3/2y3`.
//!
//! Singular prints a sum of terms, each a coefficient and then one run of letters and exponents.
//! It never repeats a letter in a run, nor prints an exponent 0 or 1. It puts `*` only after a
//! coefficient that is not rational, and parameters only within brackets.

use std::collections::BTreeSet;

use crate::read::text::clean::frame::Frame;
use crate::read::text::lex::blank::Gap;
use crate::read::text::lex::lexer::{Lexer, Token};

/// The variables of a ring are seldom further apart in the alphabet.
const NEIGHBOURS: u8 = 6;

/// How the terms of a text are put together.
pub(super) enum Shape {
    /// It has `^`, which no one mixes with the short spelling.
    Powers,
    /// It has products of names or of sums, as someone might type them.
    Products,
    Printed(Terms),
}

/// A sum in which each term has at most one name outside brackets.
#[derive(Default)]
pub(super) struct Terms {
    /// Those names, in order.
    monomials: Vec<String>,
    /// The letters within brackets.
    parameters: BTreeSet<char>,
    has_constant: bool,
    has_bracket: bool,
    has_star: bool,
}

/// Whether Singular could print this name for a monomial.
pub(super) fn is_monomial(name: &str) -> bool {
    let letters = name.matches(char::is_alphabetic);
    let distinct: BTreeSet<&str> = letters.clone().collect();
    let is_exponent = |digits: &str| digits != "1" && !digits.starts_with('0');
    distinct.len() == letters.count() && name.split(char::is_alphabetic).all(is_exponent)
}

pub(super) fn shape(frame: &Frame<'_>) -> Shape {
    let mut lexer = Lexer::new(frame.text, frame.start, &[]);
    let mut terms = Terms::default();
    let mut is_printed = true;
    let mut depth = 0usize;
    // What the current term has so far.
    let mut has_coefficient = false;
    let mut has_monomial = false;
    let mut after_operand = false;
    loop {
        let token = lexer.next().unwrap_or(Token::End);
        let ends_sum = matches!(token, Token::End | Token::Stop | Token::Equals);
        if ends_sum || depth == 0 && matches!(token, Token::Plus | Token::Minus) {
            terms.has_constant |= has_coefficient && !has_monomial;
            has_coefficient = false;
            has_monomial = false;
        }
        // Singular writes no product as a space.
        is_printed &= !(after_operand && lexer.gap != Gap::None && matches!(token, Token::Name(_)));
        after_operand = matches!(token, Token::Number(_) | Token::Close(_));
        match token {
            _ if ends_sum => break,
            Token::Caret | Token::Superscript(_) => return Shape::Powers,
            Token::Times => terms.has_star = true,
            Token::Number(_) => has_coefficient = true,
            Token::Open(_) => {
                is_printed &= !has_monomial;
                terms.has_bracket = true;
                has_coefficient = true;
                depth += 1;
            }
            Token::Close(_) => depth = depth.saturating_sub(1),
            Token::Name(name) if depth > 0 => terms.parameters.extend(letters_of(&name)),
            Token::Name(name) if name == "I" => has_coefficient = true,
            Token::Name(name) => {
                is_printed &= !has_monomial;
                has_monomial = true;
                if is_printed {
                    terms.monomials.push(name.into_owned());
                }
            }
            _ => {}
        }
    }
    is_printed &= !terms.monomials.is_empty() && terms.letters().is_disjoint(&terms.parameters);
    if is_printed { Shape::Printed(terms) } else { Shape::Products }
}

impl Terms {
    pub(super) fn has_parameters(&self) -> bool {
        self.parameters.iter().any(|&letter| letter != 'I')
    }

    /// Whether the names are words such as `cost`, and not runs such as `xyz` or `x2y`.
    pub(super) fn has_words(&self) -> bool {
        let is_word = |name: &str| {
            let spread = name.bytes().max().unwrap_or(0) - name.bytes().min().unwrap_or(0);
            name.bytes().all(|b| b.is_ascii_alphabetic()) && spread > NEIGHBOURS
        };
        self.monomials.iter().filter(|name| name.len() > 1).all(|name| is_word(name))
    }

    /// Whether the names are as likely monomials as variables, even if the terms then differ in
    /// degree. They are not in `2*x2 + 3*x3`, where one letter has the indices of a linear form.
    pub(super) fn suggests_monomials(&self) -> bool {
        if self.monomials.iter().all(|name| name.chars().all(char::is_alphabetic)) {
            let singles = self.monomials.iter().filter(|name| name.len() == 1);
            let alone: BTreeSet<char> = singles.flat_map(|name| name.chars()).collect();
            let shares = |name: &String| name.len() > 1 && name.chars().any(|c| alone.contains(&c));
            return !self.has_words() && (self.has_constant || self.monomials.iter().any(shares));
        }
        if self.letters().len() > 1 || self.monomials.iter().any(|name| name.len() == 1) {
            return true;
        }
        // Singular prints the highest power first.
        let falls = self.monomials.is_sorted_by(|a, b| (a.len(), a) > (b.len(), b));
        falls && (self.has_constant || self.has_bracket || !self.has_star)
    }

    fn letters(&self) -> BTreeSet<char> {
        self.monomials.iter().flat_map(|name| letters_of(name)).collect()
    }
}

fn letters_of(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(char::is_ascii_alphabetic)
}
