//! The mixed-integer program (5)-(9), written from the problem's own numbers and tied to no solver.

use conloc_engine::unserved_site;
use conloc_model::{Capacity, Problem, SiteStatus, SizeOption};

use super::settings::Formulation;

/// A variable between 0 and 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Column {
    /// x: the share of a flow that goes through a site.
    Share { flow: usize, site: usize },
    /// y: whether a site takes an option. Binary.
    Build { site: usize, option: usize, capacity: f64, connections: usize },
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
}

impl Row {
    /// Whether the row has no terms, and zero breaks it.
    pub(super) fn is_impossible(&self) -> bool {
        self.terms.is_empty() && (self.limit < 0.0 || (self.sense == Sense::Equal && self.limit > 0.0))
    }
}

#[derive(Debug, Clone, Default)]
pub struct Program {
    pub columns: Vec<Column>,
    pub objective: Vec<f64>,
    /// What every plan pays on top of the objective.
    pub constant: f64,
    pub rows: Vec<Row>,
}

impl Program {
    /// For continuous capacity this is step 1 of the two-step method: uncapacitated location.
    pub fn new(problem: &Problem, formulation: Formulation) -> Self {
        let continuous = problem.capacity() == Capacity::Continuous;
        let mut program = Self { constant: problem.unit_capacity_cost() * problem.peak_flow(), ..Self::default() };
        let builds = program.add_sites(problem);
        program.add_rules(problem);
        for (scenario, group) in problem.scenarios().iter().enumerate() {
            let mut loads = vec![Vec::new(); builds.len()];
            for flow in group.flows.clone().filter(|&flow| problem.amounts()[flow] > 0.0) {
                let amount = problem.amounts()[flow];
                let mut shares = Vec::new();
                for (site, unit_cost) in
                    problem.unit_costs(flow).iter().copied().chain(problem.unserved_cost()).enumerate()
                {
                    if unit_cost.is_infinite() || builds[site].is_empty() {
                        continue;
                    }
                    let share =
                        program.add_column(Column::Share { flow, site }, group.probability * amount * unit_cost);
                    shares.push((share, 1.0));
                    loads[site].push((share, amount));
                    if continuous || formulation == Formulation::Linked {
                        let terms = builds[site].iter().map(|&(build, _)| (build, -1.0)).chain([(share, 1.0)]);
                        program.add_row(format!("link_{flow}_{site}"), terms.collect(), Sense::AtMost, 0.0);
                    }
                }
                program.add_row(format!("assign_{flow}"), shares, Sense::Equal, 1.0); // (6)
            }
            for (site, mut terms) in loads.into_iter().enumerate().filter(|(_, terms)| !continuous && !terms.is_empty())
            {
                terms.extend(builds[site].iter().map(|&(build, capacity)| (build, -capacity)));
                program.add_row(format!("capacity_{scenario}_{site}"), terms, Sense::AtMost, 0.0); // (7)
            }
        }
        program
    }

    /// Returns each site's y columns with their capacities.
    fn add_sites(&mut self, problem: &Problem) -> Vec<Vec<(usize, f64)>> {
        let demand = problem.peak_flow();
        let mut builds = Vec::new();
        for (site, candidate) in problem.sites().iter().chain(&unserved_site(problem)).enumerate() {
            let sizes = match problem.capacity() {
                _ if candidate.status == SiteStatus::Closed => &[][..],
                Capacity::Continuous if site < problem.sites().len() => {
                    &[SizeOption::new(demand, candidate.install_cost)]
                }
                _ => &candidate.options,
            };
            let mut columns = Vec::new();
            for (option, size) in sizes.iter().enumerate() {
                // A huge capacity times the integrality tolerance would let flow through a closed site.
                let capacity = size.capacity.min(demand);
                columns.push((
                    self.add_column(Column::Build { site, option, capacity, connections: size.connections }, size.cost),
                    capacity,
                ));
            }
            let required = candidate.status == SiteStatus::Open;
            if required || columns.len() > 1 {
                let terms = columns.iter().map(|&(build, _)| (build, 1.0)).collect();
                self.add_row(
                    format!("one_size_{site}"),
                    terms,
                    if required { Sense::Equal } else { Sense::AtMost },
                    1.0,
                ); // (8)
            }
            builds.push(columns);
        }
        builds
    }

    /// Call while the only columns are y.
    fn add_rules(&mut self, problem: &Problem) {
        if let Some(limit) = problem.rules().max_sites {
            let count = |column: &Column| {
                if let Column::Build { connections, .. } = *column { connections as f64 } else { 0.0 }
            };
            let terms = self.columns.iter().map(count).enumerate().collect();
            self.add_row("max_sites".into(), terms, Sense::AtMost, limit as f64);
        }
        if let Some(budget) = problem.rules().budget {
            let terms = self.objective.iter().copied().enumerate().collect();
            self.add_row("budget".into(), terms, Sense::AtMost, budget - self.constant);
        }
    }

    pub(super) fn is_build(&self, column: usize) -> bool {
        matches!(self.columns[column], Column::Build { .. })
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
        self.rows.push(Row { name, terms, sense, limit });
    }
}
