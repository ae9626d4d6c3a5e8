//! The command line.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use waring::{BoxError, Engine, FitOptions, Format, Integer, Kernel, Options, ReadOptions};

use crate::field_name::FieldName;
use crate::sampled::Sampled;

const EXAMPLES: &str = "\
Examples:
  waring decompose -e '2*x^3 + 12*x*y^2'          (x + sqrt(2)*y)^3 + (x - sqrt(2)*y)^3
  waring decompose --json --digits 30 cubic.txt   exact orbits and certified decimals
  waring decide --over R -e 'x^3 - 3*x*y^2'       no: the forms are not real
  waring decompose --oracle ./f --vars x,y,z --degree 5
  waring decompose --format pari cubic.txt        a program that sets `total`
  waring verify cubic.txt result.json
  waring split -e 'x*y*z + (x + w)^3'             blocks in separate variables
  waring decompose --several -e 'x^2 + y^2, x*y'  the same forms for both
  waring decompose --modulus 7 -e 'x^3 + 2*x*y^2'
  waring rank -e 'x*y*z'
  waring rank --moments -e '2, 5, 13, 35'         weights and nodes
  waring approximate --over R tensor.npy
  waring approximate --moments moments.csv
  waring exponentials --constant decay.csv        rates and frequencies

Exit status: 0 yes, 1 no, 2 error.";

/// Writes a polynomial as a sum of powers of linear forms, exactly, or shows that this cannot be
/// done.
#[derive(Parser)]
#[command(name = "waring", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find the terms, exactly
    #[command(after_help = EXAMPLES)]
    Decompose(Exact),
    /// Give only the verdict
    #[command(after_help = "Example:\n  waring decide --over Q -e '2*x^3 + 12*x*y^2'")]
    Decide(Exact),
    /// Find the essential variables
    #[command(
        visible_alias = "minimise",
        after_help = "Example:\n  waring minimize -e '(x + y)^2*z'"
    )]
    Minimize(Exact),
    /// Split into polynomials in separate variables, after a linear change
    #[command(after_help = "Example:\n  waring split -e 'x*y*z + (x + w)^3'")]
    Split(Source),
    /// Check a saved result, a certificate or a formula against its input
    #[command(
        allow_missing_positional = true,
        after_help = "Example:\n  waring decompose --json --certificate f.txt > result.json\n  waring verify f.txt result.json\n  echo '((x + y)^2 - (x - y)^2)/4' | waring verify -e 'x*y' -"
    )]
    Verify {
        #[command(flatten)]
        source: Source,
        /// A file with the JSON of `decompose`, `split` or `rank`, or with a formula; - for standard input
        result: PathBuf,
    },
    /// Bound the Waring rank over C or R, where the forms may be dependent
    #[command(
        after_help = "Example:\n  waring rank --over R -e 'x^2*y^2'\n  waring rank --numerical -e 'x^3*y + y^3*z + sqrt(2)*z^3*x'"
    )]
    Rank {
        /// Allow a floating-point fit, proved to lie next to exact terms
        #[arg(long)]
        numerical: bool,
        /// Bound the border rank too. For a list of moments, give their closed form
        #[arg(long)]
        border: bool,
        /// Stop near this time, with the bounds and the best terms so far. So does Ctrl-C in a terminal
        #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = crate::stopping::seconds)]
        time_limit: Option<std::time::Duration>,
        #[command(flatten)]
        exact: Exact,
    },
    /// Fit floating-point or noisy input
    #[command(after_help = "Example:\n  waring approximate --save terms.npy tensor.npy")]
    Approximate(Fitting),
    /// Find the rates and frequencies of a signal, with their standard errors
    #[command(after_help = "Example:\n  waring exponentials --constant --plot fit.svg decay.csv")]
    Exponentials(Sampled),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(waring completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub(crate) fn has_exact_terms(&self) -> bool {
        matches!(self, Self::Decompose(_) | Self::Minimize(_) | Self::Split(_) | Self::Rank { .. })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Source {
    /// Polynomial text, a tensor or moments, or - for standard input [default: -]
    pub(crate) file: Option<PathBuf>,
    /// The polynomial itself
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true, conflicts_with = "file")]
    pub(crate) expression: Option<String>,
    /// The variables and their order [default: natural order, x2 before x10]
    #[arg(long, value_name = "x,y,z")]
    vars: Option<String>,
    /// A number field for the coefficients: the minimal polynomial of its generator, as in 'a^3 - 2'
    #[arg(
        long,
        value_name = "MINPOLY",
        allow_hyphen_values = true,
        requires = "near",
        conflicts_with = "oracle"
    )]
    pub(crate) field: Option<String>,
    /// The generator is the root nearest to this number, as in 1.26 or -0.6+1.1*I
    #[arg(long, value_name = "Z", allow_hyphen_values = true, requires = "field")]
    near: Option<String>,
    /// Average a tensor over its index permutations
    #[arg(long, alias = "symmetrize")]
    symmetrise: bool,
    /// The input lists moments or equally spaced samples, and the result has weights and nodes
    #[arg(long, conflicts_with_all = ["oracle", "field", "symmetrise"])]
    pub(crate) moments: bool,
    /// The input is a list of polynomials, or an array with them along its first axis: find forms that they share
    #[arg(long, conflicts_with_all = ["oracle", "moments"])]
    pub(crate) several: bool,
    /// Work modulo this prime, which must exceed the degree
    #[arg(long, value_name = "P", allow_negative_numbers = true, conflicts_with = "field")]
    pub(crate) modulus: Option<Integer>,
    /// A shell command as the black box: it reads a point a line and writes a rational a line
    #[arg(long, value_name = "CMD", requires_all = ["vars", "degree"], conflicts_with_all = ["file", "expression"])]
    pub(crate) oracle: Option<String>,
    /// The degree of the oracle's form
    #[arg(long, value_name = "D", requires = "oracle")]
    pub(crate) degree: Option<u32>,
    /// How long to wait for each of the oracle's answers
    #[arg(long, value_name = "SECONDS", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) oracle_timeout: u32,
}

