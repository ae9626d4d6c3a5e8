//! Checking a formula, such as one from a paper, against its input.

use waring_algorithms::{self as algorithms, Check, count_powers};
use waring_io::Remedy;
use waring_poly::Symbol;

use crate::error::Error;
use crate::options::Options;
use crate::polynomial::{Polynomial, ReadOptions, Source};
use crate::relist::widened;
use crate::run::Run;

/// The answer of [`verify_formula`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormulaCheck {
    /// Whether the formula equals the input.
    pub check: Check,
    /// The degree d of the input.
    pub degree: u32,
    /// The number of its terms, if it is written as a sum of d-th powers of linear forms. A sum over
    /// roots has one for each root.
    pub terms: Option<usize>,
}

/// Checks that a formula equals f, and counts its terms. Variables are matched by their names.
///
/// The identity is proved if both sides can be expanded in a few seconds, and is otherwise tested at
/// random points.
///
/// ```
/// use waring::{Check, Options, Polynomial};
/// let f: Polynomial = "x*y*z".parse()?;
/// let formula = "((x+y+z)^3 - (x+y-z)^3 - (x-y+z)^3 + (x-y-z)^3)/24".parse()?;
/// let found = waring::verify_formula(&f, &formula, &Options::new())?;
/// assert_eq!((found.check, found.terms), (Check::Proved, Some(4)));
/// # Ok::<(), waring::Error>(())
/// ```
pub fn verify_formula(
    f: &Polynomial,
    formula: &Polynomial,
    options: &Options,
) -> Result<FormulaCheck, Error> {
    let mut names = f.variables.clone();
    names.extend(formula.variables.iter().filter(|name| !f.variables.contains(name)).cloned());
    let stranger = names.get(f.variables.len());
    let f = widened(f, &names)?;
    let Source::Explicit(formula) = widened(formula, &names)?.source else {
        return Err(Error::Usage("a formula must be written out, and this is a black box".into()));
    };
    options.on_threads(|| {
        let mut run = Run::start(options)?;
        let black_box = run.black_box(&f)?;
        let bits = options.settings.error_bits;
        let check = algorithms::verify_formula(&*black_box, &formula, bits, &mut run.sampler)?;
        let check = match (check, stranger) {
            (Check::Fails(fault), Some(name)) => {
                Check::Fails(format!("{fault}, which has no variable `{name}`"))
            }
            (check, _) => check,
        };
        let degree = black_box.degree();
        Ok(FormulaCheck {
            check: run.supported_check(check),
            degree,
            terms: count_powers(&formula, degree),
        })
    })
}

impl Polynomial<'_> {
    /// Reads a formula for this polynomial: in its variables, and with the generator of its field.
    ///
    /// ```
    /// let f: waring::Polynomial = "x*y".parse()?;
    /// assert_eq!(f.read_formula("xy")?.variables(), ["x", "y"]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn read_formula(&self, bytes: impl AsRef<[u8]>) -> Result<Polynomial<'static>, Error> {
        let mut options = ReadOptions::new();
        if let Source::Explicit(polynomial) = &self.source {
            for symbol in polynomial.symbols() {
                if let Symbol::Generator(field) = symbol {
                    options = options.field(field.clone());
                }
            }
        }
        match Polynomial::read(&bytes, &options.clone().variables(&self.variables)) {
            // A variable of its own makes the formula false, as a rule, and not unreadable.
            Err(error) if matches!(error.remedy(), Some(Remedy::AddVariable(_))) => {
                Polynomial::read(&bytes, &options).map_err(|_| error)
            }
            formula => formula,
        }
    }
}
