//! Local search on the rings. A move only touches those of one site, which makes it far quicker than a swap.
//!
//! If every ring must be met, it keeps just too few sites open, and makes the unmet rings weigh more and more.
//! Otherwise it anneals, in runs of growing length.

use std::sync::Arc;

use conloc_engine::{Level, Prepared, scatter};

use super::coverage::Coverage;
use super::rings::Ring;

/// The first run of annealing has this many steps per open site, and each later one this many times as many.
const FIRST_STEPS: f64 = 200.0;
const GROWTH: f64 = 2.0;
/// The temperature starts at these shares of a lesser open site's stake in turn, and falls by this factor.
const TEMPERATURES: [f64; 2] = [0.04, 0.015];
const COOLING: f64 = 5.0;
/// The share of steps in which a site moves to an unmet ring, and not to one of its own.
const FAR_SHARE: f64 = 0.3;
/// Noise is hardly ever above this many times the temperature.
const MOST_NOISE: f64 = 10.0;
/// In annealing, a ring that must be met weighs this many times the best plan's cost.
const REQUIRED_WEIGHT: f64 = 10.0;

#[derive(Clone)]
pub(super) struct RingSearch<'a> {
    prepared: &'a Prepared<'a>,
    coverage: Coverage,
    /// With every site closed.
    empty: Coverage,
    all_are_required: bool,
    /// The sites that the root has opened.
    lowest: Vec<Level>,
    /// Of all open sites.
    building: f64,
    connections: usize,
    /// By site: the step at which it last opened or closed.
    changed_at: Vec<u64>,
    steps: u64,
    draws: u64,
    /// The runs begun, and of the last one its first temperature, and its first and last step.
    runs: usize,
    temperature: f64,
    run: std::ops::Range<u64>,
    /// The least of building cost and unmet weight so far.
    record: f64,
}

impl<'a> RingSearch<'a> {
    /// `penalties` are by ring, and infinite for those that must be met. No plan worth finding costs `upper`.
    pub fn new(
        prepared: &'a Prepared<'a>,
        rings: Arc<[Ring]>,
        penalties: &[f64],
        lowest: Vec<Level>,
        upper: f64,
    ) -> Self {
        let all_are_required = rings.iter().all(|ring| ring.is_required() || ring.sites.is_empty());
        let weight = |penalty: &f64| if all_are_required { 1.0 } else { penalty.min(REQUIRED_WEIGHT * upper) };
        let empty = Coverage::new(rings, lowest.len(), &Vec::from_iter(penalties.iter().map(weight)));
        Self {
            prepared,
            coverage: empty.clone(),
            empty,
            all_are_required,
            building: 0.0,
            connections: 0,
            changed_at: vec![0; lowest.len()],
            lowest,
            steps: 0,
            draws: 0,
            runs: 0,
            temperature: 0.0,
            run: 0..0,
            record: f64::INFINITY,
        }
    }

    /// Goes on for about this much work. Returns the best choice that beats all before it, and the work done.
    /// A new run starts from the sites in `best`.
    pub fn advance(&mut self, best: &[Level], work: u64) -> (Option<Vec<Level>>, u64) {
        let mut found = None;
        while self.coverage.work < work {
            if self.steps >= self.run.end {
                self.begin_run(found.as_deref().unwrap_or(best));
            }
            self.steps += 1;
            self.coverage.work += 30;
            if self.all_are_required {
                self.step_by_weights()
            } else {
                self.step_by_annealing()
            }
            let cost = self.building + if self.all_are_required { 0.0 } else { self.coverage.unmet_weight };
            let is_plan = (!self.all_are_required || self.coverage.unmet.is_empty()) && self.has_room_for(None);
            if is_plan && cost < self.record * (1.0 - 1e-9) {
                self.record = cost;
                let mut levels = self.lowest.clone();
                self.coverage.open.iter().for_each(|&site| levels[site] = 1);
                self.coverage.work += levels.len() as u64 / 8;
                found = Some(levels);
            }
        }
        (found, std::mem::take(&mut self.coverage.work))
    }

    fn begin_run(&mut self, levels: &[Level]) {
        let work = self.coverage.work + self.empty.work;
        self.coverage.clone_from(&self.empty);
        self.coverage.work = work;
        (self.building, self.connections) =
            (self.prepared.building_cost(&self.lowest), self.prepared.connections_of(&self.lowest));
        for site in (0..levels.len()).filter(|&site| levels[site] > 0) {
            if !self.coverage.rings_of(site).is_empty() {
                self.open(site);
            }
        }
        let mut stakes = Vec::from_iter(self.coverage.open.iter().map(|&site| self.coverage.stakes[site]));
        stakes.sort_by(f64::total_cmp);
        let (count, usual_stake) = (stakes.len().max(1) as f64, stakes.get(stakes.len() / 4).copied().unwrap_or(0.0));
        self.temperature = TEMPERATURES[self.runs % TEMPERATURES.len()] * usual_stake;
        let length = FIRST_STEPS * count * GROWTH.powi((self.runs / TEMPERATURES.len()) as i32);
        self.run = self.steps..if self.all_are_required { u64::MAX } else { self.steps.saturating_add(length as u64) };
        self.runs += 1;
    }

