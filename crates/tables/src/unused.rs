//! The columns that no field takes: a warning for one that would change the answer, and a note for the rest.

use conloc_model::{Layout, MAX_NUMBER, did_you_mean};
use conloc_sheets::{Choice, Flag, InputError, Location, Notes, column_letters, is_among};

use crate::list::{Headed, List, is_quantity};
use crate::settings::NONE;
use crate::table::Table;
use crate::vocabulary::*;

/// A note names no more columns.
const MAX_NAMED: usize = 6;
/// Words for money that is spent on a site.
const SPENDING: &str =
    "cost costs price capex opex rent rental lease fee fees fitting installation setup maintenance overhead";

/// When a column matters.
#[derive(Clone, Copy, PartialEq)]
enum Matters {
    Always,
    WithFlows,
    WithZones,
    /// While every demand is one unit, every site is free, or every site is unlimited.
    WithoutDemands,
    WithoutPrices,
    WithoutCapacities,
    /// With a column of the other table: the flows' kinds and what the sites carry go together.
    AsKind,
    AsCarries,
}

pub(crate) struct Unused {
    /// The whole column. Another table may use it.
    location: Location,
    name: String,
    place: InputError,
    table: Table,
    hint: String,
    doubt: Option<(Matters, InputError)>,
}

/// "City" is no slip for "capacity".
fn is_misspelt(heading: &str, field: &str) -> bool {
    strsim::normalized_damerau_levenshtein(heading, field) >= 0.7 || field.starts_with(heading)
}

fn has_words_of(column: &Headed, lists: &[&str]) -> bool {
    !column.has_numbers()
        && column.sample.iter().all(|cell| lists.iter().any(|list| is_among(&as_word(&cell.text()), list)))
}

/// The field that a column's heading comes near, if its cells could be that.
fn near_field(list: &List, column: &Headed) -> Option<Column> {
    let is_near = |field: &&Column| field.is_near(&column.heading) && (!field.is_numeric() || column.has_numbers());
    let is_a_rate = COST.contradiction(&column.heading).is_some_and(|what| what.starts_with("a cost per"))
        && HANDLING_COST.contradiction(&column.heading).is_none();
    let mut absent = list.schema.columns.iter().filter(|field| !list.has(**field));
    absent
        .clone()
        .find(|field| {
            **field == HANDLING_COST && is_a_rate && column.heading.mentions("cost costs") && column.has_numbers()
        })
        .or_else(|| absent.find(is_near))
        .copied()
}

fn doubt_as(field: Column, list: &List, column: &Headed) -> Option<Matters> {
    let (heading, repeats) = (&column.heading, column.variety() < column.sample.len());
    let is_a_measure = heading.unit != Default::default() || heading.mentions("area space size height load width");
    let could_be = is_quantity(column) && field.contradiction(heading).is_none();
    match field {
        ZONE => (repeats && column.variety() > 1 && !is_a_measure && list.table() == Table::Departments)
            .then_some(Matters::WithFlows),
        JOINS => Some(Matters::WithZones),
        KIND => Some(Matters::AsKind),
        CARRIES => Some(Matters::AsCarries),
        HANDLING_COST => (column.has_numbers() && (heading.mentions(SPENDING) || heading.mentions("handling")))
            .then_some(Matters::Always),
        EXISTING | MIN_LOAD | ADDED_CAPACITY | DEMAND => could_be.then_some(Matters::Always),
        _ => None,
    }
}

/// Why the column may be meant to count, and the flags that would make it.
fn doubt(list: &List, column: &Headed, near: Option<Column>) -> Option<(Matters, Vec<Choice>)> {
    let (table, heading) = (list.table(), &column.heading);
    if let Some(field) = near.filter(|field| field.switches_a_feature_on() || *field == DEMAND) {
        let matters = doubt_as(field, list, column).filter(|_| !list.is_stated(field))?;
        return Some((
            matters,
            vec![list.offer(field, column), Choice::new(table.column_flag(field.name, NONE), "it is not")],
        ));
    }
    let cost = if table == Table::Costs { MOVING_COST } else { COST };
    let is_money = is_quantity(column) && (heading.mentions(SPENDING) || column.has_money());
    let choices = match table {
        Table::Sites | Table::Options | Table::Costs if is_money && !list.is_stated(cost) => match list.role(cost) {
            Some(role) if role.size.is_some() => Vec::new(),
            Some(role) => {
                let own = list.header.reference(&role.column);
                let sum = table.column_flag(cost.name, &format!("{own}+{}", list.header.reference(column)));
                vec![
                    Choice::new(sum, format!("it adds to {}", role.column.quoted())),
                    Choice::new(table.column_flag(cost.name, &own), "it does not"),
                ]
            }
            None => vec![list.offer(cost, column), Choice::new(table.column_flag(cost.name, NONE), "it is not")],
        },
        Table::Distances if is_money => {
            vec![Choice::new(Table::Costs.sheet_flag(&list.sheet().title()), "it is the cost of moving one unit")]
        }
        Table::Flows if is_money && (heading.unit.per.is_some() || heading.mentions("unit")) => Vec::new(),
        Table::Departments if heading.key == DEMAND.name && is_quantity(column) => {
            let as_demands = Choice::new(
                Table::Demands.sheet_flag(&list.sheet().title()),
                "these are delivered besides the flows, where demands count only in a table \"demands\"",
            );
            return Some((Matters::WithFlows, vec![as_demands]));
        }
        Table::Sites
            if heading.mentions("open closed active available allowed excluded")
                && column.variety() > 1
                && has_words_of(column, &[YES_WORDS, NO_WORDS])
                && !list.is_stated(STATUS) =>
        {
            Vec::new()
        }
        _ if heading.key == "maxdistance" && !list.states_a_longest_trip() => Vec::new(),
        _ => return in_another_table(list, column).map(|matters| (matters, Vec::new())),
    };
    Some((Matters::Always, choices))
}

