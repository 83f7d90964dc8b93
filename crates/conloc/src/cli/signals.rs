//! What happens when the command is told to end.

use super::ending::{Exit, tell};
use crate::Interrupt;
use crate::formats::remove_drafts;

/// The first Ctrl-C asks for the best plan so far; the second ends the program.
pub fn catch_ctrl_c(interrupt: Interrupt) {
    let handled = ctrlc::set_handler(move || {
        if interrupt.is_raised() {
            remove_drafts(|| std::process::exit(Exit::NoPlan as i32));
        }
        interrupt.raise();
    });
    if let Err(error) = handled {
        tell(&format!("warning: Ctrl-C will not keep the best plan: {error}"));
    }
}

/// SIGTERM still ends the program at once, but leaves no temporary file.
#[cfg(unix)]
pub fn tidy_up_on_termination() {
    use signal_hook::consts::SIGTERM;

    // Without the handler, the signal does what it always did.
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM]) else { return };
    std::thread::spawn(move || {
        for signal in &mut signals {
            remove_drafts(|| _ = signal_hook::low_level::emulate_default_handler(signal));
        }
    });
}

#[cfg(not(unix))]
pub fn tidy_up_on_termination() {}
