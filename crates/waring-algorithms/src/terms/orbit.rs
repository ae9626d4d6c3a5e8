//! A Galois orbit of terms, exactly.

use std::cmp::Ordering;

use waring_arith::{Fractions, Integer, Integers, PackedIntegers, Rational, Rationals, Ring};
use waring_linalg::Matrix;
use waring_poly::CoefficientField;
use waring_univariate::{Poly, Polynomials};

/// The sum, over the roots t of `minpoly`, of c(t)/D(t) · (Σⱼ formⱼ(t)/D(t) · xⱼ)ᵈ.
///
/// In an orbit that an engine returns, `minpoly` is monic and irreducible over Q. A rational term
/// has `minpoly` t and a primitive integer linear form whose first non-zero entry is positive. Any
/// other has 1 as its first non-zero entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orbit {
    minpoly: Poly<Rational>,
    coefficient: Poly<Rational>,
    /// For a list of polynomials, the coefficients in those after the first.
    others: Vec<Poly<Rational>>,
    denominator: Option<Poly<Rational>>,
    factor: Option<Poly<Poly<Rational>>>,
    /// Row k holds the coefficients of tᵏ in the linear form, times `scale`.
    numerators: PackedIntegers,
    scale: Integer,
}

impl Orbit {
    /// An orbit with D = 1. `None` if `minpoly` is constant. Nothing else is checked: that is the
    /// job of [`verify`](crate::verify()).
    pub fn new(
        minpoly: &Poly<Rational>,
        coefficient: Poly<Rational>,
        form: &[Poly<Rational>],
    ) -> Option<Self> {
        let qx = Polynomials(&Rationals);
        let minpoly = qx.monic(minpoly).filter(|q| q.degree() > 0)?;
        let m = minpoly.degree();
        let reduced = |x: &Poly<_>| if x.len() > m { qx.rem(x, &minpoly) } else { x.clone() };
        let columns = Matrix::from_rows(m, form.iter().map(|x| reduced(x).padded(&Rationals, m)));
        let rows = Fractions::new(columns.transpose().entries());
        Some(Self::from_fractions(minpoly, coefficient, rows))
    }

    /// The same orbit with a denominator D.
    pub fn with_denominator(self, denominator: Poly<Rational>) -> Self {
        Self { denominator: Some(denominator), ..self }
    }

    /// The part of the orbit on the roots of a [`factor`](Self::factor).
    pub fn with_factor(self, factor: Poly<Poly<Rational>>) -> Self {
        Self { factor: Some(factor), ..self }
    }

    /// The single term weight·formᵈ, as it stands.
    pub fn rational(weight: Rational, form: PackedIntegers) -> Self {
        Self {
            minpoly: Poly::from_ints(&Rationals, &[0, 1]),
            coefficient: Poly::new(&Rationals, vec![weight]),
            others: vec![],
            denominator: None,
            factor: None,
            numerators: form,
            scale: 1.into(),
        }
    }

    /// The term weight·lᵈ, with l scaled as documented.
    pub(crate) fn normalised(weight: &Rational, mut l: Vec<Rational>, degree: u32) -> Self {
        let mut content = Rationals.make_primitive(&mut l);
        let mut l: Vec<Integer> = l.into_iter().map(|x| x.into_numer_denom().0).collect();
        if l.iter().find(|x| !x.is_zero()).is_some_and(Integer::is_negative) {
            Integers.scale(&mut l, &(-1).into());
            content = -content;
        }
        Self::rational(Rationals.pow(&content, degree.into()) * weight, l.into_iter().collect())
    }

    /// From the coefficients of 1, t, t², … in the linear form, row after row.
    pub(crate) fn from_fractions(
        minpoly: Poly<Rational>,
        coefficient: Poly<Rational>,
        rows: Fractions,
    ) -> Self {
        Self {
            minpoly,
            coefficient,
            others: vec![],
            denominator: None,
            factor: None,
            numerators: rows.numerators.into_iter().collect(),
            scale: rows.denominator,
        }
    }

