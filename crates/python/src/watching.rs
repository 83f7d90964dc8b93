//! A solve on a thread of its own, while Python's thread listens for Ctrl-C and passes on the progress.

use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

use conloc::{Interrupt, Observer, Progress};
use pyo3::prelude::*;

const LOOK_EVERY: Duration = Duration::from_millis(20);

/// If Ctrl-C or the callback raises an exception, the job is interrupted, and that exception is the result.
pub fn watch<T: Send>(
    py: Python,
    interrupt: &Interrupt,
    callback: Option<Bound<PyAny>>,
    job: impl FnOnce(&mut dyn Observer) -> PyResult<T> + Send,
) -> PyResult<T> {
    let latest = Mutex::new(None);
    let swap =
        |now: Option<Progress>| std::mem::replace(&mut *latest.lock().unwrap_or_else(PoisonError::into_inner), now);
    let look = || {
        py.check_signals()?;
        match callback.as_ref().zip(swap(None)) {
            Some((callback, now)) => callback.call1((now.seconds, now.cost, now.bound)).map(drop),
            None => Ok(()),
        }
    };
    std::thread::scope(|scope| {
        // Nothing is ever sent: the channel closes when the job ends, even in a panic.
        let (running, mut ended) = mpsc::channel::<()>();
        let worker = scope.spawn(|| {
            let _running = running;
            job(&mut |now: Progress| _ = swap(Some(now)))
        });
        let mut raised = Ok(());
        loop {
            let waiting = &mut ended;
            let has_ended = py.detach(move || waiting.recv_timeout(LOOK_EVERY)) != Err(mpsc::RecvTimeoutError::Timeout);
            raised = raised.and_then(|()| look()).inspect_err(|_| interrupt.raise());
            if has_ended {
                break;
            }
        }
        let result = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        raised.and(result)
    })
}
