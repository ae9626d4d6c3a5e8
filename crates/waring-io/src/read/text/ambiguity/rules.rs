//! The rules for names that no one has declared.

use rustc_hash::FxHashSet;
use waring_poly::limits::VARIABLES;

use super::doubts::follows_number;
use crate::note::Note;
use crate::read::digits::count_digits;
use crate::read::error::{Result, needs_declaration, shorten};
use crate::read::text::clean::frame::Frame;
use crate::read::text::lex::name::{is_subscript, letters, natural_order};
use crate::read::text::names::reserved::is_imaginary_unit;
use crate::read::text::names::scope::{Scope, Use};
use crate::read::text::names::split::Pieces;
use crate::read::text::parse::misplaced::exponent_or_variable;
use crate::remedy::Remedy;

/// The variables of a text, given its names.
pub(crate) struct Inferred {
    /// In natural order.
    pub(crate) variables: Vec<String>,
    /// Whether some name is a product of them, so that the text must be read again.
    pub(crate) has_products: bool,
    pub(crate) notes: Vec<Note>,
}

/// A name is a product if it splits into names that stand alone. Going from short names to long
/// ones settles those first. If `letters_multiply`, every letter counts as standing alone.
pub(crate) fn infer(frame: &Frame<'_>, scope: &Scope, letters_multiply: bool) -> Result<Inferred> {
    let mut uses: Vec<&Use> = scope.uses.iter().collect();
    uses.sort_by_key(|used| used.name.len());
    let (mut pieces, mut known, mut variables) = (Pieces::default(), Vec::new(), Vec::new());
    if let Some(generator) = scope.generator() {
        pieces.insert(generator, 0);
        known.push(generator);
    }
    uses.retain(|used| !is_imaginary_unit(&used.name) && scope.generator() != Some(&used.name));
    for used in &uses {
        for factor in sure_factors(frame, used, letters_multiply)? {
            if pieces.get(factor).is_none() {
                pieces.insert(factor, known.len() as u32);
                known.push(factor);
                variables.push(factor.to_owned());
            }
        }
    }
    let (mut example, mut products) = (None, 0);
    for used in uses {
        let name = used.name.as_str();
        match pieces.split(name, false).map_err(|error| error.at(used.at))? {
            Some(factors) if factors.len() > 1 => {
                let factors = factors.iter().map(|power| known[power.variable as usize]);
                example.get_or_insert_with(|| (name, factors.collect::<Vec<_>>().join("*")));
                products += 1;
            }
            Some(_) => {}
            None => {
                check_call(used, &pieces)?;
                pieces.insert(name, known.len() as u32);
                known.push(name);
                variables.push(name.to_owned());
            }
        }
        VARIABLES.check(variables.len())?;
    }
    variables.sort_by(|a, b| natural_order(a, b));
    let mut notes = constants(frame, scope, &variables)?;
    if let Some((name, product)) = example {
        let more = if products > 1 { ", and other such names likewise" } else { "" };
        notes.push(Note::reading_unless(
            Remedy::Declare,
            format!(
                "`{name}` is read as the product {product}{more}; if it is one variable, declare \
             the variables"
            ),
        ));
    }
    let mut doubtful = variables.iter().filter(|name| looks_like_product(name, &pieces));
    if let Some(name) = doubtful.next() {
        let more = if doubtful.next().is_some() { ", and other such names likewise" } else { "" };
        notes.push(Note::reading_unless(
            Remedy::Declare,
            format!(
                "`{name}` is read as one variable{more}; if it is a product, write it with `*` or \
             declare the variables"
            ),
        ));
    }
    Ok(Inferred { variables, has_products: products > 0, notes })
}

/// The factors of a name that is a product whether or not they stand alone, as `x_1x_2` always is.
fn sure_factors<'u>(
    frame: &Frame<'_>,
    used: &'u Use,
    letters_multiply: bool,
) -> Result<Vec<&'u str>> {
    let factors = letters(&used.name);
    let is_indexed = |factor: &&str| match factor.as_bytes() {
        [_, b'_', digits @ ..] => count_digits(digits) == digits.len(),
        _ => false,
    };
    // LaTeX makes one name of several letters with a command, as in `\mathit{ab}` or `{\it ab}`.
    let (before, from) = frame.text.split_at(used.at);
    let is_set_as_one = from.starts_with('\\')
        || [r"\it", r"\rm"].iter().any(|font| before.trim_end().ends_with(font));
    let is_product = factors.iter().all(is_indexed) || letters_multiply && !is_set_as_one;
    if !is_product || factors.len() < 2 {
        return Ok(vec![]);
    }
    if factors.iter().any(|factor| is_imaginary_unit(factor)) {
        let message = format!(
            "`{}` may hold the imaginary unit: write `*` between its factors, or declare the \
             variables",
            shorten(&used.name)
        );
        return Err(needs_declaration(message).at(used.at));
    }
    Ok(factors)
}

