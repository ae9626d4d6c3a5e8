//! A circuit that is written as a sum of powers, taken apart without expanding them.
//!
//! Its numbers are computed in balls, so that cancellation among them cannot go unnoticed.

use waring_arith::{Integer, Rational, Ring};
use waring_numeric::Complex;
use waring_poly::{Gate, Polynomial, Power, SparsePolynomial, Symbol};
use waring_univariate::{Ball, Balls};

const PRECISION: u32 = 256;

/// Σ c·lᵈ, and some monomials besides.
pub(crate) struct PowerSum {
    /// Each c, with the n coefficients of l and then its constant term.
    pub(crate) powers: Vec<(Complex, Vec<Complex>)>,
    pub(crate) monomials: Vec<(Vec<Power>, Complex)>,
}

impl PowerSum {
    /// `None` if f is written in any other way, or if its numbers cancel too far.
    pub(crate) fn of(f: &Polynomial, degree: usize) -> Option<Self> {
        let balls = Balls::new(PRECISION);
        let symbols = f.symbols().iter().map(|symbol| value_of(symbol, &balls));
        let symbols = symbols.collect::<Option<_>>()?;
        let reader = Reader { balls, variables: f.variables(), symbols, degree };
        let Value { powers, monomials } = reader.value(f.circuit().gates())?;

        let power = |(c, l): &(Ball, Vec<Ball>)| {
            Some((rounded(c)?, l.iter().map(rounded).collect::<Option<_>>()?))
        };
        let monomial = |(monomial, c)| Some((monomial, rounded(&c)?));
        Some(Self {
            powers: powers.iter().map(power).collect::<Option<_>>()?,
            monomials: monomials.into_iter().map(monomial).collect::<Option<_>>()?,
        })
    }
}

fn value_of(symbol: &Symbol, balls: &Balls) -> Option<Ball> {
    match symbol {
        Symbol::Sqrt(k) => {
            // Twice the precision puts the error of the root inside the rounding of its ball.
            let root = (k.clone().abs() << (4 * PRECISION)).sqrt();
            let root = Rational::from((root, Integer::from(1) << (2 * PRECISION)));
            let zero = Rational::new();
            Some(if *k < 0 { balls.complex(&zero, &root) } else { balls.complex(&root, &zero) })
        }
        Symbol::Generator(field) => field.embedding().generator(PRECISION).ok(),
        _ => None,
    }
}

fn rounded(z: &Ball) -> Option<Complex> {
    if z.upper().is_zero() {
        return Some(Complex::ZERO);
    }
    let rounded = centre(z);
    (z.is_accurate_to(f64::MANTISSA_DIGITS) && rounded.norm().is_normal()).then_some(rounded)
}

/// The centre of a ball, with 0 for a part that is lost in its radius.
pub(crate) fn centre(z: &Ball) -> Complex {
    let (re, im) = z.centre();
    let [re, im] = [re, im].map(|x| if *x.as_abs() <= *z.radius() { 0.0 } else { x.to_f64() });
    Complex::new(re, im)
}

/// The value of a gate, in the shape of a [`PowerSum`].
#[derive(Default)]
struct Value {
    powers: Vec<(Ball, Vec<Ball>)>,
    monomials: Vec<(Vec<Power>, Ball)>,
}

impl Value {
    fn monomial(monomial: Vec<Power>, c: Ball) -> Self {
        Self { powers: vec![], monomials: vec![(monomial, c)] }
    }
}

struct Reader {
    balls: Balls,
    variables: usize,
    symbols: Vec<Ball>,
    degree: usize,
}

impl Reader {
    fn value(&self, gates: &[Gate]) -> Option<Value> {
        let mut stack: Vec<Value> = Vec::new();
        for gate in gates {
            let value = match gate {
                Gate::Terms(terms) => self.terms(terms),
                Gate::Sum(k) => sum(stack.split_off(stack.len().checked_sub(*k)?)),
                Gate::Product => self.product(stack.pop()?, stack.pop()?)?,
                Gate::Power(e) => self.power(stack.pop()?, *e)?,
                Gate::Inverse => {
                    Value::monomial(vec![], self.balls.inv(&self.constant(&stack.pop()?)?)?)
                }
                _ => return None,
            };
            stack.push(value);
        }
        stack.pop()
    }

