//! What people call the tables.

use conloc_sheets::{is_among, key, words_of};

use crate::table::Table;

/// Names of files and sheets besides the table's own, as [`key`]s.
fn other_titles(table: Table) -> &'static str {
    match table {
        Table::Departments => "department depts dept workcenters workcentres wards",
        Table::Sites => "site candidates candidatesites doors docks lifts connections",
        Table::Options => "option sizes prices pricelist",
        Table::Flows => "flow fromto fromtochart traffic",
        Table::Distances => "distance distancematrix",
        Table::Aisles => "aisle corridors network",
        Table::Scenarios => "scenario probabilities",
        Table::Regions => "region walls",
        Table::Today => "baseline",
        Table::Settings | Table::Demands | Table::Junctions | Table::Costs => "",
    }
}

/// Words that point to a table only where no file or sheet has its own name.
fn looser_titles(table: Table) -> &'static str {
    match table {
        Table::Departments => "customers clients",
        Table::Sites => "depots warehouses",
        Table::Demands => "demand",
        _ => "",
    }
}

/// How closely the title of a file, sheet or block names a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TitleFit {
    /// One of its words does.
    Mentions,
    Names,
}

pub(crate) fn title_fit(table: Table, title: &str) -> Option<TitleFit> {
    let names = |text: &str| key(text) == table.name() || is_among(&key(text), other_titles(table));
    // "Flows (old)" only mentions the flows.
    if names(title) && !title.contains(['(', '[']) {
        return Some(TitleFit::Names);
    }
    let suggests = |word: &String| names(word) || is_among(word, looser_titles(table));
    (table != Table::Settings && (names(title) || words_of(title).iter().any(suggests))).then_some(TitleFit::Mentions)
}

/// Where a title has words of several tables, as in "distances to doors", the first of these is its subject.
/// The costs are not among them: many tables hold costs, so only its shape shows that one.
const SUBJECTS: [Table; 12] = [
    Table::Settings,
    Table::Flows,
    Table::Distances,
    Table::Demands,
    Table::Junctions,
    Table::Aisles,
    Table::Today,
    Table::Options,
    Table::Scenarios,
    Table::Regions,
    Table::Sites,
    Table::Departments,
];

/// The table that a title is about.
pub(crate) fn subject_of(title: &str) -> Option<(Table, TitleFit)> {
    let fits = SUBJECTS.into_iter().rev().filter_map(|table| Some((table, title_fit(table, title)?)));
    fits.max_by_key(|(_, fit)| *fit)
}

/// What people call the places that could be built, and those that are served, in the singular.
const SITE_WORDS: &str =
    "site depot warehouse wh plant factory facility dc hub supplier supply candidate door dock lift source origin";
const CUSTOMER_WORDS: &str = "customer client department dept store market demand retailer shop town city destination";

fn singular(word: &str) -> String {
    word.strip_suffix("ies").map_or_else(|| word.trim_end_matches('s').into(), |stem| format!("{stem}y"))
}

/// Whether the first telling word of a text speaks of sites or of departments.
pub(crate) fn kind_of_place(text: &str) -> Option<Table> {
    words_of(text).iter().map(|word| singular(word)).find_map(|word| {
        let site = is_among(&word, SITE_WORDS).then_some(Table::Sites);
        site.or(is_among(&word, CUSTOMER_WORDS).then_some(Table::Departments))
    })
}
