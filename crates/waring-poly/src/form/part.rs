//! Summands of a polynomial that share a coefficient field for their symbols.
//!
//! A sum of conjugate pairs may hold dozens of independent square roots, which generate a field
//! of hopeless degree. Each pair alone is rational, and needs only its own small field.
//!
//! Values and jets are `None` if a divisor is not a unit.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use waring_arith::{Rational, Ring};
use waring_univariate::{Poly, Quotient};

use crate::circuit::{Gate, Jet, Outer, Wanted, add_circuit, for_each_leaf, summands, value};
use crate::coefficients::CoefficientField;
use crate::error::Error;
use crate::polynomial::{Polynomial, Symbol};

#[derive(Clone, Debug)]
pub(super) struct Part {
    /// Each summand is a range of the polynomial's gates.
    summands: Vec<Range<usize>>,
    /// The field that the part's symbols generate, unless it has none.
    pub(super) coefficient_field: Option<CoefficientField>,
    /// Each symbol as a polynomial in θ, or 0 if the part has no use for it.
    pub(super) symbols: Vec<Poly<Rational>>,
}

impl Part {
    /// The polynomial in one piece.
    pub(super) fn whole(f: &Polynomial) -> Result<Self, Error> {
        let all = 0..f.circuit().gates().len();
        Self::new(f, vec![all], &(0..f.symbols().len()).collect())
    }

    /// The summands, grouped by the square roots that they hold.
    pub(super) fn groups(f: &Polynomial) -> Result<Vec<Self>, Error> {
        if !f.symbols().iter().any(|symbol| matches!(symbol, Symbol::Sqrt(_))) {
            return Ok(vec![Self::whole(f)?]);
        }
        let gates = f.circuit().gates();
        let mut groups: BTreeMap<BTreeSet<usize>, Vec<Range<usize>>> = BTreeMap::new();
        for summand in summands(gates) {
            let used = symbols_used(&gates[summand.clone()], f.variables());
            groups.entry(used).or_default().push(summand);
        }
        groups.into_iter().map(|(used, summands)| Self::new(f, summands, &used)).collect()
    }

    pub(super) fn new(
        f: &Polynomial,
        summands: Vec<Range<usize>>,
        used: &BTreeSet<usize>,
    ) -> Result<Self, Error> {
        let coefficient_field = generated_by(used.iter().map(|&i| &f.symbols()[i]))?;
        let mut symbols = vec![Poly::default(); f.symbols().len()];
        if let Some(coefficient_field) = &coefficient_field {
            for &i in used {
                symbols[i] = match &f.symbols()[i] {
                    Symbol::Sqrt(k) => coefficient_field.square_root(k).unwrap_or_default(),
                    Symbol::Generator(_) => coefficient_field.embedding().field().generator(),
                    Symbol::Root => continue,
                };
            }
        }
        Ok(Self { summands, coefficient_field, symbols })
    }

