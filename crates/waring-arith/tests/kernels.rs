//! Every kernel that the processor has, against GMP, at the edges of its ranges.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_arith::*;

/// The primes on both sides of 2²⁶, 2³¹ and 2⁵⁰, the largest below 2⁶³, and small ones.
const PRIMES: [u64; 10] = [
    2,
    33_554_467,
    (1 << 26) - 5,
    (1 << 26) + 15,
    (1 << 31) - 1,
    (1 << 31) + 11,
    (1 << 50) - 27,
    (1 << 50) + 55,
    (1 << 63) - 25,
    97,
];

fn fields(p: u64) -> impl Iterator<Item = PrimeField> {
    Kernel::available().map(move |kernel| PrimeField::with_kernel(p, kernel).unwrap())
}

fn boundary_vector(s: &mut Sampler, p: u64, n: usize) -> Vec<u64> {
    (0..n).map(|_| [0, 1, p - 1, p - 1, p / 2, s.below(p)][s.below(6) as usize]).collect()
}

fn exact_dot(p: u64, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
    (pairs.map(|(a, b)| Integer::from(a) * b).sum::<Integer>() % p).to_u64_wrapping()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2), cases: 64, ..Default::default()
    })]

    #[test]
    fn vector_operations_agree(seed: u64, n in 0usize..140) {
        let s = &mut Sampler::new(seed);
        for p in PRIMES.into_iter().chain([s.prime_field().prime()]) {
            let [x, y, c] = [n, n, 1].map(|n| boundary_vector(s, p, n));
            let pairs = || x.iter().copied().zip(y.iter().copied());
            let sum: Vec<u64> =
                pairs().map(|(x, y)| exact_dot(p, [(x, c[0]), (y, 1)].into_iter())).collect();
            for field in fields(p) {
                prop_assert_eq!(field.dot(&x, &y), exact_dot(p, pairs()));
                let mut z = y.clone();
                field.add_scaled(&mut z, &c[0], &x);
                prop_assert_eq!(&z, &sum);
                field.scale(&mut z, &c[0]);
                prop_assert!(z.iter().zip(&sum).all(|(z, x)| *z == field.mul(x, &c[0])));
                let mut products = x.clone();
                field.scale_each(&mut products, &y);
                prop_assert!(products.iter().zip(pairs()).all(|(z, (x, y))| *z == field.mul(&x, &y)));
            }
        }
    }

    #[test]
    fn block_products_agree(seed: u64, m in 0usize..15, k in 0usize..20, n in 0usize..35) {
        let s = &mut Sampler::new(seed);
        for p in PRIMES {
            let [a, b, c] = [m * (k + 1), k * (n + 2), m * (n + 3)].map(|n| boundary_vector(s, p, n));
            let mut expected = c.clone();
            for (i, j) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
                let pairs = (0..k).map(|l| (a[i * (k + 1) + l], b[l * (n + 2) + j]));
                expected[i * (n + 3) + j] = exact_dot(p, pairs.chain([(c[i * (n + 3) + j], 1)]));
            }
            for field in fields(p) {
                let mut d = c.clone();
                let (a, b) = ((&a[..], k + 1), (&b[..], n + 2));
                field.block_product((m, k, n), (&mut d, n + 3), Accumulate::Add, a, b);
                prop_assert_eq!(&d, &expected);
                field.block_product((m, k, n), (&mut d, n + 3), Accumulate::Subtract, a, b);
                prop_assert_eq!(&d, &c);
            }
        }
    }
}

#[test]
fn sums_of_the_largest_products_survive_at_and_past_each_accumulation_limit() {
    for p in PRIMES {
        // The second pair makes every low half of a product 2⁵² − 1, and the third is the largest
        // when centred. In the fourth, so is each digit of 21 bits.
        let halves = (((1 << 26) - 1) % p, ((1 << 26) + 1) % p);
        let digits = ((1 << 20) - 1) * (1 + (1 << 21) + (1 << 42)) % p;
        for (x, y) in [(p - 1, p - 1), halves, (p / 2, p / 2), (digits, digits)] {
            for k in [
                167, 168, 255, 256, 257, 511, 512, 513, 4095, 4096, 4097, 8191, 8192, 8193, 32_767,
                32_768, 32_769, 70_000,
            ] {
                let (a, b) = (vec![x; k], vec![y; k]);
                let expected = (Integer::from(x) * y * k % p).to_u64_wrapping();
                for field in fields(p) {
                    assert_eq!(field.dot(&a, &b), expected);
                    let mut c = [0];
                    field.block_product((1, k, 1), (&mut c, 1), Accumulate::Add, (&a, k), (&b, 1));
                    assert_eq!(c, [expected]);
                }
            }
        }
    }
}

#[test]
fn paired_rows_multiply_past_the_length_that_one_word_can_sum() {
    let s = &mut Sampler::new(0);
    for (p, kernel) in PRIMES.into_iter().flat_map(|p| Kernel::available().map(move |k| (p, k))) {
        let field = PrimeField::with_kernel(p, kernel).unwrap();
        let bits = if kernel == Kernel::Portable { 26 } else { 31 };
        for width in [1, 2, 3, 2047, 2048, 2049, 2050, 4099] {
            let vectors = [vec![p - 1; width], s.residues(&field, width)];
            // The second band is not full.
            let height = PairedRows::BAND + 2;
            let entries = vectors.concat().repeat(height / 2);
            let rows = PairedRows::new(&field, width, &entries);
            assert_eq!(rows.is_some(), p < 1 << bits);
            let Some(rows) = rows else { continue };
            for x in &vectors {
                let product = [0, 1].map(rows.times(x)).concat();
                for (row, &entry) in entries.chunks(width).zip(&product) {
                    let sum: u128 = row.iter().zip(x).map(|(a, x)| u128::from(a * x)).sum();
                    assert_eq!(u128::from(entry), sum % u128::from(p));
                }
            }
        }
    }
}
