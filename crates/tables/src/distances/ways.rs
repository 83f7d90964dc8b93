//! The distances read so far, to each site and from it.

use std::collections::BTreeMap;

use conloc_model::did_you_mean;
use conloc_sheets::{InputError, Notes, Sheet};

use crate::chart::Stranger;
use crate::names::Names;

/// A pair about which the table says nothing. One that it gives no way through is infinite.
const UNSTATED: f64 = f64::NAN;

/// A name in the table. It may be that of a department and of a site at once.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Place {
    pub department: Option<usize>,
    pub site: Option<usize>,
}

impl Place {
    pub fn named(name: &str, departments: &Names, sites: &Names) -> Option<Self> {
        let place = Self { department: departments.find(name), site: sites.find(name) };
        place.department.or(place.site).map(|_| place)
    }
}

pub(super) struct Ways {
    sites: usize,
    /// Department-major, like the next.
    pub to_sites: Vec<f64>,
    pub from_sites: Vec<f64>,
    /// Distances between two departments or two sites.
    unused: usize,
    /// By department: its zone, as a number. Within one, the distances between departments count.
    zones: Vec<Option<usize>>,
    pub direct: BTreeMap<(usize, usize), f64>,
    pub strangers: Vec<Stranger>,
    /// Whether a site is at the department of its name.
    pub names_are_places: bool,
}

/// An error is the other distance that the entry has already.
fn state(entry: &mut f64, distance: f64) -> Result<(), f64> {
    let earlier = std::mem::replace(entry, distance);
    if earlier.is_nan() || earlier == distance { Ok(()) } else { Err(earlier) }
}

impl Ways {
    pub fn new(zones: Vec<Option<usize>>, sites: &Names) -> Self {
        let unstated = vec![UNSTATED; zones.len() * sites.list.len()];
        let (to_sites, from_sites) = (unstated.clone(), unstated);
        Self {
            sites: sites.list.len(),
            to_sites,
            from_sites,
            unused: 0,
            zones,
            direct: BTreeMap::new(),
            strangers: Vec::new(),
            names_are_places: false,
        }
    }

    /// One direction only. An error is another distance that the same way was given before.
    pub fn add(&mut self, from: Place, to: Place, distance: f64) -> Result<(), f64> {
        let entry = |(department, site): (usize, usize)| department * self.sites + site;
        let (outward, homeward) = (from.department.zip(to.site).map(entry), to.department.zip(from.site).map(entry));
        let within_a_zone = from
            .department
            .zip(to.department)
            .filter(|&(from, to)| self.zones[from].is_some() && self.zones[from] == self.zones[to]);
        self.direct
            .extend(within_a_zone.filter(|(from, to)| from != to || distance.is_finite()).map(|pair| (pair, distance)));
        self.unused += usize::from(outward.or(homeward).is_none() && within_a_zone.is_none() && distance.is_finite());
        outward.map_or(Ok(()), |entry| state(&mut self.to_sites[entry], distance))?;
        homeward.map_or(Ok(()), |entry| state(&mut self.from_sites[entry], distance))
    }

    fn is_known(&self, entry: usize) -> bool {
        self.to_sites[entry].is_finite() || self.from_sites[entry].is_finite()
    }

    /// A name that we do not know is a place that is not needed, unless it may be a needed one misspelt.
    fn account_for_strangers(
        &mut self,
        sheet: &Sheet,
        departments: &Names,
        sites: &Names,
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        if self.strangers.is_empty() {
            return Ok(());
        }
        let is_two_way = self.to_sites.iter().zip(&self.from_sites).any(|(there, back)| *there > 0.0 && *back > 0.0);
        let has_gap = |entry: usize| {
            let unstated =
                [self.to_sites[entry], self.from_sites[entry]].iter().filter(|distance| distance.is_nan()).count();
            unstated == 2 || unstated == 1 && is_two_way
        };
        let of_department = |department: usize| department * self.sites..(department + 1) * self.sites;
        let of_site = |site: usize| (site..self.to_sites.len()).step_by(self.sites);
        let departments =
            departments.list.iter().enumerate().map(|(index, name)| (name, of_department(index).collect::<Vec<_>>()));
        let sites = sites.list.iter().enumerate().map(|(index, name)| (name, of_site(index).collect()));
        let incomplete: Vec<_> =
            departments.chain(sites).filter(|(_, entries)| entries.iter().any(|&entry| has_gap(entry))).collect();
        let is_absent = incomplete.iter().any(|(_, entries)| entries.iter().all(|&entry| !self.is_known(entry)));
        let is_misspelt = |stranger: &Stranger| {
            !did_you_mean(&stranger.label, incomplete.iter().map(|(name, _)| name.as_str())).is_empty()
        };
        if let Some(index) = self.strangers.iter().take(200).position(is_misspelt).or(is_absent.then_some(0)) {
            return Err(self.strangers.swap_remove(index).question);
        }
        let mut labels: Vec<_> = self.strangers.iter().map(|stranger| format!("{:?}", stranger.label)).collect();
        labels.sort();
        labels.dedup();
        let note = format!(
            "places that are not needed are skipped: {}, such as {}",
            labels.len(),
            labels[..labels.len().min(5)].join(", ")
        );
        notes.note(sheet.error(note));
        Ok(())
    }

    /// A way that is stated in one direction only holds in both.
    pub fn finish(
        &mut self,
        sheet: &Sheet,
        what: &str,
        departments: &Names,
        sites: &Names,
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        for (department, name) in departments.list.iter().enumerate().filter(|_| self.names_are_places) {
            if let Some(entry) = sites.find(name).map(|site| department * self.sites + site) {
                for way in
                    [&mut self.to_sites[entry], &mut self.from_sites[entry]].into_iter().filter(|way| !way.is_finite())
                {
                    *way = 0.0;
                }
            }
        }
        self.account_for_strangers(sheet, departments, sites, notes)?;
        let mut note = |text: String| notes.note(sheet.error(text));
        let pairs = self.to_sites.len();
        match (0..pairs).filter(|&entry| !self.is_known(entry)).count() {
            0 => {}
            all if all == pairs => return Err(sheet.error(format!("it holds no {what} from a department to a site"))),
            some => note(format!("{some} of {pairs} pairs have no {what}, so no way through")),
        }
        if self.unused > 0 {
            note(format!("{what}s between two departments or two sites, which are not used: {}", self.unused));
        }
        let mut mirrored = 0;
        for (there, back) in self.to_sites.iter_mut().zip(&mut self.from_sites) {
            mirrored += usize::from(there.is_nan() != back.is_nan());
            // `min` takes the one that is not NaN.
            let stated = there.min(*back).min(f64::INFINITY);
            [there, back].into_iter().filter(|way| way.is_nan()).for_each(|way| *way = stated);
        }
        let differing = self.to_sites.iter().zip(&self.from_sites).filter(|(there, back)| there != back).count();
        if differing == 0 {
            return Ok(());
        }
        let rest = if mirrored > 0 {
            format!("; {mirrored} are given in one direction only, and hold in both")
        } else {
            String::new()
        };
        note(format!("for {differing} of {pairs} pairs, the way to the site and the way from it differ{rest}"));
        Ok(())
    }
}
