//! The page's chart of how cost and bound closed in.

use conloc_model::{Outcome, Progress};
use serde::Serialize;

use crate::numbers::rounded;
use crate::numbers::{duration, quantity};

/// The plot's edges, in pixels.
const LEFT: f64 = 110.0;
const RIGHT: f64 = 780.0;
const TOP: f64 = 14.0;
const BOTTOM: f64 = 190.0;
/// Early values further than this share from the final ones are cut off, or they would flatten the rest.
const WINDOW: f64 = 0.1;

#[derive(Serialize)]
pub(super) struct Convergence {
    /// As SVG paths.
    cost: String,
    bound: String,
    /// Pixels and label.
    times: Vec<(f64, String)>,
    costs: Vec<(f64, String)>,
    edges: [f64; 4],
}

impl Convergence {
    pub fn new(outcome: &Outcome) -> Option<Self> {
        let cost = outcome.cost().filter(|&cost| cost > 0.0)?;
        let is_near = |value: &f64| (outcome.bound - WINDOW * cost..=(1.0 + WINDOW) * cost).contains(value);
        let near = |point: &Progress| point.cost.into_iter().chain([point.bound]).filter(is_near);
        let history: Vec<_> = outcome.history.iter().filter(|point| near(point).next().is_some()).copied().collect();
        let start = history.first()?.seconds.max(1e-6);
        let end = history.last()?.seconds.max(2.0 * start);
        let low = history.iter().flat_map(near).fold(cost, f64::min) - 5e-4 * cost;
        let high = history.iter().flat_map(near).fold(cost, f64::max) + 5e-4 * cost;
        let x = |seconds: f64| rounded(LEFT + (RIGHT - LEFT) * (seconds.max(start) / start).ln() / (end / start).ln());
        let y = |value: f64| rounded(BOTTOM - (BOTTOM - TOP) * (value.clamp(low, high) - low) / (high - low));
        let steps = |value: fn(&Progress) -> Option<f64>| {
            let points = history.iter().filter_map(|point| Some((x(point.seconds), y(value(point).filter(is_near)?))));
            let moves = points
                .enumerate()
                .map(|(index, (x, y))| if index == 0 { format!("M{x} {y}") } else { format!("H{x}V{y}") });
            moves.collect::<String>()
        };
        let time = |seconds: f64| (x(seconds), duration(seconds));
        let shown = |value: f64| (y(value), quantity(if value >= 1e3 { value.round() } else { value }));
        Some(Self {
            cost: steps(|point| point.cost),
            bound: steps(|point| Some(point.bound)),
            times: [start, (start * end).sqrt(), end].map(time).into(),
            costs: [low.max(0.0), (low + high) / 2.0, high].map(shown).into(),
            edges: [LEFT, RIGHT, TOP, BOTTOM],
        })
    }
}
