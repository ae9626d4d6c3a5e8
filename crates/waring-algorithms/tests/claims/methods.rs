//! Each method of `rank` on its own, so that no other can cover for it.

use std::sync::atomic::{AtomicUsize, Ordering};

use waring_algorithms::{
    Argument, Check, Error, Fitting, Method, Over, Plan, Rank, rank_by, verify_rank,
};
use waring_arith::Sampler;
use waring_poly::{Circuit, Form};

use crate::bounds::{bounded, over};
use crate::plant::*;

pub(crate) fn by(method: Method, field: Over, f: &Form) -> Rank {
    let methods = [method];
    let mut plan: Plan = over(field);
    plan.methods = &methods;
    let s = &mut Sampler::new(1);
    let mut found = rank_by(f, plan, 64, s).unwrap();
    assert_eq!(found.abandoned, []);
    // Uniqueness would be computed again by all the methods.
    let unique = found.unique.take();
    assert!(!matches!(verify_rank(f, &found, 64, s).unwrap(), Check::Fails(_)), "{method:?}");
    found.unique = unique;
    found
}

fn summary(found: &Rank) -> (usize, Argument, Option<usize>) {
    (found.lower_bound, found.lower_bound_by.unwrap(), found.upper_bound)
}

/// A sum of monomials, each given by its variables, in random coordinates.
pub(crate) fn hidden(n: usize, monomials: &[(i64, &[u32])]) -> Form {
    let monomial = |&(c, variables): &(i64, &[u32])| {
        variables.iter().map(|&i| Circuit::variable(i)).fold(Circuit::constant(c), Circuit::times)
    };
    scrambled(&mut Sampler::new(2), &form(n, monomials.iter().map(monomial).collect()), 1)
}

fn returns_planted_terms(method: Method, r: usize, n: usize, d: u32) -> Rank {
    let s = &mut Sampler::new(3);
    let rows = general(s, r, n);
    let (f, planted) = powers(s, &rows, d);
    let found = by(method, Over::Complex, &expanded(&f));
    assert_eq!(found.rank, Some(r), "{r} of degree {d} in {n}");
    assert!(same_orbits(&found.orbits, &planted), "{r} of degree {d} in {n}");
    found
}

#[test]
fn binary_forms_follow_sylvester() {
    let f = hidden(2, &[(1, &[0, 0, 0, 1, 1])]);
    assert_eq!(summary(&by(Method::Binary, Over::Complex, &f)), (4, Argument::Sylvester, Some(4)));
    assert_eq!(summary(&by(Method::Binary, Over::Real, &f)), (5, Argument::RealBinary, Some(5)));
}

#[test]
fn a_product_has_the_rank_of_its_monomial() {
    let s = &mut Sampler::new(4);
    for (exponents, rank, is_rational) in [
        (&[1, 1, 1][..], 4, true),
        (&[1, 2, 3], 12, true),
        (&[2, 2, 2], 9, false),
        (&[1, 1, 1, 1, 1], 16, true),
    ] {
        let found = by(Method::Product, Over::Complex, &scrambled(s, &monomial(exponents), 1));
        assert_eq!((found.rank, found.unique), (Some(rank), Some(false)));
        assert_eq!(found.orbits.len() == rank, is_rational);
    }
    let real = by(Method::Product, Over::Real, &monomial(&[2, 2, 2]));
    assert_eq!((real.lower_bound, real.lower_bound_by), (10, Some(Argument::RealMonomial)));
}

#[test]
fn a_direct_sum_adds_only_what_is_proved_to_add() {
    let triangles = hidden(7, &[(1, &[0, 1, 2]), (1, &[3, 4, 5]), (1, &[6, 6, 6])]);
    let found = by(Method::DirectSum, Over::Complex, &triangles);
    assert_eq!(summary(&found), (9, Argument::DirectSum, Some(9)));

    // Each block has rank 5, but no theorem that is used here makes that 10.
    let tangents = hidden(6, &[(1, &[0, 0, 1]), (1, &[0, 2, 2]), (1, &[3, 3, 4]), (1, &[3, 5, 5])]);
    let found = by(Method::DirectSum, Over::Complex, &tangents);
    assert_eq!((found.rank, found.upper_bound), (None, Some(10)));
}

