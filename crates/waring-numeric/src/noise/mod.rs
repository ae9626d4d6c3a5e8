//! One model of noise, and the one test of whether terms stand out from it.
//!
//! Let a term of q real parameters take the squared residual from S to S′, and leave ν degrees of
//! freedom. Were its form fixed beforehand, S′/S would follow Beta(ν/2, q/2) under white noise. But
//! it is free to seek the noise out, and so has K looks:
//!
//! ```text
//! p = K · P(Beta(ν/2, q/2) ≤ S′/S).
//! ```
//!
//! K is the volume of the variety of terms, as in the leading term of the tube formula (Kuriki and
//! Takemura, *Tail probabilities of the maxima of multilinear forms and their applications*).
//! For k complex powers of degree d
//! in n variables it is at most d^(k(n−1))/k!, and for real data about the square root of that. With a known σ, χ² takes the place of Beta.

mod exact;
mod samples;
mod tail;

use std::rc::Rc;

use exact::Sign;
pub(crate) use samples::Residual;

use crate::data::monomials::count;
use crate::data::secant::defective_rank;
use crate::data::stack::Extent;
use crate::data::{Moments, SymmetricTensor};
use crate::model::{Model, rounding};

/// Relative noise up to this is slight. It is assumed where no residual can measure the noise.
const SLIGHT: f64 = 5e-3;

/// What is known of the noise in some data of norm 1, and of the terms that are fitted to it.
#[derive(Clone)]
pub(crate) struct Noise {
    /// The real numbers in an entry: 1 or 2.
    parts: f64,
    entries: usize,
    /// The parameters of a term, which are real or complex as the entries are.
    pub(crate) variables: usize,
    /// The degree of the powers, if the terms are those of a form.
    pub(crate) order: Option<usize>,
    /// The essential variables, if they are those of a stack.
    pub(crate) joint_variables: Option<usize>,
    /// The logarithm of the degree of the variety of single terms.
    log_degree: f64,
    /// The relative residual that rounding alone can leave.
    pub(crate) rounding: f64,
    /// The standard deviation in each direction, if it is known.
    pub(crate) sigma: Option<f64>,
    /// The least that it can be, if the data was rounded to the digits that it shows.
    last_digit: f64,
    /// The entries that this rounding can have changed.
    rounded: usize,
    /// Whether it may be that of a sample's moments, which is far from white and has no order.
    pub(crate) may_be_coloured: bool,
    /// The factor by which it may have fewer degrees of freedom than there are entries.
    unevenness: f64,
    sign: Option<Sign>,
}

/// A fit, as far as the test looks at it.
#[derive(Clone)]
pub(crate) struct Rung {
    pub(crate) rank: usize,
    pub(crate) residual: f64,
    /// The residual without any weights, which is reported and which a tolerance is meant for.
    pub(crate) plain_residual: f64,
    pub(crate) samples: Rc<Residual>,
    /// Whether the terms show that the data is exact, where the residual cannot.
    pub(crate) looks_exact: bool,
    /// The terms that only one sample sees.
    pub(crate) fleeting: usize,
    /// That of a stack's terms, if they are more than its variables and its noise is taken for coloured.
    pub(crate) condition: Option<f64>,
}

impl Rung {
    pub(crate) fn new(rank: usize, residual: f64) -> Self {
        Self {
            rank,
            residual,
            plain_residual: residual,
            samples: Rc::default(),
            looks_exact: false,
            fleeting: 0,
            condition: None,
        }
    }
}

impl Noise {
    /// White noise, where a term has so many parameters and looks.
    pub(crate) fn of_signal(
        parts: usize,
        entries: usize,
        variables: usize,
        looks: f64,
        rounding: f64,
    ) -> Self {
        Self {
            parts: parts as f64,
            entries,
            variables,
            order: None,
            joint_variables: None,
            log_degree: looks.ln(),
            rounding,
            sigma: None,
            last_digit: 0.0,
            rounded: 0,
            may_be_coloured: false,
            unevenness: 1.0,
            sign: None,
        }
    }

    fn of_form(is_real: bool, variables: usize, order: usize) -> Self {
        let parts = if is_real { 1 } else { 2 };
        let white =
            Self::of_signal(parts, count(variables, order), variables, 1.0, rounding(order));
        Self {
            order: Some(order),
            log_degree: (variables - 1) as f64 * (order as f64).ln(),
            ..white
        }
    }

