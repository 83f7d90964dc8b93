//! Coordinates that make no sense together.

use std::collections::HashSet;

use conloc_model::{Distances, Item, Metric, Point, SiteStatus};
use conloc_sheets::{Choice, Flag, InputError, column_letters};

use super::Doubts;
use crate::settings::{CLOSE, METRIC};
use crate::table::Table;

/// A place is far off at this many times the radius of the others: among many, and among few.
const FAR: f64 = 5.0;
const FAR_AMONG_FEW: f64 = 8.0;
const MANY: usize = 8;
const FEWEST: usize = 5;
/// At most this share of all places can be the odd ones.
const MAX_SHARE_OFF: f64 = 0.2;
/// A place this far out is suspect if a usual slip would bring it in.
const OUTSIDE: f64 = 2.0;
/// Two groups are on different scales if the coordinates of one are this many times as large.
const OTHER_SCALE: f64 = 8.0;

#[derive(Clone, Copy)]
struct Place<'a> {
    item: Item,
    name: &'a str,
    at: Point,
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

fn centre(places: &[Place]) -> Point {
    Point { x: median(places.iter().map(|place| place.at.x)), y: median(places.iter().map(|place| place.at.y)) }
}

fn swapped(point: Point) -> Point {
    Point { x: point.y, y: point.x }
}

