//! An expansion is exact, or else an error, whatever its budget.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use waring_arith::{Monitor, Rational, Rationals, Ring, Sampler};
use waring_poly::*;
use waring_univariate::{Embedding, Poly, Quotient};

const AMPLE: u64 = 1 << 23;

/// In every case the variables are x and y, and the symbols follow.
const X: u32 = 0;
const Y: u32 = 1;
const T: u32 = 2;
const A: u32 = 3;
const B: u32 = 4;

fn at(index: u32) -> Circuit {
    Circuit::variable(index)
}

fn int(n: i32) -> Circuit {
    Circuit::constant(n)
}

fn sum<const N: usize>(summands: [Circuit; N]) -> Circuit {
    Circuit::sum(summands.into())
}

fn form_of(f: &Polynomial) -> Form {
    Form::new(f, 64, &mut Sampler::new(0)).unwrap()
}

fn polynomial(constants: &[Symbol], circuit: Circuit) -> Polynomial {
    Polynomial::new(2, [&[Symbol::Root], constants].concat(), circuit).unwrap()
}

/// Σ x/(t + 2)ᵐ⁻¹ over the roots of tᵐ − t − 1.
fn dividing_root_sum(m: u32) -> Polynomial {
    let modulus = sum([at(T).pow(m), int(-1).times(at(T)), int(-1)]);
    let body = at(X).times(sum([at(T), int(2)]).pow(m - 1).inverse());
    polynomial(&[], Circuit::root_sum(T, modulus, body))
}

fn cases() -> Vec<Polynomial> {
    let square_roots = [Symbol::Sqrt(2.into()), Symbol::Sqrt((-3).into())];
    let minpoly = Poly::from_ints(&Rationals, &[-2, 0, 0, 1]);
    let embedding = Embedding::new(&minpoly, [(5, 4).into(), 0.into()]).unwrap();
    let cube_root = [Symbol::Generator(CoefficientField::named("a", embedding))];
    let cube = |slope: Circuit| sum([at(X), slope.times(at(Y))]).pow(3);
    let over_roots = |modulus: Circuit| {
        Circuit::root_sum(T, modulus, cube(at(T)).times(sum([at(T), int(5)]).inverse()))
    };
    let pair = |symbol: u32| sum([cube(at(symbol)), cube(int(-1).times(at(symbol)))]);
    vec![
        dividing_root_sum(6),
        polynomial(&[], sum([cube(int(7).inverse()), int(-1).times(at(X).pow(3)), int(2).pow(0)])),
        polynomial(&[], sum([cube(int(2)), int(-1).times(cube(int(2)))])),
        // A modulus of degree 1 that is not monic, and one with a repeated root.
        polynomial(&[], over_roots(sum([int(3).times(at(T)), int(1)]))),
        polynomial(&[], over_roots(sum([at(T), int(1)]).pow(2).times(at(T)))),
        polynomial(&square_roots, cube(sum([at(A), at(B), int(1)]).inverse())),
        polynomial(&square_roots, sum([pair(A), pair(B)])),
        polynomial(&square_roots, over_roots(sum([at(A).times(at(T).pow(2)), at(B)]))),
        polynomial(&cube_root, over_roots(sum([at(T).pow(3), at(A).times(at(T)), int(1)]))),
    ]
}

/// Compares an expansion with the circuit, at a point far larger than any coefficient.
#[track_caller]
fn assert_exact(form: &Form, expansion: &Poly<Expansion>) {
    let point = [Rational::from(3) << 200, Rational::from(7) << 2000];
    let mut values = Vec::new();
    for coefficient in expansion.iter() {
        let mut terms = SparsePolynomial::default();
        for (monomial, c) in coefficient {
            assert!(!c.is_zero() && monomial.is_sorted_by(|a, b| a.variable < b.variable));
            terms.push(c, monomial);
        }
        values.push(terms.value(&Rationals, &point).unwrap());
    }
    assert_eq!(values, form.affine_value(&point).unwrap().to_vec());
}

#[test]
fn every_budget_gives_the_exact_expansion_or_the_error() {
    for f in cases() {
        let form = form_of(&f);
        let exact = form.expand(AMPLE).unwrap();
        assert_exact(&form, &exact);
        let mut budget = 0;
        while matches!(form.try_expand(budget, &Monitor::default()), Err(Error::Spent)) {
            budget += 1;
        }
        assert!(budget > 0 && form.expand(budget - 1).is_none());
        for enough in budget..budget + 10 {
            assert_eq!(form.try_expand(enough, &Monitor::default()).unwrap(), exact);
        }
    }
}

