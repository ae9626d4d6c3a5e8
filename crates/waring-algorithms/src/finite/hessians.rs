//! The matrices that a search draws, and the gradients that come with them.

use waring_arith::{Sampler, parallel};
use waring_linalg::Matrix;

use super::fields::Points;
use super::input::Reduced;
use crate::error::Error;
use crate::terms::gradient;

/// A point, and a row for the gradient there of each member.
pub(super) struct Gradients<E> {
    pub(super) x: Vec<E>,
    pub(super) rows: Matrix<E>,
}

/// Random combinations of the members' Hessians.
pub(super) struct Hessians<'a, F: Points> {
    field: &'a F,
    input: &'a Reduced<'a>,
    slopes: &'a Matrix<F::Elem>,
    /// Those that are computed, and not yet taken.
    ready: Vec<Matrix<F::Elem>>,
    /// What each has shown of the gradients.
    pub(super) seen: Vec<Gradients<F::Elem>>,
}

impl<'a, F: Points> Hessians<'a, F> {
    /// `slopes` are those of [`Reduced::slopes`].
    pub(super) fn new(field: &'a F, input: &'a Reduced, slopes: &'a Matrix<F::Elem>) -> Self {
        Self { field, input, slopes, ready: vec![], seen: vec![] }
    }

    pub(super) fn next(&mut self, sampler: &mut Sampler) -> Result<Matrix<F::Elem>, Error> {
        if self.ready.is_empty() {
            self.prepare(1, sampler)?;
        }
        Ok(self.ready.remove(0))
    }

    /// Computes some at once, on all threads.
    pub(super) fn prepare(&mut self, count: usize, sampler: &mut Sampler) -> Result<(), Error> {
        let Self { field, input, slopes, .. } = *self;
        let members = input.members.len();
        let mut points = Vec::new();
        for _ in 0..count {
            let x = field.point(input.variables, sampler);
            // A multiplier may be 0 here, or F₃ would tell few members apart.
            let y = if members > 1 { field.vector(members, sampler) } else { vec![field.one()] };
            points.push((x, y));
        }
        let monitor = sampler.monitor();
        let drawn = parallel::map(points, |(x, y)| {
            let mut rows = slopes.clone();
            let sum = input.hessian(field, &[&x[..], &y].concat(), monitor, |j, hessian| {
                let gradient = gradient(field, hessian, &x, input.members[j].degree);
                rows.row_mut(j).clone_from_slice(&gradient.expect("p exceeds the degree"));
            });
            (sum, Gradients { x, rows })
        });
        for (sum, gradients) in drawn {
            self.ready.push(sum?);
            self.seen.push(gradients);
        }
        Ok(())
    }
}
