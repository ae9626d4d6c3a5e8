//! Telling when a text may be in Singular's short spelling, where `x2y` is x²y, or may hold
//! products of indexed letters, such as `x1x2`.

use std::collections::BTreeSet;

use waring_poly::CoefficientField;

use super::degrees::{Outcome, try_reading};
use super::singular::{self, Shape};
use crate::note::Note;
use crate::read::digits::count_digits;
use crate::read::error::{Error, Result, shorten};
use crate::read::text::clean::frame::Frame;
use crate::read::text::lex::name::natural_order;
use crate::read::text::names::scope::{Scope, Use};
use crate::remedy::Remedy;

const PARAMETERS: &str = ". A letter in brackets is then a variable too: if it is a number, write \
    it with `I` or sqrt(k)";

/// A text with no declared variables, and what it has been read as.
pub(crate) struct Undeclared<'a> {
    pub(crate) frame: &'a Frame<'a>,
    pub(crate) field: Option<&'a CoefficientField>,
    pub(crate) scope: &'a Scope,
    /// In natural order.
    pub(crate) variables: &'a [String],
}

/// How likely it is that a text is in the short spelling.
#[derive(Clone, Copy, PartialEq)]
enum Likelihood {
    Unlikely,
    /// Enough for a note.
    Possible,
    /// Enough to refuse the text.
    Likely,
}

/// One meaning of a name, and the variables that give it.
struct Reading {
    meaning: String,
    variables: Vec<String>,
}

impl Undeclared<'_> {
    /// Refuses the text if another spelling is as likely, and gives a note if one is possible.
    pub(crate) fn check(&self) -> Result<Option<Note>> {
        let is_spelled = |name: &String| name.bytes().all(|b| b.is_ascii_alphanumeric());
        let is_long = |used: &&Use| used.name.len() > 1 && self.is_variable(&used.name);
        if !self.variables.iter().all(is_spelled) {
            return Ok(None);
        }
        // This spares ordinary texts, such as those in x1, x2, …, a second pass.
        let monomials = self.scope.uses.iter().all(|used| singular::is_monomial(&used.name));
        if self.scope.explicit && !monomials {
            return Ok(None);
        }
        let Some(mut shown) = self.scope.uses.iter().find(is_long) else { return Ok(None) };

        let mut readings = Vec::new();
        if let Some((run, variables)) = self.indexed_reading()? {
            shown = run;
            readings.push(Reading { meaning: indexed_factors(&run.name).join("*"), variables });
        }
        let shape = if monomials { singular::shape(self.frame) } else { Shape::Products };
        let short = Reading {
            meaning: format!("{} in Singular's short spelling", spell_out(&shown.name)),
            variables: self.letters(),
        };
        match self.likelihood(&shape, &short.variables)? {
            Likelihood::Likely => readings.push(short),
            _ if !readings.is_empty() => {}
            Likelihood::Possible => {
                let choice = format!(
                    "`{}` is read as one variable, not as {}; for that, declare the variables {}",
                    shown.name,
                    short.meaning,
                    short.variables.join(",")
                );
                return Ok(Some(Note::reading_unless(Remedy::Declare, choice)));
            }
            Likelihood::Unlikely => return Ok(None),
        }
        readings.push(Reading { meaning: "one variable".into(), variables: self.variables.into() });
        let has_parameters = matches!(shape, Shape::Printed(terms) if terms.has_parameters());
        Err(refusal(shown, readings, if has_parameters { PARAMETERS } else { "" }))
    }

    fn likelihood(&self, shape: &Shape, letters: &[String]) -> Result<Likelihood> {
        let explicit = self.scope.explicit;
        // `x1 + x2` is plainly a linear form, and `x2*x3` a product.
        let several = letters.len() > 1;
        let may_have_powers = several && self.has_digits();
        match shape {
            Shape::Powers => return Ok(Likelihood::Unlikely),
            Shape::Products if explicit && !may_have_powers => return Ok(Likelihood::Unlikely),
            _ => {}
        }
        Ok(match (shape, try_reading(self.frame, self.field, letters, true)?) {
            (_, Outcome::Unreadable) => Likelihood::Unlikely,
            (_, Outcome::Form) if !explicit => Likelihood::Likely,
            (Shape::Printed(terms), Outcome::Form) if !terms.has_words() => Likelihood::Likely,
            (Shape::Printed(terms), _) if terms.suggests_monomials() => Likelihood::Likely,
            (_, Outcome::Form) if may_have_powers => {
                // As it stands, `x2*y + y3` is no form, but `x2*y3` is one.
                match try_reading(self.frame, self.field, self.variables, false)? {
                    Outcome::Form => Likelihood::Possible,
                    _ => Likelihood::Likely,
                }
            }
            _ if several && !explicit => Likelihood::Possible,
            _ => Likelihood::Unlikely,
        })
    }

    fn is_variable(&self, name: &str) -> bool {
        self.variables.binary_search_by(|variable| natural_order(variable, name)).is_ok()
    }

    fn has_digits(&self) -> bool {
        self.variables.iter().any(|name| name.contains(|c: char| c.is_ascii_digit()))
    }

    /// The variables of the short spelling.
    fn letters(&self) -> Vec<String> {
        let marks = self.scope.doubtful.iter().map(|doubt| doubt.0);
        let bytes = self.variables.iter().flat_map(|name| name.bytes()).chain(marks);
        let letters: BTreeSet<u8> = bytes.filter(u8::is_ascii_alphabetic).collect();
        let mut letters: Vec<String> = letters.into_iter().map(|b| char::from(b).into()).collect();
        letters.retain(|letter| self.scope.generator() != Some(letter));
        letters
    }

    /// The first name such as `x1x2`, and the variables if all such names are products. That counts
    /// only if the text has no `*` or `^`, and is then a form.
    fn indexed_reading(&self) -> Result<Option<(&Use, Vec<String>)>> {
        if self.scope.explicit {
            return Ok(None);
        }
        let is_run =
            |used: &&Use| indexed_factors(&used.name).len() > 1 && self.is_variable(&used.name);
        let Some(run) = self.scope.uses.iter().find(is_run) else { return Ok(None) };
        let factors: BTreeSet<&str> =
            self.variables.iter().flat_map(|name| indexed_factors(name)).collect();
        let factors = factors.into_iter().filter(|name| self.scope.generator() != Some(name));
        let mut names: Vec<String> = factors.map(String::from).collect();
        names.sort_by(|a, b| natural_order(a, b));
        let outcome = try_reading(self.frame, self.field, &names, false)?;
        Ok((outcome == Outcome::Form).then_some((run, names)))
    }
}

