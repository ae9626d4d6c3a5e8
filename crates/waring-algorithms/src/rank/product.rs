//! Products of powers of independent linear forms, in any coordinates.
//!
//! For g = c·∏ lᵢ^aᵢ, the Hessian of −log g is Σ aᵢ·lᵢlᵢᵀ/lᵢ(u)². So the pencil of the fast engine finds
//! the lᵢ, and the mass of each eigenvalue is aᵢ. With a₀ the least exponent, the rank is the product
//! of the other aᵢ + 1: Carlini, Catalisano and Geramita, *The solution to the Waring problem for
//! monomials and the sum of coprime monomials*. The real rank is the same only if a₀ = 1: Carlini,
//! Kummer, Oneto and Ventura, *On the real rank of monomials*.

use waring_arith::{
    Integer, Monitor, PrimeField, Rational, Rationals, Residues, Ring, Sampler, parallel,
};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_univariate::{Poly, Polynomials};

use super::argument::Argument;
use super::bounds::Terms;
use super::monomial::Monomial;
use super::points::{first_prime, recover};
use super::search::Search;
use crate::chance::{Budget, Doubt, miss};
use crate::error::Error;
use crate::fast::Spectrum;
use crate::input::probe::{self, Hessians};
use crate::modular::lift;
use crate::piece::{Number, Piece, ReducedGround};
use crate::question::Over;
use crate::terms::{Conjugates, Extension, Image, Orbit, entries_over, value_bits};

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    if piece.variables() > piece.degree() as usize {
        return Ok(());
    }
    sampler.monitor().enter("factors")?;
    let hessians = Hessians::draw(piece.subject().f, sampler)?;
    let Some(traced) = find_factors(piece, &hessians, sampler)? else { return Ok(()) };
    check(piece, &traced, search.budgets.product.next().ok_or(Error::Unlucky)?, sampler)?;

    let mut factors = piece.ground().descend(traced, 0, sampler)?;
    factors.sort_by(Orbit::order);
    let mut exponents = Vec::new();
    for orbit in &factors {
        exponents.extend(vec![exponent(orbit).ok_or(Error::Unlucky)?; orbit.terms()]);
    }
    let monomial = Monomial::new(&exponents);
    let rank = monomial.count(Over::Complex);
    search.bounds.is_additive = true;
    search.bounds.limit_of = Some(monomial.limit_of());
    search.bounds.raise(rank, Argument::Monomial);
    // The terms on conjugate factors lie in a far larger field, and are left to other methods.
    if factors.len() < exponents.len() {
        return Ok(());
    }
    if search.is_over_r() && monomial.least_exponent() > 1 && exponents.len() > 1 {
        search.bounds.raise_real(rank.saturating_add(1), Argument::RealMonomial);
    }
    if search.is_done() {
        return Ok(());
    }

    search.check_size(monomial.count(search.plan.over))?;
    let linear_forms: Vec<Vec<Number>> =
        factors.iter().map(|orbit| linear_form(piece, orbit)).collect();
    let c = constant(piece, &hessians, &linear_forms, &exponents, sampler)?;
    let ground = piece.ground();
    let rows = Matrix::from_rows(linear_forms[0].len(), linear_forms);
    let scaled = |set: Conjugates<Number>| {
        let coefficient = Polynomials(&ground.k).times(&set.coefficient, &c);
        Conjugates { coefficient, ..set }.composed(&ground.k, &rows)
    };
    let sets: Vec<_> =
        monomial.terms(search.plan.over, ground, sampler)?.into_iter().map(scaled).collect();
    let orbits = ground.spell(&sets, piece.degree(), sampler)?;
    // Scaling two factors against each other moves the terms.
    search.bounds.keep(Terms { orbits, enclosed: vec![], unique: Some(exponents.len() == 1) });
    Ok(())
}

/// The piece g near a point x of the input, modulo a prime.
struct Logarithm {
    value: Poly<u64>,
    /// The traced Hessian of −log g at u = E·x.
    hessian: Matrix<u64>,
    /// That matrix times u, which is the traced gradient of log g.
    gradient: Vec<u64>,
}

