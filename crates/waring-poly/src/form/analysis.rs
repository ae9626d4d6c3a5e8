//! Reading the true degree and the coefficient field off random lines.
//!
//! Bad luck can only hide a term or an irrationality, never invent one. So the trials are
//! combined by taking the most that any of them saw, and the reading is wrong only if every one of
//! them missed something. The chance of that is the product of their bounds.

use waring_arith::{ErrorBound, Finite, Integer, PrimeField, Sampler};

use super::definition::Form;
use super::part::Part;
use super::trial::{Algebraic, Modular, Trial, trial};
use crate::circuit::for_each_leaf;
use crate::error::Error;
use crate::limits;
use crate::polynomial::Polynomial;

/// Trials in a row that may bring no progress.
const PATIENCE: usize = 64;

impl Form {
    /// Reads the degree, the homogeneity and the coefficient field of f without expanding it. They
    /// are all right with probability at least 1 − 2^−`error_bits`. The zero polynomial has
    /// degree 0.
    pub fn new(f: &Polynomial, error_bits: u32, sampler: &mut Sampler) -> Result<Self, Error> {
        let reading = Reading::complete(f, error_bits, |reading| reading.make_trial(sampler))?;
        if reading.degree == Some(0) {
            return Err(Error::Constant);
        }
        reading.finish()
    }

    /// The same for a member of a list, which may be any constant.
    #[doc(hidden)]
    pub fn of_member(
        f: &Polynomial,
        error_bits: u32,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        Reading::complete(f, error_bits, |reading| reading.make_trial(sampler))?.finish()
    }

    /// The same modulo the characteristic of a field, whose points are drawn. It has a meaning in that characteristic alone.
    #[doc(hidden)]
    pub fn modulo<F: Finite>(
        f: &Polynomial,
        field: &F,
        error_bits: u32,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        if f.has_algebraic_number() {
            return Err(Error::Malformed(
                "modulo a prime, the coefficients must be integers or fractions, with no square root or generator",
            ));
        }
        let f = &in_lowest_terms(f, field)?;
        // The top part, or the others, may vanish at the point.
        let miss = ErrorBound::ratio(2 * f.size.degree, field.order());
        let make_trial = |reading: &mut Reading| {
            sampler.monitor().count_calls(1);
            match trial::<Modular, _>(&reading.form, field, &field.vector(f.variables(), sampler))?
            {
                Trial::Unlucky => Err(Error::Denominator),
                trial => reading.record(trial, miss.clone()),
            }
        };
        Reading::complete(f, error_bits, make_trial)?.finish()
    }

    /// Gives the members of a list, which have the same symbols, one coefficient field and one homogenising variable.
    #[doc(hidden)]
    pub fn align(members: &mut [Self]) -> Result<(), Error> {
        let is_homogenised = members.iter().any(Self::is_homogenised);
        let is_irrational = members.iter().any(|form| form.coefficient_field.is_some());
        for form in members {
            form.homogenised = is_homogenised;
            if is_irrational {
                let whole = Part::whole(&form.polynomial)?;
                form.coefficient_field = whole.coefficient_field.clone();
                form.parts = vec![whole];
            }
        }
        Ok(())
    }
}

/// Fractions are kept as they were written, such as 0.5 as 5/10. They are reduced only if the field needs that.
fn in_lowest_terms<F: Finite>(f: &Polynomial, field: &F) -> Result<Polynomial, Error> {
    let mut is_defined = true;
    for_each_leaf(f.circuit().gates(), &mut |terms| is_defined &= terms.inverses(field).is_some());
    if is_defined {
        return Ok(f.clone());
    }
    let mut circuit = f.circuit().clone();
    circuit.edit_leaves(|terms| *terms = terms.map_monomials(|monomial| Some(monomial.to_vec())));
    Polynomial::new(f.variables(), f.symbols().to_vec(), circuit)
}

/// What the trials have shown so far.
struct Reading {
    /// The form, except for its degree.
    form: Form,
    /// The highest degree of a term, unless every value was 0.
    degree: Option<u32>,
    /// Whether any trial got past all the divisions.
    evaluated: bool,
    /// The trials since the bound on the error last fell.
    idle: usize,
}

impl Reading {
    fn new(f: &Polynomial) -> Result<Self, Error> {
        let form = Form {
            polynomial: f.clone(),
            parts: Part::groups(f)?,
            coefficient_field: None,
            degree: 0,
            homogenised: false,
            error: ErrorBound::trivial(),
        };
        Ok(Self { form, degree: None, evaluated: false, idle: 0 })
    }

