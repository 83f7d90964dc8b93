//! Every table and chart that the stored runs allow, and the page that shows them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};

use conloc::formats::write_together;
use conloc_report::study::design::{self, DesignReport};
use conloc_report::study::{Columns, Section};

use crate::conditions::Conditions;
use crate::ctrl_c::CtrlC;
use crate::error::Result;
use crate::provenance::Provenance;
use crate::results::Results;
use crate::store::Store;
use crate::studies;
use crate::study::Study;

const SOURCES: &str = "Written by the `bench` package from the run records in `runs/`. The published figures (publ.) are \
those of Huang, Batta and Nagi, IIE Transactions 35 (2003). Their instances were never published, so ours repeat the design, not \
the digits. [The columns](#the-columns) are explained at the end.";

const COLUMNS: &str = "## The columns

| Column | Meaning |
| --- | --- |
| cap., depts, opts | Large or small capacity, departments, and sizes on offer at a site |
| gap %, heur. s | The published heuristic: (cost - own bound) / own bound, and its time |
| publ. | The published figure for the column to its left |
| true gap % | The same heuristic against the optimum: (cost - optimum) / optimum |
| optimum | The cheapest checked plan of any run. Empty unless it is proved to 1e-4 or better |
| exact s | The time of our search to the gap asked of it. After `>`, it stopped short of that |
| proved to | (optimum - best bound) / optimum, rounded up |
| proof | `verified` to 1e-4, `partial` if the limit cut the run short, or `FAILED` |
| auto | Our search, to a gap of 1e-4 like HiGHS |
| HiGHS, linked | HiGHS on the published formulation, and with x <= y added |
| switched, switched-linked | With a binary z for each site (open or not), and with x <= z as well |
| formulation | In a race: HiGHS's fastest or, if none finished, the one with the least gap |
| speed-up | The time of the fastest HiGHS formulation that was run, over that of `auto` |
| a solver's gap % | (cost - bound) / cost when it stopped. `time_limit` marks a run cut short |
| best plan s, proof s | When a run first had a plan as cheap as its last, and when it proved it |
";

/// What the terminal does with a section.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It is in the files only.
    Unasked,
    /// It comes with what was asked for, and is printed at the end.
    Companion,
    /// It is printed after every stage, and last of all.
    Answer,
}

pub struct Report {
    front_page: PathBuf,
    files: Vec<(PathBuf, Vec<u8>)>,
    /// In the order of the front page.
    sections: Vec<(Section, Role)>,
    /// What shows a solver or the verifier to be wrong, in the studies that were asked for.
    pub faults: Vec<String>,
}

impl Report {
    /// Shows the studies `asked` for under `conditions`. The others stay as they were shown.
    pub fn new(store: &Store, out: &Path, asked: &[Study], conditions: &Conditions) -> Result<Self> {
        let mut files = Vec::new();
        let mut all = Vec::new();
        asked.iter().try_for_each(|&study| store.require(study, conditions))?;
        for study in Study::all(store.named_public_studies()?) {
            if asked.contains(&study) {
                let shown = studies::conditions_to_show(study, conditions, store);
                if let Some(results) = studies::load(study, shown, store)? {
                    note_displaced_files(store, &results);
                    files.push(store.current_file(study, &results.conditions)?);
                    all.push(results);
                    continue;
                }
            }
            let Some(current) = store.current(study)? else { continue };
            if let Some(results) = studies::load(study, current, store)? {
                if asked.contains(&study) {
                    eprintln!("note: {} has no run with these settings, so its earlier runs are shown", study.name());
                }
                all.push(results);
            }
        }

        let sizes: Vec<_> = all.iter().filter_map(studies::size_runs).collect();
        let faults = all.iter().filter(|results| asked.contains(&results.study)).flat_map(studies::faults).collect();
        let design = design::report(&sizes)?;
        let findings: String = design.findings.iter().map(|finding| format!("- {finding}\n")).collect();
        let sections = sections(design, &all, asked)?;

        let mut page = format!("# Results\n\n{findings}\n{SOURCES}\n");
        for (section, _) in &sections {
            files.extend(section.files()?.into_iter().map(|(name, contents)| (out.join(name), contents)));
            page += &format!("\n{}", section.to_markdown());
        }
        let front_page = out.join("README.md");
        files.push((front_page.clone(), format!("{page}\n{COLUMNS}").into()));
        Ok(Self { front_page, files, sections, faults })
    }