impl Logarithm {
    /// At each point of some Hessians. `None` if the prime is unlucky.
    fn at<const N: usize>(
        piece: &Piece,
        hessians: &Hessians<N>,
        field: &PrimeField,
    ) -> Result<Option<Vec<Self>>, Error> {
        let Some(restricted) = piece.hessians(hessians, field)? else { return Ok(None) };
        let at_each = || {
            let ground = piece.ground().modulo(field)?;
            let rows = piece.rows.reduce(field)?;
            let at_one = |(x, h): (&Vec<u64>, _)| {
                Self::new(
                    &ground,
                    piece.degree(),
                    &rows.apply(field, &probe::residues(field, x)),
                    h,
                )
            };
            hessians.points.iter().zip(&restricted).map(at_one).collect()
        };
        Ok(at_each())
    }

    /// By Euler's identity, the Hessian of a form gives its gradient and its value.
    fn new(ground: &ReducedGround, degree: u32, u: &[u64], traced: &Matrix<u64>) -> Option<Self> {
        let k = &ground.k;
        let point = ground.point(u);
        let h = ground.untraced_form(traced);
        let mut gradient = h.apply(k, &point);
        k.scale(&mut gradient, &k.inv(&k.int(i64::from(degree) - 1))?);
        let value = k.mul(&k.dot(&gradient, &point), &k.inv(&k.int(degree.into()))?);

        let inverse = k.inv(&value)?;
        k.scale(&mut gradient, &inverse);
        let entry = |i, j| k.sub(&k.mul(&gradient[i], &gradient[j]), &k.mul(&h[(i, j)], &inverse));
        let hessian = ground.traced_form(&Matrix::from_fn(h.height(), h.width(), entry));
        Some(Self { value, gradient: hessian.apply(ground.field(), u), hessian })
    }

    /// The derivative of log g along a direction in the coordinates of the input.
    fn slope(&self, piece: &Piece, field: &PrimeField, v: &[u64]) -> Option<u64> {
        Some(field.dot(&self.gradient, &piece.rows.reduce(field)?.apply(field, v)))
    }
}

/// The factors of the traced piece, as terms aᵢ·lᵢ⁰, unless a prime shows that it is no such product.
fn find_factors(
    piece: &Piece,
    hessians: &Hessians<3>,
    sampler: &mut Sampler,
) -> Result<Option<Vec<Orbit>>, Error> {
    let at_prime = |field: &PrimeField| {
        let logarithms = Logarithm::at(piece, hessians, field)?;
        Ok(logarithms.and_then(|logarithms| image(piece, field, hessians, &logarithms)))
    };
    let Some(first) = at_prime(&first_prime(piece.ground(), sampler))? else { return Ok(None) };
    recover(piece.ground(), &first, &at_prime, sampler).map(Some)
}

/// The terms of the pencil at the first two points, if they give the slope of log g at the third.
fn image(
    piece: &Piece,
    field: &PrimeField,
    hessians: &Hessians<3>,
    logarithms: &[Logarithm],
) -> Option<Image> {
    let [a, b, c] = logarithms else { return None };
    let lu = Lu::new(field, a.hessian.clone());
    if lu.rank() < piece.coordinates() {
        return None;
    }
    let rows = piece.rows.reduce(field)?;
    let spectrum =
        Spectrum::new(field, &lu, &b.hessian, &a.gradient, Some(&rows), &Monitor::default())
            .ok()??;
    let [x, v, y] = hessians.points.each_ref().map(|point| probe::residues(field, point));
    // As terms of degree 1, their values at the first point are their masses.
    let mut image = spectrum.image(&spectrum.chi, 1, 1)?;
    let ring = image.ring.clone();
    image.weight = ring.mul(&image.weight, &image.at(&x));
    image.degree = 0;

    let slope = ring.mul(&ring.mul(&image.weight, &image.at(&v)), &ring.inv(&image.at(&y))?);
    (ring.trace(&slope) == c.slope(piece, field, &v)?).then_some(image)
}

