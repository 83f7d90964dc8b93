//! A seeded network of customers and depots, by latitude and longitude.

use conloc::{Department, Flow, Layout, Metric, Point, Site};

use crate::shapes::Random;

/// Places gather around towns, in a region of about 2,000 km a side.
const TOWNS: usize = 60;
const LONGITUDES: (f64, f64) = (-5.0, 22.0);
const LATITUDES: (f64, f64) = (38.0, 56.0);
const TOWN_DEGREES: f64 = 2.0;
/// In multiples of total demand / depots.
const SIZES: [f64; 3] = [4.0, 8.0, 16.0];
/// A depot of size 1 would cost as much as carrying its capacity this far. Cost grows with size to the power 3/4.
const BUILDING_KILOMETRES: f64 = 150.0;

fn near_one_of(towns: &[Point], random: &mut Random) -> Point {
    let town = random.one_of(towns);
    Point { x: town.x + random.offset(TOWN_DEGREES), y: town.y + random.offset(TOWN_DEGREES) }
}

pub fn generate(customers: usize, depots: usize, seed: u64) -> Layout {
    let mut random = Random::new(seed, 0);
    let towns: Vec<_> =
        (0..TOWNS).map(|_| Point { x: random.between(LONGITUDES), y: random.between(LATITUDES) }).collect();
    let mut layout = Layout::new(format!("depots-c{customers}-s{depots}-seed{seed}"));
    layout.metric = Metric::GreatCircle;
    for customer in 1..=customers {
        let (name, place) = (format!("C{customer}"), near_one_of(&towns, &mut random));
        layout.flows.push(Flow::delivery(&name, random.between((5.0, 50.0)).round()));
        layout.departments.push(Department::new(name).at(place.x, place.y));
    }
    let share = layout.flows.iter().map(|flow| flow.amount).sum::<f64>() / depots as f64;
    for depot in 1..=depots {
        let place = near_one_of(&towns, &mut random);
        let price = BUILDING_KILOMETRES * share * random.between((0.8, 1.2));
        let mut site = Site::new(format!("S{depot}")).at(place.x, place.y);
        for size in SIZES {
            site = site.option((size * share).ceil(), (price * size.sqrt() * size.sqrt().sqrt()).round());
        }
        layout.sites.push(site);
    }
    layout
}
