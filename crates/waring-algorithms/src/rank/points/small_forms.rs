//! Reading small linear forms over K off one prime.

use waring_arith::{
    Field, Integer, PrimeField, Rationals, Ring, Sampler, parallel, small_projective_point,
};
use waring_univariate::{Poly, roots_mod_p, short_vector};

use crate::modular::powers;
use crate::piece::{Ground, Number};
use crate::terms::Image;

/// The most coordinates in the lattice that finds a common denominator.
const LATTICE: usize = 24;
/// Past this degree of K, one prime has too few bits for each coordinate.
const MOST_DEGREE: usize = 4;

/// Guesses at those linear forms of a traced image that lie in K and are small.
/// Another prime must confirm them.
pub(super) fn small_linear_forms(
    ground: &Ground,
    image: &Image,
    sampler: &mut Sampler,
) -> Vec<Vec<Number>> {
    let field = image.field();
    let m = ground.degree();
    let mut forms: Vec<Vec<u64>> = Vec::new();
    // A linear form over K shows at every root of θ's polynomial, so one root will do.
    let mut place = None;
    for root in roots_mod_p(field, image.ring.modulus(), sampler) {
        let traced = image.rows.combine_rows(field, &powers(field, root, image.ring.degree()));
        let Some(pivot) = traced.iter().step_by(m).position(|&x| x != 0) else { continue };
        let theta = if m == 1 { 0 } else { field.div(&traced[pivot * m + 1], &traced[pivot * m]) };
        if *place.get_or_insert(theta) == theta {
            forms.push(traced.into_iter().step_by(m).collect());
        }
    }

    let basis = powers(field, place.unwrap_or(0), m);
    let read = |l: Vec<u64>| match small_projective_point(field, &l) {
        Some(rational) => Some(rational.into_iter().map(|x| ground.k.int(x)).collect()),
        None if (2..=MOST_DEGREE).contains(&m) => algebraic(field, &basis, &l),
        None => None,
    };
    parallel::map(forms, read).flatten().collect()
}

/// The smallest multiple of l over K. `basis` has the images of 1, θ, θ², ….
fn algebraic(field: &PrimeField, basis: &[u64], l: &[u64]) -> Option<Vec<Number>> {
    let m = basis.len();
    let mut entries = l.iter().filter(|&&x| x != 0);
    let lead = field.inv(entries.next()?)?;
    let ratios: Vec<u64> = entries.take(LATTICE / m - 1).map(|x| field.mul(x, &lead)).collect();
    let relation = short_relation(field, basis, basis, &ratios)?;
    let multiplier: Vec<u64> = relation[..m].iter().map(|c| field.integer(c)).collect();
    let scale = field.mul(&field.dot(&multiplier, basis), &lead);

    // The entries that were left out may still need a small rational denominator.
    let entry = |x: &u64| {
        let relation = short_relation(field, basis, &[1], &[field.mul(x, &scale)])?;
        let inverse = Rationals.inv(&Rationals.integer(&relation[0]))?;
        Some(Poly::new(&Rationals, relation[1..].iter().map(|c| inverse.clone() * c).collect()))
    };
    l.iter().map(entry).collect()
}

/// Small integers: first the coordinates of some c on `multipliers`, and then those of c·x on the
/// basis, for each of the values x.
fn short_relation(
    field: &PrimeField,
    basis: &[u64],
    multipliers: &[u64],
    values: &[u64],
) -> Option<Vec<Integer>> {
    let first = multipliers.len();
    let dimension = first + values.len() * basis.len();
    let unit = |i: usize| (0..dimension).map(|j| Integer::from(i == j)).collect::<Vec<_>>();
    let mut lattice: Vec<Vec<Integer>> = (0..dimension).map(unit).collect();
    for (index, x) in values.iter().enumerate() {
        // The coordinate on 1 follows from the others, modulo p.
        let constant = first + index * basis.len();
        lattice[constant][constant] = field.prime().into();
        for (j, power) in basis.iter().enumerate().skip(1) {
            lattice[constant + j][constant] = field.neg(power).into();
        }
        for (j, multiplier) in multipliers.iter().enumerate() {
            lattice[j][constant] = field.mul(multiplier, x).into();
        }
    }
    short_vector(lattice)
}
