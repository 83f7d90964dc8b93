//! CSV text to a sheet.

use std::collections::BTreeMap;
use std::path::Path;

use crate::cell::Cell;
use crate::error::InputError;
use crate::sheet::{MAX_CELLS, Row, Sheet, too_many_cells};

/// Among equally likely ones the last wins: commas also turn up inside numbers and names.
const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];
const SAMPLE_ROWS: usize = 60;

fn reader(text: &[u8], delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

/// The delimiter that shows the most column names in one row, and then the most rows of one width.
fn detect(text: &str, is_column_name: fn(&str) -> bool) -> u8 {
    let merit = |&delimiter: &u8| {
        let (mut names, mut widths) = (0, BTreeMap::new());
        let sample = &text.as_bytes()[..text.floor_char_boundary(1 << 20)];
        for record in reader(sample, delimiter).records().take(SAMPLE_ROWS).flatten().filter(|record| record.len() > 1)
        {
            names = names.max(record.iter().take(100).filter(|field| is_column_name(field)).count());
            *widths.entry(record.len()).or_insert(0) += 1;
        }
        (if names > 1 { names } else { 0 }, widths.into_values().max())
    };
    if is_aligned_by_spaces(text) { b' ' } else { DELIMITERS.into_iter().max_by_key(merit).unwrap_or(b',') }
}

/// As programs print a matrix. A list of names such as "Hall 1" has too few numbers to pass for one.
fn is_aligned_by_spaces(text: &str) -> bool {
    let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_ROWS).collect();
    let has_no_delimiter = |line: &&str| !line.trim().bytes().any(|byte| DELIMITERS.contains(&byte));
    let ends_in_numbers =
        |line: &&str| line.split_whitespace().rev().take(2).filter(|word| word.parse::<f64>().is_ok()).count() == 2;
    lines.len() > 1 && lines.iter().all(has_no_delimiter) && lines[1..].iter().all(ends_in_numbers)
}

/// A run of spaces is one delimiter.
fn with_single_spaces(text: &str) -> String {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect()
}

/// Unifies line ends and drops spaces before an opening quote, which `csv` would take for text.
/// An error is the line of a quote that is never closed: `csv` would let it swallow the rows below.
fn tidy(text: &str, delimiter: u8) -> Result<Vec<u8>, usize> {
    let mut tidied = Vec::with_capacity(text.len() + 1);
    let (mut line, mut field_start, mut opened_on) = (1, 0, None);
    let mut bytes = text.bytes().peekable();
    let mut only_spaces = true;
    while let Some(byte) = bytes.next() {
        let byte = if byte == b'\r' { bytes.next_if_eq(&b'\n').unwrap_or(b'\n') } else { byte };
        match (byte, opened_on) {
            (b'"', Some(_)) if bytes.next_if_eq(&b'"').is_some() => tidied.push(b'"'),
            // A closing quote in the middle of a later line is really the opening one of another value.
            (b'"', Some(first))
                if first < line
                    && bytes.peek().is_some_and(|&next| next != delimiter && !next.is_ascii_whitespace()) =>
            {
                return Err(first);
            }
            (b'"', Some(_)) => opened_on = None,
            (b'"', None) if only_spaces => {
                tidied.truncate(field_start);
                opened_on = Some(line);
            }
            _ => {}
        }
        tidied.push(byte);
        line += usize::from(byte == b'\n');
        only_spaces &= byte == b' ';
        if opened_on.is_none() && (byte == delimiter || byte == b'\n') {
            (field_start, only_spaces) = (tidied.len(), true);
        }
    }
    tidied.push(b'\n');
    opened_on.map_or(Ok(tidied), Err)
}

/// `is_column_name` helps to tell the delimiter, where none is given.
pub fn parse(
    path: &Path,
    text: &str,
    delimiter: Option<u8>,
    is_column_name: fn(&str) -> bool,
) -> Result<Sheet, InputError> {
    let declared = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next())
        .filter(|byte| byte.is_ascii_punctuation() || *byte == b'\t');
    let delimiter = delimiter.or(declared).unwrap_or_else(|| detect(text, is_column_name));
    if text.bytes().filter(|&byte| byte == delimiter).count() > 4 * MAX_CELLS {
        return Err(too_many_cells(path));
    }
    let single_spaced = (delimiter == b' ').then(|| with_single_spaces(text));
    let tidied = tidy(single_spaced.as_deref().unwrap_or(text), delimiter)
        .map_err(|line| InputError::new(path, format!("line {line}"), "a quote is opened here and never closed"))?;
    let mut sheet = Sheet { file: path.to_owned(), delimiter: Some(delimiter), ..Sheet::default() };
    let (mut reader, mut record) = (reader(&tidied, delimiter), csv::StringRecord::new());
    let (mut cells, mut inner_breaks) = (0, 0);
    while reader.read_record(&mut record).map_err(|error| sheet.error(error.to_string()))? {
        // The reader now stands on the next line. A spreadsheet shows a value with line breaks in one row.
        inner_breaks += record.as_slice().matches('\n').count();
        let number = (reader.position().line() as usize).saturating_sub(1 + inner_breaks);
        let filled = record.iter().enumerate().filter_map(|(column, field)| Some((column, Cell::from_text(field)?)));
        let mut row = Row { fields: record.len(), ..Row::made(number, filled.take(MAX_CELLS + 1).collect()) };
        row.cells.shrink_to_fit();
        cells += row.cells.len();
        if cells > MAX_CELLS {
            return Err(too_many_cells(path));
        }
        // A table copied from a chat or a README comes with its code fence.
        let is_fence = record.len() == 1 && record[0].starts_with("```");
        sheet.rows.extend((!row.cells.is_empty() && !is_fence).then_some(row));
    }
    Ok(sheet)
}
