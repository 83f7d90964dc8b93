//! Where each department, site and junction goes in the picture.

use std::collections::{BTreeMap, HashMap};

use conloc_model::{Aisle, Distances, Layout, Plan, Point};

use super::columns::{Columns, Link};
use super::frame::{Bounds, MapFrame, WIDTH};
use super::options::MapOptions;
use super::projection::Projection;
use crate::plan::traffic::Traffic;

/// Zones are floors, and stand side by side, if this share of one lies within another.
const STACKED: f64 = 0.4;
const MAX_PANELS: usize = 24;
/// Without coordinates, more sites than this are listed only if they are built.
const MAX_IN_COLUMN: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Department(usize),
    Junction(usize),
    Site(usize),
}

pub(super) struct Places<'a> {
    layout: &'a Layout,
    /// `None` if the picture is not to scale.
    pub frame: Option<MapFrame>,
    pub height: f64,
    /// The zones' names, each with the departments and junctions in it.
    pub zones: Vec<(&'a str, Vec<Place>)>,
    by_name: HashMap<&'a str, Place>,
    /// Each place's pixel in the panels that show it. Only a site can be in several, as a lift is on each floor.
    pixels: BTreeMap<Place, BTreeMap<usize, Point>>,
}

pub(super) fn aisles_of(layout: &Layout) -> &[Aisle] {
    if let Distances::Aisles(aisles) = &layout.distances { aisles } else { &[] }
}

impl<'a> Places<'a> {
    /// `traffic` runs parallel to the plan's sites.
    pub fn new(layout: &'a Layout, plan: &Plan, traffic: &[Traffic], options: &MapOptions) -> Self {
        let junctions =
            layout.junctions.iter().enumerate().map(|(index, junction)| (&*junction.name, Place::Junction(index)));
        let departments = layout
            .departments
            .iter()
            .enumerate()
            .map(|(index, department)| (&*department.name, Place::Department(index)));
        let sites = layout.sites.iter().enumerate().map(|(index, site)| (&*site.name, Place::Site(index)));
        let by_name = junctions.chain(departments).chain(sites).collect();
        let mut places = Self { layout, frame: None, height: 0.0, zones: Vec::new(), by_name, pixels: BTreeMap::new() };
        if places.draw_to_scale(options).is_none() {
            places.draw_in_columns(plan, traffic);
        }
        places
    }

    pub fn named(&self, name: &str) -> Option<Place> {
        self.by_name.get(name).copied()
    }

    pub fn pixels_of(&self, place: Place) -> impl Iterator<Item = (usize, Point)> {
        self.pixels.get(&place).into_iter().flatten().map(|(panel, pixel)| (*panel, *pixel))
    }

    /// The ends of a line between two places, within one panel if they share any.
    pub fn line(&self, a: Place, b: Place) -> Option<[Point; 2]> {
        let shared = self.pixels_of(a).find_map(|(panel, from)| Some([from, *self.pixels.get(&b)?.get(&panel)?]));
        shared.or_else(|| Some([self.pixels_of(a).next()?.1, self.pixels_of(b).next()?.1]))
    }

    fn position(&self, place: Place) -> Option<Point> {
        match place {
            Place::Department(index) => self.layout.departments[index].position,
            Place::Junction(index) => Some(self.layout.junctions[index].position),
            Place::Site(index) => self.layout.sites[index].position,
        }
    }

