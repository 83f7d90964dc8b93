//! Positions on a flat map.

use conloc_model::{Metric, Point};

/// The points in a plane with one scale in all directions. Coordinates on a floor are that already.
///
/// Longitude and latitude become kilometres east and north of the points' middle, each point at its true distance and
/// bearing from there (the azimuthal equidistant projection). So neither the date line nor a pole is an edge.
pub(super) fn flattened(points: &[Point], metric: Metric) -> Vec<Point> {
    if metric != Metric::GreatCircle {
        return points.to_vec();
    }
    let middle = middle_on_globe(points);
    let (sin_middle, cos_middle) = middle.y.to_radians().sin_cos();
    let flat = |&point: &Point| {
        let (sin_lat, cos_lat) = point.y.to_radians().sin_cos();
        let (sin_east, cos_east) = (point.x - middle.x).to_radians().sin_cos();
        let bearing = (sin_east * cos_lat).atan2(cos_middle * sin_lat - sin_middle * cos_lat * cos_east);
        let distance = metric.distance(middle, point);
        Point { x: distance * bearing.sin(), y: distance * bearing.cos() }
    };
    points.iter().map(flat).collect()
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
