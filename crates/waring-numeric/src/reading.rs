//! How the noise in moments is spread, where that is not known.
//!
//! It is even, as that of a sensor is. Or it goes as the moments, or as their root like that of counts.
//! Under the wrong weights, each passes for ever more atoms. So the moments are fitted under each,
//! and the likeliest reading is taken.

use crate::approximation::{Approximation, Fit};
use crate::data::{Moments, units};
use crate::error::Error;
use crate::fit::Fitter;
use crate::flatten::Spectrum;
use crate::guess::{Guesser, NodeGuesser};
use crate::judge::describe;
use crate::model::Fitted;
use crate::noise::Noise;
use crate::options::Options;
use crate::progress::Progress;
use crate::refine::plain::Plain;
use crate::select::Fits;

/// The most atoms that are fitted unless more are asked for.
const MAX_ATOMS: usize = 200;

/// No fit to more samples than this hides that their noise is uneven.
const LONG: usize = 256;

struct Reading {
    approximation: Approximation,
    /// Whether it is exact, as not every fit of its rank is.
    is_exact: bool,
    /// Whether what it leaves is noise, where that was asked.
    leaves_noise: bool,
    /// Whether the two halves of a long list are left with about as much, or with nothing.
    is_plainly_right: bool,
    /// Minus the logarithm of the moments' density, with the parameters integrated out as Laplace would.
    /// Each atom must earn the odds of a false alarm, and so must uneven noise.
    surprise: f64,
}

pub(crate) fn likeliest(
    moments: &Moments,
    options: &Options,
    progress: &Progress,
) -> Result<Approximation, Error> {
    let natural = units::natural(moments);
    let read = |moments: &Moments, limit, options: &Options| {
        read(moments, natural.as_ref().unwrap_or(&moments.units), limit, options, progress)
    };
    let in_full = |moments: &Moments| read(moments, MAX_ATOMS, options);
    let Some(units) = natural.clone() else { return Ok(in_full(moments)?.approximation) };
    if moments.sigma.is_some() {
        return Ok(in_full(&moments.in_units(units)?)?.approximation);
    }
    // In the wrong units a search runs long, so each is brief until one has won.
    let briefly = Options { starts: Some(0), ..options.clone() };
    let even = read(moments, MAX_ATOMS, &briefly)?;
    let mut least = even.surprise + options.false_alarm().ln();
    let mut limit = MAX_ATOMS.min(2 * even.approximation.terms.len() + 4);
    let mut winner = None;
    for power in [1.0, 0.5].into_iter().filter(|_| !even.is_plainly_right) {
        let in_units = units::following(moments, &units, power)?;
        let Reading { approximation, is_exact, leaves_noise, surprise, .. } =
            read(&in_units, limit, &briefly)?;
        let misses = options.tolerance.is_some_and(|most| approximation.residual > most);
        // Whoever asks for fewer atoms than there are gets those that are closest in the plain norm.
        let is_likelier = surprise < least && (leaves_noise || even.is_exact);
        if (is_likelier || is_exact && winner.is_none()) && !misses {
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
    natural: &[f64],
    limit: usize,
    options: &Options,
    progress: &Progress,
) -> Result<Reading, Error> {
    let tensor = NodeGuesser::needs_tensor(moments).then(|| moments.tensor()).transpose()?;
    let flattened = tensor.as_ref().map(|tensor| Spectrum::of(tensor, progress)).transpose()?;
    let guesser = flattened.as_ref().map(|(spectrum, data)| Guesser::new(data, spectrum, options));
    let norm = &Plain { moments, progress };
    let guesses = &mut NodeGuesser::new(*norm, guesser.transpose()?, limit, options)?;
    let noise = &Noise::of_moments(moments);
    let fitter = Fitter { norm, guesses, noise, options, steps: 0 };
    let mut fits = Fits::new(fitter, Fitted::empty(moments.width, moments.degree));
    let r = fits.select()?;
    let mut found = describe(&mut fits, r)?;
    for term in &mut found.terms {
        term.make_atom(moments.degree, &moments.units);
    }
    found.noise = found.noise.map(|sigma| sigma * moments.scale / moments.weights[0]);

    let is_asked = options.rank.is_some() || options.tolerance.is_some();
    let is_in_units = moments.sigma.is_none() && moments.units.iter().any(|&unit| unit != 1.0);
    let leaves_noise = !(is_asked && is_in_units) || fits.leaves_noise(r)?;
    let rung = fits.ladder.rung(r);
    let is_exact =
        noise.is_exact(rung.residual) && (noise.freedom(rung.rank) > 0.0 || rung.looks_exact);
    let live = moments.live();
    let freedom = noise.freedom(r) - (moments.len() - live) as f64;
    let sigma = (rung.residual / freedom.max(1.0).sqrt()).max(f64::EPSILON);
    let of_noise = freedom.max(0.0) * (sigma.ln() + 0.5);
    let factors = moments.factors().into_iter().zip(&moments.weights).take(live);
    let of_units: f64 = factors.map(|(x, weight)| x.ln() + (moments.scale / weight).ln()).sum();
    let stretches = norm.stretches(&fits.fitted(r).model, natural)?;
    let of_parameters: f64 = stretches.iter().map(|stretch| stretch.hypot(sigma).ln()).sum();
    Ok(Reading {
        approximation: found.finished(&[moments.scale])?,
        is_exact,
        leaves_noise,
        is_plainly_right: rung.samples.errors.len() > LONG
            && (is_exact || !rung.samples.is_uneven()),
        surprise: of_noise + of_units + of_parameters - r as f64 * options.false_alarm().ln(),
    })
}
