//! The mixed-integer program (5)-(9), written from the problem's own numbers and tied to no solver.

use conloc_engine::{FLOW_ROUNDING, LoadCost, unserved_site};
use conloc_model::{Candidate, Capacity, Operation, Problem, SiteStatus, SizeOption};

use super::settings::Formulation;
use super::tangents::{Curve, Queue};

/// A variable between 0 and 1, except for a queue, which has no upper limit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Column {
    /// x: the share of a flow that goes through a site. Binary if flows may not be split.
    Share { flow: usize, site: usize },
    /// y: whether a site takes an option. Binary.
    Build { site: usize, option: usize, size: Size },
    /// z: whether a site takes any of its options. Binary, and only in the switched formulations.
    Open { site: usize },
    /// u: a site's load, as a share of the most that any of its sizes takes. Only with queues.
    Load { scenario: usize, site: usize },
    /// q: a site's expected queue, as far as tangents tell.
    Queue { scenario: usize, site: usize },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Size {
    pub stated_capacity: f64,
    /// Within the largest use, and no more than the total flow.
    pub most_load: f64,
    pub connections: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Equal,
    AtMost,
}

#[derive(Debug, Clone)]
pub struct Row {
    pub name: String,
    pub terms: Vec<(usize, f64)>,
    pub sense: Sense,
    pub limit: f64,
    pub role: Role,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Some loads (positive terms) fit the one size chosen at a site (negative terms).
    LoadLimit,
    Tangent,
    Other,
}

impl Row {
    /// Whether the row has no terms, and zero breaks it.
    pub(super) fn is_impossible(&self) -> bool {
        self.terms.is_empty() && (self.limit < 0.0 || (self.sense == Sense::Equal && self.limit > 0.0))
    }
}

/// One site's y columns.
type Builds = Vec<(usize, Size)>;

/// The columns that add up to whether a site is open: its z, or else its y.
type Openers = Vec<usize>;

#[derive(Debug, Clone, Default)]
pub struct Program {
    pub columns: Vec<Column>,
    pub objective: Vec<f64>,
    /// What every plan pays on top of the objective.
    pub constant: f64,
    pub rows: Vec<Row>,
    /// Whether x is binary.
    pub whole_flows: bool,
    pub(super) queues: Vec<Queue>,
}

impl Program {
    /// For continuous capacity this is step 1 of the two-step method: uncapacitated location.
    pub fn new(problem: &Problem, formulation: Formulation) -> Self {
        let continuous = problem.capacity() == Capacity::Continuous;
        let constant = problem.unit_capacity_cost() * problem.peak_flow() + problem.direct_cost();
        let mut program = Self { constant, whole_flows: problem.operation().no_split, ..Self::default() };
        let (builds, openers): (Vec<_>, Vec<_>) = program.add_sites(problem, formulation).into_iter().unzip();
        program.add_rules(problem);
        for scenario in 0..problem.scenarios().len() {
            let loads = program.add_flows(problem, scenario, &openers, continuous || formulation.has_links());
            for (site, (load, builds)) in loads.iter().zip(&builds).enumerate() {
                if !continuous && !load.is_empty() {
                    let sizes = builds.iter().map(|&(build, size)| (build, -size.most_load));
                    let terms = load.iter().copied().chain(sizes).collect();
                    program.add_limit(format!("capacity_{scenario}_{site}"), terms, Role::LoadLimit); // (7)
                }
                let Some(candidate) = problem.sites().get(site) else { continue };
                if candidate.min_load > 0.0 && !builds.is_empty() {
                    let least = builds.iter().map(|&(build, _)| (build, candidate.min_load));
                    let terms = least.chain(load.iter().map(|&(share, amount)| (share, -amount))).collect();
                    program.add_limit(format!("min_load_{scenario}_{site}"), terms, Role::Other);
                }
                program.add_queue(problem, scenario, site, load, builds);
            }
        }
        program
    }

    /// Returns the terms of each site's load.
    fn add_flows(
        &mut self,
        problem: &Problem,
        scenario: usize,
        openers: &[Openers],
        linked: bool,
    ) -> Vec<Vec<(usize, f64)>> {
        let group = &problem.scenarios()[scenario];
        let mut loads = vec![Vec::new(); openers.len()];
        for flow in group.flows.clone().filter(|&flow| problem.amounts()[flow] > 0.0) {
            let amount = problem.amounts()[flow];
            let handled =
                problem.unit_costs(flow).iter().zip(problem.sites()).map(|(cost, site)| cost + site.handling_cost);
            let mut shares = Vec::new();
            for (site, unit_cost) in handled.chain(problem.unserved_cost()).enumerate() {
                if unit_cost.is_infinite() || openers[site].is_empty() {
                    continue;
                }
                let share = self.add_column(Column::Share { flow, site }, group.probability * amount * unit_cost);
                shares.push((share, 1.0));
                loads[site].push((share, amount));
                if linked {
                    let terms = openers[site].iter().map(|&opener| (opener, -1.0)).chain([(share, 1.0)]);
                    self.add_limit(format!("link_{flow}_{site}"), terms.collect(), Role::LoadLimit);
                }
            }
            self.add_row(format!("assign_{flow}"), shares, Sense::Equal, 1.0); // (6)
        }
        loads
    }

