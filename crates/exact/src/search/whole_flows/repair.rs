//! Plans of whole flows from the best plans of split ones. Costs and bounds are without the base cost.

use conloc_engine::{Clock, Prepared, Solution};
use conloc_heuristic::{Effort, WholePlans};

use crate::search::standing::Standing;

/// The patience of the local search that repairs a split plan.
const REPAIR_PATIENCE: usize = 3;
/// It ends early at a loss of this share of the split plan's own gap.
const SMALL_LOSS: f64 = 0.2;
/// Repairs wait while they have had more work than this share of the split search's,
/// unless the split plan's gap is within this share of the one requested.
const REPAIR_SHARE: f64 = 0.3;
const SHARE_WITHOUT_A_PLAN: f64 = 3.0;
const NEARLY_PROVED: f64 = 0.8;
/// A split plan with more of a gap is poor.
const POOR_GAP: f64 = 0.05;
/// A repair gets this much work, and as much as the split search has had. After one has run out of it, they get this
/// many times as much.
const LEAST_WORK: u64 = 30_000_000;
const GROWTH: u64 = 4;

pub(super) struct Repairer<'r, 'a> {
    /// That of the plans of whole flows.
    pub standing: &'r mut Standing,
    /// Counts the repairs apart, since they are made during a thread's turn.
    clock: Clock,
    started_at: u64,
    plans: WholePlans<'a>,
    /// The cost of the last split plan that was repaired.
    repaired_cost: f64,
    /// The cost of the best split plan, and the split search's work when it was first seen.
    newest: (f64, u64),
    base_cost: f64,
    /// Multiplies the work that a repair gets.
    allowance: u64,
}

/// For a local search with this patience. No plan costs less than `bound`.
pub(super) fn effort(standing: &Standing, patience: usize, bound: f64) -> Effort {
    Effort { limit: standing.upper(), enough: standing.cost_proved_by(bound), patience }
}

impl<'r, 'a> Repairer<'r, 'a> {
    pub fn new(prepared: &'a Prepared<'a>, clock: &Clock, standing: &'r mut Standing) -> Self {
        let plans = WholePlans::new(prepared);
        Self {
            standing,
            clock: clock.fork(),
            started_at: clock.spent(),
            plans,
            repaired_cost: f64::INFINITY,
            newest: (f64::INFINITY, 0),
            base_cost: prepared.base_cost,
            allowance: 1,
        }
    }

    pub fn work(&self) -> u64 {
        self.clock.spent() - self.started_at
    }

    /// Repairs the best split plan if that may close the gap, or if repairs are within their share of `split_work`.
    /// A poor plan waits, since a better one mostly follows soon.
    pub fn follow(&mut self, split: &Solution, bound: f64, split_work: u64) {
        if split.cost < self.newest.0 {
            self.newest = (split.cost, split_work);
        }
        let gap = split.cost - bound;
        let may_close_the_gap = gap <= NEARLY_PROVED * (self.standing.cost_proved_by(bound) - bound);
        let is_poor = gap > POOR_GAP * (split.cost + self.base_cost);
        let is_ripe = !is_poor || split_work >= 2 * self.newest.1;
        let share = if self.standing.best.is_some() { REPAIR_SHARE } else { SHARE_WITHOUT_A_PLAN };
        if may_close_the_gap || (is_ripe && self.work() as f64 <= share * split_work as f64) {
            self.repair(split, bound, self.allowance.saturating_mul(split_work + LEAST_WORK));
        }
    }

    pub fn has_repaired(&self, split: &Solution) -> bool {
        self.repaired_cost <= split.cost
    }

    /// Makes a plan of whole flows from the sizes of a split one, unless that has been done. No plan costs less than `bound`.
    pub fn repair(&mut self, split: &Solution, bound: f64, work: u64) {
        if self.has_repaired(split) {
            return;
        }
        let mut effort = effort(self.standing, REPAIR_PATIENCE, bound);
        effort.enough = effort.enough.max(split.cost + SMALL_LOSS * (split.cost - bound));
        let clock = self.clock.limited_to(work);
        match self.plans.assign_or_enlarge(&split.levels, effort, &clock) {
            None if clock.expired() => self.allowance = self.allowance.saturating_mul(GROWTH),
            found => {
                self.repaired_cost = split.cost;
                found.into_iter().for_each(|found| self.standing.offer(found));
            }
        }
    }
}
