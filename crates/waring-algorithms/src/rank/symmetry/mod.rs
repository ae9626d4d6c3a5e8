//! Terms on whole orbits, under the permutations of the variables that fix f.
//!
//! The powers in an orbit add up to an invariant, which one entry for each orbit of monomials determines.
//! So a small linear system says whether some orbits of small points span f.

mod group;
mod lightest;

use std::collections::HashSet;

use group::Permutation;
use lightest::{Candidate, lightest};
use waring_arith::{Ring, Sampler};
use waring_linalg::{Echelon, Matrix};

use super::place::Place;
use super::search::Search;
use super::small_points::points_in_a_cube;
use crate::error::Error;
use crate::piece::{Monomials, count_monomials};
use crate::terms::Conjugates;

/// The integer points of the cube from which orbits are taken.
const CUBE: usize = 20_000;
/// Past so many invariants or coefficients, the search would not end in time.
const MOST_INVARIANTS: usize = 128;
const MOST_COEFFICIENTS: u64 = 1 << 14;
/// The smallest orbits that it chooses among.
const MOST_ORBITS: usize = 256;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let k = &piece.ground().k;
    let size = count_monomials(piece.variables(), piece.degree() as usize);
    if size > MOST_COEFFICIENTS {
        return Ok(());
    }
    let tensor = search.tensor(sampler)?;
    sampler.monitor().enter("symmetry")?;
    let monomials = &tensor.monomials;
    let entries = tensor.entries();
    let generators = group::generators(monomials, &entries);
    let invariants = representatives(monomials, &generators);
    if generators.is_empty() || invariants.len() > MOST_INVARIANTS {
        return Ok(());
    }

    let ceiling = search.bounds.upper().unwrap_or(size as usize);
    let orbits = orbits(monomials, &generators, ceiling);
    let Place { traces, .. } = Place::draw(piece.ground(), &tensor, sampler)?;
    let field = traces.field();
    let all = traces.catalecticant(monomials.degree());
    let target: Vec<u64> = invariants.iter().map(|&index| all[(0, index)]).collect();
    let mut candidates = Vec::new();
    for (index, orbit) in orbits.iter().enumerate() {
        let vector = sum_of_powers(field, orbit, monomials, &invariants);
        candidates.push(Candidate { index, weight: orbit.len(), vector });
    }
    let Some(chosen) = lightest(field, &candidates, &target, search.bounds.lower(), ceiling) else {
        return Ok(());
    };

    let mut rows: Vec<_> =
        chosen.iter().map(|&i| sum_of_powers(k, &orbits[i], monomials, &invariants)).collect();
    rows.push(invariants.iter().map(|&index| k.neg(&entries[index])).collect());
    let relations =
        Echelon::new(k, Matrix::from_rows(invariants.len(), rows).transpose()).kernel(k);
    let mut weights = relations.rows().next().ok_or(Error::Unlucky)?.to_vec();
    let scale = k.inv(&weights[chosen.len()]).ok_or(Error::Unlucky)?;
    k.scale(&mut weights, &scale);
    let mut sets = Vec::new();
    for (&i, weight) in chosen.iter().zip(weights).filter(|(_, weight)| !weight.is_empty()) {
        for l in &orbits[i] {
            sets.push(Conjugates::single(k, weight.clone(), l.iter().map(|&x| k.int(x)).collect()));
        }
    }
    search.offer_sets(sets, None, sampler)
}

/// The first monomial of each orbit.
fn representatives(monomials: &Monomials, generators: &[Permutation]) -> Vec<usize> {
    let mut seen = HashSet::new();
    let mut representatives = Vec::new();
    for index in 0..monomials.len() {
        if !seen.contains(&index) {
            representatives.push(index);
            seen.extend(group::orbit(generators, index, |g, &i| group::moved(monomials, g, i)));
        }
    }
    representatives
}

/// The smallest orbits with fewer points than a ceiling, whose powers do not cancel.
fn orbits(monomials: &Monomials, generators: &[Permutation], ceiling: usize) -> Vec<Vec<Vec<i64>>> {
    let negated = |l: &Vec<i64>| l.iter().map(|x| -x).collect::<Vec<_>>();
    let mut seen = HashSet::new();
    let mut orbits = Vec::new();
    for point in points_in_a_cube(monomials.variables(), CUBE) {
        if seen.contains(&point) || seen.contains(&negated(&point)) {
            continue;
        }
        let mut orbit =
            group::orbit(generators, point, |g, l| g.iter().map(|&i| l[i as usize]).collect());
        seen.extend(orbit.iter().cloned());
        if orbit.contains(&negated(&orbit[0])) {
            if monomials.degree() % 2 == 1 {
                continue;
            }
            orbit.retain(|l| *l > negated(l));
        }
        if orbit.len() < ceiling {
            orbits.push(orbit);
        }
    }
    orbits.sort_by_key(Vec::len);
    orbits.truncate(MOST_ORBITS);
    orbits
}

/// Some entries of the tensor of Σ lᵈ.
fn sum_of_powers<R: Ring>(
    ring: &R,
    orbit: &[Vec<i64>],
    monomials: &Monomials,
    indices: &[usize],
) -> Vec<R::Elem> {
    let mut sums = vec![ring.zero(); indices.len()];
    for l in orbit {
        let l: Vec<R::Elem> = l.iter().map(|&x| ring.int(x)).collect();
        for (sum, &index) in sums.iter_mut().zip(indices) {
            let factors = monomials.get(index).iter().map(|&i| &l[i as usize]);
            ring.add_to(sum, &factors.fold(ring.one(), |product, x| ring.mul(&product, x)));
        }
    }
    sums
}
