//! Free placement, against ordinary problems over explicit grids.

use conloc::generator::{Family, Recipe, with_grid_of_sites};
use conloc::*;

fn settings(method: Method, gap: f64) -> Settings {
    let mut settings = Settings::default();
    (settings.method, settings.formulation) = (method, Formulation::Linked);
    settings.stop.gap = gap;
    settings
}

fn solved(layout: &Layout, method: Method, gap: f64) -> Outcome {
    solve(&Instance::new(layout.clone()).unwrap(), &settings(method, gap)).unwrap()
}

fn plant(family: Family, departments: usize, seed: u64) -> Layout {
    let mut recipe = Recipe::new(departments, 6);
    (recipe.family, recipe.anywhere, recipe.seed, recipe.options, recipe.capacity_ratio) = (family, true, seed, 2, 3.0);
    recipe.generate().unwrap()
}

/// The layout with `copies` ordinary sites at each point.
fn with_sites(layout: &Layout, points: &[Point], copies: usize) -> Layout {
    let mut fixed = layout.clone();
    let offer = fixed.anywhere.take().unwrap().offer;
    for point in points.iter().flat_map(|point| std::iter::repeat_n(point, copies)) {
        fixed.sites.push(Site::new(format!("S{}", fixed.sites.len())).at(point.x, point.y));
        fixed.sites.last_mut().unwrap().offer = offer.clone();
    }
    fixed
}

/// Through the departments' coordinates, and with `halved` also midway between any two.
fn grid(layout: &Layout, halved: bool) -> Vec<Point> {
    let lines = |coordinate: fn(Point) -> f64| {
        let mut values: Vec<_> =
            layout.departments.iter().map(|department| coordinate(department.position.unwrap())).collect();
        values.sort_by(f64::total_cmp);
        let midway: Vec<_> = values.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).filter(|_| halved).collect();
        [values, midway].concat()
    };
    let (xs, ys) = (lines(|point| point.x), lines(|point| point.y));
    xs.iter().flat_map(|&x| ys.iter().map(move |&y| Point { x, y })).collect()
}

fn assert_same(found: Option<f64>, expected: Option<f64>, context: u64) {
    assert!(
        found.zip(expected).map_or(found == expected, |(a, b)| (a - b).abs() <= 1e-6 * b),
        "case {context}: {found:?}, expected {expected:?}"
    );
}

#[test]
fn rectilinear_placement_equals_the_milp_on_the_full_grid_and_no_finer_grid_beats_it() {
    let reference = if cfg!(feature = "highs") { Method::Highs } else { Method::Auto };
    for seed in 0..24 {
        let mut layout = plant(Family::Study, 3 + seed as usize % 2, seed);
        let offer = &mut layout.anywhere.as_mut().unwrap().offer;
        if seed % 3 == 1 {
            // Two small connections then beat one large one, except in number.
            offer.options[0].cost = 0.3 * offer.options[1].cost;
        }
        layout.rules.max_sites = Some(2 + seed as usize / 12);
        layout.capacity = if seed % 6 == 5 { Capacity::Continuous } else { Capacity::Discrete };
        let free = solved(&layout, Method::Auto, 0.0);
        assert!(matches!(free.status, Status::Optimal | Status::Infeasible), "case {seed}");
        assert_same(free.cost(), solved(&with_sites(&layout, &grid(&layout, false), 3), reference, 0.0).cost(), seed);
        let finer = solved(&with_sites(&layout, &grid(&layout, true), 1), Method::Auto, 1e-4);
        assert!(finer.cost().is_none_or(|cost| cost >= free.bound * (1.0 - 1e-9)), "case {seed}");
    }
}

