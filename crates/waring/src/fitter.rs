//! Floating-point guesses, for the exact code to prove.

use waring_algorithms::{Error, Fitting};
use waring_arith::Monitor;
use waring_numeric::{self as numeric, Complex, Domain, SymmetricTensor};

/// The residual from which Newton's method can be expected to converge.
const TOLERANCE: f64 = 1e-11;

/// Terms that fit the form to nearly double precision, if any are found.
pub(crate) fn guess(
    fitting: &Fitting,
    monitor: &Monitor,
) -> Result<Option<Vec<Vec<[f64; 2]>>>, Error> {
    let monomials = fitting
        .monomials
        .iter()
        .map(|(monomial, [re, im])| (monomial.clone(), Complex::new(*re, *im)));
    let Ok(tensor) = SymmetricTensor::from_monomials(fitting.variables, fitting.degree, monomials)
    else {
        return Ok(None);
    };
    let mut options = numeric::Options::default();
    options.rank = Some(fitting.terms);
    options.tolerance = Some(TOLERANCE);
    options.unpaired = true;
    options.seed = fitting.seed;
    options.domain = if fitting.real { Domain::Real } else { Domain::Complex };

    monitor.enter("fitting")?;
    let progress = |phase, done: u64, total: u64| {
        monitor.report(phase, done as usize, Some(total as usize)).is_ok()
    };
    let numbers = |term: &numeric::Term| {
        [&term.coefficient].into_iter().chain(&term.form).map(|z| [z.re, z.im]).collect()
    };
    match numeric::approximate(&tensor, &options, &progress) {
        Ok(found) if found.residual <= TOLERANCE => {
            Ok(Some(found.terms.iter().map(numbers).collect()))
        }
        Err(numeric::Error::Cancelled) => Err(Error::Cancelled),
        _ => Ok(None),
    }
}
