//! Zones, kinds, the longest trip, existing doors and demands, against a brute force that works from the layout itself.

use conloc::{Department, Flow, Instance, Layout, Settings, Site, Status};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

const ZONES: [&str; 3] = ["A", "B", "C"];
const KINDS: [&str; 2] = ["foot", "truck"];

/// Each bit of the seed switches one feature on. Amounts and capacities are small whole numbers.
fn random_plant(seed: u64) -> Layout {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut below = |limit: usize| random.next_u32() as usize % limit;
    let [zones, kinds, has_limit, existing, demands, handling] = [0, 1, 2, 3, 4, 5].map(|bit| seed >> bit & 1 == 1);
    let mut plant = Layout::new("plant");
    plant.alpha = 1.0 + below(3) as f64;
    plant.max_distance = has_limit.then(|| 12.0 + below(14) as f64);
    for name in ["P", "Q", "R", "S"] {
        let mut department = Department::new(name).at(below(10) as f64, below(10) as f64);
        department.zone = (zones && (name == "P" || below(6) > 0)).then(|| ZONES[below(3)].into());
        plant.departments.push(department);
    }
    for name in ["1", "2", "3"] {
        let mut site = Site::new(name)
            .at(below(10) as f64, below(10) as f64)
            .option(2.0, below(20) as f64)
            .option(5.0, below(50) as f64);
        site.joins = ZONES.iter().filter(|_| zones && below(3) > 0).map(|zone| zone.to_string()).collect();
        site.carries = KINDS.iter().filter(|_| kinds && below(2) > 0).map(|kind| kind.to_string()).collect();
        site.existing = (existing && below(2) > 0).then(|| below(5) as f64);
        site.offer.handling_cost = if handling { below(4) as f64 } else { 0.0 };
        plant.sites.push(site);
    }
    for _ in 0..3 {
        let (from, to, amount) =
            (&plant.departments[below(4)].name, &plant.departments[below(4)].name, 1.0 + below(2) as f64);
        let mut flow = if demands && below(2) > 0 { Flow::delivery(to, amount) } else { Flow::new(from, to, amount) };
        flow.kind = (kinds && below(3) > 0).then(|| KINDS[below(2)].into());
        plant.flows.push(flow);
    }
    plant
}

/// With whole amounts and capacities some optimum moves whole units, so it tries every site for every unit.
fn brute_force(plant: &Layout) -> Option<f64> {
    let department = |name: &str| plant.departments.iter().find(|department| department.name == name);
    let apart = |a: Option<conloc::Point>, b: Option<conloc::Point>| {
        (a.unwrap().x - b.unwrap().x).abs() + (a.unwrap().y - b.unwrap().y).abs()
    };
    let (mut direct, mut units) = (0.0, Vec::new());
    for flow in &plant.flows {
        let ends: Vec<_> = [&flow.from, &flow.to].into_iter().filter_map(|name| department(name)).collect();
        if let [from, to] = ends[..]
            && from.zone.is_some()
            && from.zone == to.zone
        {
            direct += plant.alpha * flow.amount * apart(from.position, to.position);
            continue;
        }
        let through = |site: &Site| {
            let length: f64 = ends.iter().map(|end| apart(end.position, site.position)).sum();
            let joins = site.joins.is_empty()
                || ends.iter().filter_map(|end| end.zone.as_ref()).all(|zone| site.joins.contains(zone));
            let carries = site.carries.is_empty() || flow.kind.iter().all(|kind| site.carries.contains(kind));
            (joins && carries && length <= plant.max_distance.unwrap_or(length))
                .then_some(plant.alpha * length + site.offer.handling_cost)
        };
        units.extend(std::iter::repeat_n(plant.sites.iter().map(through).collect::<Vec<_>>(), flow.amount as usize));
    }
    let cost_of = |choice: usize| {
        let (mut cost, mut loads) = (direct, [0.0; 3]);
        for (unit, costs) in (0..).zip(&units) {
            let site = choice / 3usize.pow(unit) % 3;
            cost += costs[site]?;
            loads[site] += 1.0;
        }
        for (site, load) in plant.sites.iter().zip(loads).filter(|(site, load)| *load > site.existing.unwrap_or(0.0)) {
            cost += site
                .offer
                .options
                .iter()
                .filter(|size| size.capacity >= load)
                .map(|size| size.cost)
                .min_by(f64::total_cmp)?;
        }
        Some(cost)
    };
    (0..3usize.pow(units.len() as u32)).filter_map(cost_of).min_by(f64::total_cmp)
}

#[test]
fn each_feature_and_every_mix_equals_brute_force() {
    let mut settings = Settings::default();
    settings.stop = settings.stop.with_gap(0.0);
    let mut feasible = 0;
    for seed in 0..3200 {
        let plant = random_plant(seed);
        let instance = Instance::new(plant.clone()).unwrap();
        let outcome = conloc::solve(&instance, &settings).unwrap();
        let Some(optimum) = brute_force(&plant) else {
            assert_eq!(outcome.status, Status::Infeasible, "seed {seed}");
            continue;
        };
        let plan = outcome.plan.as_ref().unwrap();
        assert!((plan.cost - optimum).abs() <= 1e-9 * optimum, "seed {seed}: {} is not {optimum}", plan.cost);
        assert!(outcome.history.iter().all(|point| point.bound <= optimum * (1.0 + 1e-9)), "seed {seed}");
        let split = instance.cost_split(plan);
        assert!((split.building + split.moving + split.handling - optimum).abs() <= 1e-9 * optimum, "seed {seed}");
        feasible += 1;
    }
    assert!((1600..3200).contains(&feasible), "{feasible} plants were feasible");
}
