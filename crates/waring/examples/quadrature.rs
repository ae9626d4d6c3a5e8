//! The nodes and weights of a measure, from its moments mₖ = Σ wᵢ·tᵢᵏ.

use waring::{Options, Polynomial, Rank, ReadOptions};

/// The measure with the fewest nodes that has these moments.
fn measure(moments: &[String]) -> Result<Rank, waring::Error> {
    let form = Polynomial::read(moments.join(", "), &ReadOptions::new().moments(true))?;
    waring::rank(&form, &Options::new().digits(20))
}

/// ∫ tᵏ dt over [−1, 1], for k < 2n. Their measure is Gauss's rule with n nodes.
fn legendre(n: i32) -> Vec<String> {
    (0..2 * n).map(|k| format!("{}/{}", 2 * (1 - k % 2), k + 1)).collect()
}

fn main() -> Result<(), waring::Error> {
    for n in [3, 5] {
        let rule = measure(&legendre(n))?;
        println!("Gauss's rule with {n} nodes:");
        for atom in rule.atoms().unwrap_or_default() {
            let node = atom.node.as_ref().map_or("infinity", |node| &node[0].re);
            println!("  node {node:>26}   weight {}", atom.weight.re);
        }
    }
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
    let rule = measure(&legendre(3)).unwrap().to_string();
    let formula = "8/9*x0^5 + 5/9*(x0 + 1/5*sqrt(15)*x1)^5 + 5/9*(x0 - 1/5*sqrt(15)*x1)^5\n";
    assert!(rule.starts_with(formula), "{rule}");
}
