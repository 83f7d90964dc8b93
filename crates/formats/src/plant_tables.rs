//! A plant as a workbook that reads back as the same problem.

use std::collections::BTreeMap;

use conloc_model::{BuiltSite, Capacity, Distances, Flow, Instance, Layout, Metric, Point, Region, SiteStatus};
use conloc_tables::{InputFile, ReadOptions};

use crate::source::Source;
use crate::table_out::{TableOut, Value, row};
use crate::workbook_out::{Purpose, to_workbook};

fn axes(layout: &Layout) -> [&'static str; 2] {
    if layout.metric == Metric::GreatCircle { ["lon", "lat"] } else { ["x", "y"] }
}

fn place(name: &str, position: Option<Point>) -> Vec<Value> {
    row![name, position.map(|at| at.x), position.map(|at| at.y)]
}

fn unless_zero(value: f64) -> Option<f64> {
    (value != 0.0).then_some(value)
}

fn departments(layout: &Layout) -> TableOut {
    let [x, y] = axes(layout);
    let rows =
        layout.departments.iter().map(|each| [place(&each.name, each.position), row![each.zone.as_deref()]].concat());
    TableOut::new("departments", &["name", x, y, "zone"], rows)
}

fn sites(layout: &Layout) -> TableOut {
    let [x, y] = axes(layout);
    let rows = layout.sites.iter().map(|site| {
        let status = match site.offer.status {
            SiteStatus::Open => "open",
            SiteStatus::Closed => "closed",
            _ => "",
        };
        let rules = row![status, &*site.joins.join("|"), &*site.carries.join("|"), site.existing];
        let amounts = [site.offer.handling_cost, site.offer.min_load, site.offer.install_cost]
            .map(|value| unless_zero(value).into());
        [place(&site.name, site.position), rules, amounts.into()].concat()
    });
    TableOut::new(
        "sites",
        &["name", x, y, "status", "joins", "carries", "existing", "handling_cost", "min_load", "install_cost"],
        rows,
    )
}

/// One price list if all sites share it.
fn options(layout: &Layout) -> TableOut {
    let mut offers: Vec<_> = layout.sites.iter().map(|site| (&*site.name, &site.offer.options)).collect();
    offers.extend(layout.anywhere.iter().map(|anywhere| ("", &anywhere.offer.options)));
    if offers.windows(2).all(|pair| pair[0].1 == pair[1].1) {
        offers = offers.first().map(|(_, sizes)| ("", *sizes)).into_iter().collect();
    }
    let rows =
        offers.into_iter().flat_map(|(site, sizes)| sizes.iter().map(move |size| row![site, size.capacity, size.cost]));
    TableOut::new("options", &["site", "capacity", "cost"], rows)
}

/// The flows between departments, and the demands.
fn flows(layout: &Layout) -> [TableOut; 2] {
    let in_scenarios =
        layout.scenarios.iter().flat_map(|scenario| scenario.flows.iter().map(|flow| (&*scenario.name, flow)));
    let (demands, flows): (Vec<(&str, &Flow)>, Vec<_>) =
        layout.flows.iter().map(|flow| ("", flow)).chain(in_scenarios).partition(|(_, flow)| flow.is_delivery);
    let flows = flows
        .into_iter()
        .map(|(scenario, flow)| row![&*flow.from, &*flow.to, flow.amount, flow.kind.as_deref(), scenario]);
    let demands =
        demands.into_iter().map(|(scenario, flow)| row![&*flow.to, flow.amount, flow.kind.as_deref(), scenario]);
    [
        TableOut::new("flows", &["from", "to", "amount", "kind", "scenario"], flows),
        TableOut::new("demands", &["name", "demand", "kind", "scenario"], demands),
    ]
}

