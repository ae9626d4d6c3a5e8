//! An exact coefficient.

use waring_arith::{Rational, Rationals};
use waring_poly::CoefficientField;
use waring_univariate::Poly;

/// A rational number, or an element of a number field Q(θ). Integers and fractions convert to it.
///
/// ```
/// use waring::{Number, Rational};
/// let field = waring::number_field("a", [-2, 0, 1], [1.4, 0.0])?;
/// assert_eq!(Number::new(&field, [1, 0, 1]), Number::from(3));
/// assert_eq!(Number::from((1, 2)).as_rational(), Some(&Rational::from((1, 2))));
/// # Ok::<(), waring::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    /// It is absent exactly if the number is rational.
    field: Option<CoefficientField>,
    in_theta: Poly<Rational>,
}

impl<T: Into<Rational>> From<T> for Number {
    fn from(x: T) -> Self {
        Self { field: None, in_theta: Poly::new(&Rationals, vec![x.into()]) }
    }
}

impl From<&Self> for Number {
    fn from(x: &Self) -> Self {
        x.clone()
    }
}

impl Number {
    /// c₀ + c₁·θ + c₂·θ² + …, for the generator θ of a [`number_field`](crate::number_field()).
    ///
    /// ```
    /// let field = waring::number_field("a", [-2, 0, 0, 1], [1.26, 0.0])?;
    /// let fourth_power = waring::Number::new(&field, [0, 0, 0, 0, 1]);
    /// assert_eq!(fourth_power.coordinates(), [0, 2]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn new(
        field: &CoefficientField,
        coordinates: impl IntoIterator<Item: Into<Rational>>,
    ) -> Self {
        let in_theta = Poly::new(&Rationals, coordinates.into_iter().map(Into::into).collect());
        Self::reduced(Some(field), field.embedding().field().reduce(&in_theta))
    }

    /// The number itself, if it is rational.
    ///
    /// ```
    /// let f: waring::Polynomial = "x/2 + sqrt(2)*y".parse()?;
    /// let terms = f.terms()?;
    /// assert_eq!(terms[0].0.as_rational().unwrap().to_f64(), 0.5);
    /// assert_eq!(terms[1].0.as_rational(), None);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn as_rational(&self) -> Option<&Rational> {
        self.field.is_none().then(|| self.in_theta.first().unwrap_or(Rational::ZERO))
    }

    /// The field that it is written in, unless it is rational.
    ///
    /// ```
    /// let f: waring::Polynomial = "sqrt(2)*x".parse()?;
    /// assert_eq!(f.terms()?[0].0.field().unwrap().radicands().unwrap(), [2]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn field(&self) -> Option<&CoefficientField> {
        self.field.as_ref()
    }

    /// Its coefficients on 1, θ, θ², …, up to the last that is not 0.
    ///
    /// ```
    /// let f: waring::Polynomial = "(3 - I)*x".parse()?;
    /// assert_eq!(f.terms()?[0].0.coordinates(), [3, -1]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn coordinates(&self) -> &[Rational] {
        &self.in_theta
    }

    /// From a polynomial in θ of lower degree than the field.
    pub(crate) fn reduced(field: Option<&CoefficientField>, in_theta: Poly<Rational>) -> Self {
        Self { field: field.filter(|_| in_theta.degree() > 0).cloned(), in_theta }
    }

    pub(crate) fn in_theta(&self) -> &Poly<Rational> {
        &self.in_theta
    }
}
