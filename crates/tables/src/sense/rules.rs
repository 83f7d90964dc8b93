//! Settings and rules that do not do what their user is likely to expect.

use std::collections::BTreeSet;

use conloc_model::{Capacity, Distances, Item, Layout};
use conloc_sheets::{Choice, Flag, InputError, Notes};

use super::Doubts;
use crate::settings::*;

/// Of labels that nothing has, this many are named.
const MAX_NAMED: usize = 10;

impl Doubts<'_> {
    pub(super) fn about_rules(&self) -> Vec<InputError> {
        let (layout, settings) = (self.instance.layout(), self.settings);
        let is_idle = settings.has(INSTALL_COST) && !self.takes_install_cost || settings.has(UNIT_CAPACITY_COST);
        let idle_prices = (is_idle && layout.capacity != Capacity::Continuous).then(|| {
            let continuous = Choice::new(Flag::new(CAPACITY.name, "continuous"), "a site can have any size");
            self.of_the_whole("--install-cost and --unit-capacity-cost count only with --capacity continuous")
                .asking([continuous])
        });
        let without_zone =
            layout.departments.iter().position(|department| department.zone.is_none()).filter(|_| layout.has_zones());
        let without_zone = without_zone.map(|index| {
            let cause = "some departments have no zone: their flows all use a site, which has to join only the zone at the other end";
            self.at(Item::Department(index), cause)
        });
        let has_no_kinds = layout.sites.iter().any(|site| !site.carries.is_empty()) && self.instance.kinds().is_empty();
        let no_kinds = has_no_kinds.then(|| {
            self.of_the_whole("sites say what they carry, but no flow has a kind, so every flow may use every site")
        });
        [idle_prices, without_zone, no_kinds].into_iter().flatten().collect()
    }
}

/// What is harmless as a rule, but worth a look.
pub fn note_surprises(settings: &PlantSettings, layout: &Layout, notes: &mut Notes) {
    let surprises = [
        (
            settings.has(METRIC) && layout.distances != Distances::Coordinates,
            "--metric does not count, since distances are given",
        ),
        (
            settings.has(SERVICE_CV) && !layout.operation.has_queues(),
            "--service-cv changes no cost without --waiting-cost",
        ),
        (
            layout.has_zones() && layout.distances.matrices().is_some() && layout.direct_distances.is_empty(),
            "the distances have none between departments, so flows within a zone are measured by coordinates",
        ),
    ];
    let causes = surprises.into_iter().filter(|(applies, _)| *applies).map(|(_, cause)| cause.into());
    causes.chain(unmatched_labels(layout)).for_each(|cause| notes.note(InputError::new("", "", cause)));
}

/// A site may join a zone without departments, or carry a kind that nothing has, but it may also be a slip.
fn unmatched_labels(layout: &Layout) -> Vec<String> {
    let zones: BTreeSet<_> = layout.departments.iter().filter_map(|department| department.zone.as_ref()).collect();
    let kinds: BTreeSet<_> = layout.all_flows().filter_map(|flow| flow.kind.as_ref()).collect();
    let joined: BTreeSet<_> = layout.sites.iter().flat_map(|site| &site.joins).collect();
    let carried: BTreeSet<_> =
        layout.sites.iter().flat_map(|site| &site.carries).filter(|_| !kinds.is_empty()).collect();
    let of_zones = joined.difference(&zones).map(|zone| format!("a site joins {zone:?}, but no department lies there"));
    let of_kinds =
        carried.difference(&kinds).map(|kind| format!("a site carries {kind:?}, but no flow is of that kind"));
    of_zones.chain(of_kinds).take(MAX_NAMED).collect()
}
