//! Approximate Waring decomposition of floating-point symmetric tensors and moments.
//!
//! Given a real or complex symmetric tensor T of order d ≥ 3 in n variables, [`approximate`]
//! finds coefficients cⱼ and unit vectors uⱼ with T ≈ Σ cⱼ uⱼ^⊗d. For the form f of T, that is
//! f(x) ≈ Σ cⱼ (uⱼ·x)^d. [`approximate_moments`] finds the weights and nodes behind moments, and
//! `signal` the modes of a sum of exponentials. All do the same three jobs:
//!
//! 1. `fit` finds the best r terms. `flatten` lays the data out as matrices, `guess` reads the uⱼ off
//!    their singular vectors, and `refine` takes a guess to a least-squares fit.
//! 2. `select` chooses r, by one test of whether terms stand out from the `noise`.
//! 3. `judge` says whether to trust the terms, and how far.
//!
//! ```
//! use waring_numeric::{Complex, Fit, Options, SymmetricTensor, approximate};
//!
//! // 2x³ + 12xy² = (x + √2 y)³ + (x − √2 y)³
//! let monomials = [(vec![0, 0, 0], Complex::from(2.0)), (vec![0, 1, 1], Complex::from(12.0))];
//! let tensor = SymmetricTensor::from_monomials(2, 3, monomials)?;
//! let found = approximate(&tensor, &Options::default(), &|_, _, _| true)?;
//! assert_eq!((found.terms.len(), found.fit, found.real), (2, Fit::Good, true));
//! assert!(found.residual < 1e-14);
//! # Ok::<(), waring_numeric::Error>(())
//! ```

mod approximate;
mod approximation;
mod data;
mod dense;
mod error;
mod fit;
mod flatten;
mod guess;
mod judge;
mod model;
mod noise;
mod options;
mod overlaps;
mod progress;
mod reading;
mod refine;
mod scalar;
mod select;
mod signal;
mod svd;
mod symmetric;
mod term;
mod waves;

#[doc(hidden)]
pub use approximate::approximate_stack;
pub use approximate::{approximate, approximate_moments};
#[doc(hidden)]
pub use approximation::Finding;
pub use approximation::{Approximation, Fit, Rung};
#[doc(hidden)]
pub use data::check_member_size;
pub use data::{Moments, SymmetricTensor, check_size};
pub use error::Error;
#[doc(hidden)]
pub use options::Way;
pub use options::{Domain, Options};
pub use scalar::Complex;
#[doc(hidden)]
pub use signal::{Channel, Estimate, Mode, Modes, Request, exponentials};
pub use term::Term;
