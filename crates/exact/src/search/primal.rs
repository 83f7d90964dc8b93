//! Plans: from rounding the averaged solution, from dives, and at the leaves.

use conloc_engine::{Choices, Domain, Level, Prepared, Routed, Solution};
use conloc_heuristic::{PlanSearch, nearest, rounded};

use super::bounding::Bounder;
use super::node::Node;
use super::split::site_splits;

/// Rounding and dives pause while plans have had more than these shares of all work.
const ROUNDING_SHARE: f64 = 0.4;
const DIVE_SHARE: f64 = 0.12;
/// The shares shrink once the work is this many times what it was at the last better plan, but not below this factor.
const APPETITE_SPAN: f64 = 2.0;
const MIN_APPETITE: f64 = 0.6;
/// A plan is polished if it is within this many times the gap above the best.
const NEAR_BEST: f64 = 3.0;
/// Per flow-site pair.
const POLISH_WORK: u64 = 30;
/// A dive ends this far from the cutoff towards the best cost.
const DIVE_MARGIN: f64 = 0.5;
/// Each step of a dive fixes a share of the splits whose balance is above this.
const DIVE_DECIDED: f64 = 0.02;
const DIVE_FIXED_SHARE: f64 = 0.35;
const DIVE_STEPS: usize = 30;

#[derive(Clone)]
pub(super) struct Planner<'a> {
    pub plans: PlanSearch<'a>,
    /// The levels that the root could not rule out.
    pub root_domains: Vec<Domain>,
    /// The part of the clock's work that went into finding plans.
    work: u64,
    /// The best cost when last looked at, and the clock's work when it was first seen.
    last_cost: f64,
    improved_at: u64,
}

