//! Naming a number field.

use waring_arith::{Monitor, Rational, Rationals, Sampler};
use waring_io::read;
use waring_poly::limits::Limit;
use waring_poly::{CoefficientField, Expansion, Form};
use waring_univariate::{Embedding, Poly};

use crate::error::Error;
use crate::polynomial::check_names;

/// The roots of a minimal polynomial must be separated, which is cubic in its degree at least.
const DEGREE: Limit = Limit::new("degree of a number field that is given as text", 256);

/// The work that is granted to expanding such a text.
const EXPANSION: u64 = 1 << 20;

/// Q(θ) ⊂ C, where θ is written `name` and is the root of `minpoly` nearest to `near` = \[re, im\].
/// The coefficients of `minpoly` come constant first.
///
/// ```
/// use waring::{Options, Polynomial, ReadOptions, number_field};
/// for (near, real) in [([1.26, 0.0], true), ([-0.6, 1.1], false)] {
///     let field = number_field("a", [-2, 0, 0, 1], near)?;
///     let f = Polynomial::read("(x + a*y)^3 + y^3", &ReadOptions::new().field(field))?;
///     assert_eq!(waring::decompose(&f, &Options::new())?.fields().real, real);
/// }
/// # Ok::<(), waring::Error>(())
/// ```
pub fn number_field(
    name: &str,
    minpoly: impl IntoIterator<Item: Into<Rational>>,
    near: [impl TryInto<Rational>; 2],
) -> Result<CoefficientField, Error> {
    check_names(&[name.into()])?;
    let [Some(re), Some(im)] = near.map(|x| x.try_into().ok()) else {
        return Err(Error::Usage("the approximation of the generator is not finite".into()));
    };
    let minpoly = Poly::new(&Rationals, minpoly.into_iter().map(Into::into).collect());
    let embedding = Embedding::new(&minpoly, [re, im]).map_err(waring_poly::Error::from)?;
    Ok(CoefficientField::named(name, embedding))
}

/// A [`number_field`] from text: a polynomial in the name of θ, and a complex number near θ.
///
/// ```
/// let field = waring::read_number_field("a^3 - 2", "-0.6 + 1.1*I")?;
/// assert_eq!((field.name(), field.degree()), (Some("a"), 3));
/// # Ok::<(), waring::Error>(())
/// ```
pub fn read_number_field(minpoly: &str, near: &str) -> Result<CoefficientField, Error> {
    let input = read::text(minpoly, &read::Options::default())?;
    let [name] = &input.variables[..] else {
        let fault = "a minimal polynomial must have one variable, which names the generator";
        return Err(Error::Usage(fault.into()));
    };
    number_field(name, coefficients(&input.polynomial)?, complex_number(near)?)
}

/// Those of a rational polynomial in one variable, constant first.
fn coefficients(polynomial: &waring_poly::Polynomial) -> Result<Vec<Rational>, Error> {
    // The draws only steer the expansion, which is exact.
    let form = Form::new(polynomial, u64::BITS, &mut Sampler::new(0))?;
    let parts = form.try_expand(EXPANSION, &Monitor::default())?;
    match &parts[..] {
        [rational] => dense(rational),
        _ => Err(Error::Usage("a minimal polynomial must be rational, and not 0".into())),
    }
}

fn dense(expansion: &Expansion) -> Result<Vec<Rational>, Error> {
    let mut coefficients = Vec::new();
    for (monomial, c) in expansion {
        let exponent = monomial.first().map_or(0, |power| power.exponent as usize);
        DEGREE.check(exponent)?;
        coefficients.resize(coefficients.len().max(exponent + 1), Rational::new());
        coefficients[exponent] = c.clone();
    }
    Ok(coefficients)
}

/// The parts of a number such as `1.26` or `-0.6 + 1.1*I`, exactly. Python's `j` will do for `I`.
fn complex_number(text: &str) -> Result<[Rational; 2], Error> {
    let malformed = || Error::Usage(format!("{text:?} is not a number such as 1.26 or -0.6+1.1*I"));
    // The imaginary unit is read as a variable, in which the text must be linear.
    let mut options = read::Options::default();
    options.variables = Some(["I", "i", "j"].map(String::from).to_vec());
    let input = read::text(text, &options).map_err(|_| malformed())?;
    let mut re = Rational::new();
    let mut im = Rational::new();
    for (c, monomial) in input.polynomial.as_sparse().ok_or_else(malformed)?.terms() {
        match monomial.iter().map(|power| power.exponent).sum() {
            0u32 => re += c,
            1 => im += c,
            _ => return Err(malformed()),
        }
    }
    Ok([re, im])
}
