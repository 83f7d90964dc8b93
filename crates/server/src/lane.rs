//! A place for one solve at a time, where a new one cancels the one before it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use conloc_model::Interrupt;

/// A request that panicked must not take the server's state with it.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub(crate) struct Lane {
    latest: Mutex<Interrupt>,
    running: Mutex<()>,
}

impl Lane {
    pub fn cancel(&self) {
        locked(&self.latest).raise();
    }

    /// Cancels what runs or waits, and runs `job` once that has ended. `None` if it is cancelled before it starts.
    pub fn run<T>(&self, job: impl FnOnce(&Interrupt) -> T) -> Option<T> {
        let interrupt = Interrupt::default();
        std::mem::replace(&mut *locked(&self.latest), interrupt.clone()).raise();
        let _running = locked(&self.running);
        (!interrupt.is_raised()).then(|| job(&interrupt))
    }
}
