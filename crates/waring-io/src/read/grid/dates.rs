//! Dates and clock times, as ISO 8601 writes them. Other orders of day and month cannot be told apart.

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
            return cell.parse().ok().map(Self::Clock);
        }
        let (date, clock) = cell.split_once(['T', ' ']).unwrap_or((cell, ""));
        let date: NaiveDate = date.replace('/', "-").parse().ok()?;
        if clock.is_empty() {
            return Some(Self::Date(date));
        }
        if let Ok(clock) = clock.parse() {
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

    /// The time since the start of a list. A clock that seems to go back by over half a day from the
    /// time before has passed midnight.
    pub fn in_list(self, start: Self, before: f64) -> Option<f64> {
        let time = self.since(start)?;
        let days = ((before - time) / SECONDS_A_DAY - 0.5).ceil().max(0.0);
        Some(if matches!(self, Self::Clock(_)) { time + days * SECONDS_A_DAY } else { time })
    }
}
