//! From text to clean rows of cells, however a person, a script or a spreadsheet saved them.
//!
//! | module | its job |
//! |---|---|
//! | [`lines`](mod@lines) | drops comments and empty rows |
//! | [`row`] | splits a line into cells, without their quotes |
//! | [`sheet`] | finds the separator, the titles, the header and the first row of data |
//! | [`numerals`] | tells decimal commas from separators of thousands |
//!
//! Nothing here knows what the columns mean. Every cell is a slice of the text, so that none is
//! copied and each has a place for an error.

mod lines;
mod numerals;
mod row;
mod sheet;

pub(super) use lines::{lines, range_in};
pub(super) use numerals::{Notation, count, is_number};
pub(super) use row::{Row, Separator, unquote};
pub(super) use sheet::{LINES_ABOVE, SEPARATORS, Sheet};
