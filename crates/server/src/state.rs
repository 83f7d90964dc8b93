//! The session as the page sees it. `page/types.d.ts` describes the same shapes.

use std::collections::BTreeMap;

use conloc_formats::Warning;
use conloc_model::{Metric, SiteStatus};
use conloc_report::plan::{
    FloorPicture, MapOptions, conclusions, describe_instance, draw_map, site_flows, what_to_build,
};
use serde_json::{Value, json};

use crate::edits::{Control, why_sites_are_fixed};
use crate::examples::EXAMPLES;
use crate::plant::Plant;
use crate::session::Session;
use crate::solver::Solved;

/// A site lists this many of its flows.
const MAX_LISTED_FLOWS: usize = 8;

pub(crate) fn of(session: &mut Session) -> Result<Value, String> {
    let address = format!("floor-plan?number={}", session.floor_plans_given);
    let picture = session.floor_plan.as_ref().map(|floor| FloorPicture { address: &address, corners: floor.corners });
    let plant = session.plant.as_mut().map(|plant| plant_state(plant, picture)).transpose()?;
    let set_aside = session.set_aside.as_ref().and_then(|earlier| Some(&earlier.plant.as_ref()?.as_read.name));
    Ok(
        json!({ "examples": EXAMPLES, "set_aside": set_aside, "plant": plant, "floor_plan": picture.map(|picture| picture.address) }),
    )
}

fn plant_state(plant: &mut Plant, floor_plan: Option<FloorPicture>) -> Result<Value, String> {
    let (solved, edited) = (plant.solved.clone(), plant.instance.clone());
    let shown = solved.as_ref().map_or(&*edited, |solved| &solved.instance);
    let pinned = plant.pinned.as_ref().and_then(|pinned| Some((&pinned.instance, pinned.outcome.plan.as_ref()?)));
    let options = MapOptions { floor_plan, pinned, also_in_view: Some(&plant.as_read), is_live: true };
    let drawn = draw_map(shown, solved.as_ref().and_then(|solved| solved.outcome.plan.as_ref()), &options)
        .map_err(|error| error.to_string())?;
    let drawing = plant.remember_frame(drawn.frame);
    let layout = plant.instance.layout();
    let controls: BTreeMap<_, _> =
        Control::ALL.map(|control| (control, plant.edits().value_of(control, layout))).into();
    let departments = layout.departments.iter().filter_map(|place| Some((place, place.position?)));
    Ok(json!({
           "name": layout.name,
           "description": describe_instance(&plant.instance),
           "warnings": Vec::from_iter(plant.warnings.iter().map(Warning::to_json)),
           "site_noun": if layout.is_of_depots() { "depot" } else { "site" },
           "controls": controls,
           "can_undo": plant.can_undo(),
           "can_redo": plant.can_redo(),
           "why_fixed": why_sites_are_fixed(layout),
           "has_listed_sites": layout.anywhere.is_none(),
           "is_on_the_globe": layout.metric == Metric::GreatCircle,
           "landmarks": Vec::from_iter(departments.take(500).map(|(place, at)| json!({ "name": place.name, "x": at.x, "y": at.y }))),
           "sites": sites(shown, solved.as_deref()),
           "result": solved.as_deref().map(result),
           "is_final": plant.is_final,
           "pinned": plant.pinned.as_deref().map(|pinned| json!({ "result": result(pinned), "sites": sites(&pinned.instance, Some(pinned)) })),
           "map": drawn.svg,
    "drawing": drawing,
       }))
}

fn result(solved: &Solved) -> Value {
    let (view, outcome) = (solved.view(), &solved.outcome);
    let parts = outcome.plan.as_ref().map(|plan| conloc_formats::cost_split_to_json(&solved.instance, plan));
    json!({
        "status": outcome.status.as_str(),
        "cost": outcome.cost(),
        "bound": Some(outcome.bound).filter(|bound| bound.is_finite()),
        "parts": parts,
        "headline": outcome.plan.as_ref().map(|plan| what_to_build(&view, plan)),
        "conclusions": conclusions(&view),
    })
}

fn sites(instance: &conloc_model::Instance, solved: Option<&Solved>) -> Vec<Value> {
    let mut built = vec![Value::Null; instance.layout().sites.len()];
    if let Some(plan) = solved.and_then(|solved| solved.outcome.plan.as_ref()) {
        let (actions, queues) = (instance.site_actions(plan), instance.expected_queues(plan));
        for ((site, queue), flows) in plan.sites.iter().zip(queues).zip(site_flows(instance, plan, MAX_LISTED_FLOWS)) {
            built[site.site] = json!({
                "capacity": site.capacity,
                "load": site.load,
                "cost": site.cost,
                "action": actions[site.site].as_str(),
                "queue": instance.layout().operation.has_queues().then_some(queue),
                "flows": Vec::from_iter(flows.into_iter().map(|(way, amount)| json!({ "way": way, "amount": amount }))),
            });
        }
    }
    let entry = |(site, built): (&conloc_model::Site, Value)| {
        let status = match site.offer.status {
            SiteStatus::Open => "open",
            SiteStatus::Closed => "closed",
            _ => "free",
        };
        json!({ "name": site.name, "status": status, "position": site.position.map(|at| [at.x, at.y]), "built": built })
    };
    instance.layout().sites.iter().zip(built).map(entry).collect()
}
