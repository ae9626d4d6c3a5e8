//! The times and the channels of a table, in floating point.

use super::roles::{Columns, Roles, roles};
use crate::note::Note;
use crate::read::error::{Error, Result, shorten};
use crate::read::grid::cells::is_vacant;
use crate::read::grid::dates::Instant;
use crate::read::grid::{self, Grid, Purpose};
use crate::read::limits::SIGNAL_COLUMNS;
use crate::read::options::Options;
use crate::read::values::Values;

/// Channels that were measured at the same times.
#[derive(Clone, Debug, Default)]
pub struct FloatSignal {
    /// Finite, in any order.
    pub times: Vec<f64>,
    /// What they were called, if anything.
    pub time_name: String,
    /// The instant that they count from, if they were dates or clock times.
    pub start: Option<Instant>,
    /// One or more.
    pub channels: Vec<FloatChannel>,
    /// Choices that the reader made and the user should see.
    pub remarks: Vec<Note>,
}

/// One quantity, with a value for each time.
#[derive(Clone, Debug, Default)]
pub struct FloatChannel {
    /// What it was called, if anything.
    pub name: String,
    /// The real and the imaginary parts. NaN is a gap.
    pub values: Vec<[f64; 2]>,
    /// The standard deviation of each.
    pub sigmas: Option<Vec<f64>>,
}

pub(in crate::read) fn read(bytes: &[u8], options: &Options) -> Result<FloatSignal> {
    grid::read(bytes, Purpose::Signal, |grid, notes| {
        if grid.height == 0 {
            return Err(Error::new("the input has no samples"));
        }
        let is_row = grid.height == 1;
        if is_row || lies_on_its_side(grid) {
            if !is_row {
                notes.push(Note::reading(
                    "the first row is read as times, and each other as a channel",
                ));
            }
            grid.transpose();
        }
        SIGNAL_COLUMNS.check(grid.width)?;
        let Roles { time, channels } = roles(grid, options, notes)?;
        let mut signal = FloatSignal::default();
        for columns in &channels {
            signal.channels.push(channel(grid, columns)?);
        }
        match (time, options.step) {
            (Some(column), Some(_))
                if !grid.counts_from(column, 0) || grid.place_as_time(column).is_some() =>
            {
                let title = shorten(&grid.title(column));
                return Err(Error::new(format!(
                    "the column `{title}` has the times, so there is no step to give"
                )));
            }
            (Some(column), None) => signal.take_times(grid, column, notes)?,
            (_, step) => {
                let places = if is_row || time.is_some() {
                    (0..grid.height).collect()
                } else {
                    places(grid, notes)
                };
                signal.times = places.into_iter().map(|k| k as f64 * step.unwrap_or(1.0)).collect();
            }
        }
        signal.remarks = notes.clone();
        Ok(signal)
    })
}

impl FloatSignal {
    fn take_times(&mut self, grid: &Grid<'_>, column: usize, notes: &mut Vec<Note>) -> Result<()> {
        let times = grid.times(column, notes)?;
        self.time_name = match times.start {
            Some(start) => format!("time ({})", start.unit()),
            None if grid.cell(0, column).contains(':') => "time (s)".into(),
            None => name(grid, column),
        };
        self.start = times.start;
        self.times = times.values;
        if let Some(row) = self.times.iter().position(|time| time.is_nan()) {
            notes.push(Note::reading(format!(
                "rows with no time are left out, as row {} is",
                row + 1
            )));
        }
        self.retain(|time| !time.is_nan());
        if grid.time_column().is_none()
            && !self.times.is_sorted()
            && !self.times.iter().rev().is_sorted()
        {
            let choice = "the first column is read as times, though it is not in order: if another \
                has them, name that `time`, and if none has, give the step";
            notes.push(Note::reading(choice));
        }
        Ok(())
    }

    /// Keeps the rows whose times pass a test.
    pub fn retain(&mut self, is_kept: impl Fn(f64) -> bool) {
        fn keep<T>(list: &mut Vec<T>, marks: &[bool]) {
            let mut marks = marks.iter();
            list.retain(|_| marks.next() == Some(&true));
        }
        let marks: Vec<bool> = self.times.iter().map(|&time| is_kept(time)).collect();
        keep(&mut self.times, &marks);
        for channel in &mut self.channels {
            keep(&mut channel.values, &marks);
            if let Some(sigmas) = &mut channel.sigmas {
                keep(sigmas, &marks);
            }
        }
    }
}

