//! What `conloc.solve` was asked.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use conloc::formats::{FloorPlan, InputFile, ReadOptions, SiteList, Source, Table, without_folders};
use conloc::{Formulation, Method, Observer, Point, Report, Settings};
use pyo3::prelude::*;

use crate::errors::{bad_input, of_input, of_solve};
use crate::matrix::Matrix;
use crate::plan::Solved;

/// A file on disk, or with `contents` one in memory.
#[derive(FromPyObject)]
struct File {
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
    floor_plan: Option<PathBuf>,
    floor_plan_corners: Option<[f64; 4]>,
}

impl File {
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

    pub fn solve(self, mut settings: Settings, observer: &mut dyn Observer) -> PyResult<Solved> {
        let floor_plan = self.floor_plan()?;
        let (mut options, mut today) = (ReadOptions::default(), None);
        self.settings.iter().try_for_each(|(name, value)| options.settings.set(name, value)).map_err(bad_input)?;
        for (name, file) in self.tables {
            match (name.parse::<Table>().map_err(bad_input)?, file.register(&mut options)) {
                (Table::Today, path) => today = Some(path),
                (table, path) => _ = options.tables.insert(table, path),
            }
        }
        let start = self.start.map(|file| file.register(&mut options));
        let source = match (self.matrix, &self.input) {
            (Some(matrix), _) => Source::of_layout(matrix.into_layout()?, &options.settings),
            (None, Some(path)) => Source::read(path, &options),
            (None, None) => Source::read_tables(&options),
        };
        let mut source = source.map_err(of_input)?;
        options.settings = source.settings.clone();
        let read_list = |path: &PathBuf| SiteList::read(path, &options).map_err(of_input);
        let listed = today.as_ref().map(read_list).transpose()?.or(source.today.take());
        let (mut notes, csv_style) = (std::mem::take(&mut source.notes), source.csv_style);
        let instance = source.validate().map_err(of_input)?;
        let in_use = listed.map(|list| list.priced(&instance, &mut notes)).transpose().map_err(of_input)?;
        if let Some(path) = &start {
            settings.start = read_list(path)?.sizes(&instance).map_err(of_input)?;
        }

        let mut report = Report::observed(&instance, &settings, in_use.as_deref(), observer).map_err(of_solve)?;
        let paths: Vec<_> =
            self.input.iter().chain(&today).chain(options.tables.values()).map(PathBuf::as_path).collect();
        report.notes = notes.iter().map(|note| without_folders(note, &paths)).collect();
        report.floor_plan = floor_plan;
        report.plant_settings = options.settings;
        Ok(Solved { report, csv_style })
    }
}
