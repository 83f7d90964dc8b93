//! The formula for a queue, against a simulated one.

mod support;

use conloc_model::Operation;
use support::assert_close;
use support::random_problem::Dice;

const ARRIVALS: usize = 2_000_000;

fn exponential(dice: &mut Dice) -> f64 {
    -dice.unit().max(1e-10).ln()
}

/// A time of mean 1 with this coefficient of variation: a constant plus an exponential, or one of two exponentials.
fn service_time(dice: &mut Dice, cv: f64) -> f64 {
    if cv <= 1.0 {
        return 1.0 - cv + cv * exponential(dice);
    }
    let quick_share = 0.5 * (1.0 + ((cv * cv - 1.0) / (cv * cv + 1.0)).sqrt());
    let share = if dice.unit() < quick_share { quick_share } else { 1.0 - quick_share };
    exponential(dice) / (2.0 * share)
}

/// The mean number present over time, at one server that takes Poisson arrivals in order.
fn simulated_queue(load: f64, capacity: f64, cv: f64) -> f64 {
    let dice = &mut Dice::new(1);
    let (mut now, mut free_at, mut time_present) = (0.0, 0.0_f64, 0.0);
    for _ in 0..ARRIVALS {
        now += exponential(dice) / load;
        free_at = free_at.max(now) + service_time(dice, cv) / capacity;
        time_present += free_at - now;
    }
    time_present / free_at
}

#[test]
fn the_expected_queue_is_that_of_a_simulation() {
    let mut operation = Operation::default();
    for cv in [0.0, 0.5, 1.0, 2.0] {
        operation.service_cv = cv;
        for load in [50.0, 125.0, 200.0] {
            let context = format!("C {cv}, load {load}");
            assert_close(operation.expected_queue(load, 250.0), simulated_queue(load, 250.0, cv), 0.03, &context);
        }
    }
}
