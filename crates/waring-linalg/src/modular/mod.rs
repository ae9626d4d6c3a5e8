//! Linear algebra over F_p, with the cubic work done by the kernels' matrix product.

mod complement;
mod cyclic;
mod hessenberg;
mod integer_product;
mod krylov;
mod lu;
mod orthogonal;
mod primary;
mod repeated;
mod sequence;
mod shift;
mod transpose;
mod triangular;

pub use hessenberg::characteristic_polynomial;
pub use integer_product::{integer_product, multimodular_product};
pub use krylov::{krylov, krylov_in_blocks};
pub use lu::Lu;
pub use transpose::transpose;
#[doc(hidden)]
pub use {
    cyclic::{Cyclic, Krylov, cyclic},
    orthogonal::orthogonal_cycles,
    primary::{Component, pencil_components, primary_components},
    sequence::Sequence,
};