    fn terms(&self, terms: &SparsePolynomial) -> Value {
        let mut value = Value::default();
        for (c, factors) in terms.terms() {
            let mut c = self.balls.complex(&c, Rational::ZERO);
            let mut monomial = Vec::new();
            for factor in factors {
                match (factor.variable as usize).checked_sub(self.variables) {
                    None => monomial.push(*factor),
                    Some(i) => {
                        let power = self.balls.pow(&self.symbols[i], factor.exponent.into());
                        c = self.balls.mul(&c, &power);
                    }
                }
            }
            value.monomials.push((monomial, c));
        }
        value
    }

    /// One of the two must be a constant.
    fn product(&self, a: Value, b: Value) -> Option<Value> {
        let (factor, mut value) = match self.constant(&a) {
            Some(factor) => (factor, b),
            None => (self.constant(&b)?, a),
        };
        let weights = value.powers.iter_mut().map(|(c, _)| c);
        for c in weights.chain(value.monomials.iter_mut().map(|(_, c)| c)) {
            *c = self.balls.mul(c, &factor);
        }
        Some(value)
    }

    fn power(&self, base: Value, exponent: u32) -> Option<Value> {
        if let Some(c) = self.constant(&base) {
            return Some(Value::monomial(vec![], self.balls.pow(&c, exponent.into())));
        }
        if exponent as usize != self.degree {
            return None;
        }
        Some(Value { powers: vec![(self.balls.one(), self.affine(&base)?)], monomials: vec![] })
    }

    fn constant(&self, value: &Value) -> Option<Ball> {
        if !value.powers.is_empty() || value.monomials.iter().any(|(m, _)| !m.is_empty()) {
            return None;
        }
        let mut total = self.balls.zero();
        for (_, c) in &value.monomials {
            self.balls.add_to(&mut total, c);
        }
        Some(total)
    }

    fn affine(&self, value: &Value) -> Option<Vec<Ball>> {
        if !value.powers.is_empty() {
            return None;
        }
        let mut coefficients = vec![self.balls.zero(); self.variables + 1];
        for (monomial, c) in &value.monomials {
            let position = match monomial[..] {
                [] => self.variables,
                [Power { variable, exponent: 1 }] => variable as usize,
                _ => return None,
            };
            self.balls.add_to(&mut coefficients[position], c);
        }
        Some(coefficients)
    }
}

/// Everything joins the longest summand, so that a deep chain of sums takes nearly linear time.
fn sum(mut summands: Vec<Value>) -> Value {
    summands.sort_by_key(|value| value.powers.len() + value.monomials.len());
    let mut total = summands.pop().unwrap_or_default();
    for summand in summands {
        total.powers.extend(summand.powers);
        total.monomials.extend(summand.monomials);
    }
    total
}

#[cfg(test)]
mod tests {
    use waring_io::read;

    use super::*;

    fn taken_apart(text: &str) -> Option<PowerSum> {
        PowerSum::of(&read::text(text, &read::Options::default()).unwrap().polynomial, 3)
    }

    #[test]
    fn only_sums_of_powers_are_taken_apart() {
        let sum = taken_apart("(x + I*y + 1/2)^3/sqrt(4) - 2*((x - y)^3 + x*y)").unwrap();
        let first = (0.5.into(), vec![Complex::ONE, Complex::I, 0.5.into()]);
        assert!(sum.powers.len() == 2 && sum.powers.contains(&first));
        assert!(sum.monomials.iter().map(|(_, c)| c.re).eq([-2.0]));
        for other in [
            "(x + y)^2*(x - y)",
            "(x + y)^3 + (x - y)^2",
            "x^3 + (sqrt(2)*sqrt(3) - sqrt(6))*(x + y)^3",
        ] {
            assert!(taken_apart(other).is_none(), "{other}");
        }
    }
}
