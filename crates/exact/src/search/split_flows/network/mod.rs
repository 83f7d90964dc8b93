//! Work beside the tree on a network, where each flow has only a few sites near it.
//!
//! Its gap is the sum of many local ones. One tree has to try their combinations, so they are also worked on apart.

mod districts;
mod part;
mod partition;
mod regions;

use std::sync::Arc;

use conloc_engine::{Level, Solution, SplitAscent};
use districts::Districts;
use regions::Sweep;

use super::primal::Planner;
use crate::search::context::Context;
use crate::search::devices::Device;

/// A network has this many open sites, and a flow's price reaches at most this many, or this share, of those on average.
const MIN_OPEN_SITES: usize = 10;
const MAX_SITES_REACHED: f64 = 2.5;
const MAX_SHARE_REACHED: f64 = 0.15;
/// The open sites in the first regions and districts. Each round has half as many more, up to this many in a region,
/// and this share of all in a district.
const FIRST_REGION_SIZE: usize = 6;
const MAX_REGION_SIZE: usize = 9;
const LARGEST_DISTRICT: f64 = 0.6;
/// A site is a candidate while its reduced cost is below this many times the gap per open site.
const CANDIDATE_GAPS: f64 = 1.5;
/// The steps of the districts' prices in each round.
const PRICE_STEPS: usize = 1;
/// The districts' choices are followed up if their gap is below this share of the root's.
const CREDIBLE_GAP: f64 = 0.6;
/// It starts with this debt of work, since the tree may well be done soon.
const HEAD_START: f64 = 3e7;
/// Its work for each unit of the tree's: at first, per share of the gap that a round has closed, and at most.
const FIRST_SHARE: f64 = 0.3;
const SHARE_PER_GAIN: f64 = 10.0;
const MAX_SHARE: f64 = 6.0;
/// One round in vain divides that by this at most.
const MAX_SHARE_FALL: f64 = 4.0;

fn open_sites(levels: &[Level]) -> impl Iterator<Item = usize> + Clone {
    (0..levels.len()).filter(|&site| levels[site] > 0)
}

/// Judged by the best plan and the ascent's prices.
fn is_network(ascent: &SplitAscent, best: &Solution, context: &Context) -> bool {
    let prepared = context.prepared();
    let open: Vec<_> = open_sites(&best.levels).collect();
    let reached = |flow: usize| {
        let price = ascent.prices.of_flow(context.blocks, flow);
        open.iter().filter(|&&site| prepared.row(flow)[site] <= price).count()
    };
    let flows = prepared.amounts.len();
    open.len() >= MIN_OPEN_SITES
        && (0..flows).map(reached).sum::<usize>() as f64
            <= MAX_SITES_REACHED.max(MAX_SHARE_REACHED * open.len() as f64) * flows as f64
}

/// What comes next.
#[derive(Clone)]
enum Task {
    /// Improving a plan region by region.
    Sweep(Sweep, Arc<Solution>),
    NewDistricts,
    /// This many more steps of their prices.
    Prices(usize),
    Done,
}

#[derive(Clone)]
pub(super) struct Network<'a> {
    /// As it was certified at the root.
    ascent: SplitAscent<'a>,
    /// The open sites in a district of this round.
    size: usize,
    districts: Option<Districts>,
    task: Task,
    /// The work that it may spend, and how much it is given for each unit of the tree's.
    credit: f64,
    share: f64,
    /// All work when it was last given credit.
    credited_at: u64,
    /// By how much it has narrowed the gap in this round.
    gain: f64,
}

impl<'a> Network<'a> {
    /// `None` if the problem is no network. `region_size` makes it count as one, with that many open sites in the first regions.
    pub fn new(ascent: &SplitAscent<'a>, region_size: Option<usize>, context: &Context) -> Option<Self> {
        let best = context.standing.best.as_ref()?;
        let is_wanted = context.uses(Device::Regions) || context.uses(Device::Districts);
        (is_wanted && (region_size.is_some() || is_network(ascent, best, context))).then(|| Self {
            ascent: ascent.clone(),
            size: region_size.unwrap_or(FIRST_REGION_SIZE).max(1),
            districts: None,
            task: Task::NewDistricts,
            credit: if region_size.is_some() { f64::INFINITY } else { -HEAD_START },
            share: FIRST_SHARE,
            credited_at: context.clock.spent(),
            gain: 0.0,
        })
    }

