//! Flattenings: matrices that are linear in f, so that each term adds a fixed amount at most to their rank.
//!
//! The middle catalecticant is Σ αᵢ·lᵢᵏ⊗lᵢᵈ⁻ᵏ, where one term has rank 1.
//!
//! For Koszul's at an odd degree 2k + 1, take s directions, and subsets A and B of them with p and p + 1
//! members. The block (B, A) is ± the square catalecticant of the derivative along j if B = A ∪ {j}, and
//! 0 otherwise. For one power lᵈ this is (l ∧ ·) ⊗ lᵏ⊗lᵏ, of rank C(s − 1, p).

use waring_arith::{Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use super::small_points::subsets;
use crate::error::Error;
use crate::input::probe;
use crate::piece::{Shifts, Traces, count_monomials};

/// Where the blocks stand, for s directions and p = ⌊s/2⌋. The catalecticant is one block, with s = 0.
#[derive(Clone)]
pub(super) struct Pattern {
    pub(super) directions: usize,
    /// The subsets B.
    pub(super) rows: Vec<Vec<usize>>,
    /// The subsets A.
    pub(super) columns: Vec<Vec<usize>>,
    /// Those of each row.
    blocks: Vec<Vec<Block>>,
    pub(super) rank_of_power: usize,
}

#[derive(Clone)]
struct Block {
    column: usize,
    direction: usize,
    sign: i64,
}

impl Pattern {
    /// The catalecticant's and then Koszul's, with ever more columns.
    pub(super) fn all(n: usize, d: usize) -> impl Iterator<Item = Self> {
        let sizes = (3..n).step_by(2).chain([n]).filter(move |_| n > 2 && d % 2 == 1);
        [0].into_iter().chain(sizes).map(Self::new)
    }

    fn new(s: usize) -> Self {
        let of_size = |size| subsets(size).take_while(move |set| set.iter().all(|&j| j < s));
        let columns: Vec<Vec<usize>> = of_size(s / 2).collect();
        let rows: Vec<Vec<usize>> = of_size(if s == 0 { 0 } else { s / 2 + 1 }).collect();
        let row = |b: &Vec<usize>| {
            let block = |position: usize| {
                let a = [&b[..position], &b[position + 1..]].concat();
                let column = columns.iter().position(|set| *set == a)?;
                Some(Block { column, direction: b[position], sign: [1, -1][position % 2] })
            };
            (0..b.len()).filter_map(block).collect()
        };
        let blocks = rows.iter().map(row).collect();
        let rank_of_power = columns.iter().filter(|set| !set.contains(&0)).count();
        Self { directions: s, rows, columns, blocks, rank_of_power }
    }

    pub(super) fn is_catalecticant(&self) -> bool {
        self.directions == 0
    }

    /// The degree of the monomials that name the columns of a block. Those of its rows have ⌊d/2⌋.
    pub(super) fn column_degree(&self, d: usize) -> usize {
        if self.is_catalecticant() { d.div_ceil(2) } else { d / 2 }
    }

    /// The number of columns over K.
    pub(super) fn width(&self, n: usize, d: usize) -> u64 {
        count_monomials(n, self.column_degree(d)).saturating_mul(self.columns.len() as u64)
    }
}

/// A pattern on integer directions.
pub(super) struct Flattening {
    pub(super) pattern: Pattern,
    pub(super) directions: Vec<Vec<u64>>,
}

impl Flattening {
    pub(super) fn draw(pattern: &Pattern, n: usize, draws: &mut Sampler) -> Self {
        let directions = (0..pattern.directions).map(|_| draws.point(n)).collect();
        Self { pattern: pattern.clone(), directions }
    }

    /// The first with the highest bound, and its factors. None is tried once one reaches the bound that is
    /// wanted, or past some width.
    pub(super) fn strongest(
        traces: &Traces,
        wanted: usize,
        widest: u64,
        draws: &mut Sampler,
    ) -> Result<Option<(Self, Lu)>, Error> {
        let n = traces.variables();
        let d = traces.degree();
        let mut strongest = None;
        let mut best = 0;
        for pattern in Pattern::all(n, d) {
            let is_too_wide = pattern.width(n, d) > widest;
            // The first of Koszul's may be narrower than the catalecticant.
            if is_too_wide && pattern.is_catalecticant() {
                continue;
            }
            if is_too_wide || best >= wanted {
                break;
            }
            let flattening = Self::draw(&pattern, n, draws);
            let lu = Lu::watched(traces.field(), flattening.matrix(traces), draws.monitor())?;
            if flattening.bound(&lu) > best {
                best = flattening.bound(&lu);
                strongest = Some((flattening, lu));
            }
        }
        Ok(strongest)
    }

    /// The fewest terms that can give it the rank of these factors, over F_p.
    pub(super) fn bound(&self, lu: &Lu) -> usize {
        lu.rank().div_ceil(self.pattern.rank_of_power)
    }

    pub(super) fn matrix(&self, traces: &Traces) -> Matrix<u64> {
        let pattern = &self.pattern;
        if pattern.is_catalecticant() {
            return traces.catalecticant(pattern.column_degree(traces.degree()));
        }
        let field = traces.field();
        let directions: Vec<_> =
            self.directions.iter().map(|u| probe::residues(field, u)).collect();
        let slices = traces.slices(&directions);
        let side = slices[0].height();
        let mut matrix =
            Matrix::zero(field, pattern.rows.len() * side, pattern.columns.len() * side);
        for (b, row) in pattern.blocks.iter().enumerate() {
            for block in row {
                for (i, entries) in slices[block.direction].rows().enumerate() {
                    let place = &mut matrix.row_mut(b * side + i)[block.column * side..];
                    field.add_scaled(place, &field.int(block.sign), entries);
                }
            }
        }
        matrix
    }

    /// Forms of degree ⌈d/2⌉ in l, which vanish where the flattening of lᵈ takes a vector (g_A) to 0. For
    /// Koszul's they are the Σ ± lⱼ·g_{B∖j}(l). The shifts are those of the degree ⌊d/2⌋.
    pub(super) fn equations(
        &self,
        traces: &Traces,
        shifts: &Shifts,
        vector: &[u64],
    ) -> Vec<Vec<u64>> {
        if self.pattern.is_catalecticant() {
            return vec![vector.to_vec()];
        }
        let field = traces.field();
        let m = traces.ground.degree();
        let side = vector.len() / self.pattern.columns.len();
        let equation = |row: &Vec<Block>| {
            let mut equation = vec![0; shifts.targets() * m];
            for block in row {
                let g = &vector[block.column * side..][..side];
                let mut direction = probe::residues(field, &self.directions[block.direction]);
                field.scale(&mut direction, &field.int(block.sign));
                for (index, c) in g.iter().enumerate().filter(|(_, c)| **c != 0) {
                    for (&multiple, x) in shifts.of(index / m).iter().zip(&direction) {
                        field.add_to(&mut equation[multiple * m + index % m], &field.mul(c, x));
                    }
                }
            }
            equation
        };
        self.pattern.blocks.iter().map(equation).collect()
    }
}
