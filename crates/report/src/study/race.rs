//! `auto` against the fastest of HiGHS's formulations.

use super::figures::{fixed, seconds_needed};
use super::{Chart, Columns, Run, Series, Stroke, geometric_mean};

/// The exact solvers' runs on one instance. `None` is a run not made.
#[derive(Debug, Clone, Default)]
pub struct Race {
    pub highs: Option<Run>,
    pub highs_linked: Option<Run>,
    pub highs_switched: Option<Run>,
    pub highs_switched_linked: Option<Run>,
    pub auto: Option<Run>,
}

pub(super) type Pick = fn(&Race) -> Option<&Run>;

/// Column prefix, name, colour and run of each solver.
type Entrant = (&'static str, &'static str, usize, Pick);

pub(super) const ENTRANTS: [Entrant; 5] = [
    ("highs", "HiGHS", 1, |race| race.highs.as_ref()),
    ("highs_linked", "linked", 4, |race| race.highs_linked.as_ref()),
    ("auto", "auto", 2, |race| race.auto.as_ref()),
    ("highs_switched", "switched", 3, |race| race.highs_switched.as_ref()),
    ("highs_switched_linked", "switched-linked", 6, |race| race.highs_switched_linked.as_ref()),
];
/// Those that every race has.
pub(super) const COMMON_ENTRANTS: &[Entrant] = ENTRANTS.split_at(3).0;
/// Those that differ from the others only where sites have several sizes.
const SWITCHED_ENTRANTS: &[Entrant] = ENTRANTS.split_at(3).1;

impl Race {
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        ENTRANTS.into_iter().filter_map(|(.., pick)| pick(self))
    }

    fn peers(&self) -> impl Iterator<Item = &Run> {
        [&self.highs, &self.highs_linked, &self.highs_switched, &self.highs_switched_linked].into_iter().flatten()
    }

    /// The fastest formulation to reach the gap, or else the one that came closest, with its name.
    pub(super) fn best_peer(&self) -> Option<(&'static str, &Run)> {
        let formulations = [
            ("published", &self.highs),
            ("linked", &self.highs_linked),
            ("switched", &self.highs_switched),
            ("switched-linked", &self.highs_switched_linked),
        ];
        let made = || formulations.into_iter().filter_map(|(name, run)| Some((name, run.as_ref()?)));
        let gap = |run: &Run| run.gap().unwrap_or(f64::INFINITY);
        let fastest =
            made().filter(|(_, run)| run.reached_its_gap()).min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
        fastest.or_else(|| made().min_by(|a, b| gap(a.1).total_cmp(&gap(b.1))))
    }

    /// A run that stopped at its limit counts as that long, which flatters HiGHS.
    pub fn peer_seconds(&self) -> Option<f64> {
        self.peers().map(|run| run.seconds).min_by(f64::total_cmp)
    }

    /// `None` unless `auto` reached the gap asked of it.
    pub fn speedup(&self) -> Option<f64> {
        Some(self.peer_seconds()? / self.auto.as_ref().filter(|run| run.reached_its_gap())?.seconds)
    }
}

/// Adds the runs of the common entrants, and the speed-up.
pub(super) fn with_race<'a, R>(columns: Columns<'a, R>, race: fn(&R) -> &Race) -> Columns<'a, R> {
    with_runs(columns, race, COMMON_ENTRANTS).number("speedup", "speed-up", |row| race(row).speedup())
}

/// Adds the race in few columns, for people: `auto` and the best of HiGHS's formulations.
pub(super) fn with_short_race<'a, R>(columns: Columns<'a, R>, race: fn(&R) -> &Race) -> Columns<'a, R> {
    let peer = |row: &'a R| race(row).best_peer().map(|(_, run)| run);
    let speedup = |row: &'a R| {
        let ratio = race(row).speedup()?;
        let at_least = if peer(row)?.reached_its_gap() { "" } else { ">" };
        Some(format!("{at_least}{}", fixed(Some(ratio), if ratio < 10.0 { 1 } else { 0 })))
    };
    columns
        .text("auto_seconds", "auto s", |row| seconds_needed(race(row).auto.as_ref()))
        .text("highs_seconds", "HiGHS s", |row| seconds_needed(peer(row)))
        .text("highs_gap_pct", "its gap %", |row| fixed(peer(row).and_then(Run::gap_pct), 3))
        .text("highs_formulation", "formulation", |row| race(row).best_peer().map_or("", |(name, _)| name))
        .text("speedup", "speed-up", |row| speedup(row).unwrap_or_default())
}

/// Adds the runs on the switched formulations. Call it last, so that released columns keep their positions.
pub(super) fn with_switched<'a, R>(columns: Columns<'a, R>, race: fn(&R) -> &Race) -> Columns<'a, R> {
    with_runs(columns, race, SWITCHED_ENTRANTS)
}

