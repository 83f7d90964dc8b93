//! Input past the limits is refused, within a memory cap.
#![cfg(target_os = "linux")]

use std::io::{Cursor, Write};
use std::process::Command;

use zip::write::SimpleFileOptions;

use crate::support::*;

#[track_caller]
fn assert_refused_within_1_gb(desk: &Desk, input: &str, message: &str) {
    let line = format!("ulimit -v 1000000; exec \"$0\" solve {input}");
    let output = Command::new("sh")
        .args(["-c", &line, env!("CARGO_BIN_EXE_conloc")])
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && said.contains(message), "{:?}: {said}", output.status);
}

fn archive(name: &str, chunk: &[u8], repeats: usize) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    (0..repeats).for_each(|_| archive.write_all(chunk).unwrap());
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_file_that_is_too_large() {
    let desk = plant(&[]);
    std::fs::File::create(desk.path("p/flows.csv")).unwrap().set_len(10 << 30).unwrap();
    assert_refused_within_1_gb(&desk, "p", "larger than the limit of 128 MiB");
    desk.write("p/flows.csv", "1,".repeat(21_000_000));
    assert_refused_within_1_gb(&desk, "p", "more than the limit of 5000000 cells");
}

#[test]
fn a_workbook_that_unpacks_to_too_much() {
    let desk = Desk::with(&[]);
    desk.write("a.xlsx", archive("xl/sharedStrings.xml", &vec![b' '; 1 << 20], 257));
    assert_refused_within_1_gb(&desk, "a.xlsx", "unpacks to more than the limit of 256 MiB");
    for (rows, columns, spaces, message) in [(1_000_000, 16_000, 1, "cells"), (1000, 1000, 30_000, "256 MiB")] {
        let content = format!(
            "<table:table><table:table-row table:number-rows-repeated='{rows}'><table:table-cell office:value-type='string' \
             table:number-columns-repeated='{columns}'><text:s text:c='{spaces}'/></table:table-cell></table:table-row></table:table>"
        );
        desk.write("a.ods", archive("content.xml", content.as_bytes(), 1));
        assert_refused_within_1_gb(&desk, "a.ods", message);
    }
}

#[test]
fn too_many_flows_times_sites() {
    let lines = |header: &str, count: usize, line: fn(usize) -> String| {
        header.to_owned() + &(0..count).map(line).collect::<String>()
    };
    let desk = plant(&[
        ("departments", &lines("name,x,y\n", 80, |i| format!("D{i},{i},0\n"))),
        ("sites", &lines("name,x,y,capacity,cost\n", 8000, |i| format!("S{i},0,{i},9,9\n"))),
        ("flows", &lines("from,to,amount\n", 6400, |i| format!("D{},D{},1\n", i / 80, i % 80))),
    ]);
    assert_refused_within_1_gb(&desk, "p", "6400 flows x 8000 sites are more than the limit of 50000000 pairs");
}

#[test]
fn small_workbooks_that_would_fill_the_memory_or_never_end() {
    for (file, message) in [
        ("ods-empty-cells/book.ods", "too many empty cells"),
        ("xlsx-styles/book.xlsx", "its styles are too many or too large"),
        ("xlsx-one-part-many-sheets/book.xlsx", "more than the limit of 1000 sheets"),
    ] {
        let desk = Desk::with(&[]);
        desk.write("book", std::fs::read(field_case(file).replace('~', " ")).unwrap());
        assert_refused_within_1_gb(&desk, "book", message);
    }
}

#[test]
fn no_part_is_read_for_two_sheets() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let sheets = r#"<workbook><sheet name="a" r:id="1"/><sheet name="b" r:id="2"/></workbook>"#;
    let targets =
        r#"<Relationship Id="1" Target="worksheets/s.xml"/><Relationship Id="2" Target="/XL/worksheets/S.xml"/>"#;
    for (name, text) in [("xl/workbook.xml", sheets), ("xl/_rels/workbook.xml.rels", targets)] {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    let desk = Desk::with(&[]);
    desk.write("a.xlsx", archive.finish().unwrap().into_inner());
    assert_refused_within_1_gb(&desk, "a.xlsx", "two sheets share one part");
}

#[test]
fn a_name_too_long_for_a_cell_is_saved() {
    let desk = plant(&[("sites", &format!("name,x,y,capacity,cost\n{},20,5,2500,9\n", "😀".repeat(16_400)))]);
    desk.run("solve p --out out").ends(0, "Wrote");
    assert!(desk.path("out/plan.xlsx").exists());
}
