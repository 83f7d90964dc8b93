//! The order of the solves, and the best plan and bound among them.

use conloc_engine::Monitor;
use conloc_model::{
    Anywhere, BuiltSite, Capacity, Infeasibility, Instance, InvalidInstance, Metric, Observer, Outcome, Plan, Point,
    Problem, Progress, Silent, StopRule, relative_gap,
};

use crate::cells;
use crate::plant::{Plant, position};
use crate::points::{distinct, lattice, rectilinear_grid};

/// The largest exact grid, and the largest other list of places, in flow-site pairs.
const GRID_PAIRS: usize = 12_000_000;
const SAMPLE_PAIRS: usize = 6_000_000;
/// The points of the main lattice (20 x 20), and of the coarse ones that give further starts.
const MAIN_LATTICE: usize = 400;
const COARSE_LATTICES: [usize; 3] = [64, 121, 196];
/// The main lattice may take a few seconds' work, and this share of the time left.
const MAIN_LATTICE_WORK: u64 = 10 * BRIEF;
const MAIN_LATTICE_TIME: f64 = 0.5;
const FIRST_CELLS: usize = 144;
const MAX_CELLS: usize = 2000;
const MAX_REFINEMENTS: usize = 10;
const MAX_MOVES: usize = 100;
/// The work allowed for a solve that need not end in a proof: a fraction of a second.
const BRIEF: u64 = 200_000_000;

/// One ordinary problem to solve.
pub struct Task<'a> {
    pub problem: &'a Problem,
    pub start: &'a [BuiltSite],
    pub stop: StopRule,
    pub work_limit: u64,
}

pub type Solver<'s, E> = dyn FnMut(Task, &mut dyn Observer) -> Result<Outcome, E> + 's;

struct Search<'a, 's, E> {
    plant: Plant<'a>,
    solver: &'a mut Solver<'s, E>,
    stop: &'a StopRule,
    monitor: Monitor<'a>,
    best: Option<Plan>,
    /// The points of the local optima found so far, newest last.
    pool: Vec<Point>,
}

/// Places connections. `start` lists connections with positions. The plan has not been through the checker.
pub fn place<E: From<InvalidInstance>>(
    instance: &Instance,
    anywhere: &Anywhere,
    start: &[BuiltSite],
    stop: &StopRule,
    observer: &mut dyn Observer,
    solver: &mut Solver<E>,
) -> Result<Outcome, E> {
    let monitor = Monitor::start(stop, observer);
    if let Some(cause) = too_little_capacity(instance.problem(), anywhere) {
        return Ok(monitor.finish_infeasible(cause));
    }
    let mut search =
        Search { plant: Plant::new(instance, anywhere)?, solver, stop, monitor, best: None, pool: Vec::new() };
    search.monitor.offer_bound(search.plant.direct_cost());
    // Every flow can reach every point, so what fits anywhere fits at one point.
    let at_one_point = search.solve_at(&[cells::centre(search.plant.regions[0])], &[], BRIEF, 1.0)?;
    if let Some(cause) = at_one_point.infeasibility.filter(|_| search.plant.stacks.complete) {
        return Ok(search.monitor.finish_infeasible(cause));
    }
    let given: Vec<_> = start
        .iter()
        .filter(|built| anywhere.allows(position(built)))
        .map(|built| built.loaded(built.capacity))
        .collect();
    if !given.is_empty() {
        search.start_from(&distinct(given.iter().map(position).collect()), &given, BRIEF, 1.0)?;
    }
    let Plant { metric, departments, regions, .. } = &search.plant;
    let grid = (*metric == Metric::Rectilinear)
        .then(|| rectilinear_grid(departments, regions, search.plant.places_within(GRID_PAIRS)));
    match grid.flatten() {
        Some(grid) => search.solve_grid(&grid)?,
        None => search.descend_and_refine()?,
    }
    Ok(search.monitor.finish(search.best))
}

fn too_little_capacity(problem: &Problem, anywhere: &Anywhere) -> Option<Infeasibility> {
    let (flow, limit) = (problem.peak_flow(), problem.rules().max_sites.map_or(f64::INFINITY, |limit| limit as f64));
    let largest = anywhere.offer.options.iter().map(|size| size.capacity).fold(0.0, f64::max);
    let capacity = if largest > 0.0 { limit * largest } else { 0.0 };
    let applies = problem.capacity() == Capacity::Discrete && problem.unserved_cost().is_none();
    (applies && capacity < flow * (1.0 - 1e-12)).then_some(Infeasibility::TooLittleCapacity { flow, capacity })
}

impl<E: From<InvalidInstance>> Search<'_, '_, E> {
    fn is_done(&self) -> bool {
        self.monitor.clock.expired() || self.monitor.gap_closed()
    }

    fn task<'t>(&self, problem: &'t Problem, start: &'t [BuiltSite], work_limit: u64, time_share: f64) -> Task<'t> {
        let left = self.monitor.clock.remaining();
        let limit = if time_share < 1.0 { left.mul_f64(time_share) } else { left };
        Task { problem, start, stop: self.stop.clone().with_time_limit(limit), work_limit }
    }

    fn best_sites(&self) -> Vec<BuiltSite> {
        self.best.iter().flat_map(|plan| plan.sites.clone()).collect()
    }

    fn offer(&mut self, plan: &Plan) {
        if self.best.as_ref().is_none_or(|best| plan.cost < best.cost) {
            self.monitor.offer_cost(plan.cost);
            self.best = Some(plan.clone());
        }
    }

