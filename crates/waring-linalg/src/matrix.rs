//! Dense matrices, stored by rows.

use std::ops::{Index, IndexMut};

use waring_arith::Ring;

/// A dense matrix. Operations panic if the shapes do not fit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<E> {
    height: usize,
    width: usize,
    entries: Vec<E>,
}

impl<E> Matrix<E> {
    /// The matrix with these entries, row after row.
    pub fn new(height: usize, width: usize, entries: Vec<E>) -> Self {
        assert_eq!(entries.len(), height * width, "the entries fill the matrix");
        Self { height, width, entries }
    }

    /// The matrix with `entry(i, j)` in row i and column j.
    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        let mut entries = Vec::with_capacity(height * width);
        (0..height).for_each(|i| entries.extend((0..width).map(|j| entry(i, j))));
        Self { height, width, entries }
    }

    /// The matrix with these rows, each of the given width.
    pub fn from_rows(width: usize, rows: impl IntoIterator<Item = Vec<E>>) -> Self {
        let rows = rows.into_iter();
        let (mut entries, mut height) = (Vec::with_capacity(rows.size_hint().0 * width), 0);
        for row in rows {
            entries.extend(row);
            height += 1;
        }
        Self::new(height, width, entries)
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[E] {
        &self.entries
    }

    /// All entries, to change.
    pub fn entries_mut(&mut self) -> &mut [E] {
        &mut self.entries
    }

    /// All entries, row after row, as a vector.
    pub fn into_entries(self) -> Vec<E> {
        self.entries
    }

    /// Row i.
    pub fn row(&self, i: usize) -> &[E] {
        &self.entries[i * self.width..][..self.width]
    }

    /// Row i, to change.
    pub fn row_mut(&mut self, i: usize) -> &mut [E] {
        &mut self.entries[i * self.width..][..self.width]
    }

    /// The rows in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[E]> {
        (0..self.height).map(|i| self.row(i))
    }

    /// Two different rows, to change.
    pub fn two_rows(&mut self, i: usize, j: usize) -> [&mut [E]; 2] {
        let rows = [i, j].map(|i| i * self.width..(i + 1) * self.width);
        self.entries.get_disjoint_mut(rows).expect("two different rows of the matrix")
    }

    /// Exchanges two rows.
    pub fn swap_rows(&mut self, i: usize, j: usize) {
        if i != j {
            let [a, b] = self.two_rows(i, j);
            a.swap_with_slice(b);
        }
    }

    /// The first `height` rows.
    pub fn truncated(mut self, height: usize) -> Self {
        self.entries.truncate(height * self.width);
        Self::new(height, self.width, self.entries)
    }

    /// The matrix of the images of the entries.
    pub fn map<T>(&self, image: impl FnMut(&E) -> T) -> Matrix<T> {
        Matrix::new(self.height, self.width, self.entries.iter().map(image).collect())
    }
}

impl<E: Clone + Send + Sync> Matrix<E> {
    /// The zero matrix.
    pub fn zero<R: Ring<Elem = E>>(ring: &R, height: usize, width: usize) -> Self {
        Self::new(height, width, vec![ring.zero(); height * width])
    }

    /// The identity matrix.
    pub fn identity<R: Ring<Elem = E>>(ring: &R, n: usize) -> Self {
        Self::from_fn(n, n, |i, j| ring.int((i == j).into()))
    }

    /// Column j.
    pub fn column(&self, j: usize) -> Vec<E> {
        self.rows().map(|row| row[j].clone()).collect()
    }

    /// The submatrix on the given rows and columns.
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * columns.len());
        for &i in rows {
            let row = self.row(i);
            entries.extend(columns.iter().map(|&j| row[j].clone()));
        }
        Self::new(rows.len(), columns.len(), entries)
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        /// Rows and columns of a square that stays in the cache with its mirror image.
        const TILE: usize = 16;
        let mut transpose = Self::new(self.width, self.height, self.entries.clone());
        if self.height.min(self.width) > 1 {
            for top in (0..self.height).step_by(TILE) {
                for j in 0..self.width {
                    for i in top..(top + TILE).min(self.height) {
                        transpose[(j, i)].clone_from(&self[(i, j)]);
                    }
                }
            }
        }
        transpose
    }

    /// The rows of `self`, then those of `other`.
    pub fn stack(mut self, other: &Self) -> Self {
        self.entries.extend_from_slice(&other.entries);
        Self::new(self.height + other.height, self.width, self.entries)
    }

    /// The rows of several matrices of this width, in order.
    #[doc(hidden)]
    pub fn stacked<'a>(width: usize, parts: impl IntoIterator<Item = &'a Self>) -> Self
    where
        E: 'a,
    {
        parts.into_iter().fold(Self::new(0, width, vec![]), Self::stack)
    }

    /// Whether every entry is 0.
    pub fn is_zero<R: Ring<Elem = E>>(&self, ring: &R) -> bool {
        self.entries.iter().all(|x| ring.is_zero(x))
    }

    /// A·v.
    pub fn apply<R: Ring<Elem = E>>(&self, ring: &R, v: &[E]) -> Vec<E> {
        assert_eq!(v.len(), self.width, "the vector fits the matrix");
        self.rows().map(|row| ring.dot(row, v)).collect()
    }

    /// vᵀ·A, the combination of the rows.
    pub fn combine_rows<R: Ring<Elem = E>>(&self, ring: &R, v: &[E]) -> Vec<E> {
        let mut sum = vec![ring.zero(); self.width];
        self.rows().zip(v).for_each(|(row, c)| ring.add_scaled(&mut sum, c, row));
        sum
    }

    /// A·B, by the classical algorithm, so that ω = 3.
    pub fn mul<R: Ring<Elem = E>>(&self, ring: &R, other: &Self) -> Self {
        assert_eq!(self.width, other.height, "the factors fit each other");
        let mut product = Self::zero(ring, self.height, other.width);
        let shape = (self.height, self.width, other.width);
        ring.add_product(shape, &mut product.entries, &self.entries, &other.entries);
        product
    }
}

impl<E> Index<(usize, usize)> for Matrix<E> {
    type Output = E;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &E {
        debug_assert!(j < self.width);
        &self.entries[i * self.width + j]
    }
}

impl<E> IndexMut<(usize, usize)> for Matrix<E> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut E {
        debug_assert!(j < self.width);
        &mut self.entries[i * self.width + j]
    }
}
