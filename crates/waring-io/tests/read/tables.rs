//! Tensors as spreadsheets and scripts save them.

use waring_io::read::{self, Options};

use crate::support::*;

const ROWS: &str = "1,1,1,2.5\n1,1,2,-3\n1,2,1,-3\n2,1,1,-3\n2,2,2,1250\n";
const CUBIC: &str = "5*a^3/2 - 9*a^2*b + 1250*b^3";

/// `ROWS`, with each line rewritten from its number and its text.
fn rewritten(rewrite: impl Fn(usize, &str) -> String) -> String {
    ROWS.lines().enumerate().map(|(k, line)| rewrite(k, line) + "\n").collect()
}

#[track_caller]
fn assert_cubic(text: &str) {
    assert_all(&[(text, "x1 x2", CUBIC)]);
    let floats = read::floats(text.as_bytes(), &Options::default()).unwrap().unwrap();
    assert_eq!(floats.real, [2.5, -3.0, -3.0, 0.0, -3.0, 0.0, 0.0, 1250.0]);
    assert_eq!(floats.notes, read(text).notes);
}

#[track_caller]
fn assert_note(text: &str, words: &str) {
    let floats = read::floats(text.as_bytes(), &Options::default()).unwrap().unwrap();
    for notes in [read(text).notes, floats.notes] {
        assert!(notes.iter().any(|note| note.contains(words)), "{text}: {notes:?}");
    }
}

#[test]
fn separators_quotes_and_empty_cells() {
    for header in ["", "i,j,k,value\n", "I,J,K,Value\n", "V1,V2,V3,V4\n", "0,1,2,3\n"] {
        let text = format!("{header}{ROWS}");
        for separator in [",", ", ", " ,", ";", "\t", " ", " | "] {
            assert_cubic(&text.replace(',', separator));
        }
        let each = |rewrite: fn(&str) -> String| text.lines().map(rewrite).collect::<String>();
        assert_cubic(&each(|line| format!("\"{}\"\r\n", line.replace(',', "\",\""))));
        assert_cubic(&each(|line| format!("{line},,\n,,,,,\n")));
        assert_cubic(&each(|line| format!(",{line}\n")));
    }
    assert_eq!(read(format!("sep=,\ni,j,k,value\n{ROWS}")).notes, [""; 0]);
    assert_cubic(&format!("3,,,\n2,2,2,\n{ROWS}"));
}

#[test]
fn titles_are_skipped_with_a_note() {
    for above in ["A cubic,,,\n,,,\n", "A cubic\ni,j,k,value\n-,-,-,-\n", "\"A cubic, x^3\"\n"] {
        let text = format!("{above}{ROWS}");
        assert_cubic(&text);
        assert_note(&text, "A cubic");
    }
    assert_cubic(&format!("A cubic\n{}", ROWS.replace(',', " ")));
}

#[test]
fn rows_must_have_the_order_of_the_columns() {
    for text in [",a,b\nb,2,1\na,1,2\n", ",0,1\n1,2,1\n0,1,2\n"] {
        assert_refused(&[(text, "another order")]);
    }
}

#[test]
fn a_header_places_the_columns() {
    let numbered = rewritten(|k, line| format!("{k},{line}"));
    for header in
        [",i,j,k,value", ",0,1,2,3", "Unnamed: 0,a,b,c,d", "index,i1,i2,i3,T", "id,a,b,c,val"]
    {
        let text = format!("{header}\n{numbered}");
        assert_cubic(&text);
        assert_cubic(&text.replace(',', "\t"));
        assert_note(&text, "left out");
    }
    assert_cubic(&format!("i j k value\n{}", numbered.replace(',', "  ")));
    assert_cubic(&format!("   0  1  2  3\n{}", numbered.replace(',', "  ")));
    let reversed = rewritten(|_, line| line.rsplit(',').collect::<Vec<_>>().join(","));
    assert_cubic(&format!("value,k,j,i\n{reversed}"));
    assert_cubic(&format!("coefficient,tube,col,row\n{reversed}"));
    let remarks = rewritten(|k, line| format!("{line},{}", ["\"fine, \"\"ok\"\"\"", ""][k % 2]));
    assert_cubic(&format!("i,j,k,value,remark\n{remarks}"));
    assert_all(&[("row,col,value\n1,1,2\n2,2,5\n3,3,7", "x1 x2 x3", "2*a^2 + 5*b^2 + 7*c^2")]);
}

