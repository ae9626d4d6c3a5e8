//! F_p for a prime of one word.

use std::hint::select_unpredictable;
use std::sync::Arc;

use rug::Integer;

use crate::kernel::{Accumulate, Modulus, Supported};
use crate::{Error, Field, Kernel, Meter, Ring};

/// Limbs of a long integer that share one reduction.
const BLOCK: usize = 16;

/// The field F_p, for a prime p < 2⁶³, on the residues 0 ≤ x < p.
///
/// ```
/// use waring_arith::{Field, PrimeField};
/// let field = PrimeField::new(101)?;
/// assert_eq!(field.div(&1, &2), 51);
/// # Ok::<(), waring_arith::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PrimeField {
    modulus: Modulus,
    /// 2⁶⁴ᵏ modulo p.
    limb_powers: [u64; BLOCK + 1],
    kernel: Supported,
    meter: Option<Arc<Meter>>,
}

impl PrimeField {
    /// F_p, on the best kernel that the processor has.
    pub fn new(p: u64) -> Result<Self, Error> {
        Self::with_kernel(p, Kernel::best())
    }

    /// F_p on a chosen kernel. From 2⁵⁰ on, every choice falls back on the portable one.
    pub fn with_kernel(p: u64, kernel: Kernel) -> Result<Self, Error> {
        if p >> 63 != 0 || !is_prime(p) {
            return Err(Error::Modulus(p));
        }
        let (modulus, mut limb_powers) = (Modulus::new(p), [1; BLOCK + 1]);
        for k in 0..BLOCK {
            limb_powers[k + 1] = modulus.reduce(u128::from(limb_powers[k]) << 64);
        }
        Ok(Self { modulus, limb_powers, kernel: Supported::new(kernel, &modulus)?, meter: None })
    }

    /// The same field, counting the operations of its vector kernels, once a call.
    pub(crate) fn metered(self, meter: Option<Arc<Meter>>) -> Self {
        Self { meter, ..self }
    }

    /// p.
    #[inline]
    pub fn prime(&self) -> u64 {
        self.modulus.p
    }

    /// The residue of a word.
    #[inline]
    pub fn word(&self, x: u64) -> u64 {
        if x < self.prime() { x } else { self.modulus.reduce(x.into()) }
    }

    /// The representative in (−p/2, p/2] of a residue.
    #[inline]
    pub fn signed(&self, x: u64) -> i64 {
        if x > self.prime() / 2 { x as i64 - self.prime() as i64 } else { x as i64 }
    }

    /// C ← C ± A·B for row-major blocks, each given with its row stride. A is m × k and B is
    /// k × n. Costs mkn multiply-adds, with one reduction for hundreds of them, on all threads.
    ///
    /// # Panics
    /// If a slice is too short for its block.
    pub fn block_product(
        &self,
        (m, k, n): (usize, usize, usize),
        c: (&mut [u64], usize),
        sign: Accumulate,
        a: (&[u64], usize),
        b: (&[u64], usize),
    ) {
        self.count(2 * m * k * n);
        self.kernel.block_product(&self.modulus, (m, k, n), c, sign, a, b);
    }

    /// Whether p is below 2²⁶.
    pub(crate) fn is_narrow(&self) -> bool {
        self.kernel.is_narrow()
    }

    /// Σ lowᵢ·highᵢ over the halves of the words aᵢ + bᵢ, for words that each hold two residues.
    #[inline]
    pub(crate) fn paired_sum(&self, a: &[u64], b: &[u64]) -> u64 {
        self.kernel.paired_sum(&self.modulus, a, b)
    }

    /// A number that is congruent to a block of 64-bit limbs.
    #[inline]
    fn block_sum<Limb: Copy + Into<u128>>(&self, block: &[Limb]) -> u128 {
        block.iter().zip(&self.limb_powers).map(|(&x, &power)| x.into() * u128::from(power)).sum()
    }

    #[inline]
    pub(crate) fn count(&self, operations: usize) {
        if let Some(meter) = &self.meter {
            meter.count_operations(operations as u64);
        }
    }
}