    /// The gates of each summand.
    pub(super) fn summands<'a>(&self, f: &'a Polynomial) -> impl Iterator<Item = &'a [Gate]> {
        self.summands.iter().map(|range| &f.circuit().gates()[range.clone()])
    }

    /// The value as a polynomial in θ.
    pub(super) fn algebraic_value<R: Ring>(
        &self,
        ring: &R,
        f: &Polynomial,
        x: &[R::Elem],
    ) -> Option<Poly<R::Elem>> {
        let Some(coefficient_field) = &self.coefficient_field else {
            let value = self.value(ring, f, &self.with_zeros(ring, x))?;
            return Some(Poly::new(ring, vec![value]));
        };
        let k = coefficient_field.over(ring)?;
        self.value_over(&k, f, &constants(&k, x))
    }

    /// The value of a part that was found rational. It is also `None` if it shows otherwise.
    pub(super) fn rational_value<R: Ring>(
        &self,
        ring: &R,
        f: &Polynomial,
        x: &[R::Elem],
    ) -> Option<R::Elem> {
        let value = self.algebraic_value(ring, f, x)?;
        if value.degree() > 0 { None } else { Some(constant_term(ring, &value)) }
    }

    /// The value at a point over the part's coefficient field.
    pub(super) fn value_over<R: Ring>(
        &self,
        k: &Quotient<R>,
        f: &Polynomial,
        x: &[Poly<R::Elem>],
    ) -> Option<Poly<R::Elem>> {
        self.value(k, f, &self.with_symbols(k, x)?)
    }

    /// Adds the jet of a part that was found rational.
    pub(super) fn add_rational<R: Ring>(
        &self,
        jet: &mut Jet<R>,
        f: &Polynomial,
        x: &[R::Elem],
    ) -> Option<()> {
        let ring = &jet.ring().clone();
        let Some(coefficient_field) = &self.coefficient_field else {
            return self.add(jet, f, &self.with_zeros(ring, x));
        };
        let k = coefficient_field.over(ring)?;
        let mut over_k = Jet::new(&k, x.len(), Wanted::Everything);
        self.add_over(&mut over_k, f, &constants(&k, x))?;
        jet.add_value(&constant_term(ring, &over_k.value));
        let gradient = jet.absorb(over_k, &ring.one(), |x| constant_term(ring, x));
        jet.add_gradient(&gradient);
        Some(())
    }

    /// Adds the jet at a point over the part's coefficient field.
    pub(super) fn add_over<R: Ring>(
        &self,
        jet: &mut Jet<Quotient<R>>,
        f: &Polynomial,
        x: &[Poly<R::Elem>],
    ) -> Option<()> {
        let point = self.with_symbols(jet.ring(), x)?;
        self.add(jet, f, &point)
    }

    /// The variables, then 0 in the place of each symbol.
    fn with_zeros<R: Ring>(&self, ring: &R, x: &[R::Elem]) -> Vec<R::Elem> {
        let mut point = x.to_vec();
        point.resize(x.len() + self.symbols.len(), ring.zero());
        point
    }

    /// The variables, then the value of each symbol.
    fn with_symbols<R: Ring>(
        &self,
        k: &Quotient<R>,
        x: &[Poly<R::Elem>],
    ) -> Option<Vec<Poly<R::Elem>>> {
        let mut point = x.to_vec();
        for symbol in &self.symbols {
            point.push(symbol.reduce(k.base())?);
        }
        Some(point)
    }

    fn value<R: Ring>(&self, ring: &R, f: &Polynomial, point: &[R::Elem]) -> Option<R::Elem> {
        let mut sum = ring.zero();
        for gates in self.summands(f) {
            ring.add_to(&mut sum, &value::<Outer, R>(ring, gates, point)?);
        }
        Some(sum)
    }

    fn add<R: Ring>(&self, jet: &mut Jet<R>, f: &Polynomial, point: &[R::Elem]) -> Option<()> {
        for gates in self.summands(f) {
            add_circuit::<Outer, R>(jet, gates, point)?;
        }
        Some(())
    }
}

/// The symbols that some gates use, counted from the first index after the variables.
pub(super) fn symbols_used(gates: &[Gate], variables: usize) -> BTreeSet<usize> {
    let mut used = BTreeSet::new();
    for_each_leaf(gates, &mut |terms| {
        let indices = terms.powers().iter().map(|power| power.variable as usize);
        used.extend(indices.filter_map(|index| index.checked_sub(variables)));
    });
    used
}

/// The field that some symbols generate, unless none of them is an algebraic number.
fn generated_by<'a>(
    symbols: impl Iterator<Item = &'a Symbol>,
) -> Result<Option<CoefficientField>, Error> {
    let mut radicands = Vec::new();
    for symbol in symbols {
        match symbol {
            Symbol::Sqrt(k) => radicands.push(k.clone()),
            // A generator is never mixed with square roots.
            Symbol::Generator(coefficient_field) => return Ok(Some(coefficient_field.clone())),
            Symbol::Root => {}
        }
    }
    if radicands.is_empty() {
        return Ok(None);
    }
    Ok(Some(CoefficientField::with_square_roots(&radicands)?))
}

fn constants<R: Ring>(k: &Quotient<R>, x: &[R::Elem]) -> Vec<Poly<R::Elem>> {
    x.iter().map(|x| k.constant(x.clone())).collect()
}

fn constant_term<R: Ring>(ring: &R, x: &Poly<R::Elem>) -> R::Elem {
    x.first().cloned().unwrap_or_else(|| ring.zero())
}
