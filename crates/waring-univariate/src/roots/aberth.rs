//! Certified complex roots: Aberth's iteration, checked by Gerschgorin discs.
//!
//! For distinct points zᵢ let Wᵢ = f(zᵢ)/(lc·∏ⱼ≠ᵢ (zᵢ − zⱼ)). If the discs of radius n|Wᵢ| around
//! the zᵢ are disjoint, each holds one root. One that is centred on the real axis then holds a
//! real root, as the conjugate lies in it too.

use rug::Float;
use waring_arith::{Cancelled, Integer, Integers, Monitor, Ring, Sampler, bit_length, parallel};

use super::{Ball, Balls, floats};
use crate::{Error, Poly, Polynomials};

/// The precision at the start, and of quantities that only steer.
const LOW: u32 = 64;

const MAX_PRECISION: u32 = 1 << 26;

/// From this degree on, the first sweeps are worth making in machine floats.
const FLOATS_FROM: u64 = 32;

const PHASE: &str = "complex roots";

/// Disjoint discs, each with one root of a square-free integer polynomial.
///
/// Real roots come first, in decreasing order, and have centres with imaginary part exactly 0.
/// Each root above the real axis is followed by its conjugate. Refining keeps the order.
#[derive(Clone, Debug)]
pub struct ComplexRoots {
    f: Poly<Integer>,
    precision: u32,
    balls: Vec<Ball>,
}

impl ComplexRoots {
    /// Separates the roots of a square-free f.
    pub fn isolate(f: &Poly<Integer>) -> Result<Self, Error> {
        Self::isolate_watched(f, &Monitor::default())
    }

    /// The same, with a report for each step at each root.
    #[doc(hidden)]
    pub fn isolate_watched(f: &Poly<Integer>, monitor: &Monitor) -> Result<Self, Error> {
        let n = f.degree() as u64;
        // Past a multiple of Mahler's separation bound, only a repeated root is left to blame.
        let limit = 8 * n * (Polynomials(&Integers).bits(f) + n) + 4096;
        let limit = limit.min(MAX_PRECISION.into()) as u32;
        let mut roots = Self { f: f.clone(), precision: LOW, balls: vec![] };
        // A fixed seed, so that the order of the roots depends on f alone.
        let sampler = &mut Sampler::new(0);
        let mut points = starting_points(f, sampler);
        if n >= FLOATS_FROM {
            floats::approach(f, &mut points, monitor)?;
            if let Some(balls) =
                roots.isolated(&points, &roots.discs(&points, monitor)?, monitor)?
            {
                return Ok(Self { balls, ..roots });
            }
        }
        loop {
            roots.iterate(&mut points, monitor)?;
            let radii = roots.discs(&points, monitor)?;
            if let Some(balls) = roots.isolated(&points, &radii, monitor)? {
                return Ok(Self { balls, ..roots });
            }
            if roots.precision > limit {
                return Err(Error::Precision(limit));
            }
            roots.precision *= 2;
            // More precision alone cannot free points that have stalled in a symmetric position.
            let (balls, exact) = (Balls::new(roots.precision), points.clone());
            for (i, z) in points.iter_mut().enumerate() {
                let others = exact.iter().enumerate().filter(|&(j, _)| j != i);
                let nearest = others.map(|(_, w)| balls.sub(z, w).upper()).reduce(|a, b| a.min(&b));
                let step = radii[i].clone().min(&nearest.unwrap_or_else(|| z.upper())) >> 2;
                *z = balls.add(z, &on_circle(&step, sampler.below(1000) as f64 / 1000.0)).point();
            }
        }
    }

    /// Shrinks every disc to a relative radius of 2^−bits.
    pub fn refine(&mut self, bits: u32) -> Result<(), Error> {
        self.refine_watched(bits, &Monitor::default())
    }

