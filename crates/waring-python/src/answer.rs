//! What a job hands back. It arrives in Python as a dictionary.

use pyo3::prelude::*;
use waring::{Atom, Decimal, Format, Note};

use crate::error::word;

#[derive(IntoPyObject)]
pub(crate) struct Answer {
    /// Whether the command would exit with status 0.
    yes: bool,
    json: String,
    text: String,
    latex: String,
    pub(crate) notes: Vec<String>,
    /// For exact moments. The JSON has them only if digits were asked for.
    atoms: Option<Vec<Row>>,
}

impl Answer {
    pub(crate) fn new(yes: bool, notes: &[Note], render: impl Fn(Format) -> String) -> Self {
        Self {
            yes,
            json: render(Format::Json),
            text: render(Format::Text),
            latex: render(Format::Latex),
            notes: notes.iter().map(word).collect(),
            atoms: None,
        }
    }

    /// An atom without a finite node has its weight alone.
    pub(crate) fn with_atoms(self, atoms: Option<&[Atom]>) -> Self {
        let row = |atom: &Atom| Row::new(&atom.weight, atom.node.as_deref().unwrap_or_default());
        Self { atoms: atoms.map(|atoms| atoms.iter().map(row).collect()), ..self }
    }
}

/// A weight and then a vector, with each number as its real and imaginary part.
#[derive(IntoPyObject)]
pub(crate) struct Row(Vec<[String; 2]>);

impl Row {
    pub(crate) fn new(weight: &Decimal, vector: &[Decimal]) -> Self {
        let numbers = [weight].into_iter().chain(vector);
        Self(numbers.map(|z| [z.re.clone(), z.im.clone()]).collect())
    }
}