    /// Works for its share of the time, or until there is something to report.
    pub fn advance(&mut self, planner: &mut Planner, context: &mut Context) {
        self.credit += self.share * (context.clock.spent() - self.credited_at) as f64;
        let gap = |context: &Context| context.standing.upper() - context.standing.known_bound;
        let before = gap(context);
        while self.is_due(context) && gap(context) == before {
            let started = context.clock.spent();
            self.task = self.do_task(planner, context);
            self.credit -= (context.clock.spent() - started) as f64;
        }
        self.gain += before - gap(context);
        self.share = self.share.max((SHARE_PER_GAIN * self.gain / before).min(MAX_SHARE));
        self.credited_at = context.clock.spent();
    }

    fn is_due(&self, context: &Context) -> bool {
        let is_settled = context.standing.known_bound >= context.standing.cutoff();
        self.credit > 0.0 && !matches!(self.task, Task::Done) && !is_settled && !context.clock.expired()
    }

    fn do_task(&mut self, planner: &mut Planner, context: &mut Context) -> Task {
        let Some(best) = context.standing.best.clone() else { return Task::Done };
        match std::mem::replace(&mut self.task, Task::Done) {
            Task::NewDistricts if context.uses(Device::Districts) => {
                let earlier = self.districts.take();
                self.districts = Districts::new(context, &self.ascent, self.size, &best.levels, earlier);
                self.report(context);
                Task::Prices(PRICE_STEPS)
            }
            Task::Prices(left)
                if left > 0 && self.districts.as_mut().is_some_and(|it| it.step(&self.ascent, context)) =>
            {
                let before = context.standing.known_bound;
                self.report(context);
                Task::Prices(if context.standing.known_bound > before { left } else { left - 1 })
            }
            Task::NewDistricts | Task::Prices(_) => {
                // The districts' choices are a fresh start, far from the plans so far. It only pays if they nearly fit
                // together, as a good bound shows.
                let is_credible = |districts: &&Districts| {
                    best.cost - districts.bound() < CREDIBLE_GAP * (best.cost - self.ascent.value)
                };
                let levels = self.districts.as_ref().filter(is_credible).map(Districts::levels);
                let fresh = levels.and_then(|levels| planner.plan_near(levels, &self.ascent, context));
                let plan = fresh.map_or(best, Arc::new);
                Task::Sweep(self.sweep(&plan, context), plan)
            }
            Task::Sweep(mut sweep, plan) => {
                let found = context.uses(Device::Regions).then(|| sweep.advance(&plan, &mut planner.plans, context));
                match found.flatten() {
                    Some(Some(better)) => {
                        context.standing.offer(better.clone());
                        Task::Sweep(sweep, Arc::new(better))
                    }
                    Some(None) => Task::Sweep(sweep, plan),
                    None => self.next_round(&best, context),
                }
            }
            Task::Done => Task::Done,
        }
    }

    fn next_round(&mut self, best: &Solution, context: &Context) -> Task {
        let gained = std::mem::take(&mut self.gain) / (best.cost - context.standing.known_bound);
        self.share = (SHARE_PER_GAIN * gained).clamp(self.share / MAX_SHARE_FALL, MAX_SHARE);
        let largest = (open_sites(&best.levels).count() as f64 * LARGEST_DISTRICT) as usize;
        if self.size < largest {
            self.size = (self.size + self.size.div_ceil(2)).min(largest);
            Task::NewDistricts
        } else if self.districts.as_ref().is_some_and(Districts::steps_pay) {
            Task::Prices(2 * PRICE_STEPS)
        } else {
            Task::Done
        }
    }

    fn report(&self, context: &mut Context) {
        if let Some(districts) = &self.districts {
            context.standing.known_bound = context.standing.overall_bound(districts.bound());
        }
    }

    fn sweep(&self, plan: &Solution, context: &Context) -> Sweep {
        let (lagrangian, bound) = (&self.ascent.lagrangian, self.ascent.value);
        let gap_per_site = (context.standing.upper() - bound) / open_sites(&plan.levels).count() as f64;
        let is_candidate = |site: usize| {
            let domain = context.root.domains[site];
            let level_bound = lagrangian.level_bounds(site, domain);
            domain.open_levels().any(|level| level_bound(level) <= bound + CANDIDATE_GAPS * gap_per_site)
        };
        Sweep::new(
            context.prepared(),
            self.size.min(MAX_REGION_SIZE),
            (0..plan.levels.len()).map(is_candidate).collect(),
        )
    }
}
