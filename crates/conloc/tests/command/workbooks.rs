//! A cell is what the user sees, in every format.

use conloc::formats::{ReadOptions, Source, Table};

use crate::support::*;
use crate::workbook_files::Value::{self, Formatted, Formula, Number, Text};
use crate::workbook_files::{Merge, Sheet, compound_file, ods_of, xls_record, xls_stream_of, xls_text, zipped};

const EVERY_FORMAT: [fn(&Sheet) -> Vec<u8>; 4] = [Sheet::xlsx, Sheet::ods, Sheet::xls, Sheet::xlsb];
const NOT_CALCULATED: &str = "a formula with no stored result";

/// The flows of [`plant`], with 1200 in C2, and further amounts for the same pair from C4 down.
fn flows(more: &[Value]) -> Sheet {
    let mut rows = vec![
        vec![Text("from"), Text("to"), Text("amount")],
        vec![Text("Press"), Text("Paint"), Number(1200.0)],
        vec![Text("Lager Süd"), Text("Paint"), Number(35.5)],
    ];
    rows.extend(more.iter().map(|&amount| vec![Text("Press"), Text("Paint"), amount]));
    Sheet { rows, ..Sheet::default() }
}

/// [`COST`] with this much more from Press to Paint.
fn cost_with(amount: f64) -> f64 {
    COST + 50.0 * amount
}

fn desk_with(workbook: Vec<u8>) -> Desk {
    let desk = plant(&[]);
    desk.write("book", workbook);
    desk
}

#[track_caller]
fn cost(workbook: Vec<u8>) -> f64 {
    desk_with(workbook).cost("p --flows book")
}

#[track_caller]
fn assert_refused(workbook: Vec<u8>, message: &str) -> Ran {
    desk_with(workbook).run("solve p --flows book").ends(2, message)
}

fn in_tests(path: &str) -> String {
    format!("{}/tests/{path}", env!("CARGO_MANIFEST_DIR")).replace(' ', "~")
}

#[test]
fn field_case_xlsx_placeholder_zero() {
    let (desk, folder) = (Desk::with(&[]), in_tests("field-cases/xlsx-placeholder-zero"));
    assert_eq!(desk.cost(&format!("{folder}/base.xlsx")), 17_600.0);
    for file in ["xw_formula.xlsx", "op_formula.xlsx"] {
        desk.run(&format!("solve {folder}/{file}")).ends(2, NOT_CALCULATED).ends(2, "row 3, column B");
    }
}

#[test]
fn a_hidden_row_counts_with_a_warning_unless_it_is_skipped() {
    for format in EVERY_FORMAT {
        let desk = desk_with(format(&Sheet { hidden_row: Some(3), ..flows(&[Number(7.0)]) }));
        assert_eq!(desk.cost("p --flows book"), cost_with(7.0));
        assert_eq!(desk.cost_once_mended("p --flows book", "row 4: it is hidden"), COST);
    }
}

#[test]
fn field_case_merged_hidden_value() {
    for file in ["covered.xlsx", "covered_empty.xlsx"] {
        assert_eq!(Desk::with(&[]).cost(&in_tests(&format!("field-cases/merged-hidden-value/{file}"))), 24_100.0);
    }
}

/// Saved by LibreOffice 7.4. The flows have formulas that give 0 and the empty text, and a value under a merge.
#[test]
fn workbooks_of_a_spreadsheet_program_are_read() {
    for ending in ["xlsx", "ods", "xls"] {
        assert_eq!(Desk::with(&[]).cost(&in_tests(&format!("fixtures/calculated.{ending}"))), COST, "{ending}");
    }
}

#[test]
fn a_zero_in_place_of_a_result_is_refused() {
    for format in [Sheet::xlsx, Sheet::ods, Sheet::xls] {
        assert_refused(format(&flows(&[Formula("ROUND(C2/7)", 0.0)])), NOT_CALCULATED).ends(2, "row 4, column C");
    }
    // What xlwt stores: the empty text.
    let empty_text = f64::from_bits(0xFFFF_0000_0000_0003);
    assert_refused(flows(&[Formula("", empty_text)]).xls(), NOT_CALCULATED);
}

#[test]
fn a_zero_that_the_formula_contradicts_is_refused_whoever_saved_it() {
    for format in [Sheet::xlsx, Sheet::ods] {
        for calculated in [false, true] {
            let sheet = Sheet { calculated, ..flows(&[Formula("C2/100", 12.0), Formula("C2/10", 0.0)]) };
            assert_refused(format(&sheet), NOT_CALCULATED).ends(2, "row 5, column C");
        }
    }
}

#[test]
fn a_calculated_zero_counts() {
    let zero = Formula("MAX(0,5-C2)", 0.0);
    for format in EVERY_FORMAT {
        assert_eq!(cost(format(&Sheet { calculated: true, ..flows(&[zero]) })), COST);
        assert_eq!(cost(format(&flows(&[zero, Formula("C2/100", 12.0)]))), cost_with(12.0));
    }
    for format in [Sheet::xlsx, Sheet::ods] {
        assert_eq!(cost(format(&flows(&[Formula("C2-1200", 0.0)]))), COST);
    }
}

