//! The examples that the page offers. `sample-plants` links to the repository's own.

use conloc_formats::InputFile;
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Example {
    pub name: &'static str,
    about: &'static str,
    /// What the example's own tables leave to a flag.
    #[serde(skip)]
    pub settings: &'static [(&'static str, &'static str)],
    #[serde(skip)]
    files: &'static [(&'static str, &'static [u8])],
}

macro_rules! files {
    ($folder:literal: $($name:literal),*) => { &[$(($name, include_bytes!(concat!("../sample-plants/", $folder, $name)))),*] };
}

pub(crate) const EXAMPLES: &[Example] = &[
    Example {
        name: "two-halls",
        about: "Doors between two buildings, with old doors, headroom and queues",
        settings: &[],
        files: files!("two-halls/": "departments.csv", "sites.csv", "options.csv", "flows.csv", "settings.csv"),
    },
    Example {
        name: "hospital",
        about: "Lifts between four floors, with flows along the corridors",
        settings: &[("alpha", "20")],
        files: files!("": "hospital.xlsx"),
    },
    Example {
        name: "depots",
        about: "Depots and customers by latitude and longitude",
        settings: &[],
        files: files!("depots/": "departments.csv", "options.csv", "settings.csv", "sites.csv"),
    },
    Example {
        name: "factory",
        about: "The simplest case, compared with today's layout",
        settings: &[("alpha", "8")],
        files: files!("factory/": "departments.csv", "sites.csv", "options.csv", "flows.csv", "today.csv"),
    },
    Example {
        name: "seasons",
        about: "A brewery whose flows change with the season",
        settings: &[],
        files: files!("seasons/": "departments.csv", "sites.csv", "options.csv", "flows.csv", "scenarios.csv"),
    },
    Example {
        name: "new-hall",
        about: "Doors anywhere along two stretches of wall",
        settings: &[("max-sites", "3")],
        files: files!("new-hall/": "departments.csv", "options.csv", "flows.csv", "regions.csv"),
    },
];

impl Example {
    pub fn files(&self) -> Vec<InputFile> {
        self.files.iter().map(|(name, bytes)| InputFile::new(name, *bytes)).collect()
    }
}
