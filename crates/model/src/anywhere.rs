//! Connections that may stand at any point, instead of at listed sites.

use crate::validate::finite;
use crate::{Candidate, Distances, InvalidInstance, Item, Layout, Metric, Point, Problem};

const MAX_REGIONS: usize = 1000;

/// A place where connections may stand.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Region {
    /// A wall, from one end to the other.
    Segment(Point, Point),
    /// Sides along the axes, from the least x and y to the greatest.
    Rectangle(Point, Point),
}

impl Region {
    pub fn corners(self) -> (Point, Point) {
        let (Self::Segment(a, b) | Self::Rectangle(a, b)) = self;
        (a, b)
    }

    /// Up to rounding, since most points of a slanted wall have no exact coordinates.
    pub fn contains(self, point: Point) -> bool {
        let (a, b) = self.corners();
        let nearest = match self {
            Self::Rectangle(..) => Point { x: point.x.max(a.x).min(b.x), y: point.y.max(a.y).min(b.y) },
            Self::Segment(..) if a == b => a,
            Self::Segment(..) => {
                let (dx, dy) = (b.x - a.x, b.y - a.y);
                let along = (((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
                Point { x: a.x + along * dx, y: a.y + along * dy }
            }
        };
        Metric::Rectilinear.distance(point, nearest) <= 1e-9 * (a.x.abs() + a.y.abs() + b.x.abs() + b.y.abs())
    }
}

/// What can be built, and where. [`Rules::max_sites`](crate::Rules::max_sites) limits the number of connections.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Anywhere {
    pub offer: Candidate,
    /// `None` allows the whole plane.
    pub regions: Option<Vec<Region>>,
}

impl Anywhere {
    pub fn allows(&self, point: Point) -> bool {
        self.regions.as_ref().is_none_or(|regions| regions.iter().any(|region| region.contains(point)))
    }

    pub(crate) fn validate(&self, layout: &Layout) -> Result<(), InvalidInstance> {
        let refuse = |item, cause: String| Err(InvalidInstance::new(item, "", cause));
        if !layout.sites.is_empty() {
            return refuse(Item::Anywhere, "give either sites or \"anywhere\", not both".into());
        }
        if layout.distances != Distances::Coordinates {
            return refuse(
                Item::Anywhere,
                "placing connections anywhere needs coordinates, not distances or aisles".into(),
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
            self.sites.iter().position(|site| site.offer != first.offer || site.offer.status != crate::SiteStatus::Free)
        {
            let cause = format!(
                "to stand anywhere, connections need one price list and no open or closed sites, but {:?} has its own sizes, prices or status",
                self.sites[other].name
            );
            return Err(InvalidInstance::new(Item::Site(other), "", cause));
        }
        let has_own_rules = |site: &crate::Site| {
            !site.joins.is_empty() || !site.carries.is_empty() || site.existing_capacity().is_some()
        };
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
