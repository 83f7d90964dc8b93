//! Numbers without any names, which go with the places in their order.

use conloc_sheets::{Area, Cell, Heading, Row, Sheet};

use super::assignment::Assignment;
use super::join::straightened;
use super::matrices::WAYS;
use super::named_list::NamedList;
use crate::chart::{Subject, subject_of_caption};
use crate::names::Names;
use crate::numbers::{Notation, is_number};
use crate::table::Table;
use crate::vocabulary::{CAPACITY, Column, DEMAND};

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

/// The areas of the costs, the supplies and the demands, in a block of bare numbers whose first or last column adds up to
/// the same as its first or last row. That is how a transportation problem is printed.
pub fn balanced_parts(block: &Sheet) -> Option<[Area; 3]> {
    let area = block.area();
    if !block.rows.iter().all(is_all_numbers) || area.bottom < area.top + 2 || area.right < area.left + 2 {
        return None;
    }
    let first = Area { top: area.top + 1, left: area.left + 1, ..area };
    let last = Area { bottom: area.bottom - 1, right: area.right - 1, ..area };
    let notation = Notation::of(block, None);
    let values = |area: Area| -> Option<Vec<f64>> {
        let part = block.cropped(area);
        let values: Vec<_> =
            part.rows.iter().flat_map(|row| &row.cells).filter_map(|cell| notation.read(&cell.1).ok()).collect();
        (values.len() == (area.bottom + 1 - area.top) * (area.right + 1 - area.left)).then_some(values)
    };
    [(first, area.top, area.left), (last, area.bottom, area.right)].into_iter().find_map(|(costs, row, column)| {
        let (supplies, demands) =
            (Area { left: column, right: column, ..costs }, Area { top: row, bottom: row, ..costs });
        let [supply, demand] = [values(supplies)?, values(demands)?].map(|amounts| amounts.iter().sum::<f64>());
        let corner = values(Area { top: row, bottom: row, left: column, right: column });
        // A symmetric matrix of distances is balanced too, and so is one whose places are numbered.
        let is_telling =
            values(supplies) != values(demands) && corner.is_none_or(|corner| [0.0, supply].contains(&corner[0]));
        (values(costs).is_some() && supply == demand && is_telling).then_some([costs, supplies, demands])
    })
}

/// The places from 1 to `count`, as a list on the sheet of their matrix.
fn numbered_list(matrix: &Sheet, count: usize) -> Sheet {
    let names = ["name".to_owned()].into_iter().chain(numbers_up_to(count).list);
    let rows = names.zip(1..).map(|(name, row)| Row::made(row, vec![(0, Cell::Text(name.into()))]));
    matrix.with_rows(rows.collect(), Vec::new())
}

impl Assignment<'_> {
    /// Reads an input that is nothing but such a block. Returns whether it is.
    pub(super) fn take_balanced_matrix(&mut self) -> bool {
        let ([block], true) = (&self.blocks[..], self.found.is_empty()) else { return false };
        let Some([costs, supplies, demands]) = balanced_parts(&block.sheet) else { return false };
        let list = |area: Area, field: Column| {
            let vector = vector_in(&block.sheet.cropped(area))?;
            let names = numbers_up_to(vector.rows.len());
            Some(NamedList::headed_in_order(vector, &names, field)?.sheet)
        };
        let Some((sites, amounts)) = list(supplies, CAPACITY).zip(list(demands, DEMAND)) else { return false };
        let reading =
            format!("{supplies} is read as the capacities and {demands} as the demands, since they add up to the same");
        self.notes.note(block.sheet.error(reading));
        let customers = numbered_list(&block.sheet, amounts.rows.len() - 1);
        self.found.extend([
            (Table::Costs, block.sheet.cropped(costs)),
            (Table::Sites, sites),
            (Table::Departments, customers),
            (Table::Demands, amounts),
        ]);
        self.implied.push(Table::Costs.column_flag("names", "sites,departments"));
        self.blocks.clear();
        true
    }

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
        let (sites, customers) = (numbered_list(matrix, height + width - count), numbered_list(matrix, count));
        self.notes.note(matrix.error("no place has a name, so they are numbered from 1"));
        for (table, sheet) in [(Table::Sites, sites), (Table::Departments, customers), (Table::Demands, demands)] {
            self.found.insert(table, sheet);
            self.learn_names(table);
        }
        true
    }
}
