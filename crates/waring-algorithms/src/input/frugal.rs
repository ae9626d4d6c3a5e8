//! An opaque box, interpolated in its essential variables alone.
//!
//! If f(x) = g(E·x) for a reduced echelon form E with the pivots P, then H = Eᵀ·H\[P, P\]·E. The first
//! Hessians that are asked for show E, from entries that they would have needed anyway. With r
//! essential variables they take about 2drn calls, and later ones dr².

use std::mem::replace;
use std::sync::{Mutex, OnceLock};

use waring_arith::{
    Cancelled, Field, Integer, Monitor, PrimeField, Primes, Rational, Rationals, Ring, Sampler,
};
use waring_linalg::modular::Lu;
use waring_linalg::{Matrix, ScaledMatrix, integer};
use waring_poly::{BlackBox, Error as InputError, INTERPOLATING, Interpolation, Oracle};

use super::factoring_through::factors_through;
use super::identity::Identity;
use super::probe;
use crate::chance::Budget;
use crate::error::Error;

/// Echelon forms that may fail their check, before the search is given up.
const ATTEMPTS: usize = 4;

pub(crate) struct Frugal<'a> {
    f: &'a dyn BlackBox,
    /// What the search for E may spend, until it starts.
    means: Mutex<Option<(Budget, Sampler)>>,
    /// Set once the search has succeeded.
    essential: OnceLock<Variables>,
    primes: Primes,
}

enum Variables {
    /// Derivatives have shown n independent linear forms, which is a proof.
    AllEssential,
    Reduced(Reduction),
}

struct Reduction {
    rows: ScaledMatrix,
    pivots: Vec<usize>,
}

impl<'a> Frugal<'a> {
    /// `None` if f has Hessians of its own.
    pub(crate) fn new(f: &'a dyn BlackBox, budget: Budget, sampler: &mut Sampler) -> Option<Self> {
        if !probe::is_opaque(f) || f.has_own_hessians() {
            return None;
        }
        let means = Mutex::new(Some((budget, sampler.fork())));
        Some(Self { f, means, essential: OnceLock::new(), primes: sampler.fixed_primes() })
    }

    /// Their number, which is known after the first Hessians, barring bad luck.
    pub(crate) fn essential_variables(&self) -> Option<usize> {
        match self.essential.get()? {
            Variables::AllEssential => Some(self.variables()),
            Variables::Reduced(reduction) => Some(reduction.pivots.len()),
        }
    }

    /// Rows of one Hessian mostly span the essential variables. Gradients add any that they miss.
    fn search(
        &self,
        entries: &mut Interpolation,
        budget: Budget,
        sampler: &mut Sampler,
    ) -> Result<Variables, Error> {
        let n = self.variables();
        let all: Vec<usize> = (0..n).collect();
        let mut span = spanning_columns(entries, &all, sampler)?;
        if span.len() == n {
            return Ok(Variables::AllEssential);
        }
        for check in budget.attempts(ATTEMPTS) {
            let integral = ScaledMatrix::from(&Matrix::from_rows(n, span.clone())).numerators;
            let echelon = integer::reduced_echelon(&integral, &self.primes)?;
            if echelon.pivots.len() == n {
                return Ok(Variables::AllEssential);
            }
            match factors_through(self.f, &echelon.rows.to_rationals(), check, sampler)? {
                Identity::Holds => {
                    return Ok(Variables::Reduced(Reduction {
                        rows: echelon.rows,
                        pivots: echelon.pivots,
                    }));
                }
                Identity::Fails => add_gradients(self.f, &mut span, sampler)?,
            }
        }
        Err(Error::Unlucky)
    }
}

