//! Planted terms under noise, and how often a fit's rank, verdict and errors are right. The sweeps of
//! `cargo xtask bench` run the same trials, more often.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use rayon::prelude::*;
use waring_numeric::{
    Approximation, Complex, Fit, Moments, Options, SymmetricTensor, approximate,
    approximate_moments,
};

use super::common::{Data, Power, Sampler, norm, unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    /// Of this order, in so many variables.
    Tensor(usize, usize),
    /// So many samples of damped complex exponentials.
    Tones(usize),
    /// So many real samples of damped cosines, each of which is two terms.
    Cosines(usize),
    /// So many samples of real decays, each five times as fast as the last.
    Decays(usize),
    /// The third moment of so many points near five means in so many variables.
    Sample(usize, usize),
}

/// Each family with its number of terms.
const CASES: [(Family, usize); 19] = [
    (Family::Tensor(3, 4), 2),
    (Family::Tensor(3, 8), 4),
    (Family::Tensor(3, 8), 8),
    (Family::Tensor(3, 8), 10),
    (Family::Tensor(4, 6), 3),
    (Family::Tensor(4, 6), 6),
    (Family::Tensor(4, 6), 10),
    (Family::Tones(25), 2),
    (Family::Tones(64), 5),
    (Family::Cosines(128), 6),
    (Family::Cosines(512), 16),
    (Family::Decays(8), 1),
    (Family::Decays(32), 2),
    (Family::Tensor(3, 8), 0),
    (Family::Tensor(4, 6), 0),
    (Family::Tones(64), 0),
    (Family::Cosines(64), 0),
    (Family::Sample(2000, 10), 5),
    (Family::Sample(1000, 20), 5),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Figure {
    TensorRank,
    SampleRank,
    TooMany,
    PureNoise,
    MomentRank,
    CalledGood,
    OneShort,
    WeightCovered,
    NodeCovered,
}

impl Figure {
    /// Its name, and the least and the most that it should be.
    pub(crate) fn target(self) -> (&'static str, f64, f64) {
        match self {
            Self::TensorRank => ("right rank, tensors", 0.85, 1.0),
            Self::SampleRank => ("right rank, samples", 0.78, 1.0),
            Self::TooMany => ("too many terms", 0.0, 0.035),
            Self::PureNoise => ("pure noise gets rank 0", 0.9, 1.0),
            Self::MomentRank => ("right rank, moments of a sample", 0.8, 1.0),
            Self::CalledGood => ("a right rank is called good", 0.9, 1.0),
            Self::OneShort => ("a fit one term short is not, at the least noise", 0.95, 1.0),
            Self::WeightCovered => ("weights within two standard errors", 0.9, 0.995),
            Self::NodeCovered => ("nodes within two standard errors", 0.9, 0.995),
        }
    }
}

pub(crate) struct Row {
    pub(crate) family: Family,
    pub(crate) terms: usize,
    /// For each level of noise, the trials with too few terms, the right number and too many.
    pub(crate) cells: Vec<[usize; 3]>,
}

/// A row for each case, and the share of the trials in which each figure holds, at the first few levels
/// of noise.
pub(crate) fn sweep(trials: u64, levels: usize) -> (Vec<Row>, BTreeMap<Figure, f64>) {
    let mut rows = Vec::new();
    let mut outcomes: BTreeMap<Figure, Vec<bool>> = BTreeMap::new();
    for (case, (family, terms)) in (0_u64..).zip(CASES) {
        let mut cells = Vec::new();
        for level in 0..if terms == 0 { 1 } else { family.levels().len().min(levels) } {
            let seed = |k: u64| case << 40 | (level as u64) << 32 | k;
            let run = |k| trial(family, terms, level, seed(k));
            let mut cell = [0; 3];
            for (rank, figures) in (0..trials).into_par_iter().map(run).collect::<Vec<_>>() {
                cell[(rank.cmp(&terms) as isize + 1) as usize] += 1;
                for (figure, holds) in figures {
                    outcomes.entry(figure).or_default().push(holds);
                }
            }
            cells.push(cell);
        }
        rows.push(Row { family, terms, cells });
    }
    let share = |all: &[bool]| all.iter().filter(|&&holds| holds).count() as f64 / all.len() as f64;
    (rows, outcomes.iter().map(|(&figure, all)| (figure, share(all))).collect())
}

impl Family {
    /// The norm of the noise over that of the terms. For a sample, the spread of its points.
    pub(crate) fn levels(self) -> &'static [f64] {
        match self {
            Self::Tensor(..) => &[0.001, 0.01, 0.05, 0.2],
            Self::Sample(..) => &[0.001, 0.05],
            _ => &[0.01, 0.1, 0.3, 0.8],
        }
    }
}

