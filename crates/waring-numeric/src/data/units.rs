//! The units in which the nodes of moments have a size near 1.
//!
//! With nodes near 100, the tenth moment is 10²⁰ times the first. A plain norm then cannot see the
//! low moments, however exactly they are known. Dividing each coordinate by a unit evens them out.

use super::moments::Moments;

/// Moments that grow or fall by less than this are left as they are.
const UNEVEN: f64 = 10.0;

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
