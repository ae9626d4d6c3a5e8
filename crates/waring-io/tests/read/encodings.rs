//! Byte-order marks, UTF-16, UTF-32, Windows-1252 and line ends.

use waring_io::read::Options;

use crate::support::*;

#[test]
fn every_unicode_encoding_with_every_line_end() {
    for (text, variables) in [("−x²\n# α\n+ y²", "x y"), ("# T\n1 1 -1\n2 2 1\n", "x1 x2")] {
        for (mark, end) in
            ["", "\u{feff}"].into_iter().flat_map(|m| ["\n", "\r\n", "\r"].map(|e| (m, e)))
        {
            let text = format!("{mark}{}", text.replace('\n', end));
            let mut files: Vec<Vec<u8>> = vec![
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ];
            if !text.starts_with('−') {
                files.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
                files.push(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
            }
            files.iter().for_each(|file| assert_is(&read(file), variables, "b^2 - a^2"));
        }
    }
}

#[test]
fn a_code_page_is_guessed_only_where_names_do_not_depend_on_it() {
    let input = read(b"# caf\xe9\nx\xb2 \x96 2\xd7y\xb2");
    assert_is(&input, "x y", "a^2 - 2*b^2");
    assert!(input.notes[0].contains("Windows-1252"));
    // x² in code page 437; UTF-8 with a stray byte; half a unit of UTF-16.
    for file in [&b"2*x\xfd"[..], b"x\xc2\xb2 + y\xb2", b"\xff\xfex\0+"] {
        assert_refused_with(file, &Options::default(), "save it as UTF-8");
    }
}

#[test]
fn other_files_are_named() {
    assert_refused_with(b"\x1f\x8b\x08\0", &Options::default(), "gzip");
    assert_refused(&[("PK\x03\x04", ".npz"), ("MATLAB 5.0 MAT-file", "export_data")]);
}

#[test]
fn a_declaration_survives_a_mark_and_any_line_end() {
    assert_is(&read("# waring variables: y x\rx^2*y"), "y x", "a*b^2");
    let marked = waring_io::read::text("\u{feff}# waring variables: y x\nx", &Options::default());
    assert_is(&marked.unwrap(), "y x", "b");
}
