//! The variables that a text declares for itself: the generators of a `Poly`, or the arguments of
//! its label.

use rustc_hash::FxHashSet;

use crate::read::text::clean::frame::Frame;
use crate::read::text::lex::lexer::{Lexer, Token};
use crate::read::text::lex::name::{is_letter, letters};

/// `generator` names that of the coefficient field, which cannot be a variable.
pub(crate) fn declared<'f>(frame: &'f Frame<'_>, generator: Option<&str>) -> Option<&'f [String]> {
    let names = match &frame.generators {
        Some(generators) => generators,
        None if are_scalars(frame) => &frame.arguments,
        None => return None,
    };
    let mut seen = FxHashSet::from_iter(generator);
    names.iter().all(|name| seen.insert(name)).then_some(names)
}

/// Whether the arguments are variables of the text. In `f(x) = x_1^3 + x_2^3` and `f(v) = x^3 + y^3`
/// they are vectors: one occurs only with an index, or none occurs.
fn are_scalars(frame: &Frame<'_>) -> bool {
    if frame.arguments.is_empty() {
        return false;
    }
    let arguments: FxHashSet<&str> = frame.arguments.iter().map(String::as_str).collect();
    let mut bare = FxHashSet::<&str>::default();
    let mut indexed = FxHashSet::<&str>::default();
    for (token, _) in Lexer::new(frame.text, frame.start, &[]).spelled_tokens() {
        let Token::Name(name) = token else { continue };
        if let Some(argument) = arguments.get(&*name) {
            bare.insert(argument);
            continue;
        }
        for factor in letters(&name).into_iter().chain([&*name]) {
            match arguments.get(factor) {
                Some(argument) => bare.extend([argument]),
                None => indexed.extend(stem(factor).and_then(|stem| arguments.get(stem))),
            }
        }
    }
    !bare.is_empty() && indexed.is_subset(&bare)
}

/// What comes before the index of a name that has one.
fn stem(name: &str) -> Option<&str> {
    let (index, _) = name.char_indices().skip(1).find(|&(_, c)| !is_letter(c))?;
    Some(&name[..index])
}
