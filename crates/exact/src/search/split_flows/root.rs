//! The first node, which gets far more steps than any other.

use std::sync::Arc;

use conloc_engine::{Choices, Level, Pace};

use super::SplitFlows;
use super::groups::group_sites;
use super::network::Network;
use crate::search::climber::PricedNode;
use crate::search::context::Context;
use crate::search::devices::Device;
use crate::search::settings::SearchSettings;
use crate::search::tree::{Node, Watch};

/// The root takes rounds of growing length, and seeks plans between them.
const FIRST_ROOT_STEPS: usize = 30;
const MAX_ROOT_STEPS: usize = 150;
const MAX_ROOT_ROUNDS: usize = 30;
/// These rounds neither polish plans nor count as stalls.
const EARLY_ROUNDS: usize = 2;
/// A round stalls if it closes less than this share of the gap.
const ROOT_STALL: f64 = 0.03;
const MAX_ROOT_STALLS: usize = 2;
/// A poor plan must not make a round look stalled. So the gap counts as this share of the cost at most, and the steps
/// must have aimed no further.
const NEAR: f64 = 0.01;
/// The weight of a round's gain in the usual one.
const ROUND_GAIN_WEIGHT: f64 = 0.7;
/// Later rounds seek no plan while plans have had this share of the work, since better prices give better plans.
const ROUNDING_SHARE: f64 = 0.6;
/// With a wider gap, sites are grouped at once, so that rounding can pool their shares.
const POOR_GAP: f64 = 0.02;

impl SplitFlows<'_> {
    /// Alternates ascents and searches for plans until the bound stalls. `None` if that settles the problem.
    pub(super) fn solve_root(
        &mut self,
        start: Option<&[Level]>,
        context: &mut Context,
        settings: SearchSettings,
        watch: Watch,
    ) -> Option<PricedNode> {
        let prepared = context.prepared();
        let unavoidable = prepared.building_cost(&prepared.lowest_levels());
        let mut node = Node::root(unavoidable, Choices::all(prepared), Arc::new(self.root_prices.clone()));
        if !context.propagate(&mut node.choices) {
            return None;
        }
        context.root = Arc::new(node.choices.clone());
        self.find_first_plans(start, context);
        watch(context, context.standing.overall_bound(node.bound));
        let is_map = !prepared.trips_are_long();
        let (mut steps, mut stalls) = (FIRST_ROOT_STEPS, 0);
        for round in 0..MAX_ROOT_ROUNDS {
            let (before, reach) = (node.bound, self.climber.ascent.reach);
            self.climber.ascent.pace_rule =
                if round > EARLY_ROUNDS && is_map { Pace::PATIENT } else { self.climber.tempo.pace };
            self.climber.ascend(&node.start, &node.choices, steps, context);
            if round >= EARLY_ROUNDS {
                self.climber.note_gain((self.climber.ascent.value - before).max(0.0), ROUND_GAIN_WEIGHT);
                self.climber.aim_at_usual_gain(context);
            }
            self.climber.hand_prices_to(&mut node);
            self.root_prices.clone_from(&node.start);
            let ascent = &self.climber.ascent;
            let is_poor = context.standing.upper() - ascent.value > POOR_GAP * (ascent.value + prepared.base_cost);
            if round > 0 && is_poor && context.uses(Device::Groups) {
                context.groups = group_sites(ascent, &node.choices.domains);
            }
            let is_needed = round < EARLY_ROUNDS || context.standing.best.is_none() || !self.planner.routes_its_plans();
            if is_needed || context.share_of_plans() < ROUNDING_SHARE {
                context
                    .seeking_plans(|context| self.planner.round(ascent, &node.choices, round >= EARLY_ROUNDS, context));
            }
            if round == 0 && context.standing.best.is_none() {
                self.planner.try_cheapest_cover(&node.choices, context);
            }
            if !self.certify_and_fix(&mut node, context) {
                return None;
            }
            context.root = Arc::new(node.choices.clone());
            watch(context, context.standing.overall_bound(node.bound));
            let (gap, near) = (context.standing.cutoff() - node.bound, NEAR * (node.bound + prepared.base_cost));
            let has_stalled = reach.min(gap) < near && node.bound - before < ROOT_STALL * gap.min(near);
            stalls += usize::from(round >= EARLY_ROUNDS && has_stalled);
            if stalls >= MAX_ROOT_STALLS || context.clock.expired() || node.choices.is_single() {
                break;
            }
            steps = (steps + steps / 30 * 10).min(MAX_ROOT_STEPS);
        }
        if context.uses(Device::Groups) {
            context.groups = group_sites(&self.climber.ascent, &node.choices.domains);
        }
        self.look_for_a_network(settings, context);
        self.planner.dive(&mut self.climber, &node.choices, context);
        Some(node)
    }

    /// Those that need no prices. The sizes in `start` need not be feasible.
    pub fn find_first_plans(&mut self, start: Option<&[Level]>, context: &mut Context) {
        if let Some(levels) = start {
            self.planner.start_from(levels.to_vec(), context);
        }
        self.planner.start_greedily(&context.root.clone(), context);
    }

    /// The root must just have been certified.
    pub fn look_for_a_network(&mut self, settings: SearchSettings, context: &Context) {
        self.network = Network::new(&self.climber.ascent, settings.region_size, context);
    }
}
