//! The plain alternative to free placement, for comparison.

use crate::geometry::Point;
use crate::layout::{Layout, Site};

/// Offers what could be built anywhere at `side` x `side` evenly spaced sites over the departments.
pub fn with_grid_of_sites(mut layout: Layout, side: usize) -> Layout {
    let offer = layout.anywhere.take().unwrap_or_default().offer;
    let lines = |coordinate: fn(Point) -> f64| {
        let values = || layout.departments.iter().filter_map(|department| department.position).map(coordinate);
        let (low, high) = (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
        Vec::from_iter((0..side).map(|step| low + (high - low) * step as f64 / (side - 1) as f64))
    };
    let (xs, ys) = (lines(|point| point.x), lines(|point| point.y));
    let points = xs.iter().flat_map(|&x| ys.iter().map(move |&y| Point { x, y }));
    layout.sites = points
        .zip(1..)
        .map(|(point, number)| Site { position: Some(point), offer: offer.clone(), ..Site::new(format!("G{number}")) })
        .collect();
    layout
}
