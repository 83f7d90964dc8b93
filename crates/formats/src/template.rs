//! A small plant to overwrite with one's own.

use std::io;
use std::path::{Path, PathBuf};

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use crate::writing::write_together;

const TABLES: [(&str, &str); 5] = [
    ("departments", "name,x,y,zone\nReceiving,0,0\nMachining,10,40\nAssembly,70,35\nShipping,80,0\n"),
    (
        "sites",
        "name,x,y,status,joins,carries,existing,handling_cost,min_load\nSouth door,40,5,\nMiddle door,40,20,\nNorth door,40,40,\n",
    ),
    ("options", "capacity,cost\n100,800\n250,1250\n"),
    (
        "flows",
        "from,to,amount,kind\nReceiving,Assembly,60\nReceiving,Shipping,90\nMachining,Assembly,140\nMachining,Shipping,25\n",
    ),
    (
        "settings",
        "name,value,meaning\n\
         alpha,1,What moving one unit of flow over one unit of length costs in the connections' lifetime\n\
         metric,,rectilinear (the default) or euclidean\n\
         max-sites,,Build at most this many connections\n\
         budget,,Spend at most this much on building\n\
         max-use,,No load is above this share of its capacity: 0.85 leaves headroom\n\
         waiting-cost,,What one unit in a site's queue costs in the connections' lifetime\n\
         max-distance,,No trip through a site is longer\n\
         no-split,,yes if each flow must use one site\n",
    ),
];

fn workbook() -> Result<Vec<u8>, XlsxError> {
    let (mut book, bold) = (Workbook::new(), Format::new().set_bold());
    for (name, table) in TABLES {
        let sheet = book.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?.set_column_range_width(0, 8, 16)?;
        for (row, line) in (0..).zip(table.lines()) {
            for (column, text) in (0..).zip(line.split(',')) {
                match text.parse::<f64>() {
                    _ if row == 0 => sheet.write_with_format(row, column, text, &bold)?,
                    Ok(number) => sheet.write(row, column, number)?,
                    Err(_) => sheet.write(row, column, text)?,
                };
            }
        }
    }
    book.save_to_buffer()
}

/// Writes a workbook if `path` ends in `.xlsx`, and otherwise a folder of CSV files. It replaces nothing.
pub fn write_template(path: &Path) -> io::Result<Vec<PathBuf>> {
    let files = match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
        Some("xlsx") => vec![(path.to_owned(), workbook().map_err(io::Error::other)?)],
        Some("ods" | "xls" | "csv" | "json") => {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "a template is a folder or an .xlsx workbook"));
        }
        _ => TABLES.map(|(name, table)| (path.join(format!("{name}.csv")), table.into())).into(),
    };
    if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(io::Error::new(
            io::ErrorKind::AlreadyExists,
            format!("{} already exists; nothing was written", taken.display()),
        ));
    }
    write_together(&files)?;
    Ok(files.into_iter().map(|(path, _)| path).collect())
}
