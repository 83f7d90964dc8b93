//! Which column is which. A column may be a field by its heading, its unit and its values. Where one column fits a
//! field it is taken; where several do, or the one that does says that it is something else, the user is asked.

use conloc_model::did_you_mean;
use conloc_sheets::{Cell, Choice, InputError, Notes, is_among};

use super::header::{Headed, Header, Schema};
use super::unclaimed::{missing_column, offer_column};
use crate::names::Names;
use crate::settings::{NONE, PlantSettings};
use crate::table::Table;
use crate::vocabulary::{AMOUNT, CAPACITY, COST, Column, Fit, Holds, INSTALL_COST, SITE, SITE_NAME, as_word};

/// A field with the column that holds it.
#[derive(Debug, Clone)]
pub struct Role<'a> {
    pub field: Column,
    pub column: Headed<'a>,
    /// Further columns that the user asked to have added to it.
    pub added: Vec<usize>,
    /// The user named it with `--column`.
    pub is_stated: bool,
    /// Where sizes stand side by side, which of them this column belongs to.
    pub size: Option<usize>,
    /// The value on every row, where the heading itself gives it.
    pub constant: Option<Cell>,
    /// A capacity that comes on top of what exists.
    pub adds_to_existing: bool,
}

impl<'a> Role<'a> {
    pub(super) fn new(field: Column, column: &Headed<'a>) -> Self {
        Self {
            field,
            column: column.clone(),
            added: Vec::new(),
            is_stated: false,
            size: None,
            constant: None,
            adds_to_existing: false,
        }
    }

    pub(super) fn takes(&self, position: usize) -> bool {
        self.column.position == position || self.added.contains(&position)
    }
}

pub(super) struct Casting<'a, 'b> {
    pub header: &'b Header<'a>,
    pub schema: Schema,
    pub settings: &'b PlantSettings,
    pub known: &'b [&'b Names],
    pub roles: Vec<Role<'a>>,
}

type Candidates<'a, 'b> = Vec<(Fit, &'b Headed<'a>)>;

