//! Has the independent verifier check the bound of every quick search, so that a fault in the solver does not reach the user.

use std::io::{self, Read};
use std::time::Duration;

use conloc_engine::Clock;
use conloc_exact::SearchSettings;
use conloc_exact::internal::{Searched, search};
use conloc_model::{Infeasibility, Outcome, Problem, Silent, Status, StopRule, relative_gap};
use conloc_proof::ProofError;

/// A search is quick if it ends within this much work, about half a second.
const QUICK_WORK: u64 = 400_000_000;
/// The search that writes the proof lacks some devices, so it gets this many times the work, and this much more.
const PROVING_FACTOR: u64 = 3;
const PROVING_ALLOWANCE: u64 = 300_000_000;
/// Verifying takes about a nanosecond per byte of the proof and site. A proof with more than this is not verified.
const MOST_VERIFYING: usize = 2_000_000_000;
/// The verifier rounds against the claim, and where numbers span many orders, that can lose this share of the bound.
const VERIFIERS_ROUNDING: f64 = 1e-7;
/// It looks at the clock whenever it has read this many bytes.
const BYTES_PER_LOOK: usize = 4096;

/// A proof that cannot be read further once time is up.
struct Timed<'a> {
    proof: &'a [u8],
    clock: Clock,
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.clock.expired() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        let length = buffer.len().min(BYTES_PER_LOOK);
        self.proof.read(&mut buffer[..length])
    }
}

/// Searches again from the claim's plan, writing a proof, and verifies that. A claim that took long, that no proof covers,
/// or that a short search can neither prove nor refute, comes back as it is.
pub(crate) fn verified(problem: &Problem, searched: Searched, stop: &StopRule) -> Outcome {
    let Searched { outcome: claim, work } = searched;
    // The other causes of infeasibility are sums that the user is shown.
    let rests_on_the_search = claim.status == Status::Optimal || claim.infeasibility == Some(Infeasibility::Exhausted);
    if !rests_on_the_search || work > QUICK_WORK || problem.operation().no_split {
        return claim;
    }
    let mut settings = SearchSettings::default();
    settings.start = claim.plan.as_ref().map_or(&[], |plan| &plan.sites);
    settings.work_limit = PROVING_FACTOR * work + PROVING_ALLOWANCE;
    let gap = if claim.gap().is_some_and(|gap| gap <= StopRule::ROUNDING_GAP) { 0.0 } else { stop.gap };
    let time_left = stop.time_limit.saturating_sub(Duration::from_secs_f64(claim.seconds));
    let mut proof = Vec::new();
    let proving = stop.clone().with_gap(gap).with_time_limit(time_left);
    let clock = Clock::start(&proving);
    let Ok(second) = search(problem, settings, &proving, &mut Silent, Some(&mut proof)) else { return claim };
    let is_refuted = refutes(&second.outcome, &claim);
    if proof.len() * problem.sites().len() > MOST_VERIFYING && !is_refuted {
        return claim;
    }
    match conloc_proof::verify(problem, &mut Timed { proof: &proof, clock: clock.clone() }) {
        Err(_) if clock.expired() && !is_refuted => claim,
        verdict => judged(claim, second.outcome, verdict, stop),
    }
}

fn refutes(second: &Outcome, claim: &Outcome) -> bool {
    second.cost().is_some_and(|cost| falls_short(cost, claim.bound))
}

/// What the user gets, given the `second` search and the verifier's `verdict` on its proof.
fn judged(claim: Outcome, second: Outcome, verdict: Result<f64, ProofError>, stop: &StopRule) -> Outcome {
    let certified = match verdict {
        Ok(bound) => bound,
        Err(ProofError::Unsupported(_)) => return claim,
        // Costs are never negative.
        Err(_) => 0.0,
    };
    // A search also finds that there is no plan by a finite bound, which is above what any plan could cost.
    let verifier_disagrees = second.bound.is_finite() && certified < second.bound * (1.0 - VERIFIERS_ROUNDING);
    let suffices =
        claim.cost().map_or(certified.is_infinite(), |cost| relative_gap(cost, certified) <= stop.effective_gap());
    if !(suffices || refutes(&second, &claim) || verifier_disagrees) {
        return claim;
    }
    let mut outcome = claim;
    if second.cost().is_some_and(|cost| falls_short(cost, outcome.cost().unwrap_or(f64::INFINITY))) {
        outcome.plan = second.plan;
    }
    if outcome.plan.is_some() || certified.is_finite() {
        let bound = if falls_short(certified, outcome.bound) { certified } else { outcome.bound };
        outcome = outcome.with_bound(bound, stop);
        let (cost, bound) = (outcome.cost(), outcome.bound);
        outcome.history.last_mut().into_iter().for_each(|last| (last.cost, last.bound) = (cost, bound));
    }
    outcome.verified = verdict.is_ok();
    outcome
}

