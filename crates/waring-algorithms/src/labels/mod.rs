//! Telling Galois orbits apart, so that each can be lifted on its own.
//!
//! Modulo a prime a [`Source`] gives all its terms at once, as an [`Image`], but not which of them
//! are conjugate over Q. So each linear form lᵢ is labelled by τᵢ = lᵢ(w)/lᵢ(u), at small integer
//! points:
//!
//! 1. Choose u and w so that the τᵢ are distinct.
//! 2. Conjugation permutes the lᵢ, and the τᵢ with them, so q = ∏ (t − τᵢ) is rational. Lift it.
//! 3. Factor q over Q. Two linear forms are conjugate when their τᵢ are roots of the same factor.
//! 4. Modulo each further prime, cut the image along those factors, and lift each piece.

mod separator;

use separator::Separator;
use waring_arith::{PackedIntegers, PrimeField, Rational, Rationals, Residues, Sampler};
use waring_univariate::{Factor, Poly};

use crate::error::Error;
use crate::modular::{Batch, lift};
use crate::spelling::Speller;
use crate::terms::{Image, Orbit, primitive};

/// A Galois-stable set of terms, as seen from any prime.
pub(crate) trait Source: Sync {
    /// A function of the terms modulo each prime.
    fn at_primes<T: Send>(
        &self,
        fields: &[PrimeField],
        of_image: impl Fn(Image) -> Option<T> + Sync,
    ) -> Batch<T>;
}

/// The terms of a source, labelled by the roots of q.
pub(crate) struct Labelled<'a, S> {
    source: &'a S,
    degree: u32,
    tau: Separator,
    q: Poly<Rational>,
}

impl<'a, S: Source> Labelled<'a, S> {
    /// Steps 1 and 2, from the terms at any prime.
    pub(crate) fn new(source: &'a S, image: &Image, sampler: &mut Sampler) -> Result<Self, Error> {
        let tau = Separator::find(image, sampler).ok_or(Error::Unlucky)?;
        // The leading coefficients go first. They have the smallest numerators, and bring in the
        // denominator that the others share.
        let leading_first = |image: Image| {
            let q = tau.powers(&image)?.minpoly;
            Some(vec![q.iter().rev().copied().collect()])
        };
        let images = |fields: &[PrimeField], _: &[usize]| source.at_primes(fields, leading_first);
        let length = image.ring.degree() + 1;
        let read = |_, residues: &Residues| residues.reconstruct(0..length);
        let lifted = lift(1, sampler, images, read)?.pop().ok_or(Error::Unlucky)?;
        let mut coefficients = lifted.to_rationals();
        coefficients.reverse();
        Ok(Self { source, degree: image.degree, tau, q: Poly::new(&Rationals, coefficients) })
    }

    /// Step 3. The τᵢ are distinct, so a repeated root shows that q was read off too few primes.
    pub(crate) fn factors(&self, sampler: &mut Sampler) -> Result<Vec<Poly<Rational>>, Error> {
        sampler.monitor().enter("factoring")?;
        match Rationals.factor(&self.q, sampler) {
            Err(waring_univariate::Error::NotSquareFree) => Err(Error::Unlucky),
            factors => Ok(factors?),
        }
    }

    /// Step 4: the orbit of each factor, in its canonical spelling.
    pub(crate) fn lift_orbits(
        &self,
        factors: &[Poly<Rational>],
        sampler: &mut Sampler,
    ) -> Result<Vec<Orbit>, Error> {
        let degree = self.degree;
        let speller = Speller { degree, coefficient_field: None, irreducible: factors };
        speller.orbits(factors.len(), sampler, |fields, pending| {
            self.source.at_primes(fields, |image| self.cut(image, factors, pending))
        })
    }

    /// Step 4 for linear factors: the rational linear form of each. Its weight is left for later,
    /// since that is smallest once the linear form is primitive.
    pub(crate) fn lift_linear_forms(
        &self,
        factors: &[Poly<Rational>],
        sampler: &mut Sampler,
    ) -> Result<Vec<PackedIntegers>, Error> {
        let images = |fields: &[PrimeField], pending: &[usize]| -> Batch<_> {
            self.source.at_primes(fields, |image| {
                let pieces = self.cut(image, factors, pending)?;
                pieces.iter().map(|piece| self.normalised(piece)).collect()
            })
        };
        let n = self.tau.width();
        let read = |_, residues: &Residues| primitive(residues.reconstruct(0..n)?.numerators);
        lift(factors.len(), sampler, images, read)
    }

    /// For each wanted factor of q, the terms whose τᵢ are its roots, modulo a prime.
    fn cut(
        &self,
        image: Image,
        factors: &[Poly<Rational>],
        wanted: &[usize],
    ) -> Option<Vec<Image>> {
        // A single orbit needs no labels. Should q be misread, the speller still proves that the
        // terms are one orbit, or gives up.
        let is_one_orbit = factors.first() == Some(&self.q);
        if is_one_orbit {
            return Some(vec![image]);
        }
        let field = &image.field().clone();
        let powers = self.tau.powers(&image)?;
        // If q was read off too few primes, this makes every later prime look unlucky. The lift
        // then gives up.
        if self.q.reduce(field)? != powers.minpoly {
            return None;
        }
        // The traces Tr(τᵏx) give each number x of a term as a polynomial in τ, which is then
        // reduced modulo each factor.
        let moments = image.moments(&powers);
        let mut pieces = Vec::new();
        for &i in wanted {
            let g = factors[i].reduce(field)?;
            pieces.push(Image::from_moments(field, &powers.minpoly, &g, &moments, image.degree)?);
        }
        Some(pieces)
    }

    /// l/l(u) for a single term. Unlike l itself, it is the image of one rational vector at every
    /// prime.
    fn normalised(&self, term: &Image) -> Option<Vec<u64>> {
        Some(term.divided(&self.tau.denominator(term))?.rows.row(0).to_vec())
    }
}
