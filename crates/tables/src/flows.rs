//! The table of flows, as a list, a log of moves or a chart.

use std::collections::{HashMap, HashSet};

use conloc_model::{Distances, Flow, Item};
use conloc_sheets::{Choice, InputError, Sheet, is_among};

use crate::chart::{self, ChartReader, Direction, Frame, Grid, OWN_NAMES};
use crate::list::{List, Schema, is_measure, offer_column};
use crate::names::Names;
use crate::reader::Reader;
use crate::schemas::FLOWS;
use crate::settings::NONE;
use crate::table::Table;
use crate::vocabulary::*;

impl<'a> Reader<'a> {
    pub(crate) fn read_flows(&mut self) -> Result<(), InputError> {
        let Some(sheet) = self.sheets.get(&Table::Flows) else { return Ok(()) };
        let known = self.possible_departments();
        match self.flow_grid(sheet, &known)? {
            Some(grid) => self.flow_chart(&grid)?,
            None => {
                let list = self
                    .list(FLOWS, &known)
                    .map_err(|error| or_a_chart(error, "the departments' names along the top and down the side"))?;
                list.map_or(Ok(()), |list| self.flow_list(&list, &known))?;
            }
        }
        self.note_odd_flows(sheet);
        Ok(())
    }

    /// Where no table lists the departments, any place on the aisles or in the distances may be one.
    pub(crate) fn possible_departments(&self) -> Names {
        match &self.layout.distances {
            _ if self.has(Table::Departments) => self.departments.clone(),
            Distances::Aisles(aisles) => {
                Names::new("department", aisles.iter().flat_map(|aisle| [&*aisle.from, &*aisle.to]))
            }
            _ => {
                let labels = self.labels_in(&[Table::Distances, Table::Costs]);
                let is_place = |label: &&String| {
                    !is_total(label) && !is_among(&label.to_lowercase(), "from to origin destination - x")
                };
                Names::new("department", labels.list.iter().filter(is_place).map(String::as_str))
            }
        }
    }

    /// The flows as a chart, or `None` if they are a list.
    fn flow_grid<'b>(&self, sheet: &'b Sheet, known: &'b Names) -> Result<Option<Grid<'b>>, InputError> {
        let stated = |field: &str| self.settings.column(Table::Flows, field);
        let names_a_column =
            |field: &str| stated(field).is_some_and(|heading| !is_among(&heading.to_lowercase(), "rows columns"));
        let count = known.list.len();
        match stated("names") {
            Some("departments") => {
                let cause =
                    format!("to follow the order of the departments, the chart needs {count} rows of {count} numbers");
                return chart::in_order(sheet, known, known).map(Some).ok_or_else(|| sheet.error(cause));
            }
            Some(OWN_NAMES) | None => {}
            Some(other) => {
                return Err(
                    sheet.error(format!("--column flows.names is {other:?}, expected departments or {OWN_NAMES}"))
                );
            }
        }
        if ["from", "to", "amount"].into_iter().any(names_a_column)
            || (Schema { required: 3, ..FLOWS }).fits(sheet, self.settings)
        {
            return Ok(None);
        }
        let is_nameless = stated("names").is_none() && chart::has_no_names(sheet, known, known);
        let has_ends = FLOWS.fits(sheet, self.settings);
        let named = Grid::find(sheet, known, known)
            .filter(|grid| !has_ends || grid.frame.is_some_and(|frame| frame.matches > 2));
        if let Some(grid) = named.or_else(|| chart::partly_named(sheet, known, known)).filter(|_| !is_nameless) {
            return Ok(Some(grid));
        }
        let names_departments = || {
            sheet.rows.iter().any(|row| {
                row.cells
                    .iter()
                    .take(3)
                    .filter(|cell| !crate::numbers::is_number(&cell.1) && known.find(&cell.1.text()).is_some())
                    .count()
                    > 1
            })
        };
        if has_ends || !self.has(Table::Departments) || !chart::has_shape_of(sheet, known, known) || names_departments()
        {
            return Ok(None);
        }
        let order: Vec<_> = known.list.iter().take(4).map(|name| format!("{name:?}")).collect();
        let in_order = format!(
            "its rows and columns follow the order of the departments ({}{})",
            order.join(", "),
            if count > 4 { ", ..." } else { "" }
        );
        let own = Frame::find(sheet, known, known).map(|_| {
            Choice::new(Table::Flows.column_flag("names", OWN_NAMES), "its first row and column are the names")
        });
        let cause = if is_nameless { "the chart has no names" } else { "the chart has no names of departments" };
        Err(sheet
            .error(cause)
            .asking([Choice::new(Table::Flows.column_flag("names", "departments"), in_order)].into_iter().chain(own)))
    }

    pub(crate) fn flow(
        &mut self,
        known: &Names,
        from: usize,
        to: usize,
        amount: f64,
        place: impl Fn() -> InputError,
    ) -> Flow {
        if !self.has(Table::Departments) {
            for end in [from, to] {
                let department = self.add_department(&known.list[end]);
                self.places.entry(Item::Department(department)).or_insert_with(&place);
            }
        }
        Flow::new(&known.list[from], &known.list[to], amount)
    }

