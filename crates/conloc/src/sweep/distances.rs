//! The range of a sweep over the longest trip.

use conloc_engine::Clock;
use conloc_model::{BuiltSite, Instance, Plan, SiteStatus, StopRule};

use super::{END_SHARE, MAX_POINTS, Sweeper};
use crate::error::SolveError;
use crate::refusals::refuse_unsupported;
use crate::settings::{Method, Settings};
use crate::solve::solve;

/// The trips of a plant that has no limit on them.
struct Trips<'a> {
    instance: &'a Instance,
    lengths: Vec<f64>,
}

impl Trips<'_> {
    fn of_flow(&self, flow: usize) -> &[f64] {
        let sites = self.instance.problem().sites().len();
        &self.lengths[flow * sites..][..sites]
    }

    fn longest_in(&self, plan: &Plan) -> f64 {
        let used = plan.routes.iter().filter(|route| route.amount > 0.0);
        used.map(|route| self.of_flow(route.flow)[route.site]).fold(0.0, f64::max)
    }

    /// Below this, a flow that must be served reaches no site.
    fn least_to_reach_all(&self) -> f64 {
        let problem = self.instance.problem();
        let nearest = |flow: usize| {
            let ways = self.of_flow(flow).iter().zip(problem.sites());
            let open_ways = ways.filter(|(_, site)| site.status != SiteStatus::Closed);
            open_ways.map(|(&length, _)| length).fold(f64::INFINITY, f64::min)
        };
        let must_be_served = |&flow: &usize| problem.amounts()[flow] > 0.0 && problem.unserved_cost().is_none();
        (0..problem.amounts().len()).filter(must_be_served).map(nearest).fold(0.0, f64::max)
    }

    /// The limits below `plan`'s longest trip that may allow a plan and differ in what they allow, ascending.
    fn limits_below(&self, plan: &Plan) -> Vec<f64> {
        let (least, longest) = (self.least_to_reach_all(), self.longest_in(plan));
        let lengths = self.lengths.iter().copied().chain([least]);
        let mut limits: Vec<_> = lengths.filter(|length| (least..longest).contains(length)).collect();
        limits.sort_unstable_by(f64::total_cmp);
        limits.dedup();
        limits
    }
}

impl Sweeper<'_> {
    /// Sets `start` to the sites of a plan for the first of them.
    pub(super) fn distances(&self, start: &mut Vec<BuiltSite>) -> Result<Vec<f64>, SolveError> {
        refuse_unsupported(&Instance::new(self.with_limit(Some(0.0)))?)?;
        let unlimited = Instance::new(self.with_limit(None))?;
        let trips = Trips { instance: &unlimited, lengths: unlimited.trip_lengths()? };
        let Some(best) = self.solve(self.with_limit(None), start, END_SHARE)?.plan else {
            let longest = trips.lengths.iter().copied().filter(|length| length.is_finite()).fold(0.0, f64::max);
            return Ok(vec![tidied(longest)]);
        };
        let most = trips.longest_in(&best);
        let tightest = self.tightest_plan(&trips, best)?;
        let least = trips.longest_in(&tightest);
        *start = tightest.sites;
        Ok(in_round_steps(tidied(least), tidied(most)))
    }

    /// The plan whose longest trip is shortest, by bisection. A limit with no plan in its share of the time counts as too short.
    fn tightest_plan(&self, trips: &Trips, mut plan: Plan) -> Result<Plan, SolveError> {
        let stop = self.settings.stop.clone().with_gap(StopRule::ANY_PLAN);
        let clock = Clock::start(&stop.clone().with_time_limit(self.clock.remaining() / END_SHARE as u32));
        let limits = trips.limits_below(&plan);
        // Unless capacity or a rule is in the way, the least is the answer, so it comes first.
        let (mut open, mut next) = (&limits[..], 0);
        while !open.is_empty() && !clock.expired() {
            let stop = stop.clone().with_time_limit(clock.remaining() / (open.len().ilog2() + 1));
            let settings = Settings { method: Method::Auto, stop, start: plan.sites.clone(), ..self.settings.clone() };
            match solve(&Instance::new(self.with_limit(Some(open[next])))?, &settings)?.plan {
                Some(tighter) => {
                    let longest = trips.longest_in(&tighter);
                    open = &open[..open[..next].partition_point(|&limit| limit < longest)];
                    plan = tighter;
                }
                None => open = &open[next + 1..],
            }
            next = open.len() / 2;
        }
        Ok(plan)
    }
}

/// Without the noise in its last digits. A trip may pass its limit by more than this changes.
fn tidied(length: f64) -> f64 {
    format!("{length:.12e}").parse().unwrap_or(length)
}

/// Both ends, and between them the multiples of 1, 2 or 5 times a power of ten.
fn in_round_steps(least: f64, most: f64) -> Vec<f64> {
    let between = MAX_POINTS - 2;
    let rough = (most - least) / between as f64;
    let decade = 10f64.powf(rough.log10().floor());
    let step = decade * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * decade >= rough).unwrap_or(10.0);
    let multiples = (1..=between).map(|count| tidied(((least / step).floor() + count as f64) * step));
    let inside = multiples.filter(|&limit| limit > least && limit < most);
    let mut limits: Vec<_> = [least].into_iter().chain(inside).chain([most]).collect();
    limits.dedup();
    limits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_round_and_the_ends_exact() {
        assert_eq!(
            in_round_steps(350.1, 520.75),
            [350.1, 360., 380., 400., 420., 440., 460., 480., 500., 520., 520.75]
        );
        assert_eq!(in_round_steps(0.0, 0.65), [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.65]);
        assert_eq!(in_round_steps(7.0, 7.0), [7.0]);
        assert_eq!(in_round_steps(0.0, 0.0), [0.0]);
    }
}
