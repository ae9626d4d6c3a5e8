//! Plain sums between round brackets, such as the linear forms of a sum of powers.

use waring_poly::SparsePolynomial;

use super::chunk::Chunk;
use crate::read::text::names::scope::Scope;

/// One chunk serves all the brackets of a text, so each name is looked up once.
#[derive(Default)]
pub(crate) struct Brackets<'a>(Chunk<'a>);

impl<'a> Brackets<'a> {
    /// The terms from an offset on, in the atoms of the scope, and the offset of the bracket that closes them.
    pub(crate) fn read(
        &mut self,
        text: &'a str,
        at: usize,
        scope: &mut Scope,
    ) -> Option<(SparsePolynomial, usize)> {
        if scope.is_in_root_sum() {
            return None;
        }
        // After a failure the chunk may hold the starts of longer names, and is dropped.
        let mut chunk = std::mem::take(&mut self.0);
        let end = chunk.add_terms(text, at)?;
        if !text[end..].starts_with(')') {
            return None;
        }
        let terms = chunk.take_terms(scope)?;
        self.0 = chunk;
        // The general parser folds one term, or a sum of numbers, into what is around it.
        let is_sum = terms.len() > 1 && !terms.powers().is_empty();
        is_sum.then_some((terms, end))
    }
}
