//! The coefficients of a piece of an explicit input, from its Hessians modulo primes.
//!
//! The entry (i, j) of the Hessian is a form of degree d − 2, with the coefficient d(d − 1)·T_{β+i+j}
//! times a multinomial at u^β. So one Hessian for each β gives the whole tensor, where values would
//! take one for each monomial of degree d.

use waring_arith::{
    Integer, Monitor, PrimeField, Residues, Ring, Sampler, arrangements, bit_length, parallel,
};
use waring_linalg::Matrix;
use waring_univariate::Poly;

use super::ground::ReducedGround;
use super::interpolation::interpolate;
use super::monomials::Monomials;
use super::restriction::Piece;
use super::tensor::Tensor;
use crate::chance::{Budget, Doubt, miss};
use crate::error::Error;
use crate::input::probe;
use crate::modular::lift;

/// The tensor, for d ≥ 2.
pub(super) fn read(piece: &Piece, budget: Budget, sampler: &mut Sampler) -> Result<Tensor, Error> {
    let monomials = Monomials::new(piece.variables(), piece.degree() as usize);
    let grid = Grid {
        nodes: Monomials::new(piece.variables(), monomials.degree() - 2),
        corner: sampler.point(piece.variables()),
        scale: sampler.point(piece.ground().degree()),
    };
    let monitor = &sampler.monitor().clone();
    let images = |fields: &[PrimeField], _: &[usize]| {
        let at_prime = |field| {
            let Some(chart) = Chart::new(piece, field) else { return Ok(None) };
            Ok(grid.coefficients(&chart, &monomials, monitor)?.map(|image| vec![image]))
        };
        parallel::map(fields, at_prime).collect()
    };
    let length = monomials.len() * piece.ground().degree();
    let read = |_, residues: &Residues| residues.reconstruct(0..length);
    let coefficients = lift(1, sampler, images, read)?.pop().ok_or(Error::Unlucky)?;
    let tensor = Tensor::from_coefficients(monomials, coefficients.to_rationals());
    check(piece, &tensor, budget, sampler)?;
    Ok(tensor)
}

/// A piece modulo a prime.
struct Chart<'a> {
    piece: &'a Piece<'a>,
    ground: ReducedGround,
    /// P.
    section: Matrix<u64>,
    /// A point with E·x = 0 that is 1 wherever P·u is always 0. Hessians need non-zero coordinates.
    offset: Vec<u64>,
}

impl<'a> Chart<'a> {
    fn new(piece: &'a Piece<'a>, field: &PrimeField) -> Option<Self> {
        let section = piece.section.reduce(field)?.transpose();
        let mut offset: Vec<u64> =
            section.rows().map(|row| u64::from(row.iter().all(|&x| x == 0))).collect();
        let inside = section.apply(field, &piece.rows.reduce(field)?.apply(field, &offset));
        field.add_scaled(&mut offset, &field.int(-1), &inside);
        Some(Self { piece, ground: piece.ground().modulo(field)?, section, offset })
    }

    /// The traced Hessian at a point. `None` if the prime is unlucky.
    fn hessian(&self, u: &[u64], monitor: &Monitor) -> Result<Option<Matrix<u64>>, Error> {
        let field = self.ground.field();
        let mut x = self.section.apply(field, u);
        field.add_scaled(&mut x, &1, &self.offset);
        self.piece.hessian(field, &x, monitor)
    }
}

/// The points λ·(1, s₁ + β₁, s₂ + β₂, …), for the monomials u^β of degree d − 2.
struct Grid {
    nodes: Monomials,
    /// The sᵢ.
    corner: Vec<u64>,
    /// The coordinates of λ in K.
    scale: Vec<u64>,
}

