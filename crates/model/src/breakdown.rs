//! What a plan means to its user: its costs by kind, its queues, and what becomes of each site.
//!
//! The instance must be [`placed`](Instance::placed), and the plan must have passed the checker.

use crate::instance::Instance;
use crate::plan::{BuiltSite, Plan};

/// The parts add up to the plan's cost. All but building are expected values.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct CostSplit {
    /// The new money that the plan needs.
    pub building: f64,
    /// Through sites and direct.
    pub moving: f64,
    /// The part of `moving` that stays within a zone.
    pub direct: f64,
    pub handling: f64,
    pub waiting: f64,
    pub unserved: f64,
}

/// What a plan does with a site.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SiteAction {
    /// It uses what exists there.
    Keep,
    /// It builds another size in place of what exists.
    Replace,
    Build,
    /// It does not use the site, whether anything exists there or not.
    Unused,
}

impl SiteAction {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Keep => "keep",
            Self::Replace => "replace",
            Self::Build => "build",
            Self::Unused => "unused",
        }
    }
}

impl Instance {
    pub fn cost_split(&self, plan: &Plan) -> CostSplit {
        let problem = self.problem();
        let mut split =
            CostSplit { building: plan.building_cost(), direct: problem.direct_cost(), ..CostSplit::default() };
        split.moving = split.direct;
        for route in &plan.routes {
            let expected = self.probability(route.flow) * route.amount;
            split.moving += expected * problem.unit_costs(route.flow)[route.site];
            split.handling += expected * problem.sites()[route.site].handling_cost;
        }
        for part in &plan.unserved {
            split.unserved += self.probability(part.flow) * part.amount * problem.unserved_cost().unwrap_or(0.0);
        }
        if problem.operation().has_queues() {
            split.waiting = problem.operation().waiting_cost * self.expected_queues(plan).iter().sum::<f64>();
        }
        split
    }

    /// For each of the plan's sites, the mean number of units waiting or being served there, over the scenarios.
    /// Infinite for a site that is fully used, which is possible only while waiting costs nothing.
    pub fn expected_queues(&self, plan: &Plan) -> Vec<f64> {
        let (problem, scenarios) = (self.problem(), self.problem().scenarios());
        let mut loads = vec![Vec::new(); problem.sites().len()];
        plan.sites.iter().for_each(|built| loads[built.site] = vec![0.0; scenarios.len()]);
        for route in &plan.routes {
            if let Some(load) = loads[route.site].get_mut(self.trips()[route.flow].scenario) {
                *load += route.amount;
            }
        }
        let queue = |built: &BuiltSite| {
            let likely = scenarios.iter().zip(&loads[built.site]).filter(|(group, _)| group.probability > 0.0);
            likely
                .map(|(group, &load)| group.probability * problem.operation().expected_queue(load, built.capacity))
                .sum()
        };
        plan.sites.iter().map(queue).collect()
    }

    /// One for each of the layout's sites.
    pub fn site_actions(&self, plan: &Plan) -> Vec<SiteAction> {
        let mut actions = vec![SiteAction::Unused; self.layout().sites.len()];
        for built in &plan.sites {
            actions[built.site] = match self.layout().sites[built.site].existing_capacity() {
                Some(existing) if existing == built.capacity && built.cost == 0.0 => SiteAction::Keep,
                Some(_) => SiteAction::Replace,
                None => SiteAction::Build,
            };
        }
        actions
    }
}