    fn add_sites(&mut self, problem: &Problem, formulation: Formulation) -> Vec<(Builds, Openers)> {
        let mut sites = Vec::new();
        for (site, candidate) in problem.sites().iter().chain(&unserved_site(problem)).enumerate() {
            let builds = self.add_sizes(problem, site, candidate);
            let mut openers: Openers = builds.iter().map(|&(build, _)| build).collect();
            let mut terms: Vec<_> = openers.iter().map(|&build| (build, 1.0)).collect();
            let name = format!("one_size_{site}"); // (8)
            if candidate.status == SiteStatus::Open {
                self.add_row(name, terms, Sense::Equal, 1.0);
            } else if builds.len() > 1 && formulation.has_switches() {
                let switch = self.add_column(Column::Open { site }, 0.0);
                terms.push((switch, -1.0));
                self.add_row(name, terms, Sense::Equal, 0.0);
                openers = vec![switch];
            } else if builds.len() > 1 {
                self.add_row(name, terms, Sense::AtMost, 1.0);
            }
            sites.push((builds, openers));
        }
        sites
    }

    fn add_sizes(&mut self, problem: &Problem, site: usize, candidate: &Candidate) -> Builds {
        let (demand, is_real) = (problem.peak_flow(), site < problem.sites().len());
        let operation = if is_real { problem.operation() } else { Operation::default() };
        let offers = match problem.capacity() {
            _ if candidate.status == SiteStatus::Closed => &[][..],
            Capacity::Continuous if is_real => &[SizeOption::new(demand, candidate.install_cost)],
            _ => &candidate.options,
        };
        let mut columns = Vec::new();
        for (option, offer) in offers.iter().enumerate() {
            // A huge capacity times the integrality tolerance would let flow through a closed site.
            let most_load = LoadCost::new(offer.capacity, 0.0, operation).most.min(demand);
            if most_load >= candidate.min_load * (1.0 - FLOW_ROUNDING) {
                let size = Size { stated_capacity: offer.capacity, most_load, connections: offer.connections };
                columns.push((self.add_column(Column::Build { site, option, size }, offer.cost), size));
            }
        }
        columns
    }

    fn add_queue(&mut self, problem: &Problem, scenario: usize, site: usize, load: &[(usize, f64)], builds: &Builds) {
        let mut operation = problem.operation();
        let cost = problem.scenarios()[scenario].probability * operation.waiting_cost;
        let most_load = builds.iter().map(|(_, size)| size.most_load).fold(0.0, f64::max);
        if cost == 0.0 || load.is_empty() || most_load == 0.0 {
            return;
        }
        operation.waiting_cost = 1.0;
        let curve = |&(build, Size { stated_capacity, most_load, .. }): &(usize, Size)| {
            let mut queue = LoadCost::new(stated_capacity, 0.0, operation);
            queue.most = most_load;
            Curve { build, stated_capacity, queue }
        };
        let queue = Queue {
            scenario,
            site,
            load: self.add_column(Column::Load { scenario, site }, 0.0),
            length: self.add_column(Column::Queue { scenario, site }, cost),
            most_load,
            curves: builds.iter().map(curve).collect(),
            slopes: Vec::new(),
        };
        let terms = load.iter().copied().chain([(queue.load, -most_load)]).collect();
        self.add_limit(format!("load_{scenario}_{site}"), terms, Role::Other);
        let slopes = queue.first_slopes();
        self.queues.push(queue);
        for slope in slopes {
            self.add_tangent(self.queues.len() - 1, slope);
        }
    }

    /// `slope` is in units queueing per unit of load. False if that adds nothing.
    pub(super) fn add_tangent(&mut self, queue: usize, slope: f64) -> bool {
        let queue = &mut self.queues[queue];
        let name = format!("tangent_{}_{}_{}", queue.scenario, queue.site, queue.slopes.len());
        queue.new_tangent(slope).map(|terms| self.add_limit(name, terms, Role::Tangent)).is_some()
    }

    /// Call while the only columns are y and z.
    fn add_rules(&mut self, problem: &Problem) {
        if let Some(limit) = problem.rules().max_sites {
            let count = |column| (column, self.size(column).map_or(0.0, |size| size.connections as f64));
            let terms = (0..self.columns.len()).map(count).collect();
            self.add_row("max_sites".into(), terms, Sense::AtMost, limit as f64);
        }
        if let Some(budget) = problem.rules().budget {
            let terms = self.objective.iter().copied().enumerate().collect();
            self.add_row(
                "budget".into(),
                terms,
                Sense::AtMost,
                budget - problem.unit_capacity_cost() * problem.peak_flow(),
            );
        }
    }

    pub(super) fn is_build(&self, column: usize) -> bool {
        self.size(column).is_some()
    }

    /// `None` unless the column is a y.
    pub(super) fn size(&self, column: usize) -> Option<Size> {
        if let Column::Build { size, .. } = self.columns[column] { Some(size) } else { None }
    }

    pub(super) fn is_binary(&self, column: usize) -> bool {
        match self.columns[column] {
            Column::Build { .. } | Column::Open { .. } => true,
            Column::Share { .. } => self.whole_flows,
            Column::Load { .. } | Column::Queue { .. } => false,
        }
    }

    pub(super) fn largest_cost(&self) -> f64 {
        self.objective.iter().copied().fold(0.0, f64::max)
    }

    pub(super) fn add_column(&mut self, column: Column, cost: f64) -> usize {
        self.columns.push(column);
        self.objective.push(cost);
        self.columns.len() - 1
    }

    pub(super) fn add_row(&mut self, name: String, mut terms: Vec<(usize, f64)>, sense: Sense, limit: f64) {
        terms.retain(|&(_, coefficient)| coefficient != 0.0);
        self.rows.push(Row { name, terms, sense, limit, role: Role::Other });
    }

    /// Adds `terms <= 0`.
    fn add_limit(&mut self, name: String, mut terms: Vec<(usize, f64)>, role: Role) {
        terms.retain(|&(_, coefficient)| coefficient != 0.0);
        self.rows.push(Row { name, terms, sense: Sense::AtMost, limit: 0.0, role });
    }
}
