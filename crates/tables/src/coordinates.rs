//! Bringing all coordinates to one unit of length.

use std::collections::HashMap;

use conloc_model::{Layout, Metric, Point, Region};
use conloc_sheets::{Choice, InputError, Length, Notes};

use crate::measures::{Measure, Measures};
use crate::settings::PlantSettings;
use crate::table::Table;
use crate::vocabulary::Holds;

/// A table without a unit is taken to share the others' unless its coordinates are this many times as large or small.
const SUSPICIOUS_RATIO: f64 = 20.0;

impl Measures {
    pub fn convert_coordinates(
        &self,
        layout: &mut Layout,
        settings: &PlantSettings,
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        let counts_beside_distances = measures_direct_flows_by_coordinates(layout);
        if counts_beside_distances && layout.metric == Metric::GreatCircle {
            return self.check_distances_are_kilometres(settings);
        }
        let Some(shared) = self.coordinate_unit(settings) else { return Ok(()) };
        let common = self.distance_unit(settings).filter(|_| counts_beside_distances).map_or(shared, |(_, unit)| unit);
        let open: Vec<_> = self.holding(Holds::Coordinates).filter(|measure| !measure.is_scaled(settings)).collect();
        for measure in &open {
            let Some(own) = measure.unit.length.filter(|&own| own != common) else { continue };
            coordinates_of(layout, measure).into_iter().for_each(|value| *value = own.convert(*value, common));
            let note =
                format!("converted from {} to {1}, since the tables differ; --alpha is per {1}", own.name, common.name);
            notes.note(measure.place.because(note));
        }
        let mut extent = |has_unit: bool| {
            let measures = open.iter().filter(|measure| measure.unit.length.is_some() == has_unit);
            measures
                .flat_map(|measure| {
                    coordinates_of(layout, measure).into_iter().map(|value| value.abs()).reduce(f64::max)
                })
                .fold(0.0, f64::max)
        };
        let (known, unknown) = (extent(true), extent(false));
        let Some(bare) = open.iter().find(|measure| measure.unit.length.is_none()) else { return Ok(()) };
        if known.min(unknown) == 0.0 || known.max(unknown) < SUSPICIOUS_RATIO * known.min(unknown) {
            notes.note(
                bare.place.because(format!("no unit is stated, so it is taken as {}, like the others", common.name)),
            );
            return Ok(());
        }
        let offer = |unit: Length| {
            let axes = open.iter().filter(|measure| measure.table == bare.table);
            let flags = axes.map(|axis| axis.table.scale_flag(axis.field.name, unit.convert(1.0, common)));
            Choice::of_flags(flags, format!("they are in {}", unit.name))
        };
        let cause = format!("these coordinates state no unit, and are of another size than those in {}", common.name);
        Err(bare.place.because(cause).asking(Length::usual().map(offer)))
    }
}

/// Whether a flow within a zone is left out of a table of distances.
fn measures_direct_flows_by_coordinates(layout: &Layout) -> bool {
    let zoned = layout.departments.iter().enumerate().filter(|(_, place)| place.position.is_some());
    let zones: HashMap<_, _> =
        zoned.filter_map(|(index, place)| Some((&*place.name, (index, place.zone.as_ref()?)))).collect();
    let mut ends = layout.all_flows().filter_map(|flow| zones.get(&*flow.from).zip(zones.get(&*flow.to)));
    layout.distances.matrices().is_some()
        && ends.any(|(&(from, zone), &(to, other))| {
            let is_stated = [(from, to), (to, from)].iter().any(|pair| layout.direct_distances.contains_key(pair));
            zone == other && from != to && !is_stated
        })
}

/// The values that were read from a column of coordinates.
fn coordinates_of<'a>(layout: &'a mut Layout, measure: &Measure) -> Vec<&'a mut f64> {
    let name = measure.field.name;
    let points: Vec<&mut Point> = match measure.table {
        Table::Departments => layout.departments.iter_mut().filter_map(|place| place.position.as_mut()).collect(),
        Table::Sites => layout.sites.iter_mut().filter_map(|place| place.position.as_mut()).collect(),
        Table::Junctions => layout.junctions.iter_mut().map(|junction| &mut junction.position).collect(),
        _ => {
            let regions = layout.anywhere.iter_mut().flat_map(|anywhere| anywhere.regions.iter_mut().flatten());
            let corner = |region: &'a mut Region| match region {
                Region::Segment(first, second) | Region::Rectangle(first, second) => {
                    Some(if name.ends_with('1') { first } else { second })
                }
                _ => None,
            };
            regions.filter_map(corner).collect()
        }
    };
    points.into_iter().map(|point| if name.starts_with('x') { &mut point.x } else { &mut point.y }).collect()
}
