//! Summands of a polynomial that share a field for their symbols.
//!
//! A sum of conjugate pairs may hold dozens of independent square roots, which generate a field
//! of hopeless degree. Each pair alone is rational, and needs only its own small field.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use waring_arith::{Integer, Rational, Ring};
use waring_univariate::{Poly, Quotient};

use crate::circuit::{Jet, Outer, for_each_leaf, summands, value};
use crate::{CoefficientField, Error, Gate, Polynomial, Symbol};

#[derive(Clone, Debug)]
pub(super) struct Part {
    summands: Vec<Range<usize>>,
    pub(super) field: Option<CoefficientField>,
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
        let gates = f.circuit().gates();
        if !f.symbols().iter().any(|symbol| matches!(symbol, Symbol::Sqrt(_))) {
            return Ok(vec![Self::whole(f)?]);
        }
        let mut groups: BTreeMap<BTreeSet<usize>, Vec<Range<usize>>> = BTreeMap::new();
        for summand in summands(gates) {
            let mut used = BTreeSet::new();
            for_each_leaf(&gates[summand.clone()], &mut |terms| {
                let powers = terms.monomials().flatten();
                used.extend(
                    powers.filter_map(|p| (p.variable as usize).checked_sub(f.variables())),
                );
            });
            groups.entry(used).or_default().push(summand);
        }
        groups.into_iter().map(|(used, summands)| Self::new(f, summands, &used)).collect()
    }

    fn new(
        f: &Polynomial,
        summands: Vec<Range<usize>>,
        used: &BTreeSet<usize>,
    ) -> Result<Self, Error> {
        let (mut field, mut radicands) = (None, Vec::<Integer>::new());
        for &i in used {
            match &f.symbols()[i] {
                Symbol::Sqrt(k) => radicands.push(k.clone()),
                Symbol::Generator(given) => field = Some(given.clone()),
                Symbol::Root => {}
            }
        }
        if !radicands.is_empty() {
            field = Some(CoefficientField::with_square_roots(&radicands)?);
        }
        let image = |(i, symbol): (usize, &Symbol)| match (symbol, &field) {
            (Symbol::Sqrt(k), Some(field)) if used.contains(&i) => field.square_root(k),
            (Symbol::Generator(given), _) => Some(given.embedding().field().generator()),
            _ => None,
        };
        let symbols = f.symbols().iter().enumerate().map(image).map(Option::unwrap_or_default);
        Ok(Self { symbols: symbols.collect(), summands, field })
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
        let Some(field) = &self.field else {
            return Some(Poly::new(ring, vec![self.sum(ring, f, &self.padded(ring, x))?]));
        };
        let k = field.over(ring)?;
        self.value_over(&k, f, &x.iter().map(|x| k.constant(x.clone())).collect::<Vec<_>>())
    }

    /// The value of a part that was found rational. `None` if this value shows otherwise.
    pub(super) fn rational_value<R: Ring>(
        &self,
        ring: &R,
        f: &Polynomial,
        x: &[R::Elem],
    ) -> Option<R::Elem> {
        let mut value = self.algebraic_value(ring, f, x)?.padded(ring, 1);
        value.pop().filter(|_| value.is_empty())
    }

    /// The value at a point over the part's field.
    pub(super) fn value_over<R: Ring>(
        &self,
        k: &Quotient<R>,
        f: &Polynomial,
        x: &[Poly<R::Elem>],
    ) -> Option<Poly<R::Elem>> {
        self.sum(k, f, &self.with_symbols(k, x)?)
    }

    /// Adds the jet of a part that was found rational.
    pub(super) fn add_rational<R: Ring>(
        &self,
        jet: &mut Jet<R>,
        f: &Polynomial,
        x: &[R::Elem],
    ) -> Option<()> {
        let ring = &jet.ring().clone();
        let Some(field) = &self.field else { return self.add(jet, f, &self.padded(ring, x)) };
        let k = field.over(ring)?;
        let mut inner = Jet::new(&k, x.len(), true);
        self.add_over(&mut inner, f, &x.iter().map(|x| k.constant(x.clone())).collect::<Vec<_>>())?;
        let constant = |x: &Poly<R::Elem>| x.first().cloned().unwrap_or_else(|| ring.zero());
        ring.add_to(&mut jet.value, &constant(&inner.value));
        for (i, x) in jet.absorb(inner, &ring.one(), constant) {
            ring.add_to(&mut jet.gradient[i], &x);
        }
        Some(())
    }

    /// Adds the jet at a point over the part's field.
    pub(super) fn add_over<R: Ring>(
        &self,
        jet: &mut Jet<Quotient<R>>,
        f: &Polynomial,
        x: &[Poly<R::Elem>],
    ) -> Option<()> {
        let point = self.with_symbols(jet.ring(), x)?;
        self.add(jet, f, &point)
    }

    fn padded<R: Ring>(&self, ring: &R, x: &[R::Elem]) -> Vec<R::Elem> {
        x.iter().cloned().chain(self.symbols.iter().map(|_| ring.zero())).collect()
    }

    fn with_symbols<R: Ring>(
        &self,
        k: &Quotient<R>,
        x: &[Poly<R::Elem>],
    ) -> Option<Vec<Poly<R::Elem>>> {
        x.iter().cloned().map(Some).chain(self.symbols.iter().map(|s| s.reduce(k.base()))).collect()
    }

    fn sum<R: Ring>(&self, ring: &R, f: &Polynomial, point: &[R::Elem]) -> Option<R::Elem> {
        let mut sum = ring.zero();
        for summand in &self.summands {
            let gates = &f.circuit().gates()[summand.clone()];
            ring.add_to(&mut sum, &value::<Outer, R>(ring, gates, point)?);
        }
        Some(sum)
    }

    fn add<R: Ring>(&self, jet: &mut Jet<R>, f: &Polynomial, point: &[R::Elem]) -> Option<()> {
        let gates = f.circuit().gates();
        self.summands
            .iter()
            .try_for_each(|summand| jet.add::<Outer>(&gates[summand.clone()], point))
    }
}
