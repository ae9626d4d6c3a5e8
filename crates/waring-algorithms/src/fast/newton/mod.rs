//! The route for large rational linear forms: Newton's iteration for the eigenvectors of the
//! pencil, over the p-adic integers.
//!
//! For eigenvectors X, the rows of X·A are the linear forms, so the cost follows the size of one.

mod step;

use step::{Moduli, Step};
use waring_arith::{
    Fractions, Integer, IntegersMod, PackedIntegers, PrimeField, Ring, Sampler, bit_length,
    parallel,
};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use super::pencil::Pencil;
use super::spectra::Spectra;
use super::supply::Supply;
use crate::error::Error;
use crate::modular::{PRECISION, until_lucky};
use crate::terms::primitive;

/// Past this degree, the exact Hessians are far larger than the linear forms.
const MAX_DEGREE: u32 = 64;

/// The precision from which a doubling costs more than the tests that may spare it.
const SPLIT_TESTS_FROM: u64 = 128;

/// An irrational linear form passes each test half of the time at most. This many a doubling
/// outweigh the growth in cost.
const SPLIT_TESTS: usize = 3;

/// The linear forms that turn out rational, from all the eigenvectors modulo p. Irrational ones
/// would never end the iteration, so it stops when some other prime fails to split. The list is
/// empty where the route does not apply.
pub(super) fn linear_forms(
    pencil: &Pencil,
    field: &PrimeField,
    eigenvectors: &Matrix<u64>,
    sampler: &mut Sampler,
) -> Result<Vec<PackedIntegers>, Error> {
    if pencil.degree > MAX_DEGREE || pencil.rank() == 0 {
        return Ok(vec![]);
    }
    let Supply::Exact([a, b]) = Supply::prefer_exact(&pencil.hessians)? else { return Ok(vec![]) };
    let entry_bits = a.bits().max(b.bits());
    let enough_bits = precision_bound(pencil.rank(), entry_bits);
    let likely = likely_precision(pencil.degree, entry_bits).div_ceil(field.prime().ilog2().into());
    let pivots = &pencil.pivots;
    let rows: Vec<usize> = (0..pencil.rank()).collect();
    let square = a.numerators.select(pivots, pivots);
    let Some(mut x) = start(field, &square, &eigenvectors.select(&rows, pivots)) else {
        return Ok(vec![]);
    };
    drop(square);
    let a_beside_b = side_by_side(&a.numerators, &b.numerators, pivots);

    // Invariant: X is right modulo P = pᵉ.
    let mut e = 1;
    // The row that last failed to show. The others are not read before it does.
    let mut hardest = 0;
    loop {
        let next = next_exponent(e, likely);
        let moduli = Moduli::new(field, e, next);
        let bits = bit_length(moduli.high.modulus());
        PRECISION.check(bits)?;
        sampler.monitor().observe_bits(bits);
        sampler.monitor().report("lifting", bits as usize, None)?;
        let Some(step) = Step::new(&moduli, &x, &a_beside_b, pivots, sampler) else {
            return Ok(vec![]);
        };

        let mut found = vec![None; pencil.rank()];
        found[hardest] = projective_point(&moduli.high, &step.linear_form(hardest));
        let reads_all = found[hardest].is_some();
        if reads_all {
            read_others(&step, &moduli.high, &mut found, hardest, sampler);
            match found.iter().position(Option::is_none) {
                Some(missing) => hardest = missing,
                None => return Ok(found.into_iter().flatten().collect()),
            }
        }
        let test_bits = test_bits(pencil.rank(), next, likely);
        if bits > enough_bits
            || bits > SPLIT_TESTS_FROM && !others_split(pencil, test_bits, sampler)?
        {
            if !reads_all {
                read_others(&step, &moduli.high, &mut found, hardest, sampler);
            }
            return Ok(found.into_iter().flatten().collect());
        }
        x = step.corrected(&x, sampler);
        e = next;
    }
}

