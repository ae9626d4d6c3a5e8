//! The paper's test at one prime, in O(n³) operations.
//!
//! A, B and C are the Hessians at three random points a, b and c.

use waring_arith::{Monitor, PrimeField, Rational, Rationals, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::{Lu, transpose};
use waring_poly::{BlackBox, Oracle};

use super::spectrum::Spectrum;
use crate::error::Error;
use crate::input::probe::{self, Hessians};
use crate::question::Witness;

/// How far a trial goes. The spectrum is the costly part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    Commutator,
    Spectrum,
}

/// What a trial saw. Bad luck can lower the rank, or make something vanish that should not.
pub(super) enum Finding {
    /// A vector in the kernel of A is not in that of B.
    Singular,
    NotCommuting,
    /// The matrices commute, and the trial went no further.
    Commuting,
    /// They commute, and B·A⁻¹ shows fewer distinct eigenvalues than its order. Those are kept, unless one has a Jordan block.
    RepeatedEigenvalue(Option<Box<Spectrum>>),
    /// They commute, and its eigenvalues are distinct.
    Simple(Box<Spectrum>),
}

pub(super) struct Trial<'a> {
    pub(super) field: PrimeField,
    /// A and B.
    pub(super) hessians: Hessians<'a, 2>,
    /// The pivots of A, as many as its rank.
    pub(super) pivots: Vec<usize>,
    pub(super) finding: Finding,
    /// What shows the finding, without its `values`.
    pub(super) witness: Witness,
}

pub(super) fn trial<'a>(
    f: &'a dyn BlackBox,
    depth: Depth,
    field: &PrimeField,
    sampler: &mut Sampler,
) -> Result<Option<Trial<'a>>, Error> {
    let n = f.variables();
    let monitor = &sampler.monitor().clone();
    monitor.enter("Hessians")?;
    let hessians = Hessians::draw(f, sampler)?;
    let c = sampler.point(n);
    let Some([a, mut b]) = hessians.modulo(field)? else { return Ok(None) };
    monitor.count_calls(usize::from(!probe::is_opaque(f)));

    monitor.enter("verdict")?;
    // A is symmetric, so its transpose is a copy, made on all threads. C fills the pauses of the elimination.
    let (mut lu, third) =
        rayon::join(|| Lu::new(field, transpose(&a)), || Third::new(f, field, &c));
    let Some(third) = third? else { return Ok(None) };
    let pivots = lu.pivots().to_vec();
    let start = krylov_start(field, &a, &hessians.points[0], &pivots);
    let points = hessians.points.to_vec();
    let mut witness = Witness { prime: field.prime(), points, ..Witness::default() };

    let finding = 'tests: {
        // At a generic point the echelon form of A is that of L, and it carries the linear forms
        // from the pivot variables back to all n.
        let echelon = (pivots.len() < n).then(|| lu.reduced_echelon());
        if let Some(echelon) = &echelon {
            let v = kernel_vector(field, echelon, &pivots, sampler);
            if b.apply(field, &v).iter().any(|&x| x != 0) {
                witness.vectors = vec![v];
                break 'tests Finding::Singular;
            }
            lu = Lu::new(field, a.select(&pivots, &pivots));
            b = b.select(&pivots, &pivots);
        }
        drop(a);

        if pivots.len() > 1 {
            let commutator = Commutator { field, a: &lu, b: &b, c: &third, pivots: &pivots, n };
            let y = random_vector(field, pivots.len(), sampler);
            let v = random_vector(field, pivots.len(), sampler);
            let Some(residue) = commutator.value(&y, &v, monitor)? else { return Ok(None) };
            if residue != 0 {
                witness.points.push(c.clone());
                witness.vectors = vec![commutator.widen(&y), commutator.widen(&v)];
                witness.residue = residue;
                break 'tests Finding::NotCommuting;
            }
        }
        drop(third);

        if depth == Depth::Commutator {
            break 'tests Finding::Commuting;
        }
        monitor.enter("spectrum")?;
        match Spectrum::of_cyclic_space(field, &lu, &b, &start, echelon.as_ref(), monitor)? {
            Some(spectrum) if spectrum.chi.degree() == pivots.len() => {
                Finding::Simple(Box::new(spectrum))
            }
            spectrum => Finding::RepeatedEigenvalue(spectrum.map(Box::new)),
        }
    };
    Ok(Some(Trial { field: field.clone(), hessians, pivots, finding, witness }))
}