#[test]
fn a_budget_may_run_out_within_a_long_inversion() {
    let form = form_of(&dividing_root_sum(60));
    for bits in 0..=16 {
        assert!(matches!(form.try_expand(1 << bits, &Monitor::default()), Err(Error::Spent)));
    }
    assert_exact(&form, &form.expand(u64::MAX).unwrap());
}

#[test]
fn long_numbers_and_long_monomials_cost_more() {
    const BUDGET: u64 = 1 << 12;
    let fits = |variables: u32, c: Rational| {
        let monomial: Vec<_> =
            (0..variables).map(|variable| Power { variable, exponent: 1 }).collect();
        let circuit = sum([SparsePolynomial::term(c, &monomial).into(), at(X)]).pow(10);
        let f = Polynomial::new(variables as usize, vec![], circuit).unwrap();
        form_of(&f).expand(BUDGET).is_some()
    };
    assert!(fits(2, 3.into()));
    assert!(!fits(2000, 3.into()));
    assert!(!fits(2, Rational::from(3) << 20_000));
}

#[test]
fn an_expansion_can_be_cancelled_midway() {
    let form = form_of(&polynomial(&[], sum([at(X), at(Y), int(1)]).pow(100_000)));
    let reports = AtomicU64::new(0);
    let monitor = Monitor::default().with_hook(move |_| {
        let earlier = reports.fetch_add(1, Ordering::Relaxed);
        if earlier < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert!(matches!(form.try_expand(AMPLE, &monitor), Err(Error::Cancelled(_))));
}

#[test]
fn the_ring_of_expansions_agrees_with_the_expansion_of_a_form() {
    let budget = AtomicU64::new(AMPLE);
    let ring = Expansions(&budget);
    let half = ring.inv(&ring.int(2)).unwrap();
    let base = ring.sub(&ring.variable(0), &ring.mul(&half, &ring.pow(&ring.variable(1), 5)));
    let circuit = sum([at(X), int(-2).inverse().times(at(Y).pow(5))]).pow(4);
    let expected = form_of(&polynomial(&[], circuit)).expand(AMPLE).unwrap();
    assert_eq!(expected.to_vec(), [ring.pow(&base, 4)]);
    assert!(!ring.is_spent());
}

#[test]
fn the_ring_of_expansions_survives_the_end_of_its_allowance() {
    let mut endings = [0, 0];
    for allowance in 0..200 {
        let budget = AtomicU64::new(allowance);
        let ring = Expansions(&budget);
        let x = ring.variable(0);
        // (x + 1)² − x·(x + 2) is a unit only after its terms have cancelled.
        let square = ring.pow(&ring.add(&x, &ring.one()), 2);
        let unit = ring.sub(&square, &ring.mul(&x, &ring.add(&x, &ring.int(2))));
        let mut quotient = [x.clone()];
        ring.divide(&mut quotient, &unit);

        let modulus = Poly::new(&ring, vec![x.clone(), ring.int(3), ring.int(2)]);
        let extension = Quotient::new(&ring, &modulus).unwrap();
        let trace = extension.trace(&extension.pow(&extension.generator(), 2));
        endings[usize::from(ring.is_spent())] += 1;
        if !ring.is_spent() {
            budget.store(AMPLE, Ordering::Relaxed);
            assert_eq!(ring.add(&trace, &quotient[0]), ring.rational(&(9, 4).into()).unwrap());
        }
    }
    assert!(endings.iter().all(|&count| count > 0));

    for terms in [1, 2] {
        let budget = AtomicU64::new(10_000);
        let ring = Expansions(&budget);
        let base = ring.add(&ring.variable(0), &ring.int(terms - 1));
        ring.pow(&base, u64::MAX);
        assert!(ring.is_spent());
    }
}

#[test]
fn embedding_moves_the_variables_and_keeps_the_symbols() {
    let point = [5, 7, 11, 13].map(Rational::from);
    for f in cases() {
        let embedded = f.embed(&[3, 1], 4).unwrap();
        let expected = form_of(&f).affine_value(&[13.into(), 7.into()]).unwrap();
        assert_eq!(form_of(&embedded).affine_value(&point), Some(expected));
    }
    let f = dividing_root_sum(2);
    for positions in [&[0][..], &[0, 1, 2], &[1, 1], &[0, 4]] {
        assert!(matches!(f.embed(positions, 4), Err(Error::Malformed(_))));
    }
    assert!(matches!(f.embed(&[0, 1], usize::MAX), Err(Error::Limit(limits::VARIABLES))));
}
