//! Planted blocks come back from any coordinates.

use proptest::prelude::*;
use waring_algorithms::{Check, Engine, Split, split, verify_split};
use waring_arith::{Rational, Sampler};
use waring_poly::{BlackBox, Circuit, Symbol};

use crate::plant::*;

/// A polynomial of degree d that does not split over Q.
#[derive(Clone, Copy, Debug)]
enum Atom {
    Power,
    Tangent,
    Triangle,
    /// Its Hessian is singular everywhere.
    Perazzo,
    /// Three conjugate powers.
    Orbit,
    /// Two conjugate tangents, so its centre has a radical.
    ConjugateTangents,
}

impl Atom {
    /// Its variables, and its blocks over C.
    fn shape(self) -> (usize, usize) {
        match self {
            Self::Power => (1, 1),
            Self::Tangent => (2, 1),
            Self::Triangle => (3, 1),
            Self::Perazzo => (5, 1),
            Self::Orbit => (3, 3),
            Self::ConjugateTangents => (4, 2),
        }
    }

    fn on(self, s: &mut Sampler, rows: &[&[Rational]], d: u32) -> Circuit {
        match self {
            Self::Power => product(rows, &[d]),
            Self::Tangent => product(rows, &[d - 1, 1]),
            Self::Triangle => product(rows, &[d - 2, 1, 1]),
            Self::Perazzo => {
                let term =
                    |k: u32| product(rows, &[d - 1 - k, k]).times(linear(rows[2 + k as usize]));
                Circuit::sum((0..3).map(term).collect())
            }
            Self::Orbit => orbit(s, &[-2, 0, 0, 1], &rows[..3], d),
            Self::ConjugateTangents => {
                let root = rows[0].len() as u32;
                let t = || Circuit::variable(root);
                let l =
                    |i: usize| Circuit::sum(vec![linear(rows[i]), t().times(linear(rows[i + 1]))]);
                let modulus = Circuit::sum(vec![t().pow(2), Circuit::constant(-3)]);
                Circuit::root_sum(root, modulus, l(0).pow(d - 1).times(l(2)))
            }
        }
    }
}

fn atoms() -> impl Strategy<Value = Vec<Atom>> {
    use Atom::*;
    let all = vec![Power, Tangent, Triangle, Perazzo, Orbit, ConjugateTangents];
    prop::collection::vec(prop::sample::select(all), 1..4)
}

/// The atoms on independent linear forms, with the degrees in turn, and the number of variables.
fn planted(
    s: &mut Sampler,
    atoms: &[Atom],
    degrees: &[u32],
    spare: usize,
) -> (usize, Vec<Circuit>) {
    let n: usize = atoms.iter().map(|atom| atom.shape().0).sum();
    let basis = independent(s, n, n + spare, 2);
    let mut rows = basis.rows();
    let mut summands = Vec::new();
    for (atom, &d) in atoms.iter().zip(degrees.iter().cycle()) {
        summands.push(atom.on(s, &rows.by_ref().take(atom.shape().0).collect::<Vec<_>>(), d));
    }
    (n + spare, summands)
}

fn verified(f: &dyn BlackBox, s: &mut Sampler) -> Split {
    let found = split(f, &settings(Engine::Fast), s).unwrap();
    let check = verify_split(f, &found, 64, s).unwrap();
    assert!(!matches!(check, Check::Fails(_)), "{check:?}");
    found
}

fn sorted(shapes: impl Iterator<Item = (usize, usize)>) -> Vec<(usize, usize)> {
    let mut shapes: Vec<_> = shapes.collect();
    shapes.sort_unstable();
    shapes
}

fn shapes(found: &Split) -> Vec<(usize, usize)> {
    sorted(found.blocks.iter().map(|block| (block.forms.height(), block.conjugates)))
}

