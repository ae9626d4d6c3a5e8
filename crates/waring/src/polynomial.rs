//! The input: text, a tensor, or a function.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Instant;

use waring_arith::{Integer, Rational};
use waring_io::read;
use waring_poly::{BlackBox, Closure, CoefficientField};

use crate::error::Error;

/// How to read an input.
///
/// ```
/// use waring::{Polynomial, ReadOptions};
/// let f = Polynomial::read("x3 + x2y", &ReadOptions::new().variables(["y", "x"]))?;
/// assert_eq!(f.variables(), ["y", "x"]);
/// # Ok::<(), waring::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions(pub(crate) read::Options);

impl ReadOptions {
    /// Variables in natural order, x2 before x10.
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares the variables and their order.
    pub fn variables(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.0.variables = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Averages a tensor over its index permutations.
    pub fn symmetrise(mut self, wanted: bool) -> Self {
        self.0.symmetrise = wanted;
        self
    }

    /// Reads the moments m_α = Σ wᵢ·zᵢ^α for |α| ≤ d, as `docs/moments.md` describes. They stand
    /// for the form Σ wᵢ·(x0 + zᵢ·x)ᵈ, and its terms are also given as [`Atom`](crate::Atom)s.
    ///
    /// ```
    /// use waring::{Options, Polynomial, ReadOptions};
    /// let f = Polynomial::read("2, 5, 13, 35", &ReadOptions::new().moments(true))?;
    /// let result = waring::rank(&f, &Options::new())?;
    /// let nodes = result.atoms().unwrap().iter().map(|atom| &atom.node.as_ref().unwrap()[0].re);
    /// assert!(nodes.eq(["3", "2"]));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn moments(mut self, wanted: bool) -> Self {
        self.0.moments = wanted;
        self
    }

    /// Takes the coefficients from a [`number_field`](crate::number_field()).
    pub fn field(mut self, field: CoefficientField) -> Self {
        self.0.field = Some(field);
        self
    }
}

/// A polynomial with named variables. It is never expanded. `'a` is what a closure borrows.
#[derive(Clone)]
pub struct Polynomial<'a> {
    pub(crate) variables: Vec<String>,
    pub(crate) source: Source<'a>,
    pub(crate) notes: Vec<String>,
    pub(crate) inexact: bool,
    /// Whether it is the form of some moments.
    pub(crate) moments: bool,
    pub(crate) seconds_read: f64,
}

#[derive(Clone)]
pub(crate) enum Source<'a> {
    Explicit(waring_poly::Polynomial),
    Opaque(Arc<dyn BlackBox + Send + 'a>),
}

impl FromStr for Polynomial<'_> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::timed(|| read::text(text, &read::Options::default()))
    }
}

impl<'a> Polynomial<'a> {
    /// Reads polynomial text, a tensor or moments, in any format and encoding of `docs/input.md`.
    pub fn read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Self, Error> {
        let f = Self::timed(|| read::bytes(bytes.as_ref(), &options.0))?;
        Ok(Self { moments: options.0.moments, ..f })
    }

    /// A homogeneous polynomial that is known by its values at integer points.
    ///
    /// ```
    /// use waring::{Options, Polynomial, rug::ops::Pow};
    /// let f = Polynomial::from_fn(["x", "y"], 5, |v| (v[0].clone() + &v[1]).pow(5) + v[1].clone().pow(5))?;
    /// assert_eq!(waring::decompose(&f, &Options::new())?.rank(), Some(2));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn from_fn<V: Into<Rational>>(
        variables: impl IntoIterator<Item: Into<String>>,
        degree: u32,
        f: impl Fn(&[Integer]) -> V + Send + Sync + 'a,
    ) -> Result<Self, Error> {
        let variables: Vec<String> = variables.into_iter().map(Into::into).collect();
        let closure = Closure::new(variables.len(), degree, f);
        Self::from_black_box(variables, closure)
    }

    /// Any black box, such as a [`Closure`] that can fail or that takes points in batches.
    ///
    /// ```
    /// use waring::{Closure, Error, Integer, Options, Polynomial};
    /// let offline = Closure::fallible(1, 3, |_| Err::<Integer, _>("the server is down"));
    /// let result = waring::decompose(&Polynomial::from_black_box(["x"], offline)?, &Options::new());
    /// assert!(matches!(result, Err(Error::BlackBox(_))));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn from_black_box(
        variables: impl IntoIterator<Item: Into<String>>,
        f: impl BlackBox + Send + 'a,
    ) -> Result<Self, Error> {
        let variables: Vec<String> = variables.into_iter().map(Into::into).collect();
        check_names(&variables)?;
        let n = f.explicit().map_or(f.variables(), |form| form.polynomial().variables());
        if variables.len() != n {
            return Err(Error::Usage(format!(
                "{} names were given for {n} variables",
                variables.len()
            )));
        }
        let source = Source::Opaque(Arc::new(f));
        Ok(Self {
            variables,
            source,
            notes: vec![],
            inexact: false,
            moments: false,
            seconds_read: 0.0,
        })
    }

    /// The names of the variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Choices that the reader made and that a user should see.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn timed(read: impl FnOnce() -> Result<read::Input, read::Error>) -> Result<Self, Error> {
        let start = Instant::now();
        let read::Input { variables, polynomial, notes, inexact, .. } = read()?;
        let seconds_read = start.elapsed().as_secs_f64();
        Ok(Self {
            variables,
            source: Source::Explicit(polynomial),
            notes,
            inexact,
            moments: false,
            seconds_read,
        })
    }
}

impl fmt::Debug for Polynomial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Polynomial").field("variables", &self.variables).finish_non_exhaustive()
    }
}

/// Names must read back, since they are written into results.
pub(crate) fn check_names(names: &[String]) -> Result<(), Error> {
    let mut seen = std::collections::HashSet::new();
    for name in names {
        if !read::is_name(name) || !seen.insert(name) {
            return Err(Error::Usage(format!("{name:?} is not a valid name, or is given twice")));
        }
    }
    Ok(())
}
