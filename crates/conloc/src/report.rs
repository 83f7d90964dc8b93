//! A solved instance with everything that is shown about it.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use conloc_engine::{Clock, capacity_values};
use conloc_formats::{
    CsvStyle, FloorPlan, PlanFile, PlantSettings, Warning, plan_to_csv, plan_to_workbook_with_warnings,
};
use conloc_model::{BuiltSite, Findings, Instance, Observer, Outcome, Silent, StopRule};
use conloc_report::plan::{FloorPicture, MapOptions, View, draw_map, page, summary};

use crate::diagnosis::diagnose;
use crate::own_search::{Finish, ProofSink};
use crate::saving::{PLAN_WORKBOOK, save_plan_files};
use crate::solve::solve_fully;
use crate::what_if::{UncertaintyStudy, price};
use crate::{Method, Settings, SolveError};

/// With scenarios, the plan itself gets this share of the time limit, and the value of information the rest.
const MAIN_SOLVE_SHARE: f64 = 0.8;
/// Routing given sizes is quick, and is not charged to the time limit.
const ROUTING_LIMIT: Duration = Duration::from_secs(30);

const TANGENTS: &str =
    "\nThe MILP back end saw the queues as tangents. Its bound is valid, and the plan's cost is exact.\n";

/// How much is found out besides the plan.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    PlanAlone,
    /// With scenarios this takes a solve for each.
    WithValueOfInformation,
}

/// A plan with its findings, ready to print or save.
///
/// ```
/// # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))?;
/// # let folder = tempfile::tempdir()?;
/// let plant = conloc::read("examples/factory")?;
/// let report = conloc::Report::new(&plant, &conloc::Settings::default())?;
/// assert!(report.summary().contains("Proved optimal"));
/// report.save(folder.path(), Default::default())?;
/// assert!(folder.path().join("plan.html").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Report {
    /// The instance to which the plan's sites refer; see [`Instance::placed`].
    pub instance: Instance,
    pub outcome: Outcome,
    pub findings: Findings,
    /// Shown on the page, such as what was assumed in reading the input.
    pub notes: Vec<String>,
    /// Shown beside the cost; see [`Source::validate_with_warnings`](conloc_formats::Source::validate_with_warnings).
    pub warnings: Vec<Warning>,
    /// Recorded in the plan, so that `check` reads the input in the same way; see [`Source`](conloc_formats::Source).
    pub plant_settings: PlantSettings,
    /// Drawn beneath the map.
    pub floor_plan: Option<FloorPlan>,
    /// Whether a MILP back end solved with queues.
    used_tangents: bool,
}

impl Report {
    /// Solves the instance. With scenarios it also finds the value of planning for them, and without a plan
    /// the rules that stand in the way. A small plant is solved to a gap of 0 if that takes only milliseconds.
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self, SolveError> {
        Self::observed(instance, settings, None, &mut Silent)
    }

    /// Also prices `today`, the layout in use, and starts from it unless the settings have a start.
    pub fn observed(
        instance: &Instance,
        settings: &Settings,
        today: Option<&[BuiltSite]>,
        observer: &mut dyn Observer,
    ) -> Result<Self, SolveError> {
        Self::to_depth(instance, settings, today, observer, Depth::WithValueOfInformation, None)
    }

    /// Like [`observed`](Self::observed), writing the evidence for the bound as [`solve_with_proof`](crate::solve_with_proof) does.
    pub fn with_proof(
        instance: &Instance,
        settings: &Settings,
        today: Option<&[BuiltSite]>,
        observer: &mut dyn Observer,
        proof: &mut (dyn io::Write + Send),
    ) -> Result<Self, SolveError> {
        Self::to_depth(instance, settings, today, observer, Depth::WithValueOfInformation, Some(proof))
    }