impl<'a, 'b> Casting<'a, 'b> {
    /// Gives each field that has no column yet the one that fits.
    pub fn complete(mut self, notes: &mut Notes) -> Result<Vec<Role<'a>>, InputError> {
        for &field in self.schema.columns {
            if let Some(stated) = self.stated(field).filter(|&stated| stated != NONE) {
                self.roles.push(self.stated_role(field, stated)?);
            }
        }
        for &field in self.schema.columns {
            if self.stated(field).is_none() && !self.has(field) {
                let column = self.best_column(field, notes)?;
                self.roles.extend(column.map(|column| Role::new(field, column)));
            }
        }
        let required = &self.schema.columns[..self.schema.required];
        required.iter().for_each(|&field| self.take_only_column_of_names(field, notes));
        self.take_column_of_sites(notes);
        if required.iter().all(|&field| self.has(field) || self.numbers_its_rows(field, notes)) {
            return Ok(self.roles);
        }
        // Without any header, every field that the manual lists in order is open.
        let wanted = if self.header.index.is_none() { self.schema.usual_columns() } else { required };
        let free: Vec<_> = self.free().collect();
        let missing = wanted.iter().copied().filter(|&field| !self.has(field));
        Err(missing_column(self.header, self.schema, &missing.take(free.len().max(1)).collect::<Vec<_>>(), &free))
    }

    fn stated(&self, field: Column) -> Option<&'b str> {
        self.settings.column(self.schema.table, field.name)
    }

    /// Whether other tables use this name for what the field names.
    fn is_known(&self, field: Column, cell: &Cell) -> bool {
        let names = self.known.iter().find(|names| names.kind == field.name).or(self.known.first());
        names.is_some_and(|names| names.find(&cell.text()).is_some())
    }

    fn has(&self, field: Column) -> bool {
        self.roles.iter().any(|role| role.field == field)
    }

    fn free(&self) -> impl Iterator<Item = &'b Headed<'a>> {
        self.header.columns.iter().filter(|column| !self.roles.iter().any(|role| role.takes(column.position)))
    }

    fn offer(&self, field: Column, column: &Headed) -> Choice {
        offer_column(self.header, self.schema.table, field.name, column)
    }

    /// The choice of doing without a field, if the table can.
    fn offer_none(&self, field: Column) -> Option<Choice> {
        let is_optional = !self.schema.columns[..self.schema.required].contains(&field);
        is_optional.then(|| {
            Choice::new(self.schema.table.column_flag(field.name, NONE), format!("no column is the {}", field.name))
        })
    }

    fn stated_column(&self, field: Column, stated: &str) -> Result<&'b Headed<'a>, InputError> {
        let refuse = |cause: String| {
            self.header.sheet.error(format!("{}: {cause}", self.schema.table.column_flag(field.name, stated)))
        };
        match self.header.named(stated)[..] {
            [only] => Ok(only),
            [] => {
                let headings = self.header.columns.iter().map(|column| &*column.text);
                let error = refuse(format!("no column has this heading{}", did_you_mean(stated, headings)));
                Err(error.asking(self.free().map(|column| self.offer(field, column))))
            }
            ref several => Err(refuse("several columns have this heading".into())
                .asking(several.iter().map(|column| self.offer(field, column)))),
        }
    }

    fn stated_role(&self, field: Column, stated: &str) -> Result<Role<'a>, InputError> {
        let is_sum = field.is_numeric() && self.header.named(stated).is_empty();
        let parts: Vec<_> = if is_sum { stated.split('+').map(str::trim).collect() } else { vec![stated] };
        let columns = parts.iter().map(|part| self.stated_column(field, part)).collect::<Result<Vec<_>, _>>()?;
        let added = columns[1..].iter().map(|column| column.position).collect();
        Ok(Role { added, is_stated: true, ..Role::new(field, columns[0]) })
    }

    /// The free columns that name this field at least as well as any other field.
    fn candidates(&self, field: Column) -> Candidates<'a, 'b> {
        let best_fit = |column: &Headed| {
            let open = self.schema.columns.iter().filter(|&&other| self.stated(other).is_none());
            open.filter_map(|other| other.fit(&column.heading)).min()
        };
        let fitting = self.free().filter_map(|column| Some((field.fit(&column.heading)?, column)));
        let mut candidates: Vec<_> = fitting.filter(|(fit, column)| Some(*fit) == best_fit(column)).collect();
        // Once the user has named the cost of building, no other price is in question.
        candidates.retain(|(fit, _)| field != INSTALL_COST || *fit == Fit::Exact || self.stated(COST).is_none());
        candidates.sort_by_key(|(fit, _)| *fit);
        candidates
    }

    fn best_column(&self, field: Column, notes: &mut Notes) -> Result<Option<&'b Headed<'a>>, InputError> {
        let candidates = self.candidates(field);
        let left = match field.holds {
            Holds::Names => self.sift_names(field, candidates),
            Holds::Labels => candidates,
            Holds::Words(lists) => sift_words(candidates, lists),
            _ => self.sift_numbers(field, candidates, notes)?,
        };
        match left[..] {
            [] => Ok(None),
            [(_, only)] => Ok(Some(only)),
            [(_, first), (_, second), ..] => {
                let cause = format!("{} and {} could both be the {}", first.quoted(), second.quoted(), field.name);
                let each = left.iter().map(|(_, column)| self.offer(field, column));
                let sum = matches!(field.holds, Holds::Money | Holds::Goods).then(|| {
                    let parts: Vec<_> = left.iter().map(|(_, column)| self.header.reference(column)).collect();
                    Choice::new(self.schema.table.column_flag(field.name, &parts.join("+")), "their sum is")
                });
                Err(self.header.error_at(second, cause).asking(each.chain(sum)))
            }
        }
    }

    /// A column whose names the other tables use wins. Columns that name the same things in other words are as good as each other.
    fn sift_names(&self, field: Column, mut candidates: Candidates<'a, 'b>) -> Candidates<'a, 'b> {
        let share_known = |column: &Headed| {
            let known = column.sample.iter().filter(|cell| self.is_known(field, cell)).count();
            known as f64 / column.sample.len().max(1) as f64
        };
        let names_its_rows = self.schema.columns[0].name == "name";
        // A county or a state does not tell places apart.
        let is_constant = |column: &Headed| column.variety() == 1 && column.sample.len() > 2;
        if names_its_rows && candidates.iter().any(|(_, column)| column.is_key()) {
            candidates.retain(|(_, column)| !is_constant(column));
        }
        let most = candidates.iter().map(|(_, column)| share_known(column)).fold(0.0, f64::max);
        // Row numbers are "known" wherever the other table has small amounts, so any use of real names counts for more.
        let has_known_words = |column: &Headed| !column.is_mostly_numbers() && share_known(column) > 0.0;
        if candidates.iter().any(|(_, column)| has_known_words(column)) {
            candidates.retain(|(_, column)| has_known_words(column));
        } else if most > 0.0 {
            candidates.retain(|(_, column)| share_known(column) == most);
        }
        let best = candidates.first().map(|(fit, _)| *fit);
        candidates.retain(|(fit, _)| Some(*fit) == best);
        if names_its_rows && candidates.iter().any(|(_, column)| column.is_key()) {
            candidates.retain(|(_, column)| column.is_key());
            candidates.sort_by_key(|(_, column)| !column.heading.mentions("name"));
            candidates.truncate(1);
        }
        candidates
    }

    fn sift_numbers(
        &self,
        field: Column,
        mut candidates: Candidates<'a, 'b>,
        notes: &mut Notes,
    ) -> Result<Candidates<'a, 'b>, InputError> {
        let any_has_numbers = candidates.iter().any(|(_, column)| column.has_numbers());
        candidates.retain(|(fit, column)| column.has_numbers() || !any_has_numbers && *fit < Fit::Partial);
        let contradiction = |column: &Headed| {
            let has_signs = !matches!(field.holds, Holds::Money | Holds::Rates) && column.has_money();
            field.contradiction(&column.heading).or(has_signs.then(|| "money".into()))
        };
        let (mut fitting, contrary): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|(_, column)| contradiction(column).is_none());
        for (_, column) in &contrary {
            let is = format!("{} is {}", column.quoted(), contradiction(column).unwrap_or_default());
            if fitting.is_empty() && !self.is_covered_otherwise(field, column) {
                let others = self.free().filter(|other| other.position != column.position && other.is_mostly_numbers());
                let choices = others.chain([*column]).map(|column| self.offer(field, column));
                let cause = format!("{is}, but the {} must be {}", field.name, what_it_holds(field));
                return Err(self.header.error_at(column, cause).asking(choices.chain(self.offer_none(field))));
            }
            notes.note(self.header.error_at(column, format!("{is}, so it is not the {}", field.name)));
        }
        // Beside the field's own name or a synonym, "size" and "value" are no rivals; beside its own name, nor is "old capacity".
        match fitting.first().map(|(fit, _)| *fit) {
            Some(Fit::Exact) => fitting.retain(|(fit, _)| *fit <= Fit::Synonym),
            Some(Fit::Synonym) => fitting.retain(|(fit, _)| *fit != Fit::Loose),
            _ => {}
        }
        // "Weight" alone is too vague to be the amount, but it is enough to put "Trips" in doubt.
        if field == AMOUNT && matches!(fitting[..], [(fit, _)] if fit != Fit::Exact) {
            let says_goods = |column: &&Headed| {
                let heading = &column.heading;
                (heading.mentions("weight mass") || heading.unit.goods.is_some())
                    && !heading.mentions("unit each average avg mean")
            };
            let rivals = self
                .free()
                .filter(says_goods)
                .filter(|column| column.is_mostly_numbers() && contradiction(column).is_none());
            let taken = fitting[0].1.position;
            fitting.extend(rivals.filter(|column| column.position != taken).map(|column| (Fit::Partial, column)));
        }
        Ok(fitting)
    }

    /// A running cost beside a cost of opening, or in a table that gives no sizes, is not meant as the cost of building.
    fn is_covered_otherwise(&self, field: Column, column: &Headed) -> bool {
        let has_capacity = self.roles.iter().any(|role| role.field == CAPACITY);
        let is_partial = field.fit(&column.heading) == Some(Fit::Partial);
        field == COST && (!self.candidates(INSTALL_COST).is_empty() || is_partial && !has_capacity)
    }

    /// Places with coordinates need no names.
    fn numbers_its_rows(&self, field: Column, notes: &mut Notes) -> bool {
        let has_position =
            self.roles.iter().any(|role| matches!(role.field.holds, Holds::Coordinates | Holds::Degrees));
        let has_no_words =
            has_position && self.free().all(|column| column.sample.is_empty() || column.is_mostly_numbers());
        let is_of_places =
            field.name == "name" && matches!(self.schema.table, Table::Departments | Table::Sites | Table::Demands);
        let is_numbered = is_of_places && self.stated(field).map_or(has_no_words, |stated| stated == NONE);
        if is_numbered {
            notes.note(self.header.sheet.error("no column is the name, so the rows are numbered from 1"));
        }
        is_numbered
    }

    /// A price list whose rows all name a site is not on offer everywhere, whatever heads those names.
    fn take_column_of_sites(&mut self, notes: &mut Notes) {
        let names_sites = |column: &&Headed| {
            !column.sample.is_empty()
                && column.sample.iter().all(|cell| self.is_known(SITE, cell))
                && (!column.is_mostly_numbers()
                    || SITE_NAME.fit(&column.heading).is_some() && column.sample.len() == self.known[0].list.len())
        };
        let is_open = self.schema.table == Table::Options && !self.has(SITE) && self.stated(SITE).is_none();
        let found = self.free().filter(|_| is_open).find(names_sites);
        if let Some(column) = found {
            notes.note(self.header.error_at(column, format!("{} is taken for the site", column.quoted())));
            self.roles.push(Role::new(SITE, column));
        }
    }

    /// Under an unknown heading, the only column of known names, or of words at all, can only be the names. That does not
    /// hold for the two ends of a flow.
    fn take_only_column_of_names(&mut self, field: Column, notes: &mut Notes) {
        let is_open = !self.has(field) && self.stated(field).is_none() && self.header.index.is_some();
        if !is_open || !is_among(field.name, "name department site") {
            return;
        }
        let mut of_words: Vec<_> =
            self.free().filter(|column| !column.sample.is_empty() && !column.is_mostly_numbers()).collect();
        let is_known = |column: &&Headed| column.sample.iter().any(|cell| self.is_known(field, cell));
        // A heading that is itself a known name is the first of a list without a header.
        of_words.retain(|column| !Cell::from_text(&column.text).is_some_and(|cell| self.is_known(field, &cell)));
        let known: Vec<_> = of_words.iter().copied().filter(is_known).collect();
        of_words.retain(|_| field.name == "name" && !self.roles.is_empty());
        // Of a town, its county and its country, only the first tells the rows apart.
        if of_words.len() > 1 {
            of_words.retain(|column| column.is_key());
        }
        if let ([only], _) | (_, [only]) = (&known[..], &of_words[..]) {
            notes.note(self.header.error_at(only, format!("{} is taken for the {}", only.quoted(), field.name)));
            self.roles.push(Role::new(field, only));
        }
    }
}

/// A heading such as "State" counts only over the words that the field can have.
fn sift_words<'a, 'b>(mut candidates: Candidates<'a, 'b>, lists: &[&str]) -> Candidates<'a, 'b> {
    let is_choice = |cell: &&Cell| lists.iter().any(|list| is_among(&as_word(&cell.text()), list));
    candidates.retain(|(fit, column)| *fit <= Fit::Synonym || column.sample.iter().any(is_choice));
    let best = candidates.first().map(|(fit, _)| *fit);
    candidates.retain(|(fit, _)| Some(*fit) == best);
    candidates
}

fn what_it_holds(field: Column) -> &'static str {
    match field.holds {
        Holds::Money => "the whole cost of building",
        Holds::Goods => "a quantity of goods",
        Holds::Rates => "a cost per unit",
        _ => "a length",
    }
}
