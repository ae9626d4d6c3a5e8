//! The powers u^⊗k of vectors, and their derivatives, in an orthonormal basis.
//!
//! The coordinate of u^⊗k on a monomial x^α is √m(α)·u^α, where m(α) index tuples spell x^α. That on
//! xᵢ·x^β is then uᵢ times the coordinate of u^⊗(k−1) on x^β, over the share √((βᵢ + 1)/k).

use faer::{Mat, MatRef};

use super::monomials::{self, Monomials};
use crate::dense;
use crate::scalar::Scalar;

/// A monomial, as a variable times one of the degree below.
#[derive(Clone, Copy, Default)]
struct Product {
    variable: usize,
    below: usize,
    position: usize,
    share: f64,
}

/// Tables for the powers of one degree k ≥ 1.
pub(crate) struct Veronese {
    n: usize,
    /// For each degree from 1 to k, one way to make each monomial.
    levels: Vec<Vec<Product>>,
    /// Every way to make each monomial of degree k.
    products: Vec<Product>,
}

impl Veronese {
    pub(crate) fn new(monomials: &Monomials, n: usize, k: usize) -> Self {
        let mut levels = Vec::new();
        let mut products = Vec::new();
        for degree in 1..=k {
            products.clear();
            let mut beta = monomials.exponents(degree - 1, 0);
            for below in 0..monomials::count(n, degree - 1) {
                for (variable, position) in monomials.multiples(&beta, degree - 1, below) {
                    let share = ((beta[variable] + 1) as f64 / degree as f64).sqrt();
                    products.push(Product { variable, below, position, share });
                }
                Monomials::advance(&mut beta);
            }
            let mut level = vec![Product::default(); monomials::count(n, degree)];
            for product in &products {
                level[product.position] = Product { share: product.share.recip(), ..*product };
            }
            levels.push(level);
        }
        Self { n, levels, products }
    }

    /// The number of monomials of degree k − 1.
    pub(crate) fn count_below(&self) -> usize {
        self.products.len() / self.n
    }

    /// The k-th power of each column.
    pub(crate) fn powers<S: Scalar>(&self, vectors: &Mat<S>) -> Mat<S> {
        raise(&self.levels, vectors)
    }

    /// k.
    pub(crate) fn degree(&self) -> usize {
        self.levels.len()
    }

    /// The power k − 1 of each column.
    pub(crate) fn powers_below<S: Scalar>(&self, vectors: &Mat<S>) -> Mat<S> {
        raise(&self.levels[..self.degree() - 1], vectors)
    }

    /// The conjugates of r tensors of order k, with a column for each monomial of degree k − 1. Row ri + j has the slice i of
    /// tensor j.
    pub(crate) fn unfolded<S: Scalar>(&self, tensors: &Mat<S>) -> Mat<S> {
        let r = tensors.ncols();
        let mut unfolded = Mat::zeros(self.n * r, self.count_below());
        for product in &self.products {
            let slice = &mut unfolded.col_as_slice_mut(product.below)[r * product.variable..][..r];
            for (entry, x) in slice.iter_mut().zip(tensors.row(product.position).iter()) {
                *entry = x.conjugate().scaled(product.share);
            }
        }
        unfolded
    }

    /// Contracts each tensor of order k with the conjugate of its own vector, k − 1 times.
    pub(crate) fn contract<S: Scalar>(&self, tensors: &Mat<S>, vectors: &Mat<S>) -> Mat<S> {
        let powers = self.powers_below(vectors);
        // With a row for each tensor, one pass over the table serves them all.
        let tensors = tensors.transpose().to_owned();
        let powers = powers.adjoint().to_owned();
        let mut contracted = Mat::zeros(vectors.ncols(), self.n);
        for product in &self.products {
            let sums: &mut [S] = contracted.col_as_slice_mut(product.variable);
            let factors = tensors
                .col_as_slice(product.position)
                .iter()
                .zip(powers.col_as_slice(product.below));
            for (sum, (entry, &power)) in sums.iter_mut().zip(factors) {
                *sum += entry.scaled(product.share) * power;
            }
        }
        contracted.transpose().to_owned()
    }

    /// Contracts each tensor of order k with a once. That takes u^⊗k to (a·u)·u^⊗(k−1).
    pub(crate) fn derivatives<S: Scalar>(&self, tensors: MatRef<S>, a: &[S]) -> Mat<S> {
        let mut derivatives = Mat::zeros(self.count_below(), tensors.ncols());
        for j in 0..tensors.ncols() {
            let sum: &mut [S] = derivatives.col_as_slice_mut(j);
            for product in &self.products {
                let entry = tensors[(product.position, j)].scaled(product.share);
                sum[product.below] += a[product.variable] * entry;
            }
        }
        derivatives
    }

    /// The unit vector u, for each tensor that is nearly a multiple of some u^⊗k.
    pub(crate) fn roots<S: Scalar>(&self, tensors: &Mat<S>) -> Mat<S> {
        // Each fibre of the tensor is nearly a multiple of u. The longest is the most accurate, and
        // a step of the power method from there weighs in the others.
        let mut roots = Mat::zeros(self.n, tensors.ncols());
        for j in 0..tensors.ncols() {
            let entry = |product: &Product| tensors[(product.position, j)].scaled(product.share);
            let length =
                |fibre: &[Product]| fibre.iter().map(|p| entry(p).into().norm_sqr()).sum::<f64>();
            let fibres = self.products.chunks(self.n).map(|fibre| (length(fibre), fibre));
            let Some((_, longest)) = fibres.max_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            for product in longest {
                roots[(product.variable, j)] = entry(product);
            }
        }
        dense::unit_columns(self.contract(tensors, &dense::unit_columns(roots)))
    }
}

/// In these levels, a product's `share` is the reciprocal.
fn raise<S: Scalar>(levels: &[Vec<Product>], vectors: &Mat<S>) -> Mat<S> {
    let mut powers = Mat::full(1, vectors.ncols(), S::from(1.0));
    for level in levels {
        let mut next = Mat::zeros(level.len(), vectors.ncols());
        for j in 0..vectors.ncols() {
            let u = vectors.col_as_slice(j);
            let below = powers.col_as_slice(j);
            for (power, product) in next.col_as_slice_mut(j).iter_mut().zip(level) {
                *power = (u[product.variable] * below[product.below]).scaled(product.share);
            }
        }
        powers = next;
    }
    powers
}
