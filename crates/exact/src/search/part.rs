//! A short search of a part of the problem, on the calling thread.

use std::collections::BinaryHeap;
use std::sync::Arc;

use conloc_engine::{Blocks, Clock, Level, Prepared, Solution};

use super::bounding::Bounder;
use super::primal::Planner;
use super::root::solve_root;
use super::worker::Worker;

/// Per flow-site pair, for laying out a part.
const LAYOUT_WORK: u64 = 10;

pub(super) struct Findings {
    pub best: Option<Arc<Solution>>,
    /// Valid for the part, without the base cost.
    pub bound: f64,
}

/// Starts from the sizes `start`. Branching ends after about `work` per flow-site pair.
pub(super) fn search_part(part: &Prepared, start: Vec<Level>, gap: f64, work: u64, clock: &Clock) -> Findings {
    let stop_at = clock.spent().saturating_add(work * part.costs.len() as u64);
    let Some(blocks) = Blocks::new(part, clock) else { return Findings { best: None, bound: 0.0 } };
    clock.spend(LAYOUT_WORK * part.costs.len() as u64);
    let mut worker = Worker::new(Bounder::new(&blocks, clock.clone(), gap), Planner::new(part));
    worker.planner.start_from(&mut worker.bounder, start);
    let root = solve_root(&mut worker.bounder, &mut worker.planner, 0.0, |_| false, |_, _| {});
    worker.dive(root.as_ref());
    let mut open = BinaryHeap::from_iter(root);
    while clock.spent() < stop_at
        && !clock.expired()
        && open.peek().is_some_and(|node| node.bound < worker.bounder.standing.cutoff())
        && let Some(node) = open.pop()
    {
        open.extend(worker.solve_node(node));
    }
    let standing = worker.bounder.standing;
    let bound = open.peek().map_or(f64::INFINITY, |node| node.bound).min(standing.floor).min(standing.upper());
    Findings { best: standing.best, bound }
}
