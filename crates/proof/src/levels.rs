//! A site's options, sorted into the classes that a proof calls levels.

use conloc_model::{Candidate, Capacity, Problem, SiteStatus, SizeOption};

use crate::load_cost::Loads;
use crate::rounding::{mul_down, mul_up};

/// The bound also holds for plans that miss a capacity, a least load or the budget by this share.
pub const LENIENCE: f64 = 1e-13;
/// With queues, a load stays this share of its capacity below full use.
const LEAST_IDLE: f64 = 1e-9;
/// Keeps sums of connections small. Counting too few can only lower the bound.
pub const MAX_CONNECTIONS: usize = u32::MAX as usize;

/// At least as good as every option of its class. The default is a closed site.
#[derive(Clone, Copy, Default)]
pub struct Level {
    pub cost: f64,
    pub connections: i64,
    /// The usable capacity, in whole steps of [`Scale::step`].
    pub steps: i64,
    pub loads: Loads,
}

pub struct Site {
    pub must_open: bool,
    pub least_load: f64,
    /// Level 0 is closed. `None` is a class without options.
    pub levels: Vec<Option<Level>>,
}

#[derive(Clone, Copy)]
pub struct Scale {
    /// At least the flow of the busiest scenario, and so at least any load.
    pub peak: f64,
    /// A power of two. Capacities are rounded up to multiples of it, so that their sums are exact.
    pub step: f64,
}

impl Scale {
    /// The finest step that leaves a capacity within 2^52 steps, and all sites together within 2^61.
    pub fn new(peak: f64, sites: usize) -> Self {
        let finest = peak.max(1e-100) * sites.max(1 << 9) as f64 / 2f64.powi(61);
        let without_fraction = f64::from_bits(finest.to_bits() >> 52 << 52);
        Self { peak, step: 2.0 * without_fraction }
    }

    fn level(self, option: SizeOption, usable_share: f64, least_load: f64) -> Level {
        let usable = mul_up(usable_share, option.capacity);
        let most = mul_up(usable, 1.0 + LENIENCE).min(self.peak);
        Level {
            cost: option.cost,
            connections: option.connections.min(MAX_CONNECTIONS) as i64,
            steps: (usable.min(self.peak) / self.step).ceil() as i64,
            loads: Loads { least: least_load, most, capacity: option.capacity },
        }
    }
}

impl Site {
    /// `reach` is at least the flow that can reach the site in the scenario where that is least.
    /// `None` if it has a useful option but no level for it.
    pub fn new(problem: &Problem, candidate: &Candidate, reach: f64, boundaries: &[f64], scale: Scale) -> Option<Self> {
        let mut classes: Vec<Option<SizeOption>> = vec![None; boundaries.len()];
        for option in useful_options(problem, candidate, reach, scale.peak) {
            let last = boundaries.len().checked_sub(1)?;
            let class = boundaries.partition_point(|&boundary| boundary < option.capacity).min(last);
            let best = classes[class].get_or_insert(option);
            best.cost = best.cost.min(option.cost);
            best.capacity = best.capacity.max(option.capacity);
            best.connections = best.connections.min(option.connections);
        }
        let least_load = mul_down(candidate.min_load, 1.0 - LENIENCE);
        let open = classes.into_iter().map(|best| Some(scale.level(best?, usable_share(problem), least_load)));
        let levels = std::iter::once(Some(Level::default())).chain(open).collect();
        Some(Self { must_open: candidate.status == SiteStatus::Open, least_load, levels })
    }

    /// The site through which flow goes unserved.
    pub fn for_unserved_flow(scale: Scale) -> Self {
        let mut level = scale.level(SizeOption::new(scale.peak, 0.0), 1.0, 0.0);
        level.connections = 0;
        // To a queue, a capacity of 0 means that there is none.
        level.loads.capacity = 0.0;
        Self { must_open: true, least_load: 0.0, levels: vec![Some(Level::default()), Some(level)] }
    }
}

fn usable_share(problem: &Problem) -> f64 {
    let operation = problem.operation();
    if operation.has_queues() { operation.max_use.min(1.0 - LEAST_IDLE) } else { operation.max_use }
}

/// Leaves out the options that no plan can have, and those that are no better than a closed site.
fn useful_options(problem: &Problem, candidate: &Candidate, reach: f64, peak: f64) -> Vec<SizeOption> {
    let mut options = match problem.capacity() {
        _ if candidate.status == SiteStatus::Closed => Vec::new(),
        Capacity::Continuous => vec![SizeOption::new(peak, candidate.install_cost)],
        _ => candidate.options.clone(),
    };
    options.retain(|option| {
        let usable = usable_share(problem) * option.capacity;
        // The margin is well beyond both the lenience and the rounding here.
        let reaches_least_load = usable.min(reach) >= candidate.min_load * (1.0 - 10.0 * LENIENCE);
        reaches_least_load && (usable.min(peak) > 0.0 || candidate.status == SiteStatus::Open)
    });
    options
}
