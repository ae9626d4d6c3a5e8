//! Coefficients from values modulo a prime, on a line or on a simplex. `None` means that the prime is
//! no larger than the degree.

use waring_arith::{PrimeField, Ring};
use waring_linalg::Matrix;

use super::monomials::Monomials;

/// Row t takes the values at 0, 1, …, d of a polynomial of degree d to its coefficient of sᵗ, for t up
/// to `order`. It takes O(d·`order`) operations.
///
/// Column j is the start of Lagrange's ±Π(s)/((s − j)·j!·(d − j)!), where Π = ∏ (s − i).
pub(crate) fn taylor_weights(field: &PrimeField, d: usize, order: usize) -> Option<Matrix<u64>> {
    let factorials = Factorials::new(field, d)?;
    let mut product = vec![0; order + 2];
    product[1] = 1;
    for i in 1..=d {
        let minus_i = field.int(-(i as i64));
        for t in (1..product.len()).rev() {
            product[t] = field.add(&product[t - 1], &field.mul(&minus_i, &product[t]));
        }
    }

    let mut columns = Matrix::zero(field, d + 1, order + 1);
    columns.row_mut(0).copy_from_slice(&product[1..]);
    for j in 0..=d {
        let column = columns.row_mut(j);
        if j > 0 {
            let inverse = field.mul(&factorials.values[j - 1], &factorials.inverses[j]);
            for t in 1..=order {
                column[t] = field.mul(&field.sub(&column[t - 1], &product[t]), &inverse);
            }
        }
        let size = field.mul(&factorials.inverses[j], &factorials.inverses[d - j]);
        field.scale(column, &if (d - j).is_multiple_of(2) { size } else { field.neg(&size) });
    }
    Some(columns.transpose())
}

/// k! and 1/k!, up to some k.
pub(crate) struct Factorials {
    pub(crate) values: Vec<u64>,
    pub(crate) inverses: Vec<u64>,
}

impl Factorials {
    pub(crate) fn new(field: &PrimeField, last: usize) -> Option<Self> {
        let mut values = vec![1];
        for k in 1..=last {
            values.push(field.mul(&values[k - 1], &field.word(k as u64)));
        }
        let mut inverses = vec![field.inv(&values[last])?; last + 1];
        for k in (1..=last).rev() {
            inverses[k - 1] = field.mul(&inverses[k], &field.word(k as u64));
        }
        Some(Self { values, inverses })
    }
}

/// Turns values at the points (1, s₁ + β₁, s₂ + β₂, …), a row for each of the monomials u^β, into the
/// coefficients of those monomials. The sᵢ are the `corner`.
///
/// It takes Newton's divided differences along each axis, and then multiplies his products out.
pub(crate) fn interpolate(
    field: &PrimeField,
    nodes: &Monomials,
    corner: &[u64],
    table: &mut Matrix<u64>,
) -> Option<()> {
    let axes = 1..nodes.variables() as u32;
    let minus_one = field.int(-1);
    for line in axes.clone().flat_map(|axis| nodes.lines(axis)) {
        for k in 1..line.len() {
            let inverse = field.inv(&field.int(k as i64))?;
            for i in (k..line.len()).rev() {
                let [row, before] = table.two_rows(line[i], line[i - 1]);
                field.add_scaled(row, &minus_one, before);
                field.scale(row, &inverse);
            }
        }
    }
    for axis in axes {
        for line in nodes.lines(axis) {
            for k in (0..line.len() - 1).rev() {
                let minus_node = field.neg(&field.word(corner[axis as usize] + k as u64));
                for i in k..line.len() - 1 {
                    let [row, after] = table.two_rows(line[i], line[i + 1]);
                    field.add_scaled(row, &minus_node, after);
                }
            }
        }
    }
    Some(())
}
