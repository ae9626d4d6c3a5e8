//! The entries of a tensor in the order of its file, unconverted until they are asked for.

use std::ops::Range;

use super::dtype::Dtype;
use crate::read::error::{Error, Result, shorten};
use crate::read::number::Budget;
use crate::read::rows::{Notation, Sheet};
use crate::read::scalar::{Complex, Scalar};

pub(super) enum Values<'a> {
    Binary(Dtype, &'a [u8]),
    /// A text, where each entry is in it, and how they are written.
    Text(&'a str, Vec<Range<usize>>, Notation),
}

impl<'a> Values<'a> {
    /// These cells of a sheet, in the notation that they show.
    pub(super) fn of_cells(
        sheet: &Sheet<'a>,
        ranges: Vec<Range<usize>>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let notation =
            sheet.notation(ranges.iter().map(|range| &sheet.text[range.clone()]), notes)?;
        Ok(Self::Text(sheet.text, ranges, notation))
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Binary(dtype, data) => data.len() / dtype.size(),
            Self::Text(_, ranges, _) => ranges.len(),
        }
    }

    /// The size of the file, roughly.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Binary(_, data) => data.len(),
            Self::Text(text, ..) => text.len(),
        }
    }

    /// An entry as it is stored. Equal numbers may be stored differently.
    pub(super) fn raw(&self, entry: usize) -> &[u8] {
        match self {
            Self::Binary(dtype, data) => &data[entry * dtype.size()..][..dtype.size()],
            Self::Text(text, ranges, _) => &text.as_bytes()[ranges[entry].clone()],
        }
    }

    /// An entry, unless it is infinite or not a number.
    pub(super) fn exact(&self, entry: usize, budget: &mut Budget) -> Result<Option<Complex>> {
        match self {
            Self::Binary(dtype, _) => Ok(dtype.exact(self.raw(entry))),
            Self::Text(text, ranges, notation) => {
                let plain = notation.plain(&text[ranges[entry].clone()]);
                let value = Scalar::new(&plain).and_then(|x| x.exact(budget));
                value.map(Some).map_err(|error| self.blame(entry, error))
            }
        }
    }

    /// The real parts, and the imaginary ones or an empty list.
    pub(super) fn floats(&self) -> Result<(Vec<f64>, Vec<f64>)> {
        match self {
            Self::Binary(dtype, data) => Ok(dtype.floats(data)),
            Self::Text(text, ranges, notation) => {
                let plain = |range: &Range<usize>| notation.plain(&text[range.clone()]);
                let float = |range: &Range<usize>| match Scalar::new(&plain(range)) {
                    Ok(scalar) => Ok(<(f64, f64)>::from(scalar.float())),
                    Err(error) => Err(error.at(range.start)),
                };
                ranges.iter().map(float).collect()
            }
        }
    }

    /// Whether there is a decimal or a float.
    pub(super) fn inexact(&self) -> bool {
        match self {
            Self::Binary(dtype, _) => dtype.is_float(),
            Self::Text(text, ranges, notation) => {
                let mut plain = ranges.iter().map(|range| notation.plain(&text[range.clone()]));
                plain.any(|entry| entry.contains(['.', 'e', 'E', '^']))
            }
        }
    }

    /// An entry, for a message.
    pub(super) fn show(&self, entry: usize) -> String {
        match self {
            Self::Binary(dtype, _) => dtype.show(self.raw(entry)),
            Self::Text(text, ranges, _) => shorten(&text[ranges[entry].clone()]),
        }
    }

    /// Puts a fault at an entry, if that has a place in a text.
    pub(super) fn blame(&self, entry: usize, error: Error) -> Error {
        match self {
            Self::Binary(..) => error,
            Self::Text(_, ranges, _) => error.at(ranges[entry].start),
        }
    }
}
