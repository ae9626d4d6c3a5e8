//! An explicit polynomial: a circuit, with the meaning of its symbols.

use std::sync::Arc;

use waring_arith::{Integer, bit_length};

use crate::circuit::{Atoms, Circuit, Gate, Size, SymbolSize, for_each_leaf, measure};
use crate::coefficients::CoefficientField;
use crate::error::Error;
use crate::limits;
use crate::sparse::{Power, SparsePolynomial};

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
        let field_degree = field_degree_bound(&symbols)?;
        let sizes: Vec<_> = symbols.iter().map(Symbol::size).collect();
        let size = measure(circuit.gates(), &Atoms::new(variables, &sizes), field_degree)?;
        Ok(Self { variables, symbols, circuit: circuit.into(), size })
    }

    /// The number of variables, n.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The symbols, from index n on.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The circuit, over the variables and the symbols.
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

    /// For each variable, whether the circuit mentions it.
    #[doc(hidden)]
    pub fn written_variables(&self) -> Vec<bool> {
        let mut is_written = vec![false; self.variables + self.symbols.len()];
        for_each_leaf(self.circuit.gates(), &mut |terms| {
            for power in terms.powers() {
                is_written[power.variable as usize] = true;
            }
        });
        is_written.truncate(self.variables);
        is_written
    }

    /// The polynomial in the listed variables that is left when the others are set to 0.
    pub fn restrict(&self, kept: &[usize]) -> Result<Self, Error> {
        /// The new index of a variable that is set to 0.
        const DROPPED: u32 = u32::MAX;
        let mut index = vec![DROPPED; self.variables + self.symbols.len()];
        let symbols = self.variables..index.len();
        for (new, old) in kept.iter().copied().chain(symbols).enumerate() {
            *index.get_mut(old).ok_or(Error::Malformed("no such variable"))? = new as u32;
        }
        let restrict = |monomial: &[Power]| {
            let present = monomial.iter().filter(|p| p.exponent > 0);
            let vanishes = present.clone().any(|p| index[p.variable as usize] == DROPPED);
            if vanishes { None } else { Some(present.copied().collect()) }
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

    /// The difference of two polynomials in the same variables, unexpanded.
    #[doc(hidden)]
    pub fn minus(&self, other: &Self) -> Result<Self, Error> {
        let mut symbols = self.symbols.clone();
        let mut subtrahend = other.circuit_among(self.variables, &mut symbols)?;
        subtrahend.negate();
        Self::new(self.variables, symbols, Circuit::sum(vec![self.circuit().clone(), subtrahend]))
    }

    /// Polynomials in the same variables, each with the symbols of all.
    #[doc(hidden)]
    pub fn with_common_symbols(list: &[Self]) -> Result<Vec<Self>, Error> {
        let variables = list.first().map_or(0, Self::variables);
        let mut symbols = Vec::new();
        let circuits = list.iter().map(|f| f.circuit_among(variables, &mut symbols));
        let circuits = circuits.collect::<Result<Vec<_>, _>>()?;
        circuits.into_iter().map(|circuit| Self::new(variables, symbols.clone(), circuit)).collect()
    }

    /// The degree as it is written, before any cancellation.
    #[doc(hidden)]
    pub fn written_degree(&self) -> u64 {
        self.size.degree
    }

    /// Its circuit over a list of symbols, to which its own are added.
    fn circuit_among(&self, variables: usize, symbols: &mut Vec<Symbol>) -> Result<Circuit, Error> {
        if self.variables != variables {
            return Err(Error::Malformed("the polynomials have different variables"));
        }
        let earlier = symbols.len();
        let mut index: Vec<u32> = (0..variables as u32).collect();
        for symbol in &self.symbols {
            let known = symbols[..earlier].iter().position(|other| other.is_same_as(symbol));
            index.push((variables + known.unwrap_or(symbols.len())) as u32);
            symbols.extend(known.is_none().then(|| symbol.clone()));
        }
        let mut circuit = Circuit::clone(&self.circuit);
        circuit.rename(&index);
        Ok(circuit)
    }
}

impl Symbol {
    fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Sqrt(a), Self::Sqrt(b)) => a == b,
            (Self::Generator(a), Self::Generator(b)) => a.is_same_as(b),
            (Self::Root, Self::Root) => true,
            _ => false,
        }
    }

    fn size(&self) -> SymbolSize {
        match self {
            Self::Sqrt(radicand) => {
                let bits = bit_length(radicand).div_ceil(2);
                let size = Size { numerator_bits: bits, likely_bits: bits, ..Size::default() };
                SymbolSize::Number(size)
            }
            Self::Generator(coefficient_field) => {
                let size = Size::root(coefficient_field.minpoly_bits(), 1);
                SymbolSize::Number(Size { likely_bits: 1, ..size })
            }
            Self::Root => SymbolSize::Root,
        }
    }
}

/// A bound on the degree over Q of any field in which some of the symbols are evaluated together.
fn field_degree_bound(symbols: &[Symbol]) -> Result<u64, Error> {
    let mut square_roots = 0;
    let mut generated = Vec::new();
    for symbol in symbols {
        match symbol {
            Symbol::Sqrt(_) => square_roots += 1,
            Symbol::Generator(coefficient_field) => generated.push(coefficient_field),
            Symbol::Root => {}
        }
    }
    match generated[..] {
        [] => Ok(1 << limits::SQUARE_ROOTS.max.min(square_roots)),
        [coefficient_field] if square_roots == 0 => Ok(coefficient_field.degree() as u64),
        _ => Err(Error::Malformed("a field's generator must be the only algebraic number")),
    }
}
