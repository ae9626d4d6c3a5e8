//! The bounds on a rank hold on planted sums of every kind, in all coordinates.

use proptest::prelude::*;
use waring_algorithms::{Check, Over, Plan, Rank, rank_by, verify_rank};
use waring_arith::{Rational, Ring, Sampler};
use waring_linalg::Matrix;
use waring_poly::{BlackBox, Circuit, Form, Symbol};

use crate::plant::*;

/// The bounds by some plan, in which no method gives up. `verify_rank` must accept them.
pub(crate) fn bounded(f: &dyn BlackBox, plan: Plan, s: &mut Sampler) -> Rank {
    let found = rank_by(f, plan, 64, s).unwrap();
    assert_eq!(found.abandoned, []);
    let check = verify_rank(f, &found, 64, s).unwrap();
    assert!(!matches!(check, Check::Fails(_)), "{check:?} for {found:?}");
    found
}

pub(crate) fn over(field: Over) -> Plan<'static> {
    let mut plan = Plan::default();
    plan.over = field;
    plan
}

/// Where the linear forms of a planted sum lie.
#[derive(Clone, Copy, Debug)]
enum Position {
    General,
    /// Entries −1, 0 and 1, which make every kind of coincidence.
    Tiny,
    /// All but the first n on one line.
    Collinear,
    /// Each after the first n is a multiple of an earlier one.
    Repeated,
    /// On the rational normal curve.
    OnACurve,
}

fn position() -> impl Strategy<Value = Position> {
    use Position::*;
    prop::sample::select(vec![General, Tiny, Collinear, Repeated, OnACurve])
}

fn points(s: &mut Sampler, position: Position, r: usize, n: usize) -> Matrix<Rational> {
    let basis = independent(s, n, n, 2);
    let mut rows: Vec<Vec<i64>> = Vec::new();
    while rows.len() < r {
        let i = rows.len();
        let row: Vec<i64> = match position {
            Position::Tiny => (0..n).map(|_| s.signed(1)).collect(),
            Position::Collinear if i >= n => {
                (0..n).map(|j| if j < 2 { s.signed(9) } else { 0 }).collect()
            }
            Position::Repeated if i >= n => {
                rows[s.below(i as u64) as usize].iter().map(|x| 2 * x).collect()
            }
            Position::OnACurve => (0..n as u32).map(|j| (i as i64 - 3).pow(j)).collect(),
            _ => (0..n).map(|_| s.signed(9)).collect(),
        };
        if row.iter().any(|&x| x != 0) {
            rows.push(row);
        }
    }
    Matrix::from_fn(r, n, |i, j| Q.int(rows[i][j])).mul(Q, &basis)
}

/// A sum of a few monomials, so mostly a special form.
fn sparse(s: &mut Sampler, n: usize, d: u32, monomials: usize) -> Form {
    let variable = |s: &mut Sampler| Circuit::variable(s.below(n as u64) as u32);
    let mut monomial =
        |c| (0..d).fold(Circuit::constant(c), |product, _| product.times(variable(s)));
    expanded(&form(n, (1..=monomials as i64).map(&mut monomial).collect()))
}

