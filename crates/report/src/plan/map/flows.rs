//! The routes as lines. They are bundled into one line per aisle, or per department and site, which stays readable
//! however many flows there are.

use std::collections::BTreeMap;

use conloc_model::{AislePaths, Layout, Plan};
use serde::Serialize;

use super::places::{Place, Places};
use crate::numbers::rounded;
use crate::plan::traffic::Traffic;

/// The overview shows only this many of the heaviest lines. Choosing a site shows all of its own.
const OVERVIEW_LINES: usize = 600;
/// With more lines than this, each is drawn finer.
const CROWDED_LINES: usize = 150;

/// The amounts between pairs of places, both ways together.
type Bundle = BTreeMap<[Place; 2], f64>;

#[derive(Serialize)]
pub(super) struct Line {
    /// As an SVG path.
    path: String,
    width: f64,
}

#[derive(Serialize)]
struct SiteLines {
    site: usize,
    lines: Vec<Line>,
}

#[derive(Serialize)]
pub(super) struct Flows {
    overview: Vec<Line>,
    direct: Vec<Line>,
    /// Parallel to the plan's sites.
    by_site: Vec<SiteLines>,
    is_thinned: bool,
}

struct Bundler<'a> {
    layout: &'a Layout,
    places: &'a Places<'a>,
    aisles: Option<AislePaths<'a>>,
}

fn add(bundle: &mut Bundle, a: Place, b: Place, amount: f64) {
    if a != b {
        *bundle.entry([a.min(b), a.max(b)]).or_insert(0.0) += amount;
    }
}

impl Bundler<'_> {
    /// Adds the legs between one place and some departments. They leave it, or else they lead to it.
    fn add_legs(&self, bundle: &mut Bundle, (hub, name): (Place, &str), legs: &BTreeMap<usize, f64>, do_leave: bool) {
        let names: Vec<_> = legs.keys().map(|&department| &*self.layout.departments[department].name).collect();
        let paths = self
            .aisles
            .as_ref()
            .map(|aisles| if do_leave { aisles.leaving(name, &names) } else { aisles.reaching(name, &names) });
        for (index, (&department, &amount)) in legs.iter().enumerate() {
            let path = paths.as_ref().map_or(&[][..], |paths| &paths[index]);
            let between =
                path.iter().take(path.len().saturating_sub(1)).skip(1).filter_map(|name| self.places.named(name));
            let stops: Vec<_> = [hub].into_iter().chain(between).chain([Place::Department(department)]).collect();
            stops.windows(2).for_each(|pair| add(bundle, pair[0], pair[1], amount));
        }
    }

    fn through_site(&self, site: usize, traffic: &Traffic) -> Bundle {
        let (mut inward, mut outward) = (BTreeMap::new(), BTreeMap::new());
        for (way, amount) in traffic {
            way.from.into_iter().for_each(|from| *inward.entry(from).or_insert(0.0) += amount);
            *outward.entry(way.to).or_insert(0.0) += amount;
        }
        let (mut bundle, hub) = (Bundle::new(), (Place::Site(site), &*self.layout.sites[site].name));
        self.add_legs(&mut bundle, hub, &inward, false);
        self.add_legs(&mut bundle, hub, &outward, true);
        bundle
    }

    fn direct(&self, traffic: &Traffic) -> Bundle {
        let mut by_origin: BTreeMap<usize, BTreeMap<usize, f64>> = BTreeMap::new();
        for (way, amount) in traffic {
            *by_origin.entry(way.from.unwrap_or(way.to)).or_default().entry(way.to).or_insert(0.0) += amount;
        }
        let mut bundle = Bundle::new();
        for (from, legs) in by_origin {
            self.add_legs(&mut bundle, (Place::Department(from), &self.layout.departments[from].name), &legs, true);
        }
        bundle
    }
}

impl Flows {
    /// `traffic` runs parallel to the plan's sites.
    pub fn new(layout: &Layout, places: &Places, plan: &Plan, traffic: &[Traffic], direct: &Traffic) -> Self {
        let bundler = Bundler { layout, places, aisles: places.frame.as_ref().and_then(|_| AislePaths::of(layout)) };
        let by_site: Vec<_> =
            plan.sites.iter().zip(traffic).map(|(built, traffic)| bundler.through_site(built.site, traffic)).collect();
        let (direct, mut overview) = (bundler.direct(direct), Bundle::new());
        by_site.iter().flatten().for_each(|(&[a, b], &amount)| add(&mut overview, a, b, amount));

        let heaviest = overview.values().chain(direct.values()).copied().fold(f64::MIN_POSITIVE, f64::max);
        let widest = if overview.len() > CROWDED_LINES { 4.0 } else { 9.0 };
        let line = |(&[a, b], amount): (&[Place; 2], &f64)| {
            let [from, to] = places.line(a, b)?;
            let path = if places.frame.is_none() && from.x == to.x {
                // Departments in a column are joined by an arc, since straight lines would hide each other.
                let bulge = (0.5 * (from.y - to.y).abs()).min(from.x);
                format!(
                    "M{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}",
                    from.x,
                    from.y,
                    from.x - bulge,
                    (from.y + to.y) / 2.0,
                    to.x,
                    to.y
                )
            } else {
                format!("M{:.1} {:.1}L{:.1} {:.1}", from.x, from.y, to.x, to.y)
            };
            Some(Line { path, width: rounded(0.6 + widest * amount / heaviest) })
        };
        let heaviest_of = |bundle: &Bundle| {
            let mut entries: Vec<_> = bundle.iter().collect();
            entries.sort_by(|a, b| b.1.total_cmp(a.1));
            entries.into_iter().take(OVERVIEW_LINES).filter_map(line).collect()
        };
        let site_lines = plan
            .sites
            .iter()
            .zip(&by_site)
            .map(|(built, bundle)| SiteLines { site: built.site, lines: bundle.iter().filter_map(line).collect() });
        Self {
            by_site: site_lines.collect(),
            overview: heaviest_of(&overview),
            direct: heaviest_of(&direct),
            is_thinned: overview.len().max(direct.len()) > OVERVIEW_LINES,
        }
    }
}
