//! The bound rank Cat_s + dim Σ_s + 1, for a form with no redundant variable. Σ_s is the projective set on
//! which all derivatives of order s vanish. This is Theorem 1.3 of Landsberg and Teitler's *On the ranks and
//! border ranks of symmetric tensors*.
//!
//! Σ_s has the dimension n − q or more exactly if it meets a general subspace with q coordinates. It misses
//! one where q general derivatives, of degree e = d − s, generate every form of degree q(e − 1) + 1. That is
//! Macaulay's test.

use waring_arith::{Ring, Sampler, arrangements};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use super::derivatives::{Derivatives, Span};
use super::small_tensor;
use crate::error::Error;
use crate::input::probe;
use crate::piece::{Monomials, Traces, count_monomials, veronese};
use crate::rank::argument::Argument;
use crate::rank::place::{Minors, Place, confirmed};
use crate::rank::search::Search;

/// The most columns in Macaulay's matrix. Past it, a smaller locus is not looked for.
const WIDEST: u64 = 400;

/// The derivatives of degree e, on a subspace with q coordinates.
#[derive(Clone, Copy)]
struct Section {
    e: usize,
    q: usize,
}

pub(in crate::rank) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let tensor = small_tensor(search, sampler)?;
    sampler.monitor().enter("singular locus")?;
    let Place { traces, .. } = Place::draw(search.piece.ground(), &tensor, sampler)?;
    let n = traces.variables();
    let d = traces.degree();
    let ranks = Derivatives::new(&traces).dimensions(Span::of(&traces));
    if ranks[1] < n {
        return Ok(());
    }

    let mut best = None;
    let mut bound = search.bounds.complex_lower;
    for (s, rank) in ranks.into_iter().enumerate().take(d - 1).skip(1) {
        // A smaller subspace meets it only if a larger one does.
        for section in (2..=n).rev().map(|q| Section { e: d - s, q }) {
            if rank + n - section.q < bound || section.width() > WIDEST {
                continue;
            }
            if !section.has_a_zero(&traces, sampler)? {
                break;
            }
            bound = rank + n - section.q + 1;
            best = Some(section);
        }
    }
    let Some(section) = best else { return Ok(()) };

    let minors =
        Minors { order: section.width() as usize, degree: section.degree() + section.e + 1 };
    let trial = |traces: &Traces, sampler: &mut Sampler| {
        Ok(if section.has_a_zero(traces, sampler)? { bound } else { 0 })
    };
    let bound = confirmed(search, &tensor, minors, trial, sampler)?;
    search.bounds.raise(bound, Argument::SingularLocus);
    Ok(())
}

impl Section {
    fn degree(self) -> usize {
        self.q * (self.e - 1) + 1
    }

    fn width(self) -> u64 {
        count_monomials(self.q, self.degree())
    }

    /// Whether the multiples of the derivatives fall short, seen by their values at random points.
    fn has_a_zero(self, traces: &Traces, sampler: &mut Sampler) -> Result<bool, Error> {
        let Self { e, q } = self;
        let field = traces.field();
        let n = traces.variables();
        let mut random = |height: usize, width: usize| {
            Matrix::new(height, width, probe::residues(field, &sampler.point(height * width)))
        };
        let derivatives = traces.catalecticant(e);
        let forms = random(q, derivatives.height()).mul(field, &derivatives);
        let multinomials: Vec<u64> =
            Monomials::new(n, e).iter().map(|beta| field.integer(&arrangements(beta))).collect();
        let forms =
            Matrix::from_fn(q, forms.width(), |i, j| field.mul(&forms[(i, j)], &multinomials[j]));
        let subspace = random(n, q);
        let points = random(self.width() as usize, q);

        let multiples_at = |y: &[u64]| {
            let values = forms.apply(field, &veronese(field, &subspace.apply(field, y), e));
            let multipliers = veronese(field, y, self.degree() - e);
            let mut multiples = Vec::new();
            for value in values {
                multiples.extend(multipliers.iter().map(|x| field.mul(x, &value)));
            }
            multiples
        };
        let rows: Vec<Vec<u64>> = points.rows().map(multiples_at).collect();
        let macaulay = Matrix::from_rows(rows[0].len(), rows);
        Ok(Lu::watched(field, macaulay, sampler.monitor())?.rank() < points.height())
    }
}
