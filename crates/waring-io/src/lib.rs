//! Polynomials and tensors as people have them, and results as text, LaTeX and JSON.

pub mod json;
mod notation;
pub mod read;
pub mod report;
pub mod write;
