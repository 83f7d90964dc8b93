//! Scenarios, and the values derived from them.

use conloc::generator::Recipe;
use conloc::*;

fn exact() -> Settings {
    let mut settings = Settings::default();
    settings.stop.gap = 0.0;
    settings
}

fn plant(seed: u64) -> Layout {
    let mut recipe = Recipe::new(5, 6);
    (recipe.seed, recipe.capacity_ratio) = (seed, 4.0);
    recipe.generate().unwrap()
}

fn optimum(layout: &Layout) -> f64 {
    solve(&Instance::new(layout.clone()).unwrap(), &exact()).unwrap().cost().unwrap()
}

fn certain(layout: &Layout, flows: Vec<Flow>) -> Layout {
    let mut certain = layout.clone();
    (certain.flows, certain.scenarios) = (flows, Vec::new());
    certain
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-8 * expected, "{found}, expected {expected}");
}

#[test]
fn one_scenario_or_identical_ones_give_the_deterministic_optimum() {
    for seed in 0..40 {
        let layout = plant(seed);
        for probabilities in [&[1.0][..], &[0.5, 0.5], &[0.1, 0.0, 0.6, 0.3]] {
            let mut copies = certain(&layout, Vec::new());
            copies.scenarios = probabilities
                .iter()
                .enumerate()
                .map(|(index, &p)| Scenario::new(index.to_string(), p, layout.flows.clone()))
                .collect();
            assert_close(optimum(&copies), optimum(&layout));
        }
    }
}

/// The report orders its figures by construction, so they are recomputed here from separate solves.
#[test]
fn perfect_information_costs_least_and_the_mean_flow_plan_most() {
    let (mut failures, mut gains) = (0, 0);
    for seed in 0..80 {
        let mut layout = plant(seed);
        layout.vary_flows([10.0, 60.0][seed as usize % 2], 4, seed).unwrap();
        layout.unserved_cost = (seed % 4 >= 2).then_some(200.0);
        layout.rules.max_sites = (seed % 3 == 0).then_some(4);
        let instance = Instance::new(layout.clone()).unwrap();

        let stochastic = optimum(&layout);
        let informed: f64 =
            layout.scenarios.iter().map(|scenario| 0.25 * optimum(&certain(&layout, scenario.flows.clone()))).sum();
        let quarters = layout
            .scenarios
            .iter()
            .flat_map(|scenario| &scenario.flows)
            .map(|flow| Flow::new(&flow.from, &flow.to, flow.amount / 4.0));
        let for_mean =
            solve(&Instance::new(certain(&layout, quarters.collect())).unwrap(), &exact()).unwrap().plan.unwrap();
        let mean_flow = price(&instance, &for_mean.sites, &exact().stop).unwrap().outcome.cost();
        assert!(
            informed <= stochastic * (1.0 + 1e-9) && mean_flow.is_none_or(|cost| stochastic <= cost * (1.0 + 1e-9)),
            "seed {seed}"
        );

        let found = Report::new(&instance, &exact()).unwrap().findings.uncertainty.unwrap();
        assert_close(found.perfect_information_cost.unwrap(), informed);
        match (&found.mean_flow_plan, mean_flow) {
            (MeanFlowPlan::ExpectedCost(cost), Some(expected)) => assert_close(*cost, expected),
            (MeanFlowPlan::Fails(scenarios), None) => {
                let capacity: f64 = for_mean.sites.iter().map(|site| site.capacity).sum();
                let too_much = |&index: &usize| {
                    layout.scenarios[index].flows.iter().map(|flow| flow.amount).sum::<f64>() > capacity
                };
                assert_eq!(*scenarios, Vec::from_iter((0..4).filter(too_much)));
                failures += 1;
            }
            other => panic!("seed {seed}: {other:?}"),
        }
        gains += usize::from(found.value_of_stochastic_solution() > Some(1.0));
    }
    assert!(failures > 0 && gains > 0, "the cases must show both outcomes");
}

#[test]
fn varied_flows_are_seeded_and_stay_in_range() {
    let varied = |seed, reversed: bool| {
        let mut layout = plant(1);
        if reversed {
            layout.flows.reverse();
        }
        layout.vary_flows(20.0, 5, seed).map(|()| layout.scenarios).unwrap()
    };
    assert_eq!(varied(7, false), varied(7, true));
    assert_ne!(varied(7, false), varied(8, false));
    for scenario in varied(7, false) {
        assert!(
            scenario
                .flows
                .iter()
                .zip(plant(1).flows)
                .all(|(varied, stated)| (varied.amount / stated.amount - 1.0).abs() <= 0.2)
        );
    }
}

#[test]
fn one_more_unit_saves_what_pricing_the_larger_site_shows() {
    let mut positive = 0;
    for seed in 0..30 {
        let mut layout = plant(seed);
        if seed % 2 == 1 {
            layout.vary_flows(30.0, 3, seed).unwrap();
            layout.unserved_cost = Some(150.0);
        }
        let instance = Instance::new(layout).unwrap();
        let report = Report::new(&instance, &exact()).unwrap();
        let plan = report.outcome.plan.as_ref().unwrap();
        for (index, value) in report.capacity_values().into_iter().enumerate() {
            let mut larger = plan.sites.clone();
            larger[index].capacity += 1.0;
            assert_close(price(&instance, &larger, &exact().stop).unwrap().outcome.cost().unwrap(), plan.cost - value);
            positive += usize::from(value > 0.0);
        }
    }
    assert!(positive > 0);
}
