//! The data as matrices. Each term adds the same amount to the rank of one, for as long as there is
//! room, so its singular values count the terms and its singular vectors span them.
//!
//! | flattening | of | tells apart up to |
//! |---|---|---|
//! | `first` | any tensor | n terms |
//! | `catalecticant` | order d ≥ 4 | about as many as there are monomials of degree ⌊d/2⌋ |
//! | `koszul` | cubics | about 1.5·n |
//! | `hankel` | moments of one variable | half their number |
//! | `moment_matrix` | moments of several, to a high degree | as for the catalecticant |

pub(crate) mod catalecticant;
mod first;
pub(crate) mod hankel;
pub(crate) mod koszul;
pub(crate) mod moment_matrix;
mod scree;
mod slices;
mod spectrum;

pub(crate) use first::{Block, Flattening};
pub(crate) use scree::{GAP, Proposal, Scree, above_rounding};
pub(crate) use slices::Slices;
pub(crate) use spectrum::Spectrum;
