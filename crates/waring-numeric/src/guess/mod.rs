//! First guesses at the vectors uⱼ. Each [`Way`](crate::options::Way) is one file, and `dispatch`
//! says which apply.

mod ascent;
mod dispatch;
mod eigenvectors;
pub(crate) mod greedy;
mod koszul;
pub(crate) mod pencil;
pub(crate) mod prony;
pub(crate) mod real;
mod shift;
mod subspace;

pub(crate) use dispatch::Guesser;
