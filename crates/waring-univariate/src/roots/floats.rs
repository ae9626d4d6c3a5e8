//! Aberth's iteration in machine floats. It only brings the starting points nearer, so nothing rests on it.

use num_complex::Complex64;
use rug::Float;
use waring_arith::{Cancelled, Integer, Monitor, bit_length};

use super::Ball;

/// From good starting points it takes about ten.
const MOST_SWEEPS: usize = 100;

/// A step below this share of a point is in the range of rounding.
const SETTLED: f64 = 1e-13;

/// Moves points towards the roots of f. They stay if f or its roots are past the range of a float.
pub(super) fn approach(
    f: &[Integer],
    points: &mut [Ball],
    monitor: &Monitor,
) -> Result<(), Cancelled> {
    let bits = f.iter().map(bit_length).max().unwrap_or(0) as u32;
    let scaled: Vec<f64> =
        f.iter().map(|c| (Float::with_val(f64::MANTISSA_DIGITS, c) >> bits).to_f64()).collect();
    let mut z: Vec<Complex64> =
        points.iter().map(|z| Complex64::new(z.re.to_f64(), z.im.to_f64())).collect();
    if scaled.iter().zip(f).any(|(x, c)| !x.is_normal() && !c.is_zero()) {
        return Ok(());
    }
    let mut moving: Vec<usize> = (0..z.len()).collect();
    for sweep in 0..MOST_SWEEPS {
        monitor.report("complex roots", sweep, None)?;
        for i in std::mem::take(&mut moving) {
            let others = z.iter().enumerate().filter(|&(j, _)| j != i);
            let repulsion: Complex64 = others.map(|(_, w)| (z[i] - w).finv()).sum();
            let step = (logarithmic_derivative(&scaled, z[i]) - repulsion).finv();
            if step.is_finite() && step.norm() > SETTLED * z[i].norm() {
                z[i] -= step;
                moving.push(i);
            }
        }
    }
    if z.iter().all(|z| z.is_finite()) {
        for (point, z) in points.iter_mut().zip(z) {
            point.re = Float::with_val(point.re.prec(), z.re);
            point.im = Float::with_val(point.im.prec(), z.im);
        }
    }
    Ok(())
}

/// f′/f. Outside the unit circle it comes from the reversed polynomial at 1/z, which cannot overflow.
fn logarithmic_derivative(f: &[f64], z: Complex64) -> Complex64 {
    fn by_horner<'a>(leading_first: impl Iterator<Item = &'a f64>, z: Complex64) -> Complex64 {
        let mut value = Complex64::ZERO;
        let mut slope = Complex64::ZERO;
        for c in leading_first {
            slope = slope * z + value;
            value = value * z + c;
        }
        slope.fdiv(value)
    }
    if z.norm() <= 1.0 {
        return by_horner(f.iter().rev(), z);
    }
    let w = z.finv();
    w * ((f.len() - 1) as f64 - w * by_horner(f.iter(), w))
}