/// The rank that was found, and whether each figure that the trial bears on holds.
fn trial(family: Family, r: usize, level: usize, seed: u64) -> (usize, Vec<(Figure, bool)>) {
    let mut sampler = Sampler::new(seed, matches!(family, Family::Tones(_)));
    // Pure noise drowns one term.
    let noise = if r == 0 { 1e9 } else { family.levels()[level] };
    let (data, planted) = plant(family, if r == 0 { 2 } else { r }, noise, &mut sampler);
    let found = data.fit(&Options::default());
    let rank = found.terms.len();
    let figure = match family {
        _ if r == 0 => return (rank, vec![(Figure::PureNoise, rank == 0)]),
        Family::Sample(..) => return (rank, vec![(Figure::MomentRank, rank == r)]),
        Family::Tensor(..) => Figure::TensorRank,
        _ => Figure::SampleRank,
    };
    let mut figures = vec![(figure, rank == r), (Figure::TooMany, rank > r)];
    if rank == r {
        figures.push((Figure::CalledGood, found.fit == Fit::Good));
    }
    if rank == r && level < 2 {
        figures.extend(coverage(&found, &planted, family));
    }
    let last = if matches!(family, Family::Cosines(_)) { 2 } else { 1 };
    if level == 0 && r > last {
        let mut options = Options::default();
        options.rank = Some(r - last);
        options.starts = Some(1);
        figures.push((Figure::OneShort, data.fit(&options).fit != Fit::Good));
    }
    (rank, figures)
}

fn coverage(found: &Approximation, planted: &[Power], family: Family) -> Vec<(Figure, bool)> {
    let mut figures = Vec::new();
    for term in &found.terms {
        let form = unit(term.form.clone());
        let cosine = |u: &[Complex]| {
            let products = unit(u.to_vec()).into_iter().zip(&form).map(|(a, b)| a.conj() * b);
            products.sum::<Complex>().norm()
        };
        let (weight, nearest) =
            planted.iter().max_by(|a, b| cosine(&a.1).total_cmp(&cosine(&b.1))).unwrap();
        let is_within = |miss: f64, error: Option<f64>| miss <= 2.0 * error.unwrap_or(0.0);
        let mut miss = (term.coefficient.norm() - weight.norm()).abs();
        if !matches!(family, Family::Tensor(..)) {
            miss = (term.coefficient - weight).norm();
            let is_covered = is_within((term.form[1] - nearest[1]).norm(), term.form_error);
            figures.push((Figure::NodeCovered, is_covered));
        }
        figures.push((Figure::WeightCovered, is_within(miss, term.coefficient_error)));
    }
    figures
}

enum Measured {
    Tensor(SymmetricTensor),
    Samples(Moments),
}

impl Measured {
    fn fit(&self, options: &Options) -> Approximation {
        match self {
            Self::Tensor(tensor) => approximate(tensor, options, &|_, _, _| true).unwrap(),
            Self::Samples(moments) => {
                approximate_moments(moments, options, &|_, _, _| true).unwrap()
            }
        }
    }
}

fn plant(family: Family, r: usize, noise: f64, sampler: &mut Sampler) -> (Measured, Vec<Power>) {
    let (count, atoms) = match family {
        Family::Tensor(order, n) => {
            let powers = sampler.powers(n, r);
            let tensor = Data::sum(n, order, &powers).noisy(noise, sampler).tensor();
            return (Measured::Tensor(tensor), powers);
        }
        Family::Sample(points, n) => {
            let means = sampler.powers(n, r);
            let mut point = |k: usize| {
                let moved = means[k % r].1.iter().map(|x| x + sampler.gaussian() * noise);
                (Complex::ONE, moved.collect())
            };
            let points: Vec<Power> = (0..points).map(&mut point).collect();
            return (Measured::Tensor(Data::sum(n, 3, &points).tensor()), means);
        }
        Family::Tones(count) => (count, tones(r, TAU, count, sampler)),
        Family::Cosines(count) => {
            let with_conjugate = |(w, u): Power| [(w.conj(), vec![u[0], u[1].conj()]), (w, u)];
            (count, tones(r / 2, PI, count, sampler).into_iter().flat_map(with_conjugate).collect())
        }
        Family::Decays(count) => {
            let decay = |j| {
                let rate = 3.0 * 5_f64.powi(j) * (0.8 + 0.4 * sampler.uniform()) / count as f64;
                ((1.0 + sampler.uniform()).into(), vec![Complex::ONE, (-rate).exp().into()])
            };
            (count, (0..r as i32).map(decay).collect())
        }
    };
    let clean = |k: u32| atoms.iter().map(|(w, u): &Power| w * u[1].powu(k)).sum();
    let clean: Vec<Complex> = (0..count as u32).map(clean).collect();
    let errors = unit(clean.iter().map(|_| sampler.gaussian()).collect());
    let size = noise * norm(&clean);
    let samples = (0..).zip(clean.iter().zip(errors)).map(|(k, (y, e))| (vec![k], y + e * size));
    (Measured::Samples(Moments::new(1, samples).unwrap()), atoms)
}

/// With a frequency in each of r equal parts of a band, and one to four lifetimes in all.
fn tones(r: usize, band: f64, count: usize, sampler: &mut Sampler) -> Vec<Power> {
    let tone = |j: usize| {
        let frequency = band * (j as f64 + 0.2 + 0.6 * sampler.uniform()) / r as f64;
        let rate = (1.0 + 3.0 * sampler.uniform()) / count as f64;
        let weight = Complex::from_polar(1.0 + sampler.uniform(), TAU * sampler.uniform());
        (weight, vec![Complex::ONE, Complex::new(-rate, frequency).exp()])
    };
    (0..r).map(tone).collect()
}