/// A column that is plainly a field of the customers or the sites, in a table that has no such field.
fn in_another_table(list: &List, column: &Headed) -> Option<Matters> {
    let is_plainly = |field: &Column| {
        field.fit(&column.heading).is_some_and(|fit| fit <= Fit::Synonym)
            || column.heading.key == "supply" && *field == CAPACITY
    };
    let is_foreign = |field: &Column| !list.schema.columns.iter().any(|own| own.name == field.name);
    let fields =
        [(DEMAND, Matters::WithoutDemands), (COST, Matters::WithoutPrices), (CAPACITY, Matters::WithoutCapacities)];
    fields
        .into_iter()
        .find(|(field, _)| is_foreign(field) && is_plainly(field) && is_quantity(column))
        .map(|(_, matters)| matters)
}

impl Unused {
    pub fn all_in(list: &List) -> Vec<Self> {
        let of_column = |column: &Headed| {
            let (name, near) = (
                if column.text.is_empty() {
                    format!("{} without a heading", column_letters(column.position))
                } else {
                    column.quoted()
                },
                near_field(list, column),
            );
            let hint = match near {
                Some(field) => format!(
                    "; to use it, give {}",
                    list.table().column_flag(field.name, &list.header.reference(column))
                ),
                None if column.heading.key == "maxdistance" => "; to limit all trips, give --max-distance".into(),
                None => did_you_mean(
                    &column.text,
                    list.schema
                        .columns
                        .iter()
                        .filter(|field| !list.has(**field) && is_misspelt(&column.heading.key, field.name))
                        .map(|field| field.name),
                ),
            };
            let place = list.header.error_at(column, format!("the column {name} is not used"));
            let doubt = doubt(list, column, near).map(|(matters, choices)| {
                let cause = if choices.is_empty() { format!("{}{hint}", place.cause) } else { place.cause.clone() };
                (matters, place.because(cause).asking(choices))
            });
            Self {
                location: list.sheet().locate_column(column.position),
                name,
                place,
                table: list.table(),
                hint,
                doubt,
            }
        };
        list.unused_columns().filter(|column| !column.text.is_empty() || column.has_numbers()).map(of_column).collect()
    }
}

fn is_same_column(a: &Location, b: &Location) -> bool {
    let (own, other) = (a.area, b.area);
    let is_one_line = (own.left, own.right) == (other.left, other.right)
        || (own.top, own.bottom) == (other.top, other.bottom) && own.top == own.bottom;
    a.file == b.file && a.sheet == b.sheet && is_one_line && own.overlaps(other)
}

/// `used` are the columns that some table takes.
pub(crate) fn report(mut unused: Vec<Unused>, used: &[Location], layout: &Layout, notes: &mut Notes) {
    unused.retain(|column| !used.iter().any(|other| is_same_column(&column.location, other)));
    let first_flag = |matters: Matters| -> Option<Flag> {
        let (_, doubt) = unused.iter().filter_map(|column| column.doubt.as_ref()).find(|doubt| doubt.0 == matters)?;
        doubt.choices.first()?.flags.first().cloned()
    };
    let as_carries = first_flag(Matters::AsCarries);
    let (has_kinds, has_carries) =
        (layout.all_flows().any(|flow| flow.kind.is_some()), layout.sites.iter().any(|site| !site.carries.is_empty()));
    let sizes = || layout.sites.iter().flat_map(|site| &site.offer.options);
    let mut plain = Vec::new();
    for column in &unused {
        let applies = |(matters, _): &&(Matters, InputError)| match matters {
            Matters::Always => true,
            Matters::WithFlows => layout.all_flows().any(|flow| !flow.is_delivery),
            Matters::WithZones => layout.has_zones(),
            Matters::WithoutDemands => layout.all_flows().all(|flow| flow.is_delivery && flow.amount == 1.0),
            Matters::WithoutPrices => {
                sizes().all(|size| size.cost == 0.0) && layout.sites.iter().all(|site| site.offer.install_cost == 0.0)
            }
            Matters::WithoutCapacities => sizes().next().is_some() && sizes().all(|size| size.capacity == MAX_NUMBER),
            Matters::AsKind => has_carries || as_carries.is_some(),
            Matters::AsCarries => has_kinds,
        };
        match column.doubt.as_ref().filter(applies) {
            Some((matters, doubt)) => {
                let mut doubt = doubt.clone();
                if *matters == Matters::AsKind {
                    doubt.choices[0].flags.extend(as_carries.clone());
                }
                notes.warn(doubt);
            }
            None if column.hint.is_empty() => plain.push(column),
            None => notes.note(column.place.because(format!("{}{}", column.place.cause, column.hint))),
        }
    }
    let is_listed_before = |index: usize| {
        plain[..index]
            .iter()
            .take(100)
            .any(|other| other.table != plain[index].table && is_same_column(&other.location, &plain[index].location))
    };
    let plain: Vec<_> = (0..plain.len()).filter(|&index| !is_listed_before(index)).map(|index| plain[index]).collect();
    for group in plain.chunk_by(|a, b| a.table == b.table && a.place.file == b.place.file) {
        let names: Vec<_> = group.iter().take(MAX_NAMED).map(|column| &*column.name).collect();
        notes.note(match group.len() {
            1 => group[0].place.clone(),
            count if count <= MAX_NAMED => {
                group[0].place.because(format!("the columns {} are not used", names.join(", ")))
            }
            count => group[0].place.because(format!(
                "the columns {} and {} more are not used",
                names.join(", "),
                count - MAX_NAMED
            )),
        });
    }
}
