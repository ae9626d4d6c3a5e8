//! The coefficients of (x₁ + … + xₙ)ᵈ.

use rug::Integer;

/// d!/∏ eᵢ!, where d = Σ eᵢ: the number of orders in which the factors of a monomial can stand.
pub fn multinomial(exponents: impl IntoIterator<Item = u32>) -> Integer {
    let mut product = Integer::from(1);
    let mut degree = 0;
    for exponent in exponents {
        degree += exponent;
        product *= Integer::from(Integer::binomial_u(degree, exponent));
    }
    product
}

/// The same for a monomial that is the sorted list of its factors, such as an index of a tensor.
pub fn arrangements(sorted: &[u32]) -> Integer {
    multinomial(sorted.chunk_by(PartialEq::eq).map(|run| run.len() as u32))
}
