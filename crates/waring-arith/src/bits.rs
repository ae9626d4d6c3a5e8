//! The size of an integer.

use rug::Integer;

/// The bit length of |x|, which is 0 for 0.
pub fn bit_length(x: &Integer) -> u64 {
    x.significant_digits::<bool>() as u64
}
