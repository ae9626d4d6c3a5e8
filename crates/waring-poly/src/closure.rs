//! A function as a black box.

use waring_arith::{Integer, Rational};

use crate::black_box::BlackBox;
use crate::error::{BoxError, Error};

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
