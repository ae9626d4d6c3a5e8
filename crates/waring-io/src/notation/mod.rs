//! Numbers, sums and circuits, as text or as LaTeX. Nothing here knows of pages or of JSON.

mod circuit;
mod latex;
mod numbers;
mod style;
mod sum;

pub use circuit::polynomial_text;
pub(crate) use circuit::{all_names, gates_text, monomial_text};
pub(crate) use numbers::{Numbers, element_text, float_text, rounded_text};
pub use style::Style;
pub(crate) use sum::Sum;
