//! Which rule leaves a plant without a plan, found by lifting one at a time.

use conloc_engine::Clock;
use conloc_exact::{SearchSettings, solve_search};
use conloc_model::{
    Diagnosis, Instance, InvalidInstance, Layout, Observer, Outcome, Restriction, Silent, Site, SiteStatus, StopRule,
};
use conloc_placement::{Task, place};

/// About a second for each search. Unlike a time limit, it gives the same answer in every run.
const WORK_LIMIT: u64 = 1_000_000_000;

/// A rule, with a test of whether a layout has it and the change that lifts it.
struct Lifting {
    rule: Restriction,
    applies: fn(&Layout) -> bool,
    lift: fn(&mut Layout),
}

const LIFTINGS: [Lifting; 11] = [
    Lifting {
        rule: Restriction::MaxUse,
        applies: |layout| layout.operation.max_use < 1.0,
        lift: |layout| layout.operation.max_use = 1.0,
    },
    Lifting {
        rule: Restriction::WaitingCost,
        applies: |layout| layout.operation.has_queues(),
        lift: |layout| layout.operation.waiting_cost = 0.0,
    },
    Lifting {
        rule: Restriction::NoSplit,
        applies: |layout| layout.operation.no_split,
        lift: |layout| layout.operation.no_split = false,
    },
    Lifting {
        rule: Restriction::MinLoad,
        applies: |layout| layout.sites.iter().any(|site| site.offer.min_load > 0.0),
        lift: |layout| layout.sites.iter_mut().for_each(|site| site.offer.min_load = 0.0),
    },
    Lifting {
        rule: Restriction::MaxDistance,
        applies: |layout| layout.max_distance.is_some(),
        lift: |layout| layout.max_distance = None,
    },
    Lifting {
        rule: Restriction::Joins,
        applies: |layout| layout.sites.iter().any(|site| !site.joins.is_empty()),
        lift: |layout| layout.sites.iter_mut().for_each(|site| site.joins.clear()),
    },
    Lifting {
        rule: Restriction::Carries,
        applies: |layout| layout.sites.iter().any(|site| !site.carries.is_empty()),
        lift: |layout| layout.sites.iter_mut().for_each(|site| site.carries.clear()),
    },
    Lifting {
        rule: Restriction::Budget,
        applies: |layout| layout.rules.budget.is_some(),
        lift: |layout| layout.rules.budget = None,
    },
    Lifting {
        rule: Restriction::MaxSites,
        applies: |layout| layout.rules.max_sites.is_some(),
        lift: |layout| layout.rules.max_sites = None,
    },
    Lifting {
        rule: Restriction::KeptOpen,
        applies: |layout| layout.sites.iter().any(|site| site.offer.status == SiteStatus::Open),
        lift: |layout| free(&mut layout.sites, SiteStatus::Open),
    },
    Lifting {
        rule: Restriction::KeptClosed,
        applies: |layout| layout.sites.iter().any(|site| site.offer.status == SiteStatus::Closed),
        lift: |layout| free(&mut layout.sites, SiteStatus::Closed),
    },
];

fn free(sites: &mut [Site], status: SiteStatus) {
    for site in sites.iter_mut().filter(|site| site.offer.status == status) {
        site.offer.status = SiteStatus::Free;
    }
}

/// `instance` has no plan. The searches share the time limit, and always use `auto`.
pub(crate) fn diagnose(instance: &Instance, stop: &StopRule) -> Diagnosis {
    let clock = Clock::start(stop);
    let liftings: Vec<_> = LIFTINGS.iter().filter(|lifting| (lifting.applies)(instance.layout())).collect();
    let mut diagnosis = Diagnosis::default();
    for (done, lifting) in liftings.iter().enumerate() {
        let has_plan = if clock.expired() {
            None
        } else {
            let mut layout = instance.layout().clone();
            (lifting.lift)(&mut layout);
            let time_share = clock.remaining() / (liftings.len() - done) as u32;
            has_plan(layout, &stop.clone().with_gap(StopRule::ANY_PLAN).with_time_limit(time_share))
        };
        match has_plan {
            Some(true) => diagnosis.decisive.push(lifting.rule),
            Some(false) => diagnosis.not_enough.push(lifting.rule),
            None => diagnosis.undecided.push(lifting.rule),
        }
    }
    diagnosis
}

/// `None` unless there is a checked plan or a proof of none. A failure here must not hide the main answer.
fn has_plan(layout: Layout, stop: &StopRule) -> Option<bool> {
    let instance = Instance::new(layout).ok()?;
    let outcome = match &instance.layout().anywhere {
        Some(anywhere) => place(&instance, anywhere, &[], stop, &mut Silent, &mut short_search),
        None => short_search(
            Task { problem: instance.problem(), start: &[], stop: stop.clone(), work_limit: WORK_LIMIT },
            &mut Silent,
        ),
    };
    match outcome.ok()? {
        Outcome { plan: Some(plan), .. } => instance.check(&plan).ok().map(|()| true),
        Outcome { infeasibility, .. } => infeasibility.map(|_| false),
    }
}

fn short_search(task: Task, observer: &mut dyn Observer) -> Result<Outcome, InvalidInstance> {
    let mut search = SearchSettings::default();
    search.start = task.start;
    search.work_limit = task.work_limit.min(WORK_LIMIT);
    Ok(solve_search(task.problem, search, &task.stop, observer))
}
