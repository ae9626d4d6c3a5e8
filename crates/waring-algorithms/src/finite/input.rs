//! Polynomials modulo p, with their degrees there.

use waring_arith::{ErrorBound, Integer, Monitor, Ring, Sampler};
use waring_linalg::Matrix;
use waring_poly::{BlackBox, Form, Polynomial};

use super::fields::{Points, Prime, in_field, in_prime_field, least_order};
use super::identity::holds;
use crate::chance::{Account, Budget, Shares, degrees};
use crate::error::Error;
use crate::input::shares;

/// One polynomial or more, in the same variables. If one is not homogeneous, all have a last variable that makes them so.
pub struct Reduced<'a> {
    pub(super) prime: Prime,
    pub(super) members: Vec<Member<'a>>,
    /// With that last one.
    pub(super) variables: usize,
    pub(super) homogenised: bool,
    /// The chance that any of this was misread.
    error: ErrorBound,
}

pub(super) struct Member<'a> {
    pub(super) source: Source<'a>,
    /// 0 for a constant.
    pub(super) degree: u32,
}

pub(super) enum Source<'a> {
    Explicit(Form),
    /// It is asked at integers, and may answer with residues.
    Opaque(&'a dyn BlackBox),
}

impl<'a> Reduced<'a> {
    /// Reads polynomials that are written out, on the share of 2^−`error_bits` that is set aside for it.
    pub fn read(
        polynomials: &[Polynomial],
        p: &Integer,
        error_bits: u32,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        let prime = Prime::new(p, sampler)?;
        let written = polynomials.iter().map(Polynomial::written_degree).max().unwrap_or(0);
        // A trial looks at two polynomials of that degree.
        let draws = &prime.draws(2 * written, sampler)?;
        let mut forms = Vec::new();
        for (f, share) in polynomials.iter().zip(shares(polynomials.len(), error_bits)?) {
            forms.push(in_field!(draws, field => Form::modulo(f, field, share.bits(), sampler))?);
        }
        Form::align(&mut forms)?;
        let error = forms.iter().fold(ErrorBound::proved(), |sum, form| sum + form.error().clone());
        let variables = forms[0].variables();
        let homogenised = forms[0].is_homogenised();
        let member = |form: Form| Member { degree: form.degree(), source: Source::Explicit(form) };
        let members = forms.into_iter().map(member).collect();
        Ok(Self { prime, members, variables, homogenised, error })
    }

    /// The same for a form that is known by its values. The prime must be large enough to need no extension.
    pub fn of_black_box(
        f: &'a dyn BlackBox,
        p: &Integer,
        error_bits: u32,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        let prime = Prime::new(p, sampler)?;
        let (n, d) = (f.variables(), f.degree());
        let least = least_order(degree_of_a_trial(n, d));
        if *p <= least {
            return Err(Error::SmallModulus(least.into()));
        }
        let mut member = Member { source: Source::Opaque(f), degree: d };
        let reading = Shares::of(error_bits).reading;
        let account = reading.account();
        let [homogeneous, zero] = reading.split();
        let is_zero = in_prime_field!(&prime, field => {
            let scales = |sampler: &mut Sampler| member.scales(field, n, sampler);
            if !holds(field, 2 * d, homogeneous, sampler, scales)? {
                return Err(waring_poly::Error::NotAForm(d).into());
            }
            holds(field, d, zero, sampler, |sampler| {
                let x = field.point(n, sampler);
                Ok(field.is_zero(&member.value(field, &x, sampler.monitor())?))
            })?
        });
        if is_zero {
            member.degree = 0;
        }
        let error = account.total();
        Ok(Self { prime, members: vec![member], variables: n, homogenised: false, error })
    }

    /// The degree of each member.
    pub fn degrees(&self) -> Vec<u32> {
        self.members.iter().map(|member| member.degree).collect()
    }

    /// Whether some member has terms of different degrees.
    pub fn is_homogenised(&self) -> bool {
        self.homogenised
    }

    pub(super) fn is_explicit(&self) -> bool {
        self.members.iter().all(|member| matches!(member.source, Source::Explicit(_)))
    }

    /// The highest.
    pub(super) fn degree(&self) -> u32 {
        self.members.iter().map(|member| member.degree).max().unwrap_or(0)
    }

    /// The number of variables that were written.
    pub(super) fn affine_variables(&self) -> usize {
        self.variables - usize::from(self.homogenised)
    }

    /// The budget of a command, and the account of the whole run. The characteristic must exceed the degree.
    pub(super) fn budget(&self, error_bits: u32) -> Result<(Budget, Account), Error> {
        let degree = self.degree();
        if let Some(p) = self.prime.order().to_u64().filter(|&p| p <= u64::from(degree)) {
            return Err(waring_poly::Error::small_characteristic(p, degree).into());
        }
        Ok(self.budget_in_any_characteristic(error_bits))
    }

    pub(super) fn budget_in_any_characteristic(&self, error_bits: u32) -> (Budget, Account) {
        let Shares { reading, answer, account } = Shares::of(error_bits);
        reading.charge(self.error.clone());
        (answer, account)
    }

