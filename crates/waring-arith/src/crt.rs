//! Chinese remaindering on a product tree.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::OnceLock;

use rug::Integer;
use rug::integer::Order;

use crate::limbs::limbs;
use crate::{Fractions, PrimeField, Ring, bit_length};

/// Primes in one leaf of the tree. So few are combined faster by one sum than by halves.
const LEAF: usize = 32;

/// Entries that are enough to fill the vector kernels.
const LONGEST_BATCH: usize = 64;

/// The images of one rational vector modulo a growing set of primes.
#[derive(Debug, Default)]
pub struct Residues {
    fields: Vec<PrimeField>,
    images: Vec<Vec<u64>>,
    primes: HashSet<u64>,
    tree: OnceLock<Tree>,
}

#[derive(Debug)]
struct Tree {
    /// Level 0 holds the products of the leaves, and each level those of pairs from the one below.
    levels: Vec<Vec<Integer>>,
    leaves: Vec<Leaf>,
    /// The inverse of m/p modulo each p, where m is the product of all.
    cofactors: Vec<u64>,
    /// ⌈m/2⌉.
    half: Integer,
}

/// For each prime of a leaf, the product of the others. Row l holds limb l of each product.
#[derive(Debug)]
struct Leaf {
    primes: usize,
    rows: Vec<u64>,
}

impl Residues {
    /// Adds the image modulo one more prime, and returns whether the prime was new.
    pub fn push(&mut self, field: &PrimeField, image: Vec<u64>) -> bool {
        let new = self.primes.insert(field.prime());
        if new {
            self.fields.push(field.clone());
            self.images.push(image);
            self.tree.take();
        }
        new
    }

    /// The bit length of the product of the primes.
    pub fn bits(&self) -> u64 {
        self.tree().map_or(0, |tree| bit_length(tree.modulus()))
    }

    /// The fractions that a range of entries stands for, if the primes so far show them all.
    /// An entry costs O(M(n) log n) for a modulus of n bits.
    pub fn reconstruct(&self, entries: Range<usize>) -> Option<Fractions> {
        let tree = self.tree()?;
        // A failure mostly shows at once, so the batches start small.
        let mut rest = entries;
        let mut length = 1;
        let next_batch = || {
            let batch = rest.start..rest.end.min(rest.start + length);
            rest.start = batch.end;
            length = LONGEST_BATCH.min(2 * length);
            (!batch.is_empty()).then(|| self.integers(batch))
        };
        let combined = std::iter::from_fn(next_batch).flatten();
        Fractions::reconstruct(combined, tree.modulus())
    }

    /// The integer of least size that has the residues of entry j.
    pub fn integer(&self, j: usize) -> Integer {
        self.integers(j..j + 1).swap_remove(0)
    }

    /// The same for a range of entries, on the vector kernels.
    #[doc(hidden)]
    pub fn integers(&self, entries: Range<usize>) -> Vec<Integer> {
        let Some(tree) = self.tree() else { return vec![Integer::new(); entries.len()] };
        let m = tree.modulus();
        let primes = self.fields.len();
        // Row j holds the multiples xₚ·cₚ of entry j. Its shares add up to their combination
        // divided by m, with an error far below ¼.
        let mut multiples = vec![0; entries.len() * primes];
        let mut shares = vec![0.0; entries.len()];
        let mut scaled = Vec::new();
        for (i, field) in self.fields.iter().enumerate() {
            scaled.clear();
            scaled.extend_from_slice(&self.images[i][entries.clone()]);
            field.scale(&mut scaled, &tree.cofactors[i]);
            let reciprocal = 1.0 / field.prime() as f64;
            for ((row, share), &x) in multiples.chunks_mut(primes).zip(&mut shares).zip(&scaled) {
                row[i] = x;
                // A residue fits an `i64`, which converts faster.
                *share += x as i64 as f64 * reciprocal;
            }
        }
        let least = |(multiples, share): (&[u64], f64)| {
            let mut x = tree.combine(multiples);
            // This leaves −m/2 < x < m, and an x far below m in size needs nothing more.
            x -= m * (share + 0.25) as u64;
            if x >= tree.half {
                x -= m;
            }
            x
        };
        multiples.chunks(primes).zip(shares).map(least).collect()
    }