    fn flow_chart(&mut self, grid: &Grid) -> Result<(), InputError> {
        let (sheet, table, settings) = (grid.sheet, Table::Flows, self.settings);
        chart::check_subject(grid, table, settings)?;
        let is_empty = |cell: &conloc_sheets::Cell| cell.is_struck_out() || cell.is_null();
        let reader =
            ChartReader { grid, table, field: AMOUNT.name, is_empty, notation: self.notation(sheet), settings };
        let entries = reader.read(&mut self.notes)?;
        if let Some(stranger) = entries.strangers.into_iter().next() {
            return Err(stranger.question);
        }
        let amounts: HashMap<_, _> =
            entries.filled.iter().map(|entry| ((entry.side, entry.top), entry.value)).collect();
        let is_symmetric =
            amounts.len() > 2 && amounts.iter().all(|(&(side, top), value)| amounts.get(&(top, side)) == Some(value));
        if is_symmetric && settings.scale(table, AMOUNT.name).is_none() {
            let choices = [(0.5, "each number is the flow of both ways together"), (1.0, "it is that of one way")];
            let choices = choices.map(|(factor, meaning)| Choice::new(table.scale_flag(AMOUNT.name, factor), meaning));
            self.notes.warn(sheet.error("the chart's two halves are equal, and both count").asking(choices));
        }
        let backwards = grid.direction(table, settings)? == Direction::FromColumns;
        let (origin, goal) = if backwards { ("column", "row") } else { ("row", "column") };
        let order = if grid.frame.is_none() { ", with the missing names in the same order" } else { "" };
        self.note(
            sheet.error(format!("read as a chart of flows from the {origin}'s department to the {goal}'s{order}")),
        );
        self.chart_was_read(table, AMOUNT, grid);
        for entry in entries.filled.into_iter().filter(|entry| entry.value > 0.0) {
            let (from, to) = if backwards { (entry.top, entry.side) } else { (entry.side, entry.top) };
            let flow = self.flow(grid.side, from, to, entry.value, || sheet.error(""));
            self.layout.flows.push(flow);
        }
        Ok(())
    }

    fn flow_list(&mut self, list: &List, known: &Names) -> Result<(), InputError> {
        let mut scenarios = self.scenarios_of(list)?;
        if !list.has(AMOUNT) {
            self.accept_as_log(list)?;
        }
        let one_move = self.settings.scale(Table::Flows, AMOUNT.name).unwrap_or(1.0);
        for record in list.records() {
            let end = |column: Column| {
                let name = record.name(column)?;
                let unknown =
                    || chart::Stranger::new(Table::Flows, &name, record.error(column, known.unknown(&name))).question;
                known.find(&name).ok_or_else(unknown)
            };
            let (from, to) = (end(FROM)?, end(TO)?);
            let amount = if list.has(AMOUNT) { record.number_or_dash(AMOUNT)? } else { one_move };
            let flow = self.flow(known, from, to, amount, || record.place());
            self.add_flow(flow, &record, scenarios.as_mut())?;
        }
        Ok(())
    }

    /// A list without amounts is a log of moves, if it has dates or repeats a pair, and no column could be the amount.
    fn accept_as_log(&mut self, list: &List) -> Result<(), InputError> {
        let measures: Vec<_> = list.unused_columns().filter(|column| is_measure(column)).collect();
        let mut pairs = HashSet::new();
        let repeats = !list
            .records()
            .all(|record| pairs.insert([FROM, TO].map(|end| record.cell(end).map(conloc_sheets::Cell::text))));
        let has_dates = list
            .unused_columns()
            .any(|column| column.heading.mentions("date time timestamp when") && !column.has_numbers());
        let is_stated = self.settings.column(Table::Flows, AMOUNT.name) == Some(NONE);
        if is_stated || measures.is_empty() && (repeats || has_dates) {
            let rows = list.records().count();
            self.note(
                list.sheet()
                    .error(format!("no column is the amount, so the {rows} rows were counted as one move each")),
            );
            return Ok(());
        }
        let columns = measures.iter().map(|column| offer_column(&list.header, Table::Flows, AMOUNT.name, column));
        let count = Choice::new(Table::Flows.column_flag(AMOUNT.name, NONE), "each row is one move");
        let cause = "no column \"amount\": expected a header with from, to, amount";
        let place =
            list.header.row().map_or_else(|| list.sheet().error(cause), |row| list.sheet().row_error(row, cause));
        let references: Vec<_> = measures.iter().map(|column| list.header.reference(column)).collect();
        let sum = (measures.len() > 1).then(|| {
            Choice::new(Table::Flows.column_flag(AMOUNT.name, &references.join("+")), "the sum of these columns is")
        });
        Err(place.asking(columns.take(20).chain(sum).chain([count])))
    }

    fn note_odd_flows(&mut self, sheet: &Sheet) {
        let scenarios = &self.layout.scenarios;
        let lists: Vec<_> = scenarios.iter().map(|scenario| &scenario.flows).chain([&self.layout.flows]).collect();
        let pairs = |flows: &Vec<Flow>| {
            flows.iter().map(|flow| (&flow.from, &flow.to, &flow.kind)).collect::<HashSet<_>>().len()
        };
        let repeats: usize = lists.iter().map(|flows| flows.len() - pairs(flows)).sum();
        let round_trips = lists
            .iter()
            .copied()
            .flatten()
            .filter(|flow| flow.from == flow.to && flow.amount > 0.0 && !self.layout.has_zones())
            .count();
        let empty = scenarios.iter().filter(|scenario| scenario.flows.is_empty());
        let mut notes: Vec<_> =
            empty.map(|scenario| format!("the scenario {:?} has no flows", scenario.name)).collect();
        notes.extend((repeats > 0).then(|| format!("rows that repeat a pair, and are added to it: {repeats}")));
        if round_trips > 0 {
            let cause =
                format!("flows from a department to itself, taken as round trips through a site: {round_trips}");
            self.notes.warn(sheet.error(cause));
        }
        notes.into_iter().for_each(|note| self.note(sheet.error(note)));
    }
}

/// Adds to the error about a missing header that a chart is read too.
pub(crate) fn or_a_chart(mut error: InputError, shape: &str) -> InputError {
    if error.cause.contains("expected a header with") {
        error.cause += &format!("; a chart with {shape} would do too");
    }
    error
}