    fn cost_of(&self, site: usize) -> f64 {
        self.prepared.menus[site].cost[1]
    }

    fn has_room_for(&self, site: Option<usize>) -> bool {
        let (cost, connections) =
            site.map_or((0.0, 0), |site| (self.cost_of(site), self.prepared.menus[site].connections[1]));
        self.building + cost <= self.prepared.budget && self.connections + connections <= self.prepared.max_sites
    }

    fn open(&mut self, site: usize) {
        self.coverage.open_site(site);
        self.building += self.cost_of(site);
        self.connections += self.prepared.menus[site].connections[1];
        self.changed_at[site] = self.steps;
    }

    fn close(&mut self, site: usize) {
        self.coverage.close_site(site);
        self.building -= self.cost_of(site);
        self.connections -= self.prepared.menus[site].connections[1];
        self.changed_at[site] = self.steps;
    }

    fn draw(&mut self) -> f64 {
        self.draws += 1;
        scatter(self.draws >> 32, self.draws as u32 as usize)
    }

    fn draw_below(&mut self, count: usize) -> usize {
        (self.draw() * count as f64) as usize
    }

    fn draw_unmet_ring(&mut self) -> Option<usize> {
        let place = self.draw_below(self.coverage.unmet.len());
        self.coverage.unmet.get(place).copied()
    }

    /// Meets one unmet ring, and closes the sites that matter least until the choice would be a record.
    fn step_by_weights(&mut self) {
        let least_cost = 1e-9 * self.building.max(f64::MIN_POSITIVE.sqrt());
        let merit = |search: &Self, site: usize| search.coverage.stakes[site] / search.cost_of(site).max(least_cost);
        // A site that has just changed comes last, and among equals, the one that changed longest ago comes first.
        let rank = |search: &Self, site: usize, sign: f64| {
            (search.changed_at[site] + 2 > search.steps, sign * merit(search, site), search.changed_at[site])
        };
        let first = |search: &Self, sites: &mut dyn Iterator<Item = usize>, sign: f64| {
            let ranked = sites.map(|site| (rank(search, site, sign), site));
            ranked.reduce(|best, next| if next.0 < best.0 { next } else { best }).map(|(_, site)| site)
        };
        if let Some(site) = self.draw_unmet_ring().and_then(|ring| first(self, &mut self.coverage.sites_of(ring), -1.0))
        {
            self.open(site);
        }
        while (self.building >= self.record * (1.0 - 1e-9) || !self.has_room_for(None))
            && let Some(site) = first(self, &mut self.coverage.open.iter().copied(), 1.0)
        {
            self.close(site);
            self.coverage.work += 4 * self.coverage.open.len() as u64;
        }
        self.coverage.raise_unmet_weights(1.0);
    }

    /// Closes a site, or none, and opens one of a ring's, or none: the better, the likelier.
    fn step_by_annealing(&mut self) {
        let progress = (self.steps - self.run.start) as f64 / (self.run.end - self.run.start) as f64;
        let temperature = self.temperature * COOLING.powf(-progress);
        let place = self.draw_below(self.coverage.open.len() + 1);
        let closed = self.coverage.open.get(place).copied();
        let ring = match closed {
            Some(site) if self.draw() >= FAR_SHARE => {
                let place = self.draw_below(self.coverage.rings_of(site).len());
                Some(self.coverage.rings_of(site)[place] as usize)
            }
            _ => self.draw_unmet_ring(),
        };
        closed.into_iter().for_each(|site| self.close(site));
        let others =
            ring.into_iter().flat_map(|ring| self.coverage.sites_of(ring)).filter(|&site| Some(site) != closed);
        let candidates =
            others.chain(closed).filter(|&site| !self.coverage.is_open[site] && self.has_room_for(Some(site)));
        let mut best = (0.0, None);
        for site in candidates {
            let gain = self.coverage.stakes[site] - self.cost_of(site);
            if gain + MOST_NOISE * temperature > best.0 {
                let noise = -scatter(self.steps, site).max(f64::MIN_POSITIVE).ln();
                if gain + temperature * noise > best.0 {
                    best = (gain + temperature * noise, Some(site));
                }
            }
        }
        self.coverage.work += 200;
        best.1.into_iter().for_each(|site| self.open(site));
    }
}
