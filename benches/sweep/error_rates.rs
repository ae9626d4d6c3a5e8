//! How often the paper's algorithms err on a small sample set, beside the bounds of its theorems.

use serde::Serialize;
use waring_algorithms::Error;
use waring_algorithms::paper::{Sampling, bounds};
use waring_arith::rug::ops::Pow;
use waring_arith::{Integer, Rationals, SampleSet, Sampler, parallel};
use waring_poly::Closure;

use crate::Result;
use crate::measure::Algorithm;

pub(crate) const KINDS: [&str; 3] =
    ["false rejection", "false acceptance, not commuting", "false acceptance, not diagonalisable"];

#[derive(Serialize)]
pub(crate) struct Rate {
    pub(crate) algorithm: Algorithm,
    pub(crate) kind: &'static str,
    pub(crate) size: u32,
    trials: u64,
    pub(crate) rate: f64,
    pub(crate) bound: f64,
}

impl Rate {
    pub(crate) fn exceeds_bound(&self) -> bool {
        exceeds(self.rate, self.bound, self.trials)
    }
}

/// A bound may be attained, so a rate counts against it only beyond four standard deviations.
pub(crate) fn exceeds(rate: f64, bound: f64, trials: u64) -> bool {
    rate > bound + 4.0 * (bound * (1.0 - bound) / trials as f64).sqrt()
}

/// xᵈ + yᵈ + zᵈ, the same plus xᵈ⁻²yz, and xᵈ⁻¹y + zᵈ.
fn input(kind: usize, d: u32) -> Closure<'static> {
    Closure::new(3, d, move |v| {
        let power = |i: usize, e: u32| Integer::from((&v[i]).pow(e));
        match kind {
            0 => power(0, d) + power(1, d) + power(2, d),
            1 => power(0, d) + power(1, d) + power(2, d) + power(0, d - 2) * &v[1] * &v[2],
            _ => power(0, d - 1) * &v[1] + power(2, d),
        }
    })
}

pub(crate) fn measure(quick: bool) -> Result<Vec<Rate>> {
    let (sizes, trials): (&[u32], u64) =
        if quick { (&[16, 64], 200) } else { (&[16, 32, 64, 128, 256], 2000) };
    let mut rates = Vec::new();
    for algorithm in
        Algorithm::ALL.into_iter().filter(|a| !matches!(a, Algorithm::DenseCubes | Algorithm::Fast))
    {
        eprintln!("error rates of {}", algorithm.name());
        let d = if algorithm.needs_cubics() { 3 } else { 4 };
        for (kind, &size) in
            (0..KINDS.len()).flat_map(|kind| sizes.iter().map(move |size| (kind, size)))
        {
            let (f, sampling, set) = (
                input(kind, d),
                &Sampling::SampleSize(size.into()),
                &SampleSet::new(&Rationals, size),
            );
            let is_wrong = |seed| match algorithm.run(
                &Rationals,
                (&f, None),
                sampling,
                &mut Sampler::new(seed),
            ) {
                // Algorithm 4 gave up, which is no verdict.
                Err(Error::Unlucky) => Ok(0),
                verdict => verdict.map(|verdict| u32::from(verdict.is_yes() != (kind == 0))),
            };
            let wrong: u32 =
                parallel::map(0..trials, is_wrong).sum::<std::result::Result<_, _>>()?;
            let bounds = match algorithm {
                Algorithm::Minimisation => bounds::minimisation(3, d, set),
                Algorithm::KoiranSkomra => bounds::koiran_skomra(3, set),
                _ => bounds::equivalence(3, d, set),
            };
            let bound = if kind == 0 { bounds.false_rejection } else { bounds.false_acceptance }
                .probability()
                .to_f64();
            rates.push(Rate {
                algorithm,
                kind: KINDS[kind],
                size,
                trials,
                rate: f64::from(wrong) / trials as f64,
                bound,
            });
        }
    }
    Ok(rates)
}

/// Each rate, with its bound in brackets.
pub(crate) fn table(rates: &[Rate]) -> String {
    let rows: Vec<&[Rate]> =
        rates.chunk_by(|a, b| (a.algorithm, a.kind) == (b.algorithm, b.kind)).collect();
    let cells = |row: &[Rate], cell: &dyn Fn(&Rate) -> String| {
        row.iter().map(cell).collect::<String>() + "\n"
    };
    let mut table = format!("\n| error rate in {} trials (bound) | kind |", rates[0].trials);
    table += &cells(rows[0], &|rate| format!(" S of {} |", rate.size));
    table += &("|---|---|".to_owned() + &cells(rows[0], &|_| "---|".into()));
    for row in rows {
        table += &format!("| {} | {} |", row[0].algorithm.name(), row[0].kind);
        table += &cells(row, &|rate| format!(" {:.4} ({:.3}) |", rate.rate, rate.bound));
    }
    table
}
