//! A cost curve as a table and as a chart.

use conloc_model::{Status, Sweep, SweepOver, SweepPoint};
use minijinja::{Value, context};

use super::templates::templates;
use crate::grid::Grid;
use crate::numbers::{counted, quantity, quantity_at_least};

/// The plotting area within the chart's 400 by 230 pixels.
const LEFT: f64 = 82.0;
const RIGHT: f64 = 374.0;
const TOP: f64 = 14.0;
const BOTTOM: f64 = 184.0;
const TICKS: f64 = 4.0;

fn heading(over: SweepOver) -> &'static str {
    match over {
        SweepOver::MaxSites => "Most sites",
        SweepOver::Budget => "Budget",
        SweepOver::MaxDistance => "Longest trip",
        _ => "Largest use",
    }
}

fn value_text(over: SweepOver, value: f64) -> String {
    match over {
        SweepOver::MaxUse => format!("{}%", quantity(100.0 * value)),
        SweepOver::MaxDistance => quantity_at_least(value),
        _ => quantity(value),
    }
}

pub fn sweep_table(sweep: &Sweep) -> String {
    let least = sweep.points.iter().filter_map(|point| point.outcome.cost()).fold(f64::INFINITY, f64::min);
    let optional = |value: Option<f64>| value.filter(|value| value.is_finite()).map_or_else(String::new, quantity);
    let row = |SweepPoint { value, outcome, .. }: &SweepPoint| {
        let plan = outcome.plan.as_ref();
        vec![
            value_text(sweep.over, *value),
            outcome.status.as_str().into(),
            optional(outcome.cost()),
            optional(outcome.cost().map(|cost| if cost - least > 1e-12 * cost { cost - least } else { 0.0 })),
            optional(Some(outcome.bound)),
            optional(plan.map(|plan| plan.sites.len() as f64)),
            optional(plan.map(|plan| plan.building_cost())),
        ]
    };
    let header = [heading(sweep.over), "Status", "Cost", "Above the least", "Lower bound", "Sites", "Building"];
    Grid { header: header.map(String::from).into(), rows: sweep.points.iter().map(row).collect() }
        .with_equal_decimals()
        .to_text()
}

/// From values to pixels, with round values to mark.
struct Axis {
    low: f64,
    high: f64,
    pixels: [f64; 2],
}

impl Axis {
    fn new(values: impl Iterator<Item = f64> + Clone, margin: f64, pixels: [f64; 2]) -> Self {
        let (low, high) = (values.clone().reduce(f64::min).unwrap_or(0.0), values.reduce(f64::max).unwrap_or(1.0));
        let room = if high - low > 1e-9 * high { margin * (high - low) } else { (0.05 * high).max(1e-9) };
        Self { low: low - room, high: high + room, pixels }
    }

    fn pixel(&self, value: f64) -> f64 {
        (self.pixels[0] + (self.pixels[1] - self.pixels[0]) * (value - self.low) / (self.high - self.low)).round()
    }

    fn ticks(&self, least_step: f64) -> impl Iterator<Item = f64> {
        let rough = (self.high - self.low) / TICKS;
        let decade = 10f64.powf(rough.log10().floor());
        let step = (decade * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * decade >= rough).unwrap_or(10.0))
            .max(least_step);
        let first = (self.low / step).ceil();
        (0..=TICKS as u32)
            .map(move |count| (first + f64::from(count)) * step)
            .filter(|&tick| tick <= self.high && tick >= 0.0)
    }
}

/// An SVG picture. On the live page its points can be chosen.
pub fn sweep_chart(sweep: &Sweep, is_live: bool) -> Result<String, minijinja::Error> {
    let (over, points) = (sweep.over, &sweep.points);
    let across = Axis::new(points.iter().map(|point| point.value), 0.04, [LEFT, RIGHT]);
    let up = Axis::new(points.iter().filter_map(|point| point.outcome.cost()), 0.1, [BOTTOM, TOP]);
    let mark = |SweepPoint { value, outcome, .. }: &SweepPoint| {
        let result = match &outcome.plan {
            Some(plan) => format!("cost {}, {}", quantity(plan.cost), counted(plan.sites.len(), "site")),
            None if outcome.status == Status::Infeasible => "no plan exists".into(),
            None => "no plan was found in time".into(),
        };
        context! {
            x => across.pixel(*value),
            y => outcome.cost().map_or(BOTTOM, |cost| up.pixel(cost)),
            has_plan => outcome.plan.is_some(),
            is_proved => outcome.status == Status::Optimal,
            title => format!("{} {}: {result}", heading(over), value_text(over, *value)),
        }
    };
    let costs = points
        .iter()
        .filter_map(|point| Some(format!("{},{}", across.pixel(point.value), up.pixel(point.outcome.cost()?))));
    let least_step = if over == SweepOver::MaxSites { 1.0 } else { 0.0 };
    let has_costs = costs.clone().next().is_some();
    templates()?.get_template("sweep")?.render(context! {
        is_live,
        heading => heading(over),
        left => LEFT,
        right => RIGHT,
        bottom => BOTTOM,
        line => costs.collect::<Vec<_>>().join(" "),
        points => Vec::<Value>::from_iter(points.iter().map(mark)),
        values => Vec::from_iter(across.ticks(least_step).map(|tick| (across.pixel(tick), value_text(over, tick)))),
        costs => Vec::from_iter(up.ticks(0.0).filter(|_| has_costs).map(|tick| (up.pixel(tick), quantity(tick)))),
    })
}
