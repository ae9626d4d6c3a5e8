//! Many sums of products of integers, with the carries left to the end.

use rug::Integer;
use rug::integer::Order;

use crate::limbs::limbs;
use crate::{ListEntry, SignedLimbs};

/// Up to this many limbs, a product with a word costs less than the call that asks GMP for it.
const SHORT: usize = 16;

/// A column holds at least 2⁷ products of a limb with a factor of this many bits.
const FACTOR_BITS: u32 = 56;

/// Sums Σ cᵢ·xᵢ, whose xᵢ come from one list of factors.
#[doc(hidden)]
#[derive(Debug)]
pub struct ProductSums<'a> {
    factors: &'a [Integer],
    /// Those of the factors that have at most [`FACTOR_BITS`] bits, with either sign.
    words: Vec<Option<i64>>,
    /// A term is short if its factor is such a word and its c has at most this many limbs.
    width: usize,
    /// For each sum, `width` columns. Its short terms add up to Σ columnₖ·2⁶⁴ᵏ.
    columns: Vec<i128>,
    /// For each sum, its other terms, and what its columns could not hold.
    long: Vec<Integer>,
}

impl<'a> ProductSums<'a> {
    /// `count` empty sums. They set room aside for terms whose c has up to `bits` bits, if that is
    /// short. Any other term is still added, more slowly.
    pub fn new(count: usize, factors: &'a [Integer], bits: u64) -> Self {
        let limbs = bits.div_ceil(u64::BITS.into());
        let width = if limbs <= SHORT as u64 { limbs as usize } else { 0 };
        let word = |x: &Integer| x.to_i64().filter(|word| word.unsigned_abs() >> FACTOR_BITS == 0);
        let words = factors.iter().map(word).collect();
        let columns = vec![0; count * width];
        Self { factors, words, width, columns, long: vec![Integer::new(); count] }
    }

    /// For each pair (i, k), adds c times factor k to sum i.
    #[inline]
    pub fn add(&mut self, c: &Integer, pairs: &[(usize, usize)]) {
        if !self.add_if_short(SignedLimbs::new(c.is_negative(), &limbs(c)), pairs) {
            self.add_long(c, pairs);
        }
    }

    /// The same for an entry of a list.
    #[inline(always)]
    pub fn add_entry(&mut self, c: ListEntry, pairs: &[(usize, usize)]) {
        let limb;
        let c = match c {
            ListEntry::Word(word) => {
                limb = [word.unsigned_abs()];
                SignedLimbs::new(word < 0, &limb)
            }
            ListEntry::Large(large) => large,
        };
        if !self.add_if_short(c, pairs) {
            self.add_long(&c.to_integer(), pairs);
        }
    }

    /// Adds all the terms if they are short, and says whether they were.
    #[inline(always)]
    fn add_if_short(&mut self, c: SignedLimbs, pairs: &[(usize, usize)]) -> bool {
        if c.magnitude.len() > self.width || pairs.iter().any(|&(_, k)| self.words[k].is_none()) {
            return false;
        }
        for &(i, k) in pairs {
            let word = i128::from(c.sign() * self.words[k].unwrap_or(0));
            let columns = &mut self.columns[i * self.width..][..c.magnitude.len()];
            for (place, (column, &limb)) in columns.iter_mut().zip(c.magnitude).enumerate() {
                let product = i128::from(limb) * word;
                match column.checked_add(product) {
                    Some(sum) => *column = sum,
                    None => spill(&mut self.long[i], column, place, product),
                }
            }
        }
        true
    }

    fn add_long(&mut self, c: &Integer, pairs: &[(usize, usize)]) {
        for &(i, k) in pairs {
            self.long[i] += c * &self.factors[k];
        }
    }

    /// Sum i.
    pub fn value(&self, i: usize) -> Integer {
        let mut digits = [0; SHORT];
        let digits = &mut digits[..self.width];
        let mut carry = 0;
        for (digit, &column) in digits.iter_mut().zip(&self.columns[i * self.width..]) {
            // The halves are added apart, since a full column has no room for a carry.
            let low = carry + i128::from(column as u64);
            *digit = low as u64;
            carry = (low >> u64::BITS) + (column >> u64::BITS);
        }
        let mut sum = Integer::from_digits(digits, Order::Lsf);
        if carry != 0 {
            sum += Integer::from(carry) << (self.width as u32 * u64::BITS);
        }
        sum + &self.long[i]
    }
}

/// Moves a full column to the long part of its sum, and starts it again at `product`.
#[cold]
fn spill(long: &mut Integer, column: &mut i128, place: usize, product: i128) {
    *long += Integer::from(*column) << (place as u32 * u64::BITS);
    *column = product;
}
