//! Terms that add up to the monomial ∏ uᵢ^aᵢ.
//!
//! Let a₀ be the least exponent. For each other variable take weighted nodes t, with Σ w·tᵏ = 1 at
//! k = aᵢ and 0 at every other k ≤ aᵢ + a₀. In Σ ∏wᵢ·(u₀ + Σ tᵢuᵢ)ᵈ, over all choices of nodes, only
//! the monomial then survives. The aᵢ + 1 roots of unity are such nodes, and so are aᵢ + a₀ rational
//! ones.

use std::collections::HashSet;

use waring_arith::{Fractions, Integer, Integers, Rational, Rationals, Ring, Sampler, parallel};
use waring_poly::limits::Limit;
use waring_univariate::{Poly, Polynomials};

use super::small_points::small_integer;
use crate::error::Error;
use crate::piece::{Ground, Number};
use crate::question::Over;
use crate::terms::Conjugates;

const ORDER: Limit = Limit::new("order of the roots of unity in the terms of a monomial", 400);

/// A monomial in which every variable occurs.
pub(super) struct Monomial<'a> {
    exponents: &'a [u32],
    /// The variable u₀.
    least: usize,
}

/// Terms on the roots of a rational polynomial, without the multinomial in their weight.
struct RationalSet {
    modulus: Poly<Rational>,
    weight: Poly<Rational>,
    /// The entries other than that of u₀.
    nodes: Vec<Poly<Rational>>,
}

impl<'a> Monomial<'a> {
    pub(super) fn new(exponents: &'a [u32]) -> Self {
        let least = (0..exponents.len()).min_by_key(|&i| exponents[i]).unwrap_or(0);
        Self { exponents, least }
    }

    pub(super) fn least_exponent(&self) -> u32 {
        self.exponents[self.least]
    }

    fn other_exponents(&self) -> impl Iterator<Item = usize> {
        let others = self.exponents.iter().enumerate().filter(|&(i, _)| i != self.least);
        others.map(|(_, &a)| a as usize)
    }

    /// The most terms that [`terms`](Self::terms) gives. Over C it is the rank. It saturates.
    pub(super) fn count(&self, over: Over) -> usize {
        let extra = if over == Over::Complex { 1 } else { self.least_exponent() as usize };
        self.other_exponents().fold(1, |count, a| count.saturating_mul(a + extra))
    }

    /// It is a limit of so many terms: ∏(aᵢ + 1) without a greatest aᵢ. That is from Landsberg and Teitler's
    /// *On the ranks and border ranks of symmetric tensors*. It saturates.
    pub(super) fn limit_of(&self) -> usize {
        let mut exponents = self.exponents.to_vec();
        exponents.sort_unstable();
        exponents.pop();
        exponents.iter().fold(1, |count, &a| count.saturating_mul(a as usize + 1))
    }

    /// The terms, rational wherever that costs no more of them.
    pub(super) fn terms(
        &self,
        over: Over,
        ground: &Ground,
        sampler: &mut Sampler,
    ) -> Result<Vec<Conjugates<Number>>, Error> {
        let is_rational = over != Over::Complex || self.least_exponent() == 1;
        let sets = if is_rational { self.on_rational_nodes() } else { self.on_roots_of_unity()? };
        let mut scale = Rational::from(1);
        let mut degree = 0;
        for &a in self.exponents {
            degree += a;
            scale /= Integer::from(degree).binomial(a);
        }

        let px = Polynomials(&ground.k);
        let mut terms = Vec::new();
        for RationalSet { modulus, weight, nodes } in sets {
            let modulus = ground.extended(&modulus);
            let factors = if modulus.degree() == 1 {
                vec![modulus]
            } else {
                ground.factor(&modulus, sampler)?
            };
            for minpoly in factors {
                let reduced = |x: &Poly<Rational>| px.rem(&ground.extended(x), &minpoly);
                let mut form: Vec<_> = nodes.iter().map(reduced).collect();
                form.insert(self.least, px.one());
                let coefficient = reduced(&Polynomials(&Rationals).times(&weight, &scale));
                terms.push(Conjugates { minpoly, coefficient, form, denominator: px.one() });
            }
        }
        Ok(terms)
    }

    fn on_rational_nodes(&self) -> Vec<RationalSet> {
        let qx = Polynomials(&Rationals);
        let t = qx.linear(Rational::ZERO);
        let mut sets = vec![RationalSet { modulus: t.clone(), weight: qx.one(), nodes: vec![] }];
        for a in self.other_exponents() {
            let choices = weighted_nodes(a, self.least_exponent() as usize);
            for set in std::mem::take(&mut sets) {
                for (weight, node) in &choices {
                    let nodes = [&set.nodes[..], &[qx.constant(node.clone())]].concat();
                    sets.push(RationalSet {
                        modulus: t.clone(),
                        weight: qx.times(&set.weight, weight),
                        nodes,
                    });
                }
            }
        }
        sets
    }

