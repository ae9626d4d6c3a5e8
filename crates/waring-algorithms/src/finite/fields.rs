//! F_p, and the fields that points are drawn from.

use waring_arith::{Finite, Integer, LongField, PackedIntegers, PrimeField, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Krylov;
use waring_poly::limits::Limit;
use waring_poly::{BlackBox, Form};
use waring_univariate::{GaloisField, Poly};

use crate::error::Error;

const BITS: Limit = Limit::new("size in bits of the modulus", 4096);

/// An extension has so many bits more than it needs, so that few trials are enough.
const SPARE_BITS: u32 = 16;

#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a run has a few")]
pub(super) enum Prime {
    Word(PrimeField),
    Long(LongField),
}

/// A field of characteristic p.
pub(super) enum Draws {
    Prime(Prime),
    Extension(GaloisField),
}

/// Evaluates an expression with a name bound to the field of a [`Prime`], whatever its type.
macro_rules! in_prime_field {
    ($prime:expr, $field:ident => $body:expr) => {
        match $prime {
            $crate::finite::fields::Prime::Word($field) => $body,
            $crate::finite::fields::Prime::Long($field) => $body,
        }
    };
}
pub(super) use in_prime_field;

/// The same for [`Draws`].
macro_rules! in_field {
    ($draws:expr, $field:ident => $body:expr) => {
        match $draws {
            $crate::finite::fields::Draws::Prime(prime) => {
                $crate::finite::fields::in_prime_field!(prime, $field => $body)
            }
            $crate::finite::fields::Draws::Extension($field) => $body,
        }
    };
}
pub(super) use in_field;

impl Prime {
    pub(super) fn new(p: &Integer, sampler: &Sampler) -> Result<Self, Error> {
        BITS.check(p.significant_bits())?;
        let word = p.to_u64().and_then(|p| sampler.field_of(p).ok()).map(Self::Word);
        let field = word.or_else(|| LongField::new(p).map(Self::Long));
        field.filter(|_| p.is_odd()).ok_or_else(|| Error::Modulus(p.clone()))
    }

    pub(super) fn order(&self) -> Integer {
        in_prime_field!(self, field => field.order())
    }

    /// A field in which a polynomial of this degree vanishes at no more than half of the points.
    pub(super) fn draws(&self, degree: u64, sampler: &mut Sampler) -> Result<Draws, Error> {
        match self {
            Self::Word(field) if field.prime() <= least_order(degree) => {
                let bits = degree.ilog2() + 1 + SPARE_BITS;
                let e = bits.div_ceil(field.prime().ilog2());
                Ok(Draws::Extension(GaloisField::of_degree(field, e as usize, sampler)?))
            }
            _ => Ok(Draws::Prime(self.clone())),
        }
    }
}

/// A prime above this needs no extension.
pub(super) fn least_order(degree: u64) -> u64 {
    2 * degree
}

/// How many draws in a row must show nothing new before a search moves on. Each does by bad luck with a chance of about 2/p.
pub(super) fn patience<F: Finite>(field: &F) -> usize {
    /// The bits of p that they have together.
    const BITS: u32 = 16;
    BITS.div_ceil(field.order().significant_bits() - 1) as usize
}

/// A field whose points are written as words. No coordinate is 0, as differentiation divides by them.
pub(super) trait Points: Krylov {
    /// The monic polynomial that defines it over F_p.
    fn polynomial(&self) -> Vec<u64> {
        vec![0, 1]
    }

    /// The number of values that a drawn coordinate can have.
    fn range(&self, sampler: &Sampler) -> Integer {
        (self.order() - 1_u32).min(sampler.point_range().into())
    }

    /// The words of n coordinates.
    fn draw(&self, n: usize, sampler: &mut Sampler) -> Vec<u64> {
        let range = self.range(sampler).to_u64_wrapping();
        (0..n).map(|_| 1 + sampler.below(range)).collect()
    }

    fn read(&self, words: &[u64]) -> Vec<Self::Elem> {
        words.iter().map(|&x| self.integer(&x.into())).collect()
    }

    fn point(&self, n: usize, sampler: &mut Sampler) -> Vec<Self::Elem> {
        self.read(&self.draw(n, sampler))
    }

    /// `None` if a divisor is not a unit.
    fn value(&self, form: &Form, x: &[Self::Elem]) -> Option<Self::Elem> {
        form.value_modulo(self, x)
    }

    /// `None` if a divisor is not a unit.
    fn hessian(&self, form: &Form, x: &[Self::Elem]) -> Option<Matrix<Self::Elem>> {
        form.hessian_modulo(self, x)
    }

    /// The residues of elements of the prime field.
    fn packed(&self, entries: &[Self::Elem]) -> PackedIntegers {
        entries.iter().map(|x| self.residue(x)).collect()
    }
}

/// A form is evaluated by the code that serves it over Q.
impl Points for PrimeField {
    fn value(&self, form: &Form, x: &[u64]) -> Option<u64> {
        form.value_mod(self, x).ok()?
    }

    fn hessian(&self, form: &Form, x: &[u64]) -> Option<Matrix<u64>> {
        form.hessian_mod(self, x).ok()?
    }

    fn packed(&self, entries: &[u64]) -> PackedIntegers {
        entries.iter().map(|&x| x as i64).collect()
    }
}

impl Points for LongField {}

impl Points for GaloisField {
    fn polynomial(&self) -> Vec<u64> {
        self.modulus().to_vec()
    }

    fn range(&self, _: &Sampler) -> Integer {
        self.order() - 1
    }

    fn draw(&self, n: usize, sampler: &mut Sampler) -> Vec<u64> {
        let units = std::iter::repeat_with(|| self.uniform(sampler)).filter(|x| !self.is_zero(x));
        units.take(n).flat_map(|x| x.padded(self.base(), self.degree())).collect()
    }

    fn read(&self, words: &[u64]) -> Vec<Poly<u64>> {
        let base = self.base();
        let element =
            |words: &[u64]| Poly::new(base, words.iter().map(|&x| base.word(x)).collect());
        words.chunks(self.degree()).map(element).collect()
    }
}
