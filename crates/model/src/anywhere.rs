//! Connections that may stand at any point, instead of at listed sites.

use crate::geometry::{Metric, Point};
use crate::problem::Candidate;

/// A place where connections may stand.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Region {
    /// A wall, from one end to the other.
    Segment(Point, Point),
    /// Sides along the axes, from the least x and y to the greatest.
    Rectangle(Point, Point),
}

impl Region {
    pub fn corners(self) -> (Point, Point) {
        let (Self::Segment(a, b) | Self::Rectangle(a, b)) = self;
        (a, b)
    }

    /// Up to rounding, since most points of a slanted wall have no exact coordinates.
    pub fn contains(self, point: Point) -> bool {
        let (a, b) = self.corners();
        let nearest = match self {
            Self::Rectangle(..) => Point { x: point.x.max(a.x).min(b.x), y: point.y.max(a.y).min(b.y) },
            Self::Segment(..) if a == b => a,
            Self::Segment(..) => {
                let (dx, dy) = (b.x - a.x, b.y - a.y);
                let along = (((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
                Point { x: a.x + along * dx, y: a.y + along * dy }
            }
        };
        Metric::Rectilinear.distance(point, nearest) <= 1e-9 * (a.x.abs() + a.y.abs() + b.x.abs() + b.y.abs())
    }
}

/// What can be built, and where. [`Rules::max_sites`](crate::Rules::max_sites) limits the number of connections.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Anywhere {
    pub offer: Candidate,
    /// `None` allows the whole plane.
    pub regions: Option<Vec<Region>>,
}

impl Anywhere {
    pub fn allows(&self, point: Point) -> bool {
        self.regions.as_ref().is_none_or(|regions| regions.iter().any(|region| region.contains(point)))
    }
}
