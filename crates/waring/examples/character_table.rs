//! The character table of A₅, from the multiplicities in its tensor products.
//!
//! Let Nᵢⱼₖ be the multiplicity of the trivial character in χᵢχⱼχₖ. Then Σ Nᵢⱼₖ·xᵢxⱼxₖ is the sum, over
//! the conjugacy classes g, of (Σ χᵢ(g)·xᵢ)³ divided by the order of the centraliser of g.

use waring::{Decomposition, Options, Polynomial};

/// The Nᵢⱼₖ that are not 0, for i ≤ j ≤ k. The characters have the degrees 1, 3, 3, 4 and 5.
#[rustfmt::skip]
const MULTIPLICITIES: [([usize; 3], u32); 21] = [
    ([0, 0, 0], 1), ([0, 1, 1], 1), ([0, 2, 2], 1), ([0, 3, 3], 1), ([0, 4, 4], 1),
    ([1, 1, 1], 1), ([1, 1, 4], 1), ([1, 2, 3], 1), ([1, 2, 4], 1),
    ([1, 3, 3], 1), ([1, 3, 4], 1), ([1, 4, 4], 1),
    ([2, 2, 2], 1), ([2, 2, 4], 1), ([2, 3, 3], 1), ([2, 3, 4], 1), ([2, 4, 4], 1),
    ([3, 3, 3], 1), ([3, 3, 4], 1), ([3, 4, 4], 2), ([4, 4, 4], 2),
];

fn classes() -> Result<Decomposition, waring::Error> {
    waring::decompose(&Polynomial::from_entries(5, MULTIPLICITIES)?, &Options::new().digits(5))
}

fn main() -> Result<(), waring::Error> {
    let result = classes()?;
    println!("{result}\n\nA row for each class:");
    for class in result.decimal_terms().unwrap_or_default() {
        let values: Vec<String> =
            class.form.iter().map(|z| format!("{:>10.5}", z.to_f64().0)).collect();
        println!("{}   share of the group: {}", values.concat(), class.coefficient.re);
    }
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
    let text = classes().unwrap().to_string();
    assert!(text.starts_with("1/60*(x1 + 3*x2 + 3*x3 + 4*x4 + 5*x5)^3 + "), "{text}");
}
