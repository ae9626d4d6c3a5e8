//! The state that the methods share while they work on one piece.

use std::rc::Rc;

use waring_arith::{PrimeField, Sampler};
use waring_poly::limits::Limit;

use super::argument::Argument;
use super::bounds::{Bounds, Terms};
use super::plan::{Method, Plan};
use crate::chance::{Attempts, Budget};
use crate::error::Error;
use crate::piece::{Number, Piece, Tensor, count_monomials, read_tensor};
use crate::properties::are_real;
use crate::question::Over;
use crate::terms::{Conjugates, Orbit, count_terms};

/// Irrational coefficients count too: each costs a lifting over their field.
const SIZE: Limit = Limit::new("number of terms, times the variables or the degree", 1 << 22);

/// So many coefficients, times the degree, are read in about a millisecond.
const FEW_COEFFICIENTS: u64 = 1 << 14;

/// How often a method is run before its bad luck is given up on.
pub(super) const ATTEMPTS: usize = 4;

pub(crate) struct Search<'a> {
    pub(super) piece: &'a Piece<'a>,
    pub(super) plan: Plan<'a>,
    pub(crate) bounds: Bounds,
    pub(super) omissions: Omissions,
    pub(super) budgets: Budgets,
    pub(super) refutation: Option<Refutation>,
    /// Whether the piece is all of the input, and no summand.
    pub(super) is_all: bool,
    tensor: Reading,
}

/// Where `decompose` saw Hessians that do not commute. The black box remembers them.
pub(super) struct Refutation {
    pub(super) field: PrimeField,
    pub(super) points: [Vec<u64>; 3],
}

/// What a search has left undone.
#[derive(Default)]
pub(super) struct Omissions {
    pub(super) limits: Vec<Limit>,
    /// The methods that were unlucky at every attempt.
    pub(super) abandoned: Vec<Method>,
    /// Whether a fit, had there been one, might have given fewer terms.
    pub(super) fit: bool,
    /// The rank of a general form, if the terms are more although fits were tried.
    pub(super) general: Option<usize>,
    pub(super) is_stopped: bool,
}

impl Omissions {
    pub(super) fn extend(&mut self, other: Self) {
        self.limits.extend(other.limits);
        self.abandoned.extend(other.abandoned);
        self.fit |= other.fit;
        self.general = self.general.or(other.general);
        self.is_stopped |= other.is_stopped;
    }
}

/// The shares of the steps that a lower bound rests on. Terms are checked at the end, all together.
pub(super) struct Budgets {
    pub(super) product: Attempts,
    pub(super) restriction: Attempts,
    /// For the three bounds that subtract a rank or need a common zero.
    pub(super) subtracted: Attempts,
    /// These two are for the input as a whole, and not for its summands.
    pub(super) direct_sum: Option<Attempts>,
    not_real: Option<Attempts>,
}

enum Reading {
    NotYet(Attempts),
    Done(Rc<Tensor>),
    TooLarge(Limit),
}

impl<'a> Search<'a> {
    /// On a summand. It `is_independent` if it is a sum of independent powers over C.
    pub(super) fn of_summand(
        piece: &'a Piece<'a>,
        is_independent: bool,
        plan: Plan<'a>,
        budget: Budget,
    ) -> Self {
        let [product, restriction, subtracted, tensor] = budget.split();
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
            omissions: Omissions::default(),
            budgets: Budgets {
                product: product.attempts(ATTEMPTS),
                restriction: restriction.attempts(ATTEMPTS),
                subtracted: subtracted.attempts(3 * ATTEMPTS),
                direct_sum: None,
                not_real: None,
            },
            refutation: None,
            is_all: false,
            tensor: Reading::NotYet(tensor.attempts(ATTEMPTS)),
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
        search.is_all = true;
        search.budgets.direct_sum = Some(direct_sum.attempts(ATTEMPTS));
        search.budgets.not_real = Some(not_real.attempts(ATTEMPTS));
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

    /// Whether the methods that read coefficients are the cheaper: those are few, or the list of a binary
    /// form's is at hand. A bound that is proved again has no choice of method.
    pub(super) fn prefers_coefficients(&self, sampler: &Sampler) -> Result<bool, Error> {
        let piece = self.piece;
        let d = piece.degree() as usize;
        let size = count_monomials(piece.variables(), d)
            .saturating_mul((d * piece.ground().degree()) as u64);
        let has_choice = self.plan.methods.contains(&Method::Catalecticant);
        let is_list = || {
            Ok::<_, Error>(
                piece.variables() == 2 && piece.listed_terms(sampler.monitor())?.is_some(),
            )
        };
        Ok(has_choice && (size <= FEW_COEFFICIENTS || is_list()?))
    }

    /// The tensor of the piece, which is read once.
    pub(super) fn tensor(&mut self, sampler: &mut Sampler) -> Result<Rc<Tensor>, Error> {
        if let Reading::NotYet(attempts) = &mut self.tensor
            && let Some(budget) = attempts.next()
        {
            self.tensor = match read_tensor(self.piece, budget, sampler) {
                Err(Error::Input(waring_poly::Error::Limit(limit))) => Reading::TooLarge(limit),
                tensor => Reading::Done(Rc::new(tensor?)),
            };
        }
        match &self.tensor {
            Reading::Done(tensor) => Ok(Rc::clone(tensor)),
            Reading::TooLarge(limit) => Err(waring_poly::Error::Limit(*limit).into()),
            Reading::NotYet(_) => Err(Error::Unlucky),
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
        // These terms will not be in the answer, so they get a check of their own.
        if unique && let Some(attempts) = &mut self.budgets.not_real {
            let budget = attempts.next().ok_or(Error::Unlucky)?;
            self.piece.subject().is_sum_of(&orbits, budget, sampler)?.or_unlucky()?;
            self.bounds.raise_real(count_terms(&orbits) + 1, Argument::NotReal);
        }
        self.bounds.is_settled_over_c |= unique;
        Ok(())
    }

    pub(super) fn are_real(&self, orbits: &[Orbit], sampler: &Sampler) -> Result<bool, Error> {
        are_real(orbits, self.piece.ground().coefficient_field, sampler.monitor())
    }
}
