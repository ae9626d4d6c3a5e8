//! How often the fast engine errs on primes that its input was built against, beside its own bound.

use serde::Serialize;
use waring_algorithms::{Settings, decide};
use waring_arith::{Integer, Rational, Sampler, is_prime, parallel};
use waring_poly::{Form, Polynomial, Power, SparsePolynomial};

use crate::Result;
use crate::error_rates::{KINDS, exceeds};

/// The primes have this many bits. Shorter ones cannot meet the bound of 1/2 in one trial.
const PRIME_BITS: u32 = 20;

#[derive(Serialize)]
pub(crate) struct Rate {
    pub(crate) kind: &'static str,
    /// How many primes give a wrong verdict.
    pub(crate) traps: usize,
    trials: u64,
    wrong: u64,
    /// The largest that a run reported.
    bound: f64,
}

impl Rate {
    pub(crate) fn exceeds_bound(&self) -> bool {
        exceeds(self.wrong as f64 / self.trials as f64, self.bound, self.trials)
    }
}

/// z³ plus a cubic of each kind, which modulo any factor of m looks like one with the opposite verdict.
fn input(kind: usize, m: &Integer) -> Result<Form> {
    let terms: Vec<(Integer, [u32; 2])> = match kind {
        // ((x + my)³ − x³)/m, which looks like 3x²y.
        0 => vec![(3.into(), [2, 1]), (m.clone() * 3, [1, 2]), (m.clone().square(), [0, 3])],
        // x³ + y³ + m·xyz.
        1 => vec![(1.into(), [3, 0]), (1.into(), [0, 3]), (m.clone(), [1, 1])],
        // x³ + m·x²y.
        _ => vec![(1.into(), [3, 0]), (m.clone(), [2, 1])],
    };
    let mut list = SparsePolynomial::default();
    for (c, [i, j]) in terms.into_iter().chain([(1.into(), [0, 0])]) {
        let powers = [i, j, 3 - i - j].into_iter().zip(0..);
        let powers = powers.map(|(exponent, variable)| Power { variable, exponent });
        list.push(
            Rational::from(c),
            &powers.filter(|power| power.exponent > 0).collect::<Vec<_>>(),
        );
    }
    Ok(Form::new(&Polynomial::new(3, vec![], list.into())?, 64, &mut Sampler::new(0))?)
}

pub(crate) fn measure(quick: bool) -> Result<Vec<Rate>> {
    eprintln!("error rates of the fast engine");
    let trials = if quick { 4000 } else { 200_000 };
    let mut settings = Settings::default();
    settings.error_bits = 1;
    let mut rates = Vec::new();
    for (kind, name) in KINDS.into_iter().enumerate() {
        for traps in [4, 16, 64] {
            let primes = (1 << (PRIME_BITS - 1)..).filter(|&p| is_prime(p)).take(traps);
            let f = input(kind, &primes.map(Integer::from).product())?;
            let run = |seed| {
                let sampler = &mut Sampler::new(seed).with_sizes(PRIME_BITS, PRIME_BITS - 2);
                decide(&f, &settings, sampler)
            };
            let mut rate = Rate { kind: name, traps, trials, wrong: 0, bound: 0.0 };
            for answer in parallel::map(0..trials, run) {
                let (_, verdict) = answer?;
                rate.wrong += u64::from(verdict.is_yes() != (kind == 0));
                rate.bound = rate.bound.max(verdict.error.probability().to_f64());
            }
            rates.push(rate);
        }
    }
    if rates.iter().all(|rate| rate.wrong == 0) {
        return Err("the fast engine never erred, so its bound was not put to the test".into());
    }
    Ok(rates)
}

/// Each rate, with its bound in brackets.
pub(crate) fn table(rates: &[Rate]) -> String {
    let rows: Vec<&[Rate]> = rates.chunk_by(|a, b| a.kind == b.kind).collect();
    let mut table =
        format!("\n| the fast engine's error rate in {} runs (bound) |", rates[0].trials);
    table.extend(rows[0].iter().map(|rate| format!(" {} bad primes |", rate.traps)));
    table += &format!("\n|{}\n", "---|".repeat(1 + rows[0].len()));
    for row in rows {
        table += &format!("| {} |", row[0].kind);
        for Rate { wrong, trials, bound, .. } in row {
            table += &format!(" {:.5} ({bound:.3}) |", *wrong as f64 / *trials as f64);
        }
        table.push('\n');
    }
    table
}