    fn tree(&self) -> Option<&Tree> {
        (!self.fields.is_empty()).then(|| self.tree.get_or_init(|| Tree::new(&self.fields)))
    }
}

impl Tree {
    fn new(fields: &[PrimeField]) -> Self {
        let product = |leaf: &[PrimeField]| leaf.iter().map(PrimeField::prime).product();
        let mut levels: Vec<Vec<Integer>> = vec![fields.chunks(LEAF).map(product).collect()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(level.chunks(2).map(|pair| pair.iter().product()).collect());
        }
        // Invariant: `rest` holds m/node modulo node, for each node of a level.
        let mut rest = vec![Integer::from(1)];
        for level in levels.iter().rev().skip(1) {
            let below = |(i, node): (usize, &Integer)| match level.get(i ^ 1) {
                Some(sibling) => Integer::from(&rest[i / 2] % node) * sibling % node,
                None => rest[i / 2].clone(),
            };
            rest = level.iter().enumerate().map(below).collect();
        }
        let mut neighbours = Vec::new();
        let mut cofactors = Vec::new();
        for (i, field) in fields.iter().enumerate() {
            let others = Integer::from(&levels[0][i / LEAF] / field.prime());
            let all_others = field.mul(&field.integer(&others), &field.integer(&rest[i / LEAF]));
            cofactors.push(field.inv(&all_others).expect("distinct primes"));
            neighbours.push(others);
        }
        let half = Integer::from(&levels[levels.len() - 1][0] + 1) >> 1;
        let leaves = neighbours.chunks(LEAF).map(Leaf::new).collect();
        Self { levels, leaves, cofactors, half }
    }

    /// An integer with the residues xₚ: Σ xₚ·cₚ·m/p, summed up the tree.
    fn combine(&self, multiples: &[u64]) -> Integer {
        if let [leaf] = &self.leaves[..] {
            return leaf.combine(multiples);
        }
        let leaves = self.leaves.iter().zip(multiples.chunks(LEAF));
        let mut sums: Vec<Integer> = leaves.map(|(leaf, share)| leaf.combine(share)).collect();
        for products in &self.levels {
            let mut pairs = sums.into_iter().zip(products);
            let next = std::iter::from_fn(|| match (pairs.next()?, pairs.next()) {
                ((x, p), Some((y, q))) => Some(x * q + &y * p),
                ((x, _), None) => Some(x),
            });
            sums = next.collect();
        }
        sums.swap_remove(0)
    }

    fn modulus(&self) -> &Integer {
        &self.levels[self.levels.len() - 1][0]
    }
}

impl Leaf {
    fn new(products: &[Integer]) -> Self {
        let primes = products.len();
        let products: Vec<_> = products.iter().map(limbs).collect();
        let height = products.iter().map(|limbs| limbs.len()).max().unwrap_or(0);
        let mut rows = vec![0; height * primes];
        for (i, limbs) in products.iter().enumerate() {
            for (l, &limb) in limbs.iter().enumerate() {
                rows[l * primes + i] = limb;
            }
        }
        Self { primes, rows }
    }

    /// The sum of these multiples of the products. Each limb of it is one dot product.
    fn combine(&self, multiples: &[u64]) -> Integer {
        // A product has at most a limb for each prime, and the last carry takes two.
        let mut sum = [0; LEAF + 2];
        let mut length = 0;
        let mut carry = 0u128;
        for row in self.rows.chunks_exact(self.primes) {
            let mut column = carry;
            let mut overflows = 0u64;
            for (&limb, &multiple) in row.iter().zip(multiples) {
                let (next, over) = column.overflowing_add(u128::from(limb) * u128::from(multiple));
                column = next;
                overflows += u64::from(over);
            }
            sum[length] = column as u64;
            length += 1;
            carry = u128::from(overflows) << u64::BITS | column >> u64::BITS;
        }
        sum[length] = carry as u64;
        sum[length + 1] = (carry >> u64::BITS) as u64;
        Integer::from_digits(&sum[..length + 2], Order::Lsf)
    }
}
