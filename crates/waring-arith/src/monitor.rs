//! How a caller watches, and stops, a long computation.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::Meter;

/// Where a computation stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub phase: &'static str,
    /// Steps finished in this phase.
    pub done: u64,
    /// Steps in all, where that is known.
    pub total: Option<u64>,
}

/// The progress hook asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

type Hook = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

/// A condition under which a search ends early, with what it has. Once due, it must stay so.
#[doc(hidden)]
#[derive(Clone)]
pub struct Stop(Arc<dyn Fn() -> bool + Send + Sync>);

impl Stop {
    /// Any thread may ask.
    pub fn new(is_due: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(is_due))
    }

    /// Whether the time has come.
    pub fn is_due(&self) -> bool {
        (self.0)()
    }
}

/// An optional meter and an optional progress hook. The default has neither.
#[derive(Clone, Default)]
pub struct Monitor {
    meter: Option<Arc<Meter>>,
    hook: Option<Arc<Hook>>,
    is_dry_run: bool,
}

impl Monitor {
    /// A monitor under which an interpolation is cancelled before its first call.
    #[doc(hidden)]
    pub fn dry_run() -> Self {
        Self { is_dry_run: true, ..Self::default() }
    }

    /// Whether this is a [`dry_run`](Self::dry_run).
    #[doc(hidden)]
    pub fn is_dry_run(&self) -> bool {
        self.is_dry_run
    }

    /// Adds a meter.
    pub fn with_meter(self, meter: Arc<Meter>) -> Self {
        Self { meter: Some(meter), ..self }
    }

    /// Adds a hook, which any thread may call. `Break` cancels the computation.
    pub fn with_hook(
        self,
        hook: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { hook: Some(Arc::new(hook)), ..self }
    }

    /// The same, which also cancels once a stop is due.
    #[doc(hidden)]
    pub fn until(&self, stop: &Stop) -> Self {
        let stop = stop.clone();
        let hook = self.hook.clone();
        self.clone().with_hook(move |progress| match &hook {
            _ if stop.is_due() => ControlFlow::Break(()),
            Some(hook) => hook(progress),
            None => ControlFlow::Continue(()),
        })
    }

    /// The meter, if there is one.
    pub fn meter(&self) -> Option<&Arc<Meter>> {
        self.meter.as_ref()
    }

    /// Starts a phase.
    pub fn enter(&self, phase: &'static str) -> Result<(), Cancelled> {
        self.meter.iter().for_each(|meter| meter.enter(phase));
        self.report(phase, 0, None)
    }

    /// Reports a step.
    pub fn report(
        &self,
        phase: &'static str,
        done: usize,
        total: Option<usize>,
    ) -> Result<(), Cancelled> {
        let progress = Progress { phase, done: done as u64, total: total.map(|n| n as u64) };
        match &self.hook {
            Some(hook) if hook(progress).is_break() => Err(Cancelled),
            _ => Ok(()),
        }
    }

    /// Counts black-box calls.
    pub fn count_calls(&self, calls: usize) {
        self.meter.iter().for_each(|meter| meter.count_calls(calls as u64));
    }

    /// Counts operations that no metered ring saw.
    pub fn count_operations(&self, operations: usize) {
        self.meter.iter().for_each(|meter| meter.count_operations(operations as u64));
    }

    /// Notes the size of a number that no metered ring saw.
    pub fn observe_bits(&self, bits: u64) {
        self.meter.iter().for_each(|meter| meter.observe_bits(bits));
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (meter, hook) = (self.meter.is_some(), self.hook.is_some());
        f.debug_struct("Monitor").field("meter", &meter).field("hook", &hook).finish()
    }
}
