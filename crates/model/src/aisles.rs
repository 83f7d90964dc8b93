//! A network of aisles, and the shortest ways through it.

use std::collections::{HashMap, HashSet, VecDeque};

use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use crate::error::{InvalidInstance, Item};
use crate::geometry::Point;
use crate::validate::non_negative;

/// Searching stops being quick beyond this many aisles times departments.
const MAX_SEARCH_STEPS: usize = 200_000_000;

/// A way between two places. A name that is neither a department nor a site is a junction.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Aisle {
    pub from: String,
    pub to: String,
    pub length: f64,
    /// Default false.
    pub one_way: bool,
}

impl Aisle {
    pub fn new(from: impl Into<String>, to: impl Into<String>, length: f64) -> Self {
        Self { from: from.into(), to: to.into(), length, one_way: false }
    }
}

/// Where a junction of the aisles lies. It serves only the map.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Junction {
    pub name: String,
    pub position: Point,
    /// Its floor or building. A department without a zone is drawn in that of the junction beside it.
    pub zone: Option<String>,
}

impl Junction {
    pub fn new(name: impl Into<String>, position: Point) -> Self {
        Self { name: name.into(), position, zone: None }
    }
}

pub(crate) struct Network<'a> {
    graph: DiGraph<&'a str, f64>,
    nodes: HashMap<&'a str, NodeIndex>,
    /// Places at which a way may start or end, but which it may not pass.
    stops: HashSet<NodeIndex>,
}

impl<'a> Network<'a> {
    pub fn new(aisles: &'a [Aisle], departments: usize) -> Result<Self, InvalidInstance> {
        if aisles.len().saturating_mul(departments) > MAX_SEARCH_STEPS {
            let cause = format!(
                "{} aisles x {departments} departments are more than the limit of {MAX_SEARCH_STEPS}",
                aisles.len()
            );
            return Err(InvalidInstance::new(Item::Whole, "aisles", cause));
        }
        let (mut graph, mut nodes) = (DiGraph::new(), HashMap::new());
        for (index, aisle) in aisles.iter().enumerate() {
            non_negative(aisle.length, Item::Aisle(index), "length")?;
            let [from, to] =
                [&*aisle.from, &*aisle.to].map(|name| *nodes.entry(name).or_insert_with(|| graph.add_node(name)));
            graph.add_edge(from, to, aisle.length);
            if !aisle.one_way {
                graph.add_edge(to, from, aisle.length);
            }
        }
        Ok(Self { graph, nodes, stops: HashSet::new() })
    }

    pub fn stop_at<'n>(&mut self, places: impl Iterator<Item = &'n str>) {
        self.stops.extend(places.filter_map(|place| self.nodes.get(place)));
    }

    fn lengths_from(&self, start: NodeIndex) -> impl Fn(NodeIndex) -> Option<f64> + use<> {
        let open = EdgeFiltered::from_fn(&self.graph, |aisle| {
            aisle.source() == start || !self.stops.contains(&aisle.source())
        });
        let reached = dijkstra(&open, start, None, |aisle| *aisle.weight());
        move |node| reached.get(&node).copied()
    }

    /// For each end, the places along a shortest way from the start, the start first. Empty where there is no way.
    pub fn shortest_paths(&self, start: &str, ends: &[&str]) -> Vec<Vec<&'a str>> {
        let Some(&start) = self.nodes.get(start) else { return vec![Vec::new(); ends.len()] };
        let length = self.lengths_from(start);
        // Breadth first along the aisles that lie on a shortest way, so that aisles of no length make no loop.
        let (mut before, mut queue) = (HashMap::from([(start, None)]), VecDeque::from([start]));
        while let Some(node) = queue.pop_front() {
            for aisle in self.graph.edges(node).filter(|_| node == start || !self.stops.contains(&node)) {
                let is_shortest = length(node).map(|so_far| so_far + aisle.weight()) == length(aisle.target());
                if is_shortest && !before.contains_key(&aisle.target()) {
                    before.insert(aisle.target(), Some(node));
                    queue.push_back(aisle.target());
                }
            }
        }
        let path_to = |end: &&str| {
            let last = self.nodes.get(end).copied().filter(|node| before.contains_key(node));
            let mut path: Vec<_> =
                std::iter::successors(last, |node| before[node]).map(|node| self.graph[node]).collect();
            path.reverse();
            path
        };
        ends.iter().map(path_to).collect()
    }

    /// Turns every aisle round.
    pub fn reverse(&mut self) {
        self.graph.reverse();
    }

    /// One row per start and one entry per end; infinite where there is no way.
    pub fn shortest_ways(&self, starts: &[&str], ends: &[&str]) -> Vec<f64> {
        let mut lengths = Vec::with_capacity(starts.len() * ends.len());
        for start in starts {
            let reached = self.nodes.get(start).map(|&node| self.lengths_from(node));
            let length = |end: &&str| {
                if end == start { Some(0.0) } else { reached.as_ref()?(*self.nodes.get(end)?) }
            };
            lengths.extend(ends.iter().map(|end| length(end).unwrap_or(f64::INFINITY)));
        }
        lengths
    }
}
