//! The customers and the sites, where no table of their own lists them, or not all of it.

use std::collections::{HashMap, HashSet};

use conloc_sheets::{Cell, Choice, InputError, Notes, Row, Sheet};

use super::assignment::{Assignment, Block};
use super::join::{Supplement, names_of, straightened};
use super::matrices::WAYS;
use super::tableau::{Axis, Tableau};
use crate::chart::OWN_NAMES;
use crate::distances::list_schema;
use crate::list::{Headed, Header, List, ListContext, Schema};
use crate::names::Names;
use crate::numbers::Notation;
use crate::schemas::{self, has_column};
use crate::settings::{CANDIDATES, NONE};
use crate::table::Table;
use crate::titles::kind_of_place;
use crate::vocabulary::*;

/// The two sides of the costs or the distances, each as a list of names and of what else is said there about them.
struct Sides {
    sites: Sheet,
    customers: Sheet,
}

fn name_header(row: usize, column: usize) -> Row {
    Row::made(row, vec![(column, Cell::Text("name".into()))])
}

/// Each name of a list's column once, with the columns of these `fields` that are the same on all its rows.
fn side_of_list(list: &List, column: usize, fields: &[Column]) -> Sheet {
    let (mut firsts, mut rows) = (HashMap::new(), Vec::new());
    let mut extras: Vec<_> =
        list.unused_columns().filter(|other| fields.iter().any(|field| field.fit(&other.heading).is_some())).collect();
    for row in list.records().map(|record| record.row) {
        let Some(name) = row.cell(column) else { continue };
        let first: &Row = firsts.entry(name.text()).or_insert_with(|| {
            rows.push(row);
            row
        });
        extras.retain(|extra| row.cell(extra.position).is_none_or(|cell| Some(cell) == first.cell(extra.position)));
    }
    let is_kept = |cell: &&(usize, Cell)| cell.0 == column || extras.iter().any(|extra| extra.position == cell.0);
    let mut header = name_header(list.header.row().map_or(0, |row| row.number), column);
    header.cells.extend(extras.iter().filter_map(|extra| Some((extra.position, Cell::from_text(&extra.text)?))));
    header.cells.sort_by_key(|cell| cell.0);
    let rows = rows.iter().map(|row| row.with_cells(row.cells.iter().filter(is_kept).cloned().collect()));
    list.sheet().with_rows([header].into_iter().chain(rows).collect(), Vec::new())
}

