//! The moment matrix M\[α, β\] = m_(α+β) of moments in several variables.
//!
//! It is the catalecticant without its multinomial coefficients. At a high degree those differ by
//! many orders of magnitude, and would magnify the noise in some moments past the atoms in others.

use faer::Mat;
use rand_chacha::ChaCha8Rng;

use super::scree::Scree;
use crate::data::Moments;
use crate::data::monomials::{Monomials, count};
use crate::dense::Matrix;
use crate::error::Error;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};
use crate::svd::Svd;

/// Below this degree the coefficients do little harm, and the ways to guess a tensor reach further.
const LEAST_DEGREE: usize = 8;

const MAX_ENTRIES: usize = 1 << 24;

/// The singular values that are sought, unless more atoms are asked for.
const VALUES: usize = 256;

pub(crate) struct MomentMatrix {
    /// The leading left singular vectors, with a row for each monomial of degree ⌈d/2⌉.
    left: Matrix,
    /// For each variable xᵢ, the rows of its multiples xᵢ·x^γ, in the order of the γ.
    multiples: Vec<Vec<usize>>,
    pub(crate) scree: Scree,
}

impl MomentMatrix {
    pub(crate) fn suits(&Moments { width, degree, .. }: &Moments) -> bool {
        let entries = count(width, degree.div_ceil(2)).saturating_mul(count(width, degree / 2));
        degree >= LEAST_DEGREE && entries <= MAX_ENTRIES
    }

    /// With the singular vectors of r atoms and more.
    pub(crate) fn new(
        moments: &Moments,
        r: usize,
        rng: &mut ChaCha8Rng,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let monomials = Monomials::new(moments.width, moments.degree);
        let wanted = VALUES.max(2 * r);
        let (svd, scree) = if moments.is_real() {
            decomposed(&matrix::<f64>(moments, &monomials), wanted, rng, progress)?
        } else {
            decomposed(&matrix::<Complex>(moments, &monomials), wanted, rng, progress)?
        };

        let lower = moments.degree.div_ceil(2) - 1;
        let mut multiples = vec![Vec::new(); moments.width];
        for gamma in 0..count(moments.width, lower) {
            let variables = monomials.variables(lower, gamma);
            for (i, rows) in (0..).zip(&mut multiples) {
                rows.push(position_of_product(&monomials, &variables, &[i]));
            }
        }
        Ok(Self { left: svd.left, multiples, scree })
    }

    /// The most atoms whose shifts can be told apart.
    pub(crate) fn reach(&self) -> usize {
        self.left.ncols().min(self.multiples[0].len())
    }

    /// For each variable, the rows of its multiples in the first r singular vectors.
    pub(crate) fn shifts(&self, r: usize) -> Vec<Matrix> {
        let shift =
            |rows: &Vec<usize>| Matrix::from_fn(rows.len(), r, |i, j| self.left[(rows[i], j)]);
        self.multiples.iter().map(shift).collect()
    }
}

fn matrix<S: Scalar>(moments: &Moments, monomials: &Monomials) -> Mat<S> {
    let mut by_position = vec![Complex::ZERO; moments.len()];
    for (variables, &value) in moments.variables().zip(&moments.values) {
        by_position[monomials.position(&variables)] = value;
    }
    let all = |degree| -> Vec<Vec<u32>> {
        (0..count(moments.width, degree)).map(|k| monomials.variables(degree, k)).collect()
    };
    let rows = all(moments.degree.div_ceil(2));
    let columns = all(moments.degree / 2);
    let entry =
        |i: usize, j: usize| by_position[position_of_product(monomials, &rows[i], &columns[j])];
    Mat::from_fn(rows.len(), columns.len(), |i, j| S::of(entry(i, j)))
}

fn position_of_product(monomials: &Monomials, a: &[u32], b: &[u32]) -> usize {
    let mut product = [a, b].concat();
    product.sort();
    monomials.position(&product)
}

fn decomposed<S: Scalar>(
    matrix: &Mat<S>,
    wanted: usize,
    rng: &mut ChaCha8Rng,
    progress: &Progress,
) -> Result<(Svd, Scree), Error> {
    let svd = Svd::leading(matrix, wanted, rng, progress)?;
    let scree = Scree::new(&svd.values, matrix.norm_l2(), matrix.shape(), 1);
    Ok((svd.first(svd.values.len()), scree))
}
