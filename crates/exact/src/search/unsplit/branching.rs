//! The ways to divide a node, sizes before assignments, and what each has gained so far.

use conloc_engine::{Level, Prepared};

use super::ascent::Ascent;
use super::node::{Node, Origin};

/// Keeps a side that gains nothing from hiding what the other gains.
const MIN_GAIN: f64 = 0.01;
/// Choices with less balance come last.
const DECIDED: f64 = 0.03;

#[derive(Debug, Clone, Copy)]
enum Question {
    /// Does the site have this level or a higher one?
    AtLeast { site: usize, level: Level },
    /// Does the flow use the site?
    Uses { flow: usize, site: usize },
}

/// Side 0 answers no, and side 1 yes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Choice {
    question: Question,
    /// Flows come first, then sites and levels.
    key: usize,
    /// How often the relaxation said yes.
    share: f64,
    /// The size of what is decided: the flow's amount, or a step in capacity.
    size: f64,
}

impl Choice {
    pub fn likelier_side(&self) -> usize {
        usize::from(self.share >= 0.5)
    }

    fn balance(&self) -> f64 {
        self.share * (1.0 - self.share)
    }

    fn distance(&self, side: usize) -> f64 {
        [self.share, 1.0 - self.share][side].max(0.02) * self.size.sqrt()
    }

    pub fn children(&self, node: &Node, parent_value: f64) -> [Node; 2] {
        [0, 1].map(|side| {
            let origin = Origin { key: self.key, side, distance: self.distance(side), parent_value };
            let mut child = Node { depth: node.depth + 1, origin: Some(origin), ..node.clone() };
            match self.question {
                Question::AtLeast { site, level } => child.domains[site] = node.domains[site].split_at(level)[side],
                Question::Uses { flow, site } if side == 0 => child.pairs.remove(flow, site),
                Question::Uses { flow, site } => child.pairs.assign(flow, site),
            }
            child
        })
    }
}

/// Every way to divide the node, by the averages of its ascent. None if it is down to one plan at most.
pub(super) fn choices(ascent: &Ascent, node: &Node) -> Vec<Choice> {
    if node.has_fixed_sizes() { assignment_choices(ascent, node) } else { size_choices(ascent, node) }
}

fn size_choices(ascent: &Ascent, node: &Node) -> Vec<Choice> {
    let prepared = ascent.relaxation.subproblem.prepared;
    let mut choices = Vec::new();
    for (site, domain) in node.domains.iter().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
        let (start, capacity) = (ascent.relaxation.level_starts[site], &prepared.menus[site].capacity);
        let total: f64 = domain.levels().map(|level| ascent.chosen[start + level as usize]).sum();
        let mut upper = 0.0;
        for level in domain.open_levels().rev().filter(|&level| level > domain.lowest()) {
            upper += ascent.chosen[start + level as usize];
            let below = if level == domain.low { 0 } else { level - 1 };
            choices.push(Choice {
                question: Question::AtLeast { site, level },
                key: prepared.amounts.len() + start + below as usize,
                share: (upper / total.max(1e-30)).min(1.0),
                size: capacity[level as usize] - capacity[below as usize],
            });
        }
    }
    choices
}

/// How the averaged solution serves one flow.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Service {
    /// The site that takes most of it, and that part.
    pub site: usize,
    most: f64,
    total: f64,
    /// How many sites the node leaves it; 0 if it was assigned before the ascent.
    sites: usize,
}

/// By flow.
pub(super) fn services(ascent: &Ascent, node: &Node) -> Vec<Service> {
    let subproblem = &ascent.relaxation.subproblem;
    let mut services: Vec<_> = subproblem.homes.iter().map(|&site| Service { site, ..Service::default() }).collect();
    for &site in subproblem.sites.iter().filter(|&&site| node.domains[site].may_open()) {
        let items = subproblem.bins_of(site).iter().flat_map(|bin| &bin.items);
        for item in items.filter(|item| node.pairs.contains(item.flow, site)) {
            let service = &mut services[item.flow];
            if service.sites == 0 || item.taken > service.most {
                service.site = site;
                service.most = item.taken;
            }
            service.total += item.taken;
            service.sites += 1;
        }
    }
    services
}

fn assignment_choices(ascent: &Ascent, node: &Node) -> Vec<Choice> {
    let amounts = &ascent.relaxation.subproblem.prepared.amounts;
    let choice = |(flow, service): (usize, Service)| Choice {
        question: Question::Uses { flow, site: service.site },
        key: flow,
        share: service.most / service.total.max(ascent.total_weight),
        size: amounts[flow],
    };
    services(ascent, node).into_iter().enumerate().filter(|(_, service)| service.sites > 1).map(choice).collect()
}

#[derive(Debug, Clone, Copy, Default)]
struct Mean {
    gain: f64,
    distance: f64,
    count: u32,
}

/// How much each choice has raised the bound per unit of distance.
pub(super) struct PseudoCosts {
    flows: usize,
    /// By key and side.
    means: Vec<[Mean; 2]>,
    all_assignments: [Mean; 2],
    all_sizes: [Mean; 2],
}

/// The product rule. `room` is the distance to the cutoff, beyond which a gain is worth no more.
pub(super) fn score(gains: [f64; 2], room: f64) -> f64 {
    gains.map(|gain| (gain / room).clamp(0.0, 1.0) + MIN_GAIN).iter().product()
}

impl PseudoCosts {
    pub fn new(prepared: &Prepared) -> Self {
        let flows = prepared.amounts.len();
        let levels: usize = prepared.menus.iter().map(|menu| menu.cost.len()).sum();
        let unseen = [Mean::default(); 2];
        Self { flows, means: vec![unseen; flows + levels], all_assignments: unseen, all_sizes: unseen }
    }

    /// Notes that the child made by `origin` reached `value`.
    pub fn record(&mut self, origin: Origin, value: f64) {
        let pooled = if origin.key < self.flows { &mut self.all_assignments } else { &mut self.all_sizes };
        for mean in [&mut self.means[origin.key][origin.side], &mut pooled[origin.side]] {
            mean.gain += (value - origin.parent_value).max(0.0);
            mean.distance += origin.distance;
            mean.count += 1;
        }
    }

    /// How often the rarer side has been seen.
    pub fn observations(&self, choice: &Choice) -> u32 {
        self.means[choice.key][0].count.min(self.means[choice.key][1].count)
    }

    pub fn expected_gains(&self, choice: &Choice) -> Option<[f64; 2]> {
        let pooled = if choice.key < self.flows { &self.all_assignments } else { &self.all_sizes };
        let gain = |side: usize| {
            let known = [self.means[choice.key][side], pooled[side]].into_iter().find(|mean| mean.distance > 0.0)?;
            Some(known.gain / known.distance * choice.distance(side))
        };
        Some([gain(0)?, gain(1)?])
    }

    /// The `count` most promising choices, best first.
    pub fn rank(&self, choices: Vec<Choice>, room: f64, count: usize) -> Vec<Choice> {
        let promise = |choice: &Choice| {
            let expected = self.expected_gains(choice).map_or(choice.balance(), |gains| score(gains, room));
            expected * if choice.balance() < DECIDED { 1e-6 * (choice.balance() + 1e-6) } else { 1.0 }
        };
        let mut ranked: Vec<_> = choices.into_iter().map(|choice| (promise(&choice), choice)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().take(count).map(|(_, choice)| choice).collect()
    }
}
