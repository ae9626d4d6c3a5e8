//! Roots and factors modulo p, by Cantor and Zassenhaus's method.

use waring_arith::{Cancelled, Monitor, PrimeField, Ring, Sampler};

use crate::{Error, Poly, Polynomials, Quotient};

/// From this degree on, the two halves of a split go to two threads.
const PARALLEL_DEGREE: usize = 32;

/// The distinct roots in F_p of a non-zero f of degree n, in O(n² log p) expected operations.
pub fn roots_mod_p(field: &PrimeField, f: &Poly<u64>, sampler: &mut Sampler) -> Vec<u64> {
    let px = Polynomials(field);
    let Some(ring) = Quotient::new(field, f) else { return vec![] };
    let f = ring.modulus();
    if field.prime() == 2 {
        return (0..2).filter(|x| px.evaluate(f, x) == 0).collect();
    }
    if f.degree() == 1 {
        return vec![field.neg(&f[0])];
    }
    // A root x ≠ a has (x − a)^((p−1)/2) = ±1, and two roots differ in sign half of the time.
    let a = sampler.below(field.prime());
    let sign = ring.pow(&px.linear(&a), field.prime() / 2);
    let half = |value: i64, mut sampler: Sampler| {
        roots_mod_p(field, &px.gcd(f, &px.sub(&sign, &px.int(value))), &mut sampler)
    };
    let (first, second) = (sampler.fork(), sampler.fork());
    let (mut roots, others) = if f.degree() >= PARALLEL_DEGREE {
        rayon::join(|| half(1, first), || half(-1, second))
    } else {
        (half(1, first), half(-1, second))
    };
    roots.extend(others);
    roots.extend((px.evaluate(f, &a) == 0).then_some(a));
    roots
}

/// The monic irreducible factors of a square-free f of degree n, in O(n³ + n² log p) expected
/// operations.
pub fn factor_mod_p(
    field: &PrimeField,
    f: &Poly<u64>,
    sampler: &mut Sampler,
) -> Result<Vec<Poly<u64>>, Error> {
    let split = DistinctDegrees::new(field, f, sampler)?.ok_or(Error::NotSquareFree)?;
    Ok(split.factors(sampler))
}

/// A square-free polynomial, split into products of factors of equal degree.
pub(super) struct DistinctDegrees {
    pub(super) field: PrimeField,
    roots: Vec<u64>,
    /// Each degree from 2 on that occurs, with the product of its factors.
    products: Vec<(usize, Poly<u64>)>,
    /// Row j is t^(jp), modulo the product of all the non-linear factors.
    frobenius: Vec<Poly<u64>>,
}

impl DistinctDegrees {
    /// `None` unless f is square-free.
    pub(super) fn new(
        field: &PrimeField,
        f: &Poly<u64>,
        sampler: &mut Sampler,
    ) -> Result<Option<Self>, Cancelled> {
        let px = Polynomials(field);
        let Some(f) = px.monic(f).filter(|f| px.is_square_free(f)) else { return Ok(None) };
        let roots = roots_mod_p(field, &f, sampler);
        let linear = roots.iter().fold(px.one(), |g, x| px.mul(&g, &px.linear(x)));
        let mut rest = px.div_rem(&f, &linear).0;
        let mut split = Self { field: field.clone(), roots, products: vec![], frobenius: vec![] };
        let Some(ring) = Quotient::new(field, &rest) else { return Ok(Some(split)) };
        let t = ring.generator();
        let image = ring.pow(&t, field.prime());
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

    pub(super) fn factors(&self, sampler: &mut Sampler) -> Vec<Poly<u64>> {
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
            let a = Poly::new(field, sampler.residues(field, g.degree()));
            let trace = (1..k).fold(a.clone(), |sum, _| px.add(&a, &self.frobenius(&sum)));
            let sign = ring.pow(&ring.reduce(&trace), field.prime() / 2);
            let part = px.gcd(&g, &px.sub(&sign, &px.one()));
            pending.extend([(k, px.div_rem(&g, &part).0), (k, part)]);
        }
        factors
    }

    fn frobenius(&self, a: &Poly<u64>) -> Poly<u64> {
        let mut image = vec![0; self.frobenius.len()];
        for (c, row) in a.iter().zip(&self.frobenius) {
            self.field.add_scaled(&mut image, c, row);
        }
        Poly::new(&self.field, image)
    }
}

/// 1, c, …, cᵐ⁻¹. By the matrix of c, each takes m dot products, where a product in the ring takes 4m.
fn powers(
    ring: &Quotient<PrimeField>,
    c: &Poly<u64>,
    monitor: &Monitor,
) -> Result<Vec<Poly<u64>>, Cancelled> {
    let field = ring.base();
    let m = ring.degree();
    let rows = ring.multiplication(c.clone());
    let column = |j: usize| rows[j..].iter().step_by(m).copied().collect();
    let columns: Vec<Vec<u64>> = (0..m).map(column).collect();
    drop(rows);
    let times_c = |x: &Poly<u64>| columns.iter().map(|column| field.dot(x, column)).collect();
    let mut powers = vec![ring.one()];
    for k in 1..m {
        monitor.report("factoring", k, Some(m))?;
        powers.push(Poly::new(field, times_c(&powers[k - 1])));
    }
    Ok(powers)
}
