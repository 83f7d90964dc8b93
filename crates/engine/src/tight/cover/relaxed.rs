//! The cover's LP relaxation: a price for capacity, one for a connection, and each site's best level at those prices.

use super::items::{Items, Offer};

/// The search for the price of a connection takes at most this many LPs, which lets its stride grow by 2^40 and more.
const MAX_PRICE_TRIALS: usize = 30;
const STRIDE_GROWTH: f64 = 4.0;
/// Where the peak is at 0, each solve would come nearer to it, until the price underflowed. It stops below this.
const LEAST_PRICE: f64 = 1e-100;
/// Ties at the peak itself could fall on the wrong side.
const SHORT_OF_PEAK: f64 = 0.99;

/// The LP's solution, rounded up to whole levels. Those are the items' chosen offers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Relaxed {
    pub price: f64,
    pub connection_price: f64,
    /// A lower bound on every choice that is allowed.
    pub value: f64,
    pub spare: f64,
    pub connections: i32,
    /// Before rounding up.
    fractional_connections: f64,
}

/// Moving a site to the next level on the lower hull of value against capacity.
#[derive(Debug, Clone, Copy)]
struct Step {
    rate: f64,
    capacity: f64,
    /// Positions in the items' sites and offers.
    site: u32,
    offer: u32,
}

impl Step {
    /// Rates are not negative, so their bits are in order.
    fn rank(&self) -> (u64, u32) {
        (self.rate.to_bits(), self.offer)
    }
}

/// A price that moves a little from one solve to the next.
#[derive(Debug, Clone, Copy, Default)]
struct Tracked {
    last: f64,
    drift: f64,
}

