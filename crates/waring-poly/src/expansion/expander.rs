//! Expanding a circuit, gate by gate.

use std::collections::BTreeMap;

use super::allowance;
use super::extension::{Extension, dot, pad};
use super::numbers::Numbers;
use super::terms::{self, Terms};
use crate::circuit::{Gate, RootSum};
use crate::error::Error;
use crate::sparse::SparsePolynomial;

/// Expands circuits over the numbers N.
pub(crate) struct Expander<'a, N: Numbers> {
    numbers: &'a N,
    /// The value of each symbol, by its index in the circuit. Any other index is a variable.
    symbols: BTreeMap<u32, N::Elem>,
}

/// What a walk over the gates does with a sum over roots. Passing it in ends the tower of
/// extensions at compile time.
type RootSumRule<'a, E> = &'a dyn Fn(&RootSum) -> Result<Terms<E>, Error>;

fn refuse_root_sum<E>(_: &RootSum) -> Result<Terms<E>, Error> {
    Err(Error::Malformed("a sum over roots cannot hold another"))
}

impl<'a, N: Numbers> Expander<'a, N> {
    pub(crate) fn new(numbers: &'a N, symbols: BTreeMap<u32, N::Elem>) -> Self {
        Self { numbers, symbols }
    }

    /// The expansion of a circuit that has passed the limits, so that no exponent overflows.
    pub(crate) fn expand(&self, gates: &[Gate]) -> Result<Terms<N::Elem>, Error> {
        self.walk(gates, &|sum| self.root_sum(sum))
    }

    fn walk(
        &self,
        gates: &[Gate],
        root_sum: RootSumRule<N::Elem>,
    ) -> Result<Terms<N::Elem>, Error> {
        let numbers = self.numbers;
        let mut stack = Vec::new();
        for gate in gates {
            numbers.allowance().pay(allowance::CALL)?;
            let operands = stack.split_off(stack.len() - gate.arity());
            stack.push(match gate {
                Gate::Terms(leaf) => self.leaf(leaf)?,
                Gate::Sum(_) => terms::sum(numbers, operands)?,
                Gate::Product => terms::product(numbers, &operands[0], &operands[1])?,
                Gate::Power(e) => terms::power(numbers, &operands[0], *e)?,
                Gate::Inverse => terms::inverse(numbers, &operands[0])?,
                Gate::RootSum(sum) => root_sum(sum)?,
            });
        }
        Ok(stack.swap_remove(0))
    }

    /// Collects like terms, with the symbols multiplied into the coefficients.
    fn leaf(&self, leaf: &SparsePolynomial) -> Result<Terms<N::Elem>, Error> {
        let numbers = self.numbers;
        let mut sum = Terms::new();
        for (coefficient, powers) in leaf.terms() {
            let sorting = allowance::search_cost(powers.len(), powers.len());
            numbers.allowance().pay(allowance::cancelling_cost(&coefficient) + sorting)?;
            let mut coefficient = numbers.rational(coefficient);
            let mut monomial = Vec::new();
            for power in powers.iter().filter(|power| power.exponent > 0) {
                if let Some(symbol) = self.symbols.get(&power.variable) {
                    let factor = numbers.pow(symbol, power.exponent)?;
                    coefficient = numbers.mul(&coefficient, &factor)?;
                } else {
                    monomial.push(*power);
                }
            }
            terms::normalise(&mut monomial);
            terms::add_term(numbers, &mut sum, monomial, coefficient)?;
        }
        Ok(sum)
    }

    /// Expands the body with a root adjoined, and takes the trace of each coefficient.
    fn root_sum(&self, sum: &RootSum) -> Result<Terms<N::Elem>, Error> {
        let numbers = self.numbers;
        let extension = Extension::new(numbers, &self.modulus(sum)?)?;
        let mut symbols = BTreeMap::from([(sum.symbol, extension.root()?)]);
        for (&index, value) in &self.symbols {
            symbols.insert(index, extension.constant(numbers.copy(value)?));
        }
        let body = Expander::new(&extension, symbols).walk(sum.body.gates(), &refuse_root_sum)?;

        let longest = body.values().map(Vec::len).max().unwrap_or(0);
        let traces = extension.traces(longest)?;
        let mut total = Terms::new();
        for (monomial, c) in body {
            terms::add_term(numbers, &mut total, monomial, dot(numbers, &c, &traces)?)?;
        }
        Ok(total)
    }

    /// The coefficients of the modulus. Its root has no value yet, and so is its only variable.
    fn modulus(&self, sum: &RootSum) -> Result<Vec<N::Elem>, Error> {
        let mut coefficients = Vec::new();
        for (monomial, c) in self.walk(sum.modulus.gates(), &refuse_root_sum)? {
            let degree = monomial.first().map_or(0, |power| power.exponent as usize);
            pad(self.numbers, &mut coefficients, degree + 1)?;
            coefficients[degree] = c;
        }
        Ok(coefficients)
    }
}
