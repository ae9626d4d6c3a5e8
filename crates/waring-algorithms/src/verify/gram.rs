//! Proving that linear forms are mutually orthogonal.
//!
//! Write the linear form of an orbit as l(t) = Σ tᵏRₖ. Its conjugates span what the rows Rₖ span, so
//! two orbits are orthogonal when their rows are. Within an orbit, l(s)·l(t) = Σ sʲtᵏΓⱼₖ for the Gram
//! matrix Γ of the rows. That vanishes for all s ≠ t exactly when s·Γ(s, t) is symmetric.

use std::collections::{BTreeMap, HashMap};

use waring_arith::{Monitor, Rationals, Ring};
use waring_poly::CoefficientField;
use waring_univariate::{Poly, Quotient};

use super::work::{Exactly, Halt, Work};
use crate::error::Error;
use crate::terms::{Extension, Orbit};

/// Whether the Gram matrix of all the linear forms is diagonal. Entries that are 0 cost nothing.
pub(super) fn is_diagonal(
    orbits: &[Orbit],
    coefficient_field: Option<&CoefficientField>,
    monitor: &Monitor,
) -> Result<Exactly, Error> {
    Work::attempt("orthogonality", monitor, |work| {
        let Some(coefficient_field) = coefficient_field else {
            let ring_of = |orbit: &Orbit| Quotient::new(&Rationals, orbit.minpoly());
            return Gram { base: &Rationals, products: 1 }.is_diagonal(orbits, ring_of, work);
        };
        let k = &coefficient_field.over(&Rationals).ok_or(Halt::TooCostly)?;
        let ring_of = |orbit: &Orbit| Some(Extension::relative(k, orbit)?.ring);
        Gram { base: k, products: k.degree().pow(2) }.is_diagonal(orbits, ring_of, work)
    })
}

/// The row Rₖ of an orbit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Row {
    orbit: usize,
    k: usize,
}

/// For each variable, the rows that are not 0 there, with their entries.
type Columns<E> = BTreeMap<usize, Vec<(Row, E)>>;

struct Gram<'a, R> {
    /// Q or K.
    base: &'a R,
    /// Products of fractions in one product of the base.
    products: usize,
}

impl<R: Ring> Gram<'_, R> {
    fn is_diagonal(
        &self,
        orbits: &[Orbit],
        ring_of: impl Fn(&Orbit) -> Option<Quotient<R>>,
        work: &mut Work,
    ) -> Result<bool, Halt> {
        let rings: Vec<_> =
            orbits.iter().map(ring_of).collect::<Option<_>>().ok_or(Halt::TooCostly)?;
        let columns = self.columns(orbits, &rings, work)?;
        let gram = self.inner_products(&columns, work)?;
        let joins_two_orbits =
            |((a, b), x): (&(Row, Row), _)| a.orbit != b.orbit && !self.base.is_zero(x);
        if gram.iter().any(joins_two_orbits) {
            return Ok(false);
        }
        for (orbit, ring) in rings.iter().enumerate() {
            if !self.has_orthogonal_conjugates(orbit, ring, &gram, work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn columns(
        &self,
        orbits: &[Orbit],
        rings: &[Quotient<R>],
        work: &mut Work,
    ) -> Result<Columns<R::Elem>, Halt> {
        let mut columns = Columns::new();
        for (index, (orbit, ring)) in orbits.iter().zip(rings).enumerate() {
            let reduction = (orbit.minpoly().degree() - ring.degree() + 1) * ring.degree();
            for j in orbit.support() {
                work.pay(reduction * self.products, orbit.bits())?;
                let entry = ring.reduce(&orbit.entry(j).reduce(self.base).ok_or(Halt::TooCostly)?);
                for (k, x) in entry.iter().enumerate().filter(|(_, x)| !self.base.is_zero(x)) {
                    columns.entry(j).or_default().push((Row { orbit: index, k }, x.clone()));
                }
            }
        }
        Ok(columns)
    }

    /// Each pair of rows stands once, with the earlier row first.
    fn inner_products(
        &self,
        columns: &Columns<R::Elem>,
        work: &mut Work,
    ) -> Result<HashMap<(Row, Row), R::Elem>, Halt> {
        let base = self.base;
        for column in columns.values() {
            let bits = column.iter().map(|(_, x)| base.bits(x)).max().unwrap_or(0);
            let pairs = column.len() * (column.len() + 1) / 2;
            work.pay(pairs * self.products, 2 * bits)?;
        }
        let mut gram = HashMap::new();
        for column in columns.values() {
            for (position, (a, x)) in column.iter().enumerate() {
                for (b, y) in &column[position..] {
                    let sum = gram.entry((*a, *b)).or_insert_with(|| base.zero());
                    base.add_to(sum, &base.mul(x, y));
                }
            }
        }
        Ok(gram)
    }

    fn has_orthogonal_conjugates(
        &self,
        orbit: usize,
        ring: &Quotient<R>,
        gram: &HashMap<(Row, Row), R::Elem>,
        work: &mut Work,
    ) -> Result<bool, Halt> {
        let base = self.base;
        let e = ring.degree();
        let entry = |j: usize, k: usize| {
            let pair = (Row { orbit, k: j.min(k) }, Row { orbit, k: j.max(k) });
            gram.get(&pair).cloned().unwrap_or_else(|| base.zero())
        };
        let mut shifted = Vec::new();
        for k in 0..e {
            let column = Poly::new(base, (0..e).map(|j| entry(j, k)).collect());
            work.pay(e * self.products, ring.bits(&column) + ring.bits(ring.modulus()))?;
            shifted.push(ring.mul(&column, &ring.generator()).padded(base, e));
        }
        Ok((0..e).all(|j| (0..j).all(|k| shifted[j][k] == shifted[k][j])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn orbit(minpoly: &[i64], l: &[&[i64]]) -> Orbit {
        let poly = |coefficients: &[i64]| Poly::from_ints(&Rationals, coefficients);
        let entries: Vec<_> = l.iter().map(|entry| poly(entry)).collect();
        Orbit::new(&poly(minpoly), poly(&[1]), &entries).unwrap()
    }

    fn is_orthogonal(orbits: &[Orbit]) -> bool {
        match is_diagonal(orbits, None, &Monitor::default()).unwrap() {
            Exactly::Decided(answer) => answer,
            Exactly::TooCostly => panic!("too costly"),
        }
    }

    #[test]
    fn conjugates_and_orbits_are_told_orthogonal_or_not() {
        // The roots of t² − t − 1 multiply to −1, and those of t² − 2 do not.
        let golden = orbit(&[-1, -1, 1], &[&[1], &[0, 1], &[]]);
        assert!(is_orthogonal(&[golden.clone(), orbit(&[0, 1], &[&[], &[], &[1]])]));
        assert!(!is_orthogonal(&[golden, orbit(&[0, 1], &[&[], &[1], &[1]])]));
        assert!(!is_orthogonal(&[orbit(&[-2, 0, 1], &[&[1], &[0, 1]])]));
    }
}
