//! Solving by p-adic lifting: Dixon, *Exact solution of linear equations using p-adic expansions*.
//!
//! Write A = Σ Aₖpᵏ, b = Σ bₖpᵏ and x = Σ xₖpᵏ. In Ax = b, the digit at pᵐ gives A₀xₘ modulo p from the
//! earlier digits of x and a carry. So one inverse modulo p serves every digit, and all the
//! arithmetic is on words.

use waring_arith::rug::ops::Pow;
use waring_arith::{
    Cancelled, Fractions, Integer, Integers, PrimeField, Primes, Ring, bit_length, parallel,
};

use super::hadamard;
use crate::modular::Lu;
use crate::product::product;
use crate::{Matrix, ScaledMatrix};

/// Bits beyond those of numerator and denominator, which rational reconstruction asks for.
const SLACK: u64 = 36;

/// An attempt to read the answer early comes at this fraction of the next one.
const GROWTH: usize = 4;

/// A⁻¹B over its least denominator, or `None` if A is singular.
///
/// For entries of b bits, a column takes O(n(b + log n)) digits of O(n²b) operations each. It takes
/// fewer if the answer is small.
pub fn solve_by_dixon(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    primes: &Primes,
) -> Result<Option<ScaledMatrix>, Cancelled> {
    let n = a.height();
    assert!(a.width() == n && b.height() == n, "A is square, and B as high");
    let Some(system) = System::new(a, primes)? else { return Ok(None) };
    let p = system.field.prime();
    let mut columns: Vec<Column> = (0..b.width()).map(|j| Column::new(&b.column(j), p)).collect();

    let enough = (2 * hadamard::cramer_bound(a, b) + SLACK).div_ceil(p.ilog2().into()) as usize;
    let mut digits = enough;
    while digits > GROWTH {
        digits = digits.div_ceil(GROWTH);
    }
    loop {
        let extend = |column: &mut Column| column.extend(&system, digits, primes);
        parallel::map(&mut columns, extend).collect::<Result<(), _>>()?;
        let modulus = Integer::from(p).pow(digits as u32);
        primes.monitor().observe_bits(bit_length(&modulus));

        let entries = (0..n).flat_map(|i| columns.iter().map(move |column| column.entry(i, p)));
        if let Some(Fractions { numerators, denominator }) =
            Fractions::reconstruct_balanced(entries, &modulus)
        {
            let numerators = Matrix::new(n, b.width(), numerators);
            if product(a, &numerators, primes)? == b.map(|x| Integers.mul(x, &denominator)) {
                return Ok(Some(ScaledMatrix::new(numerators, denominator)));
            }
        }
        assert!(digits < enough, "Hadamard's bound holds");
        digits = enough.min(GROWTH * digits);
    }
}

/// A, at a prime that does not divide its determinant.
struct System {
    field: PrimeField,
    /// The blocks …, A₁, A₀ side by side, so that a row of it meets the last digits of x in their order.
    digits: Matrix<i64>,
    /// Of A₀.
    lu: Lu,
}

impl System {
    /// `None` if the primes that divide the determinant prove it 0.
    fn new(a: &Matrix<Integer>, primes: &Primes) -> Result<Option<Self>, Cancelled> {
        let bound = hadamard::bound(a);
        let mut divisor = Integer::from(1);
        for (index, field) in primes.fields().enumerate() {
            primes.monitor().report("determinant", index, None)?;
            let lu = Lu::new(&field, a.map(|x| field.integer(x)));
            if lu.rank() == a.height() {
                let n = a.height();
                let blocks = digits(a.entries(), field.prime());
                let entry = |i: usize, j: usize| blocks[blocks.len() - 1 - j / n][i * n + j % n];
                let digits = Matrix::from_fn(n, blocks.len() * n, entry);
                return Ok(Some(Self { field, digits, lu }));
            }
            divisor *= field.prime();
            if bit_length(&divisor) > bound {
                break;
            }
        }
        Ok(None)
    }
}

/// One right-hand side, and its solution so far.
struct Column {
    /// b₀, b₁, ….
    digits: Vec<Vec<i64>>,
    /// x₀, x₁, …, end to end.
    solution: Vec<i64>,
    carry: Vec<i128>,
}

impl Column {
    fn new(b: &[Integer], p: u64) -> Self {
        Self { digits: digits(b, p), solution: vec![], carry: vec![0; b.len()] }
    }

    /// Finds the digits of x, up to this many.
    fn extend(&mut self, system: &System, count: usize, primes: &Primes) -> Result<(), Cancelled> {
        let field = &system.field;
        let p = i128::from(field.prime());
        let n = self.carry.len();
        let lowest = system.digits.width() - n;
        for m in self.solution.len() / n.max(1)..count {
            primes.monitor().report("p-adic lifting", m, Some(count))?;
            for (carry, &b) in self.carry.iter_mut().zip(self.digits.get(m).into_iter().flatten()) {
                *carry += i128::from(b);
            }
            let reach = lowest.min(m * n);
            let earlier = &self.solution[m * n - reach..];
            subtract_product(&mut self.carry, &system.digits, lowest - reach, earlier);
            let residues: Vec<u64> = self.carry.iter().map(|c| c.rem_euclid(p) as u64).collect();
            let x: Vec<i64> = system.lu.solve_vector(&residues).iter().map(|&x| x as i64).collect();
            subtract_product(&mut self.carry, &system.digits, lowest, &x);
            for carry in &mut self.carry {
                *carry /= p;
            }
            self.solution.extend(x);
        }
        Ok(())
    }

    /// Entry i of x, modulo the power of p that is reached.
    fn entry(&self, i: usize, p: u64) -> Integer {
        let digits: Vec<i64> = self.solution.chunks(self.carry.len()).map(|x| x[i]).collect();
        from_digits(&digits, p)
    }
}

/// carry ← carry − A·x, for as many columns from `start` on as x has entries. A product is below 2¹⁰⁰, so there is room while a row
/// has fewer than 2²⁶ digits in all.
fn subtract_product(carry: &mut [i128], a: &Matrix<i64>, start: usize, x: &[i64]) {
    for (carry, row) in carry.iter_mut().zip(a.rows()) {
        *carry -=
            row[start..].iter().zip(x).map(|(&a, &x)| i128::from(a) * i128::from(x)).sum::<i128>();
    }
}

/// The digits of some integers, the lowest first, each with the sign of its integer.
fn digits(integers: &[Integer], p: u64) -> Vec<Vec<i64>> {
    let mut digits = vec![vec![0; integers.len()]];
    let base = Integer::from(p);
    for (index, x) in integers.iter().enumerate() {
        let mut rest = x.clone();
        let mut digit = Integer::new();
        let mut place = 0;
        while !rest.is_zero() {
            digit.clone_from(&base);
            rest.div_rem_mut(&mut digit);
            if place == digits.len() {
                digits.push(vec![0; integers.len()]);
            }
            digits[place][index] = digit.to_i64_wrapping();
            place += 1;
        }
    }
    digits
}

fn from_digits(digits: &[i64], p: u64) -> Integer {
    /// Up to this many, Horner's rule is faster than halving.
    const FEW: usize = 256;
    if digits.len() <= FEW {
        return digits.iter().rev().fold(Integer::new(), |sum, &digit| sum * p + digit);
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    from_digits(high, p) * Integer::from(p).pow(low.len() as u32) + from_digits(low, p)
}
