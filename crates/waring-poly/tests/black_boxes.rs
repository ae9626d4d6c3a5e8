//! Each way to differentiate a polynomial, against the others and against the paper's formulas.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_arith::*;
use waring_linalg::Matrix;
use waring_poly::Error;
use waring_poly::*;

fn linear(coefficients: &[Rational]) -> Circuit {
    let mut terms = SparsePolynomial::default();
    for (c, variable) in coefficients.iter().zip(0..) {
        terms.push(c, &[Power { variable, exponent: 1 }]);
    }
    terms.into()
}

fn random_matrix(s: &mut Sampler, m: usize, n: usize, bits: u32) -> Matrix<Rational> {
    let set = SampleSet::new(&Rationals, Integer::from(1) << bits);
    Matrix::new(m, n, set.draw(&Rationals, m * n, s))
}

fn form(n: usize, symbols: Vec<Symbol>, circuit: Circuit) -> Result<Form, Error> {
    Form::new(&Polynomial::new(n, symbols, circuit)?, 64, &mut Sampler::new(0))
}

/// Σ (i + 1)·lᵢᵈ over the rows of A.
fn powers(a: &Matrix<Rational>, d: u32) -> Circuit {
    Circuit::sum(
        a.rows().zip(1..).map(|(l, w)| Circuit::constant(w).times(linear(l).pow(d))).collect(),
    )
}

fn expanded(f: &Form) -> SparsePolynomial {
    let mut terms = SparsePolynomial::default();
    let expansion = f.expand(1 << 24).unwrap();
    expansion.iter().flatten().for_each(|(monomial, c)| terms.push(c, monomial));
    terms
}

/// An inhomogeneous formula in which the indices below `atoms` may all occur.
fn random_circuit(s: &mut Sampler, atoms: u32, depth: u32) -> Circuit {
    let operand = |s: &mut Sampler| random_circuit(s, atoms, depth - 1);
    match if depth == 0 { 0 } else { s.below(4) } {
        0 => {
            let mut terms = SparsePolynomial::default();
            for _ in 0..3 {
                let power = |_| Power {
                    variable: s.below(atoms.into()) as u32,
                    exponent: s.below(2) as u32,
                };
                let monomial = [0; 2].map(power);
                terms.push((s.signed(9), 1 + s.below(3)), &monomial);
            }
            terms.into()
        }
        1 => Circuit::sum(vec![operand(s), operand(s), operand(s)]),
        2 => operand(s).times(operand(s)),
        _ => operand(s).pow(s.below(4) as u32),
    }
}

fn rational(h: &ScaledMatrix) -> Matrix<Rational> {
    h.numerators.map(|x| (x, &h.denominator).into())
}

