//! The paper's field 𝕂, over which a matrix must be diagonalisable.

use waring_arith::{Field, Rational, Sampler};
use waring_univariate::{Factor, Poly, is_real_rooted};

use crate::error::Error;
use crate::question::Reason;

/// A field between F and its algebraic closure.
pub trait Target<F: Field> {
    /// The reason to reject if some root of the monic square-free P lies outside.
    fn obstacle(
        &self,
        field: &F,
        p: &Poly<F::Elem>,
        sampler: &mut Sampler,
    ) -> Result<Option<Reason>, Error>;
}

/// C, or the algebraic closure of F_p. It needs no root at all.
#[derive(Clone, Copy, Debug)]
pub struct Complex;

/// R, for a rational input. Real roots are counted exactly.
#[derive(Clone, Copy, Debug)]
pub struct Real;

/// F itself. This goes past the paper, as it factors P.
#[derive(Clone, Copy, Debug)]
pub struct Ground;

impl<F: Field> Target<F> for Complex {
    fn obstacle(&self, _: &F, _: &Poly<F::Elem>, _: &mut Sampler) -> Result<Option<Reason>, Error> {
        Ok(None)
    }
}

impl<F: Field<Elem = Rational>> Target<F> for Real {
    fn obstacle(
        &self,
        _: &F,
        p: &Poly<Rational>,
        _: &mut Sampler,
    ) -> Result<Option<Reason>, Error> {
        Ok((!is_real_rooted(&p.primitive())).then_some(Reason::NotReal))
    }
}

impl<F: Factor> Target<F> for Ground {
    fn obstacle(
        &self,
        field: &F,
        p: &Poly<F::Elem>,
        sampler: &mut Sampler,
    ) -> Result<Option<Reason>, Error> {
        Ok((field.factor(p, sampler)?.len() < p.degree()).then_some(Reason::NotRational))
    }
}
