//! Polynomials built from values, and results passed on as values.

use waring::{Options, Polynomial, Rational};

fn main() -> Result<(), waring::Error> {
    let f =
        Polynomial::from_terms(["x", "y", "z"], [(2, [3, 0, 0]), (12, [1, 2, 0]), (5, [0, 0, 3])])?;
    let g = Polynomial::from_powers(
        ["x", "y"],
        7,
        [(Rational::from((1, 2)), [1, 2]), (Rational::from(-3), [0, 1])],
    )?;
    let t = Polynomial::from_entries(2, [([0, 0, 0], 2), ([0, 1, 1], 4)])?;
    assert_eq!(waring::decompose(&t, &Options::new())?.rank(), Some(2));

    let blocks = waring::split(&f, &Options::new())?;
    for block in blocks.blocks() {
        let inner: Polynomial = block.polynomial();
        println!("{} terms, and {}", inner.terms()?.len(), waring::rank(&inner, &Options::new())?);
    }
    let result = waring::decompose(&g, &Options::new().digits(20))?;
    let weight: f64 = result.decimal_terms().unwrap()[0].coefficient.to_f64().0;
    println!("{weight} {}", blocks.error_bound());
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
