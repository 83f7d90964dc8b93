//! Transportation with many flows and few sites.
//!
//! Each open site has a price, and every part of every flow always sits at a site where unit
//! cost plus price is least. Shortest paths over the *sites* then move flow and prices until no
//! site is overloaded and only full sites have a price. That invariant survives any change of
//! capacities, so every state is a warm start and gives a lower bound.
//!
//! With queues or least loads, `convex` ends instead when each price is the slope of its site's load cost.

mod balance;
mod convex;
mod ledger;
mod node;
mod paths;
mod reshape;
mod share;
mod solve;
mod state;

pub use share::Share;
pub use state::{Routed, Transport};