#[test]
fn a_header_that_leaves_a_doubt_is_refused() {
    assert_refused(&[
        ("i,j,k\n1,1,1\n1,2,2", "no column for the values"),
        ("i,j,re,im\n1,1,2,3\n2,2,5,1", "column `im`"),
        ("a,b,value,error\n1,1,2,3\n2,2,5,1", "column `error`"),
        ("a,b,c,d\n1,1,1,$2\n2,2,2,$5", "column `d`"),
        ("i,j,k,value\n1,1,1,2,5\n2,2,2,3,5", "5 cells"),
        ("i,j,k,value\n1,1,1,\n2,2,2,", "fill every cell"),
        ("i j k value\n1 1 1\n2 2 2", "fill every cell"),
        ("i,j,k,value\n", "no rows"),
        ("x,y,coefficient\n3,0,1\n2,1,5\n1,2,5\n0,3,1", "exponents"),
    ]);
}

#[test]
fn a_damaged_row_is_never_a_title() {
    for first in ["1,1,1,n/a", "1,1,1,#N/A", "1,1,1,", "l,1,1,5", ",1,1,5", "1,1,1,about 2", "1,x"]
    {
        for header in ["", "i,j,k,value\n"] {
            let text = format!("{header}{first}\n2,2,2,1\n3,3,3,1");
            for text in [text.replace(',', " "), text] {
                assert!(read::bytes(text.as_bytes(), &Options::default()).is_err(), "{text}");
            }
        }
    }
}

#[test]
fn numbers_of_columns_are_told_from_an_entry() {
    let diagonal = "0,1,2,3\n1,1,1,2\n2,2,2,5\n3,3,3,7";
    assert_all(&[
        (diagonal, "x1 x2 x3", "2*a^3 + 5*b^3 + 7*c^3"),
        ("0,1,2\n0,1,5\n1,0,5\n1,1,1", "x1 x2", "10*a*b + b^2"),
        ("0,1,2\n1,0,2", "x1 x2", "4*a*b"),
        ("0;1\n1;5\n2;7", "x1 x2 x3", "a + 5*b + 7*c"),
        ("1;5", "x1", "5*a"),
        ("0,1,2,3", "x1 x2 x3", "18*a*b*c"),
        ("0 1 2 3\n0 2 2 1", "x1 x2 x3", "18*a*b*c + 3*a*c^2"),
    ]);
    assert_note(diagonal, "read as a header");
    assert_refused(&[("0,1,2,3\n0,0,0,2\n1,1,1,5", "header"), ("0 1 2 3\n1 1 1 2", "header")]);
}

#[test]
fn numbers_of_rows_are_told_from_an_index() {
    for first in [0, 1] {
        let text = rewritten(|k, line| format!("{},{line}", first + k));
        assert_cubic(&text);
        assert_note(&text, "numbers of rows");
    }
    assert_all(&[
        ("1,1,1,2\n2,2,2,5", "x1 x2", "2*a^3 + 5*b^3"),
        ("1,1,1,1\n2,1,1,1\n3,2,1,1", "x1 x2 x3", "a^3 + 3*a^2*b + 6*a*b*c"),
    ]);
    assert_refused(&[("0,1,1,1,2\n1,2,2,2,5", "may number the rows")]);
}

