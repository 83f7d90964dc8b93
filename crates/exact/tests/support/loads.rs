//! The least cost of operating one choice of sizes in one scenario, under every rule about loads.
//! It shares nothing with the engine but the model's formula for a queue, which `queues.rs` holds against a simulation.

use conloc_model::{FlowGroup, Operation, Problem};

/// Sums of loads may miss a limit by this share.
const ROUNDING: f64 = 1e-12;
/// A queue's load stays this share of its capacity below full use.
const LEAST_IDLE_SHARE: f64 = 1e-9;

/// An open site, or the way of leaving flow unserved.
struct Outlet {
    /// By flow, with handling.
    unit_costs: Vec<f64>,
    least: f64,
    most: f64,
    capacity: f64,
    operation: Operation,
}

impl Outlet {
    fn waiting(&self, load: f64) -> f64 {
        if !self.operation.has_queues() {
            return 0.0;
        }
        self.operation.waiting_cost * self.operation.expected_queue(load.min(self.most), self.capacity)
    }

    /// The most that any load earns at this price, by golden-section search.
    fn earnings(&self, price: f64) -> f64 {
        let earned = |load: f64| price * load - self.waiting(load);
        let (mut low, mut high) = (self.least, self.most);
        let at_the_ends = earned(low).max(earned(high));
        if !self.operation.has_queues() {
            return at_the_ends;
        }
        for _ in 0..50 {
            let step = 0.382 * (high - low);
            if earned(low + step) < earned(high - step) { low += step } else { high -= step }
        }
        at_the_ends.max(earned(low))
    }
}

pub struct Scenario<'a> {
    amounts: &'a [f64],
    outlets: Vec<Outlet>,
}

impl<'a> Scenario<'a> {
    /// `capacities` is by site, with `None` for a closed one.
    pub fn new(problem: &'a Problem, group: &FlowGroup, capacities: &[Option<f64>]) -> Self {
        let (amounts, operation) = (&problem.amounts()[group.flows.clone()], problem.operation());
        let total: f64 = amounts.iter().sum();
        let usable = operation.max_use.min(if operation.has_queues() { 1.0 - LEAST_IDLE_SHARE } else { 1.0 });
        let mut outlets = Vec::new();
        for (site, (candidate, capacity)) in problem.sites().iter().zip(capacities).enumerate() {
            let Some(capacity) = *capacity else { continue };
            let unit_costs = group.flows.clone().map(|flow| problem.unit_costs(flow)[site] + candidate.handling_cost);
            let (least, most) = (candidate.min_load, (usable * capacity).min(total));
            outlets.push(Outlet { unit_costs: unit_costs.collect(), least, most, capacity, operation });
        }
        outlets.extend(problem.unserved_cost().map(|price| Outlet {
            unit_costs: vec![price; amounts.len()],
            least: 0.0,
            most: total,
            capacity: total,
            operation: Operation::default(),
        }));
        Self { amounts, outlets }
    }

    fn flows(&self) -> impl Iterator<Item = (usize, f64)> {
        self.amounts.iter().copied().enumerate().filter(|&(_, amount)| amount > 0.0)
    }

    /// Hall's conditions: each set of outlets holds the flows confined to it, and is reached by enough for its least loads.
    pub fn can_be_split(&self) -> bool {
        let reach = |flow: usize| -> usize {
            let reached = self.outlets.iter().enumerate().filter(|(_, outlet)| outlet.unit_costs[flow].is_finite());
            reached.map(|(index, _)| 1 << index).sum()
        };
        let holds = |set: usize| {
            let members = || self.outlets.iter().enumerate().filter(|(index, _)| set >> index & 1 == 1);
            let most: f64 = members().map(|(_, outlet)| outlet.most).sum();
            let least: f64 = members().map(|(_, outlet)| outlet.least).sum();
            let confined: f64 = self.flows().filter(|&(flow, _)| reach(flow) & !set == 0).map(|flow| flow.1).sum();
            let reaching: f64 = self.flows().filter(|&(flow, _)| reach(flow) & set != 0).map(|flow| flow.1).sum();
            confined * (1.0 - ROUNDING) <= most && least * (1.0 - ROUNDING) <= reaching.min(most)
        };
        (0..1 << self.outlets.len()).all(holds)
    }

