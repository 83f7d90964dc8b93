//! The elements of an instance file's lists, each with its way to and from the model.

use conloc_model::{Aisle, Anywhere, Candidate, Point, Region, SizeOption};
use serde::{Deserialize, Serialize};

/// Converts each element of a list.
pub(super) fn each<A, B: From<A>>(items: impl IntoIterator<Item = A>) -> Vec<B> {
    items.into_iter().map(B::from).collect()
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an option with a capacity and a cost")]
pub(super) struct OptionEntry {
    capacity: f64,
    cost: f64,
}

impl From<OptionEntry> for SizeOption {
    fn from(entry: OptionEntry) -> Self {
        Self::new(entry.capacity, entry.cost)
    }
}

impl From<&SizeOption> for OptionEntry {
    fn from(size: &SizeOption) -> Self {
        Self { capacity: size.capacity, cost: size.cost }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a distance")]
pub(super) struct DistanceEntry {
    pub department: String,
    pub site: String,
    /// `null` means no way through, as does leaving the pair out.
    pub distance: Option<f64>,
    /// From the site to the department, where that differs. `null` means no way back.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub back: Option<Option<f64>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a cost")]
pub(super) struct CostEntry {
    department: String,
    site: String,
    cost: Option<f64>,
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    back: Option<Option<f64>>,
}

impl From<CostEntry> for DistanceEntry {
    fn from(CostEntry { department, site, cost, back }: CostEntry) -> Self {
        Self { department, site, distance: cost, back }
    }
}

impl From<DistanceEntry> for CostEntry {
    fn from(DistanceEntry { department, site, distance, back }: DistanceEntry) -> Self {
        Self { department, site, cost: distance, back }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a cost between departments")]
pub(super) struct DirectCostEntry {
    from: String,
    to: String,
    cost: Option<f64>,
}

impl From<DirectCostEntry> for DirectDistanceEntry {
    fn from(DirectCostEntry { from, to, cost }: DirectCostEntry) -> Self {
        Self { from, to, distance: cost }
    }
}

impl From<DirectDistanceEntry> for DirectCostEntry {
    fn from(DirectDistanceEntry { from, to, distance }: DirectDistanceEntry) -> Self {
        Self { from, to, cost: distance }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a distance between departments")]
pub(super) struct DirectDistanceEntry {
    pub from: String,
    pub to: String,
    /// `null` means no way.
    pub distance: Option<f64>,
}

/// Tells a key that is `null` from one that is left out.
fn present<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<Option<f64>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an aisle")]
pub(super) struct AisleEntry {
    from: String,
    to: String,
    length: f64,
    #[serde(default)]
    one_way: bool,
}

impl From<AisleEntry> for Aisle {
    fn from(entry: AisleEntry) -> Self {
        let mut aisle = Self::new(entry.from, entry.to, entry.length);
        aisle.one_way = entry.one_way;
        aisle
    }
}

impl From<&Aisle> for AisleEntry {
    fn from(aisle: &Aisle) -> Self {
        Self { from: aisle.from.clone(), to: aisle.to.clone(), length: aisle.length, one_way: aisle.one_way }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with options and perhaps regions")]
pub(super) struct AnywhereEntry {
    #[serde(default)]
    install_cost: f64,
    #[serde(default)]
    options: Vec<OptionEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    regions: Option<Vec<RegionEntry>>,
}

impl From<AnywhereEntry> for Anywhere {
    fn from(entry: AnywhereEntry) -> Self {
        let mut anywhere = Self::default();
        anywhere.offer = Candidate::new(each(entry.options), entry.install_cost);
        anywhere.regions = entry.regions.map(each);
        anywhere
    }
}

impl From<&Anywhere> for AnywhereEntry {
    fn from(anywhere: &Anywhere) -> Self {
        let Candidate { install_cost, ref options, .. } = anywhere.offer;
        Self { install_cost, options: each(options), regions: anywhere.regions.as_ref().map(each) }
    }
}

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum RegionKind {
    Segment,
    Rectangle,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a region")]
struct RegionEntry {
    kind: RegionKind,
    x1: f64,
    y1: f64,
    x2: f64,
    y2: f64,
}

impl From<RegionEntry> for Region {
    fn from(entry: RegionEntry) -> Self {
        let shape = if entry.kind == RegionKind::Segment { Self::Segment } else { Self::Rectangle };
        shape(Point { x: entry.x1, y: entry.y1 }, Point { x: entry.x2, y: entry.y2 })
    }
}

impl From<&Region> for RegionEntry {
    fn from(region: &Region) -> Self {
        let (a, b) = region.corners();
        let kind = if matches!(region, Region::Segment(..)) { RegionKind::Segment } else { RegionKind::Rectangle };
        Self { kind, x1: a.x, y1: a.y, x2: b.x, y2: b.y }
    }
}
