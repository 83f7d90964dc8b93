//! The plan as one self-contained HTML page. It has no script: choosing a site is a link, and CSS does the rest.

use conloc_model::Plan;
use minijinja::{Value, context};

use super::convergence::Convergence;
use super::describe::describe_instance;
use super::map::{Map, MapOptions};
use super::sentences;
use super::tables;
use super::templates::templates;
use super::traffic::{self, Traffic};
use super::view::View;
use super::words::Nouns;
use crate::grid::Grid;
use crate::numbers::{capacity, counted, percent_used, quantity};

/// A site lists this many of its flows; the CSV file has them all.
const MAX_LISTED_FLOWS: usize = 400;
const MAX_SITE_COLUMNS: usize = 60;

pub struct Page {
    pub html: String,
    /// The map alone.
    pub svg: String,
}

fn table(grid: Grid) -> Value {
    let numeric: Vec<_> = (0..grid.header.len()).map(|column| grid.is_numeric(column)).collect();
    context! { numeric, header => grid.header, rows => grid.rows }
}

/// `source` is where deliveries come from.
fn flow_table(view: &View, traffic: &Traffic, source: &str) -> Value {
    context! {
        count => counted(traffic.len(), Nouns::of(view.instance).flow),
        more => traffic.len().saturating_sub(MAX_LISTED_FLOWS),
        table => table(tables::flows(view.instance, traffic, source, MAX_LISTED_FLOWS)),
    }
}

/// What the table's last column means, if it is there.
fn about_capacity_values(view: &View, plan: &Plan) -> Option<&'static str> {
    let layout = view.instance.layout();
    let meaning = if layout.operation.has_queues() || layout.sites.iter().any(|site| site.offer.handling_cost > 0.0) {
        "at a site would save in moving, handling and waiting"
    } else if layout.operation.max_use < 1.0 {
        "at a site at its limit would save in moving"
    } else {
        "at a full site would save in moving"
    };
    (0..plan.sites.len()).any(|index| tables::capacity_value(view, plan, index).is_some()).then_some(meaning)
}

fn plan_context(view: &View, plan: &Plan, traffic: &[Traffic], direct: &Traffic) -> Value {
    let panels = plan.sites.iter().zip(traffic).map(|(built, traffic)| {
        let name = view.instance.site_name(built.site);
        context! {
            name,
            facts => format!("Capacity {}, {} used, cost {}", capacity(built.capacity), percent_used(built.share_used()), quantity(built.cost)),
            flows => flow_table(view, traffic, name),
        }
    });
    context! {
        cost => sentences::cost_split(view, plan),
        build => sentences::what_to_build(view, plan),
        sites => table(tables::sites(view, plan)),
        about_values => about_capacity_values(view, plan),
        has_queues => view.instance.layout().operation.has_queues(),
        headroom => sentences::headroom(view, plan),
        direct => (!direct.is_empty()).then(|| flow_table(view, direct, "")),
        panels => Vec::from_iter(panels),
        scenarios => tables::scenarios(view, plan, MAX_SITE_COLUMNS).map(table),
        uncertainty => sentences::uncertainty(view),
        unserved => (!plan.unserved.is_empty()).then(|| flow_table(view, &traffic::unserved(view.instance, plan), "any site")),
        convergence => Convergence::new(view.outcome),
    }
}

pub fn page(view: &View) -> Result<Page, minijinja::Error> {
    let (templates, no_plan) = (templates()?, Plan::default());
    let drawn = view.outcome.plan.as_ref().unwrap_or(&no_plan);
    let traffic = traffic::through_sites(view.instance, drawn);
    let direct = if view.outcome.plan.is_some() { traffic::direct(view.instance) } else { Traffic::new() };
    let nouns = Nouns::of(view.instance);
    let map = Value::from_serialize(Map::new(
        view.instance,
        drawn,
        &traffic,
        &direct,
        &MapOptions { floor_plan: view.floor_plan, ..MapOptions::default() },
    ));
    let name = &view.instance.layout().name;
    Ok(Page {
        svg: templates.get_template("map")?.render(context! { map, name, mode => "file" })?,
        html: templates.get_template("page")?.render(context! {
            map,
            name,
            mode => "page",
            site_noun => nouns.site,
            flow_noun => nouns.flow,
            input => describe_instance(view.instance),
            conclusions => sentences::conclusions(view),
            notes => view.notes,
            warnings => view.warnings,
            plan => view.outcome.plan.as_ref().map(|plan| plan_context(view, plan, &traffic, &direct)),
        })?,
    })
}
