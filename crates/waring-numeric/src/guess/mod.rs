//! First guesses at the vectors uⱼ. Each [`Way`](crate::options::Way) is one file, and `dispatch`
//! says which apply. `propose` guesses their number. `nodes` does both for moments.

mod ascent;
mod dispatch;
mod eigenvectors;
mod greedy;
mod guesses;
mod koszul;
mod nodes;
mod pencil;
mod polish;
pub(crate) mod prony;
mod propose;
pub(crate) mod real;
pub(crate) mod scan;
mod shift;
mod stack;
mod subspace;

pub(crate) use dispatch::Guesser;
pub(crate) use guesses::Guesses;
pub(crate) use nodes::NodeGuesser;
pub(crate) use stack::StackGuesser;
