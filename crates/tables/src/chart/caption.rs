//! The words around a chart: what its numbers are, and which way they run.

use conloc_sheets::{Cell, Choice, Heading, InputError, Row, Sheet, Unit, is_among, words_of};

use super::grid::Grid;
use crate::settings::{NONE, PlantSettings};
use crate::table::Table;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Subject {
    Goods,
    Lengths,
    Money,
    Times,
}

impl Subject {
    fn noun(self) -> &'static str {
        match self {
            Self::Goods => "flows",
            Self::Lengths => "lengths",
            Self::Money => "money",
            Self::Times => "times",
        }
    }
}

/// What a caption says that a chart holds, if it says just one thing.
pub fn subject_of_caption(caption: &Heading) -> Option<Subject> {
    let unit = Unit::in_caption(&caption.words);
    let names_a_place = caption.mentions("centre center centres centers");
    if unit.currency.is_some() || caption.mentions("cost costs price prices freight rates kosten") && !names_a_place {
        return Some(Subject::Money);
    }
    // In "Flows (m)" the unit says more than the name.
    let is_in_lengths =
        unit.length.is_some() && unit.goods.is_none() && unit.period.is_none() && caption.stem.len() == 1;
    let goods = !is_in_lengths
        && (unit.goods.is_some()
            || unit.period.is_some()
            || caption.mentions("flow flows traffic volume quantity qty"));
    let lengths = unit.length.is_some() || caption.mentions("distance distances entfernung");
    match (goods, lengths) {
        (true, false) => Some(Subject::Goods),
        (false, true) => Some(Subject::Lengths),
        (false, false) if unit.other == Some("a time") => Some(Subject::Times),
        _ => None,
    }
}

/// The texts above a chart's names and in its corner, nearest first.
fn captions<'a>(grid: &Grid<'a>) -> Vec<&'a Cell> {
    let first_row = grid.header().or(grid.rows.first().map(|row| row.0)).map_or(0, |row| row.number);
    let above = grid.sheet.rows.iter().take_while(|row| row.number < first_row).filter(|row| row.cells.len() <= 3);
    let is_name = |cell: &&Cell| grid.top.find(&cell.text()).is_some();
    let mut cells: Vec<_> =
        above.flat_map(|row| &row.cells).map(|cell| &cell.1).filter(|cell| !is_name(cell)).collect();
    cells.extend(grid.frame.zip(grid.header()).and_then(|(frame, header)| header.cell(frame.label_column)));
    cells.reverse();
    cells
}

pub fn caption_unit(grid: &Grid) -> Unit {
    captions(grid).iter().map(|cell| Unit::in_caption(&words_of(&cell.text()))).fold(Unit::default(), Unit::or)
}

/// Asks before it reads a chart that says that it holds something else, unless the user has pointed to it.
pub fn check_subject(grid: &Grid, table: Table, settings: &PlantSettings) -> Result<(), InputError> {
    let expected = match table {
        Table::Distances => Subject::Lengths,
        Table::Costs => Subject::Money,
        _ => Subject::Goods,
    };
    let title = Cell::from_text(&grid.sheet.title());
    let said = captions(grid)
        .into_iter()
        .chain(&title)
        .find_map(|cell| Some((subject_of_caption(&Heading::of(&cell.text()))?, cell)));
    let has_signs =
        || grid.named_rows().take(50).flat_map(|(row, _)| &row.cells).find(|cell| crate::numbers::is_money(&cell.1));
    let contrary = said
        .filter(|(subject, _)| *subject != expected)
        .or_else(|| Some((Subject::Money, &has_signs().filter(|_| table != Table::Costs)?.1)));
    let Some((subject, cell)) = contrary.filter(|_| settings.sheet(table).is_none()) else { return Ok(()) };
    let (sheet, area) = (grid.sheet, grid.sheet.area());
    let prefix = if sheet.title() == table.name() { String::new() } else { sheet.title() + "!" };
    let as_costs = [Table::Costs.sheet_flag(&format!("{}!{area}", sheet.title())), table.sheet_flag(NONE)];
    let as_costs = (subject == Subject::Money && table == Table::Distances)
        .then(|| Choice::of_flags(as_costs, "these are the costs of moving one unit"));
    let anyway =
        Choice::new(table.sheet_flag(&format!("{prefix}{area}")), format!("these are the {table} all the same"));
    let cause = format!("{} says that the chart holds {}, not {table}", cell.quoted(), subject.noun());
    Err(sheet.error(cause).asking([anyway.at(sheet.locate(area))]).asking(as_costs))
}

/// Which axis of a chart lists the places that flow leaves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Direction {
    /// Nothing says; the custom is from the row to the column.
    Unstated,
    FromRows,
    FromColumns,
    /// The words can be taken either way.
    Unclear,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum End {
    From,
    To,
}

fn ends_in(text: &str) -> Vec<End> {
    let words = words_of(text);
    let end = |word: &String| match () {
        () if is_among(word, "from origin origins source sources von sender") => Some(End::From),
        () if is_among(word, "to destination destinations dest target nach receiver") => Some(End::To),
        () => None,
    };
    // A banner may be spelt with spaces, and a longer text is a title.
    match end(&words.concat()) {
        Some(only) => vec![only],
        None if words.len() <= 7 => words.iter().filter_map(end).collect(),
        None => Vec::new(),
    }
}

