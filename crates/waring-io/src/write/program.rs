//! A result as a program for another system, which leaves the sum of the terms in `total`.

use std::io::{self, Write};

use waring_algorithms::Orbit;
use waring_arith::Rational;
use waring_linalg::Matrix;
use waring_poly::{CoefficientField, Polynomial, Symbol};
use waring_univariate::Poly;

use super::ring::Ring;
use super::terms::Terms;
use crate::notation::{Identifiers, Notation, Sum, System, fill};
use crate::read::DECLARATION;
use crate::report::Any;

/// Writes the program, and then the comments of the result's text, which is `page`. Without exact terms it is all comments.
///
/// Besides the writer's errors, it fails if the system needs a number field of too many square roots. A comment then says so.
pub fn program(report: Any, page: &str, system: System, out: &mut dyn Write) -> io::Result<()> {
    let Some(formula) = Formula::of(report) else { return as_comments(page, system, out) };
    match formula.statements(report, system) {
        Ok(statements) => writeln!(out, "{}", statements.join("\n"))?,
        Err(error) => {
            let fault =
                format!("{system} needs one number field for all the square roots: {error}");
            as_comments(&fault, system, out)?;
            return Err(io::Error::other(fault));
        }
    }
    for line in page.lines().filter(|line| line.starts_with('#')) {
        as_comments(line, system, out)?;
    }
    Ok(())
}

/// Writes each line of a page as a comment.
pub fn as_comments(page: &str, system: System, out: &mut dyn Write) -> io::Result<()> {
    for line in page.lines().filter(|line| !line.starts_with(DECLARATION)) {
        writeln!(out, "{}", system.comment(line.strip_prefix("# ").unwrap_or(line)))?;
    }
    Ok(())
}

/// What a result says that its input is.
struct Formula<'a> {
    coefficient_field: Option<&'a CoefficientField>,
    orbits: &'a [Orbit],
    blocks: Vec<Block<'a>>,
}

/// g(E·x), with a g for each member.
struct Block<'a> {
    forms: &'a Matrix<Poly<Rational>>,
    members: Vec<&'a Polynomial>,
}

impl<'a> Formula<'a> {
    fn of(report: Any<'a>) -> Option<Self> {
        let new = |field: &'a Option<_>, orbits, blocks| {
            Some(Self { coefficient_field: field.as_ref(), orbits, blocks })
        };
        match report {
            Any::Decomposition(r) if r.result.verdict.is_yes() => {
                new(&r.result.coefficient_field, &r.result.orbits, vec![])
            }
            Any::Rank(r) if r.result.upper_bound.is_some() && r.result.enclosure.is_none() => {
                new(&r.result.coefficient_field, &r.result.orbits, vec![])
            }
            Any::Minimisation(r) => {
                let members = std::iter::once(&r.result.reduced).chain(&r.result.others).collect();
                let block = Block { forms: &r.result.forms, members };
                new(&r.result.coefficient_field, &[], vec![block])
            }
            Any::Split(r) => {
                let blocks = r.result.blocks.iter();
                let blocks =
                    blocks.map(|b| Block { forms: &b.forms, members: b.polynomials().collect() });
                new(&r.result.coefficient_field, &[], blocks.collect())
            }
            _ => None,
        }
    }

    /// The field with a named generator. A block may name one though its coefficients are rational.
    fn named_field(&self) -> Option<&'a CoefficientField> {
        let symbols = self.blocks.iter().flat_map(|block| &block.members).flat_map(|g| g.symbols());
        let in_blocks = symbols.filter_map(|symbol| match symbol {
            Symbol::Generator(field) => Some(field),
            _ => None,
        });
        self.coefficient_field.into_iter().chain(in_blocks).find(|field| field.name().is_some())
    }

    fn statements(&self, report: Any, system: System) -> Result<Vec<String>, waring_poly::Error> {
        let (variables, degree, _) = report.common();
        let scope = report.scope();
        let named = self.named_field();
        let mut wanted = variables.to_vec();
        wanted.extend(named.and_then(CoefficientField::name).map(String::from));
        let (mut identifiers, mut names) = Identifiers::new(system, &wanted);
        let mut lines = Vec::new();
        for (old, new) in wanted.iter().zip(&names).filter(|(old, new)| old != new) {
            lines.push(system.comment(&format!("{new} stands for {old}")));
        }
        let renamed = named.map(|field| {
            CoefficientField::named(names.remove(variables.len()), field.embedding().clone())
        });

        let field = renamed.as_ref().or(self.coefficient_field);
        let mut terms = Terms::new(Notation::Program(system), &names, field, degree);
        terms.numbers.root = identifiers.fresh("t");
        let mut members = terms.members(self.orbits, scope);
        for block in &self.blocks {
            for (member, g) in members.iter_mut().zip(&block.members) {
                member.push(terms.block(block.forms, g));
            }
        }
        let sums: Vec<String> = members.iter().map(|summands| in_lines(summands)).collect();

        let ring = Ring {
            system,
            variables: &names,
            modulus: scope.modulus.as_ref(),
            named: renamed.as_ref(),
            root: &terms.numbers.root,
            name: identifiers.fresh("R"),
        };
        // To compare the total with the input, one needs the input's own square roots too.
        let radicands = field.and_then(CoefficientField::radicands).unwrap_or_default();
        let roots: Vec<String> = radicands.iter().map(|k| system.sqrt(k)).collect();
        lines.extend(ring.statements(sums.iter().chain(&roots), &mut identifiers)?);
        let elements: Vec<String> = sums.iter().map(|sum| ring.element(sum)).collect();
        let elements = elements.join(", ");
        let total = system.dialect().total[usize::from(scope.is_list())];
        lines.push(fill(total, &[("sum", &elements), ("sums", &elements)]));
        Ok(lines)
    }
}

/// A line for each summand, to stand in brackets.
fn in_lines(summands: &[Sum]) -> String {
    let mut summands = summands.iter().filter(|summand| summand.text() != "0");
    let Some(first) = summands.next() else { return "0".into() };
    let mut text = format!("\n  {}\n", first.text());
    for summand in summands {
        let sign = if summand.starts_negative() { '-' } else { '+' };
        text += &format!("  {sign} {}\n", summand.without_sign());
    }
    text
}
