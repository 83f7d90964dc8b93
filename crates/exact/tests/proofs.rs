//! The search's proofs, held against the verifier and brute force.

mod support;

use conloc_exact::{SearchSettings, solve_search_with_proof};
use conloc_model::generator::Size;
use conloc_model::{Instance, Outcome, Problem, Silent, Status, StopRule};
use support::features::mix;
use support::random_problem::{Dice, NUMBERS, Numbers, Shape};
use support::*;

const END: u8 = 0;
const SPLIT_GROUP: u8 = 2;
const PRICES: u8 = 3;

fn prove(problem: &Problem, settings: SearchSettings, stop: &StopRule) -> (Outcome, Vec<u8>) {
    let mut proof = Vec::new();
    (solve_search_with_proof(problem, settings, stop, &mut Silent, &mut proof).unwrap(), proof)
}

fn verify(problem: &Problem, mut proof: &[u8]) -> Result<f64, conloc_proof::ProofError> {
    conloc_proof::verify(problem, &mut proof)
}

/// Numbers of one magnitude each.
fn even_numbers(seed: u64) -> Numbers {
    NUMBERS[seed as usize % 3]
}

fn eager_in_turn(seed: u64) -> SearchSettings<'static> {
    let mut settings = SearchSettings::default();
    settings.eager = seed / 16 % 2 == 1;
    settings
}

/// Why the proof of a run does not support its bound, if it does not. It must never exceed the cost of a plan.
#[track_caller]
fn shortcoming(problem: &Problem, settings: SearchSettings, stop: &StopRule, seed: u64) -> Option<String> {
    let (outcome, proof) = prove(problem, settings, stop);
    let bound = match verify(problem, &proof) {
        Ok(bound) => bound,
        Err(error) => panic!("seed {seed}: {error}"),
    };
    let cost = outcome.cost()?;
    assert!(bound <= cost * (1.0 + 1e-9), "seed {seed}: {bound} is certified, but a plan costs {cost}");
    (bound < outcome.bound).then(|| format!("seed {seed}: {bound} is certified, not {}", outcome.bound))
}

