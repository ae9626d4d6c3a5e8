//! Taking one term off a rational form, modulo a prime.

use waring_arith::{Field, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use crate::input::probe;
use crate::piece::{Monomials, Shifts, Traces, veronese};
use crate::rank::flattening::Flattening;

/// A rational form less some terms, with its flattening M.
pub(super) struct Rest<'a> {
    pub(super) traces: Traces<'a>,
    matrix: Matrix<u64>,
    pub(super) lu: Lu,
}

impl<'a> Rest<'a> {
    pub(super) fn new(flattening: &Flattening, traces: Traces<'a>) -> Self {
        let matrix = flattening.matrix(&traces);
        let lu = Lu::new(traces.field(), matrix.clone());
        Self { traces, matrix, lu }
    }

    /// Those of some points at which a random equation from the kernel of M vanishes.
    pub(super) fn base_points<'p>(
        &self,
        flattening: &Flattening,
        points: &[&'p Point],
        shifts: &Shifts,
        draws: &mut Sampler,
    ) -> Vec<&'p Point> {
        let field = self.traces.field();
        let mut combine = |rows: Matrix<u64>| {
            rows.combine_rows(field, &probe::residues(field, &draws.point(rows.height())))
        };
        let equations = flattening.equations(&self.traces, shifts, &combine(self.lu.kernel()));
        let equation = combine(Matrix::from_rows(equations[0].len(), equations));
        points.iter().copied().filter(|point| field.dot(&equation, &point.power) == 0).collect()
    }

    /// Prepares to take terms off.
    pub(super) fn peeler<'r>(&'r self, flattening: &'r Flattening) -> Peeler<'r, 'a> {
        let field = self.traces.field();
        let minor = Lu::new(field, self.matrix.select(self.lu.pivot_rows(), self.lu.pivots()));
        let probe = probe::residues(field, &Sampler::new(0).point(self.matrix.width()));
        Peeler { rest: self, flattening, minor, probe }
    }
}

/// An integer linear form l.
pub(super) struct Point {
    pub(super) entries: Vec<i64>,
    /// The tensor of l^⌈d/2⌉.
    power: Vec<u64>,
}

impl Point {
    pub(super) fn new(traces: &Traces, entries: Vec<i64>) -> Self {
        let power =
            veronese(traces.field(), &residues(traces, &entries), traces.degree().div_ceil(2));
        Self { entries, power }
    }
}

/// The table that [`Rest::base_points`] needs.
pub(super) fn shifts(traces: &Traces) -> Shifts {
    Monomials::new(traces.variables(), traces.degree() / 2).shifts()
}

pub(super) fn residues(traces: &Traces, l: &[i64]) -> Vec<u64> {
    l.iter().map(|&x| traces.field().int(x)).collect()
}

pub(super) struct Peeler<'r, 'a> {
    rest: &'r Rest<'a>,
    flattening: &'r Flattening,
    minor: Lu,
    /// A vector v that nothing here takes to 0.
    probe: Vec<u64>,
}

impl<'a> Peeler<'_, 'a> {
    /// The weight w for which w·lᵈ takes a whole term's rank off M, and what is left.
    ///
    /// Let P be the flattening of lᵈ. If there is such a w, then M·y = P·v gives P·v = w·P·y.
    pub(super) fn peel(&self, l: &[i64]) -> Option<(u64, Rest<'a>)> {
        let Rest { traces, lu, .. } = self.rest;
        let field = traces.field();
        let l = residues(traces, l);
        let power = self.flattening.matrix(&traces.of_power(&l));
        let of_v = power.apply(field, &self.probe);
        let at_pivots: Vec<u64> = lu.pivot_rows().iter().map(|&i| of_v[i]).collect();
        let mut y = vec![0; power.width()];
        for (&j, x) in lu.pivots().iter().zip(self.minor.solve_vector(&at_pivots)) {
            y[j] = x;
        }
        let mut of_y = power.apply(field, &y);
        let i = of_y.iter().position(|&x| x != 0)?;
        let weight = field.div(&of_v[i], &of_y[i]);
        field.scale(&mut of_y, &weight);
        if of_y != of_v {
            return None;
        }
        let left = Rest::new(self.flattening, traces.clone().without_term(weight, &l));
        (left.lu.rank() + self.flattening.pattern.rank_of_power == lu.rank())
            .then_some((weight, left))
    }
}
