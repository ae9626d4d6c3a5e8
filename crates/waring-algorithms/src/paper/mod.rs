//! The algorithms of Koiran and Saha's *Black Box Absolute Reconstruction for Sums of Powers of
//! Linear Forms*, as written: exact, and generic over the field. The manual maps each statement to
//! its function and its test, and lists the corrections that are applied.
//!
//! ```
//! use waring_algorithms::paper::{self, Complex, Real, Sampling};
//! use waring_arith::{Rational, Rationals, Sampler};
//! use waring_poly::Oracle;
//!
//! // x³ − 3xy² is the real part of (x + iy)³.
//! let f = Oracle::new(2, 3, |x: &[Rational]| (x[0].clone().square() - x[1].clone().square() * 3) * &x[0]);
//! let (sampling, sampler) = (&Sampling::ErrorBits(64), &mut Sampler::new(0));
//! assert!(paper::sum_of_powers(&Rationals, &f, &Complex, sampling, sampler)?.is_yes());
//! assert!(!paper::sum_of_powers(&Rationals, &f, &Real, sampling, sampler)?.is_yes());
//! # Ok::<(), waring_algorithms::Error>(())
//! ```

mod algebra;
pub mod bounds;
mod cubic;
mod degree_d;
pub(crate) mod engine;
mod koiran_skomra;
mod minimisation;
mod modular;
mod reconstruction;
mod target;
mod three_slices;

pub use bounds::Sampling;
pub use cubic::{CubicInput, sum_of_cubes};
pub use degree_d::sum_of_powers;
pub use koiran_skomra::koiran_skomra;
pub use minimisation::{Essential, essential_variables, sum_of_independent_powers};
pub use reconstruction::{Reconstruction, reconstruct, reconstruct_independent};
pub use target::{Complex, Ground, Real, Target};

pub use crate::terms::Conjugates;
