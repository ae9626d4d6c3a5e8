//! Which columns of a table are the times, the channels and their standard deviations.

use crate::note::Note;
use crate::read::error::{Error, Result, shorten};
use crate::read::grid::Grid;
use crate::read::grid::kinds::{IMAGINARY_PARTS, Kind, REAL_PARTS};
use crate::read::options::Options;

pub(super) struct Roles {
    pub(super) time: Option<usize>,
    pub(super) channels: Vec<Columns>,
}

/// Those of one channel.
pub(super) struct Columns {
    pub(super) value: usize,
    pub(super) imaginary: Option<usize>,
    pub(super) sigma: Option<usize>,
}

pub(super) fn roles(grid: &Grid<'_>, options: &Options, notes: &mut Vec<Note>) -> Result<Roles> {
    let asked: Vec<usize> =
        options.columns.iter().map(|name| find(grid, name)).collect::<Result<_>>()?;
    let mut numbers: Vec<usize> =
        (0..grid.width).filter(|&c| grid.kind(c) == Kind::Numbers).collect();
    let time = time_column(grid, &numbers, options.step.is_some()).filter(|&time| asked != [time]);
    numbers.retain(|&column| Some(column) != time && !grid.is_label(column));
    if let Some(time) = time {
        numbers.retain(|&column| !grid.is_deviation_of(column, time));
        leave_out_copies(grid, time, &mut numbers)?;
    }
    if numbers.is_empty() && grid.width == 1 {
        numbers.push(0);
    }

    // Stress is called sigma too, so deviations need something else to be those of.
    let is_sigma = |column: &usize| grid.is_named_as_deviation(*column);
    let (mut sigmas, mut values): (Vec<usize>, Vec<usize>) =
        numbers.into_iter().partition(is_sigma);
    if values.is_empty() {
        std::mem::swap(&mut sigmas, &mut values);
    }
    let real = values.iter().copied().find(|&column| grid.is_named(column, REAL_PARTS));
    let imaginary =
        real.and(values.iter().copied().find(|&column| grid.is_named(column, IMAGINARY_PARTS)));
    values.retain(|&column| Some(column) != imaginary);

    let is_known = |c: &usize| Some(*c) == time || Some(*c) == imaginary || sigmas.contains(c);
    let mut chosen = values.clone();
    if asked.is_empty() {
        let is_other = |c: &usize| !is_known(c) && !values.contains(c) && !grid.continues_dates(*c);
        notes.extend((0..grid.width).filter(is_other).map(|column| grid.left_out(column)));
    } else if asked.iter().all(is_known) {
        return Ok(Roles {
            time,
            channels: asked.into_iter().filter(|&c| Some(c) != time).map(Columns::alone).collect(),
        });
    } else {
        chosen = asked.iter().copied().filter(|column| !is_known(column)).collect();
    }
    if chosen.is_empty() {
        return Err(Error::new("no column has values to fit"));
    }
    let columns = |value: usize| Columns {
        value,
        imaginary: imaginary.filter(|_| Some(value) == real),
        sigma: sigma_of(grid, value, &values, &sigmas),
    };
    Ok(Roles { time, channels: chosen.into_iter().map(columns).collect() })
}

impl Columns {
    fn alone(value: usize) -> Self {
        Self { value, imaginary: None, sigma: None }
    }
}

/// The column that is named so, or else the first, unless the others need it as their value.
fn time_column(grid: &Grid<'_>, numbers: &[usize], has_step: bool) -> Option<usize> {
    // With no other numbers beside it, a column is no time whatever its name.
    if let Some(named) =
        grid.time_column().filter(|named| numbers.iter().any(|column| column != named))
    {
        let is_axis = grid.is_named(named, "x") && has_step && !grid.rises(named);
        return (!is_axis).then_some(named);
    }
    let counts_rows = grid.is_label(0) && (grid.counts_from(0, 0) || grid.counts_from(0, 1));
    let first = match *numbers {
        [0, second, _, ..] if counts_rows && grid.rises(second) => second,
        [first, second] if grid.is_named_as_deviation(second) && !grid.rises(first) => return None,
        [first, _, ..] => first,
        _ => return None,
    };
    let is_value = grid.is_named(first, REAL_PARTS) || has_step && !grid.rises(first);
    (!is_value).then_some(first)
}

/// Some instruments repeat the times before each channel.
fn leave_out_copies(grid: &Grid<'_>, time: usize, numbers: &mut Vec<usize>) -> Result<()> {
    let place = grid.place_as_time(time);
    let is_copy = |&column: &usize| {
        place.is_some() && grid.place_as_time(column) == place && grid.rises(column)
    };
    for column in numbers.extract_if(.., |column| is_copy(column)) {
        let is_alike = grid.unit(column) == grid.unit(time);
        if let Some(row) =
            (0..grid.height).find(|&row| is_alike && grid.real(row, column) != grid.real(row, time))
        {
            let message =
                format!("two columns have times, which differ in row {}: put them in one", row + 1);
            return Err(grid.fault(row, column, message));
        }
    }
    Ok(())
}

/// The one that has the channel's name, or the only one if it has no other's, or the next to the right.
fn sigma_of(grid: &Grid<'_>, value: usize, values: &[usize], sigmas: &[usize]) -> Option<usize> {
    let is_free = |&sigma: &usize| !values.iter().any(|&value| grid.is_deviation_of(sigma, value));
    let named = sigmas.iter().copied().find(|&sigma| grid.is_deviation_of(sigma, value));
    let next_value = values.iter().copied().find(|&other| other > value).unwrap_or(grid.width);
    let is_beside = |sigma: &usize| sigmas.len() == 1 || (value..next_value).contains(sigma);
    named.or_else(|| sigmas.iter().copied().filter(is_free).find(is_beside))
}

/// By its name with or without its unit, or by its number from 1.
fn find(grid: &Grid<'_>, name: &str) -> Result<usize> {
    let columns = || 0..grid.width;
    let lower = name.to_lowercase();
    let stem =
        |column| grid.name(column).and_then(|name| name.split(['(', '[']).next()).map(str::trim);
    let found = columns().find(|&column| grid.title(column) == name);
    let found =
        found.or_else(|| columns().find(|&c| [grid.name(c), stem(c)].contains(&Some(&lower))));
    let numbered =
        || name.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < grid.width);
    found.or_else(numbered).ok_or_else(|| {
        const LISTED: usize = 12;
        let titles: Vec<String> = columns().take(LISTED).map(|c| shorten(&grid.title(c))).collect();
        let more = if grid.width > LISTED { ", ..." } else { "" };
        Error::new(format!(
            "there is no column `{}`: the columns are {}{more}",
            shorten(name),
            titles.join(", ")
        ))
    })
}
