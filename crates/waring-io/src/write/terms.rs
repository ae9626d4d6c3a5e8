//! The terms of a result. An orbit is one or two powers, or a sum over roots.

use waring_algorithms::{Decimal, DecimalTerm, Orbit};
use waring_arith::{Integer, PackedIntegers, Rational, Rationals, Ring, parallel};
use waring_linalg::Matrix;
use waring_poly::{CoefficientField, Polynomial, limits};
use waring_univariate::{Poly, Polynomials};

use super::fitted::Estimate;
use crate::notation::{Notation, Numbers, SquareRoot, Sum, float_text, gates_text, symbol_names};
use crate::report::Scope;

/// Writes weighted powers of linear forms.
#[derive(Clone)]
pub(super) struct Terms<'a> {
    pub(super) numbers: Numbers<'a>,
    /// The variables in this notation, then the empty name of the constant term.
    pub(super) names: Vec<String>,
    degree: u32,
}

/// One of the two roots of a quadratic: t = centre + offset·√radicand.
struct QuadraticRoot<'a> {
    centre: &'a Rational,
    offset: Rational,
    radicand: &'a Integer,
}

impl<'a> Terms<'a> {
    pub(super) fn new(
        notation: Notation,
        variables: &[String],
        coefficient_field: Option<&'a CoefficientField>,
        degree: u32,
    ) -> Self {
        let mut names = notation.names(variables);
        names.push(String::new());
        Self { numbers: Numbers::new(notation, variables, coefficient_field), names, degree }
    }

    /// The summands of each member, which has its own degree. Modulo a prime there are no square roots.
    pub(super) fn members(&self, orbits: &[Orbit], scope: &Scope) -> Vec<Vec<Sum>> {
        let square_roots = scope.modulus.is_none() && self.allows_square_roots(orbits);
        let degrees = scope.degrees.as_deref().unwrap_or(std::slice::from_ref(&self.degree));
        let mut members = Vec::new();
        for (j, &degree) in degrees.iter().enumerate() {
            let terms = Self { degree, ..self.clone() };
            let summands = |orbit: &Orbit| Some(terms.orbit(&orbit.of_member(j)?, square_roots));
            members.push(parallel::map(orbits, summands).flatten().flatten().collect());
        }
        members
    }

    /// Whether square roots for the quadratic orbits would still read back. They cannot be mixed
    /// with a named generator, and with irrational coefficients they all go into one field.
    fn allows_square_roots(&self, orbits: &[Orbit]) -> bool {
        if let Notation::Program(system) = self.numbers.notation
            && let SquareRoot::Named(_) = system.dialect().numbers.square_root
        {
            return false;
        }
        let Some(coefficient_field) = self.numbers.coefficient_field else { return true };
        let Some(radicands) = coefficient_field.radicands() else { return false };
        let quadratic = orbits.iter().filter(|orbit| is_quadratic(orbit)).count();
        // Writing √−k as √k·I may take one more.
        limits::SQUARE_ROOTS.check(radicands.len() + quadratic + 1).is_ok()
    }

    fn orbit(&self, orbit: &Orbit, square_roots: bool) -> Vec<Sum> {
        if let Some((weight, linear_form)) = orbit.as_rational() {
            return vec![self.rational_term(weight, linear_form)];
        }
        if let Some(coefficient_field) = self.numbers.coefficient_field
            && let Some(factor) = orbit.factor()
            && factor.degree() == 1
        {
            return vec![self.term_over(coefficient_field, orbit, &factor[0])];
        }
        if square_roots && is_quadratic(orbit) && orbit.denominator().is_none() {
            return self.conjugate_terms(orbit);
        }
        vec![self.root_sum(orbit)]
    }

    pub(super) fn decimal(&self, term: &DecimalTerm) -> Sum {
        let weight = self.numbers.decimal(&term.coefficient);
        if let Some([constant]) = term.form.get(self.variables()..)
            && is_one(constant)
            && term.form[..self.variables()].iter().all(is_zero)
        {
            return weight;
        }
        let entries = term.form.iter().map(|z| self.numbers.decimal(z));
        self.term(&weight, &self.linear_form(entries))
    }

