//! NumPy's `.npy`: a header that is a Python dictionary, then the entries in binary.
//!
//! Nothing is allocated on the word of the header: the entries stay in the input.

use super::dtype::Dtype;
use super::stored::{Layout, Tensor, side};
use super::values::Values;
use crate::read::error::{Error, Result, shorten};
use crate::read::rows::count;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// Reads what follows [`MAGIC`].
pub(super) fn read(bytes: &[u8]) -> Result<Tensor<'_>> {
    let damaged = || Error::new("the header of the .npy file is damaged or cut short");
    let (length, rest) = match *bytes {
        [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => return Err(damaged()),
    };
    let (header, data) = rest.split_at_checked(length as usize).ok_or_else(damaged)?;
    let header = String::from_utf8_lossy(header).replace('"', "'");
    let value = |key: &str| {
        let after =
            header.split_once(key).and_then(|(_, after)| after.trim_start().strip_prefix(':'));
        after.map(str::trim_start).ok_or_else(damaged)
    };
    let descr = value("'descr'")?;
    let descr = descr.strip_prefix('\'').and_then(|text| text.split('\'').next()).unwrap_or(descr);
    let dtype = Dtype::new(descr).ok_or_else(|| {
        Error::new(format!(
            "the .npy file has entries of type `{}`: save integers, or floats or complex numbers of \
             at most double precision",
            shorten(descr)
        ))
    })?;
    let layout = match value("'fortran_order'")? {
        flag if flag.starts_with("True") => Layout::FirstIndexFastest,
        flag if flag.starts_with("False") => Layout::LastIndexFastest,
        _ => return Err(damaged()),
    };
    let shape = shape(value("'shape'")?).ok_or_else(damaged)?;
    let (n, order) = (side(&shape, true)?, shape.len());
    let (due, found) = (n.pow(order as u32) as u64 * dtype.size() as u64, data.len() as u64);
    if due != found {
        let fault = if found < due { "is cut short" } else { "holds more than one array" };
        let message =
            format!("the .npy file {fault}: its shape needs {due} bytes, and it has {found}");
        return Err(Error::new(message));
    }
    Ok(Tensor::new(n, order, 0, layout, Values::Binary(dtype, data)))
}

/// A tuple of sizes, which saturate. Python 2 writes `3L`.
fn shape(text: &str) -> Option<Vec<u64>> {
    let inside = text.strip_prefix('(')?.split_once(')')?.0.trim();
    inside.split_terminator(',').map(|size| count(size.trim().trim_end_matches('L'))).collect()
}
