//! Dates and clock times, as ISO 8601 writes them. Other orders of day and month cannot be told apart.

use std::fmt;

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

const SECONDS_A_DAY: f64 = 86_400.0;

/// What a cell says of an instant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instant {
    /// A day.
    Date(NaiveDate),
    /// A time of some day.
    Clock(NaiveTime),
    /// Both, in universal time if there was a zone.
    Both(NaiveDateTime),
}

impl Instant {
    /// `2024-03-01`, `14:05`, `14:05:09.5`, or both with `T` or a blank between them and perhaps a zone.
    pub fn parse(cell: &str) -> Option<Self> {
        if !cell.starts_with(|c: char| c.is_ascii_digit()) || !cell.contains([':', '-', '/']) {
            return None;
        }
        let has_year =
            cell.as_bytes().get(..4).is_some_and(|year| year.iter().all(u8::is_ascii_digit));
        if !has_year {
            return time_of_day(cell).map(Self::Clock);
        }
        let (date, clock) = cell.split_once(['T', ' ']).unwrap_or((cell, ""));
        let date: NaiveDate = date.replace('/', "-").parse().ok()?;
        if clock.is_empty() {
            return Some(Self::Date(date));
        }
        if let Some(clock) = time_of_day(clock) {
            return Some(Self::Both(date.and_time(clock)));
        }
        let zoned = format!("{date}T{clock}");
        let zoned =
            zoned.parse().or_else(|_| DateTime::parse_from_str(&zoned, "%Y-%m-%dT%H:%M%#z"));
        zoned.ok().map(|instant| Self::Both(instant.naive_utc()))
    }

    /// The time since an earlier instant: in days if that is a date, and otherwise in seconds. A clock
    /// time cannot be compared with a date.
    pub fn since(self, start: Self) -> Option<f64> {
        let full = |instant| match instant {
            Self::Date(date) => Some(date.and_time(NaiveTime::MIN)),
            Self::Both(both) => Some(both),
            Self::Clock(_) => None,
        };
        let delta: TimeDelta = match (self, start) {
            (Self::Clock(end), Self::Clock(start)) => end - start,
            _ => full(self)? - full(start)?,
        };
        let unit = if matches!(start, Self::Date(_)) { SECONDS_A_DAY } else { 1.0 };
        Some(delta.as_seconds_f64() / unit)
    }

    /// The symbol of that unit.
    pub(crate) fn unit(self) -> &'static str {
        if matches!(self, Self::Date(_)) { "d" } else { "s" }
    }

    /// A date at a time of day.
    pub(super) fn at(self, clock: Self) -> Option<Self> {
        let (Self::Date(date), Self::Clock(clock)) = (self, clock) else { return None };
        Some(Self::Both(date.and_time(clock)))
    }

    /// The same, where a clock time is on the day that brings it nearest to some time.
    pub fn near(self, start: Self, near: f64) -> Option<f64> {
        let time = self.since(start)?;
        let days = ((near - time) / SECONDS_A_DAY).round();
        Some(if matches!(self, Self::Clock(_)) { time + days * SECONDS_A_DAY } else { time })
    }
}

impl fmt::Display for Instant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Date(date) => date.fmt(f),
            Self::Clock(clock) => clock.fmt(f),
            Self::Both(both) => both.fmt(f),
        }
    }
}

fn time_of_day(text: &str) -> Option<NaiveTime> {
    let of_half_day = |format| NaiveTime::parse_from_str(text, format).ok();
    text.parse().ok().or_else(|| ["%I:%M:%S%.f %p", "%I:%M %p"].into_iter().find_map(of_half_day))
}

/// Clock times have passed midnight where they jump by over half a day, against the way that most of them go.
pub(super) fn pass_midnights(times: &mut [f64]) {
    let known: Vec<f64> = times.iter().copied().filter(|time| !time.is_nan()).collect();
    let rises = known.windows(2).filter(|pair| pair[0] <= pair[1]).count();
    let direction = if 2 * rises + 1 >= known.len() { 1.0 } else { -1.0 };
    let mut before = 0.0;
    for time in times.iter_mut().filter(|time| !time.is_nan()) {
        let days = (direction * (before - *time) / SECONDS_A_DAY - 0.5).ceil().max(0.0);
        *time += direction * days * SECONDS_A_DAY;
        before = *time;
    }
}

/// The seconds in `mm:ss`.
pub(super) fn stopwatch(cell: &str) -> Option<f64> {
    let (minutes, seconds) = cell.split_once(':')?;
    let seconds = seconds.replace(',', ".").parse().ok().filter(|s| (0.0..60.0).contains(s))?;
    Some(f64::from(minutes.parse::<u32>().ok()?).mul_add(60.0, seconds))
}