impl<'a> Planner<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        Self {
            plans: PlanSearch::new(prepared),
            root_domains: prepared.menus.iter().map(Domain::whole).collect(),
            work: 0,
            last_cost: f64::INFINITY,
            improved_at: 0,
        }
    }

    pub fn start_from(&mut self, bounder: &mut Bounder, levels: Vec<Level>) {
        if let Some(found) = self.plans.complete(levels, |_, _| 0.0, f64::INFINITY, &bounder.clock) {
            bounder.standing.offer(found);
        }
    }

    /// Where rounding breaks the rules, the sizes that cost least to build may not.
    pub fn try_cheapest_cover(&mut self, bounder: &mut Bounder, choices: &Choices) {
        if let Some(levels) = bounder.budget.affordable_cover(choices, &bounder.clock) {
            self.start_from(bounder, levels);
        }
    }

    /// From 1 just after a better plan was found, it falls as the search goes on without one.
    pub fn appetite(&mut self, bounder: &Bounder) -> f64 {
        if bounder.standing.upper() < self.last_cost || bounder.standing.best.is_none() {
            self.last_cost = bounder.standing.upper();
            self.improved_at = bounder.clock.spent();
        }
        (APPETITE_SPAN * self.improved_at as f64 / bounder.clock.spent() as f64).clamp(MIN_APPETITE, 1.0)
    }

    /// Plans get a share of the work, and branching the rest.
    pub fn seek_plans(&mut self, bounder: &mut Bounder, node: &Node) {
        let share = self.work as f64 / bounder.clock.spent() as f64 / self.appetite(bounder);
        if share < ROUNDING_SHARE || bounder.standing.best.is_none() {
            self.try_rounding(bounder, &node.choices, true);
        }
        if share < DIVE_SHARE {
            self.dive(bounder, node);
        }
    }

    /// Rounds the ascent's averaged solution; if `polish`, local search follows when the result is near the best.
    pub fn try_rounding(&mut self, bounder: &mut Bounder, choices: &Choices, polish: bool) {
        let started = bounder.clock.spent();
        self.round(bounder, choices, polish);
        self.work += bounder.clock.spent() - started;
    }

    pub fn polish_best(&mut self, bounder: &mut Bounder) {
        if let Some(best) = bounder.standing.best.clone() {
            self.polish(bounder, Solution::clone(&best));
        }
    }

    fn polish(&mut self, bounder: &mut Bounder, plan: Solution) {
        let budget = POLISH_WORK * bounder.blocks.prepared.costs.len() as u64;
        let polished = self.plans.improve(plan, &self.root_domains, budget, &bounder.clock);
        bounder.standing.offer(polished);
    }

    /// The same, without counting it against the plans' share of the work.
    pub fn round(&mut self, bounder: &mut Bounder, choices: &Choices, polish: bool) {
        if let Some(levels) = rounded(&bounder.ascent, choices).filter(|levels| self.plans.is_new(levels)) {
            let near =
                if polish { NEAR_BEST * (bounder.standing.upper() - bounder.ascent.value).max(0.0) } else { 0.0 };
            let guess = |scenario, site: usize| bounder.ascent.relaxation.site_price(scenario, site, levels[site]);
            if let Some(found) =
                self.plans.complete(levels.clone(), guess, bounder.standing.upper() + near, &bounder.clock)
            {
                bounder.standing.offer(found.clone());
                if polish && bounder.standing.cutoff() > bounder.ascent.value {
                    self.polish(bounder, found);
                }
            }
        }
    }

    /// Follows the averaged solution down without backtracking, rounding on the way. Proves nothing.
    pub fn dive(&mut self, bounder: &mut Bounder, node: &Node) {
        let (started, earlier) = (bounder.clock.spent(), self.work);
        let mut choices = node.choices.clone();
        while bounder.ascent.value
            < bounder.standing.cutoff() + DIVE_MARGIN * (bounder.standing.upper() - bounder.standing.cutoff())
            && !bounder.clock.expired()
            && step_down(bounder, &mut choices)
        {
            self.try_rounding(bounder, &choices, true);
        }
        self.work = earlier + bounder.clock.spent() - started;
    }

    /// A dive that rounds only at the bottom, for where routing takes far longer than an ascent.
    pub fn dive_to_the_bottom(&mut self, bounder: &mut Bounder, node: &Node) {
        let mut choices = node.choices.clone();
        while bounder.ascent.value < bounder.standing.upper()
            && !bounder.clock.expired()
            && step_down(bounder, &mut choices)
        {}
        // Spare capacity is of no use far from where it is lacking, so this rounding does not try to save it.
        let Some(levels) = nearest(&bounder.ascent, &choices) else { return };
        let guess = |scenario, site: usize| bounder.ascent.relaxation.site_price(scenario, site, levels[site]);
        if let Some(found) = self.plans.complete(levels.clone(), guess, bounder.standing.upper(), &bounder.clock) {
            bounder.standing.offer(found);
        }
    }

    /// Routes a node's only choice. False if time ran out first.
    pub fn close_leaf(&mut self, bounder: &mut Bounder, node: &Node) -> bool {
        let levels = node.choices.lowest_levels();
        let building = bounder.blocks.prepared.building_cost(&levels);
        let mut bound = node.bound;
        for cold in [false, true] {
            if cold {
                // Prices left by much dearer choices have cost the warm solve its precision.
                self.plans.routing.reset();
            }
            match self.plans.route(&levels, &bounder.clock) {
                Routed::Stuck => {
                    bounder.evidence.iter_mut().for_each(|evidence| evidence.blocked(node.id, &self.plans.routing));
                    return true;
                }
                Routed::Optimal(_) => {}
                _ => return false,
            }
            bound = bound.max(building + self.plans.routing.certified_bound());
            bounder.evidence.iter_mut().for_each(|evidence| evidence.routed(node.id, &self.plans.routing, &levels));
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
fn step_down(bounder: &mut Bounder, choices: &mut Choices) -> bool {
    let mut open = site_splits(bounder.blocks, &choices.domains, &bounder.ascent.frequencies);
    open.sort_by(|a, b| a.balance().total_cmp(&b.balance()));
    let decided = open.partition_point(|split| split.balance() < DIVE_DECIDED);
    if decided == open.len() {
        return false;
    }
    // The decided splits would cost nothing now; leaving them free lets later choices be mended.
    let count = ((open.len() - decided) as f64 * DIVE_FIXED_SHARE).ceil() as usize;
    for split in &open[decided..decided + count] {
        split.divide.narrow_unless_empty(choices, split.likelier_side());
    }
    bounder.ascend(&bounder.ascent.prices.clone(), choices, DIVE_STEPS);
    true
}
