//! An explicit polynomial: a circuit, with the meaning of its symbols.

use std::sync::Arc;

use waring_arith::{Integer, Rationals, Ring, bit_length};
use waring_univariate::Polynomials;

use crate::circuit::{Atoms, Size, measure};
use crate::{Circuit, CoefficientField, Error, Gate, Power, SparsePolynomial, limits};

/// An algebraic number that a circuit uses like a variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Symbol {
    /// √k, which for k < 0 is i·√−k.
    Sqrt(Integer),
    /// The generator of a number field. It cannot be mixed with square roots.
    Generator(CoefficientField),
    /// The root that a [`RootSum`](crate::RootSum) runs over.
    Root,
}

/// A polynomial in n variables, checked against the [`limits`]. Clones share their storage.
#[derive(Clone, Debug)]
pub struct Polynomial {
    variables: usize,
    symbols: Vec<Symbol>,
    circuit: Arc<Circuit>,
    pub(crate) size: Size,
}

impl Polynomial {
    /// The circuit's indices below `variables` are the variables. The next ones are the symbols.
    pub fn new(variables: usize, symbols: Vec<Symbol>, circuit: Circuit) -> Result<Self, Error> {
        limits::VARIABLES.check(variables)?;
        let mut sizes = Vec::new();
        let (mut radicals, mut generators, mut field_degree) = (0, 0, 1);
        for symbol in &symbols {
            sizes.push(match symbol {
                Symbol::Sqrt(k) => {
                    radicals += 1;
                    field_degree = 1 << limits::SQUARE_ROOTS.max.min(radicals);
                    let bits = bit_length(k).div_ceil(2);
                    Some(Size { numerator: bits, magnitude: bits, ..Size::default() })
                }
                Symbol::Generator(field) => {
                    generators += 1;
                    field_degree = field.degree() as u64;
                    Some(Size { magnitude: 1, ..Size::root(field.height(), 1) })
                }
                Symbol::Root => None,
            });
        }
        if generators > 1 || generators == 1 && radicals > 0 {
            return Err(Error::Malformed("a field's generator must be the only algebraic number"));
        }
        let atoms = Atoms { variables, symbols: &sizes, bound: None };
        let size = measure(circuit.gates(), &atoms, field_degree)?;
        Ok(Self { variables, symbols, circuit: circuit.into(), size })
    }

    /// n.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The symbols, from index n on.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The circuit.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// The terms, if the polynomial is a single list of them with no symbol.
    pub fn as_sparse(&self) -> Option<&SparsePolynomial> {
        match self.circuit.gates() {
            [Gate::Terms(terms)] if self.symbols.is_empty() => Some(terms),
            _ => None,
        }
    }

    /// The polynomial in the listed variables that is left when the others are set to 0.
    pub fn restrict(&self, kept: &[usize]) -> Result<Self, Error> {
        let n = self.variables;
        let mut index = vec![u32::MAX; n + self.symbols.len()];
        for (new, old) in kept.iter().copied().chain(n..index.len()).enumerate() {
            *index.get_mut(old).ok_or(Error::Malformed("no such variable"))? = new as u32;
        }
        let stays = |p: &Power| index[p.variable as usize] != u32::MAX;
        let restrict = |monomial: &[Power]| {
            let present = || monomial.iter().filter(|p| p.exponent > 0);
            present().all(stays).then(|| present().copied().collect())
        };
        let mut circuit = Circuit::clone(&self.circuit);
        circuit.edit_leaves(|terms| *terms = terms.map_monomials(restrict));
        circuit.rename(&index);
        Self::new(kept.len(), self.symbols.clone(), circuit)
    }

    /// The same polynomial in `variables` variables, among which its variable i is `positions[i]`.
    #[doc(hidden)]
    pub fn embed(&self, positions: &[usize], variables: usize) -> Result<Self, Error> {
        limits::VARIABLES.check(variables)?;
        if positions.len() != self.variables {
            return Err(Error::Malformed("each variable needs one position"));
        }
        let mut taken = vec![false; variables];
        for &position in positions {
            if position >= variables || taken[position] {
                return Err(Error::Malformed("a position is repeated or out of range"));
            }
            taken[position] = true;
        }
        let symbols = variables..variables + self.symbols.len();
        let index: Vec<u32> = positions.iter().copied().chain(symbols).map(|i| i as u32).collect();
        let mut circuit = Circuit::clone(&self.circuit);
        circuit.rename(&index);
        Self::new(variables, self.symbols.clone(), circuit)
    }
}

impl CoefficientField {
    /// The bit length of the primitive minimal polynomial of θ.
    pub(crate) fn height(&self) -> u64 {
        let minpoly = self.embedding().field().modulus().primitive();
        Polynomials(&Rationals).bits(&minpoly.image(&Rationals))
    }
}
