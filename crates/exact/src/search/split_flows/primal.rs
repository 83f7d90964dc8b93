//! Plans: from rounding the averaged solution, from dives, and at the leaves.

use conloc_engine::{Blocks, Choices, Level, Routed, Solution, SplitAscent, SplitLagrangian};
use conloc_heuristic::{PlanSearch, Swaps, nearest, pooled, rounded};

use super::dive::{Dive, FIRST_RAISING_TURN};
use super::network::is_network;
use crate::search::climber::Climber;
use crate::search::context::Context;
use crate::search::devices::{Device, Devices};
use crate::search::tree::Node;

/// Rounding and dives pause while plans have had more than these shares of all work.
const ROUNDING_SHARE: f64 = 0.4;
const DIVE_SHARE: f64 = 0.12;
/// On its way down, a dive rounds while that has had less than this share of its work.
const ROUNDING_IN_DIVES: f64 = 0.3;
/// A plan is polished if it is within this many times the gap above the best.
const NEAR_BEST: f64 = 3.0;
/// Per flow-site pair.
const POLISH_WORK: u64 = 30;
/// Swaps bring in the sites that the averaged solution opens this often.
const MIN_USE: f32 = 0.01;
/// The first roundings all pool the shares of neighbours. After them, every other one does.
const POOLED_ROUNDINGS: u64 = 10;
/// The weight of given sizes, against the averaged solution, where a plan is sought near them.
const TRUST: f32 = 0.8;
/// Annealing takes this many passes, and starts at this share of the gap per open site.
const ANNEALING_PASSES: usize = 8;
const TEMPERATURE: f64 = 0.3;

#[derive(Clone)]
pub(super) struct Planner<'a> {
    pub plans: PlanSearch<'a>,
    /// Where no capacity binds, they take the place of routing and its local search.
    swaps: Option<Swaps<'a>>,
    roundings: u64,
    dives: usize,
}

impl<'a> Planner<'a> {
    pub fn new(blocks: &'a Blocks<'a>, devices: Devices) -> Self {
        let has_swaps = devices.has(Device::Swaps) && blocks.prepared.capacity_never_binds();
        Self {
            plans: PlanSearch::new(blocks.prepared),
            swaps: has_swaps.then(|| Swaps::new(blocks)),
            roundings: 0,
            // Without capacities the ties matter more, so the first dive is one that raises sites.
            dives: if has_swaps { FIRST_RAISING_TURN } else { 0 },
        }
    }

    /// Then a rounding is dear, and is best kept for good prices. Swaps gain from every one.
    pub fn routes_its_plans(&self) -> bool {
        self.swaps.is_none()
    }

    /// A plan before any prices are known.
    pub fn start_greedily(&mut self, choices: &Choices, context: &mut Context) {
        let candidates: Vec<_> = choices.contenders().collect();
        self.swap_from(&choices.lowest_levels(), &candidates, 0.0, context);
    }

    fn swap_from(&mut self, levels: &[Level], candidates: &[usize], temperature: f64, context: &mut Context) {
        let Some(swaps) = &mut self.swaps else { return };
        let budget = POLISH_WORK * context.prepared().costs.len() as u64;
        swaps.start_from(levels, candidates, &context.clock);
        if temperature > 0.0 {
            swaps.anneal(candidates, ANNEALING_PASSES, temperature, &context.clock);
        }
        swaps.descend(candidates, budget, &context.clock);
        if swaps.cost() < context.standing.upper() * (1.0 - 1e-6)
            && candidates.len() < context.root.contenders().count()
        {
            swaps.descend(&Vec::from_iter(context.root.contenders()), budget, &context.clock);
        }
        if let Some(found) = (swaps.cost() <= context.standing.upper()).then(|| swaps.solution()).flatten() {
            context.standing.offer(found);
        }
    }

