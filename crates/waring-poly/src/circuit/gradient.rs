//! Sparse gradients.

use waring_arith::Ring;

/// The non-zero entries of a gradient, each after its index, with no index repeated.
pub(crate) type Gradient<E> = Vec<(usize, E)>;

/// A vector or matrix counts as dense when one entry in this many is not zero.
pub(super) const DENSE: usize = 16;

/// The sum of gradients in n variables, whose indices may repeat.
pub(super) fn merge<R: Ring>(
    ring: &R,
    n: usize,
    summands: Vec<Gradient<R::Elem>>,
) -> Gradient<R::Elem> {
    if summands.iter().map(Vec::len).sum::<usize>() * DENSE > n {
        let mut dense = vec![ring.zero(); n];
        for summand in &summands {
            for (i, x) in summand {
                ring.add_to(&mut dense[*i], x);
            }
        }
        return dense.into_iter().enumerate().filter(|(_, x)| !ring.is_zero(x)).collect();
    }
    let mut entries: Gradient<_> = summands.into_iter().flatten().collect();
    entries.sort_by_key(|(i, _)| *i);
    let mut merged = Gradient::with_capacity(entries.len());
    for (i, x) in entries {
        match merged.last_mut() {
            Some((last, sum)) if *last == i => ring.add_to(sum, &x),
            _ => merged.push((i, x)),
        }
    }
    merged
}

/// Appends a gradient to a list of dense rows of length n.
pub(super) fn push_row<R: Ring>(
    ring: &R,
    rows: &mut Vec<R::Elem>,
    n: usize,
    gradient: &Gradient<R::Elem>,
) {
    let start = rows.len();
    rows.resize(start + n, ring.zero());
    for (i, x) in gradient {
        rows[start + i] = x.clone();
    }
}
