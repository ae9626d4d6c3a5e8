//! A progress bar, on a terminal and for work that lasts.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use waring::{Options, Progress};

const DELAY: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);

/// The latest report of the run.
type Latest = Arc<Mutex<Option<Progress>>>;

/// The bar is drawn by a thread of its own, and cleared when this is dropped.
pub(crate) struct Bar {
    latest: Latest,
    /// Absent unless standard error is a terminal.
    painter: Option<Painter>,
}

struct Painter {
    /// A message starts the clock, and hanging up ends the thread.
    clock: Sender<()>,
    thread: JoinHandle<()>,
}

impl Bar {
    pub(crate) fn new() -> Self {
        let latest = Latest::default();
        if !io::stderr().is_terminal() {
            return Self { latest, painter: None };
        }
        let (clock, signals) = mpsc::channel();
        let shared = Arc::clone(&latest);
        let thread = thread::spawn(move || paint(&signals, &shared));
        Self { latest, painter: Some(Painter { clock, thread }) }
    }

    /// Starts the clock. Time spent waiting for input does not count.
    pub(crate) fn start(&self) {
        if let Some(painter) = &self.painter {
            let _ = painter.clock.send(());
        }
    }

    pub(crate) fn watch(&self, options: Options) -> Options {
        if self.painter.is_none() {
            return options;
        }
        let latest = Arc::clone(&self.latest);
        options.progress(move |progress| {
            if let Ok(mut latest) = latest.try_lock() {
                *latest = Some(progress);
            }
            ControlFlow::Continue(())
        })
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(Painter { clock, thread }) = self.painter.take() {
            drop(clock);
            let _ = thread.join();
        }
    }
}

fn paint(signals: &Receiver<()>, latest: &Latest) {
    let lasts = |time| signals.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if signals.recv().is_err() || !lasts(DELAY) {
        return;
    }
    let bar = ProgressBar::new_spinner().with_elapsed(DELAY);
    loop {
        draw(&bar, latest.lock().map_or(None, |latest| *latest));
        if !lasts(FRAME) {
            break;
        }
    }
    bar.finish_and_clear();
}

fn draw(bar: &ProgressBar, progress: Option<Progress>) {
    let total = progress.and_then(|progress| progress.total);
    let template = if total.is_some() {
        "{spinner} {elapsed} {msg} {wide_bar} {pos}/{len}"
    } else {
        "{spinner} {elapsed} {msg}"
    };
    bar.set_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    bar.set_message(progress.map_or("reading", |progress| progress.phase));
    bar.set_length(total.unwrap_or(0));
    bar.set_position(progress.map_or(0, |progress| progress.done));
    bar.tick();
}
