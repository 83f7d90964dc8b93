//! Rounding a split routing in stages. The large flows settle first, and the smaller ones are routed again around them.
//!
//! Rounding all at once would leave overloads as large as the largest split flow, often far from the room that it frees.

use conloc_engine::{Clock, FLOW_ROUNDING, Level, Menu, Prepared, Routed, Routing, Transport};

/// A stage settles the flows above this share of the largest that is still split.
const STAGE: f64 = 0.7;
/// With fewer flows to a site, routing has too little to work with.
const MIN_FLOWS_PER_SITE: usize = 3;

/// Each flow's site, which may overload some. `routing` must be solved for `levels`.
pub(super) fn rounded_in_stages(routing: &Routing, levels: &[Level], clock: &Clock) -> Vec<usize> {
    let mut homes = vec![0; routing.prepared.amounts.len()];
    for scenario in 0..routing.transports.len() {
        let mut stages = Stages::new(routing, levels, scenario);
        loop {
            stages.unsettled.iter().for_each(|it| homes[it.flow] = stages.open[it.home].site);
            if !stages.settle_largest(&mut homes) || !stages.route_the_rest(clock) {
                break;
            }
        }
    }
    homes
}

struct Open {
    site: usize,
    /// What the settled flows leave.
    room: f64,
    price: f64,
}

struct Unsettled {
    flow: usize,
    amount: f64,
    /// The open site that has most of it, and the share that it has.
    home: usize,
    share: f64,
}

struct Stages<'a> {
    prepared: &'a Prepared<'a>,
    scenario: usize,
    open: Vec<Open>,
    /// In order.
    unsettled: Vec<Unsettled>,
}

impl<'a> Stages<'a> {
    fn new(routing: &Routing<'a>, levels: &[Level], scenario: usize) -> Self {
        let (prepared, transport) = (routing.prepared, &routing.transports[scenario]);
        let open = |site: usize| {
            // With a queue or a least load, the load that the split routing chose is the one to keep to.
            let (menu, load) = (&prepared.menus[site], transport.load(site) * (1.0 + FLOW_ROUNDING));
            Open { site, room: if menu.is_plain() { menu.capacity[levels[site] as usize] } else { load }, price: 0.0 }
        };
        let unsettled = |flow: usize| Unsettled { flow, amount: prepared.amounts[flow], home: 0, share: 0.0 };
        let sites = Vec::from_iter((0..levels.len()).filter(|&site| levels[site] > 0));
        let mut stages = Self {
            prepared,
            scenario,
            open: sites.iter().copied().map(open).collect(),
            unsettled: prepared.scenarios[scenario].clone().map(unsettled).collect(),
        };
        stages.read(transport, sites);
        stages
    }

    /// Takes over a routing of the unsettled flows, in which the open sites are these `sites`.
    fn read(&mut self, transport: &Transport, sites: impl IntoIterator<Item = usize>) {
        self.unsettled.iter_mut().for_each(|it| it.share = 0.0);
        for (index, site) in sites.into_iter().enumerate() {
            self.open[index].price = transport.price(site);
            for share in transport.shares(site) {
                let it = &mut self.unsettled[share.flow as usize];
                if share.amount / it.amount > it.share {
                    (it.home, it.share) = (index, share.amount / it.amount);
                }
            }
        }
    }

    /// False if no stage is left, or a flow fits nowhere.
    fn settle_largest(&mut self, homes: &mut [usize]) -> bool {
        let split = self.unsettled.iter().filter(|it| it.share < 1.0 - FLOW_ROUNDING);
        let threshold = STAGE * split.map(|it| it.amount).fold(0.0, f64::max);
        let mut settling = Vec::from_iter(self.unsettled.extract_if(.., |it| it.amount > threshold));
        if settling.is_empty() || self.unsettled.len() <= MIN_FLOWS_PER_SITE * self.open.len() {
            return false;
        }
        settling.sort_by(|a, b| b.share.total_cmp(&a.share));
        for Unsettled { flow, amount, home, .. } in settling {
            let cost = |&index: &usize| self.prepared.row(flow)[self.open[index].site] + self.open[index].price;
            let fits = |index: &usize| self.open[*index].room >= amount && cost(index).is_finite();
            let cheapest = || (0..self.open.len()).filter(fits).min_by(|a, b| cost(a).total_cmp(&cost(b)));
            let Some(index) = Some(home).filter(fits).or_else(cheapest) else { return false };
            homes[flow] = self.open[index].site;
            self.open[index].room -= amount;
        }
        true
    }

    /// False if they no longer fit, or time is up.
    fn route_the_rest(&mut self, clock: &Clock) -> bool {
        let mut amounts = vec![0.0; self.prepared.amounts.len()];
        self.unsettled.iter().for_each(|it| amounts[it.flow] = it.amount);
        let menus = self.open.iter().map(|open| Menu::free(open.room)).collect();
        let part = self.prepared.part(&amounts, menus, |flow, index| self.prepared.row(flow)[self.open[index].site]);
        clock.spend((2 * part.costs.len() + amounts.len()) as u64);
        let mut rest = Routing::new(&part);
        let guess = |_, index: usize| self.open[index].price.max(0.0);
        let is_routed =
            matches!(rest.solve_with_prices(&part.lowest_levels(), guess, f64::INFINITY, clock), Routed::Optimal(_));
        if is_routed {
            self.read(&rest.transports[self.scenario], 0..self.open.len());
        }
        is_routed
    }
}

#[cfg(test)]
mod tests {
    use conloc_model::{Candidate, Problem, SizeOption};

    use super::*;

    /// The split routing fills the cheap site with the small flows and 40 of the large flow's 60.
    #[test]
    fn small_flows_make_room_for_a_large_one() {
        let amounts = [vec![60.0], vec![1.0; 40]].concat();
        let costs = [vec![0.0, 1.0], [0.0, 2.0].repeat(40)].concat();
        let sites = [80.0, 20.0].map(|capacity| Candidate::new(vec![SizeOption::new(capacity, 1.0)], 0.0));
        let problem = Problem::new(amounts.clone(), sites.to_vec(), costs).unwrap();
        let (prepared, clock) = (Prepared::new(&problem), Clock::unlimited());
        let mut routing = Routing::new(&prepared);
        assert!(matches!(routing.solve(&[1, 1], f64::INFINITY, &clock), Routed::Optimal(_)));
        let homes = rounded_in_stages(&routing, &[1, 1], &clock);
        let load = |site| homes.iter().zip(&amounts).filter(|&(&home, _)| home == site).map(|it| it.1).sum::<f64>();
        assert_eq!([load(0), load(1)], [80.0, 20.0]);
    }
}
