//! Writes every table and chart that the stored runs allow, and the page that shows them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;

use conloc::formats::write_together;
use conloc_report::study::{Columns, Section, design};

use crate::conditions::Conditions;
use crate::ctrl_c::CtrlC;
use crate::error::Result;
use crate::provenance::Provenance;
use crate::results::Results;
use crate::store::Store;
use crate::studies;
use crate::study::Study;

const INTRODUCTION: &str = "# Results

Written by the `bench` package from the run records in `runs/`. The published figures (publ.) are those of Huang, Batta and Nagi, \
IIE Transactions 35 (2003). Their instances were never published, so ours repeat the design, not the digits.

| Column | Meaning |
| --- | --- |
| gap % | The published heuristic against its own bound: (cost - bound) / bound |
| true gap % | The same heuristic against the optimum: (cost - optimum) / optimum |
| optimum | Empty unless a solver proved it to a relative gap of 1e-4 or less |
| HiGHS, linked | HiGHS on the published formulation, and with x <= y added |
| switched, switched-linked | HiGHS with a binary z for each site (open or not), and with x <= z as well |
| auto | Our own solver |
| speed-up | The time of the fastest HiGHS formulation that was run, over that of `auto` |
| a solver's gap % | (cost - bound) / cost when it stopped; `time_limit` marks a run that its limit cut short |
| best plan s, proof s | When a run first had a plan as cheap as its last, and when it had proved that plan optimal |
";

/// Shows the studies `asked` for under `conditions`, and prints their sections. The others stay as they were shown.
pub fn write(store: &Store, out: &Path, asked: &[Study], conditions: &Conditions, ctrl_c: &CtrlC) -> Result<()> {
    let mut all = Vec::new();
    let mut files = Vec::new();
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

    let (mut page, mut terminal) = (INTRODUCTION.to_owned(), String::new());
    for (section, printed) in sections(&all, asked)? {
        files.extend(section.files()?.into_iter().map(|(name, contents)| (out.join(name), contents)));
        page += &format!("\n{}", section.to_markdown());
        if printed && !section.tables.is_empty() {
            terminal += &format!("{}\n", section.to_text());
        }
    }
    files.push((out.join("README.md"), page.into()));
    ctrl_c.held_off(|| write_together(&files))?;
    // The files are written; a reader that has gone away, such as `head`, is no error.
    let _ = std::io::stdout().write_all(terminal.as_bytes());
    eprintln!("Wrote {}", out.join("README.md").display());
    Ok(())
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

/// Each section, and whether it belongs to a study that was asked for.
fn sections(all: &[Results], asked: &[Study]) -> Result<Vec<(Section, bool)>> {
    let sizes: Vec<_> = all.iter().filter_map(studies::size_runs).collect();
    let mut sections = Vec::new();
    if !sizes.is_empty() {
        let any_size_asked = sizes.iter().any(|runs| asked.contains(&Study::Design(runs.size)));
        let shown =
            |index: usize| sizes.get(index).map_or(any_size_asked, |runs| asked.contains(&Study::Design(runs.size)));
        sections
            .extend(design::sections(&sizes)?.into_iter().enumerate().map(|(index, section)| (section, shown(index))));
    }
    for results in all {
        sections.extend(studies::section(results)?.map(|section| (section, asked.contains(&results.study))));
    }
    sections.push((provenance_section(all)?, false));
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
    section.tables.push(table.finish("provenance")?);
    Ok(section)
}