fn metered() -> (Arc<Meter>, Monitor) {
    let meter = Arc::<Meter>::default();
    (meter.clone(), Monitor::default().with_meter(meter))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(6), cases: 64, ..Default::default()
    })]

    #[test]
    fn differentiation_agrees_with_interpolation(seed: u64, n in 1u32..4, kind in 0..3) {
        let s = &mut Sampler::new(seed);
        let (symbols, circuit) = match kind {
            0 => (vec![], random_circuit(s, n, 3)),
            1 => (vec![Symbol::Sqrt((-3).into())], random_circuit(s, n + 1, 2)),
            _ => {
                let modulus = Circuit::sum(vec![Circuit::variable(n).pow(3), Circuit::constant((2, 3))]);
                let body = random_circuit(s, n + 1, 1).times(Circuit::variable(n).inverse());
                (vec![Symbol::Root], Circuit::root_sum(n, modulus, body).times(random_circuit(s, n, 1)))
            }
        };
        let f = form(n as usize, symbols, circuit);
        prop_assume!(!matches!(f, Err(Error::Constant)));
        let (f, monitor) = (f.unwrap(), Monitor::default());
        let opaque = Closure::batched(f.variables(), f.degree(), |points| f.evaluate(points));
        prop_assert_eq!(check_degree(&opaque, s).unwrap(), f.degree() > 0);
        prop_assume!(f.degree() >= 2);
        let (point, field) = (s.point(f.variables()), s.prime_field());
        let expected = &opaque.hessians(&[&point], &monitor).unwrap()[0];
        prop_assert!(expected.bits() <= f.value_bits().unwrap());
        prop_assert_eq!(rational(&f.hessians(&[&point], &monitor).unwrap()[0]), rational(expected));
        prop_assert_eq!(f.hessian_mod(&field, &point).unwrap(), expected.reduce(&field));
        prop_assert_eq!(f.value_mod(&field, &point).unwrap(), opaque.value_mod(&field, &point).unwrap());
    }

    #[test]
    fn a_cubic_has_its_hessian_whatever_the_order_of_factors(seed: u64, n in 1usize..5) {
        let s = &mut Sampler::new(seed);
        let mut terms = SparsePolynomial::default();
        for exponents in [[1, 1, 1], [1, 1, 1], [2, 0, 1], [0, 1, 2], [0, 3, 0]] {
            let power = |exponent| Power { variable: s.below(n as u64) as u32, exponent };
            let monomial = exponents.map(power);
            terms.push((1 + s.below(99), 1 + s.below(5)), &monomial);
        }
        let f = form(n, vec![], terms.into()).unwrap();
        let opaque = Closure::batched(n, 3, |points| f.evaluate(points));
        let (point, monitor) = (s.point(n), Monitor::default());
        let expected = &opaque.hessians(&[&point], &monitor).unwrap()[0];
        prop_assert_eq!(rational(&f.hessians(&[&point], &monitor).unwrap()[0]), rational(expected));
    }

    #[test]
    fn a_dense_cubic_has_its_hessian_whatever_the_size_of_its_coefficients(
        seed: u64,
        bits in prop::sample::select(vec![30u32, 64, 200, 1000, 1100]),
        denominators in 1u64..4,
    ) {
        const N: usize = 3;
        let s = &mut Sampler::new(seed);
        let mut terms = SparsePolynomial::default();
        for _ in 0..20 {
            let monomial = [0; 3].map(|_| Power { variable: s.below(N as u64) as u32, exponent: 1 });
            let size = Integer::from(2) << s.below(bits.into()) as u32;
            terms.push((s.integer(&size), 1 + s.below(denominators)), &monomial);
        }
        let f = form(N, vec![], terms.into()).unwrap();
        let opaque = Closure::batched(N, 3, |points| f.evaluate(points));
        let point = s.point(N);
        let hessian = |f: &dyn BlackBox| rational(&f.hessians(&[&point], &Monitor::default()).unwrap()[0]);
        prop_assert_eq!(hessian(&f), hessian(&opaque));
    }

    #[test]
    fn a_value_is_the_sum_of_the_terms_however_they_share_their_stems(seed: u64, count in 0..40) {
        let s = &mut Sampler::new(seed);
        let point = random_matrix(s, 1, 2, 20).into_entries();
        let mut terms = SparsePolynomial::default();
        let mut expected = Rational::new();
        let mut monomial = Vec::new();
        for _ in 0..count {
            // Mostly the stem stays, so that groups of every length occur.
            let length = if s.below(3) == 0 { s.below(4) as usize } else { monomial.len() };
            let power = || Power { variable: s.below(2) as u32, exponent: s.below(3) as u32 };
            monomial.pop();
            monomial.resize_with(length, power);
            let mut term = Rational::from((s.signed(9), 1 + s.below(3)));
            terms.push(&term, &monomial);
            for power in &monomial {
                term *= Rationals.pow(&point[power.variable as usize], power.exponent.into());
            }
            expected += term;
        }
        prop_assert_eq!(terms.value(&Rationals, &point), Some(expected));
    }

    #[test]
    fn a_hessian_is_right_however_the_terms_share_their_stems(
        seed: u64,
        has_symbol: bool,
        bits in prop::sample::select(vec![4u32, 200]),
    ) {
        const N: usize = 3;
        let s = &mut Sampler::new(seed);
        let symbols = if has_symbol { vec![Symbol::Sqrt(2.into())] } else { vec![] };
        let atoms = (N + symbols.len()) as u64;
        let mut terms = SparsePolynomial::term(1, &[Power { variable: 0, exponent: 7 }]);
        let mut monomial = Vec::new();
        for _ in 0..40 {
            let length = if s.below(5) == 0 { s.below(4) as usize } else { monomial.len() };
            let power = || Power { variable: s.below(atoms) as u32, exponent: s.below(3) as u32 };
            monomial.pop();
            monomial.resize_with(length, power);
            terms.push((s.integer(&(Integer::from(1) << bits)), 1 + s.below(3)), &monomial);
        }
        // Homogenising would ask for the gradient too, which is found term by term.
        let z = N as u32 - 1;
        let terms = terms.map_monomials(|monomial| {
            let in_variables = monomial.iter().filter(|power| power.variable <= z);
            let exponent = 7 - in_variables.map(|power| power.exponent).sum::<u32>();
            Some([&[Power { variable: z, exponent }], monomial].concat())
        });
        let f = form(N, symbols, terms.into()).unwrap();
        let opaque = Closure::batched(f.variables(), 7, |points| f.evaluate(points));
        let point = s.point(f.variables());
        let field = s.prime_field();
        let expected = &opaque.hessians(&[&point], &Monitor::default()).unwrap()[0];
        prop_assert_eq!(f.hessian_mod(&field, &point).unwrap(), expected.reduce(&field));
    }

    #[test]
    fn the_degree_is_that_of_the_expansion(seed: u64, n in 1u32..4) {
        let s = &mut Sampler::new(seed);
        let (kept, cancelled) = (random_circuit(s, n, 2), random_circuit(s, n, 3));
        let opposite = Circuit::constant(-1).times(cancelled.clone());
        let f = form(n as usize, vec![], Circuit::sum(vec![cancelled, kept, opposite]));
        prop_assume!(!matches!(f, Err(Error::Constant)));
        let f = f.unwrap();
        let terms = expanded(&f);
        let degrees = || terms.monomials().map(|m| m.iter().map(|p| p.exponent).sum::<u32>());
        prop_assert_eq!(f.degree(), degrees().max().unwrap_or(0));
        prop_assert_eq!(f.is_homogenised(), degrees().min() != degrees().max());
    }

    #[test]
    fn slices_are_congruent_to_diagonal_matrices(seed: u64, n in 1usize..5, d in 2u32..7) {
        let (s, q) = (&mut Sampler::new(seed), &Rationals);
        let [a, r] = [0; 2].map(|_| random_matrix(s, n, n, 5));
        let f = form(n, vec![], powers(&a, d)).unwrap();
        prop_assume!(f.degree() == d);
        let (ar, oracle) = (a.mul(q, &r), Oracle::from_black_box(&f));
        for k in 0..n {
            let entry = |i: usize| q.pow(&ar[(i, k)], (d - 2).into()) * (i + 1);
            let diagonal = Matrix::from_fn(n, n, |i, j| if i == j { entry(i) } else { q.zero() });
            let slice = oracle.slice(q, &r, &r.column(k), &Monitor::default()).unwrap();
            prop_assert_eq!(&slice, &ar.transpose().mul(q, &diagonal).mul(q, &ar));
            if d == 3 {
                let cubic = Cubic::from_terms(q, n, &expanded(&f)).unwrap();
                prop_assert_eq!(slice, cubic.slice(q, &r, &r.column(k)).unwrap());
            }
        }
    }

    #[test]
    fn interpolated_slices_are_coefficients_over_multinomials(seed: u64, n in 1usize..4, d in 3u32..7) {
        let (s, q, monitor) = (&mut Sampler::new(seed), &Rationals, &Monitor::default());
        let f = form(n, vec![], powers(&random_matrix(s, 6, n, 9), d)).unwrap();
        let (terms, axes) = (expanded(&f), Matrix::identity(q, n));
        let coefficients = &f.expand(1 << 24).unwrap()[0];
        let oracle = Oracle::from_terms(q, n, d, &terms).unwrap();
        let entry = |i: usize, j: usize| {
            let mut e = vec![0; n];
            [(0, d - 2), (i, 1), (j, 1)].into_iter().for_each(|(v, k)| e[v] += k);
            let powers = e.iter().zip(0..).map(|(&exponent, variable)| Power { variable, exponent });
            let c = coefficients.get(&powers.filter(|p| p.exponent > 0).collect::<Vec<_>>());
            let orders: Integer = e.iter().map(|&k| Integer::from(Integer::factorial(k))).product();
            c.cloned().unwrap_or_default() * orders / Integer::from(Integer::factorial(d))
        };
        let slice = oracle.slice(q, &axes, axes.row(0), monitor).unwrap();
        prop_assert_eq!(&slice, &Matrix::from_fn(n, n, entry));
        let gradient: Vec<_> = slice.row(0).iter().map(|x| x.clone() * d).collect();
        prop_assert_eq!(oracle.gradient(q, axes.row(0), monitor).unwrap(), gradient);
        let all = interpolate_form(&f, &(0..n).collect::<Vec<_>>(), monitor).unwrap();
        prop_assert_eq!(&all.terms().map(|(c, m)| (m.to_vec(), c)).collect::<Expansion>(), coefficients);
    }

    #[test]
    fn calls_and_bit_sizes_stay_within_their_bounds(
        seed: u64, n in 1usize..7, d in 3u32..9, b in 2u32..60, log_s in 1u32..70
    ) {
        let s = &mut Sampler::new(seed);
        let circuit = form(n, vec![], powers(&random_matrix(s, n, n, b), d)).unwrap();
        prop_assume!(circuit.degree() == d);
        let f = form(n, vec![], expanded(&circuit).into()).unwrap();
        let input = expanded(&f).terms().map(|(c, _)| Rationals.bits(&c)).max().unwrap();
        let ((meter, monitor), r) = (metered(), random_matrix(s, n, n, log_s));
        let field = Metered::new(&Rationals, &meter);
        let slice = Oracle::from_black_box(&f).slice(&field, &r, &r.column(0), &monitor).unwrap();
        let (n, d, log_s) = (n as u64, u64::from(d), u64::from(log_s));
        prop_assert!(meter.total().black_box_calls <= n * n * d + 1);
        // An entry sums nᵈ tensor entries, each times d entries of R, over a divisor of d!.
        let log = |x: u64| u64::from(x.ilog2()) + 1;
        let bound = input + d * (log_s + log(n) + log(d));
        prop_assert!(slice.entries().iter().all(|x| Rationals.bits(x) <= bound));
        prop_assert!(meter.total().largest_bit_size <= bound + d * (2 * log(d) + 6));

        let (meter, monitor) = metered();
        let opaque = Closure::batched(n as usize, d as u32, |points| f.evaluate(points));
        opaque.hessians(&[&s.point(n as usize), &s.point(n as usize)], &monitor).unwrap();
        prop_assert_eq!(meter.total().black_box_calls, 2 + (2 * d - 1) * n + (2 * d - 3) * n * (n - 1) / 2);
    }
}

