//! A block that says something about known places, brought into one form: a header, and a row for each place.

use std::collections::{BTreeMap, HashSet};

use conloc_sheets::{Cell, Heading, Row, Sheet};

use super::blocks::caption;
use super::vectors::vector_in;
use crate::list::Schema;
use crate::names::Names;
use crate::numbers::is_number;
use crate::vocabulary::{Column, Holds, is_total, mentions_a_total};

/// The names are sought in the first few columns.
const KEY_COLUMNS: usize = 4;
/// A block is only tried with its names along the top if it has no more rows.
const MAX_TURNED_ROWS: usize = 30;

pub(super) struct NamedList {
    /// Its first row is the header.
    pub sheet: Sheet,
    pub key: usize,
    /// The block has no names, and is taken to follow theirs.
    pub is_in_order: bool,
}

impl NamedList {
    /// `None` unless most rows name one of `names`, each once. `schema` tells whether the headings say enough.
    pub fn of(block: &Sheet, names: &Names, schema: Schema) -> Option<Self> {
        let titles = block.rows.iter().take_while(|row| row.cells.len() == 1).count();
        let file = block.file_stem();
        let mut from_afar = [file, block.title()].into_iter().chain(caption(block));
        let title = from_afar.rfind(|title| field_named(title, schema).is_some()).unwrap_or_default();
        let body = block.with_rows(block.rows[titles..].to_vec(), block.merges.clone());
        let across = || (body.rows.len() <= MAX_TURNED_ROWS).then(|| Self::running_down(&body.turned(), names))?;
        let mut list = match vector_in(block) {
            Some(vector) => Self::in_order(vector, names).filter(|_| !title.is_empty() && !mentions_a_total(&title))?,
            None => Self::running_down(&body, names).or_else(across)?,
        };
        list.head(&title, schema);
        Some(list)
    }

    pub fn headed_in_order(vector: Sheet, names: &Names, field: Column) -> Option<Self> {
        let mut list = Self::in_order(vector, names)?;
        list.sheet.rows[0].cells =
            vec![(list.key - 1, Cell::Text(field.name.into())), (list.key, Cell::Text("name".into()))];
        Some(list)
    }

    /// Puts the names beside as many bare numbers.
    fn in_order(mut vector: Sheet, names: &Names) -> Option<Self> {
        let key = vector.rows[0].cells[0].0 + 1;
        for (row, name) in vector.rows.iter_mut().zip(&names.list) {
            *row = Row::made(row.number, vec![row.cells[0].clone(), (key, Cell::Text(name.as_str().into()))]);
        }
        vector.rows.insert(0, Row::made(vector.rows[0].number - 1, Vec::new()));
        (vector.rows.len() == names.list.len() + 1).then_some(Self { sheet: vector, key, is_in_order: true })
    }

    fn running_down(body: &Sheet, names: &Names) -> Option<Self> {
        let mut known = BTreeMap::<_, Vec<_>>::new();
        for (index, row) in body.rows.iter().enumerate() {
            for (column, cell) in row.cells.iter().take(KEY_COLUMNS) {
                known.entry(*column).or_default().extend(names.find(&cell.text()).map(|name| (index, name)));
            }
        }
        let (key, found) = known.into_iter().rev().max_by_key(|(_, found)| found.len())?;
        let first = found.first()?.0;
        let is_record = |row: &&Row| row.cells.len() > 1 && row.cell(key).is_some_and(|cell| !is_total(&cell.text()));
        let start = body.rows[..first]
            .iter()
            .rposition(|row| !row.cells.iter().any(|cell| is_number(&cell.1)) || row.cell(key).is_none())
            .map_or(0, |header| header + 1);
        let records = body.rows[start..].iter().filter(is_record).count();
        let are_distinct = found.iter().map(|(_, name)| name).collect::<HashSet<_>>().len() == found.len();
        // Any two lists that count their rows share some numbers.
        let are_numbers = found.iter().all(|&(index, _)| body.rows[index].cell(key).is_some_and(is_number));
        let is_enough =
            if are_numbers { found.len() == records && records == names.list.len() } else { 2 * found.len() > records };
        if !are_distinct || !is_enough || found.len() < names.list.len().min(2) || records == 0 {
            return None;
        }
        let header = start
            .checked_sub(1)
            .map_or_else(|| Row::made(body.rows[0].number - 1, Vec::new()), |index| body.rows[index].clone());
        let rows = [header].into_iter().chain(body.rows[start..].iter().cloned()).collect();
        Some(Self { sheet: body.with_rows(rows, body.merges.clone()), key, is_in_order: false })
    }

    /// Under the title "Capacity", the columns `Low` and `High` are capacities, and so is one without a heading.
    fn head(&mut self, title: &str, schema: Schema) {
        let says_a_field = |text: &str| field_named(text, schema).is_some();
        let of_numbers = self.sheet.rows[1].cells.iter().filter(|cell| cell.0 != self.key).map(|cell| cell.0);
        let mut headings: BTreeMap<_, _> = of_numbers.map(|column| (column, String::new())).collect();
        headings.extend(
            self.sheet.rows[0]
                .cells
                .iter()
                .filter(|cell| cell.0 != self.key)
                .map(|(column, cell)| (*column, cell.text())),
        );
        if says_a_field(title) && !headings.values().any(|heading| says_a_field(heading)) {
            let is_alone = headings.len() == 1;
            headings
                .values_mut()
                .for_each(|heading| *heading = if is_alone { title.into() } else { format!("{title} {heading}") });
        }
        headings.insert(self.key, "name".into());
        self.sheet.rows[0].cells =
            headings.into_iter().filter_map(|(column, text)| Some((column, Cell::from_text(&text)?))).collect();
    }

    pub fn header(&self) -> &Row {
        &self.sheet.rows[0]
    }

    /// The columns beside the names, each with the field that its heading names or is near.
    pub fn columns(&self, schema: Schema) -> impl Iterator<Item = (usize, Option<Column>)> {
        let others = self.header().cells.iter().filter(|cell| cell.0 != self.key);
        others.map(move |(column, cell)| (*column, field_named(&cell.text(), schema)))
    }
}

fn field_named(text: &str, schema: Schema) -> Option<Column> {
    let (heading, fields) =
        (Heading::of(text), || schema.columns.iter().copied().filter(|field| field.holds != Holds::Names));
    let fitting = fields()
        .filter(|field| field.contradiction(&heading).is_none())
        .filter_map(|field| Some((field.fit(&heading)?, field)));
    fitting
        .min_by_key(|(fit, _)| *fit)
        .map(|(_, field)| field)
        .or_else(|| fields().find(|field| field.is_numeric() && field.is_near(&heading)))
}
