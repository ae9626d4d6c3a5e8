//! The caller's hook, which may cancel.

use std::sync::Mutex;

use crate::error::Error;

/// Takes the phase, the steps done and the steps in all, and returns whether to go on.
pub(crate) type Hook<'a> = &'a (dyn Fn(&'static str, u64, u64) -> bool + Sync);

/// Calls the hook from one thread at a time, and never again once it has cancelled.
pub(crate) struct Progress<'a> {
    hook: Hook<'a>,
    goes_on: Mutex<bool>,
}

impl<'a> Progress<'a> {
    pub(crate) fn new(hook: Hook<'a>) -> Self {
        Self { hook, goes_on: Mutex::new(true) }
    }

    pub(crate) fn report(
        &self,
        phase: &'static str,
        done: usize,
        total: usize,
    ) -> Result<(), Error> {
        let mut goes_on = self.goes_on.lock().map_err(|_| Error::Cancelled)?;
        *goes_on = *goes_on && (self.hook)(phase, done as u64, total as u64);
        if *goes_on { Ok(()) } else { Err(Error::Cancelled) }
    }
}
