//! Indices, and their orbits under permutation.

use super::stored::{Layout, Tensor};
use crate::note::Note;
use crate::read::error::{Error, Result};
use crate::remedy::Remedy;

/// Steps to the next distinct arrangement in lexicographic order. After the last it returns
/// `false`, and the index is sorted again.
pub(super) fn next_arrangement(index: &mut [u32]) -> bool {
    let Some(i) = index.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        index.reverse();
        return false;
    };
    let j = index.iter().rposition(|&x| x > index[i]).unwrap_or(i);
    index.swap(i, j);
    index[i + 1..].reverse();
    true
}

/// Steps to the next sorted index with entries below n, unless this is the last.
pub(super) fn next_sorted(index: &mut [u32], n: usize) -> bool {
    let Some(i) = index.iter().rposition(|&x| x as usize + 1 < n) else { return false };
    let next = index[i] + 1;
    index[i..].fill(next);
    true
}

/// The place of an entry when the last index runs fastest.
pub(super) fn position<'a>(index: impl IntoIterator<Item = &'a u32>, n: usize) -> usize {
    index.into_iter().fold(0, |position, &i| position * n + i as usize)
}

/// The entries of a sparse file, grouped by their sorted index.
pub(super) struct Orbits<'a> {
    indices: &'a [u32],
    sorted: Vec<u32>,
    order: usize,
    /// The entries, by sorted index and then by index.
    entries: Vec<usize>,
    /// Whether the file lists one half of a symmetric tensor: its indices all increase, or all
    /// decrease, and not all are diagonal.
    pub(super) half: bool,
}

impl<'a> Orbits<'a> {
    /// `None` for a dense tensor. An entry that is listed twice is an error.
    pub(super) fn new(tensor: &'a Tensor<'_>) -> Result<Option<Self>> {
        let (Layout::Listed(indices), order) = (&tensor.layout, tensor.order) else {
            return Ok(None);
        };
        let mut sorted = indices.clone();
        sorted.chunks_mut(order).for_each(<[u32]>::sort_unstable);
        let decreasing = indices.chunks(order).all(|index| index.iter().rev().is_sorted());
        let half = (sorted == *indices) != decreasing;
        let mut orbits = Self { indices, sorted, order, entries: vec![], half };
        let mut entries: Vec<usize> = (0..indices.len() / order).collect();
        entries.sort_by_key(|&entry| (orbits.sorted(entry), orbits.index(entry)));
        if let Some(pair) = entries.windows(2).find(|p| orbits.index(p[0]) == orbits.index(p[1])) {
            let label = tensor.label(orbits.index(pair[1]));
            return Err(tensor
                .values
                .blame(pair[1], Error::new(format!("{label} is listed twice"))));
        }
        orbits.entries = entries;
        Ok(Some(orbits))
    }

    /// How a list of one half is read.
    pub(super) fn note(&self, symmetrise: bool) -> Option<Note> {
        let note = if symmetrise {
            "only sorted indices are listed, and symmetrising takes the other entries for 0; \
             without it, each entry stands for all its permutations"
        } else {
            "only sorted indices are listed, so each entry stands for all its permutations; with \
             symmetrising, the other entries are 0"
        };
        self.half.then(|| Note::reading_unless(Remedy::Symmetrise, note))
    }

    pub(super) fn index(&self, entry: usize) -> &[u32] {
        &self.indices[entry * self.order..][..self.order]
    }

    pub(super) fn sorted(&self, entry: usize) -> &[u32] {
        &self.sorted[entry * self.order..][..self.order]
    }

    pub(super) fn groups(&self) -> impl Iterator<Item = &[usize]> {
        self.entries.chunk_by(|&a, &b| self.sorted(a) == self.sorted(b))
    }

    /// The first arrangement of its index that a group does not list.
    pub(super) fn missing(&self, group: &[usize]) -> Option<Vec<u32>> {
        let mut index = self.sorted(group[0]).to_vec();
        for &entry in group {
            if self.index(entry) != index {
                break;
            }
            next_arrangement(&mut index).then_some(())?;
        }
        Some(index)
    }
}
