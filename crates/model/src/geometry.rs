//! Points, and the distance between them.

/// The mean radius of the earth, in km.
const EARTH_RADIUS: f64 = 6371.0088;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// How distance follows from coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Metric {
    #[default]
    Rectilinear,
    Euclidean,
    /// Kilometres over the globe. A point's x is its longitude and its y its latitude, in degrees.
    GreatCircle,
}

impl Metric {
    pub fn distance(self, a: Point, b: Point) -> f64 {
        let (dx, dy) = (a.x - b.x, a.y - b.y);
        match self {
            Self::Rectilinear => dx.abs() + dy.abs(),
            // Unlike `hypot`, `sqrt` rounds the same way on every platform.
            Self::Euclidean => (dx * dx + dy * dy).sqrt(),
            Self::GreatCircle => {
                let haversine = |degrees: f64| (0.5 * degrees.to_radians()).sin().powi(2);
                let apart =
                    (haversine(dy) + a.y.to_radians().cos() * b.y.to_radians().cos() * haversine(dx)).clamp(0.0, 1.0);
                2.0 * EARTH_RADIUS * apart.sqrt().atan2((1.0 - apart).sqrt())
            }
        }
    }
}
