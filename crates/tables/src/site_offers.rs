//! What the sites' columns of money and of capacity are, and what a site offers where it lacks them.

use conloc_model::{MAX_NUMBER, Site, SizeOption};
use conloc_sheets::{Choice, Flag, InputError};

use crate::list::{Headed, List, Role, is_quantity, offer_column};
use crate::reader::Reader;
use crate::settings::{self, NONE};
use crate::table::Table;
use crate::vocabulary::*;

impl Reader<'_> {
    fn is_continuous(&self) -> bool {
        self.settings.text(settings::CAPACITY) == Some("continuous")
    }

    /// The columns that could be a field that the sites lack, unless the user has said that none is.
    fn could_be<'l>(&self, list: &'l List, field: Column) -> Vec<&'l Headed<'l>> {
        let stand_in = if field == COST { settings::INSTALL_COST } else { settings::SITE_CAPACITY };
        let is_open = !list.is_stated(field)
            && !self.settings.has(stand_in)
            && ![Table::Departments, Table::Demands].iter().any(|&other| self.is_one_list(other, Table::Sites));
        let is_another_field = |column: &Headed| {
            [X, Y, LAT, LON, DEMAND, EXISTING, MIN_LOAD, HANDLING_COST]
                .iter()
                .any(|other| other.is_near(&column.heading))
        };
        list.unused_columns()
            .filter(|column| {
                is_open
                    && is_quantity(column)
                    && !is_another_field(column)
                    && field.contradiction(&column.heading).is_none()
            })
            .collect()
    }

    /// The question about a column that the sites lack, if another could be it.
    fn which_column(&self, list: &List, absent: Column, present: Column) -> Option<InputError> {
        let columns = self.could_be(list, absent);
        let meaning = if absent == COST { "the sites cost nothing" } else { "a site can carry any amount" };
        let choices = columns
            .iter()
            .take(20)
            .map(|column| list.offer(absent, column))
            .chain([Choice::new(Table::Sites.column_flag(absent.name, NONE), meaning)]);
        (!columns.is_empty()).then(|| list.lacks(absent, present).bare().asking(choices))
    }

    /// Where no table gives any size, each site has one: unlimited and free, as far as its columns do not say otherwise.
    pub(crate) fn offer_one_size_each(&mut self, list: &List) {
        let has_sizes = |site: &Site| !site.offer.options.is_empty() || site.existing_capacity().is_some();
        let has_cost = list.has(COST) || list.has(INSTALL_COST);
        if list.has(CAPACITY) && !has_cost {
            self.open_settings.push(settings::INSTALL_COST);
        }
        if self.has(Table::Options)
            || list.has(CAPACITY)
            || self.is_continuous()
            || !has_cost && self.layout.sites.iter().any(has_sizes)
        {
            return;
        }
        self.open_settings
            .extend([settings::SITE_CAPACITY].into_iter().chain((!has_cost).then_some(settings::INSTALL_COST)));
        let capacity = self.settings.number(settings::SITE_CAPACITY).unwrap_or(MAX_NUMBER);
        for site in self
            .layout
            .sites
            .iter_mut()
            .filter(|site| site.existing_capacity().is_none() || site.offer.install_cost > 0.0)
        {
            site.offer.options.push(SizeOption::new(
                capacity,
                if has_cost {
                    site.offer.install_cost
                } else {
                    self.settings.number(settings::INSTALL_COST).unwrap_or(0.0)
                },
            ));
        }
        if capacity == MAX_NUMBER {
            self.note(list.sheet().error("no capacities are given, so a site can carry any amount"));
        }
        if let Some(column) = self.could_be(list, COST).first().filter(|_| !has_cost) {
            let cause =
                format!("the sites are taken as free and unlimited, but the column {} is not used", column.quoted());
            let neither = Choice::new(Table::Sites.column_flag(COST.name, NONE), "it is neither");
            let doubt = list.header.error_at(column, cause).asking([
                list.offer(COST, column),
                list.offer(CAPACITY, column),
                neither,
            ]);
            self.used_columns.push(list.sheet().locate_column(column.position));
            self.notes.warn(doubt);
        }
    }

    /// Decides what the columns of money are. A question that only matters with discrete sizes waits until that is known.
    pub(crate) fn settle_costs(&mut self, list: &mut List) -> Result<(), InputError> {
        let is_continuous = self.is_continuous();
        if list.has(CAPACITY) && !list.has(COST) && list.has(INSTALL_COST) && !is_continuous {
            let note = "the only cost, so it is taken as the cost of building";
            list.role(INSTALL_COST).into_iter().for_each(|role| self.note(list.header.error_at(&role.column, note)));
            list.read_also_as(INSTALL_COST, COST);
            return Ok(());
        }
        match list.role(CAPACITY).filter(|_| !list.has(COST) && !list.has(INSTALL_COST)) {
            Some(capacity) if is_continuous => {
                let cause = "these capacities do not count with continuous capacity, where a site can carry any amount";
                let discrete = Choice::new(Flag::new(settings::CAPACITY.name, "discrete"), "they are limits");
                self.notes.warn(list.header.error_at(&capacity.column, cause).asking([discrete]));
            }
            Some(_) if self.has(Table::Options) && !list.is_stated(COST) => {
                let sizes = Choice::new(Table::Sites.column_flag(COST.name, NONE), "it is one more size, at no cost");
                let unused = Choice::new(Table::Sites.column_flag(CAPACITY.name, NONE), "it does not count");
                return Err(list.lacks(COST, CAPACITY).asking([sizes, unused]));
            }
            Some(_) => self.which_column(list, COST, CAPACITY).map_or(Ok(()), Err)?,
            None => {}
        }
        let has_one_size_each = !list.has(CAPACITY) && !self.has(Table::Options);
        self.unless_continuous = self.cost_without_capacity(list).or_else(|| self.second_cost(list));
        match (list.role(COST).filter(|_| list.has(CAPACITY)), list.role(INSTALL_COST)) {
            (Some(cost), None) if is_continuous && !self.settings.has(settings::INSTALL_COST) => {
                let flag = Table::Sites.column_flag(INSTALL_COST.name, &list.header.reference(&cost.column));
                let note = format!(
                    "the prices of sizes do not count with continuous capacity; if this is the cost of opening, give {flag}"
                );
                self.note(list.header.error_at(&cost.column, note));
            }
            (_, Some(install)) if !is_continuous && !has_one_size_each && self.unless_continuous.is_none() => {
                let note = format!("the column {} counts only with --capacity continuous", install.column.quoted());
                self.note(list.header.error_at(&install.column, note));
            }
            (None, Some(install))
                if list.has(COST) && !install.is_stated && self.settings.column(Table::Sites, COST.name).is_none() =>
            {
                return Err(self.which_cost_of_opening(list));
            }
            _ => {}
        }
        Ok(())
    }

    fn which_cost_of_opening(&self, list: &List) -> InputError {
        let columns: Vec<_> =
            [COST, INSTALL_COST].iter().filter_map(|&field| Some(&list.role(field)?.column)).collect();
        let sum: Vec<_> = columns.iter().map(|column| list.header.reference(column)).collect();
        let each = columns.iter().map(|column| offer_column(&list.header, Table::Sites, INSTALL_COST.name, column));
        let both = Choice::new(Table::Sites.column_flag(INSTALL_COST.name, &sum.join("+")), "their sum is");
        let cause = format!("{} and {} could both be the cost of opening", columns[0].quoted(), columns[1].quoted());
        list.header.error_at(columns[1], cause).asking(each.chain([both]))
    }

    fn cost_without_capacity(&self, list: &List) -> Option<InputError> {
        let cost = list.role(COST).filter(|_| !list.has(CAPACITY))?;
        if !self.has(Table::Options) {
            return self.which_column(list, CAPACITY, COST);
        }
        let reference = list.header.reference(&cost.column);
        let cause = format!("the sites have a cost, {}, and the options have theirs", cost.column.quoted());
        (!cost.is_stated).then(|| {
            list.header.error_at(&cost.column, cause).asking([
                Choice::new(Table::Sites.column_flag(COST.name, &reference), "it is added to the cost of each size"),
                Choice::new(Table::Sites.column_flag(COST.name, NONE), "it does not count"),
            ])
        })
    }

    /// `install_cost` is known not to count with discrete sizes. Under any other heading, the user may expect that it does.
    fn second_cost(&self, list: &List) -> Option<InputError> {
        let is_open = |role: &&Role| !role.is_stated && INSTALL_COST.fit(&role.column.heading) != Some(Fit::Exact);
        let install =
            &list.role(INSTALL_COST).filter(is_open).filter(|_| list.has(CAPACITY) || self.has(Table::Options))?.column;
        let own = list.header.reference(install);
        let ignore =
            Choice::new(Table::Sites.column_flag(INSTALL_COST.name, &own), "it counts only with --capacity continuous");
        let mut choices = match list.role(COST) {
            Some(cost) if cost.size.is_some() => Vec::new(),
            Some(cost) => {
                let sum = format!("{}+{own}", list.header.reference(&cost.column));
                let added = Choice::new(
                    Table::Sites.column_flag(COST.name, &sum),
                    format!("it is added to {}", cost.column.quoted()),
                );
                vec![added, offer_column(&list.header, Table::Sites, COST.name, install)]
            }
            None if self.has(Table::Options) => {
                vec![Choice::new(Table::Sites.column_flag(COST.name, &own), "it is added to the cost of each size")]
            }
            None => return None,
        };
        choices.push(ignore);
        let cause =
            format!("{} is a second cost beside that of the size, and may or may not be part of it", install.quoted());
        Some(list.header.error_at(install, cause).asking(choices))
    }
}
