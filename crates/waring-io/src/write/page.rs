//! A whole result: the formula, then comment lines.

use std::io::{self, Write};

use waring_algorithms::{Minimisation, Orbit, Outcome, Rank, Reason, Split};
use waring_arith::parallel;
use waring_poly::CoefficientField;

use super::comments::{self, count};
use super::terms::Terms;
use super::{atoms, border, bounds, fitted};
use crate::json::{certificate_text, minor_object};
use crate::notation::{Style, Sum, polynomial_text};
use crate::read;
use crate::report::{Any, Decision, Fitted, Report};

/// On a terminal, a formula that is longer gets a line for each term.
const TERMINAL_WIDTH: usize = 100;

/// Writes a report. In [`Style::Text`], a decomposition reads back as its input.
///
/// The formula takes one line, however long: some systems end an expression at a line break.
pub fn page(report: Any, style: Style, out: &mut dyn Write) -> io::Result<()> {
    Page { style, width: usize::MAX, out }.report(report)
}

/// The same as [`page`], but a long formula gets a line for each term.
#[doc(hidden)]
pub fn page_for_terminal(report: Any, style: Style, out: &mut dyn Write) -> io::Result<()> {
    Page { style, width: TERMINAL_WIDTH, out }.report(report)
}

struct Page<'a> {
    style: Style,
    /// The longest formula that stays on one line.
    width: usize,
    out: &'a mut dyn Write,
}

