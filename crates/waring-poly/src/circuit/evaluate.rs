//! The value of a circuit in any ring. Throughout, `None` means that a divisor is not a unit.

use waring_arith::Ring;
use waring_univariate::{Poly, Quotient};

use super::gates::{Gate, RootSum};
use super::measure::root_degree;

/// How a circuit treats sums over roots. Each is evaluated in an extension of the ring, so the
/// two levels are types: that ends the tower of rings at compile time.
pub(crate) trait Level {
    fn root_sum<R: Ring>(ring: &R, sum: &RootSum, point: &[R::Elem]) -> Option<R::Elem>;
}

/// Outside any sum over roots.
pub(crate) struct Outer;

/// Inside one, where there is no other.
pub(crate) struct Inner;

impl Level for Outer {
    fn root_sum<R: Ring>(ring: &R, sum: &RootSum, point: &[R::Elem]) -> Option<R::Elem> {
        let AtRoot { extension, point } = AtRoot::new(ring, sum, point)?;
        Some(extension.trace(&value::<Inner, _>(&extension, sum.body.gates(), &point)?))
    }
}

impl Level for Inner {
    fn root_sum<R: Ring>(_: &R, _: &RootSum, _: &[R::Elem]) -> Option<R::Elem> {
        None
    }
}

/// Where the body of a sum over roots is evaluated.
pub(super) struct AtRoot<R: Ring> {
    /// The ring R\[t\]/(modulus).
    pub(super) extension: Quotient<R>,
    /// The point in that ring, with t for the bound symbol.
    pub(super) point: Vec<Poly<R::Elem>>,
}

impl<R: Ring> AtRoot<R> {
    pub(super) fn new(ring: &R, sum: &RootSum, point: &[R::Elem]) -> Option<Self> {
        let m = root_degree(sum, point.len())?;
        // Modulo tᵐ⁺¹ nothing of the modulus is lost, and it takes the same code as the body.
        let past_the_top = [vec![ring.zero(); m + 1], vec![ring.one()]].concat();
        let series = Quotient::new(ring, &Poly::new(ring, past_the_top))?;
        let t = sum.symbol as usize;
        let mut point: Vec<_> = point.iter().map(|x| series.constant(x.clone())).collect();
        point[t] = series.generator();
        let modulus = walk(sum.modulus.gates(), |gate, operands: &[Poly<R::Elem>]| match gate {
            // Its inverse as a series is no polynomial.
            Gate::Inverse if operands[0].degree() > 0 => None,
            _ => apply::<Inner, _>(&series, gate, operands, &point),
        })?;
        // A prime that divides the leading coefficient must not pass as one with fewer roots.
        if modulus.degree() != m {
            return None;
        }
        let extension = Quotient::new(ring, &modulus)?;
        point[t] = extension.generator();
        Some(Self { extension, point })
    }
}

/// The value at a point that lists the variables and then the symbols.
pub(crate) fn value<L: Level, R: Ring>(
    ring: &R,
    gates: &[Gate],
    point: &[R::Elem],
) -> Option<R::Elem> {
    walk(gates, |gate, operands| apply::<L, R>(ring, gate, operands, point))
}

/// The value of the last gate, given that of each from those of its operands.
fn walk<E>(gates: &[Gate], apply: impl Fn(&Gate, &[E]) -> Option<E>) -> Option<E> {
    let mut stack = Vec::new();
    for gate in gates {
        let first = stack.len() - gate.arity();
        let value = apply(gate, &stack[first..])?;
        stack.truncate(first);
        stack.push(value);
    }
    stack.pop()
}

/// The value of one gate, from those of its operands.
pub(super) fn apply<L: Level, R: Ring>(
    ring: &R,
    gate: &Gate,
    operands: &[R::Elem],
    point: &[R::Elem],
) -> Option<R::Elem> {
    match gate {
        Gate::Terms(terms) => terms.value(ring, point),
        Gate::Sum(_) => {
            let mut sum = ring.zero();
            for operand in operands {
                ring.add_to(&mut sum, operand);
            }
            Some(sum)
        }
        Gate::Product => Some(ring.mul(&operands[0], &operands[1])),
        Gate::Power(e) => Some(ring.pow(&operands[0], (*e).into())),
        Gate::Inverse => ring.inv(&operands[0]),
        Gate::RootSum(sum) => L::root_sum(ring, sum, point),
    }
}
