//! `--several` and `--modulus`.

use crate::{piped, waring};

#[test]
fn a_list_without_the_flag_names_it() {
    for text in ["[x^2+y^2, x*y]", "x^2+y^2, x*y", "x^2+y^2\nx*y", "ideal(x^2, y^2)"] {
        piped(&["decompose"], text).assert_error("--several");
    }
}

#[test]
fn each_spelling_of_a_list_gives_one_result() {
    let expected = piped(&["decompose", "--several", "--json"], "x^2+y^2, x*y").json();
    assert_eq!(expected["degrees"], serde_json::json!([2, 2]));
    for text in [
        "x^2 +\n y^2\nx*y\n",
        "x^2\n+ 2*y^2\n  - y^2\n-x*(-y)",
        "{x^2+y^2, x*y}",
        "ideal i = x^2+y^2,\n x*y;",
        "o3 = matrix {{x^2+y^2}, {x*y}}",
        "f = x^2+y^2; g = x*y # a, b",
    ] {
        assert_eq!(piped(&["decompose", "--several", "--json"], text).json(), expected, "{text}");
    }
    let stack = "[[[1, 0], [0, 1]], [[0, 0.5], [0.5, 0]]]";
    assert_eq!(
        piped(&["decompose", "--several", "--json", "--vars", "x,y"], stack).json(),
        expected
    );
}

#[test]
fn a_damaged_list_is_an_error() {
    for (text, cause) in [
        ("ideal()", "empty"),
        ("x^2,, y^2", "before this comma"),
        ("x^2, y^", "column"),
        ("x^2, 3", "constant"),
        ("[[[1, 0], [0, null]]]", "line 1, column 15"),
        ("Mod(1, 5)*x^2, Mod(1, 7)*y^2", "one prime field"),
    ] {
        piped(&["decompose", "--several"], text).assert_error(cause);
    }
}

#[test]
fn pari_brings_its_own_modulus() {
    let own = waring(&["decompose", "--json", "-e", "Mod(3, 7)*x^3 + Mod(1, 7)*y^3"]);
    let given = waring(&["decompose", "--json", "--modulus", "7", "-e", "10*x^3 + y^3/8"]);
    assert_eq!(own.json(), given.json());
    waring(&["decompose", "--modulus", "11", "-e", "Mod(3, 7)*x^3"]).assert_error("modulus 7");
}

#[test]
fn a_fraction_is_in_lowest_terms_before_the_modulus_meets_it() {
    let result = |text| waring(&["decompose", "--json", "--modulus", "5", "-e", text]).json();
    for text in ["0.5*x^3 + y^3", "5/10*x^3 + y^3", "(0.5*x)^3*4 + y^3"] {
        assert_eq!(result(text)["orbits"], result("3*x^3 + y^3")["orbits"], "{text}");
    }
}

#[test]
fn an_asymmetric_member_is_named() {
    let stack = "[[[1,0],[0,2]], [[1,0],[0,3]], [[1,2],[0,1]]]";
    waring(&["approximate", "--several", "-e", stack])
        .assert_error("tensor 2 along the first axis");
}

#[test]
fn what_has_no_meaning_modulo_a_prime_is_an_error() {
    for (arguments, cause) in [
        ("decompose --modulus 9 -e x^3", "prime"),
        ("decompose --modulus 3 -e x^3", "degree"),
        ("decompose --modulus 7 -e x^3/14", "denominator"),
        ("decompose --modulus 7 --over R -e x^3", "not in R or Q"),
        ("decompose --modulus 7 --digits 5 -e x^3", "no decimals"),
        ("decompose --modulus 7 --engine paper -e x^3", "no modulus"),
        ("rank -e Mod(1,7)*x^3", "characteristic 0"),
        ("approximate -e Mod(1,7)*x^3", "modul"),
    ] {
        waring(&Vec::from_iter(arguments.split(' '))).assert_error(cause);
    }
}
