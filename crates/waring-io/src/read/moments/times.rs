//! A lone column beside the values, which holds exponents or the times of samples.
//!
//! Samples of Σ aᵢ·exp(λᵢt) at t₀ + k·h are moments, with weights aᵢ·exp(λᵢt₀) and nodes exp(λᵢh).

use crate::note::Note;
use crate::read::error::Result;
use crate::read::grid::Grid;
use crate::read::grid::kinds::Times;
use crate::remedy::Remedy;

const EXPONENTS: &str = "k n i j order degree power exponent alpha";

/// Times that stray by less than this share of a step count as exact.
const NEGLIGIBLE: f64 = 1e-6;

/// Rounding excuses no more than this share of a step.
const MOST_ROUNDING: f64 = 0.05;

/// The relative error of numbers that were written with six digits, as `%g` does.
const SIX_DIGITS: f64 = 1e-5;

pub(super) enum Meaning {
    Exponents,
    /// The rows are m₀, m₁, … as they stand.
    Samples,
}

pub(super) fn meaning(grid: &Grid<'_>, column: usize, notes: &mut Vec<Note>) -> Result<Meaning> {
    if grid.counts_from(column, 0) || grid.is_named(column, EXPONENTS) {
        if grid.place_as_time(column).is_some() {
            let choice = "the rows are read as samples, so a node is the factor for one step";
            notes.push(Note::reading_unless(Remedy::Exponentials, choice));
        }
        return Ok(Meaning::Exponents);
    }
    if grid.is_label(column) && grid.counts_from(column, 1) {
        notes.push(Note::reading(
            "the first column is read as labels of the rows, so row 1 holds m0",
        ));
        return Ok(Meaning::Samples);
    }
    let Times { values: times, start } = grid.times(column, notes)?;
    if let Some(row) = times.iter().position(|time| time.is_nan()) {
        let message = format!("row {} has neither an exponent nor a time", row + 1);
        return Err(grid.fault(row, column, message));
    }
    let spacing = Spacing::of(&times);
    if start.is_none() && grid.place_as_time(column).is_none() && may_be_exponents(&times, &spacing)
    {
        if grid.counts_from(column, 1) {
            let message = "the moment m0 is missing. If 1, 2, 3, ... number the samples, remove \
                that column or give it the header `time`";
            return Err(grid.fault(0, column, message));
        }
        return Ok(Meaning::Exponents);
    }
    if let Some(row) = spacing.first_stray(&times) {
        let message = format!(
            "the times are not equally spaced: row {} has {} after {}, where the usual step is {}",
            row + 1,
            grid.show(row, column),
            grid.show(row - 1, column),
            tidy(median_step(&times))
        );
        return Err(grid.fault(row, column, message).with_remedy(Remedy::Exponentials));
    }
    notes.push(Note::reading_unless(Remedy::Exponentials, spacing.note()));
    Ok(Meaning::Samples)
}

/// Whether a column could hold the keys of a list as they stand.
pub(super) fn is_evenly_spaced(grid: &Grid<'_>, column: usize) -> bool {
    let times: Option<Vec<f64>> = (0..grid.height).map(|row| grid.real(row, column)).collect();
    grid.is_named(column, EXPONENTS)
        || times.is_some_and(|times| Spacing::of(&times).first_stray(&times).is_none())
}

/// Whether they are 0, 1, …, d in some order, but for a few that are missing or repeated.
fn may_be_exponents(times: &[f64], spacing: &Spacing) -> bool {
    let bound = 2.0 * times.len() as f64;
    let are_small = times.iter().all(|&t| t.fract() == 0.0 && (0.0..bound).contains(&t));
    let are_strided = times.len() > 2 && spacing.stray == 0.0 && spacing.step.abs() > 1.0;
    are_small && times.iter().any(|&t| t <= 1.0) && !are_strided
}

/// The even grid from the first time to the last.
struct Spacing {
    start: f64,
    step: f64,
    /// The greatest distance of a time from the grid, and its row.
    stray: f64,
    worst: usize,
}

impl Spacing {
    /// There must be two times or more.
    fn of(times: &[f64]) -> Self {
        let start = times[0];
        let last = times.len() - 1;
        let step = (times[last] - start) / last as f64;
        let mut spacing = Self { start, step, stray: 0.0, worst: last };
        for (row, time) in times.iter().enumerate().skip(1) {
            let distance = (time - start - row as f64 * step).abs();
            if distance > spacing.stray {
                spacing.stray = distance;
                spacing.worst = row;
            }
        }
        spacing
    }

    /// The row to blame, if rounding does not explain how the times stray. It is not the first.
    fn first_stray(&self, times: &[f64]) -> Option<usize> {
        let largest = times.iter().fold(0.0, |largest: f64, t| largest.max(t.abs()));
        let rounding = last_digit(times).max(SIX_DIGITS * largest);
        let allowed = (rounding * (1.0 - NEGLIGIBLE)).min(MOST_ROUNDING * self.step.abs());
        if self.step.is_finite() && self.stray < allowed {
            return None;
        }
        // One gap moves the whole grid, so the steps show better where it is.
        let usual = median_step(times);
        let is_odd = |&row: &usize| (times[row] - times[row - 1] - usual).abs() > 2.0 * allowed;
        Some((1..times.len()).find(is_odd).unwrap_or(self.worst))
    }

    fn note(&self) -> String {
        let start = tidy(self.start);
        let step = tidy(self.step);
        let mut note = format!(
            "the rows are read as samples from time {start} in steps of {step}, so a node is the \
             factor for one step, and a weight is the size at time {start}"
        );
        if self.stray > NEGLIGIBLE * self.step.abs() {
            note += &format!("; times that are off by up to {:.1e} count as rounded", self.stray);
        }
        note
    }
}

fn median_step(times: &[f64]) -> f64 {
    let mut steps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let middle = (steps.len() - 1) / 2;
    *steps.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// The largest of 1, 0.1, 0.01, … of which all the times are multiples, or 0.
fn last_digit(times: &[f64]) -> f64 {
    let divides = |unit: &f64| {
        let is_multiple = |t: &f64| (t / unit - (t / unit).round()).abs() < NEGLIGIBLE;
        times.iter().all(is_multiple) && times.iter().any(|t| t.abs() >= *unit)
    };
    (0..f64::DIGITS as i32).map(|places| 0.1f64.powi(places)).find(divides).unwrap_or(0.0)
}

/// A float without the last digits that arithmetic has spoiled.
fn tidy(x: f64) -> f64 {
    format!("{x:.12e}").parse().unwrap_or(x)
}
