//! The departments and sites as marks with their names.

use conloc_model::{BuiltSite, Instance, Plan, Point, SiteStatus};
use serde::Serialize;

use super::frame::WIDTH;
use super::labels::{Label, Room};
use super::places::{Place, Places};
use crate::numbers::rounded;
use crate::numbers::{FULL, capacity, percent_used};

/// The least use, colour and name of each class. The colours differ in lightness too.
pub(super) const USE_CLASSES: [(f64, &str, &str); 4] = [
    (0.0, "#d4e8f6", "under 50% used"),
    (0.5, "#6fb1dd", "50% to 80%"),
    (0.8, "#f2b134", "80% or more"),
    (FULL, "#c2410c", "full"),
];
/// With more departments or unbuilt sites than this, their marks are smaller, and their names show only from close up.
const MANY: usize = 100;

/// How a site differs from the pinned plan.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Difference {
    Opened,
    Closed,
    Resized,
}

#[derive(Serialize)]
pub(super) struct Mark {
    x: f64,
    y: f64,
    radius: f64,
    name: String,
    title: String,
    label: Option<Label>,
}

#[derive(Serialize)]
pub(super) struct SiteMark {
    #[serde(flatten)]
    mark: Mark,
    site: usize,
    /// Counted from 1 among the plan's sites. `None` if it is not built.
    number: Option<usize>,
    colour: &'static str,
    /// "open" or "closed", if the user has decided.
    forced: Option<&'static str>,
    difference: Option<Difference>,
}

#[derive(Serialize)]
pub(super) struct Marks {
    departments: Vec<Mark>,
    /// The built ones last, so that they lie on top.
    sites: Vec<SiteMark>,
    /// Where the pinned plan has a site that has since moved or gone.
    ghosts: Vec<[f64; 2]>,
    has_unbuilt: bool,
}

impl Mark {
    fn new(at: Point, radius: f64, name: &str, title: String) -> Self {
        Self { x: rounded(at.x), y: rounded(at.y), radius: rounded(radius), name: name.into(), title, label: None }
    }

    fn centre(&self) -> Point {
        Point { x: self.x, y: self.y }
    }

    fn find_room(&mut self, room: &mut Room, side: f64) {
        self.label = Some(room.label(&self.name, self.centre(), self.radius, side));
    }
}

/// A site of a plan, by what stays the same from one solve to the next.
fn identity<'a>(instance: &'a Instance, built: &BuiltSite) -> (Option<&'a str>, Option<Point>) {
    let site = &instance.layout().sites[built.site];
    (instance.layout().anywhere.is_none().then_some(&*site.name), site.position)
}

fn difference(
    instance: &Instance,
    site: usize,
    built: Option<&BuiltSite>,
    (before, pinned): (&Instance, &Plan),
) -> Option<Difference> {
    let own = identity(instance, &BuiltSite::new(site, 0.0, 0.0));
    match (built, pinned.sites.iter().find(|earlier| identity(before, earlier) == own)) {
        (Some(_), None) => Some(Difference::Opened),
        (None, Some(_)) => Some(Difference::Closed),
        (Some(now), Some(earlier)) if now.capacity != earlier.capacity => Some(Difference::Resized),
        _ => None,
    }
}

impl Marks {
    pub fn new(instance: &Instance, plan: &Plan, places: &Places, pinned: Option<(&Instance, &Plan)>) -> Self {
        let layout = instance.layout();
        let radius = if layout.departments.len() > MANY { 2.0 } else { 4.0 };
        let departments = layout.departments.iter().enumerate().flat_map(|(index, department)| {
            places
                .pixels_of(Place::Department(index))
                .map(|(_, at)| Mark::new(at, radius, &department.name, department.name.clone()))
        });
        let sites = site_marks(instance, plan, places, pinned);
        let has_unbuilt = sites.iter().any(|mark| mark.number.is_none());
        let mut marks = Self { departments: departments.collect(), sites, ghosts: Vec::new(), has_unbuilt };
        if let Some(((before, pinned), frame)) = pinned.zip(places.frame.as_ref()) {
            let is_gone = |built: &&BuiltSite| {
                (0..layout.sites.len())
                    .all(|site| identity(instance, &BuiltSite::new(site, 0.0, 0.0)) != identity(before, built))
            };
            let positions = pinned.sites.iter().filter(is_gone).filter_map(|built| identity(before, built).1);
            let pixels = positions.flat_map(|at| (0..frame.panels).map(move |panel| frame.pixel(at, panel)));
            marks.ghosts = pixels.map(|at| [rounded(at.x), rounded(at.y)]).collect();
        }
        marks.add_labels(places);
        marks
    }

