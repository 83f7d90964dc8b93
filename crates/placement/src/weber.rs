//! The best point for one connection, given what passes through it: Weber's problem within regions.

use conloc_model::{Metric, Point, Region};

use crate::points::{along, between};

/// Narrows an interval to a billionth.
const GOLDEN_STEPS: usize = 44;

/// Where a convex function on [0, 1] is least. Unlike Weiszfeld's iteration, golden section
/// needs no care at the departments themselves, at a region's edge, or for another metric.
fn least(cost: impl Fn(f64) -> f64) -> f64 {
    let ratio = (5f64.sqrt() - 1.0) / 2.0;
    let (mut near, mut far, mut best, mut best_cost) = (0.0, 1.0, 1.0 - ratio, cost(1.0 - ratio));
    for _ in 0..GOLDEN_STEPS {
        let trial = near + ratio * (far - near);
        match cost(trial) {
            lower if lower < best_cost => (near, best, best_cost) = (best, trial, lower),
            _ => (near, far) = (trial, near),
        }
    }
    best
}

/// `pulls` are departments with their weights. The result is never worse than `now`.
pub(crate) fn best_point(metric: Metric, pulls: &[(Point, f64)], regions: &[Region], now: Point) -> Point {
    let cost = |point: Point| {
        pulls.iter().map(|&(department, weight)| weight * metric.distance(department, point)).sum::<f64>()
    };
    let mut best = now;
    for &region in regions {
        let (a, b) = region.corners();
        let found = if let Region::Segment(..) = region {
            along(a, b, least(|share| cost(along(a, b, share))))
        } else {
            let at = |s, t| Point { x: between(a.x, b.x, s), y: between(a.y, b.y, t) };
            let best_above = |s| at(s, least(|t| cost(at(s, t))));
            best_above(least(|s| cost(best_above(s))))
        };
        // An optimum often has a department's or a corner's coordinate, which the search only comes near.
        let nearest = |coordinate: fn(Point) -> f64| {
            let known = pulls.iter().map(|pull| pull.0).chain([a, b]).map(coordinate);
            known
                .min_by(|p, q| (p - coordinate(found)).abs().total_cmp(&(q - coordinate(found)).abs()))
                .unwrap_or(coordinate(found))
        };
        let (x, y) = (nearest(|point| point.x), nearest(|point| point.y));
        let snapped = [Point { x, y }, Point { x, ..found }, Point { y, ..found }]
            .into_iter()
            .filter(|&point| region.contains(point));
        for point in snapped.chain([found]) {
            if cost(point) < cost(best) * (1.0 - 1e-13) {
                best = point;
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_fermats_point_a_dominant_department_and_a_point_on_a_wall() {
        let at = |x, y| Point { x, y };
        let (plane, wall) =
            ([Region::Rectangle(at(-5.0, -5.0), at(5.0, 5.0))], [Region::Segment(at(-4.0, 3.0), at(5.0, 3.0))]);
        let pulls = |weight| [(at(-1.0, 0.0), 1.0), (at(1.0, 0.0), 1.0), (at(0.0, 2.0), weight)];
        for (weight, regions, expected) in
            [(1.0, plane, at(0.0, 3f64.sqrt().recip())), (3.0, plane, at(0.0, 2.0)), (1.0, wall, at(0.0, 3.0))]
        {
            let found = best_point(Metric::Euclidean, &pulls(weight), &regions, at(4.0, 3.0));
            assert!(Metric::Euclidean.distance(found, expected) < 1e-6, "{found:?}");
        }
    }
}
