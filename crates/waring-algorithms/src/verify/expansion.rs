//! Proving that orbits add up to an explicit polynomial, by expanding both.
//!
//! The coefficient of x^μ in Σ αᵢlᵢᵈ is a multinomial times the moment Σ αᵢlᵢ^μ. Over the roots of an
//! orbit, that sum is a trace.

use std::collections::HashMap;

use waring_arith::{Integer, Monitor, Rational, Rationals, Ring, multinomial};
use waring_poly::{BlackBox, Expansion, Form, Power};
use waring_univariate::{Poly, Polynomials, Quotient};

use super::work::{ALLOWANCE, Exactly, Halt, Work, price};
use crate::error::Error;
use crate::terms::{Extension, Orbit};

/// The work that is granted to [expanding](Form::expand) the input.
pub(super) const INPUT_ALLOWANCE: u64 = 1 << 24;

/// Whether well-formed orbits add up to the polynomial.
pub(super) fn expands_to(
    form: &Form,
    orbits: &[Orbit],
    monitor: &Monitor,
) -> Result<Exactly, Error> {
    Work::attempt("expansion", monitor, |work| {
        let field_degree = form.coefficient_field().map_or(1, |k| k.degree());
        forecast(orbits, form.degree(), field_degree)?;
        let mut moments = Moments {
            parts: vec![HashMap::new(); field_degree],
            variables: form.polynomial().variables(),
        };
        for orbit in orbits {
            add_orbit(&mut moments, form, orbit, work)?;
        }
        match form.try_expand(INPUT_ALLOWANCE, monitor) {
            Ok(expansion) => Ok(moments.are_those_of(&expansion, form.degree())),
            Err(waring_poly::Error::Spent) => Err(Halt::TooCostly),
            Err(error) => Err(Halt::Error(error.into())),
        }
    })
}

/// Ends an attempt before it starts, if it is hopeless or out of proportion to a search.
fn forecast(orbits: &[Orbit], degree: u32, field_degree: usize) -> Result<(), Halt> {
    /// Products of fractions, if each monomial were multiplied out factor by factor.
    const MOST_FACTORS: u64 = 1 << 22;
    let mut factors = Integer::new();
    let mut cost = Integer::new();
    for orbit in orbits {
        let bars = orbit.support().len().saturating_sub(1) as u32;
        let monomials = (Integer::from(degree) + bars).binomial(degree.min(bars));
        let e = orbit.minpoly().degree();
        let products = monomials * (e * field_degree).pow(2);
        // Every moment is at least as large as the weight, which takes in the inverse of D.
        let inverse_bits = if orbit.denominator().is_some() { e as u64 * orbit.bits() } else { 0 };
        cost += &products * price(inverse_bits);
        factors += products * degree;
        if factors > MOST_FACTORS || cost > ALLOWANCE {
            return Err(Halt::TooCostly);
        }
    }
    Ok(())
}

struct Moments {
    /// For each of 1, θ, θ², …, the moment of each monomial.
    parts: Vec<HashMap<Vec<Power>, Rational>>,
    /// The variable with this index is the homogenising one, which monomials leave out.
    variables: usize,
}

impl Moments {
    fn add(&mut self, monomial: &[Power], moment: &[Rational]) {
        let monomial = match monomial {
            [rest @ .., last] if last.variable as usize == self.variables => rest,
            all => all,
        };
        for (part, x) in self.parts.iter_mut().zip(moment) {
            match part.get_mut(monomial) {
                Some(sum) => *sum += x,
                None => drop(part.insert(monomial.to_vec(), x.clone())),
            }
        }
    }

    fn are_those_of(&self, expansion: &Poly<Expansion>, degree: u32) -> bool {
        let empty = Expansion::new();
        let agrees = |(j, moments): (usize, &HashMap<Vec<Power>, Rational>)| {
            let coefficients = expansion.get(j).unwrap_or(&empty);
            let nonzero = || moments.iter().filter(|(_, moment)| !moment.is_zero());
            nonzero().count() == coefficients.len()
                && nonzero().all(|(monomial, moment)| {
                    coefficients.get(monomial) == Some(&coefficient(monomial, moment, degree))
                })
        };
        expansion.len() <= self.parts.len() && self.parts.iter().enumerate().all(agrees)
    }
}

