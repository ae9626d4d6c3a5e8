//! From the blocks of the Hessians modulo p to the polynomials of a split, checked.

use waring_arith::{Finite, Integer, Rational, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::{Circuit, Closure, Expansion, Polynomial, Power, interpolate_form};
use waring_univariate::{Factor, Poly};

use super::blocks::{self, blocks};
use super::essential::{Span, exported, restricted, with_residues};
use super::fields::{Points, in_field, in_prime_field, patience};
use super::identity::holds;
use super::input::{Member, Reduced};
use super::part::Part;
use crate::chance::Budget;
use crate::error::Error;
use crate::minimisation::{in_lexicographic_order, listed, tidied};
use crate::split::{Block, Split};

/// Searches whose result may fail a check. Each has twice as many Hessians as the one before.
const ATTEMPTS: usize = 6;

/// Two Hessians always have a common eigenbasis, or nearly.
const FEWEST_HESSIANS: usize = 3;

/// As [`split`](crate::split()). `conjugates` counts the blocks over the algebraic closure.
pub fn split(input: &Reduced, error_bits: u32, sampler: &mut Sampler) -> Result<Split, Error> {
    let (budget, account) = input.budget(error_bits)?;
    if input.degree() == 0 && input.has_constant(sampler)? {
        return Err(waring_poly::Error::Constant.into());
    }
    let blocks = in_prime_field!(&input.prime, field => search(field, input, budget, sampler))?;
    Ok(Split { degree: input.degree(), blocks, coefficient_field: None, error: account.total() })
}

fn search<F: Points + Factor>(
    field: &F,
    input: &Reduced,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Vec<Block>, Error> {
    let [span, attempts] = budget.split();
    let n = input.affine_variables();
    let members: Vec<_> = input.members.iter().collect();
    let Span { rows, mut hessians } = Span::new(field, input, &members, n, span, sampler)?;
    let pivots = rows.pivots();
    let mut wanted = hessians.len().max(FEWEST_HESSIANS) + patience(field);
    for attempt in attempts.attempts(ATTEMPTS) {
        let [local, conjugates, sum] = attempt.split();
        sampler.monitor().enter("blocks")?;
        while hessians.len() < wanted {
            hessians.push(input.draw_hessian(field, sampler)?);
        }
        wanted *= 2;
        let whole = Part {
            linear_forms: rows.reduced_echelon(),
            vectors: Matrix::identity(field, n).select(pivots, &Vec::from_iter(0..n)),
            hessians: hessians.iter().map(|h| h.select(pivots, pivots)).collect(),
        };
        let found = match blocks(field, whole, local, sampler) {
            Err(Error::Unlucky) => continue,
            found => found?,
        };
        if have_their_conjugates(field, input, &found, conjugates, sampler)? {
            let summands = summands(field, input, &found, sampler)?;
            if add_up(input, &summands, sum, sampler)? {
                return Ok(summands);
            }
        }
    }
    Err(Error::Unlucky)
}

/// Too few Hessians leave the centre too large. So the generators are tested: H·X must be symmetric for every Hessian H.
fn have_their_conjugates<F: Finite>(
    field: &F,
    input: &Reduced,
    blocks: &[blocks::Block<F::Elem>],
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<bool, Error> {
    let n = input.affine_variables();
    let mut x = Matrix::zero(field, n, n);
    for blocks::Block { part, generator, .. } in blocks {
        let Some(generator) = generator else { continue };
        let columns = part.vectors.transpose().mul(field, generator);
        field.add_product(
            (n, generator.height(), n),
            x.entries_mut(),
            columns.entries(),
            part.linear_forms.entries(),
        );
    }
    if x.is_zero(field) {
        return Ok(true);
    }
    let x = x.map(|x| field.residue(x));
    let affine = Vec::from_iter(0..n);
    let d = input.degree();
    in_field!(&input.prime.draws(d.into(), sampler)?, larger => {
        let x = x.map(|x| larger.integer(x));
        holds(larger, d, budget, sampler, |sampler| {
            let h = input.draw_hessian(larger, sampler)?.select(&affine, &affine);
            let v = larger.point(n, sampler);
            Ok(h.apply(larger, &x.apply(larger, &v)) == x.combine_rows(larger, &h.apply(larger, &v)))
        })
    })
}

/// In the order of their pivots. The first has the constant terms.
fn summands<F: Points>(
    field: &F,
    input: &Reduced,
    blocks: &[blocks::Block<F::Elem>],
    sampler: &mut Sampler,
) -> Result<Vec<Block>, Error> {
    let with_echelon = |block| {
        let blocks::Block { part, .. }: &blocks::Block<F::Elem> = block;
        let lu = Lu::over(field, part.linear_forms.clone());
        (lu.pivots().to_vec(), exported(field, &lu.reduced_echelon()), block)
    };
    let mut sorted: Vec<_> = blocks.iter().map(with_echelon).collect();
    sorted.sort_by(|a, b| (&a.0, a.1.entries()).cmp(&(&b.0, b.1.entries())));
    let mut summands = Vec::new();
    for (pivots, forms, blocks::Block { part, conjugates, .. }) in sorted {
        sampler.monitor().report("blocks", summands.len(), Some(blocks.len()))?;
        let change = part.linear_forms.select(&Vec::from_iter(0..pivots.len()), &pivots);
        let vectors = change.transpose().mul(field, &part.vectors);
        let mut reduced = Vec::new();
        for member in &input.members {
            let mut g = on_vectors(field, input, member, &vectors, sampler)?;
            let constant = member.constant_term(field, input, sampler.monitor())?;
            if !summands.is_empty() && !field.is_zero(&constant) {
                let correction = Circuit::constant(field.residue(&field.neg(&constant)));
                let circuit = Circuit::sum(vec![g.circuit().clone(), correction]);
                g = Polynomial::new(g.variables(), g.symbols().to_vec(), circuit)?;
                g = with_residues(field, &tidied(g, sampler)?)?;
            }
            reduced.push(g);
        }
        summands.push(Block {
            forms,
            reduced: reduced.remove(0),
            others: reduced,
            conjugates: *conjugates,
        });
    }
    Ok(summands)
}

/// f(Pᵀ·u), for the rows of P. Unless those are coordinate vectors, it is interpolated.
fn on_vectors<F: Points>(
    field: &F,
    input: &Reduced,
    member: &Member,
    vectors: &Matrix<F::Elem>,
    sampler: &mut Sampler,
) -> Result<Polynomial, Error> {
    let axis = |row: &[F::Elem]| {
        let j = row.iter().position(|x| !field.is_zero(x))?;
        (row[j] == field.one() && row[j + 1..].iter().all(|x| field.is_zero(x))).then_some(j)
    };
    if let Some(kept) = vectors.rows().map(axis).collect::<Option<Vec<_>>>() {
        return restricted(field, member, &kept, sampler);
    }
    // Interpolation keeps its first variable at 1, so that is the homogenising one.
    let shift = usize::from(input.homogenised);
    let k = vectors.height();
    let monitor = sampler.monitor();
    let g = Closure::fallible(shift + k, member.degree, |u: &[Integer]| {
        let u: Vec<_> = u.iter().map(|x| field.integer(x)).collect();
        let mut x = vectors.combine_rows(field, &u[shift..]);
        x.extend_from_slice(&u[..shift]);
        member.value(field, &x, monitor).map(|value| field.residue(&value))
    });
    let mut expansion = Expansion::new();
    for (c, monomial) in interpolate_form(&g, &Vec::from_iter(0..shift + k), monitor)?.terms() {
        let in_u = |power: &Power| {
            Some(Power { variable: power.variable.checked_sub(shift as u32)?, ..*power })
        };
        expansion.insert(monomial.iter().filter_map(in_u).collect(), c);
    }
    with_residues(field, &listed(k, in_lexicographic_order(&expansion))?)
}

/// Whether each member is the sum of its polynomials in the blocks.
pub(super) fn add_up(
    input: &Reduced,
    blocks: &[Block],
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<bool, Error> {
    sampler.monitor().enter("check")?;
    let written = blocks.iter().flat_map(Block::polynomials).map(Polynomial::written_degree).max();
    let d = written.unwrap_or(0).max(input.degree().into());
    in_field!(&input.prime.draws(d, sampler)?, field => {
        holds(field, d as u32, budget, sampler, |sampler| agree_at_a_point(field, input, blocks, sampler))
    })
}

fn agree_at_a_point<F: Points>(
    field: &F,
    input: &Reduced,
    blocks: &[Block],
    sampler: &mut Sampler,
) -> Result<bool, Error> {
    let mut x = field.point(input.affine_variables(), sampler);
    let mut sums = vec![field.zero(); input.members.len()];
    for block in blocks {
        let entry = |c: &Poly<Rational>| c.reduce(field)?.first().cloned();
        let u = block.forms.map(|c| entry(c).unwrap_or_else(|| field.zero())).apply(field, &x);
        for (sum, g) in sums.iter_mut().zip(block.polynomials()) {
            let Some(value) = g.value_modulo(field, &u) else { return Ok(false) };
            field.add_to(sum, &value);
        }
    }
    x.resize(input.variables, field.one());
    for (member, sum) in input.members.iter().zip(sums) {
        if member.value(field, &x, sampler.monitor())? != sum {
            return Ok(false);
        }
    }
    Ok(true)
}
