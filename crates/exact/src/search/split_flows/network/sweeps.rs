//! Sweep after sweep over a network's plans. Once the best plan has been swept, the districts' offers give fresh starts,
//! and what a sweep makes of those is blended with it.

use std::sync::Arc;

use conloc_engine::{Domain, Solution, SplitAscent};

use super::districts::Districts;
use super::open_sites;
use super::regions::Sweep;
use crate::search::context::Context;
use crate::search::split_flows::primal::Planner;

/// A site is a candidate while its reduced cost is below this many times the gap per open site.
const CANDIDATE_GAPS: f64 = 1.5;
/// A region gets this work per flow-site pair at first, and half as much more whenever the same plan is swept again.
const FIRST_EFFORT: u64 = 200;
/// A fresh start is chosen among this many mixes of offers, so that it is new and, if any does, obeys the rules.
const DRAWS: u64 = 20;

#[derive(Clone)]
struct Run {
    sweep: Sweep,
    plan: Arc<Solution>,
    /// The best plan when it began.
    rival: Arc<Solution>,
}

#[derive(Clone)]
pub(super) struct Sweeps {
    /// The open sites in a region. Every other sweep has half as many more.
    size: usize,
    effort: u64,
    begun: u64,
    run: Option<Run>,
    /// The best plan that a sweep has ended with.
    swept: Option<Arc<Solution>>,
}

impl Sweeps {
    pub fn new(size: usize) -> Self {
        Self { size, effort: FIRST_EFFORT, begun: 0, run: None, swept: None }
    }

    /// Searches one region, or begins or ends a sweep. Returns what the sweep's own plan has gained.
    pub fn advance(
        &mut self,
        best: Arc<Solution>,
        districts: Option<&Districts>,
        ascent: &SplitAscent,
        planner: &mut Planner,
        context: &mut Context,
    ) -> f64 {
        let Some(Run { sweep, plan, rival }) = &mut self.run else {
            self.run = Some(self.begin(best, districts, ascent, planner, context));
            return 0.0;
        };
        match sweep.advance(plan, &mut planner.plans, context) {
            Some(Some(better)) => {
                context.standing.offer(better.clone());
                return std::mem::replace(plan, Arc::new(better)).cost - plan.cost;
            }
            Some(None) => return 0.0,
            None if plan.cost <= best.cost => {
                planner.blend([plan, rival], ascent, context);
                self.swept = Some(plan.clone());
            }
            None => planner.blend([plan, &best], ascent, context),
        }
        self.run = None;
        0.0
    }

    fn begin(
        &mut self,
        best: Arc<Solution>,
        districts: Option<&Districts>,
        ascent: &SplitAscent,
        planner: &mut Planner,
        context: &mut Context,
    ) -> Run {
        self.begun += 1;
        // At first a fresh start tends to end better than the root's plan would.
        let wants_fresh_start = self.begun == 1 || self.swept.as_ref().is_some_and(|swept| swept.levels == best.levels);
        let unseen = districts.filter(|_| wants_fresh_start).and_then(|districts| {
            let draws = DRAWS * self.begun..DRAWS * (self.begun + 1);
            let mut drawn = Vec::from_iter(draws.map(|draw| districts.draw_levels(draw, context)));
            drawn.sort_by_key(|levels| !context.prepared().obeys_rules(levels));
            drawn.into_iter().find(|levels| planner.plans.is_new(levels))
        });
        let plan = unseen.and_then(|levels| planner.plan_near(&levels, ascent, context)).map_or(best.clone(), Arc::new);

        let size = if self.begun.is_multiple_of(2) { self.size + self.size / 2 } else { self.size };
        let changed_since = self.swept.as_ref().filter(|swept| swept.levels != plan.levels);
        if self.swept.is_some() && changed_since.is_none() {
            self.effort = self.effort.saturating_add(self.effort / 2);
        }
        let mut sweep = Sweep::new(context.prepared(), size, self.effort, candidates(&plan, ascent, context));
        if let Some(swept) = changed_since {
            sweep.skip_where_alike(&plan.levels, &swept.levels);
        }
        Run { sweep, plan, rival: best }
    }
}

/// By site: whether it is worth opening.
fn candidates(plan: &Solution, ascent: &SplitAscent, context: &Context) -> Vec<bool> {
    let gap_per_site = (context.standing.upper() - ascent.value) / open_sites(&plan.levels).count() as f64;
    let is_candidate = |(site, domain): (usize, &Domain)| {
        let level_bound = ascent.lagrangian.level_bounds(site, *domain);
        domain.open_levels().any(|level| level_bound(level) <= ascent.value + CANDIDATE_GAPS * gap_per_site)
    };
    context.root.domains.iter().enumerate().map(is_candidate).collect()
}
