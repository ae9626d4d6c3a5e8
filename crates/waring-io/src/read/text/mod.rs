//! Polynomial text.
//!
//! | stage | its job | it uses |
//! |---|---|---|
//! | [`lex`] | blanks, names and tokens | |
//! | [`clean`] | joins broken lines, and takes off prompts and labels | `lex` |
//! | [`names`] | says what each name stands for | `lex` |
//! | [`build`] | folds constants and monomials, and makes a circuit of the rest | |
//! | [`parse`] | the grammar | all the above |
//! | [`plain`] | a fast path round `parse` and `build`, for expanded text | `lex`, `names` |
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
use clean::display;
use clean::frame::{self, Frame};
pub(super) use clean::frame::{after_labels, is_trailer};
use clean::splice::Spliced;
pub(super) use lex::lexer::is_name;
pub(crate) use lex::name::may_be_products;
pub use lex::name::natural_order;
pub(super) use names::declared::check_declared;
use names::scope::Scope;
use parse::parser;
use waring_poly::Circuit;

use super::error::{Result, fail};
use super::input::Input;
use super::options::Options;

pub(super) fn read(text: &str, options: &Options) -> Result<Input> {
    check_declared(options)?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let spliced = Spliced::new(text);
    read_spliced(&spliced.text, options)
        .map_err(|error| display::explain(&spliced.text, error))
        .map_err(|error| error.map_offset(|offset| spliced.original_offset(offset)).locate(text))
}

fn read_spliced(text: &str, options: &Options) -> Result<Input> {
    display::check(text)?;
    let frame = Frame::new(text)?;
    let field = options.field.as_ref();
    let generator = field.and_then(|field| field.name());
    let declared = options.variables.as_deref().or_else(|| arguments::declared(&frame, generator));
    let mut scope = match declared {
        Some(names) => {
            // Only the caller can ask for Singular's short spelling: beside `f(x)`, `x1` is no power.
            let are_letters = names.iter().all(|name| name.chars().count() == 1);
            Scope::closed(field, names, are_letters && options.variables.is_some())
        }
        None => Scope::open(field),
    };
    let mut circuit = circuit_of(&frame, &mut scope)?;
    if declared.is_none() {
        let mut inferred = rules::infer(&frame, &scope, false)?;
        let variables = &inferred.variables;
        if juxtaposition::letters_multiply(&frame, field, variables)? {
            inferred = rules::infer(&frame, &scope, true)?;
        } else {
            let note = Undeclared { frame: &frame, field, scope: &scope, variables }.check()?;
            inferred.notes.extend(note);
        }
        rules::check_exponents(&scope)?;
        if inferred.has_products {
            drop(circuit);
            let doubtful = std::mem::take(&mut scope.doubtful);
            scope = Scope::closed(field, &inferred.variables, false);
            scope.doubtful = doubtful;
            circuit = circuit_of(&frame, &mut scope)?;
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
    scope.finish(circuit)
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
