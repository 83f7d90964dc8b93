//! The floor map's marks and lines. Flows are bundled into one line per department and site,
//! which stays readable however many there are.

use std::collections::BTreeMap;

use conloc_model::{BuiltSite, Instance, Metric, Plan, Point, Region};
use serde::Serialize;

use super::labels::{Label, Room, rounded};
use super::positions::{Legs, Positions, WIDTH};
use super::tables::{FULL, percent_used};
use super::traffic::Traffic;
use super::words::Nouns;
use crate::numbers::quantity;

/// The overview shows only this many of the heaviest lines. Choosing a site shows all of its own.
const OVERVIEW_LINES: usize = 150;
const MAX_LABELLED: usize = 400;
/// The least use, colour and name of each class. The colours differ in lightness too.
const USE_CLASSES: [(f64, &str, &str); 4] = [
    (0.0, "#d4e8f6", "under 50% used"),
    (0.5, "#6fb1dd", "50% to 80%"),
    (0.8, "#f2b134", "80% or more"),
    (FULL, "#c2410c", "full"),
];

#[derive(Serialize)]
struct Mark {
    x: f64,
    y: f64,
    radius: f64,
    title: String,
    colour: &'static str,
    label: Option<Label>,
}

#[derive(Serialize, Clone)]
struct Line {
    /// x1, y1, x2, y2.
    ends: [f64; 4],
    width: f64,
}

/// The direct flows between two departments, both ways together.
#[derive(Serialize)]
struct Curve {
    /// As an SVG path.
    path: String,
    width: f64,
}

#[derive(Serialize)]
pub(super) struct Map {
    width: f64,
    height: f64,
    /// As SVG paths.
    walls: Vec<String>,
    areas: Vec<String>,
    departments: Vec<Mark>,
    unbuilt: Vec<Mark>,
    built: Vec<Mark>,
    overview: Vec<Line>,
    direct: Vec<Curve>,
    /// What the legend calls a department.
    department_noun: &'static str,
    /// Parallel to `built`.
    lines: Vec<Vec<Line>>,
    legend: Vec<(&'static str, &'static str)>,
    /// Pixels and label. `None` if the map is not to scale.
    scale_bar: Option<(f64, String)>,
    is_thinned: bool,
}

fn mark(at: Point, radius: f64, title: String) -> Mark {
    Mark { x: rounded(at.x), y: rounded(at.y), radius: rounded(radius), title, colour: "", label: None }
}

fn legs_of(traffic: &Traffic) -> Legs {
    let mut legs = Legs::new();
    for (way, amount) in traffic {
        way.from.into_iter().chain([way.to]).for_each(|department| *legs.entry(department).or_insert(0.0) += amount);
    }
    legs
}

fn line_width(amount: f64, heaviest: f64) -> f64 {
    rounded(0.6 + 8.0 * amount / heaviest)
}

/// The amounts between pairs of departments, heaviest first.
fn pairs_of(direct: &Traffic) -> Vec<([usize; 2], f64)> {
    let mut pairs = BTreeMap::new();
    for (way, amount) in direct {
        if let Some(from) = way.from.filter(|&from| from != way.to) {
            *pairs.entry([from.min(way.to), from.max(way.to)]).or_insert(0.0) += amount;
        }
    }
    let mut pairs = Vec::from_iter(pairs);
    pairs.sort_by(|a, b| b.1.total_cmp(&a.1));
    pairs
}

/// Straight on a map to scale. Departments in a column are joined by an arc, since straight lines would hide each other.
fn direct_path(positions: &Positions, pair: [usize; 2]) -> String {
    let [a, b] = pair.map(|department| positions.departments[department]);
    let bulge = if positions.scale.is_some() { 0.0 } else { (0.5 * (a.y - b.y).abs()).min(a.x) };
    format!("M{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}", a.x, a.y, (a.x + b.x) / 2.0 - bulge, (a.y + b.y) / 2.0, b.x, b.y)
}

/// Area follows capacity. Connections at one point are drawn in a row.
fn built_marks(instance: &Instance, plan: &Plan, positions: &Positions) -> Vec<Mark> {
    let largest_shown = instance.problem().peak_flow() * 10.0;
    let size = |built: &BuiltSite| built.capacity.min(largest_shown);
    let largest = plan.sites.iter().map(size).fold(f64::MIN_POSITIVE, f64::max);
    let full_radius = (70.0 / (plan.sites.len() as f64).sqrt()).clamp(8.0, 22.0);
    let (mut marks, mut previous) = (Vec::<Mark>::new(), None);
    for built in &plan.sites {
        let (mut at, radius) = (
            positions.sites[built.site].unwrap_or(Point { x: 0.0, y: 0.0 }),
            (full_radius * (size(built) / largest).sqrt()).max(4.0),
        );
        if let Some(last) = marks.last().filter(|_| previous == Some(at)) {
            at.x = last.x + (last.radius + radius) * if at.x < WIDTH / 2.0 { 0.8 } else { -0.8 };
        }
        previous = positions.sites[built.site];
        let title = format!(
            "{}: capacity {}, {} used",
            instance.site_name(built.site),
            quantity(built.capacity),
            percent_used(built.share_used())
        );
        let class = USE_CLASSES.iter().rfind(|class| built.share_used() >= class.0).unwrap_or(&USE_CLASSES[0]);
        marks.push(Mark { colour: class.1, ..mark(at, radius, title) });
    }
    marks
}

