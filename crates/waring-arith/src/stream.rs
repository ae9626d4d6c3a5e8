//! Random words from a key of any length.

use rand_chacha::ChaCha12Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rug::Integer;
use rug::integer::Order;

/// The bytes of a key that one ChaCha holds.
const CHACHA_KEY: usize = 32;

/// The exclusive or of one ChaCha for the lowest word of the key, and one for each further 256 bits.
#[derive(Clone, Debug)]
pub(crate) struct Stream(Vec<ChaCha12Rng>);

impl Stream {
    pub(crate) fn new(key: &Integer) -> Self {
        let key = key.as_abs();
        let mut parts = vec![ChaCha12Rng::seed_from_u64(key.to_u64_wrapping())];
        let higher: Vec<u8> = Integer::from(&*key >> u64::BITS).to_digits(Order::Lsf);
        for bytes in higher.chunks(CHACHA_KEY) {
            let mut seed = [0; CHACHA_KEY];
            seed[..bytes.len()].copy_from_slice(bytes);
            let mut part = ChaCha12Rng::from_seed(seed);
            // Equal parts of a key would otherwise cancel.
            part.set_stream(parts.len() as u64);
            parts.push(part);
        }
        Self(parts)
    }

    pub(crate) fn next_word(&mut self) -> u64 {
        self.0.iter_mut().fold(0, |word, part| word ^ part.next_u64())
    }

    /// An independent stream, with as long a key.
    pub(crate) fn fork(&mut self) -> Self {
        Self(self.0.iter_mut().map(ChaCha12Rng::from_rng).collect())
    }
}
