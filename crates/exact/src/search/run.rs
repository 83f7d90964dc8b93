//! One search from start to end: preparation, the root, and the threads of the tree.

use std::io::{self, Write};

use conloc_engine::{Blocks, Level, Monitor, Prepared, Routing, Solution, obvious_infeasibility};
use conloc_model::{BuiltSite, Observer, Outcome, Problem, StopRule};

use super::bounding::Bounder;
use super::coordinator::Coordinator;
use super::network::{is_large_network, work_on_network};
use super::node::Node;
use super::primal::Planner;
use super::proof::{Evidence, ProofWriter};
use super::root::solve_root;
use super::settings::SearchSettings;
use super::turns::Turns;
use super::unsplit::Incumbent;
use super::worker::Worker;

/// If flows may not be split, the search for split flows closes its own gap to this share of the one requested.
const SPLIT_GAP_SHARE: f64 = 0.1;
/// With a proof the bound is lowered by this share of itself, since its checker rounds every step against it.
const PROOF_MARGIN: f64 = 1e-10;

/// Solves the problem with our own search. The plan has not been through the checker.
pub fn solve_search(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
) -> Outcome {
    search(problem, settings, Monitor::start(stop, observer), None)
}

/// The same, writing the evidence for the bound to `out`. The devices that a proof cannot express stay off.
/// Flows must be free to split.
pub fn solve_search_with_proof(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
    out: &mut (dyn Write + Send),
) -> io::Result<Outcome> {
    if problem.operation().no_split {
        return Err(io::Error::new(io::ErrorKind::Unsupported, "a proof cannot cover flows that may not be split"));
    }
    let mut writer = ProofWriter::new(out, problem.scenarios().len());
    let found = search(problem, settings, Monitor::start(stop, observer), Some(&mut writer));
    writer.finish()?;
    if found.infeasibility.is_some() {
        return Ok(found);
    }
    let mut outcome = Outcome::new(found.plan, found.bound * (1.0 - PROOF_MARGIN), stop, found.seconds);
    outcome.history = found.history;
    outcome.history.iter_mut().for_each(|point| point.bound = point.bound.min(outcome.bound));
    Ok(outcome)
}

fn search(
    problem: &Problem,
    settings: SearchSettings,
    mut monitor: Monitor,
    mut proof: Option<&mut ProofWriter>,
) -> Outcome {
    let prepare = if proof.is_some() { Prepared::in_time } else { Prepared::tightened };
    let Some(prepared) = prepare(problem, &monitor.clock) else { return monitor.finish(None) };
    if let Some(writer) = &mut proof {
        writer.write_header(&prepared);
    }
    if let Some(cause) = obvious_infeasibility(&prepared, &monitor.clock) {
        return monitor.finish_infeasible(cause);
    }
    let lowest = prepared.lowest_levels();
    monitor.offer_bound(prepared.base_cost + prepared.building_cost(&lowest));
    if prepared.amounts.is_empty() {
        return monitor.finish(Some(Solution::capture(&Routing::new(&prepared), &lowest).into_plan(&prepared)));
    }
    let Some(blocks) = Blocks::new(&prepared, &monitor.clock) else { return monitor.finish(None) };
    let (gap, clock) = (monitor.gap_target(), monitor.clock.fork());
    let whole = problem.operation().no_split.then(|| Incumbent::new(&prepared, clock.fork(), gap));
    let mut bounder = match proof {
        Some(_) => {
            Bounder::proving(&blocks, clock, gap - 2.0 * PROOF_MARGIN, Evidence::new(0, settings.threads.max(1)))
        }
        None if whole.is_some() => Bounder::new(&blocks, clock, (SPLIT_GAP_SHARE * gap).max(StopRule::ROUNDING_GAP)),
        None => Bounder::new(&blocks, clock, gap),
    };
    bounder.eager = settings.eager;
    let mut first = Worker::new(bounder, Planner::new(&prepared));
    let mut coordinator = Coordinator::new(&blocks, monitor, settings, whole, proof);
    let dive_from = open_root(&mut first, &mut coordinator, settings);
    search_tree(first, coordinator, dive_from.as_ref(), settings)
}

/// Returns the root if it has not had a dive yet.
fn open_root(worker: &mut Worker, coordinator: &mut Coordinator, settings: SearchSettings) -> Option<Node> {
    let Worker { bounder, planner, .. } = worker;
    if !settings.start.is_empty() {
        planner.start_from(bounder, levels_of(bounder.blocks.prepared, settings.start));
    }
    let unavoidable = bounder.blocks.prepared.building_cost(&bounder.blocks.prepared.lowest_levels());
    let mut report = |bounder: &mut Bounder, bound| coordinator.note_root_progress(bounder, bound);
    let mut is_network = false;
    let hands_over = |bounder: &Bounder| {
        is_network = bounder.evidence.is_none() && (settings.region_size.is_some() || is_large_network(bounder));
        is_network
    };
    let root = match solve_root(bounder, planner, unavoidable, hands_over, &mut report) {
        Some(root) if is_network => work_on_network(bounder, planner, root, settings, &mut report),
        other => other,
    };
    coordinator.open_root(bounder, root.clone());
    root.filter(|_| !is_network)
}

fn search_tree(first: Worker, coordinator: Coordinator, dive_from: Option<&Node>, settings: SearchSettings) -> Outcome {
    let mut workers: Vec<_> = (1..settings.threads).map(|thread| first.fork(thread, settings.threads)).collect();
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
