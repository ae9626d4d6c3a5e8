//! Symmetric tensors in packed storage, and the checks on their input.

use super::digits;
use super::fibre::Fibre;
use super::monomials::{self, Monomials};
use crate::error::Error;
use crate::scalar::Complex;

/// Keeps every multinomial coefficient, and its reciprocal, far inside the range of `f64`.
const MAX_ORDER: usize = 256;
/// 800 MB of real entries, which is enough for order 5 in 100 variables.
const MAX_ENTRIES: usize = 100_000_000;
/// The asymmetry, relative to the largest entry, that single-precision arithmetic can leave.
const ROUNDING_ASYMMETRY: f64 = 16.0 * f32::EPSILON as f64;

/// Checks, without allocating, that a tensor of this order in `n` variables is accepted.
///
/// # Errors
/// The order is not between 3 and 256, or the C(n + order − 1, order) distinct entries number
/// more than 10⁸.
pub fn check_size(n: usize, order: usize) -> Result<(), Error> {
    if order < 3 { Err(Error::OrderTooLow { order }) } else { check_member_size(n, order) }
}

/// The same for a tensor of a stack, which may be a matrix.
#[doc(hidden)]
pub fn check_member_size(n: usize, order: usize) -> Result<(), Error> {
    if order < 2 {
        Err(Error::LinearMembers)
    } else if order > MAX_ORDER {
        Err(Error::OrderTooHigh { order, limit: MAX_ORDER })
    } else if monomials::count(n, order) > MAX_ENTRIES {
        Err(Error::TooLarge { n, order, limit: MAX_ENTRIES })
    } else {
        Ok(())
    }
}

/// A real or complex symmetric tensor T, or equally the form f = Σ T\[i,j,k,…\] xᵢxⱼxₖ….
///
/// It stores one number for each sorted index tuple. It is real if no imaginary part is non-zero.
#[derive(Clone, Debug)]
pub struct SymmetricTensor {
    pub(crate) n: usize,
    pub(crate) order: usize,
    pub(crate) monomials: Monomials,
    /// The size of the largest input, divided out so that squares neither overflow nor vanish.
    pub(crate) scale: f64,
    /// The relative error in its worst direction, if it was rounded to the digits that it shows.
    pub(crate) last_digit: f64,
    /// The real parts of the coefficients of f / `scale`, in the order of `monomials`.
    re: Vec<f64>,
    /// The imaginary parts likewise, or nothing for a real tensor.
    im: Vec<f64>,
}

impl SymmetricTensor {
    /// The tensor with these n^order entries, the last index running fastest.
    ///
    /// Entries are averaged over the permutations of their indices.
    ///
    /// # Errors
    /// [`check_size`] refuses the size, the length is wrong, or an entry is not finite. Unless
    /// `symmetrise` is set, also if an entry differs from the one at its sorted indices by more
    /// than 2⁻¹⁹ of the largest entry, which allows for single-precision rounding.
    pub fn from_dense(
        n: usize,
        order: usize,
        entries: &[Complex],
        symmetrise: bool,
    ) -> Result<Self, Error> {
        check_size(n, order)?;
        Self::pack(n, order, entries, symmetrise)
    }

    /// [`Self::from_dense`] for real entries, with the same errors.
    pub fn from_dense_real(
        n: usize,
        order: usize,
        entries: &[f64],
        symmetrise: bool,
    ) -> Result<Self, Error> {
        check_size(n, order)?;
        Self::pack(n, order, entries, symmetrise)
    }

    /// The tensor of the polynomial with these monomials and coefficients.
    ///
    /// A monomial lists its variables, from 0, with repeats: x₀²x₂ is `[0, 0, 2]`. Repeated
    /// monomials add.
    ///
    /// # Errors
    /// [`check_size`] refuses the size, a monomial is not `order` variables below `n`, or a
    /// coefficient is not finite.
    pub fn from_monomials(
        n: usize,
        order: usize,
        monomials: impl IntoIterator<Item = (Vec<u32>, Complex)>,
    ) -> Result<Self, Error> {
        check_size(n, order)?;
        Self::member_from_monomials(n, order, monomials)
    }

