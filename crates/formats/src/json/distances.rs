//! An instance file's lists of distances and of costs, to and from the model's matrices.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use conloc_model::{Layout, Problem, number_fault, unknown_name};
use conloc_sheets::InputError;

use super::entries::{DirectDistanceEntry, DistanceEntry};

/// The ways to the sites and those from them. `what` is "distance" or "cost".
pub(super) fn from_entries(
    path: &Path,
    layout: &Layout,
    entries: &[DistanceEntry],
    what: &str,
) -> Result<(Vec<f64>, Vec<f64>), InputError> {
    let departments: Vec<_> = layout.departments.iter().map(|department| &*department.name).collect();
    let sites: Vec<_> = layout.sites.iter().map(|site| &*site.name).collect();
    Problem::check_size(departments.len(), sites.len())
        .map_err(|error| InputError::new(path, format!("{what}s"), error.cause))?;
    let [rows, columns] =
        [&departments, &sites].map(|names| names.iter().copied().zip(0..).collect::<HashMap<_, usize>>());
    let mut to_sites = vec![f64::INFINITY; departments.len() * sites.len()];
    let mut from_sites = to_sites.clone();
    for (index, entry) in entries.iter().enumerate() {
        let refuse = |cause: String| InputError::new(path, format!("{what}s[{index}]"), cause);
        let unknown = |kind: &str, name: &str, known: &[&str]| refuse(unknown_name(kind, name, known.iter().copied()));
        let row = rows.get(&*entry.department).ok_or_else(|| unknown("department", &entry.department, &departments))?;
        let column = columns.get(&*entry.site).ok_or_else(|| unknown("site", &entry.site, &sites))?;
        let ways =
            [(what, entry.distance, &mut to_sites), ("back", entry.back.unwrap_or(entry.distance), &mut from_sites)];
        for (key, distance, matrix) in ways {
            distance
                .and_then(|distance| number_fault(distance, key, false))
                .map_or(Ok(()), |cause| Err(refuse(cause)))?;
            let (cell, distance) = (&mut matrix[row * sites.len() + column], distance.unwrap_or(f64::INFINITY));
            if cell.is_finite() && *cell != distance {
                return Err(refuse(format!("an earlier entry gives this pair another {what}")));
            }
            *cell = distance;
        }
    }
    Ok((to_sites, from_sites))
}

pub(super) fn to_entries(layout: &Layout, (to_sites, from_sites): (&[f64], &[f64])) -> Vec<DistanceEntry> {
    let pairs =
        layout.departments.iter().flat_map(|department| layout.sites.iter().map(move |site| (department, site)));
    let way = |distance: f64| distance.is_finite().then_some(distance);
    let entries = pairs.zip(to_sites.iter().zip(from_sites)).filter(|(_, (there, back))| there.min(**back).is_finite());
    let entries = entries.map(|((department, site), (&there, &back))| DistanceEntry {
        department: department.name.clone(),
        site: site.name.clone(),
        distance: way(there),
        back: (back != there).then(|| way(back)),
    });
    entries.collect()
}

pub(super) fn direct_from_entries(
    path: &Path,
    layout: &Layout,
    entries: &[DirectDistanceEntry],
    what: &str,
) -> Result<BTreeMap<(usize, usize), f64>, InputError> {
    let names = || layout.departments.iter().map(|department| &*department.name);
    let positions: HashMap<_, usize> = names().zip(0..).collect();
    let mut distances = BTreeMap::new();
    for (index, entry) in entries.iter().enumerate() {
        let refuse = |cause: String| InputError::new(path, format!("direct_{what}s[{index}]"), cause);
        let find =
            |name: &str| positions.get(name).copied().ok_or_else(|| refuse(unknown_name("department", name, names())));
        entry
            .distance
            .and_then(|distance| number_fault(distance, what, false))
            .map_or(Ok(()), |cause| Err(refuse(cause)))?;
        let distance = entry.distance.unwrap_or(f64::INFINITY);
        if distances.insert((find(&entry.from)?, find(&entry.to)?), distance).is_some_and(|earlier| earlier != distance)
        {
            return Err(refuse(format!("an earlier entry gives this pair another {what}")));
        }
    }
    Ok(distances)
}

pub(super) fn direct_to_entries(layout: &Layout, direct: &BTreeMap<(usize, usize), f64>) -> Vec<DirectDistanceEntry> {
    let name = |department: usize| Some(layout.departments.get(department)?.name.clone());
    let entry = |(&(from, to), &distance): (&(usize, usize), &f64)| {
        Some(DirectDistanceEntry {
            from: name(from)?,
            to: name(to)?,
            distance: distance.is_finite().then_some(distance),
        })
    };
    direct.iter().filter_map(entry).collect()
}
