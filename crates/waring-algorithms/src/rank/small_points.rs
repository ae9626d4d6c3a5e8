//! The points of projective space with small coordinates, smallest first.

use waring_arith::Integer;

/// The primitive integer vectors of length n ≥ 2 whose first non-zero entry is positive, by the sum
/// of the sizes of their entries.
pub(super) fn small_points(n: usize) -> impl Iterator<Item = Vec<i64>> {
    (1..).flat_map(move |size| of_size(n, size)).filter(|point| {
        let content = point.iter().fold(Integer::new(), |gcd, &x| gcd.gcd(&x.into()));
        content == 1 && point.iter().find(|&&x| x != 0).is_some_and(|&x| x > 0)
    })
}

/// Those in the largest cube that has no more than so many integer points, in the same order of sizes.
pub(super) fn points_in_a_cube(n: usize, most: usize) -> Vec<Vec<i64>> {
    let count = |radius: usize| (2 * radius + 1).saturating_pow(n as u32);
    let radius = (1..).take_while(|&radius| count(radius) <= most).count();
    let side = 2 * radius + 1;
    let mut points = Vec::new();
    // In the upper half, the first non-zero entry is positive.
    for mut index in (count(radius) / 2 + 1..count(radius)).rev() {
        let mut point = vec![0; n];
        for x in point.iter_mut().rev() {
            *x = (index % side) as i64 - radius as i64;
            index /= side;
        }
        let least = point.iter().map(|x| x.abs()).filter(|&x| x > 0).min().unwrap_or(0);
        if !(2..=least).any(|divisor| point.iter().all(|x| x % divisor == 0)) {
            points.push(point);
        }
    }
    points.sort_by_cached_key(|point| point.iter().map(|x| x.abs()).sum::<i64>());
    points
}

fn of_size(n: usize, size: i64) -> Vec<Vec<i64>> {
    if n == 0 {
        return if size == 0 { vec![vec![]] } else { vec![] };
    }
    let mut points = Vec::new();
    for first in (-size..=size).rev() {
        for rest in of_size(n - 1, size - first.abs()) {
            points.push([vec![first], rest].concat());
        }
    }
    points
}

/// 0, 1, −1, 2, −2, ….
pub(super) fn small_integer(index: usize) -> i64 {
    let size = index.div_ceil(2) as i64;
    if index % 2 == 1 { size } else { -size }
}

/// The subsets of this size of 0, 1, 2, …, those of the first few numbers first.
pub(super) fn subsets(size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect()), move |subset: &Vec<usize>| {
        let k = (0..size).find(|&k| subset.get(k + 1) != Some(&(subset[k] + 1)))?;
        Some((0..k).chain([subset[k] + 1]).chain(subset[k + 1..].iter().copied()).collect())
    })
}