    /// The same for a tensor of a stack, which may be a matrix.
    #[doc(hidden)]
    pub fn member_from_monomials(
        n: usize,
        order: usize,
        monomials: impl IntoIterator<Item = (Vec<u32>, Complex)>,
    ) -> Result<Self, Error> {
        check_member_size(n, order)?;
        let mut tensor = Self::zero(n, order);
        for (mut monomial, coefficient) in monomials {
            if monomial.len() != order || monomial.iter().any(|&i| i as usize >= n) {
                return Err(Error::BadMonomial { monomial, n, order });
            }
            if !coefficient.is_finite() {
                return Err(Error::NotFinite { index: monomial });
            }
            monomial.sort_unstable();
            tensor.add(tensor.monomials.position(&monomial), coefficient);
        }
        let coefficients = (0..tensor.re.len()).map(|position| tensor.coefficient(position));
        tensor.last_digit =
            digits::largest_error(coefficients.filter(|z| z.is_finite()), tensor.re.len());
        tensor.scaled_down()
    }

    /// The tensor plus Σ c·(l·x)^d, for these weights c and coefficients l of linear forms.
    ///
    /// # Errors
    /// A linear form does not have n coefficients, or the sum overflows.
    #[doc(hidden)]
    pub fn plus_powers(mut self, powers: &[(Complex, Vec<Complex>)]) -> Result<Self, Error> {
        let n = self.n;
        if let Some((_, l)) = powers.iter().find(|(_, l)| l.len() != n) {
            return Err(Error::WrongLength { n, order: 1, found: l.len() });
        }
        for x in self.re.iter_mut().chain(&mut self.im) {
            *x *= self.scale;
        }
        let by_variable: Vec<Vec<Complex>> =
            (0..n).map(|i| powers.iter().map(|(_, l)| l[i]).collect()).collect();
        let weights: Vec<Complex> = powers.iter().map(|&(c, _)| c).collect();
        self.last_digit = 0.0;
        self.add_products(&mut Vec::new(), &weights, &by_variable);
        self.scaled_down()
    }

    /// Adds the coefficients of all the monomials that start with these sorted variables, given each
    /// term's weight times its entries at them.
    fn add_products(
        &mut self,
        start: &mut Vec<u32>,
        terms: &[Complex],
        by_variable: &[Vec<Complex>],
    ) {
        let least = start.last().map_or(0, |&i| i as usize);
        for (i, entries) in by_variable.iter().enumerate().skip(least) {
            let products = terms.iter().zip(entries).map(|(term, entry)| term * entry);
            start.push(i as u32);
            if start.len() == self.order {
                let coefficient = products.sum::<Complex>() * self.monomials.orders(start);
                self.add(self.monomials.position(start), coefficient);
            } else {
                self.add_products(start, &products.collect::<Vec<_>>(), by_variable);
            }
            start.pop();
        }
    }

    /// The Frobenius norm.
    #[doc(hidden)]
    pub fn norm(&self) -> f64 {
        let mut alpha = self.monomials.exponents(self.order, 0);
        let mut square = 0.0;
        for position in 0..self.re.len() {
            let orders = self.monomials.float_multinomial(alpha.iter().copied());
            square += self.coefficient(position).norm_sqr() / orders;
            Monomials::advance(&mut alpha);
        }
        square.sqrt() * self.scale
    }

    /// Divides the size of the largest coefficient out.
    fn scaled_down(mut self) -> Result<Self, Error> {
        if !self.re.iter().chain(&self.im).all(|x| x.is_finite()) {
            return Err(Error::Overflow);
        }
        let largest = self.re.iter().chain(&self.im).fold(0.0, |max, x| x.abs().max(max));
        self.scale = power_of_two_below(largest);
        for x in self.re.iter_mut().chain(&mut self.im) {
            *x /= self.scale;
        }
        Ok(self.real_if_possible())
    }

