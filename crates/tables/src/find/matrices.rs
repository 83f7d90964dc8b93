//! Finding the costs, or a depot problem's distances, where titles and known names do not show them.

use conloc_sheets::{Choice, Heading, InputError, Sheet};

use super::address::on_one_sheet;
use super::assignment::{Assignment, Block};
use super::blocks::caption;
use super::join::straightened;
use super::stated::which_block;
use super::tableau::{Axis, Tableau};
use crate::chart::{Subject, subject_of_caption};
use crate::list::{Header, Schema};
use crate::names::Names;
use crate::schemas::{self, has_column, has_positions};
use crate::table::Table;
use crate::titles::TitleFit;
use crate::vocabulary::*;

pub(super) const WAYS: [Table; 2] = [Table::Costs, Table::Distances];
const MAX_SIZES_SIDE_BY_SIDE: usize = 4;
const OF_SITES: [Column; 3] = [CAPACITY, COST, INSTALL_COST];

fn is_known(tableau: &Tableau, axis: Axis, names: &Names) -> bool {
    2 * tableau.names(axis).filter(|name| names.find(name).is_some()).count()
        > tableau.names(axis).count().min(names.list.len())
}

fn has_places_of(tableau: &Tableau, other: &Tableau) -> bool {
    let has = |axis: Axis, of_other: Axis| is_known(tableau, axis, &Names::new("place", other.names(of_other)));
    Axis::BOTH.iter().any(|&axis| has(Axis::Rows, axis) && has(Axis::Columns, axis.other()))
}

/// Only a depot problem's matrix has a row of demands, or a column of them across a row about the sites.
fn has_telling_margins(tableau: &Tableau) -> bool {
    let has_no_coordinates = Axis::BOTH.iter().all(|&axis| !tableau.gives(axis, &[X, Y, LAT, LON]));
    has_no_coordinates
        && (tableau.gives(Axis::Columns, &[DEMAND])
            || tableau.gives(Axis::Rows, &[DEMAND]) && tableau.gives(Axis::Columns, &OF_SITES))
}

/// Whether the margins of another matrix of the same places show those of this axis to be the sites.
fn has_sites_along(tableau: &Tableau, axis: Axis, other: &Tableau) -> bool {
    Axis::BOTH.iter().any(|&its_axis| {
        (other.gives(its_axis, &OF_SITES) || other.gives(its_axis.other(), &[DEMAND]))
            && is_exactly(tableau, axis, &Names::new("place", other.names(its_axis)))
    })
}

/// Such as `capacity.xlsx`, with a column for each size.
fn is_titled_for_sites(tableau: &Tableau) -> bool {
    let file = Heading::of(&tableau.block.file_stem());
    let is_of_sites = |title: &Heading| title.stem.len() <= 2 && title.mentions("capacity capacities fixed");
    tableau.captions().iter().chain([&file]).any(is_of_sites)
        && Axis::BOTH.iter().any(|&axis| tableau.names(axis).count() <= MAX_SIZES_SIDE_BY_SIDE)
        && !has_telling_margins(tableau)
}

fn says_money(block: &Sheet) -> bool {
    caption(block).iter().rev().chain([&block.title()]).find_map(|text| subject_of_caption(&Heading::of(text)))
        == Some(Subject::Money)
}

