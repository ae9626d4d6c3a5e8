//! The abstraction that every layer computes in.

use std::fmt::Debug;

use rug::{Integer, Rational};

use crate::{SignedLimbs, parallel};

/// A commutative ring with 1.
///
/// The vector operations have defaults. A ring overrides them to delay its reductions, which is
/// where generic code gets its speed.
pub trait Ring: Clone + Send + Sync {
    /// An element. Equal elements have equal representations.
    type Elem: Clone + PartialEq + Debug + Send + Sync;

    /// The image of an integer.
    fn integer(&self, n: &Integer) -> Self::Elem;
    /// Whether a = 0.
    fn is_zero(&self, a: &Self::Elem) -> bool;
    /// a + b.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// −a.
    fn neg(&self, a: &Self::Elem) -> Self::Elem;
    /// a·b.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// 1/a, if a is a unit.
    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem>;
    /// The size of a in bits.
    fn bits(&self, a: &Self::Elem) -> u64;

    /// The image of a machine integer.
    fn int(&self, n: i64) -> Self::Elem {
        self.integer(&Integer::from(n))
    }

    /// The image of an integer that is given by its limbs.
    #[doc(hidden)]
    fn image_of_limbs(&self, n: SignedLimbs) -> Self::Elem {
        self.integer(&n.to_integer())
    }

    /// 0.
    fn zero(&self) -> Self::Elem {
        self.int(0)
    }

    /// 1.
    fn one(&self) -> Self::Elem {
        self.int(1)
    }

    /// The image of a fraction, if its denominator is a unit.
    fn rational(&self, x: &Rational) -> Option<Self::Elem> {
        let numerator = self.integer(x.numer());
        if x.is_integer() {
            return Some(numerator);
        }
        Some(self.mul(&numerator, &self.inv(&self.integer(x.denom()))?))
    }

    /// a ← a + b.
    fn add_to(&self, a: &mut Self::Elem, b: &Self::Elem) {
        *a = self.add(a, b);
    }

    /// a − b.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add(a, &self.neg(b))
    }

    /// aᵉ, in at most 2 log₂ e products.
    fn pow(&self, a: &Self::Elem, e: u64) -> Self::Elem {
        let Some(top) = e.checked_ilog2() else { return self.one() };
        let mut power = a.clone();
        for bit in (0..top).rev() {
            power = self.mul(&power, &power);
            if e >> bit & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }

    /// Σ aᵢbᵢ, over the shorter of the two.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        let mut sum = self.zero();
        a.iter().zip(b).for_each(|(a, b)| self.add_to(&mut sum, &self.mul(a, b)));
        sum
    }

    /// y ← y + c·x, over the shorter of the two.
    fn add_scaled(&self, y: &mut [Self::Elem], c: &Self::Elem, x: &[Self::Elem]) {
        for (y, x) in y.iter_mut().zip(x) {
            self.add_to(y, &self.mul(c, x));
        }
    }

    /// C ← C + A·B for row-major matrices, where A is m × k and B is k × n.
    fn add_product(
        &self,
        (_, k, n): (usize, usize, usize),
        c: &mut [Self::Elem],
        a: &[Self::Elem],
        b: &[Self::Elem],
    ) {
        /// Products that repay the hand-over to another thread.
        const SHARE: usize = 256;
        if k > 0 && n > 0 {
            let rows = SHARE.div_ceil(k * n);
            parallel::for_each(c.chunks_mut(rows * n).zip(a.chunks(rows * k)), |(c, a)| {
                for (c, a) in c.chunks_mut(n).zip(a.chunks(k)) {
                    a.iter().zip(b.chunks(n)).for_each(|(a, b)| self.add_scaled(c, a, b));
                }
            });
        }
    }

    /// v ← c·v.
    fn scale(&self, v: &mut [Self::Elem], c: &Self::Elem) {
        for x in v {
            *x = self.mul(x, c);
        }
    }

    /// vᵢ ← cᵢ·vᵢ, over the shorter of the two.
    #[doc(hidden)]
    fn scale_each(&self, v: &mut [Self::Elem], c: &[Self::Elem]) {
        for (x, c) in v.iter_mut().zip(c) {
            *x = self.mul(x, c);
        }
    }

    /// v ← v/c.
    ///
    /// # Panics
    /// If c is not a unit, except in Z, where c must divide every entry.
    fn divide(&self, v: &mut [Self::Elem], c: &Self::Elem) {
        self.scale(v, &self.inv(c).expect("the divisor is a unit"));
    }

    /// A non-zero c for which v/c is integral and primitive; 1 where that has no meaning.
    fn content(&self, _v: &[Self::Elem]) -> Self::Elem {
        self.one()
    }

    /// Divides v by its content, and returns the content.
    fn make_primitive(&self, v: &mut [Self::Elem]) -> Self::Elem {
        let content = self.content(v);
        if content != self.one() {
            self.divide(v, &content);
        }
        content
    }
}

/// A ring in which every non-zero element is a unit.
pub trait Field: Ring {
    /// 0, or the prime p.
    fn characteristic(&self) -> u64;

    /// a/b.
    ///
    /// # Panics
    /// If b = 0.
    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.mul(a, &self.inv(b).expect("the divisor is not zero"))
    }
}