#[test]
fn many_conjugate_pairs_need_no_common_field() {
    let radicands = [-1, 2, 3, 5, 7, 11, 13, 17];
    let term = |k: u32, sign: i32| {
        let root = Circuit::constant(sign).times(Circuit::variable(1 + k));
        Circuit::variable(0).times(root).pow(3).times(Circuit::variable(1 + k))
    };
    let symbols = || radicands.map(|k| Symbol::Sqrt(k.into())).to_vec();
    let f = form(1, symbols(), Circuit::sum((0..8).map(|k| term(k, 1)).collect())).unwrap();
    assert!(f.coefficient_field().is_none());
    assert_eq!(
        f.evaluate(&[vec![1.into()]]).unwrap(),
        [radicands.iter().map(|k| k * k).sum::<i32>()]
    );
    let irrational =
        Circuit::sum((0..8).map(|k| term(k, 1).times(Circuit::variable(1 + k))).collect());
    assert!(matches!(form(1, symbols(), irrational), Err(Error::Limit(limits::SQUARE_ROOTS))));
}

#[test]
fn square_roots_keep_their_principal_values() {
    // √−2·√−3 + √6 = 0, and √−8 − 2·√−1·√2 = 0.
    let symbols = [-2, -3, 6, -8, -1, 2].map(|k| Symbol::Sqrt(k.into())).to_vec();
    let s = |k: u32| Circuit::variable(k);
    let sum = vec![s(1).times(s(2)), s(3), s(4), Circuit::constant(-2).times(s(5)).times(s(6))];
    assert_eq!(form(1, symbols, Circuit::sum(sum).times(s(0))).unwrap().degree(), 0);
}

