//! Writing a form as a sum of powers of linearly independent linear forms.
//!
//! [`paper`] has the algorithms of Koiran and Saha's *Black Box Absolute Reconstruction for Sums
//! of Powers of Linear Forms*, over any field. The fast engine solves the same problem modulo
//! random primes. [`decompose`], [`decide`], [`minimise`] and [`rank()`] run either, and
//! [`verify()`] checks what they return.

mod atoms;
mod basis;
mod chance;
mod decimals;
mod engine;
mod error;
mod fast;
mod identity;
mod lift;
mod low_degree;
mod minimisation;
mod outcome;
pub mod paper;
mod probe;
mod properties;
mod rank;
mod route;
mod settings;
mod spelling;
mod subject;
mod terms;
mod verify;

pub use atoms::Atom;
#[doc(hidden)]
pub use atoms::{RationalAtom, decimal_atoms, rational_atom, verify_atoms};
pub use basis::complete_basis;
pub use decimals::{Decimal, DecimalTerm, decimal_terms};
pub use engine::{decide, decompose};
pub use error::Error;
pub use minimisation::{Minimisation, minimise};
pub use outcome::{Fields, Outcome, Over, Properties, Reason, Signature, Verdict, Witness};
pub use rank::{Rank, rank};
#[doc(hidden)]
pub use route::Route;
pub use settings::{Engine, Settings};
#[doc(hidden)]
pub use subject::read_form;
pub use terms::Orbit;
pub use verify::{Check, verify, verify_terms};
#[doc(hidden)]
pub use verify::{verify_decimals, verify_rank};