    /// A choice of roots of unity ζᵢ has the weight ∏ ζᵢ/(aᵢ + 1). If t generates them all, its
    /// conjugates are the same powers of the other roots of t's cyclotomic polynomial.
    fn on_roots_of_unity(&self) -> Result<Vec<RationalSet>, Error> {
        let mut common = 1;
        for a in self.other_exponents() {
            common *= (a + 1) / gcd(common, a + 1);
            ORDER.check(common)?;
        }
        // Each choice is a list of powers of one root of unity, whose order is `common`.
        let mut choices = vec![vec![]];
        for a in self.other_exponents() {
            let powers = (0..common).step_by(common / (a + 1));
            choices = choices
                .iter()
                .flat_map(|start| powers.clone().map(|e| [&start[..], &[e]].concat()))
                .collect();
        }

        let share = Rational::from((1, choices.len()));
        let mut seen = HashSet::new();
        let mut sets = Vec::new();
        for choice in choices {
            if seen.contains(&choice) {
                continue;
            }
            for unit in (1..common).filter(|&unit| gcd(unit, common) == 1) {
                seen.insert(choice.iter().map(|e| e * unit % common).collect::<Vec<_>>());
            }
            let step = choice.iter().fold(common, |step, &e| gcd(step, e));
            let weight = Polynomials(&Rationals)
                .times(&power_of_t(choice.iter().sum::<usize>() % common / step), &share);
            let nodes = choice.iter().map(|e| power_of_t(e / step)).collect();
            sets.push(RationalSet { modulus: cyclotomic(common / step), weight, nodes });
        }
        Ok(sets)
    }
}

/// The weights and the nodes for an exponent a, without those whose weight is 0.
///
/// Weights on a + a₀ nodes can give any sums Σ w·tᵏ below k = a + a₀. The next is 0 if the polynomial
/// of the nodes has no term in tᵃ.
fn weighted_nodes(a: usize, least: usize) -> Vec<(Rational, Rational)> {
    let qx = Polynomials(&Rationals);
    let count = a + least;
    let nodes = if least % 2 == 1 { symmetric(count) } else { without_term(count, a) };
    // The weight at t is N(t)/q′(t), where q has the nodes as its roots and N is its quotient by tᵃ⁺¹.
    let mut leading = vec![Rational::new(); least];
    leading[0] = 1.into();
    for node in &nodes {
        for k in (1..least).rev() {
            let product = Rational::from(node * &leading[k - 1]);
            leading[k] -= product;
        }
    }
    leading.reverse();
    let Fractions { numerators, denominator } = Fractions::new(&nodes);
    let scale = Integers.pow(&denominator, count as u64 - 1);
    let weighted = |(t, whole): (&Rational, &Integer)| {
        let differences = numerators
            .iter()
            .filter(|&other| other != whole)
            .map(|other| Integer::from(whole - other));
        (qx.evaluate(&leading, t) * &scale / differences.product::<Integer>(), t.clone())
    };
    parallel::map(nodes.iter().zip(&numerators), weighted)
        .filter(|(weight, _)| !weight.is_zero())
        .collect()
}

/// The smallest integers that come with their negatives. Their polynomial is even or odd.
fn symmetric(count: usize) -> Vec<Rational> {
    (0..).skip(1 - count % 2).take(count).map(|index| small_integer(index).into()).collect()
}

/// Distinct nodes whose polynomial has no term in tᵃ. That is a linear condition on the last.
fn without_term(count: usize, a: usize) -> Vec<Rational> {
    let attempt = |second_last: usize| {
        let mut nodes = symmetric(count - 2);
        nodes.push(second_last.into());
        let q = with_roots(&nodes);
        let last = Rationals.inv(&q[a])? * &q[a - 1];
        (!nodes.contains(&last)).then(|| [nodes, vec![last]].concat())
    };
    (count / 2..)
        .find_map(attempt)
        .expect("the last node is a non-constant function of the one before")
}

fn with_roots(roots: &[Rational]) -> Poly<Rational> {
    let qx = Polynomials(&Rationals);
    roots.iter().fold(qx.one(), |q, root| qx.mul(&q, &qx.linear(root)))
}

fn power_of_t(e: usize) -> Poly<Rational> {
    Poly::new(&Rationals, (0..=e).map(|k| u8::from(k == e).into()).collect())
}

/// The polynomial of the roots of unity of exactly this order.
fn cyclotomic(order: usize) -> Poly<Rational> {
    let qx = Polynomials(&Rationals);
    let mut q = qx.sub(&power_of_t(order), &qx.one());
    for divisor in (1..order).filter(|&divisor| order.is_multiple_of(divisor)) {
        (q, _) = qx.div_rem(&q, &qx.gcd(&q, &qx.sub(&power_of_t(divisor), &qx.one())));
    }
    q
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