#[test]
fn several_connections_share_the_only_good_point() {
    let mut layout = Layout::new("one spot");
    layout.departments = vec![Department::new("A").at(3.0, 4.0), Department::new("B").at(9.0, 9.0)];
    layout.flows = vec![Flow::new("A", "A", 300.0)];
    layout.sites = vec![Site::new("any").option(100.0, 4.0).option(250.0, 12.5)];
    layout.free_the_sites().unwrap();
    for (limit, cost, count) in [(None, Some(12.0), 3), (Some(2), Some(16.5), 2), (Some(1), None, 0)] {
        for metric in [Metric::Rectilinear, Metric::Euclidean] {
            (layout.rules.max_sites, layout.metric) = (limit, metric);
            let outcome = solved(&layout, Method::Auto, 1e-4);
            assert_eq!(
                (outcome.cost(), outcome.plan.map_or(0, |plan| plan.sites.len())),
                (cost, count),
                "{limit:?} {metric:?}"
            );
        }
    }
}

#[test]
fn the_euclidean_plan_is_no_worse_than_the_optimum_on_a_20_by_20_grid() {
    for seed in 1..3 {
        let mut layout = plant(Family::Euclidean, 5, seed);
        layout.rules.max_sites = (seed == 2).then_some(3);
        let (free, on_grid) =
            (solved(&layout, Method::Auto, 1e-4), solved(&with_grid_of_sites(layout.clone(), 20), Method::Auto, 1e-4));
        assert_eq!(on_grid.status, Status::Optimal);
        assert!(free.cost().unwrap() <= on_grid.cost().unwrap(), "case {seed}");
        // The final bound is capped at the plan's cost, so a bound that is too high shows as a gap of 0.
        assert!((1e-7..0.02).contains(&free.gap().unwrap()), "case {seed}: {:?}", free.gap());
    }
}

#[test]
fn within_regions_the_plan_stays_inside_and_no_sample_of_points_beats_the_bound() {
    let at = |x, y| Point { x, y };
    let regions =
        vec![Region::Segment(at(10.0, 95.0), at(70.0, 5.0)), Region::Rectangle(at(75.0, 60.0), at(95.0, 70.0))];
    let on_wall = (0..=30).map(|step| at(10.0 + 2.0 * f64::from(step), 95.0 - 3.0 * f64::from(step)));
    let sample: Vec<_> = on_wall
        .chain((0..15).map(|step| at(75.0 + 5.0 * f64::from(step % 5), 60.0 + 5.0 * f64::from(step / 5))))
        .collect();
    for seed in 0..6 {
        let mut layout = plant(if seed < 4 { Family::Study } else { Family::Euclidean }, 5, seed);
        layout.anywhere.as_mut().unwrap().regions = Some(regions.clone());
        if seed % 2 == 1 {
            layout.vary_flows(40.0, 3, seed).unwrap();
            layout.unserved_cost = Some(150.0);
        }
        let (free, sampled) =
            (solved(&layout, Method::Auto, 1e-4), solved(&with_sites(&layout, &sample, 1), Method::Auto, 1e-4));
        assert!(
            free.bound <= sampled.cost().unwrap() && free.cost().unwrap() <= sampled.cost().unwrap() * (1.0 + 1e-4),
            "case {seed}"
        );

        let mut plan = free.plan.unwrap();
        let instance = Instance::new(layout).unwrap();
        assert_eq!(instance.check(&plan), Ok(()));
        plan.sites[0].position = Some(at(74.0, 60.0));
        assert_eq!(instance.check(&plan), Err(vec![Violation::Misplaced { site: 0 }]));
    }
}

#[test]
fn with_too_many_combinations_of_sizes_only_the_direct_distances_bound_the_cost() {
    let mut layout = plant(Family::Study, 3, 1);
    layout.anywhere.as_mut().unwrap().offer.options =
        [2.0f64, 3.0, 5.0, 7.0, 11.0].map(|n| SizeOption::new(n.sqrt(), 1e3 * n.sqrt())).into();
    let outcome = solved(&layout, Method::Auto, 0.5);
    let plan = outcome.plan.unwrap();
    assert!(outcome.status == Status::Feasible && outcome.bound <= plan.cost - plan.building_cost());
}