impl Source {
    /// The names in `--vars`. A comma inside brackets, as in `x[1,2]`, belongs to its name.
    pub(crate) fn variables(&self) -> Option<Vec<String>> {
        let mut depth = 0;
        let separates = |c| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            c == ',' && depth == 0
        };
        Some(self.vars.as_ref()?.split(separates).map(|name| name.trim().into()).collect())
    }

    pub(crate) fn is_standard_input(&self) -> bool {
        let is_given = self.expression.is_some() || self.oracle.is_some();
        !is_given && self.file.as_ref().is_none_or(|file| file == "-")
    }

    /// The options, with the modulus if there is one.
    pub(crate) fn apply(&self, options: Options) -> Options {
        self.modulus.iter().fold(options, Options::modulus)
    }

    pub(crate) fn read_options(&self) -> Result<ReadOptions, BoxError> {
        let mut options = ReadOptions::new()
            .symmetrise(self.symmetrise)
            .moments(self.moments)
            .several(self.several);
        if let Some(variables) = self.variables() {
            options = options.variables(variables);
        }
        if let (Some(minpoly), Some(near)) = (&self.field, &self.near) {
            let field = waring::read_number_field(minpoly, near);
            options = options.field(field.map_err(|error| format!("--field or --near: {error}"))?);
        }
        Ok(options)
    }
}

#[derive(Args)]
pub(crate) struct Fitting {
    #[command(flatten)]
    pub(crate) source: Source,
    /// Fit this many terms [default: as many as the data shows]
    #[arg(long, value_name = "R")]
    rank: Option<usize>,
    /// Fit the fewest terms found to leave at most this relative residual
    #[arg(long, value_name = "T")]
    tolerance: Option<f64>,
    /// The chance that noise alone gains a term [default: 0.01]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    false_alarm: Option<f64>,
    /// The standard deviation of an entry, where it is known
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    sigma: Option<f64>,
    /// The field of the forms and weights [default: C, or R with --positive]
    #[arg(long, value_enum, ignore_case = true)]
    over: Option<FloatFieldName>,
    /// Fit real forms with positive weights
    #[arg(long)]
    positive: bool,
    /// Restart a fit that stays poor this often [default: 4 to 32, by size]
    #[arg(long, value_name = "N")]
    starts: Option<usize>,
    /// Also write the terms as a NumPy array: a row each, weight first
    #[arg(long, value_name = "FILE.npy")]
    pub(crate) save: Option<PathBuf>,
}

