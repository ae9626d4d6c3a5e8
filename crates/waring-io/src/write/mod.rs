//! Results for people: text that reads back as the input, and LaTeX.

mod comments;
mod mixed;
mod notation;
mod npy;
mod page;
mod terms;

pub use comments::explain;
pub use mixed::mixed_degrees;
pub use notation::{Style, polynomial_text};
pub(crate) use notation::{element_text, float_text};
pub use npy::npy;
pub use page::{page, page_for_terminal};
