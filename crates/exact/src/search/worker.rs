//! One thread of the search.

use std::sync::Arc;

use conloc_heuristic::internal::{Ascent, Blocks, Clock, Domain, PlanSearch, Prepared, Solution};

use super::coordinator::{Assignment, Coordinator};
use super::node::Node;
use super::pseudo_costs::PseudoCosts;
use super::turns::Seat;

/// The work that a thread without a node lets pass before it looks again.
const IDLE_WORK: u64 = 100_000;

/// All costs and bounds here are without the base cost.
#[derive(Clone)]
pub(super) struct Worker<'a> {
    pub blocks: &'a Blocks<'a>,
    pub clock: Clock,
    gap: f64,
    /// More than any plan costs. A node whose bound reaches it is infeasible.
    ceiling: f64,
    pub ascent: Ascent<'a>,
    pub plans: PlanSearch<'a>,
    pub pseudo_costs: PseudoCosts,
    pub best: Option<Arc<Solution>>,
    /// The least bound of anything this thread discarded.
    pub floor: f64,
    /// The levels that the root could not rule out.
    pub root_domains: Vec<Domain>,
    /// The part of the clock's work that went into finding plans.
    pub primal_work: u64,
}

fn dearest_plan(prepared: &Prepared) -> f64 {
    let dearest = |flow: usize| {
        prepared.row(flow).iter().fold(0.0, |most, &cost| if cost > most && cost.is_finite() { cost } else { most })
    };
    let moving: f64 = prepared.amounts.iter().enumerate().map(|(flow, amount)| amount * dearest(flow)).sum();
    moving + prepared.building_cost(&prepared.highest_levels()).min(prepared.budget)
}

impl<'a> Worker<'a> {
    pub fn new(blocks: &'a Blocks<'a>, clock: Clock, gap: f64) -> Self {
        Self {
            blocks,
            clock,
            gap,
            ceiling: 1.01 * dearest_plan(blocks.prepared) + f64::MIN_POSITIVE,
            ascent: Ascent::new(blocks),
            plans: PlanSearch::new(blocks.prepared),
            pseudo_costs: PseudoCosts::new(blocks),
            best: None,
            floor: f64::INFINITY,
            root_domains: blocks.prepared.menus.iter().map(Domain::whole).collect(),
            primal_work: 0,
        }
    }

    pub fn fork(&self) -> Self {
        Self { clock: self.clock.fork(), ..self.clone() }
    }

    pub fn upper(&self) -> f64 {
        self.best.as_ref().map_or(self.ceiling, |best| best.cost)
    }

    /// A node whose bound reaches this cannot improve on the best plan by the requested gap.
    pub fn cutoff(&self) -> f64 {
        // A hair less than the gap, so that rounding cannot lose the proof.
        let slack = |cost: f64| 0.999 * self.gap * (cost + self.blocks.prepared.base_cost);
        self.best.as_ref().map_or(self.ceiling, |best| best.cost - slack(best.cost))
    }

    pub fn discard(&mut self, bound: f64) {
        self.floor = self.floor.min(bound);
    }

    pub fn run(&mut self, seat: Seat<Coordinator>) {
        let mut children = Vec::new();
        loop {
            match seat.take(|coordinator| coordinator.exchange(seat.id, self, std::mem::take(&mut children))) {
                Assignment::Solve(node) => children = self.solve_node(node),
                Assignment::Wait => self.clock.spend(IDLE_WORK),
                Assignment::Stop => return,
            }
        }
    }

    /// Returns what is left of the node, the part to go on with last.
    fn solve_node(&mut self, mut node: Node) -> Vec<Node> {
        if !node.propagate(self.blocks.prepared) {
            return Vec::new();
        }
        if node.is_leaf() {
            return if self.close_leaf(&node) { Vec::new() } else { vec![node] };
        }
        if !self.bound_node(&mut node) {
            return Vec::new();
        }
        self.seek_plans_and_branch(node)
    }
}
