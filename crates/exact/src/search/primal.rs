//! Plans: from rounding the averaged solution, from dives, and at the leaves.

use conloc_engine::{Domain, Level, Prepared, Routed, Solution};
use conloc_heuristic::{PlanSearch, nearest, rounded};

use super::bounding::Bounder;
use super::node::Node;
use super::split::splits;

/// Rounding and dives pause while plans have had more than these shares of all work.
const ROUNDING_SHARE: f64 = 0.25;
const DIVE_SHARE: f64 = 0.15;
/// A plan is polished if it is within this many times the gap above the best.
const NEAR_BEST: f64 = 2.0;
/// Per flow-site pair.
const POLISH_WORK: u64 = 30;
/// A dive ends this far from the cutoff towards the best cost.
const DIVE_MARGIN: f64 = 0.5;
/// Each step of a dive fixes a share of the splits whose balance is above this.
const DIVE_DECIDED: f64 = 0.02;
const DIVE_FIXED_SHARE: f64 = 0.3;
const DIVE_STEPS: usize = 40;

#[derive(Clone)]
pub(super) struct Planner<'a> {
    pub plans: PlanSearch<'a>,
    /// The levels that the root could not rule out.
    pub root_domains: Vec<Domain>,
    /// The part of the clock's work that went into finding plans.
    work: u64,
}

impl<'a> Planner<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        Self {
            plans: PlanSearch::new(prepared),
            root_domains: prepared.menus.iter().map(Domain::whole).collect(),
            work: 0,
        }
    }

    pub fn start_from(&mut self, bounder: &mut Bounder, levels: Vec<Level>) {
        if let Some(found) = self.plans.complete(levels, |_, _| 0.0, f64::INFINITY, &bounder.clock) {
            bounder.standing.offer(found);
        }
    }

    /// Plans get a fixed share of the work, and branching the rest.
    pub fn seek_plans(&mut self, bounder: &mut Bounder, node: &Node) {
        let share = self.work as f64 / bounder.clock.spent() as f64;
        if share < ROUNDING_SHARE || bounder.standing.best.is_none() {
            self.try_rounding(bounder, &node.domains, true);
        }
        if share < DIVE_SHARE {
            self.dive(bounder, node);
        }
    }

    /// Rounds the ascent's averaged solution; if `polish`, local search follows when the result is near the best.
    pub fn try_rounding(&mut self, bounder: &mut Bounder, domains: &[Domain], polish: bool) {
        let started = bounder.clock.spent();
        if let Some(levels) = rounded(&bounder.ascent, domains).filter(|levels| self.plans.is_new(levels)) {
            let near =
                if polish { NEAR_BEST * (bounder.standing.upper() - bounder.ascent.value).max(0.0) } else { 0.0 };
            let guess = |scenario, site: usize| bounder.ascent.relaxation.site_price(scenario, site, levels[site]);
            if let Some(found) =
                self.plans.complete(levels.clone(), guess, bounder.standing.upper() + near, &bounder.clock)
            {
                bounder.standing.offer(found.clone());
                if polish && bounder.standing.cutoff() > bounder.ascent.value {
                    let budget = POLISH_WORK * bounder.blocks.prepared.costs.len() as u64;
                    let polished = self.plans.improve(found, &self.root_domains, budget, &bounder.clock);
                    bounder.standing.offer(polished);
                }
            }
        }
        self.work += bounder.clock.spent() - started;
    }

    /// Follows the averaged solution down without backtracking, rounding on the way. Proves nothing.
    pub fn dive(&mut self, bounder: &mut Bounder, node: &Node) {
        let (started, earlier) = (bounder.clock.spent(), self.work);
        let mut domains = node.domains.clone();
        while bounder.ascent.value
            < bounder.standing.cutoff() + DIVE_MARGIN * (bounder.standing.upper() - bounder.standing.cutoff())
            && !bounder.clock.expired()
            && step_down(bounder, &mut domains)
        {
            self.try_rounding(bounder, &domains, true);
        }
        self.work = earlier + bounder.clock.spent() - started;
    }

    /// A dive that rounds only at the bottom, for where routing takes far longer than an ascent.
    pub fn dive_to_the_bottom(&mut self, bounder: &mut Bounder, node: &Node) {
        let mut domains = node.domains.clone();
        while bounder.ascent.value < bounder.standing.upper()
            && !bounder.clock.expired()
            && step_down(bounder, &mut domains)
        {}
        // Spare capacity is of no use far from where it is lacking, so this rounding does not try to save it.
        let Some(levels) = nearest(&bounder.ascent, &domains) else { return };
        let guess = |scenario, site: usize| bounder.ascent.relaxation.site_price(scenario, site, levels[site]);
        if let Some(found) = self.plans.complete(levels.clone(), guess, bounder.standing.upper(), &bounder.clock) {
            bounder.standing.offer(found);
        }
    }

    /// Routes a node's only choice. False if time ran out first.
    pub fn close_leaf(&mut self, bounder: &mut Bounder, node: &Node) -> bool {
        let levels: Vec<_> = node.domains.iter().map(|domain| domain.lowest()).collect();
        let building = bounder.blocks.prepared.building_cost(&levels);
        let mut bound = node.bound;
        for cold in [false, true] {
            if cold {
                // Prices left by much dearer choices have cost the warm solve its precision.
                self.plans.routing.reset();
            }
            match self.plans.route(&levels, &bounder.clock) {
                Routed::Stuck => return true,
                Routed::Optimal(_) => {}
                _ => return false,
            }
            bound = bound.max(building + self.plans.routing.certified_bound());
            let mut shrunk = levels.clone();
            self.plans.routing.shrink(&mut shrunk);
            bounder.standing.offer(Solution::capture(&self.plans.routing, &shrunk));
            if bound >= bounder.standing.cutoff() {
                break;
            }
        }
        bounder.standing.discard(bound);
        true
    }
}

/// Fixes the splits that are nearly decided, and ascends. False if none is left undecided.
fn step_down(bounder: &mut Bounder, domains: &mut [Domain]) -> bool {
    let mut open = splits(bounder.blocks, domains, &bounder.ascent.frequencies);
    open.sort_by(|a, b| a.balance().total_cmp(&b.balance()));
    let decided = open.partition_point(|split| split.balance() < DIVE_DECIDED);
    if decided == open.len() {
        return false;
    }
    // The decided splits would cost nothing now; leaving them free lets later choices be mended.
    let count = ((open.len() - decided) as f64 * DIVE_FIXED_SHARE).ceil() as usize;
    for split in &open[decided..decided + count] {
        let narrowed = domains[split.site].split_at(split.level)[split.likelier_side()];
        if !narrowed.is_empty() {
            domains[split.site] = narrowed;
        }
    }
    bounder.ascend(&bounder.ascent.prices.clone(), domains, DIVE_STEPS);
    true
}
