//! Between the plane and ordinary problems: places become sites, and their plans become connections.

use std::collections::BTreeMap;

use conloc_model::{
    Anywhere, BuiltSite, Candidate, Instance, InvalidInstance, MAX_SITES, Metric, Plan, Point, Problem, Region, Route,
    SiteStatus, SizeOption,
};

use crate::cells::shortest_trip;
use crate::points::bounding_rectangle;
use crate::stacks::Stacks;
use crate::weber::best_point;

pub(crate) struct Plant<'a> {
    instance: &'a Instance,
    pub metric: Metric,
    pub departments: Vec<Point>,
    /// Without limits, the rectangle around the departments: moving a connection into it shortens every trip.
    pub regions: Vec<Region>,
    pub stacks: Stacks,
}

/// Every connection of a placed plan has one.
pub(crate) fn position(built: &BuiltSite) -> Point {
    built.position.unwrap_or(Point { x: 0.0, y: 0.0 })
}

impl<'a> Plant<'a> {
    pub fn new(instance: &'a Instance, anywhere: &Anywhere) -> Result<Self, InvalidInstance> {
        let departments: Vec<_> =
            instance.layout().departments.iter().filter_map(|department| department.position).collect();
        Ok(Self {
            instance,
            metric: instance.layout().metric,
            regions: anywhere.regions.clone().unwrap_or_else(|| vec![bounding_rectangle(&departments)]),
            departments,
            stacks: Stacks::new(&anywhere.offer, instance.problem())?,
        })
    }

    /// The most places for which a problem stays below this many pairs. A size weighs as much as several flows.
    pub fn places_within(&self, pairs: usize) -> usize {
        let (problem, sites) = (self.instance.problem(), self.stacks.sites_per_place());
        let weight = problem.amounts().len() * sites + 8 * self.stacks.sizes_per_place() * problem.scenarios().len();
        (pairs / weight.max(1)).min((MAX_SITES - 1) / sites).max(1)
    }

    /// What the flows would cost if none made a detour and nothing had to be built.
    pub fn direct_cost(&self) -> f64 {
        let (problem, alpha) = (self.instance.problem(), self.instance.layout().alpha);
        let cost = |(trip, amount): (&conloc_model::Trip, &f64)| {
            let direct = alpha * self.metric.distance(self.departments[trip.from], self.departments[trip.to]);
            problem.scenarios()[trip.scenario].probability
                * amount
                * direct.min(problem.unserved_cost().unwrap_or(direct))
        };
        self.instance.trips().iter().zip(problem.amounts()).map(cost).sum::<f64>() * (1.0 - 1e-12)
    }

    fn problem<P: Copy>(
        &self,
        places: &[P],
        sites: Vec<Candidate>,
        length: impl Fn(Point, P, Point) -> f64,
    ) -> Result<Problem, InvalidInstance> {
        Problem::check_size(self.instance.trips().len(), sites.len())?;
        let (copies, alpha) = (sites.len() / places.len().max(1), self.instance.layout().alpha);
        let mut costs = Vec::with_capacity(self.instance.trips().len() * sites.len());
        for trip in self.instance.trips() {
            let (from, to) = (self.departments[trip.from], self.departments[trip.to]);
            costs.extend(places.iter().flat_map(|&place| std::iter::repeat_n(alpha * length(from, place, to), copies)));
        }
        self.instance.problem().with_sites(sites, costs)
    }

    fn stacked(&self, places: usize) -> Vec<Candidate> {
        (0..places).flat_map(|_| self.stacks.candidates()).collect()
    }

    fn trip(&self) -> impl Fn(Point, Point, Point) -> f64 {
        |from, point, to| self.metric.distance(from, point) + self.metric.distance(point, to)
    }

    pub fn at_points(&self, points: &[Point]) -> Result<Problem, InvalidInstance> {
        self.problem(points, self.stacked(points.len()), self.trip())
    }

