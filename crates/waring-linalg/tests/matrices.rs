//! Identities, size bounds and error rates of the exact algorithms, and the blocked ones beside them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_arith::*;
use waring_linalg::modular::{Lu, krylov};
use waring_linalg::*;
use waring_univariate::{NumberField, Poly, Polynomials};

fn random<F: Field>(f: &F, s: &mut Sampler, m: usize, n: usize, bits: u32) -> Matrix<F::Elem> {
    Matrix::new(m, n, SampleSet::new(f, Integer::from(1) << bits).draw(f, m * n, s))
}

/// Of rank r at most, and with some zero columns.
fn deficient<F: Field>(f: &F, s: &mut Sampler, m: usize, n: usize, r: usize) -> Matrix<F::Elem> {
    let mut right = random(f, s, r, n, 3);
    for j in (0..n).filter(|_| s.below(4) == 0) {
        (0..r).for_each(|i| right[(i, j)] = f.zero());
    }
    random(f, s, m, r, 2).mul(f, &right)
}

fn scrambled<F: Field>(f: &F, s: &mut Sampler, m: &Matrix<F::Elem>) -> Matrix<F::Elem> {
    loop {
        let p = random(f, s, m.height(), m.height(), 4);
        if let Some(similar) = solve(f, &p, &m.mul(f, &p)) {
            return similar;
        }
    }
}

fn jordan_blocks_are_seen<F: Field>(f: &F, s: &mut Sampler, n: usize) {
    let mut m = Matrix::zero(f, n, n);
    (0..n).for_each(|i| m[(i, i)] = f.int(s.signed(1)));
    let p = diagonalising_polynomial(f, &scrambled(f, s, &m)).unwrap();
    assert!((0..n).all(|i| f.is_zero(&Polynomials(f).evaluate(&p, &m[(i, i)]))));
    for i in 1..n {
        (m[(i, i)], m[(i - 1, i)]) = (m[(0, 0)].clone(), f.one());
        assert_eq!(diagonalising_polynomial(f, &scrambled(f, s, &m)), None);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(5), cases: 64, ..Default::default()
    })]

    #[test]
    fn determinants_multiply_and_inverses_invert(seed: u64, n in 0usize..7) {
        let (s, q) = (&mut Sampler::new(seed), &Rationals);
        let a = random(q, s, n, n, 2).map(|x| x.clone() / (1 + s.below(5)));
        let b = random(q, s, n, n, 1100);
        prop_assert_eq!(determinant(q, &a.mul(q, &b)), determinant(q, &a) * determinant(q, &b));
        let constant = characteristic_polynomial(q, &a.map(|x| -x.clone()))[0].clone();
        prop_assert_eq!(determinant(q, &a), constant.clone());
        let identity = inverse(q, &a).map(|inverse| inverse.mul(q, &a));
        prop_assert_eq!(identity, (constant != 0).then(|| Matrix::identity(q, n)));
    }

    #[test]
    fn the_kernel_complements_the_rank(seed: u64, m in 0usize..8, n in 0usize..8, r in 0usize..6) {
        let q = &Rationals;
        let a = deficient(q, &mut Sampler::new(seed), m, n, r);
        let echelon = Echelon::new(q, a.clone());
        let kernel = echelon.kernel(q);
        prop_assert!(a.mul(q, &kernel.transpose()).is_zero(q));
        prop_assert_eq!(Echelon::new(q, kernel).rank() + echelon.rank(), n);
        let rows: Vec<usize> = (0..m).collect();
        prop_assert_eq!(a.select(&rows, echelon.pivots()).mul(q, &echelon.reduced(q)), a);
    }

    #[test]
    fn bareiss_stays_within_hadamards_bound(seed: u64, n in 1usize..14, bits in 2u32..200) {
        let a = random(&Rationals, &mut Sampler::new(seed), n, n, bits);
        let norm = |row| Rationals.dot(row, row).into_numer_denom().0.max(1.into());
        let hadamard_squared: Integer = a.rows().map(norm).product();
        let meter = Meter::default();
        let det = determinant(&Metered::new(&Rationals, &meter), &a);
        prop_assert!(det.square() <= hadamard_squared);
        // The largest value is a difference of two products of minors, before its exact division.
        prop_assert!(meter.total().largest_bit_size <= bit_length(&hadamard_squared) + 1);
        prop_assert!(meter.total().field_operations <= (4 * n * n * n + 3 * n + 1) as u64);
    }

    #[test]
    fn cayley_hamilton_holds_within_the_size_bound(seed: u64, n in 0usize..12, bits in 1u32..200) {
        let a = random(&Rationals, &mut Sampler::new(seed), n, n, bits);
        let meter = Meter::default();
        let chi = characteristic_polynomial(&Metered::new(&Rationals, &meter), &a);
        prop_assert_eq!(chi.degree(), n);
        prop_assert!(evaluate_at(&Rationals, &chi, &a).is_zero(&Rationals));
        let bound = n.max(1) as u32 * (bits + n.max(1).ilog2() + 2);
        prop_assert!(meter.total().largest_bit_size <= u64::from(bound));
    }

    #[test]
    fn planted_jordan_blocks_are_never_diagonalisable(seed: u64, n in 0usize..7) {
        let s = &mut Sampler::new(seed);
        jordan_blocks_are_seen(&Rationals, s, n);
        // Multiplicities that p divides are hidden from the derivative.
        for p in [2, 3, 5, 65_537] {
            jordan_blocks_are_seen(&PrimeField::new(p).unwrap(), s, n);
        }
        let gaussian = NumberField::generated_by(&Poly::from_ints(&Rationals, &[1, 0, 1])).unwrap();
        jordan_blocks_are_seen(&gaussian, s, n.min(4));
    }

    #[test]
    fn integer_products_agree(seed: u64, m in 0usize..6, k in 0usize..6, bits in 1u32..1200) {
        let s = &mut Sampler::new(seed);
        let [a, b] = [(m, k), (k, 3)].map(|(m, n)| random(&Rationals, s, m, n, bits).map(|x| x.numer().clone()));
        prop_assert_eq!(modular::multimodular_product(&a, &b, s), a.mul(&Integers, &b));
    }

    #[test]
    fn blocked_elimination_agrees_with_bareiss(
        seed: u64, m in 0usize..40, n in 0usize..40, r in 0usize..45, panel in 1usize..9
    ) {
        let s = &mut Sampler::new(seed);
        for f in [PrimeField::new(3).unwrap(), s.prime_field()] {
            let a = deficient(&f, s, m, n, r);
            let lu = Lu::with_panel(&f, a.clone(), panel);
            let kernel = lu.kernel();
            prop_assert_eq!(a.mul(&f, &kernel.transpose()), Matrix::zero(&f, m, n - lu.rank()));
            prop_assert_eq!(Lu::new(&f, kernel).rank(), n - lu.rank());
            let echelon = Echelon::new(&f, a);
            prop_assert_eq!(lu.pivots(), echelon.pivots());
            prop_assert_eq!(lu.reduced_echelon(), echelon.reduced(&f));
        }
    }
}

