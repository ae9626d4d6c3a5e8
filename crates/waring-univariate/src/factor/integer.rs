//! Factoring in Z\[t\]: factor modulo p, lift, and recombine.
//!
//! The precision doubles from one word, and a factor is accepted by exact division. So a factor
//! costs its own size, which is mostly far below Mignotte's bound.

use waring_arith::{
    Fractions, Integer, Integers, IntegersMod, PrimeField, Rational, Rationals, Residues, Ring,
    Sampler, bit_length, parallel,
};

use super::hensel;
use super::knapsack::Knapsack;
use super::modular::DistinctDegrees;
use crate::{Error, Poly, Polynomials};

/// Primes that are enough to compare, to find one with few factors or to rule out every degree.
const PRIMES_COMPARED: usize = 5;

/// Lifting long coefficients costs so much that each this many bits are worth one more prime.
const BITS_PER_PRIME: u64 = 2048;

/// From this degree on, primes are tried side by side, this many at a time.
const PARALLEL_DEGREE: usize = 32;
const AT_ONCE: usize = 2;

/// Useless primes that are drawn before giving up.
const PATIENCE: usize = 64;

/// The irreducible factors of a square-free f, primitive and with positive leading coefficient.
/// Every step is exact, and the time is polynomial in the degree and the bit size.
///
/// ```
/// use waring_arith::{Integers, Sampler};
/// use waring_univariate::{Poly, factor_over_z};
/// let f = Poly::from_ints(&Integers, &[4, 0, 0, 0, 1]);
/// let factors = factor_over_z(&f, &mut Sampler::new(0))?;
/// assert_eq!(factors, [[2, -2, 1], [2, 2, 1]].map(|g| Poly::from_ints(&Integers, &g)));
/// # Ok::<(), waring_univariate::Error>(())
/// ```
pub fn factor_over_z(
    f: &Poly<Integer>,
    sampler: &mut Sampler,
) -> Result<Vec<Poly<Integer>>, Error> {
    let n = f.degree();
    if n == 0 {
        return Ok(vec![]);
    }
    let mut coefficients = f.to_vec();
    Integers.divide(&mut coefficients, &(Integers.content(f) * f[n].clone().signum()));
    let f = Poly::new(&Integers, coefficients);

    // Bit k is set while k could be the degree of a factor.
    let mut possible = (Integer::from(1) << n) - 2u32;
    let (mut splits, mut repeated, mut useless) = (Vec::new(), RepeatedPart::default(), 0);
    let compared =
        PRIMES_COMPARED + (Polynomials(&Integers).bits(&f) / BITS_PER_PRIME).min(16) as usize;
    while possible != 0 && splits.len() < compared && useless < PATIENCE {
        sampler.monitor().report("factoring", splits.len(), None)?;
        // A short prime has shorter powers and faster kernels. But a repeated part takes many bits
        // to show, and an input may be built against the short primes.
        let short_primes_serve = useless == 0 && repeated.degree.is_none();
        let draw = |_| {
            let field = if short_primes_serve {
                sampler.prime_field_of_at_most(Sampler::SHORT_PRIME_BITS)
            } else {
                sampler.prime_field()
            };
            (field, sampler.fork())
        };
        let at_once = if n >= PARALLEL_DEGREE { AT_ONCE } else { 1 };
        let draws: Vec<_> = (0..at_once).map(draw).collect();
        for seen in parallel::map(draws, |(field, mut fork)| Modular::new(&f, field, &mut fork)) {
            match seen? {
                Modular::SquareFree(split) => {
                    possible &= subset_sums(&split.degrees());
                    splits.push(*split);
                }
                Modular::Repeated(field, image) if splits.is_empty() => {
                    let is_news = repeated.learn(&field, &image);
                    if is_news && repeated.divides(&f) {
                        return Err(Error::NotSquareFree);
                    }
                    useless += usize::from(!is_news);
                }
                Modular::Repeated(..) | Modular::LowerDegree => useless += 1,
            }
        }
    }
    if possible == 0 {
        return Ok(vec![f]);
    }
    let best = splits.iter().min_by_key(|s| s.degrees().len()).ok_or(Error::UnluckyPrimes)?;
    let mut factors = recombine(&best.field, f, best.factors(sampler), sampler)?;
    factors.sort_by(|a, b| (a.degree(), a).cmp(&(b.degree(), b)));
    Ok(factors)
}

/// The monic irreducible factors of a square-free f.
pub(super) fn factor_over_q(
    f: &Poly<Rational>,
    sampler: &mut Sampler,
) -> Result<Vec<Poly<Rational>>, Error> {
    let factors = factor_over_z(&f.primitive(), sampler)?;
    Ok(factors.iter().filter_map(|g| Polynomials(&Rationals).monic(&g.image(&Rationals))).collect())
}

/// What a prime shows of f.
enum Modular {
    SquareFree(Box<DistinctDegrees>),
    /// This image has a repeated root.
    Repeated(Box<PrimeField>, Poly<u64>),
    /// The prime divides the leading coefficient.
    LowerDegree,
}

impl Modular {
    fn new(f: &Poly<Integer>, field: PrimeField, sampler: &mut Sampler) -> Result<Self, Error> {
        let image = f.image(&field);
        if image.degree() < f.degree() {
            return Ok(Self::LowerDegree);
        }
        Ok(match DistinctDegrees::new(&field, &image, sampler)? {
            Some(split) => Self::SquareFree(Box::new(split)),
            None => Self::Repeated(Box::new(field), image),
        })
    }
}

