//! Amounts and capacities that make no sense together.

use std::collections::BTreeMap;

use conloc_model::{Flow, Item};
use conloc_sheets::{Choice, InputError};

use super::Doubts;
use crate::settings::NONE;
use crate::table::Table;
use crate::vocabulary::EXISTING;

/// A single row is taken for a sum only if it adds up this many others. Fewer do so by chance.
const FEWEST_SUMMED: usize = 3;
/// What exists is suspect as a round year if it is this many times the largest size.
const OUTSIZED: f64 = 3.0;
const MAX_FLAGS: usize = 12;

fn is_sum(amount: f64, sum: f64) -> bool {
    sum > 0.0 && (amount - sum).abs() <= 1e-9 * sum
}

/// The rows that each add up a run of rows before them, if the whole list is made of such runs. The last may add up all.
fn closing_sums<'f>(flows: impl Iterator<Item = &'f Flow>) -> Vec<&'f Flow> {
    let (mut sums, mut run, mut count, mut all, mut summed) = (Vec::new(), 0.0, 0, 0.0, 0);
    for flow in flows {
        if count >= 2 && is_sum(flow.amount, run) || count == 0 && sums.len() > 1 && is_sum(flow.amount, all) {
            sums.push(flow);
            (run, count, summed) = (0.0, 0, summed + count);
        } else {
            (run, count, all) = (run + flow.amount, count + 1, all + flow.amount);
        }
    }
    if count == 0 && summed >= FEWEST_SUMMED { sums } else { Vec::new() }
}

impl Doubts<'_> {
    pub(super) fn nothing_to_route(&self) -> Option<InputError> {
        let cause = match self.instance.direct_flows() {
            _ if self.instance.problem().peak_flow() > 0.0 => return None,
            [] => return Some(self.of_the_whole("nothing moves: there is no flow or demand above 0")),
            _ => "every flow stays within its zone, so none needs a site",
        };
        let no_zones = Choice::new(Table::Departments.column_flag("zone", NONE), "all flows pass a site");
        Some(self.of_the_whole(cause).asking(self.is_from_tables().then_some(no_zones)))
    }

    pub(super) fn sums_among_the_demands(&self) -> Option<InputError> {
        let flows = &self.instance.layout().flows;
        let demands = || flows.iter().filter(|flow| flow.is_delivery && flow.amount > 0.0);
        let total: f64 = demands().map(|flow| flow.amount).sum();
        let of_all_others = || {
            demands()
                .filter(|flow| is_sum(2.0 * flow.amount, total))
                .filter(|_| demands().count() > FEWEST_SUMMED)
                .collect()
        };
        let is_at_an_end = |flow: &&Flow| [demands().next(), demands().next_back()].contains(&Some(flow));
        let ways: [Vec<_>; 3] = [closing_sums(demands()), closing_sums(demands().rev()), of_all_others()];
        let sums = ways.into_iter().find(|sums| sums.iter().any(is_at_an_end))?;
        let more = if sums.len() > 1 { format!(", and so are {} more", sums.len() - 1) } else { String::new() };
        let table = if self.readings.iter().any(|reading| reading.table == Table::Demands) {
            Table::Demands
        } else {
            Table::Departments
        };
        let skip = Choice::of_flags(sums.iter().map(|flow| table.skip_flag(&flow.to)), "such a row is a total");
        let cause = format!("the demand of {:?} is the sum of others{more}, yet counts beside them", sums[0].to);
        Some(self.of_the_whole(cause).asking((self.is_from_tables() && sums.len() <= MAX_FLAGS).then_some(skip)))
    }

    /// Wherever it stands, its amount is that of the other kinds together.
    pub(super) fn kind_of_sums(&self) -> Option<InputError> {
        let (instance, mut by_ends) = (self.instance, BTreeMap::<_, Vec<_>>::new());
        let through_sites = instance.trips().iter().zip(instance.problem().amounts().iter().copied());
        for (trip, amount) in through_sites
            .chain(instance.direct_flows().iter().map(|flow| (&flow.trip, flow.amount)))
            .filter(|(trip, _)| trip.kind.is_some())
        {
            by_ends.entry((trip.scenario, trip.from, trip.to, trip.is_delivery)).or_default().push((trip, amount));
        }
        // By kind: how many rows it adds up, and whether it ever fails to.
        let mut records = vec![(0, 0, false); instance.kinds().len()];
        for flows in by_ends.values() {
            let total: f64 = flows.iter().map(|flow| flow.1).sum();
            for &(trip, amount) in flows {
                let (summed, largest, has_failed) = &mut records[trip.kind?];
                (*summed, *largest) = (*summed + flows.len() - 1, (flows.len() - 1).max(*largest));
                *has_failed |= !is_sum(2.0 * amount, total);
            }
        }
        let kind = &instance.kinds()[records
            .iter()
            .position(|&(summed, largest, has_failed)| summed >= FEWEST_SUMMED && largest > 1 && !has_failed)?];
        let table = if instance.layout().is_of_depots() { Table::Demands } else { Table::Flows };
        let skip = self.is_from_tables().then(|| Choice::new(table.skip_flag(kind), "such rows are totals"));
        Some(
            self.of_the_whole(format!(
                "the kind {kind:?} is always the sum of the other kinds, yet counts beside them"
            ))
            .asking(skip),
        )
    }

    pub(super) fn years_as_capacity(&self) -> Option<InputError> {
        let sites = &self.instance.layout().sites;
        let existing = || sites.iter().filter_map(|site| site.existing_capacity());
        let largest = sites.iter().flat_map(|site| &site.offer.options).map(|size| size.capacity).fold(0.0, f64::max);
        let are_years = existing().all(|amount| amount.fract() == 0.0 && (1900.0..=2100.0).contains(&amount));
        let is_telling = existing().any(|amount| amount % 50.0 != 0.0 || largest > 0.0 && amount > OUTSIZED * largest);
        let first =
            sites.iter().position(|site| site.existing_capacity().is_some()).filter(|_| are_years && is_telling)?;
        let cause = format!(
            "what exists at {:?} is taken as a capacity of {}, which looks like a year",
            sites[first].name,
            existing().next()?
        );
        let ignore =
            self.is_from_tables().then(|| Choice::new(Table::Sites.column_flag(EXISTING.name, NONE), "it is one"));
        self.settings
            .column(Table::Sites, EXISTING.name)
            .is_none()
            .then(|| self.at(Item::Site(first), cause).asking(ignore))
    }
}
