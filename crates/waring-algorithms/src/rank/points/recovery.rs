//! From traced terms modulo primes to exact orbits.
//!
//! Small linear forms are read off one prime, and then pick out their own terms at any other. The
//! rest are told apart by their [labels](crate::labels), which takes far more primes.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use waring_arith::{Fractions, PrimeField, Rationals, Residues, Ring, Sampler, parallel};
use waring_poly::limits::Limit;
use waring_univariate::{Poly, Polynomials, roots_mod_p};

use super::small_forms::small_linear_forms;
use crate::chance::PATIENCE;
use crate::error::Error;
use crate::input::probe;
use crate::labels::{Labelled, Source};
use crate::modular::{Batch, Round, lift_from, until_lucky};
use crate::piece::{Ground, Number, ReducedGround};
use crate::terms::{Image, Orbit};

const PRIMES: Limit = Limit::new("number of primes for one set of terms", 1 << 15);

/// The terms modulo a prime, or `None` if it is unlucky.
type AtPrime<'a> = &'a (dyn Fn(&PrimeField) -> Result<Option<Image>, Error> + Sync);

/// A prime at which θ has an image, if one turns up soon. Only there do forms over K show.
pub(in crate::rank) fn first_prime(ground: &Ground, sampler: &mut Sampler) -> PrimeField {
    for _ in 1..PATIENCE {
        let field = sampler.prime_field();
        if ground
            .k
            .modulus()
            .reduce(&field)
            .is_some_and(|q| !roots_mod_p(&field, &q, sampler).is_empty())
        {
            return field;
        }
    }
    sampler.prime_field()
}

/// The traced orbits, from their image at a [`first_prime`]. The caller checks them.
pub(in crate::rank) fn recover(
    ground: &Ground,
    first: &Image,
    at_prime: AtPrime,
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    sampler.monitor().enter("orbits")?;
    let mut terms = Terms {
        at_prime,
        count: first.ring.degree(),
        known: vec![],
        points: [(); 2].map(|()| sampler.point(first.width() / ground.degree())),
        primes: 0.into(),
    };
    let second = until_lucky(sampler, |field| terms.image(field))?;
    let guesses = small_linear_forms(ground, first, sampler);
    terms.known = guesses.into_iter().filter(|l| terms.factor(&second, l).is_some()).collect();

    let mut orbits = terms.with_weights(ground, [first, &second], sampler)?;
    if terms.known.len() * ground.degree() < terms.count {
        let labelled = Labelled::new(&terms, &terms.rest(&second).ok_or(Error::Unlucky)?, sampler)?;
        let factors = labelled.factors(sampler)?;
        orbits.extend(labelled.lift_orbits(&factors, sampler)?);
    }
    Ok(orbits)
}

/// The conjugates of one term over K, as an orbit of the traced form.
fn traced_orbit(ground: &Ground, weight: &Fractions, l: &[Number], degree: u32) -> Option<Orbit> {
    let weight = weight.to_rationals();
    if ground.degree() == 1 {
        let l = l.iter().map(|c| c.first().cloned().unwrap_or_default()).collect();
        return Some(Orbit::normalised(&weight[0], l, degree));
    }
    let entries: Vec<Number> =
        l.iter().flat_map(|c| ground.k.shifts(c.clone()).take(ground.degree())).collect();
    Orbit::new(ground.k.modulus(), Poly::new(&Rationals, weight), &entries)
}

struct Terms<'a> {
    at_prime: AtPrime<'a>,
    /// How many there are.
    count: usize,
    /// The linear forms of some.
    known: Vec<Vec<Number>>,
    /// Two random points, at which linear forms are compared.
    points: [Vec<u64>; 2],
    /// How many primes have been asked for.
    primes: AtomicUsize,
}

