//! The terms of an orbit as complex numbers, enclosed in discs.

use waring_arith::{Monitor, Rational, Ring, parallel};
use waring_poly::CoefficientField;
use waring_univariate::{Ball, Balls, ComplexRoots, Poly, Polynomials};

use super::orbit::Orbit;
use crate::error::Error;

/// The guard bits of a first attempt.
const GUARD_BITS: u32 = 64;

/// Doublings of the guard past which a number is taken to be 0/0. That takes a malformed orbit.
const DOUBLINGS: usize = 20;

/// The term at one root.
#[derive(Clone)]
pub(crate) struct ComplexTerm {
    pub(crate) weight: Ball,
    pub(crate) linear_form: Vec<Ball>,
    /// Whether the root is real, and with it every number.
    pub(crate) is_real: bool,
}

impl ComplexTerm {
    fn conjugate(&self) -> Self {
        let linear_form = self.linear_form.iter().map(Ball::conjugate).collect();
        Self { weight: self.weight.conjugate(), linear_form, is_real: self.is_real }
    }

    /// Whether every number is known to this many bits.
    pub(crate) fn is_accurate_to(&self, bits: u32) -> bool {
        self.linear_form.iter().chain([&self.weight]).all(|z| z.is_accurate_to(bits))
    }
}

/// The roots of an orbit's `minpoly`, and which of them the orbit sums over.
pub(crate) struct Roots<'a> {
    orbit: &'a Orbit,
    all: ComplexRoots,
    chosen: Vec<usize>,
    monitor: &'a Monitor,
}

impl<'a> Roots<'a> {
    pub(crate) fn of(
        orbit: &'a Orbit,
        coefficient_field: Option<&CoefficientField>,
        monitor: &'a Monitor,
    ) -> Result<Self, Error> {
        let all = ComplexRoots::isolate_watched(&orbit.minpoly().primitive(), monitor)?;
        let chosen = (0..all.balls().len()).collect();
        let mut roots = Self { orbit, all, chosen, monitor };
        if let (Some(factor), Some(coefficient_field)) = (orbit.factor(), coefficient_field) {
            roots.choose(factor, coefficient_field)?;
        }
        Ok(roots)
    }

    /// A disc around the factor's value holds 0 at its roots, and in the end nowhere else.
    fn choose(
        &mut self,
        factor: &Poly<Poly<Rational>>,
        coefficient_field: &CoefficientField,
    ) -> Result<(), Error> {
        let mut precision = self.all.precision();
        while self.chosen.len() > factor.degree() {
            self.all.refine_watched(precision, self.monitor)?;
            let balls = Balls::new(precision);
            let theta = coefficient_field.embedding().generator_watched(precision, self.monitor)?;
            let theta_powers = powers(&balls, &theta, coefficient_field.degree());
            let factor: Vec<Ball> =
                factor.iter().map(|c| value(&balls, c, &theta_powers)).collect();
            let roots = self.all.balls();
            self.chosen.retain(|&i| Polynomials(&balls).evaluate(&factor, &roots[i]).lower() <= 0);
            precision *= 2;
        }
        Ok(())
    }

    pub(crate) fn are_real(&self) -> bool {
        self.chosen.iter().all(|&root| self.is_real(root))
    }

    fn is_real(&self, root: usize) -> bool {
        let (_, im) = self.all.balls()[root].centre();
        im.is_zero()
    }

    /// The term at each root, with every number accurate to this many bits.
    ///
    /// Cancellation differs from root to root, so each has a precision of its own.
    pub(crate) fn terms(&self, bits: u32) -> Result<Vec<ComplexTerm>, Error> {
        let entries = self.orbit.form();
        let at_root = |&root: &usize| -> Result<ComplexTerm, Error> {
            for doublings in 0..DOUBLINGS {
                let precision = bits + (GUARD_BITS << doublings);
                self.monitor.report("decimals", root, Some(self.all.balls().len()))?;
                let z = self.all.refined(root, precision, self.monitor)?;
                if let Some(term) = self.term(&Balls::new(precision), &z, &entries, bits) {
                    return Ok(term);
                }
            }
            Err(waring_univariate::Error::Precision(GUARD_BITS << DOUBLINGS).into())
        };
        // A root below the real axis follows its conjugate, and the numbers of an orbit are real.
        let is_mirrored = |upper: &usize, lower: &usize| {
            *lower == upper + 1 && *self.all.balls()[*lower].centre().1 < 0
        };
        let pairs: Vec<&[usize]> = self.chosen.chunk_by(is_mirrored).collect();
        let mut terms = Vec::new();
        for (pair, term) in pairs.iter().zip(parallel::map(&pairs, |pair| at_root(&pair[0]))) {
            let term = term?;
            let mirrored = (pair.len() == 2).then(|| term.conjugate());
            terms.extend([term].into_iter().chain(mirrored));
        }
        Ok(terms)
    }

    /// The term at one root, if this precision makes it accurate enough.
    fn term(
        &self,
        balls: &Balls,
        root: &Ball,
        entries: &[Poly<Rational>],
        bits: u32,
    ) -> Option<ComplexTerm> {
        let orbit = self.orbit;
        let numbers = entries.iter().chain([orbit.coefficient()]).chain(orbit.denominator());
        let longest = numbers.map(|p| p.len()).max().unwrap_or(0);
        let powers = powers(balls, root, longest);
        let denominator = orbit.denominator().map_or(balls.one(), |p| value(balls, p, &powers));
        let inverse = balls.inv(&denominator)?;
        let quotient = |p: &Poly<Rational>| {
            let z = balls.mul(&value(balls, p, &powers), &inverse);
            z.is_accurate_to(bits).then_some(z)
        };
        let weight = quotient(orbit.coefficient())?;
        let linear_form = entries.iter().map(quotient).collect::<Option<_>>()?;
        let (_, im) = root.centre();
        Some(ComplexTerm { weight, linear_form, is_real: im.is_zero() })
    }
}

/// 1, z, z², ….
fn powers(balls: &Balls, z: &Ball, count: usize) -> Vec<Ball> {
    std::iter::successors(Some(balls.one()), |x| Some(balls.mul(x, z))).take(count).collect()
}

/// p(z), from the powers of z.
fn value(balls: &Balls, p: &[Rational], powers: &[Ball]) -> Ball {
    let mut sum = balls.zero();
    for (c, power) in p.iter().zip(powers) {
        if !c.is_zero() {
            sum = balls.add(&sum, &balls.mul(&balls.complex(c, Rational::ZERO), power));
        }
    }
    sum
}
