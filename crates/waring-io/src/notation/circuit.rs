//! An input polynomial, or a part of it, written out again.

use waring_poly::{Gate, Polynomial, Power, SparsePolynomial, Symbol};

use super::numbers::Numbers;
use super::style::{Notation, Style};
use super::sum::Sum;
use super::system::fill;
use crate::read::{ReadBack, may_be_products, read_back};

/// The polynomial as it stands, with nothing expanded.
pub fn polynomial_text(f: &Polynomial, variables: &[String], style: Style) -> String {
    circuit_text(f, variables, style.into())
}

pub(crate) fn circuit_text(f: &Polynomial, variables: &[String], notation: Notation) -> String {
    let sum = gates_text(f.circuit().gates(), &all_names(f, variables, notation), notation);
    let text = sum.text();
    // With no operator in it, `x3` could be a name or a cube. With no `*`, `ab` could be a product.
    let may_be_powers = !text.contains('^') && variables.iter().any(|name| name.len() > 1);
    let is_read_as_products =
        || may_be_products(variables) && read_back(text, variables) == ReadBack::InOthers;
    let ambiguous = notation == Notation::Text
        && !text.contains('*')
        && (may_be_powers || is_read_as_products());
    if ambiguous { format!("1*({text})") } else { text.into() }
}

/// The variables, and then the symbols.
pub(crate) fn all_names(f: &Polynomial, variables: &[String], notation: Notation) -> Vec<String> {
    [notation.names(variables), symbol_names(f, &Numbers::new(notation, variables, None))].concat()
}

pub(crate) fn symbol_names(f: &Polynomial, numbers: &Numbers) -> Vec<String> {
    let name = |symbol: &Symbol| match symbol {
        Symbol::Sqrt(radicand) => numbers.notation.sqrt(radicand),
        Symbol::Generator(own) => {
            let field = numbers.coefficient_field.unwrap_or(own);
            numbers.notation.name(field.name().unwrap_or_default())
        }
        _ => numbers.root.clone(),
    };
    f.symbols().iter().map(name).collect()
}

pub(crate) fn gates_text(gates: &[Gate], names: &[String], notation: Notation) -> Sum {
    Writer { names, notation, modulus: None }.gates(gates)
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    names: &'a [String],
    notation: Notation,
    /// That of the sum over roots that the gates are in.
    modulus: Option<&'a str>,
}

impl Writer<'_> {
    fn gates(self, gates: &[Gate]) -> Sum {
        let mut stack: Vec<Sum> = Vec::new();
        for gate in gates {
            let operands = stack.split_off(stack.len() - gate.arity());
            stack.push(self.gate(gate, &operands));
        }
        stack.swap_remove(0)
    }

    fn gate(self, gate: &Gate, operands: &[Sum]) -> Sum {
        let Self { names, notation, modulus } = self;
        match gate {
            Gate::Terms(terms) => self.terms(terms),
            Gate::Product => product_text(&operands[0], &operands[1], notation),
            Gate::Power(e) => Sum::single(notation, operands[0].raised(*e, names)),
            Gate::Inverse => {
                let inverse = match modulus {
                    Some(modulus) => notation.over_at_root("1", operands[0].text(), modulus),
                    None => notation.over("1", operands[0].text()),
                };
                Sum::single(notation, notation.group(&inverse))
            }
            Gate::RootSum(sum) => {
                let modulus = self.gates(sum.modulus.gates());
                let body = Writer { modulus: Some(modulus.text()), ..self }.gates(sum.body.gates());
                let t = &names[sum.symbol as usize];
                Sum::single(notation, notation.root_sum(t, modulus.text(), body.text()))
            }
            _ => {
                let mut sum = Sum::new(notation);
                for operand in operands {
                    sum.add_product(operand, "");
                }
                sum
            }
        }
    }

    fn terms(self, terms: &SparsePolynomial) -> Sum {
        let mut sum = Sum::new(self.notation);
        for (c, monomial) in terms.terms() {
            let monomial = monomial_text(monomial, self.names, self.notation);
            match self.notation.constant().filter(|_| monomial.is_empty()) {
                Some(template) => sum.add_text(false, fill(template, &[("c", &c.to_string())]), ""),
                None => sum.add(&c, &monomial),
            }
        }
        sum
    }
}

fn product_text(left: &Sum, right: &Sum, notation: Notation) -> Sum {
    let mut product = Sum::new(notation);
    if right.is_empty() {
        return product;
    }
    if notation != Notation::Latex && !right.text().contains([' ', '-']) {
        product.add_product(left, right.text());
    } else {
        product.add_product(left, &notation.group(right.text()));
    }
    product
}

/// A monomial, which is empty if it is 1.
pub(crate) fn monomial_text(monomial: &[Power], names: &[String], notation: Notation) -> String {
    let factors = monomial
        .iter()
        .filter(|p| p.exponent > 0)
        .map(|p| notation.power(&names[p.variable as usize], p.exponent as usize));
    factors.collect::<Vec<_>>().join(notation.pick("*", " "))
}
