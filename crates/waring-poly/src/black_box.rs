//! A rational form that is known by its values.

use rug::ops::Pow;
use waring_arith::{
    Fractions, Integer, Monitor, PrimeField, Rational, Rationals, Ring, Sampler, bit_length,
};
use waring_linalg::Matrix;

use crate::interpolation::{interpolated_hessians, taylor_weights};
use crate::{BoxError, Error, Form, limits};

/// A homogeneous polynomial over Q. Only evaluation is required: derivatives come from
/// interpolation, unless a type knows better.
pub trait BlackBox: Sync {
    /// n.
    fn variables(&self) -> usize;

    /// d.
    fn degree(&self) -> u32;

    /// The exact values at a batch of points.
    fn evaluate(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, Error>;

    /// The exact Hessians at k points, for d ≥ 2. By default they take about (k(d − 2) + 1)·n²/2
    /// calls, which the monitor counts.
    fn hessians(&self, points: &[&[u64]], monitor: &Monitor) -> Result<Vec<ScaledMatrix>, Error> {
        interpolated_hessians(self, points, monitor)
    }

    /// A bound on the bit length of numerator times denominator, for every value and every
    /// Hessian at a point that a [`Sampler`] draws.
    ///
    /// A box that gives one is then evaluated modulo primes. Any other is evaluated exactly, once.
    fn height(&self) -> Option<u64> {
        None
    }

    /// The bound that [`height`](Self::height) gives. Call this, and override that.
    fn value_bits(&self) -> Option<u64> {
        self.height()
    }

    /// The value modulo p, or `None` if p is unsuitable.
    fn value_mod(&self, field: &PrimeField, point: &[u64]) -> Result<Option<u64>, Error> {
        let point = point.iter().map(|&x| x.into()).collect();
        Ok(field.rational(&self.values(&[point], &Monitor::default())?[0]))
    }

    /// The Hessian modulo p, or `None` if p or the point is unsuitable.
    fn hessian_mod(&self, field: &PrimeField, point: &[u64]) -> Result<Option<Matrix<u64>>, Error> {
        Ok(self.hessians(&[point], &Monitor::default())?.first().and_then(|h| h.reduce(field)))
    }

    /// The explicit polynomial behind the box, if there is one.
    fn form(&self) -> Option<&Form> {
        None
    }

    /// The polynomial that [`form`](Self::form) gives. Call this, and override that.
    fn explicit(&self) -> Option<&Form> {
        self.form()
    }

    /// [`evaluate`](Self::evaluate), with the calls counted and the number of values checked.
    fn values(&self, points: &[Vec<Integer>], monitor: &Monitor) -> Result<Vec<Rational>, Error> {
        monitor.count_calls(points.len());
        let values = if points.is_empty() { vec![] } else { self.evaluate(points)? };
        if values.len() != points.len() {
            return Err(Error::BatchSize { points: points.len(), values: values.len() });
        }
        values.iter().for_each(|value| monitor.observe_bits(Rationals.bits(value)));
        Ok(values)
    }
}

type Batch<'a> = dyn Fn(&[Vec<Integer>]) -> Result<Vec<Rational>, BoxError> + Send + Sync + 'a;

/// A function as a black box.
///
/// ```
/// use waring_poly::{BlackBox, Closure};
/// let f = Closure::new(2, 3, |x| x[0].clone().square() * &x[1]);
/// assert_eq!(f.evaluate(&[vec![2.into(), 5.into()]])?, [20]);
/// # Ok::<(), waring_poly::Error>(())
/// ```
pub struct Closure<'a> {
    variables: usize,
    degree: u32,
    batch: Box<Batch<'a>>,
}

impl<'a> Closure<'a> {
    /// A function of one point.
    pub fn new<V: Into<Rational>>(
        variables: usize,
        degree: u32,
        f: impl Fn(&[Integer]) -> V + Send + Sync + 'a,
    ) -> Self {
        Self::fallible(variables, degree, move |x| Ok::<_, BoxError>(f(x)))
    }