impl Assignment<'_> {
    fn has_customers(&self) -> bool {
        [Table::Departments, Table::Demands, Table::Flows].iter().any(|table| self.found.contains_key(table))
    }

    /// One list of places, with a column that says which are sites.
    pub(super) fn part_mixed_places(&mut self) {
        let tables = [Table::Departments, Table::Demands, Table::Sites];
        let [table] = Vec::from_iter(tables.into_iter().filter(|table| self.found.contains_key(table)))[..] else {
            return;
        };
        let sheet = &self.found[&table];
        let header = Header::find(sheet, schemas::CUSTOMERS, self.judge.settings);
        let kind_in = |row: &Row, column: &Headed| kind_of_place(&row.cell(column.position)?.text());
        let parts_them = |column: &&Headed| {
            column.heading.mentions("type kind role category class")
                && header.body().iter().all(|row| kind_in(row, column).is_some())
                && [Table::Sites, Table::Departments]
                    .iter()
                    .all(|&kind| header.body().iter().any(|row| kind_in(row, column) == Some(kind)))
        };
        let Some((column, first)) = header.columns.iter().find(parts_them).zip(header.body().first()) else { return };
        let part = |kind: Table| {
            let rows = sheet.with_only(|row| {
                (row.number < first.number || kind_in(row, column) == Some(kind)).then(|| row.clone())
            });
            let is_blank = |position: usize| {
                rows.rows
                    .iter()
                    .filter(|row| row.number >= first.number)
                    .all(|row| row.cell(position).is_none_or(|cell| cell.is_dash() || cell.is_missing()))
            };
            let blank: Vec<_> =
                header.columns.iter().map(|column| column.position).filter(|&position| is_blank(position)).collect();
            (kind, rows.without_columns(|position| position == column.position || blank.contains(&position)))
        };
        let parts = [Table::Departments, Table::Sites].map(part);
        self.notes.note(header.error_at(column, format!("{} says which rows are sites", column.quoted())));
        self.found.remove(&table);
        self.found.extend(parts);
        tables.into_iter().for_each(|table| self.learn_names(table));
    }

    /// Takes the places that the costs or the distances name, and what their margins say.
    pub(super) fn complete_from_the_ways(&mut self) -> Result<(), InputError> {
        for table in WAYS {
            let Some(sides) = self.sides_of(table)? else { continue };
            self.complete_with(sides)?;
            for other in std::mem::take(&mut self.matrices) {
                match self.axis_of_sites(&other, table) {
                    Ok(axis) => {
                        self.complete_with(Sides { sites: other.list(axis), customers: other.list(axis.other()) })?
                    }
                    Err(_) if !other.is_an_answer() => {}
                    Err(_) => continue,
                }
                self.matrices.push(other);
            }
        }
        let left = std::mem::take(&mut self.matrices).into_iter();
        self.blocks.extend(left.map(|tableau| Block { sheet: tableau.block, title: None, as_list: Vec::new() }));
        Ok(())
    }

    /// `None` where the other tables say all there is to say about the places.
    fn sides_of(&mut self, table: Table) -> Result<Option<Sides>, InputError> {
        let (Some(sheet), settings) = (self.found.get(&table), self.judge.settings) else { return Ok(None) };
        let has_sites = self.found.contains_key(&Table::Sites)
            || settings.has(CANDIDATES) && self.has_customers()
            || self.places_anywhere;
        let has_flows = self.found.contains_key(&Table::Flows);
        if has_sites && has_flows || settings.column(table, "names").is_some_and(|names| names != OWN_NAMES) {
            return Ok(None);
        }
        let known = Names::new("place", self.judge.departments.list.iter().chain(&self.judge.sites.list));
        let tableau = Tableau::of(sheet);
        let schema = list_schema(sheet, table, &known, settings)
            .filter(|schema| tableau.is_none() || schema.fits(sheet, settings));
        if let Some(schema) = schema.or((tableau.is_none() && !has_sites).then(|| schemas::of_ways(table)[0])) {
            return self
                .sides_of_list(sheet, schema, &known)
                .map(Some)
                .or_else(|error| if has_sites { Ok(None) } else { Err(error) });
        }
        let Some(tableau) = tableau else { return Ok(None) };
        let has_margins = Axis::BOTH.iter().any(|&axis| tableau.gives(axis, &[DEMAND, CAPACITY, COST, INSTALL_COST]));
        let axis = match self.axis_of_sites(&tableau, table) {
            Err(_) if has_sites && self.has_customers() => return Ok(None),
            axis => axis?,
        };
        let mut sides = Sides { sites: tableau.list(axis), customers: tableau.list(axis.other()) };
        let across = Names::new("place", tableau.names(axis.other()));
        let shares_names =
            tableau.names(axis).any(|name| across.find(name).is_some() && name.contains(char::is_alphabetic));
        if shares_names && !has_margins {
            sides.sites = self.without_customers(sides.sites);
            // A delivery within one town has a cost too.
            if table == Table::Costs && !has_flows {
                self.implied.push(table.column_flag("from", axis.word()));
            }
        } else if has_margins || !has_sites || !self.has_customers() {
            self.implied.push(table.column_flag(if shares_names { "from" } else { "site" }, axis.word()));
            self.implied.push(table.column_flag("names", OWN_NAMES));
            self.found.insert(table, tableau.matrix());
        }
        Ok(Some(sides))
    }

    fn sides_of_list(&self, sheet: &Sheet, schema: Schema, known: &Names) -> Result<Sides, InputError> {
        let (settings, judge) = (self.judge.settings, &self.judge);
        let context = ListContext { settings, notation: Notation::of(sheet, None), known: &[known], named_sizes: &[] };
        let list = List::open(sheet, schema, context, &mut Notes::new())?;
        let [mut customers, mut sites] =
            [0, 1].map(|end| list.role(schema.columns[end]).map_or(0, |role| role.column.position));
        let names = |column: usize| {
            Names::new("place", list.records().filter_map(|record| record.row.cell(column).map(Cell::text)))
        };
        let share = |column: usize, known: &Names| {
            let own = names(column).list;
            own.iter().filter(|name| known.find(name).is_some()).count() as f64
                / own.len().max(known.list.len()).max(1) as f64
        };
        let merit = |customers: usize, sites: usize| share(customers, &judge.departments) + share(sites, &judge.sites);
        // Deliveries run from a site, unless the names say otherwise.
        if schema.columns[..2] == [FROM, TO] && merit(sites, customers) >= merit(customers, sites) {
            (customers, sites) = (sites, customers);
        }
        let mut sides = Sides {
            sites: side_of_list(&list, sites, &[CAPACITY, COST]),
            customers: side_of_list(&list, customers, &[DEMAND]),
        };
        let (of_sites, of_customers) = (names(sites), names(customers));
        let is_shared = |name: &String| of_customers.find(name).is_some() && name.contains(char::is_alphabetic);
        if schema.columns[..2] == [FROM, TO] && of_sites.list.iter().any(is_shared) {
            // Each pair of places may be listed one way only.
            let (all, mut seen) = (of_sites.list.iter().chain(&of_customers.list), HashSet::new());
            let rows = all
                .filter(|name| seen.insert(*name))
                .zip(2..)
                .map(|(name, row)| Row::made(row, vec![(sites, Cell::Text(name.as_str().into()))]));
            sides.customers = sheet.with_rows([name_header(1, sites)].into_iter().chain(rows).collect(), Vec::new());
            sides.sites = self.without_customers(sides.customers.clone());
        }
        Ok(sides)
    }

    /// Among places against places, the sites are those that are no customers, or else all.
    fn without_customers(&self, places: Sheet) -> Sheet {
        let flows = self.found.get(&Table::Flows).into_iter().flat_map(Sheet::labels);
        let customers = Names::new("place", flows.chain(self.judge.departments.list.iter().cloned()));
        let (header, name) = (places.rows[0].number, Cell::Text("name".into()));
        let column = places.rows[0].cells.iter().find(|cell| cell.1 == name).map_or(0, |cell| cell.0);
        let is_a_customer = |row: &Row| row.cell(column).is_some_and(|name| customers.find(&name.text()).is_some());
        let others = places.with_only(|row| (row.number == header || !is_a_customer(row)).then(|| row.clone()));
        if others.rows.len() > 1 { others } else { places }
    }

    fn complete_with(&mut self, Sides { sites, customers }: Sides) -> Result<(), InputError> {
        let settings = self.judge.settings;
        let has_demand = |sheet: &Sheet| has_column(sheet, Table::Demands, &DEMAND, settings);
        let lacks_demands =
            !self.found.contains_key(&Table::Flows) && !self.found.get(&Table::Departments).is_some_and(has_demand);
        // With `--candidates`, such sites become the customers.
        let sites_have_demands = settings.has(CANDIDATES) && self.found.get(&Table::Sites).is_some_and(has_demand);
        let wants_customers = lacks_demands
            && !sites_have_demands
            && (!self.has_customers() || has_demand(&customers) || self.found.contains_key(&Table::Demands));
        let wants_sites = !self.places_anywhere && (!settings.has(CANDIDATES) || sites.rows[0].cells.len() > 1);
        for (table, side) in
            [(Table::Sites, wants_sites.then_some(sites)), (Table::Demands, wants_customers.then_some(customers))]
        {
            let Some(side) = side.filter(|_| settings.sheet(table) != Some(NONE) || table == Table::Sites) else {
                continue;
            };
            let names = names_of(&side, table, &Default::default());
            match self.found.get_mut(&table) {
                None => {
                    self.notes.note(side.error(format!(
                        "it names the {}",
                        if table == Table::Sites { table } else { Table::Departments }
                    )));
                    self.found.insert(table, side);
                }
                Some(main) => {
                    if let Some(straight) = straightened(main, table, &names, settings) {
                        *main = straight;
                    }
                    if let Some(margins) =
                        Supplement::of(&side, main, table, settings).filter(|margins| !margins.fields.is_empty())
                    {
                        margins.join(main, table, settings, &mut Notes::new())?;
                    }
                }
            }
            self.learn_names(table);
        }
        Ok(())
    }

    /// Joins the blocks that are left to the tables whose places they are about.
    pub(super) fn join_supplements(&mut self) -> Result<(), InputError> {
        let (settings, has_options) = (self.judge.settings, self.found.contains_key(&Table::Options));
        let has_demands = self.found.contains_key(&Table::Demands);
        'blocks: for block in std::mem::take(&mut self.blocks) {
            let is_a_matrix = Tableau::of(&block.sheet).is_some_and(|tableau| self.is_between_the_places(&tableau));
            for table in [Table::Sites, Table::Departments, Table::Demands] {
                let Some(main) =
                    self.found.get_mut(&table).filter(|_| settings.sheet(table).is_none_or(|address| address != NONE))
                else {
                    continue;
                };
                let is_given_elsewhere = |field: &Column| {
                    *field == CAPACITY && has_options || *field == DEMAND && has_demands && table == Table::Departments
                };
                let is_a_rival = is_a_matrix
                    || block.title.is_some_and(|(subject, _)| matches!(subject, Table::Today | Table::Junctions))
                    || settings.sheet(table).is_some() && block.as_list.contains(&table);
                let part = Supplement::of(&block.sheet, main, table, settings)
                    .filter(|part| !is_a_rival && !part.fields.iter().any(is_given_elsewhere));
                if let Some(part) = part {
                    part.join(main, table, settings, self.notes)?;
                    continue 'blocks;
                }
            }
            self.blocks.push(block);
        }
        Ok(())
    }

    /// With `--candidates departments`, one table lists both. Its flags hold for both.
    pub(super) fn make_the_customers_sites(&mut self) -> Result<(), InputError> {
        let settings = self.judge.settings;
        let own = [Table::Departments, Table::Demands].into_iter().find(|table| self.found.contains_key(table));
        let (table, sheet) = match (own, self.found.get(&Table::Sites)) {
            (Some(table), None) => (table, self.found[&table].clone()),
            (None, Some(sites)) => (Table::Departments, sites.clone()),
            (Some(table), Some(sites))
                if names_of(sites, Table::Sites, settings)
                    .list
                    .iter()
                    .any(|name| self.judge.departments.find(name).is_none()) =>
            {
                let without =
                    Choice::new(Table::Sites.sheet_flag(NONE), format!("only the {table} are possible sites"));
                return Err(sites.error("it lists sites of its own, but --candidates is given").asking([without]));
            }
            _ => return Ok(()),
        };
        let header = Header::find(&sheet, schemas::CUSTOMERS, settings);
        for field in [DEPARTMENT_NAME, X, Y, LAT, LON] {
            self.implied.extend(
                settings.column(table, field.name).map(|heading| Table::Sites.column_flag(field.name, heading)),
            );
            self.implied
                .extend(settings.scale(table, field.name).map(|factor| Table::Sites.scale_flag(field.name, factor)));
        }
        self.implied.extend(settings.only(table).map(|(heading, value)| Table::Sites.only_flag(heading, value)));
        self.implied.extend(settings.skipped(table).map(|name| Table::Sites.skip_flag(name)));
        let labels = Names::new("place", WAYS.iter().filter_map(|table| self.found.get(table)).flat_map(Sheet::labels));
        let context =
            ListContext { settings, notation: Notation::of(&sheet, None), known: &[&labels], named_sizes: &[] };
        let naming = Schema { table, columns: &[DEPARTMENT_NAME, X, Y, LON, LAT, DEMAND], required: 1 };
        if let Ok(list) = List::open(&sheet, naming, context, &mut Notes::new()) {
            let name = list.role(DEPARTMENT_NAME).map_or_else(|| NONE.into(), |role| header.reference(&role.column));
            self.implied.extend([table, Table::Sites].map(|table| table.column_flag(DEPARTMENT_NAME.name, &name)));
        }
        self.found.extend([(table, sheet.clone()), (Table::Sites, sheet)]);
        Ok(())
    }
}
