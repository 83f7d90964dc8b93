//! The best plan of whole flows so far. Costs and bounds are without the base cost.

use conloc_engine::{Clock, Level, Prepared, Solution};
use conloc_heuristic::{Assigned, Effort, WholePlans};

use crate::search::cost_step::CostStep;
use crate::search::standing::Standing;

/// The patience of the local search that repairs a split plan.
const REPAIR_PATIENCE: usize = 3;
/// It ends early at a loss of this share of the split plan's own gap.
const SMALL_LOSS: f64 = 0.2;
/// Repairs wait while they have had more work than this share of the split search's,
/// unless the split plan's gap is within this share of the one requested.
const REPAIR_SHARE: f64 = 0.3;
const NEARLY_PROVED: f64 = 0.8;

pub(in crate::search) struct Incumbent<'a> {
    pub prepared: &'a Prepared<'a>,
    /// Counts the work on whole flows.
    pub clock: Clock,
    pub standing: Standing,
    plans: WholePlans<'a>,
    /// The cost of the last split plan that was repaired.
    repaired_cost: f64,
}

impl<'a> Incumbent<'a> {
    pub fn new(prepared: &'a Prepared<'a>, clock: Clock, gap: f64) -> Self {
        Self {
            prepared,
            clock,
            standing: Standing::new(prepared, gap, CostStep::detect(prepared, true, 0.0)),
            plans: WholePlans::new(prepared),
            repaired_cost: f64::INFINITY,
        }
    }

    pub fn cost(&self) -> Option<f64> {
        self.standing.best.as_ref().map(|best| best.cost)
    }

    /// A node whose bound reaches this, once it is rounded up, cannot improve on the best plan by the requested gap.
    pub fn cutoff(&self) -> f64 {
        self.standing.cutoff()
    }

    pub fn round_up(&self, bound: f64) -> f64 {
        self.standing.round_up(bound)
    }

    /// Repairs the best split plan if that may close the gap, or if repairs are within their share of `split_work`.
    pub fn follow(&mut self, split: &Solution, bound: f64, split_work: u64) {
        let may_close_the_gap = split.cost - bound <= NEARLY_PROVED * (self.standing.cost_proved_by(bound) - bound);
        if may_close_the_gap || self.clock.spent() as f64 <= REPAIR_SHARE * split_work as f64 {
            self.repair(split, bound);
        }
    }

    pub fn has_repaired(&self, split: &Solution) -> bool {
        self.repaired_cost <= split.cost
    }

    /// Makes a plan of whole flows from the sizes of a split one, once. No plan costs less than `bound`.
    pub fn repair(&mut self, split: &Solution, bound: f64) {
        if self.has_repaired(split) {
            return;
        }
        self.repaired_cost = split.cost;
        let mut effort = self.effort(REPAIR_PATIENCE, bound);
        effort.enough = effort.enough.max(split.cost + SMALL_LOSS * (split.cost - bound));
        if let Some(found) = self.plans.assign_or_enlarge(&split.levels, effort, &self.clock) {
            self.standing.offer(found);
        }
    }

    /// Local search within these sizes, from each flow's site in `hint`. Returns the cost of the plan found.
    pub fn search_near(&mut self, levels: &[Level], hint: &[usize], patience: usize, bound: f64) -> Option<f64> {
        let effort = self.effort(patience, bound);
        let Assigned::Plan(found) = self.plans.assign(levels, hint, effort, &self.clock) else { return None };
        let cost = found.cost;
        self.standing.offer(found);
        Some(cost)
    }

    /// Takes the plan that sends each flow to its site in `sites`, if there is one and it is better.
    pub fn offer_assignment(&mut self, sites: &[usize]) {
        self.clock.spend(10 * sites.len() as u64);
        if let Some(found) = Solution::of_whole_flows(self.prepared, sites) {
            self.standing.offer(found);
        }
    }

    /// The same with exactly these sizes.
    pub fn offer_plan(&mut self, levels: &[Level], sites: &[usize]) {
        if let Some(found) = Solution::of_whole_flows_at(self.prepared, levels, sites) {
            self.standing.offer(found);
        }
    }

    fn effort(&self, patience: usize, bound: f64) -> Effort {
        Effort { limit: self.standing.upper(), enough: self.standing.cost_proved_by(bound), patience }
    }
}
