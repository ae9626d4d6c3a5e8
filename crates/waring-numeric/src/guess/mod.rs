//! First guesses at the vectors uⱼ. Each [`Way`](crate::options::Way) is one file, and `dispatch`
//! says which apply. `propose` guesses their number.

mod ascent;
mod dispatch;
mod eigenvectors;
pub(crate) mod greedy;
mod koszul;
mod pencil;
pub(crate) mod prony;
mod propose;
pub(crate) mod real;
pub(crate) mod scan;
mod shift;
mod subspace;

pub(crate) use dispatch::Guesser;