    /// Whether some member is a constant other than 0.
    pub fn has_constant(&self, sampler: &Sampler) -> Result<bool, Error> {
        for member in self.members.iter().filter(|member| member.degree == 0) {
            let is_zero = in_prime_field!(&self.prime, field => {
                field.is_zero(&member.constant_term(field, self, sampler.monitor())?)
            });
            if !is_zero {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The number of coordinates of a point x, y at which Σ yⱼ·fⱼ(x) is differentiated.
    pub(super) fn coordinates(&self) -> usize {
        self.variables + self.members.len()
    }

    /// Its Hessian in x. `each` is shown that of each member that has one, with its position.
    pub(super) fn hessian<F: Points>(
        &self,
        field: &F,
        point: &[F::Elem],
        monitor: &Monitor,
        mut each: impl FnMut(usize, &Matrix<F::Elem>),
    ) -> Result<Matrix<F::Elem>, Error> {
        let (x, y) = point.split_at(self.variables);
        let mut sum: Option<Matrix<F::Elem>> = None;
        for (j, member) in self.members.iter().enumerate().filter(|(_, member)| member.degree >= 2)
        {
            monitor.report("Hessians", j, Some(self.members.len()))?;
            let mut hessian = member.hessian(field, x, monitor)?;
            each(j, &hessian);
            match &mut sum {
                Some(sum) => field.add_scaled(sum.entries_mut(), &y[j], hessian.entries()),
                None => {
                    if y[j] != field.one() {
                        field.scale(hessian.entries_mut(), &y[j]);
                    }
                    sum = Some(hessian);
                }
            }
        }
        Ok(sum.unwrap_or_else(|| Matrix::zero(field, x.len(), x.len())))
    }

    /// That at a random point.
    pub(super) fn draw_hessian<F: Points>(
        &self,
        field: &F,
        sampler: &mut Sampler,
    ) -> Result<Matrix<F::Elem>, Error> {
        let point = field.point(self.coordinates(), sampler);
        self.hessian(field, &point, sampler.monitor(), |_, _| {})
    }

    /// A row for each member: its coefficients if it is linear, and otherwise 0.
    pub(super) fn slopes<F: Points>(
        &self,
        field: &F,
        monitor: &Monitor,
    ) -> Result<Matrix<F::Elem>, Error> {
        let n = self.variables;
        let mut slopes = Matrix::zero(field, self.members.len(), n);
        for (j, member) in self.members.iter().enumerate().filter(|(_, member)| member.degree == 1)
        {
            // The homogenising coordinate must stay a unit.
            let mut x = vec![field.one(); n];
            let at_ones = member.value(field, &x, monitor)?;
            for i in 0..n {
                x[i] = field.int(2);
                slopes[(j, i)] = field.sub(&member.value(field, &x, monitor)?, &at_ones);
                x[i] = field.one();
            }
        }
        Ok(slopes)
    }
}

/// That of all that a trial on three Hessians needs not to vanish.
pub(super) fn degree_of_a_trial(n: usize, d: u32) -> u64 {
    degrees::structure(n) as u64 * u64::from(d)
}

impl Member<'_> {
    /// The homogenising coordinate must not be 0.
    pub(super) fn value<F: Points>(
        &self,
        field: &F,
        x: &[F::Elem],
        monitor: &Monitor,
    ) -> Result<F::Elem, Error> {
        let value = match &self.source {
            Source::Explicit(form) => {
                monitor.count_calls(1);
                field.value(form, x)
            }
            Source::Opaque(f) => {
                let point = x.iter().map(|x| field.residue(x)).collect();
                field.rational(&f.values(&[point], monitor)?[0])
            }
        };
        Ok(value.ok_or(waring_poly::Error::Denominator)?)
    }

    pub(super) fn constant_term<F: Points>(
        &self,
        field: &F,
        input: &Reduced,
        monitor: &Monitor,
    ) -> Result<F::Elem, Error> {
        let mut origin = vec![field.zero(); input.affine_variables()];
        origin.resize(input.variables, field.one());
        self.value(field, &origin, monitor)
    }

    /// Interpolation divides by nothing larger than d, so it may be done on residues over Q.
    fn hessian<F: Points>(
        &self,
        field: &F,
        x: &[F::Elem],
        monitor: &Monitor,
    ) -> Result<Matrix<F::Elem>, Error> {
        let hessian = match &self.source {
            Source::Explicit(form) => {
                monitor.count_calls(1);
                field.hessian(form, x)
            }
            Source::Opaque(f) => {
                let point: Vec<u64> =
                    x.iter().map(|x| field.residue(x).to_u64_wrapping()).collect();
                let exact = f.hessians(&[&point], monitor)?.pop();
                exact.and_then(|exact| {
                    let inverse = field.inv(&field.integer(&exact.denominator))?;
                    Some(exact.numerators.map(|x| field.mul(&field.integer(x), &inverse)))
                })
            }
        };
        Ok(hessian.ok_or(waring_poly::Error::Denominator)?)
    }

    /// Whether f(λx) = λᵈ·f(x) at a random λ and x.
    fn scales<F: Points>(&self, field: &F, n: usize, sampler: &mut Sampler) -> Result<bool, Error> {
        let mut x = field.point(n, sampler);
        let lambda = field.point(1, sampler).swap_remove(0);
        let before = self.value(field, &x, sampler.monitor())?;
        field.scale(&mut x, &lambda);
        let expected = field.mul(&before, &field.pow(&lambda, self.degree.into()));
        Ok(self.value(field, &x, sampler.monitor())? == expected)
    }
}
