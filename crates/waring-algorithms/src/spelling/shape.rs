//! The choices that fix a spelling: which entry becomes 1, and which number becomes t.
//!
//! t is the first entry that generates the field of the term. If none does, t starts at 0 and
//! takes in, one by one, each entry that enlarges its field, times the least positive integer that
//! makes the sum generate both. `None` always means that the prime or a draw is unlucky.

use waring_arith::{Ring, Sampler};
use waring_univariate::Poly;

use crate::terms::Image;

/// A multiple of one number of a term. The weight counts as the entry after the last.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Multiple {
    entry: usize,
    times: i64,
}

/// The choices, as one prime sees them.
#[derive(Clone, PartialEq)]
pub(super) struct Shape {
    /// The number of entries.
    pub(super) width: usize,
    /// The first entry that is not 0.
    pub(super) pivot: usize,
    /// t, as a sum.
    pub(super) generator: Vec<Multiple>,
    /// The degree of t.
    pub(super) degree: usize,
    /// The number of terms, which over a larger coefficient field may be less.
    pub(super) terms: usize,
}

impl Shape {
    pub(super) fn of(image: &Image, sampler: &mut Sampler) -> Option<Self> {
        let width = image.width();
        let pivot = (0..width).find(|&j| !image.entry(j).is_empty())?;
        let image = &image.divided(&image.entry(pivot))?;
        let irrational: Vec<usize> =
            (0..=width).filter(|&j| number(image, j).degree() > 0).collect();

        // Over Q a term determines its root. Over K it may lie in a subfield of the image's ring.
        let mut degree = image.ring.degree();
        let mut terms = degree;
        if !image.basis.is_empty() {
            let generic: Vec<_> = irrational.iter().map(|&j| random(image, j, sampler)).collect();
            degree = degree_of(image, &generic)?;
            terms /= image.basis.len();
        }
        let generator = match generating_entry(image, &irrational, degree) {
            Some(entry) => vec![entry],
            None => generating_sum(image, &irrational, degree, sampler)?,
        };
        Some(Self { width, pivot, generator, degree, terms })
    }
}

/// The first entry of the linear form that has the full degree, if there is one.
fn generating_entry(image: &Image, irrational: &[usize], degree: usize) -> Option<Multiple> {
    let entries = irrational.iter().filter(|&&j| j < image.width());
    let mut candidates = entries.map(|&entry| Multiple { entry, times: 1 });
    candidates.find(|&t| degree_of(image, &[t]) == Some(degree))
}

fn generating_sum(
    image: &Image,
    irrational: &[usize],
    degree: usize,
    sampler: &mut Sampler,
) -> Option<Vec<Multiple>> {
    let mut generator = Vec::new();
    let mut reached = 1;
    for &entry in irrational {
        if reached == degree {
            break;
        }
        let with = |multiple: Multiple| [&generator[..], &[multiple]].concat();
        let joint = degree_of(image, &with(random(image, entry, sampler)))?;
        if joint > reached {
            // Each pair of conjugates collides for one multiplier at most.
            let multipliers = 1..=(joint * joint) as i64;
            let mut candidates = multipliers.map(|times| with(Multiple { entry, times }));
            generator = candidates.find(|t| degree_of(image, t) == Some(joint))?;
            reached = joint;
        }
    }
    (reached == degree).then_some(generator)
}

fn random(image: &Image, entry: usize, sampler: &mut Sampler) -> Multiple {
    Multiple { entry, times: sampler.below(image.field().prime()) as i64 }
}

fn degree_of(image: &Image, multiples: &[Multiple]) -> Option<usize> {
    Some(image.powers(sum(image, multiples))?.minpoly.degree())
}

/// A sum of multiples, in the image's ring.
pub(super) fn sum(image: &Image, multiples: &[Multiple]) -> Poly<u64> {
    let ring = &image.ring;
    let mut sum = ring.zero();
    for &Multiple { entry, times } in multiples {
        ring.add_to(&mut sum, &ring.mul(&number(image, entry), &ring.int(times)));
    }
    sum
}

fn number(image: &Image, entry: usize) -> Poly<u64> {
    if entry < image.width() { image.entry(entry) } else { image.weight.clone() }
}