#[test]
fn every_kernel_multiplies_solves_and_iterates_alike() {
    for n in [0, 1, 2, 17, 255, 256, 257, 370] {
        let results = Kernel::available().map(|kernel| {
            let s = &mut Sampler::new(n as u64).with_kernel(kernel).unwrap();
            let f = s.prime_field();
            let (mut a, b) = (random(&f, s, n, n, 50), random(&f, s, n, n + 3, 50));
            a.entries_mut().iter_mut().take(n.saturating_sub(1)).for_each(|x| *x = 0);
            let lu = Lu::new(&f, a.clone());
            let x = lu.solve_transposed(&b).transpose();
            assert_eq!(a.mul(&f, &x), b);
            assert_eq!(modular::transpose(&b), b.transpose());
            assert_eq!(lu.solve_vector(&b.column(0)), x.column(0));
            let (v, monitor) = (&x.column(0), &Monitor::default());
            let rows = krylov(&f, &a, v, 11, monitor).unwrap();
            for b in [1, 2, 16].into_iter().filter(|&b| b <= n) {
                assert_eq!(
                    modular::krylov_in_blocks(&f, &a, v, 11, b, monitor).unwrap().as_ref(),
                    Some(&rows)
                );
            }
            assert_eq!(rows.row(3), a.apply(&f, &a.apply(&f, &b.column(0))));
            (x, rows)
        });
        let results: Vec<_> = results.collect();
        assert!(results.iter().all(|result| *result == results[0]));
    }
}

#[test]
fn krylov_sequences_are_powers_on_each_side_of_the_narrow_moduli() {
    let s = &mut Sampler::new(0);
    for kernel in Kernel::available() {
        for p in [2, (1 << 26) - 5, (1 << 26) + 15, (1 << 32) + 15] {
            let f = PrimeField::with_kernel(p, kernel).unwrap();
            for n in [0, 1, 17, 371] {
                let largest = Matrix::new(n, n, vec![p - 1; n * n]);
                for m in [largest, Matrix::new(n, n, s.residues(&f, n * n))] {
                    let mut power = vec![p - 1; n];
                    let rows = krylov(&f, &m, &power, 4, &Monitor::default()).unwrap();
                    for k in 0..4 {
                        assert_eq!(rows.row(k), power);
                        power = m.apply(&f, &power);
                    }
                }
            }
        }
    }
}

#[test]
fn commutativity_errs_on_one_side_only_and_within_its_bound() {
    const TRIALS: usize = 2000;
    let (s, q) = (&mut Sampler::new(0), &Rationals);
    let a = random(q, s, 3, 3, 4);
    let commuting = [a.clone(), a.mul(q, &a), Matrix::identity(q, 3)];
    let unit = |k| Matrix::from_fn(2, 2, |i, j| q.int((2 * i + j == k).into()));
    let set = SampleSet::new(q, 11);
    let family = [unit(0), unit(1)];
    for (freivalds, degree) in [(false, 2), (true, 3)] {
        let test = if freivalds { family_commutes_freivalds } else { family_commutes };
        assert!((0..100).all(|_| test(q, &commuting, &set, s).commutes));
        let outcomes = (0..TRIALS).map(|_| test(q, &family, &set, s));
        let errors: Vec<_> = outcomes.filter(|outcome| outcome.commutes).collect();
        assert_eq!(errors[0].error, ErrorBound::ratio(degree, 11));
        assert!(ErrorBound::ratio(errors.len(), TRIALS) <= errors[0].error);
    }
}
