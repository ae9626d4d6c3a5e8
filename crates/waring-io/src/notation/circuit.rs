//! An input polynomial, or a part of it, written out again.

use waring_poly::{Gate, Polynomial, Power, Symbol};

use super::numbers::Numbers;
use super::style::Style;
use super::sum::Sum;
use crate::read::{ReadBack, may_be_products, read_back};

/// The polynomial as it stands, with nothing expanded.
pub fn polynomial_text(f: &Polynomial, variables: &[String], style: Style) -> String {
    let sum = gates_text(f.circuit().gates(), &all_names(f, variables, style), style);
    let text = sum.text();
    // With no operator in it, `x3` could be a name or a cube. With no `*`, `ab` could be a product.
    let may_be_powers = !text.contains('^') && variables.iter().any(|name| name.len() > 1);
    let is_read_as_products =
        || may_be_products(variables) && read_back(text, variables) == ReadBack::InOthers;
    let ambiguous =
        style == Style::Text && !text.contains('*') && (may_be_powers || is_read_as_products());
    if ambiguous { format!("1*({text})") } else { text.into() }
}

/// The variables, and then the symbols.
pub(crate) fn all_names(f: &Polynomial, variables: &[String], style: Style) -> Vec<String> {
    let mut names = style.names(variables);
    for symbol in f.symbols() {
        names.push(match symbol {
            Symbol::Sqrt(radicand) => style.sqrt(radicand),
            Symbol::Generator(coefficient_field) => {
                style.name(coefficient_field.name().unwrap_or_default())
            }
            _ => Numbers::new(style, variables, None).root,
        });
    }
    names
}

pub(crate) fn gates_text(gates: &[Gate], names: &[String], style: Style) -> Sum {
    let mut stack: Vec<Sum> = Vec::new();
    for gate in gates {
        let operands = stack.split_off(stack.len() - gate.arity());
        stack.push(gate_text(gate, &operands, names, style));
    }
    stack.swap_remove(0)
}

fn gate_text(gate: &Gate, operands: &[Sum], names: &[String], style: Style) -> Sum {
    match gate {
        Gate::Terms(terms) => {
            let mut sum = Sum::new(style);
            for (c, monomial) in terms.terms() {
                sum.add(&c, &monomial_text(monomial, names, style));
            }
            sum
        }
        Gate::Product => product_text(&operands[0], &operands[1], style),
        Gate::Power(e) => Sum::single(style, operands[0].raised(*e, names)),
        Gate::Inverse => Sum::single(style, style.group(&style.over("1", operands[0].text()))),
        Gate::RootSum(sum) => {
            let modulus = gates_text(sum.modulus.gates(), names, style);
            let body = gates_text(sum.body.gates(), names, style);
            let t = &names[sum.symbol as usize];
            Sum::single(style, style.root_sum(t, modulus.text(), body.text()))
        }
        _ => {
            let mut sum = Sum::new(style);
            for operand in operands {
                sum.add_product(operand, "");
            }
            sum
        }
    }
}

fn product_text(left: &Sum, right: &Sum, style: Style) -> Sum {
    let mut product = Sum::new(style);
    if right.is_empty() {
        return product;
    }
    if style == Style::Text && !right.text().contains([' ', '-']) {
        product.add_product(left, right.text());
    } else {
        product.add_product(left, &style.group(right.text()));
    }
    product
}

/// A monomial, which is empty if it is 1.
pub(crate) fn monomial_text(monomial: &[Power], names: &[String], style: Style) -> String {
    let factors = monomial
        .iter()
        .filter(|p| p.exponent > 0)
        .map(|p| style.power(&names[p.variable as usize], p.exponent as usize));
    factors.collect::<Vec<_>>().join(style.pick("*", " "))
}
