//! The nodes and weights of a measure, from its moments mₖ = Σ wᵢ·tᵢᵏ.
//!
//! They are the entries of the symmetric tensor of Σ wᵢ·(x + tᵢ·y)ᵈ: mₖ at an index with k ones.

use waring::{Options, Polynomial, Rational};

/// The nodes and weights of the measure with the fewest nodes that has these moments.
fn measure(moments: &[Rational]) -> Result<Vec<(f64, f64)>, waring::Error> {
    let d = moments.len() - 1;
    let index = |k| (0..d).map(|i| usize::from(i < k)).collect::<Vec<_>>();
    let form = Polynomial::from_entries(2, moments.iter().enumerate().map(|(k, m)| (index(k), m)))?;
    let result = waring::rank(&form, &Options::new().digits(20))?;

    let mut atoms = Vec::new();
    for term in result.decimal_terms().unwrap_or_default() {
        let [x, y] = [0, 1].map(|j| term.form[j].to_f64().0);
        atoms.push((y / x, term.coefficient.to_f64().0 * x.powi(d as i32)));
    }
    Ok(atoms)
}

/// ∫ tᵏ dt over [−1, 1], for k < 2n. Their measure is Gauss's rule with n nodes.
fn legendre(n: i32) -> Vec<Rational> {
    (0..2 * n).map(|k| Rational::from((2 * (1 - k % 2), k + 1))).collect()
}

fn main() -> Result<(), waring::Error> {
    for n in [3, 5] {
        println!("Gauss's rule with {n} nodes:");
        for (node, weight) in measure(&legendre(n))? {
            println!("  node {node:>18.15}   weight {weight:.15}");
        }
    }
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
    let node = 0.6_f64.sqrt();
    let expected = [(0.0, 8.0 / 9.0), (node, 5.0 / 9.0), (-node, 5.0 / 9.0)];
    let found = measure(&legendre(3)).unwrap();
    assert_eq!(found.len(), expected.len());
    for ((t, w), (node, weight)) in found.into_iter().zip(expected) {
        assert!((t - node).abs() + (w - weight).abs() < 1e-15);
    }
}
