//! A map without coordinates: the departments in one column, and the sites in another.

use super::frame::MAX_HEIGHT;

const MARGIN: f64 = 46.0;

/// The picture's height, and how far down each department and each site stands.
pub(super) struct Columns {
    pub height: f64,
    pub departments: Vec<f64>,
    pub sites: Vec<f64>,
}

/// The amount between a department and a site, which are positions in their columns' lists.
pub(super) struct Link {
    pub department: usize,
    pub site: usize,
    pub amount: f64,
}

impl Columns {
    /// Each column is sorted by the mean height of what it is joined to, which untangles the lines.
    pub fn new(departments: usize, sites: usize, links: &[Link]) -> Self {
        let height = (26.0 * departments as f64).max(48.0 * sites as f64).clamp(260.0, 2.0 * MAX_HEIGHT) + MARGIN;
        // Each pull is a place in this column, the height that it is drawn towards, and how strongly.
        let arrange = |count: usize, pulls: &mut dyn Iterator<Item = (usize, f64, f64)>| {
            let (mut moments, mut weights) = (vec![0.0; count], vec![0.0; count]);
            for (place, towards, weight) in pulls {
                moments[place] += weight * towards;
                weights[place] += weight;
            }
            let mean =
                |place: usize| if weights[place] > 0.0 { moments[place] / weights[place] } else { f64::INFINITY };
            let mut order: Vec<_> = (0..count).collect();
            order.sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
            let mut heights = vec![0.0; count];
            for (rank, &place) in order.iter().enumerate() {
                heights[place] = MARGIN / 2.0 + (height - MARGIN) * (rank as f64 + 0.5) / count as f64;
            }
            heights
        };
        let mut columns = Self { height, departments: Vec::new(), sites: arrange(sites, &mut std::iter::empty()) };
        for _ in 0..4 {
            columns.departments = arrange(
                departments,
                &mut links.iter().map(|link| (link.department, columns.sites[link.site], link.amount)),
            );
            columns.sites = arrange(
                sites,
                &mut links.iter().map(|link| (link.site, columns.departments[link.department], link.amount)),
            );
        }
        columns
    }
}
