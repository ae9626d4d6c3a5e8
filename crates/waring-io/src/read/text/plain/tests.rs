//! Whatever the fast path accepts, in however many chunks, the general parser reads alike.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_arith::Rational;
use waring_poly::{Circuit, Gate};

use crate::read::text::names::scope::Scope;
use crate::read::text::parse::parser;

/// The collected terms, and all that the rules go on to ask of the scope.
fn reading(circuit: &Circuit, scope: &Scope) -> impl PartialEq + std::fmt::Debug + use<> {
    let [Gate::Terms(terms)] = circuit.gates() else { panic!("plain text is one leaf") };
    let mut collected = BTreeMap::<_, Rational>::new();
    for (c, monomial) in terms.terms() {
        *collected.entry(monomial.to_vec()).or_default() += c;
    }
    collected.retain(|_, c| !c.is_zero());
    let uses: Vec<_> = scope.uses.iter().map(|u| (u.name.clone(), u.at, u.called)).collect();
    (collected, uses, scope.explicit, scope.inexact, scope.doubtful.clone())
}

/// Compares the two, and says whether the fast path took the text.
fn agree(text: &str, chunks: usize) -> bool {
    let (mut fast, mut general) = (Scope::open(None), Scope::open(None));
    let Some(terms) = super::parse_in(text, 0, &mut fast, chunks) else { return false };
    let mut circuit = parser::parse(text, 0, &mut general).expect(text);
    circuit.rename(&general.numbering());
    assert_eq!(reading(&terms.into(), &fast), reading(&circuit, &general), "{text}");
    true
}

/// Braces group as round brackets do, but have no fast path.
fn agree_in_brackets(first: &str, second: &str) {
    let read = |[open, close]: [char; 2]| {
        let text = format!("{open}{first}\n{close} - 3*{open}{second}\n{close}");
        let mut scope = Scope::open(None);
        let circuit = parser::parse(&text, 0, &mut scope).ok()?;
        matches!(circuit.gates(), [Gate::Terms(_)]).then(|| reading(&circuit, &scope))
    };
    assert_eq!(read(['(', ')']), read(['{', '}']), "{first} and {second}");
}

fn plain_text() -> impl Strategy<Value = String> {
    let gap = r"( |\n|\r\n|\t| # a - b \+ c\n)?";
    let number = r"([0-9]{1,45}(/[1-9][0-9]{0,20})?|[0-9]{1,3}\.[0-9]{0,20}(e[-+]?[0-9]{1,2})?)";
    let power = format!(r"(x|y|e|I|x[0-9]|x_1[0-9]|long_name_[0-2])({gap}(\^|\*\*){gap}[1-9])?");
    let monomial = format!(r"{power}({gap}\*{gap}{power}){{0,3}}");
    let term = format!(r"({number}|{number}{gap}\*{monomial}|{monomial}(/[1-9])?)");
    let text = format!(r"[-+]?{term}( ?(\+|-|\+ -){gap}{term}\n?){{0,12}};?");
    proptest::string::string_regex(&text).unwrap()
}

#[test]
fn coefficients_of_every_length_are_read_alike() {
    for length in (1..70).chain(1020..1030) {
        let nines = "9".repeat(length);
        let zeros = "0".repeat(length);
        let text =
            format!("{nines}*x - {zeros}7*y + 1{zeros}/3*z - {nines}*u/{nines} + {zeros}*v - w");
        assert!(agree(&text, 1) && agree(&text, 3));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn plain_text_takes_the_fast_path(text in plain_text(), chunks in 1..9usize) {
        prop_assert!(agree(&text, chunks));
    }

    #[test]
    fn brackets_are_read_alike(first in plain_text(), second in plain_text()) {
        let [first, second] = [&first, &second].map(|text| text.trim_end_matches(';'));
        let closed = format!("{first}\n + x)");
        prop_assert!(super::Brackets::default().read(&closed, 0, &mut Scope::open(None)).is_some());
        agree_in_brackets(first, second);
        agree_in_brackets(&format!("{first} + z[1]"), second);
    }

    #[test]
    fn damaged_text_is_read_alike_or_left(
        mut text in plain_text(),
        damage in prop::collection::vec((any::<prop::sample::Index>(), r"[-+*/^#\n\r\x0b ._;0eEx(`é]"), 1..3),
        chunks in 1..9usize,
    ) {
        for (at, piece) in damage {
            text.insert_str(text.floor_char_boundary(at.index(text.len() + 1)), &piece);
        }
        agree(&text, chunks);
    }
}