    /// The same, with a report for each step at each root.
    #[doc(hidden)]
    pub fn refine_watched(&mut self, bits: u32, monitor: &Monitor) -> Result<(), Error> {
        let refined = parallel::map(0..self.balls.len(), |i| self.refined(i, bits, monitor));
        self.balls = refined.collect::<Result<_, _>>()?;
        self.precision = self.balls.iter().map(|z| z.re.prec()).fold(self.precision, u32::max);
        Ok(())
    }

    /// A disc around root i with that relative radius, at a cost linear in the degree.
    ///
    /// Some root lies within n|f/f′| of any point. If that disc meets no other one, it is root i.
    #[doc(hidden)]
    pub fn refined(&self, i: usize, bits: u32, monitor: &Monitor) -> Result<Ball, Error> {
        let mut disc = self.balls[i].clone();
        if disc.im < 0 {
            return Ok(self.refined(i - 1, bits, monitor)?.conjugate());
        }
        let low = Balls::new(LOW);
        let mut points: Vec<Ball> = self.balls.iter().cloned().map(Ball::point).collect();
        let mut precision = disc.re.prec().max(LOW);
        while !disc.is_accurate_to(bits) {
            if precision >= MAX_PRECISION {
                return Err(Error::Precision(MAX_PRECISION));
            }
            precision = bits.saturating_add(LOW).clamp(precision + precision / 2, 2 * precision);
            let balls = Balls::new(precision);
            let px = Polynomials(&balls);
            let f = self.f.image(&balls);
            let derivative = px.derivative(&f);
            for _ in 0..precision {
                monitor.report(PHASE, i, Some(points.len()))?;
                let Some(step) = step(&balls, &f, &derivative, &points, i) else { break };
                points[i] = balls.sub(&points[i], &step).point();
                if disc.im.is_zero() {
                    points[i].im = Float::new(LOW);
                }
            }
            let Some(inverse) = balls.inv(&px.evaluate(&derivative, &points[i])) else { continue };
            let newton = low.mul(&px.evaluate(&f, &points[i]), &inverse);
            let radius = low.mul(&newton, &low.int(points.len() as i64)).upper();
            let new = Ball { radius, ..points[i].clone() };
            let mut others = self.balls.iter().enumerate().filter(|&(j, _)| j != i);
            if others.all(|(_, other)| low.sub(&new, other).lower() > 0) {
                disc = new;
            }
        }
        Ok(disc)
    }

    /// The discs.
    pub fn balls(&self) -> &[Ball] {
        &self.balls
    }

    /// The working precision reached, in bits.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Moves each point until the value of f there is lost in rounding.
    fn iterate(&self, points: &mut [Ball], monitor: &Monitor) -> Result<(), Cancelled> {
        let balls = Balls::new(self.precision);
        let f = self.f.image(&balls);
        let derivative = Polynomials(&balls).derivative(&f);
        let mut moving: Vec<usize> = (0..points.len()).collect();
        // Near a cluster the convergence is linear, so the budget grows with the precision.
        for _ in 0..self.precision as usize + points.len() {
            for i in std::mem::take(&mut moving) {
                monitor.report(PHASE, i, Some(points.len()))?;
                if let Some(step) = step(&balls, &f, &derivative, points, i) {
                    points[i] = balls.sub(&points[i], &step).point();
                    moving.push(i);
                }
            }
        }
        Ok(())
    }

    /// The radii n|Wᵢ|, rounded up; infinite where two points coincide.
    fn discs(&self, points: &[Ball], monitor: &Monitor) -> Result<Vec<Float>, Cancelled> {
        let (balls, low) = (Balls::new(self.precision), Balls::new(LOW));
        let f = self.f.image(&balls);
        let radius = |(i, z): (usize, &Ball)| {
            monitor.report(PHASE, i, Some(points.len()))?;
            let others = points.iter().enumerate().filter(|&(j, _)| j != i);
            let lead = low.integer(&self.f[points.len()]);
            let product = others.fold(lead, |product, (_, w)| low.mul(&product, &low.sub(z, w)));
            let value =
                low.mul(&Polynomials(&balls).evaluate(&f, z), &low.int(points.len() as i64));
            let infinite = || Float::with_val(LOW, rug::float::Special::Infinity);
            Ok(low.inv(&product).map_or_else(infinite, |inverse| low.mul(&value, &inverse).upper()))
        };
        parallel::map(points.iter().enumerate(), radius).collect()
    }

