//! What `verify` is given to check.

use waring::{Check, Error, Options, Polynomial, Saved};

use crate::verdict::Verdict;

/// A statement about an input.
pub enum Claim {
    /// The JSON of a result.
    Saved(Box<Saved>),
    /// JSON that no input could have as its result, for this reason.
    Contradictory(String),
    /// Text, which is read once the input's variables are known.
    Formula(Vec<u8>),
}

impl Claim {
    /// Tells JSON from a formula, and reads the JSON.
    pub fn read(bytes: Vec<u8>) -> Result<Self, Error> {
        if !is_json(&bytes) {
            return Ok(Self::Formula(bytes));
        }
        match Saved::from_json(bytes) {
            Ok(saved) => Ok(Self::Saved(saved.into())),
            Err(Error::Saved(error)) if error.is_inconsistency() => {
                Ok(Self::Contradictory(error.to_string()))
            }
            Err(error) => Err(error),
        }
    }

    /// Checks it against the input.
    pub fn check(self, f: &Polynomial, options: &Options) -> Result<Verdict, Error> {
        Ok(match self {
            Self::Saved(saved) => Verdict::of_saved(waring::verify(f, &saved, options)?, &saved),
            Self::Contradictory(fault) => Verdict::of_nothing(Check::Fails(fault)),
            Self::Formula(bytes) => check_sides(f, &sides(f, &bytes)?, options)?,
        })
    }
}

/// A formula, or the two sides of an identity such as `4xy = (x + y)^2 - (x - y)^2`.
fn sides(f: &Polynomial, bytes: &[u8]) -> Result<Vec<Polynomial<'static>>, Error> {
    let parts: Vec<&[u8]> = bytes.split(|&byte| byte == b'=').collect();
    let sides = match (f.read_formula(bytes), &parts[..]) {
        (Err(error), [left, right]) => match (f.read_formula(left), f.read_formula(right)) {
            (Ok(left), Ok(right)) => Ok(vec![left, right]),
            _ => Err(error),
        },
        (formula, _) => formula.map(|formula| vec![formula]),
    };
    sides.map_err(|error| Error::Usage(format!("the formula to verify: {error}")))
}

/// Each side must equal the input. A false identity passes only if a false side does, so the weaker
/// check stands for both.
fn check_sides(f: &Polynomial, sides: &[Polynomial], options: &Options) -> Result<Verdict, Error> {
    let mut formula = &sides[0];
    let mut found = waring::verify_formula(f, formula, options)?;
    for side in &sides[1..] {
        let other = waring::verify_formula(f, side, options)?;
        found.terms = other.terms.or(found.terms);
        let is_weaker = match (&other.check, &found.check) {
            (_, Check::Fails(_)) | (Check::Proved, _) => false,
            (Check::Holds(bound), Check::Holds(so_far)) => bound > so_far,
            _ => true,
        };
        if is_weaker {
            found.check = other.check;
            formula = side;
        }
    }
    Ok(Verdict::of_formula(found, f, formula))
}

/// A formula may start with a bracket too, but never with a key or an empty one. Blanks, and the
/// bytes that an encoding adds, are passed over.
fn is_json(bytes: &[u8]) -> bool {
    let mut visible = bytes.iter().filter(|byte| byte.is_ascii_graphic());
    matches!(
        [visible.next(), visible.next()],
        [None, _] | [Some(b'{' | b'['), None | Some(b'"' | b'}' | b']')]
    )
}
