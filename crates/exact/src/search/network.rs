//! The root of a large network, where each flow has only a few sites near it.
//!
//! Its gap is the sum of many local ones. One tree would have to try their combinations, so they are first worked on apart.

use std::sync::Arc;

use conloc_engine::{Ascent, Level, Solution};

use super::bounding::Bounder;
use super::districts::Districts;
use super::node::Node;
use super::primal::Planner;
use super::regions::Sweep;
use super::settings::SearchSettings;

/// A large network has this many flow-site pairs and open sites, and a flow's price reaches at most this many of those on average.
const MIN_PAIRS: usize = 400_000;
const MIN_OPEN_SITES: usize = 24;
const MAX_SITES_REACHED: f64 = 2.5;
/// The first ascent is long enough for its pace to fall from that set by a poor plan. The second settles the averages.
const FIRST_STEPS: usize = 500;
const SECOND_STEPS: usize = 300;
/// How far the second ascent and the dive aim, as a share of the bound.
const REACH: f64 = 0.003;
/// The open sites in the first regions. Each round has half as many more.
const FIRST_REGION_SIZE: usize = 6;
/// A site is a candidate while its reduced cost is below this many times the gap per open site.
const CANDIDATE_GAPS: f64 = 1.5;
/// Per flow-site pair and round, for steps of the districts' prices.
const PRICE_WORK: u64 = 350;

fn open_sites(levels: &[Level]) -> impl Iterator<Item = usize> + Clone {
    (0..levels.len()).filter(|&site| levels[site] > 0)
}

/// Judged by the best plan and the ascent's prices.
pub(super) fn is_large_network(bounder: &Bounder) -> bool {
    let prepared = bounder.blocks.prepared;
    let Some(best) = bounder.standing.best.as_ref().filter(|_| prepared.costs.len() >= MIN_PAIRS) else { return false };
    let open: Vec<_> = open_sites(&best.levels).collect();
    let reached = |flow: usize| {
        let price = bounder.ascent.prices.of_flow(bounder.blocks, flow);
        open.iter().filter(|&&site| prepared.row(flow)[site] <= price).count()
    };
    let flows = prepared.amounts.len();
    open.len() >= MIN_OPEN_SITES && (0..flows).map(reached).sum::<usize>() as f64 <= MAX_SITES_REACHED * flows as f64
}

/// Takes over the root once it has a plan. `None` if that settles the problem.
pub(super) fn work_on_network(
    bounder: &mut Bounder,
    planner: &mut Planner,
    mut root: Node,
    settings: SearchSettings,
    mut report: impl FnMut(&mut Bounder, f64),
) -> Option<Node> {
    bounder.ascend(&root.prices, &root.choices, FIRST_STEPS);
    bounder.reach = REACH * (bounder.ascent.value + bounder.blocks.prepared.base_cost).abs();
    bounder.ascend(&bounder.ascent.prices.clone(), &root.choices, SECOND_STEPS);
    bounder.keep_ascent(&mut root);
    if !bounder.certify_and_fix(&mut root) {
        return None;
    }
    report(bounder, root.bound);
    let ascent = bounder.ascent.clone();
    planner.dive_to_the_bottom(bounder, &root);
    bounder.reach = f64::INFINITY;

    let mut network =
        Network { bounder, planner, root: &root, ascent, bound: root.bound, districts: None, settings, report };
    network.run_rounds();
    let bound = network.bound;
    if bound >= bounder.standing.cutoff() {
        bounder.standing.discard(bound);
        return None;
    }
    Some(root)
}

struct Network<'n, 'a, 'p, Report> {
    bounder: &'n mut Bounder<'a>,
    planner: &'n mut Planner<'p>,
    root: &'n Node,
    /// As it was certified at the root.
    ascent: Ascent<'a>,
    /// The best for the root's domains. The root keeps its own, or the tree's nodes would all look alike.
    bound: f64,
    /// Those of the last round.
    districts: Option<Districts>,
    settings: SearchSettings<'n>,
    report: Report,
}

impl<Report: FnMut(&mut Bounder, f64)> Network<'_, '_, '_, Report> {
    /// Reports the progress so far, and says whether to go on.
    fn goes_on(&mut self) -> bool {
        (self.report)(self.bounder, self.bound);
        let Bounder { clock, standing, .. } = &self.bounder;
        self.bound < standing.cutoff() && !clock.expired() && clock.spent() <= self.settings.work_limit
    }

    fn run_rounds(&mut self) {
        let first = self.settings.region_size.unwrap_or(FIRST_REGION_SIZE).max(1);
        let mut size = first;
        while self.goes_on()
            && let Some(best) = self.bounder.standing.best.clone()
            && size <= open_sites(&best.levels).count().div_ceil(2)
        {
            let best = self.sweep(best, size);
            size += size.div_ceil(2);
            let Some(levels) = self.raise_bound(size, &best.levels) else { continue };
            // The districts' choices are a fresh start, far from the plans so far.
            let guess = |scenario, site: usize| self.ascent.relaxation.site_price(scenario, site, levels[site]);
            if let Some(plan) = self.planner.plans.complete(levels.clone(), guess, f64::INFINITY, &self.bounder.clock) {
                self.bounder.standing.offer(plan.clone());
                self.sweep(Arc::new(plan), first);
            }
        }
    }

    fn sweep(&mut self, mut plan: Arc<Solution>, size: usize) -> Arc<Solution> {
        let standing = &self.bounder.standing;
        let gap_per_site = (standing.upper() - self.root.bound) / open_sites(&plan.levels).count() as f64;
        let is_candidate = |site: usize| {
            let domain = self.root.choices.domains[site];
            let bound = self.ascent.relaxation.level_bounds(site, domain);
            domain.open_levels().any(|level| bound(level) <= self.root.bound + CANDIDATE_GAPS * gap_per_site)
        };
        let candidates: Vec<_> = (0..plan.levels.len()).map(is_candidate).collect();
        let mut sweep = Sweep::new(self.bounder.blocks.prepared, size, &candidates, standing.gap);
        while self.goes_on()
            && let Some(better) = sweep.improve(&plan, &mut self.planner.plans, &self.bounder.clock)
        {
            self.bounder.standing.offer(better.clone());
            plan = Arc::new(better);
        }
        plan
    }

    /// Returns the districts' choices, unless there is no need or no time for them.
    fn raise_bound(&mut self, size: usize, start: &[Level]) -> Option<Vec<Level>> {
        if !self.goes_on() {
            return None;
        }
        let earlier = self.districts.take();
        let mut districts =
            Districts::new(self.bounder, &self.ascent, &self.root.choices.domains, size, start, earlier)?;
        self.bound = self.bound.max(districts.bound());
        let stop_at = self.bounder.clock.spent() + PRICE_WORK * self.bounder.blocks.prepared.costs.len() as u64;
        while self.goes_on() && self.bounder.clock.spent() < stop_at && districts.step(self.bounder) {
            self.bound = self.bound.max(districts.bound());
        }
        let levels = self.districts.insert(districts).levels().to_vec();
        self.goes_on().then_some(levels)
    }
}
