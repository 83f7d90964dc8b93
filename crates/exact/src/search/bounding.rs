//! Raising a node's bound, and narrowing its domains by reduced cost.

use std::sync::Arc;

use conloc_heuristic::internal::{Domain, Prices, tune};

use super::node::Node;
use super::worker::Worker;

impl Worker<'_> {
    /// The value that an ascent aims for: a little past the cutoff, since certifying loses a little.
    pub fn goal(&self) -> f64 {
        self.cutoff() + 1e-6 * self.cutoff().abs()
    }

    /// Starts an ascent from `prices` and takes some steps.
    pub fn ascend(&mut self, prices: &Prices, domains: &[Domain], iterations: usize) {
        self.ascent.restart(prices, domains, self.goal(), &self.clock);
        self.ascent.climb(domains, iterations, self.goal(), &self.clock);
    }

    /// Alternates ascents and searches for plans until the bound stalls. `None` if that settles the problem.
    pub fn solve_root(&mut self, known_bound: f64, mut report: impl FnMut(&mut Self, f64)) -> Option<Node> {
        let prices = Arc::new(Prices::initial(self.blocks));
        let mut node = Node { bound: known_bound, domains: self.root_domains.clone(), prices, depth: 0, origin: None };
        if !node.propagate(self.blocks.prepared) {
            return None;
        }
        let (mut iterations, mut stalls) = (tune("R0", 30.0), 0);
        for round in 0..tune("ROOT", 30.0) as usize {
            let before = node.bound;
            self.ascend(&node.prices, &node.domains, iterations as usize);
            node.prices = Arc::new(self.ascent.prices.clone());
            self.try_rounding(&node.domains, round >= tune("RLSR", 2.0) as usize);
            if !self.certify_and_fix(&mut node) {
                return None;
            }
            self.root_domains.clone_from(&node.domains);
            report(self, node.bound);
            if tune("V", 0.0) > 0.0 {
                eprintln!(
                    "t={:.3} it={} est {:.1} bound {:.1} ub {:.1} pace {:.4} listed {} probes {} free {}",
                    self.clock.seconds(),
                    self.ascent.iterations,
                    self.ascent.value,
                    node.bound,
                    self.upper(),
                    self.ascent.pace,
                    self.ascent.relaxation.listed(),
                    self.ascent.relaxation.probes,
                    node.domains.iter().filter(|d| !d.is_fixed()).count()
                );
            }
            stalls +=
                usize::from(round >= 2 && node.bound - before < tune("RSTALL", 0.03) * (self.cutoff() - node.bound));
            if stalls >= tune("RSN", 2.0) as usize || self.clock.expired() || node.is_leaf() {
                break;
            }
            iterations = (iterations * tune("RG", 1.3)).min(tune("RMAX", 150.0));
        }
        for _ in 0..tune("RDIVE", 1.0) as usize {
            self.dive(&node);
        }
        Some(node)
    }

    /// Ascends until the node is cut off or its bound stalls. False if it is cut off.
    pub fn bound_node(&mut self, node: &mut Node) -> bool {
        let chunk = tune("CHUNK", 20.0) as usize;
        self.ascend(&node.prices, &node.domains, tune("FIRST", 30.0) as usize);
        for _ in 0..tune("ROUNDS", 8.0) as usize {
            let before = self.ascent.value;
            self.ascent.climb(&node.domains, chunk, self.goal(), &self.clock);
            if self.ascent.value - before <= tune("STALL", 0.1) * (self.cutoff() - self.ascent.value).abs() {
                break;
            }
        }
        if let Some(branch) = node.origin.take() {
            self.pseudo_costs.record(branch, self.ascent.value.min(self.upper()));
        }
        node.prices = Arc::new(self.ascent.prices.clone());
        self.certify_and_fix(node)
    }

    /// Proves a bound at the ascent's best prices, and removes the levels that cannot beat the
    /// cutoff. False if the whole node cannot.
    pub fn certify_and_fix(&mut self, node: &mut Node) -> bool {
        let cutoff = self.cutoff();
        node.bound = node.bound.max(self.ascent.certify(&node.domains, cutoff, &self.clock));
        if node.bound >= cutoff {
            self.discard(node.bound);
            return false;
        }
        for (site, domain) in node.domains.iter_mut().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
            let bound = self.ascent.relaxation.level_bounds(site, *domain);
            let narrowed = domain.trimmed(|level| bound(level) >= cutoff);
            self.floor =
                domain.levels().filter(|&level| !narrowed.contains(level)).map(&bound).fold(self.floor, f64::min);
            *domain = narrowed;
        }
        node.domains.iter().all(|domain| !domain.is_empty())
    }
}