impl Assignment<'_> {
    /// Those of the costs and the distances that the user has pointed to, if they join two different sets of places.
    fn stated_matrices(&self) -> impl Iterator<Item = Tableau> {
        let stated = WAYS.iter().filter_map(|table| Tableau::of(self.found.get(table)?));
        stated.filter(|tableau| !is_known(tableau, Axis::Rows, &Names::new("place", tableau.names(Axis::Columns))))
    }

    /// A workbook often has its model several times over. The matrix that the user points to picks one sheet.
    pub(super) fn skip_other_versions(&mut self) {
        for chosen in Vec::from_iter(self.stated_matrices()) {
            let is_a_rival = |block: &&Block| {
                let is_alike = |other: Tableau| has_places_of(&other, &chosen) && other.subject() == chosen.subject();
                block.sheet.file == chosen.block.file
                    && self.found.values().all(|taken| !on_one_sheet(taken, &block.sheet))
                    && Tableau::of(&block.sheet).is_some_and(is_alike)
            };
            let mut versions: Vec<_> = self
                .blocks
                .iter()
                .filter(is_a_rival)
                .map(|block| block.sheet.with_rows(Vec::new(), Vec::new()))
                .collect();
            versions.dedup_by(|a, b| on_one_sheet(a, b));
            for version in versions {
                self.notes.note(version.error(format!("skipped as another version of {:?}", chosen.block.title())));
                self.blocks.retain(|block| !on_one_sheet(&block.sheet, &version));
                self.other_versions.push(version);
            }
        }
    }

    /// Takes out of the running the blocks that other tables would claim by their margins or their ends.
    pub(super) fn set_matrices_aside(&mut self) {
        if self
            .blocks
            .iter()
            .any(|block| block.title == Some((Table::Flows, TitleFit::Names)) && block.as_list == [Table::Flows])
        {
            return;
        }
        let tableaux: Vec<_> = self.blocks.iter().map(|block| Tableau::of(&block.sheet)).collect();
        let is_of_flows = |block: &Block, tableau: &Tableau| {
            block.title.is_some_and(|(table, _)| table == Table::Flows)
                && is_known(tableau, Axis::Rows, &Names::new("place", tableau.names(Axis::Columns)))
        };
        let both = || self.blocks.iter().zip(&tableaux).filter_map(|(block, tableau)| Some((block, tableau.as_ref()?)));
        let telling: Vec<_> = both()
            .filter(|(block, tableau)| has_telling_margins(tableau) && !is_of_flows(block, tableau))
            .map(|(_, tableau)| tableau.clone())
            .chain(self.stated_matrices())
            .collect();
        for (block, tableau) in std::mem::take(&mut self.blocks).into_iter().zip(tableaux) {
            let is_named_ways = block.title == Some((Table::Distances, TitleFit::Names));
            match tableau.filter(|tableau| !is_named_ways && telling.iter().any(|other| has_places_of(tableau, other)))
            {
                Some(tableau) => self.matrices.push(tableau),
                None => self.blocks.push(block),
            }
        }
    }

    /// Gives the costs and the distances their matrices, if they have none. Matrices of the same places stay for their margins.
    pub(super) fn seek_matrices(&mut self) -> Result<(), InputError> {
        let (settings, has_flows) = (self.judge.settings, self.found.contains_key(&Table::Flows));
        let has_ways =
            [Table::Costs, Table::Distances, Table::Aisles].iter().any(|table| self.found.contains_key(table));
        let needs_ways = !has_ways && !self.has_coordinates() && !has_flows;
        let taken: Vec<_> =
            WAYS.iter().filter_map(|table| Tableau::of(self.found.get(table)?)).filter(|_| !has_flows).collect();
        for block in std::mem::take(&mut self.blocks) {
            let is_wanted = |tableau: &Tableau| {
                (needs_ways || says_money(&tableau.block))
                    && self.joins_the_places(tableau)
                    && !is_titled_for_sites(tableau)
                    || taken.iter().any(|other| has_places_of(tableau, other))
            };
            match Tableau::of(&block.sheet).filter(is_wanted) {
                Some(tableau) => self.matrices.push(tableau),
                None => self.blocks.push(block),
            }
        }
        if needs_ways {
            self.take_back_matrices_read_as_lists();
        }
        self.skip_costs_of_answers();
        for table in WAYS.into_iter().filter(|table| !self.settled.contains(table)) {
            let has_none =
                WAYS.iter().all(|table| !self.found.contains_key(table)) && !self.found.contains_key(&Table::Aisles);
            let subject = if table == Table::Costs { Subject::Money } else { Subject::Lengths };
            let data: Vec<_> =
                self.matrices.iter().enumerate().filter(|(_, tableau)| !tableau.is_an_answer()).collect();
            let data = || data.iter().copied();
            let mut rivals: Vec<_> = data().filter(|(_, tableau)| tableau.subject() == Some(subject)).collect();
            if rivals.is_empty()
                && has_none
                && data().all(|(_, tableau)| !matches!(tableau.subject(), Some(Subject::Money | Subject::Lengths)))
            {
                // Beside fixed costs, unexplained numbers are money too.
                let is_priced = data()
                    .any(|(_, tableau)| Axis::BOTH.iter().any(|&axis| tableau.gives(axis, &[COST, INSTALL_COST])));
                rivals = data()
                    .filter(|_| (is_priced && !settings.has(crate::settings::MAX_DISTANCE)) == (table == Table::Costs))
                    .collect();
            }
            match rivals[..] {
                _ if self.found.contains_key(&table) => {}
                [] => {}
                [(index, _)] => {
                    let block = self.matrices.remove(index).block;
                    self.notes.note(block.error(format!("{} is read as the {table} table", block.area())));
                    self.found.insert(table, block);
                }
                _ => {
                    return Err(which_block(
                        table,
                        &Vec::from_iter(rivals.iter().map(|(_, tableau)| &tableau.block)),
                        &self.judge,
                        &self.directory,
                    ));
                }
            }
        }
        Ok(())
    }

    /// Whether one axis has the known customers and the other the known sites, as far as any are known.
    fn joins_the_places(&self, tableau: &Tableau) -> bool {
        let has = |axis: Axis, names: &Names| names.list.is_empty() || is_known(tableau, axis, names);
        Axis::BOTH.iter().any(|&axis| {
            has(axis, &self.judge.sites)
                && (has(axis.other(), &self.judge.departments) || self.has_demands_for(tableau, axis.other()))
        })
    }

    /// Demands without names, or with them along the top, have not been read as a list yet.
    fn has_demands_for(&self, tableau: &Tableau, axis: Axis) -> bool {
        let names = Names::new("place", tableau.names(axis));
        let straight = self
            .found
            .get(&Table::Demands)
            .and_then(|demands| straightened(demands, Table::Demands, &names, self.judge.settings));
        straight.is_some_and(|list| list.rows.len() == names.list.len() + 1)
    }

    /// With its names down the side and a margin, a matrix also passes for a list of places or of sizes.
    fn take_back_matrices_read_as_lists(&mut self) {
        for table in [Table::Options, Table::Sites, Table::Demands, Table::Departments] {
            let Some(tableau) = self.found.get(&table).filter(|_| !self.settled.contains(&table)).and_then(Tableau::of)
            else {
                continue;
            };
            let across = if matches!(table, Table::Options | Table::Sites) {
                &self.judge.departments
            } else {
                &self.judge.sites
            };
            let is_a_list =
                has_positions(&tableau.block, table, self.judge.settings) && !is_known(&tableau, Axis::Columns, across);
            let is_the_only_reading = across.list.is_empty() && self.matrices.is_empty();
            if !is_a_list && (is_the_only_reading || is_known(&tableau, Axis::Columns, across)) {
                self.found.remove(&table);
                self.matrices.push(tableau);
            }
        }
    }

    /// A list of pairs with a cost is the costs, and with a length also the distances.
    pub(super) fn seek_list_of_costs(&mut self) -> Result<(), InputError> {
        let settings = self.judge.settings;
        let is_of_costs = |block: &Block| {
            let is_for_another = block.title.is_some_and(|(table, fit)| {
                matches!(table, Table::Flows | Table::Distances | Table::Aisles | Table::Options | Table::Today)
                    && (fit == TitleFit::Names || !says_money(&block.sheet))
            });
            let has_amounts = schemas::FLOWS.fits(&block.sheet, settings)
                && has_column(&block.sheet, Table::Flows, &AMOUNT, settings)
                // Beside a supply, it is the demand of the row's customer.
                && !(has_column(&block.sheet, Table::Sites, &CAPACITY, settings) && has_column(&block.sheet, Table::Demands, &DEMAND, settings));
            // A depot, its town and its cost are no pair: a list of pairs has each depot many times.
            let has_each_site_once = |schema: Schema| {
                let columns = Header::find(&block.sheet, schema, settings).columns;
                schema.columns.contains(&SITE)
                    && columns.iter().any(|column| SITE.fit(&column.heading).is_some() && column.is_key())
            };
            let has_pairs = || {
                schemas::of_ways(Table::Costs)
                    .iter()
                    .any(|&schema| schema.fits(&block.sheet, settings) && !has_each_site_once(schema))
            };
            let is_only_titled = || says_money(&block.sheet) && block.as_list == [Table::Flows] && !has_amounts;
            !is_for_another && (!has_amounts || says_money(&block.sheet)) && (has_pairs() || is_only_titled())
        };
        let rivals: Vec<_> = (0..self.blocks.len()).filter(|&index| is_of_costs(&self.blocks[index])).collect();
        match rivals[..] {
            _ if self.settled.contains(&Table::Costs) => {}
            [] => {}
            [index] => {
                let Block { sheet, as_list, .. } = self.blocks.remove(index);
                self.notes.note(sheet.error("read as the costs table"));
                if as_list.contains(&Table::Distances)
                    && ![Table::Distances, Table::Aisles].iter().any(|&table| self.is_spoken_for(table))
                {
                    self.found.insert(Table::Distances, sheet.clone());
                    self.settled.extend([Table::Distances, Table::Aisles]);
                }
                self.found.insert(Table::Costs, sheet);
            }
            _ => {
                return Err(which_block(
                    Table::Costs,
                    &Vec::from_iter(rivals.iter().map(|&index| &self.blocks[index].sheet)),
                    &self.judge,
                    &self.directory,
                ));
            }
        }
        Ok(())
    }

    /// The axis that lists the sites: as the user says, or the margins, known names, or the words in the matrix.
    pub(super) fn axis_of_sites(&self, tableau: &Tableau, table: Table) -> Result<Axis, InputError> {
        let only = |test: &dyn Fn(Axis) -> bool| Axis::BOTH.into_iter().find(|&axis| test(axis) && !test(axis.other()));
        let says = |field: &str, axis: Axis| {
            self.judge.settings.column(table, field).is_some_and(|stated| stated.eq_ignore_ascii_case(axis.word()))
        };
        let has_one_set_of_names = || {
            tableau.names(Axis::Rows).all(|name| tableau.names(Axis::Columns).any(|other| other == name))
                && tableau.names(Axis::Rows).count() == tableau.names(Axis::Columns).count()
        };
        let axis = only(&|axis| {
            says("site", axis) || says("department", axis.other()) || says("from", axis) || says("to", axis.other())
        })
        .or_else(|| only(&|axis| tableau.gives(axis.other(), &[DEMAND])))
        .or_else(|| only(&|axis| tableau.gives(axis, &OF_SITES)))
        .or_else(|| only(&|axis| self.matrices.iter().any(|other| has_sites_along(tableau, axis, other))))
        .or_else(|| {
            only(&|axis| {
                is_exactly(tableau, axis, &self.judge.sites)
                    || is_exactly(tableau, axis.other(), &self.judge.departments)
            })
        })
        .or_else(|| {
            only(&|axis| {
                is_known(tableau, axis, &self.judge.sites) || is_known(tableau, axis.other(), &self.judge.departments)
            })
        })
        .or_else(|| only(&|axis| self.has_demands_for(tableau, axis.other())))
        .or_else(|| {
            only(&|axis| {
                tableau.kind(axis) == Some(Table::Sites) || tableau.kind(axis.other()) == Some(Table::Departments)
            })
        })
        .or_else(|| {
            (has_one_set_of_names() || Heading::of(&tableau.corner()).key.starts_with("from")).then_some(Axis::Rows)
        });
        let offer = |axis: Axis| {
            let first: Vec<_> = tableau.names(axis).take(3).map(|name| format!("{name:?}")).collect();
            Choice::new(
                table.column_flag("site", axis.word()),
                format!("the {} ({}) are the depots", axis.word(), first.join(", ")),
            )
        };
        axis.ok_or_else(|| {
            tableau.block.error("nothing says which side of the matrix lists the depots").asking(Axis::BOTH.map(offer))
        })
    }
}

/// Where places are numbered, the shorter axis is always a part of the longer.
fn is_exactly(tableau: &Tableau, axis: Axis, names: &Names) -> bool {
    tableau.names(axis).count() == names.list.len() && tableau.names(axis).all(|name| names.find(name).is_some())
}
