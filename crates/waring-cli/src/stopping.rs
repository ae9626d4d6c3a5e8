//! Ending a search early, with what it has.

use std::io::{IsTerminal, stderr, stdin, stdout};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// A time limit.
pub fn duration(seconds: f64) -> Result<Duration, &'static str> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err("a time limit is a number of seconds, and not negative");
    }
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    duration(text.parse().unwrap_or(f64::NAN))
}

/// In a terminal, a flag that the first Ctrl-C sets. The second ends the process, as the first does in a script.
pub(crate) fn on_interrupt() -> Option<Arc<AtomicBool>> {
    if !(stdin().is_terminal() || stdout().is_terminal() || stderr().is_terminal()) {
        return None;
    }
    let is_interrupted = Arc::<AtomicBool>::default();
    flag::register_conditional_default(SIGINT, Arc::clone(&is_interrupted)).ok()?;
    flag::register(SIGINT, Arc::clone(&is_interrupted)).ok()?;
    Some(is_interrupted)
}
