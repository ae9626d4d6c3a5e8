//! A part of the input in variables of its own, and its symmetric tensor.
//!
//! | module | its job |
//! |---|---|
//! | `ground` | the field K of the coefficients, which may be Q |
//! | `restriction`, `division` | a [`Piece`], and cutting one into several |
//! | `hessians` | its Hessians modulo a prime |
//! | `monomials`, `tensor` | the entries of its tensor, exactly and modulo a prime |
//! | `coefficients`, `derivatives`, `interpolation` | the ways to read those off the input |
//!
//! Over K of degree m, a variable has m rational coordinates, as in the black box. A matrix in those
//! coordinates is called *traced*.

mod coefficients;
mod derivatives;
mod division;
mod ground;
mod hessians;
mod interpolation;
mod monomials;
mod restriction;
mod tensor;

pub(crate) use coefficients::{Terms, read_tensor};
pub(crate) use ground::{Ground, Number, ReducedGround};
pub(crate) use interpolation::{Factorials, interpolate, taylor_weights};
pub(crate) use monomials::{Monomials, Shifts, count_monomials, veronese};
pub(crate) use restriction::{Input, Piece};
pub(crate) use tensor::{Tensor, Traces};
