//! The terms modulo p, spelled as over Q: each linear form leads with 1, and t is its first entry that generates it.

use waring_arith::{Integer, Monitor, Rationals, Ring, Sampler, parallel};
use waring_linalg::Matrix;
use waring_linalg::modular::{Cyclic, Krylov, Lu, cyclic};
use waring_univariate::{Factor, Poly, Polynomials, Quotient};

use super::diagonal::{Diagonal, diagonalise};
use super::fields::{Points, Prime, in_field, in_prime_field};
use super::hessians::{Gradients, Hessians};
use super::identity::holds;
use super::input::Reduced;
use super::refutation::{Finding, refute};
use crate::chance::{Budget, PATIENCE};
use crate::error::Error;
use crate::input::total;
use crate::question::{Fields, Outcome, Settings, Verdict};
use crate::terms::{Extension, Frame, Orbit, cofactor, independent_of};

/// Searches that may fail though no trial shows why.
const ATTEMPTS: usize = 16;

/// As [`decompose`](crate::decompose), with a coefficient in each orbit for each member.
pub fn decompose(
    input: &Reduced,
    settings: &Settings,
    sampler: &mut Sampler,
) -> Result<Outcome, Error> {
    let (budget, account) = input.budget(settings.error_bits)?;
    if input.has_constant(sampler)? {
        return Err(waring_poly::Error::Constant.into());
    }
    let mut outcome = answer(input, budget, sampler)?;
    outcome.degree = input.degree();
    outcome.homogenised = input.homogenised;
    outcome.over = settings.over;
    if outcome.verdict.is_yes() {
        outcome.fields = fields(&outcome.orbits);
        outcome.verdict.reason = outcome.fields.obstacle(settings.over);
    }
    outcome.witness.take_if(|_| !settings.certificate);
    outcome.verdict.error = account.total();
    Ok(outcome)
}

/// As [`complete_basis`](crate::complete_basis). `None` unless p is a prime and the orbits have a meaning modulo it.
pub fn complete_basis(orbits: &[Orbit], p: &Integer, n: usize) -> Option<Vec<usize>> {
    in_prime_field!(&Prime::new(p, &Sampler::new(0)).ok()?, field => {
        let rows: Vec<_> = orbits.iter().map(|orbit| orbit.rows(field)).collect::<Option<_>>()?;
        let lu = Lu::over(field, Matrix::stacked(n, &rows));
        Some((0..n).filter(|j| lu.pivots().binary_search(j).is_err()).collect())
    })
}

pub(super) fn fields(orbits: &[Orbit]) -> Fields {
    let rational = orbits.iter().all(|orbit| orbit.terms() == 1);
    Fields { complex: true, real: false, rational }
}

fn answer(input: &Reduced, budget: Budget, sampler: &mut Sampler) -> Result<Outcome, Error> {
    for attempt in budget.attempts(ATTEMPTS) {
        let [check, trials] = attempt.split();
        if let Some(orbits) = in_prime_field!(&input.prime, field => search(field, input, sampler))?
            && add_up(input, &orbits, check, sampler)?
        {
            return Ok(Outcome::yes(orbits));
        }
        let Finding { reason, essential_variables, witness } = refute(input, trials, sampler)?;
        if reason.is_some() {
            let outcome = Outcome::without_terms(Verdict::of(reason), essential_variables);
            return Ok(Outcome { witness: Some(witness), ..outcome });
        }
    }
    Err(Error::Unlucky)
}

