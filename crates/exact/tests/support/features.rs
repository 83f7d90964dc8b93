//! Adds a real plant's features to a random problem.

use conloc_model::{Capacity, Operation, Problem};

use super::random_problem::{Dice, Numbers, Shape};

#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub max_use: bool,
    pub min_load: bool,
    pub handling: bool,
    pub queues: bool,
    pub direct_cost: bool,
    pub unserved: bool,
    pub no_split: bool,
}

impl Features {
    /// Each feature, and none of the others. Flows may be split.
    pub fn each_alone() -> [Self; 5] {
        let none = Self::default();
        [
            Self { max_use: true, ..none },
            Self { min_load: true, ..none },
            Self { handling: true, ..none },
            Self { queues: true, ..none },
            Self { direct_cost: true, ..none },
        ]
    }

    /// New numbers are in proportion to the problem's own. With [`Numbers::Tied`] they are round, so that limits are met exactly.
    pub fn draw(&self, shape: Shape, seed: u64) -> Problem {
        let (problem, dice) = (shape.draw(seed), &mut Dice::new(!seed));
        let unit_costs: Vec<_> =
            (0..problem.amounts().len()).flat_map(|flow| problem.unit_costs(flow)).copied().collect();
        let unit_cost = unit_costs.iter().copied().find(|cost| cost.is_finite() && *cost > 0.0).unwrap_or(1.0);
        let peak = problem.peak_flow();
        let quietest = problem.total_flows().fold(peak, f64::min);
        let is_tied = shape.numbers == Numbers::Tied;
        let up_to =
            |dice: &mut Dice, most: f64| if is_tied { (most * dice.unit()).round() } else { most * dice.unit() };

        let mut sites = problem.sites().to_vec();
        for site in &mut sites {
            if self.handling && !dice.one_in(4) {
                site.handling_cost = up_to(dice, 2.0 * unit_cost);
            }
            if self.min_load && !dice.one_in(3) {
                let most = [0.3 * quietest, 0.7 * quietest, 0.7 * quietest, peak][dice.below(4)];
                site.min_load = up_to(dice, most);
            }
        }
        let mut operation = Operation::default();
        operation.no_split = self.no_split;
        let is_discrete = problem.capacity() == Capacity::Discrete;
        if self.max_use && is_discrete {
            operation.max_use = if is_tied { [0.5, 0.75, 0.8][dice.below(3)] } else { 0.5 + 0.499 * dice.unit() };
        }
        if self.queues && is_discrete {
            operation.waiting_cost = unit_cost * peak * 10f64.powf(4.0 * dice.unit() - 3.5);
            operation.service_cv = [0.0, 0.5, 1.0, 3.0][dice.below(4)];
        }
        let direct_cost = if self.direct_cost { up_to(dice, 3.0 * unit_cost * peak) } else { 0.0 };
        let unserved_cost = (self.unserved && is_discrete).then(|| up_to(dice, 8.0 * unit_cost));
        let problem = problem.with_sites(sites, unit_costs).unwrap().with_operation(operation).unwrap();
        problem.with_direct_cost(direct_cost).unwrap().with_unserved_cost(unserved_cost).unwrap()
    }
}

/// Random features, with random rules, forbidden pairs and scenarios. The counts and numbers are those of `base`.
pub fn mix(base: Shape, no_split: bool, seed: u64) -> Problem {
    let dice = &mut Dice::new(seed ^ 0x5eed_0000_0000);
    let continuous = dice.one_in(8);
    let shape = Shape {
        continuous,
        forbidden_pairs: dice.one_in(2),
        fixed_sites: dice.one_in(3),
        max_sites: dice.one_in(4),
        budget: dice.one_in(4),
        one_list: dice.one_in(6),
        scenarios: if continuous { 1 } else { [1, 1, 2, 3][dice.below(4)] },
        ..base
    };
    let features = Features {
        max_use: dice.one_in(3),
        min_load: dice.one_in(2),
        handling: dice.one_in(2),
        queues: dice.one_in(2),
        direct_cost: dice.one_in(3),
        unserved: dice.one_in(3),
        no_split,
    };
    features.draw(shape, seed)
}
