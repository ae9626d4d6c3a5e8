//! One algorithm at one size. Each runs in a process of its own, to read its peak memory.

use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Instant;

use serde::{Deserialize, Serialize};
use waring_algorithms::paper::{self, Complex, CubicInput, Sampling};
use waring_algorithms::{Error, Method, Plan, Settings, Verdict, decompose, rank_by};
use waring_arith::{Integer, Meter, Metered, Monitor, Phase, Rational, Rationals, Sampler};
use waring_benches::Planted;
use waring_poly::{BlackBox, Cubic, Oracle};
use waring_univariate::Factor;

use crate::Result;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Algorithm {
    DenseCubes,
    Cubes,
    Powers,
    Minimisation,
    Reconstruction,
    KoiranSkomra,
    Fast,
    Extension,
    Restriction,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 7] = [
        Self::DenseCubes,
        Self::Cubes,
        Self::Powers,
        Self::Minimisation,
        Self::Reconstruction,
        Self::KoiranSkomra,
        Self::Fast,
    ];

    /// The methods of `rank` for more terms than variables.
    pub(crate) const DEPENDENT: [Self; 2] = [Self::Extension, Self::Restriction];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::DenseCubes => "Algorithm 1, dense",
            Self::Cubes => "Algorithm 1",
            Self::Powers => "Algorithm 2",
            Self::Minimisation => "Algorithm 3",
            Self::Reconstruction => "Algorithm 4",
            Self::KoiranSkomra => "Koiran–Skomra",
            Self::Fast => "fast engine",
            Self::Extension => "extension",
            Self::Restriction => "restriction",
        }
    }

    /// Whether it works modulo primes, and counts operations on words.
    pub(crate) fn is_on_words(self) -> bool {
        self == Self::Fast || Self::DEPENDENT.contains(&self)
    }

    pub(crate) fn needs_cubics(self) -> bool {
        matches!(self, Self::DenseCubes | Self::Cubes | Self::KoiranSkomra)
    }

    /// Only `DenseCubes` uses the tensor, and the fast engine ignores the field and the sampling.
    pub(crate) fn run<F: Factor<Elem = Rational>>(
        self,
        field: &F,
        (f, tensor): (&dyn BlackBox, Option<&Cubic<Rational>>),
        sampling: &Sampling,
        s: &mut Sampler,
    ) -> std::result::Result<Verdict, Error> {
        match self {
            Self::Fast => Ok(decompose(f, &Settings::default(), s)?.verdict),
            Self::Extension => settles_rank(f, Method::Extension, s),
            Self::Restriction => settles_rank(f, Method::Restriction, s),
            _ => self.run_paper(field, (&Oracle::from_black_box(f), tensor), sampling, s),
        }
    }

    /// The paper's algorithms, over any field.
    fn run_paper<F: Factor>(
        self,
        field: &F,
        (oracle, tensor): (&Oracle<F::Elem>, Option<&Cubic<F::Elem>>),
        sampling: &Sampling,
        s: &mut Sampler,
    ) -> std::result::Result<Verdict, Error> {
        let cubic = tensor.map_or(CubicInput::BlackBox(oracle), CubicInput::Dense);
        match self {
            Self::DenseCubes | Self::Cubes => {
                paper::sum_of_cubes(field, cubic, &Complex, sampling, s)
            }
            Self::Powers => paper::sum_of_powers(field, oracle, &Complex, sampling, s),
            Self::Minimisation => {
                Ok(paper::sum_of_independent_powers(field, oracle, &Complex, sampling, s)?.1)
            }
            Self::Reconstruction => {
                Ok(paper::reconstruct(field, oracle, &Complex, sampling, s)?.verdict)
            }
            Self::KoiranSkomra => paper::koiran_skomra(field, cubic, &Complex, sampling, s),
            Self::Fast | Self::Extension | Self::Restriction => {
                unreachable!("they take a rational box")
            }
        }
    }
}

