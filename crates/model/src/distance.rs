//! Distances between departments and sites.

use crate::{InvalidInstance, Item, Layout, Point};

/// Department-major tables of the way to each site and back; infinite where there is none.
pub(crate) struct DistanceTable {
    sites: usize,
    to_site: Vec<f64>,
    from_site: Vec<f64>,
}

impl DistanceTable {
    pub fn new(layout: &Layout) -> Result<Self, InvalidInstance> {
        let needed = |position: Option<Point>, name: &str, item| {
            position.ok_or_else(|| InvalidInstance::new(item, "x", format!("{name:?} has no coordinates")))
        };
        let sites = layout.sites.iter().enumerate();
        let sites: Vec<Point> =
            sites.map(|(k, site)| needed(site.position, &site.name, Item::Site(k))).collect::<Result<_, _>>()?;
        let mut to_site = Vec::new();
        for (index, department) in layout.departments.iter().enumerate() {
            let origin = needed(department.position, &department.name, Item::Department(index))?;
            to_site.extend(sites.iter().map(|&site| layout.metric.distance(origin, site)));
        }
        Ok(Self { sites: sites.len(), from_site: to_site.clone(), to_site })
    }

    /// The length of the trip between two departments through each site.
    pub fn trips(&self, from: usize, to: usize) -> impl Iterator<Item = f64> {
        let outward = &self.to_site[from * self.sites..][..self.sites];
        let onward = &self.from_site[to * self.sites..][..self.sites];
        outward.iter().zip(onward).map(|(a, b)| a + b)
    }
}
