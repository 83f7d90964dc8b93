//! One solver on one instance.

use std::time::Duration;

use conloc::generator::{Recipe, with_grid_of_sites};
use conloc::{Capacity, Formulation, Instance, Layout, Method, Settings};

use crate::conditions::Conditions;
use crate::depots;
use crate::error::Result;
use crate::least_budget::least_budget;
use crate::public_case::PublicCase;
use crate::shapes::Case;

pub const USUAL_GAP: f64 = 1e-4;
const VARIATION_PERCENT: f64 = 30.0;
const GRID_SIDE: usize = 20;
/// The waiting cost as a share of the mean cost of installing a site.
const WAITING_SHARE: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Solver {
    Paper,
    Highs,
    HighsLinked,
    HighsSwitched,
    HighsSwitchedLinked,
    Auto,
    /// Our search on a row of the design, to the gap of --exact-gap
    Exact,
    /// Our search on a row of the design, writing a proof that is then verified
    Proof,
}

/// Runs are made in this order, and the report is written after each stage.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Quick,
    Exact,
    Highs,
}

impl Solver {
    pub const RACING: [Self; 5] =
        [Self::Highs, Self::HighsLinked, Self::HighsSwitched, Self::HighsSwitchedLinked, Self::Auto];

    pub fn name(self) -> &'static str {
        ["paper", "highs", "highs-linked", "highs-switched", "highs-switched-linked", "auto", "exact", "proof"]
            [self as usize]
    }

    pub fn stage(self) -> Stage {
        match self {
            Self::Paper | Self::Auto => Stage::Quick,
            Self::Exact | Self::Proof => Stage::Exact,
            Self::Highs | Self::HighsLinked | Self::HighsSwitched | Self::HighsSwitchedLinked => Stage::Highs,
        }
    }

    pub fn is_built(self) -> bool {
        cfg!(feature = "highs") || self.stage() != Stage::Highs
    }
}

#[derive(Debug, Clone)]
pub enum Origin {
    Generated(Recipe, Capacity),
    /// With this many scenarios.
    Varied(Recipe, usize),
    /// A recipe for free placement, with a grid of sites in its place.
    OnGrid(Recipe),
    WithQueues(Recipe),
    Unsplit(Recipe),
    /// With a budget that is the share `room` above the least that can carry the flow.
    Budgeted {
        recipe: Recipe,
        room: f64,
    },
    Depots {
        customers: usize,
        depots: usize,
        seed: u64,
    },
    File(PublicCase),
    Shape(Case),
}

#[derive(Debug, Clone)]
pub struct Job {
    /// Names the instance within its study.
    pub case: String,
    pub origin: Origin,
    pub solver: Solver,
    pub gap: f64,
    pub threads: usize,
    /// A limit of its own, which counts where the study's is longer.
    pub most_seconds: f64,
}

impl Job {
    pub fn new(case: String, origin: Origin, solver: Solver) -> Self {
        Self { case, origin, solver, gap: USUAL_GAP, threads: 1, most_seconds: f64::INFINITY }
    }

    pub fn generated(case: String, recipe: &Recipe, solver: Solver) -> Self {
        Self::new(case, Origin::Generated(recipe.clone(), Capacity::Discrete), solver)
    }

    pub fn name(&self) -> String {
        format!("{}.{}", self.case, self.solver.name())
    }

    /// Flows times sites, where they are known without making the instance.
    pub fn size(&self) -> Option<f64> {
        match &self.origin {
            Origin::Generated(recipe, _) => {
                Some((recipe.departments * (recipe.departments - 1) / 2 * recipe.sites) as f64)
            }
            Origin::Shape(case) => Some((case.flows() * case.sites()) as f64),
            _ => None,
        }
    }

    pub fn instance(&self) -> Result<Instance> {
        match &self.origin {
            Origin::Generated(recipe, capacity) => {
                let mut layout = recipe.generate()?;
                layout.capacity = *capacity;
                Ok(Instance::new(layout)?)
            }
            Origin::Varied(recipe, scenarios) => {
                let mut layout = recipe.generate()?;
                layout.vary_flows(VARIATION_PERCENT, *scenarios, recipe.seed)?;
                Ok(Instance::new(layout)?)
            }
            Origin::OnGrid(recipe) => Ok(Instance::new(with_grid_of_sites(recipe.generate()?, GRID_SIDE))?),
            Origin::WithQueues(recipe) => {
                let mut layout = recipe.generate()?;
                let installing: f64 = layout.sites.iter().map(|site| site.offer.install_cost).sum();
                layout.operation.waiting_cost = WAITING_SHARE * installing / layout.sites.len() as f64;
                Ok(Instance::new(layout)?)
            }
            Origin::Unsplit(recipe) => {
                let mut layout = recipe.generate()?;
                layout.operation.no_split = true;
                cut_flows_that_fit_no_site(&mut layout);
                Ok(Instance::new(layout)?)
            }
            Origin::Budgeted { recipe, room } => {
                let mut layout = recipe.generate()?;
                layout.rules.budget = Some(least_budget(&layout) * (1.0 + room));
                Ok(Instance::new(layout)?)
            }
            &Origin::Depots { customers, depots, seed } => {
                Ok(Instance::new(depots::generate(customers, depots, seed))?)
            }
            Origin::File(case) => case.instance(),
            Origin::Shape(case) => Ok(Instance::new(case.layout())?),
        }
    }

    pub fn time_limit(&self, conditions: &Conditions) -> f64 {
        conditions.time_limit.min(self.most_seconds)
    }

    pub fn settings(&self, conditions: &Conditions) -> Settings {
        let mut settings = Settings::default();
        settings.stop =
            settings.stop.with_gap(self.gap).with_time_limit(Duration::from_secs_f64(self.time_limit(conditions)));
        settings.threads = self.threads;
        (settings.method, settings.formulation) = match self.solver {
            Solver::Paper => (Method::Paper, Formulation::Published),
            Solver::Highs => (Method::Highs, Formulation::Published),
            Solver::HighsLinked => (Method::Highs, Formulation::Linked),
            Solver::HighsSwitched => (Method::Highs, Formulation::Switched),
            Solver::HighsSwitchedLinked => (Method::Highs, Formulation::SwitchedLinked),
            Solver::Auto | Solver::Exact | Solver::Proof => (Method::Auto, Formulation::Published),
        };
        settings
    }
}

/// A heavy-tailed flow can exceed every size, and the plant would have no plan. It is cut to what every site can hold.
fn cut_flows_that_fit_no_site(layout: &mut Layout) {
    let largest_by_site =
        layout.sites.iter().map(|site| site.offer.options.iter().map(|size| size.capacity).fold(0.0, f64::max));
    let (everywhere, somewhere) =
        (largest_by_site.clone().fold(f64::MAX, f64::min), largest_by_site.fold(0.0, f64::max));
    layout.flows.iter_mut().filter(|flow| flow.amount > somewhere).for_each(|flow| flow.amount = everywhere);
}
