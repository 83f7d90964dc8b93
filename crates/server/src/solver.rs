//! What the server needs from the solvers.

use conloc_model::{BuiltSite, Findings, Instance, Observer, Outcome, StopRule, Sweep, SweepOver};
use conloc_report::plan::View;

/// An outcome whose plan has passed the checker.
pub struct Solved {
    /// Already [`placed`](Instance::placed).
    pub instance: Instance,
    pub outcome: Outcome,
    pub findings: Findings,
}

impl Solved {
    pub(crate) fn view(&self) -> View<'_> {
        View::new(&self.instance, &self.outcome, &self.findings)
    }
}

/// An error is a sentence for the user.
pub trait Solver: Send + Sync {
    /// Starts from the sizes in `start`, and also prices `today`.
    fn solve(
        &self,
        instance: &Instance,
        start: &[BuiltSite],
        today: Option<&[BuiltSite]>,
        stop: &StopRule,
        observer: &mut dyn Observer,
    ) -> Result<Solved, String>;

    fn sweep(&self, instance: &Instance, over: SweepOver, stop: &StopRule) -> Result<Sweep, String>;

    /// For each of the plan's sites, what one more unit of capacity would save.
    fn capacity_values(&self, solved: &Solved) -> Vec<f64>;

    /// Why this instance cannot be solved, if so.
    fn refusal(&self, instance: &Instance) -> Option<String>;
}