#[test]
fn impossible_inputs_are_refused() {
    let x = || Circuit::variable(0);
    assert!(matches!(form(1, vec![], x().pow(2000).pow(2000)), Err(Error::Limit(limits::DEGREE))));
    let huge = Circuit::constant(9).pow(u32::MAX).times(x());
    assert!(matches!(form(1, vec![], huge), Err(Error::Limit(limits::COEFFICIENT_BITS))));
    assert!(matches!(form(1, vec![], x().inverse()), Err(Error::Malformed(_))));
    assert!(matches!(form(0, vec![], x()), Err(Error::Malformed(_))));
    let by_zero = x().times(Circuit::constant(0).inverse());
    assert!(matches!(form(1, vec![], by_zero), Err(Error::DivisionByZero)));

    let s = &mut Sampler::new(0);
    let absolute = Closure::new(1, 3, |x| x[0].clone().abs() * &x[0] * &x[0]);
    let quotient = Closure::new(2, 3, |x| (x[0].clone().square().square(), x[1].clone()));
    let affine = Closure::new(1, 2, |x| x[0].clone().square() + 1);
    for f in [absolute, quotient, affine] {
        assert!(matches!(check_degree(&f, s), Err(Error::NotAForm(_))));
    }
    let (field, cube) = (PrimeField::new(3).unwrap(), Oracle::new(1, 3, |x: &[u64]| x[0]));
    let gradient = cube.gradient(&field, &[1], &Monitor::default());
    assert!(matches!(gradient, Err(Error::SmallCharacteristic { .. })));
}

