//! The polynomial of a tensor: one term for each orbit of indices.

use waring_arith::arrangements;
use waring_poly::{Polynomial, Power, SparsePolynomial, Symbol};

use super::index::{Orbits, next_arrangement, next_sorted, position};
use super::stored::{Layout, Tensor};
use crate::read::error::{Error, Result};
use crate::read::input::Input;
use crate::read::number::{Allowance, Number};
use crate::read::options::Options;
use crate::read::scalar::Complex;
use crate::remedy::Remedy;

const ROUNDED: &str =
    ". Floats and decimals are taken exactly here: rounded data needs an approximate fit";

struct Builder<'a> {
    tensor: &'a Tensor<'a>,
    allowance: Allowance,
    terms: SparsePolynomial,
    complex: bool,
}

impl Tensor<'_> {
    pub(in crate::read) fn exact(&self, options: &Options) -> Result<Input> {
        let variables = self.variables(options)?;
        let mut notes = self.notes.clone();
        let allowance = Allowance::for_input(self.values.bytes());
        let mut builder =
            Builder { tensor: self, allowance, terms: Default::default(), complex: false };
        match Orbits::new(self)? {
            None => builder.dense(options.symmetrise)?,
            Some(orbits) => {
                builder.sparse(&orbits, options.symmetrise)?;
                notes.extend(orbits.note(options.symmetrise));
            }
        }
        let symbols = builder.complex.then(|| Symbol::Sqrt((-1).into())).into_iter().collect();
        let polynomial = Polynomial::new(self.n, symbols, builder.terms.into())?;
        Ok(Input::new(variables, polynomial, notes, self.values.inexact()))
    }
}

impl Builder<'_> {
    fn dense(&mut self, symmetrise: bool) -> Result<()> {
        let tensor = self.tensor;
        let entry = |index: &[u32]| match tensor.layout {
            Layout::FirstIndexFastest => position(index.iter().rev(), tensor.n),
            _ => position(index, tensor.n),
        };
        let (mut sorted, mut index) = (vec![0; tensor.order], vec![0; tensor.order]);
        loop {
            index.copy_from_slice(&sorted);
            let (first, mut count) = (entry(&index), 1);
            let mut value = self.value(first, &index)?;
            while next_arrangement(&mut index) {
                if symmetrise {
                    value = self.add(&value, entry(&index), &index)?;
                } else {
                    self.compare((first, &sorted), &value, (entry(&index), &index))?;
                    count += 1;
                }
            }
            self.push(value, Number::Word(count), &sorted)?;
            if !next_sorted(&mut sorted, tensor.n) {
                return Ok(());
            }
        }
    }

    fn sparse(&mut self, orbits: &Orbits<'_>, symmetrise: bool) -> Result<()> {
        for group in orbits.groups() {
            let (first, sorted) = ((group[0], orbits.index(group[0])), orbits.sorted(group[0]));
            let mut value = self.value(first.0, first.1)?;
            for &entry in &group[1..] {
                if symmetrise {
                    value = self.add(&value, entry, orbits.index(entry))?;
                } else {
                    self.compare(first, &value, (entry, orbits.index(entry)))?;
                }
            }
            let count = if symmetrise || value.iter().all(Number::is_zero) {
                Number::Word(1)
            } else if orbits.half {
                self.allowance.made(arrangements(sorted), sorted.chunk_by(PartialEq::eq).count())?
            } else {
                if let Some(index) = orbits.missing(group) {
                    return Err(self.asymmetry(first, None, &index));
                }
                Number::Word(group.len() as i64)
            };
            self.push(value, count, sorted)?;
        }
        Ok(())
    }

    fn value(&mut self, entry: usize, index: &[u32]) -> Result<Complex> {
        let value = self.tensor.values.exact(entry, &mut self.allowance)?;
        value.ok_or_else(|| self.tensor.not_finite(entry, index))
    }

    fn add(&mut self, sum: &Complex, entry: usize, index: &[u32]) -> Result<Complex> {
        let [re, im] = self.value(entry, index)?;
        Ok([sum[0].plus(&re, &mut self.allowance)?, sum[1].plus(&im, &mut self.allowance)?])
    }

    /// Checks that a second entry equals the first, which has this value.
    fn compare(
        &mut self,
        first: (usize, &[u32]),
        value: &Complex,
        second: (usize, &[u32]),
    ) -> Result<()> {
        if self.tensor.values.raw(first.0) == self.tensor.values.raw(second.0) {
            return Ok(());
        }
        let difference = self.add(&value.clone().map(Number::negated), second.0, second.1)?;
        if difference.iter().all(Number::is_zero) {
            return Ok(());
        }
        Err(self.asymmetry(first, Some(second.0), second.1))
    }

    fn asymmetry(&self, first: (usize, &[u32]), second: Option<usize>, index: &[u32]) -> Error {
        let (tensor, values) = (self.tensor, &self.tensor.values);
        let (a, b) = (tensor.label(first.1), tensor.label(index));
        let (x, y) =
            (values.show(first.0), second.map_or("0, not being listed".into(), |e| values.show(e)));
        let (rounded, remedy) = if values.inexact() {
            (ROUNDED, Remedy::SymmetriseOrFit)
        } else {
            ("", Remedy::Symmetrise)
        };
        let message = format!(
            "the tensor is not symmetric: {a} = {x} but {b} = {y} (indices from {}). \
             Symmetrise it, which averages it over the permutations of its indices{rounded}",
            tensor.base
        );
        values.blame(second.unwrap_or(first.0), Error::new(message).with_remedy(remedy))
    }

    /// Adds `count` times a value, times the monomial of a sorted index.
    fn push(&mut self, [re, im]: Complex, count: Number, sorted: &[u32]) -> Result<()> {
        let power = |run: &[u32]| Power { variable: run[0], exponent: run.len() as u32 };
        let monomial = || sorted.chunk_by(PartialEq::eq).map(power);
        if !re.is_zero() {
            let monomial: Vec<Power> = monomial().collect();
            re.times(count.clone(), &mut self.allowance)?.push_to(&mut self.terms, &monomial);
        }
        if !im.is_zero() {
            let unit = Power { variable: self.tensor.n as u32, exponent: 1 };
            let monomial: Vec<Power> = monomial().chain([unit]).collect();
            im.times(count, &mut self.allowance)?.push_to(&mut self.terms, &monomial);
            self.complex = true;
        }
        Ok(())
    }
}
