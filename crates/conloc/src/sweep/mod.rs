//! Cost against one limit, over a range that is found from the plant itself.

mod distances;

use conloc_engine::Clock;
use conloc_model::{BuiltSite, Instance, Layout, Outcome, Silent, Sweep, SweepOver, SweepPoint};

use crate::error::SolveError;
use crate::own_search::Finish;
use crate::settings::Settings;
use crate::solve::solve_fully;

const MAX_POINTS: usize = 12;
const BUDGET_STEPS: usize = 10;
/// The largest uses, in percent.
const USES: [f64; 11] = [50.0, 55.0, 60.0, 65.0, 70.0, 75.0, 80.0, 85.0, 90.0, 95.0, 100.0];
/// Finding one end of the range gets this share of the time that is left.
const END_SHARE: usize = 5;

/// Solves the instance at each of some values of one limit, in place of the instance's own. All solves share the time limit.
///
/// The sites run from the fewest that can hold the flow to one more than the best plan has, the budget from the least
/// that any plan needs to what the best plan spends, the largest use from 0.5 to 1, and the longest trip from the least
/// that allows a plan to that of the best plan. If no value allows a plan, the only point says so.
pub fn sweep(instance: &Instance, over: SweepOver, settings: &Settings) -> Result<Sweep, SolveError> {
    let sweeper = Sweeper { layout: instance.layout(), over, settings, clock: Clock::start(&settings.stop) };
    let mut start = settings.start.clone();
    let values = match over {
        SweepOver::MaxSites => sweeper.numbers_of_sites(instance)?,
        SweepOver::Budget => sweeper.budgets()?,
        SweepOver::MaxDistance => sweeper.distances(&mut start)?,
        _ => USES.map(|percent| percent / 100.0).into(),
    };
    let mut points = Vec::new();
    for (index, &value) in values.iter().enumerate().take_while(|_| !sweeper.clock.interrupted()) {
        // Each limit is looser than the last, so the last plan still holds, and the costs never rise.
        let outcome = sweeper.solve(sweeper.with_limit(Some(value)), &start, values.len() - index)?;
        start = outcome.plan.as_ref().map_or(start, |plan| plan.sites.clone());
        points.push(SweepPoint::new(value, outcome));
    }
    Ok(Sweep::new(over, points))
}

struct Sweeper<'a> {
    layout: &'a Layout,
    over: SweepOver,
    settings: &'a Settings,
    clock: Clock,
}

impl Sweeper<'_> {
    fn with_limit(&self, value: Option<f64>) -> Layout {
        let mut layout = self.layout.clone();
        match self.over {
            SweepOver::MaxSites => layout.rules.max_sites = value.map(|count| count as usize),
            SweepOver::Budget => layout.rules.budget = value,
            SweepOver::MaxDistance => layout.max_distance = value,
            _ => layout.operation.max_use = value.unwrap_or(1.0),
        }
        layout
    }

    /// With one part in `parts` of the time that is left.
    fn solve(&self, layout: Layout, start: &[BuiltSite], parts: usize) -> Result<Outcome, SolveError> {
        let mut settings = self.settings.clone();
        settings.start = start.to_vec();
        settings.stop.time_limit = self.clock.remaining() / parts as u32;
        solve_fully(&Instance::new(layout)?, &settings, &mut Silent, Finish::Verified, None)
    }

    fn numbers_of_sites(&self, instance: &Instance) -> Result<Vec<f64>, SolveError> {
        let listed = if self.layout.anywhere.is_some() { usize::MAX } else { self.layout.sites.len() };
        let Some(best) = self.solve(self.with_limit(None), &self.settings.start, END_SHARE)?.plan else {
            return Ok(vec![listed.min(conloc_model::MAX_SITES) as f64]);
        };
        let most = (best.sites.len() + 1).min(listed);
        let fewest = fewest_sites(instance).min(best.sites.len());
        let steps = (most - fewest).clamp(1, MAX_POINTS - 1);
        let mut counts: Vec<_> = (0..=steps).map(|step| (fewest + (most - fewest) * step / steps) as f64).collect();
        counts.dedup();
        Ok(counts)
    }

    fn budgets(&self) -> Result<Vec<f64>, SolveError> {
        let Some(best) = self.solve(self.with_limit(None), &self.settings.start, END_SHARE)?.plan else {
            let dearest = |site: &conloc_model::Site| {
                site.offer.options.iter().map(|size| size.cost).fold(site.offer.install_cost, f64::max)
            };
            return Ok(vec![self.layout.sites.iter().map(dearest).sum()]);
        };
        let most = best.building_cost();
        let thrifty = self.solve(building_alone(self.with_limit(None)), &best.sites, END_SHARE)?.plan;
        let least = thrifty.map_or(most, |plan| plan.building_cost().min(most));
        if least == most && most > 0.0 {
            // A point on each side shows that less will not do, and that more saves nothing.
            return Ok(vec![most * 9.0 / 10.0, most, most * 11.0 / 10.0]);
        }
        // Three digits of the step are enough, and read better.
        let unit = 10f64.powf(((most - least) / BUDGET_STEPS as f64).log10().floor() - 2.0);
        let between = (1..BUDGET_STEPS).map(|step| least + (most - least) * step as f64 / BUDGET_STEPS as f64);
        let between =
            between.map(|budget| (budget / unit).round() * unit).filter(|&budget| budget > least && budget < most);
        let mut budgets: Vec<_> = [least].into_iter().chain(between).chain([most]).collect();
        budgets.dedup();
        Ok(budgets)
    }
}

/// The same plant where only building costs money.
fn building_alone(mut layout: Layout) -> Layout {
    layout.alpha = 0.0;
    layout.unserved_cost = layout.unserved_cost.map(|_| 0.0);
    layout.sites.iter_mut().for_each(|site| site.offer.handling_cost = 0.0);
    if std::mem::take(&mut layout.operation.waiting_cost) > 0.0 {
        // A queue still rules out full use.
        layout.operation.max_use = layout.operation.max_use.min(0.999);
    }
    layout
}

/// As far as capacity alone can tell.
fn fewest_sites(instance: &Instance) -> usize {
    let (layout, problem) = (instance.layout(), instance.problem());
    if problem.unserved_cost().is_some() || problem.capacity() != conloc_model::Capacity::Discrete {
        return 1;
    }
    let largest = |offer: &conloc_model::Candidate| {
        layout.operation.max_use * offer.options.iter().map(|size| size.capacity).fold(0.0, f64::max)
    };
    if let Some(anywhere) = &layout.anywhere {
        return (problem.peak_flow() / largest(&anywhere.offer)).ceil() as usize;
    }
    let mut capacities: Vec<_> =
        problem.sites().iter().filter(|site| site.status != conloc_model::SiteStatus::Closed).map(largest).collect();
    capacities.sort_by(|a, b| b.total_cmp(a));
    let totals = capacities.iter().scan(0.0, |total, capacity| Some(std::mem::replace(total, *total + capacity)));
    totals.take_while(|&total| total < problem.peak_flow() * (1.0 - 1e-9)).count()
}
