//! Polynomials and tensors as people have them, and results as text, LaTeX and JSON.

pub mod json;
mod modes;
mod notation;
mod note;
pub mod read;
mod remedy;
pub mod report;
pub mod write;

#[doc(hidden)]
pub use modes::Modes;
pub use modes::{Estimate, Mode};
pub use note::Note;
#[doc(hidden)]
pub use note::in_words;
pub use remedy::Remedy;