/// Adds each entrant's cost, bound, gap, seconds and status.
fn with_runs<'a, R>(mut columns: Columns<'a, R>, race: fn(&R) -> &Race, entrants: &[Entrant]) -> Columns<'a, R> {
    for &(name, heading, _, pick) in entrants {
        let run = |row: &'a R| pick(race(row));
        let ours_only = |what: &str| if name == "auto" { format!("{heading} {what}") } else { String::new() };
        columns = columns
            .number(&format!("{name}_cost"), &ours_only("cost"), |row| run(row)?.cost)
            .number(&format!("{name}_bound"), &ours_only("bound"), |row| run(row)?.bound)
            .number(&format!("{name}_gap_pct"), &format!("{heading} gap %"), |row| run(row)?.gap_pct())
            .number(&format!("{name}_seconds"), &format!("{heading} s"), |row| Some(run(row)?.seconds))
            .text(&format!("{name}_status"), heading, |row| run(row).map_or("", Run::label));
    }
    columns
}

/// A sentence on the geometric mean of the speed-ups, or nothing if there are none.
pub(super) fn speedup_sentence(scope: &str, races: &[&Race]) -> Option<String> {
    let finished: Vec<_> = races.iter().filter(|race| race.speedup().is_some()).collect();
    let mean = geometric_mean(finished.iter().filter_map(|race| race.speedup()))?;
    let cut_short = finished.iter().filter(|race| !race.peers().any(Run::reached_its_gap)).count();
    let mut text = format!("{scope}, `auto` is {mean:.0} times as fast as HiGHS (geometric mean of {}", finished.len());
    if cut_short > 0 {
        text += &format!("; on {cut_short} HiGHS stopped at its limit, so the true figure is higher");
    }
    if finished.len() < races.len() {
        text += &format!("; {} that `auto` did not finish are left out", races.len() - finished.len());
    }
    Some(text + ").")
}

/// Dolan and More's plot: the share of instances that a solver proves within a factor of the fastest.
pub(super) fn performance_profile(name: &str, title: &str, races: &[&Race]) -> Option<Chart> {
    let ratio = |race: &Race, pick: Pick| {
        Some(pick(race)?.seconds_to_prove()? / race.runs().filter_map(Run::seconds_to_prove).min_by(f64::total_cmp)?)
    };
    let all_ratios = races.iter().flat_map(|race| ENTRANTS.map(|(.., pick)| ratio(race, pick))).flatten();
    let right_edge = 10f64.powf(all_ratios.max_by(f64::total_cmp)?.log10().floor() + 1.0);
    let mut chart =
        Chart::new(name, title, "time as a multiple of the fastest solver's (log scale)", "instances proved (%)");
    chart.log_x = true;
    for (_, solver, colour, pick) in ENTRANTS {
        let entered = races.iter().filter(|race| pick(race).is_some()).count();
        let mut ratios: Vec<_> = races.iter().filter_map(|race| ratio(race, pick)).collect();
        ratios.sort_by(f64::total_cmp);
        let share = |at: f64| (at, 100.0 * ratios.partition_point(|&ratio| ratio <= at) as f64 / entered as f64);
        let points = [1.0].into_iter().chain(ratios.iter().copied()).chain([right_edge]).map(share);
        if entered > 0 {
            chart.series.push(Series::new(&format!("{solver} ({entered} runs)"), Stroke::Steps, colour, points));
        }
    }
    Some(chart)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(status: &str, seconds: f64) -> Option<Run> {
        let (cost, bound) = (Some(1.0), Some(if status == "optimal" { 1.0 } else { 0.5 }));
        let (history, hit_time_limit) = (Vec::new(), status != "optimal");
        Some(Run { status: status.into(), cost, bound, seconds, hit_time_limit, history, ..Run::default() })
    }

    #[test]
    fn the_faster_formulation_counts_and_an_unfinished_run_wins_nothing() {
        let won = Race {
            highs: run("feasible", 60.0),
            highs_linked: run("optimal", 8.0),
            auto: run("optimal", 2.0),
            ..Race::default()
        };
        let lost = Race { highs: run("optimal", 30.0), auto: run("feasible", 60.0), ..Race::default() };
        assert_eq!((won.speedup(), lost.speedup()), (Some(4.0), None));
        assert_eq!(Race { highs_switched: run("optimal", 6.0), ..won.clone() }.speedup(), Some(3.0));
        assert!(speedup_sentence("Here", &[&won, &lost]).unwrap().contains("1 that `auto` did not finish"));
        let chart = performance_profile("", "", &[&won, &lost]).unwrap();
        assert_eq!(chart.series[1].points, [(1.0, 0.0), (4.0, 100.0), (10.0, 100.0)]);
        assert_eq!(chart.series[2].points.last(), Some(&(10.0, 50.0)));
    }
}
