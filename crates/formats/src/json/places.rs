//! An instance file's departments and sites.

use conloc_model::{Candidate, Department, Junction, Metric, Point, Site, SiteStatus};
use serde::{Deserialize, Deserializer, Serialize};

use super::entries::{OptionEntry, each};

/// A zone or a kind. A floor is often a number.
#[derive(Serialize)]
pub(super) struct Label(pub String);

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match serde_json::Value::deserialize(deserializer)? {
            serde_json::Value::String(text) => Ok(Self(text)),
            serde_json::Value::Number(number) => Ok(Self(number.as_f64().unwrap_or_default().to_string())),
            _ => Err(serde::de::Error::custom("expected a name")),
        }
    }
}

impl Label {
    /// An empty name is none.
    pub fn name(label: Option<Self>) -> Option<String> {
        label.map(|label| label.0).filter(|name| !name.is_empty())
    }
}

/// A position as a file gives it: in the plane, or on the globe.
#[derive(Default)]
pub(super) struct Coordinates {
    x: Option<f64>,
    y: Option<f64>,
    lat: Option<f64>,
    lon: Option<f64>,
}

impl Coordinates {
    fn of(position: Option<Point>, metric: Metric) -> Self {
        let (x, y) = (position.map(|point| point.x), position.map(|point| point.y));
        if metric == Metric::GreatCircle {
            Self { lon: x, lat: y, ..Self::default() }
        } else {
            Self { x, y, ..Self::default() }
        }
    }

    pub fn is_on_the_globe(&self) -> bool {
        self.lat.or(self.lon).is_some()
    }

    fn position(&self, metric: Metric) -> Result<Option<Point>, &'static str> {
        let (pair, names) = match metric {
            Metric::GreatCircle if self.x.or(self.y).is_some() => {
                return Err("give lat and lon everywhere, or x and y everywhere");
            }
            Metric::GreatCircle => ((self.lon, self.lat), "lat and lon must be given together"),
            _ => ((self.x, self.y), "x and y must be given together"),
        };
        match pair {
            (Some(x), Some(y)) => Ok(Some(Point { x, y })),
            (None, None) => Ok(None),
            _ => Err(names),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a department")]
pub(super) struct DepartmentEntry {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    zone: Option<Label>,
    /// It is written in `demands` instead.
    #[serde(skip_serializing)]
    pub demand: Option<f64>,
}

impl DepartmentEntry {
    pub fn of(department: &Department, metric: Metric) -> Self {
        let Coordinates { x, y, lat, lon } = Coordinates::of(department.position, metric);
        Self { name: department.name.clone(), x, y, lat, lon, zone: department.zone.clone().map(Label), demand: None }
    }

    pub fn coordinates(&self) -> Coordinates {
        Coordinates { x: self.x, y: self.y, lat: self.lat, lon: self.lon }
    }

    pub fn into_department(self, metric: Metric) -> Result<Department, &'static str> {
        let mut department = Department::new(&self.name);
        department.position = self.coordinates().position(metric)?;
        department.zone = Label::name(self.zone);
        Ok(department)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a site")]
pub(super) struct SiteEntry {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
    #[serde(default)]
    install_cost: f64,
    #[serde(default)]
    options: Vec<OptionEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<StatusName>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    joins: Vec<Label>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    carries: Vec<Label>,
    #[serde(skip_serializing_if = "Option::is_none")]
    existing: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    handling_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_load: Option<f64>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StatusName {
    Free,
    Open,
    Closed,
}

impl SiteEntry {
    pub fn of(site: &Site, metric: Metric) -> Self {
        let Coordinates { x, y, lat, lon } = Coordinates::of(site.position, metric);
        let labels = |names: &[String]| names.iter().cloned().map(Label).collect();
        let unless_zero = |value: f64| (value != 0.0).then_some(value);
        Self {
            name: site.name.clone(),
            x,
            y,
            lat,
            lon,
            install_cost: site.offer.install_cost,
            options: each(&site.offer.options),
            status: match site.offer.status {
                SiteStatus::Open => Some(StatusName::Open),
                SiteStatus::Closed => Some(StatusName::Closed),
                _ => None,
            },
            joins: labels(&site.joins),
            carries: labels(&site.carries),
            existing: site.existing,
            handling_cost: unless_zero(site.offer.handling_cost),
            min_load: unless_zero(site.offer.min_load),
        }
    }

    pub fn coordinates(&self) -> Coordinates {
        Coordinates { x: self.x, y: self.y, lat: self.lat, lon: self.lon }
    }

    pub fn into_site(self, metric: Metric) -> Result<Site, &'static str> {
        let names = |labels: Vec<Label>| labels.into_iter().map(|label| label.0).collect();
        let mut site = Site::new(&self.name);
        site.position = self.coordinates().position(metric)?;
        site.offer = Candidate::new(each(self.options), self.install_cost);
        site.offer.status = match self.status {
            Some(StatusName::Open) => SiteStatus::Open,
            Some(StatusName::Closed) => SiteStatus::Closed,
            Some(StatusName::Free) | None => SiteStatus::Free,
        };
        site.offer.handling_cost = self.handling_cost.unwrap_or(0.0);
        site.offer.min_load = self.min_load.unwrap_or(0.0);
        site.joins = names(self.joins);
        site.carries = names(self.carries);
        site.existing = self.existing;
        Ok(site)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a junction")]
pub(super) struct JunctionEntry {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    zone: Option<Label>,
}

impl JunctionEntry {
    pub fn of(junction: &Junction, metric: Metric) -> Self {
        let Coordinates { x, y, lat, lon } = Coordinates::of(Some(junction.position), metric);
        Self { name: junction.name.clone(), x, y, lat, lon, zone: junction.zone.clone().map(Label) }
    }

    pub fn into_junction(self, metric: Metric) -> Result<Junction, &'static str> {
        let position = Coordinates { x: self.x, y: self.y, lat: self.lat, lon: self.lon }.position(metric)?;
        let mut junction = Junction::new(self.name, position.ok_or("a junction needs a position")?);
        junction.zone = Label::name(self.zone);
        Ok(junction)
    }
}