    /// One that may fail. Its error comes back in [`Error::BlackBox`].
    pub fn fallible<V: Into<Rational>, E: Into<BoxError>>(
        variables: usize,
        degree: u32,
        f: impl Fn(&[Integer]) -> Result<V, E> + Send + Sync + 'a,
    ) -> Self {
        Self::batched(variables, degree, move |points| {
            points.iter().map(|x| f(x).map(Into::into)).collect()
        })
    }

    /// One that takes many points at once, and returns their values in order.
    pub fn batched<E: Into<BoxError>>(
        variables: usize,
        degree: u32,
        f: impl Fn(&[Vec<Integer>]) -> Result<Vec<Rational>, E> + Send + Sync + 'a,
    ) -> Self {
        Self { variables, degree, batch: Box::new(move |points| f(points).map_err(Into::into)) }
    }
}

impl BlackBox for Closure<'_> {
    fn variables(&self) -> usize {
        self.variables
    }
    fn degree(&self) -> u32 {
        self.degree
    }
    fn evaluate(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, Error> {
        (self.batch)(points).map_err(Error::BlackBox)
    }
}

/// Tests that the box is a form of its stated degree, in d + 3 calls: along a random line its
/// difference of order d + 1 vanishes, and f(−2a) = (−2)ᵈ·f(a). Returns whether any value was not 0.
pub fn check_degree(f: &dyn BlackBox, sampler: &mut Sampler) -> Result<bool, Error> {
    let (n, d) = (f.variables(), f.degree());
    limits::VARIABLES.check(n)?;
    limits::INTERPOLATION_DEGREE.check(d)?;
    // Both signs, so that an absolute value cannot pass for a polynomial.
    let range = Integer::from(sampler.point_range()) * 2;
    let [a, v] = [(); 2].map(|()| (0..n).map(|_| sampler.integer(&range)).collect::<Vec<_>>());
    let lambda = Integer::from(-2);
    let on_line = |s: u32| a.iter().zip(&v).map(|(a, v)| Integer::from(v * s) + a).collect();
    let mut points: Vec<Vec<Integer>> = (0..=d + 1).map(on_line).collect();
    points.push(a.iter().map(|a| (a * &lambda).into()).collect());
    let values = f.values(&points, sampler.monitor())?;
    let [weights, _] = taylor_weights(d + 1)?;
    let scaled = &values[0] * Rational::from(lambda.pow(d));
    if Rationals.dot(&weights, &values[1..]) != values[0] || values[values.len() - 1] != scaled {
        return Err(Error::NotAForm(d));
    }
    Ok(values.iter().any(|value| !value.is_zero()))
}

/// An integer matrix over one denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScaledMatrix {
    /// The matrix times the denominator.
    pub numerators: Matrix<Integer>,
    /// Not zero.
    pub denominator: Integer,
}

impl ScaledMatrix {
    /// numerators/denominator.
    pub fn new(numerators: Matrix<Integer>, denominator: Integer) -> Self {
        Self { numerators, denominator }
    }

    /// The image modulo p, unless p divides the denominator.
    pub fn reduce(&self, field: &PrimeField) -> Option<Matrix<u64>> {
        let mut image = self.numerators.map(|x| field.integer(x));
        if self.denominator != 1 {
            field.scale(image.entries_mut(), &field.inv(&field.integer(&self.denominator))?);
        }
        Some(image)
    }

    /// The bit length of the largest numerator, plus that of the denominator.
    pub fn bits(&self) -> u64 {
        let largest = self.numerators.entries().iter().map(bit_length).max();
        largest.unwrap_or(0) + bit_length(&self.denominator)
    }

    /// The earlier name of [`bits`](Self::bits).
    #[doc(hidden)]
    pub fn height(&self) -> u64 {
        self.bits()
    }
}

impl From<&Matrix<Rational>> for ScaledMatrix {
    fn from(m: &Matrix<Rational>) -> Self {
        let Fractions { numerators, denominator } = Fractions::new(m.entries());
        Self::new(Matrix::new(m.height(), m.width(), numerators), denominator)
    }
}
