//! Sums of exponentials: y(t) = baseline(t) + Σ aⱼ·exp(λⱼt), in channels that share the λⱼ.
//!
//! This is one more model under `fit`, `select` and `judge`, to which a term is the vector (1, λⱼ). A
//! damped cosine is a conjugate pair of terms. The model is linear in all but the λⱼ, so only those are
//! sought (Golub and Pereyra, *The differentiation of pseudo-inverses and nonlinear least squares
//! problems whose variables separate*).
//!
//! | module | its job |
//! |---|---|
//! | `request`, `modes` | what is asked, and the answer |
//! | `clock`, `samples` | the times in steps, and the weighted values |
//! | `basis` | the functions tᵏ·exp(λt), as real columns |
//! | `triangle`, `nonnegative` | linear least squares, in one pass over the samples |
//! | `solution`, `linearised` | the best amplitudes for some λⱼ, and how they move with those |
//! | `descent`, `projection`, `guesser` | the norm and the guesses that `fit` needs |
//! | `weights` | noise that only a fit can show: that of counts, or of each channel |
//! | `merging` | modes that the data cannot tell apart |

mod basis;
mod clock;
mod descent;
mod exponentials;
mod guesser;
mod linearised;
mod merging;
mod modes;
mod nonnegative;
mod projection;
mod request;
mod samples;
mod solution;
mod triangle;
mod weights;

pub use exponentials::exponentials;
pub use modes::{Estimate, Mode, Modes};
pub use request::{Channel, Request};
