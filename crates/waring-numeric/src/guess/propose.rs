//! What the flattenings of a tensor propose. They are looked at in the order of their cost.

use super::dispatch::Guesser;
use super::guesses::Guesses;
use super::{greedy, pencil};
use crate::data::monomials::count;
use crate::data::secant::generic_rank;
use crate::dense::Matrix;
use crate::error::Error;
use crate::flatten::koszul::Koszul;
use crate::flatten::{GAP, Proposal, Scree, catalecticant};
use crate::model::{Model, rounding};
use crate::options::{Domain, Way};
use crate::refine::{self, Norm};

/// Up to this many distinct entries, fits of any rank take about a second.
pub(super) const FEW_ENTRIES: usize = 256;

#[derive(Clone, Copy)]
enum Look {
    /// The gaps of the first flattening, and of a small part of a wider one.
    Glance,
    /// The terms above the floor of the first flattening.
    Knee,
    /// As many terms as variables, which leave that flattening no floor.
    Independent,
    /// The gaps of the widest flattening.
    Wide,
    /// As many as fill that one.
    Full,
    /// In a small tensor, 2ᵏ more than there are variables, up to the most that can stand out.
    Beyond(usize),
}

impl Guesses for Guesser<'_> {
    fn propose(&mut self, is_at_rest: bool) -> Result<Option<Vec<Proposal>>, Error> {
        // A Koszul flattening costs more than a fit with n terms, and a catalecticant less.
        let looks = if self.data.tensor.order == 3 {
            [Look::Glance, Look::Knee, Look::Independent, Look::Wide, Look::Full]
        } else {
            [Look::Glance, Look::Wide, Look::Knee, Look::Independent, Look::Full]
        };
        let look = match looks.get(self.looks) {
            Some(&look) => look,
            None => Look::Beyond(self.looks - looks.len()),
        };
        self.looks += 1;
        if is_at_rest && (!self.is_small() || matches!(look, Look::Beyond(_))) {
            return Ok(None);
        }
        self.take(look)
    }

    /// Every tensor has a fit of the generic rank. That is still the answer if its forms are independent.
    fn most_terms(&self) -> usize {
        self.essential.max(generic_rank(self.essential, self.data.tensor.order) - 1)
    }

    fn most_for_tolerance(&self) -> usize {
        self.essential
    }

    fn least_residual(&self, r: usize) -> f64 {
        let further = self.catalecticant.as_ref().map_or(0.0, |matrix| matrix.scree.tail(r));
        self.first.tail(r).max(further)
    }

    /// The singular values of noise in the first flattening are all about noise/√n.
    fn variables_above(&self, noise: f64) -> Option<usize> {
        let floor = 2.0 * noise / (self.essential as f64).sqrt();
        let values = &self.spectrum.values[..self.essential];
        Some(values.partition_point(|&sigma| sigma > floor))
    }

    /// The direct ways tend to the same few minima, so every other attempt is left to chance.
    fn guess(&mut self, r: usize, attempt: usize, domain: Domain) -> Result<Matrix, Error> {
        let all = [Way::Pencil, Way::Shift, Way::Subspace, Way::Koszul, Way::Greedy, Way::Random];
        let ways: Vec<Way> = all.into_iter().filter(|&way| r <= self.reach(way)).collect();
        let way = if attempt % 2 == 1 { Way::Random } else { ways[attempt / 2 % ways.len()] };
        self.guess_by(self.forced.filter(|way| ways.contains(way)).unwrap_or(way), r, domain)
    }

    fn random(&mut self, r: usize, domain: Domain) -> Matrix {
        self.by_chance(r, domain)
    }

    fn next_term(&mut self, model: &Model, domain: Domain) -> Result<Matrix, Error> {
        greedy::next_term(model, self.data, domain, &mut self.rng)
    }
}

