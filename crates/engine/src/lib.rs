//! What every solver of conloc stands on. `docs/development.md` defines the words used here.
//!
//! | Part | Job |
//! | --- | --- |
//! | [`Prepared`] | A problem in normal form: each site's [`Menu`] of useful sizes, and each flow's costs above its cheapest |
//! | [`Clock`], [`Monitor`] | When to stop, and the record of both bounds |
//! | [`Routing`], [`Solution`] | The cheapest way through one choice of sizes, and the plan that it becomes |
//! | [`Blocks`], [`Ascent`] | The tight Lagrangian: a valid lower bound for a set of [`Choices`] |
//!
//! ```
//! use conloc_engine::{Clock, Prepared, Routed, Routing, Solution};
//! use conloc_model::{Candidate, Problem, SizeOption};
//!
//! let site = Candidate::new(vec![SizeOption::new(10.0, 5.0)], 0.0);
//! let problem = Problem::new(vec![4.0], vec![site], vec![2.0])?;
//! let prepared = Prepared::new(&problem);
//! let (levels, mut routing) = (prepared.highest_levels(), Routing::new(&prepared));
//! assert!(matches!(routing.solve(&levels, f64::INFINITY, &Clock::unlimited()), Routed::Optimal(_)));
//! assert_eq!(Solution::capture(&routing, &levels).into_plan(&prepared).cost, 13.0);
//! # Ok::<(), conloc_model::InvalidInstance>(())
//! ```
//!
//! The workspace's crates are its only intended callers. Programs use the `conloc` crate, whose interface is stable.

mod capacity_value;
mod cheapest;
mod clock;
mod feasibility;
mod granularity;
mod load_cost;
mod menu;
mod monitor;
mod part;
mod prepared;
mod routing;
mod scatter;
mod separate_parts;
mod simplex;
mod solution;
mod tight;
mod transport;

pub use capacity_value::capacity_values;
pub use cheapest::{CheapestScan, greatest};
pub use clock::Clock;
pub use feasibility::obvious_infeasibility;
pub use load_cost::LoadCost;
pub use menu::{FLOW_ROUNDING, Level, Menu};
pub use monitor::Monitor;
pub use prepared::{Prepared, unserved_site};
pub use routing::Routing;
pub use scatter::scatter;
pub use simplex::{Basis, Program, Row, Simplex};
pub use solution::Solution;
pub use tight::{
    Ascent, Blocks, Choices, Cover, Domain, Fixer, LANES, Lagrangian, Lanes, LevelValues, Pace, Pairs, Prices, Quota,
    Service, SplitAscent, SplitLagrangian, Thoroughness, Weights, WholeLagrangian,
};
pub use transport::{Routed, Share, Transport};
