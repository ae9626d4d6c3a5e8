//! A symmetric pencil whose eigenvectors are linear forms, as seen from any prime.
//!
//! Its first matrix is Σ βᵢvᵢvᵢᵀ, where βᵢ = d(d − 1)·αᵢ·lᵢ(a)ᵈ⁻² and each vᵢ starts with lᵢ. For
//! independent linear forms that is the Hessian at a.

use waring_arith::{PackedIntegers, PrimeField, Ring};
use waring_univariate::Poly;

use super::spectrum::Spectrum;
use crate::error::Error;
use crate::input::probe;
use crate::modular::Batch;
use crate::terms::Image;

/// The eigenvalue of l is (l(b)/l(a))ᵉ.
#[derive(Clone, Copy)]
pub(crate) struct Ratio<'a> {
    pub(crate) a: &'a [u64],
    pub(crate) b: &'a [u64],
    pub(crate) exponent: u32,
}

/// What a prime shows of the term of a known linear form.
pub(crate) struct Term {
    pub(super) eigenvalue: u64,
    pub(super) weight: u64,
}

pub(crate) trait Spectra: Sync {
    /// The number r of terms.
    fn rank(&self) -> usize;

    /// Their degree d.
    fn degree(&self) -> u32;

    fn ratio(&self) -> Ratio<'_>;

    /// Prepares for this many more primes, so that the first of them are as cheap as the last.
    fn anticipate(&self, primes: usize) -> Result<(), Error>;

    /// A function of the spectrum modulo each prime.
    fn at_primes<T: Send>(
        &self,
        fields: &[PrimeField],
        of_spectrum: impl Fn(Spectrum) -> Option<T> + Sync,
    ) -> Batch<T>;

    fn spectrum(&self, field: &PrimeField) -> Result<Option<Spectrum>, Error> {
        Ok(self.at_primes(std::slice::from_ref(field), Some)?.pop().flatten())
    }

    /// A function from l to its term. It also returns `None` if l's eigenvalue is none of the pencil's, which shows
    /// that l is not one of the lᵢ.
    fn term(&self, spectrum: &Spectrum) -> impl Fn(&PackedIntegers) -> Option<Term> + Sync {
        let field = &spectrum.field;
        let Ratio { a, b, exponent } = self.ratio();
        let [a, b] = [a, b].map(|x| probe::residues(field, x));
        let scale = self.scale(field);
        move |l| {
            let l = l.images(field);
            let over_a = field.inv(&field.dot(&l, &a))?;
            let ratio = field.mul(&field.dot(&l, &b), &over_a);
            let eigenvalue = field.pow(&ratio, exponent.into());
            // The mass of an eigenvalue is α·l(a)ᵈ.
            let mass = field.mul(&spectrum.mass(&eigenvalue)?, &scale?);
            let weight = field.mul(&mass, &field.pow(&over_a, self.degree().into()));
            Some(Term { eigenvalue, weight })
        }
    }

    /// The terms whose eigenvalues are the roots of a factor of the characteristic polynomial.
    fn image(&self, spectrum: &Spectrum, factor: &Poly<u64>) -> Option<Image> {
        spectrum.image(factor, self.degree(), self.scale(&spectrum.field)?)
    }

    /// 1/(d(d − 1)).
    fn scale(&self, field: &PrimeField) -> Option<u64> {
        let d = i64::from(self.degree());
        field.inv(&field.int(d * (d - 1)))
    }
}
