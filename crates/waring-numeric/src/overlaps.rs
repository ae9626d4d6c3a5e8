//! The terms of a model as vectors in the space of the data: which are idle, and which cancel.

use crate::dense::{self, Matrix};
use crate::scalar::Complex;

/// The largest group in which cancellation is sought.
const GROUP: usize = 64;

pub(crate) struct Overlaps {
    /// Each term is this multiple of a unit vector.
    pub(crate) sizes: Vec<Complex>,
    /// The Gram matrix of those unit vectors, less any part of them that a baseline takes up.
    pub(crate) gram: Matrix,
}

impl Overlaps {
    /// Terms this many times larger than their sum cancel. Two general ones hardly ever are.
    pub(crate) const CANCELLING: f64 = 5.0;

    /// The r terms that are left when the least useful is dropped again and again.
    ///
    /// With G the Gram matrix, dropping term j adds |cⱼ|²/(G⁻¹)ⱼⱼ to the squared residual. The others'
    /// coefficients and inverse then follow by one step of elimination.
    pub(crate) fn most_useful(self, r: usize) -> Vec<usize> {
        let Self { mut sizes, gram } = self;
        let count = sizes.len();
        let mut inverse = dense::solve_gram(gram, &Matrix::identity(count, count));
        let mut kept: Vec<usize> = (0..count).collect();
        while kept.len() > r {
            let loss = |&j: &usize| sizes[j].norm_sqr() / inverse[(j, j)].norm();
            let Some(&idle) = kept.iter().min_by(|j, k| loss(j).total_cmp(&loss(k))) else { break };
            kept.retain(|&j| j != idle);
            let column = inverse.col_as_slice(idle).to_vec();
            let size = sizes[idle];
            dense::add_multiple(&mut sizes, -size / column[idle], &column);
            for &k in &kept {
                let multiple = -inverse[(idle, k)] / column[idle];
                dense::add_multiple(inverse.col_as_slice_mut(k), multiple, &column);
            }
        }
        kept
    }

    pub(crate) fn cancel(&self) -> bool {
        (0..self.sizes.len()).any(|j| self.cancellation(j) > Self::CANCELLING)
    }

    /// How many times larger than their sum a term and some of its nearest neighbours are. Looking at
    /// groups keeps other terms, however large, from hiding it.
    pub(crate) fn cancellation(&self, centre: usize) -> f64 {
        let c = &self.sizes;
        let overlaps = self.gram.col_as_slice(centre);
        let nearness = |k: usize| overlaps[k].norm_sqr() / self.gram[(k, k)].re;
        let mut ranked: Vec<(f64, usize)> = (0..c.len()).map(|k| (nearness(k), k)).collect();
        let nearer = |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        if ranked.len() > GROUP {
            ranked.select_nth_unstable_by(GROUP, nearer);
            ranked.truncate(GROUP);
        }
        ranked.sort_unstable_by(nearer);
        let nearest: Vec<usize> = ranked.into_iter().map(|(_, k)| k).collect();
        // Σ ‖tⱼ‖² and ‖Σ tⱼ‖² over the terms tⱼ of the group so far.
        let mut apart = 0.0;
        let mut together = 0.0;
        let mut largest = 1.0_f64;
        for (size, &k) in nearest.iter().enumerate() {
            let column = self.gram.col_as_slice(k);
            let cross: Complex = nearest[..size].iter().map(|&j| c[j].conj() * column[j]).sum();
            apart += c[k].norm_sqr();
            together += c[k].norm_sqr() * column[k].re + 2.0 * (cross * c[k]).re;
            largest = largest.max(apart / f64::max(together, 0.0));
        }
        largest.sqrt()
    }
}
