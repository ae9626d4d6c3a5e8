//! All the entries of a tensor, in floating point.

use super::index::{Orbits, next_arrangement, next_sorted, position};
use super::stored::{Layout, Tensor};
use crate::note::in_words;
use crate::read::error::Result;
use crate::read::input::FloatTensor;
use crate::read::limits::ENTRIES;
use crate::read::options::Options;

impl Tensor<'_> {
    pub(in crate::read) fn floats(&self, options: &Options) -> Result<FloatTensor> {
        let (n, order, variables) = (self.n, self.order, self.variables(options)?);
        let size = n.saturating_pow(order as u32);
        ENTRIES.check(size)?;
        let orbits = Orbits::new(self)?;
        let (real, imaginary) = self.values.floats()?;
        let arrange = |values: Vec<f64>| {
            if let Some(entry) = values.iter().position(|x| !x.is_finite()) {
                return Err(self.not_finite(entry, &self.index_of(entry)));
            }
            let mut all = match (&orbits, &self.layout) {
                (Some(orbits), _) => {
                    self.scatter(&values, orbits, orbits.half && !options.symmetrise)
                }
                (None, Layout::FirstIndexFastest) => self.transpose(&values),
                (None, _) => values,
            };
            if options.symmetrise {
                self.average(&mut all);
            }
            Ok(all)
        };
        let imaginary = Some(imaginary).filter(|parts| parts.iter().any(|&x| x != 0.0));
        let (real, imaginary) = (arrange(real)?, imaginary.map(arrange).transpose()?);
        let mut notes = self.notes.clone();
        notes.extend(orbits.and_then(|orbits| orbits.note(options.symmetrise)));
        Ok(FloatTensor {
            variables,
            order,
            real,
            imaginary,
            notes: in_words(&notes),
            remarks: notes,
        })
    }

    fn index_of(&self, entry: usize) -> Vec<u32> {
        let digits = (0..self.order as u32).map(|k| (entry / self.n.pow(k) % self.n) as u32);
        match &self.layout {
            Layout::Listed(indices) => indices[entry * self.order..][..self.order].to_vec(),
            Layout::FirstIndexFastest => digits.collect(),
            Layout::LastIndexFastest => digits.rev().collect(),
        }
    }

    /// Puts listed values in their places, and with `fill` in those of their permutations.
    fn scatter(&self, values: &[f64], orbits: &Orbits<'_>, fill: bool) -> Vec<f64> {
        let (mut all, mut index) = (vec![0.0; self.n.pow(self.order as u32)], vec![0; self.order]);
        for (entry, &value) in values.iter().enumerate() {
            index.copy_from_slice(if fill { orbits.sorted(entry) } else { orbits.index(entry) });
            all[position(&index, self.n)] = value;
            while fill && next_arrangement(&mut index) {
                all[position(&index, self.n)] = value;
            }
        }
        all
    }

    /// Reverses the order of the axes, a row at a time.
    fn transpose(&self, values: &[f64]) -> Vec<f64> {
        let (n, rows) = (self.n, values.len() / self.n);
        let mut all = Vec::with_capacity(values.len());
        for row in 0..rows {
            let reversed =
                (1..self.order).fold((0, row), |(new, old), _| (new * n + old % n, old / n)).0;
            all.extend(values[reversed..].iter().step_by(rows));
        }
        all
    }

    fn average(&self, all: &mut [f64]) {
        let (mut index, mut orbit) = (vec![0; self.order], Vec::new());
        loop {
            orbit.clear();
            orbit.push(position(&index, self.n));
            while next_arrangement(&mut index) {
                orbit.push(position(&index, self.n));
            }
            // Equal entries stay as they are, without rounding.
            if orbit.iter().any(|&at| all[at] != all[orbit[0]]) {
                let mean = orbit.iter().map(|&at| all[at] / orbit.len() as f64).sum();
                orbit.iter().for_each(|&at| all[at] = mean);
            }
            if !next_sorted(&mut index, self.n) {
                return;
            }
        }
    }
}
