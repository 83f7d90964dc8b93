//! Ctrl-C stops the solver, and never cuts a write short.

use std::sync::{Arc, Mutex, PoisonError};

use conloc::Interrupt;

use crate::error::Result;

pub const EXIT_CODE: u8 = 130;

#[derive(Clone, Default)]
pub struct CtrlC {
    pub interrupt: Interrupt,
    writing: Arc<Mutex<()>>,
}

impl CtrlC {
    pub fn catch() -> Result<Self> {
        let ctrl_c = Self::default();
        let handler = ctrl_c.clone();
        ctrlc::set_handler(move || {
            // A second Ctrl-C does not wait for the solver.
            if handler.interrupt.is_raised() {
                let _between_writes = handler.writing.lock();
                std::process::exit(EXIT_CODE.into());
            }
            handler.interrupt.raise();
        })?;
        Ok(ctrl_c)
    }

    /// Runs `write` to its end, however often Ctrl-C is pressed.
    pub fn held_off<T>(&self, write: impl FnOnce() -> T) -> T {
        let _writing = self.writing.lock().unwrap_or_else(PoisonError::into_inner);
        write()
    }
}
