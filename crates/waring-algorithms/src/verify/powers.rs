//! Counting the powers of linear forms in a formula, as it is written.

use std::collections::HashSet;

use waring_poly::{Gate, Polynomial, Power, RootSum, SparsePolynomial};

/// The number of terms, if the formula is a sum of multiples of d-th powers of linear forms. Those
/// may have constant terms, so a constant is such a power too.
pub fn count_powers(formula: &Polynomial, degree: u32) -> Option<usize> {
    let shape = Shape::of(formula.circuit().gates(), formula.variables())?;
    let has_the_degree = shape.powers == 0 || shape.exponent == u64::from(degree);
    has_the_degree.then_some(shape.powers + usize::from(shape.has_constant))
}

/// A sum of powers with one exponent, and perhaps a constant. The default is 0.
#[derive(Clone, Copy, Default)]
struct Shape {
    powers: usize,
    /// It is 0 if there are none.
    exponent: u64,
    has_constant: bool,
}

impl Shape {
    const CONSTANT: Self = Self { powers: 0, exponent: 0, has_constant: true };

    /// `None` if the gates make anything else.
    fn of(gates: &[Gate], variables: usize) -> Option<Self> {
        let mut stack: Vec<Self> = Vec::new();
        for gate in gates {
            let operands = stack.split_off(stack.len() - gate.arity());
            stack.push(match (gate, &operands[..]) {
                (Gate::Terms(terms), _) => Self::of_terms(terms, variables)?,
                (Gate::Sum(_), _) => operands.into_iter().try_fold(Self::default(), Self::plus)?,
                (
                    Gate::Product,
                    &[Self { powers: 0, .. }, other] | &[other, Self { powers: 0, .. }],
                ) => other,
                (Gate::Power(e), [base]) => base.raised(*e)?,
                (Gate::Inverse, _) => Self::CONSTANT,
                (Gate::RootSum(sum), _) => {
                    Self::of(sum.body.gates(), variables)?.repeated(roots(sum))
                }
                _ => return None,
            });
        }
        stack.pop()
    }

    /// An irrational multiple of xᵈ is several terms, which count as one.
    fn of_terms(terms: &SparsePolynomial, variables: usize) -> Option<Self> {
        let mut shape = Self::default();
        let mut seen = HashSet::new();
        for (_, monomial) in terms.terms().filter(|(c, _)| !c.is_zero()) {
            let is_variable =
                |power: &&Power| (power.variable as usize) < variables && power.exponent > 0;
            let factors: Vec<&Power> = monomial.iter().filter(is_variable).collect();
            let Some(first) = factors.first() else {
                shape = shape.plus(Self::CONSTANT)?;
                continue;
            };
            if factors.iter().any(|power| power.variable != first.variable) {
                return None;
            }
            let exponent = factors.iter().map(|power| u64::from(power.exponent)).sum();
            if seen.insert((first.variable, exponent)) {
                shape = shape.plus(Self { powers: 1, exponent, has_constant: false })?;
            }
        }
        Some(shape)
    }

    fn plus(self, other: Self) -> Option<Self> {
        if self.powers > 0 && other.powers > 0 && self.exponent != other.exponent {
            return None;
        }
        let sum = Self {
            powers: self.powers + other.powers,
            exponent: self.exponent.max(other.exponent),
            has_constant: self.has_constant || other.has_constant,
        };
        Some(sum.joined())
    }

    fn repeated(self, count: usize) -> Self {
        Self { powers: self.powers * count, ..self }.joined()
    }

    /// First powers and a constant add up to one linear form.
    fn joined(self) -> Self {
        if self.exponent == 1 { Self { powers: 1, exponent: 1, has_constant: false } } else { self }
    }

    fn raised(self, e: u32) -> Option<Self> {
        match (self.powers, self.has_constant, e) {
            (_, _, 0) => Some(Self::CONSTANT),
            (0, _, _) | (_, _, 1) => Some(self),
            (1, false, _) => Some(Self { exponent: self.exponent.checked_mul(e.into())?, ..self }),
            _ => None,
        }
    }
}

/// The degree of the modulus as it is written. A sum whose top term cancels has no value.
fn roots(sum: &RootSum) -> usize {
    let in_the_root = |monomial: &[Power]| -> usize {
        let powers = monomial.iter().filter(|power| power.variable == sum.symbol);
        powers.map(|power| power.exponent as usize).sum()
    };
    let mut stack: Vec<usize> = Vec::new();
    for gate in sum.modulus.gates() {
        let operands = stack.split_off(stack.len() - gate.arity()).into_iter();
        stack.push(match gate {
            Gate::Terms(terms) => terms.monomials().map(in_the_root).max().unwrap_or(0),
            Gate::Sum(_) => operands.max().unwrap_or(0),
            Gate::Product => operands.sum(),
            Gate::Power(e) => operands.sum::<usize>() * *e as usize,
            _ => 0,
        });
    }
    stack.pop().unwrap_or(0)
}
