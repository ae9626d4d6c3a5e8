//! Bounds on the degree and the coefficients of a polynomial, and how they grow. All saturate.

/// Bounds on a polynomial, were it expanded. The default is the size of 1.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    /// Every term has a degree in `lowest..=degree`.
    pub(crate) lowest: u64,
    pub(crate) degree: u64,
    /// The degree in the symbol of the enclosing sum over roots.
    pub(crate) root_degree: u64,
    /// An integer of `denominator_bits` bits makes the coefficients algebraic integers. In every
    /// embedding their moduli then add up to at most 2^`numerator_bits`.
    pub(crate) numerator_bits: u64,
    pub(crate) denominator_bits: u64,
    /// For a constant, a bound on its Weil height. Unlike the two above, inverting keeps it.
    pub(crate) weil_bits: u64,
    /// The bits that a coefficient plausibly has. The rigorous bounds are far too gloomy to
    /// refuse an input by.
    pub(crate) likely_bits: u64,
}

impl Size {
    /// A root of a polynomial whose coefficients have so many bits, over a field of this degree.
    pub(crate) fn root(modulus_bits: u64, field_degree: u64) -> Self {
        let bits = modulus_bits.saturating_add(1).saturating_mul(field_degree + 1);
        Self { numerator_bits: bits, denominator_bits: bits, ..Self::default() }
    }

    /// The bits of numerator and denominator together.
    pub(crate) fn bits(&self) -> u64 {
        self.numerator_bits.saturating_add(self.denominator_bits)
    }

    /// The size of self·other.
    pub(super) fn times(self, other: &Self) -> Self {
        self.times_power(other, 1)
    }

    /// The size of self·otherᵉ.
    #[inline]
    pub(super) fn times_power(self, other: &Self, e: u32) -> Self {
        let grow = |a: u64, b: u64| a.saturating_add(b.saturating_mul(e.into()));
        Self {
            lowest: grow(self.lowest, other.lowest),
            degree: grow(self.degree, other.degree),
            root_degree: grow(self.root_degree, other.root_degree),
            numerator_bits: grow(self.numerator_bits, other.numerator_bits),
            denominator_bits: grow(self.denominator_bits, other.denominator_bits),
            weil_bits: grow(self.weil_bits, other.weil_bits),
            likely_bits: grow(self.likely_bits, other.likely_bits),
        }
    }

    /// The size of the inverse of a constant. A number of degree m and h Weil bits has a Mahler
    /// measure of at most 2^(mh).
    pub(super) fn inverse(self, field_degree: u64) -> Self {
        let bits = self.weil_bits.saturating_mul(field_degree);
        Self { numerator_bits: bits, denominator_bits: bits, ..self }
    }

    /// The size of a sum, over the product of the denominators.
    pub(super) fn sum(summands: &[Self]) -> Self {
        let mut total = Self { lowest: u64::MAX, ..Self::default() };
        for summand in summands {
            total.lowest = total.lowest.min(summand.lowest);
            total.degree = total.degree.max(summand.degree);
            total.root_degree = total.root_degree.max(summand.root_degree);
            total.numerator_bits = total.numerator_bits.max(summand.numerator_bits);
            total.denominator_bits =
                total.denominator_bits.saturating_add(summand.denominator_bits);
            total.weil_bits = total.weil_bits.saturating_add(summand.weil_bits);
            total.likely_bits = total.likely_bits.max(summand.likely_bits);
        }
        // An empty sum has the degrees of a constant.
        total.lowest = total.lowest.min(total.degree);
        total.numerator_bits = total.bits();
        total.with_carries(summands.len() as u64)
    }

    /// Leaves room for adding up `count` such polynomials.
    pub(super) fn with_carries(self, count: u64) -> Self {
        let bits = count.next_power_of_two().ilog2().into();
        let carries =
            Self { numerator_bits: bits, weil_bits: bits, likely_bits: bits, ..Self::default() };
        self.times(&carries)
    }
}
