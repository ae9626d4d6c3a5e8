//! Polynomials from values: terms, powers of linear forms, or the entries of a tensor.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use waring_arith::{Rationals, arrangements};
use waring_poly::limits::{DEGREE, VARIABLES};
use waring_poly::{Circuit, CoefficientField, Power, SparsePolynomial, Spelling};
use waring_univariate::Polynomials;

use crate::error::Error;
use crate::number::Number;
use crate::polynomial::{Polynomial, Source, check_names};

impl Polynomial<'_> {
    /// The sum of some terms. Each is a coefficient, with an exponent for each variable. A monomial
    /// may come more than once.
    ///
    /// Here and in [`from_powers`](Self::from_powers) and [`from_entries`](Self::from_entries), a
    /// coefficient is an integer, a fraction, or a [`Number`] of one number field. The polynomial is
    /// differentiated as it stands, as text is, so nothing is interpolated.
    ///
    /// ```
    /// use waring::{Number, Options, Polynomial};
    /// let f = Polynomial::from_terms(["x", "y"], [(2, [3, 0]), (12, [1, 2])])?;
    /// assert_eq!(f.to_string(), "2*x^3 + 12*x*y^2");
    ///
    /// let field = waring::number_field("a", [-2, 0, 0, 1], [1.26, 0.0])?;
    /// let a = Number::new(&field, [0, 1]);
    /// let g = Polynomial::from_terms(["x", "y"], [(a, [3, 0]), (5.into(), [0, 3])])?;
    /// assert_eq!(waring::decompose(&g, &Options::new())?.rank(), Some(2));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn from_terms(
        variables: impl IntoIterator<Item: Into<String>>,
        terms: impl IntoIterator<Item = (impl Into<Number>, impl AsRef<[u32]>)>,
    ) -> Result<Self, Error> {
        let mut builder = Builder::new(variables)?;
        let mut list = SparsePolynomial::default();
        let mut monomial = Vec::new();
        for (position, (coefficient, exponents)) in terms.into_iter().enumerate() {
            let exponents = exponents.as_ref();
            builder.check_length(position, exponents.len(), "exponents")?;
            let powers =
                exponents.iter().zip(0..).map(|(&exponent, variable)| Power { variable, exponent });
            monomial.clear();
            monomial.extend(powers.filter(|power| power.exponent > 0));
            builder.push(&mut list, &coefficient.into(), &monomial)?;
        }
        builder.finish(list.into())
    }

    /// Σ w·(l·x)ᵈ, for some weights w and linear forms l. It is never expanded.
    ///
    /// ```
    /// use waring::{Options, Polynomial};
    /// let f = Polynomial::from_powers(["x", "y"], 1000, [(3, [1, 2]), (-1, [0, 1])])?;
    /// let terms = waring::decompose(&f, &Options::new())?.rational_terms().unwrap();
    /// assert!(terms[0].weight == 3 && terms[0].form == [1, 2]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn from_powers(
        variables: impl IntoIterator<Item: Into<String>>,
        degree: u32,
        terms: impl IntoIterator<Item = (impl Into<Number>, impl IntoIterator<Item: Into<Number>>)>,
    ) -> Result<Self, Error> {
        let mut builder = Builder::new(variables)?;
        let mut summands = Vec::new();
        for (position, (weight, form)) in terms.into_iter().enumerate() {
            let entries: Vec<Number> = form.into_iter().map(Into::into).collect();
            builder.check_length(position, entries.len(), "entries in its linear form")?;
            let mut linear_form = SparsePolynomial::default();
            for (entry, variable) in entries.iter().zip(0..) {
                builder.push(&mut linear_form, entry, &[Power { variable, exponent: 1 }])?;
            }
            let mut constant = SparsePolynomial::default();
            builder.push(&mut constant, &weight.into(), &[])?;
            summands.push(Circuit::from(constant).times(Circuit::from(linear_form).pow(degree)));
        }
        builder.finish(Circuit::sum(summands))
    }

    /// The form Σ T\[i, j, …\]·xᵢ·xⱼ⋯ of a symmetric tensor of size n, in the variables x1, …, xn.
    ///
    /// Each entry is an index, counted from 0, and a value. It stands for all the permutations of
    /// its index. Those may be listed too, if their values agree. All other entries are 0.
    ///
    /// ```
    /// use waring::Polynomial;
    /// let f = Polynomial::from_entries(2, [([0, 0, 0], 2), ([0, 1, 1], 4)])?;
    /// assert_eq!(f.to_string(), "2*x1^3 + 12*x1*x2^2");
    /// assert!(Polynomial::from_entries(2, [([0, 1], 1), ([1, 0], 2)]).is_err());
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn from_entries(
        n: usize,
        entries: impl IntoIterator<Item = (impl AsRef<[usize]>, impl Into<Number>)>,
    ) -> Result<Self, Error> {
        VARIABLES.check(n)?;
        let mut builder = Builder::new((1..=n).map(|i| format!("x{i}")))?;
        let mut list = SparsePolynomial::default();
        for (sorted, value) in by_sorted_index(n, entries)? {
            let power = |run: &[u32]| Power { variable: run[0], exponent: run.len() as u32 };
            let monomial: Vec<Power> = sorted.chunk_by(PartialEq::eq).map(power).collect();
            let multiple =
                Polynomials(&Rationals).times(value.in_theta(), &arrangements(&sorted).into());
            builder.push(&mut list, &Number::reduced(value.field(), multiple), &monomial)?;
        }
        builder.finish(list.into())
    }
}

