//! Planted tensors, built and measured without the crate's own packing.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use waring_numeric::{Approximation, Complex, Options, SymmetricTensor, approximate};

/// A coefficient and a form.
pub(crate) type Power = (Complex, Vec<Complex>);

pub(crate) struct Sampler {
    rng: ChaCha8Rng,
    complex: bool,
}

impl Sampler {
    pub(crate) fn new(seed: u64, complex: bool) -> Self {
        Self { rng: ChaCha8Rng::seed_from_u64(seed), complex }
    }

    pub(crate) fn uniform(&mut self) -> f64 {
        (f64::from(self.rng.next_u32()) + 0.5) / 2_f64.powi(32)
    }

    pub(crate) fn gaussian(&mut self) -> Complex {
        let radius = (-2.0 * self.uniform().ln()).sqrt();
        let z = Complex::from_polar(radius, std::f64::consts::TAU * self.uniform());
        if self.complex { z } else { z.re.into() }
    }

    /// Gaussian unit forms, with weights of modulus between 1 and 2 and of any sign or phase.
    pub(crate) fn powers(&mut self, n: usize, r: usize) -> Vec<Power> {
        let mut power = || {
            let (phase, form) = (self.gaussian(), (0..n).map(|_| self.gaussian()).collect());
            (phase / phase.norm() * (1.0 + self.uniform()), unit(form))
        };
        (0..r).map(|_| power()).collect()
    }
}

pub(crate) fn norm(v: &[Complex]) -> f64 {
    v.iter().map(Complex::norm_sqr).sum::<f64>().sqrt()
}

pub(crate) fn unit(v: Vec<Complex>) -> Vec<Complex> {
    let norm = norm(&v);
    v.into_iter().map(|z| z / norm).collect()
}

fn sorted_tuples(n: usize, order: usize) -> impl Iterator<Item = Vec<u32>> {
    std::iter::successors(Some(vec![0; order]), move |tuple| {
        let k = tuple.iter().rposition(|&i| i as usize + 1 < n)?;
        let mut next = tuple.clone();
        next[k..].fill(tuple[k] + 1);
        Some(next)
    })
}

/// The square root of the number of permutations of a sorted tuple.
fn weight(tuple: &[u32]) -> f64 {
    let repeats = tuple.chunk_by(|i, j| i == j).flat_map(|run| 1..=run.len());
    repeats.zip(1..).map(|(repeat, k)| f64::from(k) / repeat as f64).product::<f64>().sqrt()
}

/// A tensor in an orthonormal basis for the Frobenius norm.
#[derive(Clone)]
pub(crate) struct Data {
    n: usize,
    order: usize,
    coordinates: Vec<Complex>,
}

impl Data {
    pub(crate) fn sum(n: usize, order: usize, powers: &[Power]) -> Self {
        // `prefixes[k][j]` is the coefficient j times its form's entries at the first k indices.
        let mut prefixes = vec![powers.iter().map(|power| power.0).collect::<Vec<_>>(); order + 1];
        let mut last = Vec::new();
        let coordinate = |tuple: Vec<u32>| {
            let shared = tuple.iter().zip(&last).take_while(|(i, j)| i == j).count();
            for k in shared..order {
                for (j, (_, form)) in powers.iter().enumerate() {
                    prefixes[k + 1][j] = prefixes[k][j] * form[tuple[k] as usize];
                }
            }
            last = tuple;
            prefixes[order].iter().sum::<Complex>() * weight(&last)
        };
        Self { n, order, coordinates: sorted_tuples(n, order).map(coordinate).collect() }
    }

    /// The polynomial with these monomials, written as sorted letters: "aab" is x₀²x₁.
    pub(crate) fn polynomial(n: usize, monomials: &[(f64, &str)]) -> Self {
        let order = monomials[0].1.len();
        let coordinate = |tuple: Vec<u32>| {
            let word: String = tuple.iter().map(|&i| char::from(b'a' + i as u8)).collect();
            let sum: f64 = monomials.iter().filter(|m| m.1 == word).map(|m| m.0).sum();
            Complex::from(sum / weight(&tuple))
        };
        Self { n, order, coordinates: sorted_tuples(n, order).map(coordinate).collect() }
    }

    pub(crate) fn with_an_unused_variable(&self) -> Self {
        let mut known = self.coordinates.iter().copied();
        let coordinate = |tuple: Vec<u32>| {
            if tuple.contains(&(self.n as u32)) { Complex::ZERO } else { known.next().unwrap() }
        };
        let coordinates = sorted_tuples(self.n + 1, self.order).map(coordinate).collect();
        Self { n: self.n + 1, order: self.order, coordinates }
    }

    pub(crate) fn real(mut self) -> Self {
        self.coordinates.iter_mut().for_each(|z| z.im = 0.0);
        self
    }

    /// Adds Gaussian noise of exactly this relative norm.
    pub(crate) fn noisy(mut self, level: f64, sampler: &mut Sampler) -> Self {
        let noise = unit(self.coordinates.iter().map(|_| sampler.gaussian()).collect());
        let size = level * norm(&self.coordinates);
        self.coordinates.iter_mut().zip(noise).for_each(|(z, e)| *z += e * size);
        self
    }

    pub(crate) fn tensor(&self) -> SymmetricTensor {
        let monomials = sorted_tuples(self.n, self.order).zip(&self.coordinates).map(|(t, z)| {
            let coefficient = z * weight(&t);
            (t, coefficient)
        });
        SymmetricTensor::member_from_monomials(self.n, self.order, monomials).unwrap()
    }

    pub(crate) fn approximate(&self) -> Approximation {
        run(&self.tensor(), |_| ())
    }

    /// The relative distance to another tensor.
    pub(crate) fn distance(&self, other: &Self) -> f64 {
        let pairs = self.coordinates.iter().zip(&other.coordinates);
        norm(&pairs.map(|(a, b)| a - b).collect::<Vec<_>>()) / norm(&self.coordinates)
    }

    pub(crate) fn residual(&self, found: &Approximation) -> f64 {
        let powers: Vec<_> = found.terms.iter().map(|t| (t.coefficient, t.form.clone())).collect();
        self.distance(&Self::sum(self.n, self.order, &powers))
    }
}

pub(crate) fn run(tensor: &SymmetricTensor, set: impl FnOnce(&mut Options)) -> Approximation {
    let mut options = Options::default();
    set(&mut options);
    approximate(tensor, &options, &|_, _, _| true).unwrap()
}