#[test]
fn a_direct_sum_cuts_an_inhomogeneous_input_as_its_homogenisation() {
    // x³y + 1, xyz + (u + 1)³, and xyz + uv.
    let x = Circuit::variable;
    let triangle = || x(0).times(x(1)).times(x(2));
    let shifted = Circuit::sum(vec![x(3), Circuit::constant(1)]);
    for (f, rank) in [
        (form(2, vec![x(0).pow(3).times(x(1)), Circuit::constant(1)]), 5),
        (form(4, vec![triangle(), shifted.pow(3)]), 5),
        (form(5, vec![triangle(), x(3).times(x(4))]), 8),
    ] {
        for f in [scrambled(&mut Sampler::new(8), &f, 1), f] {
            let found = by(Method::DirectSum, Over::Complex, &f);
            assert_eq!(found.rank, Some(rank));
            assert!(found.homogenised);
        }
    }
}

#[test]
fn an_unlucky_method_is_tried_again_and_one_that_stays_so_is_named() {
    for (bad_luck, calls_made, abandoned) in [(2, 3, vec![]), (100, 4, vec![Method::Numerical])] {
        let calls = AtomicUsize::new(0);
        let fitter = |fitting: &Fitting| {
            if calls.fetch_add(1, Ordering::Relaxed) < bad_luck {
                return Err(Error::Unlucky);
            }
            Ok(Some(three_terms(fitting)))
        };
        let mut plan = Plan::default();
        plan.methods = &[Method::Numerical];
        plan.fitter = Some(&fitter);
        let found =
            rank_by(&hidden(2, &[(1, &[0, 0, 1])]), plan, 64, &mut Sampler::new(0)).unwrap();
        assert_eq!(found.rank.is_some(), abandoned.is_empty());
        assert_eq!((calls.into_inner(), found.abandoned), (calls_made, abandoned));
    }
}

#[test]
fn a_catalecticant_is_prolonged_to_its_points() {
    for (r, n, d) in [(4, 3, 4), (7, 3, 6), (6, 3, 5), (14, 6, 4), (36, 10, 4)] {
        assert_eq!(returns_planted_terms(Method::Catalecticant, r, n, d).unique, Some(true));
    }
    // Three quadrics meet in an eighth point, whose weight is 0.
    assert_eq!(returns_planted_terms(Method::Catalecticant, 7, 4, 4).unique, Some(true));
}

#[test]
fn a_kernel_with_too_few_zeros_adds_one() {
    // The apolar conics of x²yz are y² and z²: they meet in one point, which a prolongation keeps.
    let found = by(Method::Catalecticant, Over::Complex, &monomial(&[2, 1, 1]));
    assert_eq!((found.lower_bound, found.upper_bound), (4, None));
    let found = by(Method::Catalecticant, Over::Complex, &monomial(&[1, 1, 1, 1]));
    assert_eq!(summary(&found), (7, Argument::Prolongation, None));
}

#[test]
fn a_koszul_flattening_finds_the_pentahedron_and_hilberts_quintic() {
    for (r, n, d) in [(5, 4, 3), (7, 3, 5), (11, 3, 7), (10, 7, 3), (15, 10, 3)] {
        assert_eq!(returns_planted_terms(Method::Koszul, r, n, d).unique, Some(true));
    }
}

#[test]
fn a_koszul_flattening_bounds_the_determinant() {
    let determinant = hidden(
        9,
        &[
            (1, &[0, 4, 8]),
            (1, &[1, 5, 6]),
            (1, &[2, 3, 7]),
            (-1, &[2, 4, 6]),
            (-1, &[1, 3, 8]),
            (-1, &[0, 5, 7]),
        ],
    );
    assert_eq!(
        summary(&by(Method::Koszul, Over::Complex, &determinant)),
        (15, Argument::Koszul, None)
    );
}

#[test]
fn a_unique_decomposition_that_is_not_real_adds_one_over_r() {
    let s = &mut Sampler::new(5);
    let basis = general(s, 5, 4);
    let rows: Vec<_> = basis.rows().collect();
    let mut summands = vec![orbit(s, &[1, 0, 1], &rows[..2], 3)];
    summands.extend(rows[2..].iter().map(|row| linear(row).pow(3)));
    let found = by(Method::Koszul, Over::Real, &form(4, summands));
    assert_eq!(summary(&found), (6, Argument::NotReal, None));
}

#[test]
fn plane_cubics_take_four_terms_or_five() {
    let tangent = hidden(3, &[(1, &[0, 0, 1]), (1, &[0, 2, 2])]);
    let found = by(Method::PlaneCubic, Over::Complex, &tangent);
    assert_eq!(summary(&found), (5, Argument::PlaneCubic, Some(5)));
    let smooth = hidden(3, &[(1, &[0, 0, 0]), (1, &[1, 1, 1]), (1, &[2, 2, 2]), (1, &[0, 1, 2])]);
    let found = by(Method::PlaneCubic, Over::Real, &smooth);
    assert_eq!(summary(&found), (4, Argument::NotIndependent, Some(4)));
}

