//! The numbers of a chart.

use std::collections::HashSet;

use conloc_sheets::{Cell, Choice, InputError, Notes, Row, column_letters};

use super::frame::names_a_total;
use super::grid::{Grid, Line};
use super::margins::Unnamed;
use crate::cell_doubts::Numbers;
use crate::names::Names;
use crate::numbers::{Evidence, Notation, is_number};
use crate::settings::PlantSettings;
use crate::table::Table;

/// A filled cell, by positions in the lists of names.
pub struct Entry {
    pub side: usize,
    pub top: usize,
    pub value: f64,
}

/// A label with numbers that is no known name and no margin.
pub struct Stranger {
    pub label: String,
    /// Says that the name is unknown, and how to leave it out.
    pub question: InputError,
}

impl Stranger {
    pub fn new(table: Table, label: &str, place: InputError) -> Self {
        let skip = Choice::new(table.skip_flag(label), format!("{label:?} is not needed"));
        Self { label: label.into(), question: place.asking([skip]) }
    }
}

pub struct Entries {
    pub filled: Vec<Entry>,
    pub strangers: Vec<Stranger>,
}

pub struct ChartReader<'a> {
    pub grid: &'a Grid<'a>,
    pub table: Table,
    /// What the numbers are, for messages and for `--scale`.
    pub field: &'static str,
    /// Whether a cell stands for no number.
    pub is_empty: fn(&Cell) -> bool,
    pub notation: Notation,
    pub settings: &'a PlantSettings,
}

/// The names of an axis that label none of its lines.
fn absent(names: &Names, present: Vec<usize>) -> Names {
    let present: HashSet<_> = present.into_iter().collect();
    Names::new(names.kind, (0..names.list.len()).filter(|name| !present.contains(name)).map(|name| &*names.list[name]))
}

fn is_outside(position: usize, named: &[usize]) -> bool {
    named.first().is_none_or(|&first| position < first) || named.last().is_none_or(|&last| position > last)
}

