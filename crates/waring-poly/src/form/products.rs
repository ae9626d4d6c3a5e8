//! A form as it was written, where that is a sum of products of linear forms.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use waring_arith::{Cancelled, Monitor, Rational, Rationals, Ring, parallel};
use waring_univariate::{NumberField, Poly, Polynomials, Quotient};

use super::definition::Form;
use super::part::{Part, symbols_used};
use crate::circuit::{Gate, Inner, RootSum, summands, value};
use crate::sparse::SparsePolynomial;

/// K[t]/(χ), for the coefficient field K. K itself is the case χ = t.
type Roots = Quotient<NumberField>;

/// A polynomial in t over K.
type Number = Poly<Poly<Rational>>;

/// The entries that are not 0, by their variables.
pub type LinearForm = Vec<(usize, Number)>;

/// c·∏ lᵢ^aᵢ.
#[derive(Clone, Debug)]
pub struct Product {
    /// The product is summed over the roots t of this ring's modulus. Without one, it has no t.
    pub roots: Option<Arc<Roots>>,
    /// c, which is not 0.
    pub coefficient: Number,
    /// Each lᵢ with its aᵢ.
    pub factors: BTreeMap<LinearForm, u32>,
}

/// Multiplying out makes no more products than this.
const MOST_PRODUCTS: usize = 1 << 12;

impl Form {
    /// The form as a sum of products over its coefficient field `k`, in the variables of the input and then
    /// the homogenising one.
    ///
    /// This is a guess for the caller to check: terms above the degree must cancel. `None` if two sums
    /// over roots are multiplied, or the products are too many.
    #[doc(hidden)]
    pub fn products(
        &self,
        k: &NumberField,
        monitor: &Monitor,
    ) -> Result<Option<Vec<Product>>, Cancelled> {
        let gates = self.polynomial.circuit().gates();
        let ranges = summands(gates);
        let of_summand = |(index, range): (usize, &Range<usize>)| {
            monitor.report("as typed", index, Some(ranges.len()))?;
            Ok(self.products_of(k, &gates[range.clone()]))
        };
        let summands: Result<Option<Vec<_>>, _> =
            parallel::map(ranges.iter().enumerate(), of_summand).collect();
        Ok(summands?.map(|summands| summands.into_iter().flatten().collect()))
    }

    fn products_of(&self, k: &NumberField, gates: &[Gate]) -> Option<Vec<Product>> {
        let z = self.polynomial.variables();
        let mut products = self.read(k, gates)?;
        products.retain(|product| product.degree() <= u64::from(self.degree));
        for product in &mut products {
            let lacking = self.degree - product.degree() as u32;
            if lacking > 0 {
                product.factors.insert(vec![(z, Polynomials(k).one())], lacking);
            }
        }
        // In a form, whatever has a constant term must cancel.
        let is_kept = |l: &LinearForm| self.homogenised || l.iter().all(|(j, _)| *j < z);
        products.retain(|product| product.factors.keys().all(is_kept));
        Some(products)
    }

    fn read(&self, k: &NumberField, gates: &[Gate]) -> Option<Vec<Product>> {
        let f = &self.polynomial;
        let z = f.variables();
        let kx = Polynomials(k);
        let own = Part::new(f, vec![], &symbols_used(gates, z)).ok()?;
        let part = if self.coefficient_field.is_some() { &self.parts[0] } else { &own };
        let Some(larger) = part.coefficient_field.as_ref().filter(|_| k.degree() == 1) else {
            let ring = Arc::new(Roots::new(k, &kx.linear(&k.zero()))?);
            let symbols = part.symbols.iter().map(|x| kx.constant(x.clone())).collect();
            return Reader { ring, symbols, z }.read(gates);
        };

        // A rational form is the mean of its conjugates, so each summand may be replaced by its own mean.
        let extended = |x: &Poly<Rational>| x.map(k, |c| k.constant(c.clone()));
        let field = larger.embedding().field();
        let ring = Arc::new(Roots::new(k, &extended(field.modulus()))?);
        let share = extended(&Polynomials(&Rationals).constant((1, field.degree()).into()));
        let reader = Reader { ring, symbols: part.symbols.iter().map(extended).collect(), z };
        let products = reader.read(gates)?;
        reader.summed(reader.times(&products, &[Product::constant(share)])?)
    }
}

impl Product {
    fn constant(coefficient: Number) -> Self {
        Self { roots: None, coefficient, factors: BTreeMap::new() }
    }

    fn degree(&self) -> u64 {
        self.factors.values().map(|&a| u64::from(a)).sum()
    }
}

/// Evaluates gates to lists of products. A constant term is the entry z of a linear form.
struct Reader {
    ring: Arc<Roots>,
    symbols: Vec<Number>,
    z: usize,
}

impl Reader {
    fn read(&self, gates: &[Gate]) -> Option<Vec<Product>> {
        let mut stack: Vec<Vec<Product>> = Vec::new();
        for gate in gates {
            let operands = stack.split_off(stack.len() - gate.arity());
            stack.push(match (gate, &operands[..]) {
                (Gate::Terms(terms), _) => self.joined(self.monomials(terms)),
                (Gate::Sum(_), _) => self.joined(operands.into_iter().flatten().collect()),
                (Gate::Product, [a, b]) => self.times(a, b)?,
                (Gate::Power(e), [base]) => self.power(base, *e)?,
                (Gate::Inverse, [sum]) => {
                    vec![Product::constant(self.ring.inv(&sum.first()?.coefficient)?)]
                }
                (Gate::RootSum(sum), _) => self.root_sum(sum)?,
                _ => return None,
            });
        }
        stack.pop()
    }

