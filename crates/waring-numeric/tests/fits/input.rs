//! The constructors, their errors, and extreme input.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::common::{Data, Sampler, run};
use waring_numeric::{Complex, Error, Fit, Options, SymmetricTensor, approximate, check_size};

/// 2x³ + 12xy².
const CUBIC: [f64; 8] = [2.0, 0.0, 0.0, 4.0, 0.0, 4.0, 4.0, 0.0];

fn cubic(entries: [f64; 8], symmetrise: bool) -> Result<SymmetricTensor, Error> {
    SymmetricTensor::from_dense_real(2, 3, &entries, symmetrise)
}

#[test]
fn the_constructors_agree() {
    let monomials = [([0, 0, 0], 2.0), ([0, 1, 1], 5.0), ([1, 0, 1], 7.0)];
    let tensors = [
        cubic(CUBIC, false),
        cubic([2.0, 1.0, -1.0, 12.0, 0.0, 0.0, 0.0, 0.0], true),
        SymmetricTensor::from_dense(2, 3, &CUBIC.map(Complex::from), false),
        SymmetricTensor::from_monomials(2, 3, monomials.map(|(m, c)| (m.to_vec(), c.into()))),
    ];
    for tensor in tensors {
        let found = run(&tensor.unwrap(), |_| ());
        assert!(found.real && found.terms.len() == 2);
        for (term, sign) in found.terms.iter().zip([1.0, -1.0]) {
            assert!((term.coefficient.re - sign * 27_f64.sqrt()).abs() < 1e-13);
            assert!((term.form[1].re / term.form[0].re - sign * 2_f64.sqrt()).abs() < 1e-14);
        }
    }
}

#[test]
fn single_precision_data_is_accepted_and_its_rank_found() {
    let n = 12;
    let powers = Sampler::new(1, false).powers(n, 5);
    let entry = |at: usize| {
        let index = [at / (n * n), at / n % n, at % n];
        let term = |(c, u): &crate::common::Power| {
            index.iter().fold(c.re as f32, |p, &i| p * u[i].re as f32)
        };
        f64::from(powers.iter().map(term).sum::<f32>())
    };
    let entries: Vec<_> = (0..n * n * n).map(entry).collect();
    let found = run(&SymmetricTensor::from_dense_real(n, 3, &entries, false).unwrap(), |_| ());
    assert_eq!((found.terms.len(), found.fit), (5, Fit::Good));
}

#[test]
fn asymmetry_is_located() {
    let mut entries = CUBIC;
    entries[6] = 4.001;
    assert_eq!(
        cubic(entries, false).unwrap_err().to_string(),
        "the tensor is not symmetric: the entry at [0, 1, 1] is 4.0, but at [1, 1, 0] it is 4.001 \
         (indices count from 0). Symmetrise it, which averages it over the permutations of its \
         indices"
    );
}

#[test]
fn sizes_are_checked() {
    assert_eq!((check_size(100, 5), check_size(842, 3)), (Ok(()), Ok(())));
    assert!(matches!(check_size(5, 2), Err(Error::OrderTooLow { .. })));
    assert!(matches!(check_size(1, usize::MAX), Err(Error::OrderTooHigh { limit: 256, .. })));
    for (n, order) in [(843, 3), (100, 6), (usize::MAX, 3), (usize::MAX, 256)] {
        assert!(check_size(n, order).unwrap_err().to_string().contains("100000000"));
    }
}

#[test]
fn bad_input_is_refused() {
    for order in [4, 100] {
        let tensor = SymmetricTensor::from_dense_real(2, order, &CUBIC, false);
        assert!(matches!(tensor, Err(Error::WrongLength { found: 8, .. })));
    }
    let monomial = |m: &[u32], c: f64| {
        SymmetricTensor::from_monomials(2, 3, vec![(m.to_vec(), c.into()); 2]).unwrap_err()
    };
    assert!(matches!(monomial(&[0, 1], 1.0), Error::BadMonomial { .. }));
    assert!(matches!(monomial(&[0, 1, 2], 1.0), Error::BadMonomial { .. }));
    assert_eq!(monomial(&[0, 1, 1], f64::MAX), Error::Overflow);
    for bad in [f64::NAN, f64::INFINITY] {
        assert!(matches!(monomial(&[0, 1, 1], bad), Error::NotFinite { .. }));
        let mut entries = CUBIC;
        entries[5] = bad;
        let error = cubic(entries, true).unwrap_err();
        assert!(matches!(error, Error::NotFinite { index, .. } if index == [1, 0, 1]));
    }
}

#[test]
fn bad_options_are_refused() {
    let refusal = |rank, tolerance| {
        let mut options = Options::default();
        (options.rank, options.tolerance) = (rank, tolerance);
        approximate(&cubic(CUBIC, false).unwrap(), &options, &|_, _, _| true).unwrap_err()
    };
    assert!(matches!(refusal(Some(5), None), Error::RankTooHigh { rank: 5, n: 2, limit: 4, .. }));
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(refusal(None, Some(tolerance)), Error::BadTolerance { .. }));
    }
}

#[test]
fn zero_has_rank_zero() {
    for n in [0, 1, 3] {
        let tensor = SymmetricTensor::from_dense_real(n, 3, &vec![0.0; n * n * n], false).unwrap();
        let found = run(&tensor, |_| ());
        assert_eq!((found.terms.len(), found.residual, found.fit), (0, 0.0, Fit::Good));
    }
}

#[test]
fn extreme_scales_work() {
    for scale in [1e-310, 1e-300, 1e300, 3e307] {
        let found = run(&cubic(CUBIC.map(|x| x * scale), false).unwrap(), |_| ());
        assert_eq!((found.terms.len(), found.fit), (2, Fit::Good));
        assert!((found.terms[0].coefficient.re / scale - 27_f64.sqrt()).abs() < 1e-12);
    }
    let huge = cubic([f64::MAX; 8], false).unwrap();
    assert_eq!(approximate(&huge, &Options::default(), &|_, _, _| true), Err(Error::Overflow));
    for tiny in [1e-300, 1e140] {
        let mixed = cubic([1e300, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, tiny], false).unwrap();
        assert_eq!(run(&mixed, |_| ()).terms.len(), 1);
    }
}

#[test]
fn every_call_of_the_callback_can_cancel() {
    let tensor = Data::sum(3, 3, &Sampler::new(1, false).powers(3, 2)).tensor();
    for allowed in 0.. {
        let calls = AtomicUsize::new(0);
        let result = approximate(&tensor, &Options::default(), &|_, done, total| {
            assert!(done <= total);
            calls.fetch_add(1, Ordering::Relaxed) < allowed
        });
        if calls.into_inner() <= allowed {
            return assert!(allowed > 3 && result.is_ok());
        }
        assert_eq!(result, Err(Error::Cancelled));
    }
}