    /// The same as text. That of a list is its linear form, and then its weight in each member.
    pub(super) fn decimal_line(&self, term: &DecimalTerm) -> String {
        if term.coefficients.is_empty() {
            return self.decimal(term).text().into();
        }
        let l = self.linear_form(term.form.iter().map(|z| self.numbers.decimal(z)));
        let weights: Vec<Sum> = term.coefficients.iter().map(|z| self.numbers.decimal(z)).collect();
        format!(
            "{}, with the weights {}",
            l.text(),
            Vec::from_iter(weights.iter().map(Sum::text)).join(", ")
        )
    }

    /// A term of a fit, given as its weight and then its linear form.
    pub(super) fn fitted(&self, numbers: &[[f64; 2]], estimates: &[Estimate]) -> Sum {
        let Some((weight, entries)) = estimates.split_first() else { return self.sum() };
        if let Some(constant) = self.fitted_constant(numbers[0], &numbers[1..]) {
            return self.numbers.decimal(&float_text(&constant));
        }
        let decimal = |z: &Estimate| self.numbers.decimal(&z.value);
        self.term(&decimal(weight), &self.linear_form(entries.iter().map(decimal)))
    }

    /// The same without a weight.
    pub(super) fn fitted_power(&self, entries: &[Estimate]) -> Sum {
        let linear_form = self.linear_form(entries.iter().map(|z| self.numbers.decimal(&z.value)));
        Sum::single(self.numbers.notation, linear_form.raised(self.degree, &self.names))
    }

    /// g(E·x), with each row of E written in the place of its variable.
    pub(super) fn block(&self, forms: &Matrix<Poly<Rational>>, g: &Polynomial) -> Sum {
        let notation = self.numbers.notation;
        let mut names = symbol_names(g, &self.numbers);
        for (i, row) in forms.rows().enumerate() {
            let l = self.linear_form(row.iter().map(|x| self.numbers.element(x)));
            let is_variable = self.names.iter().any(|name| name == l.text());
            names.insert(i, if is_variable { l.text().into() } else { notation.group(l.text()) });
        }
        gates_text(g.circuit().gates(), &names, notation)
    }

    pub(super) fn linear_form(&self, entries: impl Iterator<Item = Sum>) -> Sum {
        let mut linear_form = self.sum();
        for (entry, name) in entries.zip(&self.names) {
            linear_form.add_product(&entry, name);
        }
        linear_form
    }

    fn variables(&self) -> usize {
        self.names.len() - 1
    }

    fn sum(&self) -> Sum {
        Sum::new(self.numbers.notation)
    }

    /// weight·lᵈ. A constant term has the linear form 1, and is written as its weight alone.
    fn term(&self, weight: &Sum, linear_form: &Sum) -> Sum {
        if linear_form.text() == "1" {
            return weight.clone();
        }
        let mut term = self.sum();
        term.add_product(weight, &linear_form.raised(self.degree, &self.names));
        term
    }

    /// The value of a fitted term whose variables hold nothing but rounding errors.
    fn fitted_constant(&self, [re, im]: [f64; 2], entries: &[[f64; 2]]) -> Option<[f64; 2]> {
        /// A linear form of norm 1 is not known any closer than this.
        const ROUNDING: f64 = 8.0 * f64::EPSILON;
        // A fit makes the largest entry real.
        let (variables, &[[constant, 0.0]]) = entries.split_at_checked(self.variables())? else {
            return None;
        };
        if !variables.iter().flatten().all(|x| x.abs() <= ROUNDING * constant.abs()) {
            return None;
        }
        let power = constant.powf(self.degree.into());
        Some([re * power, im * power])
    }

    fn rational_term(&self, weight: &Rational, entries: &PackedIntegers) -> Sum {
        let mut linear_form = self.sum();
        for (j, name) in self.names.iter().enumerate().take(entries.len()) {
            match entries.small(j) {
                Some(small) => linear_form.add_word(small, name),
                None => linear_form.add(&entries.get(j).into_owned().into(), name),
            }
        }
        let mut written_weight = self.sum();
        written_weight.add(weight, "");
        self.term(&written_weight, &linear_form)
    }

    /// The term of an orbit at one root, where `at_root` writes the value of a polynomial in t.
    fn term_at(&self, orbit: &Orbit, at_root: impl Fn(&Poly<Rational>) -> Sum) -> Sum {
        let linear_form = self.linear_form(orbit.form().iter().map(&at_root));
        self.term(&at_root(orbit.coefficient()), &linear_form)
    }

