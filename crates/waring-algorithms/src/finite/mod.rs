//! The same questions modulo a given prime p > d, for one polynomial or a list.
//!
//! Nothing is lifted here, and p may be too small for any draw to be generic. So a search runs in F_p and rests on no
//! bound: it draws until it is done. What is claimed is then tested at points of a field that is large enough.
//!
//! | module | its job |
//! |---|---|
//! | `fields` | F_p, and its extensions for those points |
//! | `input`, `identity` | the polynomials modulo p, and the tests of identities among them |
//! | `essential` | the linear forms that they depend on |
//! | `hessians`, `diagonal`, `terms` | their Hessians, the common eigenvectors, and the orbits of those |
//! | `refutation` | the reason that there are none |
//! | `part`, `blocks`, `summands` | the blocks of the Hessians, and the polynomials of those |
//! | `verify` | the checks of a saved result |

mod blocks;
mod diagonal;
mod essential;
mod fields;
mod hessians;
mod identity;
mod input;
mod part;
mod refutation;
mod summands;
mod terms;
mod verify;

pub use essential::minimise;
pub use input::Reduced;
pub use summands::split;
pub use terms::{complete_basis, decompose};
pub use verify::{verify, verify_split, verify_zero};