    pub(crate) fn to_depth(
        instance: &Instance,
        settings: &Settings,
        today: Option<&[BuiltSite]>,
        observer: &mut dyn Observer,
        depth: Depth,
        proof: ProofSink,
    ) -> Result<Self, SolveError> {
        let mut findings = Findings::default();
        findings.today = today
            .map(|sites| price(instance, sites, &settings.stop.clone().with_time_limit(ROUTING_LIMIT)))
            .transpose()?;
        let (started, limit) = (Instant::now(), settings.stop.time_limit);
        let uncertain = depth == Depth::WithValueOfInformation && instance.problem().scenarios().len() > 1;
        let mut main = settings.clone();
        if main.start.is_empty() {
            main.start = today.unwrap_or_default().to_vec();
        }
        if uncertain {
            main.stop.time_limit = limit.mul_f64(MAIN_SOLVE_SHARE);
        }
        let mut outcome = solve_fully(instance, &main, observer, Finish::ExactAndVerified, proof)?;
        if uncertain {
            findings.uncertainty =
                UncertaintyStudy::new(instance, settings, limit.saturating_sub(started.elapsed())).run(&mut outcome)?;
        }
        if outcome.infeasibility.is_some() {
            let time_left = limit.saturating_sub(started.elapsed());
            findings.diagnosis = diagnose(instance, &settings.stop.clone().with_time_limit(time_left));
        }
        let instance = instance.placed(outcome.plan.as_ref().map_or(&[], |plan| &plan.sites))?.into_owned();
        let used_tangents = matches!(settings.method, Method::Highs | Method::Microlp)
            && instance.problem().operation().has_queues()
            && outcome.plan.is_some();
        Ok(Self {
            instance,
            outcome,
            findings,
            notes: Vec::new(),
            warnings: Vec::new(),
            plant_settings: PlantSettings::default(),
            floor_plan: None,
            used_tangents,
        })
    }

    /// For each of the plan's sites, what one more unit of capacity there would save in moving, handling and waiting.
    /// Empty for continuous capacity, where any amount can be bought, and for unsplit flows.
    pub fn capacity_values(&self) -> Vec<f64> {
        capacity_values_of(&self.instance, &self.outcome)
    }

    fn view<'a>(&'a self, capacity_values: &'a [f64]) -> View<'a> {
        let warnings = self.warnings.iter().map(|warning| &*warning.message).collect();
        View {
            notes: &self.notes,
            warnings,
            capacity_values,
            ..View::new(&self.instance, &self.outcome, &self.findings)
        }
    }

    fn floor_picture<'a>(&self, address: &'a Option<String>) -> Option<FloorPicture<'a>> {
        Some(FloorPicture { address: address.as_ref()?, corners: self.floor_plan.as_ref()?.corners })
    }

    /// The map, as an SVG picture.
    pub fn to_svg(&self) -> io::Result<String> {
        let address = self.floor_plan.as_ref().map(FloorPlan::as_data_address);
        let options = MapOptions { floor_plan: self.floor_picture(&address), ..MapOptions::default() };
        Ok(draw_map(&self.instance, self.outcome.plan.as_ref(), &options).map_err(io::Error::other)?.svg)
    }

    /// The plan as the terminal shows it, or why there is none.
    pub fn summary(&self) -> String {
        summary(&self.view(&[])) + if self.used_tangents { TANGENTS } else { "" }
    }

    /// The plan in the `conloc-plan` format.
    pub fn to_json(&self) -> String {
        PlanFile::new(&self.instance, &self.outcome, &self.findings, &self.plant_settings)
            .with_warnings(&self.warnings)
            .to_json()
    }

    /// Writes `plan.json`, `plan.html`, `plan.svg`, `plan.xlsx`, `plan-sites.csv` and `plan-routes.csv`, and returns their paths.
    /// Without a plan the tables and the map are empty, so that none is left over from an earlier run.
    /// If one file cannot be written, none is replaced. A `plan.xlsx` of the user's own is left alone, and ours is not written.
    pub fn save(&self, folder: impl AsRef<Path>, style: CsvStyle) -> io::Result<Vec<PathBuf>> {
        save_plan_files(folder.as_ref(), &self.to_files(style)?)
    }

    /// The names and contents of what [`save`](Self::save) writes.
    #[doc(hidden)]
    pub fn to_files(&self, style: CsvStyle) -> io::Result<Vec<(&'static str, Vec<u8>)>> {
        let (values, no_plan) = (self.capacity_values(), Default::default());
        let address = self.floor_plan.as_ref().map(FloorPlan::as_data_address);
        let page =
            page(&View { floor_plan: self.floor_picture(&address), ..self.view(&values) }).map_err(io::Error::other)?;
        let workbook = plan_to_workbook_with_warnings(&self.instance, &self.outcome, &values, &self.warnings)
            .map_err(io::Error::other)?;
        let tables = plan_to_csv(&self.instance, self.outcome.plan.as_ref().unwrap_or(&no_plan), &values, style);
        let texts =
            [("plan.json", self.to_json().into()), ("plan.html", page.html.into()), ("plan.svg", page.svg.into())];
        Ok(texts.into_iter().chain(tables).chain([(PLAN_WORKBOOK, workbook)]).collect())
    }
}

pub(crate) fn capacity_values_of(instance: &Instance, outcome: &Outcome) -> Vec<f64> {
    let clock = Clock::start(&StopRule::default().with_time_limit(ROUTING_LIMIT));
    outcome.plan.as_ref().and_then(|plan| capacity_values(instance.problem(), plan, &clock)).unwrap_or_default()
}
