//! The weights and nodes of moments, as a table.

use waring_algorithms::{Atom, RationalAtom, rational_atom};
use waring_arith::Rational;

use super::columns::aligned;
use super::fitted::{Estimate, estimates};
use crate::notation::{Notation, Numbers};
use crate::report::Any;

const NO_NODE: &str = "no finite node";

const NO_NODE_MEANS: &str =
    "A term with no finite node adds to the moments of the highest degree only.";

/// The lines of the table, with no comment sign, if the report has any atoms.
pub(super) fn table(report: Any, notation: Notation) -> Option<String> {
    let atoms = report.atoms().filter(|atoms| !atoms.is_empty())?;
    let (variables, degree, _) = report.common();
    let numbers = Numbers::new(notation, variables, None);
    let mut rows: Vec<Vec<String>> = match report {
        Any::Fitted(report) => {
            let fitted_row = |(term, atom): (&Vec<Estimate>, &Atom)| {
                row(&term[0], atom.node.as_ref().map(|_| &term[2..]), |z| z.text(&numbers))
            };
            estimates(&report.result).iter().zip(atoms).map(fitted_row).collect()
        }
        _ => atoms.iter().map(|atom| decimal_row(atom, &numbers)).collect(),
    };

    // The atoms are in the order of the orbits.
    let mut position = 0;
    for orbit in report.orbits_without_digits().unwrap_or_default() {
        if let (Some(atom), Some(row)) = (rational_atom(orbit, degree), rows.get_mut(position)) {
            *row = rational_row(&atom, &numbers);
        }
        position += orbit.terms();
    }

    rows.insert(0, headings(&notation.names(variables)));
    let mut lines = vec!["The atoms:".to_owned()];
    lines.extend(aligned(&rows));
    if atoms.iter().any(|atom| atom.node.is_none()) {
        lines.push(NO_NODE_MEANS.into());
    }
    Some(lines.join("\n"))
}

/// The first variable stands for the constant, and has no coordinate.
fn headings(names: &[String]) -> Vec<String> {
    let mut headings = vec!["weight".to_owned()];
    match names {
        [_, _] => headings.push("node".into()),
        _ => headings.extend(names.iter().skip(1).map(|name| format!("node {name}"))),
    }
    headings
}

fn decimal_row(atom: &Atom, numbers: &Numbers) -> Vec<String> {
    row(&atom.weight, atom.node.as_deref(), |z| numbers.decimal(z).text().into())
}

fn rational_row(atom: &RationalAtom, numbers: &Numbers) -> Vec<String> {
    let text = |x: &Rational| numbers.polynomial(std::slice::from_ref(x), "").text().into();
    row(&atom.weight, atom.node.as_deref(), text)
}

fn row<T>(weight: &T, node: Option<&[T]>, text: impl Fn(&T) -> String) -> Vec<String> {
    let mut cells = vec![text(weight)];
    match node {
        Some(node) => cells.extend(node.iter().map(text)),
        None => cells.push(NO_NODE.into()),
    }
    cells
}
