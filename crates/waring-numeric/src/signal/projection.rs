//! The distance to a signal, with each mode as the vectors that `fit` moves about.

use std::cell::RefCell;
use std::rc::Rc;

use super::basis::Basis;
use super::descent::{Exponents, Point};
use super::linearised::Differential;
use super::samples::Samples;
use super::solution::Solution;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::model::{Fitted, Model, Spread};
use crate::noise::{Residual, Rung};
use crate::options::Domain;
use crate::overlaps::Overlaps;
use crate::refine::{Norm, Stall};
use crate::scalar::Complex;

/// What the baseline leaves of the weighted values must have norm 1.
pub(super) struct Projection<'a> {
    pub(super) exponents: Exponents<'a>,
    /// The latest models, with the solutions that they stand for.
    recent: RefCell<Vec<(Model, Rc<Point>)>>,
}

/// The models that are remembered, which spares a pass over the samples for most questions about one.
const RECENT: usize = 6;

/// The block of each term. A damped cosine has two terms, the second the conjugate of the first.
pub(super) fn blocks_of_terms(basis: &Basis, samples: &Samples) -> Vec<usize> {
    let terms = |b: usize| std::iter::repeat_n(b, basis.blocks[b].parts / samples.parts);
    basis.modes().flat_map(terms).collect()
}

impl<'a> Projection<'a> {
    pub(super) fn new(exponents: Exponents<'a>) -> Self {
        Self { exponents, recent: RefCell::default() }
    }

    /// The solution that a model stands for.
    pub(super) fn point(&self, model: &Model) -> Rc<Point> {
        let is_same = |(known, _): &&(Model, _)| {
            known.coefficients == model.coefficients && known.vectors == model.vectors
        };
        if let Some((_, point)) = self.recent.borrow().iter().rev().find(is_same) {
            return point.clone();
        }
        let is_positive = model.coefficients.contains(&Complex::ZERO);
        let basis = Basis::of_vectors(&model.vectors, self.exponents.samples);
        Exponents { is_positive, ..self.exponents }.point(basis)
    }

    /// The amplitudes stay behind. Each coefficient is 0 if they were kept positive, and otherwise 1.
    fn model(&self, point: Rc<Point>, domain: Domain) -> Model {
        let basis = &point.solution.basis;
        let blocks = blocks_of_terms(basis, self.exponents.samples);
        let exponent = |j: usize| match basis.blocks[blocks[j]].exponent {
            exponent if j > 0 && blocks[j - 1] == blocks[j] => exponent.conj(),
            exponent => exponent,
        };
        let entry = |i, j| if i == 0 { Complex::ONE } else { exponent(j) };
        let mark = if domain == Domain::Positive { Complex::ZERO } else { Complex::ONE };
        let vectors = Matrix::from_fn(2, blocks.len(), entry);
        let model = Model { order: 1, coefficients: vec![mark; blocks.len()], vectors };
        let mut recent = self.recent.borrow_mut();
        if recent.len() == RECENT {
            recent.remove(0);
        }
        recent.push((model.clone(), point));
        model
    }

