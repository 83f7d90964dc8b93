//! A map: towns that gather in regions and around cities, with deliveries to each.

use conloc::{Department, Flow, Layout, Metric, Point, Site};

use super::random::Random;

/// In kilometres.
pub const SIDE: f64 = 1000.0;
/// How far a region's towns lie from its middle, at most.
const REGION_REACH: (f64, f64) = (40.0, 180.0);
const SUBURB_REACH: f64 = 30.0;
const SUBURB_SHARE: f64 = 0.3;
const REMOTE_SHARE: f64 = 0.05;
/// In thousands.
const LEAST_POPULATION: f64 = 15.0;

/// The sites are the largest towns, largest first.
pub fn draw(layout: &mut Layout, towns: usize, sites: usize, random: &mut Random) {
    // Zipf's law, up to 15 million.
    let mut populations = Vec::from_iter((0..towns).map(|_| (LEAST_POPULATION / random.between((1e-3, 1.0))).round()));
    populations.sort_by(|a, b| b.total_cmp(a));
    layout.metric = Metric::Euclidean;
    for (index, (place, population)) in places(towns, random).into_iter().zip(populations).enumerate() {
        let name = format!("T{}", index + 1);
        if index < sites {
            layout.sites.push(Site::new(format!("S{}", index + 1)).at(place.x, place.y));
        }
        layout.flows.push(Flow::delivery(&name, population));
        layout.departments.push(Department::new(name).at(place.x, place.y));
    }
}

/// Largest town first.
fn places(towns: usize, random: &mut Random) -> Vec<Point> {
    let regions = Vec::from_iter((0..3 + towns.isqrt() / 2).map(|_| (anywhere(random), random.between(REGION_REACH))));
    let mut places: Vec<Point> = Vec::new();
    for town in 0..towns {
        let kind = random.between((0.0, 1.0));
        let (middle, reach) = if kind < REMOTE_SHARE {
            (anywhere(random), 0.0)
        } else if kind < REMOTE_SHARE + SUBURB_SHARE && town > 0 {
            // Drawn twice, so that the larger towns have more suburbs.
            let among = 1 + random.below(town);
            (random.one_of(&places[..among]), SUBURB_REACH)
        } else {
            random.one_of(&regions)
        };
        let mut near = |coordinate: f64| (10.0 * (coordinate + random.offset(reach))).round() / 10.0;
        places.push(Point { x: near(middle.x), y: near(middle.y) });
    }
    places
}

fn anywhere(random: &mut Random) -> Point {
    Point { x: random.between((0.0, SIDE)), y: random.between((0.0, SIDE)) }
}