/// Whether a few long rows with no names start with one of times, as two lists that were stacked do.
fn lies_on_its_side(grid: &Grid<'_>) -> bool {
    let first = (0..grid.width).map(|column| grid.real(0, column));
    grid.name(0).is_none()
        && grid.width > grid.height
        && first.is_sorted_by(|a, b| a.is_some() && a < b)
}

fn name(grid: &Grid<'_>, column: usize) -> String {
    if grid.name(column).is_some_and(|name| !name.is_empty()) {
        grid.title(column)
    } else {
        String::new()
    }
}

fn channel(grid: &Grid<'_>, columns: &Columns) -> Result<FloatChannel> {
    let mut values = Vec::with_capacity(grid.height);
    let mut sigmas = Vec::new();
    let deviations =
        columns.sigma.map(|column| grid.deviations(column, columns.value)).transpose()?;
    for row in 0..grid.height {
        let mut value = number(grid, row, columns.value)?;
        if let Some(column) = columns.imaginary {
            let [x, y] = number(grid, row, column)?;
            value = [value[0] - y, value[1] + x];
        }
        if let Some((column, deviation)) = columns.sigma.zip(deviations.as_ref()) {
            let sigma = deviation(row).filter(|&sigma| sigma > 0.0);
            if sigma.is_none() && !value[0].is_nan() {
                let cell = grid.show(row, column);
                let message =
                    format!("the sigma `{cell}` in row {} is not a positive number", row + 1);
                return Err(grid.fault(row, column, message));
            }
            sigmas.push(sigma.unwrap_or(f64::NAN));
        }
        values.push(value);
    }
    Ok(FloatChannel {
        name: name(grid, columns.value),
        values,
        sigmas: columns.sigma.map(|_| sigmas),
    })
}

/// A finite number, or NaN for a gap.
fn number(grid: &Grid<'_>, row: usize, column: usize) -> Result<[f64; 2]> {
    match grid.values.float(grid.entry(row, column)) {
        Ok(parts) if parts.iter().all(|part| part.is_finite()) => return Ok(parts),
        Ok(parts) if parts.iter().any(|part| part.is_nan()) => return Ok([f64::NAN; 2]),
        _ => {}
    }
    let cell = grid.show(row, column);
    // An overflow is no missing value, and nor is the mark of a list that was cut short.
    if is_vacant(&cell) && !cell.to_lowercase().starts_with("inf") && cell != "..." {
        return Ok([f64::NAN; 2]);
    }
    let title = shorten(&grid.title(column));
    let message = format!(
        "`{cell}` in row {} of the column `{title}` is not a finite number: for a gap, leave the cell empty",
        row + 1
    );
    Err(grid.fault(row, column, message))
}

/// The place in time of each row, where an empty line between two is a gap. Double spacing is none.
fn places(grid: &Grid<'_>, notes: &mut Vec<Note>) -> Vec<usize> {
    let Values::Text(text, ranges, _) = &grid.values else { return (0..grid.height).collect() };
    let empty_lines_before = |row: usize| {
        let between =
            ranges[grid.entry(row - 1, grid.width - 1)].end..ranges[grid.entry(row, 0)].start;
        // The first piece ends the line above, and the last starts the line below.
        let pieces: Vec<&str> = text.get(between).unwrap_or_default().split('\n').collect();
        let lines = pieces.get(1..pieces.len() - 1).unwrap_or_default();
        lines
            .iter()
            .filter(|line| line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c)))
            .count()
    };
    let lines: Vec<usize> = (1..grid.height).map(|row| 1 + empty_lines_before(row)).collect();
    let spacing = lines.iter().copied().min().unwrap_or(1);
    let mut places = vec![0];
    for (row, count) in lines.into_iter().enumerate() {
        places.push(places[row] + count / spacing);
    }
    if let Some(row) = (0..grid.height).find(|&row| places[row] > row) {
        notes.push(Note::reading(format!(
            "empty lines are read as gaps, as before row {}",
            row + 1
        )));
    }
    places
}