    /// Of a tensor with so many essential variables.
    pub(crate) fn of_tensor(
        tensor: &SymmetricTensor,
        variables: usize,
        sigma: Option<f64>,
    ) -> Self {
        let white = Self::of_form(tensor.is_real(), variables, tensor.order);
        let has_zero = variables < tensor.n || tensor.has_zero_entry();
        Self {
            sigma,
            last_digit: tensor.last_digit,
            rounded: white.entries,
            may_be_coloured: true,
            // Noise is as often even in the distinct entries as in the Frobenius norm.
            unevenness: tensor.monomials.unevenness(variables, tensor.order),
            sign: Some(if has_zero { Sign::Zero } else { Sign::Slopes }),
            ..white
        }
    }

    /// A term has a form, and a weight in each tensor. Their variety is Segre and Veronese's.
    pub(crate) fn of_stack(
        members: &[SymmetricTensor],
        essential: Extent,
        sigma: Option<f64>,
    ) -> Self {
        let Extent { variables: n, order, .. } = essential;
        let one = Self::of_form(members.iter().all(SymmetricTensor::is_real), n, order);
        let log_factorial = |k: usize| libm::lgamma(k as f64 + 1.0);
        let others = essential.members - 1;
        let log_binomial =
            log_factorial(n - 1 + others) - log_factorial(n - 1) - log_factorial(others);
        Self {
            entries: essential.entries(),
            variables: essential.per_term(),
            order: None,
            joint_variables: Some(n),
            log_degree: one.log_degree + log_binomial,
            sigma,
            may_be_coloured: true,
            unevenness: members[0].monomials.unevenness(n, order),
            // Where the terms leave no freedom, as for two matrices, they are the answer.
            sign: Some(Sign::Zero),
            ..one
        }
    }

    pub(crate) fn of_moments(moments: &Moments) -> Self {
        let errors = moments.errors.iter().zip(&moments.weights).map(|(error, w)| error * w);
        let white = Self::of_form(moments.is_real(), moments.width, moments.degree);
        Self {
            sigma: moments.sigma,
            may_be_coloured: moments.width > 2,
            sign: Some(Sign::Rule),
            ..white.with_last_digits(errors)
        }
    }

    /// With the weighted error of each entry, if that was rounded to the digits that it shows.
    pub(crate) fn with_last_digits(self, errors: impl Iterator<Item = f64> + Clone) -> Self {
        let last_digit = errors.clone().fold(0.0, f64::max);
        Self { last_digit, rounded: errors.filter(|&error| error > f64::EPSILON).count(), ..self }
    }

    pub(crate) fn is_real(&self) -> bool {
        self.parts == 1.0
    }

    /// A known σ says that it is white.
    pub(crate) fn is_taken_for_coloured(&self) -> bool {
        self.may_be_coloured && self.sigma.is_none()
    }

    /// The real numbers in so many entries.
    pub(crate) fn real_numbers(&self, entries: usize) -> f64 {
        self.parts * entries as f64
    }

    pub(crate) fn looks_exact(&self, model: &Model) -> bool {
        self.freedom(model.rank()) <= 0.0 && self.sign.is_some_and(|sign| sign.is_shown_by(model))
    }

    /// The entries that r terms cannot reach, in which noise shows as residual.
    pub(crate) fn freedom(&self, r: usize) -> f64 {
        if self.order.and_then(|order| defective_rank(self.variables, order)) == Some(r) {
            return 1.0;
        }
        self.entries as f64 - (self.variables * r) as f64
    }

    /// The norm of the noise that would leave this residual after r terms.
    pub(crate) fn implied(&self, r: usize, residual: f64) -> f64 {
        residual * (self.entries as f64 / self.freedom(r).max(1.0)).sqrt()
    }

    /// The standard deviation in each direction, as a fit measures it or else as it is known.
    pub(crate) fn deviation(&self, rung: &Rung) -> Option<f64> {
        let freedom = self.freedom(rung.rank);
        if freedom > 0.0 { Some(rung.residual / freedom.sqrt()) } else { self.sigma }
    }

