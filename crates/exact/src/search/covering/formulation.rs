//! The rings as a linear program, and its solution as prices and frequencies of the Lagrangian.

use std::sync::Arc;

use conloc_engine::{Blocks, Choices, Prices, Program, Row, Simplex};

use super::rings::Ring;
use crate::search::context::Context;

/// Missing a row that must be met costs this many times as much as the best plan, or as any plan if there is none yet.
const HARD_PENALTY: f64 = 4.0;

/// The rows are the rings, the limit on sites and the budget.
pub(super) struct Formulation {
    pub rings: Arc<[Ring]>,
    /// By column.
    sites: Vec<usize>,
    /// By site. Those that were decided at the root have none.
    columns: Vec<Option<u32>>,
    /// In money: what 1 stands for, and what the sites that the root opened cost.
    unit: f64,
    constant: f64,
    /// The money that 1 stands for in the budget's row.
    budget_unit: f64,
    /// By ring.
    pub penalties: Vec<f64>,
    pub program: Arc<Program>,
}

impl Formulation {
    /// `root` are the choices that the rings were made for.
    pub fn new(rings: Vec<Ring>, root: &Choices, context: &Context) -> Self {
        let (prepared, lowest) = (context.prepared(), root.lowest_levels());
        let sites: Vec<_> = root.contenders().filter(|&site| root.domains[site].may_close).collect();
        let mut columns = vec![None; root.domains.len()];
        (0..).zip(&sites).for_each(|(column, &site)| columns[site] = Some(column));
        let cost = |site: usize| prepared.menus[site].cost[1];
        let upper = context.standing.upper().max(f64::MIN_POSITIVE.sqrt());
        let open = context.standing.best.iter().flat_map(|best| &best.levels).filter(|&&level| level > 0).count();
        let (unit, hard) = (upper / open.max(1) as f64, HARD_PENALTY * open.max(1) as f64);
        let constant = prepared.building_cost(&lowest);
        let budget_unit = sites.iter().map(|&site| cost(site)).fold(f64::MIN_POSITIVE.sqrt(), f64::max);

        let penalty = |ring: &Ring| ring.flows.iter().map(|&(flow, step)| prepared.amounts[flow] * step).sum::<f64>();
        let penalties: Vec<_> = rings.iter().map(penalty).collect();
        let row = |members: &mut dyn Iterator<Item = usize>, entry: &dyn Fn(usize) -> f64, need: f64, penalty: f64| {
            let entries = members.filter_map(|site| Some((columns[site]?, entry(site) as f32)));
            Row { entries: entries.filter(|entry| entry.1 != 0.0).collect(), need, penalty: penalty.min(hard) }
        };
        let ring_row = |(ring, penalty): (&Ring, &f64)| {
            row(&mut ring.sites.iter().map(|&site| site as usize), &|_| 1.0, 1.0, penalty / unit)
        };
        let mut rows: Vec<_> = rings.iter().zip(&penalties).map(ring_row).collect();
        let limit_row = |is_limited: bool, used: &dyn Fn(usize) -> f64, room: f64| {
            let members = &mut sites.iter().copied().filter(|_| is_limited);
            row(members, &|site| -used(site), if is_limited { -room } else { 0.0 }, hard)
        };
        let connections = |site: usize| prepared.menus[site].connections[1] as f64;
        let connections_left = prepared.max_sites as f64 - prepared.connections_of(&lowest) as f64;
        rows.push(limit_row(prepared.max_sites < usize::MAX, &connections, connections_left));
        let money_left = (prepared.budget - constant) / budget_unit;
        rows.push(limit_row(prepared.budget.is_finite(), &|site| cost(site) / budget_unit, money_left));
        let program = Arc::new(Program::new(sites.iter().map(|&site| cost(site) / unit).collect(), rows));
        Self { rings: rings.into(), sites, columns, unit, constant, budget_unit, penalties, program }
    }

    pub fn in_money(&self, value: f64) -> f64 {
        self.constant + value * self.unit
    }

    pub fn in_units(&self, money: f64) -> f64 {
        (money - self.constant) / self.unit
    }

    pub fn restrict(&self, simplex: &mut Simplex, choices: &Choices) {
        let bounds = |column: usize| {
            let domain = choices.domains[self.sites[column]];
            (f64::from(!domain.may_close), f64::from(domain.may_open()))
        };
        simplex.restrict(bounds);
    }

    pub fn set_frequencies(&self, simplex: &Simplex, choices: &Choices, blocks: &Blocks, frequencies: &mut [f32]) {
        frequencies.fill(0.0);
        for (site, domain) in choices.domains.iter().enumerate() {
            let undecided = self.columns[site].filter(|_| domain.may_close && domain.may_open());
            let value = undecided.map_or(f64::from(domain.may_open()), |column| simplex.values[column as usize]);
            frequencies[blocks.key(site, 0)] = 1.0 - value.clamp(0.0, 1.0) as f32;
            if domain.may_open() {
                frequencies[blocks.key(site, domain.low)] = value.clamp(0.0, 1.0) as f32;
            }
        }
    }

    /// The Lagrangian is worth at least as much at these prices as the program is at its own.
    pub fn set_prices(&self, simplex: &Simplex, blocks: &Blocks, prices: &mut Prices) {
        let amounts = &blocks.prepared.amounts;
        let paid = |row: usize| simplex.prices[row].max(0.0) * self.unit;
        let mut by_flow = vec![0.0; amounts.len()];
        for (row, ring) in self.rings.iter().enumerate().filter(|&(row, _)| paid(row) > 0.0) {
            match ring.flows.iter().find(|(_, step)| step.is_infinite()) {
                Some(&(flow, _)) => by_flow[flow] += paid(row) / amounts[flow],
                None => ring
                    .flows
                    .iter()
                    .for_each(|&(flow, step)| by_flow[flow] += step * (paid(row) / self.penalties[row])),
            }
        }
        prices.set_flows(blocks, |flow| by_flow[flow]);
        prices.budget = paid(self.rings.len() + 1) / self.budget_unit;
    }
}