#[test]
fn an_ods_formula_without_a_value_is_no_empty_cell() {
    let text =
        |text| format!("<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>");
    let chart = |cell: &str| {
        let rows = [
            text("From/To") + &text("Press") + &text("Paint"),
            text("Press") + &text("-") + &text("1200"),
            text("Lager Süd") + &format!("<table:table-cell table:formula='of:=F()' {cell}") + &text("35.5"),
        ];
        ods_of(&rows.map(|row| format!("<table:table-row>{row}</table:table-row>")).concat())
    };
    for cell in
        ["/>", "office:value-type='float'/>", "office:value-type='string'/>", "><text:p>7</text:p></table:table-cell>"]
    {
        assert_refused(chart(cell), NOT_CALCULATED);
    }
    for empty_text in ["><text:p/></table:table-cell>", "office:value-type='string' office:string-value=''/>"] {
        assert_eq!(cost(chart(empty_text)), COST);
    }
}

#[test]
fn a_value_under_a_merge_does_not_count() {
    let mut list = flows(&[Number(10.0)]);
    list.rows[3][1] = Text("Lager Süd");
    list.merges.push(Merge { top: 1, bottom: 3, left: 1, right: 1 });
    let chart = |first, merge| Sheet {
        rows: vec![
            vec![Text("From/To"), Text("Paint"), Text("Lager Süd"), Text("Press")],
            vec![Text("Lager Süd"), Number(35.5), Text(""), Text("")],
            vec![Text("Press"), Number(1200.0), first, Number(7.0)],
            vec![Text("Paint"), Text(""), Number(8.0), Number(9.0)],
        ],
        merges: merge,
        ..Sheet::default()
    };
    let across = [2, 3].map(|row| Merge { top: row, bottom: row, left: 1, right: 3 });
    let block = Merge { top: 2, bottom: 3, left: 2, right: 3 };
    for format in EVERY_FORMAT {
        assert_eq!(cost(format(&list)), cost_with(10.0));
        assert_eq!(cost(format(&chart(Number(6.0), across.into()))), COST);
        assert_eq!(cost(format(&chart(Text(""), vec![block]))), COST);
    }
}

#[test]
fn letters_in_a_number_format_make_no_date() {
    for format in [Sheet::xlsx, Sheet::xls, Sheet::xlsb] {
        for number_format in ["#,##0 EUR", "USD 0.00", "0.0 m", "General kg", "0 \"days\""] {
            assert_eq!(cost(format(&flows(&[Formatted(10.0, number_format)]))), cost_with(10.0), "{number_format}");
        }
        for date_format in ["yyyy-mm-dd", "d-mmm", "mm:ss.0", "[h]:mm"] {
            assert_refused(format(&flows(&[Formatted(10.0, date_format)])), "a date or time");
        }
    }
}

#[test]
fn a_password_is_named_as_the_obstacle() {
    let manifest = "<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>";
    let encrypted_xls =
        |method| compound_file("Workbook", &xls_stream_of(&xls_record(0x2F, &[&[method, 0, 7, 7, 7, 7]]), &[]));
    for file in [
        compound_file("EncryptedPackage", b"any xlsx or xlsb"),
        encrypted_xls(0),
        encrypted_xls(1),
        zipped(&[("META-INF/manifest.xml", manifest), ("content.xml", "<\u{1}")]),
        zipped(&[("META-INF/manifest.xml", manifest), ("encrypted-package", "\u{1}")]),
    ] {
        assert_refused(file, "book: the workbook is protected by a password");
    }
    assert_refused(compound_file("WordDocument", b"a letter"), "no workbook in it");
}

#[test]
fn an_xls_that_stands_for_too_much_is_refused() {
    let xls = |globals: &[u8], sheet: &[u8]| compound_file("Workbook", &xls_stream_of(globals, sheet));
    let long_text = xls_record(0xFC, &[&[0; 8], &xls_text(&"x".repeat(30_000))]);
    assert_refused(xls(&long_text, &xls_record(0xFD, &[&[0; 10]]).repeat(10_000)), "256 MiB");
    let far_corners = [xls_record(0x203, &[&[0; 14]]), xls_record(0x203, &[&[0xFF; 4], &[0; 10]])];
    assert_refused(xls(&[], &far_corners.concat()), "more than the limit of 5000000 cells");
}

/// The bytes with one of them changed, for every third. That reaches most lengths, counts and types.
fn damaged(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..bytes.len()).step_by(3).map(|at| {
        let mut changed = bytes.to_vec();
        changed[at] = if bytes[at] == 0 { 0xFF } else { 0 };
        changed
    })
}

#[test]
fn damaged_binary_workbooks_cause_no_panic() {
    let mut sheet = flows(&[Formatted(1.0, "0 m"), Formula("1", 1.0)]);
    sheet.merges.push(Merge { top: 1, bottom: 2, left: 1, right: 1 });
    let desk = plant(&[]);
    let mut options = ReadOptions::default();
    options.tables.insert(Table::Flows, desk.path("book"));
    let is_read = |file: Vec<u8>| {
        std::fs::write(desk.path("book"), file).unwrap();
        Source::read(&desk.path("p"), &options).is_ok()
    };
    assert!(is_read(sheet.xls()) && is_read(sheet.xlsb()));

    let stream = sheet.xls_stream();
    damaged(&stream).for_each(|stream| _ = is_read(compound_file("Workbook", &stream)));
    assert!(
        (0..stream.len()).step_by(7).all(|end| !is_read(compound_file("Workbook", &stream[..end]))),
        "half a sheet was read"
    );
    let parts = sheet.xlsb_parts();
    for index in 1..parts.len() {
        for bytes in damaged(&parts[index].1) {
            let mut parts = parts.clone();
            parts[index].1 = bytes;
            is_read(zipped(&parts));
        }
    }
}
