//! Where flows may not be split, the back end's own assignment becomes the plan.

use conloc_engine::FLOW_ROUNDING;
use conloc_model::{BuiltSite, Capacity, Plan, Problem, Route, SiteStatus, Unserved};

use super::program::{Column, Program};

/// A chosen size in one scenario.
#[derive(Debug, Clone)]
pub(super) struct Passage {
    pub scenario: usize,
    pub site: usize,
    pub build: usize,
    /// The x columns at 1.
    pub shares: Vec<usize>,
    pub load: f64,
}

pub(super) enum Fault<'a> {
    Overloaded(&'a Passage),
    Starved(&'a Passage),
}

pub(super) struct Assignment<'a> {
    problem: &'a Problem,
    /// Site-major, with every scenario of each open site.
    pub passages: Vec<Passage>,
    routes: Vec<Route>,
    unserved: Vec<Unserved>,
}

impl<'a> Assignment<'a> {
    /// `chosen` are the binary columns at 1. `None` if they send a flow through a closed site.
    pub fn new(problem: &'a Problem, program: &Program, chosen: &[usize]) -> Option<Self> {
        let mut assignment = Self { problem, passages: Vec::new(), routes: Vec::new(), unserved: Vec::new() };
        let mut first_passages = vec![None; problem.sites().len()];
        for &column in chosen {
            match program.columns[column] {
                Column::Build { site, .. } if site < problem.sites().len() => {
                    first_passages[site] = Some(assignment.passages.len());
                    let passage = |scenario| Passage { scenario, site, build: column, shares: Vec::new(), load: 0.0 };
                    assignment.passages.extend((0..problem.scenarios().len()).map(passage));
                }
                Column::Share { flow, site } if site < problem.sites().len() => {
                    let scenario = problem.scenarios().partition_point(|group| group.flows.end <= flow);
                    let passage = &mut assignment.passages[first_passages[site]? + scenario];
                    passage.shares.push(column);
                    passage.load += problem.amounts()[flow];
                    assignment.routes.push(Route::new(flow, site, problem.amounts()[flow]));
                }
                Column::Share { flow, .. } => assignment.unserved.push(Unserved::new(flow, problem.amounts()[flow])),
                _ => {}
            }
        }
        Some(assignment)
    }

    /// The limits on loads that are met only within the back end's tolerances.
    pub fn faults(&self, program: &Program) -> Vec<Fault<'_>> {
        let fault = |passage| {
            let &Passage { site, build, load, .. } = passage;
            if load * (1.0 - FLOW_ROUNDING) > program.size(build)?.most_load {
                return Some(Fault::Overloaded(passage));
            }
            (load < self.problem.sites()[site].min_load * (1.0 - FLOW_ROUNDING)).then_some(Fault::Starved(passage))
        };
        self.passages.iter().filter_map(fault).collect()
    }

    /// With its exact cost. Sites that carry nothing stay closed if they may.
    pub fn to_plan(&self, program: &Program) -> Plan {
        let (problem, operation) = (self.problem, self.problem.operation());
        let mut plan = Plan::new(Vec::new(), self.routes.clone(), problem.direct_cost());
        plan.unserved.clone_from(&self.unserved);
        for passages in self.passages.chunks(problem.scenarios().len()) {
            let Passage { site, build, .. } = passages[0];
            let load = passages.iter().map(|passage| passage.load).fold(0.0, f64::max);
            let is_needed = load > 0.0 || problem.sites()[site].status == SiteStatus::Open;
            let Some(size) = program.size(build).filter(|_| is_needed) else { continue };
            let capacity = if problem.capacity() == Capacity::Continuous { load } else { size.stated_capacity };
            let cost = program.objective[build] + problem.unit_capacity_cost() * capacity;
            plan.sites.push(BuiltSite::new(site, capacity, cost).loaded(load));
            plan.cost += cost;
            for (passage, group) in passages.iter().zip(problem.scenarios()) {
                plan.cost += passage.shares.iter().map(|&share| program.objective[share]).sum::<f64>();
                if operation.has_queues() {
                    let queue = operation.expected_queue(passage.load, capacity);
                    plan.cost += group.probability * operation.waiting_cost * queue;
                }
            }
        }
        for part in &self.unserved {
            let scenario = problem.scenarios().partition_point(|group| group.flows.end <= part.flow);
            plan.cost +=
                problem.scenarios()[scenario].probability * part.amount * problem.unserved_cost().unwrap_or(0.0);
        }
        plan
    }
}