    /// The same from integers, with weight 0.
    pub(crate) fn from_integers(minpoly: Poly<Rational>, rows: PackedIntegers) -> Self {
        Self { minpoly, ..Self::rational(Rational::new(), rows) }
    }

    /// The polynomial whose roots are summed over.
    pub fn minpoly(&self) -> &Poly<Rational> {
        &self.minpoly
    }

    /// The numerator c of the weight.
    pub fn coefficient(&self) -> &Poly<Rational> {
        &self.coefficient
    }

    /// For a list of polynomials, c in each of them. It may be 0 in some.
    pub fn coefficients(&self) -> impl Iterator<Item = &Poly<Rational>> {
        std::iter::once(&self.coefficient).chain(&self.others)
    }

    /// The terms of polynomial j of a list, unless their weight there is 0.
    pub fn of_member(&self, j: usize) -> Option<Self> {
        let c = self.coefficients().nth(j).filter(|c| !c.is_empty())?;
        Some(self.clone().with_coefficients(vec![c.clone()]))
    }

    /// The same linear forms, with a coefficient for each polynomial of a list.
    #[doc(hidden)]
    pub fn with_coefficients(self, coefficients: Vec<Poly<Rational>>) -> Self {
        let mut coefficients = coefficients.into_iter();
        let coefficient = coefficients.next().unwrap_or_default();
        Self { coefficient, others: coefficients.collect(), ..self }
    }

    /// The orbit of weight 1 whose entries are those of this one, and then its weights.
    #[doc(hidden)]
    pub fn flattened(&self) -> Self {
        let mut entries = self.form();
        entries.extend(self.coefficients().cloned());
        let one = self.denominator.clone().unwrap_or_else(|| Polynomials(&Rationals).one());
        self.with_entries(&entries).with_coefficients(vec![one])
    }

    /// On the same roots and over the same denominator.
    pub(crate) fn with_entries(&self, entries: &[Poly<Rational>]) -> Self {
        let orbit = Self::new(&self.minpoly, self.coefficient.clone(), entries);
        let orbit = orbit.expect("an orbit has a root");
        Self { denominator: self.denominator.clone(), factor: self.factor.clone(), ..orbit }
    }

    /// The denominator D, unless it is 1.
    pub fn denominator(&self) -> Option<&Poly<Rational>> {
        self.denominator.as_ref()
    }

    /// For an input with coefficients in K = Q(θ): a monic divisor of `minpoly` over K, with
    /// polynomials in θ as coefficients. If there is one, only its roots are summed over.
    pub fn factor(&self) -> Option<&Poly<Poly<Rational>>> {
        self.factor.as_ref()
    }

    /// The number of linear forms in the orbit.
    pub fn terms(&self) -> usize {
        self.factor.as_ref().map_or(self.minpoly.degree(), Poly::degree)
    }

    /// The number of entries in each linear form.
    pub fn width(&self) -> usize {
        self.numerators.len() / self.minpoly.degree()
    }

    /// formⱼ. Panics unless j is below the [`width`](Self::width).
    pub fn entry(&self, j: usize) -> Poly<Rational> {
        let n = self.width();
        assert!(j < n, "the form has no such entry");
        let at = |k| (self.numerators.get(k * n + j).into_owned(), &self.scale).into();
        Poly::new(&Rationals, (0..self.minpoly.degree()).map(at).collect())
    }

    /// The positions of the entries that are not 0.
    pub(crate) fn support(&self) -> Vec<usize> {
        let n = self.width();
        let is_used = |&j: &usize| {
            (0..self.minpoly.degree()).any(|k| self.numerators.small(k * n + j) != Some(0))
        };
        (0..n).filter(is_used).collect()
    }

    /// All the entries.
    pub fn form(&self) -> Vec<Poly<Rational>> {
        (0..self.width()).map(|j| self.entry(j)).collect()
    }

    /// The weight and the integer linear form, if the orbit is one rational term.
    pub fn as_rational(&self) -> Option<(&Rational, &PackedIntegers)> {
        let plain = self.denominator.is_none() && self.factor.is_none() && self.scale == 1;
        match &self.coefficient[..] {
            [weight] if plain && self.minpoly.degree() == 1 => Some((weight, &self.numerators)),
            _ => None,
        }
    }

