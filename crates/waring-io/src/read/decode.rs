//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{Error, Result};
use super::input::Input;
use crate::note::Note;

pub(super) struct Decoded<'a> {
    pub(super) text: Cow<'a, str>,
    /// Whether the encoding is a guess: no file marks its code page.
    guessed: bool,
}

/// Signatures of files that are plausible mistakes, and what to do about each.
const FOREIGN: [(&[u8], &str); 8] = [
    (b"\x1f\x8b", "compressed with gzip: unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it first"),
    (b"\xfd7zXZ", "compressed with xz: unpack it first"),
    (b"PK\x03\x04", "a zip archive, such as .npz: unpack it, or save one array with numpy.save"),
    (b"\x89HDF", "an HDF5 file: save the tensor as .npy or as text"),
    (b"MATLAB ", "a MATLAB file: write the tensor with export_data of the Tensor Toolbox"),
    (b"%%MatrixMarket", "a Matrix Market file: remove its header and its line of sizes"),
    (b"{\\rtf", "rich text: save it as plain text"),
];

/// Decodes UTF-8 without copying it, UTF-16, UTF-32, or else Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Result<Decoded<'_>> {
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(format!("the input is {what}")));
    }
    let sure = |text| Ok(Decoded { text, guessed: false });
    // Without a byte-order mark, the zero bytes of a first character in Latin-1 tell.
    let (encoding, mark) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => {
            return sure(utf32(bytes, false)?.into());
        }
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => return sure(utf32(bytes, true)?.into()),
        [1..=255, 0, ..] | [0x12, 0x22, _, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] | [0x22, 0x12, 0, ..] => (UTF_16BE, 0),
        _ => Encoding::for_bom(bytes).unwrap_or((UTF_8, 0)),
    };
    let body = &bytes[mark..];
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(body) {
        return sure(text);
    }
    let partly_utf8 = || body.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    if encoding == UTF_8 && mark == 0 && !partly_utf8() {
        let text = WINDOWS_1252.decode_without_bom_handling(body).0;
        return Ok(Decoded { text, guessed: true });
    }
    let text = encoding.decode_without_bom_handling(body).0;
    let message = format!("the input is not valid {}: save it as UTF-8 text", encoding.name());
    Err(Error::new(message).at(text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0)).locate(&text))
}

fn utf32(bytes: &[u8], big_endian: bool) -> Result<String> {
    let word = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let text = bytes.chunks(4).map(|unit| char::from_u32(word(unit.try_into().ok()?)));
    text.collect::<Option<String>>()
        .ok_or_else(|| Error::new("the input is neither text nor a .npy file"))
}

impl Decoded<'_> {
    /// Refuses a reading that rests on the guess. What is `²` in one code page is a letter in
    /// another, and would pass as part of a name.
    pub(super) fn confirm(&self, mut input: Input) -> Result<Input> {
        if self.guessed {
            if let Some(name) = input.variables.iter().find(|name| !name.is_ascii()) {
                return Err(Error::new(format!(
                    "the input is not UTF-8, and the name `{name}` depends on its encoding: \
                     save it as UTF-8 text"
                )));
            }
            input.add_note(Note::reading("the input is not UTF-8, and is read as Windows-1252"));
        }
        Ok(input)
    }
}