    pub(crate) fn is_exact(&self, residual: f64) -> bool {
        residual <= self.rounding
    }

    pub(crate) fn is_close(&self, rung: &Rung) -> bool {
        self.implied(rung.rank, rung.residual) <= SLIGHT
    }

    /// The logarithm of p, for the terms that one fit has more than another. It may be positive.
    pub(crate) fn log_p_value(&self, shorter: &Rung, longer: &Rung) -> f64 {
        let terms = (longer.rank - shorter.rank) as f64;
        let mut log_degree = terms * self.log_degree - libm::lgamma(terms + 1.0);
        // Sums of r independent powers have equations of degree r + 1, and Bézout's bound may be less.
        if self.order.is_some() && longer.rank <= self.variables {
            let equations = self.freedom(longer.rank).max(0.0);
            log_degree = log_degree.min(equations * (longer.rank as f64).ln_1p());
        }
        let log_looks = self.parts / 2.0 * log_degree;
        let q = self.parts * (self.freedom(shorter.rank) - self.freedom(longer.rank)).max(1.0);
        let gain = shorter.residual.powi(2) - longer.residual.powi(2);
        let loudness = longer.samples.loudness(&shorter.samples) * self.unevenness;
        let log_p = log_looks.max(0.0) + self.log_chance(gain, q, longer, loudness);
        if longer.fleeting <= shorter.fleeting || gain <= 0.0 {
            return log_p;
        }
        // A sum over many samples is about normal. For a single one, only Chebyshev's bound holds.
        let sigma = self.sigma.or(self.deviation(longer)).unwrap_or(0.0);
        log_p.max((sigma * sigma / gain).ln())
    }

    /// The logarithm of the chance that q fixed directions take this much off the squared residual of
    /// noise, and leave that of a rung.
    pub(crate) fn log_chance(&self, gain: f64, q: f64, rung: &Rung, loudness: f64) -> f64 {
        if gain <= 0.0 {
            return 0.0;
        }
        let against = |sigma: f64| tail::log_chi_square(q, self.parts * gain / (sigma * sigma));
        let nu = self.parts * self.freedom(rung.rank);
        let square = rung.residual.powi(2);
        let measured = match self.sigma {
            Some(sigma) => against(sigma),
            None if nu > 0.0 && self.is_exact(rung.residual) => f64::NEG_INFINITY,
            None if nu > 0.0 => {
                tail::log_beta(1.0 + (nu - 1.0) / loudness, q, square / (square + gain))
            }
            None if rung.looks_exact => f64::NEG_INFINITY,
            None => against(SLIGHT / (self.entries as f64).sqrt()),
        };
        measured.max(against(self.least(rung)))
    }

    /// The least standard deviation, which is that of rounding. The digits were not rounded if a fit
    /// is exact with too few parameters to have taken up their errors.
    pub(crate) fn least(&self, rung: &Rung) -> f64 {
        let has_few = self.entries as f64 - self.freedom(rung.rank) < self.rounded as f64;
        let is_unrounded = rung.looks_exact || (self.is_exact(rung.residual) && has_few);
        self.rounding.max(if is_unrounded { 0.0 } else { self.last_digit })
    }

    /// The logarithm of the chance that noise leaves a residual as large for a known σ, or as alike in
    /// neighbouring samples, whichever is less.
    pub(crate) fn log_chance_of_residual(&self, rung: &Rung) -> f64 {
        let least = self.least(rung);
        let nu = self.parts * self.freedom(rung.rank).max(1.0);
        let of_size = self.sigma.map_or(0.0, |sigma| {
            tail::log_chi_square(nu, self.parts * (rung.residual / sigma.max(least)).powi(2))
        });
        let correlations =
            samples::LAGS.map(|lag| rung.samples.correlation(lag, least, self.freedom(rung.rank)));
        let q = self.parts * correlations.len() as f64;
        of_size.min(tail::log_chi_square(q, self.parts * correlations.iter().sum::<f64>()))
    }
}

/// Whether q more parameters gain more than this chance allows, by twice the logarithm of a likelihood
/// ratio.
pub(crate) fn is_significant(statistic: f64, q: usize, chance: f64) -> bool {
    q > 0 && tail::log_chi_square(q as f64, statistic) < chance.ln()
}
