//! The permutations of the variables that fix a tensor.

use std::collections::HashSet;
use std::hash::Hash;

use crate::piece::{Monomials, Number, count_monomials};

/// Entries that are compared in all. Past it, a subgroup will do.
const WORK: usize = 1 << 20;

/// The image of each variable.
pub(super) type Permutation = Vec<u32>;

/// Generators of the group, down the chain of the subgroups that fix the first few variables.
pub(super) fn generators(monomials: &Monomials, entries: &[Number]) -> Vec<Permutation> {
    let n = monomials.variables() as u32;
    let mut search = Backtrack { monomials, entries, work: 0 };
    let mut generators: Vec<Permutation> = Vec::new();
    for i in (0..n).rev() {
        for j in i + 1..n {
            if !orbit(&generators, i, |g, &x| g[x as usize]).contains(&j) {
                generators.extend(search.completed((0..i).chain([j]).collect()));
            }
        }
    }
    generators
}

/// All that repeated actions make of a start, which comes first.
pub(super) fn orbit<T: Clone + Eq + Hash>(
    generators: &[Permutation],
    start: T,
    act: impl Fn(&Permutation, &T) -> T,
) -> Vec<T> {
    let mut seen = HashSet::from([start.clone()]);
    let mut orbit = vec![start];
    let mut done = 0;
    while done < orbit.len() {
        for generator in generators {
            let image = act(generator, &orbit[done]);
            if seen.insert(image.clone()) {
                orbit.push(image);
            }
        }
        done += 1;
    }
    orbit
}

/// The position of the image of a monomial.
pub(super) fn moved(monomials: &Monomials, g: &[u32], index: usize) -> usize {
    let mut image: Vec<u32> = monomials.get(index).iter().map(|&i| g[i as usize]).collect();
    image.sort_unstable();
    monomials.index(&image)
}

struct Backtrack<'a> {
    monomials: &'a Monomials,
    entries: &'a [Number],
    work: usize,
}

impl Backtrack<'_> {
    /// A symmetry that starts so. The entries in the variables before its last are fixed already.
    fn completed(&mut self, start: Permutation) -> Option<Permutation> {
        let within = |k| count_monomials(k, self.monomials.degree()) as usize;
        for index in within(start.len() - 1)..within(start.len()) {
            self.work += 1;
            let image = moved(self.monomials, &start, index);
            if self.work > WORK || self.entries[image] != self.entries[index] {
                return None;
            }
        }
        let n = self.monomials.variables();
        if start.len() == n {
            return Some(start);
        }
        let mut unused = (0..n as u32).filter(|j| !start.contains(j));
        unused.find_map(|j| self.completed([&start[..], &[j]].concat()))
    }
}
