//! Reading a run of letters, such as `xy` or `x2y`, as a product of known names.

use rustc_hash::{FxHashMap, FxHashSet};
use waring_poly::Power;

use crate::read::digits::count_digits;
use crate::read::error::{Error, Result, shorten};

/// Longer names are never factors of a run. This bounds the work on each byte.
const PIECE_BYTES: usize = 16;

/// Known names, each with a number.
#[derive(Default)]
pub(crate) struct Pieces {
    names: FxHashMap<String, u32>,
    letters: FxHashSet<u8>,
}

/// The letter of a name such as `e` or `e12`.
pub(crate) fn letter_of(name: &str) -> Option<u8> {
    let (&letter, digits) = name.as_bytes().split_first()?;
    (count_digits(digits) == digits.len()).then_some(letter)
}

impl Pieces {
    pub(crate) fn insert(&mut self, name: &str, number: u32) {
        self.names.insert(name.into(), number);
        self.letters.extend(letter_of(name));
    }

    pub(crate) fn get(&self, name: &str) -> Option<u32> {
        self.names.get(name).copied()
    }

    pub(crate) fn has_letter(&self, letter: u8) -> bool {
        self.letters.contains(&letter)
    }

    /// The factors of a run, if it has any. Two ways to split it are an error. If `short`, digits
    /// after a name are its exponent.
    pub(crate) fn split(&self, run: &str, short: bool) -> Result<Option<Vec<Power>>> {
        // For each prefix: the ways to split it, and the start and the last factor of one.
        let mut prefixes = vec![(0u8, 0, Power { variable: 0, exponent: 0 }); run.len() + 1];
        prefixes[0].0 = 1;
        for start in 0..run.len() {
            let ways = prefixes[start].0;
            for end in (start + 1..=run.len().min(start + PIECE_BYTES)).take_while(|_| ways > 0) {
                let Some(variable) = run.get(start..end).and_then(|name| self.get(name)) else {
                    continue;
                };
                let rest = &run[end..];
                let digits =
                    if short && !rest.starts_with('0') { count_digits(rest.as_bytes()) } else { 0 };
                let exponent =
                    if digits == 0 { 1 } else { rest[..digits].parse().unwrap_or(u32::MAX) };
                let prefix = &mut prefixes[end + digits];
                *prefix = (prefix.0.saturating_add(ways), start, Power { variable, exponent });
            }
        }
        match prefixes[run.len()].0 {
            0 => return Ok(None),
            1 => {}
            _ => {
                let run = shorten(run);
                return Err(Error::new(format!(
                    "`{run}` is a product in two ways: write it with `*`"
                )));
            }
        }
        let (mut factors, mut end) = (Vec::new(), run.len());
        while end > 0 {
            factors.push(prefixes[end].2);
            end = prefixes[end].1;
        }
        factors.reverse();
        Ok(Some(factors))
    }
}