    /// [`Self::from_dense`] for real or complex entries, which may also be those of a matrix in a stack.
    #[doc(hidden)]
    pub fn pack<T: Copy + Into<Complex>>(
        n: usize,
        order: usize,
        entries: &[T],
        symmetrise: bool,
    ) -> Result<Self, Error> {
        check_member_size(n, order)?;
        if n.checked_pow(order as u32) != Some(entries.len()) {
            return Err(Error::WrongLength { n, order, found: entries.len() });
        }
        let values = || entries.iter().map(|&entry| -> Complex { entry.into() });
        // Non-negative doubles sort as their bits do, and those compare several times as fast.
        let bits = |part: f64| if part.is_finite() { part.abs().to_bits() } else { 0 };
        let most_bits = values().map(|z| bits(z.re).max(bits(z.im))).max();
        let largest = f64::from_bits(most_bits.unwrap_or(0));
        let mut tensor = Self::zero(n, order);
        let scale = power_of_two_below(largest);
        tensor.scale = scale;
        let allowed = ROUNDING_ASYMMETRY * (largest / scale);

        // The sorted tuple comes first and stands for all its permutations. The others add only
        // their difference from it, so long sums of equal entries are not rounded.
        let mut firsts: Vec<Option<T>> = vec![None; tensor.re.len()];
        let mut fibre = Fibre::new(n, order);
        for (number, row) in entries.chunks(n.max(1)).enumerate() {
            fibre.move_to(number, &tensor.monomials);
            for (j, &entry) in row.iter().enumerate() {
                let value: Complex = entry.into();
                let position = fibre.positions[j];
                if firsts[position].is_some_and(|first| first.into() == value) {
                    continue;
                }
                if !value.is_finite() {
                    return Err(Error::NotFinite { index: fibre.index(j) });
                }
                let Some(first_value) = firsts[position].map(T::into) else {
                    firsts[position] = Some(entry);
                    tensor.add(position, value / scale * tensor.monomials.orders(&fibre.index(j)));
                    continue;
                };
                let difference = value / scale - first_value / scale;
                if !symmetrise && difference.norm_sqr() > allowed * allowed {
                    return Err(Error::NotSymmetric {
                        first: tensor.monomials.variables(order, position),
                        first_value,
                        second: fibre.index(j),
                        second_value: value,
                        member: None,
                    });
                }
                tensor.add(position, difference);
            }
        }
        tensor.last_digit = digits::largest_error(values(), tensor.re.len());
        Ok(tensor.real_if_possible())
    }

    fn zero(n: usize, order: usize) -> Self {
        let re = vec![0.0; monomials::count(n, order)];
        let monomials = Monomials::new(n, order);
        Self { n, order, monomials, scale: 1.0, last_digit: 0.0, re, im: Vec::new() }
    }

    fn add(&mut self, position: usize, z: Complex) {
        self.re[position] += z.re;
        if z.im != 0.0 {
            self.im.resize(self.re.len(), 0.0);
            self.im[position] += z.im;
        }
    }

    fn real_if_possible(mut self) -> Self {
        if self.im.iter().all(|&x| x == 0.0) {
            self.im = Vec::new();
        }
        self
    }

    /// The coefficient of f / `scale` at a position.
    pub(crate) fn coefficient(&self, position: usize) -> Complex {
        Complex::new(self.re[position], self.im.get(position).copied().unwrap_or(0.0))
    }

    pub(crate) fn is_real(&self) -> bool {
        self.im.is_empty()
    }

    pub(crate) fn has_zero_entry(&self) -> bool {
        (0..self.re.len()).any(|position| self.coefficient(position) == Complex::ZERO)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.is_real() && self.re.iter().all(|&x| x == 0.0)
    }
}

/// The largest normal power of two up to `x`, or the least one. Dividing by it is exact.
fn power_of_two_below(x: f64) -> f64 {
    const FRACTION: u64 = (1 << (f64::MANTISSA_DIGITS - 1)) - 1;
    f64::from_bits(x.to_bits() & !FRACTION).max(f64::MIN_POSITIVE)
}