    fn stated_zone(&self, place: Place) -> Option<&'a str> {
        match place {
            Place::Department(index) => self.layout.departments[index].zone.as_deref(),
            Place::Junction(index) => self.layout.junctions[index].zone.as_deref(),
            Place::Site(_) => None,
        }
    }

    /// For each place, the zones at the other ends of its aisles.
    fn zones_beside(&self) -> BTreeMap<Place, Vec<&'a str>> {
        let mut beside: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (from, to) in
            aisles_of(self.layout).iter().filter_map(|aisle| self.named(&aisle.from).zip(self.named(&aisle.to)))
        {
            beside.entry(from).or_default().extend(self.stated_zone(to));
            beside.entry(to).or_default().extend(self.stated_zone(from));
        }
        beside
    }

    fn are_floors(&self, projection: Projection) -> bool {
        let bounds_of = |(_, members): &(&str, Vec<Place>)| {
            Bounds::around(members.iter().filter_map(|&place| Some(projection.flatten(self.position(place)?))))
        };
        let bounds: Vec<_> = self.zones.iter().take(MAX_PANELS + 1).filter_map(bounds_of).collect();
        // A zone whose places lie on one line still covers some floor.
        let margin = 0.05 * bounds.iter().map(|zone| zone.width().max(zone.height())).fold(0.0, f64::max);
        let is_stacked =
            |a: usize| (0..a).any(|b| bounds[a].widened(margin).overlap(bounds[b].widened(margin)) > STACKED);
        bounds.len() <= MAX_PANELS && (0..bounds.len()).any(is_stacked)
    }

    fn draw_to_scale(&mut self, options: &MapOptions) -> Option<()> {
        let layout = self.layout;
        let fixed: Vec<_> = (0..layout.departments.len())
            .map(Place::Department)
            .chain((0..layout.junctions.len()).map(Place::Junction))
            .collect();
        let mut in_view: Vec<_> = fixed.iter().map(|&place| self.position(place)).collect::<Option<_>>()?;
        let projection = Projection::around(&in_view, layout.metric);
        in_view.extend(layout.sites.iter().map(|site| site.position).collect::<Option<Vec<_>>>()?);
        in_view.extend(options.also_in_view.iter().flat_map(|other| &other.sites).filter_map(|site| site.position));
        let regions = layout.anywhere.iter().flat_map(|anywhere| anywhere.regions.iter().flatten());
        in_view.extend(regions.flat_map(|region| <[Point; 2]>::from(region.corners())));

        let beside = self.zones_beside();
        let mut zones: BTreeMap<&str, Vec<Place>> = BTreeMap::new();
        for &place in &fixed {
            if let Some(zone) = self.stated_zone(place).or_else(|| beside.get(&place)?.first().copied()) {
                zones.entry(zone).or_default().push(place);
            }
        }
        self.zones = zones.into_iter().collect();
        // "Level 10" follows "Level 9".
        self.zones.sort_by_key(|(name, _)| (name.replace(char::is_numeric, ""), name.len()));
        let panels = if self.are_floors(projection) { self.zones.len() } else { 1 };
        let frame = MapFrame::around(&in_view, projection, panels)?;

        let mut panel_of: BTreeMap<_, _> = fixed.iter().map(|&place| (place, 0)).collect();
        for (panel, (_, members)) in self.zones.iter().enumerate().take(panels) {
            panel_of.extend(members.iter().map(|&place| (place, panel)));
        }
        for (place, panel) in panel_of {
            self.pixels.insert(place, [(panel, frame.pixel(self.position(place)?, panel))].into());
        }
        for (index, site) in layout.sites.iter().enumerate() {
            let (place, position) = (Place::Site(index), site.position?);
            let reached = if site.joins.is_empty() {
                beside.get(&place).cloned().unwrap_or_default()
            } else {
                site.joins.iter().map(String::as_str).collect()
            };
            let mut shown: Vec<_> =
                (0..panels).filter(|&panel| panels > 1 && reached.contains(&self.zones[panel].0)).collect();
            if shown.is_empty() {
                shown.extend(0..panels);
            }
            self.pixels.insert(place, shown.into_iter().map(|panel| (panel, frame.pixel(position, panel))).collect());
        }
        self.height = frame.height();
        self.frame = Some(frame);
        Some(())
    }

    fn draw_in_columns(&mut self, plan: &Plan, traffic: &[Traffic]) {
        let (layout, mut sites) = (self.layout, Vec::from_iter(plan.sites.iter().map(|built| built.site)));
        if layout.sites.len() <= MAX_IN_COLUMN {
            sites.extend((0..layout.sites.len()).filter(|&site| plan.sites.iter().all(|built| built.site != site)));
        }
        let mut links = Vec::new();
        for (site, traffic) in traffic.iter().enumerate() {
            for (way, &amount) in traffic {
                links.extend(way.from.into_iter().chain([way.to]).map(|department| Link { department, site, amount }));
            }
        }
        let columns = Columns::new(layout.departments.len(), sites.len(), &links);
        let departments = columns
            .departments
            .iter()
            .enumerate()
            .map(|(index, &y)| (Place::Department(index), Point { x: 0.25 * WIDTH, y }));
        let sites =
            sites.iter().zip(&columns.sites).map(|(&site, &y)| (Place::Site(site), Point { x: 0.73 * WIDTH, y }));
        self.pixels = departments.chain(sites).map(|(place, pixel)| (place, [(0, pixel)].into())).collect();
        self.height = columns.height.round();
        self.zones.clear();
    }
}