/// Tests that the derivative of log g along v is Σ aᵢ·lᵢ(v)/lᵢ(x). Two forms with the same
/// logarithmic derivative differ by a constant factor.
///
/// Let G be the product of the m conjugates of g, and Λ that of all c factors. Without denominators
/// the identity is Λ·∂ᵥG = G·Σ aᵢ·lᵢ(v)·Λ/lᵢ, of degree md + c in x and v.
fn check(
    piece: &Piece,
    factors: &[Orbit],
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let m = piece.ground().degree();
    // The points at which G·Λ vanishes are passed over, which at most doubles the chance.
    let degree = (Integer::from(m) * piece.degree() + piece.coordinates()) * 2u32;
    // G and ∂ᵥG are determinants of order m. An entry is as long as three of the Hessian, since the
    // power of θ and the coordinates that multiply one are each no longer. E and P add theirs twice.
    let in_the_hessian = 2 * m * 3;
    let from_restricting = Integer::from(2 * piece.bits()) * in_the_hessian;
    // Λ and the sum are norms and traces of values of the lᵢ, so no longer than those of their squares.
    let of_the_factors = value_bits(factors, 2, None);
    let mut doubt = Doubt::new(budget);
    while doubt.remains()? {
        let field = &sampler.prime_field();
        let hessians = Hessians::<1>::draw(piece.subject().f, sampler)?;
        let x = probe::residues(field, &hessians.points[0]);
        let v = probe::residues(field, &sampler.point(x.len()));
        let Some(logarithms) = Logarithm::at(piece, &hessians, field)? else { continue };
        let slopes =
            logarithms[0].slope(piece, field, &v).zip(slope_of_product(field, factors, &x, &v));
        let Some((actual, expected)) = slopes else { continue };
        if actual != expected {
            return Err(Error::Unlucky);
        }
        let bits = hessians.polynomial_bits(in_the_hessian) + &from_restricting + &of_the_factors;
        doubt.record(miss(field, degree.clone(), bits, sampler));
    }
    Ok(())
}

fn slope_of_product(field: &PrimeField, factors: &[Orbit], x: &[u64], v: &[u64]) -> Option<u64> {
    let mut sum = 0;
    for orbit in factors {
        let l = Extension::absolute(field, orbit)?;
        let ratio = l.ring.mul(&l.at(v), &l.ring.inv(&l.at(x))?);
        field.add_to(
            &mut sum,
            &field.mul(&l.ring.trace(&ratio), &field.int(exponent(orbit)?.into())),
        );
    }
    Some(sum)
}

/// The weight of an orbit, if that is a positive integer.
fn exponent(orbit: &Orbit) -> Option<u32> {
    let qx = Polynomials(&Rationals);
    let denominator = orbit.denominator().cloned().unwrap_or_else(|| qx.one());
    let weight = Rational::from(orbit.coefficient().last()? / denominator.last()?);
    let is_whole = weight.is_integer() && qx.times(&denominator, &weight) == *orbit.coefficient();
    weight.numer().to_u32().filter(|_| is_whole)
}

/// The linear form of an orbit that is a single term over K, up to scale.
fn linear_form(piece: &Piece, orbit: &Orbit) -> Vec<Number> {
    let entries = entries_over(&piece.ground().k, orbit);
    entries.iter().map(|entry| entry.first().cloned().unwrap_or_default()).collect()
}

/// c = g/∏ lᵢ^aᵢ.
fn constant(
    piece: &Piece,
    hessians: &Hessians<3>,
    linear_forms: &[Vec<Number>],
    exponents: &[u32],
    sampler: &mut Sampler,
) -> Result<Number, Error> {
    let m = piece.ground().degree();
    let quotient = |field: &PrimeField, value: &Poly<u64>| {
        let ground = piece.ground().modulo(field)?;
        let k = &ground.k;
        let x = ground.point(&probe::residues(field, &hessians.points[0]));
        let mut product = k.one();
        for (l, &a) in linear_forms.iter().zip(exponents) {
            let l: Vec<_> = l.iter().map(|c| c.reduce(field)).collect::<Option<_>>()?;
            product = k.mul(&product, &k.pow(&k.dot(&l, &x), a.into()));
        }
        Some(vec![k.mul(value, &k.inv(&product)?).padded(field, m)])
    };
    let at_prime = |field: &PrimeField| {
        Ok(Logarithm::at(piece, hessians, field)?.and_then(|at| quotient(field, &at[0].value)))
    };
    let images = |fields: &[PrimeField], _: &[usize]| parallel::map(fields, at_prime).collect();
    let read = |_, residues: &Residues| residues.reconstruct(0..m);
    let c = lift(1, sampler, images, read)?.pop().ok_or(Error::Unlucky)?;
    Ok(Poly::new(&Rationals, c.to_rationals()))
}
