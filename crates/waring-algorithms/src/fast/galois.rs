//! The route for any linear forms: label them, and lift each Galois orbit on its own.
//!
//! The eigenvalues of the pencil would serve as [labels](crate::labels), but they are powers of
//! quotients at large points.

use waring_arith::{PackedIntegers, PrimeField, Sampler};
use waring_univariate::Polynomials;

use super::spectra::Spectra;
use super::spectrum::Spectrum;
use crate::error::Error;
use crate::labels::{Labelled, Source};
use crate::modular::Batch;
use crate::terms::{Image, Orbit};

/// The terms that this route finds.
pub(super) struct Terms {
    /// The irrational ones.
    pub(super) orbits: Vec<Orbit>,
    /// The rational ones, without their weights.
    pub(super) linear_forms: Vec<PackedIntegers>,
}

/// The terms of the pencil other than those of the `known` rational linear forms. At least one must
/// be left. `spectrum` is the pencil's at any prime.
pub(super) fn terms(
    pencil: &impl Spectra,
    known: &[PackedIntegers],
    spectrum: &Spectrum,
    sampler: &mut Sampler,
) -> Result<Terms, Error> {
    let unknown = Unknown { pencil, known };
    let image = unknown.image(spectrum).ok_or(Error::Unlucky)?;
    let labelled = Labelled::new(&unknown, &image, sampler)?;
    let (linear, higher): (Vec<_>, Vec<_>) =
        labelled.factors(sampler)?.into_iter().partition(|g| g.degree() == 1);

    sampler.monitor().enter("orbits")?;
    let orbits = labelled.lift_orbits(&higher, sampler)?;
    let linear_forms = labelled.lift_linear_forms(&linear, sampler)?;
    Ok(Terms { orbits, linear_forms })
}

/// The terms of a pencil that are still to be found.
struct Unknown<'a, S> {
    pencil: &'a S,
    known: &'a [PackedIntegers],
}

impl<S: Spectra> Unknown<'_, S> {
    /// These terms modulo a prime: those whose eigenvalues are left in the characteristic
    /// polynomial when the known ones are divided out.
    fn image(&self, spectrum: &Spectrum) -> Option<Image> {
        let px = Polynomials(&spectrum.field);
        let mut rest = spectrum.chi.clone();
        let term = self.pencil.term(spectrum);
        for l in self.known {
            // There is a term only if its eigenvalue is a root, so nothing remains.
            let eigenvalue = term(l)?.eigenvalue;
            (rest, _) = px.div_rem(&rest, &px.linear(&eigenvalue));
        }
        self.pencil.image(spectrum, &rest)
    }
}

impl<S: Spectra> Source for Unknown<'_, S> {
    fn at_primes<T: Send>(
        &self,
        fields: &[PrimeField],
        of_image: impl Fn(Image) -> Option<T> + Sync,
    ) -> Batch<T> {
        self.pencil.at_primes(fields, |spectrum| of_image(self.image(&spectrum)?))
    }
}
