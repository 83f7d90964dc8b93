//! A choice of sizes near the averaged solution that covers the flow with little to spare.

use conloc_engine::{Choices, Cover, Level, LevelValues, SplitAscent, Thoroughness};

/// The share of capacity's price that another site can take over, and the least share of a cost difference that counts.
const MOVABLE_SHARE: f64 = 0.8;
const MIN_DIFFERENCE: f64 = 0.1;
/// Nearness to the averaged solution, against the price of spare capacity.
const NEARNESS_WEIGHT: f64 = 0.5;
/// Capacity is tight below this multiple of the flow.
const TIGHT_CAPACITY: f64 = 1.05;
/// The states with which the cover is sought.
const STATES: usize = 50;
/// While the choice is over budget, building is made dearer by these multiples of its cost.
const BUDGET_PENALTIES: [f64; 10] = [0.02, 0.1, 0.4, 1.0, 2.0, 4.0, 8.0, 20.0, 100.0, 1e4];

/// `None` if no choice covers the flow.
pub fn rounded(ascent: &SplitAscent, frequencies: &[f32], choices: &Choices) -> Option<Vec<Level>> {
    rounded_at(price_of_spare_capacity(ascent), ascent, frequencies, choices)
}

/// The same, however much capacity is left over.
pub fn nearest(ascent: &SplitAscent, frequencies: &[f32], choices: &Choices) -> Option<Vec<Level>> {
    rounded_at(0.0, ascent, frequencies, choices)
}

/// Spare capacity counts at `price`.
fn rounded_at(price: f64, ascent: &SplitAscent, frequencies: &[f32], choices: &Choices) -> Option<Vec<Level>> {
    let (blocks, prepared) = (ascent.lagrangian.blocks, ascent.lagrangian.blocks.prepared);
    let (mut values, connection_price) = (vec![0.0; blocks.level_count()], ascent.lagrangian.cover.connection_price);
    for (site, domain) in choices.domains.iter().enumerate() {
        let (menu, start) = (&prepared.menus[site], blocks.level_starts[site]);
        // Capacity can move between sites; the rest of a cost difference is what the site is for.
        let distance = |a: usize, b: usize| {
            let (cost, capacity) = ((menu.cost[a] - menu.cost[b]).abs(), (menu.capacity[a] - menu.capacity[b]).abs());
            let cost = cost + connection_price * menu.connections[a].abs_diff(menu.connections[b]) as f64;
            (cost - MOVABLE_SHARE * price * capacity).max(MIN_DIFFERENCE * cost) + 1e-9 * blocks.price_unit * capacity
        };
        let levels = || domain.levels().map(usize::from);
        for level in levels() {
            let mean_distance: f64 =
                levels().map(|other| f64::from(frequencies[start + other]) * distance(level, other)).sum();
            values[start + level] = NEARNESS_WEIGHT * mean_distance + price * menu.capacity[level];
        }
    }
    let mut cover = Cover::default();
    cover.restrict(prepared, &choices.domains, prepared.max_sites);
    for penalty in BUDGET_PENALTIES.into_iter().chain([0.0]) {
        if cover
            .minimise(
                LevelValues { values: &values, starts: &blocks.level_starts },
                Thoroughness {
                    states: ascent.prices.cover_states(STATES),
                    persists: true,
                    ..Thoroughness::within(0.0)
                },
            )
            .is_infinite()
        {
            return None;
        } else if prepared.building_cost(&cover.levels) <= prepared.budget {
            break;
        }
        let costs = prepared.menus.iter().flat_map(|menu| &menu.cost);
        values.iter_mut().zip(costs).for_each(|(value, cost)| *value += penalty * cost);
    }
    Some(cover.levels)
}

/// The mean price of capacity if the averaged solution has none to spare, and otherwise 0.
fn price_of_spare_capacity(ascent: &SplitAscent) -> f64 {
    let (blocks, prepared) = (ascent.lagrangian.blocks, ascent.lagrangian.blocks.prepared);
    let (mut paid, mut capacity) = (0.0, 0.0);
    for (site, menu) in prepared.menus.iter().enumerate() {
        for level in 1..=menu.highest() {
            let share = f64::from(ascent.frequencies[blocks.level_starts[site] + level as usize])
                * menu.capacity[level as usize];
            paid += share
                * (0..prepared.scenarios.len())
                    .map(|scenario| ascent.lagrangian.site_price(scenario, site, level))
                    .sum::<f64>();
            capacity += share;
        }
    }
    if capacity < TIGHT_CAPACITY * prepared.demand { ascent.lagrangian.cover.price + paid / capacity } else { 0.0 }
}
