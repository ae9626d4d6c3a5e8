//! Arrays that were printed to be looked at, and not to be read.

use crate::read::error::{Result, fail};
use crate::read::rows::{lines, range_in};
use crate::read::scalar::Scalar;

/// Bytes that are enough to tell, as NumPy wraps its lines.
const SAMPLE: usize = 1 << 12;

/// Refuses an array as NumPy prints it: `array([[1., 2.], …` or `[[1. 2.] …`. Printing rounds the
/// entries and leaves out most of a large array. `body` is the text after any label.
pub(super) fn refuse(text: &str, body: &str) -> Result<()> {
    let line = &body[..body.floor_char_boundary(SAMPLE)];
    let line = lines(line).next().unwrap_or(line);
    let call = ["array(", "np.array(", "numpy.array(", "tensor("]
        .into_iter()
        .find_map(|name| line.strip_prefix(name));
    let Some(list) = call.unwrap_or(line).strip_prefix('[') else { return Ok(()) };
    let row = list.trim_start_matches('[').split(']').next().unwrap_or_default();
    let is_number = |entry: &str| {
        entry.trim_start_matches([' ', '-']).starts_with(|c: char| c.is_ascii_digit())
            && entry.chars().all(|c| c.is_ascii_digit() || " .+-ej".contains(c))
    };
    let printed = if call.is_some() {
        row.split_once(',').is_some_and(|(first, _)| is_number(first))
    } else {
        // `[1 -2]` is a difference, so some entry after the first must have no sign.
        row.split_whitespace().all(|entry| is_number(entry) || entry == "...")
            && row.split_whitespace().skip(1).any(|entry| !entry.starts_with('-'))
            && Scalar::parse(row.trim()).is_none()
    };
    if !printed {
        return Ok(());
    }
    let message = "this looks like a printed array, which may be rounded or cut short: write a \
        .npy file with np.save(\"T.npy\", T), or nested lists with print(T.tolist())";
    fail(range_in(text, line).start, message)
}