impl Grid {
    /// The m coordinates of each coefficient of the piece. `None` if the prime is unlucky.
    fn coefficients(
        &self,
        chart: &Chart,
        monomials: &Monomials,
        monitor: &Monitor,
    ) -> Result<Option<Vec<u64>>, Error> {
        let ground = &chart.ground;
        let field = ground.field();
        let m = ground.degree();
        let pairs = Monomials::new(monomials.variables(), 2);
        let Some(mut table) = self.hessians(chart, &pairs, monitor)? else { return Ok(None) };
        if interpolate(field, &self.nodes, &self.corner, &mut table).is_none() {
            return Ok(None);
        }

        let d = monomials.degree() as i64;
        let lambda = Poly::new(field, probe::residues(field, &self.scale));
        let excess = ground.k.mul(&ground.k.pow(&lambda, d as u64 - 2), &ground.k.int(d * (d - 1)));
        let Some(correction) = ground.k.inv(&excess) else { return Ok(None) };
        let inverse = |node| field.inv(&field.integer(&arrangements(node)));
        let inverses: Option<Vec<u64>> = self.nodes.iter().map(inverse).collect();
        let Some(inverses) = inverses else { return Ok(None) };

        let mut coordinates = Vec::new();
        for monomial in monomials.iter() {
            let (pair, rest) = monomial.split_at(2);
            let node = self.nodes.index(rest);
            let traces = &table.row(node)[pairs.index(pair) * m..][..m];
            let mut c = ground.k.mul(&ground.element(traces), &correction).padded(field, m);
            field.scale(
                &mut c,
                &field.mul(&inverses[node], &field.integer(&arrangements(monomial))),
            );
            coordinates.extend(c);
        }
        Ok(Some(coordinates))
    }

    /// A row for each node, with the traces of each entry of the Hessian on or above its diagonal.
    fn hessians(
        &self,
        chart: &Chart,
        pairs: &Monomials,
        monitor: &Monitor,
    ) -> Result<Option<Matrix<u64>>, Error> {
        let field = chart.ground.field();
        let m = self.scale.len();
        let lambda = probe::residues(field, &self.scale);
        let mut rows = Vec::new();
        for node in self.nodes.iter() {
            monitor.report("coefficients", rows.len(), Some(self.nodes.len()))?;
            let mut point = self.corner.clone();
            for &i in node {
                point[i as usize] += 1;
            }
            point[0] = 1;
            let scaled = |x: u64| lambda.iter().map(move |c| field.mul(c, &field.word(x)));
            let u: Vec<u64> = point.into_iter().flat_map(scaled).collect();
            let Some(h) = chart.hessian(&u, monitor)? else { return Ok(None) };
            let traces = |pair: &[u32]| &h.row(pair[0] as usize * m)[pair[1] as usize * m..][..m];
            rows.push(pairs.iter().flat_map(traces).copied().collect());
        }
        Ok(Some(Matrix::from_rows(pairs.len() * m, rows)))
    }
}

/// Tests d(d − 1)·g(u) = uᵀ·H(u)·u, an identity of degree d.
fn check(
    piece: &Piece,
    tensor: &Tensor,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let d = piece.degree();
    let bits = difference_bits(piece, tensor);
    let mut doubt = Doubt::new(budget);
    while doubt.remains()? {
        let field = &sampler.prime_field();
        let u = probe::residues(field, &sampler.point(piece.coordinates()));
        let Some(chart) = Chart::new(piece, field) else { continue };
        let Some(traces) = tensor.modulo(&chart.ground) else { continue };
        let Some(hessian) = chart.hessian(&u, sampler.monitor())? else { continue };
        let value = chart.ground.trace(0, &traces.value(&chart.ground.point(&u)));
        let excess = field.int(i64::from(d) * i64::from(d - 1));
        if field.mul(&value, &excess) != field.dot(&u, &hessian.apply(field, &u)) {
            return Err(Error::Unlucky);
        }
        doubt.record(miss(field, d.into(), bits.clone(), sampler));
    }
    Ok(())
}

/// A bound on the size of the difference of the sides of that identity, at a sampler's point u. It
/// is a difference of two fractions, so no larger than both together.
fn difference_bits(piece: &Piece, tensor: &Tensor) -> Integer {
    let f = piece.subject().f;
    let d = piece.degree();
    // This covers d coordinates of u, with their powers of θ, and the input's coefficients.
    let at_a_point = Integer::from(f.value_bits().unwrap_or(0));
    let carries = bit_length(&f.variables().into());

    // On the left, an entry of the tensor meets those coordinates in each of nᵈ summands.
    let left = at_a_point.clone() + 2 * tensor.bits() + Integer::from(carries) * d;
    // On the right, each becomes one of P·u + (1 − P·E·1). That adds an entry of P times one of E,
    // above and below the bar, and two sums over the variables.
    let lengthening = 2 * piece.bits() + 2 * carries;
    let right = at_a_point + Integer::from(lengthening) * d;
    left + right
}