fn random_vector(field: &PrimeField, n: usize, sampler: &mut Sampler) -> Vec<u64> {
    probe::residues(field, &sampler.point(n))
}

/// A·a on the pivots, for the point a at which A was taken.
pub(super) fn krylov_start(
    field: &PrimeField,
    a: &Matrix<u64>,
    point: &[u64],
    pivots: &[usize],
) -> Vec<u64> {
    let point = probe::residues(field, point);
    pivots.iter().map(|&i| field.dot(a.row(i), &point)).collect()
}

/// A random vector in the kernel of a reduced echelon form.
fn kernel_vector(
    field: &PrimeField,
    echelon: &Matrix<u64>,
    pivots: &[usize],
    sampler: &mut Sampler,
) -> Vec<u64> {
    let mut v = random_vector(field, echelon.width(), sampler);
    for (&j, excess) in pivots.iter().zip(echelon.apply(field, &v)) {
        v[j] = field.sub(&v[j], &excess);
    }
    v
}

/// B·A⁻¹·C − C·A⁻¹·B, on the pivot variables.
struct Commutator<'a> {
    field: &'a PrimeField,
    a: &'a Lu,
    b: &'a Matrix<u64>,
    /// C alone is in all n variables.
    c: &'a Third<'a>,
    pivots: &'a [usize],
    n: usize,
}

impl Commutator<'_> {
    /// yᵀ·(the commutator)·v, which needs C on two pairs of vectors only.
    fn value(&self, y: &[u64], v: &[u64], monitor: &Monitor) -> Result<Option<u64>, Error> {
        let field = self.field;
        let moved = |x| self.widen(&self.a.solve_vector(&self.b.apply(field, x)));
        let left = self.c.pair(field, &moved(y), &self.widen(v), monitor)?;
        let right = self.c.pair(field, &self.widen(y), &moved(v), monitor)?;
        Ok(left.zip(right).map(|(left, right)| field.sub(&left, &right)))
    }

    /// The vector that is x on the pivots, and 0 elsewhere.
    fn widen(&self, x: &[u64]) -> Vec<u64> {
        let mut wide = vec![0; self.n];
        for (&j, &x) in self.pivots.iter().zip(x) {
            wide[j] = x;
        }
        wide
    }
}

/// C, as a bilinear form.
enum Third<'a> {
    Matrix(Matrix<u64>),
    /// An opaque box gives each value for 3d + 1 calls, where the matrix would take dn²/2.
    Opaque {
        f: &'a dyn BlackBox,
        c: &'a [u64],
    },
}

impl<'a> Third<'a> {
    fn new(f: &'a dyn BlackBox, field: &PrimeField, c: &'a [u64]) -> Result<Option<Self>, Error> {
        if probe::is_opaque(f) {
            return Ok(Some(Self::Opaque { f, c }));
        }
        Ok(f.hessian_mod(field, c)?.map(Self::Matrix))
    }

    /// uᵀ·C·v.
    fn pair(
        &self,
        field: &PrimeField,
        u: &[u64],
        v: &[u64],
        monitor: &Monitor,
    ) -> Result<Option<u64>, Error> {
        match *self {
            Self::Matrix(ref c) => Ok(Some(field.dot(u, &c.apply(field, v)))),
            Self::Opaque { f, c } => {
                let plane = Matrix::from_fn(u.len(), 2, |i, j| Rational::from([u, v][j][i]));
                let c: Vec<Rational> = c.iter().map(|&x| x.into()).collect();
                let slice = Oracle::from_black_box(f).slice(&Rationals, &plane, &c, monitor)?;
                let d = f.degree();
                Ok(field.rational(&(slice[(0, 1)].clone() * d * (d - 1))))
            }
        }
    }
}
