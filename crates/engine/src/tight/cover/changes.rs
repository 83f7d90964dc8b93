//! The ways to depart from the LP's choice, site by site, cheapest per unit of capacity first.

use super::items::{FreeSite, Items};
use super::relaxed::Relaxed;

/// The search mostly ends within this many sites, so the others are sorted only if it gets to them.
const FIRST_BATCH: usize = 16;

/// Another offer in place of a site's chosen one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Change {
    pub offer: u32,
    pub capacity: f64,
    pub connections: i32,
    /// The rise in reduced value.
    pub loss: f64,
}

#[inline]
pub(super) fn changes_of<'a>(
    items: &'a Items,
    site: &FreeSite,
    relaxed: &Relaxed,
) -> impl Iterator<Item = Change> + use<'a> {
    let (chosen, Relaxed { price, connection_price, .. }) = (site.chosen as usize, *relaxed);
    let now = items.offers[chosen];
    // Skips the chosen offer without a branch, which would be hard to predict.
    (site.offers().start..site.offers().end - 1).map(move |other| {
        let position = other + usize::from(other >= chosen);
        let offer = &items.offers[position];
        let (capacity, connections) = (offer.capacity - now.capacity, offer.connections - now.connections);
        let loss = offer.value - now.value - price * capacity + connection_price * f64::from(connections);
        Change { offer: position as u32, capacity, connections, loss: if loss > 0.0 { loss } else { 0.0 } }
    })
}

/// The best that some sites' changes can do.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reach {
    pub least_loss: f64,
    /// The least loss per unit of capacity added, and per unit given up.
    pub up: f64,
    pub down: f64,
    /// The most capacity that they can give up.
    pub removable: f64,
}

fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

impl Reach {
    const NONE: Self = Self { least_loss: f64::INFINITY, up: f64::INFINITY, down: f64::INFINITY, removable: 0.0 };

    fn with(self, other: &Self) -> Self {
        Self {
            least_loss: lesser(self.least_loss, other.least_loss),
            up: lesser(self.up, other.up),
            down: lesser(self.down, other.down),
            removable: self.removable + other.removable,
        }
    }
}

/// A site whose level could change.
#[derive(Debug, Clone, Copy)]
pub(super) struct Changeable {
    pub site: usize,
    pub least_loss: f64,
    /// That of the sites that follow it.
    pub later: Reach,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Agenda {
    /// By free site.
    reaches: Vec<Reach>,
    /// The upper half of a rate's bits, then the site: one comparison orders them.
    order: Vec<u64>,
    /// The sorted start of `order`.
    sorted: Vec<Changeable>,
}

fn site_of(key: u64) -> usize {
    key as u32 as usize
}

impl Agenda {
    /// Lists the sites with a change that loses less than `limit`.
    pub fn begin(&mut self, items: &Items, relaxed: &Relaxed, limit: f64) {
        self.reaches.clear();
        self.sorted.clear();
        self.order.resize(items.sites.len(), 0);
        let mut count = 0;
        for (index, site) in (0..).zip(&items.sites) {
            let mut reach = Reach::NONE;
            for Change { capacity, loss, .. } in changes_of(items, site, relaxed) {
                let rate = loss / capacity.abs();
                let only_if = |holds: bool| std::hint::select_unpredictable(holds, rate, f64::INFINITY);
                reach.least_loss = lesser(reach.least_loss, loss);
                reach.up = lesser(reach.up, only_if(capacity > 0.0));
                reach.down = lesser(reach.down, only_if(capacity < 0.0));
                reach.removable = -lesser(-reach.removable, capacity);
            }
            self.reaches.push(reach);
            self.order[count] = lesser(reach.up, reach.down).to_bits() >> 32 << 32 | index;
            count += usize::from(reach.least_loss < limit);
        }
        self.order.truncate(count);
    }

    /// Positions must be asked for in order.
    pub fn get(&mut self, position: usize) -> Option<Changeable> {
        if position == self.sorted.len() && position < self.order.len() {
            self.sort_next_batch();
        }
        self.sorted.get(position).copied()
    }

    fn sort_next_batch(&mut self) {
        let start = self.sorted.len();
        let unsorted = &mut self.order[start..];
        let size = FIRST_BATCH.max(2 * start).min(unsorted.len());
        if size < unsorted.len() {
            unsorted.select_nth_unstable(size);
        }
        let (batch, rest) = unsorted.split_at_mut(size);
        batch.sort_unstable();
        let mut later = rest.iter().fold(Reach::NONE, |reach, &key| reach.with(&self.reaches[site_of(key)]));
        for site in batch.iter().rev().map(|&key| site_of(key)) {
            self.sorted.push(Changeable { site, least_loss: self.reaches[site].least_loss, later });
            later = later.with(&self.reaches[site]);
        }
        self.sorted[start..].reverse();
    }
}
