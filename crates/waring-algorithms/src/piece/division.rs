//! Cutting a piece along spaces of linear forms that are known modulo any prime.

use waring_arith::{Fractions, PrimeField, Residues, Sampler, parallel};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::ScaledMatrix;

use super::restriction::Piece;
use crate::error::Error;
use crate::modular::{lift, until_lucky};

/// Bases of spaces of linear forms in the coordinates of a piece, which together make a basis of
/// all. `None` if the prime is unlucky.
type Spaces<'a> = &'a (dyn Fn(&PrimeField) -> Result<Option<Vec<Matrix<u64>>>, Error> + Sync);

impl Piece<'_> {
    /// One piece for each space, with its E in reduced echelon form. The caller checks that they
    /// are summands.
    pub(crate) fn divide(&self, spaces: Spaces, sampler: &mut Sampler) -> Result<Vec<Self>, Error> {
        let at_prime = |field: &PrimeField| -> Result<Option<Vec<Lu>>, Error> {
            let Some((spaces, rows)) = spaces(field)?.zip(self.rows.reduce(field)) else {
                return Ok(None);
            };
            let parts: Vec<Lu> =
                spaces.iter().map(|space| Lu::new(field, space.mul(field, &rows))).collect();
            Ok((parts.iter().map(Lu::rank).sum::<usize>() == self.coordinates()).then_some(parts))
        };
        let first = until_lucky(sampler, at_prime)?;
        if first.len() == 1 {
            return Ok(vec![self.clone()]);
        }
        let heights: Vec<usize> = first.iter().map(Lu::rank).collect();

        let echelons = |field: &PrimeField| {
            let has_the_pivots =
                |parts: &Vec<Lu>| parts.iter().map(Lu::pivots).eq(first.iter().map(Lu::pivots));
            let parts = at_prime(field)?.filter(has_the_pivots);
            Ok(parts.map(|parts| parts.iter().map(Lu::reduced_echelon).collect()))
        };
        let rows = self.lift_matrices(&heights, &echelons, sampler)?;
        // P takes far more primes than E, and needs only E.
        let sections = |field: &PrimeField| Ok(self.sections(field, &rows));
        let sections = self.lift_matrices(&heights, &sections, sampler)?;
        Ok(rows
            .into_iter()
            .zip(sections)
            .map(|(rows, section)| Self { rows, section, ..*self })
            .collect())
    }

    /// Each new Pᵀ: the old P, times the inverse of what the new E make of it.
    fn sections(&self, field: &PrimeField, rows: &[ScaledMatrix]) -> Option<Vec<Matrix<u64>>> {
        let section = self.section.reduce(field)?;
        let mut stacked = Matrix::new(0, section.width(), vec![]);
        for part in rows {
            stacked = stacked.stack(&part.reduce(field)?);
        }
        let change = Lu::new(field, section.mul(field, &stacked.transpose()));
        if change.rank() < self.coordinates() {
            return None;
        }
        let sections = change.solve_transposed(&section).transpose();
        let mut all = sections.rows().map(<[u64]>::to_vec);
        let of_part = |part: &ScaledMatrix| {
            Matrix::from_rows(section.width(), all.by_ref().take(part.numerators.height()))
        };
        Some(rows.iter().map(of_part).collect())
    }

    /// Rational matrices of these heights, with a column for each coordinate of the input.
    fn lift_matrices(
        &self,
        heights: &[usize],
        at_prime: Spaces,
        sampler: &mut Sampler,
    ) -> Result<Vec<ScaledMatrix>, Error> {
        let images = |fields: &[PrimeField], pending: &[usize]| {
            let wanted = |all: Vec<Matrix<u64>>| {
                pending.iter().map(|&i| all[i].entries().to_vec()).collect()
            };
            parallel::map(fields, |field| Ok(at_prime(field)?.map(wanted))).collect()
        };
        let width = self.rows.numerators.width();
        let read = |i: usize, residues: &Residues| {
            let Fractions { numerators, denominator } =
                residues.reconstruct(0..heights[i] * width)?;
            Some(ScaledMatrix::new(Matrix::new(heights[i], width, numerators), denominator))
        };
        lift(heights.len(), sampler, images, read)
    }
}