    /// Makes trials, one at least, until they are enough.
    fn complete(
        f: &Polynomial,
        error_bits: u32,
        mut make_trial: impl FnMut(&mut Self) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let allowed_error = ErrorBound::power_of_two(error_bits.max(1));
        let mut reading = Self::new(f)?;
        while reading.form.error > allowed_error {
            if reading.idle == PATIENCE {
                return Err(if reading.evaluated {
                    Error::ErrorBound
                } else {
                    Error::DivisionByZero
                });
            }
            reading.idle += 1;
            make_trial(&mut reading)?;
        }
        Ok(reading)
    }

    fn make_trial(&mut self, sampler: &mut Sampler) -> Result<(), Error> {
        sampler.monitor().report("degree", 0, None)?;
        let field = sampler.prime_field();
        let point = sampler.point(self.form.polynomial.variables());
        let point: Vec<u64> = point.iter().map(|&x| field.word(x)).collect();
        sampler.monitor().count_calls(1);
        let trial = trial::<Algebraic, _>(&self.form, &field, &point)?;
        self.record(trial, chance_to_miss(&self.form, &field, sampler))
    }

    fn record(&mut self, trial: Trial, miss: ErrorBound) -> Result<(), Error> {
        match trial {
            Trial::Unlucky => return Ok(()),
            Trial::Irrational => return self.admit_irrational(),
            Trial::Zero => {}
            Trial::Terms { degree, lower_terms } => {
                let disagrees = self.degree.is_some_and(|earlier| earlier != degree);
                self.form.homogenised |= lower_terms || disagrees;
                self.degree = self.degree.max(Some(degree));
            }
        }
        self.evaluated = true;

        // A trial that does not even halve the error is no progress, and is not counted.
        if miss < ErrorBound::power_of_two(1) {
            self.form.error = self.form.error.clone() * miss;
            self.idle = 0;
        }
        if self.has_seen_everything() {
            self.form.error = ErrorBound::proved();
        }
        Ok(())
    }

    /// Starts the count again, after a part showed an irrational value.
    fn admit_irrational(&mut self) -> Result<(), Error> {
        let form = &mut self.form;
        let whole = Part::whole(&form.polynomial)?;
        // Irrational summands may have a rational total. Only the whole can show that it has not.
        if form.parts.len() == 1 {
            form.coefficient_field = whole.coefficient_field.clone();
        }
        form.parts = vec![whole];
        form.error = ErrorBound::trivial();
        Ok(())
    }

    /// Whether all that the circuit could hold has shown, so that nothing is left to miss.
    fn has_seen_everything(&self) -> bool {
        let form = &self.form;
        let size = &form.polynomial.size;
        let top_term = self.degree.map(u64::from) == Some(size.degree);
        let lower_term = form.homogenised || size.lowest == size.degree;
        let irrational_term = form.coefficient_field.is_some()
            || form.parts.iter().all(|part| part.coefficient_field.is_none());
        top_term && lower_term && irrational_term
    }

    fn finish(self) -> Result<Form, Error> {
        let form = Form { degree: self.degree.unwrap_or(0), ..self.form };
        limits::VARIABLES.check(form.polynomial.variables() * form.field_degree())?;
        Ok(form)
    }
}

/// The chance that one trial misses something. Each thing to be seen is a non-zero polynomial made
/// of terms of f, and it is missed only if its value is 0 modulo the prime.
fn chance_to_miss(form: &Form, field: &PrimeField, sampler: &Sampler) -> ErrorBound {
    /// The largest number that is tested is f less its top part: a difference of two values.
    const VALUES_COMPARED: u32 = 2;

    // None of those polynomials exceeds the degree of f as it is written.
    let degree_bound = form.polynomial.size.degree;
    // A coordinate meets a given residue at most once in its range, or else twice in p draws.
    let sample_size = sampler.point_range().min(field.prime() / 2);
    let point_is_a_root = ErrorBound::ratio(degree_bound, sample_size);

    let tested_bits = Integer::from(form.sampled_bits()) * VALUES_COMPARED;
    let prime_divides_value = ErrorBound::unlucky_prime(field.prime(), tested_bits);

    let vanishes = point_is_a_root + prime_divides_value;
    let top_part_vanishes = vanishes.clone();
    let lower_part_vanishes = vanishes.clone();
    // The count starts again when a summand proves irrational, so that is looked for twice.
    let irrational_part_of_summand_vanishes = vanishes.clone();
    let irrational_part_of_whole_vanishes = vanishes;
    top_part_vanishes
        + lower_part_vanishes
        + irrational_part_of_summand_vanishes
        + irrational_part_of_whole_vanishes
}