/// Whether each member is the sum of its terms.
pub(super) fn add_up(
    input: &Reduced,
    orbits: &[Orbit],
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<bool, Error> {
    sampler.monitor().enter("check")?;
    let d = input.degree();
    let draws = &input.prime.draws(d.into(), sampler)?;
    for ((j, member), share) in
        input.members.iter().enumerate().zip(budget.parts(input.members.len()))
    {
        let terms: Vec<Orbit> =
            parallel::map(orbits, |orbit| orbit.of_member(j)).flatten().collect();
        let is_sum = in_field!(draws, field => holds(field, d, share, sampler, |sampler| {
            let x = field.point(input.variables, sampler);
            let sum = total(field, &terms, member.degree, &x, Extension::absolute);
            Ok(sum == Some(member.value(field, &x, sampler.monitor())?))
        }))?;
        if !is_sum {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Independent terms, unchecked. `None` if there seem to be none.
fn search<F: Points + Factor>(
    field: &F,
    input: &Reduced,
    sampler: &mut Sampler,
) -> Result<Option<Vec<Orbit>>, Error> {
    sampler.monitor().enter("Hessians")?;
    let n = input.variables;
    let slopes = input.slopes(field, sampler.monitor())?;
    let mut hessians = Hessians::new(field, input, &slopes);
    hessians.prepare(2, sampler)?;
    let a = hessians.next(sampler)?;
    // A third Hessian tests the pencil. It fills the pauses of the elimination.
    let (lu, third) = rayon::join(|| Lu::over(field, a.clone()), || hessians.prepare(1, sampler));
    third?;
    let Some(Diagonal { mut cycles, pivots, a }) =
        diagonalise(field, (a, lu), &mut |sampler| hessians.next(sampler), sampler)?
    else {
        return Ok(None);
    };
    let in_hessians = cycles.len();
    if !slopes.is_zero(field) {
        let rows = Matrix::stacked(n, cycles.iter().map(|cycle| &cycle.rows));
        for j in independent_of(field, rows, &slopes) {
            let annihilator = Polynomials(field).linear(&field.zero());
            cycles.push(Cyclic { annihilator, rows: Matrix::new(1, n, slopes.row(j).to_vec()) });
        }
    }

    sampler.monitor().enter("weights")?;
    let sets: Option<Vec<_>> = parallel::map(cycles, |cycle| spelled(field, cycle)).collect();
    let Some(sets) = sets else { return Ok(None) };
    let are_all_in_hessians = sets.len() == in_hessians;
    let frame = if are_all_in_hessians {
        Frame::orthogonal(field, &sets, n, pivots, a)
    } else {
        Frame::new(field, &sets, n)
    };
    let Some(frame) = frame else { return Ok(None) };
    // A point at which a linear form vanishes does not show its weights.
    let mut weights = vec![vec![None; input.members.len()]; sets.len()];
    for point in 0.. {
        if weights.iter().flatten().all(Option::is_some) {
            break;
        }
        if point == hessians.seen.len() {
            hessians.next(sampler)?;
        }
        let Gradients { x, rows } = &hessians.seen[point];
        for (j, member) in input.members.iter().enumerate() {
            for (known, found) in
                weights.iter_mut().zip(frame.weights(x, rows.row(j), member.degree.max(1)))
            {
                known[j] = known[j].take().or(found);
            }
        }
    }
    drop(frame);
    let mut orbits: Vec<Orbit> = parallel::map(sets.iter().zip(weights), |(set, weights)| {
        orbit(field, set, weights.iter().flatten())
    })
    .collect();
    orbits.sort_by(Orbit::order);
    Ok(Some(orbits))
}

/// The linear forms that span a cyclic space with an irreducible annihilator. `None` if it has none.
fn spelled<F: Krylov>(field: &F, cycle: Cyclic<F::Elem>) -> Option<Extension<F>> {
    let g = &cycle.annihilator;
    let ring = Quotient::new(field, g)?;
    let e = ring.degree();
    if e == 1 {
        let mut rows = cycle.rows;
        let lead = rows.row(0).iter().find(|x| !field.is_zero(x))?.clone();
        field.divide(rows.entries_mut(), &lead);
        return Some(Extension {
            ring: Quotient::new(field, &Polynomials(field).linear(&field.zero()))?,
            rows,
        });
    }
    let times = |c: Poly<F::Elem>| Matrix::new(e, e, ring.multiplication(c)).transpose();
    let eigenvector = cofactor(field, g, g).mul(field, &cycle.rows);
    let n = eigenvector.width();
    let lead = (0..n).map(|j| Poly::new(field, eigenvector.column(j))).find(|x| !x.is_empty())?;
    let rows = times(ring.inv(&lead)?).mul(field, &eigenvector);

    // The entries generate the field together, so some sum of them does alone.
    let fixed = &mut Sampler::new(0);
    let sums = (0..PATIENCE).map(|_| rows.apply(field, &field.vector(n, fixed)));
    let entries = (0..n).map(|j| rows.column(j));
    let one = ring.one().padded(field, e);
    let powers = |s: Poly<F::Elem>| cyclic(field, &times(s), &one, e, &Monitor::default()).ok();
    let irrational = entries.chain(sums).map(|s| Poly::new(field, s)).filter(|s| s.degree() > 0);
    let of_t = irrational.filter_map(powers).find(|space| space.rows.height() == e)?;
    let rows = Lu::over(field, of_t.rows.transpose()).solve_transposed(&rows).transpose();
    Some(Extension { ring: Quotient::new(field, &of_t.annihilator)?, rows })
}

fn orbit<'a, F: Points<Elem: 'a>>(
    field: &F,
    set: &Extension<F>,
    weights: impl Iterator<Item = &'a Poly<F::Elem>>,
) -> Orbit {
    let exported = |p: &Poly<F::Elem>| p.map(&Rationals, |x| field.residue(x).into());
    let orbit =
        Orbit::from_integers(exported(set.ring.modulus()), field.packed(set.rows.entries()));
    orbit.with_coefficients(weights.map(exported).collect())
}
