//! A plan as CSV files that open properly in a spreadsheet program.

use conloc_model::{Instance, Metric, Plan, Trip};

/// Excel splits a CSV file at the list separator of the user's country.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum CsvStyle {
    /// With decimal points.
    #[default]
    Commas,
    /// With decimal commas.
    Semicolons,
}

impl CsvStyle {
    /// Twelve significant digits, which hides rounding noise such as 0.30000000000000004.
    fn number(self, value: f64) -> String {
        let text = format!("{value:.11e}").parse().unwrap_or(value).to_string();
        if self == Self::Semicolons { text.replace('.', ",") } else { text }
    }

    /// Columns with nothing in them are left out. The byte-order mark makes Excel read UTF-8.
    fn file<const N: usize>(self, header: [&str; N], rows: Vec<[String; N]>) -> Vec<u8> {
        let kept: Vec<_> =
            (0..N).filter(|&column| rows.is_empty() || rows.iter().any(|row| !row[column].is_empty())).collect();
        let mut builder = csv::WriterBuilder::new();
        builder.delimiter(if self == Self::Semicolons { b';' } else { b',' }).terminator(csv::Terminator::CRLF);
        let mut writer = builder.from_writer(Vec::from("\u{feff}"));
        for row in [header.map(String::from)].iter().chain(&rows) {
            // Rows of one length, written to memory, cannot fail.
            let _ = writer.write_record(kept.iter().map(|&column| &row[column]));
        }
        writer.into_inner().unwrap_or_default()
    }
}

/// An apostrophe keeps a spreadsheet from running a name as a formula.
fn as_text(name: &str) -> String {
    let is_formula = name.starts_with(['\t', '\r', '\n'])
        || name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{name}") } else { name.into() }
}

/// File names and contents. `instance` must be [`placed`](Instance::placed), and `capacity_values` runs parallel to the plan's sites.
pub fn plan_to_csv(
    instance: &Instance,
    plan: &Plan,
    capacity_values: &[f64],
    style: CsvStyle,
) -> [(&'static str, Vec<u8>); 2] {
    let optional = |value: Option<f64>| value.map_or_else(String::new, |value| style.number(value));
    let layout = instance.layout();
    let queues = layout.operation.has_queues().then(|| instance.expected_queues(plan));
    let actions =
        layout.sites.iter().any(|site| site.existing_capacity().is_some()).then(|| instance.site_actions(plan));
    let sites = plan.sites.iter().enumerate().map(|(index, built)| {
        let site = &layout.sites[built.site];
        [
            as_text(&site.name),
            optional(site.position.map(|point| point.x)),
            optional(site.position.map(|point| point.y)),
            style.number(built.capacity),
            style.number(built.load),
            style.number(100.0 * built.share_used()),
            style.number(built.cost),
            optional(capacity_values.get(index).copied()),
            optional(queues.as_ref().map(|queues| queues[index])),
            actions.as_ref().map_or("", |actions| actions[built.site].as_str()).into(),
        ]
    });
    let route = |trip: &Trip, site: String, amount: f64, unit_cost: Option<f64>| {
        let (from, to) = instance.ends_of(trip);
        [
            layout.scenarios.get(trip.scenario).map_or_else(String::new, |scenario| as_text(&scenario.name)),
            as_text(from),
            as_text(to),
            site,
            style.number(amount),
            optional(unit_cost),
            optional(unit_cost.map(|cost| cost * amount)),
            instance.kind_of(trip).map_or_else(String::new, as_text),
        ]
    };
    let (problem, trips) = (instance.problem(), instance.trips());
    let served = plan.routes.iter().map(|part| {
        let unit_cost = problem.unit_costs(part.flow)[part.site] + problem.sites()[part.site].handling_cost;
        route(&trips[part.flow], as_text(instance.site_name(part.site)), part.amount, Some(unit_cost))
    });
    let unserved = plan
        .unserved
        .iter()
        .map(|part| route(&trips[part.flow], "(unserved)".into(), part.amount, problem.unserved_cost()));
    // An empty plan stands for none, and then nothing moves at all.
    let direct = instance.direct_flows().iter().filter(|_| *plan != Plan::default());
    let direct =
        direct.map(|flow| route(&flow.trip, "(direct)".into(), flow.amount, Some(layout.alpha * flow.distance)));
    let [x, y] = if layout.metric == Metric::GreatCircle { ["lon", "lat"] } else { ["x", "y"] };
    let site_header =
        ["site", x, y, "capacity", "load", "use_pct", "cost", "value_of_one_more_unit", "queue", "action"];
    let route_header = ["scenario", "from", "to", "site", "amount", "unit_cost", "cost", "kind"];
    [
        ("plan-sites.csv", style.file(site_header, sites.collect())),
        ("plan-routes.csv", style.file(route_header, served.chain(unserved).chain(direct).collect())),
    ]
}
