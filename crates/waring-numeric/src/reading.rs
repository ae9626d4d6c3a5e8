//! How the noise in moments is spread, where that is not known.
//!
//! It is even, as that of a sensor is. Or it goes as the moments, or as their root like that of counts.
//! Each is even noise in some units of the nodes, and in any others it passes for ever more atoms. So
//! the moments are fitted in each, and the likeliest reading is taken.

use crate::approximation::Approximation;
use crate::data::{Moments, units};
use crate::dense;
use crate::error::Error;
use crate::fit::{MomentProblem, Problem};
use crate::flatten::GAP;
use crate::judge::{self, Fit};
use crate::options::Options;
use crate::progress::Progress;
use crate::term::Term;

/// The most atoms that are fitted unless more are asked for.
const MAX_ATOMS: usize = 200;

/// No fit to more samples than this hides that their noise is uneven.
const LONG: usize = 256;

struct Reading {
    approximation: Approximation,
    /// Whether it is exact, as not every fit of its rank is.
    is_exact: bool,
    /// Whether the two halves of a long list are left with about as much, or with nothing.
    is_plainly_right: bool,
    /// Minus the logarithm of the moments' density, if the parameters may be anything of the size of
    /// the data, and what they leave is noise.
    surprise: f64,
}

pub(crate) fn likeliest(
    moments: &Moments,
    options: &Options,
    progress: &Progress,
) -> Result<Approximation, Error> {
    let in_full = |moments: &Moments| read(moments, MAX_ATOMS, options, progress);
    let Some(units) = units::natural(moments) else { return Ok(in_full(moments)?.approximation) };
    if moments.sigma.is_some() {
        return Ok(in_full(&moments.in_units(units)?)?.approximation);
    }
    // In the wrong units a search runs long, so each is brief until one has won.
    let briefly = Options { starts: Some(0), ..options.clone() };
    let even = read(moments, MAX_ATOMS, &briefly, progress)?;
    // Even noise stands unless it is unlikely.
    let mut least = even.surprise + options.false_alarm().ln();
    let mut limit = MAX_ATOMS.min(2 * even.approximation.terms.len() + 4);
    let roots = units.iter().map(|unit| unit.sqrt()).collect();
    let mut winner = None;
    for units in [units, roots].into_iter().filter(|_| !even.is_plainly_right) {
        let in_units = moments.in_units(units)?;
        let Reading { approximation, is_exact, surprise, .. } =
            read(&in_units, limit, &briefly, progress)?;
        let misses = options.tolerance.is_some_and(|most| approximation.residual > most);
        if (surprise < least || is_exact && winner.is_none()) && !misses {
            least = surprise;
            limit = limit.min(2 * approximation.terms.len() + 4);
            winner = Some(in_units);
            if is_exact {
                break;
            }
        }
    }
    match winner {
        Some(in_units) => {
            let Reading { approximation, is_exact, .. } = in_full(&in_units)?;
            let has_uneven_noise = !is_exact && approximation.noise.is_some();
            Ok(Approximation { has_uneven_noise, ..approximation })
        }
        None if even.approximation.fit == Fit::Good => Ok(even.approximation),
        None => Ok(in_full(moments)?.approximation),
    }
}

fn read(
    moments: &Moments,
    limit: usize,
    options: &Options,
    progress: &Progress,
) -> Result<Reading, Error> {
    let tensor = MomentProblem::tensor(moments)?;
    let mut problem = MomentProblem::new(moments, tensor.as_ref(), limit, options, progress)?;
    let judgement = judge::chosen(&mut problem, moments.width, options)?;

    let noise = problem.noise();
    let rung = problem.rung(&judgement.fitted);
    let is_exact =
        noise.is_exact(rung.residual) && (noise.freedom(rung.rank) > 0.0 || rung.looks_exact);
    let (head, tail) = rung.samples.split_at(rung.samples.len() / 2);
    let is_level = (dense::norm(head) / dense::norm(tail)).ln().abs() < GAP.ln() / 2.0;
    let log_volume: f64 = moments.factors().iter().map(|x| x.ln() + moments.scale.ln()).sum();
    let implied = noise.implied(rung.rank, rung.residual).max(f64::EPSILON);

    let mut terms = Term::all(&judgement);
    for term in &mut terms {
        term.make_atom(moments.degree, &moments.units);
    }
    let of_the_first = |sigma: f64| sigma * moments.scale / moments.weights[0];
    let approximation = Approximation {
        iterations: problem.steps,
        noise: judgement.deviation.map(of_the_first),
        ..Approximation::new(judgement, terms, &[moments.scale])?
    };
    Ok(Reading {
        approximation,
        is_exact,
        is_plainly_right: rung.samples.len() > LONG && (is_level || is_exact),
        surprise: log_volume + noise.freedom(rung.rank).max(0.0) * implied.ln(),
    })
}