impl Doubts<'_> {
    /// The first that applies, since one slip shows in several ways.
    pub(super) fn about_places(&self) -> Vec<InputError> {
        let layout = self.instance.layout();
        if layout.distances != Distances::Coordinates || layout.costs.is_some() && layout.max_distance.is_none() {
            return Vec::new();
        }
        let departments = layout.departments.iter().enumerate();
        let departments: Vec<_> = departments
            .filter_map(|(index, it)| Some(Place { item: Item::Department(index), name: &it.name, at: it.position? }))
            .collect();
        let sites = layout.sites.iter().enumerate().filter(|(_, site)| site.offer.status != SiteStatus::Closed);
        let sites: Vec<_> = sites
            .filter_map(|(index, it)| Some(Place { item: Item::Site(index), name: &it.name, at: it.position? }))
            .collect();
        let mut all = departments.clone();
        // A town that is also a site is one place.
        let names: HashSet<_> = departments.iter().map(|place| (place.name, place.at.x.to_bits())).collect();
        all.extend(sites.iter().filter(|site| !names.contains(&(site.name, site.at.x.to_bits()))));
        let doubt = self
            .other_scales(&departments, &sites)
            .or_else(|| self.groups_apart(&departments, &sites))
            .or_else(|| self.far_off(&all));
        doubt.into_iter().chain(self.degrees_on_a_plane(&all)).chain(self.metric_on_the_globe()).collect()
    }

    fn metric_on_the_globe(&self) -> Option<InputError> {
        let is_idle = self.is_on_the_globe() && self.settings.has(METRIC);
        let flags =
            [Table::Departments, Table::Sites].map(|table| self.recast(table, [("lon", "x"), ("lat", "y")])).concat();
        let as_plane =
            self.is_from_tables().then(|| Choice::of_flags(flags, "a degree is a unit of length on a plane"));
        is_idle.then(|| {
            self.of_the_whole("--metric does not count, since lat and lon give great-circle distances").asking(as_plane)
        })
    }

    fn is_on_the_globe(&self) -> bool {
        self.instance.layout().metric == Metric::GreatCircle
    }

    fn distance(&self, a: Point, b: Point) -> f64 {
        if self.is_on_the_globe() { Metric::GreatCircle } else { Metric::Euclidean }.distance(a, b)
    }

    fn radius(&self, places: &[Place]) -> f64 {
        let centre = centre(places);
        places.iter().map(|place| self.distance(centre, place.at)).fold(0.0, f64::max)
    }

    /// What `--column` calls the column of a field.
    fn column_of(&self, table: Table, field: &str) -> Option<String> {
        let reading = self.readings.iter().find(|reading| reading.table == table)?;
        let column = reading.columns.iter().find(|column| column.field == field)?;
        Some(if column.heading.is_empty() { column_letters(column.column) } else { column.heading.clone() })
    }

    /// The flags that read the columns of two fields as two others.
    fn recast(&self, table: Table, changes: [(&str, &str); 2]) -> Vec<Flag> {
        changes.iter().filter_map(|(old, new)| Some(table.column_flag(new, &self.column_of(table, old)?))).collect()
    }

    fn other_scales(&self, departments: &[Place], sites: &[Place]) -> Option<InputError> {
        let size = |place: &Place| place.at.x.abs().max(place.at.y.abs());
        let largest = |places: &[Place]| places.iter().map(size).fold(0.0, f64::max);
        let typical = |places: &[Place]| median(places.iter().map(size));
        let is_larger = |these: &[Place], those: &[Place]| {
            largest(those) > 0.0
                && largest(these) >= OTHER_SCALE * largest(those)
                && typical(these) >= 0.5 * OTHER_SCALE * largest(those)
        };
        let (table, large, small) = [(Table::Sites, sites, departments), (Table::Departments, departments, sites)]
            .into_iter()
            .find(|(_, large, small)| is_larger(large, small))?;
        // Doors may well lie in one corner of a plant.
        let is_a_corner = table == Table::Departments
            && (sites.len() < 2
                || largest(large) < 4.0 * OTHER_SCALE * largest(small)
                    && self.radius(large) < OTHER_SCALE * self.radius(small));
        if self.is_on_the_globe()
            || is_a_corner
            || departments.len() < 2
            || sites.len() < 2 && largest(large) < 10.0 * OTHER_SCALE * largest(small)
        {
            return None;
        }
        let ratio = largest(large) / largest(small);
        let factor = 10f64.powi(-(ratio.log10().round() as i32));
        let flags =
            ["x", "y"].map(|axis| table.scale_flag(axis, factor * self.settings.scale(table, axis).unwrap_or(1.0)));
        let rescale =
            self.is_from_tables().then(|| Choice::of_flags(flags, format!("the {table} are in a smaller unit")));
        let other = if table == Table::Sites { Table::Departments } else { Table::Sites };
        Some(
            self.of_the_whole(format!(
                "the coordinates of the {table} are about {ratio:.0} times as large as those of the {other}"
            ))
            .asking(rescale),
        )
    }

    fn groups_apart(&self, departments: &[Place], sites: &[Place]) -> Option<InputError> {
        let (of_departments, of_sites) = (centre(departments), centre(sites));
        let (apart, radius) =
            (self.distance(of_departments, of_sites), self.radius(departments).max(self.radius(sites)));
        if departments.len() < 2 || sites.is_empty() || radius == 0.0 {
            return None;
        }
        let fits_if_swapped = self.distance(of_departments, swapped(of_sites)) < radius && of_sites.x.abs() <= 90.0;
        let is_apart = apart > if fits_if_swapped && self.is_on_the_globe() { OUTSIDE } else { FAR } * radius;
        if !is_apart || sites.len() < 2 && !self.is_on_the_globe() {
            return None;
        }
        let (axes, unit) = if self.is_on_the_globe() { (["lat", "lon"], " km") } else { (["x", "y"], "") };
        let swap = |table: Table| {
            Choice::of_flags(
                self.recast(table, [(axes[0], axes[1]), (axes[1], axes[0])]),
                format!("the {table} have {} and {} swapped", axes[0], axes[1]),
            )
        };
        let swaps = [Table::Sites, Table::Departments]
            .map(swap)
            .into_iter()
            .filter(|choice| fits_if_swapped && !choice.flags.is_empty());
        Some(
            self.of_the_whole(format!("the sites lie {apart:.0}{unit} from the departments, far outside their area"))
                .asking(swaps),
        )
    }

    fn far_off(&self, places: &[Place]) -> Option<InputError> {
        let middle = centre(places);
        let mut by_distance: Vec<_> = places.iter().map(|place| (self.distance(middle, place.at), *place)).collect();
        by_distance.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_null_island = |point: Point| self.is_on_the_globe() && point.x == 0.0 && point.y == 0.0;
        let most_off = ((MAX_SHARE_OFF * places.len() as f64) as usize).max(1);
        let starts_the_odd_ones = |&index: &usize| {
            let (radius, (distance, Place { at, .. })) = (by_distance[index - 1].0, by_distance[index]);
            let slips = [swapped(at), Point { x: -at.x, ..at }, Point { y: -at.y, ..at }];
            let has_slipped = self.is_on_the_globe()
                && slips.iter().any(|&slip| slip.y.abs() <= 90.0 && self.distance(middle, slip) <= radius);
            let far = if has_slipped {
                OUTSIDE
            } else if places.len() >= MANY {
                FAR
            } else {
                FAR_AMONG_FEW
            };
            radius > 0.0 && distance > far * radius && (places.len() >= FEWEST || has_slipped)
        };
        let first = (places.len().saturating_sub(most_off).max(2)..places.len())
            .find(starts_the_odd_ones)
            .unwrap_or(places.len());
        let odd: Vec<_> = by_distance
            .iter()
            .enumerate()
            .rev()
            .filter(|(index, (_, place))| *index >= first || is_null_island(place.at))
            .map(|(_, it)| it.1)
            .collect();
        let Place { item, name, at } = *odd.first()?;
        let more = if odd.len() > 1 { format!(", as do {} more", odd.len() - 1) } else { String::new() };
        let cause = if is_null_island(at) {
            format!(
                "{name:?} lies at lat 0 and lon 0, where a failed address search puts it{more}; mend its coordinates"
            )
        } else {
            format!("{name:?} lies far from all the others{more}; check its coordinates")
        };
        let leave_out = |place: &Place| match place.item {
            Item::Site(_) => Some(Flag::new(CLOSE.name, place.name)),
            _ => self.is_from_tables().then(|| Table::Departments.skip_flag(place.name)),
        };
        let flags: Option<Vec<_>> = odd.iter().map(leave_out).collect();
        Some(self.at(item, cause).asking(
            flags.filter(|flags| flags.len() <= FEWEST).map(|flags| Choice::of_flags(flags, "it can be left out")),
        ))
    }

    /// Small numbers with fractions, close together and far from the origin, or with the many decimals of a map service.
    fn degrees_on_a_plane(&self, places: &[Place]) -> Option<InputError> {
        let axes = [|point: Point| point.x, |point: Point| point.y]
            .map(|axis| Vec::from_iter(places.iter().map(|place| axis(place.at))));
        let ends = axes.each_ref().map(|axis| {
            axis.iter().fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)))
        });
        let [largest_x, largest_y] = ends.map(|(low, high)| low.abs().max(high.abs()));
        let has_decimals = |count: i32| {
            let mut shifted = axes.iter().flatten().map(|value| value * 10f64.powi(count - 1));
            shifted.any(|value| (value - value.round()).abs() > 1e-4)
        };
        let fits_a_globe = largest_x.max(largest_y) <= 180.0 && largest_x.min(largest_y) <= 90.0;
        let is_far_off = ends.iter().all(|(low, high)| high - low < 0.5 * largest_x.max(largest_y));
        let is_settled = self.is_on_the_globe()
            || self.has_unit_of_length
            || self.settings.column(Table::Departments, "x").is_some();
        // Points that a program has drawn start at the origin.
        let is_from_a_map = has_decimals(4)
            && !has_decimals(9)
            && ends.iter().any(|(low, high)| low.abs() > 0.2 * (high - low))
            && largest_x.max(largest_y) > 10.0;
        if is_settled || !fits_a_globe || !(is_far_off && has_decimals(1) || is_from_a_map) || !self.is_from_tables() {
            return None;
        }
        let as_degrees = |x: &str, y: &str| {
            [Table::Departments, Table::Sites].map(|table| self.recast(table, [("x", x), ("y", y)])).concat()
        };
        let east_first = (largest_y <= 90.0).then(|| Choice::of_flags(as_degrees("lon", "lat"), "x is the longitude"));
        let north_first = (largest_x <= 90.0).then(|| Choice::of_flags(as_degrees("lat", "lon"), "x is the latitude"));
        let plane = self
            .column_of(Table::Departments, "x")
            .map(|x| Choice::new(Table::Departments.column_flag("x", &x), "they are lengths"));
        let cause = "the coordinates may be degrees, but are taken as x and y on a plane, where a degree east counts as much as a degree north";
        Some(self.of_the_whole(cause).asking([east_first, north_first, plane].into_iter().flatten()))
    }
}
