//! Finite nodes. As an atom of moments, a term has one unless its linear form starts with 0.

use std::collections::VecDeque;

use waring_arith::{Rational, Rationals, Ring};

use crate::terms::Orbit;

pub(super) fn has_finite_node(orbit: &Orbit) -> bool {
    !orbit.entry(0).is_empty()
}

/// The same sum of squares, where each rational one without a finite node is turned against one that has:
///
/// (a + s²b)·(a·u² + b·v²) = (a·u + s·b·v)² + ab·(v − s·u)².
pub(super) fn turned_to_finite(mut squares: Vec<Orbit>) -> Vec<Orbit> {
    let rational = |orbit: &Orbit| {
        let (weight, l) = orbit.as_rational()?;
        let l: Vec<Rational> = (0..l.len()).map(|j| l.get(j).into_owned().into()).collect();
        Some((weight.clone(), l))
    };
    // The partners take turns, so that the numbers stay small.
    let mut partners: VecDeque<usize> =
        (0..squares.len()).filter(|&i| has_finite_node(&squares[i])).collect();
    for j in 0..squares.len() {
        let Some(&i) = partners.front().filter(|_| !has_finite_node(&squares[j])) else { continue };
        let Some(((a, u), (b, v))) = rational(&squares[i]).zip(rational(&squares[j])) else {
            continue;
        };
        let s = Rational::from(if Rationals.add(&a, &b) == 0 { 2 } else { 1 });
        let sb = Rationals.mul(&s, &b);
        let share = (Rationals.mul(&s, &sb) + &a).recip();
        let mut first = u.clone();
        Rationals.scale(&mut first, &a);
        Rationals.add_scaled(&mut first, &sb, &v);
        let mut second = v;
        Rationals.add_scaled(&mut second, &-s, &u);
        squares[i] = Orbit::normalised(&share, first, 2);
        squares[j] = Orbit::normalised(&(share * a * b), second, 2);
        partners.rotate_left(1);
        partners.push_back(j);
    }
    squares
}
