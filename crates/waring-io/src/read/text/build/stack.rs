//! The operands of the parser. Constants and monomials fold; all else becomes a circuit.

use waring_arith::{Integer, bit_length};
use waring_poly::limits::DEGREE;
use waring_poly::{Circuit, Power, SparsePolynomial};

use super::sum::Sum;
use crate::read::error::{Error, Result};
use crate::read::limits::FACTORS;
use crate::read::number::{Allowance, Number};

/// Words that multiplying terms into sums may write, for each byte of input and besides.
const SPREAD_PER_BYTE: u64 = 4;
const SPREAD_FLOOR: u64 = 1 << 16;

enum Shape {
    /// A coefficient, times the powers from `start` on.
    Term(Number),
    Sum(Box<Sum>),
}

struct Operand {
    shape: Shape,
    start: usize,
    /// Whether a variable occurs in it.
    variable: bool,
}

/// The monomials of the operands lie end to end, so two terms multiply without moving any.
pub(crate) struct Stack {
    operands: Vec<Operand>,
    powers: Vec<Power>,
    pub(crate) allowance: Allowance,
    spread: u64,
    factors: u64,
}

impl Stack {
    pub(crate) fn for_input(bytes: usize) -> Self {
        let allowance = Allowance::for_input(bytes);
        let spread = SPREAD_FLOOR + SPREAD_PER_BYTE * bytes as u64;
        Self { operands: vec![], powers: vec![], allowance, spread, factors: 0 }
    }

    #[inline]
    pub(crate) fn push_number(&mut self, number: Number) {
        self.push(Shape::Term(number), false);
    }

    #[inline]
    pub(crate) fn push_power(&mut self, power: Power, variable: bool) {
        self.push(Shape::Term(Number::Word(1)), variable);
        self.powers.push(power);
    }

    pub(crate) fn push_circuit(&mut self, circuit: Circuit, variable: bool) {
        self.push(Shape::Sum(Sum::of(circuit).into()), variable);
    }

    pub(crate) fn push_terms(&mut self, terms: SparsePolynomial, variable: bool) {
        self.push(Shape::Sum(Sum::of_terms(terms).into()), variable);
    }

    /// Takes the top operand, with whether it has a variable.
    pub(crate) fn pop_circuit(&mut self) -> Result<(Circuit, bool)> {
        self.factors += 1;
        FACTORS.check(self.factors)?;
        let top = self.pop();
        let variable = top.variable;
        Ok((self.sum(top).into_circuit(), variable))
    }

    /// Takes the top operand, if it is a rational number.
    pub(crate) fn pop_number(&mut self) -> Option<Number> {
        let end = self.powers.len();
        let constant = |top: &mut Operand| top.start == end && matches!(top.shape, Shape::Term(_));
        match self.operands.pop_if(constant)?.shape {
            Shape::Term(number) => Some(number),
            Shape::Sum(_) => None,
        }
    }

    #[inline]
    pub(crate) fn add(&mut self) -> Result<()> {
        let (right, left) = (self.pop(), self.pop());
        let variable = left.variable || right.variable;
        let shape = match (left.shape, right.shape) {
            (Shape::Term(a), Shape::Term(b)) if left.start == self.powers.len() => {
                Shape::Term(a.plus(&b, &mut self.allowance)?)
            }
            (Shape::Term(a), Shape::Term(b)) => {
                let mut sum = Box::<Sum>::default();
                sum.push(a, &self.powers[left.start..right.start]);
                sum.push(b, &self.powers[right.start..]);
                Shape::Sum(sum)
            }
            (Shape::Sum(mut sum), Shape::Term(c)) | (Shape::Term(c), Shape::Sum(mut sum)) => {
                sum.push(c, &self.powers[left.start..]);
                Shape::Sum(sum)
            }
            (Shape::Sum(mut a), Shape::Sum(b)) => {
                a.merge(*b);
                Shape::Sum(a)
            }
        };
        self.powers.truncate(left.start);
        self.push(shape, variable);
        Ok(())
    }

