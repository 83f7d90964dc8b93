//! Positions on a flat map.

use conloc_model::{Metric, Point};

/// A plane with one scale in all directions. Coordinates on a floor are that already.
///
/// Longitude and latitude become kilometres east and north of the points' middle, each point at its true distance and
/// bearing from there (the azimuthal equidistant projection). So neither the date line nor a pole is an edge.
#[derive(Debug, Clone, Copy)]
pub(super) struct Projection {
    /// `None` on a floor.
    middle: Option<Point>,
}

impl Projection {
    pub fn around(points: &[Point], metric: Metric) -> Self {
        Self { middle: (metric == Metric::GreatCircle).then(|| middle_on_globe(points)) }
    }

    pub fn flatten(self, point: Point) -> Point {
        let Some(middle) = self.middle else { return point };
        let (sin_middle, cos_middle) = middle.y.to_radians().sin_cos();
        let (sin_lat, cos_lat) = point.y.to_radians().sin_cos();
        let (sin_east, cos_east) = (point.x - middle.x).to_radians().sin_cos();
        let bearing = (sin_east * cos_lat).atan2(cos_middle * sin_lat - sin_middle * cos_lat * cos_east);
        let distance = Metric::GreatCircle.distance(middle, point);
        Point { x: distance * bearing.sin(), y: distance * bearing.cos() }
    }

    pub fn restore(self, flat: Point) -> Point {
        let Some(middle) = self.middle else { return flat };
        let (sin_middle, cos_middle) = middle.y.to_radians().sin_cos();
        let (sin_arc, cos_arc) = (flat.x.hypot(flat.y) / kilometres_per_degree()).to_radians().sin_cos();
        let (sin_bearing, cos_bearing) = flat.x.atan2(flat.y).sin_cos();
        let sin_lat = (sin_middle * cos_arc + cos_middle * sin_arc * cos_bearing).clamp(-1.0, 1.0);
        let east = (sin_bearing * sin_arc * cos_middle).atan2(cos_arc - sin_middle * sin_lat).to_degrees();
        Point { x: (middle.x + east + 180.0).rem_euclid(360.0) - 180.0, y: sin_lat.asin().to_degrees() }
    }

    /// How long a unit of the coordinates is on the plane, at most.
    pub fn unit_length(self) -> f64 {
        self.middle.map_or(1.0, |_| kilometres_per_degree())
    }
}

fn kilometres_per_degree() -> f64 {
    Metric::GreatCircle.distance(Point { x: 0.0, y: 0.0 }, Point { x: 0.0, y: 1.0 })
}

/// The point above the centre of mass.
fn middle_on_globe(points: &[Point]) -> Point {
    let sum =
        |part: fn(f64, f64) -> f64| points.iter().map(|at| part(at.x.to_radians(), at.y.to_radians())).sum::<f64>();
    let x = sum(|lon, lat| lat.cos() * lon.cos());
    let y = sum(|lon, lat| lat.cos() * lon.sin());
    let z = sum(|_, lat| lat.sin());
    Point { x: y.atan2(x).to_degrees(), y: z.atan2(x.hypot(y)).to_degrees() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_comes_back_from_the_map_even_across_the_date_line() {
        let points = [Point { x: 178.4, y: -18.1 }, Point { x: -171.8, y: -13.8 }, Point { x: 174.8, y: -36.8 }];
        let projection = Projection::around(&points, Metric::GreatCircle);
        for point in points {
            assert!(Metric::Euclidean.distance(projection.restore(projection.flatten(point)), point) < 1e-9);
        }
    }
}
