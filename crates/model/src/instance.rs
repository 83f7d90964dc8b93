//! A validated layout, together with the problem it poses.

use crate::access::{Access, Barrier};
use crate::distance::{DistanceTable, Ways, direct_flows};
use crate::error::{InvalidInstance, Item};
use crate::geometry::Metric;
use crate::layout::{Layout, Site};
use crate::names::NameIndex;
use crate::problem::{Candidate, Capacity, Problem, SizeOption};
use crate::trips::{DirectFlow, Trip, kinds_of, merge_flows};
use crate::validate::{finite, non_negative};

/// A layout known to be valid. Sites keep their order; flows are merged and sorted by their
/// departments, so the order in which the user listed them has no effect on the answer.
#[derive(Debug, Clone)]
pub struct Instance {
    layout: Layout,
    trips: Vec<Trip>,
    direct: Vec<DirectFlow>,
    kinds: Vec<String>,
    problem: Problem,
}

impl Instance {
    pub fn new(layout: Layout) -> Result<Self, InvalidInstance> {
        layout.anywhere.iter().try_for_each(|anywhere| anywhere.validate(&layout))?;
        Self::build(layout)
    }

    /// Also takes a layout whose free connections have been given sites.
    pub(crate) fn build(layout: Layout) -> Result<Self, InvalidInstance> {
        check_settings_and_positions(&layout)?;
        let departments = NameIndex::new("department", layout.departments.iter().map(|d| &*d.name), Item::Department)?;
        NameIndex::new("site", layout.sites.iter().map(|site| &*site.name), Item::Site)?;
        NameIndex::new("scenario", layout.scenarios.iter().map(|scenario| &*scenario.name), Item::Scenario)?;
        let kinds = kinds_of(&layout);
        let merged = merge_flows(&layout, &departments, &kinds)?;
        let (direct, through_sites): (Vec<_>, Vec<_>) =
            merged.into_iter().partition(|(trip, _)| trip.is_direct(&layout));
        let (trips, amounts): (Vec<_>, Vec<_>) = through_sites.into_iter().unzip();
        Problem::check_size(trips.len().max(layout.departments.len()), layout.sites.len())?;

        let access = Access::new(&layout, &kinds);
        access.validate()?;
        let offers = layout.sites.iter().map(candidate).collect();
        let mut problem = Problem::new(amounts, offers, unit_costs(&layout, &trips, &access)?)?
            .with_rules(layout.rules)?
            .with_operation(layout.operation)?
            .with_unserved_cost(layout.unserved_cost)?;
        if !layout.scenarios.is_empty() {
            let start = |scenario| trips.partition_point(|trip| trip.scenario < scenario);
            let sizes = layout
                .scenarios
                .iter()
                .enumerate()
                .map(|(index, scenario)| (scenario.probability, start(index + 1) - start(index)));
            problem = problem.with_scenarios(&sizes.collect::<Vec<_>>())?;
        }
        if layout.capacity == Capacity::Continuous {
            problem = problem.continuous(layout.unit_capacity_cost)?;
        }
        let direct = direct_flows(&layout, direct)?;
        let probability = |flow: &DirectFlow| problem.scenarios()[flow.trip.scenario].probability;
        let direct_cost =
            direct.iter().fold(0.0, |sum, flow| sum + probability(flow) * flow.amount * layout.alpha * flow.distance);
        Ok(Self { layout, trips, direct, kinds, problem: problem.with_direct_cost(direct_cost)? })
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    pub fn rename(&mut self, name: impl Into<String>) {
        self.layout.name = name.into();
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// One entry per flow of the problem, in ascending order.
    pub fn trips(&self) -> &[Trip] {
        &self.trips
    }

    /// The names of the departments that a flow of the problem leaves and reaches. A delivery leaves none: "".
    pub fn flow_names(&self, flow: usize) -> (&str, &str) {
        self.ends_of(&self.trips[flow])
    }

    /// The same for any trip, such as that of a direct flow.
    pub fn ends_of(&self, trip: &Trip) -> (&str, &str) {
        let name = |department: usize| &*self.layout.departments[department].name;
        (if trip.is_delivery { "" } else { name(trip.from) }, name(trip.to))
    }

    /// The kinds that flows have, in alphabetical order.
    pub fn kinds(&self) -> &[String] {
        &self.kinds
    }

    pub fn kind_of(&self, trip: &Trip) -> Option<&str> {
        trip.kind.map(|kind| &*self.kinds[kind])
    }

    /// The flows within a zone, which are no part of the problem but for their cost.
    pub fn direct_flows(&self) -> &[DirectFlow] {
        &self.direct
    }

    /// For each site, what keeps a flow of the problem from using it. It finds the distances anew, so it is for messages.
    pub fn barriers(&self, flow: usize) -> Vec<Option<Barrier>> {
        let (trip, access) = (&self.trips[flow], Access::new(&self.layout, &self.kinds));
        let Ok(ways) = Ways::new(&self.layout) else { return Vec::new() };
        ways.through_sites(trip)
            .zip(&self.layout.sites)
            .map(|((_, length), site)| access.barrier(trip, site, length))
            .collect()
    }

    /// The length of each trip through a site, laid out like the unit costs, and infinite where those are.
    #[doc(hidden)]
    pub fn trip_lengths(&self) -> Result<Vec<f64>, InvalidInstance> {
        let distances = DistanceTable::new(&self.layout)?;
        let of_flow = |(flow, trip)| distances.lengths(trip).zip(self.problem.unit_costs(flow));
        let pairs = self.trips.iter().enumerate().flat_map(of_flow);
        Ok(pairs.map(|(length, cost)| if cost.is_finite() { length } else { f64::INFINITY }).collect())
    }

    /// The probability of the scenario that a flow of the problem belongs to.
    pub fn probability(&self, flow: usize) -> f64 {
        self.problem.scenarios()[self.trips[flow].scenario].probability
    }

    /// `None` if the flows are certain.
    pub fn scenario_name(&self, flow: usize) -> Option<&str> {
        self.layout.scenarios.get(self.trips[flow].scenario).map(|scenario| &*scenario.name)
    }

    pub fn site_name(&self, site: usize) -> &str {
        &self.layout.sites[site].name
    }
}

fn check_settings_and_positions(layout: &Layout) -> Result<(), InvalidInstance> {
    non_negative(layout.alpha, Item::Whole, "alpha")?;
    non_negative(layout.unit_capacity_cost, Item::Whole, "unit_capacity_cost")?;
    let departments = layout.departments.iter().enumerate().map(|(i, d)| (Item::Department(i), d.position));
    let sites = layout.sites.iter().enumerate().map(|(k, site)| (Item::Site(k), site.position));
    for (item, position) in
        departments.chain(sites).chain(layout.junctions.iter().map(|junction| (Item::Whole, Some(junction.position))))
    {
        if let Some(point) = position {
            finite(point.x, item, "x")?;
            finite(point.y, item, "y")?;
            for (field, value, limit) in [("lat", point.y, 90.0), ("lon", point.x, 360.0)] {
                if layout.metric == Metric::GreatCircle && value.abs() > limit {
                    let cause =
                        format!("{field} is {value}, but must be from -{limit} to {limit}; are lat and lon swapped?");
                    return Err(InvalidInstance::new(item, field, cause));
                }
            }
        }
    }
    for (index, site) in layout.sites.iter().enumerate() {
        non_negative(site.existing.unwrap_or(0.0), Item::Site(index), "existing")?;
    }
    Ok(())
}

/// What exists is one more size.
fn candidate(site: &Site) -> Candidate {
    let mut offer = site.offer.clone();
    offer.options.extend(site.existing_capacity().map(|capacity| SizeOption::new(capacity, 0.0)));
    offer
}

fn unit_costs(layout: &Layout, trips: &[Trip], access: &Access) -> Result<Vec<f64>, InvalidInstance> {
    let ways = Ways::new(layout)?;
    let mut costs = Vec::with_capacity(trips.len() * layout.sites.len());
    for trip in trips {
        let priced = |((price, length), site): ((f64, f64), &Site)| {
            // With alpha = 0 a forbidden pair must stay forbidden, not become NaN.
            let is_barred =
                length.is_infinite() || access.is_restricted && access.barrier(trip, site, length).is_some();
            if is_barred { f64::INFINITY } else { layout.alpha * price }
        };
        costs.extend(ways.through_sites(trip).zip(&layout.sites).map(priced));
    }
    Ok(costs)
}
