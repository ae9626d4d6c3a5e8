//! A child process as the black box.
//!
//! One thread feeds it points while another collects its answers, so a whole batch is in flight
//! and neither pipe can fill up and block the other.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use group::Group;
use waring::{Integer, Rational};

/// The longest answer, so that a child that never ends its line is refused.
const MAX_LINE: u64 = 1 << 26;

/// Answers that may wait to be read.
const BACKLOG: usize = 16;

/// How long a child has to exit by itself, and how often it is looked at meanwhile.
const GRACE: Duration = Duration::from_millis(300);
const POLL: Duration = Duration::from_millis(2);

/// Characters of a bad answer that an error shows at its start, at its end, and on either side of
/// the fault.
const CONTEXT: usize = 20;

/// A running program that answers each point with a value, a line for a line.
pub(crate) struct Program(Mutex<Dialogue>);

struct Dialogue {
    group: Group,
    child: Child,
    /// Batches of points for the child. Dropping this ends its input.
    questions: Option<Sender<String>>,
    answers: Receiver<Vec<u8>>,
    timeout: Duration,
    answered: usize,
}

impl Program {
    pub(crate) fn start(command: &str, timeout: Duration) -> Result<Self, String> {
        match Dialogue::start(command, timeout) {
            Ok(dialogue) => Ok(Self(Mutex::new(dialogue))),
            Err(error) => Err(format!("cannot start the oracle: {error}")),
        }
    }

    pub(crate) fn ask(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, String> {
        let mut dialogue = self.0.lock().map_err(|_| "the oracle was left in an unknown state")?;
        if dialogue.answered > 0 && dialogue.answers.try_recv().is_ok() {
            return Err("the oracle wrote more lines than it was given points".into());
        }
        if let Some(questions) = &dialogue.questions {
            // If the child has gone, reading its answer says so.
            let _ = questions.send(points.iter().map(|point| question(point)).collect());
        }
        let mut values = Vec::new();
        for _ in points {
            values.push(dialogue.answer()?);
        }
        Ok(values)
    }
}

impl Dialogue {
    fn start(command: &str, timeout: Duration) -> io::Result<Self> {
        let group = Group::new()?;
        let mut child = group.spawn(shell(command).stdin(Stdio::piped()).stdout(Stdio::piped()))?;
        let (questions, batches) = mpsc::channel();
        let (lines, answers) = mpsc::sync_channel(BACKLOG);
        if let Some(stdin) = child.stdin.take() {
            thread::spawn(move || feed(stdin, batches));
        }
        if let Some(stdout) = child.stdout.take() {
            thread::spawn(move || collect(stdout, lines));
        }
        Ok(Self { group, child, questions: Some(questions), answers, timeout, answered: 0 })
    }

    fn answer(&mut self) -> Result<Rational, String> {
        let line = match self.answers.recv_timeout(self.timeout) {
            Ok(line) => line,
            Err(error) => return Err(self.explain_silence(error)),
        };
        self.answered += 1;
        if line.len() as u64 >= MAX_LINE {
            return Err(format!("the oracle's answer is over the limit of {MAX_LINE} bytes"));
        }
        let line = String::from_utf8_lossy(&line);
        let text = line.trim();
        parse(text).map_err(|Fault(offset)| {
            let number = self.answered;
            let shown = show_fault(text, offset);
            format!("the oracle's answer {number} is not an exact integer or fraction: {shown}")
        })
    }

    fn explain_silence(&mut self, error: RecvTimeoutError) -> String {
        let answered = self.answered;
        if error == RecvTimeoutError::Timeout {
            let seconds = self.timeout.as_secs();
            return format!(
                "the oracle stalled: after {answered} answers it gave none for {seconds} s. \
                 It must flush each line; if it is only slow, raise --oracle-timeout"
            );
        }
        match self.wait_briefly() {
            Some(status) => format!("the oracle ended after {answered} answers ({status})"),
            None => format!("the oracle closed its output after {answered} answers"),
        }
    }

