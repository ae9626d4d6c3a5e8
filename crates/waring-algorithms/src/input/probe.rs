//! Looking at a black box modulo primes.

use std::sync::OnceLock;

use waring_arith::{ErrorBound, Integer, Monitor, PrimeField, Ring, Sampler, bit_length, parallel};
use waring_linalg::Matrix;
use waring_poly::{BlackBox, ScaledMatrix};

use crate::chance;
use crate::error::Error;

/// Whether a box is known by its exact values alone, and cannot be evaluated modulo a prime.
pub(crate) fn is_opaque(f: &dyn BlackBox) -> bool {
    f.value_bits().is_none()
}

/// The image of an integer point.
pub(crate) fn residues(field: &PrimeField, point: &[u64]) -> Vec<u64> {
    point.iter().map(|&x| field.word(x)).collect()
}

/// A value of a black box.
pub(crate) struct Value {
    pub(crate) residue: u64,
    /// A bound on the size of the exact value.
    pub(crate) bits: u64,
}

/// f at an integer point. `None` if the prime is unlucky.
pub(crate) fn value(
    f: &dyn BlackBox,
    field: &PrimeField,
    point: &[u64],
    monitor: &Monitor,
) -> Result<Option<Value>, Error> {
    if let Some(bits) = f.value_bits() {
        monitor.count_calls(1);
        return Ok(f.value_mod(field, point)?.map(|residue| Value { residue, bits }));
    }
    let point = point.iter().map(|&x| x.into()).collect();
    let exact = &f.values(&[point], monitor)?[0];
    let bits = bit_length(exact.numer()) + bit_length(exact.denom());
    Ok(field.rational(exact).map(|residue| Value { residue, bits }))
}

/// The Hessians of a black box at N integer points.
pub(crate) struct Hessians<'a, const N: usize> {
    pub(crate) f: &'a dyn BlackBox,
    pub(crate) points: [Vec<u64>; N],
    exact: OnceLock<[ScaledMatrix; N]>,
    pub(crate) monitor: Monitor,
}

impl<'a, const N: usize> Hessians<'a, N> {
    /// An opaque box is called here, exactly, and never again for these points.
    pub(crate) fn new(
        f: &'a dyn BlackBox,
        points: [Vec<u64>; N],
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let hessians = Self { f, points, exact: OnceLock::new(), monitor: monitor.clone() };
        if is_opaque(f) {
            hessians.exact()?;
        }
        Ok(hessians)
    }

    /// At random points.
    pub(crate) fn draw(f: &'a dyn BlackBox, sampler: &mut Sampler) -> Result<Self, Error> {
        let points = std::array::from_fn(|_| sampler.point(f.variables()));
        Self::new(f, points, sampler.monitor())
    }

    /// The matrices over Q. They are computed once, and reduced from then on.
    pub(crate) fn exact(&self) -> Result<&[ScaledMatrix; N], Error> {
        if let Some(exact) = self.exact.get() {
            return Ok(exact);
        }
        let points = self.points.each_ref().map(Vec::as_slice);
        let exact = self.f.hessians(&points, &self.monitor)?;
        for hessian in &exact {
            self.monitor.observe_bits(hessian.bits());
        }
        let miscounted = waring_poly::Error::Malformed("the black box gave too few Hessians");
        let exact = exact.try_into().map_err(|_| miscounted)?;
        Ok(self.exact.get_or_init(|| exact))
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.exact.get().is_some()
    }

    /// `None` if the prime is unlucky: it divides a denominator or a coordinate.
    pub(crate) fn modulo(&self, field: &PrimeField) -> Result<Option<[Matrix<u64>; N]>, Error> {
        let images: Option<Vec<_>> = match self.exact.get() {
            Some(exact) => parallel::map(exact, |hessian| hessian.reduce(field)).collect(),
            None => {
                self.monitor.count_calls(N);
                let images = parallel::map(&self.points, |x| self.f.hessian_mod(field, x));
                images.collect::<Result<_, _>>()?
            }
        };
        Ok(images.and_then(|images| images.try_into().ok()))
    }

    /// A bound on the size of an entry. For an opaque box it is what these points showed.
    pub(crate) fn entry_bits(&self) -> u64 {
        let seen = || self.exact.get().into_iter().flatten().map(ScaledMatrix::bits).max();
        self.f.value_bits().or_else(seen).unwrap_or(0)
    }

    /// The chance of misjudging a polynomial of one of the [`degrees`](chance::degrees).
    pub(crate) fn miss(&self, field: &PrimeField, degree: usize, sampler: &Sampler) -> ErrorBound {
        // An entry has degree d − 2 in its point, which leaves room for two random vectors.
        let degree_in_the_draws = Integer::from(degree) * self.f.degree();
        chance::miss(field, degree_in_the_draws, self.polynomial_bits(degree), sampler)
    }

    /// A bound on the size of such a polynomial's value.
    pub(crate) fn polynomial_bits(&self, degree: usize) -> Integer {
        let n = self.f.variables();
        // Each factor brings an entry, a coordinate of such a vector, and at most n² choices.
        let choices = 2 * bit_length(&n.into());
        let factor_bits = Integer::from(self.entry_bits()) + Sampler::POINT_BITS + choices;
        // The primes that divide a denominator or one of these are passed over.
        let coordinates = n * N;
        factor_bits * (degree + coordinates)
    }
}
