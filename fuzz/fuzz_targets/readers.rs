//! Feeds bytes to every reader. The first byte chooses which, the second answers its questions, and the rest is the file.
#![no_main]

use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::LazyLock;

use conloc_formats::{Input, InputFile, PlanFile, ReadOptions, SiteList, Source, Table, write_template};
use tempfile::TempDir;

#[derive(Clone, Copy)]
enum Target {
    /// One table of a valid plant.
    Table(Table),
    PlanOrToday,
    /// JSON, a benchmark file, a workbook, or several tables in one CSV file.
    Whole,
    Ods,
    Xlsx,
    Xls,
    Xlsb,
    /// A benchmark file in the format that the second byte picks.
    Benchmark,
    /// CSV files, each a line with its name and then its text, with a zero byte between them.
    Folder,
}

const BENCHMARK_FORMATS: [&str; 7] = ["orlib", "klose", "ufllib", "holmberg", "avella-boccia", "pmed", "tsplib"];

const TARGETS: [Target; 19] = [
    Target::Table(Table::Departments),
    Target::Table(Table::Sites),
    Target::Table(Table::Options),
    Target::Table(Table::Flows),
    Target::Table(Table::Distances),
    Target::Table(Table::Aisles),
    Target::Table(Table::Scenarios),
    Target::Table(Table::Regions),
    Target::Table(Table::Settings),
    Target::Table(Table::Demands),
    Target::PlanOrToday,
    Target::Whole,
    Target::Ods,
    Target::Xlsx,
    Target::Xls,
    Target::Benchmark,
    Target::Table(Table::Costs),
    Target::Folder,
    Target::Xlsb,
];

const SHEET_PART_OF_XLSB: &[u8] = br#"<Relationships><Relationship Id="s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.bin"/></Relationships>"#;

/// A valid plant, so that the fuzzed table is read to its end.
static DESK: LazyLock<TempDir> = LazyLock::new(|| {
    let desk = TempDir::new().unwrap();
    write_template(&desk.path().join("plant")).unwrap();
    desk
});

/// Mutating a zip file only breaks its checksums, so a sheet's XML is fuzzed and zipped here.
fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in parts {
        archive.start_file(*name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn as_ods(content: &[u8]) -> Vec<u8> {
    zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<m/>"),
        ("content.xml", content),
    ])
}

/// The styles follow the sheet, after a zero byte.
fn as_xlsx(content: &[u8]) -> Vec<u8> {
    let mut parts = content.splitn(2, |&byte| byte == 0);
    zipped(&[
        ("_rels/.rels", br#"<Relationships><Relationship Id="w" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#),
        ("xl/workbook.xml", br#"<workbook><sheets><sheet name="Data" r:id="s"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>"#),
        ("xl/_rels/workbook.xml.rels", br#"<Relationships><Relationship Id="s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"#),
        ("xl/worksheets/sheet1.xml", parts.next().unwrap_or_default()),
        ("xl/styles.xml", parts.next().unwrap_or(b"<styleSheet></styleSheet>")),
    ])
}

/// The sheet, the workbook, the shared strings and the styles, with `||` between them.
fn as_xlsb(mut content: &[u8]) -> Vec<u8> {
    let names = ["xl/worksheets/sheet1.bin", "xl/workbook.bin", "xl/sharedStrings.bin", "xl/styles.bin"];
    let mut parts = Vec::from(names.map(|name| {
        let (part, rest) = content.split_at(content.windows(2).position(|pair| pair == b"||").unwrap_or(content.len()));
        content = rest.get(2..).unwrap_or_default();
        (name, part)
    }));
    parts.push(("xl/_rels/workbook.bin.rels", SHEET_PART_OF_XLSB));
    zipped(&parts)
}

fn as_xls(records: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(records).unwrap();
    file.into_inner().into_inner()
}

fn as_files(bytes: &[u8]) -> Vec<InputFile> {
    let file = |piece: &[u8]| {
        let (name, text) = piece.split_at(piece.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        InputFile::new(format!("{}.csv", String::from_utf8_lossy(name).trim()), text)
    };
    bytes.split(|&byte| byte == 0).map(file).collect()
}

fn read_against(plant: &Path, file: &Path) -> Option<()> {
    let options = ReadOptions::default();
    let instance = Source::read(plant, &options).ok()?.validate().ok()?;
    if let Some(plan) =
        PlanFile::read(file).ok().filter(|plan| plan.settings().is_ok()).and_then(|plan| plan.resolve(&instance).ok())
    {
        instance.check(&plan).ok();
    }
    instance
        .restricted_to(&SiteList::read(file, &options).ok()?.priced(&instance, &mut Vec::new()).ok()?)
        .ok()
        .map(drop)
}

/// Answers each question or warning with the reading that `answers` picks, so that every flag that is offered gets read too.
fn read_and_answer(input: Input, mut options: ReadOptions, mut answers: usize) {
    for _ in 0..4 {
        let offers: Vec<_> = match input.read(&options).and_then(Source::validate_with_warnings) {
            Ok((_, warnings)) => warnings.into_iter().map(|warning| warning.flags).collect(),
            Err(error) => error.choices.into_iter().map(|choice| choice.flags).collect(),
        };
        let Some(flags) = offers.get(answers % offers.len().max(1)) else { return };
        answers /= offers.len();
        for flag in flags {
            options.settings.set(flag.name, &flag.value).expect("a flag that is offered is a valid one");
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [target, answers, bytes @ ..] = data else { return };
    let (plant, file) = (DESK.path().join("plant"), DESK.path().join("file"));
    let (target, answers) = (TARGETS[usize::from(*target) % TARGETS.len()], usize::from(*answers));
    let contents = match target {
        Target::Ods => as_ods(bytes),
        Target::Xlsx => as_xlsx(bytes),
        Target::Xls => as_xls(bytes),
        Target::Xlsb => as_xlsb(bytes),
        _ => bytes.to_vec(),
    };
    std::fs::write(&file, contents).unwrap();
    let mut options = ReadOptions::default();
    match target {
        Target::Table(table) => {
            options.tables.insert(table, file);
            options.anywhere = table == Table::Regions;
            read_and_answer(Input::Path(&plant), options, answers);
        }
        Target::Benchmark => {
            options.format = Some(BENCHMARK_FORMATS[answers % BENCHMARK_FORMATS.len()].parse().unwrap());
            read_and_answer(Input::Path(&file), options, 0);
        }
        Target::Folder => read_and_answer(Input::Files(&as_files(bytes)), options, answers),
        Target::PlanOrToday => drop(read_against(&plant, &file)),
        Target::Whole | Target::Ods | Target::Xlsx | Target::Xls | Target::Xlsb => {
            read_and_answer(Input::Path(&file), options, answers)
        }
    }
});
