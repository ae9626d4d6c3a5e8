//! What is known of an input before any engine runs.

use waring_arith::{ErrorBound, Sampler};
use waring_poly::{BlackBox, CoefficientField, Form, Polynomial, check_degree};

use super::frugal::Frugal;
use super::identity::{Identity, sums_to};
use crate::chance::{Budget, Shares};
use crate::error::Error;
use crate::terms::Orbit;

/// A black box, with its true degree and its coefficient field.
pub(crate) struct Subject<'a> {
    pub(crate) f: &'a dyn BlackBox,
    /// 0 for the zero polynomial.
    pub(crate) degree: u32,
    pub(crate) homogenised: bool,
    pub(crate) coefficient_field: Option<&'a CoefficientField>,
    /// The chance that any of this was misread.
    pub(crate) error: ErrorBound,
    /// The same box as `f`, if it is called frugally.
    frugal: Option<&'a Frugal<'a>>,
}

/// Makes a black box of an explicit polynomial, on the share of 2^−`error_bits` that is set aside
/// for reading. No command spends that share again on such a box.
pub fn read_form(f: &Polynomial, error_bits: u32, sampler: &mut Sampler) -> Result<Form, Error> {
    Ok(Form::new(f, Shares::of(error_bits).reading.into_bits(), sampler)?)
}

/// Runs a command on f, which is called [frugally](Frugal) if it is opaque. Returns with the result
/// the chance of error that this adds.
pub(crate) fn with_subject<T>(
    f: &dyn BlackBox,
    reading: Budget,
    sampler: &mut Sampler,
    command: impl FnOnce(&Subject, &mut Sampler) -> Result<T, Error>,
) -> Result<(T, ErrorBound), Error> {
    let [zero, essential_variables] = reading.split();
    let subject = Subject::of(f, zero, sampler)?;
    let Some(frugal) = &Frugal::new(f, essential_variables, sampler) else {
        return Ok((command(&subject, sampler)?, ErrorBound::proved()));
    };
    let result = command(&Subject { f: frugal, frugal: Some(frugal), ..subject }, sampler)?;
    Ok((result, frugal.error()))
}

impl<'a> Subject<'a> {
    /// An explicit polynomial has been read already. Any other box is tested here for being a
    /// form of its stated degree, and for being 0.
    pub(crate) fn of(
        f: &'a dyn BlackBox,
        reading: Budget,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        if let Some(form) = f.explicit() {
            return Ok(Self { f, degree: f.degree(), ..Self::of_form(form) });
        }
        sampler.monitor().enter("degree")?;
        let rational = |degree, error| Self {
            f,
            degree,
            homogenised: false,
            coefficient_field: None,
            error,
            frugal: None,
        };
        let seems_zero = !check_degree(f, sampler)?;
        if seems_zero && let Identity::Holds(error) = sums_to(f, &[], None, reading, sampler)? {
            return Ok(rational(0, error));
        }
        if f.degree() == 0 {
            return Err(waring_poly::Error::Constant.into());
        }
        Ok(rational(f.degree(), ErrorBound::proved()))
    }

    pub(crate) fn of_form(form: &'a Form) -> Self {
        Self {
            f: form,
            degree: form.degree(),
            homogenised: form.is_homogenised(),
            coefficient_field: form.coefficient_field(),
            error: form.error().clone(),
            frugal: None,
        }
    }

    /// Their number, if the Hessians so far have shown it on the way.
    pub(crate) fn essential_variables(&self) -> Option<usize> {
        self.frugal?.essential_variables()
    }

    /// The degree of the coefficient field. Each variable of the input is that many of the box.
    pub(crate) fn field_degree(&self) -> usize {
        self.coefficient_field.map_or(1, CoefficientField::degree)
    }

    /// Compares orbits over the coefficient field with the input.
    pub(crate) fn is_sum_of(
        &self,
        orbits: &[Orbit],
        budget: Budget,
        sampler: &mut Sampler,
    ) -> Result<Identity, Error> {
        sums_to(self.f, orbits, self.coefficient_field, budget, sampler)
    }
}
