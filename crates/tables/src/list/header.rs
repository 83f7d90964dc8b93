//! Finding a list's header, and what each column under it holds.

use std::collections::BTreeSet;

use conloc_sheets::{
    Cell, Heading, InputError, MAX_COLUMNS, Row, Sheet, Unit, column_letters, column_of_letters, key, words_of,
};

use crate::numbers::{is_money, is_number};
use crate::settings::{NONE, PlantSettings};
use crate::table::Table;
use crate::vocabulary::{ADDED_CAPACITY, CAPACITY, Column, Fit, has_known_word};

/// What a column holds is judged from this many rows.
const SAMPLE_ROWS: usize = 300;
/// In `--column`, what follows this is a column's letter, even if some heading reads the same.
const BY_LETTER: &str = "column:";

/// The columns of one kind of table. The first `required` must be there.
#[derive(Clone, Copy)]
pub struct Schema {
    pub table: Table,
    pub columns: &'static [Column],
    pub required: usize,
}

impl Schema {
    /// For each column, how well the best heading in the row names it.
    fn fits_in(&self, row: &Row, headings: &[Heading], settings: &PlantSettings) -> Vec<Option<Fit>> {
        let texts = || row.cells.iter().take(MAX_COLUMNS).map(|(_, cell)| cell.text());
        let headings: Vec<_> = headings.iter().filter(|heading| has_known_word(heading)).collect();
        let best = |column: &Column| match settings.column(self.table, column.name) {
            Some(NONE) => None,
            None if *column == CAPACITY
                && settings.column(self.table, ADDED_CAPACITY.name).is_some_and(|stated| stated != NONE) =>
            {
                Some(Fit::Partial)
            }
            Some(stated) => {
                let is_there = |heading: &str| texts().any(|text| same_heading(&text, heading));
                (is_there(stated) || stated.split('+').all(is_there)).then_some(Fit::Exact)
            }
            None => headings.iter().filter_map(|heading| column.fit(heading)).min(),
        };
        self.columns.iter().map(best).collect()
    }

    /// The position of the row that looks most like the header, and whether it has every required column.
    fn best_row(&self, sheet: &Sheet, settings: &PlantSettings) -> Option<(usize, bool)> {
        let merits = sheet.header_candidates().iter().zip(sheet.headings()).map(|(row, headings)| {
            let fits = self.fits_in(row, headings, settings);
            if fits.iter().all(Option::is_none) {
                return (false, 0);
            }
            let is_complete = fits[..self.required].iter().all(Option::is_some);
            // A title such as "List of sites" must not pass for the header of a wider table, nor "Door 1" among numbers.
            let is_plausible = fits.iter().flatten().any(|&fit| fit < Fit::Partial)
                || row.cells.len() > 1 && !row.cells.iter().take(MAX_COLUMNS).any(|cell| is_number(&cell.1));
            let points: usize = fits.iter().flatten().map(|&fit| if fit < Fit::Partial { 3 } else { 2 }).sum();
            (is_complete && is_plausible, if is_plausible { points } else { 0 })
        });
        let (index, (is_complete, points)) = merits.enumerate().rev().max_by_key(|(_, merit)| *merit)?;
        (points > 0).then_some((index, is_complete))
    }

    /// Those that a list without a header is likely to have, in their order.
    pub fn usual_columns(&self) -> &'static [Column] {
        let count = if self.table == Table::Sites { 5 } else { 3 };
        &self.columns[..count.max(self.required).min(self.columns.len())]
    }

    pub fn fits(&self, sheet: &Sheet, settings: &PlantSettings) -> bool {
        self.best_row(sheet, settings).is_some_and(|(_, is_complete)| is_complete)
    }

    /// The most fields that the headings of one row name.
    pub fn fields_named(&self, sheet: &Sheet, settings: &PlantSettings) -> usize {
        let rows = sheet.header_candidates().iter().zip(sheet.headings());
        rows.map(|(row, headings)| self.fits_in(row, headings, settings).iter().flatten().count()).max().unwrap_or(0)
    }

    /// Whether some row has a heading of this table.
    pub fn fits_in_part(&self, sheet: &Sheet, settings: &PlantSettings) -> bool {
        self.best_row(sheet, settings).is_some()
    }
}

fn same_heading(text: &str, stated: &str) -> bool {
    text.to_lowercase().split_whitespace().eq(stated.to_lowercase().split_whitespace())
}

/// One column of a list.
#[derive(Debug, Clone)]
pub struct Headed<'a> {
    pub position: usize,
    /// Empty where the column has no heading.
    pub text: String,
    pub heading: Heading,
    /// The first of its filled cells, without those that only say that a value is missing.
    pub sample: Vec<&'a Cell>,
}

impl Headed<'_> {
    pub fn has_numbers(&self) -> bool {
        self.sample.iter().any(|cell| is_number(cell))
    }

    pub fn is_mostly_numbers(&self) -> bool {
        2 * self.sample.iter().filter(|cell| is_number(cell)).count() > self.sample.len()
    }

    /// How many different values it has.
    pub fn variety(&self) -> usize {
        self.sample.iter().map(|cell| cell.text()).collect::<BTreeSet<_>>().len()
    }

    pub fn is_key(&self) -> bool {
        self.variety() == self.sample.len()
    }

    pub fn has_money(&self) -> bool {
        self.sample.iter().any(|cell| is_money(cell))
    }

    /// For a message.
    pub fn quoted(&self) -> String {
        Cell::from_text(&self.text)
            .map_or_else(|| format!("column {}", column_letters(self.position)), |cell| cell.quoted())
    }
}

