//! The units in which the nodes of moments have a size near 1.
//!
//! With nodes near 100, the tenth moment is 10²⁰ times the first. A plain norm then cannot see the
//! low moments, however exactly they are known. Dividing each coordinate by a unit evens them out.

use crate::data::Moments;

/// Moments that grow or fall by less than this are left as they are.
const UNEVEN: f64 = 100.0;

/// Past this degree they are samples of a signal, whose noise does not follow their size.
const MAX_DEGREE: usize = 256;

/// The unit of x₀, which is 1, and of each coordinate. `None` if those are as good as 1.
pub(super) fn natural(moments: &Moments) -> Option<Vec<f64>> {
    let d = moments.degree;
    if !(3..=MAX_DEGREE).contains(&d) {
        return None;
    }
    let mut units = vec![1.0; moments.width];
    for (i, unit) in units.iter_mut().enumerate().skip(1) {
        // Two neighbours are taken at each end, as symmetry makes every other moment 0.
        let mut low = 0.0;
        let mut high = 0.0;
        for (alpha, value) in moments.exponents().zip(&moments.values) {
            let is_pure = alpha[0] + alpha[i] == d;
            if is_pure && alpha[i] <= 1 {
                low = value.norm().max(low);
            } else if is_pure && alpha[i] >= d - 1 {
                high = value.norm().max(high);
            }
        }
        let growth = high / low;
        if growth.is_normal() && growth.ln().abs() > UNEVEN.ln() {
            *unit = growth.powf(((d - 1) as f64).recip());
        }
    }
    units.iter().any(|&unit| unit != 1.0).then_some(units)
}

/// The logarithm of the factor by which these units shrink the volume of the space of moments.
pub(super) fn log_volume(moments: &Moments, units: &[f64]) -> f64 {
    let of_moment = |alpha: &[usize]| -> f64 {
        alpha.iter().zip(units).map(|(&e, unit)| e as f64 * unit.ln()).sum()
    };
    moments.exponents().map(of_moment).sum()
}