/// Bit k is set if some of the degrees add up to k.
fn subset_sums(degrees: &[usize]) -> Integer {
    degrees.iter().fold(Integer::from(1), |sums, &k| sums.clone() << k | sums)
}

/// gcd(f, f′) by Chinese remaindering, to prove that f has a repeated root.
#[derive(Default)]
struct RepeatedPart {
    /// The least degree seen. A prime that shows more is unlucky.
    degree: Option<usize>,
    residues: Residues,
    primes: usize,
}

impl RepeatedPart {
    /// Takes in f modulo p, and returns whether that told anything new.
    fn learn(&mut self, field: &PrimeField, f: &Poly<u64>) -> bool {
        let gcd = Polynomials(field).gcd(f, &Polynomials(field).derivative(f));
        if self.degree.is_none_or(|degree| gcd.degree() < degree) {
            *self = Self { degree: Some(gcd.degree()), ..Self::default() };
        }
        let new = self.degree == Some(gcd.degree()) && self.residues.push(field, gcd.to_vec());
        self.primes += usize::from(new);
        new
    }

    fn divides(&self, f: &Poly<Integer>) -> bool {
        let length = self.degree.filter(|_| self.primes.is_power_of_two()).map(|d| d + 1);
        let Some(g) = length.and_then(|length| self.residues.reconstruct(0..length)) else {
            return false;
        };
        let derivative = Polynomials(&Integers).derivative(f);
        [f, &derivative].iter().all(|f| exact_quotient(f, &g.numerators).is_some())
    }
}

fn recombine(
    field: &PrimeField,
    mut f: Poly<Integer>,
    mut local: Vec<Poly<u64>>,
    sampler: &Sampler,
) -> Result<Vec<Poly<Integer>>, Error> {
    let mut factors = Vec::new();
    let mut knapsack = Knapsack::new(local.len());
    for doublings in 0.. {
        let tower = hensel::tower(field, doublings);
        let ring = &tower[doublings as usize];
        sampler.monitor().observe_bits(bit_length(ring.modulus()));
        let monic = Polynomials(ring).monic(&f.image(ring)).expect("p spares the leading term");
        let mut lifted = hensel::lift(field, &tower, &monic, &local);

        // A local factor that is a true one is irreducible, and leaves a smaller lattice.
        for i in (0..lifted.len()).rev() {
            if let Some((factor, cofactor)) = divisor(ring, &f, &lifted[i]) {
                factors.push(factor);
                f = cofactor;
                lifted.remove(i);
                local.remove(i);
                knapsack = Knapsack::new(local.len());
            }
        }
        if local.is_empty() {
            break;
        }
        let mut columns = Knapsack::columns(ring, &f, &lifted);
        loop {
            sampler.monitor().report("factoring", knapsack.excluded(), Some(local.len()))?;
            if let Some(parts) = knapsack.partition().and_then(|p| split(ring, &f, &lifted, p)) {
                return Ok([factors, parts].concat());
            }
            if !columns.any(|column| knapsack.feed(&column)) {
                break;
            }
        }
    }
    Ok(factors)
}

/// The factors of f that a partition of the local factors stands for, if they all divide it.
fn split(
    ring: &IntegersMod,
    f: &Poly<Integer>,
    lifted: &[Poly<Integer>],
    mut partition: Vec<Vec<usize>>,
) -> Option<Vec<Poly<Integer>>> {
    // The largest part is what remains, so the precision need not reach it.
    partition.sort_by_key(|part| part.iter().map(|&i| lifted[i].degree()).sum::<usize>());
    partition.pop();
    let (mut factors, mut rest) = (Vec::new(), f.clone());
    for part in partition {
        let product = Polynomials(ring).product(part.iter().map(|&i| &lifted[i]));
        let (factor, cofactor) = divisor(ring, &rest, &product)?;
        factors.push(factor);
        rest = cofactor;
    }
    factors.push(rest);
    Some(factors)
}

/// The divisor of f whose monic multiple has the image g, and its cofactor.
fn divisor(
    ring: &IntegersMod,
    f: &Poly<Integer>,
    g: &Poly<Integer>,
) -> Option<(Poly<Integer>, Poly<Integer>)> {
    let mut g = Fractions::reconstruct(g.iter().rev().cloned(), ring.modulus())?.numerators;
    g.reverse();
    Integers.make_primitive(&mut g);
    let cofactor = exact_quotient(f, &g)?;
    Some((Poly::new(&Integers, g), cofactor))
}

fn exact_quotient(f: &[Integer], g: &[Integer]) -> Option<Poly<Integer>> {
    let m = g.len() - 1;
    let (mut rest, mut quotient) = (f.to_vec(), vec![Integer::new(); f.len().checked_sub(m)?]);
    for k in (0..quotient.len()).rev() {
        let (digit, remainder): (Integer, Integer) = rest[k + m].div_rem_ref(&g[m]).into();
        if remainder != 0 {
            return None;
        }
        Integers.add_scaled(&mut rest[k..], &Integers.neg(&digit), g);
        quotient[k] = digit;
    }
    rest.iter().all(Integer::is_zero).then(|| Poly::new(&Integers, quotient))
}
