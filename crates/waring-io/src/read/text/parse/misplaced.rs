//! How a polynomial may end, and what to say of a token that cannot continue it.

use crate::note::Note;
use crate::read::error::{Error, Result, fail, shorten};
use crate::read::text::clean::frame;
use crate::read::text::lex::blank::Gap;
use crate::read::text::lex::lexer::{Lexer, Token};

const COMMA: &str = "unexpected comma: give one polynomial, with a point for decimals as in 1.5, \
    and no separator between thousands";

/// The error for a token where an operand is due.
pub(super) fn operand(lexer: &Lexer<'_>, token: &Token<'_>) -> Error {
    let message = format!("expected a number, a variable or `(`, found {}", lexer.quote());
    let end = lexer.text.trim_end().len();
    Error::new(message).at(if *token == Token::End { end } else { lexer.start })
}

/// Checks that the polynomial ends at this token. `bracket` is the place of one still open.
pub(super) fn ending<'a>(
    lexer: &mut Lexer<'a>,
    mut token: Token<'a>,
    bracket: Option<usize>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    if let (Some(at), Token::End | Token::Stop) = (bracket, &token) {
        return fail(at, "this bracket is never closed");
    }
    if token == Token::Equals {
        let at = lexer.start;
        let zero = matches!(lexer.next()?, Token::Number(literal) if literal.text == "0");
        token = lexer.next().unwrap_or(Token::Equals);
        if !zero || bracket.is_some() || !matches!(token, Token::Stop | Token::End) {
            return fail(at, "an equation is not a polynomial: move every term to the left of `=`");
        }
        notes.push(Note::reading("the equation `... = 0` is read as its left side"));
    }
    let mut stopped = false;
    while token == Token::Stop {
        (token, stopped) = (lexer.next()?, true);
    }
    let new_line = lexer.gap == Gap::Line;
    let message = match token {
        Token::End => return Ok(()),
        _ if new_line && bracket.is_none() && frame::is_trailer(&lexer.text[lexer.start..]) => {
            return Ok(());
        }
        Token::Comma => COMMA,
        _ if stopped => "the polynomial has ended, and more follows: give one polynomial",
        Token::Number(_) if new_line => {
            "a second polynomial seems to start here: give one, and break its lines next to `+`, \
             `-` or `*`. If this line holds raised or lowered digits, print the polynomial on one \
             line, as toString does in Macaulay2, and display2d:false in Maxima"
        }
        _ if new_line => {
            "a second polynomial seems to start here: give one, and break its lines next to `+`, \
             `-` or `*`"
        }
        _ => "an operator is missing before this number: write `*`, `^` or `+`",
    };
    fail(lexer.start, message)
}

/// The error for a number such as `2e3`, whose letter may be a variable.
pub(crate) fn exponent_or_variable(number: &str) -> Error {
    Error::new(format!(
        "`{}` may be a number with an exponent, or hold a variable: write a number as in 2.0e3, \
         or put `*` before the variable",
        shorten(number)
    ))
}
