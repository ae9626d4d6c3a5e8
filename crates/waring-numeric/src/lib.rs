//! Approximate Waring decomposition of floating-point symmetric tensors and moments.
//!
//! Given a real or complex symmetric tensor T of order d ≥ 3 in n variables, [`approximate`]
//! finds coefficients cⱼ and unit vectors uⱼ with T ≈ Σ cⱼ uⱼ^⊗d. For the form f of T, that is
//! f(x) ≈ Σ cⱼ (uⱼ·x)^d. [`approximate_moments`] finds the weights and nodes behind moments. Both
//! take the same four steps, which `search` repeats for each rank and start:
//!
//! 1. `flatten` lays the data out as matrices, whose singular values suggest the number of terms.
//! 2. `guess` reads the uⱼ off their singular vectors, in one of several ways.
//! 3. `refine` takes the guess to a least-squares fit, by damped Gauss–Newton.
//! 4. `judge` says whether more terms are worth their parameters, and whether to trust the result.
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

mod approximation;
mod data;
mod dense;
mod error;
mod flatten;
mod guess;
mod judge;
mod model;
mod options;
mod progress;
mod refine;
mod scalar;
mod search;
mod svd;
mod term;

pub use approximation::{Approximation, approximate, approximate_moments};
pub use data::{Moments, SymmetricTensor, check_size};
pub use error::Error;
pub use judge::Fit;
#[doc(hidden)]
pub use options::Way;
pub use options::{Domain, Options};
pub use scalar::Complex;
pub use term::Term;