    fn within(&self, domain: Domain) -> Exponents<'a> {
        Exponents { is_positive: domain == Domain::Positive, ..self.exponents }
    }

    /// Each term as a column that stands for it in all the channels, and the same less its baselines.
    fn terms(&self, solution: &Solution) -> [Matrix; 2] {
        let samples = self.exponents.samples;
        let blocks = blocks_of_terms(&solution.basis, samples);
        let height = solution.basis.width + 1;
        let mut terms = Matrix::zeros(height * solution.channels.len(), blocks.len());
        for (j, &b) in blocks.iter().enumerate() {
            let is_half = solution.basis.blocks[b].parts > samples.parts;
            let is_conjugate = j > 0 && blocks[j - 1] == b;
            for (c, part) in terms.col_as_slice_mut(j).chunks_mut(height).enumerate() {
                let a = solution.amplitude(c, b, 0);
                let real = solution.image(c, b, [(0, a)]);
                let imaginary = solution.image(c, b, [(0, -Complex::I * a)]);
                for ((z, x), y) in part.iter_mut().zip(real).zip(imaginary) {
                    let y = if is_conjugate { -y } else { y };
                    *z = if is_half { Complex::new(x, y) / 2.0 } else { x.into() };
                }
            }
        }
        // The baseline has the first columns, and so spans the first rows.
        let baseline = samples.baseline * samples.parts;
        let left = |i, j| if i % height < baseline { Complex::ZERO } else { terms[(i, j)] };
        let projected = Matrix::from_fn(terms.nrows(), terms.ncols(), left);
        [terms, projected]
    }

    /// The standard error of a term's norm. One that does not know its exponent is as little known.
    fn spread(&self, point: &Point, b: usize) -> f64 {
        let samples = self.exponents.samples;
        let solution = &point.solution;
        let block = solution.basis.blocks[b];
        let share = (samples.parts as f64 / block.parts as f64).powi(2);
        let mut of_square = Differential { block: b, amplitudes: vec![], exponent: Complex::ZERO };
        let mut square = 0.0;
        for c in 0..solution.channels.len() {
            let a = solution.amplitude(c, b, 0);
            let of_unit = share * solution.square(samples, c, b, 0);
            square += a.norm_sqr() * of_unit;
            of_square.amplitudes.push((c, 0, a.conj() * of_unit));
        }
        let error =
            |of: &Differential, factor| point.linearised(samples).error(solution, of, factor);
        let of_size = error(&of_square, square.sqrt().recip().into());
        let of_rate = error(&Differential::of_exponent(b), Complex::ONE);
        let scale = block.exponent.norm() + samples.clock.span().recip();
        of_size.max(square.sqrt() * of_rate / scale) / (samples.parts as f64).sqrt()
    }
}

impl Norm for Projection<'_> {
    fn work(&self, r: usize) -> usize {
        let samples = self.exponents.samples;
        samples.work(samples.parts * (2 * r + samples.baseline))
    }

    fn weigh(&self, vectors: Matrix, domain: Domain) -> Result<Model, Error> {
        let basis = Basis::of_vectors(&vectors, self.exponents.samples);
        Ok(self.model(self.within(domain).point(basis), domain))
    }

    fn descend(
        &self,
        model: Model,
        domain: Domain,
        stall: Stall,
        steps: &mut usize,
    ) -> Result<Fitted, Error> {
        let descent = self.within(domain).descend(self.point(&model), stall, steps)?;
        let residual = descent.point.solution.residual;
        let model = self.model(descent.point, domain);
        Ok(Fitted { model, residual, converged: descent.converged })
    }

    fn rung(&self, fitted: &Fitted) -> Rung {
        let samples = self.exponents.samples;
        let errors = self.point(&fitted.model).solution.errors(samples).concat();
        let mut rung = Rung::new(fitted.rank(), fitted.residual);
        rung.plain_residual = samples.plain_residual(&errors);
        rung.fleeting =
            fitted.model.vectors.row(1).iter().filter(|&&z| samples.clock.is_fleeting(z)).count();
        rung.samples = Rc::new(Residual::new(errors));
        rung
    }

    fn overlaps(&self, model: &Model) -> Overlaps {
        let [terms, mut projected] = self.terms(&self.point(model).solution);
        let mut sizes = Vec::new();
        for j in 0..terms.ncols() {
            let size = dense::norm(terms.col_as_slice(j)).max(f64::MIN_POSITIVE);
            dense::scale(projected.col_as_slice_mut(j), size.recip().into());
            sizes.push(size.into());
        }
        Overlaps { sizes, gram: projected.adjoint() * &projected }
    }

    fn condition(&self, model: &Model) -> Result<f64, Error> {
        Ok(self.spreads(model)?.iter().map(|spread| spread.size).fold(1.0, f64::max))
    }

    fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error> {
        let point = self.point(model);
        let blocks = blocks_of_terms(&point.solution.basis, self.exponents.samples);
        let sizes = blocks.into_iter().map(|b| self.spread(&point, b));
        Ok(sizes
            .map(|size| Spread { size, weight: size, form: vec![], ..Spread::default() })
            .collect())
    }
}