/// `x(y + z)` is a product only if something else shows that `x` is not a function.
fn check_call(used: &Use, pieces: &Pieces) -> Result<()> {
    let name = &used.name;
    if let Some((stem, _)) = name.split_once('(').filter(|(stem, _)| pieces.get(stem).is_some()) {
        let message = format!(
            "`{name}` may be a variable or a multiple of `{stem}`: write `*`, or declare the \
             variables"
        );
        return Err(needs_declaration(message).at(used.at));
    }
    let indexed = name.contains(['_', '[', '(', '\\', '$']) || name.ends_with(is_subscript);
    if used.called && !indexed {
        let message = format!(
            "`{name}` looks like a function, and only sqrt and RootSum are read. If it is a \
             factor, write `*` after it or declare the variables"
        );
        return Err(needs_declaration(message).at(used.at));
    }
    Ok(())
}

/// Whether a variable is a few letters, or starts or ends with another, as `xyz` beside `x`, or
/// has a letter after a digit, as `x1x2`.
fn looks_like_product(name: &str, pieces: &Pieces) -> bool {
    const FEW: usize = 3;
    let known = |part: &str| pieces.get(part).is_some();
    let mut cuts = name.char_indices().skip(1).filter(|(_, c)| c.is_alphabetic());
    let count = name.chars().filter(|c| c.is_alphabetic()).count();
    cuts.any(|(i, _)| {
        let (head, tail) = name.split_at(i);
        head.ends_with(|c: char| c.is_ascii_digit())
            || !head.ends_with(['_', '{', ','])
                && !name.starts_with('\\')
                && (count <= FEW || known(head) || known(tail))
    })
}

/// Notes on names that are a constant in one system and a variable in another.
fn constants(frame: &Frame<'_>, scope: &Scope, variables: &[String]) -> Result<Vec<Note>> {
    let variables: FxHashSet<&str> = variables.iter().map(String::as_str).collect();
    let has = |name: &str| variables.contains(name);
    let mut notes = Vec::new();
    for Use { name, at, .. } in
        scope.uses.iter().filter(|used| scope.generator() != Some(&used.name))
    {
        let capitals = || variables.iter().any(|v| matches!(v.as_bytes(), [b'A'..=b'Z']));
        let unit = "is read as the imaginary unit; to make it a variable, declare the variables";
        match name.as_str() {
            "im" | "ii" if has("i") || has("re") || has("jj") => {
                let message = format!(
                    "`{name}` may be the imaginary unit or not: write `I` for the unit, or \
                     declare the variables"
                );
                return Err(needs_declaration(message).at(*at));
            }
            "im" | "ii" => notes.push(Note::reading_unless(Remedy::Declare, format!("`{name}` {unit}"))),
            "I" if capitals() => notes.push(Note::reading_unless(Remedy::Declare, format!("`I` {unit}"))),
            "j" | "J" if follows_number(frame.text, frame.start, name) => notes.push(Note::reading(format!(
                "`{name}` after a number is read as a variable, not as in Python's `2{name}`; the \
                 imaginary unit is `I`, as in 2*I"
            ))),
            "j" if has("i") || has("k") => {}
            "i" | "j" | "𝑖" => {
                notes.push(Note::reading(format!("`{name}` is read as a variable; the imaginary unit is `I`")));
            }
            "E" if !has("D") && !has("F") => {
                notes.push(Note::reading("`E` is read as a variable, not as Euler's number"));
            }
            _ => {}
        }
    }
    let cyrillic = variables.iter().filter(|name| name.contains(|c| matches!(c, 'Ѐ'..='ӿ'))).min();
    if let Some(name) = cyrillic.filter(|_| variables.iter().any(|name| name.is_ascii())) {
        notes.push(Note::reading(format!(
            "`{name}` has a Cyrillic letter, and differs from any Latin name like it"
        )));
    }
    Ok(notes)
}

/// Refuses `2e3` in a text that also has a variable `e` or `e3`.
pub(crate) fn check_exponents(scope: &Scope) -> Result<()> {
    match scope.doubtful.iter().find(|(letter, ..)| scope.has_letter(*letter)) {
        Some((_, at, number)) => Err(exponent_or_variable(number).at(*at)),
        None => Ok(()),
    }
}
