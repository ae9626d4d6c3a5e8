//! Inputs for the benchmarks.

use waring_arith::{Integer, Integers, Rational, Rationals, Ring, Sampler};
use waring_linalg::Matrix;
use waring_poly::{Circuit, Closure, Cubic, Form, Oracle, Polynomial, Power, SparsePolynomial};

/// A random square matrix with entries of this many bits.
pub fn integer_matrix(n: usize, bits: u32, sampler: &mut Sampler) -> Matrix<Integer> {
    let size = Integer::from(1) << bits;
    Matrix::from_fn(n, n, |_, _| sampler.integer(&size))
}

/// The sum of the d-th powers of random integer forms.
pub struct Planted {
    forms: Matrix<Integer>,
    degree: u32,
}

impl Planted {
    /// n forms with entries of this many bits.
    pub fn new(n: usize, degree: u32, bits: u32) -> Self {
        Self::with_terms(n, n, degree, bits)
    }

    /// The same with r forms.
    pub fn with_terms(r: usize, n: usize, degree: u32, bits: u32) -> Self {
        let size = Integer::from(1) << bits;
        let mut sampler = Sampler::new(n as u64);
        Self { forms: Matrix::from_fn(r, n, |_, _| sampler.integer(&size)), degree }
    }

    /// As a function that shows nothing but its values.
    pub fn black_box(&self) -> Closure<'_> {
        Closure::new(self.forms.width(), self.degree, |x| {
            self.forms
                .rows()
                .map(|l| Integers.pow(&Integers.dot(l, x), self.degree.into()))
                .sum::<Integer>()
        })
    }

    /// The same over any ring.
    pub fn oracle<'a, R: Ring>(&self, ring: &'a R) -> Oracle<'a, R::Elem> {
        let forms = self.forms.map(|x| ring.integer(x));
        let degree = self.degree;
        Oracle::new(forms.width(), degree, move |x| {
            let powers = forms.rows().map(|l| ring.pow(&ring.dot(l, x), degree.into()));
            powers.fold(ring.zero(), |sum, power| ring.add(&sum, &power))
        })
    }

    /// The dense tensor of the sum of the cubes.
    pub fn cubic(&self) -> Cubic<Rational> {
        self.cubic_over(&Rationals)
    }

    /// The same over any ring.
    pub fn cubic_over<R: Ring>(&self, ring: &R) -> Cubic<R::Elem> {
        let columns = self.forms.transpose().map(|x| ring.integer(x));
        let entry = |[i, j, k]: [usize; 3]| {
            let pairs = columns.row(i).iter().zip(columns.row(j));
            ring.dot(&pairs.map(|(a, b)| ring.mul(a, b)).collect::<Vec<_>>(), columns.row(k))
        };
        Cubic::from_fn(self.forms.width(), entry).expect("the size is within the limit")
    }

    /// As a circuit.
    pub fn circuit(&self) -> Form {
        let power = |l: &[Integer]| {
            let mut terms = SparsePolynomial::default();
            l.iter()
                .zip(0..)
                .for_each(|(c, variable)| terms.push(c, &[Power { variable, exponent: 1 }]));
            Circuit::from(terms).pow(self.degree)
        };
        self.form(Circuit::sum(self.forms.rows().map(power).collect()))
    }

    /// As a list of terms.
    pub fn expanded(&self) -> Form {
        let mut terms = SparsePolynomial::default();
        let expansion = self.circuit().expand(u64::MAX).expect("the budget is unlimited");
        expansion.iter().flatten().for_each(|(monomial, c)| terms.push(c, monomial));
        self.form(terms.into())
    }

    fn form(&self, circuit: Circuit) -> Form {
        let f = Polynomial::new(self.forms.width(), vec![], circuit);
        f.and_then(|f| Form::new(&f, 64, &mut Sampler::new(0)))
            .expect("the size is within the limits")
    }
}
