//! Results for people: text that reads back as the input, LaTeX, and programs for other systems.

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
mod program;
mod ring;
mod terms;

#[doc(hidden)]
pub use border::spell_border;
pub use comments::explain;
pub use mixed::mixed_degrees;
#[doc(hidden)]
pub use modes::modes;
pub use npy::npy;
pub use page::{page, page_for_terminal};
#[doc(hidden)]
pub use program::{as_comments, program};

#[doc(hidden)]
pub use crate::notation::System;
pub use crate::notation::{Style, polynomial_text};
