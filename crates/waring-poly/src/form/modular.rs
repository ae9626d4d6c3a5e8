//! A polynomial modulo a given prime. It has no algebraic number, so no ring needs the code for a coefficient field.
//!
//! Throughout, `None` means that a divisor is not a unit.

use waring_arith::Ring;
use waring_linalg::Matrix;

use super::definition::Form;
use crate::circuit::{Outer, add_circuit, value};
use crate::polynomial::{Polynomial, Symbol};

impl Polynomial {
    /// The value in any ring. It is also `None` if there is an algebraic number, or if the point has another length.
    #[doc(hidden)]
    pub fn value_modulo<R: Ring>(&self, ring: &R, x: &[R::Elem]) -> Option<R::Elem> {
        value::<Outer, R>(ring, self.circuit().gates(), &self.with_roots(ring, x)?)
    }

    pub(super) fn has_algebraic_number(&self) -> bool {
        self.symbols().iter().any(|symbol| !matches!(symbol, Symbol::Root))
    }

    /// The variables, then a place for the root of each sum.
    fn with_roots<R: Ring>(&self, ring: &R, x: &[R::Elem]) -> Option<Vec<R::Elem>> {
        let fits = x.len() == self.variables() && !self.has_algebraic_number();
        fits.then(|| [x, &vec![ring.zero(); self.symbols().len()]].concat())
    }
}

impl Form {
    /// The value of the black box of a form that was read [`modulo`](Self::modulo) the ring's characteristic.
    #[doc(hidden)]
    pub fn value_modulo<R: Ring>(&self, ring: &R, y: &[R::Elem]) -> Option<R::Elem> {
        self.homogeneous_value(ring, y, &|x| self.polynomial.value_modulo(ring, x))
    }

    /// Its Hessian, at a point with no zero coordinate.
    #[doc(hidden)]
    pub fn hessian_modulo<R: Ring>(&self, ring: &R, y: &[R::Elem]) -> Option<Matrix<R::Elem>> {
        let f = &self.polynomial;
        self.homogeneous_hessian(ring, y, |jet, x| {
            add_circuit::<Outer, R>(jet, f.circuit().gates(), &f.with_roots(ring, x)?)
        })
    }
}
