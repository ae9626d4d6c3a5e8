//! The input of a joint fit: several tensors of one shape.

use waring_io::read;
use waring_numeric::{Complex, SymmetricTensor};
use waring_poly::BlackBox;

use crate::error::Error;
use crate::polynomial::{Polynomial, ReadOptions};
use crate::rounding::{Shape, rounded};
use crate::run::Run;
use crate::subject::Subject;
use crate::tensor::{Data, Tensor, complex};

impl Tensor {
    /// Symmetric matrices or tensors of one shape, end to end, which [`approximate`](crate::approximate()) fits by powers of
    /// the same linear forms. Each is laid out as for [`new`](Self::new).
    ///
    /// ```
    /// let stack = waring::Tensor::stack(2, 2, &[1.0, 0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0], None)?;
    /// let fit = waring::approximate(&stack, &Default::default(), &waring::Options::new())?;
    /// assert!(fit.terms().len() == 2 && fit.residual() < 1e-14);
    /// assert!((fit.terms()[0].weights[0][0] - 1.0).abs() < 1e-14);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn stack(
        n: usize,
        order: usize,
        real: &[f64],
        imaginary: Option<&[f64]>,
    ) -> Result<Self, Error> {
        waring_numeric::check_member_size(n, order)?;
        let size = n.saturating_pow(order as u32);
        if real.is_empty() || !real.len().is_multiple_of(size) {
            return Err(Error::Usage(format!(
                "{} entries are not one or more tensors of {size}",
                real.len()
            )));
        }
        let entries = complex(real, imaginary)?;
        let members =
            entries.chunks(size).enumerate().map(|(j, entries)| packed(j, n, order, entries));
        Ok(Self::numbered(1..=n, order, Data::Stack(members.collect::<Result<_, _>>()?)))
    }

    pub(crate) fn read_stack(bytes: &[u8], options: &ReadOptions) -> Result<Self, Error> {
        let Some(floats) = read::float_stack(bytes, &options.0)? else {
            return Self::from_polynomial(&Polynomial::read(bytes, options)?);
        };
        let read::FloatTensor { variables, order, remarks, .. } = floats[0].clone();
        let n = variables.len();
        let mut members = Vec::new();
        for (j, member) in floats.iter().enumerate() {
            let entries = complex(&member.real, member.imaginary.as_deref())?;
            members.push(packed(j, n, order, &entries)?);
        }
        Ok(Self { variables, remarks, ..Self::numbered(1..=n, order, Data::Stack(members)) })
    }

    pub(crate) fn of_list(f: &Polynomial, run: &mut Run) -> Result<Self, Error> {
        let subject = run.subject(f)?;
        let Subject::List(list) = &subject else {
            unreachable!("it is a list, and has no modulus")
        };
        let order = list.members().iter().map(|form| form.degree() as usize).max().unwrap_or(0);
        let mut members = Vec::new();
        for form in list.members() {
            let is_zero = form.degree() == 0
                && form
                    .affine_value(&vec![0.into(); f.variables.len()])
                    .is_none_or(|c| c.is_empty());
            if !is_zero && form.degree() as usize != order {
                return Err(waring_numeric::Error::UnequalMembers.into());
            }
            let mut shape = Shape::of(form);
            shape.order = order;
            shape.is_member = true;
            members.push(rounded(form, &shape, &mut run.sampler)?);
        }
        Ok(Self {
            variables: f.variables.clone(),
            order,
            homogenised: list.members()[0].is_homogenised(),
            is_exact: !f.inexact,
            remarks: f.remarks.iter().cloned().chain(subject.note(f)).collect(),
            seconds_read: f.seconds_read,
            data: Data::Stack(members),
        })
    }
}

/// Tensor j of a stack.
fn packed(j: usize, n: usize, order: usize, entries: &[Complex]) -> Result<SymmetricTensor, Error> {
    let mut packed = SymmetricTensor::pack(n, order, entries, false);
    if let Err(waring_numeric::Error::NotSymmetric { member, .. }) = &mut packed {
        *member = Some(j);
    }
    Ok(packed?)
}
