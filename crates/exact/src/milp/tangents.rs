//! A queue as linear rows. For any slope t, queue >= t x load - Σ L*(t) y over the site's sizes, where L* is the
//! conjugate of a size's expected queue. So one row is a tangent to every size's curve, and all rows understate it.

use std::collections::BTreeSet;

use conloc_engine::LoadCost;

/// The first tangents' slopes are powers of this, up to this share of each size's capacity.
const SLOPE_RATIO: f64 = 1.4;
const FIRST_TANGENTS_USE: f64 = 0.99;
/// Coefficients further than this factor from the queue's are beyond a solver's tolerances.
const SPREAD: f64 = 1e8;

/// One size of a site, with a waiting cost of 1.
#[derive(Debug, Clone)]
pub(super) struct Curve {
    pub build: usize,
    pub stated_capacity: f64,
    pub queue: LoadCost,
}

/// One site's queue in one scenario.
#[derive(Debug, Clone)]
pub(super) struct Queue {
    pub scenario: usize,
    pub site: usize,
    /// The columns of the load, as a share of `most_load`, and of the expected queue.
    pub load: usize,
    pub length: usize,
    pub most_load: f64,
    pub curves: Vec<Curve>,
    /// Those that have a row.
    pub slopes: Vec<f64>,
}

impl Queue {
    pub fn first_slopes(&self) -> Vec<f64> {
        let exponents = |curve: &Curve| {
            let exponent = |load: f64| curve.queue.slope(load).log(SLOPE_RATIO);
            let steepest = exponent(FIRST_TANGENTS_USE * curve.stated_capacity);
            exponent(0.0).floor() as i32..=steepest.ceil() as i32
        };
        let exponents: BTreeSet<_> =
            self.curves.iter().filter(|curve| curve.queue.most > 0.0).flat_map(exponents).collect();
        exponents.into_iter().map(|exponent| SLOPE_RATIO.powi(exponent)).collect()
    }

    /// At this load, with the size of this y column.
    pub fn slope(&self, build: usize, load: f64) -> f64 {
        self.curves.iter().find(|curve| curve.build == build).map_or(0.0, |curve| curve.queue.slope(load))
    }

    /// The terms of a row that is at most 0. `None` if the program has that row, or a solver could not use it.
    pub fn new_tangent(&mut self, slope: f64) -> Option<Vec<(usize, f64)>> {
        let rise = slope * self.most_load;
        if !(1.0 / SPREAD..=SPREAD).contains(&rise) || self.slopes.iter().any(|old| (old - slope).abs() <= 1e-9 * slope)
        {
            return None;
        }
        self.slopes.push(slope);
        // Solvers drop tiny coefficients, which would tighten the row. Rounding them up loosens it.
        let offset = |curve: &Curve| match curve.queue.conjugate(slope) {
            offset if offset > 0.0 => (curve.build, -offset.max(rise.max(1.0) / SPREAD)),
            _ => (curve.build, 0.0),
        };
        Some([(self.load, rise), (self.length, -1.0)].into_iter().chain(self.curves.iter().map(offset)).collect())
    }
}
