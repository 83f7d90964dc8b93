//! The part of a flow that sits at a site, and what it would cost elsewhere.

/// A flow-major matrix of unit costs.
#[derive(Debug, Clone, Copy)]
pub(super) struct Costs<'a> {
    pub values: &'a [f64],
    pub sites: usize,
}

impl<'a> Costs<'a> {
    pub fn row(self, flow: u32) -> &'a [f64] {
        &self.values[flow as usize * self.sites..][..self.sites]
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Share {
    pub flow: u32,
    pub amount: f64,
    pub unit_cost: f64,
}

impl Share {
    /// In unit cost, if it moves to `site`.
    pub(super) fn rise(&self, costs: Costs, site: usize) -> f64 {
        costs.values[self.flow as usize * costs.sites + site] - self.unit_cost
    }
}