proptest! {
    #![proptest_config(crate::config(24))]

    #[test]
    fn the_blocks_of_a_form_return(seed: u64, atoms in atoms(), d in 3u32..5, spare in 0usize..2) {
        let s = &mut Sampler::new(seed);
        let (n, summands) = planted(s, &atoms, &[d], spare);
        let f = form(n, summands);
        let found = verified(&expanded(&f), s);
        prop_assert_eq!(shapes(&found), sorted(atoms.iter().map(|atom| atom.shape())));
        // They are unique.
        let again = verified(&opaque(&f), s);
        let forms = |found: Split| found.blocks.into_iter().map(|block| block.forms).collect::<Vec<_>>();
        prop_assert_eq!(forms(again), forms(found));
    }

    #[test]
    fn the_blocks_of_mixed_degrees_return(seed: u64, mut atoms in atoms(), low in 1u32..3) {
        let s = &mut Sampler::new(seed);
        atoms.insert(0, Atom::Power);
        let (n, mut summands) = planted(s, &atoms, &[low, 4, 3, 5], 1);
        summands.push(Circuit::constant(7));
        let found = verified(&form(n, summands), s);
        prop_assert_eq!(shapes(&found), sorted(atoms.iter().map(|atom| atom.shape())));
    }

    #[test]
    fn conjugate_blocks_part_over_their_field(seed: u64, d in 3u32..5, radicand in 2i64..4) {
        let s = &mut Sampler::new(seed);
        let (n, mut summands) = planted(s, &[Atom::ConjugateTangents, Atom::Triangle], &[d], 0);
        summands[1] = Circuit::variable(n as u32 + 1).times(summands[1].clone());
        let found = verified(&form_over(n, Some(Symbol::Sqrt(radicand.into())), summands), s);
        let expected = if radicand == 3 { vec![(2, 1), (2, 1), (3, 1)] } else { vec![(3, 1), (4, 2)] };
        prop_assert_eq!(shapes(&found), expected);
    }

    #[test]
    fn a_quadric_falls_into_squares(seed: u64, r in 1usize..6) {
        let s = &mut Sampler::new(seed);
        let rows = independent(s, r, 6, 3);
        prop_assert_eq!(shapes(&verified(&expanded(&powers(s, &rows, 2).0), s)), vec![(1, 1); r]);
    }
}

#[test]
fn a_split_that_is_not_the_finest_is_rejected() {
    let s = &mut Sampler::new(0);
    let x = Circuit::variable;
    let f = form(3, vec![x(0).pow(2).times(x(1)), x(2).pow(3)]);
    let mut claim = verified(&monomial(&[1, 1, 1]), s);
    claim.blocks[0].reduced = f.polynomial().clone();
    assert!(matches!(verify_split(&f, &claim, 64, s).unwrap(), Check::Fails(_)));
}

#[test]
fn a_form_that_needs_many_hessians_stays_within_the_limits() {
    let squares = (1..70).map(|i| Circuit::variable(i).pow(2)).collect();
    let f = form(70, vec![Circuit::variable(0).times(Circuit::sum(squares))]);
    assert_eq!(shapes(&verified(&f, &mut Sampler::new(0))), [(70, 1)]);
}

/// The centre alone would take n⁴ operations at each prime, and refuses over 256 variables.
#[test]
fn the_work_of_a_split_is_cubic_at_each_prime() {
    let work = |blocks: usize| {
        let s = &mut Sampler::new(1);
        let matrix = independent(s, 3 * blocks, 3 * blocks, 3);
        let rows: Vec<&[Rational]> = matrix.rows().collect();
        let f =
            form(3 * blocks, rows.chunks(3).map(|rows| Atom::Triangle.on(s, rows, 3)).collect());
        let (meter, mut sampler) = metered(2);
        assert_eq!(split(&f, &settings(Engine::Fast), &mut sampler).unwrap().blocks.len(), blocks);
        let phases = meter.phases();
        let cuts = phases.iter().find(|phase| phase.name == "blocks").unwrap();
        cuts.field_operations / cuts.primes
    };
    assert!(work(20) <= 10 * work(10));

    let x = Circuit::variable;
    let ring = (0..260).map(|i| x(i).times(x((i + 1) % 260)).times(x((i + 3) % 260)));
    let found = split(&form(260, ring.collect()), &settings(Engine::Fast), &mut Sampler::new(3));
    assert_eq!(found.unwrap().blocks.len(), 1);
}
