//! The eigenvalues and eigenvectors of a symmetric pencil modulo p, without finding any root.

use waring_arith::{Monitor, PrimeField, Ring};
use waring_linalg::Matrix;
use waring_linalg::modular::{Lu, Sequence};
use waring_univariate::{Poly, Polynomials, Quotient};

use crate::error::Error;
use crate::modular::powers;
use crate::terms::{Image, cofactor};

/// Let A = Σ βᵢvᵢvᵢᵀ and B = Σ βᵢtᵢvᵢvᵢᵀ with r independent vᵢ and distinct tᵢ, and M = B·A⁻¹. For a
/// point z, the Krylov vectors Mᵏ·Az are Σ tᵢᵏ·βᵢ(vᵢ·z)·vᵢ.
pub(crate) struct Spectrum {
    pub(super) field: PrimeField,
    /// The characteristic polynomial χ = ∏ (t − tᵢ).
    pub(crate) chi: Poly<u64>,
    /// The first r Krylov vectors, as linear forms in all the variables.
    krylov: Sequence,
    /// N_z, for which N_z/χ = Σ βᵢ(vᵢ·z)²/(t − tᵢ).
    numerator: Poly<u64>,
    /// χ′.
    derivative: Poly<u64>,
}

impl Spectrum {
    /// `None` unless r distinct eigenvalues show. `start` is Az, and `extension` takes a vector to
    /// its linear form.
    pub(crate) fn new(
        field: &PrimeField,
        a: &Lu,
        b: &Matrix<u64>,
        start: &[u64],
        extension: Option<&Matrix<u64>>,
        monitor: &Monitor,
    ) -> Result<Option<Self>, Error> {
        let spectrum = Self::of_cyclic_space(field, a, b, start, extension, monitor)?;
        Ok(spectrum.filter(|spectrum| spectrum.chi.degree() == a.rank()))
    }

    /// The same if eigenvalues may be equal. Each is then one root of χ, and its vᵢ are merged in one combination.
    pub(super) fn of_cyclic_space(
        field: &PrimeField,
        a: &Lu,
        b: &Matrix<u64>,
        start: &[u64],
        extension: Option<&Matrix<u64>>,
        monitor: &Monitor,
    ) -> Result<Option<Self>, Error> {
        let r = a.rank();
        let px = Polynomials(field);
        let vectors = Sequence::new(field, &a.solve_transposed(b), start, r + 1, monitor)?;
        // M is self-adjoint for A⁻¹, so r + 1 vectors give the 2r moments that determine χ.
        let first = a.solve_vector(&vectors.row(field, 0));
        let last = a.solve_vector(&vectors.row(field, r));
        let vectors = vectors.truncated(r);
        let moments = [vectors.apply(field, &first), vectors.apply(field, &last)].concat();
        let chi = px.minimal_recurrence(&moments);
        if !px.is_square_free(&chi) {
            return Ok(None);
        }
        let vectors = vectors.truncated(chi.degree());
        let krylov = match extension {
            Some(extension) => vectors.times(field, extension),
            None => vectors,
        };
        let numerator = px.numerator(&chi, &moments);
        let derivative = px.derivative(&chi);
        Ok(Some(Self { field: field.clone(), chi, krylov, numerator, derivative }))
    }

    /// The linear forms of the given eigenvalues, up to scale, from one matrix product. That of tᵢ
    /// is χ(M)/(M − tᵢ)·Az.
    pub(super) fn eigenvectors(&self, eigenvalues: &[u64]) -> Matrix<u64> {
        self.krylov.eigenvectors(&self.field, &self.chi, eigenvalues)
    }

    /// βᵢ(vᵢ·z)² for the eigenvalue tᵢ, or `None` if it is not one.
    pub(super) fn mass(&self, eigenvalue: &u64) -> Option<u64> {
        let field = &self.field;
        let powers = powers(field, *eigenvalue, self.chi.len());
        let [chi, numerator, derivative] =
            [&self.chi, &self.numerator, &self.derivative].map(|p| field.dot(p, &powers));
        if chi != 0 {
            return None;
        }
        Some(field.mul(&numerator, &field.inv(&derivative)?))
    }

    /// The terms on the roots of a factor g of χ. With N(t) = (χ(t) − χ(M))/(t − M)·Az and
    /// N_z = z·N, they are N_z/χ′·(N·x/N_z)ᵈ, times the given scale.
    pub(crate) fn image(&self, g: &Poly<u64>, degree: u32, scale: u64) -> Option<Image> {
        let field = &self.field;
        let ring = Quotient::new(field, g)?;
        let cofactor = cofactor(field, &self.chi, g);
        let at_z = ring.reduce(&self.numerator);
        let derivative = ring.reduce(&self.derivative);
        let denominator = ring.mul(&derivative, &ring.pow(&at_z, u64::from(degree) - 1));
        let weight = ring.mul(&ring.inv(&denominator)?, &ring.constant(scale));
        Some(Image::new(ring, self.krylov.combine(field, &cofactor), weight, degree))
    }

    /// The sum of all those terms at x, in O(r²) operations for each product in F_p\[t\]/(χ).
    pub(crate) fn value(&self, x: &[u64], degree: u32, scale: u64) -> Option<u64> {
        let on_line = Self {
            field: self.field.clone(),
            chi: self.chi.clone(),
            krylov: Matrix::new(self.chi.degree(), 1, self.krylov.apply(&self.field, x)).into(),
            numerator: self.numerator.clone(),
            derivative: self.derivative.clone(),
        };
        let image = on_line.image(&self.chi, degree, scale)?;
        let ring = &image.ring;
        Some(ring.trace(&ring.mul(&image.weight, &ring.pow(&image.entry(0), degree.into()))))
    }

    /// Whether every eigenvalue lies in F_p, as it does for every p if the lᵢ are rational.
    pub(super) fn splits(&self) -> bool {
        let Some(ring) = Quotient::new(&self.field, &self.chi) else { return true };
        let t = ring.generator();
        ring.pow(&t, self.field.prime()) == t
    }
}
