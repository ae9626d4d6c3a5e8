//! The border rank: the summands of a limit, the closed form of moments, and the bounds in words.

use waring_algorithms::{Border, Jet, Rank, Sequence};
use waring_arith::{Integer, Rational, Rationals};
use waring_univariate::Poly;

use super::terms::Terms;
use crate::notation::{Notation, Sum};
use crate::report::Scope;

/// A polynomial in t over the coefficient field.
type InT = Poly<Poly<Rational>>;

/// Gives the border rank of a result its formula, and its closed form if the input is a list of moments.
pub fn spell_border(result: &mut Rank, variables: &[String], is_sequence: bool) {
    let Some(mut border) = result.border.take() else { return };
    let terms =
        Terms::new(Notation::Text, variables, result.coefficient_field.as_ref(), result.degree);
    let writer = Writer { terms: &terms, degree: result.degree as usize };
    if border.upper_bound == result.upper_bound && result.enclosure.is_none() {
        let summands = terms.members(&result.orbits, &Scope::default()).into_iter().flatten();
        border.formula = result.upper_bound.map(|_| total(summands));
    } else if let Some(jets) = &border.jets {
        border.formula = Some(total(jets.iter().map(|jet| writer.summand(jet))));
    }
    if let Some(jets) = border.jets.as_ref().filter(|_| is_sequence) {
        border.closed_form = Some(total(jets.iter().map(|jet| writer.sequence(jet))));
    }
    result.border = Some(border);
}

/// The formula is left out where it is that of the rank's own terms.
pub(super) fn in_words(border: &Border, terms: Option<usize>) -> String {
    let least = border.lower_bound;
    let mut text = match border.upper_bound {
        Some(most) if most == least => format!("Border rank {least} over C."),
        Some(most) => format!("The border rank over C is at least {least}, and at most {most}."),
        None => format!("The border rank over C is at least {least}."),
    };
    if let Some(formula) = border.formula.as_ref().filter(|_| border.upper_bound != terms) {
        text += &format!(" Each summand g*l^k here is a limit of deg(g) + 1 powers:\n  {formula}");
    }
    if let Some(closed_form) = &border.closed_form {
        text += &format!("\nMoment k, from k = 0 on, is {closed_form}");
    }
    text
}

fn total(summands: impl Iterator<Item = Sum>) -> String {
    let mut total = Sum::new(Notation::Text);
    summands.for_each(|summand| total.add_product(&summand, ""));
    total.text().into()
}

struct Writer<'a> {
    terms: &'a Terms<'a>,
    degree: usize,
}

impl Writer<'_> {
    fn summand(&self, jet: &Jet) -> Sum {
        let l = self.terms.linear_form(jet.base.iter().map(|x| self.number(x)));
        let v = self.terms.linear_form(jet.direction.iter().map(|x| self.number(x)));
        let top = jet.weights.len() - 1;
        let mut g = Sum::new(Notation::Text);
        for (e, c) in jet.weights.iter().enumerate() {
            let binomial = Integer::from(self.degree).binomial(e as u32);
            let scaled: Vec<_> =
                c.iter().map(|x| x.map(&Rationals, |x| x.clone() * &binomial)).collect();
            let factor = Notation::Text.times(&self.power(&v, e), &self.power(&l, top - e));
            g.add_product(&self.number(&scaled), &factor);
        }
        let mut summand = Sum::new(Notation::Text);
        summand.add_product(&g, &self.power(&l, self.degree - top));
        self.over_roots(&jet.minpoly, summand)
    }

    fn sequence(&self, jet: &Jet) -> Sum {
        let mut sum = Sum::new(Notation::Text);
        match &jet.sequence {
            Sequence::Geometric { node, polynomial } => {
                let mut in_k = Sum::new(Notation::Text);
                for (e, c) in polynomial.iter().enumerate().rev() {
                    in_k.add_product(&self.number(c), &Notation::Text.power("k", e));
                }
                let node = self.number(node);
                let power = match node.text() {
                    "1" => String::new(),
                    bare if bare.bytes().all(|c| c.is_ascii_alphanumeric()) => format!("{bare}^k"),
                    other => format!("({other})^k"),
                };
                sum.add_product(&in_k, &power);
            }
            Sequence::First | Sequence::Last => {
                for (e, c) in jet.weights.iter().enumerate() {
                    let k = if jet.sequence == Sequence::First { e } else { self.degree - e };
                    sum.add_product(&self.number(c), &format!("KroneckerDelta(k, {k})"));
                }
            }
        }
        self.over_roots(&jet.minpoly, sum)
    }

    /// As a factor, which is empty if it is 1.
    fn power(&self, l: &Sum, e: usize) -> String {
        match l.text() {
            "1" => String::new(),
            name if self.terms.names.iter().any(|known| known == name) => {
                Notation::Text.power(name, e)
            }
            text => Notation::Text.power(&Notation::Text.group(text), e),
        }
    }

    fn number(&self, x: &[Poly<Rational>]) -> Sum {
        let numbers = &self.terms.numbers;
        let mut sum = Sum::new(Notation::Text);
        for (k, c) in x.iter().enumerate().rev() {
            sum.add_product(&numbers.element(c), &Notation::Text.power(&numbers.root, k));
        }
        sum
    }

    fn over_roots(&self, minpoly: &InT, body: Sum) -> Sum {
        if minpoly.degree() == 1 {
            return body;
        }
        let t = &self.terms.numbers.root;
        Sum::single(
            Notation::Text,
            Notation::Text.root_sum(t, self.number(minpoly).text(), body.text()),
        )
    }
}
