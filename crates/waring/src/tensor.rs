//! The input of a fit: a tensor of floats.

use std::time::Instant;

use waring_io::read;
use waring_numeric::{Complex, SymmetricTensor};

use crate::error::Error;
use crate::notes;
use crate::options::Options;
use crate::polynomial::{Polynomial, ReadOptions};
use crate::rounding::{Shape, rounded};
use crate::run::Run;

/// A symmetric tensor of floats, of order 3 or more.
#[derive(Clone, Debug)]
pub struct Tensor {
    pub(crate) variables: Vec<String>,
    pub(crate) order: usize,
    pub(crate) homogenised: bool,
    pub(crate) notes: Vec<String>,
    pub(crate) seconds_read: f64,
    pub(crate) entries: SymmetricTensor,
}

impl Tensor {
    /// Reads a tensor, or polynomial text, in any format of `docs/input.md`.
    pub fn read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Self, Error> {
        let start = Instant::now();
        let Some(floats) = read::floats(bytes.as_ref(), &options.0)? else {
            return Self::from_polynomial(&Polynomial::read(bytes, options)?);
        };
        let n = floats.variables.len();
        let mut tensor = Self::new(n, floats.order, &floats.real, floats.imaginary.as_deref())?;
        tensor.variables = floats.variables;
        tensor.notes = floats.notes;
        tensor.seconds_read = start.elapsed().as_secs_f64();
        Ok(tensor)
    }

    /// From all n^`order` entries, in the variables x1, …, xn. Asymmetry beyond rounding is an error.
    pub fn new(
        n: usize,
        order: usize,
        real: &[f64],
        imaginary: Option<&[f64]>,
    ) -> Result<Self, Error> {
        let entries = match imaginary {
            None => SymmetricTensor::from_dense_real(n, order, real, false)?,
            Some(imaginary) if imaginary.len() != real.len() => {
                return Err(Error::Usage("the real and imaginary parts differ in number".into()));
            }
            Some(imaginary) => {
                let entries: Vec<_> =
                    real.iter().zip(imaginary).map(|(&re, &im)| Complex::new(re, im)).collect();
                SymmetricTensor::from_dense(n, order, &entries, false)?
            }
        };
        let variables = (1..=n).map(|i| format!("x{i}")).collect();
        Ok(Self { variables, order, homogenised: false, notes: vec![], seconds_read: 0.0, entries })
    }

    /// Expands a polynomial, and rounds its coefficients. An inhomogeneous one is homogenised.
    pub fn from_polynomial(f: &Polynomial) -> Result<Self, Error> {
        let start = Instant::now();
        let options = &Options::new();
        options.on_threads(|| {
            let mut run = Run::start(options)?;
            let black_box = run.black_box(f)?;
            let shape = Shape::of(&*black_box);
            let entries = rounded(&*black_box, &shape, &mut run.sampler)?;
            let mut notes = f.notes.clone();
            notes.extend(notes::homogenised(f, &*black_box));
            Ok(Self {
                variables: f.variables.clone(),
                order: shape.order,
                homogenised: shape.homogenised,
                notes,
                seconds_read: f.seconds_read + start.elapsed().as_secs_f64(),
                entries,
            })
        })
    }
}
