//! A single number under a label, such as "Cost per mile", somewhere beside the tables. It never counts, but may be meant to.

use conloc_sheets::{Cell, Choice, Flag, Heading, InputError, Length, Location, Row, Sheet};

use crate::numbers::{Notation, is_number};
use crate::settings::*;
use crate::table::Table;
use crate::titles::kind_of_place;
use crate::vocabulary::{self, mentions_a_total};

/// Only the start of a sheet is searched.
const MAX_ROWS: usize = 500;
const MAX_CELLS_IN_A_ROW: usize = 60;
const LIMITS: &str = "max maximum limit allowed most";

pub(crate) struct Parameter {
    pub setting: Setting,
    label: String,
    value: f64,
    place: InputError,
    location: Location,
}

fn setting_for(label: &str) -> Option<Setting> {
    let heading = Heading::of(label);
    let has_a_length =
        heading.words.iter().any(|word| Length::named(word).is_some() && word != "m") || heading.mentions("distance");
    let is_about_sites = kind_of_place(label) == Some(Table::Sites);
    let is_money = heading.unit.currency.is_some() || heading.mentions("cost costs rate price");
    let is_for_each_site = is_about_sites && heading.mentions("per each every") || heading.stem.len() <= 2;
    match () {
        () if heading.key == ALPHA.name || is_money && has_a_length && heading.mentions("per") => Some(ALPHA),
        () if heading.mentions("budget") => Some(BUDGET),
        () if mentions_a_total(label) || heading.mentions("used actual opened average avg mean") => None,
        () if heading.key == "p"
            || is_about_sites
                && !is_money
                && !has_a_length
                && !heading.mentions("capacity candidate candidates potential possible")
                && (heading.mentions(LIMITS)
                    || heading.mentions("number # no") && heading.mentions("open build locate select choose")) =>
        {
            Some(MAX_SITES)
        }
        () if has_a_length && !is_money && heading.mentions(LIMITS) || heading.mentions("radius") => Some(MAX_DISTANCE),
        () if is_for_each_site && is_money && heading.mentions("fixed opening setup") => Some(INSTALL_COST),
        () if is_for_each_site && vocabulary::CAPACITY.fit(&heading).is_some() && heading.mentions("capacity") => {
            Some(SITE_CAPACITY)
        }
        () => None,
    }
}

impl Parameter {
    pub fn all_in(sheet: &Sheet) -> Vec<Self> {
        sheet.rows.iter().take(MAX_ROWS).flat_map(|row| Self::in_row(sheet, row)).collect()
    }

    /// A label with one number after it, and no second.
    fn in_row(sheet: &Sheet, row: &Row) -> Vec<Self> {
        let cells = &row.cells[..row.cells.len().min(MAX_CELLS_IN_A_ROW)];
        let parameter = |pair: &[(usize, Cell)]| {
            let [(_, label), (column, value)] = pair else { return None };
            if is_number(label) || !is_number(value) || row.cell(column + 1).is_some_and(is_number) {
                return None;
            }
            let (setting, value) = (setting_for(&label.text())?, Notation::of(sheet, None).read(value).ok()?);
            let place = sheet.cell_error(row, *column, "");
            (value > 0.0 && setting.check(&value.to_string()).is_ok()).then(|| Self {
                setting,
                label: label.text(),
                value,
                place,
                location: sheet.locate_column(*column),
            })
        };
        cells.windows(2).filter_map(parameter).collect()
    }

    pub fn stands_on(&self, sheet: &Sheet) -> bool {
        self.location.file == sheet.file && self.location.sheet == sheet.name
    }

    pub fn label(&self) -> &str {
        &self.label
    }

    pub fn unheeded(&self) -> InputError {
        let choice = Choice::new(Flag::new(self.setting.name, self.value.to_string()), "it is meant to");
        self.place.because(format!("{:?} is {}, but does not count", self.label, self.value)).asking([choice])
    }
}
