//! Instances that follow from another: with its sites fixed, or with other flows.

use std::borrow::Cow;

use crate::error::{InvalidInstance, Item};
use crate::flow::Flow;
use crate::instance::Instance;
use crate::layout::{Layout, Site};
use crate::plan::BuiltSite;
use crate::problem::{Candidate, Capacity, Rules, SiteStatus, SizeOption};
use crate::trips::Trip;

impl Instance {
    /// The instance whose sites a plan's positions refer to. That is this one, unless connections stand
    /// anywhere: then it has one site for each of `built`, in their order.
    pub fn placed(&self, built: &[BuiltSite]) -> Result<Cow<'_, Self>, InvalidInstance> {
        let Some(anywhere) = &self.layout().anywhere else {
            return Ok(Cow::Borrowed(self));
        };
        let site = |(index, built): (usize, &BuiltSite)| Site {
            position: built.position,
            offer: anywhere.offer.clone(),
            ..Site::new(format!("Connection {}", index + 1))
        };
        Self::build(Layout { sites: built.iter().enumerate().map(site).collect(), ..self.layout().clone() })
            .map(Cow::Owned)
    }

    /// The same plant with exactly these sites, sizes and costs, and no limit on their number or cost. Only routing is left to decide.
    pub fn restricted_to(&self, built: &[BuiltSite]) -> Result<Self, InvalidInstance> {
        let mut layout = self.placed(built)?.layout().clone();
        layout.capacity = Capacity::Discrete;
        layout.rules = Rules::default();
        layout.anywhere = None;
        for site in &mut layout.sites {
            site.existing = None;
            site.offer = Candidate { options: Vec::new(), install_cost: 0.0, status: SiteStatus::Free, ..site.offer };
        }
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
        let blended = |(trip, amount): (&Trip, f64)| {
            let ((from, to), amount) = (self.ends_of(trip), amount * weight(trip.scenario));
            let kind = self.kind_of(trip).map(String::from);
            (amount > 0.0).then(|| Flow { kind, is_delivery: trip.is_delivery, ..Flow::new(from, to, amount) })
        };
        let through_sites = self.trips().iter().zip(self.problem().amounts().iter().copied());
        let direct = self.direct_flows().iter().map(|flow| (&flow.trip, flow.amount));
        let layout = self.layout();
        Self::build(Layout {
            flows: through_sites.chain(direct).filter_map(blended).collect(),
            direct_distances: layout.direct_distances.clone(),
            costs: layout.costs.clone(),
            junctions: layout.junctions.clone(),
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