    /// The discs in their order, if the points with these radii are near enough to the roots.
    fn isolated(
        &self,
        points: &[Ball],
        radii: &[Float],
        monitor: &Monitor,
    ) -> Result<Option<Vec<Ball>>, Cancelled> {
        let Some(points) = &symmetrised(points, radii) else { return Ok(None) };
        let discs = points.iter().zip(self.discs(points, monitor)?);
        let balls: Vec<Ball> = discs.map(|(z, radius)| Ball { radius, ..z.clone() }).collect();
        Ok(are_disjoint(&balls).then_some(balls))
    }
}

fn are_disjoint(discs: &[Ball]) -> bool {
    let low = Balls::new(LOW);
    (0..discs.len()).all(|i| (0..i).all(|j| low.sub(&discs[i], &discs[j]).lower() > 0))
}

/// Aberth's correction to point i, unless the value of f there is lost in rounding.
fn step(balls: &Balls, f: &[Ball], derivative: &[Ball], points: &[Ball], i: usize) -> Option<Ball> {
    let px = Polynomials(balls);
    let low = Balls::new(LOW);
    let inverse = balls.inv(&px.evaluate(f, &points[i]))?;
    let repulsions = points.iter().filter_map(|other| low.inv(&low.sub(&points[i], other)));
    let repulsion = repulsions.fold(low.zero(), |sum, x| low.add(&sum, &x));
    let logarithmic = balls.mul(&px.evaluate(derivative, &points[i]), &inverse);
    balls.inv(&balls.sub(&logarithmic, &repulsion).point())
}

/// The points in the documented order, exactly symmetric about the real axis, if their discs
/// allow it.
fn symmetrised(points: &[Ball], radii: &[Float]) -> Option<Vec<Ball>> {
    let (mut real, mut upper) = (Vec::new(), Vec::new());
    for (z, radius) in points.iter().zip(radii) {
        if *z.im.as_abs() <= *radius {
            real.push(Ball { im: Float::new(LOW), ..z.clone() });
        } else if z.im > 0 {
            upper.push(z.clone());
        }
    }
    real.sort_by(|a, b| b.re.total_cmp(&a.re));
    upper.sort_by(|a, b| b.re.total_cmp(&a.re));
    real.extend(upper.iter().flat_map(|z| [z.clone(), z.conjugate()]));
    (real.len() == points.len()).then_some(real)
}

/// Bini's starting points: circles whose radii are the slopes of the Newton polygon of f.
fn starting_points(f: &Poly<Integer>, sampler: &mut Sampler) -> Vec<Ball> {
    let slope =
        |i: usize, j: usize| (bit_length(&f[j]) as f64 - bit_length(&f[i]) as f64) / (j - i) as f64;
    let mut i = f.iter().position(|c| !c.is_zero()).unwrap_or(0);
    let mut points = vec![Balls::new(LOW).zero(); i];
    while let Some(j) = (i + 1..f.len())
        .filter(|&j| !f[j].is_zero())
        .max_by(|&j, &k| slope(i, j).total_cmp(&slope(i, k)))
    {
        let radius = Float::with_val(LOW, -slope(i, j)).exp2();
        let offset = 0.1 + sampler.below(300) as f64 / 1000.0;
        points.extend((i..j).map(|k| on_circle(&radius, (k as f64 + offset) / (j - i) as f64)));
        i = j;
    }
    points
}

fn on_circle(radius: &Float, turns: f64) -> Ball {
    let angle = Float::with_val(LOW, turns * std::f64::consts::TAU);
    let (sin, cos) = angle.sin_cos(Float::new(LOW));
    Ball { re: cos * radius, im: sin * radius, radius: Float::new(LOW) }
}