    pub fn start_from(&mut self, levels: Vec<Level>, context: &mut Context) {
        if let Some(found) = self.plans.complete(levels, |_, _| 0.0, f64::INFINITY, &context.clock) {
            context.standing.offer(found);
        }
    }

    /// Where rounding breaks the rules, the sizes that cost least to build may not.
    pub fn try_cheapest_cover(&mut self, choices: &Choices, context: &mut Context) {
        if context.uses(Device::CheapestCover)
            && let Some(levels) = context.rules.budget.affordable_cover(choices, &context.clock)
        {
            self.start_from(levels, context);
        }
    }

    /// Plans get a share of the work, and branching the rest.
    pub fn seek_plans(&mut self, climber: &mut Climber<SplitLagrangian>, choices: &Choices, context: &mut Context) {
        let dives = context.share_of_plans() < DIVE_SHARE;
        self.round_if_due(&climber.ascent, choices, context);
        if dives {
            self.dive(climber, choices, context);
        }
    }

    pub fn round_if_due(&mut self, ascent: &SplitAscent, choices: &Choices, context: &mut Context) {
        if context.share_of_plans() < ROUNDING_SHARE || context.standing.best.is_none() {
            context.seeking_plans(|context| self.round(ascent, choices, true, context));
        }
    }

    pub fn polish_best(&mut self, context: &mut Context) {
        if let Some(best) = context.standing.best.clone() {
            self.polish(Solution::clone(&best), context);
        }
    }

    pub fn polish_choice(&mut self, levels: &[Level], context: &mut Context) {
        if self.swaps.is_some() {
            self.swap_from(levels, &Vec::from_iter(context.root.contenders()), 0.0, context);
        } else {
            self.start_from(levels.to_vec(), context);
        }
    }

    /// Returns a plan that is no worse, and offers it.
    fn polish(&mut self, mut plan: Solution, context: &mut Context) -> Solution {
        if self.swaps.is_some() {
            self.polish_choice(&plan.levels, context);
            plan = self.swaps.as_ref().and_then(Swaps::solution).unwrap_or(plan);
        } else if context.uses(Device::LocalSearch) {
            let budget = POLISH_WORK * context.prepared().costs.len() as u64;
            plan = self.plans.improve(plan, &context.root.domains, budget, &context.clock);
            context.standing.offer(plan.clone());
        }
        plan
    }

    /// Rounds the ascent's averaged solution; if `polish`, local search follows when the result is near the best.
    pub fn round(&mut self, ascent: &SplitAscent, choices: &Choices, polish: bool, context: &mut Context) {
        self.roundings += 1;
        let pools =
            !context.groups.is_empty() && (self.roundings < POOLED_ROUNDINGS || self.roundings.is_multiple_of(2));
        let groups = if pools { &context.groups[..] } else { &[] };
        let frequencies = pooled(&ascent.frequencies, groups, &choices.domains, context.blocks);
        let Some(levels) = rounded(ascent, &frequencies, choices).filter(|levels| self.plans.is_new(levels)) else {
            return;
        };
        if self.swaps.is_some() {
            let is_used = |&site: &usize| ascent.frequencies[context.blocks.key(site, 0)] < 1.0 - MIN_USE;
            let open = levels.iter().filter(|&&level| level > 0).count().max(1);
            let temperature =
                if polish { TEMPERATURE * (context.standing.upper() - ascent.value) / open as f64 } else { 0.0 };
            return self.swap_from(
                &levels,
                &Vec::from_iter(choices.contenders().filter(is_used)),
                temperature,
                context,
            );
        }
        let (polish, upper) = (polish && context.uses(Device::LocalSearch), context.standing.upper());
        let near = if polish { NEAR_BEST * (upper - ascent.value).max(0.0) } else { 0.0 };
        let earlier = context.standing.best.clone();
        if let Some(found) = self.complete(levels, ascent, upper + near, context) {
            context.standing.offer(found.clone());
            if polish && context.standing.cutoff() > ascent.value {
                let found = self.polish(found, context);
                if let Some(earlier) = earlier.filter(|earlier| is_network(ascent, earlier, context)) {
                    self.blend([&found, &earlier], ascent, context);
                }
            }
        }
    }

