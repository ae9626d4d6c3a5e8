//! What a caller asks of the engines, and what they answer.

mod outcome;
mod route;
mod settings;

pub use outcome::{Fields, Outcome, Over, Properties, Reason, Signature, Verdict, Witness};
pub use route::Route;
pub use settings::{Engine, Settings};
