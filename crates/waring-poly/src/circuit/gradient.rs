//! Gradients, which are sparse or dense.

use waring_arith::Ring;

/// A vector or matrix counts as dense when one entry in this many is not zero.
pub(super) const DENSE: usize = 16;

pub(crate) enum Gradient<E> {
    /// Entries after their indices. Those with the same index add up.
    Sparse(Vec<(usize, E)>),
    Dense(Vec<E>),
}

impl<E: Clone> Gradient<E> {
    /// The gradient 0 in n variables, to which about so many entries will be added.
    pub(super) fn zero<R: Ring<Elem = E>>(ring: &R, n: usize, entries: usize) -> Self {
        if entries * DENSE > n {
            Self::Dense(vec![ring.zero(); n])
        } else {
            Self::Sparse(Vec::new())
        }
    }

    /// The entries that it holds.
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Sparse(entries) => entries.len(),
            Self::Dense(entries) => entries.len(),
        }
    }

    #[inline]
    pub(super) fn add_entry<R: Ring<Elem = E>>(&mut self, ring: &R, i: usize, x: E) {
        match self {
            Self::Sparse(entries) => entries.push((i, x)),
            Self::Dense(entries) => ring.add_to(&mut entries[i], &x),
        }
    }

    pub(super) fn scale<R: Ring<Elem = E>>(&mut self, ring: &R, c: &E) {
        match self {
            Self::Sparse(entries) => entries.iter_mut().for_each(|(_, x)| *x = ring.mul(x, c)),
            Self::Dense(entries) => ring.scale(entries, c),
        }
    }

    /// Adds c times it to a dense row.
    pub(super) fn add_to_row<R: Ring<Elem = E>>(&self, ring: &R, row: &mut [E], c: &E) {
        match self {
            Self::Sparse(entries) => {
                for (i, x) in entries {
                    ring.add_to(&mut row[*i], &ring.mul(x, c));
                }
            }
            Self::Dense(entries) => ring.add_scaled(row, c, entries),
        }
    }

    /// The sum of some in n variables. It is sparse only if it is short, and then no index is repeated.
    pub(super) fn sum<R: Ring<Elem = E>>(ring: &R, n: usize, mut summands: Vec<Self>) -> Self {
        let mut sum = match summands.iter().position(|summand| matches!(summand, Self::Dense(_))) {
            Some(dense) => summands.swap_remove(dense),
            None => Self::zero(ring, n, summands.iter().map(Self::len).sum()),
        };
        for summand in summands {
            match (&mut sum, summand) {
                (Self::Dense(row), summand) => summand.add_to_row(ring, row, &ring.one()),
                (Self::Sparse(entries), Self::Sparse(more)) => entries.extend(more),
                (Self::Sparse(_), Self::Dense(_)) => {
                    unreachable!("a dense summand makes the sum dense")
                }
            }
        }
        if let Self::Sparse(entries) = &mut sum {
            entries.sort_by_key(|(i, _)| *i);
            entries.dedup_by(|(j, x), (i, sum)| {
                if i == j {
                    ring.add_to(sum, x);
                }
                i == j
            });
        }
        sum
    }
}
