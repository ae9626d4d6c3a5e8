//! The state that the methods share while they work on one piece.

use std::rc::Rc;

use waring_arith::{ErrorBound, Sampler};
use waring_poly::limits::Limit;

use super::bounds::{Bounds, Terms};
use super::plan::Plan;
use super::result::Argument;
use crate::chance::Budget;
use crate::error::Error;
use crate::piece::{Number, Piece, Tensor, read_tensor};
use crate::properties::are_real;
use crate::question::Over;
use crate::terms::{Conjugates, Orbit, count_terms};

/// Irrational coefficients count too: each costs a lifting over their field.
const SIZE: Limit = Limit::new("number of terms, times the variables or the degree", 1 << 22);

pub(crate) struct Search<'a> {
    pub(super) piece: &'a Piece<'a>,
    pub(super) plan: Plan<'a>,
    pub(crate) bounds: Bounds,
    /// The chance that a lower bound is wrong. Terms are checked at the end, all together.
    pub(crate) error: ErrorBound,
    pub(super) limits: Vec<Limit>,
    pub(super) budgets: Budgets,
    tensor: Reading,
}

/// The shares of the steps that rest on chance. Each is taken once at most.
pub(super) struct Budgets {
    pub(super) product: Option<Budget>,
    /// These two are for the input as a whole, and not for its summands.
    pub(super) direct_sum: Option<Budget>,
    not_real: Option<Budget>,
}

enum Reading {
    NotYet(Budget),
    Done(Rc<Tensor>),
    TooLarge(Limit),
    Failed,
}

impl<'a> Search<'a> {
    /// On a summand. It `is_independent` if it is a sum of independent powers over C.
    pub(super) fn of_summand(
        piece: &'a Piece<'a>,
        is_independent: bool,
        plan: Plan<'a>,
        budget: Budget,
    ) -> Self {
        let [product, tensor] = budget.split();
        let n = piece.variables();
        let mut bounds = Bounds::default();
        bounds.catalecticant = n;
        bounds.raise(n, Argument::EssentialVariables);
        if !is_independent {
            bounds.raise(n + 1, Argument::NotIndependent);
        }
        Self {
            piece,
            plan,
            bounds,
            error: ErrorBound::proved(),
            limits: vec![],
            budgets: Budgets { product: Some(product), direct_sum: None, not_real: None },
            tensor: Reading::NotYet(tensor),
        }
    }

    /// On the input in its essential variables.
    pub(super) fn of_whole(
        piece: &'a Piece<'a>,
        is_independent: bool,
        plan: Plan<'a>,
        budget: Budget,
    ) -> Self {
        let [own, direct_sum, not_real] = budget.split();
        let mut search = Self::of_summand(piece, is_independent, plan, own);
        search.budgets.direct_sum = Some(direct_sum);
        search.budgets.not_real = Some(not_real);
        search
    }

    pub(super) fn is_over_r(&self) -> bool {
        self.plan.over == Over::Real
    }

    /// Whether there is nothing left to find.
    pub(super) fn is_done(&self) -> bool {
        match self.plan.goal {
            Some((argument, bound)) => self.bounds.lower_by(argument) >= bound,
            None => self.bounds.meet(),
        }
    }

    pub(super) fn add_error(&mut self, error: ErrorBound) {
        self.error = self.error.clone() + error;
    }

    /// The tensor of the piece, which is read once.
    pub(super) fn tensor(&mut self, sampler: &mut Sampler) -> Result<Rc<Tensor>, Error> {
        self.tensor = match std::mem::replace(&mut self.tensor, Reading::Failed) {
            Reading::NotYet(budget) => match read_tensor(self.piece, budget, sampler) {
                Ok((tensor, error)) => {
                    self.add_error(error);
                    Reading::Done(Rc::new(tensor))
                }
                Err(Error::Input(waring_poly::Error::Limit(limit))) => Reading::TooLarge(limit),
                Err(error) => return Err(error),
            },
            settled => settled,
        };
        match &self.tensor {
            Reading::Done(tensor) => Ok(Rc::clone(tensor)),
            Reading::TooLarge(limit) => Err(waring_poly::Error::Limit(*limit).into()),
            _ => Err(Error::Unlucky),
        }
    }

    /// Refuses to write out so many terms.
    pub(super) fn check_size(&self, terms: usize) -> Result<(), Error> {
        let subject = self.piece.subject();
        let each = subject.f.variables().max(subject.degree as usize) * subject.field_degree();
        Ok(SIZE.check(terms.saturating_mul(each))?)
    }

    /// Offers terms in the variables of the piece, which must lie in the field that was asked for.
    pub(super) fn offer_sets(
        &mut self,
        sets: Vec<Conjugates<Number>>,
        unique: Option<bool>,
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        if self.bounds.would_improve(sets.iter().map(|set| set.minpoly.degree()).sum()) {
            let sets = self.piece.compose(sets);
            let orbits = self.piece.ground().spell(&sets, self.piece.degree(), sampler)?;
            self.bounds.keep(Terms { orbits, enclosed: vec![], unique });
        }
        Ok(())
    }

    /// Offers terms over C. They are `unique` if no others are as short.
    pub(super) fn offer(
        &mut self,
        orbits: Vec<Orbit>,
        unique: bool,
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        if !self.is_over_r() || self.are_real(&orbits, sampler)? {
            self.bounds.keep(Terms { orbits, enclosed: vec![], unique: unique.then_some(true) });
            return Ok(());
        }
        self.bounds.is_settled_over_c |= unique;
        // These terms will not be in the answer, so they get a check of their own.
        if unique && let Some(budget) = self.budgets.not_real.take() {
            let error = self.piece.subject().is_sum_of(&orbits, budget, sampler)?.or_unlucky()?;
            self.add_error(error);
            self.bounds.raise_real(count_terms(&orbits) + 1, Argument::NotReal);
        }
        Ok(())
    }

    pub(super) fn are_real(&self, orbits: &[Orbit], sampler: &Sampler) -> Result<bool, Error> {
        are_real(orbits, self.piece.ground().coefficient_field, sampler.monitor())
    }
}
