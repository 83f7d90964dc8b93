//! Instances that follow from another: with its sites fixed, or with other flows.

use std::borrow::Cow;

use crate::{
    BuiltSite, Candidate, Capacity, Flow, Instance, InvalidInstance, Item, Layout, Rules, Site, SiteStatus, SizeOption,
};

impl Instance {
    /// The instance whose sites a plan's positions refer to. That is this one, unless connections stand
    /// anywhere: then it has one site for each of `built`, in their order.
    pub fn placed(&self, built: &[BuiltSite]) -> Result<Cow<'_, Self>, InvalidInstance> {
        let Some(anywhere) = &self.layout().anywhere else {
            return Ok(Cow::Borrowed(self));
        };
        let site = |(index, built): (usize, &BuiltSite)| Site {
            name: format!("Connection {}", index + 1),
            position: built.position,
            offer: anywhere.offer.clone(),
        };
        Self::build(Layout { sites: built.iter().enumerate().map(site).collect(), ..self.layout().clone() })
            .map(Cow::Owned)
    }

    /// The same plant with exactly these sites, sizes and costs, and no rules. Only routing is left to decide.
    pub fn restricted_to(&self, built: &[BuiltSite]) -> Result<Self, InvalidInstance> {
        let mut layout = self.placed(built)?.layout().clone();
        (layout.capacity, layout.rules, layout.anywhere) = (Capacity::Discrete, Rules::default(), None);
        layout.sites.iter_mut().for_each(|site| {
            site.offer = Candidate {
                handling_cost: site.offer.handling_cost,
                min_load: site.offer.min_load,
                ..Candidate::default()
            }
        });
        for entry in built {
            let site = layout
                .sites
                .get_mut(entry.site)
                .ok_or_else(|| InvalidInstance::new(Item::Site(entry.site), "", "there is no such site"))?;
            site.offer = Candidate {
                options: vec![SizeOption::new(entry.capacity, entry.cost)],
                status: SiteStatus::Open,
                ..site.offer.clone()
            };
        }
        Self::build(layout)
    }

    /// The same plant with certain flows: the sum over the scenarios of `weight(scenario)` times its flows.
    pub fn with_blended_flows(&self, weight: impl Fn(usize) -> f64) -> Result<Self, InvalidInstance> {
        let blended = |(flow, amount): (usize, &f64)| {
            let ((from, to), amount) = (self.flow_names(flow), amount * weight(self.trips()[flow].scenario));
            (amount > 0.0).then(|| Flow::new(from, to, amount))
        };
        let layout = self.layout();
        Self::build(Layout {
            flows: self.problem().amounts().iter().enumerate().filter_map(blended).collect(),
            scenarios: Vec::new(),
            name: layout.name.clone(),
            departments: layout.departments.clone(),
            sites: layout.sites.clone(),
            distances: layout.distances.clone(),
            anywhere: layout.anywhere.clone(),
            ..*layout
        })
    }
}