#[track_caller]
fn assert_all_supported(count: u64, run: impl Fn(u64) -> (Problem, SearchSettings<'static>, StopRule)) {
    let fault = |seed| {
        let (problem, settings, stop) = run(seed);
        shortcoming(&problem, settings, &stop, seed)
    };
    let faults: Vec<_> = (0..rounds(count)).filter_map(fault).collect();
    assert!(faults.is_empty(), "{} of {}: {:#?}", faults.len(), rounds(count), &faults[..faults.len().min(10)]);
}

/// Large enough to need a tree.
fn larger(seed: u64) -> Shape {
    Shape { flows: 30, sites: 12, ..Shape::tiny(even_numbers(seed)) }
}

#[test]
fn proofs_support_the_bound_under_all_rules() {
    assert_all_supported(1500, |seed| {
        let shape = Shape { continuous: seed % 7 == 0, one_list: seed % 5 == 0, ..larger(seed).with_rules_of(seed) };
        (shape.draw(seed), eager_in_turn(seed), exact_stop())
    });
}

#[test]
fn proofs_support_the_bound_with_scenarios_and_load_costs() {
    assert_all_supported(2000, |seed| {
        let shape =
            if seed % 4 == 0 { Shape { flows: 15, sites: 7, ..larger(seed) } } else { Shape::tiny(even_numbers(seed)) };
        (mix(shape, false, seed), eager_in_turn(seed), exact_stop())
    });
}

#[test]
fn proofs_support_the_bound_with_two_threads_and_loose_gaps() {
    assert_all_supported(600, |seed| {
        let mut settings = eager_in_turn(seed);
        settings.threads = 1 + seed as usize % 2;
        (
            mix(larger(seed), false, seed),
            settings,
            StopRule::default().with_gap([1e-6, 1e-4, 1e-3, 1e-2, 0.3][seed as usize % 5]),
        )
    });
}

#[test]
fn a_run_cut_short_proves_the_bound_it_reached() {
    assert_all_supported(800, |seed| {
        let mut settings = eager_in_turn(seed);
        settings.work_limit = 1 << (seed % 23);
        (mix(larger(seed), false, seed), settings, exact_stop())
    });
}

/// Where costs cancel across twelve orders of magnitude, rounding may cost more than the solver allows for.
#[test]
fn numbers_of_every_magnitude_seldom_lose_the_claim() {
    let fault =
        |seed| shortcoming(&mix(Shape::tiny(Numbers::Mixed), false, seed), eager_in_turn(seed), &exact_stop(), seed);
    let faults: Vec<_> = (0..rounds(2000)).filter_map(fault).collect();
    println!("{} of {} fall short: {faults:#?}", faults.len(), rounds(2000));
    assert!(faults.len() as u64 <= rounds(2000) / 100);
}

#[test]
fn unsplit_flows_are_refused_by_name() {
    let error = verify(&mix(Shape::tiny(Numbers::Real), true, 1), &[]).unwrap_err();
    assert_eq!(error.to_string(), "proofs do not cover unsplit flows (--no-split)");
}

/// A proof's header, and its records but the last.
#[derive(Clone)]
struct Parts {
    header: Vec<u8>,
    records: Vec<Vec<u8>>,
}

impl Parts {
    /// A record starts wherever the end record could stand.
    fn of(problem: &Problem, proof: &[u8]) -> Self {
        let can_end =
            |&length: &usize| proof[length] <= 6 && verify(problem, &[&proof[..length], &[END]].concat()).is_ok();
        let starts: Vec<_> = (0..proof.len()).filter(can_end).collect();
        let records = starts.windows(2).map(|pair| proof[pair[0]..pair[1]].to_vec()).collect();
        Self { header: proof[..starts[0]].to_vec(), records }
    }

    fn join(&self) -> Vec<u8> {
        [&self.header[..], &self.records.concat(), &[END]].concat()
    }

    /// Changes the claim (0) or the grid (1) of each record of prices.
    fn change_number(&mut self, place: usize, mut change: impl FnMut(f64) -> f64) {
        for record in self.records.iter_mut().filter(|record| record[0] == PRICES) {
            let after_node = 2 + record[1..].iter().position(|&byte| byte < 0x80).unwrap();
            let bytes = record[after_node + 8 * place..].first_chunk_mut().unwrap();
            *bytes = change(f64::from_le_bytes(*bytes)).to_le_bytes();
        }
    }

    fn damaged(mut self, dice: &mut Dice) -> Vec<u8> {
        // With honest claims, most damage could not show.
        if !dice.one_in(4) {
            let factor = [1.001, 2.0, f64::INFINITY][dice.below(3)];
            self.change_number(0, |claim| (claim.abs() + 1e-9) * factor);
        }
        let (one, other) = (dice.below(self.records.len()), dice.below(self.records.len()));
        let flip = |bytes: &mut [u8], dice: &mut Dice| bytes[dice.below(bytes.len())] ^= 1 << dice.below(8);
        match dice.below(9) {
            0 => self.change_number(1, |grid| grid * (3.0 * dice.unit() - 0.5)),
            1 => drop(self.records.remove(one)),
            2 => self.records.insert(other, self.records[one].clone()),
            3 => self.records.swap(one, other),
            4 => self.records.truncate(one),
            5 => flip(&mut self.header[16..], dice),
            6 => flip(&mut self.records[one], dice),
            // The end of a record of prices has the narrowed domains.
            7 => *self.records[one].iter_mut().rev().take(1 + dice.below(8)).last().unwrap() = dice.below(4) as u8,
            _ => (0..4).for_each(|_| flip(&mut self.records[one], dice)),
        }
        self.join()
    }
}

/// The same shape, with some costs lowered, capacities raised and ways opened.
fn cheaper(problem: &Problem, dice: &mut Dice) -> Problem {
    let mut sites = problem.sites().to_vec();
    let mut share = || if dice.one_in(3) { 0.1 + 0.9 * dice.unit() } else { 1.0 };
    for site in &mut sites {
        site.install_cost *= share();
        site.min_load *= share();
        for option in &mut site.options {
            option.cost *= share();
            option.capacity /= share();
        }
    }
    let costs = (0..problem.amounts().len()).flat_map(|flow| problem.unit_costs(flow));
    let lowered = costs.map(|&cost| match share() {
        share if share < 0.4 && cost.is_infinite() => 0.0,
        share => cost * share,
    });
    problem.with_sites(sites, lowered.collect()).unwrap()
}

#[test]
fn damaged_proofs_never_certify_more_than_the_optimum() {
    let (mut tried, mut parsed, mut tight, mut with_groups) = (0, 0, 0, 0);
    for seed in 0..rounds(700) {
        let problem = mix(Shape { sites: 5, options: 2, ..Shape::tiny(even_numbers(seed)) }, false, seed);
        let (outcome, proof) = prove(&problem, eager_in_turn(seed), &exact_stop());
        if outcome.plan.is_none() || proof.len() > 4000 {
            continue;
        }
        let (parts, dice) = (Parts::of(&problem, &proof), &mut Dice::new(seed));
        assert_eq!(parts.join(), proof);
        assert!(verify(&problem, &proof[..dice.below(proof.len())]).is_err(), "seed {seed}: a cut file passed");
        if parts.records.is_empty() {
            continue;
        }
        with_groups += usize::from(parts.records.iter().any(|record| record[0] == SPLIT_GROUP));
        for (problem, copies) in [(cheaper(&problem, dice), 10), (problem, 40)] {
            let optimum = brute_force::loaded_optimum(&problem).unwrap();
            let damaged: Vec<_> = (0..copies).map(|_| parts.clone().damaged(dice)).collect();
            for proof in damaged.iter().chain([&proof]) {
                tried += 1;
                let Ok(bound) = verify(&problem, proof) else { continue };
                // The brute force's rounding is in proportion to the unit costs, so it shows in an optimum near 0.
                assert!(bound <= optimum * (1.0 + 1e-9) + 1e-15, "seed {seed}: {bound} is above {optimum}");
                parsed += 1;
                tight += usize::from(bound >= optimum * (1.0 - 1e-6));
            }
        }
    }
    println!("{tried} tried, {parsed} parsed, {tight} reached the optimum; {with_groups} originals split a group");
    assert!(tried > 10_000 && parsed > tried / 3 && tight > tried / 20 && with_groups > 0);
}

/// On plants like these a node's estimate can pass the cutoff by less than rounding its prices loses.
#[test]
fn rounded_prices_do_not_stall_the_search() {
    let mut settings = SearchSettings::default();
    settings.work_limit = 1_000_000_000;
    for row in &Size::Medium.rows()[..2] {
        let instance = Instance::new(row.recipe(1, 0).generate().unwrap()).unwrap();
        let (outcome, proof) = prove(instance.problem(), settings, &StopRule::default());
        assert_eq!(outcome.status, Status::Optimal);
        assert!(verify(instance.problem(), &proof).unwrap() >= outcome.bound);
    }
}
