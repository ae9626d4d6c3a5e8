//! Polynomials go in and come out as values.

use proptest::prelude::*;
use waring::{CoefficientField, Error, Number, Options, Polynomial, Rational, ReadOptions};

fn terms(text: &str, options: &ReadOptions) -> Vec<(Number, Vec<u32>)> {
    Polynomial::read(text, options).unwrap().terms().unwrap()
}

fn cube_root() -> CoefficientField {
    waring::number_field("a", [-2, 0, 0, 1], [1.26, 0.0]).unwrap()
}

proptest! {
    #![proptest_config(crate::config(64))]

    /// The tensor of Σ w·lᵈ is Σ w·l ⊗ … ⊗ l, here with every entry listed.
    #[test]
    fn powers_entries_terms_and_text_agree(
        planted in prop::collection::vec((-9..9i32, [-4..4i32, -4..4i32, -4..4i32]), 0..4),
        degree in 1..5u32,
    ) {
        let names = ["x1", "x2", "x3"];
        let powers = Polynomial::from_powers(names, degree, planted.clone()).unwrap();
        let entries = (0..3usize.pow(degree)).map(|position| {
            let index: Vec<usize> = (0..degree).map(|k| position / 3usize.pow(k) % 3).collect();
            let term = |(w, l): &(i32, [i32; 3])| w * index.iter().map(|&i| l[i]).product::<i32>();
            let value: i32 = planted.iter().map(term).sum();
            (index, value)
        });
        let expected = powers.terms().unwrap();
        prop_assert_eq!(&Polynomial::from_entries(3, entries).unwrap().terms().unwrap(), &expected);
        let listed = Polynomial::from_terms(names, expected.clone()).unwrap();
        for f in [powers, listed] {
            prop_assert_eq!(&terms(&f.to_string(), &ReadOptions::new().variables(names)), &expected);
        }
    }
}

#[test]
fn each_constructor_takes_a_number_field() {
    let field = cube_root();
    let number = |coordinates: &[i32]| Number::new(&field, coordinates.iter().copied());
    let text = "(x1 + a*x2)^3 - a*x2^3";
    let expected = terms(text, &ReadOptions::new().field(field.clone()));
    let powers =
        [(number(&[1]), [number(&[1]), number(&[0, 1])]), (number(&[0, -1]), [0.into(), 1.into()])];
    let entries = [
        ([0, 0, 0], number(&[1])),
        ([1, 0, 0], number(&[0, 1])),
        ([0, 1, 1], number(&[0, 0, 1])),
        ([1, 1, 1], number(&[2, -1])),
    ];
    for f in [
        Polynomial::from_powers(["x1", "x2"], 3, powers).unwrap(),
        Polynomial::from_entries(2, entries).unwrap(),
        Polynomial::from_terms(["x1", "x2"], expected.clone()).unwrap(),
    ] {
        assert_eq!(f.terms().unwrap(), expected);
        let result = waring::decompose(&f, &Options::new()).unwrap();
        assert!(result.to_string().contains("(x1 + a*x2)^3"), "{result}");
    }
}

#[test]
fn square_roots_and_constants_pass_through_a_list_of_terms() {
    for text in ["(sqrt(2)*x + sqrt(3)*I*y + 1)^2", "sqrt(6) + 0*x", "7", "x - x"] {
        let f: Polynomial = text.parse().unwrap();
        let again = Polynomial::from_terms(f.variables(), f.terms().unwrap()).unwrap();
        let difference = format!("t*({text} - ({again}))");
        assert_eq!(terms(&difference, &ReadOptions::new()), [], "{text}");
    }
}

#[test]
fn values_keep_their_explicit_hessians() {
    const N: usize = 40;
    let names = || (1..=N).map(|i| format!("x{i}"));
    let axis = |i| (0..N).map(|j| u32::from(i == j)).collect::<Vec<u32>>();
    let cube = |i| axis(i).iter().map(|e| 3 * e).collect::<Vec<u32>>();
    for f in [
        Polynomial::from_terms(names(), (0..N).map(|i| (1, cube(i)))),
        Polynomial::from_powers(names(), 3, (0..N).map(|i| (1, axis(i)))),
        Polynomial::from_entries(N, (0..N).map(|i| ([i; 3], 1))),
    ] {
        let result = waring::decompose(&f.unwrap(), &Options::new().stats(true)).unwrap();
        let calls: u64 = result.stats().unwrap().phases.iter().map(|p| p.black_box_calls).sum();
        assert!(result.rank() == Some(N) && calls < N as u64, "{calls}");
    }
}

#[test]
fn bad_values_are_refused_with_their_cause() {
    let a = Number::new(&cube_root(), [0, 1]);
    let i = Number::new(&waring::number_field("i", [1, 0, 1], [0, 1]).unwrap(), [0, 1]);
    for (f, cause) in [
        (Polynomial::from_terms(["x", "y"], [(1, [3])]), "has 1 exponents, for 2 variables"),
        (Polynomial::from_terms(["x", "x"], [(1, [3, 0])]), "twice"),
        (Polynomial::from_terms(["x + y"], [(1, [3])]), "not a valid name"),
        (Polynomial::from_terms(["x", "y"], [(1, [u32::MAX; 2])]), "degree"),
        (Polynomial::from_terms(["a"], [(&a, [3])]), "generator"),
        (Polynomial::from_terms(["x"], [(&a, [3]), (&i, [2])]), "two different number fields"),
        (Polynomial::from_powers(["x"], 3, [(1, [1, 2])]), "has 2 entries"),
        (Polynomial::from_powers(["x"], u32::MAX, [(1, [2])]), "limit"),
        (Polynomial::from_entries(2, [([0, 2], 1)]), "start at 0"),
        (Polynomial::from_entries(2, [(vec![0, 1], 1), (vec![0], 1)]), "length"),
        (Polynomial::from_entries(2, [([0, 1], 1), ([1, 0], 0)]), "not symmetric"),
        (Polynomial::from_entries(usize::MAX, [([0], 1)]), "number of variables"),
    ] {
        let message = f.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn blocks_and_reduced_polynomials_are_passed_on() -> Result<(), Error> {
    let options = &Options::new();
    let f = Polynomial::read("(x + a*y)^2*z + a*w^3", &ReadOptions::new().field(cube_root()))?;
    let reduced = waring::minimize(&f, options)?.polynomial();
    assert_eq!(reduced.variables(), ["w", "x", "z"]);
    let blocks = waring::split(&reduced, options)?;
    let ranks =
        blocks.blocks().map(|block| waring::rank(&block.polynomial(), options).unwrap().rank());
    assert!(ranks.eq([Some(1), Some(3)]));
    let a = Number::new(&cube_root(), [0, 1]);
    assert_eq!(blocks.blocks().next().unwrap().polynomial().terms()?, [(a, vec![3])]);

    let opaque = Polynomial::from_fn(["x", "y"], 2, |v| Rational::from((v[0].clone() * &v[1], 3)))?;
    assert_eq!(opaque.terms()?, [((1, 3).into(), vec![1, 1])]);
    Ok(())
}

#[test]
fn an_open_rank_gives_its_terms() -> Result<(), Error> {
    let f: Polynomial = "a*b*c + b*c*d + c*d*e + d*e*a + e*a*b + a*c*f + b*f*g + c*e*g".parse()?;
    let result = waring::rank(&f, &Options::new())?;
    assert_eq!(result.rank(), None);
    let terms = result.rational_terms().unwrap().into_iter().map(|term| (term.weight, term.form));
    assert_eq!(Polynomial::from_powers(f.variables(), 3, terms)?.terms()?, f.terms()?);
    Ok(())
}
