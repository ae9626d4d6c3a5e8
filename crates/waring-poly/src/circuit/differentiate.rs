//! Second-order automatic differentiation.
//!
//! Write ḡ for ∂f/∂g, the adjoint of a gate g. The Hessian of f is the sum of ḡ·Hess g over the
//! leaves, of ḡ·(∇u∇vᵀ + ∇v∇uᵀ) over the products g = uv, and of ḡ·e(e−1)uᵉ⁻²·∇u∇uᵀ over the
//! powers g = uᵉ. It takes three passes: values forwards, adjoints backwards, gradients forwards.
//!
//! Throughout, `None` means that a divisor is not a unit.

use waring_arith::Ring;

use super::evaluate::{AtRoot, Inner, Level, Outer, apply};
use super::gates::{Gate, RootSum};
use super::gradient::Gradient;
use super::jet::{Jet, Wanted};

/// How sums over roots are differentiated at a [`Level`].
pub(crate) trait JetLevel: Level {
    /// Adds `adjoint` times the Hessian of the sum to the jet, and returns its gradient.
    fn add_root_sum<R: Ring>(
        jet: &mut Jet<R>,
        sum: &RootSum,
        point: &[R::Elem],
        adjoint: &R::Elem,
    ) -> Option<Gradient<R::Elem>>;
}

impl JetLevel for Outer {
    fn add_root_sum<R: Ring>(
        jet: &mut Jet<R>,
        sum: &RootSum,
        point: &[R::Elem],
        adjoint: &R::Elem,
    ) -> Option<Gradient<R::Elem>> {
        let ring = jet.ring().clone();
        let AtRoot { extension, point } = AtRoot::new(&ring, sum, point)?;
        let mut body = Jet::new(&extension, jet.variables(), Wanted::Everything);
        add_circuit::<Inner, _>(&mut body, sum.body.gates(), &point)?;
        let traces = extension.trace_form();
        Some(jet.absorb(body, adjoint, |x| ring.dot(x, &traces)))
    }
}

impl JetLevel for Inner {
    fn add_root_sum<R: Ring>(
        _: &mut Jet<R>,
        _: &RootSum,
        _: &[R::Elem],
        _: &R::Elem,
    ) -> Option<Gradient<R::Elem>> {
        None
    }
}

/// What the gates above a gate ask of it.
#[derive(Clone)]
struct Demand<E> {
    adjoint: E,
    needs_gradient: bool,
}

/// Adds a circuit to a jet.
pub(crate) fn add_circuit<L: JetLevel, R: Ring>(
    jet: &mut Jet<R>,
    gates: &[Gate],
    point: &[R::Elem],
) -> Option<()> {
    let ring = &jet.ring().clone();
    let everything = jet.wanted() == Wanted::Everything;
    // A lone leaf is the common large input, and its Hessian needs no pass for values.
    let operands = if everything || gates.len() > 1 {
        add_value::<L, R>(jet, gates, point)?
    } else {
        vec![vec![]]
    };
    let demands = demands(ring, gates, &operands, everything);

    let mut gradients = Vec::new();
    for ((gate, operands), demand) in gates.iter().zip(&operands).zip(&demands) {
        let inputs = gradients.split_off(gradients.len() - gate.arity());
        let summands = add_gate::<L, R>(jet, gate, operands, inputs, demand, point)?;
        let gradient = if demand.needs_gradient {
            Gradient::sum(ring, jet.variables(), chain_rule(ring, gate, operands, summands))
        } else {
            Gradient::Sparse(Vec::new())
        };
        gradients.push(gradient);
    }
    jet.add_gradient(&gradients[0]);
    Some(())
}

/// Adds the value of the circuit to the jet, and returns the values of each gate's operands.
fn add_value<L: Level, R: Ring>(
    jet: &mut Jet<R>,
    gates: &[Gate],
    point: &[R::Elem],
) -> Option<Vec<Vec<R::Elem>>> {
    let mut stack = Vec::new();
    let mut operands = Vec::new();
    for gate in gates {
        let taken = stack.split_off(stack.len() - gate.arity());
        stack.push(apply::<L, R>(jet.ring(), gate, &taken, point)?);
        operands.push(taken);
    }
    jet.add_value(&stack[0]);
    Some(operands)
}

/// The demand on each gate. Any gate but a sum needs the gradients of its operands.
fn demands<R: Ring>(
    ring: &R,
    gates: &[Gate],
    operands: &[Vec<R::Elem>],
    needs_gradient: bool,
) -> Vec<Demand<R::Elem>> {
    let mut pending = vec![Demand { adjoint: ring.one(), needs_gradient }];
    let mut demands = Vec::new();
    for (gate, operands) in gates.iter().zip(operands).rev() {
        let demand = pending.pop().expect("every gate but the last is an operand");
        for i in 0..gate.arity() {
            if matches!(gate, Gate::Sum(_)) {
                pending.push(demand.clone());
            } else {
                let adjoint = ring.mul(&demand.adjoint, &partial(ring, gate, operands, i));
                pending.push(Demand { adjoint, needs_gradient: true });
            }
        }
        demands.push(demand);
    }
    demands.reverse();
    demands
}

/// Adds one gate's share of the Hessian, from the gradients of its operands. Returns those
/// gradients, or the gate's own if it has no operand.
fn add_gate<L: JetLevel, R: Ring>(
    jet: &mut Jet<R>,
    gate: &Gate,
    operands: &[R::Elem],
    mut gradients: Vec<Gradient<R::Elem>>,
    demand: &Demand<R::Elem>,
    point: &[R::Elem],
) -> Option<Vec<Gradient<R::Elem>>> {
    let adjoint = &demand.adjoint;
    match gate {
        Gate::Terms(terms) => {
            gradients.push(jet.add_leaf(terms, point, adjoint, demand.needs_gradient)?);
        }
        Gate::RootSum(sum) => gradients.push(L::add_root_sum(jet, sum, point, adjoint)?),
        Gate::Product => jet.add_outer(adjoint, &gradients[0], &gradients[1]),
        &Gate::Power(e @ 2..) => {
            let ring = jet.ring();
            let pairs = ring.int((u64::from(e) * u64::from(e - 1) / 2) as i64);
            let half_second = ring.mul(&pairs, &ring.pow(&operands[0], (e - 2).into()));
            let factor = ring.mul(adjoint, &half_second);
            jet.add_outer(&factor, &gradients[0], &gradients[0]);
        }
        Gate::Sum(_) | Gate::Power(_) | Gate::Inverse => {}
    }
    Some(gradients)
}

/// Scales the gradients of a gate's operands, so that they add up to its own.
fn chain_rule<R: Ring>(
    ring: &R,
    gate: &Gate,
    operands: &[R::Elem],
    mut gradients: Vec<Gradient<R::Elem>>,
) -> Vec<Gradient<R::Elem>> {
    if matches!(gate, Gate::Product | Gate::Power(_)) {
        for (i, gradient) in gradients.iter_mut().enumerate() {
            gradient.scale(ring, &partial(ring, gate, operands, i));
        }
    }
    gradients
}

/// The derivative of a product or a power in its operand i. An inverse has no variable below it.
fn partial<R: Ring>(ring: &R, gate: &Gate, operands: &[R::Elem], i: usize) -> R::Elem {
    match *gate {
        Gate::Product => operands[1 - i].clone(),
        Gate::Power(e @ 1..) => {
            ring.mul(&ring.int(e.into()), &ring.pow(&operands[0], (e - 1).into()))
        }
        _ => ring.zero(),
    }
}
