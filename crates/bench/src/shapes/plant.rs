//! A plant: departments and sites on a square floor, and a from-to chart.

use conloc::{Department, Flow, Layout, Metric, Point, Site};

use super::random::{Random, three_quarter_power};

/// In metres.
pub const SIDE: f64 = 200.0;
const LEAST_AMOUNT: f64 = 5.0;
const LOCAL_FLOWS_PER_DEPARTMENT: usize = 5;
const LOCAL_PARTNERS: usize = 12;

#[derive(Debug, Clone, Copy)]
pub enum Chart {
    /// As many flows as pairs of departments, near or far.
    Dense,
    /// Many departments, which each send to a few of their neighbours.
    Local,
}

pub fn draw(layout: &mut Layout, flows: usize, sites: usize, chart: Chart, random: &mut Random) {
    let fewest = (1 + 8 * flows).isqrt().div_ceil(2) + 1;
    let (departments, partners) = match chart {
        Chart::Dense => (fewest, fewest),
        Chart::Local => (fewest.max(flows / LOCAL_FLOWS_PER_DEPARTMENT), LOCAL_PARTNERS),
    };
    let mut coordinate = || (10.0 * random.between((0.0, SIDE))).round() / 10.0;
    let places = Vec::from_iter((0..departments).map(|_| Point { x: coordinate(), y: coordinate() }));
    let name = |department: usize| format!("D{}", department + 1);
    layout.metric = Metric::Rectilinear;
    layout.departments =
        places.iter().enumerate().map(|(index, at)| Department::new(name(index)).at(at.x, at.y)).collect();
    layout.sites = (1..=sites).map(|site| Site::new(format!("S{site}")).at(coordinate(), coordinate())).collect();
    let mut pairs = nearest_pairs(&places, partners);
    for _ in 0..flows {
        let (from, to) = pairs.swap_remove(random.below(pairs.len()));
        // Pareto with shape 4/3.
        let amount = LEAST_AMOUNT / three_quarter_power(random.between((1e-4, 1.0)));
        layout.flows.push(Flow::new(name(from), name(to), amount.round()));
    }
}

/// Each place with each of its `partners` nearest.
fn nearest_pairs(places: &[Point], partners: usize) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    for (from, &origin) in places.iter().enumerate() {
        let others = (0..places.len()).filter(|&to| to != from);
        let mut others = Vec::from_iter(others.map(|to| (Metric::Rectilinear.distance(origin, places[to]), to)));
        others.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs.extend(others.iter().take(partners).map(|&(_, to)| (from, to)));
    }
    pairs
}
