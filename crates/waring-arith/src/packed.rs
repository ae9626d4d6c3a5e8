//! Long lists of integers of any size, in few allocations.

use std::borrow::Cow;
use std::sync::OnceLock;

use rug::{Assign, Integer};

use crate::limbs::{SignedLimbs, limbs};
use crate::{Ring, bit_length};

/// A list of integers. Each one below 2⁶² in size takes one word, and the limbs of the others lie
/// end to end.
#[derive(Clone, Debug, Default)]
pub struct PackedIntegers {
    /// The word `LARGE` + `BLOCK`·b + i stands for the entry at `blocks[b][i]`.
    words: Vec<i64>,
    /// A large entry is its number of limbs with its sign, and then those limbs. A block that is
    /// longer than `BLOCK` holds only one.
    blocks: Vec<Vec<u64>>,
    /// The largest bit length of a large entry.
    large_bits: u64,
    /// The entries in GMP's form, once [`word`](Self::word) has had to lend one.
    lent: OnceLock<Vec<Integer>>,
}

/// An entry of a [`PackedIntegers`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

impl PackedIntegers {
    /// The number of entries.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Appends a machine integer.
    #[inline]
    pub fn push_word(&mut self, x: i64) {
        if x.unsigned_abs() < LARGE as u64 { self.words.push(x) } else { self.push(x.into()) }
    }

    /// Appends any integer.
    pub fn push(&mut self, x: Integer) {
        self.push_limbs(SignedLimbs::new(x.is_negative(), &limbs(&x)));
    }

    /// The same, from its limbs.
    #[doc(hidden)]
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
        self.lent.take();
    }

    /// Appends another list.
    pub fn append(&mut self, other: Self) {
        let offset = (BLOCK * self.blocks.len()) as i64;
        self.words.extend(other.words.iter().map(|&x| if x < LARGE { x } else { x + offset }));
        self.blocks.extend(other.blocks);
        self.large_bits = self.large_bits.max(other.large_bits);
        self.lent.take();
    }

    /// Makes room for so many more entries.
    #[doc(hidden)]
    pub fn reserve(&mut self, entries: usize) {
        self.words.reserve(entries);
    }

    /// Entry i.
    pub fn get(&self, i: usize) -> Cow<'_, Integer> {
        let mut x = Integer::new();
        self.copy_to(i, &mut x);
        Cow::Owned(x)
    }

    /// Entry i as a word, or else by reference. The first reference costs a copy of the list.
    #[inline]
    pub fn word(&self, i: usize) -> Result<i64, &Integer> {
        let all = || (0..self.len()).map(|k| self.get(k).into_owned()).collect();
        self.small(i).ok_or_else(|| &self.lent.get_or_init(all)[i])
    }

    /// Entry i, if it is below 2⁶² in size.
    #[inline]
    pub fn small(&self, i: usize) -> Option<i64> {
        Some(self.words[i]).filter(|&word| word < LARGE)
    }

    /// Entry i, as it is stored.
    #[doc(hidden)]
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
    #[doc(hidden)]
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

    /// Those of all the entries.
    #[doc(hidden)]
    pub fn images<R: Ring>(&self, ring: &R) -> Vec<R::Elem> {
        (0..self.len()).map(|i| self.image(ring, i)).collect()
    }

    /// The largest bit length of an entry.
    pub fn bits(&self) -> u64 {
        if self.large_bits > 0 {
            return self.large_bits;
        }
        bit_length(&self.words.iter().fold(0, |all, x| all | x.unsigned_abs()).into())
    }
}

/// Equal lists may be cut into blocks differently.
impl PartialEq for PackedIntegers {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && (0..self.len()).all(|i| self.entry(i) == other.entry(i))
    }
}

impl Eq for PackedIntegers {}

impl FromIterator<Integer> for PackedIntegers {
    fn from_iter<I: IntoIterator<Item = Integer>>(entries: I) -> Self {
        let mut packed = Self::default();
        entries.into_iter().for_each(|x| packed.push(x));
        packed
    }
}

impl FromIterator<i64> for PackedIntegers {
    fn from_iter<I: IntoIterator<Item = i64>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut packed = Self::default();
        packed.words.reserve(entries.size_hint().0);
        entries.for_each(|x| packed.push_word(x));
        packed
    }
}
