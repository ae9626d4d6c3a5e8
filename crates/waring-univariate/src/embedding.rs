//! A number field as a subfield of C.

use waring_arith::{Monitor, Rational, Ring};

use crate::{Ball, Balls, ComplexRoots, Error, NumberField, Poly, Polynomials};

/// Q(θ) ⊂ C: a number field with one root of its minimal polynomial chosen as θ.
#[derive(Clone, Debug)]
pub struct Embedding {
    field: NumberField,
    near: [Rational; 2],
    roots: ComplexRoots,
    index: usize,
}

/// Two distances that agree to this many more bits than the roots needed count as a tie.
const TIE_BITS: u32 = 1 << 12;

impl Embedding {
    /// Takes for θ the root of `minpoly` that is nearest to `near` = \[re, im\].
    pub fn new(minpoly: &Poly<Rational>, near: [Rational; 2]) -> Result<Self, Error> {
        let field = NumberField::generated_by(minpoly)?;
        let mut roots = ComplexRoots::isolate(&field.modulus().primitive())?;
        let limit = roots.precision() + TIE_BITS;
        loop {
            let balls = Balls::new(roots.precision());
            let target = balls.complex(&near[0], &near[1]);
            let gaps: Vec<Ball> = roots.balls().iter().map(|z| balls.sub(z, &target)).collect();
            let beats = |i: usize, j: usize| i == j || gaps[i].upper() < gaps[j].lower();
            if let Some(index) = (0..gaps.len()).find(|&i| (0..gaps.len()).all(|j| beats(i, j))) {
                return Ok(Self { field, near, roots, index });
            }
            if roots.precision() > limit {
                return Err(Error::AmbiguousRoot);
            }
            roots.refine(2 * roots.precision())?;
        }
    }

    /// The field, without its embedding.
    pub fn field(&self) -> &NumberField {
        &self.field
    }

    /// The point that singles out θ.
    pub fn near(&self) -> &[Rational; 2] {
        &self.near
    }

    /// Whether both have the same θ, even if different points single it out.
    #[doc(hidden)]
    pub fn has_same_generator(&self, other: &Self) -> bool {
        // The order of the roots depends on the polynomial alone.
        self.field == other.field && self.index == other.index
    }

    /// A disc around x(θ), computed with this many bits.
    pub fn value(&self, x: &[Rational], bits: u32) -> Result<Ball, Error> {
        let (theta, balls) = (self.generator(bits)?, Balls::new(bits));
        let x: Vec<Ball> = x.iter().map(|c| balls.complex(c, Rational::ZERO)).collect();
        Ok(Polynomials(&balls).evaluate(&x, &theta))
    }

    /// θ, with a relative error of at most 2^−bits.
    pub fn generator(&self, bits: u32) -> Result<Ball, Error> {
        self.generator_watched(bits, &Monitor::default())
    }

    /// The same, under a monitor that can cancel it.
    #[doc(hidden)]
    pub fn generator_watched(&self, bits: u32, monitor: &Monitor) -> Result<Ball, Error> {
        let mut roots = self.roots.clone();
        roots.refine_watched(bits, monitor)?;
        Ok(roots.balls()[self.index].clone())
    }
}

impl PartialEq for Embedding {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field && self.near == other.near
    }
}

impl Eq for Embedding {}
