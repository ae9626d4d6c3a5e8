//! Lower bounds past those of flattenings, from the spans of derivatives. They do not bound the border rank.
//!
//! The length ℓ(g) is the dimension of the span of all derivatives of g, or of several g.

mod derivatives;
pub(super) mod directions;
pub(super) mod generators;
pub(super) mod singular_locus;

use std::rc::Rc;

use waring_arith::Sampler;
use waring_poly::limits::Limit;

use super::search::Search;
use crate::error::Error;
use crate::piece::{Tensor, count_monomials};

const COEFFICIENTS: Limit =
    Limit::new("number of coefficients, for a bound from the spans of derivatives", 1 << 13);

fn small_tensor(search: &mut Search, sampler: &mut Sampler) -> Result<Rc<Tensor>, Error> {
    COEFFICIENTS
        .check(count_monomials(search.piece.variables(), search.piece.degree() as usize))?;
    search.tensor(sampler)
}
