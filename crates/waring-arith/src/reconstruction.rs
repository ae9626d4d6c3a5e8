//! Rational reconstruction: the small fraction behind a residue.

use rug::ops::RemRounding;
use rug::{Integer, Rational};

use crate::{PrimeField, Ring, bit_length};

/// A fraction is believed only if it is this many bits smaller than chance would give. A modulus of
/// one word can spare only half of them.
const SLACK: u64 = 32;

/// The integer a ≡ x modulo m with |a| below m/2³², or else the fraction a/b ≡ x with |a| and b
/// below √m/2¹⁶. A random residue passes with probability about 2⁻³¹, or 2⁻¹⁵ for a modulus of one
/// word, so callers check the result.
///
/// Costs O(M(n) log n) for a modulus of n bits.
///
/// ```
/// use waring_arith::{Integer, Rational, rational_reconstruction};
/// let m = Integer::from(1_000_000_007);
/// let x = Integer::from(7).invert(&m).unwrap() * 22;
/// assert_eq!(rational_reconstruction(&x, &m), Some(Rational::from((22, 7))));
/// ```
pub fn rational_reconstruction(x: &Integer, m: &Integer) -> Option<Rational> {
    fraction(x, m, Shape::LongInteger)
}

/// Whether an integer may be longer than the numerator of a fraction. That spares half the modulus,
/// but can mistake a fraction whose residue happens to be small.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    LongInteger,
    Balanced,
}

impl Shape {
    /// The most bits of an integer modulo m.
    fn integer_bits(self, m: &Integer) -> u64 {
        let slack = if bit_length(m) <= 64 { SLACK / 2 } else { SLACK };
        let spare = bit_length(m).saturating_sub(slack + 1);
        if self == Self::LongInteger { spare } else { spare / 2 }
    }
}

fn fraction(x: &Integer, m: &Integer, shape: Shape) -> Option<Rational> {
    let x = Integer::from(x.rem_euc(m));
    let negative = Integer::from(&x - m);
    let nearest = if negative.cmp_abs(&x).is_lt() { negative } else { x.clone() };
    if bit_length(&nearest) <= shape.integer_bits(m) {
        return Some(nearest.into());
    }
    let bound = Shape::Balanced.integer_bits(m);
    // Invariant: rᵢ ≡ sᵢ·x.
    let (mut r0, mut r1) = (m.clone(), x);
    let [[_, mut s0], [_, mut s1]] = half_gcd(&mut r0, &mut r1, bound + SLACK);
    while bit_length(&r1) > bound {
        let (q, r) = r0.div_rem_ref(&r1).into();
        let q: Integer = q;
        s0 -= q * &s1;
        (r0, r1, s0, s1) = (r1, r, s1, s0);
    }
    let small = bit_length(&s1) <= bound && Integer::from(r1.gcd_ref(&s1)) == 1;
    small.then(|| (r1, s1).into())
}

type Unimodular = [[Integer; 2]; 2];

/// Takes Euclid's steps on a ≥ b for as long as the remainder keeps more than `floor` bits, and
/// returns the matrix of those steps. The leading 2s bits decide the steps that remove s bits.
fn half_gcd(a: &mut Integer, b: &mut Integer, floor: u64) -> Unimodular {
    const GUARD: u64 = 8;
    if let (Some(x), Some(y), true) = (a.to_i128(), b.to_i128(), floor < 127) {
        let (mut r, mut u) = ([x, y], [[1i128, 0], [0, 1]]);
        while r[1] >> floor != 0 && (r[0] % r[1]) >> floor != 0 {
            let q = r[0] / r[1];
            r = [r[1], r[0] - q * r[1]];
            u = [u[1], [u[0][0] - q * u[1][0], u[0][1] - q * u[1][1]]];
        }
        (*a, *b) = (r[0].into(), r[1].into());
        return u.map(|row| row.map(Integer::from));
    }
    let mut u: Unimodular = [[1.into(), 0.into()], [0.into(), 1.into()]];
    while bit_length(b) > floor {
        let n = bit_length(a);
        let removed = (n - floor).min(n / 4);
        let shift = (n - 2 * removed - GUARD) as usize;
        let (mut x, mut y) = (Integer::from(&*a >> shift), Integer::from(&*b >> shift));
        let steps = half_gcd(&mut x, &mut y, removed + GUARD);
        let apply = |row: &[Integer; 2], x: &Integer, y: &Integer| -> Integer {
            Integer::from(&row[0] * x) + &row[1] * y
        };
        (*a, *b) = (apply(&steps[0], a, b), apply(&steps[1], a, b));
        u = steps.map(|row| [0, 1].map(|j| apply(&row, &u[0][j], &u[1][j])));
        // The guard bits keep both positive, but the neglected bits may have swapped them.
        if a < b {
            std::mem::swap(a, b);
            u.swap(0, 1);
        }
        let (q, r): (Integer, Integer) = a.div_rem_ref(b).into();
        if bit_length(&r) <= floor {
            break;
        }
        *a = std::mem::replace(b, r);
        let [first, second] = &mut u;
        first.iter_mut().zip(second).for_each(|(x, y)| *x -= &q * &*y);
        u.swap(0, 1);
    }
    u
}

