//! Long lists of mostly small integers.

use std::borrow::Cow;

use rug::Integer;

use crate::{Ring, bit_length};

/// A list of integers in which each one below 2⁶² in size takes one word and no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PackedIntegers {
    /// A word from `LARGE` on stands for `large[word − LARGE]`.
    words: Vec<i64>,
    large: Vec<Integer>,
}

const LARGE: i64 = 1 << 62;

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
        if bit_length(&x) <= 62 {
            self.words.push(x.to_i64_wrapping());
        } else {
            self.words.push(LARGE + self.large.len() as i64);
            self.large.push(x);
        }
    }

    /// Appends another list.
    pub fn append(&mut self, mut other: Self) {
        let offset = self.large.len() as i64;
        self.words.extend(other.words.iter().map(|&x| if x < LARGE { x } else { x + offset }));
        self.large.append(&mut other.large);
    }

    /// Entry i as a word, or else by reference.
    #[inline]
    pub fn word(&self, i: usize) -> Result<i64, &Integer> {
        let x = self.words[i];
        if x < LARGE { Ok(x) } else { Err(&self.large[(x - LARGE) as usize]) }
    }

    /// Entry i.
    pub fn get(&self, i: usize) -> Cow<'_, Integer> {
        self.word(i).map_or_else(Cow::Borrowed, |x| Cow::Owned(x.into()))
    }

    /// The image of entry i in a ring.
    #[inline]
    pub fn image<R: Ring>(&self, ring: &R, i: usize) -> R::Elem {
        self.word(i).map_or_else(|x| ring.integer(x), |x| ring.int(x))
    }

    /// The largest bit length of an entry.
    pub fn bits(&self) -> u64 {
        let small = self.words.iter().filter(|&&x| x < LARGE).fold(0, |a, x| a | x.unsigned_abs());
        self.large.iter().map(bit_length).max().unwrap_or((64 - small.leading_zeros()).into())
    }
}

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
        let mut packed = Self { words: Vec::with_capacity(entries.size_hint().0), large: vec![] };
        entries.for_each(|x| packed.push_word(x));
        packed
    }
}
