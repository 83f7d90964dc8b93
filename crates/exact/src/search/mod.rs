//! Branch and bound on the tight Lagrangian: the method `auto`. `docs/method.md` explains it.

mod bounding;
mod branching;
mod budget;
mod coordinator;
mod cost_step;
mod districts;
mod groups;
mod neighbourhoods;
mod network;
mod node;
mod part;
mod partition;
mod primal;
mod pseudo_costs;
mod regions;
mod root;
mod rules;
mod settings;
mod split;
mod standing;
mod turns;
mod unsplit;
mod worker;

use bounding::Bounder;
use conloc_engine::{Blocks, Level, Monitor, Prepared, Routing, Solution, obvious_infeasibility};
use conloc_model::{BuiltSite, Observer, Outcome, Problem, StopRule};
use coordinator::Coordinator;
use network::{is_large_network, work_on_network};
use primal::Planner;
use root::solve_root;
pub use settings::SearchSettings;
use turns::Turns;
use unsplit::Incumbent;
use worker::Worker;

/// If flows may not be split, the search for split flows closes its own gap to this share of the one requested.
const SPLIT_GAP_SHARE: f64 = 0.1;

/// Solves the problem with our own search. The plan has not been through the checker.
pub fn solve_search(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
) -> Outcome {
    let mut monitor = Monitor::start(stop, observer);
    let Some(prepared) = Prepared::tightened(problem, &monitor.clock) else { return monitor.finish(None) };
    if let Some(cause) = obvious_infeasibility(&prepared, &monitor.clock) {
        return monitor.finish_infeasible(cause);
    }
    let unavoidable = prepared.building_cost(&prepared.lowest_levels());
    monitor.offer_bound(prepared.base_cost + unavoidable);
    if prepared.amounts.is_empty() {
        return monitor
            .finish(Some(Solution::capture(&Routing::new(&prepared), &prepared.lowest_levels()).into_plan(&prepared)));
    }
    let Some(blocks) = Blocks::new(&prepared, &monitor.clock) else { return monitor.finish(None) };
    let gap = monitor.gap_target();
    let whole = problem.operation().no_split.then(|| Incumbent::new(&prepared, monitor.clock.fork(), gap));
    let split_gap = if whole.is_some() { (SPLIT_GAP_SHARE * gap).max(StopRule::ROUNDING_GAP) } else { gap };
    let mut bounder = Bounder::new(&blocks, monitor.clock.fork(), split_gap);
    bounder.eager = settings.eager;
    let mut planner = Planner::new(&prepared);
    let mut coordinator = Coordinator::new(&blocks, monitor, settings, whole);
    if !settings.start.is_empty() {
        planner.start_from(&mut bounder, levels_of(&prepared, settings.start));
    }
    let mut report = |bounder: &mut Bounder, bound| coordinator.note_root_progress(bounder, bound);
    let mut is_network = false;
    let hands_over = |bounder: &Bounder| {
        is_network = settings.region_size.is_some() || is_large_network(bounder);
        is_network
    };
    let root = solve_root(&mut bounder, &mut planner, unavoidable, hands_over, &mut report);
    let root = match root {
        Some(root) if is_network => work_on_network(&mut bounder, &mut planner, root, settings, &mut report),
        other => other,
    };
    coordinator.open_root(&mut bounder, root.clone());
    let dive_from = root.as_ref().filter(|_| !is_network);

    let first = Worker::new(bounder, planner);
    let mut workers: Vec<_> = (1..settings.threads).map(|thread| first.fork(thread)).collect();
    workers.insert(0, first);
    let turns = Turns::new(coordinator, workers.iter().map(|worker| worker.bounder.clock.clone()).collect());
    std::thread::scope(|scope| {
        let (turns, mut workers) = (&turns, workers.iter_mut().enumerate());
        // This thread dives for a first good plan, while any others begin to branch.
        let here = workers.next();
        for (id, worker) in workers {
            scope.spawn(move || worker.run(turns.seat(id)));
        }
        if let Some((id, worker)) = here {
            let seat = turns.seat(id);
            worker.dive(dive_from);
            worker.run(seat);
        }
    });
    turns.into_inner().finish(settings, workers[0].bounder.clock.spent())
}

fn levels_of(prepared: &Prepared, start: &[BuiltSite]) -> Vec<Level> {
    let mut levels = prepared.lowest_levels();
    for built in start.iter().filter(|built| built.site < prepared.problem.sites().len()) {
        levels[built.site] = prepared.menus[built.site].of_size(built.capacity);
    }
    levels
}
