//! Pairing off two lists of the same length.

use std::collections::VecDeque;

/// Whether each i below `count` can have a j of its own for which `fits(i, j)`. It takes one test
/// each if j = i will do, and otherwise searches for augmenting paths.
pub(super) fn has_perfect_matching<E>(
    count: usize,
    fits: impl Fn(usize, usize) -> Result<bool, E>,
) -> Result<bool, E> {
    let mut owner = vec![None; count];
    let mut unmatched = Vec::new();
    for (i, owner) in owner.iter_mut().enumerate() {
        if fits(i, i)? { *owner = Some(i) } else { unmatched.push(i) }
    }
    for i in unmatched {
        if !augment(i, &mut owner, &fits)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// How the search came to some j.
#[derive(Clone, Copy)]
struct Step {
    /// The i that would take it.
    taker: usize,
    /// The j that this i would give up.
    given_up: Option<usize>,
}

/// Finds a j for `start`, by moving others along a shortest path to a free one.
fn augment<E>(
    start: usize,
    owner: &mut [Option<usize>],
    fits: impl Fn(usize, usize) -> Result<bool, E>,
) -> Result<bool, E> {
    let mut reached_by: Vec<Option<Step>> = vec![None; owner.len()];
    let mut queue = VecDeque::from([Step { taker: start, given_up: None }]);
    while let Some(step) = queue.pop_front() {
        for j in 0..owner.len() {
            if reached_by[j].is_some() || !fits(step.taker, j)? {
                continue;
            }
            reached_by[j] = Some(step);
            if let Some(taker) = owner[j] {
                queue.push_back(Step { taker, given_up: Some(j) });
                continue;
            }
            let mut free = Some(j);
            while let Some(j) = free
                && let Some(step) = reached_by[j]
            {
                owner[j] = Some(step.taker);
                free = step.given_up;
            }
            return Ok(true);
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_relation_on_three_items_agrees_with_trying_all_orders() {
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        for relation in 0..1 << 9 {
            let fits = |i: usize, j: usize| relation >> (3 * i + j) & 1 == 1;
            let expected = orders.iter().any(|order| (0..3).all(|i| fits(i, order[i])));
            assert_eq!(has_perfect_matching(3, |i, j| Ok::<_, ()>(fits(i, j))), Ok(expected));
        }
    }
}