/// The coefficient that a moment gives its monomial. The homogenising variable takes what the
/// monomial leaves of the degree.
fn coefficient(monomial: &[Power], moment: &Rational, degree: u32) -> Rational {
    let exponents = monomial.iter().map(|power| power.exponent);
    let left = degree - exponents.clone().sum::<u32>();
    Rational::from(multinomial(exponents.chain([left]))) * moment
}

fn add_orbit(
    moments: &mut Moments,
    form: &Form,
    orbit: &Orbit,
    work: &mut Work,
) -> Result<(), Halt> {
    let d = form.degree();
    if let Some((weight, l)) = orbit.as_rational() {
        let entry = |j| (j, Rational::from(l.get(j).into_owned()));
        let entries: Vec<_> = orbit.support().into_iter().map(entry).collect();
        let ring = Priced { ring: &Rationals, products: 1, growth: 0 };
        return ring.walk(weight, &entries, d, work, &mut |monomial, moment, _| {
            moments.add(monomial, std::slice::from_ref(moment));
            Ok(())
        });
    }
    let term = Term::of(orbit, work)?;
    let growth = reduction_bits(orbit.minpoly());
    let Some(coefficient_field) = form.coefficient_field() else {
        let ring = Quotient::new(&Rationals, orbit.minpoly()).ok_or(Halt::TooCostly)?;
        let emit = |monomial: &[Power], trace: Rational| moments.add(monomial, &[trace]);
        return term.walk(&Priced::extension(&ring, 1, growth), d, work, emit);
    };
    let k = coefficient_field.over(&Rationals).ok_or(Halt::TooCostly)?;
    let ring = Extension::relative(&k, orbit).ok_or(Halt::TooCostly)?.ring;
    let growth = growth + reduction_bits(k.modulus());
    let emit = |monomial: &[Power], trace: Poly<Rational>| moments.add(monomial, &trace);
    term.walk(&Priced::extension(&ring, k.degree(), growth), d, work, emit)
}

/// The bits that reducing modulo q can add to a coefficient, in the typical case of a q whose
/// denominators are no larger than its numerators.
fn reduction_bits(q: &Poly<Rational>) -> u64 {
    q.degree() as u64 * Polynomials(&Rationals).bits(q)
}

/// The term of an orbit without its denominator, modulo `minpoly`.
struct Term {
    weight: Poly<Rational>,
    /// The entries that are not 0, with their positions.
    entries: Vec<(usize, Poly<Rational>)>,
}

impl Term {
    fn of(orbit: &Orbit, work: &mut Work) -> Result<Self, Halt> {
        /// Euclid's algorithm takes about as many operations as this many products.
        const INVERSION: usize = 3;
        let entries = orbit.support().into_iter().map(|j| (j, orbit.entry(j))).collect();
        let mut term = Self { weight: orbit.coefficient().clone(), entries };
        let Some(denominator) = orbit.denominator() else { return Ok(term) };

        let q = orbit.minpoly();
        let ring = Quotient::new(&Rationals, q).ok_or(Halt::TooCostly)?;
        let priced = Priced::extension(&ring, 1, reduction_bits(q));
        let resultant_bits = priced.growth + q.degree() as u64 * ring.bits(denominator);
        work.pay(INVERSION * priced.products, resultant_bits)?;
        let inverse = ring.inv(denominator).ok_or(Halt::TooCostly)?;
        term.weight = priced.mul(&term.weight, &inverse, work)?;
        for (_, entry) in &mut term.entries {
            *entry = priced.mul(entry, &inverse, work)?;
        }
        Ok(term)
    }