/// Fractions over their least common denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fractions {
    /// The numerators.
    pub numerators: Vec<Integer>,
    /// The denominator, which is positive.
    pub denominator: Integer,
}

impl Fractions {
    /// Puts fractions over one denominator.
    pub fn new(entries: &[Rational]) -> Self {
        let denominator = entries.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        let scaled = |x: &Rational| Integer::from(denominator.div_exact_ref(x.denom())) * x.numer();
        Self { numerators: entries.iter().map(scaled).collect(), denominator }
    }

    /// Reconstructs a vector modulo m, giving up at the first entry that fails. Each entry is
    /// first multiplied by the denominator so far, so that most cost one product.
    pub fn reconstruct(residues: impl Iterator<Item = Integer>, m: &Integer) -> Option<Self> {
        Self::with_shape(residues, m, Shape::LongInteger)
    }

    /// The same, with a guarantee: it finds any vector whose numerators and common denominator are
    /// below √m/2¹⁷.
    pub fn reconstruct_balanced(
        residues: impl Iterator<Item = Integer>,
        m: &Integer,
    ) -> Option<Self> {
        Self::with_shape(residues, m, Shape::Balanced)
    }

    fn with_shape(
        residues: impl Iterator<Item = Integer>,
        m: &Integer,
        shape: Shape,
    ) -> Option<Self> {
        let mut denominator = Integer::from(1);
        let mut numerators = Vec::new();
        // Each new factor of the denominator, and how many numerators lack it.
        let mut factors = Vec::new();
        let integer_bits = shape.integer_bits(m);
        for x in residues {
            let x = x * &denominator;
            if bit_length(&x) <= integer_bits {
                numerators.push(x);
                continue;
            }
            let (a, b) = fraction(&x, m, shape)?.into_numer_denom();
            if b != 1 {
                denominator *= &b;
                factors.push((numerators.len(), b));
            }
            numerators.push(a);
        }
        let mut missing = Integer::from(1);
        for (i, numerator) in numerators.iter_mut().enumerate().rev() {
            if missing != 1 {
                *numerator *= &missing;
            }
            if let Some((_, factor)) = factors.pop_if(|(count, _)| *count == i) {
                missing *= factor;
            }
        }
        (denominator == 1 || Integer::from(denominator.gcd_ref(m)) == 1)
            .then_some(Self { numerators, denominator })
    }

    /// The entries in lowest terms.
    pub fn to_rationals(&self) -> Vec<Rational> {
        self.numerators.iter().map(|x| (x, &self.denominator).into()).collect()
    }
}

/// The primitive integer vector, first non-zero entry positive, that is proportional to v modulo
/// p, if there is one with entries below √p/2. Costs one product an entry.
pub fn small_projective_point(field: &PrimeField, v: &[u64]) -> Option<Vec<i64>> {
    let bound = (field.prime().isqrt() / 2) as i64;
    let mut scale = field.inv(v.iter().find(|&&x| x != 0)?)?;
    let mut point: Vec<i64> = Vec::with_capacity(v.len());
    for x in v {
        let x = field.mul(x, &scale);
        let mut entry = field.signed(x);
        if entry.abs() > bound {
            let (mut r0, mut r1, mut s0, mut s1) = (field.prime() as i64, x as i64, 0, 1);
            while r1 > bound {
                let q = r0 / r1;
                (r0, r1, s0, s1) = (r1, r0 - q * r1, s1, s0 - q * s1);
            }
            for earlier in &mut point {
                *earlier = earlier.checked_mul(s1.abs()).filter(|x| x.abs() <= bound)?;
            }
            scale = field.mul(&scale, &field.int(s1.abs()));
            entry = r1 * s1.signum();
        }
        point.push(entry);
    }
    Some(point)
}
