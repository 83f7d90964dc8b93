//! The relaxation for coverings: problems without capacities whose flows have only a few different costs each.
//!
//! Their Lagrangian has many ties and takes an ascent long to climb, but as a linear program it is small. So the simplex
//! method finds the prices. They are certified, and plans are found, just as for any split flows.

mod coverage;
mod formulation;
mod ring_search;
mod rings;

use std::collections::VecDeque;
use std::sync::Arc;

use conloc_engine::{Basis, Choices, Level, Simplex};
use formulation::Formulation;
use ring_search::RingSearch;
use rings::{close_dominated_sites, drop_met_rings, rings};

use super::climber::goal;
use super::context::Context;
use super::devices::Device;
use super::settings::SearchSettings;
use super::split_flows::SplitFlows;
use super::tree::{Effort, Ending, Node, Relaxation, Watch, search_tree};

/// A covering has at most this many rings per flow.
const RINGS_PER_FLOW: usize = 3;
/// The basis is dense, so there must be at most this many rings, or this many sites.
const MAX_BASIS: usize = 2500;
const TRIAL_ITERATIONS: usize = 100;
/// Per row and column. It only guards against cycling.
const MAX_ITERATIONS: usize = 20;
/// The last few solutions are kept whole, since their children come next.
const REMEMBERED: usize = 6;
/// The search on the rings gets this share of all work, times the appetite for plans, in slices of this much.
const RING_SEARCH_SHARE: f64 = 0.35;
const SLICE: u64 = 2_000_000;
/// The root's program can take long, so it pauses for that search after so many iterations.
const ROOT_ITERATIONS: usize = 200;
/// After this much work, an ascent of so many steps gives a bound for the meantime.
const WORK_BEFORE_ASCENT: u64 = 200_000_000;
const ASCENT_STEPS: usize = 600;

#[derive(Clone)]
pub(super) struct Covering<'a> {
    flows: SplitFlows<'a>,
    formulation: Arc<Formulation>,
    simplex: Simplex,
    remembered: VecDeque<(Arc<Basis>, Simplex)>,
    ring_search: RingSearch<'a>,
    ring_search_work: u64,
}

type CoveringNode = Node<Arc<Basis>>;

/// The root and then the tree. `None` if the problem is no covering.
pub(super) fn search_covering(
    context: &mut Context,
    start: Option<&[Level]>,
    settings: SearchSettings,
    watch: Watch,
) -> Option<Ending> {
    let prepared = context.prepared();
    let mut choices = Choices::all(prepared);
    if !context.uses(Device::Simplex) || !prepared.capacity_never_binds() || !context.propagate(&mut choices) {
        return None;
    }
    let mut rings = rings(prepared, &choices, RINGS_PER_FLOW)?;
    drop_met_rings(&mut rings, prepared.site_count());
    while context.uses(Device::Dominance) && close_dominated_sites(&mut rings, prepared, &mut choices.domains) {
        drop_met_rings(&mut rings, prepared.site_count());
    }
    if rings.len().min(choices.contenders().count()) > MAX_BASIS {
        return None;
    }
    context.root = Arc::new(choices.clone());
    let mut flows = SplitFlows::new(context);
    flows.find_first_plans(start, context);
    watch(context, 0.0);
    let formulation = Arc::new(Formulation::new(rings, &choices, context));
    let simplex = Simplex::new(formulation.program.clone());
    let (rings, upper) = (formulation.rings.clone(), context.standing.upper());
    let ring_search = RingSearch::new(prepared, rings, &formulation.penalties, choices.lowest_levels(), upper);
    let mut covering =
        Covering { flows, formulation, simplex, remembered: VecDeque::new(), ring_search, ring_search_work: 0 };
    let root = covering.solve_root(choices, settings, context, watch);
    Some(search_tree(&mut covering, context, root, settings, watch))
}

