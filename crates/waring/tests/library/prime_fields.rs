//! The same questions modulo a prime.

use std::collections::HashMap;

use proptest::prelude::*;
use waring::{Check, Format, Integer, Options, Over, Polynomial, ReadOptions, Reason, Saved};
use waring_arith::Sampler;

use crate::config;
use crate::planted::{Planted, power_sum, value_of, weights};

/// Tiny ones, one for each kind of kernel, and long ones.
fn primes() -> impl Strategy<Value = Integer> {
    let words = [5_u64, 7, 101, 32_003, (1 << 31) - 1, (1 << 61) - 1].map(Integer::from);
    let long = [127_u32, 521].map(|k| (Integer::from(1) << k) - 1_u32);
    prop::sample::select([&words[..], &long].concat())
}

fn modulo(p: impl Into<Integer>) -> Options {
    Options::new().modulus(p).certificate(true)
}

fn verifies(f: &Polynomial, json: &str, options: &Options) -> bool {
    let saved = Saved::from_json(json).unwrap();
    !matches!(waring::verify(f, &saved, options).unwrap(), Check::Fails(_))
}

proptest! {
    #![proptest_config(config(128))]

    #[test]
    fn planted_terms_return(
        seed: u64,
        p in primes(),
        r in 1_usize..9,
        spare in 0_usize..3,
        degrees in prop::collection::vec(2_u32..5, 1..4),
    ) {
        let s = &mut Sampler::new(seed);
        let planted = Planted::new(r, r + spare, s);
        let weights = weights(degrees.len(), r, s);
        let members = Vec::from_iter(weights.iter().zip(&degrees).map(|(w, &d)| power_sum(w, d)));
        let f = planted.read(&members, members.len() > 1);
        let options = &modulo(&p).seed(seed).over(Over::PrimeField);
        let result = waring::decompose(&f, options).unwrap();
        prop_assert_eq!((result.rank(), result.modulus()), (Some(r), Some(&p)));
        let terms = result.rational_terms().unwrap();
        for _ in 0..8 {
            let x = Vec::from_iter((0..r + spare).map(|_| s.signed(1 << 30)));
            for (j, &d) in degrees.iter().enumerate() {
                let difference = value_of(&terms, j, d, &x) - planted.value(&weights[j], d, &x);
                prop_assert!(difference.numer().is_divisible(&p));
            }
        }
        prop_assert!(verifies(&f, &result.render(Format::Json), options));
        prop_assert_eq!(waring::minimize(&f, options).unwrap().essential_variables(), r);
    }

    #[test]
    fn each_reason_survives_a_scramble(seed: u64, p in primes()) {
        let planted = Planted::new(6, 7, &mut Sampler::new(seed));
        let options = &modulo(p).seed(seed);
        for (text, reason) in [
            ("L0*L3^2 + L1*L3*L4 + L2*L4^2 + L5^3", Reason::SingularHessian),
            ("L0*L1*L2 + L3^3", Reason::NotCommuting),
            ("L0^2*L1 + L2^3 + L3^3", Reason::NotDiagonalisable),
        ] {
            let f = planted.read(&[text.into()], false);
            let result = waring::decompose(&f, options).unwrap();
            prop_assert_eq!(result.reason(), Some(reason));
            prop_assert!(verifies(&f, &result.render(Format::Json), options));
        }
    }

    #[test]
    fn planted_blocks_return(seed: u64, p in primes()) {
        let planted = Planted::new(9, 10, &mut Sampler::new(seed));
        let f = planted.read(&["L0*L1*L2 + L3*L4*L5 + L6^2*L7 + L7 + L8^4 + 2".into()], false);
        let options = &modulo(p).seed(seed);
        let result = waring::split(&f, options).unwrap();
        let mut sizes = Vec::from_iter(result.blocks().map(|block| block.forms().len()));
        sizes.sort_unstable();
        prop_assert_eq!(sizes, [1, 2, 3, 3]);
        prop_assert!(verifies(&f, &result.render(Format::Json), options));
    }
}

/// a + b·√2, in the field of 25 elements.
type Element = [u32; 2];

fn times([a, b]: Element, [c, d]: Element) -> Element {
    [(a * c + 2 * b * d) % 5, (a * d + b * c) % 5]
}

/// The coefficients of w·(u·x + v·y)^d.
fn power(w: Element, [u, v]: [Element; 2], d: usize) -> Vec<Element> {
    let mut coefficients = vec![w];
    for _ in 0..d {
        let by_x = coefficients.iter().map(|&c| times(c, u)).chain([[0, 0]]);
        let by_y = [[0, 0]].into_iter().chain(coefficients.iter().map(|&c| times(c, v)));
        coefficients = sum(&Vec::from_iter(by_x), &Vec::from_iter(by_y));
    }
    coefficients
}

