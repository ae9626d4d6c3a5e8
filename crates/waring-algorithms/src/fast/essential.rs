//! The essential variables, for d ≥ 2: the span of the rows of all Hessians.

use waring_arith::{PrimeField, Rational, Residues, Sampler, parallel};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::BlackBox;

use crate::chance::{Budget, Doubt, degrees};
use crate::error::Error;
use crate::input::probe::Hessians;
use crate::modular::lift;

/// Hessians whose rows span them all.
pub(crate) struct Span<'a> {
    f: &'a dyn BlackBox,
    hessians: Vec<Hessians<'a, 1>>,
    pivots: Vec<usize>,
}

impl<'a> Span<'a> {
    /// Adds Hessians until fresh ones, at fresh primes, keep adding nothing. One is mostly
    /// enough, but not if the Hessian determinant vanishes.
    pub(crate) fn new(
        f: &'a dyn BlackBox,
        budget: Budget,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        sampler.monitor().enter("essential variables")?;
        let n = f.variables();
        let mut span = Self { f, hessians: vec![], pivots: vec![] };
        // The search could stop too early at any of the n ranks below n.
        for at_this_rank in budget.attempts(n) {
            if !span.grow(&mut Doubt::new(at_this_rank), sampler)? || span.rank() == n {
                break;
            }
        }
        Ok(span)
    }

    pub(super) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Draws Hessians until one raises the rank, or the doubt is gone. Returns whether one did.
    fn grow(&mut self, doubt: &mut Doubt, sampler: &mut Sampler) -> Result<bool, Error> {
        let n = self.f.variables();
        while doubt.remains()? {
            sampler.monitor().report("essential variables", self.rank(), Some(n))?;
            let field = &sampler.prime_field();
            let fresh = Hessians::draw(self.f, sampler)?;
            let Some(lu) = eliminate(field, self.hessians.iter().chain([&fresh]))? else {
                continue;
            };
            if lu.rank() > self.rank() {
                self.pivots = lu.pivots().to_vec();
                self.hessians.push(fresh);
                return Ok(true);
            }
            doubt.record(fresh.miss(field, degrees::minor(n), sampler));
            // An unlucky prime can only move pivots to the right.
            if lu.rank() == self.rank() && lu.pivots() < &self.pivots[..] {
                self.pivots = lu.pivots().to_vec();
            }
        }
        Ok(false)
    }

    /// The exact reduced echelon form. The caller checks it.
    pub(crate) fn reduced_echelon(&self, sampler: &mut Sampler) -> Result<Matrix<Rational>, Error> {
        let n = self.f.variables();
        let is_pivot = |i: usize, j: usize| u8::from(self.pivots[i] == j).into();
        let mut echelon = Matrix::from_fn(self.rank(), n, is_pivot);
        let free: Vec<usize> = (0..n).filter(|j| self.pivots.binary_search(j).is_err()).collect();
        if free.is_empty() {
            return Ok(echelon);
        }
        let images = |fields: &[PrimeField], rows: &[usize]| {
            parallel::map(fields, |field| self.echelon_entries(field, rows, &free)).collect()
        };
        let read = |_, residues: &Residues| residues.reconstruct(0..free.len());
        for (i, row) in lift(self.rank(), sampler, images, read)?.iter().enumerate() {
            for (&j, x) in free.iter().zip(row.to_rationals()) {
                echelon[(i, j)] = x;
            }
        }
        Ok(echelon)
    }

    fn echelon_entries(
        &self,
        field: &PrimeField,
        rows: &[usize],
        columns: &[usize],
    ) -> Result<Option<Vec<Vec<u64>>>, Error> {
        let Some(lu) = eliminate(field, &self.hessians)? else { return Ok(None) };
        if lu.pivots() != self.pivots {
            return Ok(None);
        }
        let entries = lu.reduced_echelon().select(rows, columns);
        Ok(Some(entries.rows().map(<[u64]>::to_vec).collect()))
    }
}

/// The rows of all the Hessians, eliminated one matrix at a time.
fn eliminate<'a: 'b, 'b>(
    field: &PrimeField,
    hessians: impl IntoIterator<Item = &'b Hessians<'a, 1>>,
) -> Result<Option<Lu>, Error> {
    let mut lu: Option<Lu> = None;
    for hessian in hessians {
        let Some([mut rows]) = hessian.modulo(field)? else { return Ok(None) };
        if let Some(earlier) = lu {
            rows = rows.stack(&earlier.reduced_echelon());
        }
        lu = Some(Lu::new(field, rows));
    }
    Ok(lu)
}
