//! The apolar ideal of a binary form.
//!
//! Write f = Σ C(d, i)·aᵢ·xᵈ⁻ⁱyⁱ. The binary forms g that govern the sequence a make an ideal with
//! two generators, of degrees r₁ ≤ r₂ with r₁ + r₂ = d + 2. A binary form is held as all its
//! coefficients, so that one more than its degree is their number.

use waring_arith::{Field, Integer, Monitor, Rational, Rationals, Ring};
use waring_poly::limits::Limit;
use waring_poly::{Form, Power, interpolate_form};
use waring_univariate::Poly;

use crate::error::Error;
use crate::subject::Subject;

const DEGREE: Limit = Limit::new("degree of a binary form's catalecticant", 2000);

/// The work that is granted to expanding a binary form with irrational coefficients.
const EXPANSION: Limit = Limit::new("work of expanding the input", 1 << 27);

/// The aᵢ of the input in two of its variables, with the others set to 0, over its coefficient
/// field.
pub(super) fn moments(
    subject: &Subject,
    variables: [usize; 2],
    monitor: &Monitor,
) -> Result<Vec<Poly<Rational>>, Error> {
    let d = subject.degree;
    DEGREE.check(d)?;
    monitor.enter("coefficients")?;
    // Row i holds the coefficient of xᵈ⁻ⁱyⁱ, on 1, θ, θ², ….
    let mut coefficients = vec![vec![Rational::new(); subject.field_degree()]; d as usize + 1];
    if let Some(form) = subject.f.explicit()
        && subject.coefficient_field.is_some()
    {
        fill_by_expansion(&mut coefficients, form, variables, monitor)?;
    } else {
        for (c, monomial) in interpolate_form(subject.f, &variables, monitor)?.terms() {
            coefficients[exponent(monomial, 1) as usize][0] = c;
        }
    }
    let mut moments = Vec::new();
    for (i, mut row) in (0..).zip(coefficients) {
        Rationals.divide(&mut row, &Integer::from(d).binomial(i).into());
        moments.push(Poly::new(&Rationals, row));
    }
    Ok(moments)
}

fn fill_by_expansion(
    coefficients: &mut [Vec<Rational>],
    form: &Form,
    [x, y]: [usize; 2],
    monitor: &Monitor,
) -> Result<(), Error> {
    let d = coefficients.len() as u32 - 1;
    let parts = match form.try_expand(EXPANSION.max, monitor) {
        Err(waring_poly::Error::Spent) => Err(waring_poly::Error::Limit(EXPANSION)),
        parts => parts,
    }?;
    // The homogenising variable is last, so only y can be it.
    let y_homogenises = y == form.polynomial().variables();
    for (j, part) in parts.iter().enumerate() {
        for (monomial, c) in part {
            let degree: u32 = monomial.iter().map(|power| power.exponent).sum();
            let in_x = exponent(monomial, x);
            let survives = in_x + exponent(monomial, y) == degree;
            if survives && (y_homogenises || degree == d) {
                coefficients[(d - in_x) as usize][j] = c.clone();
            }
        }
    }
    Ok(())
}

fn exponent(monomial: &[Power], variable: usize) -> u32 {
    let power = monomial.iter().find(|power| power.variable as usize == variable);
    power.map_or(0, |power| power.exponent)
}

/// The two generators, the shorter first. They are the last two polynomials of Berlekamp and
/// Massey's algorithm, here run without fractions.
pub(super) fn generators<F: Field>(
    field: &F,
    a: &[F::Elem],
    monitor: &Monitor,
) -> Result<[Vec<F::Elem>; 2], Error> {
    let mut a = a.to_vec();
    field.make_primitive(&mut a);
    // Invariant: q governs the terms before k. `last` first missed, by `last_miss`, on the window
    // that starts at `last_start`.
    let mut q = vec![field.one()];
    let mut last = vec![field.one()];
    let mut last_start = -1;
    let mut last_miss = field.zero();
    for k in 0..a.len() {
        monitor.report("apolar ideal", k, Some(a.len()))?;
        let start = k as isize + 1 - q.len() as isize;
        let miss = field.dot(&q, &a[start as usize..]);
        if field.is_zero(&miss) {
            continue;
        }
        // Shift q or `last` until their windows line up, and let their misses cancel.
        let shift_of_q = (start - last_start).max(0) as usize;
        let shift_of_last = (last_start - start).max(0) as usize;
        let mut next = [vec![field.zero(); shift_of_q], q.clone()].concat();
        if last_start >= 0 {
            field.scale(&mut next, &last_miss);
            field.add_scaled(&mut next[shift_of_last..], &field.neg(&miss), &last);
        }
        normalise(field, &mut next);
        let previous = std::mem::replace(&mut q, next);
        if start > last_start {
            last = previous;
            last_start = start;
            last_miss = miss;
        }
    }
    // The lengths are r₁ + 1 and r₂ + 1, and a has d + 1 terms.
    let both_lengths = a.len() + 3;
    last.resize(both_lengths - q.len(), field.zero());
    Ok(if q.len() <= last.len() { [q, last] } else { [last, q] })
}

/// Makes g primitive. Over a number field, its leading coefficient is first made rational.
fn normalise<F: Field>(field: &F, g: &mut [F::Elem]) {
    let mut unit = [field.div(&field.one(), &g[g.len() - 1])];
    field.make_primitive(&mut unit);
    field.scale(g, &unit[0]);
    field.make_primitive(g);
}
