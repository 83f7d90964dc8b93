//! Building that costs nothing, or as good as nothing.

use conloc_model::{Candidate, Capacity, Site, SiteStatus};
use conloc_sheets::{Choice, Flag, InputError};

use super::Doubts;
use crate::settings::{ALPHA, MAX_SITES};

/// Building is negligible if as many sites as could be used cost less than this share of the moving.
const NEGLIGIBLE: f64 = 0.004;
/// The cost of moving is judged from about this many flows.
const SAMPLED_FLOWS: usize = 2000;

impl Doubts<'_> {
    /// By site that may be built: the price of its dearest size.
    fn prices(&self) -> Vec<f64> {
        let layout = self.instance.layout();
        let price = |offer: &Candidate| match layout.capacity {
            Capacity::Continuous => offer.install_cost,
            _ => offer.options.iter().map(|size| size.cost).fold(0.0, f64::max),
        };
        layout
            .sites
            .iter()
            .map(|site| &site.offer)
            .filter(|offer| offer.status != SiteStatus::Closed)
            .map(price)
            .collect()
    }

    pub(super) fn free_sites(&self) -> Option<InputError> {
        let layout = self.instance.layout();
        let is_to_be_chosen = |site: &Site| {
            site.offer.status == SiteStatus::Free
                && site.offer.min_load == 0.0
                && (layout.capacity == Capacity::Continuous || !site.offer.options.is_empty())
        };
        let is_limited = self.settings.has(MAX_SITES) || layout.rules.max_sites.is_some();
        if is_limited || !layout.sites.iter().any(is_to_be_chosen) || self.prices().iter().any(|&price| price > 0.0) {
            return None;
        }
        let cause = "the sites cost nothing, so the plan opens all that shorten any trip; to choose among them, give their number with --max-sites, or their costs";
        let all = Choice::new(Flag::new(MAX_SITES.name, layout.sites.len().to_string()), "all may open");
        Some(self.of_the_whole(cause).asking([all]))
    }

    pub(super) fn negligible_building(&self) -> Option<InputError> {
        let (layout, problem) = (self.instance.layout(), self.instance.problem());
        if self.is_priced || self.settings.has(ALPHA) {
            return None;
        }
        let (mut prices, flows) = (self.prices(), problem.amounts().len());
        prices.sort_by(|a, b| b.total_cmp(a));
        let building: f64 = prices.iter().take(layout.rules.max_sites.unwrap_or(usize::MAX)).sum();
        let stride = flows.div_ceil(SAMPLED_FLOWS).max(1);
        let at_an_average_site = |flow: usize| {
            let costs = problem.unit_costs(flow).iter().filter(|cost| cost.is_finite());
            let (sum, count) = costs.fold((0.0, 0), |(sum, count), cost| (sum + cost, count + 1));
            self.instance.probability(flow) * problem.amounts()[flow] * sum / f64::from(count.max(1))
        };
        let moving = (0..flows).step_by(stride).map(at_an_average_site).sum::<f64>() * stride as f64;
        let cause = "building is negligible beside moving, while --alpha was never given: one unit over one unit of distance is taken to cost 1; give --alpha with what it does cost";
        let as_it_is = Choice::new(Flag::new(ALPHA.name, "1"), "that is 1");
        (building > 0.0 && building < NEGLIGIBLE * moving).then(|| self.of_the_whole(cause).asking([as_it_is]))
    }
}
