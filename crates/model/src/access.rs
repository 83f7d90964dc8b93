//! Who may go where: zones, kinds and the longest trip.

use std::collections::BTreeSet;

use crate::error::{InvalidInstance, Item};
use crate::layout::{Layout, Site};
use crate::trips::Trip;
use crate::validate::non_negative;

/// A trip may pass the limit by this share, which is rounding in the sum of its legs.
const LENGTH_ROUNDING: f64 = 1e-12;

/// Why a flow may not use a site.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Barrier {
    /// The site does not join the flow's zones.
    Zones,
    /// It does not carry the flow's kind.
    Kind,
    /// The distances or the aisles give no way through it.
    NoWay,
    /// The trip is longer than the layout's `max_distance`.
    TooFar { length: f64 },
}

pub(crate) struct Access<'a> {
    layout: &'a Layout,
    kinds: &'a [String],
    /// Whether any of the rules is in use.
    pub is_restricted: bool,
}

/// An empty list allows all, and a missing name asks for nothing.
fn allows(list: &[String], name: Option<&String>) -> bool {
    list.is_empty() || name.is_none_or(|name| list.contains(name))
}

impl<'a> Access<'a> {
    pub fn new(layout: &'a Layout, kinds: &'a [String]) -> Self {
        let is_choosy = |site: &Site| !site.joins.is_empty() || !site.carries.is_empty();
        Self { layout, kinds, is_restricted: layout.max_distance.is_some() || layout.sites.iter().any(is_choosy) }
    }

    /// `length` is that of the trip through the site.
    pub fn barrier(&self, trip: &Trip, site: &Site, length: f64) -> Option<Barrier> {
        let joins = |department: usize| allows(&site.joins, self.layout.departments[department].zone.as_ref());
        if !joins(trip.from) || !joins(trip.to) {
            Some(Barrier::Zones)
        } else if !allows(&site.carries, trip.kind.map(|kind| &self.kinds[kind])) {
            Some(Barrier::Kind)
        } else if length.is_infinite() {
            Some(Barrier::NoWay)
        } else {
            self.layout
                .max_distance
                .filter(|limit| length > limit * (1.0 + LENGTH_ROUNDING))
                .map(|_| Barrier::TooFar { length })
        }
    }

    /// A site may join a zone without departments, or carry a kind that nothing has. One that is a slip of the hand away
    /// from a real one would shut flows out unnoticed.
    pub fn validate(&self) -> Result<(), InvalidInstance> {
        non_negative(self.layout.max_distance.unwrap_or(0.0), Item::Whole, "max_distance")?;
        let zones: BTreeSet<_> =
            self.layout.departments.iter().filter_map(|department| department.zone.as_ref()).collect();
        let kinds: BTreeSet<_> = self.kinds.iter().collect();
        for (index, site) in self.layout.sites.iter().enumerate() {
            if zones.is_empty() && !site.joins.is_empty() {
                let cause = format!("{:?} joins zones, but no department has a zone", site.name);
                return Err(InvalidInstance::new(Item::Site(index), "joins", cause));
            }
            for (field, what, listed, known) in
                [("joins", "zone", &site.joins, &zones), ("carries", "kind", &site.carries, &kinds)]
            {
                for name in listed.iter().filter(|name| !known.contains(name)) {
                    if let Some(meant) = known.iter().find(|known| !listed.contains(known) && is_slip(name, known)) {
                        let cause = format!("unknown {what} {name:?}; did you mean {meant:?}?");
                        return Err(InvalidInstance::new(Item::Site(index), field, cause));
                    }
                }
            }
        }
        Ok(())
    }
}

/// "Wset" is a slip for "West", but "Hall C" is none for "Hall A", nor "Floor 3" for "Floor 2".
fn is_slip(name: &str, known: &str) -> bool {
    let stem = |name: &str| {
        let lettered = name.rsplit_once([' ', '-', '_']).filter(|(_, last)| last.chars().count() == 1);
        lettered
            .map_or(name, |(stem, _)| stem)
            .replace(|c: char| c.is_numeric() || " -_".contains(c), "")
            .to_lowercase()
    };
    let (own, other) = (stem(name), stem(known));
    let is_long = own.chars().count().max(other.chars().count()) >= 4 && own.len().max(other.len()) <= 100;
    name.to_lowercase().split_whitespace().eq(known.to_lowercase().split_whitespace())
        || is_long && own != other && strsim::damerau_levenshtein(&own, &other) == 1
}