impl Terms<'_> {
    fn image(&self, field: &PrimeField) -> Result<Option<Image>, Error> {
        PRIMES.check(self.primes.fetch_add(1, Relaxed))?;
        Ok((self.at_prime)(field)?.filter(|image| image.ring.degree() == self.count))
    }

    fn map<T: Send>(
        &self,
        fields: &[PrimeField],
        of_image: impl Fn(Image) -> Option<T> + Sync,
    ) -> Batch<T> {
        parallel::map(fields, |field| Ok(self.image(field)?.and_then(&of_image))).collect()
    }

    /// The factor whose m roots give the conjugates of l, if the image has them.
    ///
    /// Its own linear form L is a multiple of l where L(l(v)·u − l(u)·v) = 0.
    fn factor(&self, image: &Image, l: &[Number]) -> Option<Poly<u64>> {
        let field = image.field();
        let px = Polynomials(field);
        let m = image.width() / l.len();
        let l: Vec<Poly<u64>> = l.iter().map(|c| c.reduce(field)).collect::<Option<_>>()?;
        let constants = |point: &Vec<u64>| {
            probe::residues(field, point).into_iter().map(|x| px.constant(x)).collect()
        };
        let [u, v]: [Vec<Poly<u64>>; 2] = self.points.each_ref().map(constants);
        let at_u = px.dot(&l, &u);
        let at_v = px.dot(&l, &v);
        let coordinates = |(u, v)| px.sub(&px.mul(&at_v, u), &px.mul(&at_u, v)).padded(field, m);
        let point: Vec<u64> = u.iter().zip(&v).flat_map(coordinates).collect();
        Some(px.gcd(image.ring.modulus(), &image.at(&point))).filter(|g| g.degree() == m)
    }

    /// The traced orbits of the known linear forms. The images at hand are mostly enough.
    fn with_weights(
        &self,
        ground: &Ground,
        seen: [&Image; 2],
        sampler: &mut Sampler,
    ) -> Result<Vec<Orbit>, Error> {
        let weights = |image: &Image, pending: &[usize]| {
            let ground = ground.modulo(image.field())?;
            pending.iter().map(|&i| self.weight(&ground, image, &self.known[i])).collect()
        };
        let all: Vec<usize> = (0..self.known.len()).collect();
        let first = Round {
            fields: seen.iter().map(|image| image.field().clone()).collect(),
            residues: parallel::map(seen, |image| weights(image, &all)).collect(),
        };
        let images = |fields: &[PrimeField], pending: &[usize]| {
            self.map(fields, |image| weights(&image, pending))
        };
        let read = |_, residues: &Residues| residues.reconstruct(0..ground.degree());
        let weights = lift_from(Some(first), all.len(), sampler, images, read)?;
        let orbit = |(weight, l): (Fractions, &Vec<Number>)| {
            traced_orbit(ground, &weight, l, seen[0].degree)
        };
        weights.into_iter().zip(&self.known).map(orbit).collect::<Option<_>>().ok_or(Error::Unlucky)
    }

    /// The coordinates of the weight of l. Its conjugate terms at a point give its traces.
    fn weight(&self, ground: &ReducedGround, image: &Image, l: &[Number]) -> Option<Vec<u64>> {
        let field = image.field();
        let k = &ground.k;
        let m = ground.degree();
        let conjugates = image.part(&self.factor(image, l)?)?;
        let ring = &conjugates.ring;
        let x = probe::residues(field, &self.points[0]);
        let times_theta_power = |j: usize| conjugates.at(&ground.traced_point(&x, j));
        let at_x = times_theta_power(0);
        let term = ring.mul(&conjugates.weight, &ring.pow(&at_x, image.degree.into()));
        let term = ring.mul(&term, &ring.inv(&at_x)?);
        let traces: Vec<u64> =
            (0..m).map(|j| ring.trace(&ring.mul(&term, &times_theta_power(j)))).collect();

        let l: Vec<Poly<u64>> = l.iter().map(|c| c.reduce(field)).collect::<Option<_>>()?;
        let power =
            k.pow(&k.dot(&l, &ground.point(&ground.traced_point(&x, 0))), image.degree.into());
        Some(k.mul(&ground.element(&traces), &k.inv(&power)?).padded(field, m))
    }

    /// The terms other than the known ones.
    fn rest(&self, image: &Image) -> Option<Image> {
        let mut rest = image.ring.modulus().clone();
        for l in &self.known {
            (rest, _) = Polynomials(image.field()).div_rem(&rest, &self.factor(image, l)?);
        }
        image.part(&rest)
    }
}

impl Source for Terms<'_> {
    fn at_primes<T: Send>(
        &self,
        fields: &[PrimeField],
        of_image: impl Fn(Image) -> Option<T> + Sync,
    ) -> Batch<T> {
        self.map(fields, |image| of_image(self.rest(&image)?))
    }
}
