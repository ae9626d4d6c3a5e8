//! A job on threads of its own, while the thread that called it waits without the GIL.
//!
//! Only the waiting thread touches Python. It looks for signals, and it calls the user's function,
//! which so runs on the thread that it came from. Each job has its own pool, so that the function may
//! start another job, and a forked process inherits no pool without threads.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, OnceLock, Weak};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use waring::{Cancelled, Integer, Options, Rational};

use crate::error::{Error, explain};
use crate::numbers;

/// The longest wait between two looks for Ctrl-C.
const PULSE: Duration = Duration::from_millis(50);

/// No less than a main thread has.
const STACK_BYTES: usize = 16 << 20;

enum Event<T> {
    Question { points: Vec<Vec<Integer>>, reply: Sender<Vec<Rational>> },
    Finished(Result<T, waring::Error>),
    Panicked(Box<dyn Any + Send>),
}

/// The waiting thread, as the job sees it.
pub(crate) struct Caller<T> {
    events: Sender<Event<T>>,
    /// It lives for as long as the caller waits.
    waiting: Weak<()>,
}

impl<T> Caller<T> {
    /// The run is cancelled once nobody waits for it.
    pub(crate) fn watch(&self, options: Options) -> Options {
        let waiting = self.waiting.clone();
        options.progress(move |_| match waiting.strong_count() {
            0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        })
    }

    /// The values of the user's function.
    pub(crate) fn ask(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, Cancelled> {
        let (reply, values) = mpsc::channel();
        let question = Event::Question { points: points.to_vec(), reply };
        self.events.send(question).map_err(|_| Cancelled)?;
        values.recv().map_err(|_| Cancelled)
    }
}

/// For a job on the caller's own thread: the exception from a signal, once one has stopped it.
#[derive(Default)]
pub(crate) struct Interrupts(Arc<OnceLock<PyErr>>);

impl Interrupts {
    pub(crate) fn watch(&self, options: Options) -> Options {
        let raised = self.0.clone();
        let last_look = Mutex::new(Instant::now());
        options.progress(move |_| {
            if let Ok(mut last_look) = last_look.lock()
                && last_look.elapsed() >= PULSE
            {
                *last_look = Instant::now();
                if let Err(error) = Python::attach(|py| py.check_signals()) {
                    raised.get_or_init(|| error);
                    return ControlFlow::Break(());
                }
            }
            ControlFlow::Continue(())
        })
    }

    pub(crate) fn check(&self) -> PyResult<()> {
        self.0.get().map_or(Ok(()), |error| Err(Python::attach(|py| error.clone_ref(py))))
    }
}

/// An exception from a signal or from the function returns at once, and the job stops at its next step.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    function: Option<&Bound<'_, PyAny>>,
    job: impl FnOnce(&Caller<T>) -> Result<T, waring::Error> + Send + 'static,
) -> PyResult<T> {
    let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    let pool = builder.num_threads(threads.unwrap_or(0)).build();
    let pool = pool.map_err(|error| Error::new_err(format!("cannot start threads: {error}")))?;
    let (events, mut inbox) = mpsc::channel();
    let waiting = Arc::new(());
    let caller = Caller { events, waiting: Arc::downgrade(&waiting) };
    pool.spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| job(&caller)));
        // Nobody may be left to hear it.
        let _ = caller.events.send(outcome.map_or_else(Event::Panicked, Event::Finished));
    });

    loop {
        let inbox = &mut inbox;
        match py.detach(move || inbox.recv_timeout(PULSE)) {
            Ok(Event::Question { points, reply }) => {
                let function = function.ok_or_else(|| defect("a question without a function"))?;
                let _ = reply.send(evaluate(function, &points)?);
            }
            Ok(Event::Finished(result)) => return result.map_err(|error| explain(&error)),
            Ok(Event::Panicked(payload)) => return Err(defect(message(&*payload))),
            Err(RecvTimeoutError::Disconnected) => return Err(defect("the job has gone")),
            Err(RecvTimeoutError::Timeout) => {}
        }
        py.check_signals()?;
    }
}

/// The function returns a numerator and a denominator.
fn evaluate(function: &Bound<'_, PyAny>, points: &[Vec<Integer>]) -> PyResult<Vec<Rational>> {
    let py = function.py();
    let mut values = Vec::new();
    for point in points {
        let point: Vec<_> =
            point.iter().map(|x| numbers::to_python(py, x)).collect::<PyResult<_>>()?;
        let [numerator, denominator]: [Bound<'_, PyAny>; 2] =
            function.call1((point,))?.extract()?;
        values.push(numbers::fraction(&numerator, &denominator)?);
    }
    Ok(values)
}

fn defect(what: &str) -> PyErr {
    Error::new_err(format!("a defect in waring, which is worth reporting: {what}"))
}

fn message(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}
