//! Passes a search's progress on to the user and to the proof, and says when to stop.

use conloc_engine::{Monitor, Prepared, Solution};
use conloc_model::{Infeasibility, Outcome};

use super::context::Context;
use super::proof::ProofWriter;
use super::standing::Standing;
use super::tree::Ending;

pub(super) struct Reporter<'r, 'm, 'w> {
    pub monitor: Monitor<'m>,
    pub proof: Option<&'r mut ProofWriter<'w>>,
    pub prepared: &'r Prepared<'r>,
    pub work_limit: u64,
}

impl Reporter<'_, '_, '_> {
    /// As a [`Watch`](super::tree::Watch).
    pub fn watch(&mut self, context: &mut Context, bound: f64) -> bool {
        if let (Some(proof), Some(evidence)) = (&mut self.proof, &mut context.evidence) {
            proof.write(evidence.steps.drain(..));
        }
        self.note(&context.standing, bound);
        self.may_go_on(&context.standing, context.clock.spent())
    }

    /// No plan costs less than `bound`, without the base cost.
    pub fn note(&mut self, standing: &Standing, bound: f64) {
        if let Some(cost) = standing.cost() {
            self.monitor.offer_cost(self.prepared.base_cost + cost);
        }
        self.monitor.offer_bound(self.prepared.base_cost + bound.min(standing.upper()));
    }

    /// The best so far, without the base cost.
    pub fn bound(&self) -> f64 {
        self.monitor.bound() - self.prepared.base_cost
    }

    pub fn may_go_on(&self, standing: &Standing, work: u64) -> bool {
        let proof_is_lost = self.proof.as_ref().is_some_and(|proof| proof.failure.is_some());
        // An earlier stage may have proved more than the nodes do.
        let is_settled = standing.best.is_some() && self.bound() >= standing.cutoff() && self.monitor.gap_closed();
        !(is_settled || proof_is_lost || work > self.work_limit || self.monitor.clock.expired())
    }

    pub fn finish(mut self, standing: &Standing, ending: Ending) -> Outcome {
        if ending.is_exhausted && standing.best.is_none() {
            return self.monitor.finish_infeasible(Infeasibility::Exhausted);
        }
        self.note(standing, ending.bound);
        let plan = standing.best.as_deref().map(|best| Solution::clone(best).into_plan(self.prepared));
        self.monitor.finish(plan)
    }
}
