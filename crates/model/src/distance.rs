//! Distances between departments and sites.

use crate::aisles::Network;
use crate::validate::non_negative;
use crate::{Aisle, Distances, InvalidInstance, Item, Layout, Point};

/// Department-major tables of the way to each site and back; infinite where there is none.
pub(crate) struct DistanceTable {
    sites: usize,
    to_site: Vec<f64>,
    from_site: Vec<f64>,
}

impl DistanceTable {
    pub fn new(layout: &Layout) -> Result<Self, InvalidInstance> {
        match &layout.distances {
            Distances::Coordinates => Self::from_coordinates(layout),
            Distances::Matrix(matrix) => Self::from_matrices(layout, matrix, matrix),
            Distances::Directed { to_sites, from_sites } => Self::from_matrices(layout, to_sites, from_sites),
            Distances::Aisles(aisles) => Self::from_aisles(layout, aisles),
        }
    }

    fn from_aisles(layout: &Layout, aisles: &[Aisle]) -> Result<Self, InvalidInstance> {
        let departments: Vec<_> = layout.departments.iter().map(|department| &*department.name).collect();
        let sites: Vec<_> = layout.sites.iter().map(|site| &*site.name).collect();
        let mut network = Network::new(aisles, departments.len())?;
        let to_site = network.shortest_ways(&departments, &sites);
        network.reverse();
        Ok(Self { sites: sites.len(), to_site, from_site: network.shortest_ways(&departments, &sites) })
    }

    fn from_matrices(layout: &Layout, to_site: &[f64], from_site: &[f64]) -> Result<Self, InvalidInstance> {
        let (departments, sites) = (layout.departments.len(), layout.sites.len());
        for matrix in [to_site, from_site] {
            if matrix.len() != departments * sites {
                let cause = format!("{} distances for {departments} departments and {sites} sites", matrix.len());
                return Err(InvalidInstance::new(Item::Whole, "distances", cause));
            }
            for (pair, &distance) in matrix.iter().enumerate().filter(|(_, distance)| **distance != f64::INFINITY) {
                non_negative(distance, Item::Department(pair / sites), "distance")?;
            }
        }
        Ok(Self { sites, to_site: to_site.to_vec(), from_site: from_site.to_vec() })
    }

    fn from_coordinates(layout: &Layout) -> Result<Self, InvalidInstance> {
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