    /// Maximises the dual over the outlets' prices, or stops once it passes `enough`. Needs [`Self::can_be_split`].
    ///
    /// The dual is L♮-concave (Murota), so prices are best on a grid if no set of them gains from one step up or down.
    pub fn split_cost(&self, enough: f64) -> f64 {
        let total: f64 = self.amounts.iter().sum();
        let unit_costs = self.outlets.iter().flat_map(|outlet| &outlet.unit_costs).filter(|cost| cost.is_finite());
        let waiting: f64 = self.outlets.iter().map(|outlet| outlet.waiting(0.5 * outlet.most)).sum();
        let scale = unit_costs.copied().fold(waiting / total, f64::max);
        if total == 0.0 || scale == 0.0 {
            return 0.0;
        }
        let mut prices = vec![0.0; self.outlets.len()];
        let mut value = self.best_step(&prices, 0.0).0;
        let (mut step, mut gained_before) = (scale, false);
        while step > 1e-14 * scale && value < enough {
            let (stepped, set, change) = self.best_step(&prices, step);
            let largest_price = prices.iter().fold(step, |most, price| price.abs().max(most));
            let gains =
                stepped > value + 1e-14 * value.abs() + 4.0 * ROUNDING * step * total + 1e-15 * largest_price * total;
            if gains {
                value = stepped;
                prices.iter_mut().enumerate().for_each(|(index, price)| *price += change * (set >> index & 1) as f64);
            }
            step *= if !gains {
                0.5
            } else if gained_before {
                2.0
            } else {
                1.0
            };
            gained_before = gains;
        }
        value.max(0.0)
    }

    /// The best dual value one step away, the set of prices to change, and the change.
    fn best_step(&self, prices: &[f64], step: f64) -> (f64, usize, f64) {
        let earnings = |change: f64| {
            Vec::from_iter(self.outlets.iter().zip(prices).map(|(outlet, price)| outlet.earnings(price + change)))
        };
        let (unchanged, mut best) = (earnings(0.0), (f64::NEG_INFINITY, 0, 0.0));
        for change in [step, -step] {
            let changed = earnings(change);
            for set in 1..1usize << prices.len() {
                let is_in = |index: usize| set >> index & 1 == 1;
                let priced = |flow: usize, index: usize| {
                    self.outlets[index].unit_costs[flow] + prices[index] + if is_in(index) { change } else { 0.0 }
                };
                let cheapest = |flow| (0..prices.len()).map(|index| priced(flow, index)).fold(f64::INFINITY, f64::min);
                let paid: f64 = self.flows().map(|(flow, amount)| amount * cheapest(flow)).sum();
                let earned: f64 =
                    (0..prices.len()).map(|index| if is_in(index) { changed[index] } else { unchanged[index] }).sum();
                if paid - earned > best.0 {
                    best = (paid - earned, set, change);
                }
            }
        }
        best
    }

    /// Tries every assignment of whole flows. Infinite if none fits.
    pub fn unsplit_cost(&self) -> f64 {
        self.assign(&Vec::from_iter(self.flows()), &mut vec![0.0; self.outlets.len()])
    }

    fn assign(&self, flows: &[(usize, f64)], loads: &mut [f64]) -> f64 {
        let Some((&(flow, amount), rest)) = flows.split_first() else {
            let cost = |(outlet, &load): (&Outlet, &f64)| {
                if load < outlet.least * (1.0 - ROUNDING) { f64::INFINITY } else { outlet.waiting(load) }
            };
            return self.outlets.iter().zip(&*loads).map(cost).sum();
        };
        let mut best = f64::INFINITY;
        for (index, outlet) in self.outlets.iter().enumerate() {
            let before = loads[index];
            if outlet.unit_costs[flow].is_finite() && (before + amount) * (1.0 - ROUNDING) <= outlet.most {
                loads[index] += amount;
                best = best.min(amount * outlet.unit_costs[flow] + self.assign(rest, loads));
                loads[index] = before;
            }
        }
        best
    }
}
