//! The binary, run as users run it.

mod exponentials;
mod fits;
mod habits;
mod manual;
mod misreads;
mod moments;
#[cfg(unix)]
mod oracle;
mod programs;
mod stopping;
mod together;
mod verify;

use std::io::Write;
use std::process::{Command, Stdio};

const WARING: &str = env!("CARGO_BIN_EXE_waring");

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // A command that takes no input may have gone already.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap(), out, err }
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }

    #[track_caller]
    fn assert_error(&self, cause: &str) {
        assert!(self.status == 2 && self.out.is_empty() && self.err.contains(cause), "{self:?}");
    }
}

fn waring(arguments: &[&str]) -> Run {
    piped(arguments, "")
}

fn piped(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    Run::of(Command::new(WARING).args(arguments), input.as_ref())
}
