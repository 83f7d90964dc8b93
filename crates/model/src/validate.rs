//! Range checks on single numbers.

use crate::error::{InvalidInstance, Item};

/// The largest magnitude of any number in an instance.
pub const MAX_NUMBER: f64 = 1e30;
/// Smaller magnitudes would underflow when amounts, distances and prices are multiplied.
const MIN_NUMBER: f64 = 1e-30;

/// Why a number cannot be part of an instance, as a sentence about `field`.
pub fn number_fault(value: f64, field: &str, may_be_negative: bool) -> Option<String> {
    if value.is_nan() {
        Some(format!("{field} is NaN, not a number"))
    } else if value.abs() > MAX_NUMBER {
        Some(format!("{field} is {value:e}, beyond the limit of {MAX_NUMBER:e}"))
    } else if value != 0.0 && value.abs() < MIN_NUMBER {
        Some(format!("{field} is {value:e}, below the limit of {MIN_NUMBER:e}; write 0"))
    } else {
        (value < 0.0 && !may_be_negative).then(|| format!("{field} is negative ({value})"))
    }
}

pub(crate) fn finite(value: f64, item: Item, field: &'static str) -> Result<(), InvalidInstance> {
    number_fault(value, field, true).map_or(Ok(()), |cause| Err(InvalidInstance::new(item, field, cause)))
}

pub(crate) fn non_negative(value: f64, item: Item, field: &'static str) -> Result<(), InvalidInstance> {
    number_fault(value, field, false).map_or(Ok(()), |cause| Err(InvalidInstance::new(item, field, cause)))
}
