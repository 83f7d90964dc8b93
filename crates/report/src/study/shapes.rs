//! `auto` on every shape of problem: how soon its gap closes, and whether HiGHS is sooner.

use super::run::bound_fault;
use super::{Columns, Race, ReportError, Run, Section, Table};

/// The seconds at which the gap is shown.
const MOMENTS: [f64; 3] = [0.1, 1.0, LAST_MOMENT];
const LAST_MOMENT: f64 = 10.0;
/// Instances of up to so many flows also show their gap after so many seconds.
const MODERATE_FLOWS: usize = 3000;
const MODERATE_SECONDS: f64 = 5.0;
const GAP_PCT_WITHOUT_PLAN: f64 = 100.0;

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ShapeRow {
    instance: String,
    class: &'static str,
    flows: usize,
    sites: usize,
    race: Race,
}

impl ShapeRow {
    pub fn new(instance: String, class: &'static str, flows: usize, sites: usize, race: Race) -> Self {
        Self { instance, class, flows, sites, race }
    }

    /// What shows that a solver is wrong on this instance.
    pub fn fault(&self) -> Option<String> {
        let is_denied = self.race.runs().any(|run| run.status == "infeasible");
        let denial = is_denied.then(|| "a run calls it infeasible, but it has a plan by construction".into());
        denial.or(bound_fault(self.race.runs())).map(|fault| format!("{}: {fault}", self.instance))
    }

    fn ours(&self) -> Option<&Run> {
        self.race.auto.as_ref()
    }

    /// `None` if `auto` has not run.
    fn gap_pct_at(&self, seconds: f64) -> Option<f64> {
        Some(self.ours()?.gap_pct_at(seconds).unwrap_or(GAP_PCT_WITHOUT_PLAN))
    }

    fn seconds_to_prove(&self) -> Option<f64> {
        self.ours()?.seconds_to_prove()
    }

    fn peer(&self) -> Option<&Run> {
        self.race.best_peer().map(|(_, run)| run)
    }

    /// HiGHS cannot always stop at once, and a proof after the last moment does not count.
    fn peer_seconds_to_prove(&self) -> Option<f64> {
        self.peer()?.seconds_to_prove().filter(|&seconds| seconds <= LAST_MOMENT)
    }

    /// `None` unless `auto` has run and HiGHS has proved it.
    fn is_sooner(&self) -> Option<bool> {
        let theirs = self.peer_seconds_to_prove()?;
        Some(self.ours()?.seconds_to_prove().is_some_and(|ours| ours < theirs))
    }
}

/// The instances of one class, or all of them.
struct Class<'a> {
    name: &'a str,
    rows: &'a [ShapeRow],
}

impl Class<'_> {
    fn count(&self, holds: fn(&ShapeRow) -> bool) -> usize {
        self.rows.iter().filter(|row| holds(row)).count()
    }

    fn ran(&self) -> usize {
        self.count(|row| row.ours().is_some())
    }

    fn proved(&self) -> usize {
        self.count(|row| row.seconds_to_prove().is_some())
    }

    fn mean_gap_pct(&self, seconds: f64) -> Option<f64> {
        let sum = self.rows.iter().filter_map(|row| row.gap_pct_at(seconds)).reduce(|sum, gap| sum + gap)?;
        Some(sum / self.ran() as f64)
    }

    fn worst_gap_pct(&self, seconds: f64, most_flows: usize) -> Option<f64> {
        let rows = self.rows.iter().filter(|row| row.flows <= most_flows);
        rows.filter_map(|row| row.gap_pct_at(seconds)).reduce(f64::max)
    }

    /// The one with the widest gap or, if all are proved, the slowest.
    fn worst_instance(&self) -> &str {
        let unproved = self.rows.iter().filter(|row| row.seconds_to_prove().is_none());
        let worst = greatest(unproved, |row| row.gap_pct_at(LAST_MOMENT))
            .or(greatest(self.rows.iter(), ShapeRow::seconds_to_prove));
        worst.map_or("", |row| &row.instance)
    }
}

fn greatest<'a>(
    rows: impl Iterator<Item = &'a ShapeRow>,
    figure: fn(&ShapeRow) -> Option<f64>,
) -> Option<&'a ShapeRow> {
    rows.filter_map(|row| Some((figure(row)?, row))).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| row)
}

/// The rows of a class must follow each other.
pub fn section(rows: &[ShapeRow], time_limit: f64) -> Result<Section, ReportError> {
    let classes = rows.chunk_by(|a, b| a.class == b.class).map(|rows| Class { name: rows[0].class, rows });
    let classes = Vec::from_iter(classes.chain([Class { name: "all", rows }]));
    let mut section = Section::new("Every shape of problem");
    section.text.push(format!(
        "One thread, to a gap of 1e-4, for at most {time_limit} s a run. Gaps are those of `auto`, in percent, and \
         {GAP_PCT_WITHOUT_PLAN} while it has no plan. The column \"{MODERATE_SECONDS} s worst\" is for instances of up to \
         {MODERATE_FLOWS} flows. The worst instance has the widest gap or, if all are proved, took longest. \"Sooner\" counts \
         those of HiGHS's proofs that `auto` finished first."
    ));
    section.tables.push(table_by_instance(rows)?.on_own_page());
    section.tables.push(table_by_class(&classes)?.on_front_page());
    Ok(section)
}

