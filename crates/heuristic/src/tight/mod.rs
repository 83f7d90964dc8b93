//! The tight Lagrangian: the assignment rows (6) priced by lambda.
//!
//! What remains is one continuous knapsack per site and scenario, and the choice of sizes, which
//! must cover the total flow. [`Relaxation`] estimates that value in `f32`, [`Ascent`] improves
//! the prices, and only [`Relaxation::certify`], in `f64` over all pairs, gives a bound.

mod blocks;
mod clustering;
mod cover;
mod domain;
mod kernels;
mod knapsack;
mod relaxation;
mod rounding;
mod volume;

pub use blocks::Blocks;
pub use domain::Domain;
pub use relaxation::Prices;
pub use volume::Ascent;

pub fn tune(name: &'static str, default: f64) -> f64 {
    use std::cell::RefCell;
    thread_local!(static SEEN: RefCell<Vec<(&'static str, f64)>> = const { RefCell::new(Vec::new()) });
    SEEN.with_borrow_mut(|seen| {
        if let Some(entry) = seen.iter().find(|entry| entry.0.as_ptr() == name.as_ptr()) {
            return entry.1;
        }
        let value = std::env::var(name).map_or(default, |text| text.parse().unwrap());
        seen.push((name, value));
        value
    })
}
