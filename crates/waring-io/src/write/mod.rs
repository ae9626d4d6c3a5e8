//! Results for people: text that reads back as the input, and LaTeX.

mod atoms;
mod border;
mod bounds;
mod columns;
mod comments;
mod fitted;
mod mixed;
mod modes;
mod npy;
mod page;
mod terms;

#[doc(hidden)]
pub use border::spell_border;
pub use comments::explain;
pub use mixed::mixed_degrees;
#[doc(hidden)]
pub use modes::modes;
pub use npy::npy;
pub use page::{page, page_for_terminal};

pub use crate::notation::{Style, polynomial_text};
