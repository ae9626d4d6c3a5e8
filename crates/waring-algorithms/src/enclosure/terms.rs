//! What an enclosure holds, and what it adds up to.

use waring_arith::{Integer, PrimeField, Rational, Ring, Sampler, bit_length};
use waring_linalg::Matrix;
use waring_poly::limits::Limit;
use waring_univariate::{Ball, Balls, Poly};

use crate::chance::Budget;
use crate::error::Error;
use crate::input::{Identity, Subject, equals, sum_at};
use crate::piece::{Ground, Monomials, Tensor, count_monomials};
use crate::terms::{ComplexTerm, Orbit, count_terms, value_bits};

pub(crate) const EQUATIONS: Limit = Limit::new("number of monomials in a numerical fit", 256);
pub(crate) const PRECISION: Limit = Limit::new("precision in bits of a numerical fit", 1 << 14);

/// The bits that centres have beyond those of the radius.
pub(crate) const GUARD_BITS: u32 = 96;

/// Some exact terms, and some summands whose terms are enclosed. Together they make up the input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enclosure {
    /// The exact terms.
    pub orbits: Vec<Orbit>,
    /// The summands.
    pub blocks: Vec<Enclosed>,
}

/// A summand g(E·x), which is exact, and discs around terms that add up to g.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enclosed {
    /// E. An entry is a polynomial in the generator of the coefficient field.
    pub forms: Matrix<Poly<Rational>>,
    /// The entries T_α of g's symmetric tensor, by the exponent of the last variable, then of the one
    /// before, and so on.
    pub tensor: Vec<Poly<Rational>>,
    /// For each term, its weight and then its linear form, as real and imaginary parts.
    pub centres: Vec<Vec<[Rational; 2]>>,
    /// The positions, counted through all the terms, of the numbers that are not exact.
    pub free: Vec<usize>,
    /// How far each of those may be from its centre.
    pub radius: Rational,
}

impl Default for Enclosed {
    fn default() -> Self {
        let forms = Matrix::new(0, 0, vec![]);
        Self { forms, tensor: vec![], centres: vec![], free: vec![], radius: Rational::new() }
    }
}

impl Enclosure {
    /// The number of all its terms.
    pub fn terms(&self) -> usize {
        count_terms(&self.orbits) + self.blocks.iter().map(Enclosed::terms).sum::<usize>()
    }

    /// Compares the orbits and the exact summands with the input. The blocks must be well formed.
    pub(crate) fn sums_to(
        &self,
        subject: &Subject,
        budget: Budget,
        sampler: &mut Sampler,
    ) -> Result<Identity, Error> {
        let d = subject.degree;
        let ground = Ground::new(subject.coefficient_field);
        let tensor =
            |block: &Enclosed| Tensor::from_entries(block.monomials(d), &block.tensor, &ground);
        let tensors: Vec<Tensor> = self.blocks.iter().map(tensor).collect();
        let sum = |field: &PrimeField, x: &[u64]| {
            let mut sum = sum_at(field, &self.orbits, subject.coefficient_field, d, x)?;
            let ground = ground.modulo(field)?;
            for (block, tensor) in self.blocks.iter().zip(&tensors) {
                let u = ground.reduce(&block.forms)?.apply(&ground.k, &ground.point(x));
                field.add_to(&mut sum, &ground.trace(0, &tensor.modulo(&ground)?.value(&u)));
            }
            Some(sum)
        };

        let mut bits = value_bits(&self.orbits, d, subject.coefficient_field);
        for (block, tensor) in self.blocks.iter().zip(&tensors) {
            bits += Integer::from(ground.product_bits(&block.forms)) * d + 2 * tensor.bits();
        }
        equals(subject.f, &|field, x| Ok(sum(field, x)), bits, budget, sampler)
    }
}

impl Enclosed {
    /// The number of its terms.
    pub fn terms(&self) -> usize {
        self.centres.len()
    }

    pub(super) fn variables(&self) -> usize {
        self.forms.height()
    }

    pub(super) fn monomials(&self, degree: u32) -> Monomials {
        Monomials::new(self.variables(), degree as usize)
    }

    /// Whether its sizes fit one another, the input and the limits.
    pub(crate) fn is_well_formed(&self, subject: &Subject) -> bool {
        let n = self.variables();
        let m = subject.field_degree();
        let equations = self.tensor.len();
        n > 0
            && subject.degree > 0
            && self.forms.width() * m == subject.f.variables()
            && count_monomials(n, subject.degree as usize) == equations as u64
            && EQUATIONS.check(equations.max(self.terms()).max(subject.degree as usize)).is_ok()
            && self.tensor.iter().chain(self.forms.entries()).all(|x| x.len() <= m)
            && self.centres.iter().all(|term| term.len() == n + 1)
            && self.free.len() == equations
            && self.free.is_sorted_by(|a, b| a < b)
            && self.free.iter().all(|&position| position < self.terms() * (n + 1))
            && self.radius > 0
            && PRECISION.check(bit_length(self.radius.denom())).is_ok()
    }

    pub(crate) fn is_real(&self) -> bool {
        self.centres.iter().flatten().all(|[_, im]| im.is_zero())
    }

    /// Whether the proof leaves a parameter to spare, beyond one for the scale of each term. The
    /// terms then lie in a family, which is real if they are.
    pub(crate) fn has_spare_parameter(&self) -> bool {
        self.terms() * self.variables() > self.tensor.len()
    }

    pub(super) fn precision(&self) -> u32 {
        bit_length(self.radius.denom()) as u32 + GUARD_BITS
    }

    /// The parameters as discs. The free ones have this radius.
    pub(super) fn discs(&self, balls: &Balls, radius: &Rational) -> Vec<Ball> {
        let disc = |(position, [re, im]): (usize, &[Rational; 2])| {
            let is_free = self.free.binary_search(&position).is_ok();
            balls.disc(re, im, if is_free { radius } else { Rational::ZERO })
        };
        self.centres.iter().flatten().enumerate().map(disc).collect()
    }

    /// The terms in the variables of the input.
    pub(crate) fn complex_terms(&self, ground: &Ground) -> Result<Vec<ComplexTerm>, Error> {
        let balls = Balls::new(self.precision());
        let entries = ground.discs(self.forms.entries(), self.precision())?;
        let rows = Matrix::new(self.forms.height(), self.forms.width(), entries);
        let is_real = self.is_real() && ground.is_real()?;
        let term = |parameters: &[Ball]| ComplexTerm {
            weight: parameters[0].clone(),
            linear_form: rows.combine_rows(&balls, &parameters[1..]),
            is_real,
        };
        Ok(self.discs(&balls, &self.radius).chunks(self.variables() + 1).map(term).collect())
    }
}
