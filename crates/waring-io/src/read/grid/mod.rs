//! A list or a table of numbers, as people save them. It may hold moments, or a signal.
//!
//! | module | its job |
//! |---|---|
//! | [`brackets`], [`records`], [`plain`] | find the rows of cells in a text |
//! | [`header`] | finds what the columns are called, and their units |
//! | [`column`](mod@column) | looks after the ways in which one column can be misread |
//! | [`rectangle`] | makes a rectangle of the rows, or of a `.npy` file |
//! | [`cells`], [`dates`] | say what one cell holds |
//! | [`kinds`] | says what a column holds, by its name and its cells |

mod brackets;
pub(super) mod cells;
mod column;
pub(super) mod dates;
mod header;
pub(super) mod kinds;
mod plain;
mod records;
mod rectangle;

pub(super) use plain::Purpose;
pub(super) use rectangle::Grid;

use super::error::Result;
use super::{colours, decode, npy};
use crate::note::Note;

/// Hands the cells of a file to `convert`, with the notes on how they were found.
pub(super) fn read<T>(
    bytes: &[u8],
    purpose: Purpose,
    convert: impl FnOnce(&mut Grid<'_>, &mut Vec<Note>) -> Result<T>,
) -> Result<T> {
    let from_grid = |mut grid: Grid<'_>| {
        let mut notes = std::mem::take(&mut grid.notes);
        convert(&mut grid, &mut notes).map_err(|error| error.with_notes(&notes))
    };
    if let Some(array) = npy::read(bytes)? {
        return from_grid(Grid::of_array(&array)?);
    }
    let decoded = decode::decode(bytes)?;
    let shown = colours::strip(&decoded.text);
    let text = shown.trim_start_matches('\u{feff}');
    let grid = records::read(text).or_else(|| brackets::read(text));
    let grid = grid.unwrap_or_else(|| plain::read(text, purpose));
    grid.and_then(from_grid).map_err(|error| error.locate(text))
}
