//! Many sums of products of integers, with the carries left to the end.

use rug::Integer;
use rug::integer::Order;

use crate::limbs::limbs;

/// Up to this many limbs, a product with a word costs less than the call that asks GMP for it.
const SHORT: usize = 16;

/// Sums Σ cᵢ·xᵢ, whose xᵢ come from one list of factors. Each has fewer than 2⁶² terms.
#[doc(hidden)]
#[derive(Debug)]
pub struct ProductSums<'a> {
    factors: &'a [Integer],
    /// Those of the factors that fit a word with either sign.
    words: Vec<Option<i64>>,
    /// A term is short if its factor is a word and its c has fewer limbs than this.
    width: usize,
    /// For each sum, `width` columns. Its short terms add up to Σ columnₖ·2⁶⁴ᵏ, and each adds less
    /// than 2⁶⁵ to a column.
    columns: Vec<i128>,
    /// For each sum, its other terms.
    long: Vec<Integer>,
}

impl<'a> ProductSums<'a> {
    /// `count` empty sums. They set room aside for terms whose c has up to `bits` bits, if that is
    /// short. Any other term is still added, more slowly.
    pub fn new(count: usize, factors: &'a [Integer], bits: u64) -> Self {
        let limbs = bits.div_ceil(u64::BITS.into());
        let width = if (1..=SHORT as u64).contains(&limbs) { limbs as usize + 1 } else { 0 };
        let words = factors.iter().map(|x| x.to_i64().filter(|&word| word != i64::MIN)).collect();
        let columns = vec![0; count * width];
        Self { factors, words, width, columns, long: vec![Integer::new(); count] }
    }

    /// For each pair (i, k), adds c times factor k to sum i.
    #[inline]
    pub fn add(&mut self, c: &Integer, pairs: &[(usize, usize)]) {
        let magnitude = limbs(c);
        let sign = c.cmp0() as i64;
        for &(i, k) in pairs {
            match self.words[k] {
                Some(word) if magnitude.len() < self.width => {
                    add_short(&mut self.columns[i * self.width..], &magnitude, sign * word);
                }
                _ => self.long[i] += c * &self.factors[k],
            }
        }
    }

    /// Sum i.
    pub fn value(&self, i: usize) -> Integer {
        let mut digits = [0; SHORT + 1];
        let digits = &mut digits[..self.width];
        let mut carry = 0;
        for (digit, column) in digits.iter_mut().zip(&self.columns[i * self.width..]) {
            carry += column;
            *digit = carry as u64;
            carry >>= u64::BITS;
        }
        let mut sum = Integer::from_digits(digits, Order::Lsf);
        if carry != 0 {
            sum += Integer::from(carry) << (self.width as u32 * u64::BITS);
        }
        sum + &self.long[i]
    }
}

#[inline]
fn add_short(columns: &mut [i128], limbs: &[u64], word: i64) {
    let (low_columns, rest) = columns.split_at_mut(limbs.len());
    let mut high = 0;
    for (column, &limb) in low_columns.iter_mut().zip(limbs) {
        let product = i128::from(limb) * i128::from(word);
        *column += i128::from(product as u64) + high;
        high = product >> u64::BITS;
    }
    rest[0] += high;
}
