//! The plant on the page: its edits, their history, and the plans found for it.

use std::collections::BTreeMap;
use std::sync::Arc;

use conloc_formats::Warning;
use conloc_model::{BuiltSite, Capacity, Instance, Layout, Point, SiteStatus, Sweep};
use conloc_report::plan::MapFrame;
use serde::Deserialize;

use crate::edits::{AddedSite, Control, Edits, why_sites_are_fixed};
use crate::solver::{Solved, Solver};

/// Older states can no longer be reached by undoing.
const MAX_HISTORY: usize = 1000;
const MAX_FRAMES: usize = 100;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Change {
    Set {
        control: Control,
        value: Option<f64>,
    },
    Force {
        site: usize,
        status: Forced,
    },
    Move {
        site: usize,
        to: Spot,
    },
    /// It gets the sizes and rules of the nearest site.
    Add {
        at: Spot,
    },
    /// A point of the last cost curve.
    Load {
        point: usize,
    },
    Undo,
    Redo,
    Reset,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Forced {
    Free,
    Open,
    Closed,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Spot {
    /// On one of the maps that were drawn: the page may not show the latest yet.
    Map { drawing: u64, pixel: [f64; 2] },
    /// In the plant's coordinates.
    Plant([f64; 2]),
}

pub(crate) struct Plant {
    pub as_read: Layout,
    today: Option<Vec<BuiltSite>>,
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
    history: Vec<Edits>,
    /// The position in `history` of the edits that apply.
    now: usize,
    pub instance: Arc<Instance>,
    /// The outcome for `instance`, once there is one, and whether more time could improve it.
    pub solved: Option<Arc<Solved>>,
    pub is_final: bool,
    /// The sizes of the last plan, where the next solve starts.
    pub start: Vec<BuiltSite>,
    pub pinned: Option<Arc<Solved>>,
    /// The last cost curve, and the edits that it holds for.
    pub curve: Option<(Sweep, Edits)>,
    /// Those of the latest maps, by their numbers.
    frames: BTreeMap<u64, Option<MapFrame>>,
}

impl Plant {
    pub fn new(instance: Instance, today: Option<Vec<BuiltSite>>, notes: Vec<String>, warnings: Vec<Warning>) -> Self {
        Self {
            as_read: instance.layout().clone(),
            today,
            notes,
            warnings,
            history: vec![Edits::default()],
            now: 0,
            instance: Arc::new(instance),
            solved: None,
            is_final: false,
            start: Vec::new(),
            pinned: None,
            curve: None,
            frames: BTreeMap::new(),
        }
    }

    pub fn edits(&self) -> &Edits {
        &self.history[self.now]
    }

    /// The layout in use, unless one of its sites has been moved: it would be priced where it never stood.
    pub fn today(&self) -> Option<Vec<BuiltSite>> {
        self.today.clone().filter(|sites| sites.iter().all(|built| !self.edits().positions.contains_key(&built.site)))
    }

    /// Returns the number by which the page refers to that map.
    pub fn remember_frame(&mut self, frame: Option<MapFrame>) -> u64 {
        let number = self.frames.last_key_value().map_or(0, |(last, _)| last + 1);
        self.frames.insert(number, frame);
        if self.frames.len() > MAX_FRAMES {
            self.frames.pop_first();
        }
        number
    }

    pub fn can_undo(&self) -> bool {
        self.now > 0
    }

    pub fn can_redo(&self) -> bool {
        self.now + 1 < self.history.len()
    }

    pub fn instance_with(&self, edits: &Edits) -> Result<Instance, String> {
        Instance::new(edits.applied_to(&self.as_read)?)
            .map_err(|error| format!("That is not possible: {}.", error.cause))
    }

    /// A change that would make the plant invalid, or that the solver cannot honour, is refused, and leaves it as it was.
    pub fn change(&mut self, change: Change, solver: &dyn Solver) -> Result<(), String> {
        let (edits, step) = match change {
            Change::Undo if self.can_undo() => (self.history[self.now - 1].clone(), Some(self.now - 1)),
            Change::Redo if self.can_redo() => (self.history[self.now + 1].clone(), Some(self.now + 1)),
            change => (self.edited(change)?, None),
        };
        if step.is_none() && edits == *self.edits() {
            return Ok(());
        }
        let instance = self.instance_with(&edits)?;
        if let Some(reason) = solver.refusal(&instance).filter(|_| solver.refusal(&self.instance).is_none()) {
            return Err(format!("That is not possible: {reason}."));
        }
        self.instance = Arc::new(instance);
        self.solved = None;
        self.is_final = false;
        self.now = step.unwrap_or_else(|| {
            self.history.truncate(self.now + 1);
            self.history.drain(..self.history.len().saturating_sub(MAX_HISTORY));
            self.history.push(edits);
            self.history.len() - 1
        });
        Ok(())
    }

    fn edited(&mut self, change: Change) -> Result<Edits, String> {
        let mut edits = self.edits().clone();
        match change {
            Change::Set { control, value } => {
                edits.controls.insert(control, value);
            }
            Change::Force { site, status } => {
                let status = match status {
                    Forced::Free => SiteStatus::Free,
                    Forced::Open => SiteStatus::Open,
                    Forced::Closed => SiteStatus::Closed,
                };
                edits.statuses.insert(site, status);
            }
            Change::Move { site, to } => {
                let position = self.point(to)?;
                if !can_be_built(self.instance.layout(), site) {
                    return Err("No size is on offer for this site, so it could not be built elsewhere.".into());
                }
                edits.positions.insert(site, position);
            }
            Change::Add { at } => {
                let (layout, position) = (self.instance.layout(), self.point(at)?);
                edits.positions.insert(layout.sites.len(), position);
                edits.added.push(added_site(layout, position)?);
            }
            Change::Load { point } => {
                let (sweep, then) = self.curve.as_ref().ok_or("There is no curve yet.")?;
                let point = sweep.points.get(point).ok_or("The curve has no such point.")?;
                let (control, value) = Control::of_sweep(sweep.over, point.value);
                edits = then.clone();
                edits.controls.insert(control, Some(value));
                self.start = point.outcome.plan.as_ref().map_or_else(Vec::new, |plan| plan.sites.clone());
            }
            Change::Reset => edits = Edits::default(),
            Change::Undo | Change::Redo => {}
        }
        Ok(edits)
    }

    fn point(&self, spot: Spot) -> Result<Point, String> {
        why_sites_are_fixed(&self.as_read).map_or(Ok(()), Err)?;
        match spot {
            Spot::Plant([x, y]) => Ok(Point { x, y }),
            Spot::Map { drawing, pixel: [x, y] } => {
                let frame = self.frames.get(&drawing).ok_or("The map is out of date; try again.")?;
                Ok(frame.as_ref().ok_or("The map is not to scale.")?.point_at(Point { x, y }))
            }
        }
    }
}

fn can_be_built(layout: &Layout, site: usize) -> bool {
    layout.sites.get(site).is_some_and(|site| layout.capacity == Capacity::Continuous || !site.offer.options.is_empty())
}

fn added_site(layout: &Layout, position: Point) -> Result<AddedSite, String> {
    let away = |&site: &usize| {
        layout.sites[site].position.map_or(f64::INFINITY, |other| layout.metric.distance(position, other))
    };
    let with_sizes = (0..layout.sites.len()).filter(|&site| can_be_built(layout, site));
    let like =
        with_sizes.min_by(|a, b| away(a).total_cmp(&away(b))).ok_or("No site has sizes that a new one could take.")?;
    let name = (1..).map(|number| format!("New site {number}")).find(|name| layout.find_site(name).is_none());
    Ok(AddedSite { name: name.ok_or("There are too many sites.")?, like })
}
