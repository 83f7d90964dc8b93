//! Range checks on single numbers.

use crate::{InvalidInstance, Item, MAX_NUMBER};

/// Smaller magnitudes would underflow when amounts, distances and prices are multiplied.
const MIN_NUMBER: f64 = 1e-30;

pub(crate) fn finite(value: f64, item: Item, field: &'static str) -> Result<(), InvalidInstance> {
    let cause = if value.is_nan() {
        format!("{field} is NaN, not a number")
    } else if value.abs() > MAX_NUMBER {
        format!("{field} is {value:e}, beyond the limit of {MAX_NUMBER:e}")
    } else if value != 0.0 && value.abs() < MIN_NUMBER {
        format!("{field} is {value:e}, below the limit of {MIN_NUMBER:e}; write 0")
    } else {
        return Ok(());
    };
    Err(InvalidInstance::new(item, field, cause))
}

pub(crate) fn non_negative(value: f64, item: Item, field: &'static str) -> Result<(), InvalidInstance> {
    finite(value, item, field)?;
    if value < 0.0 {
        return Err(InvalidInstance::new(item, field, format!("{field} is negative ({value})")));
    }
    Ok(())
}
