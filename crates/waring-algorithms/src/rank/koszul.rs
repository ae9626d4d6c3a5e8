//! Koszul flattenings, for an odd degree 2k + 1.
//!
//! Take s directions, and subsets A and B of them with p and p + 1 members. The block (B, A) is ± the
//! square catalecticant of the derivative along j if B = A ∪ {j}, and 0 otherwise. For one power lᵈ
//! this is (l ∧ ·) ⊗ lᵏ⊗lᵏ, of rank C(s − 1, p). So the rank of the whole, over that, bounds the number
//! of terms from below. If there are no more, each vector (g_A) in the kernel is in that of every
//! term, which gives the equations Σ ± lⱼ·g_{B∖j}(l) = 0. This is Oeding and Ottaviani's
//! *Eigenvectors of tensors and algorithms for Waring decomposition*.

use waring_arith::{Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::limits::Limit;

use super::argument::Argument;
use super::points::{Finding, Points, Space, Spaces, first_traces};
use super::search::Search;
use super::small_points::subsets;
use crate::error::Error;
use crate::input::probe;
use crate::modular::Sketch;
use crate::piece::{Monomials, Shifts, Traces, count_monomials};

const SIDE: Limit = Limit::new("number of columns of a Koszul flattening", 2600);
/// The most monomials that an equation may have. Past it, a flattening gives its bound alone.
const WIDTH: u64 = 4096;

/// Prolongations to try.
const STEPS: usize = 4;
/// Draws of directions, beyond those that it takes to cover all the variables.
const SPARE_DRAWS: usize = 2;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let n = search.piece.variables();
    for s in (3..n).step_by(2).chain([n]) {
        if search.is_done() || search.bounds.is_settled_over_c {
            break;
        }
        with_pattern(&Pattern::new(s), search, sampler)?;
    }
    Ok(())
}

fn with_pattern(
    pattern: &Pattern,
    search: &mut Search,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let piece = search.piece;
    let m = piece.ground().degree();
    let k = piece.degree() as usize / 2;
    let side = |k| count_monomials(piece.variables(), k).saturating_mul(m as u64);
    SIDE.check(side(k).saturating_mul(pattern.columns as u64))?;

    let tensor = search.tensor(sampler)?;
    sampler.monitor().enter("Koszul flattening")?;
    let traces = first_traces(piece, &tensor, sampler)?;
    let rank = Flattening::draw(pattern, &traces, sampler).lu.rank();
    let terms = rank.div_ceil(pattern.rank_of_power * m);
    search.bounds.raise(terms, Argument::Koszul);
    let is_sharp =
        rank == terms * pattern.rank_of_power * m && terms == search.bounds.complex_lower;
    let has_kernel = (rank as u64) < side(k) * pattern.columns as u64;
    if search.is_done() || !is_sharp || !has_kernel || side(k + 1) > WIDTH {
        return Ok(());
    }

    let spaces = |traces: &Traces, draws: &mut Sampler| {
        Some(Spaces { lower: None, upper: solutions(pattern, rank, traces, draws)? })
    };
    let points = Points::new(piece, &tensor, &spaces, STEPS, sampler);
    let Finding::Terms(image) = points.at(&traces)? else { return Ok(()) };
    let unique = image.ring.degree() == terms * m;
    if unique || points.are_canonical(&image, sampler)? {
        search.offer(points.exact(&image, sampler)?, unique, sampler)?;
    }
    Ok(())
}

/// The space in degree k + 1 that the equations of several flattenings leave. `None` if one does not
/// have the expected rank, or the run is cancelled.
fn solutions(
    pattern: &Pattern,
    rank: usize,
    traces: &Traces,
    draws: &mut Sampler,
) -> Option<Space> {
    let n = traces.variables();
    let k = traces.degree() / 2;
    let shifts = Monomials::new(n, k).shifts();
    let mut sketch = Sketch::new(traces.field(), shifts.targets() * traces.ground.degree(), draws);
    let count =
        if pattern.directions == n { 1 } else { n.div_ceil(pattern.directions) + SPARE_DRAWS };
    for _ in 0..count {
        let flattening = Flattening::draw(pattern, traces, draws);
        if flattening.lu.rank() != rank {
            return None;
        }
        for vector in flattening.lu.kernel().rows() {
            draws.monitor().report("Koszul flattening", 0, None).ok()?;
            for row in &pattern.rows {
                sketch.push(&flattening.equation(traces, &shifts, row, vector));
            }
        }
    }
    Some(Space::new(traces, k + 1, sketch.solutions()))
}

/// Where the blocks stand, for s directions and p = ⌊s/2⌋.
struct Pattern {
    directions: usize,
    /// The blocks in the row of each B.
    rows: Vec<Vec<Block>>,
    /// The number of subsets A.
    columns: usize,
    rank_of_power: usize,
}

struct Block {
    column: usize,
    direction: usize,
    sign: i64,
}

impl Pattern {
    fn new(s: usize) -> Self {
        let of_size = |size| subsets(size).take_while(move |set| set.iter().all(|&j| j < s));
        let columns: Vec<Vec<usize>> = of_size(s / 2).collect();
        let row = |b: Vec<usize>| {
            let block = |position: usize| {
                let a = [&b[..position], &b[position + 1..]].concat();
                let column = columns.iter().position(|set| *set == a)?;
                Some(Block { column, direction: b[position], sign: [1, -1][position % 2] })
            };
            (0..b.len()).filter_map(block).collect()
        };
        Self {
            directions: s,
            rows: of_size(s / 2 + 1).map(row).collect(),
            columns: columns.len(),
            rank_of_power: columns.iter().filter(|set| !set.contains(&0)).count(),
        }
    }
}

struct Flattening {
    directions: Vec<Vec<u64>>,
    lu: Lu,
    /// The side of a block.
    side: usize,
}

impl Flattening {
    fn draw(pattern: &Pattern, traces: &Traces, draws: &mut Sampler) -> Self {
        let field = traces.field();
        let direction = |_| probe::residues(field, &draws.point(traces.variables()));
        let directions: Vec<_> = (0..pattern.directions).map(direction).collect();
        let slices = traces.slices(&directions);
        let side = slices[0].height();
        let mut matrix = Matrix::zero(field, pattern.rows.len() * side, pattern.columns * side);
        for (b, row) in pattern.rows.iter().enumerate() {
            for block in row {
                for (i, entries) in slices[block.direction].rows().enumerate() {
                    let place = &mut matrix.row_mut(b * side + i)[block.column * side..];
                    field.add_scaled(place, &field.int(block.sign), entries);
                }
            }
        }
        Self { directions, lu: Lu::new(field, matrix), side }
    }

    /// Σ ± lⱼ·g_{B∖j}(l), as the coefficients of a form of degree k + 1 in l.
    fn equation(
        &self,
        traces: &Traces,
        shifts: &Shifts,
        row: &[Block],
        vector: &[u64],
    ) -> Vec<u64> {
        let field = traces.field();
        let m = traces.ground.degree();
        let mut equation = vec![0; shifts.targets() * m];
        for block in row {
            let g = &vector[block.column * self.side..][..self.side];
            for (index, c) in g.iter().enumerate().filter(|(_, c)| **c != 0) {
                let c = field.mul(c, &field.int(block.sign));
                for (&multiple, x) in
                    shifts.of(index / m).iter().zip(&self.directions[block.direction])
                {
                    field.add_to(&mut equation[multiple * m + index % m], &field.mul(&c, x));
                }
            }
        }
        equation
    }
}