fn scale_bar(pixels_per_unit: f64, metric: Metric) -> (f64, String) {
    let rough = 120.0 / pixels_per_unit;
    let decade = 10f64.powf(rough.log10().floor());
    let length = decade * [5.0, 2.0].into_iter().find(|multiple| multiple * decade <= rough).unwrap_or(1.0);
    (rounded(length * pixels_per_unit), quantity(length) + if metric == Metric::GreatCircle { " km" } else { "" })
}

impl Map {
    /// `traffic` runs parallel to the plan's sites.
    pub fn new(instance: &Instance, plan: &Plan, traffic: &[Traffic], direct: &Traffic) -> Self {
        let (layout, legs) = (instance.layout(), Vec::from_iter(traffic.iter().map(legs_of)));
        let positions = Positions::new(layout, plan, &legs);
        let built = built_marks(instance, plan, &positions);
        let pairs = pairs_of(direct);
        let amounts = legs.iter().flat_map(Legs::values).copied().chain(pairs.iter().map(|(_, amount)| *amount));
        let heaviest = amounts.fold(f64::MIN_POSITIVE, f64::max);
        let curve = |&(pair, amount): &([usize; 2], f64)| Curve {
            path: direct_path(&positions, pair),
            width: line_width(amount, heaviest),
        };
        let lines_of = |(legs, site): (&Legs, &Mark)| {
            let line = |(&department, amount): (&usize, &f64)| {
                let from = positions.departments[department];
                Line { ends: [rounded(from.x), rounded(from.y), site.x, site.y], width: line_width(*amount, heaviest) }
            };
            legs.iter().map(line).collect()
        };
        let lines: Vec<Vec<Line>> = legs.iter().zip(&built).map(lines_of).collect();
        let mut overview = lines.concat();
        overview.sort_by(|a, b| b.width.total_cmp(&a.width));
        let is_built = |site: usize| plan.sites.iter().any(|built| built.site == site);
        let unbuilt = |(site, at): (usize, &Option<Point>)| {
            let state = if layout.sites[site].existing_capacity().is_some() { "exists, unused" } else { "not built" };
            Some(mark(at.filter(|_| !is_built(site))?, 3.0, format!("{}: {state}", instance.site_name(site))))
        };
        let outline = |region: &Region, closed: bool| {
            let (a, b) = region.corners();
            let corners =
                if closed { format!("H{:.1}V{:.1}H{:.1}Z", b.x, b.y, a.x) } else { format!("L{:.1} {:.1}", b.x, b.y) };
            (closed == matches!(region, Region::Rectangle(..))).then(|| format!("M{:.1} {:.1}{corners}", a.x, a.y))
        };
        let mut map = Self {
            width: WIDTH,
            height: positions.height.round(),
            walls: positions.regions.iter().filter_map(|region| outline(region, false)).collect(),
            areas: positions.regions.iter().filter_map(|region| outline(region, true)).collect(),
            departments: positions
                .departments
                .iter()
                .zip(&layout.departments)
                .map(|(&at, department)| mark(at, 4.0, department.name.clone()))
                .collect(),
            unbuilt: positions.sites.iter().enumerate().filter_map(unbuilt).collect(),
            built,
            is_thinned: overview.len().max(pairs.len()) > OVERVIEW_LINES,
            direct: pairs.iter().take(OVERVIEW_LINES).map(curve).collect(),
            department_noun: Nouns::of(instance).department,
            overview: overview.into_iter().take(OVERVIEW_LINES).collect(),
            lines,
            legend: USE_CLASSES.iter().map(|class| (class.1, class.2)).collect(),
            scale_bar: positions.scale.map(|scale| scale_bar(scale, layout.metric)),
        };
        map.add_labels(instance, plan);
        map
    }

    /// Built sites choose first.
    fn add_labels(&mut self, instance: &Instance, plan: &Plan) {
        let (mut room, centre) = (Room::new(self.height), |mark: &Mark| Point { x: mark.x, y: mark.y });
        self.built
            .iter()
            .chain(&self.departments)
            .take(4 * MAX_LABELLED)
            .for_each(|mark| room.reserve(centre(mark), mark.radius));
        for (mark, built) in self.built.iter_mut().zip(&plan.sites).take(MAX_LABELLED) {
            mark.label = room.label(instance.site_name(built.site), centre(mark), mark.radius, 1.0);
        }
        for mark in self.departments.iter_mut().take(MAX_LABELLED) {
            let side = if mark.x < WIDTH / 2.0 { -1.0 } else { 1.0 };
            mark.label = room.label(&mark.title, centre(mark), mark.radius, side);
        }
    }
}
