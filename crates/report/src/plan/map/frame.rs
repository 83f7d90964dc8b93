//! From a plant's coordinates to the picture's pixels, and back. Floors that lie above each other get a panel each.

use conloc_model::{Metric, Point};

use super::projection::Projection;

pub(super) const WIDTH: f64 = 820.0;
pub(super) const MAX_HEIGHT: f64 = 620.0;
const MIN_HEIGHT: f64 = 220.0;

/// A rectangle with sides along the axes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self { low: point, high: point }).reduce(|a, b| Self {
            low: Point { x: a.low.x.min(b.low.x), y: a.low.y.min(b.low.y) },
            high: Point { x: a.high.x.max(b.high.x), y: a.high.y.max(b.high.y) },
        })
    }

    pub fn width(self) -> f64 {
        self.high.x - self.low.x
    }

    pub fn height(self) -> f64 {
        self.high.y - self.low.y
    }

    pub fn widened(self, margin: f64) -> Self {
        Self {
            low: Point { x: self.low.x - margin, y: self.low.y - margin },
            high: Point { x: self.high.x + margin, y: self.high.y + margin },
        }
    }

    /// The share of the smaller one that lies in the other.
    pub fn overlap(self, other: Self) -> f64 {
        let width = self.high.x.min(other.high.x) - self.low.x.max(other.low.x);
        let height = self.high.y.min(other.high.y) - self.low.y.max(other.low.y);
        width.max(0.0) * height.max(0.0) / (self.width() * self.height()).min(other.width() * other.height())
    }
}

/// How a map to scale lies in its picture.
#[derive(Debug, Clone)]
pub struct MapFrame {
    projection: Projection,
    /// On the plane, what lies in the middle of each panel.
    centre: Point,
    /// Pixels per unit of length.
    pub(super) scale: f64,
    pub(super) panels: usize,
    columns: usize,
    panel_height: f64,
}

impl MapFrame {
    /// `None` if the points have no extent.
    pub(super) fn around(points: &[Point], projection: Projection, panels: usize) -> Option<Self> {
        let bounds = Bounds::around(points.iter().map(|&point| projection.flatten(point)))?;
        // Names need room beside the outermost places.
        let (side_margin, top_margin) = if panels == 1 { (80.0, 46.0) } else { (40.0, 42.0) };
        let scale_with = |columns: usize| {
            let height = (MAX_HEIGHT / panels.div_ceil(columns) as f64).max(MIN_HEIGHT);
            ((WIDTH / columns as f64 - 2.0 * side_margin) / bounds.width())
                .min((height - 2.0 * top_margin) / bounds.height())
        };
        let fits_the_height = |columns: &usize| panels.div_ceil(*columns) as f64 * MIN_HEIGHT <= MAX_HEIGHT;
        let columns = (1..=panels.min(3))
            .filter(fits_the_height)
            .max_by(|&a, &b| scale_with(a).total_cmp(&scale_with(b)))
            .unwrap_or(3);
        let scale = Some(scale_with(columns)).filter(|scale| scale.is_normal())?;
        let centre = Point { x: (bounds.low.x + bounds.high.x) / 2.0, y: (bounds.low.y + bounds.high.y) / 2.0 };
        let panel_height = (scale * bounds.height() + 2.0 * top_margin).max(MIN_HEIGHT).round();
        Some(Self { projection, centre, scale, panels, columns, panel_height })
    }

    pub(super) fn height(&self) -> f64 {
        self.panels.div_ceil(self.columns) as f64 * self.panel_height
    }

    pub(super) fn panel(&self, panel: usize) -> Bounds {
        let width = WIDTH / self.columns as f64;
        let low =
            Point { x: (panel % self.columns) as f64 * width, y: (panel / self.columns) as f64 * self.panel_height };
        Bounds { low, high: Point { x: low.x + width, y: low.y + self.panel_height } }
    }

    fn middle_of(&self, panel: usize) -> Point {
        let Bounds { low, high } = self.panel(panel);
        Point { x: (low.x + high.x) / 2.0, y: (low.y + high.y) / 2.0 }
    }

    pub(super) fn pixel(&self, point: Point, panel: usize) -> Point {
        let (flat, middle) = (self.projection.flatten(point), self.middle_of(panel));
        Point {
            x: middle.x + self.scale * (flat.x - self.centre.x),
            y: middle.y - self.scale * (flat.y - self.centre.y),
        }
    }

    /// The plant's coordinates at a pixel, with no more digits than a pointer can give.
    pub fn point_at(&self, pixel: Point) -> Point {
        let away = |panel: &usize| Metric::Euclidean.distance(self.middle_of(*panel), pixel);
        let middle = self.middle_of((0..self.panels).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0));
        let flat = Point {
            x: self.centre.x + (pixel.x - middle.x) / self.scale,
            y: self.centre.y - (pixel.y - middle.y) / self.scale,
        };
        let point = self.projection.restore(flat);
        let decimals = (self.scale * self.projection.unit_length()).log10().ceil().clamp(0.0, 15.0) as usize;
        let rounded = |value: f64| format!("{value:.decimals$}").parse().unwrap_or(value);
        Point { x: rounded(point.x), y: rounded(point.y) }
    }
}
