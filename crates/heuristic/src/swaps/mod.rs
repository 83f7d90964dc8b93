//! Plans where no capacity binds, so that each flow takes its nearest open site: greedy openings, then local search.

mod nearest;

use std::collections::BinaryHeap;

use conloc_engine::{Blocks, Clock, Level, Solution, scatter};
use nearest::Nearest;

/// A move must gain this share of the numbers that its gain is made of.
const ROUNDING: f64 = 1e-11;
/// A free site counts as costing this share of the dearest one, so that savings can be divided by costs.
const LEAST_COST: f64 = 1e-9;

/// What opening a site takes, with money in the blocks' unit.
#[derive(Clone, Copy, Default)]
struct Outlay {
    cost: f64,
    connections: usize,
}

#[derive(Clone)]
pub struct Swaps<'a> {
    blocks: &'a Blocks<'a>,
    nearest: Nearest<'a>,
    /// By site.
    outlays: Vec<Outlay>,
    may_close: Vec<bool>,
    levels: Vec<Level>,
    dearest: f64,
    /// Of the open sites together.
    spent: Outlay,
    /// Building and moving, as of the last tally.
    cost: f64,
    draws: u64,
}

impl<'a> Swaps<'a> {
    /// For a problem whose capacity never binds.
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        let menus = &blocks.prepared.menus;
        let outlay = |menu: &conloc_engine::Menu| match menu.cost.get(1) {
            Some(cost) => Outlay { cost: cost / blocks.value_unit(), connections: menu.connections[1] },
            None => Outlay::default(),
        };
        let outlays: Vec<_> = menus.iter().map(outlay).collect();
        let dearest = outlays.iter().map(|outlay| outlay.cost).fold(f64::MIN_POSITIVE.sqrt(), f64::max);
        Self {
            blocks,
            nearest: Nearest::new(blocks, dearest),
            outlays,
            may_close: menus.iter().map(|menu| menu.lowest == 0).collect(),
            levels: vec![0; menus.len()],
            dearest,
            spent: Outlay::default(),
            cost: f64::INFINITY,
            draws: 0,
        }
    }

    /// Starts from the open sites of `levels`, closes some if they break a rule, and opens `candidates` while that pays.
    pub fn start_from(&mut self, levels: &[Level], candidates: &[usize], clock: &Clock) {
        self.nearest.close_all();
        self.levels.fill(0);
        self.spent = Outlay::default();
        (0..levels.len()).filter(|&site| levels[site] > 0).for_each(|site| self.open(site));
        self.tally();
        while !self.allows(Outlay::default(), Outlay::default())
            && let Some((_, site)) = self.best_closing()
        {
            self.close(site);
            self.tally();
        }
        self.open_greedily(candidates, clock);
        self.tally();
        self.close_while_that_pays();
    }

    /// Opens and swaps in `candidates`, and closes sites, while that pays and for about `budget` work.
    pub fn descend(&mut self, candidates: &[usize], budget: u64, clock: &Clock) {
        let (stop_at, mut in_vain) = (clock.spent().saturating_add(budget), 0);
        for (step, &site) in candidates.iter().cycle().enumerate() {
            in_vain = if self.levels[site] == 0 && self.bring_in(site, 0.0) { 0 } else { in_vain + 1 };
            clock.spend(std::mem::take(&mut self.nearest.work));
            if in_vain >= candidates.len() || clock.spent() >= stop_at || (step % 64 == 63 && clock.expired()) {
                break;
            }
        }
    }

    /// Goes through the `candidates` this many times, and lets a move lose a random amount whose mean falls from
    /// `temperature` to 0. That crosses the plateaus of a grid or a covering, on which a descent ends early.
    pub fn anneal(&mut self, candidates: &[usize], passes: usize, temperature: f64, clock: &Clock) {
        for pass in (0..passes).rev().take_while(|_| !clock.expired()) {
            let mean = temperature / self.blocks.value_unit() * (pass + 1) as f64 / passes as f64;
            for _ in candidates {
                self.draws += 2;
                let site = candidates[(scatter(self.draws, 0) * candidates.len() as f64) as usize];
                if self.levels[site] == 0 {
                    self.bring_in(site, mean * scatter(self.draws + 1, 0).powi(2) * 3.0);
                }
            }
            clock.spend(std::mem::take(&mut self.nearest.work));
        }
    }

    /// About what the present sites cost, without the base cost.
    pub fn cost(&self) -> f64 {
        self.cost * self.blocks.value_unit()
    }

    /// `None` if a flow reaches no open site, or a rule is broken.
    pub fn solution(&self) -> Option<Solution> {
        Solution::of_whole_flows(self.blocks.prepared, &self.nearest.assignment()?)
    }

    fn open(&mut self, site: usize) {
        self.nearest.open(site);
        self.levels[site] = 1;
        self.spent.cost += self.outlays[site].cost;
        self.spent.connections += self.outlays[site].connections;
    }

    fn close(&mut self, site: usize) {
        self.nearest.close(site);
        self.levels[site] = 0;
        self.spent.connections -= self.outlays[site].connections;
    }

    fn tally(&mut self) {
        self.spent.cost = self.nearest.open.iter().map(|&site| self.outlays[site].cost).sum();
        self.cost = self.spent.cost + self.nearest.tally();
    }

    fn allows(&self, added: Outlay, removed: Outlay) -> bool {
        let prepared = self.blocks.prepared;
        self.spent.connections + added.connections - removed.connections <= prepared.max_sites
            && (self.spent.cost - removed.cost + added.cost) * self.blocks.value_unit() <= prepared.budget
    }

    /// The site that saves most for its cost comes next. Savings only fall, so one that is out of date is an upper bound.
    fn open_greedily(&mut self, candidates: &[usize], clock: &Clock) {
        let closed = candidates.iter().filter(|&&site| self.levels[site] == 0);
        let mut queue: BinaryHeap<_> = closed.map(|&site| (f64::INFINITY.to_bits(), site)).collect();
        while let Some((_, site)) = queue.pop().filter(|_| queue.len() % 64 != 63 || !clock.expired()) {
            let outlay = self.outlays[site];
            if !self.allows(outlay, Outlay::default()) {
                continue;
            }
            let saving = self.nearest.saving(site);
            // Numbers that are not negative have the order of their bits.
            let merit = (saving / outlay.cost.max(LEAST_COST * self.dearest)).to_bits();
            if saving > outlay.cost && queue.peek().is_some_and(|&(next, _)| next > merit) {
                queue.push((merit, site));
            } else if saving > outlay.cost {
                self.open(site);
            }
        }
        clock.spend(std::mem::take(&mut self.nearest.work));
    }

    /// The site whose closing raises the cost least, and by how much.
    fn best_closing(&self) -> Option<(f64, usize)> {
        let closable = self.nearest.open.iter().filter(|&&site| self.may_close[site]);
        closable
            .map(|&site| (self.nearest.losses[site] - self.outlays[site].cost, site))
            .min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Returns the sites closed.
    fn close_while_that_pays(&mut self) -> Vec<usize> {
        let mut closed = Vec::new();
        while let Some((_, site)) = self.best_closing().filter(|&(change, _)| change < 0.0) {
            self.close(site);
            self.tally();
            closed.push(site);
        }
        closed
    }

    /// Opens a site, alone or in place of others, unless that loses `allowance` or more.
    fn bring_in(&mut self, site: usize, allowance: f64) -> bool {
        let outlay = self.outlays[site];
        let opening = outlay.cost - self.nearest.try_opening(site);
        let mut best = (if self.allows(outlay, Outlay::default()) { 0.0 } else { f64::INFINITY }, None);
        // What all closings that pay would gain, if they did not depend on each other.
        let mut hope = 0.0;
        for &other in &self.nearest.open {
            let (loss, relief) = (self.nearest.losses[other], self.nearest.reliefs[other]);
            let closing = loss * (1.0 + ROUNDING) - relief - self.outlays[other].cost;
            if closing < best.0.max(0.0) && self.may_close[other] {
                hope += closing.min(0.0);
                if closing < best.0 && self.allows(outlay, self.outlays[other]) {
                    best = (closing, Some(other));
                }
            }
        }
        let (before, margin) = (self.cost, ROUNDING * self.cost - allowance);
        if best.0.is_infinite() || opening + best.0.min(if best.0 < 0.0 { hope } else { best.0 }) >= -margin {
            return false;
        }
        self.open(site);
        best.1.into_iter().for_each(|other| self.close(other));
        self.tally();
        let closed = self.close_while_that_pays();
        if self.cost < before - margin {
            return true;
        }
        closed.into_iter().chain(best.1).for_each(|other| self.open(other));
        self.close(site);
        self.tally();
        false
    }
}
