//! Where departments and sites go in the picture: to scale if they have coordinates, otherwise in two columns.

use std::collections::BTreeMap;

use conloc_model::{Layout, Plan, Point, Region};

use super::projection::flattened;

pub(super) const WIDTH: f64 = 820.0;
const MAX_HEIGHT: f64 = 680.0;
const MARGIN: f64 = 46.0;

/// In pixels.
pub(super) struct Positions {
    pub height: f64,
    pub departments: Vec<Point>,
    /// `None` for a site that is not drawn.
    pub sites: Vec<Option<Point>>,
    pub regions: Vec<Region>,
    /// Pixels per unit of length. `None` if the picture is not to scale.
    pub scale: Option<f64>,
}

/// The amount between each department and one site, both ways together.
pub(super) type Legs = BTreeMap<usize, f64>;

impl Positions {
    /// `legs` runs parallel to the plan's sites.
    pub fn new(layout: &Layout, plan: &Plan, legs: &[Legs]) -> Self {
        Self::to_scale(layout).unwrap_or_else(|| Self::in_columns(layout, plan, legs))
    }

    fn to_scale(layout: &Layout) -> Option<Self> {
        let departments = layout.departments.iter().map(|department| department.position);
        let places: Vec<_> = departments.chain(layout.sites.iter().map(|site| site.position)).collect::<Option<_>>()?;
        let places = flattened(&places, layout.metric);
        let (departments, sites) = places.split_at(layout.departments.len());
        let regions = || layout.anywhere.iter().flat_map(|anywhere| anywhere.regions.iter().flatten());
        let all = || places.iter().copied().chain(regions().flat_map(|region| <[Point; 2]>::from(region.corners())));
        let span = |coordinate: fn(Point) -> f64| {
            Some((all().map(coordinate).reduce(f64::min)?, all().map(coordinate).reduce(f64::max)?))
        };
        let ((left, right), (bottom, top)) = (span(|point| point.x)?, span(|point| point.y)?);
        let scale = ((WIDTH - 4.0 * MARGIN) / (right - left)).min((MAX_HEIGHT - 2.0 * MARGIN) / (top - bottom));
        let height = (scale * (top - bottom) + 2.0 * MARGIN).max(220.0);
        let pixel = |point: Point| Point {
            x: WIDTH / 2.0 + scale * (point.x - (left + right) / 2.0),
            y: height / 2.0 - scale * (point.y - (bottom + top) / 2.0),
        };
        let region = |region: &Region| match *region {
            Region::Segment(a, b) => Region::Segment(pixel(a), pixel(b)),
            other => Region::Rectangle(pixel(other.corners().0), pixel(other.corners().1)),
        };
        scale.is_finite().then(|| Self {
            height,
            departments: departments.iter().copied().map(pixel).collect(),
            sites: sites.iter().copied().map(pixel).map(Some).collect(),
            regions: regions().map(region).collect(),
            scale: Some(scale),
        })
    }

    /// Each column is sorted by the mean height of what it is joined to, which untangles the lines.
    fn in_columns(layout: &Layout, plan: &Plan, legs: &[Legs]) -> Self {
        let count = layout.departments.len();
        let height = (26.0 * count as f64).max(56.0 * legs.len() as f64).clamp(260.0, 2.0 * MAX_HEIGHT) + MARGIN;
        let spread = |pulls: Vec<(f64, f64)>| {
            let mut order: Vec<_> = (0..pulls.len()).collect();
            let mean =
                |index: usize| if pulls[index].1 > 0.0 { pulls[index].0 / pulls[index].1 } else { f64::INFINITY };
            order.sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
            let mut heights = vec![0.0; order.len()];
            for (rank, &index) in order.iter().enumerate() {
                heights[index] = MARGIN / 2.0 + (height - MARGIN) * (rank as f64 + 0.5) / order.len() as f64;
            }
            heights
        };
        let (mut site_heights, mut department_heights) = (spread(vec![(0.0, 0.0); legs.len()]), Vec::new());
        for _ in 0..4 {
            let mut pulls = vec![(0.0, 0.0); count];
            for (site, legs) in legs.iter().enumerate() {
                for (&department, amount) in legs {
                    pulls[department] =
                        (pulls[department].0 + amount * site_heights[site], pulls[department].1 + amount);
                }
            }
            department_heights = spread(pulls);
            let pull = |legs: &Legs| {
                (
                    legs.iter().map(|(&department, amount)| amount * department_heights[department]).sum(),
                    legs.values().sum(),
                )
            };
            site_heights = spread(legs.iter().map(pull).collect());
        }
        let mut sites = vec![None; layout.sites.len()];
        plan.sites
            .iter()
            .zip(site_heights)
            .for_each(|(built, y)| sites[built.site] = Some(Point { x: 0.73 * WIDTH, y }));
        let departments = department_heights.into_iter().map(|y| Point { x: 0.25 * WIDTH, y }).collect();
        Self { height, departments, sites, regions: Vec::new(), scale: None }
    }
}
