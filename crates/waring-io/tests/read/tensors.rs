//! Each format of tensor.

use waring_io::read::{self, FloatTensor, Options};

use crate::support::*;

fn floats(input: impl AsRef<[u8]>) -> FloatTensor {
    read::floats(input.as_ref(), &Options::default()).unwrap().unwrap()
}

#[test]
fn every_type_of_npy_in_either_byte_order() {
    let half =
        |x: i8| [0xc000u16, 0, 0, 0x3c00, 0, 0x4200][(x + 2) as usize].to_le_bytes().to_vec();
    type Encode<'a> = &'a dyn Fn(i8) -> Vec<u8>;
    let types: [(&str, Encode<'_>); 7] = [
        ("i1", &|x| x.to_le_bytes().to_vec()),
        ("i2", &|x| i16::from(x).to_le_bytes().to_vec()),
        ("i4", &|x| i32::from(x).to_le_bytes().to_vec()),
        ("i8", &|x| i64::from(x).to_le_bytes().to_vec()),
        ("f2", &half),
        ("f4", &|x| f32::from(x).to_le_bytes().to_vec()),
        ("f8", &|x| f64::from(x).to_le_bytes().to_vec()),
    ];
    for (code, encode) in types {
        let little = [1, -2, -2, 3].map(encode);
        let big = little.clone().map(|bytes| bytes.into_iter().rev().collect::<Vec<_>>());
        for (order, data) in [('<', little), ('>', big)] {
            let file = npy(&format!("{order}{code}"), false, "(2, 2)", &data.concat());
            assert_is(&read(&file), "x1 x2", "a^2 - 4*a*b + 3*b^2");
            assert_eq!(read(&file).inexact, code.starts_with('f'));
            assert_eq!(floats(&file).real, [1.0, -2.0, -2.0, 3.0]);
        }
    }
    assert_is(&read(npy("<u8", false, "(1,)", &[255; 8])), "x1", "18446744073709551615*a");
    assert_is(&read(npy("|b1", false, "(2L,)", &[1, 0])), "x1 x2", "a");
    assert_is(
        &read(npy("<f8", false, "(1,)", &0.1f64.to_le_bytes())),
        "x1",
        "3602879701896397/2^55*a",
    );
}

#[test]
fn complex_entries() {
    let file = |parts: [f32; 4]| npy(">c8", false, "(2,)", &parts.map(f32::to_be_bytes).concat());
    assert_is(&read(file([1.0, 2.0, 0.0, -0.5])), "x1 x2", "(1 + 2*I)*a - I*b/2");
    assert_eq!(floats(file([1.0, 2.0, 0.0, -0.5])).imaginary, Some(vec![2.0, -0.5]));
    assert!(read(file([1.0, 0.0, 2.0, -0.0])).polynomial.symbols().is_empty());
    assert_eq!(floats(file([1.0, 0.0, 2.0, -0.0])).imaginary, None);
    assert_all(&[("1 1 (1+2j)\n2 2 -3i", "x1 x2", "(1 + 2*I)*a^2 - 3*I*b^2")]);
}

#[test]
fn layouts_of_an_asymmetric_tensor() {
    let (data, turned) = ([0, 1, 2, 3, 4, 5, 6, 7], [0.0, 4.0, 2.0, 6.0, 1.0, 5.0, 3.0, 7.0]);
    assert_eq!(floats(npy("|u1", false, "(2, 2, 2)", &data)).real, data.map(f64::from));
    assert_eq!(floats(npy("|u1", true, "(2, 2, 2)", &data)).real, turned);
    assert_eq!(floats("tensor\n3\n2 2 2\n0\n1\n2\n3\n4\n5\n6\n7").real, turned);
    assert_eq!(floats("matrix\n2\n2 2\n0 1\n2 3").real, [0.0, 1.0, 2.0, 3.0]);
    let file = npy("|u1", true, "(2, 2, 2)", &data);
    assert_refused_with(&file, &Options::default(), "T[0,0,1] = 4 but T[0,1,0] = 2");
    assert_is(&read_with(&file, &symmetrise()), "x1 x2", "7*a^2*b + 14*a*b^2 + 7*b^3");
}

#[test]
fn damaged_npy() {
    for (file, words) in [
        (npy("<f8", false, "(2, 2)", &[0; 31]), "cut short"),
        (npy("<f8", false, "(2, 2)", &[0; 33]), "more than one"),
        (npy("|O", false, "(2, 2)", &[]), "type `|O`"),
        (npy("<f16", false, "(1,)", &[0; 16]), "type `<f16`"),
        (npy("<f8", false, "()", &[0; 8]), "shape"),
        (npy("<f8", false, "(0, 0)", &[]), "shape"),
        (npy("<f8", false, "(-1,)", &[]), "header"),
        (npy("<f8", false, "(1, 1)", &f64::NAN.to_le_bytes()), "T[0,0] = NaN"),
        (b"\x93NUMPY\x02\0\xff\xff\xff\xff".to_vec(), "header"),
    ] {
        assert_refused_with(&file, &Options::default(), words);
        assert!(read::floats(&file, &Options::default()).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn nested_lists() {
    assert_all(&[
        ("```json\n[1, -2]\n```\n", "x1 x2", "a - 2*b"),
        ("[1, -2]", "x1 x2", "a - 2*b"),
        (
            "[[0.1, \"1/2\"],\n [5e-1, 123456789012345678901]]",
            "x1 x2",
            "a^2/10 + a*b + 123456789012345678901*b^2",
        ),
        ("{{1, 1/2}, {1/2, 2 + 3*I}}", "x1 x2", "a^2 + a*b + (2 + 3*I)*b^2"),
        ("[x + y]^2", "x y", "(a + b)^2"),
    ]);
    assert_refused(&[
        ("[[1, 2], [2]]", "shape"),
        ("[[1, 2], 3]", "shape"),
        ("[[1, 2, 3], [4, 5, 6]]", "shape (2, 3)"),
        ("[[1, 2], [3, 4]]", "T[0,1] = 2 but T[1,0] = 3"),
        ("[[1, 2], [2, 4]", "expected a comma"),
        ("[1, 2] [3, 4]", "more follows"),
        ("[1, null]", "`null`"),
        ("[NaN]", "`NaN`"),
        ("[]", "expected a number"),
        ("{\"T\": [1]}", "JSON object"),
    ]);
}

#[test]
fn lists_with_labels_comments_and_stops() {
    for text in [
        "Out[3]= {{1, 2}, {2, 3}}",
        "In[1]:= T = {{1, 2}, (* second *) \\\n {2, 3}};",
        "T = [[1, 2], [2, 3]];",
        "x := [[1, 2], [2, 3]]:",
        "gap> T := [ [ 1, 2 ], [ 2, 3 ] ];;",
        "%1 = [[1, 2], [2, 3]]",
        "%saved\n[[1, 2], [2, 3]]",
        "(%i1) T: [[1, 2], [2, 3]]$",
        "o4 = {{1, 2}, {2, 3}}\n\no4 : List",
        "// exported\n[[1, 2,], // first\n ['2', \"3\"],\n] # end",
    ] {
        assert_all(&[(text, "x1 x2", "a^2 + 4*a*b + 3*b^2")]);
    }
    assert_all(&[("f = [2]*x;", "x", "2*a")]);
    assert_refused(&[
        ("T = [1, 2]; U = [3, 4];", "more follows"),
        ("[1,, 2]", "expected a number"),
        ("[1, 2; 2, 3]", "nested lists"),
        ("T = np.array([[1., 2.], [2., 1.]])", "np.save"),
    ]);
}

#[test]
fn the_imaginary_unit_in_lists() {
    for (entry, value) in [
        ("I", "I"),
        ("-I", "-I"),
        ("1 + I", "1 + I"),
        ("1 - 2 I", "1 - 2*I"),
        ("2*I + 1", "1 + 2*I"),
        ("I/2", "I/2"),
        ("1/2 - (3*I)/4", "1/2 - 3*I/4"),
        ("(-3 I)/2", "-3*I/2"),
        ("1/2-(1/4)*I", "1/2 - I/4"),
        ("3*%i-1", "3*I - 1"),
        ("1 + 1im", "1 + I"),
        ("1-i", "1 - I"),
    ] {
        let text = format!("[{entry}, 1]");
        assert_all(&[(&text, "x1 x2", &format!("({value})*a + b"))]);
    }
    assert_eq!(floats("{1/2 - (3*I)/4, I}").imaginary, Some(vec![-0.75, 1.0]));
    for entry in ["i", "I*I", "1 + 2", "I + I", "1/2/3", "2*x", "Ix", "-(1 + I)"] {
        assert_refused(&[(&format!("[1, {entry}]"), "not a finite number")]);
    }
}

#[test]
fn sparse_lists() {
    assert_all(&[
        ("1 1 2 1\n1 2 1 1.0\n2 1 1 2/2", "x1 x2", "3*a^2*b"),
        ("1 2 3 4 -1", "x1 x2 x3 x4", "-24*a*b*c*d"),
        ("2 1 1 1\n2 2 2 1", "x1 x2", "3*a^2*b + b^3"),
        ("0 0 5", "x1", "5*a^2"),
        ("1,1,0.5\n2,2,1", "x1 x2", "a^2/2 + b^2"),
        ("1.0e+00 1.0e+00 5.0e-01\n2.0e+00 2.0e+00 1.0e+00", "x1 x2", "a^2/2 + b^2"),
        ("3\n2 2 2\n1 1 1 4", "x1 x2", "4*a^3"),
        ("3 1\n2 2 2\n1 1 1 4", "x1 x2", "4*a^3"),
        ("sptensor\n2\n3 3\n1\n1 2 1", "x1 x2 x3", "2*a*b"),
        ("sptensor\n2\n2 2\n0\n", "x1 x2", "0"),
    ]);
    assert!(read("1 2 1").notes[0].contains("sorted"));
    assert!(read("1 1 1\n2 2 1").notes.is_empty());
    assert_is(&read_with("1 2 3 6", &symmetrise()), "x1 x2 x3", "6*a*b*c");
    assert_refused(&[
        ("1 1 2 1\n1 2 1 1", "T[1,1,2] = 1 but T[2,1,1] = 0"),
        ("1 2 1 1", "T[1,2,1] = 1 but T[1,1,2] = 0"),
        ("1 2 1\n2 1 2", "T[1,2] = 1 but T[2,1] = 2"),
        ("1 1 1\n1 1 1", "twice"),
        ("1 1 1 1\n1 1 2", "line 2"),
        ("1 1 1 1,5", "comma"),
        ("1 2 3\n2 4 5\n3 5 6", "symmetric matrix"),
        ("sptensor\n2\n2 2\n1\n1 3 1", "outside the shape"),
        ("sptensor\n2\n2 3\n0", "shape (2, 3)"),
        ("tensor\n2\n2 2\n1\n2\n2", "has 3"),
        ("3 3 3 3\n1 1 1 1\n2 2 2 1\n1 2 3 1", "number of entries"),
        ("%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n1 1 1", "Matrix Market"),
        ("ktensor\n3\n", "full(T)"),
    ]);
}

#[test]
fn declared_variables_name_the_axes() {
    assert_is(&read_with("[1, 2]", &declare("v,u")), "v u", "a + 2*b");
    assert_refused_with("[1, 2]", &declare("x,y,z"), "3 variables are declared");
    assert_refused_with("[1, 2]", &declare("x,x"), "twice");
}

#[test]
fn asymmetry_in_rounded_data_points_to_the_approximation() {
    let data = [1.0, 0.3, 0.1 + 0.2, 1.0].map(f64::to_le_bytes).concat();
    let file = npy("<f8", false, "(2, 2)", &data);
    assert_refused_with(file, &Options::default(), "approximate fit");
    assert_refused(&[("[[1, 0.33], [0.333, 1]]", "approximate fit")]);
    let exact = read::bytes(b"[[1, 2], [3, 4]]", &Options::default()).unwrap_err();
    assert!(!exact.to_string().contains("approximate"));
}

#[test]
fn a_printed_array_gets_the_ways_to_save_it() {
    for text in [
        "array([[[1., 1.],\n        [1., 1.]],\n\n       [[1., 1.],\n        [1., 1.]]])",
        "np.array([[-1, 2], [2, 1]])",
        "array([[1.+0.j, 2.+0.j],\n       [2.+0.j, 1.+0.j]])",
        "[[ 1.  2.]\n [ 2. -1.]]",
    ] {
        assert_refused(&[(text, "np.save"), (text, ".tolist()")]);
        assert!(read::floats(text.as_bytes(), &Options::default()).is_err(), "{text}");
    }
    assert_all(&[("[1 -2]*x", "x", "-a"), ("[1 + 2]*x", "x", "3*a"), ("[2 x]^2", "x", "4*a^2")]);
}
