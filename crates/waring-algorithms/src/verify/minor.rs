//! Checking a [`Minor`], from values of the input alone. Nothing of the search for it is used.

use std::collections::HashMap;

use waring_arith::{Integer, Monitor, PrimeField, Ring};
use waring_linalg::{Matrix, determinant};
use waring_poly::limits::Limit;
use waring_univariate::Polynomials;

use super::check::{Stop, require};
use crate::input::{Subject, probe};
use crate::piece::count_monomials;
use crate::rank::{DIFFERENCES, Minor};

const ORDER: Limit = Limit::new("order of the minor in a certificate", 3000);

const MISFIT: &str = "the certificate does not fit the degree or the variables";

/// The fewest terms that can give the minor, which must not be 0.
pub(super) fn proved_bound(
    subject: &Subject,
    minor: &Minor,
    monitor: &Monitor,
) -> Result<usize, Stop> {
    let n = subject.f.variables() / subject.field_degree();
    let d = subject.degree as usize;
    let Minor { directions, rows, columns, .. } = minor;
    require(n > 0 && fits(minor, n, d), MISFIT)?;
    DIFFERENCES.check(count_monomials(2 * n, d))?;
    ORDER.check(rows.len())?;
    let mut f = Reduced::new(subject, minor, monitor)?;

    let mut entries = Vec::new();
    for (b, alpha) in rows {
        for (a, beta) in columns {
            let monomial = [&alpha[..], beta].concat();
            let without = |i: usize| [&b[..i], &b[i + 1..]].concat();
            entries.push(match (0..b.len()).find(|&i| without(i) == *a) {
                Some(i) => f.along(&directions[b[i]], [1, -1][i % 2], &monomial)?,
                None if directions.is_empty() => f.derivative(&monomial)?,
                None => 0,
            });
        }
    }
    let matrix = Matrix::new(rows.len(), columns.len(), entries);
    require(
        determinant(&f.field, &matrix) != 0,
        "the minor of the certificate is 0 for this input",
    )?;
    let of_a_power =
        Integer::from(directions.len().saturating_sub(1)).binomial(columns[0].0.len() as u32);
    Ok(rows.len().div_ceil(of_a_power.to_usize().unwrap_or(usize::MAX)))
}

/// Whether it is a square part of one flattening.
fn fits(Minor { directions, rows, columns, .. }: &Minor, n: usize, d: usize) -> bool {
    let Some(((b, alpha), (a, beta))) = rows.first().zip(columns.first()) else { return false };
    let extra = usize::from(!directions.is_empty());
    let are_alike = |labels: &[(Vec<usize>, Vec<usize>)], sizes: [usize; 2]| {
        labels.iter().all(|(subset, monomial)| {
            [subset.len(), monomial.len()] == sizes
                && subset.is_sorted_by(|i, j| i < j)
                && subset.iter().all(|&j| j < directions.len())
                && monomial.iter().all(|&i| i < n)
        })
    };
    rows.len() == columns.len()
        && b.len() == a.len() + extra
        && alpha.len() + beta.len() + extra == d
        && directions.iter().all(|u| u.len() == n)
        && are_alike(rows, [b.len(), alpha.len()])
        && are_alike(columns, [a.len(), beta.len()])
}

/// The input over F_p.
struct Reduced<'a> {
    subject: &'a Subject<'a>,
    monitor: &'a Monitor,
    field: PrimeField,
    /// The e in K ⊗ F_p that is 1 at the stated root and 0 at the others. The box gives Tr f(1 + e·x),
    /// which is f(1 + x) at that root, plus a constant.
    idempotent: Vec<u64>,
    /// Both by exponents.
    values: HashMap<Vec<usize>, u64>,
    derivatives: HashMap<Vec<usize>, u64>,
}

impl<'a> Reduced<'a> {
    fn new(subject: &'a Subject<'a>, minor: &Minor, monitor: &'a Monitor) -> Result<Self, Stop> {
        let field = PrimeField::new(minor.prime).ok();
        let field = stated(field, "the certificate's prime cannot be used")?;
        let px = Polynomials(&field);
        let idempotent = match (subject.coefficient_field, minor.generator) {
            (None, None) => Some(vec![1]),
            (Some(k), Some(theta)) => {
                k.embedding().field().modulus().reduce(&field).and_then(|q| {
                    let theta = field.word(theta);
                    let (others, remainder) = px.div_rem(&q, &px.linear(&theta));
                    let scale = field.inv(&px.evaluate(&others, &theta))?;
                    remainder.is_empty().then(|| px.times(&others, &scale).to_vec())
                })
            }
            _ => None,
        };
        let idempotent = stated(idempotent, "the certificate does not fit the coefficient field")?;
        Ok(Self {
            subject,
            monitor,
            field,
            idempotent,
            values: HashMap::new(),
            derivatives: HashMap::new(),
        })
    }

    /// ± ∂_u ∂^γ f.
    fn along(&mut self, u: &[u64], sign: i64, monomial: &[usize]) -> Result<u64, Stop> {
        let mut gradient = Vec::new();
        for i in 0..u.len() {
            gradient.push(self.derivative(&[monomial, &[i]].concat())?);
        }
        let field = &self.field;
        Ok(field.mul(&field.int(sign), &field.dot(&gradient, &probe::residues(field, u))))
    }

    /// ∂^γ f, which for |γ| = d is the finite difference of that order anywhere.
    fn derivative(&mut self, monomial: &[usize]) -> Result<u64, Stop> {
        let mut exponents = vec![0; self.subject.f.variables() / self.idempotent.len()];
        for &i in monomial {
            exponents[i] += 1;
        }
        if let Some(&known) = self.derivatives.get(&exponents) {
            return Ok(known);
        }
        let mut terms = vec![(vec![], Integer::from(1))];
        for &e in &exponents {
            let mut longer = Vec::new();
            for (point, c) in terms {
                for x in 0..=e {
                    let factor = Integer::from(e).binomial(x as u32) * [1, -1][(e - x) % 2];
                    longer.push(([&point[..], &[x]].concat(), factor * &c));
                }
            }
            terms = longer;
        }
        let mut sum = 0;
        for (point, c) in terms {
            let value = self.value(point)?;
            self.field.add_to(&mut sum, &self.field.mul(&value, &self.field.integer(&c)));
        }
        self.derivatives.insert(exponents, sum);
        Ok(sum)
    }

    fn value(&mut self, point: Vec<usize>) -> Result<u64, Stop> {
        if let Some(&known) = self.values.get(&point) {
            return Ok(known);
        }
        let field = &self.field;
        let mut coordinates = Vec::new();
        for &x in &point {
            let mut element = self.idempotent.clone();
            field.scale(&mut element, &field.int(x as i64));
            // A homogenising variable must not be 0.
            field.add_to(&mut element[0], &1);
            coordinates.extend(element);
        }
        let value = probe::value(self.subject.f, field, &coordinates, self.monitor)?;
        let value = stated(value, "the certificate's prime divides a denominator")?.residue;
        self.values.insert(point, value);
        Ok(value)
    }
}

fn stated<T>(value: Option<T>, fault: &'static str) -> Result<T, Stop> {
    value.ok_or_else(|| Stop::Fault(fault.into()))
}
