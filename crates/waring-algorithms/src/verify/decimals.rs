//! Checking decimal terms against the exact ones.

use rug::Float;
use rug::ops::Pow;
use waring_arith::{ErrorBound, Monitor, PackedIntegers, Rational, parallel};
use waring_poly::CoefficientField;
use waring_univariate::{Ball, Balls};

use super::check::{Check, Stop, conclude, require};
use super::matching::has_perfect_matching;
use crate::decimals::{Decimal, DecimalTerm, bits_for, check_size};
use crate::error::Error;
use crate::terms::{ComplexTerm, Orbit, Roots, count_terms};

/// A number passes if it is within its promise by a relative margin of 2^−`MARGIN_BITS`. The margin
/// absorbs every rounding below, each of which is 2⁻¹⁶ of it or less.
const MARGIN_BITS: u32 = 32;

/// The precision of a distance.
const WORD: u32 = 64;

/// The digits that are checked first.
const FIRST_STAGE: u32 = 256;

/// The ratio between the digits of one stage and the next.
const STAGE_RATIO: u32 = 8;

/// Checks that the decimal terms are those of well-formed orbits, in any order, with each number
/// within 10^−`digits` of its modulus.
pub fn verify_decimals(
    orbits: &[Orbit],
    coefficient_field: Option<&CoefficientField>,
    stated: &[DecimalTerm],
    digits: u32,
    monitor: &Monitor,
) -> Result<Check, Error> {
    verify_with_discs(orbits, &[], coefficient_field, stated, digits, monitor)
}

/// The same, where further terms are known by discs.
pub(super) fn verify_with_discs(
    orbits: &[Orbit],
    discs: &[ComplexTerm],
    coefficient_field: Option<&CoefficientField>,
    stated: &[DecimalTerm],
    digits: u32,
    monitor: &Monitor,
) -> Result<Check, Error> {
    conclude(check(orbits, discs, coefficient_field, stated, digits, monitor), ErrorBound::proved())
}

fn check(
    orbits: &[Orbit],
    discs: &[ComplexTerm],
    coefficient_field: Option<&CoefficientField>,
    stated: &[DecimalTerm],
    digits: u32,
    monitor: &Monitor,
) -> Result<(), Stop> {
    require(digits > 0, "the number of digits must be at least 1")?;
    require(
        stated.len() == count_terms(orbits) + discs.len(),
        "there is not one decimal term for each form",
    )?;
    check_size(orbits, digits)?;
    monitor.enter("decimals")?;
    // Few digits are checked first, so a false promise of a million costs no more than it is long.
    let mut stages = vec![digits];
    while let Some(&stage) = stages.last()
        && stage > FIRST_STAGE
    {
        stages.push(stage / STAGE_RATIO);
    }
    for stage in stages.into_iter().rev() {
        let promise = Promise::new(stage);
        let are_small = discs.iter().all(|term| term.is_accurate_to(promise.precision));
        require(are_small, "the enclosure is too wide for the stated number of digits")?;
        let mut exact = exact_terms(orbits, coefficient_field, promise.precision, monitor)?;
        exact.extend(discs.iter().cloned().map(ExactTerm::Enclosed));
        let fits = |i: usize, j: usize| {
            monitor.report("decimals", i, Some(stated.len()))?;
            Ok::<_, Error>(promise.holds_for_term(&stated[i], &exact[j]))
        };
        require(
            has_perfect_matching(stated.len(), fits)?,
            "the decimal terms are not those of the orbits, to the stated number of digits",
        )?;
    }
    Ok(())
}

enum ExactTerm<'a> {
    Rational(&'a Rational, &'a PackedIntegers),
    Enclosed(ComplexTerm),
}

fn exact_terms<'a>(
    orbits: &'a [Orbit],
    coefficient_field: Option<&CoefficientField>,
    bits: u32,
    monitor: &Monitor,
) -> Result<Vec<ExactTerm<'a>>, Error> {
    let of_orbit = |orbit: &'a Orbit| -> Result<Vec<_>, Error> {
        monitor.report("decimals", 0, None)?;
        if let Some((weight, l)) = orbit.as_rational() {
            return Ok(vec![ExactTerm::Rational(weight, l)]);
        }
        let terms = Roots::of(orbit, coefficient_field, monitor)?.terms(bits)?;
        Ok(terms.into_iter().map(ExactTerm::Enclosed).collect())
    };
    let mut terms = Vec::new();
    for of_orbit in parallel::map(orbits, of_orbit) {
        terms.extend(of_orbit?);
    }
    Ok(terms)
}

fn is_written_as_real(term: &DecimalTerm) -> bool {
    let is_real = |z: &Decimal| z.im == "0" || z.parse(WORD).is_some_and(|[_, im]| im.is_zero());
    is_real(&term.coefficient) && term.form.iter().all(is_real)
}

/// That a decimal is right to so many digits.
struct Promise {
    /// The accuracy of the exact numbers, and of the decimals as they are read.
    precision: u32,
    /// 10^−digits, less the margin.
    tolerance: Float,
}

impl Promise {
    fn new(digits: u32) -> Self {
        let margin = Float::with_val(WORD, 1) >> MARGIN_BITS;
        let tolerance = (1 - margin) / Float::with_val(WORD, 10).pow(digits);
        Self { precision: bits_for(digits) + MARGIN_BITS, tolerance }
    }

    fn holds_for_term(&self, stated: &DecimalTerm, exact: &ExactTerm) -> bool {
        let entries = &stated.form;
        match exact {
            ExactTerm::Rational(weight, l) => {
                let holds = |j| self.holds_for_rational(&entries[j], &l.get(j).into_owned().into());
                entries.len() == l.len()
                    && is_written_as_real(stated)
                    && self.holds_for_rational(&stated.coefficient, weight)
                    && (0..l.len()).all(holds)
            }
            ExactTerm::Enclosed(ComplexTerm { weight, linear_form, is_real }) => {
                entries.len() == linear_form.len()
                    && (!is_real || is_written_as_real(stated))
                    && self.holds(&stated.coefficient, weight)
                    && entries.iter().zip(linear_form).all(|(stated, z)| self.holds(stated, z))
            }
        }
    }

    fn holds_for_rational(&self, stated: &Decimal, x: &Rational) -> bool {
        let is_written_in_full = x.is_integer() && stated.re == x.to_string();
        is_written_in_full
            || self.holds(stated, &Balls::new(self.precision).complex(x, Rational::ZERO))
    }

    fn holds(&self, stated: &Decimal, z: &Ball) -> bool {
        let Some([re, im]) = stated.parse(self.precision) else { return false };
        let (x, y) = z.centre();
        let distance = Float::with_val(WORD, re - x).hypot(&Float::with_val(WORD, im - y));
        let modulus = Float::with_val(WORD, x).hypot(&Float::with_val(WORD, y));
        distance <= modulus * &self.tolerance
    }
}
