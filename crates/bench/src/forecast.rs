//! How long the runs still to be made will take, going by those made so far.

use std::collections::BTreeMap;

use conloc_report::study::Run;

use crate::job::{Job, Solver, Stage};
use crate::study::Study;

/// For one of our own solvers, before anything is known of it.
const FIRST_GUESS_SECONDS: f64 = 1.0;

/// One solver's finished runs.
#[derive(Default)]
struct Experience {
    seconds: f64,
    size: f64,
    /// Of HiGHS only, whose time grows steadily with the size. These runs are in neither sum.
    least_size_at_limit: Option<f64>,
}

#[derive(Default)]
pub struct Forecast(BTreeMap<(&'static str, Solver), Experience>);

/// The sizes of the design are one kind of instance, and learn from each other.
fn kind(study: Study) -> &'static str {
    if matches!(study, Study::Design(_)) { "design" } else { study.name() }
}

impl Forecast {
    pub fn learn(&mut self, study: Study, job: &Job, run: &Run) {
        let experience = self.0.entry((kind(study), job.solver)).or_default();
        match job.size() {
            Some(size) if run.hit_time_limit && job.solver.stage() == Stage::Highs => {
                experience.least_size_at_limit =
                    Some(experience.least_size_at_limit.map_or(size, |least| least.min(size)));
            }
            size => {
                experience.seconds += run.seconds + run.proof.as_ref().map_or(0.0, |proof| proof.verify_seconds);
                experience.size += size.unwrap_or(1.0);
            }
        }
    }

    /// `earlier` is the time of the record that the run will replace.
    pub fn seconds(&self, study: Study, job: &Job, limit: f64, earlier: Option<f64>) -> f64 {
        let size = job.size().unwrap_or(1.0);
        let learnt = |solver| {
            let experience = self.0.get(&(kind(study), solver))?;
            if experience.least_size_at_limit.is_some_and(|least| least <= size) {
                return Some(limit);
            }
            (experience.size > 0.0).then(|| size * experience.seconds / experience.size)
        };
        let guess = || match job.solver.stage() {
            Stage::Quick => FIRST_GUESS_SECONDS,
            Stage::Exact => learnt(Solver::Auto).unwrap_or(FIRST_GUESS_SECONDS),
            Stage::Highs => limit,
        };
        learnt(job.solver).or(earlier).unwrap_or_else(guess).min(limit)
    }
}

#[cfg(test)]
mod tests {
    use conloc::generator::{Recipe, Size};

    use super::*;

    #[test]
    fn each_solver_learns_from_its_own_runs_and_a_limit_holds_for_larger_rows() {
        let job = |sites, solver| Job::generated(String::new(), &Recipe::new(10, sites), solver);
        let run = |seconds| Run { seconds, hit_time_limit: seconds >= 60.0, ..Run::default() };
        let small = Study::Design(Size::Small);
        let mut forecast = Forecast::default();
        forecast.learn(small, &job(10, Solver::Highs), &run(2.0));
        forecast.learn(small, &job(40, Solver::Highs), &run(60.0));
        forecast.learn(small, &job(10, Solver::Auto), &run(0.25));
        let expected =
            |sites, solver, earlier| forecast.seconds(Study::Design(Size::Large), &job(sites, solver), 60.0, earlier);
        assert_eq!([20, 40, 50].map(|sites| expected(sites, Solver::Highs, None)), [4.0, 60.0, 60.0]);
        assert_eq!([20, 9000].map(|sites| expected(sites, Solver::Auto, None)), [0.5, 60.0]);
        assert_eq!([None, Some(7.0)].map(|earlier| expected(10, Solver::HighsLinked, earlier)), [60.0, 7.0]);
        assert_eq!(expected(10, Solver::Paper, None), FIRST_GUESS_SECONDS);
    }
}
