//! Numbers, sums and circuits, as text, as LaTeX or in another system's language. Nothing here knows of pages or of JSON.

mod circuit;
mod dialects;
mod identifiers;
mod latex;
mod numbers;
mod style;
mod sum;
mod system;

pub use circuit::polynomial_text;
pub(crate) use circuit::{all_names, circuit_text, gates_text, monomial_text, symbol_names};
pub(crate) use dialects::SquareRoot;
pub(crate) use identifiers::Identifiers;
pub(crate) use numbers::{Numbers, element_text, float_text, rounded_text};
pub(crate) use style::Notation;
pub use style::Style;
pub(crate) use sum::Sum;
pub use system::System;
pub(crate) use system::{SQUARE_ROOT, UNIT, fill};
