//! Lagrange's reduction of a quadric to a sum of squares.

use std::collections::BTreeMap;
use std::slice;

use waring_arith::{Field, Monitor};

use crate::error::Error;

/// A sparse row, as a scale times entries that are kept primitive.
pub(super) struct Row<E> {
    pub(super) scale: E,
    pub(super) entries: BTreeMap<usize, E>,
}

/// Emits the weights and linear forms of xᵀAx. For v with vᵀAv ≠ 0, it splits off (vᵀAx)²/(vᵀAv),
/// which lowers the rank by 1. v is eⱼ, or eᵢ + eⱼ where the diagonal fails. O(n³) operations at
/// most.
pub(super) fn lagrange<F: Field>(
    field: &F,
    mut a: Vec<Row<F::Elem>>,
    monitor: &Monitor,
    mut emit: impl FnMut(F::Elem, Vec<F::Elem>),
) -> Result<(), Error> {
    let n = a.len();
    while let Some((i, j)) = first_entry(&a) {
        monitor.report("squares", i, Some(n))?;
        let v = if a[j].entries.contains_key(&j) { vec![j] } else { vec![i, j] };

        // Av = content·l, so the square is content/l(v)·l².
        let mut l = vec![field.zero(); n];
        for &k in &v {
            for (&column, x) in &a[k].entries {
                field.add_to(&mut l[column], &field.mul(x, &a[k].scale));
            }
        }
        let content = field.make_primitive(&mut l);
        let at_v = v.iter().fold(field.zero(), |sum, &k| field.add(&sum, &l[k]));
        let weight = field.div(&content, &at_v);

        let support: Vec<usize> = (0..n).filter(|&k| !field.is_zero(&l[k])).collect();
        for &k in &support {
            let multiplier = field.neg(&field.mul(&weight, &l[k]));
            add_multiple(field, &mut a[k], multiplier, &l, &support);
        }
        emit(weight, l);
    }
    Ok(())
}

/// The row and column of the first entry that is not 0.
fn first_entry<E>(a: &[Row<E>]) -> Option<(usize, usize)> {
    a.iter().enumerate().find_map(|(i, row)| Some((i, *row.entries.keys().next()?)))
}

/// row ← row + multiplier·l, where l is 0 outside its support.
fn add_multiple<F: Field>(
    field: &F,
    row: &mut Row<F::Elem>,
    multiplier: F::Elem,
    l: &[F::Elem],
    support: &[usize],
) {
    // Over a common factor both multipliers are integral, and the field's vector operations then
    // take no gcd.
    let mut multipliers = [row.scale.clone(), multiplier];
    let common = field.make_primitive(&mut multipliers);
    let [of_row, of_l] = &multipliers;
    let mut entries = std::mem::take(&mut row.entries);
    for x in entries.values_mut() {
        *x = field.dot(slice::from_ref(of_row), slice::from_ref(x));
    }
    for &j in support {
        let x = entries.entry(j).or_insert_with(|| field.zero());
        field.add_scaled(slice::from_mut(x), of_l, slice::from_ref(&l[j]));
    }

    let nonzero = entries.into_iter().filter(|(_, x)| !field.is_zero(x));
    let (columns, mut values): (Vec<_>, Vec<_>) = nonzero.unzip();
    let content = field.make_primitive(&mut values);
    row.scale = field.mul(&common, &content);
    row.entries = columns.into_iter().zip(values).collect();
}