impl Ring for PrimeField {
    type Elem = u64;

    #[inline]
    fn integer(&self, n: &Integer) -> u64 {
        /// From this many limbs on, GMP's set-up repays itself.
        const LONG: usize = 128;
        /// Below 2 to this power, a block of products fits 128 bits.
        const ROOM: u32 = 64 - BLOCK.ilog2() - 1;
        let limbs = n.as_limbs();
        let fits = size_of_val(limbs) == 8 * limbs.len() && self.prime() >> ROOM == 0;
        let magnitude = if fits && limbs.len() == 1 {
            self.modulus.reduce(limbs[0].into())
        } else if fits && limbs.len() <= BLOCK {
            self.modulus.reduce(self.block_sum(limbs))
        } else if fits && limbs.len() < LONG {
            // Horner's rule, on blocks of limbs.
            limbs.chunks(BLOCK).rev().fold(0, |high, block| {
                let shifted = u128::from(high) * u128::from(self.limb_powers[BLOCK]);
                self.modulus.reduce(self.block_sum(block) + shifted)
            })
        } else {
            Integer::from(n % self.prime()).abs().to_u64_wrapping()
        };
        select_unpredictable(n.is_negative(), self.neg(&magnitude), magnitude)
    }
    #[inline]
    fn int(&self, n: i64) -> u64 {
        if n.unsigned_abs() < self.prime() {
            // Branch-free, as the signs of coefficients are unpredictable.
            return (n + (n >> 63 & self.prime() as i64)) as u64;
        }
        let magnitude = self.word(n.unsigned_abs());
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }
    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.fold(a + b)
    }
    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.fold(a + self.prime() - b)
    }
    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }
    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.mul(*a, *b)
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        // Invariant: rᵢ ≡ sᵢ·a, and |sᵢ| ≤ p.
        let (mut r0, mut r1, mut s0, mut s1) = (self.prime(), *a, 0i64, 1i64);
        while r1 != 0 {
            let q = r0 / r1;
            (r0, r1, s0, s1) = (r1, r0 - q * r1, s1, s0 - q as i64 * s1);
        }
        (r0 == 1).then(|| self.int(s0))
    }

    fn bits(&self, a: &u64) -> u64 {
        (u64::BITS - a.leading_zeros()).into()
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let n = a.len().min(b.len());
        self.count(2 * n);
        self.kernel.dot(&self.modulus, &a[..n], &b[..n])
    }

    #[inline]
    fn add_scaled(&self, y: &mut [u64], c: &u64, x: &[u64]) {
        let n = y.len().min(x.len());
        self.count(2 * n);
        self.kernel.add_scaled(&self.modulus, &mut y[..n], *c, &x[..n]);
    }

    fn add_product(&self, (m, k, n): (usize, usize, usize), c: &mut [u64], a: &[u64], b: &[u64]) {
        self.block_product((m, k, n), (c, n), Accumulate::Add, (a, k), (b, n));
    }

    fn scale(&self, v: &mut [u64], c: &u64) {
        self.count(v.len());
        self.kernel.scale(&self.modulus, v, *c);
    }
}

impl Field for PrimeField {
    fn characteristic(&self) -> u64 {
        self.prime()
    }
}

/// Whether n is prime. The Miller–Rabin test on the first twelve primes is exact below 2⁶⁴.
pub fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    /// The least strong pseudoprime to the first nine primes.
    const NINE_SUFFICE_BELOW: u64 = 3_825_123_056_546_413_051;
    if n < 2 || BASES.iter().any(|&q| n.is_multiple_of(q)) {
        return BASES.contains(&n);
    }
    let modulus = Modulus::new(n);
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    BASES[..if n < NINE_SUFFICE_BELOW { 9 } else { 12 }].iter().all(|&base| {
        let x = (0..=odd.ilog2()).rev().fold(1, |x, bit| {
            let square = modulus.mul(x, x);
            if odd >> bit & 1 == 1 { modulus.mul(square, base) } else { square }
        });
        let squares = std::iter::successors(Some(x), |&x| Some(modulus.mul(x, x)));
        x == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}