#[test]
fn a_tangent_line_takes_rational_terms_whatever_the_seed() {
    let x = Circuit::variable;
    let f = form(3, vec![x(0).pow(2).times(x(2)), x(0).times(x(1).pow(2))]);
    let terms = |seed| bounded(&f, Plan::default(), &mut Sampler::new(seed)).orbits;
    assert_eq!(terms(0).len(), 5);
    assert!((1..4).all(|seed| terms(seed) == terms(0)));
}

#[test]
fn a_clebsch_quartic_takes_five_terms_on_its_conic() {
    let s = &mut Sampler::new(7);
    for _ in 0..3 {
        let rows = general(s, 5, 3);
        let (f, _) = powers(s, &rows, 4);
        assert_eq!(by(Method::Clebsch, Over::Complex, &f).upper_bound, Some(5));
    }
}

#[test]
fn a_real_root_that_is_taken_already_does_not_end_the_search() {
    let line = |c: i64| linear(&[1.into(), c.into()]);
    let pair = Circuit::sum(vec![line(-3).pow(2), Circuit::variable(1).pow(2)]);
    let f = form(2, vec![line(0).times(line(-1).pow(2)).times(line(2)).times(pair)]);
    assert_eq!(by(Method::Binary, Over::Real, &f).rank, Some(5));
}

#[test]
fn the_fallbacks_give_terms_of_their_stated_length() {
    let x = Circuit::variable;
    let klein = form(3, (0..3).map(|i| x(i).pow(3).times(x((i + 1) % 3))).collect());
    let upper = |method, f: &Form| by(method, Over::Complex, f).upper_bound.unwrap();
    assert!(upper(Method::Termwise, &klein) <= 3 * 4);

    let s = &mut Sampler::new(6);
    let rows = general(s, 15, 3);
    let (dense, _) = powers(s, &rows, 4);
    assert_eq!(upper(Method::Intersection, &dense), 9);
    assert_eq!(upper(Method::Simplex, &dense), 15);
}

#[test]
fn a_fit_that_only_approaches_the_form_proves_nothing() {
    // ((x + εy)³ − x³)/3ε tends to x²y, which has rank 3.
    let f = monomial(&[2, 1]);
    for epsilon in [1e-2, 1e-4, 1e-6, 1e-9] {
        let weight = 1.0 / (3.0 * epsilon);
        let term = |w: f64, y: f64| vec![[w, 0.0], [1.0, 0.0], [y, 0.0]];
        let fitter = |_: &_| Ok(Some(vec![term(weight, epsilon), term(-weight, 0.0)]));
        let mut plan = Plan::default();
        plan.methods = &[Method::Numerical];
        plan.fitter = Some(&fitter);
        assert_eq!(rank_by(&f, plan, 64, &mut Sampler::new(0)).unwrap().upper_bound, None);
    }
}

/// A binary cubic with the moments aₖ has terms at the nodes 1, −1 and (a₃ − a₁)/(a₂ − a₀).
fn three_terms(fitting: &Fitting) -> Vec<Vec<[f64; 2]>> {
    let mut a = [0.0; 4];
    for (monomial, [c, _]) in &fitting.monomials {
        let k = monomial.iter().sum::<u32>() as usize;
        a[k] = c / [1.0, 3.0, 3.0, 1.0][k];
    }
    let t = (a[3] - a[1]) / (a[2] - a[0]);
    let w = (a[2] - a[0]) / (t * t - 1.0);
    let sum = a[0] - w;
    let difference = a[1] - t * w;
    let terms = [(w, t), ((sum + difference) / 2.0, 1.0), ((sum - difference) / 2.0, -1.0)];
    terms.map(|(w, t)| vec![[w, 0.0], [1.0, 0.0], [t + 1e-9, 0.0]]).to_vec()
}

#[test]
fn a_good_fit_is_enclosed() {
    let fitter = |fitting: &Fitting| Ok(Some(three_terms(fitting)));
    let mut plan = Plan::default();
    plan.methods = &[Method::Numerical];
    plan.fitter = Some(&fitter);
    let found = bounded(&hidden(2, &[(1, &[0, 0, 1])]), plan, &mut Sampler::new(0));
    assert_eq!((found.rank, found.enclosure.unwrap().terms()), (Some(3), 3));
}
