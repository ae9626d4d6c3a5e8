//! What to compute, and how reliably.

use waring_arith::Integer;

use super::outcome::Over;
use super::route::Route;

/// Which algorithms to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// O(n³) operations modulo random primes.
    #[default]
    Fast,
    /// The paper's, in exact arithmetic.
    Paper,
}

/// What to compute, and how reliably.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The field of the linear forms and weights.
    pub over: Over,
    /// The engine.
    pub engine: Engine,
    /// The answer is wrong with probability at most 2 to the minus this, plus the
    /// [error](waring_poly::Form::error) with which the input was read.
    pub error_bits: u32,
    /// For the paper's engine: one trial on this many integers, in place of `error_bits`.
    pub sample_size: Option<Integer>,
    /// Whether a "no" over C comes with its witness.
    pub certificate: bool,
    /// The routes that the fast engine may take, so that tests can force each.
    #[doc(hidden)]
    pub routes: &'static [Route],
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            over: Over::Complex,
            engine: Engine::Fast,
            error_bits: 64,
            sample_size: None,
            certificate: false,
            routes: Route::ALL,
        }
    }
}
