//! Checking that a result speaks of the kind of input that was read.

use waring_poly::CoefficientField;

use super::check::{Stop, require};
use crate::input::Subject;

pub(super) fn check_subject(
    subject: &Subject,
    degree: u32,
    homogenised: bool,
    coefficient_field: Option<&CoefficientField>,
) -> Result<(), Stop> {
    let is_same_field = match (coefficient_field, subject.coefficient_field) {
        (None, None) => true,
        (Some(stated), Some(read)) => stated.is_same_as(read),
        _ => false,
    };
    require(
        is_same_field,
        "the result is stated over another coefficient field than the input is written in",
    )?;
    require(degree == subject.degree, "the input has another degree")?;
    require(
        homogenised == subject.homogenised,
        "the result is wrong about whether the input is homogeneous",
    )
}
