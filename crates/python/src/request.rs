//! What a function of the package was asked.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use conloc::formats::{FloorPlan, InputFile, PlantSettings, ReadOptions, Table};
use conloc::internal::begin_proof;
use conloc::{Formulation, Method, Observer, Point, Report, Settings};
use pyo3::prelude::*;

use crate::errors::{bad_input, of_input, of_solve};
use crate::matrix::Matrix;
use crate::plan::Solved;
use crate::plant::Plant;

/// A file on disk, or with `contents` one in memory.
#[derive(FromPyObject)]
pub struct File {
    path: PathBuf,
    contents: Option<Vec<u8>>,
}

#[derive(FromPyObject)]
pub struct Request {
    input: Option<PathBuf>,
    matrix: Option<Matrix>,
    tables: Vec<(String, File)>,
    /// The flags that describe the plant, as text.
    settings: Vec<(String, String)>,
    start: Option<File>,
    method: String,
    formulation: String,
    gap: f64,
    time_limit: f64,
    threads: Option<usize>,
    strict: bool,
    pub proof: Option<PathBuf>,
    floor_plan: Option<PathBuf>,
    floor_plan_corners: Option<[f64; 4]>,
}

impl File {
    pub fn read(self) -> PyResult<InputFile> {
        match self.contents {
            Some(bytes) => Ok(InputFile::new(self.path, bytes)),
            None => InputFile::read(&self.path).map_err(of_input),
        }
    }

    fn register(self, options: &mut ReadOptions) -> PathBuf {
        options.in_memory.extend(self.contents.map(|bytes| InputFile::new(&self.path, bytes)));
        self.path
    }
}

impl Request {
    pub fn settings(&self) -> PyResult<Settings> {
        let mut settings = Settings::default();
        settings.method = Method::from_str(&self.method, true)
            .map_err(|_| bad_input(format!("method is {:?}, expected auto, paper, highs or microlp", self.method)))?;
        settings.formulation = match &*self.formulation {
            "published" => Formulation::Published,
            "linked" => Formulation::Linked,
            "switched" => Formulation::Switched,
            "switched-linked" => Formulation::SwitchedLinked,
            other => {
                return Err(bad_input(format!(
                    "formulation is {other:?}, expected published, linked, switched or switched-linked"
                )));
            }
        };
        if self.time_limit.is_nan() || self.time_limit < 0.0 {
            return Err(bad_input("time_limit must be a number of seconds, 0 or more"));
        }
        let time_limit = Duration::try_from_secs_f64(self.time_limit).unwrap_or(Duration::MAX);
        settings.stop = settings.stop.with_gap(self.gap).with_time_limit(time_limit);
        settings.threads = self.threads.unwrap_or_else(Settings::usual_threads);
        Ok(settings)
    }

    fn floor_plan(&self) -> PyResult<Option<FloorPlan>> {
        let Some(path) = &self.floor_plan else { return Ok(None) };
        let mut floor_plan = FloorPlan::read(path).map_err(of_input)?;
        if let Some([left, bottom, right, top]) = self.floor_plan_corners {
            floor_plan.place([Point { x: left, y: bottom }, Point { x: right, y: top }]).map_err(bad_input)?;
        }
        Ok(Some(floor_plan))
    }

    /// Takes the arrays, the tables and the flags that describe the plant out of the request.
    pub fn plant(&mut self) -> PyResult<Plant> {
        let (mut options, mut today) = (ReadOptions::default(), None);
        self.settings.iter().try_for_each(|(name, value)| options.settings.set(name, value)).map_err(bad_input)?;
        for (name, file) in self.tables.drain(..) {
            match (name.parse::<Table>().map_err(bad_input)?, file.register(&mut options)) {
                (Table::Today, path) => today = Some(path),
                (table, path) => _ = options.tables.insert(table, path),
            }
        }
        let start = self.start.take().map(|file| file.register(&mut options));
        let layout = self.matrix.take().map(Matrix::into_layout).transpose()?;
        Ok(Plant { path: self.input.take(), layout, options, today, start, strict: self.strict })
    }

    pub fn solve(mut self, mut settings: Settings, observer: &mut dyn Observer) -> PyResult<Solved> {
        let (floor_plan, plant) = (self.floor_plan()?, self.plant()?);
        let mut loaded = plant.load(&PlantSettings::default())?;
        plant.refuse_warnings(&loaded)?;
        let today = plant.today(&mut loaded)?;
        settings.start = plant.start(&loaded)?;
        let mut proof = self.proof.as_deref().map(begin_proof).transpose().map_err(bad_input)?;
        let report = match &mut proof {
            Some(file) => Report::with_proof(&loaded.instance, &settings, today.as_deref(), observer, file),
            None => Report::observed(&loaded.instance, &settings, today.as_deref(), observer),
        };
        let mut report = report.map_err(of_solve)?;
        // An interrupted call returns no plan, so an earlier plan's proof must stay.
        if let Some(file) = proof.filter(|_| report.outcome.plan.is_some() && !settings.stop.interrupt.is_raised()) {
            file.finish()?;
        }
        report.notes = plant.notes(&loaded);
        report.warnings = loaded.warnings;
        report.floor_plan = floor_plan;
        report.plant_settings = loaded.options.settings;
        Ok(Solved { report, csv_style: loaded.csv_style })
    }
}