/// A yes, if the bounds meet by this method alone.
fn settles_rank(
    f: &dyn BlackBox,
    method: Method,
    s: &mut Sampler,
) -> std::result::Result<Verdict, Error> {
    let methods = [method];
    let mut plan = Plan::default();
    plan.methods = &methods;
    let found = rank_by(f, plan, Settings::default().error_bits, s)?;
    found.rank.map(|_| Verdict::default()).ok_or(Error::Unlucky)
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Point {
    pub(crate) algorithm: Algorithm,
    pub(crate) n: u32,
    pub(crate) r: u32,
    pub(crate) d: u32,
    /// Of an entry of a planted form.
    pub(crate) bits: u32,
    pub(crate) log_s: u32,
    /// Whether the field is F_p, for a prime of 50 bits, and not Q.
    pub(crate) is_modular: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Measurement {
    pub(crate) point: Point,
    pub(crate) black_box_calls: u64,
    pub(crate) field_operations: u64,
    /// 0 over F_p, where nothing grows.
    pub(crate) largest_bit_size: u64,
    /// Of a run with no meter.
    pub(crate) seconds: f64,
    /// The peak resident size of the process, or 0 where the system does not tell it.
    pub(crate) peak_bytes: u64,
}

pub(crate) fn in_a_new_process(point: &Point) -> Result<Measurement> {
    let mut command = Command::new(std::env::current_exe()?);
    let output = command
        .args(["--point", &serde_json::to_string(point)?])
        .stderr(Stdio::inherit())
        .output()?;
    serde_json::from_slice(&output.stdout).map_err(|_| format!("{point:?} failed").into())
}

pub(crate) fn in_this_process(point: &str) -> Result {
    let point: Point = serde_json::from_str(point)?;
    let planted = Planted::with_terms(point.r as usize, point.n as usize, point.d, point.bits);
    let algorithm = point.algorithm;
    let is_dense = algorithm == Algorithm::DenseCubes;
    let sampling = &Sampling::SampleSize(Integer::from(1) << point.log_s);
    let meter = Arc::<Meter>::default();
    let plain = &mut Sampler::new(1);
    let metered = &mut Sampler::new(1).with_monitor(Monitor::default().with_meter(meter.clone()));

    let (timed, counted) = if point.is_modular {
        let field = &Sampler::new(0).prime_field();
        let oracle = &planted.oracle(field);
        let tensor = is_dense.then(|| planted.cubic_over(field));
        let input = (oracle, tensor.as_ref());
        let timed = Timed::of(|| algorithm.run_paper(field, input, sampling, plain))?;
        (timed, algorithm.run_paper(&Metered::new(field, &meter), input, sampling, metered)?)
    } else {
        let f: &dyn BlackBox = &planted.black_box();
        let tensor = is_dense.then(|| planted.cubic_over(&Rationals));
        let input = (f, tensor.as_ref());
        let timed = Timed::of(|| algorithm.run(&Rationals, input, sampling, plain))?;
        (timed, algorithm.run(&Metered::new(&Rationals, &meter), input, sampling, metered)?)
    };
    let Timed { verdict: timed, seconds, peak_bytes } = timed;
    if !timed.is_yes() || !counted.is_yes() {
        return Err("a planted sum was rejected, so the run did not do all the work".into());
    }
    // The paper takes roots for free, so the operations modulo primes that factor χ are left out.
    let mut phases = meter.phases();
    phases.retain(|phase| algorithm.is_on_words() || phase.name != "factoring");
    let Phase { black_box_calls, field_operations, largest_bit_size, .. } = Phase::total(&phases);
    let largest_bit_size = if point.is_modular { 0 } else { largest_bit_size };
    let measurement = Measurement {
        point,
        black_box_calls,
        field_operations,
        largest_bit_size,
        seconds,
        peak_bytes,
    };
    Ok(serde_json::to_writer(std::io::stdout(), &measurement)?)
}

struct Timed {
    verdict: Verdict,
    seconds: f64,
    peak_bytes: u64,
}

impl Timed {
    fn of(run: impl FnOnce() -> std::result::Result<Verdict, Error>) -> Result<Self> {
        let start = Instant::now();
        let verdict = run()?;
        let seconds = start.elapsed().as_secs_f64();
        Ok(Self { verdict, seconds, peak_bytes: peak_bytes().unwrap_or(0) })
    }
}

fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix("kB"))?;
    Some(kilobytes.trim().parse::<u64>().ok()? * 1024)
}
