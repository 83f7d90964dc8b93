//! Lists of candidate points.

use conloc_model::{Point, Region};

/// Exactly `a` at 0 and `b` at 1, and never outside them.
pub(crate) fn between(a: f64, b: f64, share: f64) -> f64 {
    (a * (1.0 - share) + b * share).clamp(a.min(b), a.max(b))
}

pub(crate) fn along(a: Point, b: Point, share: f64) -> Point {
    Point { x: between(a.x, b.x, share), y: between(a.y, b.y, share) }
}

pub(crate) fn distinct(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    points
}

pub(crate) fn bounding_rectangle(points: &[Point]) -> Region {
    let corner = |pick: fn(f64, f64) -> f64| {
        points.iter().copied().reduce(|a, b| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) })
    };
    let [least, most] = [f64::min, f64::max].map(|pick| corner(pick).unwrap_or(Point { x: 0.0, y: 0.0 }));
    Region::Rectangle(least, most)
}

/// Into how many steps a side is cut if each region gets its share of `total` pieces.
pub(crate) fn steps(region: Region, regions: usize, total: usize) -> usize {
    let share = (total / regions).max(1);
    if matches!(region, Region::Segment(..)) { share.min(2 * total.isqrt()) } else { share.isqrt() }
}

/// About `total` evenly spaced points, edges included.
pub(crate) fn lattice(regions: &[Region], total: usize) -> Vec<Point> {
    let mut points = Vec::new();
    for &region in regions {
        let ((a, b), count) = (region.corners(), steps(region, regions.len(), total));
        let shares = || (0..count).map(|step| if count == 1 { 0.5 } else { step as f64 / (count - 1) as f64 });
        match region {
            Region::Segment(..) => points.extend(shares().map(|share| along(a, b, share))),
            _ => points.extend(
                shares()
                    .flat_map(|s| shares().map(move |t| Point { x: between(a.x, b.x, s), y: between(a.y, b.y, t) })),
            ),
        }
    }
    distinct(points)
}

/// The points among which a rectilinear optimum lies, or `None` if there are more than `most`.
///
/// For given routes, a connection's cost is convex and bends only at the departments' coordinates.
/// So it is least where two such lines cross, or where they meet the edge of its region.
pub(crate) fn rectilinear_grid(departments: &[Point], regions: &[Region], most: usize) -> Option<Vec<Point>> {
    let lines = |coordinate: fn(&Point) -> f64, from: f64, to: f64| {
        let mut values: Vec<_> =
            departments.iter().map(|point| coordinate(point).clamp(from.min(to), from.max(to))).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    };
    let mut points = Vec::new();
    for region in regions {
        let (a, b) = region.corners();
        let (xs, ys) = (lines(|point| point.x, a.x, b.x), lines(|point| point.y, a.y, b.y));
        if let Region::Segment(..) = region {
            points.extend([a, b]);
            points.extend(
                xs.iter().filter(|_| a.x != b.x).map(|&x| Point { x, y: between(a.y, b.y, (x - a.x) / (b.x - a.x)) }),
            );
            points.extend(
                ys.iter().filter(|_| a.y != b.y).map(|&y| Point { x: between(a.x, b.x, (y - a.y) / (b.y - a.y)), y }),
            );
        } else if xs.len() * ys.len() <= most {
            points.extend(xs.iter().flat_map(|&x| ys.iter().map(move |&y| Point { x, y })));
        } else {
            return None;
        }
        points = distinct(points);
        if points.len() > most {
            return None;
        }
    }
    Some(points)
}