    /// Emits each monomial's moment over the roots of an extension of Q or of K.
    fn walk<R: Ring>(
        &self,
        priced: &Priced<Quotient<R>>,
        degree: u32,
        work: &mut Work,
        mut emit: impl FnMut(&[Power], R::Elem),
    ) -> Result<(), Halt> {
        let ring = priced.ring;
        let base = ring.base();
        // The traces and each reduction cost no more than a product.
        work.pay((self.entries.len() + 2) * priced.products, priced.growth)?;
        let traces = ring.trace_form();
        let image =
            |x: &Poly<Rational>| x.reduce(base).map(|x| ring.reduce(&x)).ok_or(Halt::TooCostly);
        let mut entries = Vec::new();
        for (j, entry) in &self.entries {
            entries.push((*j, image(entry)?));
        }
        priced.walk(&image(&self.weight)?, &entries, degree, work, &mut |monomial, value, work| {
            work.pay(priced.products / ring.degree(), ring.bits(value) + priced.growth)?;
            emit(monomial, base.dot(value, &traces));
            Ok(())
        })
    }
}

/// A ring, with the price of a product in it.
struct Priced<'a, R> {
    ring: &'a R,
    /// Products of fractions in one product of the ring.
    products: usize,
    /// Bits that a product may have beyond those of its factors.
    growth: u64,
}

/// Takes a monomial x^μ and α·l^μ.
type Visit<'v, E> = dyn FnMut(&[Power], &E, &mut Work) -> Result<(), Halt> + 'v;

impl<'a, R: Ring> Priced<'a, Quotient<R>> {
    fn extension(ring: &'a Quotient<R>, base_degree: usize, growth: u64) -> Self {
        Self { ring, products: (ring.degree() * base_degree).pow(2), growth }
    }
}

impl<R: Ring> Priced<'_, R> {
    fn mul(&self, a: &R::Elem, b: &R::Elem, work: &mut Work) -> Result<R::Elem, Halt> {
        work.pay(self.products, self.ring.bits(a) + self.ring.bits(b) + self.growth)?;
        Ok(self.ring.mul(a, b))
    }

    /// a·bᵉ.
    fn times_power(
        &self,
        a: &R::Elem,
        b: &R::Elem,
        e: u32,
        work: &mut Work,
    ) -> Result<R::Elem, Halt> {
        match e {
            0 => Ok(a.clone()),
            1 => self.mul(a, b, work),
            _ => {
                let a = self.times_power(a, b, e % 2, work)?;
                self.times_power(&a, &self.mul(b, b, work)?, e / 2, work)
            }
        }
    }

    /// Visits every monomial of this degree in the variables of the entries.
    fn walk(
        &self,
        weight: &R::Elem,
        entries: &[(usize, R::Elem)],
        degree: u32,
        work: &mut Work,
        visit: &mut Visit<R::Elem>,
    ) -> Result<(), Halt> {
        self.extend(&mut Vec::new(), weight, entries, degree, work, visit)
    }

    /// Completes a monomial, whose value so far is given, by `left` more factors.
    fn extend(
        &self,
        monomial: &mut Vec<Power>,
        value: &R::Elem,
        entries: &[(usize, R::Elem)],
        left: u32,
        work: &mut Work,
        visit: &mut Visit<R::Elem>,
    ) -> Result<(), Halt> {
        if left == 0 {
            return visit(monomial, value, work);
        }
        for (position, (j, entry)) in entries.iter().enumerate() {
            let later = &entries[position + 1..];
            // The last variable must take all that is left.
            let least = if later.is_empty() { left } else { 1 };
            let mut value = self.times_power(value, entry, least, work)?;
            for exponent in least..=left {
                if exponent > least {
                    value = self.mul(&value, entry, work)?;
                }
                monomial.push(Power { variable: *j as u32, exponent });
                self.extend(monomial, &value, later, left - exponent, work, visit)?;
                monomial.pop();
            }
        }
        Ok(())
    }
}
