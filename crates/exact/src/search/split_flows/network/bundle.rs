//! Steps for prices that are dear to try: a proximal bundle method, with one model for each district.
//!
//! Every offer that a district has made shows what it can earn at any prices. A step goes to where those offers promise
//! the highest bound, less a penalty for its length.

use conloc_engine::{Clock, Level};

/// Each district's offers are balanced against the others' this often.
const PASSES: usize = 100;
/// An offer is forgotten once it has had no weight in this many steps.
const MAX_IDLE_STEPS: usize = 6;

/// One way for a district to act.
#[derive(Clone)]
pub(super) struct Offer {
    pub district: usize,
    /// What it is paid for, by position among the prices. Using up a limit counts as negative.
    pub supplies: Vec<(usize, f64)>,
    pub cost: f64,
    /// The sites that it opens.
    pub sizes: Vec<(usize, Level)>,
}

impl Offer {
    fn revenue(&self, prices: &[f64]) -> f64 {
        self.supplies.iter().map(|&(item, amount)| amount * prices[item]).sum()
    }

    fn profit(&self, prices: &[f64]) -> f64 {
        self.revenue(prices) - self.cost
    }
}

#[derive(Clone)]
struct Entry {
    offer: Offer,
    /// In the last step. A district's weights sum to 1.
    weight: f64,
    idle_steps: usize,
    /// By entry: by how much a step of length 1 lowers its profit, per unit of this one's weight.
    overlaps: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Bundle {
    /// By price: what all districts together should supply, and how far a unit of shortfall moves the price.
    needs: Vec<f64>,
    scales: Vec<f64>,
    entries: Vec<Entry>,
    districts: usize,
}

impl Bundle {
    pub fn new(needs: Vec<f64>, scales: Vec<f64>) -> Self {
        Self { needs, scales, entries: Vec::new(), districts: 0 }
    }

    pub fn add(&mut self, offer: Offer, clock: &Clock) {
        let mut scaled = vec![0.0; self.needs.len()];
        offer.supplies.iter().for_each(|&(item, amount)| scaled[item] += amount * self.scales[item]);
        let overlap = |other: &Offer| other.revenue(&scaled);
        let mut overlaps = Vec::from_iter(self.entries.iter().map(|entry| overlap(&entry.offer)));
        self.entries.iter_mut().zip(&overlaps).for_each(|(entry, &overlap)| entry.overlaps.push(overlap));
        overlaps.push(overlap(&offer));
        clock.spend(self.entries.iter().map(|entry| entry.offer.supplies.len() as u64).sum());
        let is_first = self.entries.iter().all(|entry| entry.offer.district != offer.district);
        self.districts = self.districts.max(offer.district + 1);
        self.entries.push(Entry { offer, weight: f64::from(is_first), idle_steps: 0, overlaps });
    }

    /// The most profitable offer that this district has made.
    pub fn best_offer(&self, district: usize, prices: &[f64]) -> Option<&Offer> {
        let offers = self.entries.iter().map(|entry| &entry.offer).filter(|offer| offer.district == district);
        offers.map(|offer| (offer.profit(prices), offer)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, offer)| offer)
    }

    /// The bound at these prices is no higher.
    pub fn promise(&self, prices: &[f64]) -> f64 {
        self.payments(prices).sum::<f64>() - self.best_offers(prices).map(|offer| offer.profit(prices)).sum::<f64>()
    }

    /// By price: what meeting the need would earn.
    pub fn payments(&self, prices: &[f64]) -> impl Iterator<Item = f64> {
        self.needs.iter().zip(prices).map(|(need, price)| need * price)
    }

    fn best_offers(&self, prices: &[f64]) -> impl Iterator<Item = &Offer> {
        (0..self.districts).filter_map(move |district| self.best_offer(district, prices))
    }

    /// The offers that the last step mixed, with their weights.
    fn mixture(&self) -> impl Iterator<Item = (&Offer, f64)> {
        self.entries.iter().filter(|entry| entry.weight > 0.0).map(|entry| (&entry.offer, entry.weight))
    }

    /// The district's offer at a `place` from 0 to 1 in the mixture.
    pub fn offer_at(&self, district: usize, mut place: f64) -> Option<&Offer> {
        for (offer, weight) in self.mixture().filter(|(offer, _)| offer.district == district) {
            place -= weight;
            if place <= 0.0 {
                return Some(offer);
            }
        }
        None
    }

