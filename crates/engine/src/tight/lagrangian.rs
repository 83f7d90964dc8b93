//! What the volume algorithm asks of a relaxation whose flows are priced.

use super::blocks::Blocks;
use super::choices::Choices;
use super::kernels::Lanes;
use super::prices::Prices;
use super::terms::Care;
use crate::menu::Level;

pub trait Lagrangian {
    fn blocks(&self) -> &Blocks<'_>;

    /// What it chooses from.
    fn choices(&self) -> &Choices;

    /// Begins an ascent over these choices, at these prices.
    fn restrict(&mut self, choices: &Choices, prices: &Prices);

    /// Gets ready for a step from `centre`. The ceilings blocked this share of the last step's slope.
    fn prepare_step(&mut self, _centre: &Prices, _blocked: f64) {}

    /// The flows' prices must stay below these.
    fn ceilings(&self) -> &[Lanes];

    /// The value at these prices, to about `tolerance`, or at least `goal`. Infinite if no choice covers the flow.
    fn estimate(&mut self, prices: &Prices, care: Care, tolerance: f64, goal: f64) -> f64;

    /// The sizes that the last estimate chose.
    fn levels(&self) -> &[Level];

    /// The subgradient of the last estimate: 1 less the shares served, by flow. Only valid after `average`.
    fn unserved(&self) -> &[Lanes];

    /// Gives the last estimate's solution this share of any averages that the relaxation keeps itself.
    fn average(&mut self, _share: f64) {}

    /// The effort spent since the last call.
    fn take_work(&mut self) -> u64;
}