#[test]
fn decimal_commas_and_thousands() {
    for thousand in ["1250", "1250,0", "1.250", "1.250,00", "1\u{a0}250"] {
        let text = ROWS.replace(',', ";").replace("2.5", "2,5").replace("1250", thousand);
        assert_cubic(&text);
        assert_cubic(&text.replace(';', "\t"));
        assert!(read(&text).inexact);
    }
    assert_cubic(&ROWS.replace("1250", "\"1,250\""));
    assert_cubic(&ROWS.replace("2.5", "\"2,5\""));
    assert_note("1;1;1,250\n2;2;0,5", "`1,250` is read as 1.250");
    assert_note("1;1;1.250\n2;2;5", "decimal point");
    assert_refused(&[
        ("1;1;5\n2;2;1,250", "line 2, column 5: `1,250` may have a decimal comma"),
        ("1;1;2.5\n2;2;1,5", "`1,5` has a decimal comma"),
        ("1,1,2\n2,2,1,5", "not a comma"),
        ("1,1,2\n2,2,(1.5)", "may be negative"),
        ("1,1,2\n2,2,1.5-", "`1.5-`"),
        ("1,5\n2,5\n3,5", "decimal"),
    ]);
}

#[test]
fn a_square_that_is_no_list_is_a_matrix() {
    let matrix = "2 -1 0\n-1 3 1\n0 1 5";
    let quadric = "2*a^2 - 2*a*b + 3*b^2 + 2*b*c + 5*c^2";
    assert_all(&[
        (matrix, "x1 x2 x3", quadric),
        ("0,1,2\n2,-1,0\n-1,3,1\n0,1,5", "x1 x2 x3", quadric),
        (",0,1,2\n0,2,-1,0\n1,-1,3,1\n2,0,1,5", "x1 x2 x3", quadric),
        ("4 1 2\n1 3 0\n2 0 5", "x1 x2 x3", "4*a^2 + 2*a*b + 4*a*c + 3*b^2 + 5*c^2"),
        (",u,v\nu,1,2\nv,2,3", "x1 x2", "a^2 + 4*a*b + 3*b^2"),
        ("2 1\n1 3", "x1 x2", "2*a^2 + 2*a*b + 3*b^2"),
        ("0.5,1\n1.0,2", "x1 x2", "a^2/2 + 2*a*b + 2*b^2"),
    ]);
    assert_note(matrix, "3 by 3 matrix");
    for text in ["1 2\n3 4", "1,2\n3,4", "1\t2\n3\t4"] {
        assert_is(&read_with(text, &symmetrise()), "x1 x2", "a^2 + 5*a*b + 4*b^2");
        assert_refused(&[(text, "2 by 2 matrix")]);
    }
}

#[test]
fn a_valid_list_that_is_square_stays_a_list() {
    let list = "1 1 5\n1 2 3\n2 2 7";
    assert_all(&[(list, "x1 x2", "5*a^2 + 6*a*b + 7*b^2"), ("1 5\n2 7", "x1 x2", "5*a + 7*b")]);
    assert_note(list, "order 2 and size 2");
    assert_refused(&[
        ("1 1 5\n1 1 3\n2 2 7", "twice"),
        ("1 0 0\n0 1 0\n0 0 1", "symmetric matrix"),
    ]);
}

#[test]
fn numbers_within_a_polynomial_are_no_table() {
    assert_all(&[
        ("x[1,2,3,4] +\nx[1,2,3,5]", "x[1,2,3,4] x[1,2,3,5]", "a + b"),
        ("(* from\n1 1 2\n2 2 3\n*) x", "x", "a"),
        ("x /* 1,2,3,4,5 */", "x", "a"),
        ("-- 1,2,3,4\nx", "x", "a"),
        ("x +\n2 (3)", "x", "a + 6"),
        ("2 x +\n3 y", "x y", "2*a + 3*b"),
    ]);
}

#[test]
fn headers_of_numbered_rows_and_of_series() {
    let numbered = rewritten(|k, line| format!("{k},{line}"));
    for separator in [",", ";", "\t"] {
        assert_cubic(&format!("#,i,j,k,value\n{numbered}").replace(',', separator));
    }
    assert_cubic(&format!("level_0,level_1,level_2,0\n{ROWS}"));
    assert_cubic(&format!(",,,0\n{ROWS}"));
}

#[test]
fn a_damaged_cell_is_not_taken_for_a_name_or_an_index() {
    assert_refused(&[
        (&format!("NA,NA,NA,4\n{ROWS}"), "`NA` is not an index"),
        ("1\t1\t1\t1 250\n2\t2\t2\t3 500", "thousands"),
    ]);
}
