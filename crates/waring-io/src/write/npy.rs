//! A fit as a NumPy file.

use std::io::{self, Write};

use crate::report::Fitted;

/// The magic string, then version 1.0 of the format.
const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";

/// The data starts at a multiple of this many bytes.
const ALIGNMENT: usize = 64;

/// The terms of a fit as a NumPy array with one row a term: the weight, then the linear form. It
/// holds `float64`, or `complex128` if some imaginary part is not 0.
pub fn npy(fitted: &Fitted, variables: usize, out: &mut dyn Write) -> io::Result<()> {
    let is_real = fitted.terms.iter().flatten().all(|[_, im]| *im == 0.0);
    let kind = if is_real { "<f8" } else { "<c16" };
    let rows = fitted.terms.len();
    let columns = 1 + variables + usize::from(fitted.homogenised);
    let header =
        format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    write_header(&header, out)?;
    for [re, im] in fitted.terms.iter().flatten() {
        out.write_all(&re.to_le_bytes())?;
        if !is_real {
            out.write_all(&im.to_le_bytes())?;
        }
    }
    Ok(())
}

/// The header follows its own length, and is padded with spaces up to a final line break.
fn write_header(header: &str, out: &mut dyn Write) -> io::Result<()> {
    let preamble = MAGIC.len() + size_of::<u16>();
    let length = (preamble + header.len() + 1).next_multiple_of(ALIGNMENT) - preamble;
    out.write_all(MAGIC)?;
    out.write_all(&(length as u16).to_le_bytes())?;
    writeln!(out, "{header:0$}", length - 1)
}
