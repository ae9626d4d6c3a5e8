//! Polynomial text.
//!
//! | stage | its job | it uses |
//! |---|---|---|
//! | [`lex`] | blanks, names and tokens | |
//! | [`clean`] | joins broken lines, and takes off prompts and labels | `lex` |
//! | [`names`] | says what each name stands for | `lex` |
//! | [`build`] | folds constants and monomials, and makes a circuit of the rest | |
//! | [`plain`] | a fast path for expanded text, alone or in brackets | `lex`, `names` |
//! | [`parse`] | the grammar | all the above |
//! | [`ambiguity`] | picks a reading of undeclared names, or refuses | `parse` and above |
//!
//! Whether `xy^2` is a square or x·y² depends on the rest of the text. So undeclared text is first
//! parsed with every name a variable. If the [`rules`] then find products among the names, it is
//! parsed once more, as if the true variables had been declared.

mod ambiguity;
mod build;
mod clean;
mod lex;
mod names;
mod parse;
mod plain;

use ambiguity::short::Undeclared;
use ambiguity::{arguments, doubts, juxtaposition, rules};
use clean::frame::{self, Frame};
pub(super) use clean::frame::{after_labels, is_trailer};
use clean::splice::Spliced;
use clean::{display, list, residues};
pub(super) use lex::lexer::is_name;
pub(crate) use lex::name::may_be_products;
pub use lex::name::natural_order;
pub(super) use names::declared::check_declared;
use names::scope::Scope;
use parse::parser;
use waring_poly::{Circuit, Polynomial};

use super::error::{Error, Result, fail};
use super::input::Input;
use super::options::Options;
use crate::remedy::Remedy;

pub(super) fn read(text: &str, options: &Options) -> Result<Input> {
    check_declared(options)?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let spliced = Spliced::new(text);
    read_spliced(&spliced.text, options)
        .map_err(|error| display::explain(&spliced.text, error))
        .map_err(|error| name_a_list(&spliced.text, options, error))
        .map_err(|error| error.map_offset(|offset| spliced.original_offset(offset)).locate(text))
}

/// Says so if a text that is no polynomial is a list of them. Commas between digits, and lines, may be meant otherwise.
fn name_a_list(text: &str, options: &Options, error: Error) -> Error {
    if options.several || error.limit().is_some() {
        return error;
    }
    let as_list = read_spliced(text, &Options { several: true, ..options.clone() });
    let count = match as_list {
        Ok(list) if !list.others.is_empty() && !list.variables.is_empty() => list.others.len() + 1,
        _ => return error,
    };
    let is_no_separator = |at: usize| {
        text[..at].ends_with('\\') || text[at + 1..].starts_with(|c: char| c.is_ascii_digit())
    };
    if text.match_indices(',').all(|(at, _)| is_no_separator(at))
        && !text.trim_start().starts_with(['[', '{'])
    {
        return if error.remedy().is_some() { error } else { error.with_remedy(Remedy::Several) };
    }
    let message = format!("the input is a list of {count} polynomials, and one is expected");
    Error::new(message).with_remedy(Remedy::Several)
}

fn read_spliced(text: &str, options: &Options) -> Result<Input> {
    let (text, mut modulus) =
        if options.residues { residues::strip(text)? } else { (text.into(), None) };
    if !options.several {
        display::check(&text)?;
    }
    let frames = if options.several { list::members(&text)? } else { vec![Frame::new(&text)?] };
    for frame in &frames {
        if frame.modulus.is_some() && !options.residues {
            return fail(frame.text.len(), "coefficients in a finite field are not read");
        }
        residues::agree(&mut modulus, frame.modulus.clone(), frame.start)?;
    }
    let mut input = match &frames[..] {
        [only] => {
            let (scope, circuit) = resolve(&text, only, options)?;
            scope.finish(circuit)?
        }
        members => read_members(members, options)?,
    };
    input.modulus = modulus;
    Ok(input)
}

/// The names are resolved in the sum of the members, and each is then parsed with those meanings.
fn read_members(members: &[Frame<'_>], options: &Options) -> Result<Input> {
    let text = &list::joined(members);
    let mut sum = Frame { text, start: members[0].start, ..Frame::default() };
    for member in members {
        sum.labels.extend_from_slice(&member.labels);
        sum.parameters.extend_from_slice(&member.parameters);
        sum.is_in_math_mode |= member.is_in_math_mode;
    }
    if members.iter().all(|member| member.arguments == members[0].arguments) {
        sum.arguments.clone_from(&members[0].arguments);
    }
    let (mut scope, _) = resolve(text, &sum, options)?;
    let notes = std::mem::take(&mut scope.notes);
    let mut circuits = Vec::new();
    for member in members {
        circuits.push(circuit_of(member, &mut scope)?);
    }
    scope.notes = notes;
    let mut input = scope.finish(circuits.remove(0))?;
    let first = &input.polynomial;
    for circuit in circuits {
        input.others.push(Polynomial::new(first.variables(), first.symbols().to_vec(), circuit)?);
    }
    Ok(input)
}

/// What each name stands for, and the circuit with those meanings.
fn resolve(text: &str, frame: &Frame<'_>, options: &Options) -> Result<(Scope, Circuit)> {
    let field = options.field.as_ref();
    let generator = field.and_then(|field| field.name());
    let declared = options.variables.as_deref().or_else(|| arguments::declared(frame, generator));
    let mut scope = match declared {
        Some(names) => {
            // Only the caller can ask for Singular's short spelling: beside `f(x)`, `x1` is no power.
            let are_letters = names.iter().all(|name| name.chars().count() == 1);
            Scope::closed(field, names, are_letters && options.variables.is_some())
        }
        None => Scope::open(field),
    };
    let mut circuit = circuit_of(frame, &mut scope)?;
    if declared.is_none() {
        let mut inferred = rules::infer(frame, &scope, false)?;
        let variables = &inferred.variables;
        if juxtaposition::letters_multiply(frame, field, variables)? {
            inferred = rules::infer(frame, &scope, true)?;
        } else {
            let note = Undeclared { frame, field, scope: &scope, variables }.check()?;
            inferred.notes.extend(note);
        }
        rules::check_exponents(&scope)?;
        if inferred.has_products {
            drop(circuit);
            let doubtful = std::mem::take(&mut scope.doubtful);
            scope = Scope::closed(field, &inferred.variables, false);
            scope.doubtful = doubtful;
            circuit = circuit_of(frame, &mut scope)?;
        }
        scope.notes.append(&mut inferred.notes);
    }
    rules::check_exponents(&scope)?;
    if let Some((label, at)) =
        frame.labels.iter().find(|(label, _)| scope.uses.iter().any(|used| used.name == *label))
    {
        return fail(*at, frame::equation(label));
    }
    // A parameter's name may have passed for a product.
    if let Some(used) = scope.uses.iter().find(|used| frame.parameters.contains(&used.name))
        && options.variables.is_none()
        && generator != Some(&used.name)
    {
        return Err(scope.undeclared(&used.name).at(used.at));
    }
    scope.notes.extend(doubts::dashed_term(text, &scope));
    Ok((scope, circuit))
}

/// The circuit, in the final numbering of the scope.
fn circuit_of(frame: &Frame<'_>, scope: &mut Scope) -> Result<Circuit> {
    if let Some(terms) = plain::parse(frame.text, frame.start, scope) {
        return Ok(terms.into());
    }
    let mut circuit = parser::parse(frame.text, frame.start, scope)?;
    circuit.rename(&scope.numbering());
    Ok(circuit)
}
