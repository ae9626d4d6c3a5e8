//! The one spelling of an orbit, whichever engine, points and primes found it.

use waring_arith::{PrimeField, Rational, Residues, Sampler, parallel};
use waring_poly::CoefficientField;
use waring_univariate::{Poly, is_irreducible};

use super::denominator::simplest;
use super::dual_basis::DualBasis;
use super::layout::Layout;
use super::shape::Shape;
use crate::chance::PATIENCE;
use crate::error::Error;
use crate::modular::{Batch, Round, lift_from};
use crate::terms::{Image, Orbit};

/// Turns irreducible sets of terms into canonical orbits. Each `minpoly` is proved irreducible.
/// That the orbits are the right ones is for the caller to check.
pub(crate) struct Speller<'a> {
    /// The degree d of the terms.
    pub(crate) degree: u32,
    pub(crate) coefficient_field: Option<&'a CoefficientField>,
    /// Polynomials that factoring has already proved irreducible over Q.
    pub(crate) irreducible: &'a [Poly<Rational>],
}

impl Speller<'_> {
    /// The orbits of `count` sets. `images` takes primes and the indices of some sets, and gives
    /// the images of those.
    pub(crate) fn orbits(
        &self,
        count: usize,
        sampler: &mut Sampler,
        images: impl Fn(&[PrimeField], &[usize]) -> Batch<Vec<Image>>,
    ) -> Result<Vec<Orbit>, Error> {
        if count == 0 {
            return Ok(vec![]);
        }
        let agreed = agreed_shapes(count, sampler, &images)?;
        let dual = self.coefficient_field.map(DualBasis::new);
        let layout = |shape| Layout::new(shape, dual.as_ref());
        let layouts: Vec<_> = agreed.shapes.into_iter().map(layout).collect();

        let all: Vec<usize> = (0..count).collect();
        let first = Round { fields: agreed.fields, residues: pack(&layouts, &all, agreed.images) };
        let residues = |fields: &[PrimeField], pending: &[usize]| {
            Ok(pack(&layouts, pending, images(fields, pending)?))
        };
        let read = |i: usize, residues: &Residues| layouts[i].read(residues);
        let orbits = lift_from(Some(first), count, sampler, residues, read)?;

        let jobs: Vec<_> = orbits.into_iter().map(|orbit| (orbit, sampler.fork())).collect();
        parallel::map(jobs, |(orbit, mut sampler)| self.finish(orbit, &mut sampler)).collect()
    }

    /// The same, when each set has its own way to an image.
    pub(super) fn orbits_of<T: Sync>(
        &self,
        sets: &[T],
        sampler: &mut Sampler,
        image: impl Fn(&T, &PrimeField) -> Option<Image> + Sync,
    ) -> Result<Vec<Orbit>, Error> {
        self.orbits(sets.len(), sampler, |fields, pending| {
            let at_prime = |field| pending.iter().map(|&i| image(&sets[i], field)).collect();
            Ok(parallel::map(fields, at_prime).collect())
        })
    }

    /// Lifting stops as soon as fractions appear, and adding the terms up would not show a
    /// `minpoly` that factors, or that its `factor` does not divide. So both are proved here.
    fn finish(&self, orbit: Orbit, sampler: &mut Sampler) -> Result<Orbit, Error> {
        let minpoly = orbit.minpoly();
        let is_known = minpoly.degree() == 1 || self.irreducible.contains(minpoly);
        let is_minimal = is_known || is_irreducible(minpoly, sampler)?;
        if !is_minimal || !orbit.factor_divides(self.coefficient_field) {
            return Err(Error::Unlucky);
        }
        simplest(orbit, self.degree, sampler)
    }
}

/// The shapes of all the sets, and the last primes that were asked, with their images.
struct Agreed {
    shapes: Vec<Shape>,
    fields: Vec<PrimeField>,
    images: Vec<Option<Vec<Image>>>,
}

/// An unlucky prime could only give another spelling, and two primes must agree to fix one.
fn agreed_shapes(
    count: usize,
    sampler: &mut Sampler,
    images_at: impl Fn(&[PrimeField], &[usize]) -> Batch<Vec<Image>>,
) -> Result<Agreed, Error> {
    let all: Vec<usize> = (0..count).collect();
    let mut seen: Vec<Vec<Shape>> = Vec::new();
    for _ in 0..PATIENCE {
        let fields = vec![sampler.prime_field(), sampler.prime_field()];
        let images = images_at(&fields, &all)?;
        let lucky = images.iter().flatten();
        let jobs: Vec<_> = lucky.flatten().map(|image| (image, sampler.fork())).collect();
        let found = parallel::map(jobs, |(image, mut sampler)| Shape::of(image, &mut sampler));
        for at_prime in found.collect::<Vec<_>>().chunks(count) {
            let Some(shapes) = at_prime.iter().cloned().collect() else { continue };
            if seen.contains(&shapes) {
                return Ok(Agreed { shapes, fields, images });
            }
            seen.push(shapes);
        }
    }
    Err(Error::Unlucky)
}

/// At each prime, the residues of each pending set. `None` where it is unlucky for any.
fn pack(
    layouts: &[Layout],
    pending: &[usize],
    images: Vec<Option<Vec<Image>>>,
) -> Vec<Option<Vec<Vec<u64>>>> {
    let at_prime = |images: Option<Vec<Image>>| {
        pending.iter().zip(&images?).map(|(&i, image)| layouts[i].pack(image)).collect()
    };
    parallel::map(images, at_prime).collect()
}

#[cfg(test)]
mod tests {
    use waring_arith::Rationals;

    use super::*;

    /// (x + t·y)³ over the roots of t² − c.
    fn spell_pair(c: i64) -> Result<Vec<Orbit>, Error> {
        let poly = |coefficients: &[i64]| Poly::from_ints(&Rationals, coefficients);
        let pair = Orbit::new(&poly(&[-c, 0, 1]), poly(&[1]), &[poly(&[1]), poly(&[0, 1])]);
        let speller = Speller { degree: 3, coefficient_field: None, irreducible: &[] };
        let image = |orbit: &Orbit, field: &PrimeField| Image::of(orbit, 3, field);
        speller.orbits_of(pair.as_slice(), &mut Sampler::new(0), image)
    }

    #[test]
    fn a_minpoly_that_factors_is_never_returned() {
        assert_eq!(spell_pair(2).unwrap()[0].minpoly()[..], [-2, 0, 1]);
        assert!(matches!(spell_pair(4), Err(Error::Unlucky)));
    }
}
