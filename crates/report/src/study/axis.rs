//! One axis type for linear, logarithmic and named scales, so that one routine draws every chart.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

#[derive(Debug, Clone)]
pub(super) struct Axis {
    range: Range<f64>,
    log: bool,
    ticks: Vec<(f64, String)>,
}

fn label(value: f64) -> String {
    format!("{value:.9}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Axis {
    pub fn fitting(values: impl Iterator<Item = f64>, log: bool) -> Self {
        let usable = values.filter(|value| value.is_finite() && (!log || *value > 0.0));
        let (low, high) = usable
            .fold(None, |span, value| {
                span.or(Some((value, value))).map(|(low, high): (f64, f64)| (low.min(value), high.max(value)))
            })
            .unwrap_or((1.0, 1.0));
        let ticks: Vec<f64> = if log {
            let first = low.log10().floor() as i32;
            (first..=(high.log10().ceil() as i32).max(first + 1)).map(|power| 10f64.powi(power)).collect()
        } else {
            let low = low.min(0.0);
            let rough = if high > low { (high - low) / 6.0 } else { 0.2 };
            let decade = 10f64.powf(rough.log10().floor());
            let step = decade * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * decade >= rough).unwrap_or(10.0);
            ((low / step).floor() as i64..=((high / step).ceil() as i64).max((low / step).floor() as i64 + 1))
                .map(|index| index as f64 * step)
                .collect()
        };
        Self {
            range: ticks[0]..ticks[ticks.len() - 1],
            log,
            ticks: ticks.into_iter().map(|tick| (tick, label(tick))).collect(),
        }
    }

    /// Names at 0, 1, 2 and so on.
    pub fn named(names: &[String]) -> Self {
        let ticks = names.iter().enumerate().map(|(index, name)| (index as f64, name.clone())).collect();
        Self { range: -0.5..names.len() as f64 - 0.5, log: false, ticks }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let scaled = |value: f64| if self.log { value.ln() } else { value };
        let (start, end) = (scaled(self.range.start), scaled(self.range.end));
        let share = (scaled(value.clamp(self.range.start, self.range.end)) - start) / (end - start);
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.iter().map(|tick| tick.0).collect() }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|tick| tick.0 == *value).map_or_else(String::new, |tick| tick.1.clone())
    }
}