/// The pivot rows of A, and then B on the pivots. A keeps all its columns, so that X·A holds the
/// linear forms in all the variables.
fn side_by_side(a: &Matrix<Integer>, b: &Matrix<Integer>, pivots: &[usize]) -> Matrix<Integer> {
    let row = |&i: &usize| {
        let in_b = pivots.iter().map(|&j| &b[(i, j)]);
        a.row(i).iter().chain(in_b).cloned().collect()
    };
    Matrix::from_rows(a.width() + pivots.len(), pivots.iter().map(row))
}

/// Fills in each linear form that shows, but for the one that has been tried.
fn read_others(
    step: &Step,
    ring: &IntegersMod,
    found: &mut [Option<PackedIntegers>],
    tried: usize,
    sampler: &mut Sampler,
) {
    let rows = step.linear_forms(sampler);
    parallel::for_each(found.iter_mut().enumerate(), |(i, form)| {
        if i != tried {
            *form = projective_point(ring, rows.row(i));
        }
    });
}

/// A precision that shows every rational linear form, for entries of this many bits. An eigenvalue
/// is no larger than a minor of the pencil, and its eigenvector is made of minors again.
fn precision_bound(r: usize, entry_bits: u64) -> u64 {
    let with_carries = entry_bits + u64::from(u64::BITS);
    (2 * (r as u64 + 1).pow(2)).saturating_mul(with_carries)
}

/// The precision that shows the linear forms if they, and not their weights, make the entries long.
fn likely_precision(d: u32, entry_bits: u64) -> u64 {
    /// What rational reconstruction needs beyond a numerator and a denominator.
    const MARGIN: u64 = 48;
    let point_bits = (d - 2) * Sampler::POINT_BITS;
    2 * entry_bits.saturating_sub(point_bits.into()) / u64::from(d) + MARGIN
}

/// Above e and at most 2e, such that doubling will just reach the likely exponent. The last step
/// costs more than all the others, so it should not overshoot.
fn next_exponent(e: u32, likely: u64) -> u32 {
    if u64::from(e) >= likely {
        return 2 * e;
    }
    let mut next = likely;
    while next > 2 * u64::from(e) {
        next = next.div_ceil(2);
    }
    next as u32
}

/// X modulo p, for which X·A has the eigenvectors as its rows.
fn start(
    field: &PrimeField,
    a: &Matrix<Integer>,
    eigenvectors: &Matrix<u64>,
) -> Option<Matrix<Integer>> {
    let lu = Lu::new(field, a.map(|x| field.integer(x)));
    if lu.rank() < a.height() {
        return None;
    }
    Some(lu.solve_transposed(&eigenvectors.transpose()).map(|&x| Integer::from(x)))
}

/// The most bits of the primes that test for splitting. Short of the likely precision, a test that
/// misleads costs little, so they need only keep the eigenvalues apart. From there on the tests
/// alone end the iteration, and an input could be built against all the short primes.
fn test_bits(r: usize, e: u32, likely: u64) -> u32 {
    /// Two of r eigenvalues collide with a chance of about r²/2p.
    const SPARE_BITS: u32 = 8;
    if u64::from(e) >= likely {
        return u64::BITS;
    }
    Sampler::SHORT_PRIME_BITS.max(2 * r.ilog2() + SPARE_BITS)
}

/// Whether the spectrum splits modulo [`SPLIT_TESTS`] more primes of at most this many bits.
fn others_split(pencil: &Pencil, bits: u32, sampler: &mut Sampler) -> Result<bool, Error> {
    let fields: Vec<_> = (0..SPLIT_TESTS).map(|_| sampler.prime_field_of_at_most(bits)).collect();
    for test in pencil.at_primes(&fields, |spectrum| Some(spectrum.splits()))? {
        let splits = match test {
            Some(splits) => splits,
            None => until_lucky(sampler, |field| pencil.spectrum(field))?.splits(),
        };
        if !splits {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The primitive integer vector that is proportional to v, once the precision shows it.
fn projective_point(ring: &IntegersMod, v: &[Integer]) -> Option<PackedIntegers> {
    let inverse = v.iter().find_map(|x| ring.inv(x))?;
    let ratios = v.iter().map(|x| ring.mul(x, &inverse));
    primitive(Fractions::reconstruct(ratios, ring.modulus())?.numerators)
}
