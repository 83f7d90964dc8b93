//! A planner's changes to a plant. They are kept apart from it, so that any of them can be undone.

use std::collections::BTreeMap;

use conloc_model::{Distances, Layout, Point, SiteStatus, SweepOver};
use serde::{Deserialize, Serialize};

/// A number that the page can set.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Control {
    Alpha,
    Budget,
    MaxSites,
    MaxDistance,
    /// In percent: 15 is a largest use of 0.85.
    Headroom,
    WaitingCost,
    /// Of all flows, in percent.
    Growth,
}

impl Control {
    pub const ALL: [Self; 7] =
        [Self::Alpha, Self::Budget, Self::MaxSites, Self::MaxDistance, Self::Headroom, Self::WaitingCost, Self::Growth];

    /// The control and its value for one point of a cost curve.
    pub fn of_sweep(over: SweepOver, value: f64) -> (Self, f64) {
        match over {
            SweepOver::MaxSites => (Self::MaxSites, value),
            SweepOver::Budget => (Self::Budget, value),
            SweepOver::MaxDistance => (Self::MaxDistance, value),
            _ => (Self::Headroom, headroom(value)),
        }
    }
}

fn headroom(max_use: f64) -> f64 {
    ((1.0 - max_use) * 1e8).round() / 1e6
}

#[derive(Clone, PartialEq)]
pub(crate) struct AddedSite {
    pub name: String,
    /// The site whose sizes and rules it shares.
    pub like: usize,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Edits {
    /// `None` lifts a limit.
    pub controls: BTreeMap<Control, Option<f64>>,
    /// They follow the plant's own sites, so a position names the same site in every state.
    pub added: Vec<AddedSite>,
    pub statuses: BTreeMap<usize, SiteStatus>,
    pub positions: BTreeMap<usize, Point>,
}

/// Why sites cannot be moved or added, if so.
pub(crate) fn why_sites_are_fixed(layout: &Layout) -> Option<&'static str> {
    if layout.anywhere.is_some() {
        Some("The solver places these connections itself.")
    } else if layout.costs.is_some() {
        Some("The costs of moving come from the plant's own table, so moving a site on the map would not change them.")
    } else if layout.distances != Distances::Coordinates {
        Some("Distances come from the plant's own table or aisles, so moving a site on the map would not change them.")
    } else {
        None
    }
}

impl Edits {
    /// What a control shows for the edited plant.
    pub fn value_of(&self, control: Control, edited: &Layout) -> Option<f64> {
        match control {
            Control::Alpha => Some(edited.alpha),
            Control::Budget => edited.rules.budget,
            Control::MaxSites => edited.rules.max_sites.map(|count| count as f64),
            Control::MaxDistance => edited.max_distance,
            Control::Headroom => Some(headroom(edited.operation.max_use)),
            Control::WaitingCost => Some(edited.operation.waiting_cost),
            Control::Growth => self.controls.get(&control).copied().flatten().or(Some(0.0)),
        }
    }

    pub fn applied_to(&self, plant: &Layout) -> Result<Layout, String> {
        let mut layout = plant.clone();
        self.controls.iter().try_for_each(|(&control, &value)| set(&mut layout, control, value))?;
        for added in &self.added {
            let mut site = layout.sites.get(added.like).ok_or("There is no site to take the sizes from.")?.clone();
            site.name.clone_from(&added.name);
            site.existing = None;
            site.offer.status = SiteStatus::Free;
            layout.sites.push(site);
        }
        for (&site, &status) in &self.statuses {
            layout.sites.get_mut(site).ok_or("There is no such site.")?.offer.status = status;
        }
        for (&site, &position) in &self.positions {
            let site = layout.sites.get_mut(site).ok_or("There is no such site.")?;
            // A door that is moved has to be built anew.
            site.existing = site.existing.filter(|_| site.position == Some(position));
            site.position = Some(position);
        }
        Ok(layout)
    }
}

fn set(layout: &mut Layout, control: Control, value: Option<f64>) -> Result<(), String> {
    match (control, value.unwrap_or(0.0)) {
        (Control::Alpha, _) => layout.alpha = value.unwrap_or(layout.alpha),
        (Control::Budget, _) => layout.rules.budget = value,
        (Control::MaxSites, count) if count < 0.0 || count.fract() != 0.0 => {
            return Err("The number of sites must be a whole number, 0 or more.".into());
        }
        (Control::MaxSites, _) => layout.rules.max_sites = value.map(|count| count as usize),
        (Control::MaxDistance, _) => layout.max_distance = value,
        (Control::Headroom, percent) if !(0.0..100.0).contains(&percent) => {
            return Err("Headroom must be from 0 to under 100 percent.".into());
        }
        (Control::Headroom, percent) => layout.operation.max_use = (100.0 - percent) / 100.0,
        (Control::WaitingCost, cost) => layout.operation.waiting_cost = cost,
        (Control::Growth, percent) if percent < -100.0 => {
            return Err("Flows cannot fall by more than 100 percent.".into());
        }
        (Control::Growth, percent) => {
            let in_scenarios = layout.scenarios.iter_mut().flat_map(|scenario| &mut scenario.flows);
            layout.flows.iter_mut().chain(in_scenarios).for_each(|flow| flow.amount *= 1.0 + percent / 100.0);
        }
    }
    Ok(())
}