    /// Built sites choose first, then the departments.
    fn add_labels(&mut self, places: &Places) {
        let (mut room, mut no_room) = (Room::new(places.height), Room::new(0.0));
        let (mut built, mut unbuilt): (Vec<_>, Vec<_>) = self.sites.iter_mut().partition(|site| site.number.is_some());
        let [few_departments, few_unbuilt] = [self.departments.len(), unbuilt.len()].map(|count| count <= MANY);
        let in_the_way = built.iter().chain(unbuilt.iter().filter(|_| few_unbuilt)).map(|site| &site.mark);
        in_the_way
            .chain(self.departments.iter().filter(|_| few_departments))
            .for_each(|mark| room.reserve(mark.centre(), mark.radius));
        built.iter_mut().for_each(|site| site.mark.find_room(&mut room, 1.0));
        for mark in &mut self.departments {
            mark.find_room(
                if few_departments { &mut room } else { &mut no_room },
                if mark.x < WIDTH / 2.0 { -1.0 } else { 1.0 },
            );
        }
        unbuilt
            .iter_mut()
            .for_each(|site| site.mark.find_room(if few_unbuilt { &mut room } else { &mut no_room }, 1.0));
    }
}

/// A built site's area follows its capacity. Connections at one point are drawn in a row.
fn site_marks(instance: &Instance, plan: &Plan, places: &Places, pinned: Option<(&Instance, &Plan)>) -> Vec<SiteMark> {
    let layout = instance.layout();
    let size = |built: &BuiltSite| built.capacity.min(10.0 * instance.problem().peak_flow());
    let largest = plan.sites.iter().map(size).fold(f64::MIN_POSITIVE, f64::max);
    let panels = places.frame.as_ref().map_or(1, |frame| frame.panels);
    let full_radius = (56.0 / (plan.sites.len() as f64).sqrt() / panels as f64).clamp(8.0, 20.0);
    let mut numbers = vec![None; layout.sites.len()];
    plan.sites.iter().zip(1..).for_each(|(built, number)| numbers[built.site] = Some(number));
    let unbuilt = (0..layout.sites.len()).filter(|&site| numbers[site].is_none()).map(|site| (site, None));
    let (mut marks, mut previous) = (Vec::<SiteMark>::new(), None);
    for (index, built) in unbuilt.chain(plan.sites.iter().map(|built| (built.site, Some(built)))) {
        let site = &layout.sites[index];
        let (radius, state) = match built {
            Some(built) => {
                let state = format!("capacity {}, {} used", capacity(built.capacity), percent_used(built.share_used()));
                ((full_radius * (size(built) / largest).sqrt()).max(6.0), state)
            }
            None => (
                if layout.sites.len() > MANY { 3.0 } else { 5.0 },
                if site.existing_capacity().is_some() { "exists, unused" } else { "not built" }.into(),
            ),
        };
        let colour = built
            .and_then(|built| USE_CLASSES.iter().rfind(|class| built.share_used() >= class.0))
            .map_or("#fff", |class| class.1);
        let forced = [(SiteStatus::Open, "open"), (SiteStatus::Closed, "closed")]
            .into_iter()
            .find(|(status, _)| *status == site.offer.status)
            .map(|(_, word)| word);
        let title =
            format!("{}: {state}{}", site.name, forced.map_or_else(String::new, |word| format!(", kept {word}")));
        let difference = pinned.and_then(|pinned| difference(instance, index, built, pinned));
        for (_, pixel) in places.pixels_of(Place::Site(index)) {
            let mut at = pixel;
            if let Some(last) = marks.last().filter(|_| previous == Some(pixel) && built.is_some()) {
                at.x = last.mark.x + (last.mark.radius + radius) * if at.x < WIDTH / 2.0 { 0.8 } else { -0.8 };
            }
            previous = built.map(|_| pixel);
            marks.push(SiteMark {
                mark: Mark::new(at, radius, &site.name, title.clone()),
                site: index,
                number: numbers[index],
                colour,
                forced,
                difference,
            });
        }
    }
    marks
}