impl Page<'_> {
    fn report(&mut self, report: Any) -> io::Result<()> {
        match report {
            Any::Decomposition(report) => self.decomposition(report)?,
            Any::Decision(report) => self.decision(report)?,
            Any::Minimisation(report) => self.minimisation(report)?,
            Any::Rank(report) => self.rank(report)?,
            Any::Split(report) => self.split(report)?,
            Any::Fitted(report) => self.fitted(report)?,
        }
        if !matches!(report, Any::Fitted(_)) {
            self.atoms(report)?;
        }
        if let (_, _, Some(stats)) = report.common() {
            self.comment(&comments::work(stats))?;
        }
        Ok(())
    }

    fn decomposition(&mut self, report: &Report<Outcome>) -> io::Result<()> {
        let outcome = &report.result;
        if let Some(reason) = outcome.verdict.reason {
            return self.refusal(report, reason);
        }
        self.orbits(report, &outcome.orbits, outcome.degree, outcome.coefficient_field.as_ref())?;
        self.comment(&comments::properties(outcome))
    }

    fn refusal(&mut self, report: &Report<Outcome>, reason: Reason) -> io::Result<()> {
        let outcome = &report.result;
        self.comment(&comments::refusal(reason, outcome.over))?;
        let essential = count(outcome.essential_variables, "essential variable");
        self.comment(&format!("It has degree {} and {essential}.", outcome.degree))?;
        if report.certificate {
            self.comment(&format!("certificate: {}", certificate_text(outcome)))?;
        }
        self.comment(&comments::reliability(&report.error_bound))
    }

    fn decision(&mut self, report: &Report<Decision>) -> io::Result<()> {
        let Decision { verdict, over, .. } = &report.result;
        let word = if verdict.is_yes() { "yes" } else { "no" };
        writeln!(self.out, "{}", self.style.pick(word, &format!(r"\text{{{word}}}")))?;
        if let Some(reason) = verdict.reason {
            self.comment(&comments::refusal(reason, *over))?;
        }
        self.comment(&comments::reliability(&report.error_bound))
    }

    fn minimisation(&mut self, report: &Report<Minimisation>) -> io::Result<()> {
        let Report { variables, result, .. } = report;
        let names: Vec<String> = result.pivots.iter().map(|&j| variables[j].clone()).collect();
        let reduced = polynomial_text(&result.reduced, &names, self.style);
        self.declare(&names, &[&reduced])?;
        writeln!(self.out, "{reduced}")?;
        self.define_generator(result.coefficient_field.as_ref())?;
        let essential = count(names.len(), "essential variable");
        let lead_in = if names.is_empty() {
            ""
        } else {
            " The input is this polynomial after the substitution:"
        };
        self.comment(&format!("{essential}.{lead_in}"))?;
        let terms = Terms::new(self.style, variables, result.coefficient_field.as_ref(), 1);
        for (&j, row) in result.pivots.iter().zip(result.forms.rows()) {
            let linear_form = terms.linear_form(row.iter().map(|x| terms.numbers.element(x)));
            self.comment(&format!("  {} -> {}", terms.names[j], linear_form.text()))?;
        }
        Ok(())
    }

    /// The blocks with their linear forms put in, and then each on its own.
    fn split(&mut self, report: &Report<Split>) -> io::Result<()> {
        let Report { variables, result, .. } = report;
        let terms = Terms::new(self.style, variables, result.coefficient_field.as_ref(), 1);
        let summands: Vec<Sum> = result.blocks.iter().map(|block| terms.block(block)).collect();
        self.formula(variables, &summands)?;
        self.define_generator(result.coefficient_field.as_ref())?;
        self.comment(&comments::blocks(result))?;
        for (block, summand) in result.blocks.iter().zip(&summands).filter(|_| summands.len() > 1) {
            self.comment(&format!("  {}: {}", comments::block(block), summand.text()))?;
        }
        Ok(())
    }

    fn rank(&mut self, report: &Report<Rank>) -> io::Result<()> {
        let result = &report.result;
        if let (Some(_), Some((digits, decimals))) = (&result.enclosure, &report.terms) {
            let terms = Terms::new(self.style, &report.variables, None, result.degree);
            let summands: Vec<Sum> = decimals.iter().map(|term| terms.decimal(term)).collect();
            self.formula(&report.variables, &summands)?;
            self.comment(&bounds::enclosure(*digits))?;
        } else if result.upper_bound.is_some() {
            self.orbits(report, &result.orbits, result.degree, result.coefficient_field.as_ref())?;
        }
        self.comment(&bounds::rank(result))?;
        if let Some(border) = &result.border {
            self.comment(&border::in_words(border, result.upper_bound))?;
        }
        match &result.certificate {
            Some(minor) => self.comment(&format!("certificate: {}", minor_object(minor))),
            None => Ok(()),
        }
    }

    fn atoms(&mut self, report: Any) -> io::Result<()> {
        self.comment(&atoms::table(report, self.style).unwrap_or_default())
    }

    /// A fit to moments leads with its atoms, and any other with its formula.
    fn fitted(&mut self, report: &Report<Fitted>) -> io::Result<()> {
        let Report { variables, result, .. } = report;
        let terms = Terms::new(self.style, variables, None, result.degree);
        let numbers = result.terms_for_text().iter().zip(fitted::estimates(result));
        let summands: Vec<Sum> =
            numbers.map(|(numbers, estimates)| terms.fitted(numbers, &estimates)).collect();
        if report.atoms.is_some() {
            self.atoms(Any::Fitted(report))?;
            self.comment(&fitted::quality(result))?;
            return self.formula(variables, &summands);
        }
        self.formula(variables, &summands)?;
        self.comment(&fitted::quality(result))?;
        self.comment(&fitted::errors(result, &terms.numbers).unwrap_or_default())
    }

    /// The sum of the orbits, then its terms in decimals if the report has them.
    fn orbits<T>(
        &mut self,
        report: &Report<T>,
        orbits: &[Orbit],
        degree: u32,
        coefficient_field: Option<&CoefficientField>,
    ) -> io::Result<()> {
        let terms = Terms::new(self.style, &report.variables, coefficient_field, degree);
        let square_roots = terms.allows_square_roots(orbits);
        let summands: Vec<Sum> =
            parallel::map(orbits, |orbit| terms.orbit(orbit, square_roots)).flatten().collect();
        self.formula(&report.variables, &summands)?;
        self.define_generator(coefficient_field)?;
        if let Some((digits, decimals)) = &report.terms {
            self.comment(&format!("The terms, to {}:", count(*digits as usize, "digit")))?;
            for term in decimals {
                self.comment(&format!("  {}", terms.decimal(term).text()))?;
            }
        }
        Ok(())
    }

    /// Square roots speak for themselves, but a named generator does not.
    fn define_generator(&mut self, coefficient_field: Option<&CoefficientField>) -> io::Result<()> {
        match coefficient_field.and_then(comments::generator) {
            Some(definition) => self.comment(&definition),
            None => Ok(()),
        }
    }

    /// Names such as `I`, or `xy` beside `x` and `y`, would otherwise be read differently.
    fn declare(&mut self, names: &[String], summands: &[&str]) -> io::Result<()> {
        if self.style == Style::Latex || names.is_empty() {
            return Ok(());
        }
        let has = |sign| summands.iter().any(|summand| summand.contains(sign));
        let is_plain = names.iter().all(|name| name.len() == 1)
            || summands.is_empty()
            || has('^') && (has('*') || !read::may_be_products(names));
        if read::speak_for_themselves(names)
            && (is_plain
                || read::read_back(&summands.join(" + "), names)
                    == read::ReadBack::InTheseVariables)
        {
            return Ok(());
        }
        writeln!(self.out, "{}{}", read::DECLARATION, names.join(" "))
    }

    fn formula(&mut self, names: &[String], summands: &[Sum]) -> io::Result<()> {
        self.declare(names, &summands.iter().map(Sum::text).collect::<Vec<_>>())?;
        let Some((first, others)) = summands.split_first() else { return writeln!(self.out, "0") };
        let length: usize = summands.iter().map(|summand| summand.text().len() + " + ".len()).sum();
        let separator = if length <= self.width { ' ' } else { '\n' };
        self.out.write_all(first.text().as_bytes())?;
        for summand in others {
            let sign = if summand.starts_negative() { '-' } else { '+' };
            write!(self.out, "{separator}{sign} {}", summand.without_sign())?;
        }
        writeln!(self.out)
    }

    fn comment(&mut self, text: &str) -> io::Result<()> {
        for line in text.lines() {
            writeln!(self.out, "{} {line}", self.style.pick("#", "%"))?;
        }
        Ok(())
    }
}