impl BlackBox for Frugal<'_> {
    fn variables(&self) -> usize {
        self.f.variables()
    }

    fn degree(&self) -> u32 {
        self.f.degree()
    }

    fn evaluate(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, InputError> {
        self.f.evaluate(points)
    }

    fn has_own_hessians(&self) -> bool {
        true
    }

    fn hessians(
        &self,
        points: &[&[u64]],
        monitor: &Monitor,
    ) -> Result<Vec<ScaledMatrix>, InputError> {
        let n = self.variables();
        let values = |queries: &[Vec<Integer>]| self.f.values(queries, monitor);
        let mut entries = Interpolation::new(n, self.degree(), &values, points)?;
        let means = self.means.lock().ok().and_then(|mut means| means.take());
        if let Some((budget, sampler)) = means {
            match self.search(&mut entries, budget, &mut sampler.with_monitor(monitor.clone())) {
                Ok(essential) => drop(self.essential.set(essential)),
                Err(Error::Input(error)) => return Err(error),
                Err(Error::Cancelled) => return Err(Cancelled.into()),
                // Any other failure costs only calls.
                Err(_) => {}
            }
        }

        let Some(Variables::Reduced(Reduction { rows: e, pivots, .. })) = self.essential.get()
        else {
            return entries.blocks(&(0..n).collect::<Vec<_>>(), monitor);
        };
        let mut hessians = Vec::new();
        for block in entries.blocks(pivots, monitor)? {
            let right = integer::product(&block.numerators, &e.numerators, &self.primes)?;
            let whole = integer::product(&e.numerators.transpose(), &right, &self.primes)?;
            hessians
                .push(ScaledMatrix::new(whole, block.denominator * e.denominator.clone().square()));
        }
        Ok(hessians)
    }
}

/// Columns of the first Hessian that mostly span it. An unlucky prime can only lose some, and there
/// are never more than essential variables.
///
/// Its columns and the gradient lie in the row space of E, where each vector leads at a pivot. So
/// each new vector names a pivot, whose column gives the next vector.
fn spanning_columns(
    entries: &mut Interpolation,
    all: &[usize],
    sampler: &mut Sampler,
) -> Result<Vec<Vec<Rational>>, Error> {
    let field = &sampler.prime_field();
    let mut columns = Vec::new();
    // Invariant: each vector has 1 at its pivot, and 0 before it and at the pivots of earlier ones.
    let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
    let mut next = residues(field, &entries.gradient()?);
    loop {
        sampler.monitor().report(INTERPOLATING, columns.len(), Some(all.len()))?;
        for (pivot, vector) in &basis {
            let multiple = field.neg(&next[*pivot]);
            field.add_scaled(&mut next, &multiple, vector);
        }
        let Some(pivot) = next.iter().position(|&x| x != 0) else { return Ok(columns) };
        let inverse = field.div(&1, &next[pivot]);
        field.scale(&mut next, &inverse);
        let column = entries.column(all, pivot)?;
        basis.push((pivot, replace(&mut next, residues(field, &column))));
        columns.push(column);
    }
}

/// Adds gradients at random points, until one seems to add nothing.
fn add_gradients(
    f: &dyn BlackBox,
    span: &mut Vec<Vec<Rational>>,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let n = f.variables();
    let field = &sampler.prime_field();
    let mut echelon = Matrix::from_rows(n, span.iter().map(|row| residues(field, row)));
    while echelon.height() < n {
        sampler.monitor().report("partial derivatives", echelon.height(), Some(n))?;
        let point: Vec<Rational> = sampler.point(n).into_iter().map(Into::into).collect();
        let gradient = Oracle::from_black_box(f).gradient(&Rationals, &point, sampler.monitor())?;
        let before = echelon.height();
        echelon = Lu::new(field, echelon.stack(&Matrix::new(1, n, residues(field, &gradient))))
            .reduced_echelon();
        span.push(gradient);
        if echelon.height() <= before {
            break;
        }
    }
    Ok(())
}

/// A row without an image counts as 0, so that rows which seem independent are so.
fn residues(field: &PrimeField, row: &[Rational]) -> Vec<u64> {
    let image: Option<Vec<u64>> = row.iter().map(|x| field.rational(x)).collect();
    image.unwrap_or_else(|| vec![0; row.len()])
}
