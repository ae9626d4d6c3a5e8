//! The picture of a fit to a signal: the data and the fit above, and the residual below.

mod axis;
mod draw;

pub(crate) use draw::Plot;
