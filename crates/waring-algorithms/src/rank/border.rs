//! The border rank over C: the fewest powers that have f as a limit of their sums.
//!
//! The rank of a flattening cannot rise in a limit, so it bounds the border rank too.

use waring_arith::Sampler;

use super::argument::Argument;
use super::binary::limit::{self, Jet};
use super::bounds::{Bounds, LARGEST};
use super::flattening::Flattening;
use super::koszul::WIDEST;
use super::monomial::Monomial;
use super::place::Place;
use super::plan::Plan;
use super::search::Search;
use crate::chance::Budget;
use crate::error::Error;
use crate::input::Subject;
use crate::minimisation::essential_rows;
use crate::piece::{Input, Piece, count_monomials};
use crate::question::Settings;

/// What is known of the border rank over C.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Border {
    /// A proved bound from below.
    pub lower_bound: usize,
    /// The form is a limit of sums of so many powers.
    pub upper_bound: Option<usize>,
    /// Text that reads back as the input. Its summands g·lᵏ are limits of `upper_bound` powers in all.
    pub formula: Option<String>,
    /// For moments in one dimension, moment k as an expression in k. It is not saved.
    pub closed_form: Option<String>,
    /// The summands of a binary form.
    #[doc(hidden)]
    pub jets: Option<Vec<Jet>>,
}

impl Border {
    /// What the search for the rank has shown.
    pub(super) fn of(bounds: &Bounds) -> Self {
        let flattenings = [
            Argument::EssentialVariables,
            Argument::Catalecticant,
            Argument::Koszul,
            Argument::Commutator,
            Argument::Restriction,
        ];
        let lower_bound = flattenings
            .map(|argument| bounds.lower_by(argument))
            .into_iter()
            .fold(bounds.catalecticant, usize::max);
        let mut border = Self { lower_bound, upper_bound: bounds.upper(), ..Self::default() };
        bounds.limit_of.into_iter().for_each(|count| border.lower_to(count));
        border
    }

    fn lower_to(&mut self, count: usize) {
        if count < self.upper_bound.unwrap_or(LARGEST) {
            self.upper_bound = Some(count);
        }
    }

    /// Tries what that search may have had no need of. A lower bound that is `enough` is not raised.
    pub(super) fn tighten(
        &mut self,
        subject: &Subject,
        enough: Option<usize>,
        budget: Budget,
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        let is_binary = subject.f.variables() == 2 * subject.field_degree();
        if subject.degree == 0 || (!is_binary && self.upper_bound == Some(self.lower_bound)) {
            return Ok(());
        }
        let [span, reading] = budget.split();
        let input = Input::new(subject);
        let piece = if is_binary {
            Piece::whole(&input)
        } else {
            Piece::essential(&input, &essential_rows(subject, &Settings::default(), span, sampler)?)
        };
        let search = &mut Search::of_summand(&piece, true, Plan::default(), reading);
        if piece.variables() == 2 {
            (self.lower_bound, self.jets) = limit::run(search, sampler)?;
            self.upper_bound = Some(self.lower_bound);
            return Ok(());
        }

        if let Some(terms) = piece.listed_terms(sampler.monitor())? {
            let mut count = 0_usize;
            for (powers, _) in terms {
                let exponents: Vec<u32> = powers.iter().map(|power| power.exponent).collect();
                count = count.saturating_add(Monomial::new(&exponents).limit_of());
            }
            self.lower_to(count);
        }
        let wanted = enough.or(self.upper_bound).unwrap_or(usize::MAX);
        if self.lower_bound < wanted
            && count_monomials(piece.variables(), subject.degree as usize / 2) <= WIDEST
        {
            let tensor = search.tensor(sampler)?;
            let Place { traces, .. } = Place::draw(piece.ground(), &tensor, sampler)?;
            if let Some((flattening, lu)) = Flattening::strongest(&traces, wanted, WIDEST, sampler)?
            {
                self.lower_bound = self.lower_bound.max(flattening.bound(&lu));
            }
        }
        Ok(())
    }
}
