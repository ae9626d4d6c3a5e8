//! Results as JSON, in the format of the command.

mod blocks;
mod error;
mod kind;
mod load;
mod names;
mod objects;
mod parts;
mod save;
mod schema;

pub use error::Error;
pub use load::{Saved, load};
pub(crate) use names::field_name;
pub(crate) use objects::{certificate_text, minor_object};
pub use save::Document;
