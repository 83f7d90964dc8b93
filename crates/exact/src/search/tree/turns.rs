//! Shared state that threads reach in an order that does not depend on timing.
//!
//! Each thread counts the work it has done. It may take the state only while no other thread's
//! count is lower, so the order of visits follows from the counts alone (Olszewski, Ansel and
//! Amarasinghe, "Kendo", 2009).

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use conloc_engine::Clock;

/// After this many yields a waiting thread sleeps between looks.
const EAGER_LOOKS: u32 = 2000;

pub(super) struct Turns<T> {
    state: Mutex<T>,
    clocks: Vec<Clock>,
    left: Vec<AtomicBool>,
}

/// One thread's right to take turns. Dropping it, even in a panic, frees the others from waiting.
pub(super) struct Seat<'t, T> {
    turns: &'t Turns<T>,
    pub id: usize,
}

impl<T> Turns<T> {
    pub fn new(state: T, clocks: Vec<Clock>) -> Self {
        Self { state: Mutex::new(state), left: clocks.iter().map(|_| AtomicBool::new(false)).collect(), clocks }
    }

    pub fn seat(&self, id: usize) -> Seat<'_, T> {
        Seat { turns: self, id }
    }

    pub fn into_inner(self) -> T {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Seat<'_, T> {
    /// `visit` must not spend on the thread's clock. Once time is up, order no longer matters.
    pub fn take<R>(&self, visit: impl FnOnce(&mut T) -> R) -> R {
        let Turns { state, clocks, left } = self.turns;
        let mine = (clocks[self.id].spent(), self.id);
        let behind = |other: usize| (clocks[other].spent(), other) < mine && !left[other].load(Ordering::Acquire);
        let mut looks = 0u32;
        while (0..clocks.len()).any(behind) && !clocks[self.id].expired() {
            looks = looks.saturating_add(1);
            if looks < EAGER_LOOKS { std::thread::yield_now() } else { std::thread::sleep(Duration::from_micros(50)) }
        }
        visit(&mut state.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl<T> Drop for Seat<'_, T> {
    fn drop(&mut self) {
        self.turns.left[self.id].store(true, Ordering::Release);
    }
}
