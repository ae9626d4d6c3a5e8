//! The commands that compute a result.

use std::path::Path;

use clap::CommandFactory;
use waring::{Approximation, BoxError, Fit};

use crate::arguments::{Cli, Exact, Fitting, Source};
use crate::input;
use crate::invocation::{Answer, Invocation, on_input};
use crate::output::print;

pub(crate) fn decompose(invocation: Invocation, exact: &Exact) -> Result<Answer, BoxError> {
    let options = exact.apply(invocation.options)?;
    let result = on_input(&exact.source, invocation.bar, |f| waring::decompose(f, &options))?;
    print(result.remarks(), |out| result.write(invocation.format, out))?;
    Ok(Answer::yes_if(result.is_decomposable()))
}

pub(crate) fn decide(invocation: Invocation, exact: &Exact) -> Result<Answer, BoxError> {
    let options = exact.apply(invocation.options)?;
    let (decision, certified) = on_input(&exact.source, invocation.bar, |f| {
        let decision = waring::decide(f, &options)?;
        // A certificate comes with everything that `verify` needs to read it.
        let mut certified = None;
        if exact.certificate && !decision.is_decomposable() {
            certified = Some(waring::decompose(f, &options)?);
        }
        Ok((decision, certified))
    })?;
    print(decision.remarks(), |out| match certified {
        Some(result) if !result.is_decomposable() => result.write(invocation.format, out),
        _ => decision.write(invocation.format, out),
    })?;
    Ok(Answer::yes_if(decision.is_decomposable()))
}

pub(crate) fn minimize(invocation: Invocation, exact: &Exact) -> Result<Answer, BoxError> {
    let options = exact.apply(invocation.options)?;
    let result = on_input(&exact.source, invocation.bar, |f| waring::minimize(f, &options))?;
    print(result.remarks(), |out| result.write(invocation.format, out))?;
    Ok(Answer::Yes)
}

pub(crate) fn split(invocation: Invocation, source: &Source) -> Result<Answer, BoxError> {
    let result = on_input(source, invocation.bar, |f| waring::split(f, &invocation.options))?;
    print(result.remarks(), |out| result.write(invocation.format, out))?;
    Ok(Answer::yes_if(result.blocks().len() > 1))
}

pub(crate) fn rank(
    invocation: Invocation,
    exact: &Exact,
    numerical: bool,
) -> Result<Answer, BoxError> {
    let options = exact.apply(invocation.options)?.numerical(numerical);
    let result = on_input(&exact.source, invocation.bar, |f| waring::rank(f, &options))?;
    print(result.remarks(), |out| result.write(invocation.format, out))?;
    Ok(Answer::yes_if(result.rank().is_some()))
}

pub(crate) fn approximate(invocation: Invocation, fitting: &Fitting) -> Result<Answer, BoxError> {
    if let (Some(save), Some(file)) = (&fitting.save, &fitting.source.file)
        && is_same_file(save, file)
    {
        return Err("--save names the input file, which would be overwritten".into());
    }
    let fit = fitting.options()?;
    let tensor = input::tensor(&fitting.source, &invocation.bar)?;
    let result = waring::approximate(&tensor, &fit, &invocation.options)?;
    drop(invocation.bar);
    if let Some(path) = &fitting.save {
        save(&result, path)?;
    }
    print(result.remarks(), |out| result.write(invocation.format, out))?;
    Ok(Answer::yes_if(result.fit() == Fit::Good))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

fn save(result: &Approximation, path: &Path) -> Result<(), BoxError> {
    let mut bytes = Vec::new();
    result.write_npy(&mut bytes)?;
    std::fs::write(path, bytes).map_err(|error| format!("cannot write {path:?}: {error}").into())
}

pub(crate) fn completions(shell: clap_complete::Shell) -> Result<Answer, BoxError> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "waring", &mut script);
    print(&[], |out| out.write_all(&script))?;
    Ok(Answer::Yes)
}
