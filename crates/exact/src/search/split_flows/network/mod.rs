//! Work beside the tree on a network, where each flow has only a few sites near it.
//!
//! Its gap is the sum of many local ones. One tree has to try their combinations, so they are also worked on apart:
//! [`Districts`] raise the bound, and [`Sweeps`] improve the plan.

mod allowance;
mod borders;
mod bundle;
mod district;
mod districts;
mod part;
mod partition;
mod regions;
mod sweeps;

use allowance::{Allowance, Record};
use conloc_engine::{Level, Solution, SplitAscent};
use districts::Districts;
use sweeps::Sweeps;

use super::primal::Planner;
use crate::search::context::Context;
use crate::search::devices::Device;

/// A network has this many open sites, and a flow's price reaches at most this many, or this share, of those on average.
const MIN_OPEN_SITES: usize = 10;
const MAX_SITES_REACHED: f64 = 2.5;
const MAX_SHARE_REACHED: f64 = 0.15;
/// Scarce capacity raises prices until they reach far. So a map with this gap is a network too.
const WIDE_GAP: f64 = 0.03;
/// The open sites in the first regions and districts.
const FIRST_SIZE: usize = 6;
/// Districts grow by half each time, up to this share of all open sites.
const LARGEST_DISTRICT: f64 = 0.6;
/// What a sweep gains on a plan that is not yet the best counts this much.
const WEIGHT_OF_CATCHING_UP: f64 = 0.2;
/// The tree's gains count by this power of the overall gap over its own.
const LAG_POWER: i32 = 4;
/// Even a task that finds nothing to do counts as this much work, or there would be no end of them.
const LEAST_WORK: u64 = 100_000;

fn open_sites(levels: &[Level]) -> impl Iterator<Item = usize> + Clone {
    (0..levels.len()).filter(|&site| levels[site] > 0)
}

/// Judged by the best plan and the ascent's prices.
pub(super) fn is_network(ascent: &SplitAscent, best: &Solution, context: &Context) -> bool {
    let prepared = context.prepared();
    let open: Vec<_> = open_sites(&best.levels).collect();
    let reached = |flow: usize| {
        let price = ascent.prices.of_flow(context.blocks, flow);
        open.iter().filter(|&&site| prepared.row(flow)[site] <= price).count()
    };
    let flows = prepared.amounts.len();
    let most_reached = MAX_SITES_REACHED.max(MAX_SHARE_REACHED * open.len() as f64) * flows as f64;
    let reach_is_short = || (0..flows).map(reached).sum::<usize>() as f64 <= most_reached;
    let has_wide_gap = best.cost - ascent.value > WIDE_GAP * (best.cost + prepared.base_cost);
    open.len() >= MIN_OPEN_SITES && (reach_is_short() || (has_wide_gap && !prepared.trips_are_long()))
}

fn gap(context: &Context) -> f64 {
    context.standing.upper() - context.standing.known_bound
}

#[derive(Clone)]
pub(super) struct Network<'a> {
    /// As it was certified at the root.
    ascent: SplitAscent<'a>,
    /// The open sites in a district.
    size: usize,
    districts: Option<Districts>,
    for_districts: Allowance,
    sweeps: Sweeps,
    for_sweeps: Allowance,
    /// How the tree is doing by itself. Then all work, and the tree's own gap, when it last went on.
    tree: Record,
    paused_at: u64,
    tree_gap: f64,
}

impl<'a> Network<'a> {
    /// `None` if the problem is no network. `region_size` makes it count as one, with that many open sites in the first regions.
    pub fn new(ascent: &SplitAscent<'a>, region_size: Option<usize>, context: &Context) -> Option<Self> {
        let best = context.standing.best.as_ref()?;
        let is_wanted = context.uses(Device::Regions) || context.uses(Device::Districts);
        let size = region_size.unwrap_or(FIRST_SIZE).max(1);
        let allowance = if region_size.is_some() { Allowance::eager() } else { Allowance::new() };
        (is_wanted && (region_size.is_some() || is_network(ascent, best, context))).then(|| Self {
            ascent: ascent.clone(),
            size,
            districts: None,
            for_districts: allowance.clone(),
            sweeps: Sweeps::new(size),
            for_sweeps: allowance,
            tree: Record::default(),
            paused_at: context.clock.spent(),
            tree_gap: best.cost - ascent.value,
        })
    }

    /// Works for its share of the time, or until there is something to report.
    pub fn advance(&mut self, planner: &mut Planner, context: &mut Context) {
        let tree_gap = |context: &Context| context.standing.upper() - context.tree_bound;
        let tree_work = context.clock.spent() - self.paused_at;
        // The further the tree lags behind the districts, the less its progress is worth.
        let relevance = (gap(context) / tree_gap(context)).min(1.0).powi(LAG_POWER);
        self.tree.note(tree_work, relevance * (1.0 - tree_gap(context) / self.tree_gap).max(0.0), context.work());
        self.for_districts.earn(tree_work);
        self.for_sweeps.earn(tree_work);
        let at_first = gap(context);
        let is_settled = context.standing.known_bound >= context.standing.cutoff();
        while !is_settled && gap(context) == at_first && !context.clock.expired() && self.do_task(planner, context) {}
        (self.paused_at, self.tree_gap) = (context.clock.spent(), tree_gap(context));
    }

    /// The one that has been due longest. False if none is.
    fn do_task(&mut self, planner: &mut Planner, context: &mut Context) -> bool {
        let overdue = |allowance: &Allowance, device| if context.uses(device) { allowance.overdue() } else { 0.0 };
        let of_districts = overdue(&self.for_districts, Device::Districts);
        let of_sweeps = overdue(&self.for_sweeps, Device::Regions);
        let Some(best) = context.standing.best.clone().filter(|_| of_districts.max(of_sweeps) > 0.0) else {
            return false;
        };
        let (started, before) = (context.clock.spent(), gap(context));
        context.clock.spend(LEAST_WORK);
        let (allowance, caught_up) = if of_districts >= of_sweeps {
            self.raise_bound(&best, context);
            (&mut self.for_districts, 0.0)
        } else {
            (&mut self.for_sweeps, self.sweeps.advance(best, self.districts.as_ref(), &self.ascent, planner, context))
        };
        let gain = (before - gap(context)).max(WEIGHT_OF_CATCHING_UP * caught_up);
        allowance.spend(context.clock.spent() - started, gain / before, context.work(), &self.tree);
        true
    }

    /// One step of the districts' prices, or other districts once steps no longer pay.
    fn raise_bound(&mut self, best: &Solution, context: &mut Context) {
        if !self.districts.as_mut().is_some_and(|districts| districts.step(&self.ascent, context)) {
            if self.districts.is_some() {
                let largest = (open_sites(&best.levels).count() as f64 * LARGEST_DISTRICT) as usize;
                let larger = (self.size + self.size.div_ceil(2)).min(largest);
                self.size = if larger > self.size { larger } else { (largest * 2 / 3).max(1) };
            }
            self.districts = Districts::new(context, &self.ascent, self.size, best, self.districts.take());
        }
        if let Some(districts) = &self.districts {
            context.standing.known_bound = context.standing.overall_bound(districts.bound());
        }
    }
}
