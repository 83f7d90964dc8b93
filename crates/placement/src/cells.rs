//! A cover of the allowed region by cells. Letting each flow use its own best point of a cell
//! can only lower the cost, so a bound for the cells holds for every point.

use conloc_model::{Metric, Point, Region};

use crate::points::{along, between, steps};

/// Covers rounding in a shortest trip.
const SAFETY: f64 = 1.0 - 1e-12;

/// The pieces of a region whose sides are each cut into `count`.
fn cut(region: Region, count: usize) -> Vec<Region> {
    let (a, b) = region.corners();
    let spans = |from: f64, to: f64| {
        let count = if from == to { 1 } else { count };
        (0..count).map(move |step| [step, step + 1].map(|end| between(from, to, end as f64 / count as f64)))
    };
    match region {
        Region::Segment(..) if a == b => vec![region],
        Region::Segment(..) => spans(0.0, 1.0).map(|[s, t]| Region::Segment(along(a, b, s), along(a, b, t))).collect(),
        _ => spans(a.x, b.x)
            .flat_map(|x| {
                spans(a.y, b.y).map(move |y| Region::Rectangle(Point { x: x[0], y: y[0] }, Point { x: x[1], y: y[1] }))
            })
            .collect(),
    }
}

pub(crate) fn cover(regions: &[Region], total: usize) -> Vec<Region> {
    regions.iter().flat_map(|&region| cut(region, steps(region, regions.len(), total))).collect()
}

pub(crate) fn centre(cell: Region) -> Point {
    let (a, b) = cell.corners();
    along(a, b, 0.5)
}

/// How far apart two intervals are. Their ends may come in either order.
fn apart(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0].min(a[1]) - b[0].max(b[1])).max(b[0].min(b[1]) - a[0].max(a[1])).max(0.0)
}

/// The rectilinear distance between the boxes around two pairs of points.
fn boxes_apart((a, b): (Point, Point), (c, d): (Point, Point)) -> f64 {
    apart([a.x, b.x], [c.x, d.x]) + apart([a.y, b.y], [c.y, d.y])
}

/// Halves the cells that a plan uses, and those beside them that are no smaller: it would move there next.
pub(crate) fn refined(cells: &[Region], used: &[usize]) -> Vec<Region> {
    let size = |cell: Region| Metric::Rectilinear.distance(cell.corners().0, cell.corners().1);
    let is_near = |cell: Region, used: Region| {
        size(cell) > 0.75 * size(used) && boxes_apart(cell.corners(), used.corners()) == 0.0
    };
    cells
        .iter()
        .flat_map(|&cell| cut(cell, if used.iter().any(|&index| is_near(cell, cells[index])) { 2 } else { 1 }))
        .collect()
}

/// Light's path: mirror one end in the line, and stop at the segment's end if the straight way misses it.
fn shortest_by_segment(from: Point, to: Point, a: Point, b: Point) -> f64 {
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    let project = |p: Point| {
        (((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy), ((p.x - a.x) * dy - (p.y - a.y) * dx).abs())
    };
    let ((s, first_height), (t, second_height)) = (project(from), project(to));
    let share = if first_height > 0.0 { s + (t - s) * first_height / (first_height + second_height) } else { s };
    let point = if a == b { a } else { along(a, b, share.clamp(0.0, 1.0)) };
    Metric::Euclidean.distance(from, point) + Metric::Euclidean.distance(point, to)
}

/// No trip from `from` to `to` through a point of the cell is shorter.
pub(crate) fn shortest_trip(metric: Metric, from: Point, to: Point, cell: Region) -> f64 {
    let (a, b) = cell.corners();
    SAFETY
        * match cell {
            _ if metric == Metric::Rectilinear => metric.distance(from, to) + 2.0 * boxes_apart((from, to), (a, b)),
            Region::Segment(..) => shortest_by_segment(from, to, a, b),
            _ if boxes_apart((from, from), (a, b)) == 0.0 => metric.distance(from, to),
            _ => {
                let (c, d) = (Point { x: a.x, y: b.y }, Point { x: b.x, y: a.y });
                [(a, c), (c, b), (b, d), (d, a)]
                    .map(|(p, q)| shortest_by_segment(from, to, p, q))
                    .into_iter()
                    .fold(f64::INFINITY, f64::min)
            }
        }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::points::lattice;

    #[test]
    fn the_shortest_trip_is_a_bound_and_a_tight_one() {
        let at = |x, y| Point { x, y };
        let ends = lattice(&[Region::Rectangle(at(-3.0, -2.0), at(7.0, 8.0))], 36);
        let (low, high) = (at(1.0, 2.0), at(3.5, 5.0));
        for cell in [
            Region::Rectangle(low, high),
            Region::Segment(high, low),
            Region::Segment(low, low),
            Region::Rectangle(low, at(1.0, 6.0)),
        ] {
            let inside = lattice(&[cell], 900);
            for (&from, &to) in ends.iter().flat_map(|from| ends.iter().map(move |to| (from, to))) {
                for metric in [Metric::Euclidean, Metric::Rectilinear] {
                    let sampled = inside
                        .iter()
                        .map(|&p| metric.distance(from, p) + metric.distance(p, to))
                        .fold(f64::INFINITY, f64::min);
                    let bound = shortest_trip(metric, from, to, cell);
                    let only_boxed = metric == Metric::Rectilinear && matches!(cell, Region::Segment(..));
                    assert!(
                        bound <= sampled && (only_boxed || bound > sampled - 0.2),
                        "{from:?} {to:?} {cell:?}: {bound}, {sampled}"
                    );
                }
            }
        }
    }
}
