//! One solve, by the method that the open sizes call for.

use super::balance::Limits;
use super::state::{Routed, Transport};
use crate::clock::Clock;

impl Transport<'_> {
    /// Optimises for the sizes last set, or gives up once the cost is sure to pass `cutoff`.
    pub fn solve(&mut self, cutoff: f64, clock: &Clock) -> Routed {
        self.stuck.clear();
        self.starved = None;
        if let Some(share) = self.homeless.first() {
            self.stuck.push(share.flow as usize);
            return Routed::Stuck;
        }
        // A price below 0 is left over from a site that had a least load.
        let is_plain =
            self.nodes.iter().zip(&self.prices).all(|(node, &price)| node.load_cost.is_plain() && price >= 0.0);
        let limits = &mut Limits::new(cutoff, clock);
        let balanced = if is_plain { self.balance(limits) } else { self.balance_convex(limits) };
        clock.spend(std::mem::take(&mut self.work));
        match balanced {
            Ok(()) => Routed::Optimal(self.nodes.iter().map(|node| node.cost + node.load_cost.value(node.load)).sum()),
            Err(reason) => reason,
        }
    }
}