    /// The outcome's plan is placed. Its bound holds for these points only.
    fn solve_at(
        &mut self,
        points: &[Point],
        from: &[BuiltSite],
        work_limit: u64,
        time_share: f64,
    ) -> Result<Outcome, E> {
        let (problem, start) = (self.plant.at_points(points)?, self.plant.start_at(points, from));
        let task = self.task(&problem, &start, work_limit, time_share);
        let mut outcome = (self.solver)(task, &mut Silent)?;
        outcome.plan = outcome.plan.map(|plan| self.plant.unstacked(&plan, points));
        outcome.plan.iter().for_each(|plan| self.offer(plan));
        Ok(outcome)
    }

    /// Solves at the points, then alternates Weber moves with routing until that gains nothing.
    fn start_from(&mut self, points: &[Point], from: &[BuiltSite], work_limit: u64, time_share: f64) -> Result<(), E> {
        if self.is_done() {
            return Ok(());
        }
        let Some(mut plan) = self.solve_at(points, from, work_limit, time_share)?.plan else { return Ok(()) };
        for _ in 0..MAX_MOVES {
            let points = self.plant.weber_points(&plan, || self.is_done());
            if plan.sites.iter().map(position).eq(points.iter().copied()) {
                break;
            }
            let problem = self.plant.moved(&plan, &points)?;
            let task = self.task(&problem, &[], BRIEF, 1.0);
            let Some(mut moved) = (self.solver)(task, &mut Silent)?.plan.filter(|moved| moved.cost < plan.cost) else {
                break;
            };
            moved.sites.iter_mut().for_each(|built| built.position = Some(points[built.site]));
            self.offer(&moved);
            if relative_gap(std::mem::replace(&mut plan, moved).cost, plan.cost) < 1e-7 {
                break;
            }
        }
        self.pool.extend(plan.sites.iter().map(position));
        Ok(())
    }

    fn start_from_lattice(&mut self, points: usize, work_limit: u64, time_share: f64) -> Result<(), E> {
        let points = lattice(&self.plant.regions, points.min(self.plant.places_within(SAMPLE_PAIRS)));
        self.start_from(&points, &[], work_limit, time_share)
    }

    /// The grid holds an optimum, so its bound is one for the whole region.
    fn solve_grid(&mut self, grid: &[Point]) -> Result<(), E> {
        for points in COARSE_LATTICES.into_iter().filter(|points| 4 * points < grid.len()) {
            self.start_from_lattice(points, BRIEF, 1.0)?;
            self.recombine()?;
        }
        if self.is_done() {
            return Ok(());
        }
        let (problem, start) = (self.plant.at_points(grid)?, self.plant.start_at(grid, &self.best_sites()));
        let (task, proves) = (self.task(&problem, &start, u64::MAX, 1.0), self.plant.stacks.complete);
        let mut pass_on = |now: Progress| {
            now.cost.into_iter().for_each(|cost| self.monitor.offer_cost(cost));
            self.monitor.offer_bound(if proves { now.bound } else { 0.0 });
        };
        let outcome = (self.solver)(task, &mut pass_on)?;
        pass_on(Progress::new(outcome.seconds, None, outcome.bound));
        outcome.plan.iter().for_each(|plan| self.offer(&self.plant.unstacked(plan, grid)));
        Ok(())
    }

    fn descend_and_refine(&mut self) -> Result<(), E> {
        self.start_from_lattice(COARSE_LATTICES[0], BRIEF, 1.0)?;
        let most_cells = self.plant.places_within(SAMPLE_PAIRS).min(MAX_CELLS);
        let mut cover = cells::cover(&self.plant.regions, FIRST_CELLS.min(most_cells));
        for round in 0..MAX_REFINEMENTS {
            let used = self.bound_by(&cover)?;
            if round == 0 {
                COARSE_LATTICES[1..].iter().try_for_each(|&points| self.start_from_lattice(points, BRIEF, 1.0))?;
                self.start_from_lattice(MAIN_LATTICE, MAIN_LATTICE_WORK, MAIN_LATTICE_TIME)?;
            }
            if used.is_empty() {
                break;
            }
            self.start_from(&distinct(used.iter().map(|&cell| cells::centre(cover[cell])).collect()), &[], BRIEF, 1.0)?;
            self.recombine()?;
            cover = cells::refined(&cover, &used);
            if cover.len() > most_cells {
                break;
            }
        }
        Ok(())
    }

    /// Chooses among the points of the local optima, which may mix the good parts of several.
    fn recombine(&mut self) -> Result<(), E> {
        if self.pool.is_empty() {
            return Ok(());
        }
        let sites = self.best_sites();
        let newest = self.pool.iter().rev().copied().take(self.plant.places_within(SAMPLE_PAIRS).min(MAIN_LATTICE));
        self.start_from(&distinct(newest.chain(sites.iter().map(position)).collect()), &sites, BRIEF, 1.0)
    }

    /// Solves the relaxation over cells that cover the region. Returns the cells that its plan uses.
    fn bound_by(&mut self, cover: &[conloc_model::Region]) -> Result<Vec<usize>, E> {
        if self.is_done() {
            return Ok(Vec::new());
        }
        let centres: Vec<_> = cover.iter().map(|&cell| cells::centre(cell)).collect();
        let (problem, start) = (self.plant.within_cells(cover)?, self.plant.start_at(&centres, &self.best_sites()));
        let mut task = self.task(&problem, &start, BRIEF, 1.0);
        // Precision far beyond the gap that the cells leave would be wasted.
        task.stop.gap =
            self.best.as_ref().map_or(task.stop.gap, |best| 0.03 * relative_gap(best.cost, self.monitor.bound()));
        let outcome = (self.solver)(task, &mut Silent)?;
        if self.plant.stacks.complete {
            self.monitor.offer_bound(outcome.bound);
        }
        Ok(outcome
            .plan
            .iter()
            .flat_map(|plan| &plan.sites)
            .map(|built| built.site / self.plant.stacks.sites_per_place())
            .collect())
    }
}
