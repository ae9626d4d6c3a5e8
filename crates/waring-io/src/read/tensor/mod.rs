//! Tensors. A symmetric T of order d stands for f = Σ T[i₁, …, i_d]·x_i₁ ⋯ x_i_d.
//!
//! Each format only finds the shape and the entries. [`exact`] and [`float`] give them values.

mod dtype;
mod exact;
mod float;
mod index;
mod json;
mod npy;
mod stored;
mod table;
mod values;

use stored::Tensor;

use super::error::Result;

/// The tensor in a `.npy` file, or `None` if the bytes are something else.
pub(super) fn from_npy(bytes: &[u8]) -> Result<Option<Tensor<'_>>> {
    bytes.strip_prefix(npy::MAGIC).map(npy::read).transpose()
}

/// Hands the tensor in a text to `convert`, or returns `None` if the text is something else.
pub(super) fn from_text<T>(
    text: &str,
    convert: impl FnOnce(Tensor<'_>) -> Result<T>,
) -> Result<Option<T>> {
    let text = text.trim_start_matches('\u{feff}');
    json::refuse_printed(text).map_err(|error| error.locate(text))?;
    let tensor = json::read(text).or_else(|| table::read(text));
    tensor.map(|tensor| tensor.and_then(convert).map_err(|error| error.locate(text))).transpose()
}
