//! Skipping the sites that are far from opening. It only speeds up estimates: a bound values every site.
//!
//! A site's shortfall is by how much it misses being chosen. An odometer runs on with every valuation, by about as much
//! as a shortfall can fall in one. A site sleeps until the odometer has run as far as its shortfall.

/// The odometer runs on by this share of the greatest fall seen in any shortfall.
const PACE: f64 = 0.75;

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

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Odometer {
    now: f64,
    previous: f64,
    greatest_fall: f64,
}

impl Odometer {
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
        if look.reading == self.previous && fall > self.greatest_fall {
            self.greatest_fall = fall;
        }
        *look = LastLook { shortfall, charge, reading: self.now };
    }

    /// Ends a valuation. After one that skipped no site, there is nothing to allow for.
    pub fn run_on(&mut self, has_skipped: bool) {
        let distance = if has_skipped { PACE * self.greatest_fall } else { 0.0 };
        *self = Self { now: self.now + distance, previous: self.now, greatest_fall: 0.0 };
    }
}
