//! Questions beside the main one: what a given layout costs, and what uncertainty does.

use std::time::Duration;

use conloc_engine::Clock;
use conloc_model::{BuiltSite, Instance, MeanFlowPlan, Outcome, Plan, Priced, StopRule, Uncertainty};

use crate::{Method, Settings, SolveError, solve};

/// What these sites and sizes cost with their flows routed at best. The budget and the limit on sites do not apply to them.
pub fn price(instance: &Instance, sites: &[BuiltSite], stop: &StopRule) -> Result<Priced, SolveError> {
    let restricted = instance.restricted_to(sites)?;
    let outcome = solve(&restricted, &Settings { stop: stop.clone().with_gap(0.0), ..Settings::default() })?;
    Ok(Priced::new(restricted, outcome))
}

/// What the plan would cost if this scenario were certain.
fn cost_in(instance: &Instance, plan: &Plan, scenario: usize) -> f64 {
    let (problem, flows) = (instance.problem(), &instance.problem().scenarios()[scenario].flows);
    let mut cost = plan.building_cost();
    let mut loads = vec![0.0; problem.sites().len()];
    for route in plan.routes.iter().filter(|route| flows.contains(&route.flow)) {
        cost += route.amount * (problem.unit_costs(route.flow)[route.site] + problem.sites()[route.site].handling_cost);
        loads[route.site] += route.amount;
    }
    for part in plan.unserved.iter().filter(|part| flows.contains(&part.flow)) {
        cost += part.amount * problem.unserved_cost().unwrap_or(0.0);
    }
    for flow in instance.direct_flows().iter().filter(|flow| flow.trip.scenario == scenario) {
        cost += flow.amount * instance.layout().alpha * flow.distance;
    }
    let operation = problem.operation();
    for built in plan.sites.iter().filter(|_| operation.has_queues()) {
        cost += operation.waiting_cost * operation.expected_queue(loads[built.site], built.capacity);
    }
    cost
}

/// The further solves share one time limit, and always use `auto`.
pub(crate) struct UncertaintyStudy<'a> {
    instance: &'a Instance,
    settings: &'a Settings,
    clock: Clock,
    widest_gap: f64,
}

impl<'a> UncertaintyStudy<'a> {
    pub fn new(instance: &'a Instance, settings: &'a Settings, time_limit: Duration) -> Self {
        Self {
            instance,
            settings,
            clock: Clock::start(&settings.stop.clone().with_time_limit(time_limit)),
            widest_gap: 0.0,
        }
    }

    fn stop(&self, solves_left: usize) -> StopRule {
        self.settings.stop.clone().with_time_limit(self.clock.remaining() / solves_left as u32)
    }

    fn alone(&self, scenario: usize) -> Result<Instance, SolveError> {
        Ok(self.instance.with_blended_flows(|other| f64::from(other == scenario))?)
    }

    fn best_plan(&mut self, certain: &Instance, solves_left: usize) -> Result<Option<Plan>, SolveError> {
        let outcome = solve(
            certain,
            &Settings {
                method: Method::Auto,
                stop: self.stop(solves_left),
                start: Vec::new(),
                ..self.settings.clone()
            },
        )?;
        self.widest_gap = self.widest_gap.max(outcome.gap().unwrap_or(0.0));
        Ok(outcome.plan)
    }

    /// If the mean-flow plan turns out cheaper, as it can within the gap, it becomes the outcome's plan.
    pub fn run(mut self, outcome: &mut Outcome) -> Result<Option<Uncertainty>, SolveError> {
        let mut found = Uncertainty::default();
        if outcome.plan.is_some() && !self.clock.expired() {
            found.mean_flow_plan = self.mean_flow_plan(outcome)?;
        }
        let Some(plan) = &outcome.plan else { return Ok(None) };
        found.cost = plan.cost;
        found.perfect_information_cost = self.perfect_information(plan)?;
        found.gap = self.widest_gap.max(outcome.gap().unwrap_or(0.0));
        Ok(Some(found))
    }

    fn mean_flow_plan(&mut self, outcome: &mut Outcome) -> Result<MeanFlowPlan, SolveError> {
        let scenarios = self.instance.problem().scenarios();
        let total: f64 = scenarios.iter().map(|group| group.probability).sum();
        let mean = self.instance.with_blended_flows(|scenario| scenarios[scenario].probability / total)?;
        let Some(Plan { sites, .. }) = self.best_plan(&mean, 3)? else { return Ok(MeanFlowPlan::Unknown) };
        let priced = price(self.instance, &sites, &self.stop(1))?.outcome;
        if let Some(mut plan) = priced.plan {
            let cost = plan.cost;
            plan.sites.iter_mut().zip(&sites).for_each(|(routed, chosen)| routed.position = chosen.position);
            if Some(cost) < outcome.cost() && self.instance.check(&plan).is_ok() {
                let history = std::mem::take(&mut outcome.history);
                let (stop_reason, verified) = (outcome.stop_reason.take(), outcome.verified);
                *outcome = Outcome::new(Some(plan), outcome.bound, &self.settings.stop, outcome.seconds);
                outcome.history = history;
                outcome.verified = verified;
                outcome.stop_reason = stop_reason.filter(|_| outcome.status != conloc_model::Status::Optimal);
            }
            return Ok(MeanFlowPlan::ExpectedCost(cost));
        }
        let mut failing = Vec::new();
        for scenario in (0..scenarios.len()).take_while(|_| !self.clock.expired()) {
            failing
                .extend(price(&self.alone(scenario)?, &sites, &self.stop(1))?.outcome.infeasibility.map(|_| scenario));
        }
        Ok(if failing.is_empty() { MeanFlowPlan::Unknown } else { MeanFlowPlan::Fails(failing) })
    }

    fn perfect_information(&mut self, plan: &Plan) -> Result<Option<f64>, SolveError> {
        let (placed, scenarios) = (self.instance.placed(&plan.sites)?, self.instance.problem().scenarios());
        let mut expected = 0.0;
        for (scenario, group) in scenarios.iter().enumerate().filter(|(_, group)| group.probability > 0.0) {
            let best = if self.clock.expired() {
                None
            } else {
                self.best_plan(&self.alone(scenario)?, scenarios.len() - scenario)?
            };
            let Some(best) = best else { return Ok(None) };
            // The plan for all scenarios is a plan for this one too.
            expected += group.probability * best.cost.min(cost_in(&placed, plan, scenario));
        }
        Ok(Some(expected.min(plan.cost)))
    }
}
