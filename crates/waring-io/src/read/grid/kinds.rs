//! What a column holds, by its name and by its cells.

use super::cells::is_vacant;
use super::dates::{Instant, pass_midnights, stopwatch};
use super::rectangle::Grid;
use crate::note::Note;
use crate::read::error::{Error, Result, shorten};

/// Names of a column of times, the surest first.
const TIMES: &str = "time times timestamp datetime date zeit temps tiempo t elapsed delay \
    seconds sec s ms minutes min hours days day year years";

const DEVIATIONS: &str =
    "sigma σ sd std stdev stddev stderr sem err error unc uncertainty dy yerr ±";

pub(in crate::read) const REAL_PARTS: &str = "re real";
pub(in crate::read) const IMAGINARY_PARTS: &str = "im imag imaginary";

/// Names of a column that labels the rows, besides an empty name.
const LABELS: &str = "unnamed: index idx id row no no. nr nr.";

/// The cells that are looked at to tell what a column holds.
const SAMPLE: usize = 64;

/// What most of a column's filled cells are. The others are faults.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum Kind {
    /// They start as numbers do.
    Numbers,
    Instants,
    /// Words, or nothing.
    Remarks,
}

/// The times of the rows, with NaN for an empty cell.
pub(in crate::read) struct Times {
    pub(in crate::read) values: Vec<f64>,
    /// The instant that they count from, if they were dates or clock times.
    pub(in crate::read) start: Option<Instant>,
}

