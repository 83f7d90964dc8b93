//! Why a workbook cannot be read at all.

use std::fmt::Display;
use std::path::Path;

use crate::error::InputError;
use crate::sheet::too_many_cells;

/// The most that a workbook may hold once unpacked.
pub const MAX_UNPACKED_BYTES: u64 = 256 << 20;
pub(super) const MAX_SHEETS: usize = 1000;

#[derive(Debug)]
pub(super) enum Fault {
    Damaged(String),
    Password,
    TooLarge,
    TooManyCells,
    TooManySheets,
}

pub(super) fn damaged(cause: impl Display) -> Fault {
    Fault::Damaged(cause.to_string())
}

impl Fault {
    pub fn in_file(self, path: &Path) -> InputError {
        let cause = match self {
            Self::Damaged(cause) => format!("not a readable xlsx, xlsb, xls or ods workbook: {cause}"),
            Self::Password => "the workbook is protected by a password; save a copy without one".into(),
            Self::TooLarge => format!("unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20),
            Self::TooManySheets => format!("more than the limit of {MAX_SHEETS} sheets"),
            Self::TooManyCells => return too_many_cells(path),
        };
        InputError::new(path, "", cause)
    }
}
