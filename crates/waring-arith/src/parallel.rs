//! Sharing work among `rayon`'s threads.
//!
//! The layers above are generic over towers of rings. Going through one function that is not
//! generic spares them a copy of `rayon`'s machinery for each, which halves the time to compile.

use std::sync::{Mutex, PoisonError};

pub use rayon::join;
use rayon::prelude::*;

/// The number of threads that work is shared among.
pub fn threads() -> usize {
    rayon::current_num_threads()
}

/// The images of the items, in order. Each item should be worth a microsecond or more.
pub fn map<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    f: impl Fn(I) -> T + Sync,
) -> std::vec::IntoIter<T> {
    images(items.into_iter().collect(), &f).into_iter()
}

/// There is one copy of this for each pair of types, whatever the function.
fn images<I: Send, T: Send>(items: Vec<I>, f: &(dyn Fn(I) -> T + Sync)) -> Vec<T> {
    let mut slots = Vec::with_capacity(items.len());
    for item in items {
        slots.push(Mutex::new((Some(item), None)));
    }
    for_each_index(slots.len(), &|i| {
        let slot = &mut *slots[i].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(f);
    });
    let mut images = Vec::with_capacity(slots.len());
    for slot in slots {
        images.extend(slot.into_inner().unwrap_or_else(PoisonError::into_inner).1);
    }
    images
}

/// Does the same for the effect alone.
pub fn for_each<I: Send>(items: impl IntoIterator<Item = I>, f: impl Fn(I) + Sync) {
    drop(map(items, f));
}

fn for_each_index(count: usize, job: &(dyn Fn(usize) + Sync)) {
    if count == 1 { job(0) } else { (0..count).into_par_iter().for_each(job) }
}
