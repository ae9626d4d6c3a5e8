//! Moments m_α = Σ wᵢ·zᵢ^α, as one list or as a table of exponents and values.
//!
//! | module | its job |
//! |---|---|
//! | [`roles`] | says which columns hold the values, and which say what they are values of |
//! | [`times`] | tells times from exponents, and checks their spacing |
//! | [`listing`] | sorts the moments, and checks that each is there once |
//! | [`convert`] | gives their form, or floats |

mod convert;
mod listing;
mod roles;
mod times;

use listing::Moments;

use super::error::{Error, Result};
use super::grid::{self, Purpose};
use super::options::Options;

/// Hands the moments in a file to `convert`.
pub(super) fn read<T>(
    bytes: &[u8],
    options: &Options,
    convert: impl FnOnce(&Moments<'_>) -> Result<T>,
) -> Result<T> {
    if options.symmetrise {
        return Err(Error::new("moments cannot be symmetrised: each is listed once"));
    }
    if options.field.is_some() {
        return Err(Error::new(
            "moments are rational or complex numbers, and take no number field",
        ));
    }
    grid::read(bytes, Purpose::Moments, |grid, notes| convert(&Moments::of(grid, notes)?))
}
