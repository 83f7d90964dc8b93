//! All that the map's template needs.

use conloc_model::{Instance, Metric, Plan, Region};
use minijinja::{Value, context};
use serde::Serialize;

use super::flows::Flows;
use super::frame::{Bounds, MapFrame, WIDTH};
use super::marks::{Marks, USE_CLASSES};
use super::options::{FloorPicture, MapOptions};
use super::places::{Places, aisles_of};
use crate::numbers::quantity;
use crate::numbers::rounded;
use crate::plan::templates::templates;
use crate::plan::traffic::{self, Traffic};
use crate::plan::words::Nouns;

const ZONE_COLOURS: [&str; 6] = ["#e8f0fb", "#eef6e6", "#fcf3e3", "#f3ecfa", "#e4f5f4", "#fbecec"];
/// Pixels around a zone's outermost places, and between two floors.
const ZONE_MARGIN: f64 = 32.0;
const PANEL_GAP: f64 = 5.0;

#[derive(Serialize)]
struct Rectangle {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

impl From<Bounds> for Rectangle {
    fn from(bounds: Bounds) -> Self {
        Self {
            x: rounded(bounds.low.x),
            y: rounded(bounds.low.y),
            width: rounded(bounds.width()),
            height: rounded(bounds.height()),
        }
    }
}

#[derive(Serialize)]
struct Zone {
    name: String,
    colour: &'static str,
    outline: Rectangle,
}

#[derive(Serialize)]
struct Picture {
    address: String,
    /// One for each panel.
    outlines: Vec<Rectangle>,
    is_placed: bool,
}

#[derive(Serialize)]
struct ScaleBar {
    pixels: f64,
    length: f64,
    label: String,
    unit: &'static str,
}

#[derive(Serialize)]
pub struct Map {
    width: f64,
    height: f64,
    picture: Option<Picture>,
    zones: Vec<Zone>,
    /// Where connections may stand, and the aisles, as SVG paths.
    walls: String,
    areas: String,
    aisles: String,
    flows: Flows,
    marks: Marks,
    /// What the legend calls a department.
    department_noun: &'static str,
    legend: Vec<(&'static str, &'static str)>,
    is_compared: bool,
    /// `None` if the map is not to scale.
    scale_bar: Option<ScaleBar>,
    #[serde(skip)]
    frame: Option<MapFrame>,
}

fn scale_bar(frame: &MapFrame, metric: Metric) -> ScaleBar {
    let rough = 110.0 / frame.scale;
    let decade = 10f64.powf(rough.log10().floor());
    let length = decade * [5.0, 2.0].into_iter().find(|multiple| multiple * decade <= rough).unwrap_or(1.0);
    let unit = if metric == Metric::GreatCircle { " km" } else { "" };
    ScaleBar { pixels: rounded(length * frame.scale), length, label: quantity(length) + unit, unit }
}

fn zones(places: &Places, frame: &MapFrame) -> Vec<Zone> {
    let zones = places.zones.iter().enumerate().filter_map(|(index, (name, members))| {
        let around =
            || Bounds::around(members.iter().flat_map(|&place| places.pixels_of(place)).map(|(_, pixel)| pixel));
        let outline =
            if frame.panels > 1 { frame.panel(index).widened(-PANEL_GAP) } else { around()?.widened(ZONE_MARGIN) };
        Some(Zone { name: name.to_string(), colour: ZONE_COLOURS[index % ZONE_COLOURS.len()], outline: outline.into() })
    });
    zones.collect()
}

fn picture(floor: FloorPicture, frame: &MapFrame) -> Picture {
    let outline = |panel: usize| {
        let placed = floor.corners.and_then(|corners| Bounds::around(corners.map(|corner| frame.pixel(corner, panel))));
        placed.unwrap_or(frame.panel(panel)).into()
    };
    Picture {
        address: floor.address.into(),
        outlines: (0..frame.panels).map(outline).collect(),
        is_placed: floor.corners.is_some(),
    }
}

impl Map {
    /// `traffic` runs parallel to the plan's sites.
    pub(in crate::plan) fn new(
        instance: &Instance,
        plan: &Plan,
        traffic: &[Traffic],
        direct: &Traffic,
        options: &MapOptions,
    ) -> Self {
        let layout = instance.layout();
        let places = Places::new(layout, plan, traffic, options);
        let frame = places.frame.as_ref();
        let (mut walls, mut areas) = (String::new(), String::new());
        for (region, frame) in layout
            .anywhere
            .iter()
            .flat_map(|anywhere| anywhere.regions.iter().flatten())
            .filter_map(|region| Some((region, frame?)))
        {
            let [a, b] = <[_; 2]>::from(region.corners()).map(|corner| frame.pixel(corner, 0));
            match region {
                Region::Rectangle(..) => areas += &format!("M{:.1} {:.1}H{:.1}V{:.1}H{:.1}Z", a.x, a.y, b.x, b.y, a.x),
                _ => walls += &format!("M{:.1} {:.1}L{:.1} {:.1}", a.x, a.y, b.x, b.y),
            }
        }
        let aisles = aisles_of(layout)
            .iter()
            .filter(|_| frame.is_some())
            .filter_map(|aisle| places.line(places.named(&aisle.from)?, places.named(&aisle.to)?));
        Self {
            width: WIDTH,
            height: places.height,
            picture: options.floor_plan.zip(frame).map(|(floor, frame)| picture(floor, frame)),
            zones: frame.map_or_else(Vec::new, |frame| zones(&places, frame)),
            walls,
            areas,
            aisles: aisles.map(|[a, b]| format!("M{:.1} {:.1}L{:.1} {:.1}", a.x, a.y, b.x, b.y)).collect(),
            flows: Flows::new(layout, &places, plan, traffic, direct),
            marks: Marks::new(instance, plan, &places, options.pinned),
            department_noun: Nouns::of(instance).department,
            legend: USE_CLASSES.iter().map(|class| (class.1, class.2)).collect(),
            is_compared: options.pinned.is_some(),
            scale_bar: frame.map(|frame| scale_bar(frame, layout.metric)),
            frame: places.frame,
        }
    }
}

pub struct DrawnMap {
    pub svg: String,
    /// `None` if the map is not to scale.
    pub frame: Option<MapFrame>,
}

/// `instance` must be [`placed`](Instance::placed). Without a plan, only the places are drawn.
pub fn draw_map(instance: &Instance, plan: Option<&Plan>, options: &MapOptions) -> Result<DrawnMap, minijinja::Error> {
    let no_plan = Plan::default();
    let direct = if plan.is_some() { traffic::direct(instance) } else { Traffic::new() };
    let plan = plan.unwrap_or(&no_plan);
    let map = Map::new(instance, plan, &traffic::through_sites(instance, plan), &direct, options);
    let context = context! { map => Value::from_serialize(&map), name => instance.layout().name, mode => if options.is_live { "live" } else { "file" } };
    Ok(DrawnMap { svg: templates()?.get_template("map")?.render(context)?, frame: map.frame })
}