/// One value for each set of permutations of an index.
fn by_sorted_index(
    n: usize,
    entries: impl IntoIterator<Item = (impl AsRef<[usize]>, impl Into<Number>)>,
) -> Result<BTreeMap<Vec<u32>, Number>, Error> {
    let mut values: BTreeMap<Vec<u32>, Number> = BTreeMap::new();
    for (index, value) in entries {
        let index = index.as_ref();
        let value = value.into();
        let refuse = |fault: &str| Err(Error::Usage(format!("the index {index:?} {fault}")));
        DEGREE.check(index.len())?;
        if values.first_key_value().is_some_and(|(other, _)| other.len() != index.len()) {
            return refuse("differs in length from those before it");
        }
        if index.iter().any(|&i| i >= n) {
            return refuse(&format!("is outside a tensor of size {n}, whose indices start at 0"));
        }
        let mut sorted: Vec<u32> = index.iter().map(|&i| i as u32).collect();
        sorted.sort_unstable();
        match values.entry(sorted) {
            Entry::Vacant(place) => drop(place.insert(value)),
            Entry::Occupied(earlier) if *earlier.get() == value => {}
            Entry::Occupied(_) => {
                return refuse(
                    "has another value than a permutation of it: the tensor is not symmetric",
                );
            }
        }
    }
    Ok(values)
}

/// The variables of a polynomial, and the field of its numbers so far.
struct Builder {
    variables: Vec<String>,
    field: Option<CoefficientField>,
}

impl Builder {
    fn new(variables: impl IntoIterator<Item: Into<String>>) -> Result<Self, Error> {
        let variables: Vec<String> = variables.into_iter().map(Into::into).collect();
        VARIABLES.check(variables.len())?;
        check_names(&variables)?;
        Ok(Self { variables, field: None })
    }

    fn check_length(&self, position: usize, length: usize, what: &str) -> Result<(), Error> {
        let n = self.variables.len();
        if length == n {
            return Ok(());
        }
        let fault =
            format!("the term at position {position} has {length} {what}, for {n} variables");
        Err(Error::Usage(fault))
    }

    /// Adds c times a monomial to a list.
    fn push(
        &mut self,
        list: &mut SparsePolynomial,
        c: &Number,
        monomial: &[Power],
    ) -> Result<(), Error> {
        if let Some(field) = c.field()
            && !self.field.get_or_insert_with(|| field.clone()).is_same_as(field)
        {
            return Err(Error::Usage("the coefficients lie in two different number fields".into()));
        }
        let spelling = Spelling { field: c.field(), ..self.spelling() };
        for (x, powers) in spelling.terms(c.in_theta(), monomial) {
            list.push(x, &powers);
        }
        Ok(())
    }

    fn finish<'a>(self, circuit: Circuit) -> Result<Polynomial<'a>, Error> {
        if let Some(name) = self.field.as_ref().and_then(CoefficientField::name)
            && self.variables.iter().any(|variable| variable == name)
        {
            return Err(Error::Usage(format!(
                "{name:?} names both a variable and the field's generator"
            )));
        }
        let polynomial = self.spelling().polynomial(circuit)?;
        Ok(Polynomial::new(self.variables, Source::Explicit(polynomial)))
    }

    fn spelling(&self) -> Spelling<'_> {
        Spelling { variables: self.variables.len(), field: self.field.as_ref() }
    }
}
