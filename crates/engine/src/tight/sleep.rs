//! Skipping the sites that are far from opening. It only speeds up estimates: a bound values every site.
//!
//! A site's shortfall is by how much it misses being chosen. An odometer runs on with every valuation, by about as much
//! as a shortfall can fall in one. A site sleeps until the odometer has run as far as its shortfall.

use super::blocks::Blocks;
use super::kernels::{Lanes, vectorised};

/// The odometer runs on by this share of the greatest fall seen in any shortfall,
const PACE: f64 = 0.75;
/// or by this share of the greatest rise in what some flows pay, if that is more.
const RISE_SHARE: f64 = 0.3;
/// It runs this many times as fast after a site has overslept, up to a limit, and slows again by a factor each valuation.
const ALARM: f64 = 2.0;
const MAX_CAUTION: f64 = 1e3;
const CALMING: f64 = 0.97;

vectorised! {
    /// The greatest rise in what a flow pays, summed over the lanes. Leaves `last` at the new prices.
    fn greatest_rise(prices: &[Lanes], amounts: &[Lanes], last: &mut [Lanes]) -> f32 {
        let mut greatest = Lanes::ZERO;
        for ((&price, &amount), last) in prices.iter().zip(amounts).zip(last) {
            greatest = greatest.max((price - *last) * amount);
            *last = price;
        }
        greatest.sum()
    }
}

/// What held when a site was last valued.
#[derive(Debug, Clone, Copy)]
pub(super) struct LastLook {
    shortfall: f64,
    /// What the quotas charged it.
    charge: f64,
    reading: f64,
}

impl LastLook {
    pub const NEVER: Self = Self { shortfall: f64::NEG_INFINITY, charge: 0.0, reading: 0.0 };

    pub fn wake(&mut self) {
        self.shortfall = self.shortfall.min(0.0);
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Odometer {
    now: f64,
    previous: f64,
    greatest_fall: f64,
    last_prices: Vec<Lanes>,
    /// By how much of its usual speed it runs faster.
    caution: f64,
    has_overslept: bool,
}

impl Odometer {
    /// Begins a valuation. On a map, a flow's price can rise where all sites sleep, and no fall would show it.
    pub fn note_prices(&mut self, blocks: &Blocks, prices: &[Lanes]) {
        self.last_prices.resize(prices.len(), Lanes::ZERO);
        let rise = f64::from(greatest_rise(prices, &blocks.amounts, &mut self.last_prices)) * blocks.value_unit();
        self.now = self.now.max(self.previous + (1.0 + self.caution) * RISE_SHARE * rise);
    }

    /// Whether the site still misses opening by `margin`, for all that may have happened.
    /// `repriced` gives its old shortfall at the cover's new prices.
    #[inline(always)]
    pub fn lets_sleep(&self, look: &LastLook, charge: f64, margin: f64, repriced: impl FnOnce() -> f64) -> bool {
        let needed = margin + (self.now - look.reading) + (look.charge - charge).max(0.0);
        look.shortfall > needed && repriced() > needed
    }

    #[inline(always)]
    pub fn record(&mut self, look: &mut LastLook, shortfall: f64, charge: f64) {
        let fall = look.shortfall - shortfall + (charge - look.charge);
        if look.reading != self.previous {
            self.has_overslept |= shortfall < 0.0 && look.shortfall > 0.0 && fall > ALARM * (self.now - look.reading);
        } else if fall > self.greatest_fall {
            self.greatest_fall = fall;
        }
        *look = LastLook { shortfall, charge, reading: self.now };
    }

    /// Ends a valuation. After one that skipped no site, there is nothing to allow for.
    pub fn run_on(&mut self, has_skipped: bool) {
        let alarmed = (ALARM * (1.0 + self.caution) - 1.0).min(MAX_CAUTION);
        self.caution = if std::mem::take(&mut self.has_overslept) { alarmed } else { CALMING * self.caution };
        let distance = if has_skipped { (1.0 + self.caution) * PACE * self.greatest_fall } else { 0.0 };
        (self.now, self.previous, self.greatest_fall) = (self.now + distance, self.now, 0.0);
    }
}
