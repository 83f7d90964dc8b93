//! Writes one small sheet in each workbook format, with full control over what is stored.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

#[derive(Clone, Copy)]
pub enum Value {
    Text(&'static str),
    Number(f64),
    /// A number and its format.
    Formatted(f64, &'static str),
    /// In Excel's notation, with the stored result.
    Formula(&'static str, f64),
}

/// Rows and columns are counted from 0.
#[derive(Clone, Copy)]
pub struct Merge {
    pub top: u16,
    pub bottom: u16,
    pub left: u16,
    pub right: u16,
}

#[derive(Default)]
pub struct Sheet {
    pub rows: Vec<Vec<Value>>,
    pub merges: Vec<Merge>,
    /// Counted from 0.
    pub hidden_row: Option<u16>,
    /// Whether the file bears the marks of a spreadsheet program.
    pub calculated: bool,
}

pub type Parts = Vec<(&'static str, Vec<u8>)>;

pub fn zipped(parts: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(*name, stored).unwrap();
        archive.write_all(bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn compound_file(name: &str, stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}

/// An ods file with one sheet of these rows.
pub fn ods_of(rows: &str) -> Vec<u8> {
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", ""),
        ("content.xml", &format!("<table:table table:name='flows'>{rows}</table:table>")),
    ])
}

fn relationship(kind: &str, target: &str) -> String {
    let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
    format!("<Relationships><Relationship Id='r' Type='{kind}' Target='{target}'/></Relationships>")
}

fn address(row: u16, column: u16) -> String {
    format!("{}{}", char::from(b'A' + column as u8), row + 1)
}

fn shorts(numbers: &[u16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn longs(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn utf16(text: &str) -> Vec<u8> {
    shorts(&text.encode_utf16().collect::<Vec<_>>())
}

pub fn xls_record(kind: u16, fields: &[&[u8]]) -> Vec<u8> {
    let data = fields.concat();
    [shorts(&[kind, data.len() as u16]), data].concat()
}

pub fn xls_text(text: &str) -> Vec<u8> {
    [shorts(&[text.encode_utf16().count() as u16]), vec![1], utf16(text)].concat()
}

/// The stream of an xls workbook with one sheet.
pub fn xls_stream_of(globals: &[u8], sheet: &[u8]) -> Vec<u8> {
    let begin = |kind| xls_record(0x809, &[&shorts(&[0x600, kind, 0, 0, 0, 0, 0, 0])]);
    let end = xls_record(0x0A, &[]);
    let before_sheet = |offset: usize| {
        let entry = xls_record(0x85, &[&longs(&[offset as u32]), b"\0\0\x05\0flows"]);
        [&begin(0x05), globals, &entry, &end].concat()
    };
    [&before_sheet(before_sheet(0).len()), &begin(0x10), sheet, &end].concat()
}

fn xlsb_record(kind: u16, fields: &[&[u8]]) -> Vec<u8> {
    let data = fields.concat();
    assert!(data.len() < 0x80, "a longer record needs a second byte for its length");
    let kind = if kind < 0x80 { vec![kind as u8] } else { vec![kind as u8 | 0x80, (kind >> 7) as u8] };
    [kind, vec![data.len() as u8], data].concat()
}

fn xlsb_text(text: &str) -> Vec<u8> {
    [longs(&[text.encode_utf16().count() as u32]), utf16(text)].concat()
}

/// The number of the first format that is not built in.
const OWN_FORMAT: u16 = 164;

impl Sheet {
    fn cells(&self) -> impl Iterator<Item = (u16, u16, Value)> {
        (0..)
            .zip(&self.rows)
            .flat_map(|(row, values)| (0..).zip(values).map(move |(column, value)| (row, column, *value)))
    }

    /// A sheet has one at most. It is that of style 1.
    fn format(&self) -> &str {
        let formatted = |(_, _, value)| if let Value::Formatted(_, format) = value { Some(format) } else { None };
        self.cells().find_map(formatted).unwrap_or("0")
    }

    pub fn xlsx(&self) -> Vec<u8> {
        let cells = self.cells().map(|(row, column, value)| {
            let rest = match value {
                Value::Text(text) => format!(" t='inlineStr'><is><t>{text}</t></is>"),
                Value::Number(number) => format!("><v>{number}</v>"),
                Value::Formatted(number, _) => format!(" s='1'><v>{number}</v>"),
                Value::Formula(formula, result) => format!("><f>{formula}</f><v>{result}</v>"),
            };
            let is_hidden = u8::from(self.hidden_row == Some(row));
            let start = if column == 0 { format!("<row r='{}' hidden='{is_hidden}'>", row + 1) } else { String::new() };
            let end = if usize::from(column) + 1 == self.rows[usize::from(row)].len() { "</row>" } else { "" };
            format!("{start}<c r='{}'{rest}</c>{end}", address(row, column))
        });
        let merges = (self.merges.iter())
            .map(|m| format!("<mergeCell ref='{}:{}'/>", address(m.top, m.left), address(m.bottom, m.right)));
        let sheet = format!(
            "<worksheet><sheetData>{}</sheetData><mergeCells>{}</mergeCells></worksheet>",
            cells.collect::<String>(),
            merges.collect::<String>()
        );
        let workbook = format!(
            "<workbook><sheets><sheet name='flows' r:id='r'/></sheets><calcPr calcId='1' {}/></workbook>",
            if self.calculated { "" } else { "fullCalcOnLoad='1'" }
        );
        let styles = format!(
            "<styleSheet><numFmts><numFmt numFmtId='{OWN_FORMAT}' formatCode='{}'/></numFmts>\
             <cellXfs><xf numFmtId='0'/><xf numFmtId='{OWN_FORMAT}'/></cellXfs></styleSheet>",
            self.format()
        );
        zipped(&[
            ("_rels/.rels", relationship("officeDocument", "xl/workbook.xml")),
            ("xl/_rels/workbook.xml.rels", relationship("worksheet", "worksheets/sheet1.xml")),
            ("xl/workbook.xml", workbook),
            ("xl/styles.xml", styles),
            ("xl/worksheets/sheet1.xml", sheet),
        ])
    }

    pub fn ods(&self) -> Vec<u8> {
        let mut rows = vec![String::new(); self.rows.len()];
        for (row, column, value) in self.cells() {
            let over = |m: &&Merge| (m.top..=m.bottom).contains(&row) && (m.left..=m.right).contains(&column);
            let (element, spans) = match self.merges.iter().find(over) {
                None => ("table-cell", String::new()),
                Some(m) if (m.top, m.left) != (row, column) => ("covered-table-cell", String::new()),
                Some(m) => {
                    let (height, width) = (m.bottom - m.top + 1, m.right - m.left + 1);
                    (
                        "table-cell",
                        format!("table:number-rows-spanned='{height}' table:number-columns-spanned='{width}'"),
                    )
                }
            };
            let float = |number| format!("office:value-type='float' office:value='{number}'");
            let rest = match value {
                Value::Text("") => ">".into(),
                Value::Text(text) => format!("office:value-type='string'><text:p>{text}</text:p>"),
                Value::Number(number) | Value::Formatted(number, _) => float(number) + ">",
                Value::Formula(formula, result) => {
                    let shown = if self.calculated { format!("<text:p>{result}</text:p>") } else { String::new() };
                    format!("table:formula='of:={}' {}>{shown}", formula.replace("C2", "[.C2]"), float(result))
                }
            };
            rows[usize::from(row)] += &format!("<table:{element} {spans} {rest}</table:{element}>");
        }
        let rows = (0..).zip(rows).map(|(row, cells)| {
            let visibility = if self.hidden_row == Some(row) { "table:visibility='filter'" } else { "" };
            format!("<table:table-row {visibility}>{cells}</table:table-row>")
        });
        ods_of(&rows.collect::<String>())
    }

    pub fn xls_stream(&self) -> Vec<u8> {
        let (mut sheet, mut texts) = (Vec::new(), Vec::new());
        sheet.extend(
            self.hidden_row.iter().flat_map(|&row| xls_record(0x208, &[&shorts(&[row, 0, 0, 0, 0, 0, 0x20, 0])])),
        );
        for (row, column, value) in self.cells() {
            let place = shorts(&[row, column, matches!(value, Value::Formatted(..)).into()]);
            sheet.extend(match value {
                Value::Text(text) => {
                    texts.push(xls_text(text));
                    xls_record(0xFD, &[&place, &longs(&[texts.len() as u32 - 1])])
                }
                Value::Number(number) | Value::Formatted(number, _) => {
                    xls_record(0x203, &[&place, &number.to_le_bytes()])
                }
                // The formula itself is always =1.
                Value::Formula(_, result) => {
                    xls_record(0x06, &[&place, &result.to_le_bytes(), &[0; 6], &[3, 0, 0x1E, 1, 0]])
                }
            });
        }
        sheet.extend(
            self.merges.iter().flat_map(|m| xls_record(0xE5, &[&shorts(&[1, m.top, m.bottom, m.left, m.right])])),
        );
        let globals = [
            xls_record(0x41E, &[&shorts(&[OWN_FORMAT]), &xls_text(self.format())]),
            xls_record(0xE0, &[&shorts(&[0, 0]), &[0; 16]]),
            xls_record(0xE0, &[&shorts(&[0, OWN_FORMAT]), &[0; 16]]),
            if self.calculated { xls_record(0x1C1, &[&longs(&[0x1C1, 1])]) } else { Vec::new() },
            xls_record(0xFC, &[&longs(&[texts.len() as u32; 2]), &texts.concat()]),
        ];
        xls_stream_of(&globals.concat(), &sheet)
    }

    pub fn xls(&self) -> Vec<u8> {
        compound_file("Workbook", &self.xls_stream())
    }

    pub fn xlsb_parts(&self) -> Parts {
        let marker = |kind| xlsb_record(kind, &[]);
        let mut sheet = vec![marker(0x81), xlsb_record(0x94, &[&[0; 16]]), marker(0x91)];
        let mut texts = Vec::new();
        for (row, column, value) in self.cells() {
            let flags = if self.hidden_row == Some(row) { 0x10 } else { 0 };
            sheet
                .extend((column == 0).then(|| xlsb_record(0x00, &[&longs(&[row.into()]), &[0; 7], &[flags], &[0; 5]])));
            let place = longs(&[column.into(), matches!(value, Value::Formatted(..)).into()]);
            sheet.push(match value {
                Value::Text(text) => {
                    texts.push(xlsb_record(0x13, &[&[0], &xlsb_text(text)]));
                    xlsb_record(0x07, &[&place, &longs(&[texts.len() as u32 - 1])])
                }
                Value::Number(number) | Value::Formatted(number, _) => {
                    xlsb_record(0x05, &[&place, &number.to_le_bytes()])
                }
                Value::Formula(_, result) => xlsb_record(0x09, &[&place, &result.to_le_bytes(), &[0; 10]]),
            });
        }
        sheet.push(marker(0x92));
        sheet.extend(
            self.merges
                .iter()
                .map(|m| xlsb_record(0xB0, &[&longs(&[m.top, m.bottom, m.left, m.right].map(u32::from))])),
        );
        sheet.push(marker(0x82));
        let style = |format| xlsb_record(0x2F, &[&shorts(&[0, format]), &[0; 12]]);
        let styles = [
            xlsb_record(0x267, &[&longs(&[1])]),
            xlsb_record(0x2C, &[&shorts(&[OWN_FORMAT]), &xlsb_text(self.format())]),
            xlsb_record(0x272, &[&longs(&[1])]),
            style(0),
            xlsb_record(0x269, &[&longs(&[2])]),
            style(0),
            style(OWN_FORMAT),
        ];
        let entry = xlsb_record(0x9C, &[&longs(&[0, 1]), &xlsb_text("r"), &xlsb_text("flows")]);
        vec![
            ("xl/_rels/workbook.bin.rels", relationship("worksheet", "worksheets/sheet1.bin").into_bytes()),
            ("xl/workbook.bin", [marker(0x83), entry, marker(0x90), marker(0x84)].concat()),
            ("xl/styles.bin", styles.concat()),
            ("xl/sharedStrings.bin", [xlsb_record(0x9F, &[&longs(&[texts.len() as u32; 2])]), texts.concat()].concat()),
            ("xl/worksheets/sheet1.bin", sheet.concat()),
        ]
    }

    pub fn xlsb(&self) -> Vec<u8> {
        zipped(&self.xlsb_parts())
    }
}
