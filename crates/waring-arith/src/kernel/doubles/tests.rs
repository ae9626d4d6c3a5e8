//! The code that every vector unit runs, on emulated units of each width. Two lanes are NEON's, and
//! eight are AVX-512's.

use pulp::{Scalar, Scalar128b, Scalar256b, Scalar512b, Simd};

use super::{Arithmetic, Long, Narrow, Operands, Wide, add_scaled, product, scale};
use crate::Sampler;
use crate::kernel::{Accumulate, Modulus, portable};

/// Entries at the ends of the ranges of residues and of centred residues, or any.
fn entries(s: &mut Sampler, p: u64, kind: usize, count: usize) -> Vec<u64> {
    (0..count).map(|_| [p - 1, p / 2, p / 2 + 1, s.below(p)][kind] % p).collect()
}

fn agrees_with_words(simd: impl Simd, range: impl Arithmetic, m: &Modulus) {
    let s = &mut Sampler::new(m.p);
    for (left, right) in [(0, 0), (1, 1), (1, 2), (3, 3)] {
        for (rows, k, n) in [(1, 1, 1), (7, 257, 17), (3, 256, 3), (97, 9, 129)] {
            let a = entries(s, m.p, left, rows * k);
            let b = entries(s, m.p, right, k * n);
            let start = entries(s, m.p, left, rows * n);
            let mut expected = start.clone();
            let mut by_rows = start.clone();
            for (index, &x) in a.iter().enumerate() {
                let b = &b[index % k * n..][..n];
                portable::add_scaled(m, &mut expected[index / k * n..], x, b);
                add_scaled(range, &mut by_rows[index / k * n..], x, b);
            }
            assert_eq!(by_rows, expected);

            let mut c = start.clone();
            let of =
                Operands { shape: (rows, k, n), sign: Accumulate::Add, a: (&a, k), b: (&b, n) };
            product::accumulate(simd, range, (&mut c, n), of);
            assert_eq!(c, expected);
            product::accumulate(
                simd,
                range,
                (&mut c, n),
                Operands { sign: Accumulate::Subtract, ..of },
            );
            assert_eq!(c, start);

            assert_eq!(range.dot(m, &a[..k], &b[..k]), portable::dot(m, &a[..k], &b[..k]));
            scale(range, &mut c, b[0]);
            assert!(c.iter().zip(&start).all(|(&y, &x)| y == m.mul(x, b[0])));
        }
    }
}

fn on_every_width(range: impl Arithmetic, m: &Modulus) {
    agrees_with_words(Scalar, range, m);
    agrees_with_words(Scalar128b, range, m);
    agrees_with_words(Scalar256b, range, m);
    agrees_with_words(Scalar512b, range, m);
}

#[test]
fn narrow_moduli_agree_with_words() {
    for p in [2, 3, 65_521, (1 << 24) + 43, (1 << 25) - 39, (1 << 26) - 5] {
        on_every_width(Narrow::new(p), &Modulus::new(p));
    }
}

#[test]
fn wide_moduli_agree_with_words() {
    for p in [(1 << 26) + 15, (1 << 49) + 69, (1 << 50) - 27] {
        let m = Modulus::new(p);
        on_every_width(Wide::new(&m), &m);
    }
}

fn parts_add_up(simd: impl Simd, m: &Modulus) {
    let s = &mut Sampler::new(m.p);
    let (rows, k, n) = (7, 334, 17);
    for kind in 0..4 {
        let a = entries(s, m.p, kind, rows * k);
        let b = entries(s, m.p, kind, k * n);
        let mut c = entries(s, m.p, kind, rows * n);
        let mut expected = c.clone();
        for (index, &x) in a.iter().enumerate() {
            portable::add_scaled(m, &mut expected[index / k * n..], x, &b[index % k * n..][..n]);
        }
        let of = Operands { shape: (rows, k, n), sign: Accumulate::Add, a: (&a, k), b: (&b, n) };
        for part in Long::new(m).parts(m) {
            product::accumulate(simd, part, (&mut c, n), of);
        }
        assert_eq!(c, expected);
    }
}

#[test]
fn long_moduli_agree_with_words() {
    for p in [(1 << 50) + 55, (1 << 61) - 1, (1 << 63) - 25] {
        let m = &Modulus::new(p);
        parts_add_up(Scalar128b, m);
        parts_add_up(Scalar256b, m);
        parts_add_up(Scalar512b, m);
    }
}
