//! The shapes of problem: what the sites offer, and which rules hold.

use conloc::{Capacity, SizeOption};

use super::draft::Draft;
use super::random::three_quarter_power;

/// In multiples of the usual load.
const SIZES: [f64; 3] = [0.5, 1.0, 2.0];
const PRICE_SPREAD: f64 = 0.2;
/// Any two costs are then within 20% of each other.
const COVER_PRICE_SPREAD: f64 = 0.09;
const COVER_PRICE: f64 = 1000.0;
/// Of the reach that would cover everything.
const PARTIAL_REACH: f64 = 0.6;
/// All sites together, in multiples of the total flow.
const TIGHT_CAPACITY: f64 = 1.5;
const EQUAL_CAPACITY: f64 = 1.2;
/// In multiples of the cheapest largest sizes that hold the flow.
const BUDGET: f64 = 1.15;
/// Of the usual price. At 80% use, a site's queue then costs a fifth of that price.
const WAITING_SHARE: f64 = 0.05;
/// Of the usual load.
const LEAST_LOAD: f64 = 0.75;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Uncapacitated,
    Loose,
    Tight,
    Median,
    CappedMedian,
    Budget,
    Cover,
    CoverMost,
    Queues,
    Unsplit,
    UnsplitQueues,
    LeastLoads,
    Twins,
    Ties,
}

impl Shape {
    pub const ALL: [Self; 14] = [
        Self::Uncapacitated,
        Self::Loose,
        Self::Tight,
        Self::Median,
        Self::CappedMedian,
        Self::Budget,
        Self::Cover,
        Self::CoverMost,
        Self::Queues,
        Self::Unsplit,
        Self::UnsplitQueues,
        Self::LeastLoads,
        Self::Twins,
        Self::Ties,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Uncapacitated => "uncapacitated",
            Self::Loose => "loose",
            Self::Tight => "tight",
            Self::Median => "median",
            Self::CappedMedian => "capped-median",
            Self::Budget => "budget",
            Self::Cover => "cover",
            Self::CoverMost => "cover-most",
            Self::Queues => "queues",
            Self::Unsplit => "unsplit",
            Self::UnsplitQueues => "unsplit-queues",
            Self::LeastLoads => "least-loads",
            Self::Twins => "twins",
            Self::Ties => "ties",
        }
    }

    pub fn is_covering(self) -> bool {
        matches!(self, Self::Cover | Self::CoverMost)
    }

    pub fn has_capacities(self) -> bool {
        !self.is_covering() && !matches!(self, Self::Uncapacitated | Self::Median)
    }

    pub(super) fn apply(self, draft: &mut Draft) {
        if !self.has_capacities() {
            draft.layout.capacity = Capacity::Continuous;
        }
        match self {
            Self::Uncapacitated => charge_for_opening(draft, draft.usual_price(), PRICE_SPREAD),
            Self::Loose => offer_usual_sizes(draft),
            Self::Tight => offer_scarce_sizes(draft),
            Self::Median => limit_sites(draft),
            Self::CappedMedian => {
                offer_everywhere(draft, &[SizeOption::new((EQUAL_CAPACITY * draft.usual_load()).ceil(), 0.0)]);
                limit_sites(draft);
            }
            Self::Budget => limit_spending(draft),
            Self::Cover => cover_all(draft),
            Self::CoverMost => cover_most(draft),
            Self::Queues => add_queues(draft),
            Self::Unsplit => {
                forbid_splitting(draft);
                offer_usual_sizes(draft);
            }
            Self::UnsplitQueues => {
                forbid_splitting(draft);
                add_queues(draft);
            }
            Self::LeastLoads => demand_least_loads(draft),
            Self::Twins => {
                offer_usual_sizes(draft);
                copy_sites(draft);
            }
            Self::Ties => coarsen(draft),
        }
    }
}

fn charge_for_opening(draft: &mut Draft, price: f64, spread: f64) {
    for site in &mut draft.layout.sites {
        site.offer.install_cost = (price * draft.random.factor(spread)).round();
    }
}

/// A size of 1 holds `load` and costs `price`. Larger ones have economies of scale.
fn price_list(sizes: &[f64], load: f64, price: f64) -> Vec<SizeOption> {
    let option = |&size: &f64| SizeOption::new((size * load).ceil(), (price * three_quarter_power(size)).ceil());
    sizes.iter().map(option).collect()
}

fn offer_everywhere(draft: &mut Draft, options: &[SizeOption]) {
    draft.layout.sites.iter_mut().for_each(|site| site.offer.options = options.to_vec());
}

/// The same capacities everywhere, at local prices.
fn offer_sizes(draft: &mut Draft, sizes: &[f64], price: f64) {
    let load = draft.usual_load();
    for site in &mut draft.layout.sites {
        site.offer.options = price_list(sizes, load, price * draft.random.factor(PRICE_SPREAD));
    }
}

