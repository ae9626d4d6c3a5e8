//! Why a tensor or a request is refused.

use crate::scalar::Complex;

/// A refused input or an abandoned computation. A bad fit is not an error: see [`crate::Fit`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Below order 3 a decomposition is not unique.
    #[error("the order is {order}, and an approximation needs order 3 or more")]
    #[non_exhaustive]
    OrderTooLow {
        /// The order given.
        order: usize,
    },
    /// The order is past the limit.
    #[error("the order is {order}, and the limit is {limit}")]
    #[non_exhaustive]
    OrderTooHigh {
        /// The order given.
        order: usize,
        /// The highest order accepted.
        limit: usize,
    },
    /// The tensor has too many distinct entries to store.
    #[error(
        "a symmetric tensor of order {order} in {n} variables has more than the limit of {limit} \
         distinct entries"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The number of variables.
        n: usize,
        /// The order.
        order: usize,
        /// The most distinct entries accepted.
        limit: usize,
    },
    /// A dense tensor does not have n^order entries.
    #[error("expected {n}^{order} entries, found {found}")]
    #[non_exhaustive]
    WrongLength {
        /// The number of variables.
        n: usize,
        /// The order.
        order: usize,
        /// The number of entries given.
        found: usize,
    },
    /// A monomial has the wrong degree, or a variable that does not exist.
    #[error("the monomial {monomial:?} is not a list of {order} variable numbers below {n}")]
    #[non_exhaustive]
    BadMonomial {
        /// The monomial's variables.
        monomial: Vec<u32>,
        /// The number of variables.
        n: usize,
        /// The order.
        order: usize,
    },
    /// An entry or coefficient is NaN or infinite.
    #[error("the entry at {index:?} is not a finite number")]
    #[non_exhaustive]
    NotFinite {
        /// The entry's indices, or the monomial's variables, from 0.
        index: Vec<u32>,
    },
    /// Two entries whose indices are permutations of each other differ by more than rounding.
    #[error(
        "{} is not symmetric: the entry at {first:?} is {}, but at {second:?} it is {} \
         (indices count from 0). Symmetrise it, which averages it over the permutations of its \
         indices",
        .member.map_or("the tensor".into(), |j| format!("tensor {j} along the first axis")),
        spell(.first_value),
        spell(.second_value)
    )]
    #[non_exhaustive]
    NotSymmetric {
        /// The sorted indices, from 0.
        first: Vec<u32>,
        /// The entry at `first`.
        first_value: Complex,
        /// A permutation of `first`.
        second: Vec<u32>,
        /// The entry at `second`.
        second_value: Complex,
        /// Its place in a stack, from 0.
        member: Option<usize>,
    },
    /// The tensors of a stack differ in their size or their order.
    #[error(
        "the tensors of a joint fit must have one size and one order, and polynomials one degree"
    )]
    UnequalMembers,
    /// A stack is past the limit.
    #[error(
        "the tensors have more than the limit of {limit} entries together, counting each order of the indices"
    )]
    #[non_exhaustive]
    LargeStack {
        /// The most entries accepted.
        limit: usize,
    },
    /// A stack has vectors or numbers.
    #[error(
        "a joint fit needs matrices or tensors along the first axis, or polynomials of degree 2 or more"
    )]
    LinearMembers,
    /// A stack has a single matrix.
    #[error("one matrix is a sum of squares in many ways: a joint fit needs two or more")]
    SingleMatrix,
    /// Positive weights were asked of a stack.
    #[error("the weights of a joint fit cannot be kept positive")]
    PositiveStack,
    /// More terms were asked for than any data of this shape needs, or than can be fitted.
    #[error("the rank {rank} is above the limit of {limit} for data of this shape")]
    #[non_exhaustive]
    RankTooHigh {
        /// The rank given.
        rank: usize,
        /// The number of variables.
        n: usize,
        /// The highest rank accepted.
        limit: usize,
    },
    /// Real terms were asked for, and the data is not real.
    #[error("the data is not real, so real terms cannot fit it: fit its real part, or fit over C")]
    NotReal,
    /// A list of moments is not one.
    #[error("the moment with the exponents {exponents:?} {fault}")]
    #[non_exhaustive]
    BadMoment {
        /// Its exponents.
        exponents: Vec<u32>,
        /// What is wrong with it.
        fault: &'static str,
    },
    /// There is no moment of degree 1 or more.
    #[error("a node takes moments of degree 1 or more")]
    TooFewMoments,
    /// The list of moments is too long.
    #[error("there are more moments than the limit of {limit}")]
    #[non_exhaustive]
    TooManyMoments {
        /// The most accepted.
        limit: usize,
    },
    /// The tolerance is not a positive finite number.
    #[error("the tolerance must be positive and finite, not {tolerance}")]
    #[non_exhaustive]
    BadTolerance {
        /// The tolerance given.
        tolerance: f64,
    },
    /// The rate of false alarms is not a chance.
    #[error("the false-alarm rate must lie between 0 and 1, not {rate}")]
    #[non_exhaustive]
    BadFalseAlarm {
        /// The rate given.
        rate: f64,
    },
    /// The standard deviation is not a positive finite number.
    #[error("sigma must be positive and finite, not {sigma}")]
    #[non_exhaustive]
    BadSigma {
        /// The standard deviation given.
        sigma: f64,
    },
    /// One standard deviation was given for values that each have their own.
    #[error("sigma is given twice: for each value, and for all of them")]
    TwoSigmas,
    /// A signal cannot be fitted as it is.
    #[error("{fault}")]
    #[non_exhaustive]
    BadSignal {
        /// What is wrong with it.
        fault: String,
    },
    /// A signal, or what is asked of it, is past a limit.
    #[error("{count} {what} are more than the limit of {limit}")]
    #[non_exhaustive]
    SignalTooLarge {
        /// What was counted.
        what: &'static str,
        /// Their number.
        count: usize,
        /// The most accepted.
        limit: usize,
    },
    /// A coefficient is too large for an `f64`.
    #[error("a coefficient is too large for floating point: scale the input down")]
    Overflow,
    /// A singular value decomposition failed.
    #[error("the singular values did not converge")]
    NoConvergence,
    /// The progress callback returned `false`.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn bad_signal(fault: impl Into<String>) -> Self {
        Self::BadSignal { fault: fault.into() }
    }
}

fn spell(z: &Complex) -> String {
    if z.im == 0.0 { format!("{:?}", z.re) } else { format!("{:?}{:+?}i", z.re, z.im) }
}
