//! Every moment up to some degree, once each and in a fixed order.

use waring_poly::limits::VARIABLES;

use super::roles::{self, Columns, Layout};
use super::times::{self, Meaning};
use crate::note::Note;
use crate::read::error::{Error, Result, shorten};
use crate::read::grid::Grid;
use crate::read::grid::cells::is_vacant;
use crate::read::values::Values;

pub(in crate::read) struct Moments<'a> {
    pub(super) values: &'a Values<'a>,
    /// The number of exponents of each moment.
    pub(super) dimension: usize,
    pub(super) degree: u32,
    /// Sorted by |α|, and then by decreasing α.
    pub(super) all: Vec<Moment>,
    pub(super) notes: Vec<Note>,
}

pub(super) struct Moment {
    pub(super) exponents: Vec<u32>,
    /// The place of its value.
    pub(super) entry: usize,
    /// The place of a number that is added to that, times i.
    pub(super) imaginary: Option<usize>,
    /// The place of its standard deviation, and that number if it is one.
    pub(super) sigma: Option<(usize, Option<f64>)>,
}

impl<'a> Moments<'a> {
    pub(super) fn of(grid: &'a Grid<'a>, notes: &mut Vec<Note>) -> Result<Self> {
        let too_few = || Error::new("at least two moments are needed, such as m0 and m1");
        if grid.height == 0 {
            return Err(too_few());
        }
        let mut all = match roles::layout(grid, notes)? {
            Layout::Row(columns) => of_row(grid, &columns),
            Layout::Table(_) if grid.height == 1 => return Err(too_few()),
            Layout::Table(columns) => of_table(grid, &columns, notes)?,
        };
        if all.len() < 2 {
            return Err(too_few());
        }
        // The sort is stable, so the later of two equal rows is blamed.
        all.sort_by(|a, b| a.degree().cmp(&b.degree()).then(b.exponents.cmp(&a.exponents)));
        check_complete(&all, &grid.values)?;
        let dimension = all[0].exponents.len();
        let degree = all[all.len() - 1].degree() as u32;
        Ok(Self { values: &grid.values, dimension, degree, all, notes: notes.clone() })
    }
}

impl Moment {
    fn degree(&self) -> u64 {
        self.exponents.iter().copied().map(u64::from).sum()
    }

    /// An error about the value at this place.
    pub(super) fn fault(&self, values: &Values<'_>, entry: usize, what: &str) -> Error {
        values.blame(entry, Error::new(format!("the moment {} {what}", label(&self.exponents))))
    }
}

/// `m3`, or `m(1,2)`.
fn label(exponents: &[u32]) -> String {
    let exponents: Vec<String> = exponents.iter().map(u32::to_string).collect();
    match &exponents[..] {
        [k] => format!("m{k}"),
        _ => format!("m({})", shorten(&exponents.join(","))),
    }
}

fn of_row(grid: &Grid<'_>, columns: &[usize]) -> Vec<Moment> {
    let moment = |(&column, k)| Moment {
        exponents: vec![k],
        entry: grid.entry(0, column),
        imaginary: None,
        sigma: None,
    };
    columns.iter().zip(0..).map(moment).collect()
}

fn of_table(grid: &Grid<'_>, columns: &Columns, notes: &mut Vec<Note>) -> Result<Vec<Moment>> {
    VARIABLES.check(columns.keys.len() + 1)?;
    let meaning = match columns.keys[..] {
        [] => Meaning::Samples,
        [column] => times::meaning(grid, column, notes)?,
        _ => Meaning::Exponents,
    };
    let deviations =
        columns.sigma.map(|column| grid.deviations(column, columns.value)).transpose()?;
    let mut all = Vec::with_capacity(grid.height);
    for row in 0..grid.height {
        let exponents = match meaning {
            Meaning::Samples => vec![row as u32],
            Meaning::Exponents => {
                let exponents = columns.keys.iter().map(|&column| exponent(grid, row, column));
                exponents.collect::<Result<_>>()?
            }
        };
        let entry = grid.entry(row, columns.value);
        let imaginary = columns.imaginary.map(|column| grid.entry(row, column));
        let sigma = columns.sigma.zip(deviations.as_ref());
        let sigma = sigma.map(|(column, deviation)| (grid.entry(row, column), deviation(row)));
        all.push(Moment { exponents, entry, imaginary, sigma });
    }
    Ok(all)
}

fn exponent(grid: &Grid<'_>, row: usize, column: usize) -> Result<u32> {
    match grid.real(row, column) {
        Some(x) if x == f64::from(x as u32) => Ok(x as u32),
        _ => {
            let message = format!(
                "`{}` in row {} is no exponent 0, 1, 2, ...: a table has the exponents and then \
                 the value in each row, and a list is one row or one column",
                grid.show(row, column),
                row + 1
            );
            Err(grid.fault(row, column, message))
        }
    }
}

/// Walks through the sorted moments and all the exponents side by side.
fn check_complete(all: &[Moment], values: &Values<'_>) -> Result<()> {
    if let Some(pair) = all.windows(2).find(|pair| pair[0].exponents == pair[1].exponents) {
        return Err(pair[1].fault(values, pair[1].entry, "is listed twice"));
    }
    let highest = &all[all.len() - 1];
    let missing = |due: &[u32]| {
        Error::new(format!(
            "the moment {} is missing: as {} is listed, so must be every moment of degree at most {}",
            label(due),
            label(&highest.exponents),
            highest.degree()
        ))
    };
    let mut due = vec![0; highest.exponents.len()];
    for moment in all {
        if moment.exponents != due {
            return Err(missing(&due));
        }
        for entry in [moment.entry].into_iter().chain(moment.imaginary) {
            let cell = values.show(entry);
            if is_vacant(&cell) {
                let holds =
                    if cell.is_empty() { "is empty".into() } else { format!("has `{cell}`") };
                return Err(moment.fault(values, entry, &format!("is missing: its cell {holds}")));
            }
        }
        advance(&mut due);
    }
    // A new degree starts with all of it in the first exponent.
    if u64::from(due[0]) <= highest.degree() {
        return Err(missing(&due));
    }
    Ok(())
}

/// The next exponents of the same degree in decreasing order, or the first of the next degree.
fn advance(exponents: &mut [u32]) {
    let last = exponents.len() - 1;
    let tail = std::mem::take(&mut exponents[last]);
    match exponents.iter().rposition(|&e| e > 0) {
        Some(j) => {
            exponents[j] -= 1;
            exponents[j + 1] = tail + 1;
        }
        None => exponents[0] = tail + 1,
    }
}