#[test]
fn the_newer_names_follow_an_outside_override_of_the_earlier_ones() {
    struct Wrapped(Form);
    impl BlackBox for Wrapped {
        fn variables(&self) -> usize {
            self.0.variables()
        }
        fn degree(&self) -> u32 {
            self.0.degree()
        }
        fn evaluate(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, Error> {
            self.0.evaluate(points)
        }
        fn height(&self) -> Option<u64> {
            Some(1234)
        }
        fn form(&self) -> Option<&Form> {
            Some(&self.0)
        }
    }
    let circuit = Circuit::variable(0).times(Circuit::variable(1));
    let f: &dyn BlackBox = &Wrapped(form(1, vec![Symbol::Sqrt(2.into())], circuit).unwrap());
    assert_eq!(f.value_bits(), Some(1234));
    assert_eq!(f.explicit().and_then(Form::field).map(CoefficientField::degree), Some(2));
    assert_eq!(ScaledMatrix::new(Matrix::new(1, 1, vec![255.into()]), 3.into()).height(), 10);
}

#[test]
fn a_degree_is_not_read_once_the_work_on_cancellation_is_spent() {
    let power = |e| Circuit::sum(vec![Circuit::variable(0), Circuit::constant(1)]).pow(e);
    let cancelling = |e| {
        let opposite = Circuit::constant(-1).times(power(e));
        form(1, vec![], Circuit::sum(vec![power(e), opposite, Circuit::variable(0)]))
    };
    assert_eq!(cancelling(100).unwrap().degree(), 1);
    assert!(matches!(cancelling(100_000), Err(Error::Limit(limits::CANCELLATION))));
}
