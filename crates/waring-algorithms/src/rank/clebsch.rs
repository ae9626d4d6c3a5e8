//! Quartics in three variables with one apolar conic, which are Clebsch's.
//!
//! Their catalecticant C has rank 5, and five terms must lie on that conic. Any point l of it can
//! mostly be one of them: if C·y = l², taking off l⁴/⟨y, l²⟩ leaves a catalecticant of rank 4. The two
//! conics in its kernel meet in the other four. Galois orbits of five points on a conic exist only
//! if it has a rational point.

use waring_arith::{Fractions, Integer, Rational, Rationals, Ring, Sampler};
use waring_linalg::{Echelon, Matrix};

use super::intersection::{steps, two_conics};
use super::points::choice::{Wanted, simplest};
use super::points::{Points, Term, first_traces};
use super::search::Search;
use super::small_points::small_points;
use crate::error::Error;
use crate::piece::{Tensor, Traces};

/// The monomials of degree 2.
const PAIRS: [[u32; 2]; 6] = [[0, 0], [0, 1], [1, 1], [0, 2], [1, 2], [2, 2]];

/// Lines on which rational points of the conic are sought, and the points that are then tried.
const LINES: usize = 1 << 16;
const POINTS: usize = 64;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    if search.bounds.lower() > 5 || piece.ground().degree() > 1 {
        return Ok(());
    }
    let tensor = search.tensor(sampler)?;
    let catalecticant = catalecticant(&tensor);
    let kernel = Echelon::new(&Rationals, catalecticant.clone()).kernel(&Rationals);
    if kernel.height() != 1 {
        return Ok(());
    }
    sampler.monitor().enter("conic")?;
    let conic = Fractions::new(kernel.row(0)).numerators;
    let points = small_points(2).take(LINES).flat_map(|line| points_over(&conic, line[0], line[1]));
    let terms: Vec<Term> = points.filter_map(|l| term_at(&catalecticant, l)).take(POINTS).collect();

    let start = |traces: &Traces, draws: &mut Sampler| two_conics(traces, &[], draws);
    let mut choices = Vec::new();
    for term in &terms {
        choices.push(
            Points::new(piece, &tensor, &start, steps(&[2, 2]), sampler)
                .beside(std::slice::from_ref(term)),
        );
    }
    let traces = first_traces(piece, &tensor, sampler)?;
    match simplest(search, &choices, &traces, Wanted::Any, sampler)? {
        Some(orbits) => search.offer(orbits, false, sampler),
        None => Ok(()),
    }
}

fn catalecticant(tensor: &Tensor) -> Matrix<Rational> {
    let entries = tensor.entries();
    Matrix::from_fn(PAIRS.len(), PAIRS.len(), |a, b| {
        let index = tensor.monomials.index_of_product(&PAIRS[a], &PAIRS[b]);
        entries[index].first().cloned().unwrap_or_default()
    })
}

/// The rational points (x, y, z) of a conic, for given x and y.
fn points_over(conic: &[Integer], x: i64, y: i64) -> Vec<Vec<Rational>> {
    // The conic is az² + bz + c there.
    let a = &conic[5];
    let b = Integer::from(&conic[3] * x) + &conic[4] * y;
    let c = Integer::from(&conic[0] * (x * x)) + &conic[1] * (x * y) + &conic[2] * (y * y);
    let discriminant: Integer = b.clone().square() - c.clone() * a * 4;
    let mut roots = Vec::new();
    if a.is_zero() && !b.is_zero() {
        roots.push(-Rational::from((c, b)));
    } else if !a.is_zero() && discriminant.is_perfect_square() {
        let root = discriminant.sqrt();
        for root in [root.clone(), -root] {
            roots.push(Rational::from((root - &b, a.clone() * 2)));
        }
    }
    roots.into_iter().map(|z| vec![x.into(), y.into(), z]).collect()
}

/// The multiple of l⁴ that lowers the rank of the catalecticant, if there is one.
fn term_at(catalecticant: &Matrix<Rational>, l: Vec<Rational>) -> Option<Term> {
    let square = PAIRS.map(|[i, j]| Rationals.mul(&l[i as usize], &l[j as usize]));
    let bordered = catalecticant.clone().stack(&Matrix::new(1, PAIRS.len(), square.to_vec()));
    // Each relation among the rows is a (y, t) with C·y + t·l² = 0.
    let relations = Echelon::new(&Rationals, bordered.transpose()).kernel(&Rationals);
    let (t, y) = relations.rows().last()?.split_last()?;
    let weight = Rationals.mul(&Rationals.neg(t), &Rationals.inv(&Rationals.dot(y, &square))?);
    Some(Term { weight, linear_form: l })
}
