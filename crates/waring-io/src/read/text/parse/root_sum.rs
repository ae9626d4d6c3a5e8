//! The fixed parts of `RootSum(q(t), Lambda(t, summand))`.

use crate::read::error::{Error, Result};
use crate::read::text::lex::lexer::{Lexer, Token};

/// Reads the bracket after `RootSum`, and returns the bound name. The modulus uses that before
/// `Lambda` gives it, so this looks ahead.
pub(super) fn open(lexer: &mut Lexer<'_>) -> Result<String> {
    if lexer.next()? != Token::Open(')') {
        return Err(misspelled());
    }
    let mut ahead = lexer.clone();
    while !matches!(ahead.next()?, Token::Comma | Token::End) {}
    lambda(&mut ahead)
}

/// Reads `Lambda(t,` and returns the name.
pub(super) fn lambda(lexer: &mut Lexer<'_>) -> Result<String> {
    match [lexer.next()?, lexer.next()?, lexer.next()?, lexer.next()?] {
        [Token::Name(word), Token::Open(')'), Token::Name(name), Token::Comma]
            if word == "Lambda" =>
        {
            Ok(name.into_owned())
        }
        _ => Err(misspelled()),
    }
}

pub(super) fn misspelled() -> Error {
    Error::new("write a sum over roots as RootSum(q(t), Lambda(t, summand))")
}
