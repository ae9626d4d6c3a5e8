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

/// The counts are part of the message, so that no frame can show them with another phase's style.
fn draw(bar: &ProgressBar, progress: Option<Progress>) {
    let (message, counts) = frame(progress);
    let template = match counts {
        Some(_) => "{spinner} {elapsed} {msg} {wide_bar}",
        None => "{spinner} {elapsed} {msg}",
    };
    bar.set_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    if let Some([done, total]) = counts {
        bar.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
    }
    bar.set_message(message);
}

/// The words of a frame, and the steps that are done and that there are, if there are any.
fn frame(progress: Option<Progress>) -> (String, Option<[u64; 2]>) {
    match progress {
        None => ("reading".into(), None),
        Some(Progress { phase, done, total: Some(total @ 1..), .. }) => {
            (format!("{phase} {done}/{total}"), Some([done, total]))
        }
        Some(Progress { phase, .. }) => (phase.into(), None),
    }
}

#[cfg(test)]
mod tests {
    use waring::Monitor;

    use super::*;

    #[test]
    fn a_phase_shows_counts_only_if_it_has_steps() {
        let latest = Latest::default();
        let shared = Arc::clone(&latest);
        let monitor = Monitor::default().with_hook(move |progress| {
            *shared.lock().unwrap() = Some(progress);
            ControlFlow::Continue(())
        });
        for (done, total, words) in [(0, None, "a"), (0, Some(0), "a"), (3, Some(7), "a 3/7")] {
            monitor.report("a", done, total).unwrap();
            assert_eq!(frame(*latest.lock().unwrap()).0, words);
        }
    }
}
