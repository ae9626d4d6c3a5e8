//! What a count of parameters says about sums of r powers.

use super::monomials::count;

/// The variables and orders at which the generic rank is one more than a count of parameters
/// gives, by the theorem of Alexander and Hirschowitz.
const DEFECTIVE: [(usize, usize); 4] = [(3, 4), (4, 4), (5, 4), (5, 3)];

/// The variables, orders and ranks below the generic one at which a general sum has a second
/// decomposition, by Chiantini, Ottaviani and Vannieuwenhoven.
const TWOFOLD: [(usize, usize, usize); 3] = [(3, 6, 9), (4, 4, 8), (6, 3, 9)];

/// The variables, orders and generic ranks at which a general form has only one, besides binary
/// forms of odd order. Those are Hilbert's and Sylvester's, and by Galuppi and Mella all there are.
const CANONICAL: [(usize, usize, usize); 2] = [(3, 5, 7), (4, 3, 5)];

/// The rank of a general tensor in n ≥ 1 variables.
pub(crate) fn generic_rank(n: usize, order: usize) -> usize {
    count(n, order).div_ceil(n) + usize::from(DEFECTIVE.contains(&(n, order)))
}

/// The rank, if any, at which sums of powers have as many parameters as a tensor has entries, and yet
/// only fill a hypersurface.
pub(crate) fn defective_rank(n: usize, order: usize) -> Option<usize> {
    DEFECTIVE.contains(&(n, order)).then(|| generic_rank(n, order) - 1)
}

/// Whether a general sum of r powers in n variables has no other decomposition as short.
pub(crate) fn is_generically_unique(n: usize, order: usize, r: usize) -> bool {
    match (r * n).cmp(&count(n, order)) {
        std::cmp::Ordering::Less => !TWOFOLD.contains(&(n, order, r)),
        std::cmp::Ordering::Equal => n <= 2 || CANONICAL.contains(&(n, order, r)),
        std::cmp::Ordering::Greater => false,
    }
}
