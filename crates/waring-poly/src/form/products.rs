//! A form as it was written, where that is a sum of products of linear forms.

use std::collections::BTreeMap;
use std::ops::Range;

use waring_arith::{Cancelled, Monitor, Rational, Rationals, Ring, parallel};
use waring_univariate::{NumberField, Poly, Polynomials};

use super::definition::Form;
use super::part::{Part, symbols_used};
use crate::circuit::{Gate, Outer, RootSum, summands, value};
use crate::polynomial::Symbol;
use crate::sparse::SparsePolynomial;

type Number = Poly<Rational>;

/// The entries that are not 0, by their variables. The first is 1.
pub type LinearForm = Vec<(usize, Number)>;

/// c·∏ lᵢ^aᵢ.
#[derive(Clone, Debug)]
pub struct Product {
    /// c, which is not 0.
    pub coefficient: Number,
    /// Each lᵢ with its aᵢ.
    pub factors: BTreeMap<LinearForm, u32>,
}

/// Some products over one field. In a rational form, they stand for the mean of their conjugates.
#[derive(Clone, Debug)]
pub struct Products {
    /// The coefficient field, or in a rational form that of the numbers which these are written with.
    pub field: NumberField,
    /// Each has the form's degree.
    pub products: Vec<Product>,
}

/// Multiplying out makes no more products than this.
const MOST_PRODUCTS: usize = 1 << 12;

impl Form {
    /// Each outermost summand as products, in the variables of the input and then the homogenising one.
    ///
    /// This is a guess for the caller to check: a sum over roots must occur linearly, and terms above the
    /// degree must cancel. `None` if some part cannot be read so.
    #[doc(hidden)]
    pub fn products(&self, monitor: &Monitor) -> Result<Option<Vec<Products>>, Cancelled> {
        let gates = self.polynomial.circuit().gates();
        let ranges = summands(gates);
        let of_summand = |(index, range): (usize, &Range<usize>)| {
            monitor.report("as typed", index, Some(ranges.len()))?;
            Ok(self.products_of(&gates[range.clone()]))
        };
        parallel::map(ranges.iter().enumerate(), of_summand).collect()
    }

    fn products_of(&self, gates: &[Gate]) -> Option<Products> {
        let z = self.polynomial.variables();
        let (field, symbols) = self.numbers_of(gates)?;
        let mut products = Reader { field: &field, symbols: &symbols, z }.read(gates)?;
        products.retain(|product| product.degree() <= u64::from(self.degree));
        for product in &mut products {
            let lacking = self.degree - product.degree() as u32;
            if lacking > 0 {
                product.factors.insert(vec![(z, field.one())], lacking);
            }
        }
        // In a form, whatever has a constant term must cancel.
        let is_kept = |l: &LinearForm| self.homogenised || l.iter().all(|(j, _)| *j < z);
        products.retain(|product| product.factors.keys().all(is_kept));
        Some(Products { field, products })
    }

    /// The field of a summand, and each symbol in it.
    fn numbers_of(&self, gates: &[Gate]) -> Option<(NumberField, Vec<Number>)> {
        let f = &self.polynomial;
        let own = Part::new(f, vec![], &symbols_used(gates, f.variables())).ok()?;
        let part = if self.coefficient_field.is_some() { &self.parts[0] } else { &own };
        let root_sum = gates.iter().find_map(|gate| match gate {
            Gate::RootSum(sum) => Some(sum),
            _ => None,
        });
        let modulus = match (&part.coefficient_field, root_sum) {
            (Some(known), None) => {
                return Some((known.embedding().field().clone(), part.symbols.clone()));
            }
            (Some(_), Some(_)) => return None,
            (None, Some(sum)) => self.modulus_of(sum)?,
            (None, None) => Poly::from_ints(&Rationals, &[0, 1]),
        };
        let field = NumberField::generated_by(&modulus).ok()?;
        let image = |symbol: &Symbol| match symbol {
            Symbol::Root => field.generator(),
            _ => field.zero(),
        };
        let symbols = f.symbols().iter().map(image).collect();
        Some((field, symbols))
    }

