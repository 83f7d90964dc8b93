//! The hot kernels at the largest published size, each beside its peer.

use std::hint::black_box;
use std::time::Duration;

use conloc_engine::{Ascent, Blocks, CheapestScan, Choices, Clock, Prepared, Prices, Routing, SplitLagrangian};
use conloc_exact::internal::solve_relaxation;
use conloc_exact::{Backend, Formulation, MilpSettings};
use conloc_heuristic::solve_paper;
use conloc_model::generator::{Recipe, Size};
use conloc_model::{Candidate, Instance, Problem, Silent, SiteStatus, SizeOption, StopRule};
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};

/// 80 departments and 3 options, at each capacity.
fn instances() -> impl Iterator<Item = (String, Instance)> {
    let rows = Size::Large.rows().into_iter().filter(|row| (row.departments, row.options) == (80, 3));
    rows.map(|row| (row.name(), Instance::new(row.recipe(1, 0).generate().unwrap()).unwrap()))
}

fn highs_lp(problem: &Problem) -> Option<f64> {
    solve_relaxation(problem, MilpSettings::new(Backend::Highs, Formulation::Published)).unwrap()
}

fn cheapest_site(criterion: &mut Criterion) {
    let (_, instance) = instances().next().unwrap();
    let prepared = Prepared::new(instance.problem());
    let prices: Vec<_> = (0..prepared.site_count()).map(|site| (site % 17) as f64).collect();
    for (name, scan) in [("detected", CheapestScan::detect()), ("portable", CheapestScan::portable())] {
        let pass = || {
            (0..prepared.amounts.len()).map(|flow| scan.find(prepared.row(flow), black_box(&prices)).0).sum::<usize>()
        };
        criterion.bench_function(&format!("cheapest_site/{name}"), |bencher| bencher.iter(pass));
    }
}

/// The sites of the heuristic's plan alone, fixed open: a pure transportation problem.
fn transportation_problem(problem: &Problem) -> Problem {
    let built = solve_paper(problem, &StopRule::default(), &mut Silent).unwrap().plan.unwrap().sites;
    let sites = built.iter().map(|site| {
        let mut fixed = Candidate::new(vec![SizeOption::new(site.capacity, 0.0)], 0.0);
        fixed.status = SiteStatus::Open;
        fixed
    });
    let costs =
        (0..problem.amounts().len()).flat_map(|flow| built.iter().map(move |site| problem.unit_costs(flow)[site.site]));
    Problem::new(problem.amounts().to_vec(), sites.collect(), costs.collect()).unwrap()
}

fn against_highs(criterion: &mut Criterion) {
    for (name, instance) in instances() {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        let fixed = transportation_problem(instance.problem());
        group.bench_function("cold_transportation/ours", |bencher| {
            bencher.iter(|| {
                let prepared = Prepared::new(&fixed);
                Routing::new(&prepared).solve(&prepared.highest_levels(), f64::INFINITY, &Clock::unlimited())
            });
        });
        group.bench_function("cold_transportation/highs_lp", |bencher| bencher.iter(|| highs_lp(&fixed)));
        group.bench_function("whole_heuristic", |bencher| {
            bencher.iter(|| solve_paper(instance.problem(), &StopRule::default(), &mut Silent))
        });
        group.bench_function("highs_lp_relaxation", |bencher| bencher.iter(|| highs_lp(instance.problem())));
    }
}

/// 100 steps on the tight Lagrangian of 30 departments, by number of scenarios.
fn ascent(criterion: &mut Criterion) {
    for scenarios in [5, 10, 20, 40, 80, 160] {
        let mut layout = Recipe::new(30, 45).generate().unwrap();
        layout.vary_flows(30.0, scenarios, 1).unwrap();
        let instance = Instance::new(layout).unwrap();
        let (prepared, clock) =
            (Prepared::tightened(instance.problem(), &Clock::unlimited()).unwrap(), Clock::unlimited());
        let (blocks, choices) = (Blocks::new(&prepared, &clock).unwrap(), Choices::all(&prepared));
        // Out of reach, so that every step is taken.
        let goal = prepared.base_cost;
        criterion.bench_function(&format!("100_steps/{scenarios}_scenarios"), |bencher| {
            bencher.iter(|| {
                let mut ascent = Ascent::new(SplitLagrangian::new(&blocks));
                ascent.restart(&Prices::initial(&blocks), &choices, goal, &clock);
                ascent.climb(100, goal, &clock);
                ascent.value
            })
        });
    }
}

criterion_group! {
    name = kernels;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    targets = cheapest_site, against_highs, ascent
}
criterion_main!(kernels);
