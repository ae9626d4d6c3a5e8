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

/// The parts modulo a prime.
struct Parts {
    /// The pivots of each E. They must be the same at every prime.
    pivots: Vec<Vec<usize>>,
    /// E and then Pᵀ, for each part in turn.
    matrices: Vec<Vec<u64>>,
}

impl Piece<'_> {
    /// One piece for each space, with its E in reduced echelon form. The caller checks that they
    /// are summands.
    pub(crate) fn divide(&self, spaces: Spaces, sampler: &mut Sampler) -> Result<Vec<Self>, Error> {
        let at_prime = |field: &PrimeField| -> Result<Option<Parts>, Error> {
            Ok(spaces(field)?.and_then(|spaces| self.parts(field, &spaces)))
        };
        let Parts { pivots, .. } = until_lucky(sampler, at_prime)?;
        if pivots.len() == 1 {
            return Ok(vec![self.clone()]);
        }

        let images = |fields: &[PrimeField], pending: &[usize]| {
            let wanted = |field: &PrimeField| {
                let parts = at_prime(field)?.filter(|parts| parts.pivots == pivots);
                Ok(parts.map(|parts| pending.iter().map(|&i| parts.matrices[i].clone()).collect()))
            };
            parallel::map(fields, wanted).collect()
        };
        let width = self.rows.numerators.width();
        let read = |i: usize, residues: &Residues| {
            let height = pivots[i / 2].len();
            let Fractions { numerators, denominator } = residues.reconstruct(0..height * width)?;
            Some(ScaledMatrix::new(Matrix::new(height, width, numerators), denominator))
        };
        let mut matrices = lift(2 * pivots.len(), sampler, images, read)?.into_iter();
        let mut pieces = Vec::new();
        while let Some((rows, section)) = matrices.next().zip(matrices.next()) {
            pieces.push(Self { rows, section, ..*self });
        }
        Ok(pieces)
    }

    fn parts(&self, field: &PrimeField, spaces: &[Matrix<u64>]) -> Option<Parts> {
        let n = self.coordinates();
        let rows = self.rows.reduce(field)?;
        let section = self.section.reduce(field)?;
        let mut pivots = Vec::new();
        let mut stacked = Matrix::new(0, rows.width(), vec![]);
        for space in spaces {
            let lu = Lu::new(field, space.mul(field, &rows));
            pivots.push(lu.pivots().to_vec());
            stacked = stacked.stack(&lu.reduced_echelon());
        }

        // The new P is the old one, times the inverse of what the new E makes of it.
        let change = Lu::new(field, section.mul(field, &stacked.transpose()));
        if stacked.height() != n || change.rank() != n {
            return None;
        }
        let sections = change.solve_transposed(&section).transpose();

        let mut matrices = Vec::new();
        let mut start = 0;
        for part in &pivots {
            let entries = start..start + part.len() * rows.width();
            start = entries.end;
            matrices.push(stacked.entries()[entries.clone()].to_vec());
            matrices.push(sections.entries()[entries].to_vec());
        }
        Some(Parts { pivots, matrices })
    }
}