    fn modulus_of(&self, sum: &RootSum) -> Option<Poly<Rational>> {
        let qx = Polynomials(&Rationals);
        let mut point =
            vec![qx.zero(); self.polynomial.variables() + self.polynomial.symbols().len()];
        point[sum.symbol as usize] = qx.linear(Rational::ZERO);
        value::<Outer, _>(&qx, sum.modulus.gates(), &point)
    }
}

impl Product {
    fn constant(coefficient: Number) -> Self {
        Self { coefficient, factors: BTreeMap::new() }
    }

    fn degree(&self) -> u64 {
        self.factors.values().map(|&a| u64::from(a)).sum()
    }
}

/// Evaluates gates to lists of products. A constant term is the entry z of a linear form.
struct Reader<'a> {
    field: &'a NumberField,
    symbols: &'a [Number],
    z: usize,
}

impl Reader<'_> {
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
                    vec![Product::constant(self.field.inv(&sum.first()?.coefficient)?)]
                }
                (Gate::RootSum(sum), _) => {
                    let roots = Product::constant(self.field.int(self.field.degree() as i64));
                    self.times(&self.read(sum.body.gates())?, &[roots])?
                }
                _ => return None,
            });
        }
        stack.pop()
    }

    /// Those that differ only in their symbols are one.
    fn monomials(&self, terms: &SparsePolynomial) -> Vec<Product> {
        let field = self.field;
        let mut sums: BTreeMap<BTreeMap<usize, u32>, Number> = BTreeMap::new();
        for (c, monomial) in terms.terms() {
            let mut c = field.constant(c);
            let mut exponents = BTreeMap::new();
            for power in monomial.iter().filter(|power| power.exponent > 0) {
                match (power.variable as usize).checked_sub(self.z) {
                    Some(i) => {
                        c = field.mul(&c, &field.pow(&self.symbols[i], power.exponent.into()))
                    }
                    None => {
                        *exponents.entry(power.variable as usize).or_default() += power.exponent
                    }
                }
            }
            field.add_to(sums.entry(exponents).or_default(), &c);
        }
        let product = |(exponents, coefficient): (BTreeMap<usize, u32>, Number)| {
            let factors = exponents.into_iter().map(|(j, a)| (vec![(j, field.one())], a)).collect();
            Product { coefficient, factors }
        };
        sums.into_iter().filter(|(_, c)| !c.is_empty()).map(product).collect()
    }

    /// A sum of degree 1 is one linear form.
    fn joined(&self, sum: Vec<Product>) -> Vec<Product> {
        let field = self.field;
        if sum.iter().any(|product| product.degree() > 1) {
            return sum;
        }
        let mut entries: BTreeMap<usize, Number> = BTreeMap::new();
        for Product { coefficient, mut factors } in sum {
            let (l, _) = factors.pop_first().unwrap_or_else(|| (vec![(self.z, field.one())], 1));
            for (j, x) in l {
                field.add_to(entries.entry(j).or_default(), &field.mul(&x, &coefficient));
            }
        }
        entries.retain(|_, x| !x.is_empty());
        let Some((&first, lead)) = entries.first_key_value() else { return vec![] };
        let mut product = Product::constant(lead.clone());
        if let Some(inverse) = field.inv(lead).filter(|_| first != self.z) {
            product
                .factors
                .insert(entries.iter().map(|(&j, x)| (j, field.mul(x, &inverse))).collect(), 1);
        }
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
            Product { coefficient: self.field.mul(&x.coefficient, &y.coefficient), factors }
        };
        Some(a.iter().flat_map(|x| b.iter().map(|y| product(x, y))).collect())
    }

    fn power(&self, base: &[Product], e: u32) -> Option<Vec<Product>> {
        match base {
            [Product { coefficient, factors }] if e > 0 => {
                let factors = factors.iter().map(|(l, a)| (l.clone(), a * e)).collect();
                Some(vec![Product { coefficient: self.field.pow(coefficient, e.into()), factors }])
            }
            [] if e > 0 => Some(vec![]),
            _ => (0..e).try_fold(vec![Product::constant(self.field.one())], |so_far, _| {
                self.times(&so_far, base)
            }),
        }
    }
}
