//! What each device of the search earns: the broad study with all of them on, and with each one off.

use conloc::{Instance, Silent, StopRule};
use conloc_exact::SearchSettings;
use conloc_exact::internal::{Device, Devices, Searched, search};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::USUAL_GAP;
use crate::studies::shape_cases;

/// Effort is counted in work, since the noise in times would drown most devices. This much takes about a second.
const WORK: u64 = 700_000_000;
/// Added to every run's, so that the shortest ones do not count for too much.
const SHIFT: f64 = 2e6;
const MOST_FLOWS: usize = 3000;
/// An instance counts as clearly worse or better at this factor.
const CLEAR: f64 = 1.5;

/// The work to the usual gap, times the factor by which the run missed it.
fn effort(instance: &Instance, devices: Devices) -> Result<f64> {
    let mut settings = SearchSettings::default();
    settings.devices = devices;
    settings.work_limit = WORK;
    let stop = StopRule::default().with_gap(USUAL_GAP);
    let Searched { outcome, work } = search(instance.problem(), settings, &stop, &mut Silent, None)?;
    if let Some(plan) = &outcome.plan {
        instance.check(plan).map_err(conloc::SolveError::PlanRejected)?;
    }
    Ok((work as f64 + SHIFT) * (outcome.gap().unwrap_or(1.0) / USUAL_GAP).max(1.0))
}

/// Prints a table in Markdown. Nothing is stored.
pub fn print_table(conditions: &Conditions) -> Result<()> {
    // By device: each instance's effort without it, as a multiple of that with it.
    let mut factors = vec![Vec::new(); Device::ALL.len()];
    for case in shape_cases(conditions).filter(|case| case.flows() <= MOST_FLOWS) {
        eprintln!("{}", case.name());
        let instance = Instance::new(case.layout())?;
        let with_all = effort(&instance, Devices::default())?;
        for (&device, factors) in Device::ALL.iter().zip(&mut factors) {
            factors.push((effort(&instance, Devices::default().without(device))? / with_all, case.name()));
        }
    }
    println!("| Off | Effort | Clearly worse | Clearly better | Worst |\n| --- | --- | --- | --- | --- |");
    Device::ALL
        .iter()
        .zip(&factors)
        .filter_map(|(device, factors)| row(device.name(), factors))
        .for_each(|row| println!("{row}"));
    Ok(())
}

fn row(device: &str, factors: &[(f64, String)]) -> Option<String> {
    let (worst, instance) = factors.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let mean = (factors.iter().map(|(factor, _)| factor.ln()).sum::<f64>() / factors.len() as f64).exp();
    let worse = factors.iter().filter(|(factor, _)| *factor >= CLEAR).count();
    let better = factors.iter().filter(|(factor, _)| *factor <= 1.0 / CLEAR).count();
    Some(format!("| `{device}` | {mean:.2} | {worse} | {better} | {worst:.1} on {instance} |"))
}

#[test]
fn a_row_has_the_geometric_mean_and_the_worst_instance() {
    let factors = [(16.0, "a".into()), (0.5, "b".into()), (1.0, "c".into())];
    assert_eq!(row("dives", &factors).unwrap(), "| `dives` | 2.00 | 1 | 1 | 16.0 on a |");
}