fn table_by_instance(rows: &[ShapeRow]) -> Result<Table, ReportError> {
    let mut columns = Columns::over(rows)
        .text("instance", "instance", |row| &row.instance)
        .text("class", "", |row| row.class)
        .count("flows", "", |row| row.flows)
        .count("sites", "sites", |row| row.sites)
        .number("auto_cost", "cost", |row| row.ours()?.cost)
        .number("auto_bound", "", |row| row.ours()?.bound);
    for seconds in [MOMENTS[0], MOMENTS[1], MODERATE_SECONDS, LAST_MOMENT] {
        let name = format!("gap_pct_after_{seconds}s");
        columns = columns.number(&name, &format!("{seconds} s"), |row| row.gap_pct_at(seconds));
    }
    columns
        .number("auto_seconds", "", |row| Some(row.ours()?.seconds))
        .text("auto_status", "", |row| row.ours().map_or("", Run::label))
        .number("auto_seconds_to_proof", "proof s", ShapeRow::seconds_to_prove)
        .text("highs_formulation", "", |row| row.race.best_peer().map_or("", |(name, _)| name))
        .number("highs_cost", "", |row| row.peer()?.cost)
        .number("highs_bound", "", |row| row.peer()?.bound)
        .number("highs_gap_pct", "HiGHS gap", |row| Some(row.peer()?.gap_pct().unwrap_or(GAP_PCT_WITHOUT_PLAN)))
        .number("highs_seconds", "", |row| Some(row.peer()?.seconds))
        .text("highs_status", "", |row| row.peer().map_or("", Run::label))
        .number("highs_seconds_to_proof", "its proof s", ShapeRow::peer_seconds_to_prove)
        .text("auto_sooner", "", |row| row.is_sooner().map_or(String::new(), |is_sooner| is_sooner.to_string()))
        .finish("shapes")
}

fn table_by_class(classes: &[Class]) -> Result<Table, ReportError> {
    let mut columns = Columns::over(classes)
        .text("class", "class", |class| class.name)
        .count("auto_runs", "ran", Class::ran)
        .count("auto_proved", "proved", Class::proved);
    for seconds in MOMENTS {
        columns = columns
            .number(&format!("mean_gap_pct_after_{seconds}s"), &format!("{seconds} s mean"), |class| {
                class.mean_gap_pct(seconds)
            })
            .number(&format!("worst_gap_pct_after_{seconds}s"), "worst", |class| {
                class.worst_gap_pct(seconds, usize::MAX)
            });
    }
    let moderate = format!("worst_gap_pct_after_{MODERATE_SECONDS}s_up_to_{MODERATE_FLOWS}_flows");
    columns
        .number(&moderate, &format!("{MODERATE_SECONDS} s worst"), |class| {
            class.worst_gap_pct(MODERATE_SECONDS, MODERATE_FLOWS)
        })
        .text("worst_instance", "worst instance", Class::worst_instance)
        .count("highs_runs", "HiGHS ran", |class| class.count(|row| row.peer().is_some()))
        .count("highs_proved", "proved", |class| class.count(|row| row.peer_seconds_to_prove().is_some()))
        .count("auto_sooner", "sooner", |class| class.count(|row| row.is_sooner() == Some(true)))
        .finish("shapes_by_class")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(status: &str, seconds: f64, history: &[(f64, Option<f64>, f64)]) -> Option<Run> {
        let &(_, cost, bound) = history.last()?;
        Some(Run {
            status: status.into(),
            cost,
            bound: Some(bound),
            seconds,
            history: history.into(),
            ..Run::default()
        })
    }

    fn proved(seconds: f64) -> Option<Run> {
        run("optimal", seconds, &[(seconds, Some(100.0), 100.0)])
    }

    fn row(name: &str, flows: usize, auto: Option<Run>, highs_linked: Option<Run>) -> ShapeRow {
        ShapeRow::new(name.into(), "cover", flows, 1, Race { auto, highs_linked, ..Race::default() })
    }

    #[test]
    fn a_class_sums_up_its_gaps_and_its_races() {
        let slow = run("feasible", 10.0, &[(0.05, None, 1.0), (0.5, Some(100.0), 50.0), (6.0, Some(100.0), 75.0)]);
        let rows = [
            row("won", 10, proved(0.01), proved(0.02)),
            row("lost", 100, proved(2.0), proved(1.0)),
            row("late", 3000, slow, proved(11.0)),
            row("planless", 5000, run("unknown", 10.0, &[(0.0, None, 0.0)]), None),
            row("not run", 5000, None, None),
        ];
        let csv = String::from_utf8(section(&rows, 10.0).unwrap().tables[1].to_csv().unwrap()).unwrap();
        assert_eq!(csv.lines().nth(1), Some("cover,4,2,75,100,62.5,100,31.25,100,50,planless,3,2,1"));
        assert_eq!(Class { name: "", rows: &rows[..2] }.worst_instance(), "lost");
        assert!(rows.iter().all(|row| row.fault().is_none()));
    }

    #[test]
    fn a_bound_above_a_plan_is_a_fault_and_so_is_infeasibility() {
        let fault = |theirs| row("a", 10, proved(1.0), theirs).fault().unwrap();
        let cheaper = run("feasible", 1.0, &[(1.0, Some(99.0), 0.0)]);
        assert_eq!(fault(cheaper), "a: one run's bound of 100 is above another's plan of 99");
        assert!(fault(run("infeasible", 1.0, &[(1.0, None, 0.0)])).contains("calls it infeasible"));
    }
}
