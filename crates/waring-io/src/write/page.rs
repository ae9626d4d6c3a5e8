//! A whole result: the formula, then comment lines.

use std::io::{self, Write};

use waring_algorithms::{Minimisation, Orbit, Outcome, Rank, Reason, Split};
use waring_poly::CoefficientField;

use super::comments::{self, count};
use super::terms::Terms;
use super::{atoms, border, bounds, fitted};
use crate::json::{certificate_text, minor_object};
use crate::notation::{Notation, Style, Sum, circuit_text};
use crate::read;
use crate::report::{Any, Decision, Fitted, Report, Scope};

/// On a terminal, a formula that is longer gets a line for each term.
const TERMINAL_WIDTH: usize = 100;

/// Writes a report. In [`Style::Text`], a decomposition reads back as its input.
///
/// The formula takes one line, however long: some systems end an expression at a line break.
pub fn page(report: Any, style: Style, out: &mut dyn Write) -> io::Result<()> {
    Page { notation: style.into(), width: usize::MAX, out }.report(report)
}

/// The same as [`page`], but a long formula gets a line for each term.
#[doc(hidden)]
pub fn page_for_terminal(report: Any, style: Style, out: &mut dyn Write) -> io::Result<()> {
    Page { notation: style.into(), width: TERMINAL_WIDTH, out }.report(report)
}

struct Page<'a> {
    notation: Notation,
    /// The longest formula that stays on one line.
    width: usize,
    out: &'a mut dyn Write,
}

