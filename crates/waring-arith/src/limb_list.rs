//! Long lists of integers of any size, in few allocations.

use rug::{Assign, Integer};

use crate::limbs::{SignedLimbs, limbs};
use crate::{Ring, bit_length};

/// A list of integers in which the limbs of the large ones lie end to end. Unlike
/// [`PackedIntegers`](crate::PackedIntegers), it lends no [`Integer`], and allocates none.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct LimbList {
    /// The word `LARGE` + `BLOCK`·b + i stands for the entry at `blocks[b][i]`.
    words: Vec<i64>,
    /// A large entry is its number of limbs with its sign, and then those limbs. A block that is
    /// longer than `BLOCK` holds only one.
    blocks: Vec<Vec<u64>>,
    /// The largest bit length of a large entry.
    large_bits: u64,
}

/// An entry of a [`LimbList`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum ListEntry<'a> {
    Word(i64),
    Large(SignedLimbs<'a>),
}

const SMALL_BITS: u64 = 62;
const LARGE: i64 = 1 << SMALL_BITS;

/// The words in a block. One vector for them all would be copied whenever it grew or was appended.
const BLOCK: usize = 1 << 12;

/// A longer entry starts a block with no spare room, lest much of a block stay empty.
const SHARED: usize = BLOCK / 16;

impl LimbList {
    /// Appends a machine integer.
    #[inline]
    pub fn push_word(&mut self, x: i64) {
        if x.unsigned_abs() < LARGE as u64 { self.words.push(x) } else { self.push(&x.into()) }
    }

    /// Appends any integer.
    pub fn push(&mut self, x: &Integer) {
        self.push_limbs(SignedLimbs::new(x.is_negative(), &limbs(x)));
    }

    /// The same, from its limbs.
    #[inline]
    pub fn push_limbs(&mut self, x: SignedLimbs) {
        let bits = x.bits();
        if bits <= SMALL_BITS {
            let magnitude = x.magnitude.first().map_or(0, |&limb| limb as i64);
            self.words.push(x.sign() * magnitude);
            return;
        }
        let length = 1 + x.magnitude.len();
        match self.blocks.last() {
            Some(block) if block.len() + length <= BLOCK && length <= SHARED => {}
            Some(_) if length <= SHARED => self.blocks.push(Vec::with_capacity(BLOCK)),
            _ => self.blocks.push(Vec::with_capacity(length)),
        }
        let number = self.blocks.len() - 1;
        let block = &mut self.blocks[number];
        self.words.push(LARGE + (BLOCK * number + block.len()) as i64);
        block.push((x.sign() * x.magnitude.len() as i64) as u64);
        block.extend_from_slice(x.magnitude);
        self.large_bits = self.large_bits.max(bits);
    }

    /// Appends another list.
    pub fn append(&mut self, other: Self) {
        let offset = (BLOCK * self.blocks.len()) as i64;
        self.words.extend(other.words.iter().map(|&x| if x < LARGE { x } else { x + offset }));
        self.blocks.extend(other.blocks);
        self.large_bits = self.large_bits.max(other.large_bits);
    }

    /// Makes room for the entries so far to be added this many times over.
    pub fn reserve_copies(&mut self, copies: usize) {
        self.words.reserve(copies * self.words.len());
    }

    /// Entry i.
    #[inline(always)]
    pub fn entry(&self, i: usize) -> ListEntry<'_> {
        let word = self.words[i];
        if word < LARGE {
            return ListEntry::Word(word);
        }
        let at = (word - LARGE) as usize;
        let stored = &self.blocks[at / BLOCK][at % BLOCK..];
        let signed_length = stored[0] as i64;
        let magnitude = &stored[1..][..signed_length.unsigned_abs() as usize];
        ListEntry::Large(SignedLimbs { is_negative: signed_length < 0, magnitude })
    }

    /// Sets x to entry i.
    #[inline]
    pub fn copy_to(&self, i: usize, x: &mut Integer) {
        match self.entry(i) {
            ListEntry::Word(word) => x.assign(word),
            ListEntry::Large(large) => large.copy_to(x),
        }
    }

    /// The image of entry i in a ring.
    #[inline(always)]
    pub fn image<R: Ring>(&self, ring: &R, i: usize) -> R::Elem {
        match self.entry(i) {
            ListEntry::Word(word) => ring.int(word),
            ListEntry::Large(large) => ring.image_of_limbs(large),
        }
    }

    /// The largest bit length of an entry.
    pub fn bits(&self) -> u64 {
        if self.large_bits > 0 {
            return self.large_bits;
        }
        bit_length(&self.words.iter().fold(0, |all, x| all | x.unsigned_abs()).into())
    }
}
