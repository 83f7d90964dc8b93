//! The best plan of whole flows so far. Costs and bounds are without the base cost.

use conloc_engine::{Clock, Level, Prepared, Solution};
use conloc_heuristic::{Assigned, Effort, WholePlans};

use super::whole_costs::WholeCosts;
use crate::search::standing::Standing;

/// The patience of the local search that repairs a split plan.
const REPAIR_PATIENCE: usize = 3;

pub(in crate::search) struct Incumbent<'a> {
    pub prepared: &'a Prepared<'a>,
    /// Counts the work on whole flows.
    pub clock: Clock,
    pub standing: Standing,
    plans: WholePlans<'a>,
    whole_costs: Option<WholeCosts>,
}

impl<'a> Incumbent<'a> {
    pub fn new(prepared: &'a Prepared<'a>, clock: Clock, gap: f64) -> Self {
        Self {
            prepared,
            clock,
            standing: Standing::new(prepared, gap),
            plans: WholePlans::new(prepared),
            whole_costs: WholeCosts::detect(prepared),
        }
    }

    pub fn cost(&self) -> Option<f64> {
        self.standing.best.as_ref().map(|best| best.cost)
    }

    /// A node whose bound reaches this, once it is rounded up, cannot improve on the best plan by the requested gap.
    pub fn cutoff(&self) -> f64 {
        let cutoff = self.standing.cutoff();
        self.whole_costs.map_or(cutoff, |costs| costs.least_reaching(cutoff))
    }

    pub fn round_up(&self, bound: f64) -> f64 {
        self.whole_costs.map_or(bound, |costs| costs.round_up(bound))
    }

    /// Makes a plan of whole flows from the sizes of a split one. No plan costs less than `bound`.
    pub fn repair(&mut self, levels: &[Level], bound: f64) {
        let effort = self.effort(REPAIR_PATIENCE, bound);
        if let Some(found) = self.plans.assign_or_enlarge(levels, effort, &self.clock) {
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