    /// Offers the better of two plans, with what is better in the other.
    pub fn blend(&mut self, mut plans: [&Solution; 2], ascent: &SplitAscent, context: &mut Context) {
        plans.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let blended = self.plans.blend(plans[0].clone(), plans[1], |flow| ascent.worth_of(flow), &context.clock);
        context.standing.offer(blended);
    }

    /// Routes a choice, starting from the ascent's prices. `None` if it cannot cost less than `limit`.
    pub fn complete(
        &mut self,
        levels: Vec<Level>,
        ascent: &SplitAscent,
        limit: f64,
        context: &Context,
    ) -> Option<Solution> {
        let guess = |scenario, site: usize| ascent.lagrangian.site_price(scenario, site, levels[site]);
        self.plans.complete(levels.clone(), guess, limit, &context.clock)
    }

    /// Follows the averaged solution down without backtracking, rounding on the way. Proves nothing.
    pub fn dive(&mut self, climber: &mut Climber<SplitLagrangian>, choices: &Choices, context: &mut Context) {
        if !context.uses(Device::Dives) {
            return;
        }
        let mut dive = Dive::new(choices.clone(), self.dives);
        self.dives += 1;
        context.seeking_plans(|context| {
            let (started, mut rounding, mut was_skipped) = (context.clock.spent(), 0, false);
            while dive.descend(climber, context) {
                let before = context.clock.spent();
                was_skipped =
                    self.routes_its_plans() && rounding as f64 > ROUNDING_IN_DIVES * (before - started) as f64;
                if !was_skipped {
                    self.round(&climber.ascent, &dive.choices, true, context);
                }
                rounding += context.clock.spent() - before;
            }
            if was_skipped {
                self.round(&climber.ascent, &dive.choices, true, context);
            }
        });
    }

    /// A polished plan with nearly these sizes, which need not carry the flow or obey the rules. It is offered too.
    pub fn plan_near(&mut self, levels: &[Level], ascent: &SplitAscent, context: &mut Context) -> Option<Solution> {
        let mut frequencies: Vec<_> = ascent.frequencies.iter().map(|frequency| (1.0 - TRUST) * frequency).collect();
        levels.iter().enumerate().for_each(|(site, &level)| frequencies[context.blocks.key(site, level)] += TRUST);
        let levels = nearest(ascent, &frequencies, &context.root)?;
        let mut plan = self.complete(levels, ascent, f64::INFINITY, context)?;
        context.standing.offer(plan.clone());
        plan = self.polish(plan, context);
        Some(plan)
    }

    /// Routes a node's only choice. False if time ran out first.
    pub fn close_leaf<S>(&mut self, node: &Node<S>, context: &mut Context) -> bool {
        let levels = node.choices.lowest_levels();
        let building = context.blocks.prepared.building_cost(&levels);
        let mut bound = node.bound;
        for cold in [false, true] {
            if cold {
                // Prices left by much dearer choices have cost the warm solve its precision.
                self.plans.routing.reset();
            }
            match self.plans.route(&levels, &context.clock) {
                Routed::Stuck => {
                    context.evidence.iter_mut().for_each(|evidence| evidence.blocked(node.id, &self.plans.routing));
                    return true;
                }
                Routed::Optimal(_) => {}
                _ => return false,
            }
            bound = bound.max(building + self.plans.routing.certified_bound());
            context.evidence.iter_mut().for_each(|evidence| evidence.routed(node.id, &self.plans.routing, &levels));
            let mut shrunk = levels.clone();
            self.plans.routing.shrink(&mut shrunk);
            context.standing.offer(Solution::capture(&self.plans.routing, &shrunk));
            if bound >= context.standing.cutoff() {
                break;
            }
        }
        context.standing.discard(bound);
        true
    }
}
