//! Better plans from near the best one: most sites keep its sizes, and the others are chosen anew.

use conloc_engine::{Choices, Domain, Level, Solution, scatter};

use super::node::Node;
use super::relaxation::Relaxation;
use super::search_tree;
use crate::search::context::Context;
use crate::search::devices::Device;
use crate::search::settings::SearchSettings;

/// They get this share of the work, after this many nodes, and while a node's gap is this many times the one requested.
const SHARE: f64 = 0.2;
const NODES_BEFORE: u64 = 200;
const FAR_FROM_THE_END: f64 = 4.0;
/// Where rounding finds only poor plans, they get this share from the start.
const SHARE_WITHOUT_ROUNDING: f64 = 0.35;
/// Each is searched depth first for this many nodes, to this share of the requested gap, and without these devices.
const NODES: usize = 12;
const GAP_SHARE: f64 = 0.1;
const NOT_WORTHWHILE: [Device; 7] = [
    Device::Regions,
    Device::Districts,
    Device::Neighbourhoods,
    Device::Trials,
    Device::Dives,
    Device::LocalSearch,
    Device::Twins,
];
/// Even one that is empty at a glance counts as this much work, or there would be no end of them.
const LEAST_WORK: u64 = 100_000;
/// The open sites that the first neighbourhood sets free.
const FIRST_SIZE: f64 = 6.0;
/// That number grows by this factor after a neighbourhood is searched to the end, and shrinks by it otherwise.
const GROWTH: f64 = 1.15;
/// Blurs the order in which sites are set free, so that neighbourhoods differ.
const NOISE: f64 = 0.3;

pub(super) struct Neighbourhoods {
    /// For those by disagreement and those by region, which take turns.
    sizes: [f64; 2],
    drawn: u64,
    /// The nodes seen, the work that went into neighbourhoods, and the work from which their share counts.
    nodes: u64,
    work: u64,
    work_before: u64,
}

impl Neighbourhoods {
    pub fn new(thread: usize) -> Self {
        Self { sizes: [FIRST_SIZE; 2], drawn: (thread as u64) << 20, nodes: 0, work: 0, work_before: 0 }
    }

    /// To be asked once for each node. They pay where the tree is large and far from its end, and so the plan is what the
    /// user is likely to get.
    pub fn are_due<R: Relaxation>(&mut self, node: &Node<R::Start>, context: &mut Context) -> bool {
        self.nodes += 1;
        if self.nodes <= NODES_BEFORE && !context.devices.eager {
            self.work_before = context.work();
        }
        context.uses(Device::Neighbourhoods) && self.deserve_more::<R>(node, context)
    }

    fn deserve_more<R: Relaxation>(&self, node: &Node<R::Start>, context: &mut Context) -> bool {
        let (upper, cutoff, spent) = (context.standing.upper(), context.standing.cutoff(), context.work());
        if R::rounds_poorly(&node.start) {
            return node.bound < cutoff && (self.work as f64) < SHARE_WITHOUT_ROUNDING * spent as f64;
        }
        upper - node.bound > FAR_FROM_THE_END * (upper - cutoff)
            && (self.work as f64) < SHARE * context.appetite() * (spent - self.work_before) as f64
    }

    /// Searches some, each with the start and the averaged solution of this node. That proves nothing.
    pub fn search<R: Relaxation>(
        &mut self,
        relaxation: &mut R,
        from: &Node<R::Start>,
        frequencies: &[f32],
        context: &mut Context,
    ) {
        while self.deserve_more::<R>(from, context)
            && let Some(best) = context.standing.best.clone().filter(|_| !context.clock.expired())
        {
            let started = context.clock.spent();
            let root = Node::root(0.0, self.draw(context, &best, frequencies), from.start.clone());
            let mut inner = context.for_plans(context.devices.without_all(NOT_WORTHWHILE), GAP_SHARE);
            let depth_first = SearchSettings { node_memory: 0, ..SearchSettings::default() };
            let mut nodes = 0..NODES;
            let ending =
                search_tree(relaxation, &mut inner, Some(root), depth_first, &mut |_, _| nodes.next().is_some());
            let size = &mut self.sizes[self.kind()];
            *size *= if ending.is_exhausted { GROWTH } else { 1.0 / GROWTH };
            *size = size.min(best.levels.len() as f64).max(2.0);
            if inner.standing.upper() < best.cost {
                context.standing.adopt_plan(&inner.standing);
                relaxation.polish_best(context);
            }
            context.clock.spend(LEAST_WORK);
            self.work += context.clock.spent() - started;
        }
    }

    fn kind(&self) -> usize {
        self.drawn as usize % 2
    }

    /// The next neighbourhood of `best` within the root's choices. `frequencies` is an averaged solution.
    fn draw(&mut self, context: &Context, best: &Solution, frequencies: &[f32]) -> Choices {
        self.drawn += 1;
        let (size, levels, mut choices) =
            (self.sizes[self.kind()] as usize, &best.levels, Choices::clone(&context.root));
        let flows_are_whole = choices.pairs.are_listed();
        let can_change = |site: usize| flows_are_whole || !choices.domains[site].is_fixed();
        let open = (0..levels.len()).filter(|&site| levels[site] > 0 && can_change(site)).collect();
        let is_free = if self.kind() == 0 {
            self.by_disagreement(context, open, levels, frequencies, size)
        } else {
            self.by_region(context, open, best, size)
        };
        for (site, &level) in levels.iter().enumerate().filter(|&(site, _)| !is_free[site]) {
            if choices.domains[site].contains(level) {
                choices.domains[site] = Domain::only(level);
                if flows_are_whole {
                    best.flows_at(context.prepared(), site).for_each(|(flow, _)| choices.pairs.assign(flow, site));
                }
            }
        }
        choices
    }

    /// Frees the closed sites, and the open ones whose size the averaged solution supports least.
    fn by_disagreement(
        &self,
        context: &Context,
        mut open: Vec<usize>,
        best: &[Level],
        frequencies: &[f32],
        size: usize,
    ) -> Vec<bool> {
        let support = |site: usize| {
            f64::from(frequencies[context.blocks.key(site, best[site])]) + NOISE * scatter(self.drawn, site)
        };
        open.sort_by(|&a, &b| support(a).total_cmp(&support(b)));
        let mut is_free = vec![true; best.len()];
        open.iter().skip(size).for_each(|&site| is_free[site] = false);
        is_free
    }

    /// Frees the closed sites, and the open ones that could best take the flows of one of them.
    fn by_region(&self, context: &Context, open: Vec<usize>, best: &Solution, size: usize) -> Vec<bool> {
        let mut is_free: Vec<_> = best.levels.iter().map(|&level| level == 0).collect();
        let Some(&centre) = open.get((scatter(self.drawn, is_free.len()) * open.len() as f64) as usize) else {
            return is_free;
        };
        let prepared = context.prepared();
        let flows: Vec<_> = best.flows_at(prepared, centre).collect();
        let detour = |site: usize| {
            flows.iter().map(|&(flow, amount)| amount * prepared.row(flow)[site].min(1e100)).sum::<f64>()
                * (1.0 + NOISE * scatter(self.drawn, site))
        };
        let mut ranked: Vec<_> = open.iter().map(|&site| (detour(site), site)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.iter().take(size).for_each(|&(_, site)| is_free[site] = true);
        is_free
    }
}