impl ChartReader<'_> {
    pub fn read(mut self, notes: &mut Notes) -> Result<Entries, InputError> {
        let grid = self.grid;
        let is_value = |cell: &&(usize, Cell)| grid.columns.contains_key(&cell.0);
        self.notation.own =
            Evidence::gather(grid.rows.iter().flat_map(|(row, _)| &row.cells).filter(is_value).map(|cell| &cell.1));
        grid.sheet.note_rows_above(grid.frame.map_or(0, |frame| frame.header), notes);
        self.refuse_repeated_names()?;
        let mut strangers = self.unnamed_columns(notes);
        strangers.extend(self.unnamed_rows(notes));
        Ok(Entries { filled: self.filled(notes)?, strangers })
    }

    fn value(&self, row: &Row, column: usize) -> f64 {
        row.cell(column).and_then(|cell| self.notation.read(cell).ok()).unwrap_or(0.0)
    }

    fn at_label(&self, row: &Row, cause: String) -> InputError {
        self.grid.sheet.cell_error(row, self.grid.frame.map_or(0, |frame| frame.label_column), cause)
    }

    fn at_heading(&self, column: usize, cause: String) -> InputError {
        match self.grid.header() {
            Some(header) => self.grid.sheet.cell_error(header, column, cause),
            None => self.grid.sheet.error(cause),
        }
    }

    fn refuse_repeated_names(&self) -> Result<(), InputError> {
        let (grid, mut along, mut down) = (self.grid, HashSet::new(), HashSet::new());
        if let Some((column, name)) = grid.named_columns().find(|(_, name)| !along.insert(*name)) {
            return Err(self.at_heading(column, format!("{:?} heads two columns", grid.top.list[name])));
        }
        match grid.named_rows().find(|(_, name)| !down.insert(*name)) {
            Some((row, name)) => Err(self.at_label(row, format!("{:?} has two rows", grid.side.list[name]))),
            None => Ok(()),
        }
    }

    fn is_skipped(&self, line: &Line) -> bool {
        self.settings.skips(self.table, &line.label)
    }

    fn unnamed_columns(&self, notes: &mut Notes) -> Vec<Stranger> {
        let grid = self.grid;
        let named: Vec<_> = grid.named_columns().map(|(column, _)| column).collect();
        let (absent, mut row_sums) = (absent(grid.top, grid.names_along()), None);
        let mut strangers = Vec::new();
        for (&column, line) in grid.columns.iter().filter(|(_, line)| line.name.is_none()) {
            let sums: &Vec<f64> =
                row_sums.get_or_insert_with(|| grid.named_rows().map(|(row, _)| self.row_sum(row)).collect());
            let values = grid.named_rows().map(|(row, _)| self.value(row, column));
            let values_and_sums = values.zip(sums.iter().copied()).collect();
            let unnamed = Unnamed {
                label: &line.label,
                values_and_sums,
                is_at_edge: is_outside(column, &named),
                absent: &absent,
            };
            let label =
                if line.label.is_empty() { format!("column {}", column_letters(column)) } else { line.label.clone() };
            let is_left_of_names = grid.frame.is_some_and(|frame| {
                column < frame.label_column && named.iter().all(|&named| named > frame.label_column)
            });
            let reason = match () {
                () if self.settings.skips(self.table, &label) => Some("it is named in --skip"),
                () if Cell::from_text(&line.label).is_some_and(|cell| names_a_total(&cell)) => Some("it holds totals"),
                () if is_left_of_names => Some("it stands before the names"),
                () => unnamed.reason_to_skip(),
            };
            let nameless = || format!("a number in a column that names no {}", grid.top.kind);
            match reason {
                Some(reason) => {
                    notes.note(self.at_heading(column, format!("the column {label:?} is not used: {reason}")))
                }
                None if line.label.is_empty() => {
                    strangers.push(Stranger::new(self.table, &label, self.at_heading(column, nameless())))
                }
                None => strangers.push(Stranger::new(
                    self.table,
                    &label,
                    self.at_heading(column, self.unknown(grid.top, &label, strangers.len())),
                )),
            }
        }
        strangers
    }

    /// Suggestions take time, and only the first few strangers are ever shown.
    fn unknown(&self, names: &Names, label: &str, earlier: usize) -> String {
        if earlier < 20 { names.unknown(label) } else { Names::none(names.kind).unknown(label) }
    }

    fn row_sum(&self, row: &Row) -> f64 {
        let is_named = |column: &usize| self.grid.columns.get(column).is_some_and(|line| line.name.is_some());
        row.cells.iter().filter(|cell| is_named(&cell.0)).filter_map(|cell| self.notation.read(&cell.1).ok()).sum()
    }

    fn unnamed_rows(&self, notes: &mut Notes) -> Vec<Stranger> {
        let grid = self.grid;
        let named: Vec<_> = grid.named_rows().map(|(row, _)| row.number).collect();
        let (absent, mut column_sums) = (absent(grid.side, grid.names_down()), None);
        let mut strangers = Vec::new();
        for (row, line) in grid.rows.iter().filter(|(_, line)| line.name.is_none()) {
            let sum_of = |column: usize| grid.named_rows().map(|(row, _)| self.value(row, column)).sum();
            let sums: &Vec<f64> =
                column_sums.get_or_insert_with(|| grid.named_columns().map(|(column, _)| sum_of(column)).collect());
            let values = grid.named_columns().map(|(column, _)| self.value(row, column));
            // A margin's label may stand further left than the names.
            let label = Some(line.label.clone()).filter(|label| !label.is_empty());
            let label = label
                .or_else(|| row.cells.first().filter(|cell| !is_number(&cell.1)).map(|cell| cell.1.text()))
                .unwrap_or_default();
            let values_and_sums = values.zip(sums.iter().copied()).collect();
            let unnamed =
                Unnamed { label: &label, values_and_sums, is_at_edge: is_outside(row.number, &named), absent: &absent };
            let is_aside = line.label.is_empty() && label.ends_with(':') && unnamed.is_at_edge;
            let called = if label.is_empty() { format!("row {}", row.number) } else { label.clone() };
            let reason = match () {
                () if self.settings.skips(self.table, &called) => Some("skipped: it is named in --skip".into()),
                () if row.cells.iter().take(4).chain(row.cells.last()).any(|cell| names_a_total(&cell.1)) => {
                    Some("skipped as a row of totals".into())
                }
                () if grid.header().is_some_and(|header| header.cells == row.cells) => {
                    Some("skipped as a repeated header".into())
                }
                () if is_aside => Some(format!("{label:?} is skipped: its label stands apart from the names")),
                () => unnamed.reason_to_skip().map(|reason| format!("skipped: {reason}")),
            };
            let cause = || match &*line.label {
                "" => format!("the row has numbers but names no {}", grid.side.kind),
                label => self.unknown(grid.side, label, strangers.len()),
            };
            match reason {
                Some(note) => notes.note(grid.sheet.row_error(row, note)),
                None => strangers.push(Stranger::new(self.table, &called, self.at_label(row, cause()))),
            }
        }
        strangers
    }

    fn filled(&self, notes: &mut Notes) -> Result<Vec<Entry>, InputError> {
        let (grid, mut entries) = (self.grid, Vec::new());
        let scale = self.settings.scale(self.table, self.field).unwrap_or(1.0);
        let is_total =
            |line: &Line| line.name.is_none() && Cell::from_text(&line.label).is_some_and(|cell| names_a_total(&cell));
        let totals = grid.columns.iter().rfind(|(_, line)| is_total(line)).map(|(column, _)| *column);
        let mut nulls = 0;
        let mut numbers = Numbers { sheet: grid.sheet, table: self.table, field: self.field, cells: Vec::new() };
        for (row, line) in grid.rows.iter().filter(|(_, line)| !self.is_skipped(line)) {
            let Some(side) = line.name else { continue };
            grid.header().map_or(Ok(()), |header| grid.sheet.check_width(header, row))?;
            for (column, cell) in &row.cells {
                let Some(top) =
                    grid.columns.get(column).filter(|line| !self.is_skipped(line)).and_then(|line| line.name)
                else {
                    continue;
                };
                nulls += usize::from(cell.is_null());
                // Off the diagonal, "n/a" may be an amount that nobody knows.
                if (self.is_empty)(cell) || cell.is_missing() && std::ptr::eq(grid.side, grid.top) && top == side {
                    continue;
                }
                let value = self
                    .notation
                    .quantity(cell, self.field, false)
                    .map_err(|cause| grid.sheet.cell_error(row, *column, cause))?;
                numbers.cells.push((row, *column));
                entries.push(Entry { side, top, value: value * scale });
            }
            let stated = totals.and_then(|column| self.notation.read(row.cell(column)?).ok());
            if let Some((stated, sum)) = stated
                .map(|stated| (stated, self.row_sum(row)))
                .filter(|(stated, sum)| (stated - sum).abs() > 0.005 * sum)
            {
                notes
                    .note(grid.sheet.row_error(row, format!("its total says {stated}, but its cells add up to {sum}")));
            }
        }
        if nulls > 0 {
            notes.note(grid.sheet.error(format!("cells with NA or NaN, taken as empty: {nulls}")));
        }
        if self.table == Table::Costs {
            numbers.refuse_mixed_currencies(self.settings)?;
        }
        numbers.doubt_swallowed_marks(self.notation, notes);
        Ok(entries)
    }
}