impl Fitting {
    pub(crate) fn options(&self) -> Result<FitOptions, BoxError> {
        if self.positive && self.over == Some(FloatFieldName::C) {
            return Err("--positive fits real forms, so it does not go with --over C".into());
        }
        let real = self.over == Some(FloatFieldName::R);
        let mut options = FitOptions::new().real(real).positive(self.positive);
        if let Some(starts) = self.starts {
            options = options.starts(starts);
        }
        if let Some(rank) = self.rank {
            options = options.rank(rank);
        }
        if let Some(tolerance) = self.tolerance {
            options = options.tolerance(tolerance);
        }
        if let Some(rate) = self.false_alarm {
            options = options.false_alarm(rate);
        }
        if let Some(sigma) = self.sigma {
            options = options.sigma(sigma);
        }
        Ok(options)
    }
}

#[derive(Args)]
pub(crate) struct Exact {
    /// The field of the forms and weights: C, R, Q, or GF(P) for a prime P. `rank` takes C or R
    #[arg(long, value_name = "FIELD", default_value = "C")]
    over: FieldName,
    /// Add every term as decimals, certified to N significant digits
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
    /// Add the witness of a "no", or a minor behind a rank's lower bound, for `waring verify`
    #[arg(long)]
    pub(crate) certificate: bool,
    /// The modular engine, or the paper's algorithms as written
    #[arg(long, value_enum, ignore_case = true, default_value = "fast")]
    engine: EngineName,
    /// With the paper's engine: a single trial, drawing from S integers
    #[arg(long, value_name = "S")]
    sample_size: Option<Integer>,
    #[command(flatten)]
    pub(crate) source: Source,
}

impl Exact {
    pub(crate) fn apply(&self, options: Options) -> Result<Options, BoxError> {
        let FieldName { over, modulus } = &self.over;
        if modulus.is_some() && self.source.modulus.is_some() && *modulus != self.source.modulus {
            return Err("--over and --modulus name different primes".into());
        }
        let options = modulus.iter().fold(self.source.apply(options), Options::modulus);
        let engine = match self.engine {
            EngineName::Fast => Engine::Fast,
            EngineName::Paper => Engine::Paper,
        };
        let mut options = options.over(*over).engine(engine).certificate(self.certificate);
        if let Some(digits) = self.digits {
            options = options.digits(digits);
        }
        if let Some(size) = &self.sample_size {
            if engine != Engine::Paper {
                return Err("--sample-size needs the paper's engine (--engine paper)".into());
            }
            options = options.sample_size(size);
        }
        Ok(options)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Every command")]
pub(crate) struct Common {
    /// Write the result as JSON
    #[arg(long, global = true, conflicts_with = "format")]
    json: bool,
    /// How to write the result. For another system it is a program that sets `total` [default: text]
    #[arg(long, global = true, value_enum, ignore_case = true)]
    format: Option<FormatName>,
    /// Make the answer wrong with probability at most 2^-K
    #[arg(long, global = true, value_name = "K", default_value_t = 64)]
    error_bits: u32,
    /// Replay a run, from the seed that --stats gave [default: from the operating system]
    #[arg(long, global = true, value_name = "N")]
    seed: Option<Integer>,
    /// Worker threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Add the seed, the time and the work of each phase
    #[arg(long, global = true)]
    stats: bool,
    /// Force a vector kernel: ifma, avx512, avx2, neon or portable [default: the fastest available]
    #[arg(long, global = true, env = "WARING_KERNEL", value_name = "NAME")]
    kernel: Option<Kernel>,
}

impl Common {
    pub(crate) fn format(&self) -> Format {
        match self.format {
            Some(FormatName::Json) => Format::Json,
            Some(FormatName::Latex) => Format::Latex,
            Some(FormatName::Pari) => Format::Pari,
            Some(FormatName::Singular) => Format::Singular,
            Some(FormatName::Macaulay2) => Format::Macaulay2,
            Some(FormatName::Maxima) => Format::Maxima,
            Some(FormatName::Sage) => Format::Sage,
            Some(FormatName::Mathematica) => Format::Mathematica,
            Some(FormatName::Maple) => Format::Maple,
            Some(FormatName::Magma) => Format::Magma,
            _ if self.json => Format::Json,
            _ if io::stdout().is_terminal() => Format::Terminal,
            _ => Format::Text,
        }
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = Options::new().error_bits(self.error_bits).stats(self.stats);
        if let Some(seed) = &self.seed {
            options = options.key(seed);
        }
        if let Some(kernel) = self.kernel {
            options = options.kernel(kernel);
        }
        options
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
#[value(rename_all = "UPPER")]
enum FloatFieldName {
    C,
    R,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Fast,
    Paper,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Latex,
    Json,
    Pari,
    Singular,
    Macaulay2,
    Maxima,
    Sage,
    Mathematica,
    Maple,
    Magma,
}