proptest! {
    #![proptest_config(crate::config(96))]

    #[test]
    fn the_lower_bound_never_exceeds_a_planted_length(
        seed: u64, position in position(), n in 2usize..5, extra in 0usize..5, d in 3u32..7, real: bool
    ) {
        let s = &mut Sampler::new(seed);
        let rows = points(s, position, n + extra, n);
        let (f, planted) = powers(s, &rows, d);
        let field = if real { Over::Real } else { Over::Complex };
        let found = bounded(&expanded(&f), over(field), s);
        prop_assert!(found.lower_bound <= n + extra && found.upper_bound.is_some());
        if found.unique == Some(true) && found.rank == Some(n + extra) {
            prop_assert!(same_orbits(&found.orbits, &planted));
        }
    }

    #[test]
    fn a_rank_is_the_same_in_other_coordinates(
        seed: u64, n in 2usize..5, d in 3u32..6, monomials in 1usize..4, spare in 0usize..2, real: bool
    ) {
        let s = &mut Sampler::new(seed);
        let f = sparse(s, n, d, monomials);
        let plan = over(if real { Over::Real } else { Over::Complex });
        let before = bounded(&f, plan, s);
        let after = bounded(&scrambled(s, &f, spare), plan, s);
        prop_assert!(Some(after.lower_bound) <= before.upper_bound);
        prop_assert!(Some(before.lower_bound) <= after.upper_bound);
        if before.rank.is_some() && !real {
            prop_assert_eq!(after.lower_bound, before.lower_bound);
        }
        if let (Some(unique), Some(again)) = (before.unique, after.unique) {
            prop_assert_eq!(unique, again);
        }
    }

    #[test]
    fn every_plane_cubic_has_a_rank_in_all_coordinates(seed: u64, monomials in 1usize..6) {
        let s = &mut Sampler::new(seed);
        let f = sparse(s, 3, 3, monomials);
        let before = bounded(&f, Plan::default(), s);
        let after = bounded(&scrambled(s, &f, 0), Plan::default(), s);
        prop_assert!(before.rank.is_some());
        prop_assert_eq!(after.rank, before.rank);
    }

    #[test]
    fn every_binary_form_up_to_degree_six_has_a_real_rank(
        seed: u64, d in 3u32..7, pairs in 0u32..4, repeats: bool
    ) {
        let s = &mut Sampler::new(seed);
        let pairs = pairs.min(d / 2);
        let size = if repeats { 1 } else { 20 };
        let mut line = || linear(&[Q.one(), Q.int(s.signed(size))]);
        let mut f = Circuit::constant(1);
        for _ in 0..pairs {
            f = f.times(Circuit::sum(vec![line().pow(2), Circuit::variable(1).pow(2)]));
        }
        for _ in 2 * pairs..d {
            f = f.times(line());
        }
        let f = expanded(&form(2, vec![f]));
        let real = bounded(&f, over(Over::Real), s).rank.unwrap();
        let complex = bounded(&f, Plan::default(), s).rank.unwrap();
        prop_assert!(complex <= real);
        // The real rank is d exactly if all roots are real, unless the form is a power.
        prop_assert_eq!(real == d as usize, pairs == 0 && complex > 1);
        prop_assert_eq!(bounded(&scrambled(s, &f, 1), over(Over::Real), s).rank, Some(real));
    }
}

proptest! {
    #![proptest_config(crate::config(12))]

    #[test]
    fn sums_of_monomials_in_separate_variables_have_their_known_rank(
        seed: u64, first in 0usize..3, second in 0usize..3
    ) {
        let s = &mut Sampler::new(seed);
        let known: [(&[u32], usize); 3] = [(&[1, 3], 4), (&[2, 2], 3), (&[1, 1, 2], 6)];
        let (a, rank_of_a) = known[first];
        let (b, rank_of_b) = known[second];
        let basis = independent(s, a.len() + b.len() + 1, 8, 2);
        let rows: Vec<_> = basis.rows().collect();
        let summands = vec![product(&rows[1..], a), product(&rows[1 + a.len()..], b), product(&rows, &[4])];
        let found = bounded(&expanded(&form(8, summands)), Plan::default(), s);
        prop_assert_eq!(found.rank, Some(rank_of_a + rank_of_b + 1));
    }

    #[test]
    fn closures_and_irrational_coefficients_have_the_same_rank(seed: u64, kind in 0usize..3) {
        let s = &mut Sampler::new(seed);
        let (r, n, d) = [(5, 4, 3), (6, 4, 4), (7, 3, 5)][kind];
        let rows = general(s, r, n);
        let (f, planted) = powers(s, &rows, d);
        prop_assert!(same_orbits(&bounded(&opaque(&f), Plan::default(), s).orbits, &planted));

        // Each linear form gains √2·x₀.
        let root = Circuit::variable(n as u32 + 1).times(Circuit::variable(0));
        let twisted = |row: &[Rational]| Circuit::sum(vec![root.clone(), linear(row)]).pow(d);
        let f = form_over(n, Some(Symbol::Sqrt(2.into())), rows.rows().map(twisted).collect());
        let found = bounded(&f, over(Over::Real), s);
        prop_assert_eq!((found.rank, found.unique), (Some(r), Some(true)));
    }
}