pub struct Header<'a> {
    pub sheet: &'a Sheet,
    /// A position in the sheet's rows. `None` if the records start at once.
    pub index: Option<usize>,
    pub columns: Vec<Headed<'a>>,
    /// What the rows above the header say about units.
    pub caption_unit: Unit,
}

/// The first row of several cells, unless it has numbers, as a record would.
fn unknown_header(sheet: &Sheet) -> Option<usize> {
    let rows = sheet.header_candidates();
    let index = rows.iter().position(|row| row.cells.len() > 1).unwrap_or(0);
    (!rows.get(index)?.cells.iter().any(|cell| is_number(&cell.1))).then_some(index)
}

/// The unit in a row of units under the header: words, above a column of numbers.
fn unit_below(position: usize, body: &[Row]) -> Option<Unit> {
    let [units, first, ..] = body else { return None };
    let cell = units.cell(position).filter(|_| !units.cells.iter().any(|cell| is_number(&cell.1)))?;
    first
        .cell(position)
        .is_none_or(is_number)
        .then(|| Unit::in_heading(&words_of(&format!("({cell})", cell = cell.text()))))
}

impl<'a> Header<'a> {
    pub fn find(sheet: &'a Sheet, schema: Schema, settings: &PlantSettings) -> Self {
        let index = schema.best_row(sheet, settings).map(|(index, _)| index).or_else(|| unknown_header(sheet));
        let (row, body) = (index.map(|index| &sheet.rows[index]), &sheet.rows[index.map_or(0, |index| index + 1)..]);
        let sampled = &body[..body.len().min(SAMPLE_ROWS)];
        let filled = row.into_iter().chain(sampled).flat_map(|row| row.cells.iter().take(MAX_COLUMNS));
        let positions: BTreeSet<_> = filled.map(|cell| cell.0).collect();
        let headed = |position: usize| {
            let text = row.and_then(|row| row.cell(position)).map_or_else(String::new, Cell::text);
            let mut heading = Heading::of(&text);
            let below = unit_below(position, body).filter(|unit| *unit != Unit::default());
            let cells = sampled.iter().skip(usize::from(below.is_some())).filter_map(|row| row.cell(position));
            heading.unit = heading.unit.or(below.unwrap_or_default());
            Headed {
                position,
                text,
                heading,
                sample: cells.filter(|cell| !cell.is_missing() && !cell.is_dash()).collect(),
            }
        };
        let above = sheet.rows[..index.unwrap_or(0)].iter().flat_map(|row| row.cells.iter().take(20));
        let caption_unit =
            above.map(|cell| Unit::in_caption(&words_of(&cell.1.text()))).fold(Unit::default(), Unit::or);
        Self { sheet, index, columns: positions.into_iter().take(MAX_COLUMNS).map(headed).collect(), caption_unit }
    }

    pub fn row(&self) -> Option<&'a Row> {
        self.index.map(|index| &self.sheet.rows[index])
    }

    pub fn body(&self) -> &'a [Row] {
        &self.sheet.rows[self.index.map_or(0, |index| index + 1)..]
    }

    pub fn check_widths(&self) -> Result<(), InputError> {
        self.row().map_or(Ok(()), |header| self.body().iter().try_for_each(|row| self.sheet.check_width(header, row)))
    }

    /// An error at a column's heading.
    pub fn error_at(&self, column: &Headed, cause: impl Into<String>) -> InputError {
        match self.row().or(self.body().first()) {
            Some(row) => self.sheet.cell_error(row, column.position, cause),
            None => self.sheet.error(cause),
        }
    }

    /// The columns that `--column` means: by their heading, by its words, or else by their letter.
    pub fn named(&self, stated: &str) -> Vec<&Headed<'a>> {
        let those = |is_meant: &dyn Fn(&Headed) -> bool| -> Vec<_> {
            self.columns.iter().filter(|column| is_meant(column)).collect()
        };
        let letter = column_of_letters(stated.strip_prefix(BY_LETTER).unwrap_or(stated));
        let ways = [
            those(&|column| same_heading(&column.text, stated)),
            those(&|column| {
                !key(stated).is_empty() && !stated.contains(['(', '+']) && key(&column.text) == key(stated)
            }),
            those(&|column| Some(column.position) == letter),
        ];
        ways.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// What `--column` calls this column and no other.
    pub fn reference(&self, column: &Headed) -> String {
        let letters = column_letters(column.position);
        let is_unique = |text: &str| matches!(self.named(text)[..], [only] if only.position == column.position);
        let is_plain = !column.text.is_empty() && column.text != NONE && !column.text.contains(char::is_control);
        match () {
            () if is_plain && is_unique(&column.text) => column.text.clone(),
            () if is_unique(&letters) => letters,
            () => format!("{BY_LETTER}{letters}"),
        }
    }
}