    fn root_sum(&self, sum: &RootSum) -> Option<Vec<Product>> {
        if self.ring.degree() > 1 {
            return None;
        }
        let k = self.ring.base();
        let kx = Polynomials(k);
        let mut point = vec![kx.zero(); self.z];
        point.extend_from_slice(&self.symbols);
        point.resize(point.len().max(sum.symbol as usize + 1), kx.zero());
        point[sum.symbol as usize] = kx.linear(&k.zero());
        let modulus = kx.monic(&value::<Inner, _>(&kx, sum.modulus.gates(), &point)?)?;
        let ring = Arc::new(Roots::new(k, &modulus)?);
        let symbols = point[self.z..].iter().map(|x| kx.rem(x, &modulus)).collect();
        let inner = Self { ring, symbols, z: self.z };
        inner.summed(inner.read(sum.body.gates())?)
    }

    /// Each product, summed over the roots of this ring.
    fn summed(&self, products: Vec<Product>) -> Option<Vec<Product>> {
        let sum = |product: Product| {
            let roots = Some(Arc::clone(&self.ring));
            product.roots.is_none().then_some(Product { roots, ..product })
        };
        products.into_iter().map(sum).collect()
    }

    /// In the order in which they are written. Neighbours that differ only in their symbols are one.
    fn monomials(&self, terms: &SparsePolynomial) -> Vec<Product> {
        let ring = &*self.ring;
        let mut sums: Vec<(BTreeMap<usize, u32>, Number)> = Vec::new();
        for (c, monomial) in terms.terms() {
            let mut c = ring.constant(ring.base().constant(c));
            let mut exponents = BTreeMap::new();
            for power in monomial.iter().filter(|power| power.exponent > 0) {
                match (power.variable as usize).checked_sub(self.z) {
                    Some(i) => c = ring.mul(&c, &ring.pow(&self.symbols[i], power.exponent.into())),
                    None => {
                        *exponents.entry(power.variable as usize).or_default() += power.exponent
                    }
                }
            }
            match sums.last_mut() {
                Some((last, sum)) if *last == exponents => ring.add_to(sum, &c),
                _ => sums.push((exponents, c)),
            }
        }
        let product = |(exponents, coefficient): (BTreeMap<usize, u32>, Number)| {
            let factors = exponents.into_iter().map(|(j, a)| (vec![(j, ring.one())], a)).collect();
            Product { roots: None, coefficient, factors }
        };
        sums.into_iter().filter(|(_, c)| !c.is_empty()).map(product).collect()
    }

    /// A sum of degree 1 is one linear form.
    fn joined(&self, sum: Vec<Product>) -> Vec<Product> {
        let ring = &*self.ring;
        if sum.iter().any(|product| product.degree() > 1 || product.roots.is_some()) {
            return sum;
        }
        let mut entries: BTreeMap<usize, Number> = BTreeMap::new();
        for Product { coefficient, mut factors, .. } in sum {
            let (l, _) = factors.pop_first().unwrap_or_else(|| (vec![(self.z, ring.one())], 1));
            for (j, x) in l {
                ring.add_to(entries.entry(j).or_default(), &ring.mul(&x, &coefficient));
            }
        }
        entries.retain(|_, x| !x.is_empty());
        let Some((&first, lead)) = entries.first_key_value() else { return vec![] };
        if first == self.z {
            return vec![Product::constant(lead.clone())];
        }
        // The first entry becomes 1 where it can, so that equal factors are seen to be.
        let unit = ring.inv(lead).map(|inverse| (lead.clone(), inverse));
        let (lead, inverse) = unit.unwrap_or_else(|| (ring.one(), ring.one()));
        let mut product = Product::constant(lead);
        let l = entries.iter().map(|(&j, x)| (j, ring.mul(x, &inverse))).collect();
        product.factors.insert(l, 1);
        vec![product]
    }

    fn times(&self, a: &[Product], b: &[Product]) -> Option<Vec<Product>> {
        if a.len() * b.len() > MOST_PRODUCTS.max(a.len()).max(b.len()) {
            return None;
        }
        let product = |x: &Product, y: &Product| {
            let mut factors = x.factors.clone();
            for (l, exponent) in &y.factors {
                *factors.entry(l.clone()).or_default() += exponent;
            }
            let roots = match (&x.roots, &y.roots) {
                (Some(_), Some(_)) => return None,
                (roots, None) | (None, roots) => roots.clone(),
            };
            let ring = roots.as_ref().unwrap_or(&self.ring);
            Some(Product { coefficient: ring.mul(&x.coefficient, &y.coefficient), roots, factors })
        };
        a.iter().flat_map(|x| b.iter().map(|y| product(x, y))).collect()
    }

    fn power(&self, base: &[Product], e: u32) -> Option<Vec<Product>> {
        match base {
            [Product { roots: None, coefficient, factors }] if e > 0 => {
                let factors = factors.iter().map(|(l, a)| (l.clone(), a * e)).collect();
                let coefficient = self.ring.pow(coefficient, e.into());
                Some(vec![Product { roots: None, coefficient, factors }])
            }
            [] if e > 0 => Some(vec![]),
            _ => (0..e).try_fold(vec![Product::constant(self.ring.one())], |so_far, _| {
                self.times(&so_far, base)
            }),
        }
    }
}