    /// The coefficients of 1, t, t², … in the linear form, as rows over a ring.
    pub(crate) fn rows<R: Ring>(&self, ring: &R) -> Option<Matrix<R::Elem>> {
        let mut entries = self.numerators.images(ring);
        if self.scale != 1 {
            ring.scale(&mut entries, &ring.inv(&ring.integer(&self.scale))?);
        }
        Some(Matrix::new(self.minpoly.degree(), self.width(), entries))
    }

    /// A bound on the bit length of every number in the orbit, over a common denominator.
    pub(crate) fn bits(&self) -> u64 {
        let factor = self.factor.iter().flat_map(|factor| factor.iter());
        let polys =
            [&self.minpoly, &self.coefficient].into_iter().chain(&self.denominator).chain(factor);
        let numbers: Vec<Rational> = polys.flat_map(|p| p.iter().cloned()).collect();
        fraction_bits(&Fractions::new(&numbers))
            .max(self.numerators.bits())
            .max(Integers.bits(&self.scale))
    }

    /// Whether the `factor`, if there is one, is a monic divisor of `minpoly` over K.
    pub(crate) fn factor_divides(&self, coefficient_field: Option<&CoefficientField>) -> bool {
        let Some(factor) = &self.factor else { return true };
        let Some(coefficient_field) = coefficient_field else { return false };
        let k = coefficient_field.embedding().field();
        let is_monic = factor.degree() > 0 && factor.last() == Some(&k.one());
        let is_reduced = factor.iter().all(|c| c.len() <= k.degree());
        let minpoly = self.minpoly.map(k, |c| k.constant(c.clone()));
        is_monic && is_reduced && Polynomials(k).rem(&minpoly, factor).is_empty()
    }

    /// The fixed order: by degree, then by decreasing linear forms, then by `minpoly` and `factor`.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let entry = |k: usize| match (self.numerators.small(k), other.numerators.small(k)) {
            (Some(a), Some(b)) => b.cmp(&a),
            _ => other.numerators.get(k).cmp(&self.numerators.get(k)),
        };
        let length = self.numerators.len().min(other.numerators.len());
        (self.minpoly.degree(), &self.scale)
            .cmp(&(other.minpoly.degree(), &other.scale))
            .then_with(|| (0..length).map(entry).find(|o| o.is_ne()).unwrap_or(Ordering::Equal))
            .then_with(|| (&self.minpoly, &self.factor).cmp(&(&other.minpoly, &other.factor)))
    }
}

/// The number of linear forms in all the orbits.
pub(crate) fn count_terms(orbits: &[Orbit]) -> usize {
    orbits.iter().map(Orbit::terms).sum()
}

/// Orbits with the same linear forms, added up.
pub(crate) fn merged(mut orbits: Vec<Orbit>) -> Vec<Orbit> {
    orbits.sort_by(Orbit::order);
    orbits.dedup_by(|later, kept| {
        let is_same = later.order(kept).is_eq() && later.denominator == kept.denominator;
        if is_same {
            Polynomials(&Rationals).add_to(&mut kept.coefficient, &later.coefficient);
        }
        is_same
    });
    orbits.retain(|orbit| !orbit.coefficient.is_empty());
    orbits
}

/// The bit length of the largest numerator, or of the denominator.
pub(crate) fn fraction_bits(x: &Fractions) -> u64 {
    x.numerators.iter().chain([&x.denominator]).map(|x| Integers.bits(x)).max().unwrap_or(0)
}

/// The primitive multiple whose first non-zero entry is positive, unless all are 0.
pub(crate) fn primitive(mut l: Vec<Integer>) -> Option<PackedIntegers> {
    let sign = l.iter().find(|x| !x.is_zero())?.clone().signum();
    let content = Integers.content(&l) * sign;
    Integers.divide(&mut l, &content);
    Some(l.into_iter().collect())
}