fn offer_usual_sizes(draft: &mut Draft) {
    offer_sizes(draft, &SIZES, draft.usual_price());
}

/// Each plot has its own room, and may be built on in part. Building is dear, so little capacity stays idle.
fn offer_scarce_sizes(draft: &mut Draft) {
    let sites = draft.layout.sites.len() as f64;
    let rooms = Vec::from_iter(draft.layout.sites.iter().map(|_| draft.random.factor(0.4)));
    let load = TIGHT_CAPACITY * draft.total_flow() / rooms.iter().sum::<f64>();
    let price = 6.0 * draft.usual_price() * draft.planned as f64 / sites;
    for (site, room) in draft.layout.sites.iter_mut().zip(rooms) {
        site.offer.options = price_list(&[0.6 * room, room], load, price * draft.random.factor(PRICE_SPREAD));
    }
}

fn limit_sites(draft: &mut Draft) {
    draft.layout.rules.max_sites = Some(draft.planned);
}

/// Building is cheap, so that more of it would pay than the budget allows.
fn limit_spending(draft: &mut Draft) {
    offer_sizes(draft, &SIZES, 0.2 * draft.usual_price());
    let mut largest = Vec::from_iter(draft.layout.sites.iter().filter_map(|site| site.offer.options.last()));
    largest.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let needed = (draft.total_flow() / largest[0].capacity).ceil() as usize;
    draft.layout.rules.budget = Some((BUDGET * largest[..needed].iter().map(|size| size.cost).sum::<f64>()).ceil());
}

fn cover_all(draft: &mut Draft) {
    // Every flow must reach a site.
    let reach = draft.shortest_trips(&draft.layout.sites).into_iter().fold(draft.usual_reach(), f64::max);
    draft.layout.max_distance = Some(reach.ceil());
    draft.layout.alpha = 0.0;
    charge_for_opening(draft, COVER_PRICE, COVER_PRICE_SPREAD);
}

fn cover_most(draft: &mut Draft) {
    draft.layout.max_distance = Some((PARTIAL_REACH * draft.usual_reach()).ceil());
    draft.layout.alpha = 0.0;
    draft.layout.unserved_cost = Some(1.0);
    limit_sites(draft);
}

fn add_queues(draft: &mut Draft) {
    offer_usual_sizes(draft);
    draft.layout.operation.waiting_cost = (WAITING_SHARE * draft.usual_price()).ceil();
}

/// Cuts flows to half the usual load, a quarter of the largest size. That lowers the usual load, hence the loop.
fn forbid_splitting(draft: &mut Draft) {
    draft.layout.operation.no_split = true;
    loop {
        let most = (0.5 * draft.usual_load()).ceil();
        if draft.layout.flows.iter().all(|flow| flow.amount <= most) {
            return;
        }
        draft.layout.flows.iter_mut().for_each(|flow| flow.amount = flow.amount.min(most));
    }
}

/// Building is cheap, so that it is the least load that keeps small sites from opening.
fn demand_least_loads(draft: &mut Draft) {
    offer_sizes(draft, &[1.0, 2.0, 3.0], 0.3 * draft.usual_price());
    let least = (LEAST_LOAD * draft.usual_load()).floor();
    draft.layout.sites.iter_mut().for_each(|site| site.offer.min_load = least);
}

/// The first sites get one or two copies each, which take the place of the last.
fn copy_sites(draft: &mut Draft) {
    let count = draft.layout.sites.len();
    for original in std::mem::take(&mut draft.layout.sites) {
        let left = count - draft.layout.sites.len();
        let alike = match left {
            0..=3 => left,
            4 => 2,
            _ => 2 + draft.random.below(2),
        };
        for letter in &['a', 'b', 'c'][..alike] {
            let mut copy = original.clone();
            copy.name.push(*letter);
            draft.layout.sites.push(copy);
        }
    }
}

/// Places on a grid with about one point to a site, amounts from 1 to 5, and one price list.
fn coarsen(draft: &mut Draft) {
    let step = draft.side() / (2 + draft.layout.sites.len().isqrt()) as f64;
    let departments = draft.layout.departments.iter_mut().map(|department| &mut department.position);
    for place in departments.chain(draft.layout.sites.iter_mut().map(|site| &mut site.position)).flatten() {
        (place.x, place.y) = ((place.x / step).round(), (place.y / step).round());
    }
    draft.layout.flows.iter_mut().for_each(|flow| flow.amount = (1 + draft.random.below(5)) as f64);
    offer_everywhere(draft, &price_list(&SIZES, draft.usual_load(), draft.usual_price()));
}
