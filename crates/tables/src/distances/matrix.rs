//! Distances as a matrix: of departments against sites, or of places against places.

use std::collections::HashMap;

use conloc_sheets::{Cell, Choice, InputError, Sheet};

use super::measure_of;
use super::ways::{Place, Ways};
use crate::chart::{self, ChartReader, Direction, Entries, Grid, OWN_NAMES};
use crate::names::Names;
use crate::numbers::is_number;
use crate::reader::Reader;
use crate::table::Table;

/// The names that the two axes of a matrix can have, each with what `--column distances.names=` calls that.
type Shape<'a> = (&'static str, &'a Names, &'a Names);

fn offer_shape(table: Table, (word, side, top): &Shape) -> Choice {
    let meaning = match side.kind {
        "place" => "rows and columns follow the order of the departments, then of the other sites".into(),
        kind => format!("rows follow the order of the {kind}s, and columns that of the {}s", top.kind),
    };
    Choice::new(table.column_flag("names", word), meaning)
}

impl Reader<'_> {
    /// `None` if the sheet is no matrix.
    pub(super) fn distance_matrix(&mut self, sheet: &Sheet, table: Table) -> Result<Option<Ways>, InputError> {
        let (departments, sites, places) = (self.departments.clone(), self.sites.clone(), self.place_names());
        let shapes: [Shape; 3] = [
            ("places", &places, &places),
            ("sites,departments", &sites, &departments),
            ("departments,sites", &departments, &sites),
        ];
        let Some(grid) = self.distance_grid(sheet, table, &shapes)? else { return Ok(None) };
        chart::check_subject(&grid, table, self.settings)?;
        let (notation, settings) = (self.notation(sheet), self.settings);
        let reader = ChartReader {
            grid: &grid,
            table,
            field: measure_of(table).name,
            is_empty: Cell::means_no_way,
            notation,
            settings,
        };
        let entries = reader.read(&mut self.notes)?;
        self.chart_was_read(table, measure_of(table), &grid);
        let mut ways = Ways::new(self.zone_numbers(), &sites);
        ways.names_are_places = grid.side.kind == places.kind;
        let backwards = ways.names_are_places && grid.direction(table, settings)? == Direction::FromColumns;
        self.note(sheet.error(match (ways.names_are_places, backwards) {
            (false, _) => {
                format!("read as a matrix with {}s down the side and {}s along the top", grid.side.kind, grid.top.kind)
            }
            (true, false) => format!("read as a matrix of {table} from the row's place to the column's"),
            (true, true) => format!("read as a matrix of {table} from the column's place to the row's"),
        }));
        self.fill_in(&mut ways, &grid, &entries, backwards);
        ways.strangers = entries.strangers;
        Ok(Some(ways))
    }

    fn distance_grid<'b>(
        &self,
        sheet: &'b Sheet,
        table: Table,
        shapes: &[Shape<'b>; 3],
    ) -> Result<Option<Grid<'b>>, InputError> {
        let stated = self.settings.column(table, "names");
        if let Some(word) = stated.filter(|&word| word != OWN_NAMES) {
            let shape = shapes.iter().find(|shape| shape.0 == word.replace(' ', ""));
            let grid = shape.and_then(|&(_, side, top)| chart::in_order(sheet, side, top));
            let misfit =
                || sheet.error(format!("--column {table}.names={word} does not fit the numbers of rows and columns"));
            return grid
                .map(Some)
                .ok_or_else(|| misfit().asking(fitting(sheet, shapes).iter().map(|shape| offer_shape(table, shape))));
        }
        let is_nameless =
            stated.is_none() && shapes.iter().any(|&(_, side, top)| chart::has_no_names(sheet, side, top));
        if !is_nameless {
            let grids = shapes
                .map(|(_, side, top)| Grid::find(sheet, side, top).or_else(|| chart::partly_named(sheet, side, top)));
            if let Some(grid) = self.likeliest(table, grids)? {
                return Ok(Some(grid));
            }
        }
        let mut choices: Vec<_> = fitting(sheet, shapes).iter().map(|shape| offer_shape(table, shape)).collect();
        let is_list = sheet.rows.iter().any(|row| {
            row.cells
                .iter()
                .take(3)
                .filter(|cell| !is_number(&cell.1) && shapes[0].1.find(&cell.1.text()).is_some())
                .count()
                > 1
                && row.cells.iter().any(|cell| is_number(&cell.1))
        });
        if choices.is_empty() || is_list {
            return Ok(None);
        }
        if Grid::find(sheet, shapes[0].1, shapes[0].2).is_some() {
            choices.push(Choice::new(table.column_flag("names", OWN_NAMES), "its first row and column are the names"));
        }
        Err(sheet.error("the matrix has no names of departments and sites").asking(choices))
    }

    /// Of the readings as places against places, and as departments against sites either way round.
    fn likeliest<'b>(
        &self,
        table: Table,
        [all, turned, usual]: [Option<Grid<'b>>; 3],
    ) -> Result<Option<Grid<'b>>, InputError> {
        let stated_axis = |field: &str, axis: &str| {
            self.settings.column(table, field).is_some_and(|stated| stated.eq_ignore_ascii_case(axis))
        };
        if stated_axis("department", "rows") || stated_axis("site", "columns") {
            return Ok(usual);
        } else if stated_axis("department", "columns") || stated_axis("site", "rows") {
            return Ok(turned);
        }
        let matches = |grid: &Grid| grid.names_down().len() + grid.names_along().len();
        let is_cornered =
            |grid: &Grid| grid.frame.is_some_and(|frame| frame.corner(grid.sheet).starts_with(grid.side.kind));
        // Among equals the last wins.
        let by_kind = [turned, usual].into_iter().flatten().max_by_key(|grid| (matches(grid), is_cornered(grid)));
        let (all, by_kind) = match (all, by_kind) {
            (Some(all), Some(by_kind)) => (all, by_kind),
            (all, by_kind) => return Ok(all.or(by_kind)),
        };
        let shared: Vec<_> = all.names_down().into_iter().filter(|name| all.names_along().contains(name)).collect();
        if shared.is_empty() {
            return Ok(Some(if matches(&all) > matches(&by_kind) { all } else { by_kind }));
        }
        let corner = all.frame.map_or_else(String::new, |frame| frame.corner(all.sheet));
        let names_both_kinds = corner.contains("site") && corner.contains("dep");
        let is_apart = shared.iter().any(|&name| {
            all.diagonal(name).is_some_and(|cell| is_number(cell) && cell.text().contains(|c| ('1'..='9').contains(&c)))
        });
        let is_numbered = shared.iter().all(|&name| all.side.list[name].chars().all(|c| c.is_ascii_digit()));
        if all.direction(table, self.settings)? != Direction::Unstated
            || matches(&all) > matches(&by_kind)
            || !is_apart && !names_both_kinds
        {
            Ok(Some(all))
        } else if names_both_kinds || is_numbered {
            Ok(Some(by_kind))
        } else {
            Err(all.sheet.error("a department and a site share a name, yet the distance between them is not 0").asking(
                [
                    Choice::new(
                        table.column_flag("from", "rows"),
                        "they are one place, and distances run from the row to the column",
                    ),
                    Choice::new(
                        table.column_flag("department", "rows"),
                        "rows are departments, columns are sites, and a distance holds both ways",
                    ),
                    Choice::new(
                        table.column_flag("department", "columns"),
                        "rows are sites, columns are departments, and a distance holds both ways",
                    ),
                ],
            ))
        }
    }

    /// In a matrix that gives some pairs both ways, an empty cell is no way through. One that gives none is a triangle,
    /// whose other half may be empty or all 0.
    fn fill_in(&self, ways: &mut Ways, grid: &Grid, entries: &Entries, backwards: bool) {
        let places_of = |names: &Names| -> Vec<Place> {
            let place = |(index, name): (usize, &String)| match names.kind {
                "department" => Place { department: Some(index), site: None },
                "site" => Place { department: None, site: Some(index) },
                _ => Place { department: self.departments.find(name), site: self.sites.find(name) },
            };
            names.list.iter().enumerate().map(place).collect()
        };
        let (down, along) = (places_of(grid.side), places_of(grid.top));
        let cells: HashMap<_, _> = entries.filled.iter().map(|entry| ((entry.side, entry.top), entry.value)).collect();
        let is_positive = |side: usize, top: usize| cells.get(&(side, top)).is_some_and(|&distance| distance > 0.0);
        let is_triangle = ways.names_are_places
            && !cells.keys().any(|&(side, top)| side != top && is_positive(side, top) && is_positive(top, side));
        let tops = grid.names_along();
        for (side, &top) in grid.names_down().into_iter().flat_map(|side| tops.iter().map(move |top| (side, top))) {
            let distance = cells.get(&(side, top)).copied();
            let is_other_half = is_triangle
                && !is_positive(side, top)
                && (is_positive(top, side) || distance.is_none() && cells.contains_key(&(top, side)));
            if !is_other_half {
                let (from, to) = if backwards { (along[top], down[side]) } else { (down[side], along[top]) };
                // A matrix has each name once, so no way is stated twice.
                let _ = ways.add(from, to, distance.unwrap_or(f64::INFINITY));
            }
        }
    }
}

/// The shapes that have as many names as the sheet has numbers, the likeliest first.
fn fitting<'a>(sheet: &Sheet, shapes: &[Shape<'a>; 3]) -> Vec<Shape<'a>> {
    let is_exact = shapes.iter().any(|&(_, side, top)| chart::has_no_names(sheet, side, top));
    let fits = |&(_, side, top): &Shape| {
        if is_exact { chart::has_no_names(sheet, side, top) } else { chart::has_shape_of(sheet, side, top) }
    };
    [shapes[0], shapes[2], shapes[1]].into_iter().filter(fits).collect()
}
