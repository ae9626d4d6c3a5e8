//! Results as JSON, in the format of `docs/results.md`.

mod error;
mod kind;
mod load;
mod names;
mod parts;
mod save;
mod schema;

pub use error::Error;
pub use load::{Saved, load};
pub(crate) use names::field_name;
pub use save::Document;
pub(crate) use save::certificate_text;
