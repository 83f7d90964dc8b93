//! What the settings change in a layout once it is read: prices, rules and uncertainty.

use conloc_model::{Capacity, Layout, Metric, Operation, SiteStatus};

use super::catalogue::*;
use super::values::PlantSettings;

const USUAL_SAMPLES: u64 = 20;
const USUAL_SEED: u64 = 1;

/// An error names the flag at fault.
pub fn apply(settings: &PlantSettings, layout: &mut Layout) -> Result<(), String> {
    apply_prices(settings, layout);
    apply_limits(settings, layout);
    apply_operation(settings, &mut layout.operation);
    apply_statuses(settings, layout)?;
    apply_variation(settings, layout)
}

fn size(count: u64) -> usize {
    usize::try_from(count).unwrap_or(usize::MAX)
}

fn apply_prices(settings: &PlantSettings, layout: &mut Layout) {
    layout.alpha = settings.number(ALPHA).unwrap_or(layout.alpha);
    layout.unit_capacity_cost = settings.number(UNIT_CAPACITY_COST).unwrap_or(layout.unit_capacity_cost);
    if let Some(metric) = settings.text(METRIC).filter(|_| layout.metric != Metric::GreatCircle) {
        layout.metric = if metric == "euclidean" { Metric::Euclidean } else { Metric::Rectilinear };
    }
    if let Some(capacity) = settings.text(CAPACITY) {
        layout.capacity = if capacity == "continuous" { Capacity::Continuous } else { Capacity::Discrete };
    }
    if let Some(cost) = settings.number(INSTALL_COST) {
        let offers = layout.sites.iter_mut().map(|site| &mut site.offer);
        let anywhere = layout.anywhere.as_mut().map(|anywhere| &mut anywhere.offer);
        offers.chain(anywhere).for_each(|offer| offer.install_cost = cost);
    }
}

/// A limit that is given as `none` lifts the layout's own.
fn apply_limits(settings: &PlantSettings, layout: &mut Layout) {
    if settings.has(MAX_SITES) {
        layout.rules.max_sites = settings.count(MAX_SITES).map(size);
    }
    let limits = [
        (BUDGET, &mut layout.rules.budget),
        (UNSERVED_COST, &mut layout.unserved_cost),
        (MAX_DISTANCE, &mut layout.max_distance),
    ];
    for (setting, limit) in limits {
        if settings.has(setting) {
            *limit = settings.number(setting);
        }
    }
}

fn apply_operation(settings: &PlantSettings, operation: &mut Operation) {
    operation.no_split = settings.switch(NO_SPLIT).unwrap_or(operation.no_split);
    operation.max_use = settings.number(MAX_USE).unwrap_or(operation.max_use);
    operation.waiting_cost = settings.number(WAITING_COST).unwrap_or(operation.waiting_cost);
    operation.service_cv = settings.number(SERVICE_CV).unwrap_or(operation.service_cv);
}

fn apply_statuses(settings: &PlantSettings, layout: &mut Layout) -> Result<(), String> {
    let closed: Vec<_> = settings.texts(CLOSE).filter_map(|site| layout.find_site(site)).collect();
    let is_closed = |site: &&str| layout.find_site(site).is_some_and(|index| closed.contains(&index));
    if let Some(both) = settings.texts(OPEN).find(is_closed) {
        return Err(format!("{both:?} is given to both --open and --close"));
    }
    for (setting, status) in [(OPEN, SiteStatus::Open), (CLOSE, SiteStatus::Closed)] {
        for site in settings.texts(setting) {
            layout.set_status(site, status).map_err(|error| format!("--{}: {}", setting.name, error.cause))?;
        }
    }
    Ok(())
}

fn apply_variation(settings: &PlantSettings, layout: &mut Layout) -> Result<(), String> {
    let Some(percent) = settings.number(VARY) else {
        let stray = [SAMPLES, SEED].into_iter().find(|&setting| settings.has(setting));
        return stray.map_or(Ok(()), |setting| Err(format!("--{} needs --vary", setting.name)));
    };
    let samples = size(settings.count(SAMPLES).unwrap_or(USUAL_SAMPLES));
    let seed = settings.count(SEED).unwrap_or(USUAL_SEED);
    layout.vary_flows(percent, samples, seed).map_err(|error| format!("--vary: {}", error.cause))
}
