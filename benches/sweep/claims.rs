//! What is swept, and the exponents that are claimed for it, with ω = 3.

use serde::Serialize;

use crate::measure::{Algorithm, Measurement, Point};

/// What lower-order terms may add to a fit: 2d − 3, for one, has a slope above 1 at every d.
pub(crate) const TOLERANCE: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Axis {
    VariablesModulo,
    Variables,
    Degree,
    CoefficientBits,
    SampleBits,
    Terms,
}

impl Axis {
    pub(crate) const ALL: [Self; 6] = [
        Self::VariablesModulo,
        Self::Variables,
        Self::Degree,
        Self::CoefficientBits,
        Self::SampleBits,
        Self::Terms,
    ];

    pub(crate) fn name(self) -> &'static str {
        ["n, over F_p", "n, over Q", "d", "bits of a form", "log₂ of the size of S", "r"]
            [self as usize]
    }

    pub(crate) fn file(self) -> &'static str {
        ["variables-modulo-p", "variables", "degree", "coefficient-bits", "sample-bits", "terms"]
            [self as usize]
    }

    /// None, if the algorithm has no such parameter.
    pub(crate) fn values(self, algorithm: Algorithm, quick: bool) -> Vec<u32> {
        let (all, few): (&[u32], usize) = match (self, algorithm) {
            (Self::Variables, Algorithm::Extension | Algorithm::Restriction) => {
                (&[12, 16, 24, 32, 48, 64], 3)
            }
            (Self::Terms, Algorithm::Extension) => (&[33, 36, 39, 42], 2),
            (Self::Terms, Algorithm::Restriction) => (&[48, 64, 96, 128, 192], 3),
            (Self::Terms, _) | (_, Algorithm::Extension | Algorithm::Restriction) => (&[], 0),
            (Self::VariablesModulo, Algorithm::Fast) => (&[], 0),
            (Self::VariablesModulo, Algorithm::KoiranSkomra) => (&[8, 16, 32, 48, 64], 3),
            (Self::VariablesModulo, _) => (&[8, 16, 32, 64, 96, 128], 3),
            (Self::Variables, Algorithm::Fast) => (&[8, 16, 32, 48, 64, 96], 4),
            (Self::Variables, Algorithm::KoiranSkomra) => (&[4, 6, 8, 12, 16, 20, 24], 4),
            (Self::Variables, _) => (&[4, 6, 8, 12, 16, 24, 32], 4),
            (Self::Degree, _) if algorithm.needs_cubics() => (&[], 0),
            (Self::Degree, _) => (&[16, 32, 64, 128, 256], 3),
            (Self::SampleBits, Algorithm::Fast) => (&[], 0),
            (Self::CoefficientBits | Self::SampleBits, _) => (&[64, 256, 1024, 4096], 3),
        };
        all[..if quick { few } else { all.len() }].to_vec()
    }

    pub(crate) fn point(self, algorithm: Algorithm, x: u32) -> Point {
        let n = match self {
            Self::VariablesModulo | Self::Variables => x,
            Self::Terms => 32,
            _ => 4,
        };
        let (r, d) = match algorithm {
            Algorithm::Extension => (n + n / 4, 4),
            Algorithm::Restriction => (2 * n, 6),
            _ => (n, if algorithm.needs_cubics() { 3 } else { 4 }),
        };
        let base = Point { algorithm, n, r, d, bits: 8, log_s: 20, is_modular: false };
        match self {
            Self::VariablesModulo => Point { is_modular: true, ..base },
            Self::Variables => base,
            Self::Terms => Point { r: x, ..base },
            Self::Degree => Point { d: x, ..base },
            Self::CoefficientBits => Point { bits: x, ..base },
            Self::SampleBits => Point { log_s: x, ..base },
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Quantity {
    Calls,
    Operations,
    BitSize,
    Time,
    Memory,
}

impl Quantity {
    pub(crate) const ALL: [Self; 5] =
        [Self::Calls, Self::Operations, Self::BitSize, Self::Time, Self::Memory];

    pub(crate) fn name(self) -> &'static str {
        ["black-box calls", "field operations", "largest bit size", "seconds", "peak bytes"]
            [self as usize]
    }

    pub(crate) fn of(self, m: &Measurement) -> f64 {
        match self {
            Self::Calls => m.black_box_calls as f64,
            Self::Operations => m.field_operations as f64,
            Self::BitSize => m.largest_bit_size as f64,
            Self::Time => m.seconds,
            Self::Memory => m.peak_bytes as f64,
        }
    }
}

/// The paper claims n²d calls and n^(ω+1) operations, against n³ and n^(ω+2) for the baseline.
/// The fast engine counts operations on words, so its count grows with the size of the numbers.
/// An extension takes four Hessians, and a restriction of a sextic (r/n)³. Either then takes r³ operations.
pub(crate) fn exponent(algorithm: Algorithm, axis: Axis, quantity: Quantity) -> Option<f64> {
    let baseline = f64::from(algorithm == Algorithm::KoiranSkomra);
    let axis = if axis == Axis::VariablesModulo { Axis::Variables } else { axis };
    Some(match (quantity, axis) {
        (Quantity::BitSize | Quantity::Time | Quantity::Memory, _) => return None,
        (Quantity::Calls, Axis::Variables) => 2.0 + baseline,
        (Quantity::Operations, Axis::Variables | Axis::Terms) if algorithm.is_on_words() => 3.0,
        (Quantity::Calls, Axis::Terms) if algorithm == Algorithm::Restriction => 3.0,
        (Quantity::Operations, Axis::Variables) => 4.0 + baseline,
        (_, Axis::Degree) => 1.0,
        (Quantity::Operations, _) if algorithm == Algorithm::Fast => 1.0,
        _ => 0.0,
    })
}

/// Of bit sizes the paper claims only some polynomial. This is one: a minor has n times the bits of
/// a slice's entry, and the values in P_M(M) and in the gcd have about 2n times more again.
pub(crate) fn bit_size_bound(point: &Point) -> u64 {
    let [n, d, bits, log_s] = [point.n, point.d, point.bits, point.log_s].map(u64::from);
    let log_s = if point.algorithm.is_on_words() { 64 } else { log_s };
    2 * (n * n + 1) * (d * (bits + log_s + u64::from(n.ilog2()) + 1) + 16)
}

/// The slope of the least-squares line through the logarithms.
pub(crate) fn slope(curve: &[(f64, f64)]) -> Option<f64> {
    let logs: Vec<(f64, f64)> = curve.iter().map(|(x, y)| (x.ln(), y.ln())).collect();
    let mean = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
    let (covariance, variance) = logs.iter().fold((0.0, 0.0), |(c, v), (x, y)| {
        (c + (x - mean) * (y - logs[0].1), v + (x - mean).powi(2))
    });
    (logs.len() > 1).then(|| covariance / variance)
}