/// By more than rounding. The `target` may be infinite.
fn falls_short(value: f64, target: f64) -> bool {
    value < target * (1.0 - StopRule::ROUNDING_GAP)
}

#[cfg(test)]
mod tests {
    use conloc_exact::solve_search;
    use conloc_model::{Candidate, SiteStatus, SizeOption};

    use super::*;

    /// Either site holds the flow, at a cost of 20 or 30.
    fn two_sites(first: SiteStatus) -> Problem {
        let mut sites = [10.0, 20.0].map(|cost| Candidate::new(vec![SizeOption::new(10.0, cost)], 0.0));
        sites[0].status = first;
        Problem::new(vec![10.0], sites.into(), vec![1.0, 1.0]).unwrap()
    }

    fn solved(first: SiteStatus) -> Outcome {
        solve_search(&two_sites(first), SearchSettings::default(), &StopRule::default(), &mut Silent)
    }

    fn told(outcome: &Outcome) -> (Status, Option<f64>, f64, bool) {
        (outcome.status, outcome.cost(), outcome.bound.round(), outcome.verified)
    }

    fn checked(outcome: Outcome, work: u64) -> Outcome {
        verified(&two_sites(SiteStatus::default()), Searched { outcome, work }, &StopRule::default())
    }

    #[test]
    fn a_false_claim_gives_way_to_the_true_optimum() {
        let dearer = solved(SiteStatus::Closed);
        assert_eq!(told(&dearer), (Status::Optimal, Some(30.0), 30.0, false));
        for claim in [dearer, Outcome::infeasible(Infeasibility::Exhausted, 0.0)] {
            let outcome = checked(claim, 0);
            assert_eq!(told(&outcome), (Status::Optimal, Some(20.0), 20.0, true));
            assert!(outcome.infeasibility.is_none() && outcome.history.iter().all(|point| point.bound <= 20.0));
        }
    }

    #[test]
    fn only_a_quick_search_is_verified() {
        assert!(checked(solved(SiteStatus::default()), QUICK_WORK).verified);
        assert!(!checked(solved(SiteStatus::default()), QUICK_WORK + 1).verified);
    }

    #[test]
    fn the_verifier_has_the_last_word() {
        let (claim, stop) = (solved(SiteStatus::default()), StopRule::default());
        let after = |verdict| told(&judged(claim.clone(), claim.clone(), verdict, &stop));
        assert_eq!(after(Ok(17.0)), (Status::Feasible, Some(20.0), 17.0, true));
        let damaged = conloc_proof::verify(&two_sites(SiteStatus::default()), &mut &b"conloc-proof"[..]);
        assert_eq!(after(damaged), (Status::Feasible, Some(20.0), 0.0, false));
    }

    #[test]
    fn the_verifiers_rounding_does_not_spoil_an_exact_optimum() {
        let (claim, exact) = (solved(SiteStatus::default()), StopRule::default().with_gap(0.0));
        let outcome = judged(claim.clone(), claim, Ok(20.0 - 1e-7), &exact);
        assert_eq!(told(&outcome), (Status::Optimal, Some(20.0), 20.0, false));
    }

    #[test]
    fn verifying_ends_with_the_time_limit() {
        let (problem, stop) = (two_sites(SiteStatus::default()), StopRule::default().with_time_limit(Duration::ZERO));
        let outcome = verified(&problem, Searched { outcome: solved(SiteStatus::default()), work: 0 }, &stop);
        assert_eq!(told(&outcome), (Status::Optimal, Some(20.0), 20.0, false));
        assert!(Timed { proof: b"conloc-proof", clock: Clock::start(&stop) }.read(&mut [0]).is_err());
    }

    #[test]
    fn a_proof_that_is_cut_short_leaves_the_claim_unverified() {
        let (claim, stop) = (solved(SiteStatus::default()), StopRule::default());
        let second = claim.clone().with_bound(17.0, &stop);
        assert_eq!(told(&judged(claim, second, Ok(17.0), &stop)), (Status::Optimal, Some(20.0), 20.0, false));
    }
}
