//! Moments m_α = Σ wᵢ·zᵢ^α, as one list or as a table of exponents and values.
//!
//! | module | its job |
//! |---|---|
//! | [`brackets`], [`table`] | find the rows of cells in a text |
//! | [`column`](mod@column) | looks after the ways in which one column can be misread |
//! | [`grid`] | makes a rectangle of the rows, or of a `.npy` file |
//! | [`roles`] | says which columns hold the values, and which say what they are values of |
//! | [`times`] | tells times from exponents, and checks their spacing |
//! | [`listing`] | sorts the moments, and checks that each is there once |
//! | [`convert`] | gives their form, or floats |

mod brackets;
mod cells;
mod column;
mod convert;
mod grid;
mod listing;
mod roles;
mod table;
mod times;

use grid::Grid;
use listing::Moments;

use super::error::{Error, Result};
use super::options::Options;
use super::{colours, decode, npy};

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
    if let Some(array) = npy::read(bytes)? {
        return from_grid(Grid::of_array(&array)?, convert);
    }
    let decoded = decode::decode(bytes)?;
    let shown = colours::strip(&decoded.text);
    let text = shown.trim_start_matches('\u{feff}');
    let grid = brackets::read(text).unwrap_or_else(|| table::read(text));
    grid.and_then(|grid| from_grid(grid, convert)).map_err(|error| error.locate(text))
}

fn from_grid<T>(mut grid: Grid<'_>, convert: impl FnOnce(&Moments<'_>) -> Result<T>) -> Result<T> {
    let mut notes = std::mem::take(&mut grid.notes);
    let converted = Moments::of(&grid, &mut notes).and_then(|moments| convert(&moments));
    converted.map_err(|error| error.with_notes(&notes))
}
