//! What a budget leaves: the covering knapsack, with building costs as its values.

use conloc_engine::{Blocks, Choices, Clock, Cover, Level, LevelValues, Thoroughness};

/// The cover's sums may be off by this share.
const ROUNDING: f64 = 1e-10;
/// The search for a cheapest cover tries these numbers of states in turn, as far as states times levels stays below the effort.
const STATES: [usize; 3] = [100, 2_000, 40_000];
const MAX_EFFORT: usize = 20_000_000;

#[derive(Clone)]
pub(in crate::search) struct Budget<'a> {
    blocks: &'a Blocks<'a>,
    /// By site and level.
    costs: Vec<f64>,
    cover: Cover,
}

impl<'a> Budget<'a> {
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        let costs = blocks.prepared.menus.iter().flat_map(|menu| menu.cost.iter().copied()).collect();
        Self { blocks, costs, cover: Cover::default() }
    }

    /// Removes the levels that no cover within the budget can have. False if there is no such cover.
    pub fn narrow(&mut self, choices: &mut Choices, clock: &Clock) -> bool {
        let prepared = self.blocks.prepared;
        self.cover.restrict(prepared, &choices.domains, prepared.max_sites);
        let least = self.cover.minimise(
            LevelValues { values: &self.costs, starts: &self.blocks.level_starts },
            Thoroughness::within(0.0),
        );
        clock.spend(std::mem::take(&mut self.cover.work));
        let Cover { lp_value, price, connection_price, .. } = self.cover;
        let limit = prepared.budget + ROUNDING * (prepared.budget + self.cover.magnitude(prepared));
        if least > limit {
            return false;
        }
        for (domain, menu) in choices.domains.iter_mut().zip(&prepared.menus).filter(|(domain, _)| !domain.is_fixed()) {
            let reduced = |level: Level| {
                let level = level as usize;
                menu.cost[level] - price * menu.capacity[level] + connection_price * menu.connections[level] as f64
            };
            let least = domain.levels().map(reduced).fold(f64::INFINITY, f64::min);
            *domain = domain.trimmed(|level| lp_value + (reduced(level) - least) * (1.0 - ROUNDING) > limit);
        }
        choices.domains.iter().all(|domain| !domain.is_empty())
    }

    /// A cover that obeys the rules, if a long search finds one.
    pub fn affordable_cover(&mut self, choices: &Choices, clock: &Clock) -> Option<Vec<Level>> {
        let prepared = self.blocks.prepared;
        self.cover.restrict(prepared, &choices.domains, prepared.max_sites);
        for states in STATES {
            let values = LevelValues { values: &self.costs, starts: &self.blocks.level_starts };
            let least = self.cover.minimise(
                values,
                Thoroughness {
                    states: states.min(MAX_EFFORT / self.costs.len()).max(2),
                    persists: true,
                    ..Thoroughness::within(0.0)
                },
            );
            clock.spend(std::mem::take(&mut self.cover.work));
            if least.is_finite() && prepared.obeys_rules(&self.cover.levels) {
                return Some(self.cover.levels.clone());
            } else if least > prepared.budget || clock.expired() {
                break;
            }
        }
        None
    }
}
