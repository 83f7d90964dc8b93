//! Feeds bytes to every reader. The first byte chooses which; the rest is the file.
#![no_main]

use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::LazyLock;

use conloc_formats::{PlanFile, ReadOptions, SiteList, Source, Table, write_template};
use tempfile::TempDir;

const TABLES: [Table; 8] = [
    Table::Departments,
    Table::Sites,
    Table::Options,
    Table::Flows,
    Table::Distances,
    Table::Aisles,
    Table::Scenarios,
    Table::Regions,
];

/// A valid plant, so that the fuzzed table is read to its end.
static DESK: LazyLock<TempDir> = LazyLock::new(|| {
    let desk = TempDir::new().unwrap();
    write_template(&desk.path().join("plant")).unwrap();
    desk
});

/// Mutating a zip file only breaks its checksums, so the sheet's XML is fuzzed and zipped here.
fn as_ods(content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let parts = [
        ("mimetype", &b"application/vnd.oasis.opendocument.spreadsheet"[..]),
        ("META-INF/manifest.xml", b"<m/>"),
        ("content.xml", content),
    ];
    for (name, bytes) in parts {
        archive
            .start_file(
                name,
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn read_against(plant: &Path, file: &Path) -> Option<()> {
    let options = ReadOptions::default();
    let instance = Source::read(plant, &options).ok()?.validate().ok()?;
    if let Some(plan) = PlanFile::read(file).ok().and_then(|plan| plan.resolve(&instance).ok()) {
        instance.check(&plan).ok();
    }
    instance
        .restricted_to(&SiteList::read(file, &options).ok()?.priced(&instance, &mut Vec::new()).ok()?)
        .ok()
        .map(drop)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let (plant, file, choice) = (DESK.path().join("plant"), DESK.path().join("file"), usize::from(choice) % 11);
    std::fs::write(&file, if choice == 10 { as_ods(bytes) } else { bytes.to_vec() }).unwrap();
    let mut options = ReadOptions::default();
    match TABLES.get(choice) {
        Some(&table) => {
            options.tables.insert(table, file);
            options.anywhere = table == Table::Regions;
            drop(Source::read(&plant, &options).and_then(Source::validate));
        }
        None if choice == 9 => drop(read_against(&plant, &file)),
        None => drop(Source::read(&file, &options).and_then(Source::validate)),
    }
});
