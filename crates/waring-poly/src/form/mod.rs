//! An explicit polynomial as a rational form: homogenised, and traced down from its field.
//!
//! If f has irrational coefficients, in K = Q(θ) of degree m, the black box is Tr f(Σ θʲyⱼ). That
//! is a rational form in mn variables, and the direct sum of the conjugates of f.

mod analysis;
mod definition;
mod expand;
mod graded;
mod hessian;
mod modular;
mod over_field;
mod part;
mod products;
mod trial;
mod value;

pub use definition::Form;
pub use products::{LinearForm, Product};
