//! A number that tells the linear forms apart, and is as small as they are.

use waring_arith::{Ring, Sampler};
use waring_univariate::Poly;

use crate::terms::{Image, Powers};

/// Coordinate vectors tried for w. Each try costs as much as a prime.
const AXES: usize = 4;

/// The random points that are tried have up to this many bits.
const MAX_BITS: u32 = 30;

/// Random points tried of each size.
const TRIES: usize = 2;

/// τ = l(w)/l(u), for integer points u and w at which no l(u) is 0 and no two τ are equal.
pub(super) struct Separator {
    u: Vec<i64>,
    w: Vec<i64>,
}

impl Separator {
    /// The smaller the points, the fewer the primes that τ will need. What separates the terms
    /// modulo one prime separates them over Q.
    pub(super) fn find(image: &Image, sampler: &mut Sampler) -> Option<Self> {
        let mut for_u = candidates(image, image.width(), sampler.fork());
        let u = for_u.find(|u| image.ring.inv(&at(image, u)).is_some())?;
        // For w = u every τ is 1, which serves a single term only.
        let may_separate = |w: &Vec<i64>| *w != u || image.ring.degree() == 1;
        let for_w = candidates(image, AXES, sampler.fork()).filter(may_separate);
        let mut separators = for_w.map(|w| Self { u: u.clone(), w });
        separators.find(|separator| separator.powers(image).is_some())
    }

    /// The powers of τ. `None` if it does not separate the terms modulo this prime.
    pub(super) fn powers(&self, image: &Image) -> Option<Powers> {
        let ring = &image.ring;
        let tau = ring.mul(&at(image, &self.w), &ring.inv(&self.denominator(image))?);
        let powers = image.powers(tau)?;
        (powers.minpoly.degree() == ring.degree()).then_some(powers)
    }

    /// l(u).
    pub(super) fn denominator(&self, image: &Image) -> Poly<u64> {
        at(image, &self.u)
    }

    /// The number of variables.
    pub(super) fn width(&self) -> usize {
        self.u.len()
    }
}

/// Some coordinate vectors on which l is not 0, and then random points of slowly growing size.
fn candidates(image: &Image, axes: usize, mut sampler: Sampler) -> impl Iterator<Item = Vec<i64>> {
    let n = image.width();
    let used = (0..n).filter(|&j| !image.entry(j).is_empty());
    let axis = move |j| (0..n).map(|i| i64::from(i == j)).collect();
    let sizes = (0..MAX_BITS).flat_map(|bits| [bits; TRIES]);
    let random = move |bits: u32| (0..n).map(|_| sampler.signed(1 << bits)).collect();
    used.take(axes).map(axis).chain(sizes.map(random))
}

fn at(image: &Image, point: &[i64]) -> Poly<u64> {
    let point: Vec<u64> = point.iter().map(|&x| image.field().int(x)).collect();
    image.at(&point)
}
