//! The least that must be spent on building to carry a plant's flow, found without any solver.

use conloc::Layout;

/// For generated plants: capacities are whole numbers, and every flow may use every site. Infinite if they cannot carry it.
pub fn least_budget(layout: &Layout) -> f64 {
    let total = layout.flows.iter().map(|flow| flow.amount).sum::<f64>().ceil() as usize;
    // The least cost of at least each amount of capacity, from the sites so far.
    let mut least = vec![f64::INFINITY; total + 1];
    least[0] = 0.0;
    for site in &layout.sites {
        let without_site = least.clone();
        for size in &site.offer.options {
            offer(&mut least, &without_site, size.capacity as usize, size.cost);
        }
    }
    least[total]
}

/// With indices, since this package is compiled unoptimised, and iterators would take seconds for each plant.
fn offer(least: &mut [f64], without_site: &[f64], capacity: usize, cost: f64) {
    let amounts = least.len();
    let mut amount = 0;
    let mut still_needed = 0;
    while amount < amounts {
        if amount > capacity {
            still_needed += 1;
        }
        let with_size = without_site[still_needed] + cost;
        if with_size < least[amount] {
            least[amount] = with_size;
        }
        amount += 1;
    }
}

#[cfg(test)]
mod tests {
    use conloc::Site;
    use conloc::generator::{Family, Recipe};

    use super::*;

    fn by_trying_every_choice(sites: &[Site], amount: f64) -> f64 {
        let Some((site, others)) = sites.split_first() else { return if amount > 0.0 { f64::INFINITY } else { 0.0 } };
        let built =
            site.offer.options.iter().map(|size| size.cost + by_trying_every_choice(others, amount - size.capacity));
        built.fold(by_trying_every_choice(others, amount), f64::min)
    }

    #[test]
    fn agrees_with_trying_every_choice() {
        for (seed, family) in (0..12).zip(Family::ALL.into_iter().cycle()) {
            let mut recipe = Recipe::new(5, 6);
            recipe.family = family;
            recipe.capacity_ratio = 2.0;
            recipe.seed = seed;
            let layout = recipe.generate().unwrap();
            let expected = by_trying_every_choice(&layout.sites, layout.flows.iter().map(|flow| flow.amount).sum());
            assert!((least_budget(&layout) - expected).abs() < 1e-6, "seed {seed}");
        }
    }
}
