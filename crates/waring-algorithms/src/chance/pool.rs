//! The chance that a pool of exact Hessians at random points bears out a false claim.
//!
//! They are taken in the r essential variables. The first is A, and the k others are the Bᵢ.

use waring_arith::{ErrorBound, Integer};

use super::account::times;

/// What holds at every point if it is true, and so can only be borne out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Claim {
    /// No Hessian is invertible.
    Singular,
    /// A is invertible, and the Bᵢ·A⁻¹ commute.
    Commuting,
    /// They do, and each has a repeated eigenvalue.
    NotDiagonalisable,
}

/// How the Hessians of a form of degree d ≥ 3 are drawn.
pub(crate) struct Draws {
    pub(crate) essential_variables: usize,
    pub(crate) degree: u32,
    /// How many values a coordinate of a point can take.
    pub(crate) point_range: u64,
}

impl Draws {
    /// The chance that A and k ≥ 1 others bear out the claim, if it is false.
    pub(crate) fn mislead(&self, claim: Claim, k: usize) -> ErrorBound {
        let r = self.essential_variables;
        match claim {
            Claim::Singular => self.vanishes(r, k + 1),
            Claim::Commuting => self.seem_to_commute(k),
            // In a sum of powers the eigenvalues are the (lᵢ(b)/lᵢ(a))ᵈ⁻², and each difference of
            // two is a linear function of B.
            Claim::NotDiagonalisable => {
                let differences = r * r.saturating_sub(1) / 2;
                self.seem_to_commute(k) + self.vanishes(differences, k)
            }
        }
    }

    /// Take the first Bᵢ that fails to commute with some Hessian, or the last if none does. Each of
    /// the k − 1 others meets a linear condition: to be central, or to commute with that one.
    fn seem_to_commute(&self, k: usize) -> ErrorBound {
        if self.essential_variables <= 1 {
            return ErrorBound::proved();
        }
        times(k, &self.vanishes(1, k - 1))
    }

    /// That a function of a Hessian, of this degree in its entries, vanishes at so many points.
    fn vanishes(&self, in_the_entries: usize, points: usize) -> ErrorBound {
        let in_a_point = Integer::from(in_the_entries) * (self.degree - 2);
        let mut chance = ErrorBound::trivial();
        for _ in 0..points {
            chance = chance * ErrorBound::ratio(&in_a_point, self.point_range);
        }
        chance
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chance::Shares;

    /// The bound on the calls of an opaque box rests on this.
    #[test]
    fn four_hessians_are_enough_at_the_default_bound_and_two_if_they_are_singular() {
        for r in 2..=8192 / 3 {
            let degree = (8192 / r) as u32;
            let draws = Draws { essential_variables: r, degree, point_range: 1 << 48 };
            // A third each for the engine, for the confirmation and for its points.
            let share = Shares::of(64).answer.parts(27).next().unwrap().allowed();
            assert!(draws.mislead(Claim::Singular, 1) <= share);
            assert!(draws.mislead(Claim::NotDiagonalisable, 3) <= share);
        }
    }
}
