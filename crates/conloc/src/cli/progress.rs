//! The live line on standard error. It is hidden when that is not a terminal.

use std::time::Duration;

use crate::{Observer, Progress};
use indicatif::{ProgressBar, ProgressStyle};

pub struct LiveLine(ProgressBar);

impl LiveLine {
    pub fn start() -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::new_spinner().with_style(style);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar)
    }
}

impl Observer for LiveLine {
    fn observe(&mut self, progress: Progress) {
        if self.0.is_hidden() {
            return;
        }
        let bound = progress.bound;
        self.0.set_message(match progress.cost.zip(progress.gap()) {
            Some((cost, gap)) => {
                format!("cost {cost:.2}  bound {bound:.2}  gap {:.4}%  (Ctrl-C keeps the best plan)", 100.0 * gap)
            }
            None => format!("no plan yet  bound {bound:.2}"),
        });
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