    /// The child's status, if it exits within the time of grace.
    fn wait_briefly(&mut self) -> Option<ExitStatus> {
        let start = Instant::now();
        while start.elapsed() < GRACE && matches!(self.child.try_wait(), Ok(None)) {
            thread::sleep(POLL);
        }
        self.child.try_wait().ok().flatten()
    }
}

impl Drop for Dialogue {
    /// The end of its input asks the child to exit. Whatever is left then is killed.
    fn drop(&mut self) {
        self.questions = None;
        self.wait_briefly();
        self.group.kill();
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn shell(command: &str) -> Command {
    let mut shell = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    shell.arg(if cfg!(windows) { "/C" } else { "-c" }).arg(command);
    shell
}

fn question(point: &[Integer]) -> String {
    point.iter().map(Integer::to_string).collect::<Vec<_>>().join(" ") + "\n"
}

/// Writes the batches to the child, until either side has gone.
fn feed(mut stdin: ChildStdin, batches: Receiver<String>) {
    for batch in batches {
        if stdin.write_all(batch.as_bytes()).is_err() {
            return;
        }
    }
}

/// Passes on the child's lines, until either side has gone.
fn collect(stdout: ChildStdout, lines: SyncSender<Vec<u8>>) {
    let mut stdout = BufReader::new(stdout);
    loop {
        let mut line = Vec::new();
        let read = stdout.by_ref().take(MAX_LINE).read_until(b'\n', &mut line);
        if read.is_err() || line.is_empty() || lines.send(line).is_err() {
            return;
        }
    }
}

/// The offset in bytes at which an answer stops being a number.
struct Fault(usize);

/// Reads `p`, `p/q` or `p//q`. GMP alone would pass over spaces, and read `1 2` as 12.
fn parse(text: &str) -> Result<Rational, Fault> {
    let fault = |rest: &str| Fault(text.len() - rest.len());
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (magnitude, rest) = split_digits(unsigned).ok_or(fault(unsigned))?;
    let numerator = if text.starts_with('-') { -magnitude } else { magnitude };
    if rest.is_empty() {
        return Ok(numerator.into());
    }
    let below = rest.trim_ascii_start().strip_prefix('/').ok_or(fault(rest))?;
    let below = below.strip_prefix('/').unwrap_or(below).trim_ascii_start();
    let (denominator, rest) = split_digits(below).ok_or(fault(below))?;
    if !rest.is_empty() {
        return Err(fault(rest));
    }
    if denominator.is_zero() {
        return Err(fault(below));
    }
    Ok((numerator, denominator).into())
}

/// The number that a text starts with, if it starts with a digit, and the rest of the text.
fn split_digits(text: &str) -> Option<(Integer, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok()?, rest))
}

/// A bad answer with the place of its fault. A long one is cut on either side of that place.
fn show_fault(text: &str, offset: usize) -> String {
    let (before, after) = text.split_at(offset);
    let excerpt = shorten(before) + &shorten(after);
    format!("{excerpt:?}, at character {}", before.chars().count() + 1)
}

/// The two ends of a text, with `...` for a long middle.
fn shorten(text: &str) -> String {
    let length = text.chars().count();
    if length <= 3 * CONTEXT {
        return text.into();
    }
    let start: String = text.chars().take(CONTEXT).collect();
    let end: String = text.chars().skip(length - CONTEXT).collect();
    format!("{start}...{end}")
}

/// The child runs in a process group of its own, so that its own children end with it.
///
/// The terminal's signals do not reach that group. A guard in it waits on a pipe from this
/// process, and kills the group when the pipe closes, however this process ended. No signal is
/// handled here, so one that was ignored stays ignored, and the child inherits that.
#[cfg(unix)]
mod group {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process_group};

    /// The trap lets the guard outlive a signal that the child sends to its whole group.
    const GUARD: &str = "trap '' HUP INT QUIT TERM; read line; kill -s KILL 0";

    pub(super) struct Group {
        /// The leader, whose id is the group's. That id is not reused until it is waited for.
        guard: Child,
    }

    impl Group {
        pub(super) fn new() -> io::Result<Self> {
            let mut guard = Command::new("sh");
            guard.args(["-c", GUARD]).process_group(0);
            guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            Ok(Self { guard: guard.spawn()? })
        }

        pub(super) fn spawn(&self, command: &mut Command) -> io::Result<Child> {
            command.process_group(self.guard.id() as i32).spawn()
        }

        pub(super) fn kill(&self) {
            let _ = kill_process_group(Pid::from_child(&self.guard), Signal::KILL);
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            // Waiting closes the pipe first, which ends the guard if nothing else has.
            let _ = self.guard.wait();
        }
    }
}

#[cfg(not(unix))]
mod group {
    use std::io;
    use std::process::{Child, Command};

    pub(super) struct Group;

    impl Group {
        pub(super) fn new() -> io::Result<Self> {
            Ok(Self)
        }

        pub(super) fn spawn(&self, command: &mut Command) -> io::Result<Child> {
            command.spawn()
        }

        pub(super) fn kill(&self) {}
    }
}
