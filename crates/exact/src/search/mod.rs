//! Branch and bound on the tight Lagrangian: the method `auto`. `docs/method.md` explains it.

mod bounding;
mod branching;
mod coordinator;
mod node;
mod primal;
mod pseudo_costs;
mod turns;
mod worker;

use conloc_heuristic::internal::{Blocks, Level, Monitor, Prepared, Routing, Solution, obvious_infeasibility};
use conloc_model::{BuiltSite, Observer, Outcome, Problem, StopRule};
use coordinator::Coordinator;
use turns::Turns;
use worker::Worker;

#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct SearchSettings<'a> {
    /// Default 1.
    pub threads: usize,
    /// Sizes to try first. They need not be feasible. Default none.
    pub start: &'a [BuiltSite],
    /// The search stops after about this much work, in units of roughly a nanosecond. Unlike a time limit,
    /// that gives the same result in every run. Default unlimited.
    pub work_limit: u64,
    /// With this many bytes of open nodes the search goes depth first. Default 256 MiB.
    pub node_memory: usize,
}

impl Default for SearchSettings<'_> {
    fn default() -> Self {
        Self { threads: 1, start: &[], work_limit: u64::MAX, node_memory: 256 << 20 }
    }
}

/// Solves the problem with our own search. The plan has not been through the checker.
pub fn solve_search(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
) -> Outcome {
    let mut monitor = Monitor::start(stop, observer);
    let prepared = Prepared::tightened(problem);
    if let Some(cause) = obvious_infeasibility(&prepared, &monitor.clock) {
        return monitor.finish_infeasible(cause);
    }
    let unavoidable = prepared.building_cost(&prepared.lowest_levels());
    monitor.offer_bound(prepared.base_cost + unavoidable);
    if prepared.amounts.is_empty() {
        return monitor
            .finish(Some(Solution::capture(&Routing::new(&prepared), &prepared.lowest_levels()).into_plan(&prepared)));
    }
    let blocks = Blocks::new(&prepared);
    let mut first = Worker::new(&blocks, monitor.clock.fork(), monitor.gap_target());
    let mut coordinator = Coordinator::new(&blocks, monitor, settings);
    if !settings.start.is_empty() {
        first.start_from(levels_of(&prepared, settings.start));
    }
    let root = first.solve_root(unavoidable, |worker, bound| coordinator.note_root_progress(worker, bound));
    coordinator.open_root(&mut first, root);

    let mut workers: Vec<_> = (1..settings.threads).map(|_| first.fork()).collect();
    workers.insert(0, first);
    let turns = Turns::new(coordinator, workers.iter().map(|worker| worker.clock.clone()).collect());
    std::thread::scope(|scope| {
        let (turns, mut workers) = (&turns, workers.iter_mut().enumerate());
        let here = workers.next();
        for (id, worker) in workers {
            scope.spawn(move || worker.run(turns.seat(id)));
        }
        here.into_iter().for_each(|(id, worker)| worker.run(turns.seat(id)));
    });
    turns.into_inner().finish()
}

fn levels_of(prepared: &Prepared, start: &[BuiltSite]) -> Vec<Level> {
    let mut levels = prepared.lowest_levels();
    for built in start.iter().filter(|built| built.site < prepared.site_count()) {
        levels[built.site] = prepared.menus[built.site].fitting(built.capacity);
    }
    levels
}