    #[inline]
    pub(crate) fn multiply(&mut self) -> Result<()> {
        let (right, left) = (self.pop(), self.pop());
        let (start, variable) = (left.start, left.variable || right.variable);
        let shape = match (left.shape, right.shape) {
            (Shape::Term(a), Shape::Term(b)) => Shape::Term(a.times(b, &mut self.allowance)?),
            (Shape::Sum(mut sum), Shape::Term(c)) | (Shape::Term(c), Shape::Sum(mut sum)) => {
                if !sum.spread(&c, &self.powers[start..], &mut self.spread, &mut self.allowance)? {
                    let mut term = SparsePolynomial::default();
                    c.push_to(&mut term, &self.powers[start..]);
                    *sum = self.product(term.into(), std::mem::take(&mut *sum).into_circuit())?;
                }
                self.powers.truncate(start);
                Shape::Sum(sum)
            }
            (Shape::Sum(a), Shape::Sum(b)) => {
                Shape::Sum(self.product(a.into_circuit(), b.into_circuit())?.into())
            }
        };
        self.operands.push(Operand { shape, start, variable });
        Ok(())
    }

    #[inline]
    pub(crate) fn negate(&mut self) -> Result<()> {
        if let Some(Operand { shape: Shape::Term(c), .. }) = self.operands.last_mut() {
            *c = std::mem::replace(c, Number::Word(0)).negated();
            return Ok(());
        }
        self.push_number(Number::Word(-1));
        self.multiply()
    }

    /// Inverts the top operand, or fails with this message if it has a variable.
    pub(crate) fn invert(&mut self, message: &str) -> Result<()> {
        if let Some(number) = self.pop_number() {
            self.push_number(number.inverse()?);
            return Ok(());
        }
        let (circuit, false) = self.pop_circuit()? else { return Err(Error::new(message)) };
        self.push_circuit(circuit.inverse(), false);
        Ok(())
    }

    /// Raises the top operand to an integer power.
    pub(crate) fn raise(&mut self, exponent: Integer) -> Result<()> {
        if exponent < 0 {
            self.invert("a negative power of a variable is not polynomial")?;
        }
        let exponent = exponent.abs();
        if exponent == 1 {
            return Ok(());
        }
        if let Some(number) = self.pop_number() {
            let power = number.pow(&exponent, &mut self.allowance)?;
            self.push_number(power);
            return Ok(());
        }
        let e = exponent.to_u32().unwrap_or(u32::MAX);
        DEGREE.check(e)?;
        let mut top = self.pop();
        let Shape::Term(c) = top.shape else {
            self.operands.push(top);
            let (circuit, variable) = self.pop_circuit()?;
            self.push_circuit(circuit.pow(e), variable);
            return Ok(());
        };
        if e == 0 {
            self.powers.truncate(top.start);
            top.variable = false;
        }
        // Each pass at least doubles the exponents, so the limit bounds the number of passes.
        for power in &mut self.powers[top.start..] {
            power.exponent = power.exponent.saturating_mul(e);
            DEGREE.check(power.exponent)?;
        }
        top.shape = Shape::Term(match c {
            Number::Word(1) => c,
            _ => c.pow(&exponent, &mut self.allowance)?,
        });
        self.operands.push(top);
        Ok(())
    }

    /// Replaces the top operand by its square root. `symbol` gives the index of √k.
    pub(crate) fn square_root(
        &mut self,
        symbol: impl FnOnce(Integer) -> Result<u32>,
    ) -> Result<()> {
        let Some(number) = self.pop_number().map(Number::reduced) else {
            return Err(Error::new("a square root, or a power ½, must be of a rational number"));
        };
        let (p, q) = number.into_parts();
        self.allowance.product(bit_length(&p), bit_length(&q))?;
        let k = p * &q;
        // A root costs a few products.
        (0..3).try_for_each(|_| self.allowance.product(bit_length(&k) / 2, bit_length(&k) / 2))?;
        if k.is_perfect_square() {
            self.push_number(Number::new(k.sqrt(), q));
        } else {
            self.push_number(Number::new(1.into(), q));
            self.powers.push(Power { variable: symbol(k)?, exponent: 1 });
        }
        Ok(())
    }

    fn product(&mut self, a: Circuit, b: Circuit) -> Result<Sum> {
        self.factors += 2;
        FACTORS.check(self.factors)?;
        Ok(Sum::of(a.times(b)))
    }

    fn sum(&mut self, operand: Operand) -> Sum {
        let mut sum = Sum::default();
        match operand.shape {
            Shape::Term(c) => sum.push(c, &self.powers[operand.start..]),
            Shape::Sum(boxed) => sum = *boxed,
        }
        self.powers.truncate(operand.start);
        sum
    }

    #[inline]
    fn push(&mut self, shape: Shape, variable: bool) {
        self.operands.push(Operand { shape, start: self.powers.len(), variable });
    }

    #[inline]
    fn pop(&mut self) -> Operand {
        self.operands.pop().expect("the parser pushes an operand for each that an operator takes")
    }
}
