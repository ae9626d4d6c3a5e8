//! The values of moments: exactly, as the coefficients of a form, or in floating point.

use waring_arith::{Rational, multinomial};
use waring_poly::{Polynomial, Power, SparsePolynomial, Symbol};

use super::listing::{Moment, Moments};
use crate::note::in_words;
use crate::read::error::{Error, Result, needs_declaration};
use crate::read::input::{FloatMoments, Input};
use crate::read::limits::EXACT_MOMENT_DEGREE;
use crate::read::number::{Allowance, Number};
use crate::read::options::Options;
use crate::read::scalar::Complex;
use crate::read::text::check_declared;

impl Moments<'_> {
    /// Σ wᵢ·(x0 + zᵢ·x)ᵈ, in which x0^(d − |α|)·x^α has m_α times a multinomial coefficient.
    pub(in crate::read) fn exact(&self, options: &Options) -> Result<Input> {
        EXACT_MOMENT_DEGREE.check(self.degree)?;
        let variables = self.variables(options)?;
        let unit = Power { variable: variables.len() as u32, exponent: 1 };
        let mut allowance = Allowance::for_input(self.values.bytes());
        let mut terms = SparsePolynomial::default();
        let mut symbols = Vec::new();
        let mut inexact = false;
        for moment in &self.all {
            let [re, im] = self.exact_value(moment, &mut allowance)?;
            let mut monomial = self.monomial(moment);
            let count = multinomial(monomial.iter().map(|power| power.exponent));
            let count = allowance.made(count, monomial.len())?;
            if !re.is_zero() {
                re.times(count.clone(), &mut allowance)?.push_to(&mut terms, &monomial);
            }
            if !im.is_zero() {
                monomial.push(unit);
                im.times(count, &mut allowance)?.push_to(&mut terms, &monomial);
                symbols = vec![Symbol::Sqrt((-1).into())];
            }
            // Times and exponents may be floats beside exact values.
            let mut entries = [moment.entry].into_iter().chain(moment.imaginary);
            inexact |= entries.any(|entry| self.values.is_inexact(entry));
        }
        let polynomial = Polynomial::new(variables.len(), symbols, terms.into())?;
        Ok(Input::new(variables, polynomial, self.notes.clone(), inexact))
    }

    pub(in crate::read) fn floats(&self, options: &Options) -> Result<FloatMoments> {
        let variables = self.variables(options)?;
        let mut allowance = Allowance::for_input(self.values.bytes());
        let mut exponents = Vec::new();
        let mut values = Vec::new();
        let mut sigmas = Vec::new();
        for moment in &self.all {
            exponents.extend(&moment.exponents);
            values.push(self.float_value(moment, &mut allowance)?);
            sigmas.extend(self.sigma(moment)?);
        }
        let remarks = self.notes.clone();
        let notes = in_words(&remarks);
        Ok(FloatMoments {
            variables,
            degree: self.degree,
            exponents,
            values,
            sigmas,
            notes,
            remarks,
        })
    }

    fn variables(&self, options: &Options) -> Result<Vec<String>> {
        check_declared(options)?;
        let k = self.dimension;
        match &options.variables {
            None => Ok((0..=k).map(|j| format!("x{j}")).collect()),
            Some(names) if names.len() == k + 1 => Ok(names.clone()),
            Some(names) => Err(needs_declaration(format!(
                "these moments need {} variables, and not {}: one for the constant, and then one \
                 for each exponent",
                k + 1,
                names.len()
            ))),
        }
    }

    fn monomial(&self, moment: &Moment) -> Vec<Power> {
        let constant = self.degree - moment.exponents.iter().sum::<u32>();
        let exponents = [constant].into_iter().chain(moment.exponents.iter().copied());
        let powers = exponents.zip(0..).map(|(exponent, variable)| Power { variable, exponent });
        powers.filter(|power| power.exponent > 0).collect()
    }

    fn exact_value(&self, moment: &Moment, allowance: &mut Allowance) -> Result<Complex> {
        let value = self.values.exact(moment.entry, allowance)?;
        let [re, im] = value.ok_or_else(|| self.not_finite(moment, moment.entry))?;
        let Some(entry) = moment.imaginary else { return Ok([re, im]) };
        let value = self.values.exact(entry, allowance)?;
        let [x, y] = value.ok_or_else(|| self.not_finite(moment, entry))?;
        Ok([re.plus(&y.negated(), allowance)?, im.plus(&x, allowance)?])
    }

    fn float_value(&self, moment: &Moment, allowance: &mut Allowance) -> Result<[f64; 2]> {
        let mut value = self.values.float(moment.entry)?;
        if let Some(entry) = moment.imaginary {
            let [x, y] = self.values.float(entry)?;
            value = [value[0] - y, value[1] + x];
        }
        let is_finite = |parts: [f64; 2]| parts.into_iter().all(f64::is_finite);
        if !is_finite(value) {
            // A fraction may fit where its numerator and denominator do not.
            let float = |part: Number| Rational::from(part.into_parts()).to_f64();
            value = self.exact_value(moment, allowance)?.map(float);
        }
        if is_finite(value) { Ok(value) } else { Err(self.not_finite(moment, moment.entry)) }
    }

    fn sigma(&self, moment: &Moment) -> Result<Option<f64>> {
        let Some((entry, sigma)) = moment.sigma else { return Ok(None) };
        match sigma {
            Some(sigma) if sigma.is_normal() && sigma > 0.0 => Ok(Some(sigma)),
            _ => {
                let shown = self.values.show(entry);
                let what = format!("has the sigma `{shown}`, which is not a positive number");
                Err(moment.fault(self.values, entry, &what))
            }
        }
    }

    fn not_finite(&self, moment: &Moment, entry: usize) -> Error {
        let what = format!("is {}, which is not a finite float", self.values.show(entry));
        moment.fault(self.values, entry, &what)
    }
}