fn sum(f: &[Element], g: &[Element]) -> Vec<Element> {
    f.iter().zip(g).map(|(a, b)| [(a[0] + b[0]) % 5, (a[1] + b[1]) % 5]).collect()
}

/// Each binary form over F₅ that is a sum of independent powers, with their number and whether they can be rational.
/// Frobenius's map permutes two terms, so F₂₅ has them all.
fn by_brute_force(d: usize) -> HashMap<Vec<u32>, (usize, bool)> {
    let elements = || (0..25).map(|k| [k % 5, k / 5]);
    let lines = elements().map(|v| [[1, 0], v]).chain([[[0, 0], [1, 0]]]);
    let terms = Vec::from_iter(lines.flat_map(|l| elements().map(move |w| (w, l, power(w, l, d)))));
    let mut found = HashMap::new();
    for (w, l, f) in &terms {
        for (other_w, _, g) in terms.iter().filter(|term| term.1 < *l) {
            let total = sum(f, g);
            if total.iter().all(|c| c[1] == 0) {
                let rank = [w, other_w].into_iter().filter(|&&w| w != [0, 0]).count();
                let is_rational = f.iter().chain(g).all(|c| c[1] == 0);
                let known =
                    found.entry(total.iter().map(|c| c[0]).collect()).or_insert((rank, false));
                known.1 |= is_rational;
            }
        }
    }
    found
}

#[test]
fn every_binary_form_over_f5_agrees_with_brute_force() {
    for d in 2..=4_u32 {
        let sums = by_brute_force(d as usize);
        for code in 0..5_u32.pow(d + 1) {
            let coefficients = Vec::from_iter((0..=d).map(|k| code / 5_u32.pow(k) % 5));
            let terms = (0..=d).map(|k| (coefficients[k as usize], [d - k, k]));
            let f = Polynomial::from_terms(["x", "y"], terms).unwrap();
            let result = waring::decompose(&f, &modulo(5).seed(code.into())).unwrap();
            let found = result.rank().map(|rank| (rank, result.fields().rational));
            assert_eq!(found, sums.get(&coefficients).copied(), "{f}");
        }
    }
}

#[test]
fn a_coefficient_that_vanishes_lowers_the_degree_or_removes_a_variable() {
    let f = "5*x^7 + (x + y)^3 + 10*z^3 + y^3".parse().unwrap();
    let result = waring::decompose(&f, &modulo(5)).unwrap();
    assert_eq!((result.degree(), result.essential_variables()), (3, 2));
    // This one is 0 at every point of F₅², and is not the zero polynomial.
    let vanishing = "x^3 + x^5*y - x*y^5".parse().unwrap();
    assert!(waring::decompose(&vanishing, &modulo(5)).is_err());
}

/// In so small a field, matrices that do not commute often pass the first test, and give linear forms that mean nothing.
#[test]
fn a_search_that_is_misled_ends_in_a_no() {
    let text = "[y^2, x^2 + 2*x*y, x^2 + 2*x*z + y^2 + y*z]";
    let f = Polynomial::read(text, &ReadOptions::new().several(true)).unwrap();
    for seed in 0..300 {
        let result = waring::decompose(&f, &modulo(3).seed(seed)).unwrap();
        assert_eq!(result.reason(), Some(Reason::NotCommuting));
    }
}

#[test]
fn a_black_box_may_answer_with_residues() {
    let residues = |p: u32| {
        let value = move |x: &[Integer]| {
            let l = x[1].clone() * 2_u32 + &x[0];
            (l.clone() * &l * &l + x[1].clone().square() * &x[1] * 3_u32).modulo(&p.into())
        };
        waring::decompose(&Polynomial::from_fn(["x", "y"], 3, value).unwrap(), &modulo(p))
    };
    assert!(residues(53).unwrap().to_string().starts_with("(x + 2*y)^3 + 3*y^3\n"));
    assert!(residues(47).unwrap_err().to_string().contains("48"));
}

#[test]
fn a_result_is_bound_to_its_prime() {
    let f = "x^3 + y^3".parse().unwrap();
    let json = waring::decompose(&f, &modulo(7)).unwrap().render(Format::Json);
    assert!(verifies(&f, &json, &modulo(7)));
    assert!(!verifies(&f, &json, &modulo(11)));
    assert!(!verifies(&f, &json, &Options::new()));
}
