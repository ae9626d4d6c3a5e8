//! Whether other terms, as many, fit as well.
//!
//! A count of parameters speaks of general sums. One at which the Jacobian is singular may be the only
//! one of its kind, as nine powers at zeros of Robinson's sextic are. So there a rival must be shown.

use crate::data::secant::{generic_rank, is_generically_unique};
use crate::dense;
use crate::error::Error;
use crate::fit::Fitter;
use crate::model::{Fitted, SINGULAR};
use crate::options::Domain;
use crate::refine::Stall;

/// A rival is sought from forms turned by about this angle. It must end at least its square away.
const NUDGE: f64 = 0.03;

#[derive(PartialEq)]
pub(super) enum Rival {
    /// Nothing shows one.
    Unknown,
    /// Theory has other terms with the same sum, far from these.
    Distant,
    /// The terms can move, and stay about as close to the data.
    AsClose,
    /// They can move, and keep their sum.
    Family,
}

pub(super) fn rival(fitter: &mut Fitter, fitted: &Fitted, condition: f64) -> Result<Rival, Error> {
    let noise = fitter.noise;
    if noise.joint_variables.is_some() && condition >= SINGULAR {
        return nearby(fitter, fitted);
    }
    // Distinct exponentials are independent, so those of a signal have no rival.
    let Some(order) = noise.order else { return Ok(Rival::Unknown) };
    let domain = fitter.options.domain;
    let r = fitted.rank();
    let is_complex = domain == Domain::Complex;
    let is_general_one_unique = is_generically_unique(noise.variables, order, r);
    // By Sylvester, what holds for a general binary form of this rank holds for all.
    if noise.variables <= 2 && is_general_one_unique {
        return Ok(Rival::Unknown);
    }
    if is_complex && noise.freedom(r) < 0.0 {
        return Ok(Rival::Family);
    }
    // Four cubes make xyz in many ways, and noise in further variables hardly chooses among them.
    let above = fitter.guesses.variables_above(noise.implied(r, fitted.residual));
    let m = above.unwrap_or(noise.variables).max(1);
    if m < noise.variables && r == generic_rank(m, order) && !is_generically_unique(m, order, r) {
        return Ok(Rival::AsClose);
    }
    if condition < SINGULAR {
        return Ok(if is_complex && !is_general_one_unique {
            Rival::Distant
        } else {
            Rival::Unknown
        });
    }

    nearby(fitter, fitted)
}

/// Looks for one by turning the forms a little, and descending again.
fn nearby(fitter: &mut Fitter, fitted: &Fitted) -> Result<Rival, Error> {
    let noise = fitter.noise;
    let domain = fitter.options.domain;
    let r = fitted.rank();
    let forms = dense::unit_columns(fitted.model.vectors.clone());
    let mut nudged = forms.clone();
    let turns = dense::unit_columns(fitter.guesses.random(r, domain));
    dense::add_scaled(&mut nudged, NUDGE.into(), &turns);
    let other = fitter.descend_as_given(nudged, r, domain, Stall::HARDLY)?;

    let cosines = forms.adjoint() * dense::unit_columns(other.model.vectors.clone());
    let has_moved = |j| cosines.row(j).iter().all(|z| 1.0 - z.norm_sqr() > NUDGE.powi(4));
    let slack = noise.rounding;
    if other.rank() < r || !(0..r).any(has_moved) || other.residual > 2.0 * fitted.residual + slack
    {
        return Ok(Rival::Unknown);
    }
    Ok(if (other.residual - fitted.residual).abs() <= slack {
        Rival::Family
    } else {
        Rival::AsClose
    })
}
