//! Roots and factors modulo p, by Cantor and Zassenhaus's method.

use waring_arith::{Cancelled, Finite, Integer, Monitor, PrimeField, Ring, Sampler};

use crate::{Error, Poly, Polynomials, Quotient};

/// From this degree on, the two halves of a split go to two threads.
const PARALLEL_DEGREE: usize = 32;

/// The distinct roots in F_p of a non-zero f of degree n, in O(n² log p) expected operations.
pub fn roots_mod_p(field: &PrimeField, f: &Poly<u64>, sampler: &mut Sampler) -> Vec<u64> {
    roots(field, f, sampler)
}

fn roots<F: Finite>(field: &F, f: &Poly<F::Elem>, sampler: &mut Sampler) -> Vec<F::Elem> {
    let px = Polynomials(field);
    let Some(ring) = Quotient::new(field, f) else { return vec![] };
    let f = ring.modulus();
    let is_root = |x: &F::Elem| field.is_zero(&px.evaluate(f, x));
    if field.characteristic() == 2 {
        return [field.zero(), field.one()].into_iter().filter(is_root).collect();
    }
    if f.degree() == 1 {
        return vec![field.neg(&f[0])];
    }
    // A root x ≠ a has (x − a)^((p−1)/2) = ±1, and two roots differ in sign half of the time.
    let a = field.uniform(sampler);
    let sign = power(&ring, &px.linear(&a), &(field.order() / 2));
    let half = |value: i64, mut sampler: Sampler| {
        roots(field, &px.gcd(f, &px.sub(&sign, &px.int(value))), &mut sampler)
    };
    let (first, second) = (sampler.fork(), sampler.fork());
    let (mut roots, others) = if f.degree() >= PARALLEL_DEGREE {
        rayon::join(|| half(1, first), || half(-1, second))
    } else {
        (half(1, first), half(-1, second))
    };
    roots.extend(others);
    roots.extend(is_root(&a).then_some(a));
    roots
}

/// The monic irreducible factors of a square-free f of degree n, in O(n³ + n² log p) expected
/// operations.
pub fn factor_mod_p(
    field: &PrimeField,
    f: &Poly<u64>,
    sampler: &mut Sampler,
) -> Result<Vec<Poly<u64>>, Error> {
    factors(field, f, sampler)
}

/// The same for a prime of any length.
pub(super) fn factors<F: Finite>(
    field: &F,
    f: &Poly<F::Elem>,
    sampler: &mut Sampler,
) -> Result<Vec<Poly<F::Elem>>, Error> {
    let split = DistinctDegrees::new(field, f, sampler)?.ok_or(Error::NotSquareFree)?;
    Ok(split.factors(sampler))
}

/// A square-free polynomial, split into products of factors of equal degree.
pub(super) struct DistinctDegrees<F: Finite = PrimeField> {
    pub(super) field: F,
    roots: Vec<F::Elem>,
    /// Each degree from 2 on that occurs, with the product of its factors.
    products: Vec<(usize, Poly<F::Elem>)>,
    /// Row j is t^(jp), modulo the product of all the non-linear factors.
    frobenius: Vec<Poly<F::Elem>>,
}