    /// A relaxation of every placement within the cells.
    pub fn within_cells(&self, cells: &[Region]) -> Result<Problem, InvalidInstance> {
        self.problem(cells, self.stacked(cells.len()), |from, cell, to| shortest_trip(self.metric, from, to, cell))
    }

    /// The plan's connections with their sizes, at other points.
    pub fn moved(&self, plan: &Plan, points: &[Point]) -> Result<Problem, InvalidInstance> {
        let install_cost = self.stacks.candidates().next().map_or(0.0, |site| site.install_cost);
        let fixed = |built: &BuiltSite| {
            let mut site = Candidate::new(vec![SizeOption::new(built.capacity, built.cost)], install_cost);
            site.status = SiteStatus::Open;
            site
        };
        self.problem(points, plan.sites.iter().map(fixed).collect(), self.trip())
    }

    /// Each connection's best point for the flows it carries now.
    pub fn weber_points(&self, plan: &Plan, out_of_time: impl Fn() -> bool) -> Vec<Point> {
        let mut pulls = vec![BTreeMap::new(); plan.sites.len()];
        for route in &plan.routes {
            let trip = self.instance.trips()[route.flow];
            for department in [trip.from, trip.to] {
                *pulls[route.site].entry(department).or_insert(0.0) +=
                    route.amount * self.instance.probability(route.flow);
            }
        }
        let best = |(built, pulls): (&BuiltSite, BTreeMap<usize, f64>)| {
            let pulls: Vec<_> =
                pulls.into_iter().map(|(department, weight)| (self.departments[department], weight)).collect();
            if out_of_time() {
                position(built)
            } else {
                best_point(self.metric, &pulls, &self.regions, position(built))
            }
        };
        plan.sites.iter().zip(pulls).map(best).collect()
    }

    /// Sizes to start from: each connection goes to the nearest of the points.
    pub fn start_at(&self, points: &[Point], connections: &[BuiltSite]) -> Vec<BuiltSite> {
        let mut by_place: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for built in connections {
            let away = |&place: &usize| self.metric.distance(points[place], position(built));
            by_place
                .entry((0..points.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0))
                .or_default()
                .push(built);
        }
        by_place.into_iter().map(|(place, connections)| self.stacks.covering(place, &connections)).collect()
    }

    /// Takes a plan for [`at_points`](Self::at_points) apart into single connections, filled one after another.
    pub fn unstacked(&self, stacked: &Plan, points: &[Point]) -> Plan {
        let mut plan = Plan::new(Vec::new(), Vec::new(), stacked.cost);
        plan.unserved.clone_from(&stacked.unserved);
        for built in &stacked.sites {
            let first = plan.sites.len();
            for part in self.stacks.parts(built) {
                let mut connection = BuiltSite::new(plan.sites.len(), part.capacity, part.cost);
                connection.position = Some(points[built.site / self.stacks.sites_per_place()]);
                plan.sites.push(connection);
            }
            let (mut scenario, mut site, mut load) = (0, first, 0.0);
            for route in stacked.routes.iter().filter(|route| route.site == built.site) {
                if self.instance.trips()[route.flow].scenario != scenario {
                    (scenario, site, load) = (self.instance.trips()[route.flow].scenario, first, 0.0);
                }
                let mut left = route.amount;
                while left > 0.0 {
                    let room =
                        if site + 1 == plan.sites.len() { f64::INFINITY } else { plan.sites[site].capacity - load };
                    let amount = left.min(room);
                    plan.routes.push(Route::new(route.flow, site, amount));
                    (left, load) = (left - amount, load + amount);
                    plan.sites[site].load = plan.sites[site].load.max(load);
                    if amount == room {
                        (site, load) = (site + 1, 0.0);
                    }
                }
            }
            // They fill in order, so any that carry nothing come last.
            while let Some(idle) = plan.sites.pop_if(|connection| connection.load == 0.0) {
                plan.cost -= idle.cost;
            }
        }
        plan.routes.retain(|route| route.amount > 0.0);
        plan.routes.sort_by_key(|route| (route.flow, route.site));
        plan
    }
}
