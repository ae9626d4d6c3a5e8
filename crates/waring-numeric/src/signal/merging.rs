//! Modes that the data cannot tell apart.
//!
//! t·exp(−t) is no sum of exponentials, but the limit of (exp(−t + εt) − exp(−t − εt))/2ε. Such a limit
//! is fitted as what it is: m terms that meet become one exponential times a polynomial with m
//! coefficients. A mode may also meet its own conjugate, or the baseline.

use std::f64::consts::PI;
use std::rc::Rc;

use super::basis::{Basis, Block};
use super::descent::{Exponents, Point};
use super::samples::Samples;
use super::solution::Solution;
use crate::error::Error;
use crate::scalar::Complex;

/// The fit in which the cancelling blocks have merged, and without the terms that only served to come near
/// that limit. `stands_out` tells whether a fit gains more than noise would over a simpler one.
pub(super) fn limit(
    exponents: Exponents,
    apart: &Basis,
    cancelling: &[usize],
    stands_out: impl Fn(&Solution, &Solution) -> bool,
) -> Result<Rc<Point>, Error> {
    let samples = exponents.samples;
    let mut best = exponents.refined(merged(apart, cancelling, samples))?;
    let mut b = 1;
    while let Some(block) = best.solution.basis.blocks.get(b) {
        let basis = &best.solution.basis;
        let mut simpler = Vec::new();
        if block.powers == 1 {
            simpler.push(exponents.point(without_top_power(basis, b, samples)));
        } else {
            simpler.push(exponents.refined(merged(basis, &[b], samples))?);
            simpler.push(exponents.refined(without_top_power(basis, b, samples))?);
        }
        simpler.retain(|point| point.solution.basis.width < basis.width);
        match simpler.into_iter().find(|point| !stands_out(&best.solution, &point.solution)) {
            Some(point) => (best, b) = (point, 1),
            None => b += 1,
        }
    }
    Ok(best)
}

fn without_top_power(basis: &Basis, b: usize, samples: &Samples) -> Basis {
    let mut blocks = basis.blocks.clone();
    blocks[b].powers -= 1;
    if blocks[b].powers == 0 {
        blocks.remove(b);
    }
    Basis::new(blocks, samples.clock.span())
}

/// The basis in which each of these blocks has joined the nearest exponent.
fn merged(basis: &Basis, cancelling: &[usize], samples: &Samples) -> Basis {
    let blocks = &basis.blocks;
    let is_cosine = |b: usize| blocks[b].parts > samples.parts;
    let upper = |b: usize| match blocks[b].exponent {
        exponent if is_cosine(b) && exponent.im < 0.0 => exponent.conj(),
        exponent => exponent,
    };
    // On a grid, the frequency 1/2 is as real as 0 is.
    let nearest_real = |z: Complex| {
        let is_half = samples.clock.ticks.is_on_grid && z.im > PI / 2.0;
        Complex::new(z.re, if is_half { PI } else { 0.0 })
    };

    // Each group is named by its first block, so that of the baseline is 0.
    let mut group: Vec<usize> = (0..blocks.len()).collect();
    let mut is_real: Vec<bool> = (0..blocks.len()).map(|b| blocks[b].parts == 1).collect();
    for &b in cancelling {
        let distance = |&other: &usize| match other {
            _ if other != b => (upper(b) - upper(other)).norm(),
            _ => 2.0 * (upper(b) - nearest_real(upper(b))).norm(),
        };
        let partners =
            (0..blocks.len()).filter(|&k| blocks[k].powers > 0 && (k != b || is_cosine(b)));
        let Some(other) = partners.min_by(|j, k| distance(j).total_cmp(&distance(k))) else {
            continue;
        };
        is_real[b] |= other == b;
        let joined = [group[b], group[other]];
        for name in group.iter_mut().filter(|name| joined.contains(name)) {
            *name = joined[0].min(joined[1]);
        }
    }

    let mut merged = Vec::new();
    for name in (0..blocks.len()).filter(|&b| group[b] == b) {
        let members = || (0..blocks.len()).filter(|&b| group[b] == name);
        let parts = if members().any(|b| is_real[b]) { 1 } else { 2 };
        let columns: usize = members().map(|b| blocks[b].powers * blocks[b].parts).sum();
        let mean = members().map(upper).sum::<Complex>() / members().count() as f64;
        let exponent = match parts {
            _ if name == 0 => Complex::ZERO,
            1 => nearest_real(mean),
            _ => mean,
        };
        merged.push(Block { exponent, powers: columns / parts, parts });
    }
    Basis::new(merged, samples.clock.span())
}
