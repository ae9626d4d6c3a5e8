//! The binary numbers of NumPy.

use waring_arith::{Integer, Rational};

use super::number::Number;
use super::scalar::Complex;

/// The type of the entries.
#[derive(Clone, Copy)]
pub(super) struct Dtype {
    kind: Kind,
    /// The bytes in a real number, or in each part of a complex one.
    width: usize,
    big_endian: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Signed,
    Unsigned,
    Float,
    Complex,
}

impl Dtype {
    pub(super) fn new(descr: &str) -> Option<Self> {
        let (order, code) = descr.split_at_checked(1)?;
        let (kind, width) = match code {
            "i1" | "i2" | "i4" | "i8" => (Kind::Signed, code[1..].parse().ok()?),
            "b1" | "u1" | "u2" | "u4" | "u8" => (Kind::Unsigned, code[1..].parse().ok()?),
            "f2" | "f4" | "f8" => (Kind::Float, code[1..].parse().ok()?),
            "c8" => (Kind::Complex, 4),
            "c16" => (Kind::Complex, 8),
            _ => return None,
        };
        let known = matches!(order, "<" | ">") || order == "|" && width == 1;
        known.then_some(Self { kind, width, big_endian: order == ">" })
    }

    /// The bytes in an entry.
    pub(super) fn size(self) -> usize {
        if self.kind == Kind::Complex { 2 * self.width } else { self.width }
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self.kind, Kind::Float | Kind::Complex)
    }

    /// An entry, if it is finite.
    pub(super) fn exact(self, entry: &[u8]) -> Option<Complex> {
        let part = |bytes: &[u8]| match bytes {
            [] => Some(Number::Word(0)),
            _ if self.is_float() => Rational::from_f64(self.float(bytes)).map(Number::from),
            _ => Some(Number::new(Integer::from(self.integer(bytes)), 1.into())),
        };
        Some([part(&entry[..self.width])?, part(&entry[self.width..])?])
    }

    /// The real and the imaginary part of an entry.
    pub(super) fn parts(self, entry: &[u8]) -> [f64; 2] {
        let im = if self.kind == Kind::Complex { self.float(&entry[self.width..]) } else { 0.0 };
        [self.float(entry), im]
    }

    /// The real parts, and the imaginary ones or an empty list.
    pub(super) fn floats(self, data: &[u8]) -> (Vec<f64>, Vec<f64>) {
        if let (Kind::Float, 8, false) = (self.kind, self.width, self.big_endian) {
            return (data.as_chunks().0.iter().map(|&x| f64::from_le_bytes(x)).collect(), vec![]);
        }
        let parts = |skip: usize| {
            data.chunks_exact(self.size()).map(|entry| self.float(&entry[skip..])).collect()
        };
        (parts(0), if self.kind == Kind::Complex { parts(self.width) } else { vec![] })
    }

    pub(super) fn show(self, entry: &[u8]) -> String {
        match self.kind {
            Kind::Signed | Kind::Unsigned => self.integer(entry).to_string(),
            Kind::Float => format!("{:?}", self.float(entry)),
            Kind::Complex => {
                let imaginary = self.float(&entry[self.width..]);
                let sign = if imaginary < 0.0 { '-' } else { '+' };
                format!("{:?}{sign}{:?}j", self.float(entry), imaginary.abs())
            }
        }
    }

    /// The bits of the number that the bytes start with.
    #[inline]
    fn bits(self, bytes: &[u8]) -> u64 {
        let bits = match (self.width, bytes) {
            (8, &[a, b, c, d, e, f, g, h, ..]) => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
            (4, &[a, b, c, d, ..]) => u32::from_le_bytes([a, b, c, d]).into(),
            (2, &[a, b, ..]) => u16::from_le_bytes([a, b]).into(),
            _ => bytes[0].into(),
        };
        if self.big_endian { bits.swap_bytes() >> (64 - 8 * self.width) } else { bits }
    }

    #[inline]
    fn integer(self, bytes: &[u8]) -> i128 {
        let (bits, unused) = (self.bits(bytes), 64 - 8 * self.width);
        if self.kind == Kind::Signed {
            ((bits << unused) as i64 >> unused).into()
        } else {
            bits.into()
        }
    }

    #[inline]
    fn float(self, bytes: &[u8]) -> f64 {
        match (self.kind, self.width) {
            (Kind::Signed, _) => self.integer(bytes) as i64 as f64,
            (Kind::Unsigned, _) => self.bits(bytes) as f64,
            (_, 2) => half_precision(self.bits(bytes)),
            (_, 4) => f32::from_bits(self.bits(bytes) as u32).into(),
            _ => f64::from_bits(self.bits(bytes)),
        }
    }
}

/// IEEE 754 binary16: a sign, 5 bits of exponent with a bias of 15, and 10 of fraction.
fn half_precision(bits: u64) -> f64 {
    let fraction = bits & 0x3ff;
    let size = match bits >> 10 & 0x1f {
        0 => fraction as f64,
        0x1f if fraction == 0 => f64::INFINITY,
        0x1f => f64::NAN,
        exponent => ((0x400 + fraction) << (exponent - 1)) as f64,
    } / f64::from(1 << 24);
    if bits >> 15 == 1 { -size } else { size }
}
