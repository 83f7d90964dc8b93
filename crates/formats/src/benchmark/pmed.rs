//! OR-Library's p-median graphs: each node is a site and a customer of weight 1, and the cost is the shortest path.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use conloc_model::Problem;
use conloc_sheets::InputError;

use super::facilities::Facilities;
use super::tokens::Tokens;

#[derive(Clone, Copy)]
struct Arc {
    to: usize,
    length: f64,
}

pub(super) fn read(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    let start = tokens.here();
    let nodes = tokens.count("the number of nodes")?;
    Problem::check_size(nodes, nodes).map_err(|error| tokens.error(start, error.cause))?;
    let edges = tokens.count("the number of edges")?;
    let medians = tokens.one_to(nodes, "a number of medians")?;
    let mut arcs = read_arcs(tokens, nodes, edges)?;
    tokens.end()?;

    let mut costs = Vec::new();
    for source in 0..nodes {
        let distances = distances_from(source, &arcs);
        if let Some(node) = distances.iter().position(|distance| distance.is_infinite()) {
            let cause = format!("it cannot be reached from node {}; the graph must be connected", source + 1);
            return Err(InputError::new(tokens.path, format!("node {}", node + 1), cause));
        }
        // An arc with a shorter way round is on no shortest path, and in these dense graphs most have one.
        arcs[source].retain(|arc| arc.length <= distances[arc.to]);
        costs.extend(distances);
    }
    Ok(Facilities {
        sites: vec![(Some(nodes as f64), 0.0); nodes],
        demands: vec![1.0; nodes],
        costs,
        medians: Some(medians),
        ..Facilities::default()
    })
}

/// The arcs that leave each node. Of a repeated edge the last counts, as the published optima assume.
fn read_arcs(tokens: &mut Tokens, nodes: usize, edges: usize) -> Result<Vec<Vec<Arc>>, InputError> {
    let mut lengths = BTreeMap::new();
    for _ in 0..edges {
        let one = tokens.one_to(nodes, "a node")? - 1;
        let other = tokens.one_to(nodes, "a node")? - 1;
        lengths.insert((one.min(other), one.max(other)), tokens.number("a length")?);
    }
    let mut arcs = vec![Vec::new(); nodes];
    for ((one, other), length) in lengths {
        arcs[one].push(Arc { to: other, length });
        arcs[other].push(Arc { to: one, length });
    }
    Ok(arcs)
}

/// Dijkstra's algorithm. Floats that are not negative have the order of their bits.
fn distances_from(source: usize, arcs: &[Vec<Arc>]) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; arcs.len()];
    distances[source] = 0.0;
    let mut frontier = BinaryHeap::from([Reverse((0.0f64.to_bits(), source))]);
    while let Some(Reverse((bits, node))) = frontier.pop() {
        let distance = f64::from_bits(bits);
        if distance > distances[node] {
            continue;
        }
        for arc in &arcs[node] {
            let further = distance + arc.length;
            if further < distances[arc.to] {
                distances[arc.to] = further;
                frontier.push(Reverse((further.to_bits(), arc.to)));
            }
        }
    }
    distances
}