impl<F: Finite> DistinctDegrees<F> {
    /// `None` unless f is square-free.
    pub(super) fn new(
        field: &F,
        f: &Poly<F::Elem>,
        sampler: &mut Sampler,
    ) -> Result<Option<Self>, Cancelled> {
        let px = Polynomials(field);
        let Some(f) = px.monic(f) else { return Ok(None) };
        let roots = roots(field, &f, sampler);
        let mut split = Self { field: field.clone(), roots, products: vec![], frobenius: vec![] };
        if split.roots.len() == f.degree() {
            return Ok(Some(split));
        }
        if !px.is_square_free(&f) {
            return Ok(None);
        }
        let linear = split.roots.iter().fold(px.one(), |g, x| px.mul(&g, &px.linear(x)));
        let mut rest = px.div_rem(&f, &linear).0;
        let Some(ring) = Quotient::new(field, &rest) else { return Ok(Some(split)) };
        let t = ring.generator();
        let image = power(&ring, &t, &field.order());
        split.frobenius = powers(&ring, &image, sampler.monitor())?;

        // Invariant: `power` is t^(p^k), and `rest` has no factor of degree k or less.
        let (mut power, mut k) = (image, 1);
        while 2 * (k + 1) <= rest.degree() {
            sampler.monitor().report("factoring", 2 * k, Some(rest.degree()))?;
            (power, k) = (split.frobenius(&power), k + 1);
            let product = px.gcd(&rest, &px.sub(&power, &t));
            if product.degree() > 0 {
                rest = px.div_rem(&rest, &product).0;
                split.products.push((k, product));
            }
        }
        split.products.extend((rest.degree() > 0).then(|| (rest.degree(), rest)));
        Ok(Some(split))
    }

    /// The degree of each irreducible factor.
    pub(super) fn degrees(&self) -> Vec<usize> {
        let higher = self.products.iter().flat_map(|(k, g)| vec![*k; g.degree() / k]);
        self.roots.iter().map(|_| 1).chain(higher).collect()
    }

    pub(super) fn factors(&self, sampler: &mut Sampler) -> Vec<Poly<F::Elem>> {
        let (field, px) = (&self.field, Polynomials(&self.field));
        let mut factors: Vec<_> = self.roots.iter().map(|x| px.linear(x)).collect();
        let mut pending = self.products.clone();
        while let Some((k, g)) = pending.pop() {
            let Some(ring) = Quotient::new(field, &g) else { continue };
            if g.degree() == k {
                factors.push(g);
                continue;
            }
            // The trace of a random element is an independent uniform scalar on each factor.
            let a = Poly::new(field, field.vector(g.degree(), sampler));
            let trace = (1..k).fold(a.clone(), |sum, _| px.add(&a, &self.frobenius(&sum)));
            let sign = power(&ring, &ring.reduce(&trace), &(field.order() / 2));
            let part = px.gcd(&g, &px.sub(&sign, &px.one()));
            pending.extend([(k, px.div_rem(&g, &part).0), (k, part)]);
        }
        factors
    }

    fn frobenius(&self, a: &Poly<F::Elem>) -> Poly<F::Elem> {
        let mut image = vec![self.field.zero(); self.frobenius.len()];
        for (c, row) in a.iter().zip(&self.frobenius) {
            self.field.add_scaled(&mut image, c, row);
        }
        Poly::new(&self.field, image)
    }
}

/// 1, c, …, cᵐ⁻¹. By the matrix of c, each takes m dot products, where a product in the ring takes 4m.
fn powers<F: Finite>(
    ring: &Quotient<F>,
    c: &Poly<F::Elem>,
    monitor: &Monitor,
) -> Result<Vec<Poly<F::Elem>>, Cancelled> {
    let field = ring.base();
    let m = ring.degree();
    let rows = ring.multiplication(c.clone());
    let column = |j: usize| rows[j..].iter().step_by(m).cloned().collect();
    let columns: Vec<Vec<F::Elem>> = (0..m).map(column).collect();
    drop(rows);
    let times_c = |x: &Poly<F::Elem>| columns.iter().map(|column| field.dot(x, column)).collect();
    let mut powers = vec![ring.one()];
    for k in 1..m {
        monitor.report("factoring", k, Some(m))?;
        powers.push(Poly::new(field, times_c(&powers[k - 1])));
    }
    Ok(powers)
}

/// aᵉ, for an exponent of any length.
fn power<R: Ring>(ring: &R, a: &R::Elem, e: &Integer) -> R::Elem {
    let mut power = ring.one();
    for bit in (0..e.significant_bits()).rev() {
        power = ring.mul(&power, &power);
        if e.get_bit(bit) {
            power = ring.mul(&power, a);
        }
    }
    power
}
