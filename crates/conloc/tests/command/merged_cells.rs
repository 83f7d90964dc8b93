use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::support::*;

/// In these tables `^` is a cell merged with the one above it.
fn cells(table: &str) -> Vec<Vec<&str>> {
    table.lines().map(|line| line.split(',').collect()).collect()
}

fn rows_spanned(cells: &[Vec<&str>], row: usize, column: usize) -> usize {
    1 + cells[row + 1..].iter().take_while(|below| below[column] == "^").count()
}

fn xlsx(table: &str) -> Vec<u8> {
    let (cells, mut book) = (cells(table), rust_xlsxwriter::Workbook::new());
    let sheet = book.add_worksheet();
    for (row, texts) in cells.iter().enumerate() {
        for (column, text) in texts.iter().enumerate().filter(|cell| *cell.1 != "^") {
            let (top, left) = (row as u32, column as u16);
            match rows_spanned(&cells, row, column) as u32 {
                1 => sheet.write(top, left, *text).unwrap(),
                rows => sheet.merge_range(top, left, top + rows - 1, left, text, &Default::default()).unwrap(),
            };
        }
    }
    book.save_to_buffer().unwrap()
}

fn ods(table: &str) -> Vec<u8> {
    let (cells, mut content) = (cells(table), String::from("<table:table table:name='R&amp;D'>"));
    content += "<table:table-row table:number-rows-repeated='2'><table:table-cell/></table:table-row>";
    for (row, texts) in cells.iter().enumerate() {
        content += "<table:table-row><table:table-cell table:number-columns-repeated='2'/>";
        for (column, text) in texts.iter().enumerate() {
            content += &match *text {
                "^" => "<table:covered-table-cell/>".into(),
                _ => format!(
                    "<table:table-cell office:value-type='string' table:number-rows-spanned='{}'>\
                     <text:p>{text}</text:p></table:table-cell>",
                    rows_spanned(&cells, row, column)
                ),
            };
        }
        content += "</table:table-row>";
    }
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", ""),
        ("content.xml", &(content + "</table:table>")),
    ] {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

const BARE_SITES: (&str, &str) = ("sites", "name,x,y\nDoor 1,20,5\nDoor 2,20,30\n");
/// Offered at every site, the second row would be far cheaper than Door 1's own size.
const OPTIONS: &str = "site,capacity,cost\nDoor 2,10,80\n^,2000,90\nDoor 1,100,800\n^,2500,1250.5";

#[test]
fn a_merged_cell_counts_on_each_of_its_rows() {
    for workbook in [xlsx, ods] {
        let desk = plant(&[BARE_SITES]);
        desk.write("options", workbook(OPTIONS));
        desk.write("flows", workbook("from,to,amount\nPress,Paint,700\n^,^,500\nLager Süd,^,35.5"));
        assert_eq!(desk.cost("p --options options --flows flows"), COST);
        desk.write("flows", workbook("from,to,amount\nPress,Paint,700\nLager Süd,Paint,^"));
        desk.run("solve p --options options --flows flows").ends(2, "\"amount\" is empty");
    }
}

#[test]
fn a_price_list_that_lost_its_merged_cells_is_refused() {
    plant(&[BARE_SITES, ("options", &OPTIONS.replace('^', ""))])
        .run("solve p")
        .ends(2, "row 3, column A: \"site\" is empty, which could mean the site above or every site");
    plant(&[BARE_SITES, ("options", "site,capacity,cost\nDoor 1,2500,1250.5\n,100,90\n")])
        .run("solve p")
        .ends(0, "rows without a site, which every site offers: 1");
}
