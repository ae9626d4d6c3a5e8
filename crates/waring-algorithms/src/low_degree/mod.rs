//! Degrees 1 and 2, in which every form decomposes over the field of its coefficients.

mod lagrange;

use std::collections::BTreeMap;

use lagrange::{Row, lagrange};
use waring_arith::{Field, Integer, Monitor, Rational, Rationals, Sampler};
use waring_poly::{BlackBox, CoefficientField};

use crate::error::Error;
use crate::spelling::{DualBasis, from_relative};
use crate::terms::{Conjugates, Orbit};

/// A decomposition, not yet checked. That of a quadric is one of many, and the same on every run.
pub(crate) fn decompose(
    f: &dyn BlackBox,
    coefficient_field: Option<&CoefficientField>,
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    let d = f.degree();
    let monitor = sampler.monitor();
    monitor.enter("squares")?;
    let Some(coefficient_field) = coefficient_field else {
        let mut orbits = Vec::new();
        let emit = |weight, l| orbits.push(Orbit::normalised(&weight, l, d));
        terms(&Rationals, f, 1, |traces| traces[0].clone(), monitor, emit)?;
        return Ok(orbits);
    };
    let dual = DualBasis::new(coefficient_field);
    let mut sets = Vec::new();
    let emit = |weight, l| sets.push(Conjugates::single(dual.k, weight, l));
    terms(dual.k, f, dual.k.degree(), |traces| dual.element(traces), monitor, emit)?;
    from_relative(&sets, d, coefficient_field, sampler)
}

/// The coefficients of a linear form.
pub(crate) fn coefficients(f: &dyn BlackBox, monitor: &Monitor) -> Result<Vec<Rational>, Error> {
    /// Points in one batch, to bound the memory.
    const BATCH: usize = 64;
    let n = f.variables();
    let axis = |i| (0..n).map(|j| if i == j { 1.into() } else { Integer::new() }).collect();
    let mut values = Vec::new();
    for start in (0..n).step_by(BATCH) {
        monitor.report("coefficients", start, Some(n))?;
        let axes: Vec<_> = (start..n.min(start + BATCH)).map(axis).collect();
        values.extend(f.values(&axes, monitor)?);
    }
    Ok(values)
}

/// Emits each weight with its linear form, so that no list of dense rows is ever held. `element`
/// turns m coefficients of the rational form into one over the field.
fn terms<F: Field>(
    field: &F,
    f: &dyn BlackBox,
    m: usize,
    element: impl Fn(&[Rational]) -> F::Elem,
    monitor: &Monitor,
    mut emit: impl FnMut(F::Elem, Vec<F::Elem>),
) -> Result<(), Error> {
    if f.degree() == 1 {
        emit(field.one(), coefficients(f, monitor)?.chunks(m).map(element).collect());
        return Ok(());
    }
    // The matrix of a quadric is half its Hessian.
    let hessian = f.hessians(&[&vec![1; f.variables()]], monitor)?.swap_remove(0);
    let denominator = hessian.denominator * 2;
    let mut rows = Vec::new();
    for numerators in hessian.numerators.rows().step_by(m) {
        let mut entries = BTreeMap::new();
        for (j, block) in numerators.chunks(m).enumerate() {
            if block.iter().any(|x| !x.is_zero()) {
                let traces: Vec<Rational> =
                    block.iter().map(|x| (x, &denominator).into()).collect();
                entries.insert(j, element(&traces));
            }
        }
        rows.push(Row { scale: field.one(), entries });
    }
    lagrange(field, rows, monitor, emit)
}
