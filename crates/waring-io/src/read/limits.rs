//! Sizes past which a reader refuses an input, besides those of [`waring_poly::limits`].

use waring_poly::limits::Limit;

/// Brackets, signs and powers that are open at once.
pub(super) const NESTING: Limit = Limit::new("depth of nesting", 100_000);

/// Digits of one number, counting the zeros that its exponent stands for.
pub(super) const DIGITS: Limit = Limit::new("number of digits in a number", 10_000_000);

/// Arithmetic on long constants, in operations on words: about two seconds, or a gigabyte.
pub(super) const FOLDING: Limit = Limit::new("work on constants", 1 << 31);

/// Each operand of a product or a power that stays unexpanded takes some hundreds of bytes.
pub(super) const FACTORS: Limit = Limit::new("number of unexpanded factors", 1 << 20);

pub(super) const RADICANDS: Limit = Limit::new("number of different square roots", 1 << 14);

pub(super) const NAME_BYTES: Limit = Limit::new("length in bytes of a name", 255);

/// Names as written, before `xy` is split into variables.
pub(super) const NAMES: Limit = Limit::new("number of variables and run-together names", 1 << 19);

/// Entries of a tensor that is stored in full, in a file or in floating point.
pub(super) const ENTRIES: Limit = Limit::new("number of entries in a tensor's shape", 1 << 27);

pub(super) const ORDER: Limit = Limit::new("order of a tensor", 100_000);

/// Values with their exponents or times.
pub(super) const TABLE_CELLS: Limit = Limit::new("number of cells in a table", 1 << 24);

/// The form of d + 1 moments has about d² bits of binomial coefficients.
pub(super) const EXACT_MOMENT_DEGREE: Limit =
    Limit::new("degree of moments that are taken exactly", 10_000);

/// Times, channels, their deviations and remarks together.
pub(super) const SIGNAL_COLUMNS: Limit = Limit::new("number of columns of a signal", 1 << 12);