impl Grid<'_> {
    /// Whether a column's name starts with one of these words. A unit may follow, as in `time (s)`.
    pub(in crate::read) fn is_named(&self, column: usize, words: &str) -> bool {
        let first = self.name(column).and_then(|name| name.split([' ', '(', '[', '/']).next());
        words.split(' ').any(|word| Some(word) == first)
    }

    /// The words of a column's name, up to any unit in brackets.
    pub(in crate::read) fn words(&self, column: usize) -> impl Iterator<Item = &str> {
        let name = self.name(column).unwrap_or_default().split(['(', '[', '/']).next();
        name.unwrap_or_default().split([' ', '_', '-', '.', ',']).filter(|word| !word.is_empty())
    }

    pub(in crate::read) fn is_label(&self, column: usize) -> bool {
        self.name(column) == Some("") || self.is_named(column, LABELS)
    }

    /// As `sigma`, `y_err` and `error (mV)` are.
    pub(in crate::read) fn is_named_as_deviation(&self, column: usize) -> bool {
        self.words(column).any(is_deviation)
    }

    /// The unit in brackets at the end of a column's name.
    pub(in crate::read) fn unit(&self, column: usize) -> Option<String> {
        let title = self.title(column);
        Some(title.strip_suffix([')', ']'])?.split_once(['(', '['])?.1.trim().into())
    }

    /// Whether a column is named as the deviation of another, as `y_err` is of `y`.
    pub(in crate::read) fn is_deviation_of(&self, column: usize, other: usize) -> bool {
        self.is_named_as_deviation(column)
            && self.words(column).filter(|word| !is_deviation(word)).eq(self.words(other))
    }

    /// The place among the names of times of a column's first word, or of `time` anywhere in its name. A
    /// capital T is more often a temperature, and comes last.
    pub(in crate::read) fn place_as_time(&self, column: usize) -> Option<usize> {
        let first = self.words(column).next()?;
        let place = TIMES.split_whitespace().position(|name| name == first);
        let place = place.or(self.words(column).any(|word| word == "time").then_some(1));
        let is_capital = first == "t" && self.title(column).starts_with('T');
        let place = if is_capital { Some(TIMES.len()) } else { place };
        place.filter(|_| !self.is_named_as_deviation(column))
    }

    /// The first column of instants. Or else that which is most surely named as times, or is named `x`.
    pub(in crate::read) fn time_column(&self) -> Option<usize> {
        let columns = 0..self.width;
        let named =
            columns.clone().filter_map(|column| Some((self.place_as_time(column)?, column)));
        let named = named.min().map(|(_, column)| column);
        let elapsed = named.filter(|&column| self.kind(column) == Kind::Numbers);
        let instants = || columns.clone().find(|&column| self.kind(column) == Kind::Instants);
        let x = || columns.clone().find(|&column| self.is_named(column, "x"));
        elapsed.or_else(instants).or(named).or_else(x)
    }

    pub(in crate::read) fn kind(&self, column: usize) -> Kind {
        let cells =
            (0..self.height).map(|row| self.cell(row, column)).filter(|cell| !is_vacant(cell));
        let [mut numbers, mut instants, mut remarks] = [0; 3];
        for cell in cells.take(SAMPLE) {
            let unsigned = cell.trim_start_matches(['+', '-', '−', '.', '(', '<', '>', ' ']);
            match Instant::parse(&cell) {
                Some(_) => instants += 1,
                None if unsigned.starts_with(char::is_numeric) => numbers += 1,
                None => remarks += 1,
            }
        }
        if instants > numbers.max(remarks) {
            Kind::Instants
        } else if numbers >= remarks.max(1) {
            Kind::Numbers
        } else {
            Kind::Remarks
        }
    }

    /// Whether each cell is a number above the one before.
    pub(in crate::read) fn rises(&self, column: usize) -> bool {
        let values = (0..self.height).map(|row| self.real(row, column));
        values.is_sorted_by(|a, b| a.is_some() && a < b)
    }

    /// Whether a column has the times of day of the dates in the one before.
    pub(in crate::read) fn continues_dates(&self, column: usize) -> bool {
        let first =
            |column| (0..self.height).find_map(|row| Instant::parse(&self.cell(row, column)));
        let is_instants = |column| self.kind(column) == Kind::Instants;
        (1..self.width).contains(&column)
            && is_instants(column)
            && is_instants(column - 1)
            && first(column - 1)
                .zip(first(column))
                .is_some_and(|(date, clock)| date.at(clock).is_some())
    }

    pub(in crate::read) fn times(&self, column: usize, notes: &mut Vec<Note>) -> Result<Times> {
        let is_stopwatch = self.name(column).is_some_and(|name| {
            name.contains("mm:ss") && !name.contains("h:") || name.contains("min:s")
        });
        let has_instants = self.kind(column) == Kind::Instants;
        let has_clock = self.continues_dates(column + 1);
        let mut times = Times { values: Vec::with_capacity(self.height), start: None };
        for row in 0..self.height {
            let cell = self.cell(row, column);
            let time = if is_stopwatch {
                stopwatch(&cell)
            } else if has_instants {
                let mut instant = Instant::parse(&cell);
                if has_clock {
                    let clock = Instant::parse(&self.cell(row, column + 1));
                    instant = instant.zip(clock).and_then(|(date, clock)| date.at(clock));
                }
                times.start = times.start.or(instant);
                instant.zip(times.start).and_then(|(instant, start)| instant.since(start))
            } else {
                self.real(row, column)
            };
            if time.is_none() && !is_vacant(&cell) {
                let message = format!(
                    "`{}` in row {} is not a time: write a number, or throughout the column a date as \
                     in 2024-03-31, a clock time as in 14:05:09, or both",
                    shorten(&cell),
                    row + 1
                );
                return Err(self.fault(row, column, message));
            }
            times.values.push(time.unwrap_or(f64::NAN));
        }
        if let Some(start) = times.start {
            let unit = if start.unit() == "d" { "days" } else { "seconds" };
            let mut choice = format!("times are counted in {unit} from `{start}`");
            if matches!(start, Instant::Clock(_)) {
                pass_midnights(&mut times.values);
                if self.cell(0, column).matches(':').count() == 1 {
                    choice += ", and read as hours and minutes: for minutes and seconds, put `mm:ss` in the header";
                }
            }
            notes.push(Note::reading(choice));
        }
        Ok(times)
    }

    /// The standard deviation in a row, of the value in another column. A percentage is of that value.
    pub(in crate::read) fn deviations(
        &self,
        column: usize,
        of: usize,
    ) -> Result<impl Fn(usize) -> Option<f64>> {
        let [unit, wanted] = [column, of].map(|column| self.unit(column));
        let is_relative = self.title(column).contains('%') && !self.title(of).contains('%');
        if let Some((unit, wanted)) =
            unit.zip(wanted).filter(|(unit, wanted)| unit != wanted && !is_relative)
        {
            let [unit, wanted] = [unit, wanted].map(|unit| shorten(&unit));
            return Err(Error::new(format!(
                "the standard deviations are in `{unit}`, but the values in `{wanted}`"
            )));
        }
        Ok(move |row| {
            let sigma = self.real(row, column)?;
            let [re, im] = if is_relative {
                self.values.float(self.entry(row, of)).ok()?
            } else {
                [100.0, 0.0]
            };
            Some(sigma * (re.hypot(im) / 100.0))
        })
    }

    /// A note that a column is left out, with the reason if it has no numbers.
    pub(in crate::read) fn left_out(&self, column: usize) -> Note {
        let why = if self.kind(column) == Kind::Remarks { "has no numbers, and " } else { "" };
        Note::reading(format!("the column `{}` {why}is left out", shorten(&self.title(column))))
    }
}

/// Whether a cell starts with a name of times.
pub(super) fn names_times(cell: &str) -> bool {
    let first = cell.split([' ', '(', '[', '/', '_']).next().unwrap_or_default();
    TIMES.split_whitespace().any(|name| name.eq_ignore_ascii_case(first))
}

fn is_deviation(word: &str) -> bool {
    DEVIATIONS.split(' ').any(|name| name == word)
}
