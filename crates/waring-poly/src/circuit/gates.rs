//! Circuits, and how they are built.

use std::ops::Range;

use waring_arith::Rational;

use crate::sparse::{Power, SparsePolynomial};

/// One step of a circuit, acting on a stack of polynomials.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Gate {
    /// Pushes a sum of terms.
    Terms(Box<SparsePolynomial>),
    /// Adds the top k.
    Sum(usize),
    /// Multiplies the top two.
    Product,
    /// Raises the top one to a power.
    Power(u32),
    /// Inverts the top one, which has no variable in it.
    Inverse,
    /// Pushes a sum over the roots of a polynomial.
    RootSum(Box<RootSum>),
}

/// Σ body(t), over the roots t of modulus(t). Neither holds another sum over roots.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootSum {
    /// The index of t, which must be a `Symbol::Root`.
    pub symbol: u32,
    /// A polynomial in t with no variable in it.
    pub modulus: Circuit,
    /// The summand.
    pub body: Circuit,
}

/// A formula, as its gates in postfix order. No operation on it recurses, however deep it is.
///
/// ```
/// use waring_poly::Circuit;
/// let x = Circuit::variable(0);
/// let y = Circuit::variable(1);
/// let f = Circuit::sum(vec![x, Circuit::constant(2).times(y)]).pow(1000);
/// assert_eq!(f.gates().len(), 6);
/// ```
#[derive(Clone, Debug)]
pub struct Circuit(Vec<Gate>);

impl From<SparsePolynomial> for Circuit {
    fn from(terms: SparsePolynomial) -> Self {
        Self(vec![Gate::Terms(terms.into())])
    }
}

impl Circuit {
    /// A rational number.
    pub fn constant(c: impl Into<Rational>) -> Self {
        SparsePolynomial::term(c, &[]).into()
    }

    /// The variable or symbol with this index.
    pub fn variable(variable: u32) -> Self {
        SparsePolynomial::term(1, &[Power { variable, exponent: 1 }]).into()
    }

    /// The sum of any number of circuits.
    pub fn sum(mut summands: Vec<Self>) -> Self {
        match summands.len() {
            0 => SparsePolynomial::default().into(),
            1 => summands.swap_remove(0),
            k => Self::join(summands, Gate::Sum(k)),
        }
    }

    /// The product of two.
    pub fn times(self, other: Self) -> Self {
        Self::join(vec![self, other], Gate::Product)
    }

    /// The circuit raised to a power.
    pub fn pow(mut self, exponent: u32) -> Self {
        self.0.push(Gate::Power(exponent));
        self
    }

    /// The inverse of a circuit that has no variable in it.
    pub fn inverse(mut self) -> Self {
        self.0.push(Gate::Inverse);
        self
    }

    /// Σ body(t) over the roots of modulus(t), where t is the symbol with this index.
    pub fn root_sum(symbol: u32, modulus: Self, body: Self) -> Self {
        Self(vec![Gate::RootSum(RootSum { symbol, modulus, body }.into())])
    }

    /// The gates, in postfix order.
    pub fn gates(&self) -> &[Gate] {
        &self.0
    }

    /// Replaces each variable or symbol v by `index[v]`.
    pub fn rename(&mut self, index: &[u32]) {
        self.edit(&mut |terms| terms.rename(index), &|symbol| index[symbol as usize]);
    }

    /// Changes the sign of each outermost summand, so that conjugate ones can still be paired.
    pub(crate) fn negate(&mut self) {
        let ranges = summands(&self.0).into_iter().rev();
        let negated = ranges.map(|range| Self::constant(-1).times(Self(self.0[range].to_vec())));
        *self = Self::sum(negated.collect());
    }

    /// Lets `edit` change every leaf.
    pub fn edit_leaves(&mut self, mut edit: impl FnMut(&mut SparsePolynomial)) {
        self.edit(&mut edit, &|symbol| symbol);
    }

    /// Applies `leaf` to every leaf, and `bound` to the symbol of every sum over roots.
    fn edit(&mut self, leaf: &mut dyn FnMut(&mut SparsePolynomial), bound: &dyn Fn(u32) -> u32) {
        for gate in &mut self.0 {
            match gate {
                Gate::Terms(terms) => leaf(terms),
                Gate::RootSum(sum) => {
                    sum.symbol = bound(sum.symbol);
                    sum.modulus.edit(leaf, bound);
                    sum.body.edit(leaf, bound);
                }
                _ => {}
            }
        }
    }

    /// Operands keep their order, unless one dwarfs the rest. That one then stays in place, so
    /// that building a deep circuit takes nearly linear time.
    fn join(mut operands: Vec<Self>, gate: Gate) -> Self {
        /// The gates by which an operand must exceed half of all, to dwarf the rest.
        const LONG: usize = 64;
        let total: usize = operands.iter().map(|operand| operand.0.len()).sum();
        let longest = operands.iter().position(|operand| operand.0.len() > LONG + total / 2);
        let mut gates = operands.remove(longest.unwrap_or(0)).0;
        for operand in operands {
            gates.extend(operand.0);
        }
        gates.push(gate);
        Self(gates)
    }
}

impl Gate {
    /// How many polynomials the gate takes from the stack.
    pub fn arity(&self) -> usize {
        match self {
            Self::Terms(_) | Self::RootSum(_) => 0,
            Self::Power(_) | Self::Inverse => 1,
            Self::Product => 2,
            Self::Sum(k) => *k,
        }
    }
}

/// The ranges of gates that make up the outermost sum, last first.
pub(crate) fn summands(gates: &[Gate]) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut end = gates.len();
    while end > 0 {
        if matches!(gates[end - 1], Gate::Sum(_)) {
            end -= 1;
        } else {
            let start = start_of_last_operand(&gates[..end]);
            ranges.push(start..end);
            end = start;
        }
    }
    ranges
}

/// The first of the gates that the last one depends on.
fn start_of_last_operand(gates: &[Gate]) -> usize {
    let mut start = gates.len();
    // Invariant: the gates from `start` on still need this many polynomials.
    let mut missing = 1;
    while missing > 0 {
        start -= 1;
        missing = missing - 1 + gates[start].arity();
    }
    start
}

/// Hands each leaf to `visitor`.
pub(crate) fn for_each_leaf(gates: &[Gate], visitor: &mut dyn FnMut(&SparsePolynomial)) {
    for gate in gates {
        match gate {
            Gate::Terms(terms) => visitor(terms),
            Gate::RootSum(sum) => {
                for_each_leaf(sum.modulus.gates(), visitor);
                for_each_leaf(sum.body.gates(), visitor);
            }
            _ => {}
        }
    }
}