impl Tracked {
    fn note(&mut self, price: f64) {
        self.drift = 0.8 * self.drift + 0.2 * (price - self.last).abs();
        self.last = price;
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct RelaxedSolver {
    price: Tracked,
    connection_price: Tracked,
    steps: Vec<Step>,
    window: Vec<Step>,
}

/// The step that first makes up the `missing` capacity, in the order of their rates. The last if none does.
fn critical_step(mut steps: &mut [Step], mut missing: f64) -> Option<Step> {
    let mut critical = None;
    while !steps.is_empty() && missing > 0.0 {
        let (below, &mut pivot, above) = steps.select_nth_unstable_by_key(steps.len() / 2, Step::rank);
        let gained: f64 = below.iter().map(|step| step.capacity).sum();
        if gained >= missing {
            steps = below;
        } else {
            critical = Some(pivot);
            missing -= gained + pivot.capacity;
            steps = above;
        }
    }
    critical
}

impl RelaxedSolver {
    /// `None` if no choice covers the flow.
    pub fn solve(&mut self, items: &mut Items, tolerance: f64) -> Option<Relaxed> {
        if !items.counts_matter {
            return self.solve_at(items, 0.0);
        } else if items.most_count < 0 {
            return None;
        }
        let capacity_was_free = self.price.last == 0.0 && items.counts_by_ones;
        let relaxed = match capacity_was_free.then(|| self.solve_by_count_alone(items)).flatten() {
            Some(relaxed) => relaxed,
            None => self.seek_connection_price(items, tolerance)?,
        };
        // A price that has run away, because no choice obeys the limit, would spoil the next solve.
        if relaxed.connections <= items.most_count {
            self.connection_price.note(relaxed.connection_price);
        }
        Some(relaxed)
    }

    /// Opens the sites that gain most. If they happen to cover the flow, that is the optimum.
    fn solve_by_count_alone(&mut self, items: &mut Items) -> Option<Relaxed> {
        self.steps.clear();
        for (index, site) in (0..).zip(&mut items.sites) {
            let (first, end) = (site.offers().start, site.offers().end);
            let adds_one = items.offers[end - 1].connections > 0;
            let best =
                best_offer(&items.offers[first + usize::from(adds_one)..end], 0.0) + first + usize::from(adds_one);
            site.chosen = if adds_one { first } else { best } as u32;
            if adds_one {
                let rate = items.offers[best].value - items.offers[first].value;
                self.steps.push(Step { rate, capacity: 0.0, site: index, offer: best as u32 });
            }
        }
        items.work += 8 * items.offers.len() as u64;
        let gaining = self.steps.iter().filter(|step| step.rate < 0.0).count();
        let count = gaining.min(items.most_count as usize);
        let mut connection_price = 0.0;
        if count < self.steps.len() {
            let by_rate = |a: &Step, b: &Step| a.rate.total_cmp(&b.rate).then(a.offer.cmp(&b.offer));
            let (opened, first_left, _) = self.steps.select_nth_unstable_by(count, by_rate);
            let last_opened = opened.iter().map(|step| step.rate).reduce(f64::max).unwrap_or(first_left.rate);
            if count < gaining {
                // Any price between the two is optimal. The middle serves fixing on both sides.
                connection_price = -0.5 * (last_opened + first_left.rate);
            }
        }
        for step in &self.steps[..count] {
            items.sites[step.site as usize].chosen = step.offer;
        }
        let Offer { capacity, value, connections, .. } = items.total();
        let (spare, fractional_connections) = (capacity - items.needed, connections.into());
        (spare >= 0.0).then_some(Relaxed {
            price: 0.0,
            connection_price,
            value,
            spare,
            connections,
            fractional_connections,
        })
    }

    /// The value is concave in the price of a connection, and its slope is the excess of connections. This ends near the peak,
    /// on the side where the limit holds, so that the search has a choice to start from.
    fn seek_connection_price(&mut self, items: &mut Items, tolerance: f64) -> Option<Relaxed> {
        let most = f64::from(items.most_count);
        let slope = |at: &Relaxed| at.fractional_connections - most;
        let typical = items.offers.iter().map(|offer| offer.value.abs()).sum::<f64>() / items.offers.len() as f64;
        let mut stride = self.connection_price.drift.max(1e-4 * typical).max(LEAST_PRICE);
        let mut last = self.solve_at(items, self.connection_price.last)?;
        let (mut too_low, mut enough) = (None, None);
        for _ in 0..MAX_PRICE_TRIALS {
            *(if slope(&last) > 0.0 { &mut too_low } else { &mut enough }) = Some(last);
            let next = match (too_low, enough) {
                (_, Some(high)) if -slope(&high) * high.connection_price <= tolerance => break,
                (_, Some(high)) if high.connection_price <= LEAST_PRICE => break,
                (Some(low), Some(high)) => {
                    // Where the two tangents meet.
                    let width = high.connection_price - low.connection_price;
                    let to_peak = (low.value + slope(&low) * width - high.value) / (slope(&low) - slope(&high));
                    if -slope(&high) * to_peak <= tolerance.max(1e-12 * high.value.abs()) || to_peak.is_nan() {
                        break;
                    }
                    high.connection_price - SHORT_OF_PEAK * to_peak.min(width)
                }
                _ => (last.connection_price + stride.copysign(slope(&last))).max(0.0),
            };
            stride *= STRIDE_GROWTH;
            last = self.solve_at(items, next)?;
        }
        match enough {
            Some(high) if high.connection_price != last.connection_price => self.solve_at(items, high.connection_price),
            _ => Some(last),
        }
    }

    fn solve_at(&mut self, items: &mut Items, connection_price: f64) -> Option<Relaxed> {
        let mut missing = items.needed;
        for site in &mut items.sites {
            let best = site.offers().start + best_offer(&items.offers[site.offers()], connection_price);
            site.chosen = best as u32;
            missing -= items.offers[best].capacity;
        }
        items.work += 3 * items.offers.len() as u64;
        let mut critical = None;
        if missing > 0.0 {
            self.list_steps(items, connection_price);
            critical = self.find_critical_step(missing);
        }
        // The critical step's connections per unit of capacity.
        let mut density = 0.0;
        if let Some(critical) = critical {
            for step in self.steps.iter().filter(|step| step.rank() < critical.rank()) {
                items.sites[step.site as usize].chosen = step.offer;
            }
            let before = std::mem::replace(&mut items.sites[critical.site as usize].chosen, critical.offer);
            let added = items.offers[critical.offer as usize].connections - items.offers[before as usize].connections;
            density = f64::from(added) / critical.capacity;
        }
        let price = critical.map_or(0.0, |step| step.rate);
        self.price.note(price);
        let total = items.total();
        // Summed in another order, the steps can fall short by rounding alone.
        let spare = Some(total.capacity - items.needed).filter(|&spare| spare >= -items.rounding)?.max(0.0);
        let excess = f64::from(total.connections - items.most_count);
        Some(Relaxed {
            price,
            connection_price,
            value: total.value - price * spare + connection_price * excess,
            spare,
            connections: total.connections,
            fractional_connections: f64::from(total.connections) - density * spare,
        })
    }

    /// Each site's steps up from its chosen offer, in order.
    fn list_steps(&mut self, items: &mut Items, connection_price: f64) {
        self.steps.clear();
        for (index, site) in (0..).zip(&items.sites) {
            let (mut from, end, mut last_rate) = (site.chosen as usize, site.offers().end, 0.0);
            while from + 1 < end {
                let start = &items.offers[from];
                let change = |to: &Offer| {
                    (priced(to, connection_price) - priced(start, connection_price), to.capacity - start.capacity)
                };
                let (mut to, (mut rise, mut capacity)) = (from + 1, change(&items.offers[from + 1]));
                for other in from + 2..end {
                    let (other_rise, other_capacity) = change(&items.offers[other]);
                    if other_rise * capacity <= rise * other_capacity {
                        (to, rise, capacity) = (other, other_rise, other_capacity);
                    }
                }
                let rate = rise / capacity;
                last_rate = if rate > last_rate { rate } else { last_rate };
                self.steps.push(Step { rate: last_rate, capacity, site: index, offer: to as u32 });
                from = to;
            }
        }
        items.work += 15 * self.steps.len() as u64;
    }

    /// Looks first among the steps near the last price, which mostly hold the answer.
    fn find_critical_step(&mut self, missing: f64) -> Option<Step> {
        let (low, high) = (self.price.last - 3.0 * self.price.drift, self.price.last + 3.0 * self.price.drift);
        self.window.resize(self.steps.len(), *self.steps.first()?);
        let (mut below, mut count) = (0.0, 0);
        for step in &self.steps {
            below += step.capacity * f64::from(u8::from(step.rate < low));
            self.window[count] = *step;
            count += usize::from((step.rate >= low) & (step.rate <= high));
        }
        let within: f64 = self.window[..count].iter().map(|step| step.capacity).sum();
        if below < missing && missing <= below + within {
            return critical_step(&mut self.window[..count], missing - below);
        }
        self.window.copy_from_slice(&self.steps);
        critical_step(&mut self.window, missing)
    }
}

fn priced(offer: &Offer, connection_price: f64) -> f64 {
    offer.value + connection_price * f64::from(offer.connections)
}

/// The position of the offer of least value; among equals, the largest.
#[inline]
fn best_offer(offers: &[Offer], connection_price: f64) -> usize {
    let (mut best, mut least) = (0, priced(&offers[0], connection_price));
    for (position, offer) in offers.iter().enumerate().skip(1) {
        let value = priced(offer, connection_price);
        best = std::hint::select_unpredictable(value <= least, position, best);
        least = if value < least { value } else { least };
    }
    best
}
