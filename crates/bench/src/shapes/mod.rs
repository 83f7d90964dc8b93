//! The instances of the broad study: every shape of problem, on two grounds, in five sizes.
//! `docs/generator.md` explains the parameters.

mod draft;
mod map;
mod plant;
mod random;
mod shape;

use conloc::Layout;

use draft::Draft;
use plant::Chart;
pub use random::Random;
pub use shape::Shape;

/// Without capacities, every town of a map is a site, up to so many.
const MOST_TOWN_SITES: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ground {
    Plant,
    Map,
}

impl Ground {
    pub const ALL: [Self; 2] = [Self::Plant, Self::Map];

    pub fn name(self) -> &'static str {
        ["plant", "map"][self as usize]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Size {
    flows: usize,
    sites: usize,
    /// How many sites the planner expects to open. Capacities, prices and limits follow from it.
    planned: usize,
}

const SIZES: [Size; 5] = [
    Size { flows: 10, sites: 8, planned: 3 },
    Size { flows: 100, sites: 25, planned: 6 },
    Size { flows: 600, sites: 100, planned: 15 },
    Size { flows: 3000, sites: 300, planned: 30 },
    Size { flows: 5000, sites: 400, planned: 40 },
];

/// Names an instance. Nothing is drawn before [`Case::layout`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Case {
    pub ground: Ground,
    pub shape: Shape,
    /// A position in [`SIZES`].
    size: usize,
    seed: u64,
}

/// By shape, then ground, then size.
pub fn all(seed: u64) -> Vec<Case> {
    let sizes = |shape, ground| (0..SIZES.len()).map(move |size| Case { ground, shape, size, seed });
    Shape::ALL
        .into_iter()
        .flat_map(|shape| Ground::ALL.into_iter().flat_map(move |ground| sizes(shape, ground)))
        .collect()
}

impl Case {
    pub fn name(&self) -> String {
        format!("{}-{}-f{}", self.ground.name(), self.class(), self.flows())
    }

    pub fn class(&self) -> &'static str {
        self.shape.name()
    }

    pub fn flows(&self) -> usize {
        SIZES[self.size].flows
    }

    pub fn sites(&self) -> usize {
        if self.ground == Ground::Map && !self.shape.has_capacities() {
            self.flows().min(MOST_TOWN_SITES)
        } else {
            SIZES[self.size].sites
        }
    }

    /// Every case draws its own places, so that they are independent samples.
    pub fn layout(&self) -> Layout {
        let stream = 100 * self.shape as u64 + 10 * self.ground as u64 + self.size as u64;
        let mut random = Random::new(self.seed, stream);
        let mut layout = Layout::new(self.name());
        match self.ground {
            Ground::Plant => plant::draw(&mut layout, self.flows(), self.sites(), self.chart(), &mut random),
            Ground::Map => map::draw(&mut layout, self.flows(), self.sites(), &mut random),
        }
        let mut draft = Draft { layout, ground: self.ground, planned: SIZES[self.size].planned, random };
        self.shape.apply(&mut draft);
        draft.layout
    }

    /// The charts take turns. Where flows cross the whole plant, a longest trip or a least load would bar next to nothing.
    fn chart(&self) -> Chart {
        let needs_local = self.shape.is_covering() || self.shape == Shape::LeastLoads;
        let is_local = needs_local || (self.shape as usize + self.size) % 2 == 1;
        if is_local { Chart::Local } else { Chart::Dense }
    }
}
