//! The units in which the nodes of moments have a size near 1.
//!
//! With nodes near 100, the tenth moment is 10²⁰ times the first. A plain norm then cannot see the
//! low moments, however exactly they are known. Dividing each coordinate by a unit evens them out.

use super::moments::Moments;
use crate::dense;
use crate::error::Error;

/// Moments that grow or fall by less than this are left as they are.
const UNEVEN: f64 = 10.0;

/// The size of a list at a sample is measured on this many to either side.
const ENVELOPE: usize = 4;

/// The moments, weighted for noise that goes as this power of their size. `natural` has their units.
pub(crate) fn following(moments: &Moments, natural: &[f64], power: f64) -> Result<Moments, Error> {
    let scaled = moments.in_units(natural.iter().map(|unit| unit.powf(power)).collect())?;
    if moments.width > 2 {
        return Ok(scaled);
    }
    // Units follow one rate. A list may have several, or a background.
    let level = moments.in_units(natural.to_vec())?.values;
    let fall = scaled.units[1];
    let mut weights = vec![1.0; moments.len()];
    for k in 0..weights.len() {
        let near = &level[k.saturating_sub(ENVELOPE)..level.len().min(k + ENVELOPE + 1)];
        let size = dense::norm(near) / (near.len() as f64).sqrt();
        // Zeros say nothing of the size, so the noise there is taken to stay as it was.
        weights[k] =
            if size.is_normal() { size.powf(-power) } else { weights[k.saturating_sub(1)] * fall };
    }
    scaled.with_weights(weights)
}

/// The unit of x₀, which is 1, and of each coordinate. They even out the noise if that is known, and
/// otherwise the moments. `None` if they are as good as 1.
pub(crate) fn natural(moments: &Moments) -> Option<Vec<f64>> {
    let d = moments.degree;
    let size = |k: usize| match moments.sigma {
        Some(_) => moments.weights[k].recip(),
        None => moments.values[k].norm(),
    };
    let mut units = vec![1.0; moments.width];
    for (i, unit) in units.iter_mut().enumerate().skip(1) {
        let pure = moments.exponents().enumerate().filter(|(_, alpha)| alpha[0] + alpha[i] == d);
        let sizes: Vec<f64> = pure.map(|(k, _)| size(k)).collect();
        let Some(d) = sizes.iter().rposition(|&size| size > 0.0).filter(|&d| d > 0) else {
            continue;
        };
        // Two neighbours are taken at each end if there are so many, as symmetry makes every other 0.
        let spare = usize::from(d >= 3);
        let growth = sizes[d].max(sizes[d - spare]) / sizes[0].max(sizes[spare]);
        if growth.is_normal() && growth.ln().abs() > UNEVEN.ln() {
            *unit = growth.powf(((d - spare) as f64).recip());
        }
    }
    // No moment may overflow in them.
    let is_finite = units.iter().all(|unit| unit.powi(d as i32).is_normal());
    (is_finite && units.iter().any(|&unit| unit != 1.0)).then_some(units)
}
