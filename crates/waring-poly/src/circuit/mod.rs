//! Arithmetic formulas. They are evaluated and differentiated as they stand.

mod differentiate;
mod evaluate;
mod gates;
mod gradient;
mod jet;
mod leaf;
mod measure;
mod size;

pub(crate) use differentiate::add_circuit;
pub(crate) use evaluate::{Inner, Outer, value};
pub use gates::{Circuit, Gate, RootSum};
pub(crate) use gates::{for_each_leaf, summands};
pub(crate) use jet::{Jet, Wanted};
pub(crate) use measure::{Atoms, SymbolSize, measure};
pub(crate) use size::Size;
