//! Restrict and lift, for d ≥ 4: Hessians at the points of a subspace that is just large enough.
//!
//! Their [moments](super::moments) make a flattening Σ βᵢvᵢvᵢᵀ, with vᵢ = τᵢ^μ·lᵢ over the μ up to some degree
//! α. It is a part of a catalecticant, so its rank r bounds the number of terms. With just r, the vᵢ are
//! independent, and the same flattening times τ₁ completes a pencil that determines them. The points are
//! restricted but the Hessians are not, so each lᵢ comes in all its variables.
//!
//! The flattening grows by a fixed share until its rank stops growing. Its size then depends on r and n
//! alone.

use waring_arith::{Monitor, PrimeField, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::limits::Limit;

use super::enlarged::{self, Enlargement, Finding, Square};
use super::moments::{Lines, Moments};
use super::prolongation::{Prolongation, has_enough_equations, prolong};
use crate::error::Error;
use crate::fast::Ratio;
use crate::input::{is_integral, probe};
use crate::piece::count_monomials;
use crate::rank::argument::Argument;
use crate::rank::search::Search;

const SIDE: Limit = Limit::new("number of rows of a flattening on a subspace", 6000);

/// Each flattening has room for a higher rank than the last, by one part in so many. Its cost is cubic,
/// so that about doubles it.
const GROWTH: usize = 4;

/// One line takes as many Hessians for any order, so it gives so many times the order that is needed.
const SPARE_ORDERS: usize = 4;

pub(in crate::rank) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let f = piece.subject().f;
    let n = piece.coordinates();
    let d = piece.degree() as usize;
    let m = piece.ground().degree();
    sampler.monitor().enter("restriction")?;
    let field = &sampler.prime_field();
    if probe::is_opaque(f) {
        let budget = search.budgets.restriction.next().ok_or(Error::Unlucky)?;
        is_integral(f, field, budget, sampler)?.or_unlucky()?;
    }

    let mut lines = Lines::new(piece, sampler);
    let mut series = Vec::new();
    let mut before = 0;
    let mut next = Some(Size { dimension: 2, alpha: 1 });
    while let Some(size) = next {
        SIDE.check(count_monomials(size.dimension, size.alpha).saturating_mul(n as u64))?;
        let is_known = lines.basis.len() == size.dimension && lines.order >= size.order(d);
        let order = if is_known { lines.order } else { size.order_to_read(d) };
        if order != lines.order {
            series.clear();
        }
        lines.grow(size.dimension, order, sampler)?;
        let moments = lines.moments(field, &mut series)?.ok_or(Error::Unlucky)?;
        let flattening = Flattening::new(field, &moments, size, &lines.monitor)?;
        let r = flattening.pivots.len();
        search.bounds.raise(r.div_ceil(m), Argument::Restriction);
        if search.is_done() {
            break;
        }

        next = size.larger(n, d).filter(|_| r > before);
        before = r;
        // A flattening with no room to spare most likely has more terms behind it.
        if r == size.room(n) || r != m * search.bounds.complex_lower {
            continue;
        }
        let restriction = Restriction { lines: &lines, size, n, d };
        match restriction.completed(field, &moments, flattening)? {
            Completion::Pencil(square) => {
                if let Finding::Terms =
                    enlarged::offer(&restriction, field, square, search, sampler)?
                {
                    break;
                }
            }
            Completion::Undetermined => {
                let enough = (size.dimension + 1..=n).find(|&u| has_enough_equations(u, n, r));
                next = enough.map(|dimension| Size { dimension, ..size }).or(next);
            }
            Completion::Impossible => {}
        }
    }
    Ok(())
}

/// Of a flattening: the dimension of its subspace, and α.
#[derive(Clone, Copy, PartialEq)]
struct Size {
    dimension: usize,
    alpha: usize,
}

impl Size {
    /// The next to try, in the least dimension that has enough room.
    fn larger(self, n: usize, d: usize) -> Option<Self> {
        let last = Self { dimension: n, alpha: ((d - 3) / 2).max(1) };
        let wanted = self.room(n) + self.room(n).div_ceil(GROWTH);
        let in_dimension = |dimension| (1..=last.alpha).map(move |alpha| Self { dimension, alpha });
        let mut sizes = (self.dimension..=n).flat_map(in_dimension);
        (self != last).then(|| sizes.find(|size| size.room(n) >= wanted).unwrap_or(last))
    }

    /// The highest rank that it can have: the monomials of degree α + 1 with α factors in the subspace.
    fn room(self, n: usize) -> usize {
        let monomials =
            |degree| count_monomials(self.dimension, degree).min(u32::MAX.into()) as usize;
        monomials(self.alpha + 1) + monomials(self.alpha) * (n - self.dimension)
    }

    /// The order of the moments that it needs.
    fn order(self, d: usize) -> usize {
        (2 * self.alpha + 1).min(d - 2)
    }

    fn order_to_read(self, d: usize) -> usize {
        if self.dimension == 2 { (SPARE_ORDERS * self.order(d)).min(d - 2) } else { self.order(d) }
    }
}

struct Flattening {
    matrix: Matrix<u64>,
    pivots: Vec<usize>,
}

impl Flattening {
    fn new(
        field: &PrimeField,
        moments: &Moments,
        size: Size,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let matrix = moments.flattening(size.alpha, &[]);
        let pivots = Lu::watched(field, matrix.clone(), monitor)?.pivots().to_vec();
        Ok(Self { matrix, pivots })
    }
}

enum Completion {
    Pencil(Square),
    /// The subspace is too small.
    Undetermined,
    /// There are more terms than the flattening shows.
    Impossible,
}

struct Restriction<'a> {
    lines: &'a Lines<'a>,
    size: Size,
    n: usize,
    d: usize,
}

impl Restriction<'_> {
    fn completed(
        &self,
        field: &PrimeField,
        moments: &Moments,
        flattening: Flattening,
    ) -> Result<Completion, Error> {
        let Flattening { matrix, pivots } = &flattening;
        let a = matrix.select(pivots, pivots);
        let b = if self.d > 4 {
            moments.flattening(self.size.alpha, &[1]).select(pivots, pivots)
        } else {
            let blocks = matrix.select(&Vec::from_iter(0..matrix.height()), pivots);
            match prolong(field, &blocks, self.n, &self.lines.monitor)? {
                Prolongation::Shift(shift) => shift.mul(field, &a),
                Prolongation::TooFewEquations => return Ok(Completion::Undetermined),
                Prolongation::TooFewSolutions => return Ok(Completion::Impossible),
            }
        };
        let forms = matrix.select(pivots, &Vec::from_iter(0..self.n));
        Ok(Completion::Pencil(Square { a, b, forms }))
    }
}

impl Enlargement for Restriction<'_> {
    fn ratio(&self) -> Ratio<'_> {
        Ratio { a: &self.lines.basis[0], b: &self.lines.basis[1], exponent: 1 }
    }

    fn square(&self, field: &PrimeField, r: usize) -> Result<Option<Square>, Error> {
        let Some(moments) = self.lines.moments(field, &mut Vec::new())? else { return Ok(None) };
        let flattening = Flattening::new(field, &moments, self.size, &self.lines.monitor)?;
        if flattening.pivots.len() != r {
            return Ok(None);
        }
        match self.completed(field, &moments, flattening)? {
            Completion::Pencil(square) => Ok(Some(square)),
            _ => Ok(None),
        }
    }

    fn hessians(&self) -> usize {
        self.lines.points()
    }

    fn expect(&self, primes: usize) -> Result<(), Error> {
        self.lines.expect(primes)
    }
}