impl Guesser<'_> {
    fn is_small(&self) -> bool {
        count(self.essential, self.data.tensor.order) <= FEW_ENTRIES
    }

    fn take(&mut self, look: Look) -> Result<Option<Vec<Proposal>>, Error> {
        let order = self.data.tensor.order;
        let m = self.essential;
        let gaps = |scree: &Scree| scree.gaps(1, rounding(order));
        let blind = |rank| vec![Proposal { rank, noise: None }];

        // Noise lies over all the variables alike. Many dependent terms seldom do.
        let knee = self.first.above(GAP * self.spectrum.values[m - 1]);
        let has_floor = 2 * knee.rank <= m;
        let has_step = gaps(&self.first).iter().any(|gap| 2 * gap.rank <= m && gap.rank + 2 < m);
        let may_hide_terms = self.is_small() || !has_floor;
        // The bias in a sample's third moment is such a floor, and has a Koszul gap near n terms.
        let most = if order == 3 && has_step && has_floor { m } else { self.most_terms() };

        let mut proposals = match look {
            Look::Glance if generic_rank(m, order) <= m => [gaps(&self.first), blind(m)].concat(),
            Look::Glance if order == 3 => {
                [gaps(&self.first), gaps(&Koszul::glance().scree(&self.slices)?)].concat()
            }
            Look::Glance => {
                [gaps(&self.first), gaps(&catalecticant::glance(self.data, m)?)].concat()
            }
            Look::Knee if has_floor => vec![knee],
            Look::Independent if may_hide_terms => blind(m),
            // If the floor is made of weak terms, even an unrefined pencil explains it.
            Look::Independent => {
                let basis = self.spectrum.vectors.subcols(0, m);
                let misfit = pencil::guess(&self.slices, basis, &mut self.rng).misfit;
                vec![Proposal { rank: m, noise: Some(misfit) }]
            }
            Look::Wide if order > 3 => {
                self.flatten_further(1)?;
                self.catalecticant.iter().flat_map(|matrix| gaps(&matrix.scree)).collect()
            }
            Look::Wide if may_hide_terms && self.reach(Way::Koszul) > m => {
                self.data.progress.report("singular values", 0, 1)?;
                gaps(&Koszul::full().scree(&self.slices)?)
            }
            // At an odd order the pencil of shifts can use every singular value.
            Look::Full if order % 2 == 1 => {
                let rank = self.reach(Way::Shift);
                let is_full = |matrix: &catalecticant::Catalecticant| {
                    matrix.values().len() == rank && gaps(&matrix.scree).is_empty()
                };
                if self.catalecticant.as_ref().is_some_and(is_full) {
                    self.tried(rank)?
                } else {
                    vec![]
                }
            }
            Look::Beyond(_) if !self.is_small() || has_step => return Ok(None),
            Look::Beyond(k) => return Ok(beyond(k, m, most)),
            Look::Knee | Look::Wide | Look::Full => vec![],
        };
        proposals.retain(|proposal| proposal.rank <= most);
        Ok(Some(proposals))
    }

    /// A rank, with what the pencil of shifts leaves unrefined.
    fn tried(&mut self, rank: usize) -> Result<Vec<Proposal>, Error> {
        let vectors = self.guess_by(Way::Shift, rank, Domain::Complex)?;
        let model = self.data.weigh(vectors, Domain::Complex)?;
        Ok(vec![Proposal { rank, noise: Some(refine::distance(&model, self.data)?) }])
    }
}

/// The k-th try at more terms than the m variables: 2ᵏ more, up to the most that can stand out.
pub(super) fn beyond(k: usize, m: usize, most: usize) -> Option<Vec<Proposal>> {
    if m + (1 << k) / 2 >= most {
        None
    } else if m + (1 << k) < most {
        Some(vec![Proposal { rank: m + (1 << k), noise: None }])
    } else {
        // Spare terms smooth the way down, so the most are the best hope of an exact fit.
        Some(vec![Proposal { rank: most, noise: Some(0.0) }])
    }
}
