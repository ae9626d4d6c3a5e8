//! Notes on spellings that mean something else in another system. Only the tokens show them.

use rustc_hash::FxHashSet;

use crate::note::Note;
use crate::read::error::{is_line_end, shorten};
use crate::read::text::lex::blank::Gap;
use crate::read::text::lex::lexer::{Lexer, Token};
use crate::read::text::names::scope::Scope;

/// Whether a name directly follows a number somewhere, as in Python's imaginary literal `2j`.
pub(crate) fn follows_number(text: &str, start: usize, name: &str) -> bool {
    let (mut lexer, mut after_number) = (Lexer::new(text, start, &[]), false);
    loop {
        match lexer.next() {
            Ok(Token::End) | Err(_) => return false,
            Ok(Token::Name(read)) if after_number && lexer.gap == Gap::None && read == name => {
                return true;
            }
            Ok(token) => after_number = matches!(token, Token::Number(_)),
        }
    }
}

/// A note on the first comment such as `-- y^3`, whose dashes may be two signs.
pub(crate) fn dashed_term(text: &str, scope: &Scope) -> Option<Note> {
    memchr::memmem::find(text.as_bytes(), b"-- ")?;
    let variables = scope.variables().collect();
    let comments = text.split(is_line_end).filter_map(|line| line.trim().strip_prefix("-- "));
    let mut terms = comments.filter(|comment| looks_like_terms(comment, &variables));
    let first = shorten(terms.next()?);
    let more = if terms.next().is_some() { ", and other such lines likewise" } else { "" };
    Some(Note::reading(format!(
        "the line `-- {first}` is read as a comment{more}; if it is a term, write one sign before it"
    )))
}

/// Whether a line has only the tokens of a polynomial, and is not prose. Prose is a product too, so
/// it is told by a word that stands alone or next to another operand. Nothing is evaluated, so
/// comments cost no arithmetic.
fn looks_like_terms(line: &str, variables: &FxHashSet<&str>) -> bool {
    let mut lexer = Lexer::new(line, 0, &[]);
    let (mut operands, mut after_operand, mut after_word) = (0, false, false);
    loop {
        let (operand, word) = match lexer.next() {
            Ok(Token::End | Token::Stop) => return operands > usize::from(after_word),
            Ok(Token::Equals) | Err(_) => return false,
            Ok(Token::Name(name)) => {
                let letters = name.chars().take_while(|c| c.is_alphabetic()).count();
                (true, letters > 1 && !variables.contains(&*name))
            }
            Ok(token) => (matches!(token, Token::Number(_) | Token::Vulgar(..)), false),
        };
        if operand && after_operand && lexer.gap != Gap::None && (word || after_word) {
            return false;
        }
        (operands, after_operand, after_word) = (operands + usize::from(operand), operand, word);
    }
}