    /// The one term of an orbit whose root t lies in the coefficient field.
    fn term_over(
        &self,
        coefficient_field: &CoefficientField,
        orbit: &Orbit,
        minus_t: &Poly<Rational>,
    ) -> Sum {
        let k = coefficient_field.embedding().field();
        let t = k.neg(minus_t);
        let at_t =
            |p: &Poly<Rational>| Polynomials(k).evaluate(&p.map(k, |c| k.constant(c.clone())), &t);
        let inverse = orbit.denominator().and_then(|d| k.inv(&at_t(d))).unwrap_or_else(|| k.one());
        self.term_at(orbit, |p| self.numbers.element(&k.mul(&at_t(p), &inverse)))
    }

    /// The two terms of an orbit on the roots of t² + bt + c, written with a square root.
    fn conjugate_terms(&self, orbit: &Orbit) -> Vec<Sum> {
        // t = centre ± √(u/v) = centre ± √(uv)/v.
        let minpoly = orbit.minpoly();
        let centre = minpoly[1].clone() / -2;
        let (u, v) = (Rationals.mul(&centre, &centre) - &minpoly[0]).into_numer_denom();
        let radicand = u * &v;
        let mut terms = Vec::new();
        for sign in [1, -1] {
            let t =
                QuadraticRoot { centre: &centre, offset: (sign, &v).into(), radicand: &radicand };
            terms.push(self.term_at(orbit, |p| self.value_at(p, &t)));
        }
        terms
    }

    /// p(t), for p of degree at most 1.
    fn value_at(&self, p: &Poly<Rational>, t: &QuadraticRoot) -> Sum {
        let mut sum = self.sum();
        sum.add(&Polynomials(&Rationals).evaluate(p, t.centre), "");
        if let Some(slope) = p.get(1) {
            self.numbers.add_root(&mut sum, &Rationals.mul(slope, &t.offset), t.radicand);
        }
        sum
    }

    fn root_sum(&self, orbit: &Orbit) -> Sum {
        let notation = self.numbers.notation;
        let modulus = self.modulus(orbit);
        let body = self.body(orbit, modulus.text());
        Sum::single(notation, notation.root_sum(&self.numbers.root, modulus.text(), &body))
    }

    /// The polynomial whose roots an orbit sums over.
    fn modulus(&self, orbit: &Orbit) -> Sum {
        let Some(factor) = orbit.factor() else {
            return self.in_t(&orbit.minpoly().primitive().image(&Rationals));
        };
        let mut modulus = self.sum();
        for (k, c) in factor.iter().enumerate().rev() {
            let power = self.numbers.notation.power(&self.numbers.root, k);
            modulus.add_product(&self.numbers.element(c), &power);
        }
        modulus
    }

    /// The term of an orbit at the root t.
    fn body(&self, orbit: &Orbit, modulus: &str) -> String {
        let Some(denominator) = orbit.denominator() else {
            return self.term_at(orbit, |p| self.in_t(p)).text().into();
        };
        let notation = self.numbers.notation;
        let denominator = self.in_t(denominator);
        let divided = |p: &Sum| notation.over_at_root(p.text(), denominator.text(), modulus);
        let weight = divided(&self.in_t(orbit.coefficient()));
        let numerator = self.linear_form(orbit.form().iter().map(|p| self.in_t(p)));
        let base = notation.group(&divided(&numerator));
        notation.times(&weight, &notation.raise(&base, self.degree as usize))
    }

    fn in_t(&self, p: &Poly<Rational>) -> Sum {
        self.numbers.polynomial(p, &self.numbers.root)
    }
}

/// Whether an orbit sums over both roots of a rational quadratic.
fn is_quadratic(orbit: &Orbit) -> bool {
    orbit.minpoly().degree() == 2 && orbit.factor().is_none()
}

fn is_zero(z: &Decimal) -> bool {
    z.re == "0" && z.im == "0"
}

/// Whether a decimal is `1`, or `1.00` to any number of places.
fn is_one(z: &Decimal) -> bool {
    z.im == "0" && (z.re == "1" || z.re.trim_end_matches('0') == "1.")
}
