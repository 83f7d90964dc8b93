//! One search from start to end: preparation, the relaxations that suit the problem, and the outcome.

use std::io::{self, Write};

use conloc_engine::{Blocks, Level, Monitor, Prepared, Routing, Solution, obvious_infeasibility};
use conloc_model::{BuiltSite, Infeasibility, Observer, Outcome, Problem, StopRule};

use super::context::Context;
use super::covering::search_covering;
use super::devices::{Device, Devices};
use super::proof::{Evidence, ProofWriter};
use super::reporter::Reporter;
use super::settings::SearchSettings;
use super::split_flows::SplitFlows;
use super::standing::{Routes, Standing};
use super::tree::{Ending, Watch};
use super::whole_flows::search_whole_flows;

/// With a proof the bound is lowered by this share of itself, since its checker rounds every step against it.
const PROOF_MARGIN: f64 = 1e-10;
/// Per flow-site pair, for laying the problem out.
pub(super) const LAYOUT_WORK: u64 = 10;

/// An outcome, and what it took.
#[derive(Debug)]
pub struct Searched {
    pub outcome: Outcome,
    /// In the units of [`SearchSettings::work_limit`].
    pub work: u64,
}

/// Solves the problem with our own search. The plan has not been through the checker.
pub fn solve_search(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
) -> Outcome {
    run(problem, settings, Monitor::start(stop, observer), None).outcome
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
    Ok(search(problem, settings, stop, observer, Some(out))?.outcome)
}

/// Either of the two.
pub fn search(
    problem: &Problem,
    mut settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
    proof: Option<&mut (dyn Write + Send)>,
) -> io::Result<Searched> {
    let monitor = Monitor::start(stop, observer);
    let Some(out) = proof else { return Ok(run(problem, settings, monitor, None)) };
    if problem.operation().no_split {
        return Err(io::Error::new(io::ErrorKind::Unsupported, "a proof cannot cover flows that may not be split"));
    }
    settings.devices = settings.devices.provable();
    let mut writer = ProofWriter::new(out, problem.scenarios().len());
    let Searched { mut outcome, work } = run(problem, settings, monitor, Some(&mut writer));
    writer.finish()?;
    if outcome.infeasibility.is_none() {
        let bound = outcome.bound * (1.0 - PROOF_MARGIN);
        outcome = outcome.with_bound(bound, stop);
    }
    Ok(Searched { outcome, work })
}

fn run(problem: &Problem, settings: SearchSettings, monitor: Monitor, proof: Option<&mut ProofWriter>) -> Searched {
    let clock = monitor.clock.clone();
    Searched { outcome: prepare_and_search(problem, settings, monitor, proof), work: clock.spent() }
}

fn prepare_and_search(
    problem: &Problem,
    settings: SearchSettings,
    mut monitor: Monitor,
    mut proof: Option<&mut ProofWriter>,
) -> Outcome {
    let devices = Devices::of(settings);
    let prepare = if devices.has(Device::CapacityStep) { Prepared::tightened } else { Prepared::in_time };
    let Some(mut prepared) = prepare(problem, &monitor.clock) else { return monitor.finish(None) };
    if let Some(writer) = &mut proof {
        writer.write_header(&prepared);
    }
    if let Some(cause) = obvious_infeasibility(&prepared, &monitor.clock) {
        return monitor.finish_infeasible(cause);
    }
    if problem.operation().no_split {
        if devices.has(Device::CapacityStep) {
            prepared.round_capacities_down();
        }
        prepared.bar_oversized_flows();
        // The cause would name capacities that the user never stated.
        if obvious_infeasibility(&prepared, &monitor.clock).is_some() {
            return monitor.finish_infeasible(Infeasibility::Exhausted);
        }
    }
    let lowest = prepared.lowest_levels();
    monitor.offer_bound(prepared.base_cost + prepared.building_cost(&lowest));
    if prepared.amounts.is_empty() {
        return monitor.finish(Some(Solution::capture(&Routing::new(&prepared), &lowest).into_plan(&prepared)));
    }
    let Some(blocks) = Blocks::new(&prepared, &monitor.clock) else { return monitor.finish(None) };
    monitor.clock.spend(LAYOUT_WORK * prepared.costs.len() as u64);

    let gap = monitor.gap_target() - if proof.is_some() { 2.0 * PROOF_MARGIN } else { 0.0 };
    // Where no capacity binds, the best routing splits no flow anyway.
    let routes =
        if problem.operation().no_split && !prepared.capacity_never_binds() { Routes::Whole } else { Routes::Split };
    let standing = Standing::new(&prepared, routes, gap, devices);
    let mut context = Context::new(&blocks, monitor.clock.clone(), devices, standing);
    context.evidence = proof.is_some().then(|| Evidence::new(0, settings.threads.max(1)));
    let mut reporter = Reporter { monitor, proof, prepared: &prepared, work_limit: settings.work_limit };
    let start = (!settings.start.is_empty()).then(|| levels_of(&prepared, settings.start));
    let ending = match routes {
        Routes::Whole => search_whole_flows(&mut context, start.as_deref(), settings, &mut reporter),
        Routes::Split => {
            let mut watch = |context: &mut Context, bound| reporter.watch(context, bound);
            search_split_flows(&mut context, start.as_deref(), None, settings, &mut watch)
        }
    };
    reporter.watch(&mut context, ending.bound);
    reporter.finish(&context.standing, ending)
}

/// With the relaxation that suits them. The sizes in `start` are tried first, and an ascent begins at any `prices` of the flows.
pub(super) fn search_split_flows(
    context: &mut Context,
    start: Option<&[Level]>,
    prices: Option<&[f64]>,
    settings: SearchSettings,
    watch: Watch,
) -> Ending {
    search_covering(context, start, settings, watch).unwrap_or_else(|| {
        let mut split_flows = SplitFlows::new(context);
        if let Some(prices) = prices {
            split_flows.root_prices.set_flows(context.blocks, |flow| prices[flow]);
        }
        split_flows.search(context, start, settings, watch)
    })
}

fn levels_of(prepared: &Prepared, start: &[BuiltSite]) -> Vec<Level> {
    let mut levels = prepared.lowest_levels();
    for built in start.iter().filter(|built| built.site < prepared.problem.sites().len()) {
        levels[built.site] = prepared.menus[built.site].of_size(built.capacity);
    }
    levels
}