    /// By price: how much of its need these offers, with these weights, leave unmet.
    fn shortfalls<'o>(&self, offers: impl Iterator<Item = (&'o Offer, f64)>) -> Vec<f64> {
        let mut shortfalls = self.needs.clone();
        for (offer, weight) in offers {
            offer.supplies.iter().for_each(|&(item, amount)| shortfalls[item] -= weight * amount);
        }
        shortfalls
    }

    /// What a step of length 1 from these prices would gain if no district changed its offer.
    pub fn slope(&self, prices: &[f64]) -> f64 {
        let shortfalls = self.shortfalls(self.best_offers(prices).map(|offer| (offer, 1.0)));
        shortfalls.iter().zip(&self.scales).map(|(shortfall, scale)| shortfall * shortfall * scale).sum()
    }

    fn moved(&self, centre: &[f64], length: f64) -> Vec<f64> {
        let moves =
            self.shortfalls(self.mixture()).into_iter().zip(&self.scales).map(|(shortfall, scale)| shortfall * scale);
        centre.iter().zip(moves).map(|(price, step)| price + length * step).collect()
    }

    /// The prices to try next. None is negative.
    pub fn step(&mut self, centre: &[f64], length: f64, clock: &Clock) -> Vec<f64> {
        let prices = self.moved(centre, length);
        let mut profits = Vec::from_iter(self.entries.iter().map(|entry| entry.offer.profit(&prices)));
        let mut by_district = vec![Vec::new(); self.districts];
        self.entries.iter().enumerate().for_each(|(index, entry)| by_district[entry.offer.district].push(index));
        for _ in 0..PASSES {
            by_district.iter().for_each(|members| self.shift_weight(members, length, &mut profits));
        }
        clock.spend((PASSES * self.districts * self.entries.len()) as u64);
        self.forget_idle_offers();
        self.moved(centre, length).into_iter().map(|price| price.max(0.0)).collect()
    }

    /// From the least profitable of one district's entries to the most, until the prices that follow make them equal.
    fn shift_weight(&mut self, members: &[usize], length: f64, profits: &mut [f64]) {
        let by_profit = |a: &usize, b: &usize| profits[*a].total_cmp(&profits[*b]);
        let worst = members.iter().copied().filter(|&index| self.entries[index].weight > 0.0).min_by(by_profit);
        let (Some(from), Some(to)) = (worst, members.iter().copied().max_by(by_profit)) else { return };
        if profits[to] <= profits[from] {
            return;
        }
        let (giver, taker) = (&self.entries[from], &self.entries[to]);
        let curvature = length * (giver.overlaps[from] + taker.overlaps[to] - 2.0 * giver.overlaps[to]).max(0.0);
        let weight = ((profits[to] - profits[from]) / curvature).min(giver.weight);
        for (profit, (gained, lost)) in profits.iter_mut().zip(taker.overlaps.iter().zip(&giver.overlaps)) {
            *profit -= length * weight * (gained - lost);
        }
        self.entries[from].weight -= weight;
        self.entries[to].weight += weight;
    }

    fn forget_idle_offers(&mut self) {
        for entry in &mut self.entries {
            entry.idle_steps = if entry.weight > 0.0 { 0 } else { entry.idle_steps + 1 };
        }
        for index in (0..self.entries.len()).rev() {
            if self.entries[index].idle_steps > MAX_IDLE_STEPS {
                self.entries.swap_remove(index);
                self.entries.iter_mut().for_each(|entry| _ = entry.overlaps.swap_remove(index));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two districts can each serve the one flow, for 3 and for 5. Any price between those gives the best bound.
    #[test]
    fn a_long_step_stops_where_the_offers_promise_no_more() {
        let (mut bundle, clock) = (Bundle::new(vec![1.0], vec![1.0]), Clock::unlimited());
        for (district, cost) in [3.0, 5.0].into_iter().enumerate() {
            bundle.add(Offer { district, supplies: vec![], cost: 0.0, sizes: vec![] }, &clock);
            bundle.add(Offer { district, supplies: vec![(0, 1.0)], cost, sizes: vec![(district, 1)] }, &clock);
        }
        for (centre, length, expected) in [(0.0, 1.0, 1.0), (0.0, 100.0, 3.0), (9.0, 100.0, 5.0)] {
            let prices = bundle.step(&[centre], length, &clock);
            assert!((prices[0] - expected).abs() < 1e-9, "{prices:?} from {centre}");
            assert!((bundle.promise(&prices) - expected.min(3.0)).abs() < 1e-9);
        }
        assert_eq!(bundle.offer_at(0, 0.5).unwrap().sizes, [(0, 1)]);
    }
}