/// A text that names one end and little else.
fn banner(text: &str) -> Option<End> {
    let words = words_of(text);
    let is_short = words.len() <= 3 || words.iter().all(|word| word.len() == 1);
    match ends_in(text)[..] {
        [only] if is_short && (words.iter().all(|word| word.len() == 1) || !ends_in(&words[0]).is_empty()) => {
            Some(only)
        }
        _ => None,
    }
}

fn with_side(end: End) -> Direction {
    if end == End::From { Direction::FromRows } else { Direction::FromColumns }
}

fn with_top(end: End) -> Direction {
    if end == End::From { Direction::FromColumns } else { Direction::FromRows }
}

/// `From \ To` names the side first. In a cell that is split by a diagonal the top comes first, unless arrows tell.
fn by_corner(text: &str) -> Direction {
    let arrows: Vec<_> = text.chars().filter(|c| "↓→▼►⇓⇒".contains(*c)).map(|c| "↓▼⇓".contains(c)).collect();
    let says_columns_first = words_of(text).into_iter().find(|word| is_among(word, "row rows column columns"));
    match (&ends_in(text)[..], &arrows[..]) {
        ([first, _], [is_down, _]) => {
            if *is_down {
                with_side(*first)
            } else {
                with_top(*first)
            }
        }
        ([first, _], _) if says_columns_first.is_some_and(|word| word.starts_with('c')) => with_top(*first),
        ([End::From, End::To], _) if text.contains('\n') && text.starts_with(' ') => Direction::Unclear,
        ([End::From, End::To] | [End::From], _) => Direction::FromRows,
        ([End::To, End::From], _)
            if !text.contains('\n') && !text.contains("  ") && text.contains(['\\', '/', '|']) =>
        {
            Direction::FromColumns
        }
        ([End::To, End::From], _) => Direction::Unclear,
        ([End::To], _) if banner(text).is_some() => Direction::Unclear,
        _ => Direction::Unstated,
    }
}

impl Grid<'_> {
    /// The banners beside the rows, and those above or below the columns.
    fn banners(&self, header: &Row, label_column: usize) -> Vec<Direction> {
        let span = self
            .named_columns()
            .map(|(column, _)| column)
            .fold((usize::MAX, 0), |span, column| (span.0.min(column), span.1.max(column)));
        let is_over_columns = |column: usize| (span.0..=span.1).contains(&column);
        let is_name = |row: &Row, column: usize| {
            column == label_column && row.cell(column).is_some_and(|cell| self.side.find(&cell.text()).is_some())
        };
        let mut found = Vec::new();
        let mut spelt: std::collections::BTreeMap<usize, String> = Default::default();
        for row in &self.sheet.rows {
            let near_the_ends = row.cells.iter().take(4).chain(row.cells.iter().skip(4).last());
            for (column, cell) in near_the_ends.filter(|cell| !is_name(row, cell.0) && row.number != header.number) {
                let Cell::Text(text) = cell else { continue };
                let is_beside = row.number > header.number && !is_over_columns(*column);
                match banner(text) {
                    Some(end) if is_beside => found.push(with_side(end)),
                    Some(end) if is_over_columns(*column) => found.push(with_top(end)),
                    None if is_beside && text.len() == 1 => spelt.entry(*column).or_default().push_str(text),
                    _ => {}
                }
            }
        }
        found.extend(spelt.values().filter_map(|letters| banner(&letters.to_lowercase())).map(with_side));
        found
    }

    fn direction_by_words(&self) -> Direction {
        let Some((frame, header)) = self.frame.zip(self.header()) else { return Direction::Unstated };
        let banners = self.banners(header, frame.label_column);
        if let Some(&first) = banners.first() {
            return if banners.iter().all(|&other| other == first) { first } else { Direction::Unclear };
        }
        let corner_of = |row: &Row| {
            let cells = row.cells.iter().filter(|cell| {
                cell.0 <= frame.label_column
                    || cell.0 == frame.label_column + 1 && self.top.find(&cell.1.text()).is_none()
            });
            cells.map(|cell| cell.1.text()).collect::<Vec<_>>().join(" / ")
        };
        let above = frame.header.checked_sub(1).and_then(|index| banner(&corner_of(&self.sheet.rows[index])));
        match (above, banner(&corner_of(header))) {
            (Some(top), Some(side)) if top != side => with_side(side),
            (Some(End::To), None) if corner_of(header).is_empty() => Direction::FromRows,
            _ => by_corner(&corner_of(header)),
        }
    }

    /// As `--column TABLE.from=rows` or the chart's own words have it. Where those are unclear, it asks.
    pub fn direction(&self, table: Table, settings: &PlantSettings) -> Result<Direction, InputError> {
        let axis = |field: &str| settings.column(table, field).map(str::to_lowercase);
        match (axis("from").as_deref(), axis("to").as_deref()) {
            (Some("rows"), None | Some("columns")) | (None, Some("columns")) => Ok(Direction::FromRows),
            (Some("columns"), None | Some("rows")) | (None, Some("rows")) => Ok(Direction::FromColumns),
            (None, None) if self.direction_by_words() != Direction::Unclear => Ok(self.direction_by_words()),
            _ => Err(which_way(self.sheet, table)),
        }
    }
}

fn which_way(sheet: &Sheet, table: Table) -> InputError {
    sheet.error("the words around the chart leave open which way it runs").asking([
        Choice::new(table.column_flag("from", "rows"), "from the row's place to the column's"),
        Choice::new(table.column_flag("from", "columns"), "from the column's place to the row's"),
    ])
}
