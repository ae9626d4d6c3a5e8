//! Apolar forms with distinct real roots.
//!
//! A form is *hyperbolic* if all its own roots are real. For d ≥ 3, one that is no power has real rank
//! d exactly then: Blekherman and Sinn, *Real rank with respect to varieties*. Any other has a
//! derivative that is not hyperbolic either. Each derivative fixes one real root of the apolar form,
//! and lowers the dimension of the choices by one, until they are a pencil. That is settled by one
//! member between each two at which roots meet.

use std::cell::Cell;

use waring_arith::{Integer, Primes, Ring};
use waring_univariate::{Poly, Polynomials};

use super::apolar::{derivative, generators, product};
use super::samples::samples;
use crate::error::Error;
use crate::piece::{Ground, Number};
use crate::rank::small_points::small_points;

/// Small directions that are tried for a derivative, before those that its discriminant asks for.
const SMALL_DIRECTIONS: usize = 4;
/// Derivatives that one search may look at.
const DERIVATIVES: usize = 64;
/// Past this degree, only the form's own roots are looked at.
pub(super) const MOST_DEGREE: usize = 24;

/// Whether some apolar form of a given degree has distinct real roots.
pub(super) enum Existence {
    Found(Vec<Number>),
    /// This is proved.
    Impossible,
    Unknown,
}

pub(super) struct Real<'a> {
    ground: &'a Ground<'a>,
    primes: Primes,
    /// The derivatives that the current search may still look at.
    allowance: Cell<usize>,
    /// Whether the form is hyperbolic, once that has been asked.
    is_hyperbolic: Cell<Option<bool>>,
}

impl<'a> Real<'a> {
    /// For one form over a real K.
    pub(super) fn new(ground: &'a Ground<'a>, primes: Primes) -> Self {
        Self { ground, primes, allowance: 0.into(), is_hyperbolic: None.into() }
    }

    /// For r₂ ≤ r, and a form that is no power.
    pub(super) fn member(&self, a: &[Number], r: usize) -> Result<Existence, Error> {
        let d = a.len() - 1;
        if self.is_hyperbolic.get().is_none() {
            self.is_hyperbolic.set(Some(self.is_hyperbolic(a)?));
        }
        if r < d && self.is_hyperbolic.get() == Some(true) {
            return Ok(Existence::Impossible);
        }
        if d > MOST_DEGREE {
            return Ok(Existence::Unknown);
        }
        self.allowance.set(DERIVATIVES);
        self.multiple(&[self.ground.k.one()], a, r)
    }

    /// Among the products of `known` and a form of degree r that is apolar to a. Each root of
    /// `known` can spoil one sample of an interval, so one more is taken.
    fn multiple(&self, known: &[Number], a: &[Number], r: usize) -> Result<Existence, Error> {
        let k = &self.ground.k;
        if 2 * r <= a.len() + 1 {
            return self.in_pencil(known, a, r);
        }
        let small =
            small_points(2).filter(|point| point[0] != 0).take(SMALL_DIRECTIONS + known.len());
        let mut directions: Vec<[Number; 2]> =
            small.map(|point| [k.int(-point[1]), k.int(point[0])]).collect();
        let mut are_complete = false;
        let mut tried = 0;
        while self.allowance.get() > 0 {
            if tried == directions.len() && !std::mem::replace(&mut are_complete, true) {
                let [along_x, along_y] = [&a[..a.len() - 1], &a[1..]].map(|a| self.coefficients(a));
                let samples = samples(self.ground, &along_x, &along_y, known.len(), &self.primes)?
                    .unwrap_or_default();
                directions.extend(samples.into_iter().map(|c| [k.one(), k.constant(c)]));
            }
            let Some(direction) = directions.get(tried) else { break };
            tried += 1;
            let known = product(k, known, direction);
            let lower = derivative(k, a, direction);
            if !self.has_distinct_real_roots(&known)? || self.is_hyperbolic(&lower)? {
                continue;
            }
            self.primes.monitor().report(
                "real roots",
                DERIVATIVES - self.allowance.get(),
                Some(DERIVATIVES),
            )?;
            self.allowance.set(self.allowance.get() - 1);
            if let Existence::Found(g) = self.multiple(&known, &lower, r - 1)? {
                return Ok(Existence::Found(g));
            }
        }
        Ok(Existence::Unknown)
    }

    /// The same where the apolar forms of degree r are a pencil, or multiples of one generator.
    fn in_pencil(&self, known: &[Number], a: &[Number], r: usize) -> Result<Existence, Error> {
        let k = &self.ground.k;
        let [low, high] = generators(k, a, self.primes.monitor())?;
        let mut members = vec![low.clone()];
        if high.len() == r + 1 {
            let Some(samples) = samples(self.ground, &high, &low, known.len(), &self.primes)?
            else {
                return Ok(Existence::Unknown);
            };
            for c in samples {
                let mut member = high.clone();
                k.add_scaled(&mut member, &k.constant(c), &low);
                members.push(member);
            }
        }
        for member in members {
            let g = product(k, known, &member);
            if self.has_distinct_real_roots(&g)? {
                return Ok(Existence::Found(g));
            }
        }
        Ok(Existence::Impossible)
    }

    pub(super) fn has_distinct_real_roots(&self, g: &[Number]) -> Result<bool, Error> {
        let finite = Poly::new(&self.ground.k, g.to_vec());
        Ok(g.len() <= finite.len() + 1 && self.ground.count_real_roots(&finite)? == finite.degree())
    }

    fn is_hyperbolic(&self, a: &[Number]) -> Result<bool, Error> {
        let k = &self.ground.k;
        let f = Poly::new(k, self.coefficients(a));
        if f.degree() == 0 {
            return Ok(true);
        }
        let real_roots = self.ground.count_real_roots(&f)?;
        if real_roots == f.degree() {
            return Ok(true);
        }
        // Euclid's algorithm is slow at a high degree, and mostly one prime shows no repeated root.
        Ok(!self.ground.is_plainly_square_free(&f)
            && real_roots == Polynomials(k).square_free_part(&f).degree())
    }

    /// The form with these moments.
    fn coefficients(&self, a: &[Number]) -> Vec<Number> {
        let k = &self.ground.k;
        let d = Integer::from(a.len() - 1);
        a.iter().zip(0..).map(|(a, i)| k.mul(a, &k.integer(&d.clone().binomial(i)))).collect()
    }
}
