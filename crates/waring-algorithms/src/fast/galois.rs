//! The route for any linear forms: tell their Galois orbits apart, and lift each on its own.
//!
//! Modulo a prime the pencil gives all its terms at once, as an [`Image`], but not which of them
//! are conjugate over Q. Its eigenvalues would tell, but they are powers of quotients at large
//! points. So each linear form lᵢ is labelled instead by τᵢ = lᵢ(w)/lᵢ(u), at small integer points:
//!
//! 1. Choose u and w so that the τᵢ are distinct.
//! 2. Conjugation permutes the lᵢ, and the τᵢ with them, so q = ∏ (t − τᵢ) is rational. Lift it.
//! 3. Factor q over Q. Two linear forms are conjugate when their τᵢ are roots of the same factor.
//! 4. Modulo each further prime, cut the image along those factors, and lift each piece.

use waring_arith::{PackedIntegers, PrimeField, Rational, Rationals, Residues, Sampler};
use waring_univariate::{Factor, Poly, Polynomials};

use super::pencil::Pencil;
use super::separator::Separator;
use super::spectrum::Spectrum;
use crate::error::Error;
use crate::lift::{Batch, lift};
use crate::spelling::Speller;
use crate::terms::{Image, Orbit, primitive};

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
    pencil: &Pencil,
    known: &[PackedIntegers],
    spectrum: &Spectrum,
    sampler: &mut Sampler,
) -> Result<Terms, Error> {
    let unknown = Unknown { pencil, known };
    let image = unknown.image(spectrum).ok_or(Error::Unlucky)?;
    let tau = Separator::find(&image, sampler).ok_or(Error::Unlucky)?;
    let q = lift_labels(&unknown, &tau, sampler)?;
    let (linear, higher): (Vec<_>, Vec<_>) =
        factor(&q, sampler)?.into_iter().partition(|g| g.degree() == 1);

    sampler.monitor().enter("orbits")?;
    let labelled = Labelled { unknown, tau, q };
    let orbits = labelled.lift_orbits(&higher, sampler)?;
    let linear_forms = labelled.lift_linear_forms(&linear, sampler)?;
    Ok(Terms { orbits, linear_forms })
}

/// The terms of a pencil that are still to be found.
struct Unknown<'a> {
    pencil: &'a Pencil<'a>,
    known: &'a [PackedIntegers],
}

impl Unknown<'_> {
    fn count(&self) -> usize {
        self.pencil.rank() - self.known.len()
    }

    /// These terms modulo a prime: those whose eigenvalues are left in the characteristic
    /// polynomial when the known ones are divided out.
    fn image(&self, spectrum: &Spectrum) -> Option<Image> {
        let px = Polynomials(&spectrum.field);
        let mut rest = spectrum.chi.clone();
        for l in self.known {
            // There is a term only if its eigenvalue is a root, so nothing remains.
            let eigenvalue = self.pencil.term(spectrum, l)?.eigenvalue;
            (rest, _) = px.div_rem(&rest, &px.linear(&eigenvalue));
        }
        self.pencil.image(spectrum, &rest)
    }
}

/// Step 2: q = ∏ (t − τᵢ). Modulo a prime it is the minimal polynomial of τ.
fn lift_labels(
    unknown: &Unknown,
    tau: &Separator,
    sampler: &mut Sampler,
) -> Result<Poly<Rational>, Error> {
    // The leading coefficients go first. They have the smallest numerators, and bring in the
    // denominator that the others share.
    let leading_first = |spectrum: Spectrum| {
        let q = tau.powers(&unknown.image(&spectrum)?)?.minpoly;
        Some(vec![q.iter().rev().copied().collect()])
    };
    let images =
        |fields: &[PrimeField], _: &[usize]| unknown.pencil.at_primes(fields, leading_first);
    let read = |_, residues: &Residues| residues.reconstruct(0..unknown.count() + 1);
    let lifted = lift(1, sampler, images, read)?.pop().ok_or(Error::Unlucky)?;
    let mut coefficients = lifted.to_rationals();
    coefficients.reverse();
    Ok(Poly::new(&Rationals, coefficients))
}

/// Step 3. The τᵢ are distinct, so a repeated root shows that q was read off too few primes.
fn factor(q: &Poly<Rational>, sampler: &mut Sampler) -> Result<Vec<Poly<Rational>>, Error> {
    sampler.monitor().enter("factoring")?;
    match Rationals.factor(q, sampler) {
        Err(waring_univariate::Error::NotSquareFree) => Err(Error::Unlucky),
        factors => Ok(factors?),
    }
}

/// The unknown terms, labelled by the roots of q.
struct Labelled<'a> {
    unknown: Unknown<'a>,
    tau: Separator,
    q: Poly<Rational>,
}

impl Labelled<'_> {
    /// Step 4 for factors of degree 2 or more: the orbit of each, in its canonical spelling.
    fn lift_orbits(
        &self,
        factors: &[Poly<Rational>],
        sampler: &mut Sampler,
    ) -> Result<Vec<Orbit>, Error> {
        let degree = self.unknown.pencil.degree;
        let speller = Speller { degree, coefficient_field: None, irreducible: factors };
        speller.orbits(factors.len(), sampler, |fields, pending| {
            self.unknown.pencil.at_primes(fields, |spectrum| self.cut(&spectrum, factors, pending))
        })
    }

    /// Step 4 for linear factors: the rational linear form of each. Its weight is left for later,
    /// since that is smallest once the linear form is primitive.
    fn lift_linear_forms(
        &self,
        factors: &[Poly<Rational>],
        sampler: &mut Sampler,
    ) -> Result<Vec<PackedIntegers>, Error> {
        let images = |fields: &[PrimeField], pending: &[usize]| -> Batch<_> {
            self.unknown.pencil.at_primes(fields, |spectrum| {
                let pieces = self.cut(&spectrum, factors, pending)?;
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
        spectrum: &Spectrum,
        factors: &[Poly<Rational>],
        wanted: &[usize],
    ) -> Option<Vec<Image>> {
        let field = &spectrum.field;
        let image = self.unknown.image(spectrum)?;
        let powers = self.tau.powers(&image)?;
        // If q was read off too few primes, this makes every later prime look unlucky. The lift
        // then gives up, and the engine starts again from new points.
        if self.q.reduce(field)? != powers.minpoly {
            return None;
        }
        let is_one_orbit = factors.first() == Some(&self.q);
        if is_one_orbit {
            return Some(vec![image]);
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
