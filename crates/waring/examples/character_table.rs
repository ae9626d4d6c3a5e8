//! The character table of A₅, from the multiplicities in its tensor products.
//!
//! Let Nᵢⱼₖ be the multiplicity of the trivial character in χᵢχⱼχₖ. Then Σ Nᵢⱼₖ·xᵢxⱼxₖ is the sum, over
//! the conjugacy classes g, of (Σ χᵢ(g)·xᵢ)³ divided by the order of the centraliser of g.

use waring::{Options, Polynomial, ReadOptions};

/// i, j, k and Nᵢⱼₖ, for i ≤ j ≤ k. The characters have the degrees 1, 3, 3, 4 and 5.
const MULTIPLICITIES: &str = "\
1 1 1 1\n1 2 2 1\n1 3 3 1\n1 4 4 1\n1 5 5 1
2 2 2 1\n2 2 5 1\n2 3 4 1\n2 3 5 1\n2 4 4 1\n2 4 5 1\n2 5 5 1
3 3 3 1\n3 3 5 1\n3 4 4 1\n3 4 5 1\n3 5 5 1
4 4 4 1\n4 4 5 1\n4 5 5 2\n5 5 5 2";

fn main() -> Result<(), waring::Error> {
    let f = Polynomial::read(MULTIPLICITIES, &ReadOptions::new())?;
    let result = waring::decompose(&f, &Options::new().digits(5))?;
    println!("{result}\n\nA row for each class:");
    for class in result.decimal_terms().unwrap_or_default() {
        let values: Vec<String> = class.form.iter().map(|z| format!("{:>10}", z.re)).collect();
        println!("{}   share of the group: {}", values.concat(), class.coefficient.re);
    }
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
    let result = waring::decompose(
        &Polynomial::read(MULTIPLICITIES, &ReadOptions::new()).unwrap(),
        &Options::new(),
    );
    assert!(result.unwrap().to_string().starts_with("1/60*(x1 + 3*x2 + 3*x3 + 4*x4 + 5*x5)^3 + "));
}
