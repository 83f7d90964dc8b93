//! Numbers without any names, which go with the places in their order.

use conloc_sheets::{Cell, Heading, Row, Sheet};

use super::assignment::Assignment;
use super::join::straightened;
use super::matrices::WAYS;
use crate::chart::{Subject, subject_of_caption};
use crate::names::Names;
use crate::numbers::is_number;
use crate::table::Table;

fn is_all_numbers(row: &Row) -> bool {
    row.cells.iter().all(|cell| is_number(&cell.1))
}

/// One column or one row of numbers, perhaps under a title or after a label, as a column without them.
pub(super) fn vector_in(block: &Sheet) -> Option<Sheet> {
    let titles = block.rows.iter().take_while(|row| row.cells.len() == 1 && !is_all_numbers(row)).count();
    let body = &block.rows[titles..];
    let is_one_line =
        body.len() == 1 || body.iter().all(|row| row.cells.len() == 1 && row.cells[0].0 == body[0].cells[0].0);
    let mut vector = is_one_line.then(|| block.with_rows(body.to_vec(), Vec::new()))?;
    if body.len() == 1 {
        vector = vector.turned();
        vector.rows.drain(..usize::from(!is_all_numbers(&vector.rows[0])));
    }
    (vector.rows.len() > 1 && vector.rows.iter().all(is_all_numbers)).then_some(vector)
}

/// The height and the width of a block that has nothing but a number in every cell.
fn shape_of_bare_matrix(block: &Sheet) -> Option<[usize; 2]> {
    let shape = [block.rows.len(), block.rows.first()?.cells.len()];
    let is_full = block.rows.iter().all(|row| row.cells.len() == shape[1] && is_all_numbers(row));
    (is_full && shape[0] > 1 && shape[1] > 1).then_some(shape)
}

fn numbers_up_to(count: usize) -> Names {
    Names::new("place", (1..=count).map(|number| number.to_string()))
}

impl Assignment<'_> {
    /// Where neither the demands nor their matrix have names, the places are numbered. Returns whether they were.
    pub(super) fn number_the_places(&mut self) -> bool {
        let has_places =
            [Table::Departments, Table::Flows, Table::Sites].iter().any(|table| self.found.contains_key(table));
        let Some(demands) = self.found.get(&Table::Demands).filter(|_| !has_places) else { return false };
        let Some(count) = vector_in(demands).map(|vector| vector.rows.len()) else { return false };
        let fitting = |block: &Sheet| shape_of_bare_matrix(block).filter(|shape| shape.contains(&count));
        let Some(demands) = straightened(demands, Table::Demands, &numbers_up_to(count), self.judge.settings) else {
            return false;
        };
        if !WAYS.iter().any(|table| self.found.contains_key(table)) {
            let [index] = Vec::from_iter(
                (0..self.blocks.len()).filter(|&index| fitting(&self.blocks[index].sheet).is_some()),
            )[..] else {
                return false;
            };
            let matrix = self.blocks.remove(index).sheet;
            let is_money = subject_of_caption(&Heading::of(&matrix.title())) == Some(Subject::Money);
            self.found.insert(if is_money { Table::Costs } else { Table::Distances }, matrix);
        }
        let ways = WAYS
            .into_iter()
            .find_map(|table| Some((table, self.found.get(&table)?, fitting(self.found.get(&table)?)?)));
        let Some((table, matrix, [height, width])) = ways else { return false };
        // Of a square one, the user is asked.
        if height != width {
            self.implied.push(
                table.column_flag("names", if width == count { "sites,departments" } else { "departments,sites" }),
            );
        }
        let list_of = |count: usize| {
            let names = ["name".into()].into_iter().chain(numbers_up_to(count).list);
            let rows =
                names.zip(1..).map(|(name, row): (String, _)| Row::made(row, vec![(0, Cell::Text(name.into()))]));
            matrix.with_rows(rows.collect(), Vec::new())
        };
        let (sites, customers) = (list_of(height + width - count), list_of(count));
        self.notes.note(matrix.error("no place has a name, so they are numbered from 1"));
        for (table, sheet) in [(Table::Sites, sites), (Table::Departments, customers), (Table::Demands, demands)] {
            self.found.insert(table, sheet);
            self.learn_names(table);
        }
        true
    }
}
