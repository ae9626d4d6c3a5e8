//! The fast path: expanded text such as `3/2*x^2*y - 0.5*y**3/7`, in parallel chunks.
//!
//! It reports no errors and has no rules of its own. On anything else it gives up, and the
//! general parser starts again.

mod brackets;
mod chunk;
mod cursor;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Mutex;

pub(super) use brackets::Brackets;
use chunk::{Chunk, rename};
use rayon::prelude::*;
use waring_poly::SparsePolynomial;

use super::names::scope::Scope;

/// Enough text to be worth a thread, and little enough for its terms to stay in the cache.
const CHUNK_BYTES: usize = 1 << 19;

/// The terms from an offset on, in the final numbering of the scope.
pub(super) fn parse(text: &str, start: usize, scope: &mut Scope) -> Option<SparsePolynomial> {
    let count = (text.len() - start) / CHUNK_BYTES;
    parse_in(text, start, scope, count.max(1))
}

fn parse_in(text: &str, start: usize, scope: &mut Scope, count: usize) -> Option<SparsePolynomial> {
    let text = text.trim_ascii_end();
    let text = text.strip_suffix(';').unwrap_or(text);
    let cuts = cuts(text.as_bytes(), start.min(text.len()), count);
    let read = |ends: &[usize]| Chunk::read(&text[..ends[1]], ends[0]);
    let mut whole = Whole { scope, terms: SparsePolynomial::default(), chunks: 0, count };
    if count == 1 {
        whole.add(read(&cuts)?)?;
    } else {
        // Chunks are joined in order, by whichever thread finds no other at it. So copying
        // overlaps with reading, and the memory of a joined chunk serves the next.
        let (waiting, whole) = (Mutex::new(BTreeMap::new()), Mutex::new(&mut whole));
        let join = |whole: &mut Whole<'_>| loop {
            let Some(chunk) = waiting.lock().ok()?.remove(&whole.chunks) else { return Some(()) };
            whole.add(chunk)?;
        };
        cuts.windows(2).enumerate().par_bridge().try_for_each(|(k, ends)| {
            let chunk = read(ends)?;
            waiting.lock().ok()?.insert(k, chunk);
            whole.try_lock().map_or(Some(()), |mut whole| join(&mut whole))
        })?;
        join(whole.into_inner().ok()?)?;
    }
    rename(&mut whole.terms, &whole.scope.numbering());
    Some(whole.terms)
}

/// The first chunks, joined, in the atoms of the scope.
struct Whole<'s> {
    scope: &'s mut Scope,
    terms: SparsePolynomial,
    chunks: usize,
    /// How many there will be.
    count: usize,
}

impl Whole<'_> {
    fn add(&mut self, mut chunk: Chunk<'_>) -> Option<()> {
        let terms = chunk.take_terms(self.scope)?;
        match self.chunks {
            0 => {
                self.terms = terms;
                // Growing by copies would hold the terms twice. Room that stays unused costs nothing.
                self.terms.reserve_copies((self.count - 1) * 5 / 4);
            }
            _ => self.terms.append(terms),
        }
        self.chunks += 1;
        Some(())
    }
}

/// The ends of at most `count` chunks. Each inner one is a sign outside a comment. Were it not
/// between two terms, the chunk before it would end in mid-term, and give up.
fn cuts(bytes: &[u8], start: usize, count: usize) -> Vec<usize> {
    let mut cuts = vec![start];
    // What lies before `clear` has no comment that is still open.
    let mut clear = start;
    for k in 1..count {
        let mut at = (start + (bytes.len() - start) / count * k).max(clear + 1);
        while let Some(next) = bytes.get(at..).and_then(|rest| memchr::memchr2(b'+', b'-', rest)) {
            at += next;
            let before = &bytes[clear..at];
            if memchr::memrchr3(b'#', b'\n', b'\r', before).is_some_and(|i| before[i] == b'#') {
                at += memchr::memchr2(b'\n', b'\r', &bytes[at..]).unwrap_or(bytes.len() - at);
                clear = at;
                continue;
            }
            clear = at;
            match bytes[start..at].trim_ascii_end() {
                [.., b'0'..=b'9' | b'.', b'e' | b'E'] | [.., b'+'] => at += 1,
                _ => {
                    cuts.push(at);
                    break;
                }
            }
        }
    }
    cuts.push(bytes.len());
    cuts
}
