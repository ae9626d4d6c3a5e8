//! Several symmetric tensors of one shape, as the columns of a matrix.

use faer::Mat;

use super::SymmetricTensor;
use super::monomials::count;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::scalar::{Complex, Scalar};

/// The most entries of all the tensors together, counting each order of the indices.
const MAX_ENTRIES: usize = 1 << 26;

pub(crate) struct Stack {
    pub(crate) n: usize,
    pub(crate) order: usize,
    /// All n^d entries of each, divided by `scales`. They have norm 1 together, unless they are 0.
    entries: Entries,
    pub(crate) scales: [f64; 2],
    /// For each entry, which of the distinct ones it is.
    pub(crate) positions: Vec<usize>,
    /// For each entry, how many are the same one.
    pub(crate) repeats: Vec<f64>,
}

enum Entries {
    Real(Mat<f64>),
    Complex(Matrix),
}

/// The size of a stack, or that of the part which its entries vary in.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) variables: usize,
    pub(crate) order: usize,
    pub(crate) members: usize,
}

impl Extent {
    /// The number of distinct entries.
    pub(crate) fn entries(self) -> usize {
        count(self.variables, self.order) * self.members
    }

    /// A term has a form, and a weight in each member.
    pub(crate) fn per_term(self) -> usize {
        self.variables + self.members - 1
    }
}

impl Stack {
    /// There must be one tensor at least.
    pub(crate) fn new(members: &[SymmetricTensor]) -> Result<Self, Error> {
        let first @ &SymmetricTensor { n, order, .. } = &members[0];
        if members.iter().any(|member| (member.n, member.order) != (n, order)) {
            return Err(Error::UnequalMembers);
        }
        let size = n.saturating_pow(order as u32);
        if size.saturating_mul(members.len()) > MAX_ENTRIES {
            return Err(Error::LargeStack { limit: MAX_ENTRIES });
        }
        let position = |place: usize| {
            let mut index: Vec<u32> =
                (0..order as u32).map(|k| (place / n.pow(k) % n) as u32).collect();
            index.sort_unstable();
            (first.monomials.position(&index), first.monomials.orders(&index))
        };
        let (positions, repeats): (Vec<usize>, Vec<f64>) = (0..size).map(position).unzip();
        let nonzero = members.iter().filter(|member| !member.is_zero());
        let largest = nonzero.map(|member| member.scale).fold(f64::MIN_POSITIVE, f64::max);
        let entry = |place: usize, k: usize| {
            let member = &members[k];
            if member.is_zero() {
                Complex::ZERO
            } else {
                member.coefficient(positions[place]) * (member.scale / largest / repeats[place])
            }
        };
        let mut entries = Matrix::from_fn(size, members.len(), entry);
        let norm = entries.norm_l2();
        entries *= faer::Scale(Complex::from(norm.max(f64::MIN_POSITIVE).recip()));
        let is_real = dense::is_real(entries.as_ref());
        let entries = if is_real {
            Entries::Real(dense::cast(entries.as_ref()))
        } else {
            Entries::Complex(entries)
        };
        Ok(Self { n, order, entries, scales: [norm, largest], positions, repeats })
    }

    pub(crate) fn is_real(&self) -> bool {
        matches!(self.entries, Entries::Real(_))
    }

    pub(crate) fn members(&self) -> usize {
        match &self.entries {
            Entries::Real(entries) => entries.ncols(),
            Entries::Complex(entries) => entries.ncols(),
        }
    }

    pub(crate) fn extent(&self) -> Extent {
        Extent { variables: self.n, order: self.order, members: self.members() }
    }

    /// The number of n × n matrices in it.
    pub(crate) fn slices(&self) -> usize {
        self.members() * self.positions.len() / (self.n * self.n)
    }

    /// A column for each tensor.
    pub(crate) fn columns<S: Scalar>(&self) -> Mat<S> {
        match &self.entries {
            Entries::Real(entries) => dense::cast(entries.as_ref()),
            Entries::Complex(entries) => dense::cast(entries.as_ref()),
        }
    }
}

/// The uⱼ^⊗k, as columns.
pub(crate) fn powers<S: Scalar>(vectors: &Mat<S>, k: usize) -> Mat<S> {
    let (n, r) = vectors.shape();
    let mut powers = Mat::from_fn(1, r, |_, _| S::from(1.0));
    for _ in 0..k {
        let mut longer = Mat::zeros(powers.nrows() * n, r);
        for j in 0..r {
            for (run, &x) in longer.col_as_slice_mut(j).chunks_mut(n).zip(powers.col_as_slice(j)) {
                dense::add_multiple(run, x, vectors.col_as_slice(j));
            }
        }
        powers = longer;
    }
    powers
}

/// Each column, as a symmetric tensor of this order, contracted with its own ūⱼ in all indices but one.
pub(crate) fn contracted<S: Scalar>(tensors: &Mat<S>, vectors: &Mat<S>, order: usize) -> Mat<S> {
    let (n, r) = vectors.shape();
    let lower = powers(vectors, order - 1);
    let mut contracted = Mat::zeros(n, r);
    for j in 0..r {
        for (run, x) in tensors.col_as_slice(j).chunks(n).zip(lower.col_as_slice(j)) {
            dense::add_multiple(contracted.col_as_slice_mut(j), x.conjugate(), run);
        }
    }
    contracted
}
