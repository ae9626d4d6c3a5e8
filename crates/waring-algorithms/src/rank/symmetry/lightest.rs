//! The lightest set of vectors whose span holds a target, by branch and bound over F_p.

use waring_arith::{Field, PrimeField, Ring};

/// Entries that are eliminated in all. Past it, the best so far will do.
const WORK: usize = 1 << 23;

#[derive(Clone)]
pub(super) struct Candidate {
    /// What the caller knows it by.
    pub(super) index: usize,
    pub(super) weight: usize,
    pub(super) vector: Vec<u64>,
}

/// The indices of independent candidates that weigh less than a ceiling in all. They come lightest first.
pub(super) fn lightest(
    field: &PrimeField,
    candidates: &[Candidate],
    target: &[u64],
    floor: usize,
    ceiling: usize,
) -> Option<Vec<usize>> {
    let mut search = Branch { field, chosen: vec![], best: None, ceiling: floor, work: 0 };
    // A low ceiling prunes most, so it is raised by a quarter at a time.
    let mut limit = floor;
    while limit < ceiling && search.best.is_none() {
        limit = (limit + limit / 4 + 1).min(ceiling);
        search.ceiling = limit;
        search.extend(candidates, target, 0);
    }
    search.best
}

struct Branch<'a> {
    field: &'a PrimeField,
    chosen: Vec<usize>,
    best: Option<Vec<usize>>,
    ceiling: usize,
    work: usize,
}

impl Branch<'_> {
    /// Invariant: the vectors and the target are reduced modulo those that are chosen.
    fn extend(&mut self, candidates: &[Candidate], target: &[u64], weight: usize) {
        if target.iter().all(|&x| x == 0) {
            self.best = Some(self.chosen.clone());
            self.ceiling = weight;
            return;
        }
        let field = self.field;
        for (i, next) in candidates.iter().enumerate() {
            let weight = weight + next.weight;
            if weight >= self.ceiling || self.work > WORK {
                return;
            }
            let Some(pivot) = next.vector.iter().position(|&x| x != 0) else { continue };
            let scale = field.div(&field.int(-1), &next.vector[pivot]);
            let reduced = |vector: &[u64]| {
                let mut reduced = vector.to_vec();
                field.add_scaled(&mut reduced, &field.mul(&scale, &vector[pivot]), &next.vector);
                reduced
            };
            let later: Vec<Candidate> = candidates[i + 1..]
                .iter()
                .take_while(|other| weight + other.weight < self.ceiling)
                .map(|other| Candidate { vector: reduced(&other.vector), ..*other })
                .collect();
            // The inverse costs about as much as a few vectors.
            self.work += (later.len() + 8) * target.len();
            self.chosen.push(next.index);
            self.extend(&later, &reduced(target), weight);
            self.chosen.pop();
        }
    }
}
