//! Answers are planted, scrambled and recovered. The claims about counts, sizes and error rates
//! are asserted as stated. Nothing is timed.

mod bounds;
mod budget;
mod dependent;
mod fast;
mod literature;
mod methods;
mod opaque;
mod orbits;
mod paper;
mod plant;
mod rank;
mod routes;
mod split;
mod verification;

/// Seeded, so that a run in CI can be repeated.
fn config(cases: u32) -> proptest::prelude::ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::prelude::ProptestConfig { rng_seed, cases, ..Default::default() }
}

/// The system allocator would take much of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
