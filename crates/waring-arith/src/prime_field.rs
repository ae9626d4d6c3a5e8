//! F_p for a prime of one word.

use std::sync::Arc;

use rug::Integer;

use crate::kernel::{Accumulate, Column, Modulus, Supported};
use crate::limbs::{LimbReducer, SignedLimbs, limbs};
use crate::{Error, Field, Kernel, Meter, Ring};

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
    reducer: Option<LimbReducer>,
    kernel: Supported,
    meter: Option<Arc<Meter>>,
}

impl PrimeField {
    /// F_p, on the best kernel that the processor has.
    pub fn new(p: u64) -> Result<Self, Error> {
        Self::with_kernel(p, Kernel::best())
    }

    /// F_p on a chosen kernel.
    pub fn with_kernel(p: u64, kernel: Kernel) -> Result<Self, Error> {
        if p >> 63 != 0 || !is_prime(p) {
            return Err(Error::Modulus(p));
        }
        Self::of_prime(p, kernel)
    }

    /// The same, for a p < 2⁶³ that is known to be prime.
    pub(crate) fn of_prime(p: u64, kernel: Kernel) -> Result<Self, Error> {
        let modulus = Modulus::new(p);
        let kernel = Supported::new(kernel, &modulus)?;
        Ok(Self { modulus, reducer: LimbReducer::new(&modulus), kernel, meter: None })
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

    /// Whether there are [`paired_sums`](Self::paired_sums).
    pub(crate) fn has_pairs(&self) -> bool {
        self.kernel.has_pairs(&self.modulus)
    }

    /// For each lane, Σ lowᵢ·highᵢ over the halves of the words aᵢ + bᵢ. Each word holds two residues.
    pub(crate) fn paired_sums(&self, a: &[Column], b: &[u64]) -> Column {
        self.kernel.paired_sums(&self.modulus, a, b)
    }

    /// Σ a₂ₗa₂ₗ₊₁.
    pub(crate) fn excess(&self, a: &[u64]) -> u64 {
        self.modulus.excess(a)
    }

    #[inline(never)]
    fn by_division(&self, n: &Integer) -> u64 {
        let magnitude = Integer::from(n % self.prime()).abs().to_u64_wrapping();
        if n.is_negative() { self.neg(&magnitude) } else { magnitude }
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
        let limbs = limbs(n);
        match &self.reducer {
            Some(reducer) if limbs.len() < LONG => reducer.residue(&limbs, n.is_negative()),
            _ => self.by_division(n),
        }
    }
    /// Long ones too stay with the reducer, since GMP would first need a copy.
    #[inline(always)]
    fn image_of_limbs(&self, n: SignedLimbs) -> u64 {
        match &self.reducer {
            Some(reducer) => reducer.residue(n.magnitude, n.is_negative),
            None => self.by_division(&n.to_integer()),
        }
    }
    #[inline]
    fn int(&self, n: i64) -> u64 {
        // The signs of coefficients are unpredictable, so no branch may depend on one.
        let shifted = (n as u64).wrapping_add(self.prime());
        if shifted < 2 * self.prime() {
            return std::hint::select_unpredictable(n < 0, shifted, n as u64);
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

    fn scale_each(&self, v: &mut [u64], c: &[u64]) {
        self.kernel.scale_each(&self.modulus, v, c);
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
