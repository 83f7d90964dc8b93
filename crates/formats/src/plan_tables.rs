//! A plan as CSV files that open properly in a spreadsheet program.

use conloc_model::{Instance, Plan};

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
    let sites = plan.sites.iter().enumerate().map(|(index, built)| {
        let site = &instance.layout().sites[built.site];
        [
            as_text(&site.name),
            optional(site.position.map(|point| point.x)),
            optional(site.position.map(|point| point.y)),
            style.number(built.capacity),
            style.number(built.load),
            style.number(100.0 * built.share_used()),
            style.number(built.cost),
            optional(capacity_values.get(index).copied()),
        ]
    });
    let route = |flow: usize, site: Option<usize>, amount: f64| {
        let (problem, (from, to)) = (instance.problem(), instance.flow_names(flow));
        let unit_cost = site.map(|site| problem.unit_costs(flow)[site]).or(problem.unserved_cost());
        [
            instance.scenario_name(flow).map_or_else(String::new, as_text),
            as_text(from),
            as_text(to),
            site.map_or_else(|| "(unserved)".into(), |site| as_text(instance.site_name(site))),
            style.number(amount),
            optional(unit_cost),
            optional(unit_cost.map(|cost| cost * amount)),
        ]
    };
    let served = plan.routes.iter().map(|part| route(part.flow, Some(part.site), part.amount));
    let routes = served.chain(plan.unserved.iter().map(|part| route(part.flow, None, part.amount)));
    [
        (
            "plan-sites.csv",
            style.file(
                ["site", "x", "y", "capacity", "load", "use_pct", "cost", "value_of_one_more_unit"],
                sites.collect(),
            ),
        ),
        (
            "plan-routes.csv",
            style.file(["scenario", "from", "to", "site", "amount", "unit_cost", "cost"], routes.collect()),
        ),
    ]
}