fn refusal(shown: &Use, readings: Vec<Reading>, caveat: &str) -> Error {
    let count = if readings.len() == 2 { "two" } else { "three" };
    let mut meanings = Vec::new();
    let mut choices = Vec::new();
    for Reading { meaning, variables } in readings {
        let names = shorten(&variables.join(","));
        meanings.push(format!("{meaning} (declare the variables {names})"));
        choices.push(variables);
    }
    let meanings = meanings.join(", or ");
    let message = format!("the text has {count} readings: `{}` is {meanings}{caveat}", shown.name);
    Error::new(message).with_remedy(Remedy::DeclareOneOf(choices)).at(shown.at)
}

/// `x1y2` as `x1` and `y2`. A name with a letter that has no index stays whole.
fn indexed_factors(name: &str) -> Vec<&str> {
    let (mut factors, mut rest) = (Vec::new(), name);
    while let [letter, after @ ..] = rest.as_bytes() {
        let digits = count_digits(after);
        if !letter.is_ascii_alphabetic() || digits == 0 {
            return vec![name];
        }
        factors.push(&rest[..=digits]);
        rest = &rest[1 + digits..];
    }
    factors
}

/// `x2y` as `x^2*y`.
fn spell_out(name: &str) -> String {
    let mut product = String::new();
    for c in name.chars() {
        match (product.chars().last(), c.is_ascii_digit()) {
            (Some(_), false) => product.push('*'),
            (Some(last), true) if !last.is_ascii_digit() => product.push('^'),
            _ => {}
        }
        product.push(c);
    }
    product
}
