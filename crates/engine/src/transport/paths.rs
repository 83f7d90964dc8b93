//! Shortest paths between open sites.

/// Dijkstra's working arrays, by node.
#[derive(Debug, Clone, Default)]
pub(super) struct Paths {
    pub distance: Vec<f64>,
    /// The neighbour on the way to where the search began.
    pub parent: Vec<usize>,
    unsettled: Vec<usize>,
    pub settled: Vec<usize>,
    /// (flow, from, to) along the path found, in order.
    pub moves: Vec<(u32, usize, usize)>,
}

impl Paths {
    pub fn begin(&mut self, nodes: usize, root: usize) {
        self.distance.clear();
        self.distance.resize(nodes, f64::INFINITY);
        self.distance[root] = 0.0;
        self.parent.resize(nodes, 0);
        self.unsettled.clear();
        self.unsettled.extend((0..nodes).filter(|&node| node != root));
        self.settled.clear();
        self.settled.push(root);
        self.moves.clear();
    }

    /// A flow that the path moves twice can go straight to its last stop. Otherwise a small site
    /// on the way would limit every step, and a large flow would take millions of them.
    pub fn take_shortcuts(&mut self) {
        let mut first = 0;
        while let Some(&(flow, ..)) = self.moves.get(first) {
            let last = self.moves.iter().rposition(|step| step.0 == flow).unwrap_or(first);
            self.moves[first].2 = self.moves[last].2;
            self.moves.drain(first + 1..last + 1);
            first += 1;
        }
    }

    /// Relaxes the arcs of `node` and settles the nearest node closer than `limit`, if any.
    pub fn advance(
        &mut self,
        node: usize,
        limit: f64,
        length: impl Fn(usize) -> f64,
        preferred: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let reached = self.distance[node];
        let (mut nearest, mut least) = (0, limit);
        for (position, &other) in self.unsettled.iter().enumerate() {
            let length = length(other);
            // Reduced lengths are negative only by rounding.
            let through = reached + if length > 0.0 { length } else { 0.0 };
            let mut distance = self.distance[other];
            if through < distance {
                distance = through;
                (self.distance[other], self.parent[other]) = (through, node);
            }
            if distance <= least && (distance < least || preferred(other)) {
                (nearest, least) = (position, distance);
            }
        }
        (least < limit).then(|| {
            // Keeping the order keeps ties breadth-first, and so the paths short.
            let next = self.unsettled.remove(nearest);
            self.settled.push(next);
            next
        })
    }
}
