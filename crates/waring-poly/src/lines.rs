//! Hessians from values on the lines a + s·v, for v = eᵢ and v = eᵢ + eⱼ.
//!
//! The coefficient of s² in f(a + sv) is vᵀH(a)v/2. That of 1 is f(a), that of s is known for a pair
//! from its two axes, and that of sᵈ is f(v) for every a. So a pair costs only d − 2 calls for each
//! point.

use std::collections::HashMap;

use rug::ops::Pow;
use waring_arith::{Cancelled, Integer, Integers, Monitor, Rational, Rationals, Ring};
use waring_linalg::{Matrix, ScaledMatrix};

use crate::error::Error;
use crate::taylor::TaylorWeights;

/// The phase that an interpolation reports.
pub const INTERPOLATING: &str = "interpolating";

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
    if monitor.is_dry_run() {
        return Err(Cancelled.into());
    }
    monitor.report(INTERPOLATING, 0, None)?;
    Interpolation::new(n, d, values, points)?.blocks(&(0..n).collect::<Vec<_>>(), monitor)
}

/// Those entries of the Hessians at some points that have been asked for, for d ≥ 2. None is
/// interpolated twice.
pub struct Interpolation<'a> {
    lines: Lines<'a>,
    axis_weights: TaylorWeights,
    pair_weights: TaylorWeights,
    /// ∂ⱼf at each point.
    slopes: HashMap<usize, Vec<Rational>>,
    /// Hᵢⱼ at each point, for i ≤ j.
    entries: HashMap<[usize; 2], Vec<Rational>>,
}

impl<'a> Interpolation<'a> {
    /// For a form of degree d in n variables.
    pub fn new(n: usize, d: u32, values: Values<'a>, points: &[&[u64]]) -> Result<Self, Error> {
        let axis_weights = TaylorWeights::new(d - 1)?;
        let pair_weights = TaylorWeights::new(d - 2)?;
        let points: Vec<Vec<Integer>> =
            points.iter().map(|a| a.iter().map(|&x| x.into()).collect()).collect();
        let lines = Lines { n, d, values, at_points: values(&points)?, points };
        Ok(Self {
            lines,
            axis_weights,
            pair_weights,
            slopes: HashMap::new(),
            entries: HashMap::new(),
        })
    }

    /// The gradient at the first point.
    pub fn gradient(&mut self) -> Result<Vec<Rational>, Error> {
        let mut gradient = Vec::new();
        for j in 0..self.lines.n {
            self.learn(&[], j)?;
            gradient.push(self.slopes[&j][0].clone());
        }
        Ok(gradient)
    }

    /// Some entries in column j of the Hessian at the first point. Those at the others are kept.
    pub fn column(&mut self, rows: &[usize], j: usize) -> Result<Vec<Rational>, Error> {
        self.learn(rows, j)?;
        Ok(rows.iter().map(|&i| self.entries[&key(i, j)][0].clone()).collect())
    }

    /// The block of each Hessian on these rows, and the same columns.
    pub fn blocks(mut self, rows: &[usize], monitor: &Monitor) -> Result<Vec<ScaledMatrix>, Error> {
        let r = rows.len();
        for (k, &j) in rows.iter().enumerate() {
            monitor.report(INTERPOLATING, k * (k + 1) / 2, Some(r * (r + 1) / 2))?;
            self.learn(&rows[..k], j)?;
        }
        let block = |point: usize| {
            let entry = |i: usize, j: usize| self.entries[&key(rows[i], rows[j])][point].clone();
            ScaledMatrix::from(&Matrix::from_fn(r, r, entry))
        };
        Ok((0..self.lines.points.len()).map(block).collect())
    }

    /// Interpolates Hⱼⱼ, and the Hᵢⱼ in some rows.
    fn learn(&mut self, rows: &[usize], j: usize) -> Result<(), Error> {
        for &i in rows.iter().chain([&j]) {
            if !self.slopes.contains_key(&i) {
                self.learn_axis(i)?;
            }
        }
        let unknown = rows.iter().filter(|&&i| !self.entries.contains_key(&key(i, j)));
        let pairs: Vec<_> = unknown.map(|&i| vec![i, j]).collect();
        for (pair, lines) in pairs.iter().zip(self.lines.along(&pairs, self.lines.d - 2)?) {
            let i = pair[0];
            let read = |(point, line)| self.read_pair(point, i, j, line);
            let entries = lines.into_iter().enumerate().map(read).collect();
            self.entries.insert(key(i, j), entries);
        }
        Ok(())
    }

    /// Along eⱼ, g(0) is ∂ⱼf and g′(0) is Hⱼⱼ/2.
    fn learn_axis(&mut self, j: usize) -> Result<(), Error> {
        let lines = self.lines.along(&[vec![j]], self.lines.d - 1)?.swap_remove(0);
        let TaylorWeights { value, slope } = &self.axis_weights;
        let diagonal = |line: &Line| (Rationals.dot(slope, &line.inner) + &line.square) * 2;
        self.slopes.insert(j, lines.iter().map(|line| Rationals.dot(value, &line.inner)).collect());
        self.entries.insert([j, j], lines.iter().map(diagonal).collect());
        Ok(())
    }

    /// Along eᵢ + eⱼ, g(0) is known, and (g(s) − g(0))/s at 0 is Hᵢⱼ + (Hᵢᵢ + Hⱼⱼ)/2.
    fn read_pair(&self, point: usize, i: usize, j: usize, line: Line) -> Rational {
        let at_zero = Rationals.add(&self.slopes[&i][point], &self.slopes[&j][point]);
        let quotients: Vec<_> =
            line.inner.into_iter().zip(1u32..).map(|(g, s)| (g - &at_zero) / s).collect();
        let square = Rationals.dot(&self.pair_weights.value, &quotients) + line.square;
        square - Rationals.add(&self.entries[&[i, i]][point], &self.entries[&[j, j]][point]) / 2
    }
}

fn key(i: usize, j: usize) -> [usize; 2] {
    [i.min(j), i.max(j)]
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
