//! Layouts whose connections stand anywhere: what they must hold, and making one from a list of sites.

use crate::anywhere::{Anywhere, Region};
use crate::error::{InvalidInstance, Item};
use crate::layout::{Distances, Layout, Site};
use crate::problem::{Problem, SiteStatus};
use crate::validate::finite;

const MAX_REGIONS: usize = 1000;

impl Anywhere {
    pub(crate) fn validate(&self, layout: &Layout) -> Result<(), InvalidInstance> {
        let refuse = |item, cause: String| Err(InvalidInstance::new(item, "", cause));
        if !layout.sites.is_empty() {
            return refuse(Item::Anywhere, "give either sites or \"anywhere\", not both".into());
        }
        if layout.distances != Distances::Coordinates || layout.costs.is_some() {
            return refuse(
                Item::Anywhere,
                "placing connections anywhere needs coordinates, not distances, aisles or costs".into(),
            );
        }
        Problem::new(Vec::new(), vec![self.offer.clone()], Vec::new())
            .map_err(|error| InvalidInstance { item: Item::Anywhere, ..error })?;
        let Some(regions) = &self.regions else { return Ok(()) };
        if regions.is_empty() {
            return refuse(
                Item::Regions,
                "the allowed region is empty: list a segment or a rectangle, or leave the regions out".into(),
            );
        } else if regions.len() > MAX_REGIONS {
            return refuse(
                Item::Regions,
                format!("{} regions are more than the limit of {MAX_REGIONS}", regions.len()),
            );
        }
        for (index, region) in regions.iter().enumerate() {
            let (a, b) = region.corners();
            for (value, field) in [(a.x, "x1"), (a.y, "y1"), (b.x, "x2"), (b.y, "y2")] {
                finite(value, Item::Region(index), field)?;
            }
            if matches!(region, Region::Rectangle(..)) && (a.x > b.x || a.y > b.y) {
                return refuse(
                    Item::Region(index),
                    "the rectangle is empty: x1 and y1 must not be greater than x2 and y2".into(),
                );
            }
        }
        Ok(())
    }
}

impl Layout {
    /// Drops the list of sites, and offers their sizes anywhere. All sites must offer the same.
    pub fn free_the_sites(&mut self) -> Result<(), InvalidInstance> {
        let Some(first) = self.sites.first() else { return Ok(()) };
        if let Some(other) =
            self.sites.iter().position(|site| site.offer != first.offer || site.offer.status != SiteStatus::Free)
        {
            let cause = format!(
                "to stand anywhere, connections need one price list and no open or closed sites, but {:?} has its own sizes, prices or status",
                self.sites[other].name
            );
            return Err(InvalidInstance::new(Item::Site(other), "", cause));
        }
        let has_own_rules =
            |site: &Site| !site.joins.is_empty() || !site.carries.is_empty() || site.existing_capacity().is_some();
        if let Some(index) = self.sites.iter().position(has_own_rules) {
            let cause = format!(
                "connections that stand anywhere have no joins, carries or existing, but {:?} does",
                self.sites[index].name
            );
            return Err(InvalidInstance::new(Item::Site(index), "", cause));
        }
        self.anywhere = Some(Anywhere { offer: first.offer.clone(), regions: None });
        self.sites.clear();
        Ok(())
    }
}