    pub fn write(&self, ctrl_c: &CtrlC) -> Result<()> {
        ctrl_c.held_off(|| write_together(&self.files))?;
        eprintln!("Wrote {}", self.front_page.display());
        Ok(())
    }

    pub fn print_answer(&self) {
        self.print(Role::Answer);
    }

    pub fn print_all(&self) {
        self.print(Role::Companion);
        self.print(Role::Answer);
    }

    fn print(&self, wanted: Role) {
        let printed = self.sections.iter().filter(|(section, role)| *role == wanted && !section.tables.is_empty());
        let text: String = printed.map(|(section, _)| format!("\n{}", section.to_text())).collect();
        // A reader that has gone away, such as `head`, is no error.
        let _ = std::io::stdout().write_all(text.as_bytes());
    }
}

fn note_displaced_files(store: &Store, results: &Results) {
    let earlier = store.current(results.study).ok().flatten().map_or(Vec::new(), |current| current.public);
    let is_shown = |file: &String| results.conditions.public.iter().any(|case| case.file == *file);
    if !earlier.is_empty() && !earlier.iter().any(|case| is_shown(&case.file)) {
        eprintln!(
            "note: these files replace {} others in the table of {}. Their runs stay stored; --name gives a folder \
             a table of its own",
            earlier.len(),
            results.study.name()
        );
    }
}

fn sections(design: DesignReport, all: &[Results], asked: &[Study]) -> Result<Vec<(Section, Role)>> {
    let if_asked = |study, role| if asked.contains(&study) { role } else { Role::Unasked };
    let any_size_asked = design.tables.iter().any(|&(size, _)| asked.contains(&Study::Design(size)));
    let overall_role = if any_size_asked { Role::Companion } else { Role::Unasked };
    let mut sections = Vec::new();
    for (by_size, role) in [(design.tables, Role::Answer), (design.races, Role::Companion)] {
        sections.extend(by_size.into_iter().map(|(size, section)| (section, if_asked(Study::Design(size), role))));
    }
    sections.extend(design.overall.into_iter().map(|section| (section, overall_role)));
    for results in all {
        let role = if results.study == Study::Table1 { Role::Companion } else { Role::Answer };
        sections.extend(studies::section(results)?.map(|section| (section, if_asked(results.study, role))));
    }
    sections.push((provenance_section(all)?, Role::Unasked));
    Ok(sections)
}

fn provenance_section(all: &[Results]) -> Result<Section> {
    let mut uses: BTreeMap<&Provenance, (usize, BTreeSet<&str>)> = BTreeMap::new();
    for results in all {
        for record in results.records.values() {
            let (runs, studies) = uses.entry(&record.provenance).or_default();
            *runs += 1;
            studies.insert(results.study.name());
        }
    }
    let rows: Vec<_> = uses.into_iter().collect();
    let table = Columns::over(&rows)
        .text("studies", "studies", |row| Vec::from_iter(row.1.1.iter().copied()).join(", "))
        .count("runs", "runs", |row| row.1.0)
        .text("machine", "machine", |row| &row.0.machine)
        .text("commit", "commit", |row| &row.0.commit)
        .text("profile", "profile", |row| &row.0.profile)
        .text("command", "command", |row| &row.0.command);
    let mut section = Section::new("How these runs were made");
    section.tables.push(table.finish("provenance")?.on_own_page());
    Ok(section)
}
