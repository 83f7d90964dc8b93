//! The order in which nodes are solved, and the bound over all of them.

use std::collections::BinaryHeap;

use conloc_engine::Monitor;
use conloc_model::{Infeasibility, Outcome};

use super::incumbent::Incumbent;
use super::node::Node;
use super::solver::Solver;
use crate::search::settings::SearchSettings;

/// A child is taken next while its bound is in this lower part of the open range.
const PLUNGE_SHARE: f64 = 0.5;

struct OpenNodes {
    by_bound: BinaryHeap<Node>,
    /// Taken first, last in first out: a plunge, or all new nodes while memory is full.
    stack: Vec<Node>,
    memory: usize,
}

impl OpenNodes {
    /// The preferred child comes last.
    fn add(&mut self, mut children: Vec<Node>, cutoff: f64) {
        let memory_full = children.first().is_some_and(|child| (self.by_bound.len() + 1) * child.bytes() > self.memory);
        if memory_full || !self.stack.is_empty() {
            self.stack.append(&mut children);
        }
        let least = self.by_bound.peek().map_or(cutoff, |node| node.bound);
        self.stack.extend(children.pop_if(|child| child.bound <= least + PLUNGE_SHARE * (cutoff - least)));
        self.by_bound.extend(children);
    }

    fn take(&mut self) -> Option<Node> {
        self.stack.pop().or_else(|| self.by_bound.pop())
    }

    /// Infinite if there are none.
    fn least_bound(&self) -> f64 {
        self.by_bound.peek().into_iter().chain(&self.stack).map(|node| node.bound).fold(f64::INFINITY, f64::min)
    }
}

/// Tells the monitor where the search stands, given the least bound of the open nodes. False if it should stop.
fn report(monitor: &mut Monitor, incumbent: &Incumbent, open_bound: f64, work_limit: u64) -> bool {
    let base_cost = incumbent.prepared.base_cost;
    if let Some(cost) = incumbent.cost() {
        monitor.offer_cost(base_cost + cost);
    }
    let bound = incumbent.round_up(open_bound.min(incumbent.standing.floor));
    monitor.offer_bound(base_cost + bound.min(incumbent.standing.upper()));
    !monitor.gap_closed() && !incumbent.clock.expired() && incumbent.clock.spent() <= work_limit
}

/// Branch and bound over sizes and then assignments, on one thread. No plan costs less than `known_bound`.
pub(in crate::search) fn search_whole_flows(
    incumbent: Incumbent,
    known_bound: f64,
    settings: SearchSettings,
    mut monitor: Monitor,
) -> Outcome {
    let mut solver = Solver::new(incumbent, known_bound);
    let mut open = OpenNodes { by_bound: BinaryHeap::new(), stack: Vec::new(), memory: settings.node_memory };
    open.stack.extend(solver.root(|incumbent, bound| report(&mut monitor, incumbent, bound, settings.work_limit)));
    while report(&mut monitor, &solver.incumbent, open.least_bound(), settings.work_limit) {
        solver.overall_bound = monitor.bound() - solver.incumbent.prepared.base_cost;
        let Some(node) = open.take() else { break };
        if solver.survives(&node) {
            let children = solver.solve(node);
            open.add(children, solver.incumbent.cutoff());
        }
    }
    let Incumbent { prepared, standing, .. } = solver.incumbent;
    match standing.best {
        None if open.take().is_none() => monitor.finish_infeasible(Infeasibility::Exhausted),
        best => monitor.finish(best.map(|best| (*best).clone().into_plan(prepared))),
    }
}
