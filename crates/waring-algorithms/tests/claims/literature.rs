//! The bounds past flattenings, and the searches for shorter terms. Each is forced on its own.

use proptest::prelude::*;
use waring_algorithms::{Argument, Method, Over, Plan, rank_by};
use waring_arith::{Rational, Sampler};
use waring_linalg::Matrix;
use waring_poly::{Circuit, Form};

use crate::methods::{by, hidden};
use crate::plant::*;

fn lower(method: Method, f: &Form) -> (usize, Argument) {
    let found = by(method, Over::Complex, f);
    (found.lower_bound, found.lower_bound_by.unwrap())
}

fn upper(method: Method, f: &Form) -> Option<usize> {
    by(method, Over::Complex, f).upper_bound
}

fn sum_of_monomials(n: usize, monomials: impl IntoIterator<Item = Vec<u32>>) -> Form {
    let monomial = |variables: Vec<u32>| {
        variables.into_iter().map(Circuit::variable).fold(Circuit::constant(1), Circuit::times)
    };
    form(n, monomials.into_iter().map(monomial).collect())
}

fn elementary(n: u32, d: u32) -> Form {
    let subsets = (0..1_u32 << n).filter(|bits| bits.count_ones() == d);
    sum_of_monomials(
        n as usize,
        subsets.map(|bits| (0..n).filter(|i| bits >> i & 1 == 1).collect()),
    )
}

fn vandermonde(n: u32) -> Form {
    let minus = |j| Circuit::constant(-1).times(Circuit::variable(j));
    let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
    let differences = pairs.map(|(i, j)| Circuit::sum(vec![Circuit::variable(i), minus(j)]));
    form(n as usize, vec![differences.fold(Circuit::constant(1), Circuit::times)])
}

fn planted(rows: &[&[i64]], d: u32) -> Form {
    let rows = Matrix::from_fn(rows.len(), rows[0].len(), |i, j| Rational::from(rows[i][j]));
    expanded(&powers(&mut Sampler::new(1), &rows, d).0)
}

#[test]
fn vandermondes_form_has_the_rank_of_its_apolar_ideal_in_any_coordinates() {
    let s = &mut Sampler::new(1);
    for (n, rank) in [(4, 6), (5, 24)] {
        assert_eq!(upper(Method::Intersection, &scrambled(s, &vandermonde(n), 0)), Some(rank));
    }
    assert_eq!(
        lower(Method::Generators, &scrambled(s, &vandermonde(5), 0)),
        (24, Argument::ApolarIdeal)
    );
}

#[test]
fn a_singular_locus_adds_its_dimension_in_any_coordinates() {
    let plane_and_quadric = hidden(5, &[(1, &[0, 1, 2]), (1, &[0, 3, 4])]);
    assert_eq!(lower(Method::SingularLocus, &plane_and_quadric), (8, Argument::SingularLocus));
    let cone = hidden(4, &[(1, &[0, 1, 1]), (1, &[0, 2, 2]), (1, &[0, 3, 3])]);
    assert_eq!(lower(Method::SingularLocus, &cone), (6, Argument::SingularLocus));
}

#[test]
fn a_space_of_directions_gives_a_difference_of_lengths() {
    let square_times_sphere = sum_of_monomials(4, (1..4).map(|i| vec![0, 0, i, i]));
    assert_eq!(lower(Method::Directions, &square_times_sphere), (9, Argument::Directions));
    assert_eq!(lower(Method::Directions, &elementary(6, 5)), (22, Argument::Directions));
}

#[test]
fn a_symmetric_form_has_terms_on_whole_orbits() {
    assert_eq!(upper(Method::Symmetry, &elementary(5, 4)), Some(16));
    assert_eq!(upper(Method::Symmetry, &elementary(7, 5)), Some(29));
    // No transposition fixes this one.
    let shifts = [[1, 2, 0, 0], [0, 1, 2, 0], [0, 0, 1, 2], [2, 0, 0, 1], [1, 1, 1, 1]];
    let power = |l: [i32; 4]| linear(&l.map(Rational::from)).pow(4);
    assert_eq!(upper(Method::Symmetry, &form(4, shifts.map(power).into())), Some(5));
}

#[test]
fn peeling_finds_terms_on_a_line_in_any_coordinates() {
    let f = planted(
        &[&[1, 0, 0, 0], &[0, 1, 0, 0], &[1, 1, 0, 0], &[0, 0, 1, 0], &[0, 0, 0, 1], &[1, 1, 1, 1]],
        4,
    );
    assert_eq!(upper(Method::Peeling, &f), Some(6));
    assert_eq!(upper(Method::Peeling, &scrambled(&mut Sampler::new(2), &f, 0)), Some(6));
}

#[test]
fn peeling_finds_small_terms_on_a_quadric_and_beside_a_free_power() {
    let s = &mut Sampler::new(3);
    let mut small = |r, n, d| {
        let rows = Matrix::from_fn(r, n, |_, _| Rational::from(s.signed(2)));
        expanded(&powers(s, &rows, d).0)
    };
    assert!(upper(Method::Peeling, &small(9, 4, 4)).is_some_and(|terms| terms <= 9));
    // With one more cube, a special cubic surface is a general one, which has five terms.
    let f = hidden(4, &[(1, &[0, 0, 1]), (1, &[0, 2, 3]), (1, &[1, 2, 2]), (1, &[3, 3, 3])]);
    assert!(upper(Method::Peeling, &f).is_some_and(|terms| terms <= 6));
}

#[test]
fn peeling_cuts_a_conic_that_has_no_small_point() {
    let s = &mut Sampler::new(4);
    let rows = Matrix::from_fn(8, 3, |_, _| Rational::from(s.signed(16)));
    assert_eq!(upper(Method::Peeling, &expanded(&powers(s, &rows, 4).0)), Some(7));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(96))]

    /// Entries of one bit make the points special, which is where these bounds bite.
    #[test]
    fn no_bound_passes_the_planted_length(seed: u64, n in 3..6_usize, d in 3..6_u32, r in 4..13_usize) {
        let s = &mut Sampler::new(seed);
        let entry = |_, j| Rational::from(if j == 0 { 1 } else { s.below(3) as i64 - 1 });
        let rows = Matrix::from_fn(r, n, entry);
        // Weights ±1 let terms cancel in part, as in a product.
        let term = |l: &[Rational]| Circuit::constant(2 * s.below(2) as i64 - 1).times(linear(l).pow(d));
        let f = form(n, rows.rows().map(term).collect());
        let mut plan = Plan::default();
        plan.methods = &[Method::Generators, Method::SingularLocus, Method::Directions];
        plan.border = true;
        let found = rank_by(&f, plan, 64, s).unwrap();
        prop_assert!(found.lower_bound <= r && found.border.unwrap().lower_bound <= r);
    }

    /// The rank of a monomial is known, and the bounds reach it.
    #[test]
    fn no_bound_passes_the_rank_of_a_monomial(mut exponents in prop::collection::vec(1..4_u32, 3..5)) {
        let f = monomial(&exponents);
        exponents.sort_unstable();
        let rank: usize = exponents[1..].iter().map(|&a| a as usize + 1).product();
        prop_assert!(lower(Method::Generators, &f).0 <= rank && lower(Method::SingularLocus, &f).0 <= rank);
        prop_assert_eq!(lower(Method::Directions, &f).0, rank);
    }
}
