//! Hessians from values on the lines a + s·v, for v = eᵢ and v = eᵢ + eⱼ.
//!
//! The coefficient of s² in f(a + sv) is vᵀH(a)v/2. That of 1 is f(a), that of s is known for a pair
//! from its two axes, and that of sᵈ is f(v) for every a. So a pair costs only d − 2 calls for each
//! point.

use rug::ops::Pow;
use waring_arith::{Integer, Integers, Monitor, Rational, Rationals, Ring};
use waring_linalg::Matrix;

use crate::error::Error;
use crate::scaled_matrix::ScaledMatrix;
use crate::taylor::TaylorWeights;

/// The values of a form at a batch of points, one for each.
type Values<'a> = &'a dyn Fn(&[Vec<Integer>]) -> Result<Vec<Rational>, Error>;

/// The Hessians at some points of a form of degree d in n variables.
pub(crate) fn interpolated_hessians(
    n: usize,
    d: u32,
    values: Values,
    points: &[&[u64]],
    monitor: &Monitor,
) -> Result<Vec<ScaledMatrix>, Error> {
    if d < 2 {
        return Ok(vec![ScaledMatrix::new(Matrix::zero(&Integers, n, n), 1.into()); points.len()]);
    }
    let axis_weights = TaylorWeights::new(d - 1)?;
    let pair_weights = TaylorWeights::new(d - 2)?;
    let points: Vec<Vec<Integer>> =
        points.iter().map(|a| a.iter().map(|&x| x.into()).collect()).collect();
    let lines = Lines { n, d, values, at_points: values(&points)?, points };

    let nothing_yet = Derivatives { gradient: vec![], hessian: Matrix::zero(&Rationals, n, n) };
    let mut found = vec![nothing_yet; lines.points.len()];
    for j in 0..n {
        monitor.report("interpolating", j * (j + 1) / 2, Some(n * (n + 1) / 2))?;
        for axis in lines.along(&[vec![j]], d - 1)? {
            for (derivatives, line) in found.iter_mut().zip(axis) {
                derivatives.read_axis(j, &line, &axis_weights);
            }
        }
        let pairs: Vec<_> = (0..j).map(|i| vec![i, j]).collect();
        for (i, pair) in lines.along(&pairs, d - 2)?.into_iter().enumerate() {
            for (derivatives, line) in found.iter_mut().zip(pair) {
                derivatives.read_pair(i, j, line, &pair_weights);
            }
        }
    }
    Ok(found.iter().map(|derivatives| ScaledMatrix::from(&derivatives.hessian)).collect())
}

/// A form, with the points that its lines go through.
struct Lines<'a> {
    n: usize,
    d: u32,
    values: Values<'a>,
    points: Vec<Vec<Integer>>,
    at_points: Vec<Rational>,
}

/// The form on one line.
struct Line {
    /// The values at s = 1, 2, … of g(s) = (f(a + sv) − f(a) − f(v)·sᵈ)/s.
    inner: Vec<Rational>,
    /// The part of the coefficient of s² that g lacks. It is f(v) in a quadric, and otherwise 0.
    square: Rational,
}

impl Lines<'_> {
    /// For each direction, its line through each point, from `steps` values on it. A direction is
    /// the list of its coordinates that are 1. All the values are asked for in one batch.
    fn along(&self, directions: &[Vec<usize>], steps: u32) -> Result<Vec<Vec<Line>>, Error> {
        let origin = vec![Integer::new(); self.n];
        let mut queries = Vec::new();
        for v in directions {
            queries.push(step(&origin, 1, v));
            for a in &self.points {
                queries.extend((1..=steps).map(|s| step(a, s, v)));
            }
        }
        let mut values = (self.values)(&queries)?.into_iter();
        let mut all = Vec::new();
        while let Some(at_v) = values.next() {
            let mut lines = Vec::new();
            for at_a in &self.at_points {
                let mut inner = Vec::new();
                for (s, y) in (1..=steps).zip(&mut values) {
                    inner.push((y - at_a - &at_v * Rational::from(s).pow(self.d)) / s);
                }
                let square = if self.d == 2 { at_v.clone() } else { Rational::new() };
                lines.push(Line { inner, square });
            }
            all.push(lines);
        }
        Ok(all)
    }
}

/// The point a + s·v.
fn step(a: &[Integer], s: u32, direction: &[usize]) -> Vec<Integer> {
    let mut x = a.to_vec();
    for &i in direction {
        x[i] += s;
    }
    x
}

/// What is known so far at one point.
#[derive(Clone)]
struct Derivatives {
    gradient: Vec<Rational>,
    hessian: Matrix<Rational>,
}

impl Derivatives {
    /// Along the next axis eⱼ, g(0) is ∂ⱼf and g′(0) is Hⱼⱼ/2.
    fn read_axis(&mut self, j: usize, line: &Line, weights: &TaylorWeights) {
        self.gradient.push(Rationals.dot(&weights.value, &line.inner));
        self.hessian[(j, j)] = (Rationals.dot(&weights.slope, &line.inner) + &line.square) * 2;
    }

    /// Along eᵢ + eⱼ, g(0) is known, and (g(s) − g(0))/s at 0 is Hᵢⱼ + (Hᵢᵢ + Hⱼⱼ)/2.
    fn read_pair(&mut self, i: usize, j: usize, line: Line, weights: &TaylorWeights) {
        let h = &mut self.hessian;
        let at_zero = Rationals.add(&self.gradient[i], &self.gradient[j]);
        let quotients: Vec<_> =
            line.inner.into_iter().zip(1u32..).map(|(g, s)| (g - &at_zero) / s).collect();
        let square = Rationals.dot(&weights.value, &quotients) + line.square;
        h[(i, j)] = square - Rationals.add(&h[(i, i)], &h[(j, j)]) / 2;
        h[(j, i)] = h[(i, j)].clone();
    }
}
