//! Scalar reduction modulo one word.

/// A modulus with its precomputed reciprocals.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    pub(crate) p: u64,
    /// Shifting p left by this much sets its top bit.
    shift: u32,
    /// ⌊(2¹²⁸ − 1)/(p·2^shift)⌋ − 2⁶⁴.
    reciprocal: u64,
    /// 2⁶⁴ modulo p.
    word: u64,
    /// How many products of residues can be added to a residue within 128 bits.
    pub(super) depth: usize,
    /// 1, 2⁵² and 2¹⁰⁴ modulo p, each with its Shoup quotient.
    pub(super) radix: [(u64, u64); 3],
}

impl Modulus {
    pub(crate) fn new(p: u64) -> Self {
        let (shift, wide) = (p.leading_zeros(), u128::from(p));
        let reciprocal = (u128::MAX / (wide << shift)) as u64;
        let depth = ((u128::MAX - wide) / (wide * wide)).min(1 << 24) as usize;
        let mut modulus = Self { p, shift, reciprocal, word: 0, depth, radix: [(0, 0); 3] };
        modulus.word = modulus.reduce_below(1, 0);
        let powers = [0, 52, 104].map(|e| modulus.reduce(1 << e));
        modulus.radix = powers.map(|c| (c, modulus.shoup(c)));
        modulus
    }

    /// Takes [0, 2p) to [0, p), for p < 2⁶³.
    #[inline]
    pub(crate) fn fold(&self, x: u64) -> u64 {
        x.min(x.wrapping_sub(self.p))
    }

    /// Quotient and remainder of x/2^shift by p, for a multiple x of 2^shift whose quotient fits
    /// a word: Möller and Granlund's division by an invariant integer.
    #[inline]
    fn divide_shifted(&self, x: u128) -> (u64, u64) {
        let divisor = self.p << self.shift;
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let q = ((estimate >> 64) as u64).wrapping_add(1);
        let r = (x as u64).wrapping_sub(q.wrapping_mul(divisor));
        let over = r > estimate as u64;
        let q = q.wrapping_sub(over.into());
        let r = std::hint::select_unpredictable(over, r.wrapping_add(divisor), r);
        if r >= divisor { (q + 1, (r - divisor) >> self.shift) } else { (q, r >> self.shift) }
    }

    /// high·2⁶⁴ + low modulo p, for high < p.
    #[inline]
    fn reduce_below(&self, high: u64, low: u64) -> u64 {
        self.divide_shifted((u128::from(high) << 64 | u128::from(low)) << (self.shift & 63)).1
    }

    /// Any x, to [0, p).
    #[inline]
    pub(crate) fn reduce(&self, x: u128) -> u64 {
        // This is congruent to x and below 2⁶⁴·p, with no branch on the size of x.
        let folded = (x >> 64) * u128::from(self.word) + u128::from(x as u64);
        self.reduce_below((folded >> 64) as u64, folded as u64)
    }

    /// a·b modulo p, for a < p.
    #[inline]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        self.divide_shifted(u128::from(a << self.shift) * u128::from(b)).1
    }

    /// A sum of any number of terms, which are added in three words.
    #[inline]
    pub(super) fn sum(&self, terms: impl Iterator<Item = u128>) -> u64 {
        let mut sum = 0u128;
        let mut carries = 0u64;
        for term in terms {
            let carry;
            (sum, carry) = sum.overflowing_add(term);
            carries += u64::from(carry);
        }
        self.reduce_below(self.reduce(u128::from(carries) << 64 | sum >> 64), sum as u64)
    }

    /// Σ a₂ₗa₂ₗ₊₁, by which Winograd's inner product exceeds the plain one for each of its vectors.
    pub(crate) fn excess(&self, a: &[u64]) -> u64 {
        self.sum(a.as_chunks().0.iter().map(|&[x, y]| u128::from(x) * u128::from(y)))
    }

    /// ⌊c·2⁶⁴/p⌋, for c < p.
    #[inline]
    pub(crate) fn shoup(&self, c: u64) -> u64 {
        self.divide_shifted(u128::from(c << self.shift) << 64).0
    }

    /// x·c modulo p < 2⁶³. The estimate of the quotient is at most 1 too small, so the
    /// difference lies in [0, 2p) and is exact modulo 2⁶⁴.
    #[inline]
    pub(crate) fn mul_shoup(&self, x: u64, c: u64, quotient: u64) -> u64 {
        let q = ((u128::from(x) * u128::from(quotient)) >> 64) as u64;
        self.fold(x.wrapping_mul(c).wrapping_sub(q.wrapping_mul(self.p)))
    }
}
