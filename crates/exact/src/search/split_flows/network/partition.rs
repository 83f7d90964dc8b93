//! Cutting a network into districts, along borders that few flows would cross.

use conloc_engine::{Domain, Level, Prepared, SplitAscent};

/// A site counts as in use if the averaged solution opens this share of it.
const MIN_USE: f64 = 0.05;
/// A flow ties together the sites that ask less than this share of the mean price above its own.
const TIE_MARGIN: f64 = 0.2;

/// A site that the averaged solution uses.
struct Supplier {
    site: usize,
    share: f64,
    /// Of capacity, by scenario.
    prices: Vec<f64>,
}

/// Districts are numbered from 0.
pub(super) struct Partition {
    pub count: usize,
    pub of_site: Vec<usize>,
    /// The district of the supplier that is cheapest for the flow.
    pub of_flow: Vec<usize>,
}

impl Partition {
    /// No district has more than `size` open sites in the averaged solution. `None` if that uses no site.
    pub fn new(ascent: &SplitAscent, domains: &[Domain], size: usize) -> Option<Self> {
        let prepared = ascent.lagrangian.blocks.prepared;
        let suppliers = suppliers(ascent, domains);
        let mut cheapest = Vec::new();
        let mut ties = vec![vec![0.0; suppliers.len()]; suppliers.len()];
        let margin = TIE_MARGIN * mean_price(ascent);
        for (scenario, flows) in prepared.scenarios.iter().enumerate() {
            for flow in flows.clone() {
                let (row, price) = (prepared.row(flow), ascent.prices.of_flow(ascent.lagrangian.blocks, flow));
                let offer = |index: usize| row[suppliers[index].site] + suppliers[index].prices[scenario];
                cheapest.push((0..suppliers.len()).min_by(|&a, &b| offer(a).total_cmp(&offer(b)))?);
                let pull =
                    |index: usize| suppliers[index].share.sqrt() * (1.0 - (offer(index) - price).max(0.0) / margin);
                let near: Vec<_> = (0..suppliers.len())
                    .filter(|&index| offer(index) < price + margin)
                    .map(|index| (index, pull(index)))
                    .collect();
                for &(a, first) in &near {
                    near.iter().for_each(|&(b, second)| ties[a][b] += prepared.amounts[flow] * first * second);
                }
            }
        }
        let districts = merge(ties, suppliers.iter().map(|supplier| supplier.share).collect(), size as f64);
        let of_flow: Vec<_> = cheapest.into_iter().map(|index| districts[index]).collect();
        let mut of_site: Vec<_> = closest_flows(prepared).into_iter().map(|flow| of_flow[flow]).collect();
        for (supplier, &district) in suppliers.iter().zip(&districts) {
            of_site[supplier.site] = district;
        }
        Some(Self { count: districts.iter().max()? + 1, of_site, of_flow })
    }
}

/// What a unit of flow pays, with the price of covering the total flow.
pub(super) fn mean_price(ascent: &SplitAscent) -> f64 {
    let (blocks, amounts) = (ascent.lagrangian.blocks, &ascent.lagrangian.blocks.prepared.amounts);
    let paid: f64 =
        amounts.iter().enumerate().map(|(flow, amount)| amount * ascent.prices.of_flow(blocks, flow).abs()).sum();
    paid / amounts.iter().sum::<f64>() + ascent.lagrangian.cover.price
}

/// By site: a flow that lies closest to it.
pub(super) fn closest_flows(prepared: &Prepared) -> Vec<usize> {
    let mut closest = vec![(f64::INFINITY, 0); prepared.site_count()];
    for flow in 0..prepared.amounts.len() {
        for (closest, &cost) in closest.iter_mut().zip(prepared.row(flow)) {
            if cost < closest.0 {
                *closest = (cost, flow);
            }
        }
    }
    closest.into_iter().map(|(_, flow)| flow).collect()
}

fn suppliers(ascent: &SplitAscent, domains: &[Domain]) -> Vec<Supplier> {
    let (blocks, lagrangian) = (ascent.lagrangian.blocks, &ascent.lagrangian);
    let supplier = |(site, domain): (usize, &Domain)| {
        let frequency = |level: Level| f64::from(ascent.frequencies[blocks.level_starts[site] + level as usize]);
        let share: f64 = domain.open_levels().map(frequency).sum();
        let price = |scenario| {
            let paid = |level| frequency(level) * lagrangian.site_price(scenario, site, level);
            domain.open_levels().map(paid).sum::<f64>() / share
        };
        let scenarios = 0..blocks.prepared.scenarios.len();
        (share > MIN_USE).then(|| Supplier { site, share, prices: scenarios.map(price).collect() })
    };
    domains.iter().enumerate().filter_map(supplier).collect()
}

/// Joins the two groups with the strongest ties for their sizes, while any two fit in `limit`. Returns each member's group.
fn merge(mut ties: Vec<Vec<f64>>, mut sizes: Vec<f64>, limit: f64) -> Vec<usize> {
    let mut heads: Vec<_> = (0..sizes.len()).collect();
    let mut head_of = heads.clone();
    let all_pairs = heads.iter().flat_map(|&a| (0..a).map(move |b| (a, b)));
    let mut tied: Vec<_> = all_pairs.filter(|&(a, b)| ties[a][b] > 0.0).collect();
    loop {
        tied.retain(|&(a, b)| head_of[a] != head_of[b] && sizes[head_of[a]] + sizes[head_of[b]] <= limit);
        let fitting = tied.iter().map(|&(a, b)| (head_of[a], head_of[b]));
        let strength = |&(a, b): &(usize, usize)| ties[a][b] / (sizes[a] * sizes[b]);
        let Some((merged, kept)) = fitting.max_by(|a, b| strength(a).total_cmp(&strength(b))) else {
            return head_of.iter().map(|head| heads.partition_point(|other| other < head)).collect();
        };
        sizes[kept] += sizes[merged];
        heads.retain(|&head| head != merged);
        for &other in &heads {
            ties[kept][other] += ties[merged][other];
            ties[other][kept] = ties[kept][other];
        }
        head_of.iter_mut().filter(|head| **head == merged).for_each(|head| *head = kept);
    }
}
