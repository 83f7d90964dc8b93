//! A seeded network of customers and depots, by latitude and longitude.

use conloc::{Department, Flow, Layout, Metric, Point, Site};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

/// Places gather around towns, in a region of about 2,000 km a side.
const TOWNS: usize = 60;
const LONGITUDES: (f64, f64) = (-5.0, 22.0);
const LATITUDES: (f64, f64) = (38.0, 56.0);
const TOWN_DEGREES: f64 = 2.0;
/// In multiples of total demand / depots.
const SIZES: [f64; 3] = [4.0, 8.0, 16.0];
/// A depot of size 1 would cost as much as carrying its capacity this far. Cost grows with size to the power 3/4.
const BUILDING_KILOMETRES: f64 = 150.0;

struct Random(ChaCha8Rng);

impl Random {
    fn between(&mut self, (low, high): (f64, f64)) -> f64 {
        low + (high - low) * f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }

    fn near_one_of(&mut self, towns: &[Point]) -> Point {
        let town = towns[self.0.next_u32() as usize % towns.len()];
        let mut offset = || self.between((0.0, TOWN_DEGREES)) - self.between((0.0, TOWN_DEGREES));
        Point { x: town.x + offset(), y: town.y + offset() }
    }
}

pub fn generate(customers: usize, depots: usize, seed: u64) -> Layout {
    let mut random = Random(ChaCha8Rng::seed_from_u64(seed));
    let towns: Vec<_> =
        (0..TOWNS).map(|_| Point { x: random.between(LONGITUDES), y: random.between(LATITUDES) }).collect();
    let mut layout = Layout::new(format!("depots-c{customers}-s{depots}-seed{seed}"));
    layout.metric = Metric::GreatCircle;
    for customer in 1..=customers {
        let (name, place) = (format!("C{customer}"), random.near_one_of(&towns));
        layout.flows.push(Flow::delivery(&name, random.between((5.0, 50.0)).round()));
        layout.departments.push(Department::new(name).at(place.x, place.y));
    }
    let share = layout.flows.iter().map(|flow| flow.amount).sum::<f64>() / depots as f64;
    for depot in 1..=depots {
        let place = random.near_one_of(&towns);
        let price = BUILDING_KILOMETRES * share * random.between((0.8, 1.2));
        let mut site = Site::new(format!("S{depot}")).at(place.x, place.y);
        for size in SIZES {
            site = site.option((size * share).ceil(), (price * size.sqrt() * size.sqrt().sqrt()).round());
        }
        layout.sites.push(site);
    }
    layout
}
