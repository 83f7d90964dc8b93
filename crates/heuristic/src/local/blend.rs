//! Where two plans of a map differ, they mostly do so in several places that have little to do with each other. So a plan
//! that is worse as a whole can still be better in some of them.

use std::collections::BTreeMap;

use conloc_engine::{Clock, Prepared, Solution};

use super::PlanSearch;

/// Sites that pass flows to each other between the two plans.
#[derive(Default)]
struct Patch {
    sites: Vec<usize>,
    /// About what taking the other plan's sizes here would add to the cost.
    change: f64,
}

/// Pairs of sites, those first between which most flow moves from one plan to the other.
fn ties(prepared: &Prepared, plans: [&Solution; 2]) -> Vec<(usize, usize)> {
    let [ours, theirs] = plans.map(|plan| {
        let mut by_flow = vec![Vec::new(); prepared.amounts.len()];
        plan.shares(prepared).for_each(|(flow, site, amount)| by_flow[flow].push((site, amount)));
        by_flow
    });
    let mut moved = BTreeMap::<_, f64>::new();
    for ((ours, theirs), total) in ours.iter().zip(&theirs).zip(&prepared.amounts) {
        for &(from, left) in ours {
            for &(to, arrived) in theirs.iter().filter(|&&(to, _)| to != from) {
                *moved.entry((from.min(to), from.max(to))).or_default() += left * arrived / total;
            }
        }
    }
    let mut ties = Vec::from_iter(moved);
    ties.sort_by(|a, b| b.1.total_cmp(&a.1));
    ties.into_iter().map(|(pair, _)| pair).collect()
}

/// By site: what it costs, less what its flows are worth at their `price`.
fn losses(prepared: &Prepared, plan: &Solution, price: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut losses = Vec::from_iter(prepared.menus.iter().zip(&plan.levels).map(|(menu, &at)| menu.cost[at as usize]));
    for (flow, site, amount) in plan.shares(prepared) {
        losses[site] += amount * (prepared.row(flow)[site] - price(flow));
    }
    losses
}

impl PlanSearch<'_> {
    /// `best`, with the sizes of `other` wherever they are cheaper. `price` is what a unit of a flow is worth.
    ///
    /// Patches grow from single sites along the strongest ties, and each that looks cheaper is routed.
    pub fn blend(
        &mut self,
        mut best: Solution,
        other: &Solution,
        price: impl Fn(usize) -> f64,
        clock: &Clock,
    ) -> Solution {
        let prepared = self.routing.prepared;
        let [ours, theirs] = [&best, other].map(|plan| losses(prepared, plan, &price));
        let mut patch_of = Vec::from_iter(0..best.levels.len());
        let alone = |&site: &usize| Patch { sites: vec![site], change: theirs[site] - ours[site] };
        let mut patches = Vec::from_iter(patch_of.iter().map(alone));
        clock.spend(100 * prepared.amounts.len() as u64);
        for (a, b) in ties(prepared, [&best, other]) {
            let (kept, gone) = (patch_of[a], patch_of[b]);
            if kept == gone || clock.expired() {
                continue;
            }
            let Patch { sites, change } = std::mem::take(&mut patches[gone]);
            sites.iter().for_each(|&site| patch_of[site] = kept);
            let patch = &mut patches[kept];
            patch.sites.extend(sites);
            patch.change += change;
            let mut levels = best.levels.clone();
            patch.sites.iter().for_each(|&site| levels[site] = other.levels[site]);
            let is_possible =
                prepared.obeys_rules(&levels) && prepared.capacity_of(&levels) >= prepared.needed_capacity();
            if patch.change < 0.0
                && levels != best.levels
                && is_possible
                && self.is_new(&levels)
                && let Some(better) = self.complete_near(levels, best.cost, clock)
            {
                (best, patch.change) = (better, 0.0);
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use conloc_model::{Candidate, Problem, SizeOption};

    use super::*;

    #[test]
    fn two_plans_that_are_each_right_in_one_town_give_the_optimum() {
        let (customers, depots) = ([0.0, 100.0], [1.0, 5.0, 101.0, 104.0]);
        let sites = vec![Candidate::new(vec![SizeOption::new(2.0, 10.0)], 0.0); depots.len()];
        let costs = customers.iter().flat_map(|at: &f64| depots.map(|depot| (at - depot).abs()));
        let problem = Problem::new(vec![2.0; 2], sites, costs.collect()).unwrap();
        let (prepared, clock) = (Prepared::new(&problem), Clock::unlimited());
        let mut plans = PlanSearch::new(&prepared);
        let [best, other] = [[1, 0, 0, 1], [0, 1, 1, 0]]
            .map(|levels| plans.complete(levels.to_vec(), |_, _| 0.0, f64::INFINITY, &clock).unwrap());
        assert_eq!(plans.blend(best, &other, |_| 5.0, &clock).levels, [1, 0, 1, 0]);
    }
}
