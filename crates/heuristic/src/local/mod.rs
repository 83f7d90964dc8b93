//! Plans from choices of sizes, and local search over warm-started routing.

mod blend;
mod moves;
mod recentre;

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use conloc_engine::{Clock, Domain, Level, Prepared, Routed, Routing, Solution, Transport};

/// The memory of choices tried is emptied at this size.
const MAX_REMEMBERED: usize = 1 << 20;
/// Once a move has paid, its screening is outdated, and is given up after this many moves in vain.
const PATIENCE: usize = 4;

#[derive(Clone)]
pub struct PlanSearch<'a> {
    pub routing: Routing<'a>,
    /// Hashes of the choices that were routed and could not beat the cost asked of them.
    tried: HashSet<u64>,
}

impl<'a> PlanSearch<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        Self { routing: Routing::new(prepared), tried: HashSet::new() }
    }

    /// Routes a choice exactly as it is.
    pub fn route(&mut self, levels: &[Level], clock: &Clock) -> Routed {
        self.routing.solve(levels, f64::INFINITY, clock)
    }

    /// False if this choice has been offered before.
    pub fn is_new(&mut self, levels: &[Level]) -> bool {
        if self.tried.len() >= MAX_REMEMBERED {
            self.tried.clear();
        }
        self.tried.insert(BuildHasherDefault::<DefaultHasher>::default().hash_one(levels))
    }

    /// Routes a choice, enlarging sites while flows are stuck and closing those that starve, and shrinks it to its loads.
    /// `None` if it breaks a rule or cannot cost less than `limit`.
    pub fn complete(
        &mut self,
        mut levels: Vec<Level>,
        price_guess: impl Fn(usize, usize) -> f64,
        limit: f64,
        clock: &Clock,
    ) -> Option<Solution> {
        let prepared = self.routing.prepared;
        let mut starved = Vec::new();
        loop {
            match self.routing.solve_with_prices(&levels, &price_guess, limit - prepared.building_cost(&levels), clock)
            {
                Routed::Optimal(_) => break,
                Routed::Stuck if let Some(site) = self.routing.starved_site() => {
                    let may_close = |site: &usize| levels[*site] > 0 && prepared.menus[*site].lowest == 0;
                    let rivals = || (0..levels.len()).filter(|&other| prepared.menus[other].least_load() > 0.0);
                    let closed = std::iter::once(site).chain(rivals()).find(may_close)?;
                    levels[closed] = 0;
                    starved.push(closed);
                }
                Routed::Stuck if prepared.obeys_rules(&levels) && !clock.expired() => {
                    let site = self.best_relief(&levels, &starved)?;
                    levels[site] += 1;
                }
                _ => return None,
            }
        }
        self.routing.shrink(&mut levels);
        prepared
            .obeys_rules(&levels)
            .then(|| Solution::capture(&self.routing, &levels))
            .filter(|solution| solution.cost < limit)
    }

    /// The site whose next size takes stuck flow at the least cost per unit.
    fn best_relief(&self, levels: &[Level], barred: &[usize]) -> Option<usize> {
        let prepared = self.routing.prepared;
        let rate = |site: usize| {
            let (menu, level) = (&prepared.menus[site], levels[site] as usize);
            let extra = menu.capacity.get(level + 1)? - menu.capacity[level];
            let mut taken = 0.0;
            for flow in self.routing.stuck_flows().filter(|&flow| prepared.row(flow)[site].is_finite()) {
                taken = extra.min(taken + prepared.amounts[flow]);
                if taken == extra {
                    break;
                }
            }
            (taken > 0.0).then(|| ((menu.cost[level + 1] - menu.cost[level]) / taken, site))
        };
        (0..levels.len())
            .filter(|site| !barred.contains(site))
            .filter_map(rate)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, site)| site)
    }

    /// Opens, closes, swaps and resizes sites within `domains` while that pays, for about `budget` work.
    pub fn improve(&mut self, mut best: Solution, domains: &[Domain], budget: u64, clock: &Clock) -> Solution {
        while matches!(self.route(&best.levels, clock), Routed::Optimal(_))
            && let Some(levels) = recentre::recentred(&self.routing, &best.levels, domains, clock)
            && let Some(better) = self.complete_near(levels, best.cost, clock)
        {
            best = better;
        }
        let stop_at = clock.spent().saturating_add(budget);
        while clock.spent() < stop_at && matches!(self.route(&best.levels, clock), Routed::Optimal(_)) {
            let before = best.cost;
            best = self.try_moves(best, domains, stop_at, clock);
            if best.cost == before {
                break;
            }
        }
        best
    }

    fn complete_near(&mut self, levels: Vec<Level>, cost: f64, clock: &Clock) -> Option<Solution> {
        self.complete(levels, |_, _| 0.0, cost * (1.0 - 1e-12), clock)
    }

    /// One screening serves several moves, since on a map most are far from each other. `best` must have just been routed.
    fn try_moves(&mut self, mut best: Solution, domains: &[Domain], stop_at: u64, clock: &Clock) -> Solution {
        let (prepared, screened) = (self.routing.prepared, best.levels.clone());
        let mut candidates = moves::promising(&self.routing, &screened, domains, clock).into_iter();
        let mut patience = usize::MAX;
        loop {
            self.routing.transports.iter_mut().for_each(Transport::ensure_arcs);
            let start = self.routing.clone();
            best = loop {
                let is_over = patience == 0 || clock.spent() >= stop_at || clock.expired();
                let next =
                    candidates.find(|candidate| candidate.sites().all(|site| best.levels[site] == screened[site]));
                let Some(candidate) = next.filter(|_| !is_over) else { return best };
                let levels = candidate.applied_to(&best.levels);
                if prepared.obeys_rules(&levels) && self.is_new(&levels) {
                    match self.complete_near(levels, best.cost, clock) {
                        Some(better) => break better,
                        None => self.routing.restore(&start),
                    }
                    patience -= 1;
                }
            };
            patience = PATIENCE;
        }
    }
}
