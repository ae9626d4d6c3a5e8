//! The formal degree and size of a circuit, found without evaluating it.

use std::ops::Range;

use waring_arith::parallel;

use super::gates::{Gate, RootSum};
use super::size::Size;
use crate::error::Error;
use crate::limits;
use crate::sparse::{Power, RUN, SparsePolynomial};

/// What is known of a symbol outside any sum over roots.
#[derive(Clone, Copy)]
pub(crate) enum SymbolSize {
    Number(Size),
    /// A root has a size only within the sum that binds it.
    Root,
}

/// What a circuit's indices stand for: the variables, and then the symbols.
#[derive(Clone, Copy)]
pub(crate) struct Atoms<'a> {
    variables: usize,
    symbols: &'a [SymbolSize],
    bound: Option<BoundRoot>,
}

/// The root that the enclosing sum runs over.
#[derive(Clone, Copy)]
struct BoundRoot {
    index: u32,
    size: Size,
}

impl<'a> Atoms<'a> {
    pub(crate) fn new(variables: usize, symbols: &'a [SymbolSize]) -> Self {
        Self { variables, symbols, bound: None }
    }

    /// The atoms within a sum over roots of this size.
    fn within(self, sum: &RootSum, size: Size) -> Self {
        let size = Size { root_degree: 1, ..size };
        Self { bound: Some(BoundRoot { index: sum.symbol, size }), ..self }
    }

    fn symbol(&self, index: u32) -> Option<&SymbolSize> {
        self.symbols.get((index as usize).checked_sub(self.variables)?)
    }

    fn size_of_symbol(&self, index: u32) -> Result<Size, Error> {
        if let Some(root) = self.bound
            && root.index == index
        {
            return Ok(root.size);
        }
        match self.symbol(index) {
            Some(SymbolSize::Number(size)) => Ok(*size),
            _ => {
                Err(Error::Malformed("the circuit uses an undeclared variable or an unbound root"))
            }
        }
    }
}

/// The formal degree of a modulus in its root, in a circuit with this many indices.
pub(super) fn root_degree(sum: &RootSum, indices: usize) -> Option<usize> {
    let constants = vec![SymbolSize::Number(Size::default()); indices];
    let atoms = Atoms::new(0, &constants).within(sum, Size::default());
    Some(measure(sum.modulus.gates(), &atoms, 1).ok()?.root_degree as usize)
}

/// Measures a circuit, and checks its rules and limits. `field_degree` bounds the degree over Q
/// of the constants.
pub(crate) fn measure(gates: &[Gate], atoms: &Atoms, field_degree: u64) -> Result<Size, Error> {
    let mut stack: Vec<Size> = Vec::new();
    for gate in gates {
        let operands = stack.split_off(stack.len() - gate.arity());
        let size = match gate {
            Gate::Terms(terms) => leaf(terms, atoms)?,
            Gate::Sum(_) => Size::sum(&operands),
            Gate::Product => operands[0].times(&operands[1]),
            Gate::Power(e) => Size::default().times_power(&operands[0], *e),
            Gate::Inverse if operands[0].degree > 0 => {
                return Err(Error::Malformed("division by a variable is not polynomial"));
            }
            Gate::Inverse => operands[0].inverse(field_degree),
            Gate::RootSum(sum) => root_sum(sum, atoms, field_degree)?,
        };
        limits::DEGREE.check(size.degree)?;
        limits::DEGREE.check(size.root_degree)?;
        limits::COEFFICIENT_BITS.check(size.likely_bits)?;
        stack.push(size);
    }
    Ok(stack[0])
}

fn root_sum(sum: &RootSum, atoms: &Atoms, field_degree: u64) -> Result<Size, Error> {
    let mut gates = sum.modulus.gates().iter().chain(sum.body.gates());
    if gates.any(|gate| matches!(gate, Gate::RootSum(_))) {
        return Err(Error::Malformed("a sum over roots cannot hold another"));
    }
    if !matches!(atoms.symbol(sum.symbol), Some(SymbolSize::Root)) {
        return Err(Error::Malformed("a sum over roots needs a symbol of its own"));
    }
    let modulus = measure(sum.modulus.gates(), &atoms.within(sum, Size::default()), field_degree)?;
    let roots = modulus.root_degree;
    if modulus.degree > 0 || roots == 0 {
        return Err(Error::Malformed("a sum over roots needs a polynomial in its symbol alone"));
    }
    limits::ROOT_SUM_DEGREE.check(roots)?;
    // The product of the roots is a coefficient, so a typical root has its share of the bits.
    let likely_bits = modulus.likely_bits / roots;
    let root = Size { likely_bits, ..Size::root(modulus.bits(), field_degree) };
    let body = measure(sum.body.gates(), &atoms.within(sum, root), field_degree * roots)?;
    let size = body.with_carries(roots);
    Ok(Size { root_degree: 0, weil_bits: size.bits(), ..size })
}

fn leaf(terms: &SparsePolynomial, atoms: &Atoms) -> Result<Size, Error> {
    let runs = parallel::map(terms.runs(RUN), |run| monomials(terms, run, atoms));
    let runs = runs.collect::<Result<Vec<_>, _>>()?;
    let bits = terms.coefficient_bits();
    let coefficient = Size {
        numerator_bits: bits.largest_numerator + bits.common_denominator,
        denominator_bits: bits.common_denominator,
        likely_bits: bits.largest_numerator.max(bits.largest_denominator),
        ..Size::default()
    };
    let size = Size::sum(&runs).with_carries(terms.len() as u64).times(&coefficient);
    Ok(Size { weil_bits: size.bits(), ..size })
}

/// A size for the monomials of a run. Most hold only variables, and give just their degrees.
fn monomials(terms: &SparsePolynomial, run: Range<usize>, atoms: &Atoms) -> Result<Size, Error> {
    let mut lowest = u64::MAX;
    let mut degree = 0;
    let mut algebraic_factors = Vec::new();
    terms.for_each_monomial(run, |_, monomial| {
        let mut total = 0;
        let mut has_symbol = false;
        for power in monomial {
            if (power.variable as usize) < atoms.variables {
                total += u64::from(power.exponent);
            } else {
                has_symbol = true;
            }
        }
        lowest = lowest.min(total);
        degree = degree.max(total);
        if has_symbol {
            algebraic_factors.push(algebraic_factor(monomial, atoms));
        }
    });
    let algebraic_factors = algebraic_factors.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(Size { lowest, degree, ..Size::sum(&algebraic_factors) })
}

/// The size of the product of the symbols in a monomial.
fn algebraic_factor(monomial: &[Power], atoms: &Atoms) -> Result<Size, Error> {
    let mut size = Size::default();
    for power in monomial.iter().filter(|power| power.variable as usize >= atoms.variables) {
        size = size.times_power(&atoms.size_of_symbol(power.variable)?, power.exponent);
    }
    Ok(size)
}
