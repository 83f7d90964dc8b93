//! Where the averaged solution sends each flow.

use super::lagrangian::WholeLagrangian;
use crate::tight::choices::Choices;

#[derive(Debug, Clone, Copy, Default)]
pub struct Service {
    /// The site that takes most of the flow, and its share.
    pub site: usize,
    pub share: f64,
    /// How many sites are left to it; 0 if it was assigned before the ascent.
    pub sites: usize,
}

impl WholeLagrangian<'_> {
    /// By flow. `choices` may have been narrowed since the ascent.
    pub fn services(&self, choices: &Choices) -> Vec<Service> {
        let subproblem = &self.subproblem;
        let mut services: Vec<_> =
            subproblem.homes.iter().map(|&site| Service { site, ..Service::default() }).collect();
        let mut totals = vec![0.0; services.len()];
        for &site in subproblem.sites.iter().filter(|&&site| choices.domains[site].may_open()) {
            let items = subproblem.bins_of(site).iter().flat_map(|bin| &bin.items);
            for item in items.filter(|item| choices.pairs.contains(item.flow, site)) {
                let service = &mut services[item.flow];
                if service.sites == 0 || item.taken > service.share {
                    service.site = site;
                    service.share = item.taken;
                }
                totals[item.flow] += item.taken;
                service.sites += 1;
            }
        }
        services.iter_mut().zip(totals).for_each(|(service, total)| service.share /= self.total_weight.max(total));
        services
    }
}