impl Covering<'_> {
    /// `None` if that settles the problem.
    fn solve_root(
        &mut self,
        choices: Choices,
        settings: SearchSettings,
        context: &mut Context,
        watch: Watch,
    ) -> Option<CoveringNode> {
        self.formulation.restrict(&mut self.simplex, &choices);
        let mut node = Node::root(0.0, choices, Arc::default());
        let mut ascent_at = context.clock.spent() + WORK_BEFORE_ASCENT;
        for _ in 0..self.most_iterations() / ROOT_ITERATIONS {
            let is_solved = self.simplex.iterate_up_to(ROOT_ITERATIONS, &context.clock);
            if is_solved {
                break;
            } else if !watch(context, context.standing.overall_bound(node.bound)) {
                return Some(node);
            }
            self.search_rings_if_due(context);
            if context.clock.spent() > ascent_at {
                ascent_at = u64::MAX;
                if !self.flows.bound_by_ascent(&mut node, ASCENT_STEPS, context) {
                    return None;
                }
            }
        }
        node.start = self.remember(context);
        self.estimate(&mut node, Effort::Full, context);
        if !self.certify(&mut node, context) {
            return None;
        }
        watch(context, context.standing.overall_bound(node.bound));
        context.root = Arc::new(node.choices.clone());
        self.flows.look_for_a_network(settings, context);
        Some(node)
    }

    fn most_iterations(&self) -> usize {
        MAX_ITERATIONS * (self.simplex.prices.len() + self.simplex.values.len())
    }

    fn search_rings_if_due(&mut self, context: &mut Context) {
        while context.uses(Device::RingSearch) && !context.clock.expired() {
            let share = RING_SEARCH_SHARE * context.appetite();
            let slice = if context.devices.eager { SLICE / 100 } else { SLICE };
            if (self.ring_search_work + slice) as f64 > share * context.work() as f64 {
                return;
            }
            let best = context.standing.best.as_ref().map_or(context.root.lowest_levels(), |best| best.levels.clone());
            let (found, work) = self.ring_search.advance(&best, slice);
            context.clock.spend(work);
            self.ring_search_work += work;
            found.into_iter().for_each(|levels| self.flows.polish_choice(&levels, context));
        }
    }

    fn return_to(&mut self, basis: &Arc<Basis>, context: &Context) {
        match self.remembered.iter().position(|(known, _)| Arc::ptr_eq(known, basis)) {
            Some(position) => {
                let entry = self.remembered.remove(position);
                self.remembered.extend(entry);
                self.remembered.back().into_iter().for_each(|(_, simplex)| self.simplex.clone_from(simplex));
                context.clock.spend(self.simplex.size());
            }
            None => self.simplex.load(basis),
        }
    }

    fn remember(&mut self, context: &Context) -> Arc<Basis> {
        let basis = Arc::new(self.simplex.basis());
        if self.remembered.len() >= REMEMBERED {
            self.remembered.pop_front();
        }
        self.remembered.push_back((basis.clone(), self.simplex.clone()));
        context.clock.spend(self.simplex.size());
        basis
    }
}

impl Relaxation for Covering<'_> {
    type Start = Arc<Basis>;

    fn bytes(basis: &Self::Start) -> usize {
        basis.bytes()
    }

    fn close_leaf(&mut self, node: &CoveringNode, context: &mut Context) -> bool {
        self.flows.route_leaf(node, context)
    }

    fn estimate(&mut self, node: &mut CoveringNode, effort: Effort, context: &mut Context) -> f64 {
        self.return_to(&node.start, context);
        self.formulation.restrict(&mut self.simplex, &node.choices);
        let iterations = match effort {
            Effort::Trial => TRIAL_ITERATIONS,
            Effort::Full => self.most_iterations(),
        };
        let value =
            self.simplex.solve(self.formulation.in_units(goal(context) * (1.0 + 1e-5)), iterations, &context.clock);
        node.start = self.remember(context);
        let ascent = self.flows.ascent();
        ascent.value = self.formulation.in_money(value);
        self.formulation.set_frequencies(&self.simplex, &node.choices, context.blocks, &mut ascent.frequencies);
        ascent.value
    }

    fn certify(&mut self, node: &mut CoveringNode, context: &mut Context) -> bool {
        self.formulation.set_prices(&self.simplex, context.blocks, &mut self.flows.ascent().prices);
        self.flows.certify_given_prices(node, context)
    }

    fn frequencies(&self) -> &[f32] {
        self.flows.frequencies()
    }

    fn seek_plans(&mut self, node: &CoveringNode, context: &mut Context) {
        self.flows.round_if_due(&node.choices, context);
    }

    fn polish_best(&mut self, context: &mut Context) {
        self.flows.polish_best(context);
    }

    fn work_aside(&mut self, context: &mut Context) {
        self.search_rings_if_due(context);
        self.flows.work_aside(context);
    }
}