impl Page<'_> {
    fn report(&mut self, report: Any) -> io::Result<()> {
        // Each line of a list is read as a polynomial.
        if report.scope().is_list() {
            self.width = usize::MAX;
        }
        match report {
            Any::Decomposition(report) => self.decomposition(report)?,
            Any::Decision(report) => self.decision(report)?,
            Any::Minimisation(report) => self.minimisation(report)?,
            Any::Rank(report) => self.rank(report)?,
            Any::Split(report) => self.split(report)?,
            Any::Fitted(report) => self.fitted(report)?,
        }
        if let (Some(p), Any::Minimisation(_) | Any::Split(_) | Any::Decision(_)) =
            (&report.scope().modulus, report)
        {
            self.comment(&format!("This is modulo {p}."))?;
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
        if report.scope == Scope::default() {
            self.comment(&comments::properties(outcome))
        } else {
            self.comment(&comments::shared_terms(outcome, &report.scope))
        }
    }

    fn refusal(&mut self, report: &Report<Outcome>, reason: Reason) -> io::Result<()> {
        let outcome = &report.result;
        self.comment(&comments::refusal(reason, outcome.over, &report.scope))?;
        self.comment(&comments::extent(outcome, &report.scope))?;
        if report.certificate {
            self.comment(&format!("certificate: {}", certificate_text(report)))?;
        }
        self.comment(&comments::reliability(&report.error_bound))
    }

    fn decision(&mut self, report: &Report<Decision>) -> io::Result<()> {
        let Decision { verdict, over, .. } = &report.result;
        let word = if verdict.is_yes() { "yes" } else { "no" };
        writeln!(self.out, "{}", self.notation.pick(word, &format!(r"\text{{{word}}}")))?;
        if let Some(reason) = verdict.reason {
            self.comment(&comments::refusal(reason, *over, &report.scope))?;
        }
        self.comment(&comments::reliability(&report.error_bound))
    }

    fn minimisation(&mut self, report: &Report<Minimisation>) -> io::Result<()> {
        let Report { variables, result, .. } = report;
        let names: Vec<String> = result.pivots.iter().map(|&j| variables[j].clone()).collect();
        let all = std::iter::once(&result.reduced).chain(&result.others);
        let reduced: Vec<String> = all.map(|g| circuit_text(g, &names, self.notation)).collect();
        self.declare(&names, &Vec::from_iter(reduced.iter().map(String::as_str)))?;
        writeln!(self.out, "{}", reduced.join("\n"))?;
        self.define_generator(result.coefficient_field.as_ref())?;
        let essential = count(names.len(), "essential variable");
        let lead_in = if names.is_empty() {
            ""
        } else if report.scope.is_list() {
            " The input is these polynomials after the substitution:"
        } else {
            " The input is this polynomial after the substitution:"
        };
        self.comment(&format!("{essential}.{lead_in}"))?;
        let terms = Terms::new(self.notation, variables, result.coefficient_field.as_ref(), 1);
        for (&j, row) in result.pivots.iter().zip(result.forms.rows()) {
            let linear_form = terms.linear_form(row.iter().map(|x| terms.numbers.element(x)));
            self.comment(&format!("  {} -> {}", terms.names[j], linear_form.text()))?;
        }
        Ok(())
    }

    /// The blocks with their linear forms put in, and then each on its own.
    fn split(&mut self, report: &Report<Split>) -> io::Result<()> {
        let Report { variables, result, .. } = report;
        let terms = Terms::new(self.notation, variables, result.coefficient_field.as_ref(), 1);
        let scope = &report.scope;
        let mut members = vec![Vec::new(); scope.members()];
        let mut lines = Vec::new();
        for block in &result.blocks {
            let summands: Vec<Sum> =
                block.polynomials().map(|g| terms.block(&block.forms, g)).collect();
            let texts: Vec<&str> = summands.iter().map(Sum::text).collect();
            lines.push(format!("  {}: {}", comments::block(block, scope), texts.join(", ")));
            for (member, summand) in members.iter_mut().zip(summands) {
                member.extend((summand.text() != "0").then_some(summand));
            }
        }
        self.formulas(variables, &members)?;
        self.define_generator(result.coefficient_field.as_ref())?;
        self.comment(&comments::blocks(result, scope))?;
        if lines.len() > 1 {
            self.comment(&lines.join("\n"))?;
        }
        Ok(())
    }

    fn rank(&mut self, report: &Report<Rank>) -> io::Result<()> {
        let result = &report.result;
        if let (Some(_), Some((digits, decimals))) = (&result.enclosure, &report.terms) {
            let terms = Terms::new(self.notation, &report.variables, None, result.degree);
            let summands: Vec<Sum> = decimals.iter().map(|term| terms.decimal(term)).collect();
            self.formula(&report.variables, summands)?;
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
        self.comment(&atoms::table(report, self.notation).unwrap_or_default())
    }

    /// A fit to moments leads with its atoms, and any other with its formula.
    fn fitted(&mut self, report: &Report<Fitted>) -> io::Result<()> {
        let Report { variables, result, .. } = report;
        let terms = Terms::new(self.notation, variables, None, result.degree);
        if report.scope.is_list() {
            return self.joint_fit(report, &terms);
        }
        let numbers = result.terms_for_text().iter().zip(fitted::estimates(result));
        let summands: Vec<Sum> =
            numbers.map(|(numbers, estimates)| terms.fitted(numbers, &estimates)).collect();
        if report.atoms.is_some() {
            self.atoms(Any::Fitted(report))?;
            self.comment(&fitted::quality(result))?;
            return self.formula(variables, summands);
        }
        self.formula(variables, summands)?;
        self.comment(&fitted::quality(result))?;
        self.comment(&fitted::errors(result, &terms.numbers).unwrap_or_default())
    }

    /// A line for each power, since the sums of a stack would repeat them all for each tensor.
    fn joint_fit(&mut self, report: &Report<Fitted>, terms: &Terms) -> io::Result<()> {
        let Report { variables, scope, result, .. } = report;
        let power = |estimates: &Vec<_>| vec![terms.fitted_power(&estimates[scope.members()..])];
        let powers: Vec<Vec<Sum>> = fitted::estimates(result).iter().map(power).collect();
        self.formulas(variables, &powers)?;
        self.comment(&fitted::quality(result))?;
        if powers.is_empty() {
            return Ok(());
        }
        self.comment(&fitted::weights(result, scope.members(), &terms.numbers))
    }

    /// The sum of the orbits, then its terms in decimals if the report has them.
    fn orbits<T>(
        &mut self,
        report: &Report<T>,
        orbits: &[Orbit],
        degree: u32,
        coefficient_field: Option<&CoefficientField>,
    ) -> io::Result<()> {
        let terms = Terms::new(self.notation, &report.variables, coefficient_field, degree);
        self.formulas(&report.variables, &terms.members(orbits, &report.scope))?;
        self.define_generator(coefficient_field)?;
        if let Some((digits, decimals)) = &report.terms {
            self.comment(&format!("The terms, to {}:", count(*digits as usize, "digit")))?;
            for term in decimals {
                self.comment(&format!("  {}", terms.decimal_line(term)))?;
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
        if self.notation == Notation::Latex || names.is_empty() {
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

    fn formula(&mut self, names: &[String], summands: Vec<Sum>) -> io::Result<()> {
        self.formulas(names, &[summands])
    }

    /// A sum for each member of a list.
    fn formulas(&mut self, names: &[String], members: &[Vec<Sum>]) -> io::Result<()> {
        self.declare(names, &members.iter().flatten().map(Sum::text).collect::<Vec<_>>())?;
        members.iter().try_for_each(|summands| self.sum(summands))
    }

    fn sum(&mut self, summands: &[Sum]) -> io::Result<()> {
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
            writeln!(self.out, "{} {line}", self.notation.pick("#", "%"))?;
        }
        Ok(())
    }
}
