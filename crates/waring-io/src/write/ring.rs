//! The start of a program. It defines just the names that its sums use.

use std::collections::BTreeSet;

use waring_arith::{Fractions, Integer};
use waring_poly::{CoefficientField, Error};

use crate::notation::{
    Identifiers, Notation, Numbers, SQUARE_ROOT, SquareRoot, System, UNIT, fill,
};

/// The systems' own prime fields reach this far.
const SHORT_PRIME_BITS: u32 = 31;

/// The polynomials in some variables, with all names as the system has them.
pub(super) struct Ring<'a> {
    pub(super) system: System,
    pub(super) variables: &'a [String],
    pub(super) modulus: Option<&'a Integer>,
    /// The coefficient field, if it has a named generator.
    pub(super) named: Option<&'a CoefficientField>,
    pub(super) root: &'a str,
    pub(super) name: String,
}

/// The holes of templates, with their values.
type Holes = Vec<(&'static str, String)>;

fn filled(template: &str, holes: &Holes) -> String {
    fill(template, &Vec::from_iter(holes.iter().map(|(hole, value)| (*hole, value.as_str()))))
}

impl Ring<'_> {
    pub(super) fn element(&self, sum: &str) -> String {
        let template = self.system.dialect().element[usize::from(self.modulus.is_some())];
        let p = self.modulus.map(Integer::to_string).unwrap_or_default();
        fill(template, &[("sum", sum), ("R", &self.name), ("p", &p)])
    }

    pub(super) fn statements<'s>(
        &self,
        sums: impl Iterator<Item = &'s String>,
        identifiers: &mut Identifiers,
    ) -> Result<Vec<String>, Error> {
        let dialect = self.system.dialect();
        let is_apart = |c: char| !c.is_ascii_alphanumeric() && c != '_';
        let words = sums.flat_map(|sum| sum.split(is_apart));
        let words: BTreeSet<&str> =
            words.filter(|word| word.starts_with(char::is_alphabetic)).collect();
        let has_roots = words.contains(self.root);
        let holes = self.holes(has_roots, identifiers);

        let mut lines = vec![self.forget(self.variables.iter().map(|name| identifiers.word(name)))];
        if has_roots {
            lines.push(self.forget([self.root]));
        }
        lines.extend(match (self.modulus, self.named, &dialect.numbers.square_root) {
            (Some(p), ..) => vec![self.over_prime_field(p, holes.clone())],
            (_, Some(field), _) => {
                let name = field.name().unwrap_or_default();
                self.over_number_field(field, name, holes.clone(), identifiers)
            }
            (.., SquareRoot::Named(definition)) => {
                self.with_square_roots(&words, definition, &holes, identifiers)?
            }
            _ => vec![filled(dialect.rings.rational, &holes)],
        });
        if has_roots {
            lines.push(filled(dialect.roots.setup, &holes));
        }
        if dialect.roots.quotient.split(is_apart).next().is_some_and(|call| words.contains(call)) {
            lines.push(filled(dialect.roots.quotient_setup, &holes));
        }
        lines.retain(|line| !line.is_empty());
        Ok(lines)
    }

    fn forget<'w>(&self, words: impl IntoIterator<Item = &'w str>) -> String {
        let Some(template) = self.system.dialect().names.forget else { return String::new() };
        let words: BTreeSet<&str> = words.into_iter().collect();
        Vec::from_iter(words.iter().map(|word| fill(template, &[("x", word)]))).join(" ")
    }

    fn holes(&self, has_roots: bool, identifiers: &mut Identifiers) -> Holes {
        // Some systems have no ring without a variable.
        let variables =
            if self.variables.is_empty() { &[identifiers.fresh("x")] } else { self.variables };
        vec![
            ("variables", variables.join(", ")),
            ("n", variables.len().to_string()),
            ("t", self.root.into()),
            ("root", if has_roots { format!(", {}", self.root) } else { String::new() }),
            ("R", self.name.clone()),
            ("K", identifiers.fresh("K")),
            ("S", identifiers.fresh("S")),
        ]
    }

    fn over_prime_field(&self, p: &Integer, mut holes: Holes) -> String {
        let rings = &self.system.dialect().rings;
        let long = rings.long_prime.filter(|_| p.significant_bits() > SHORT_PRIME_BITS);
        holes.push(("p", p.to_string()));
        filled(long.unwrap_or(rings.prime), &holes)
    }

    fn over_number_field(
        &self,
        field: &CoefficientField,
        generator: &str,
        mut holes: Holes,
        identifiers: &mut Identifiers,
    ) -> Vec<String> {
        let rings = &self.system.dialect().rings;
        let minpoly = field.embedding().field().modulus();
        let [re, im] = field.embedding().near();
        let scale = Fractions::new(minpoly).denominator;
        let integer = identifiers.fresh("b");
        let integral = rings.integral.filter(|_| scale != 1);
        let mut lines =
            vec![self.forget([generator].into_iter().chain(integral.map(|_| &*integer)))];
        holes.extend([
            ("a", generator.into()),
            ("minpoly", self.numbers().polynomial(minpoly, generator).text().into()),
            ("degree", field.degree().to_string()),
            ("re", re.to_string()),
            ("im", im.to_string()),
            ("b", integer),
            ("scale", scale.to_string()),
        ]);
        let templates = integral.into_iter().chain([rings.algebraic]);
        lines.extend(templates.map(|template| filled(template, &holes)));
        lines
    }

    /// The ring over the field of the square roots among the words, and then each of those.
    fn with_square_roots(
        &self,
        words: &BTreeSet<&str>,
        definition: &str,
        holes: &Holes,
        identifiers: &mut Identifiers,
    ) -> Result<Vec<String>, Error> {
        let dialect = self.system.dialect();
        let radicand = |word: &str| match word {
            UNIT if dialect.numbers.unit.is_none() => Some(Integer::from(-1)),
            _ => word.strip_prefix(SQUARE_ROOT)?.parse().ok(),
        };
        let (names, radicands): (Vec<&str>, Vec<Integer>) =
            words.iter().filter_map(|&word| Some((word, radicand(word)?))).unzip();
        if names.is_empty() {
            return Ok(vec![filled(dialect.rings.rational, holes)]);
        }
        let field = CoefficientField::with_square_roots(&radicands)?;
        // One square root is its field's generator.
        if let [only] = names[..] {
            return Ok(self.over_number_field(&field, only, holes.clone(), identifiers));
        }
        let generator = identifiers.fresh("a");
        let mut lines = self.over_number_field(&field, &generator, holes.clone(), identifiers);
        for (name, k) in names.iter().zip(&radicands) {
            let value = field.square_root(k).expect("it is one of the radicands");
            let value = self.numbers().polynomial(&value, &generator);
            lines.push(fill(definition, &[("name", name), ("value", value.text())]));
        }
        Ok(lines)
    }

    fn numbers(&self) -> Numbers<'static> {
        Numbers::new(Notation::Program(self.system), &[], None)
    }
}
