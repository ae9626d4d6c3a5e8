//! An input in a longer or reordered list of variables.

use std::collections::HashMap;
use std::sync::Arc;

use waring_arith::{Integer, Rational};
use waring_poly::BlackBox;

use crate::error::Error;
use crate::polynomial::{Polynomial, Source};

/// What came of listing an input's variables anew.
pub(crate) enum Relisted<'a> {
    Same(Polynomial<'a>),
    /// The list lacks this variable.
    Missing(String),
}

/// The same polynomial, with its variables matched to the list by name.
pub(crate) fn relist<'a>(f: &Polynomial<'a>, names: &[String]) -> Result<Relisted<'a>, Error> {
    if f.variables == names {
        return Ok(Relisted::Same(f.clone()));
    }
    let index: HashMap<&String, usize> = names.iter().zip(0..).collect();
    let mut positions = Vec::new();
    for name in &f.variables {
        match index.get(name) {
            Some(&position) => positions.push(position),
            None => return Ok(Relisted::Missing(name.clone())),
        }
    }
    let variables = names.len();
    let source = match &f.source {
        Source::Explicit(polynomial) => Source::Explicit(polynomial.embed(&positions, variables)?),
        Source::Opaque(inner) => match inner.explicit() {
            Some(form) => Source::Explicit(form.polynomial().embed(&positions, variables)?),
            None => {
                let inner = Arc::clone(inner);
                Source::Opaque(Arc::new(Projected { inner, positions, variables }))
            }
        },
    };
    Ok(Relisted::Same(Polynomial { variables: names.to_vec(), source, ..f.clone() }))
}

/// A black box that is shown only some coordinates of each point.
struct Projected<'a> {
    inner: Arc<dyn BlackBox + Send + 'a>,
    positions: Vec<usize>,
    variables: usize,
}

impl BlackBox for Projected<'_> {
    fn variables(&self) -> usize {
        self.variables
    }

    fn degree(&self) -> u32 {
        self.inner.degree()
    }

    fn evaluate(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, waring_poly::Error> {
        let project = |x: &Vec<Integer>| self.positions.iter().map(|&j| x[j].clone()).collect();
        self.inner.evaluate(&points.iter().map(project).collect::<Vec<_>>())
    }
}