/// The table `name` of distances or of costs, whose numbers stand under `heading`.
fn ways(
    layout: &Layout,
    [name, heading]: [&'static str; 2],
    (to_sites, from_sites): (&[f64], &[f64]),
    direct: &BTreeMap<(usize, usize), f64>,
) -> TableOut {
    let way = |distance: f64| if distance.is_finite() { Value::Number(distance) } else { "none".into() };
    let pairs = layout
        .departments
        .iter()
        .flat_map(|department| layout.sites.iter().map(|site| (&*department.name, &*site.name)));
    let to_sites = pairs.zip(to_sites.iter().zip(from_sites)).map(|((department, site), (&there, &back))| {
        row![department, site, way(there), (back != there).then(|| way(back))]
    });
    let [first, second] = if direct.is_empty() { ["department", "site"] } else { ["from", "to"] };
    let end = |department: usize| &*layout.departments[department].name;
    let direct = direct.iter().map(|(&(from, to), &distance)| row![end(from), end(to), way(distance), Value::Empty]);
    TableOut::new(name, &[first, second, heading, "back"], to_sites.chain(direct))
}

fn aisles_and_junctions(layout: &Layout) -> [TableOut; 2] {
    let aisles = if let Distances::Aisles(aisles) = &layout.distances { &aisles[..] } else { &[] };
    let aisles =
        aisles.iter().map(|aisle| row![&*aisle.from, &*aisle.to, aisle.length, aisle.one_way.then_some("yes")]);
    let junctions = layout
        .junctions
        .iter()
        .map(|each| [place(&each.name, Some(each.position)), row![each.zone.as_deref()]].concat());
    let [x, y] = axes(layout);
    [
        TableOut::new("aisles", &["from", "to", "length", "one_way"], aisles),
        TableOut::new("junctions", &["name", x, y, "zone"], junctions),
    ]
}

fn regions(layout: &Layout) -> TableOut {
    let regions = layout.anywhere.iter().flat_map(|anywhere| anywhere.regions.iter().flatten());
    let rows = regions.map(|region| {
        let (a, b) = region.corners();
        row![if matches!(region, Region::Segment(..)) { "segment" } else { "rectangle" }, a.x, a.y, b.x, b.y]
    });
    TableOut::new("regions", &["kind", "x1", "y1", "x2", "y2"], rows)
}

fn settings(layout: &Layout) -> TableOut {
    let operation = layout.operation;
    let rows = [
        row!["alpha", layout.alpha],
        row!["metric", (layout.metric == Metric::Euclidean).then_some("euclidean")],
        row!["capacity", (layout.capacity == Capacity::Continuous).then_some("continuous")],
        row!["unit-capacity-cost", unless_zero(layout.unit_capacity_cost)],
        row!["anywhere", layout.anywhere.as_ref().map(|_| "yes")],
        row!["install-cost", layout.anywhere.as_ref().and_then(|anywhere| unless_zero(anywhere.offer.install_cost))],
        row!["max-sites", layout.rules.max_sites.map(|count| count as f64)],
        row!["budget", layout.rules.budget],
        row!["max-distance", layout.max_distance],
        row!["no-split", operation.no_split.then_some("yes")],
        row!["max-use", (operation.max_use < 1.0).then_some(operation.max_use)],
        row!["waiting-cost", unless_zero(operation.waiting_cost)],
        row!["service-cv", (operation.service_cv != 1.0).then_some(operation.service_cv)],
        row!["unserved-cost", layout.unserved_cost],
    ];
    TableOut::new("settings", &["name", "value"], rows.into_iter().filter(|row| row[1] != Value::Empty))
}

fn today(layout: &Layout, built: &[BuiltSite]) -> TableOut {
    let name = |built: &BuiltSite| layout.sites.get(built.site).map_or("", |site| &site.name);
    let rows =
        built.iter().map(|built| [place(name(built), built.position), row![built.capacity, built.cost]].concat());
    TableOut::new("today", &["site", "x", "y", "capacity", "cost"], rows)
}

/// An xlsx workbook with all of a plant's tables and settings. It is read back, and refused unless it poses the same problem.
pub fn plant_to_workbook(instance: &Instance, in_use: Option<&[BuiltSite]>) -> Result<Vec<u8>, String> {
    let layout = instance.layout();
    let scenarios = layout.scenarios.iter().map(|scenario| row![&*scenario.name, scenario.probability]);
    let mut tables = vec![settings(layout), departments(layout), sites(layout), options(layout)];
    tables.extend(flows(layout));
    tables.extend([
        TableOut::new("scenarios", &["name", "probability"], scenarios),
        ways(
            layout,
            ["distances", "distance"],
            layout.distances.matrices().unwrap_or_default(),
            &layout.direct_distances,
        ),
        regions(layout),
    ]);
    let costs = layout.costs.as_ref();
    tables.extend(
        costs.map(|costs| ways(layout, ["costs", "cost"], (&costs.to_sites, &costs.from_sites), &costs.direct)),
    );
    tables.extend(aisles_and_junctions(layout));
    tables.push(today(layout, in_use.unwrap_or_default()));
    let has_no_flows = layout.all_flows().next().is_none();
    tables.retain(|table| !table.rows.is_empty() || has_no_flows && table.name == "flows");

    let refuse = |cause: String| format!("This plant cannot be written as a workbook: {cause}.");
    let file =
        InputFile::new("plant.xlsx", to_workbook(&tables, Purpose::Plant).map_err(|error| refuse(error.to_string()))?);
    let read_back = Source::read_files(std::slice::from_ref(&file), &ReadOptions::default()).and_then(Source::validate);
    match read_back.map_err(|error| refuse(error.cause))? {
        same if same.problem() == instance.problem() => Ok(file.bytes),
        _ => Err(refuse("it would be read back as another plant".into())),
    }
}
