//! What the threads share: open nodes, the best plan, pseudo-costs and the overall bound.

use std::collections::BinaryHeap;
use std::sync::Arc;

use conloc_engine::{Blocks, Monitor, Prepared, Solution};
use conloc_model::{Infeasibility, Outcome};

use super::bounding::Bounder;
use super::node::Node;
use super::proof::ProofWriter;
use super::pseudo_costs::PseudoCosts;
use super::settings::SearchSettings;
use super::unsplit::{Incumbent, search_whole_flows};

/// A child is taken next while its bound is in this lower part of the open range.
const PLUNGE_SHARE: f64 = 0.5;
/// If flows may not be split, this search ends once its own gap is this share of the gap to the best plan of whole flows.
const HAND_OVER_SHARE: f64 = 0.25;

pub(super) enum Assignment {
    Solve(Node),
    /// No node is free, but another thread may still branch.
    Wait,
    Stop,
}

pub(super) struct Coordinator<'a, 'm, 'w> {
    proof: Option<&'a mut ProofWriter<'w>>,
    prepared: &'a Prepared<'a>,
    monitor: Monitor<'m>,
    best: Option<Arc<Solution>>,
    /// If flows may not be split, `best` only guides the search, and the plans that count are here.
    whole: Option<Incumbent<'a>>,
    pseudo_costs: PseudoCosts,
    open: BinaryHeap<Node>,
    node_memory: usize,
    work_limit: u64,
    /// By thread: nodes it takes last in, first out while memory is full. No deeper than the tree.
    stacks: Vec<Vec<Node>>,
    /// By thread: the bound of the node it is solving.
    in_hand: Vec<Option<f64>>,
    /// The least bound of anything discarded.
    floor: f64,
}

impl<'a, 'm, 'w> Coordinator<'a, 'm, 'w> {
    pub fn new(
        blocks: &'a Blocks<'a>,
        monitor: Monitor<'m>,
        settings: SearchSettings,
        whole: Option<Incumbent<'a>>,
        proof: Option<&'a mut ProofWriter<'w>>,
    ) -> Self {
        Self {
            proof,
            prepared: blocks.prepared,
            monitor,
            best: None,
            whole,
            pseudo_costs: PseudoCosts::new(blocks),
            open: BinaryHeap::new(),
            node_memory: settings.node_memory,
            work_limit: settings.work_limit,
            stacks: vec![Vec::new(); settings.threads.max(1)],
            in_hand: vec![None; settings.threads.max(1)],
            floor: f64::INFINITY,
        }
    }

    pub fn note_root_progress(&mut self, bounder: &mut Bounder, root_bound: f64) {
        self.share_findings(bounder);
        self.monitor.offer_bound(self.prepared.base_cost + root_bound.min(self.floor).min(self.upper()));
    }

    pub fn open_root(&mut self, bounder: &mut Bounder, root: Option<Node>) {
        self.share_findings(bounder);
        self.open.extend(root);
    }

    /// Takes a thread's findings and the children of its last node, the preferred one last.
    pub fn exchange(&mut self, id: usize, bounder: &mut Bounder, mut children: Vec<Node>) -> Assignment {
        self.share_findings(bounder);
        let cutoff = bounder.standing.cutoff();
        let memory_full =
            children.first().is_some_and(|child| (self.open.len() + 1) * child.bytes() > self.node_memory);
        if memory_full || !self.stacks[id].is_empty() {
            self.stacks[id].append(&mut children);
        }
        // Going on with a child finds plans, and costs little while its bound is among the lowest.
        let least = self.open.peek().map_or(cutoff, |node| node.bound);
        let plunge = children.pop_if(|child| child.bound <= least + PLUNGE_SHARE * (cutoff - least));
        self.stacks[id].extend(plunge);
        self.open.extend(children);
        self.in_hand[id] = None;
        self.monitor.offer_bound(self.prepared.base_cost + bounder.standing.round_up(self.bound()).min(self.upper()));
        let work = bounder.clock.spent() + self.whole.as_ref().map_or(0, |whole| whole.clock.spent());
        let proof_is_lost = self.proof.as_ref().is_some_and(|proof| proof.failure.is_some());
        if self.monitor.clock.expired() || proof_is_lost || work > self.work_limit || self.splitting_explains_the_gap()
        {
            return Assignment::Stop;
        }
        // A large network's root can prove more than the nodes do.
        if self.whole.is_none() && self.best.is_some() && self.monitor.bound() >= self.prepared.base_cost + cutoff {
            return Assignment::Stop;
        }
        while let Some(node) = self.stacks[id].pop().or_else(|| self.open.pop()) {
            if node.bound < cutoff {
                self.in_hand[id] = Some(node.bound);
                return Assignment::Solve(node);
            }
            self.floor = self.floor.min(bounder.standing.round_up(node.bound));
        }
        if self.in_hand.iter().any(Option::is_some) { Assignment::Wait } else { Assignment::Stop }
    }

    fn share_findings(&mut self, bounder: &mut Bounder) {
        if let (Some(proof), Some(evidence)) = (&mut self.proof, &mut bounder.evidence) {
            proof.write(evidence.steps.drain(..));
        }
        self.floor = self.floor.min(bounder.standing.floor);
        match &bounder.standing.best {
            Some(found) if found.cost < self.upper() => {
                if self.whole.is_none() {
                    self.monitor.offer_cost(self.prepared.base_cost + found.cost);
                }
                self.best.clone_from(&bounder.standing.best);
            }
            _ => bounder.standing.best.clone_from(&self.best),
        }
        if let (Some(whole), Some(split)) = (&mut self.whole, &self.best) {
            whole.follow(split, self.monitor.bound() - self.prepared.base_cost, bounder.clock.spent());
            if let Some(cost) = whole.cost() {
                self.monitor.offer_cost(self.prepared.base_cost + cost);
            }
            bounder.standing.sufficient = whole.cutoff();
        }
        self.pseudo_costs.synchronise(&mut bounder.pseudo_costs);
    }

    fn splitting_explains_the_gap(&self) -> bool {
        let (Some(whole), Some(split)) = (&self.whole, &self.best) else { return false };
        let bound = self.monitor.bound() - self.prepared.base_cost;
        whole.has_repaired(split) && split.cost - bound < HAND_OVER_SHARE * (whole.standing.upper() - bound)
    }

    fn upper(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.cost)
    }

    fn unsolved(&self) -> impl Iterator<Item = f64> {
        let waiting = self.open.peek().into_iter().chain(self.stacks.iter().flatten());
        waiting.map(|node| node.bound).chain(self.in_hand.iter().flatten().copied())
    }

    /// Every plan lies in a node that is unsolved or was discarded with its bound noted.
    fn bound(&self) -> f64 {
        self.unsolved().fold(self.floor.min(self.upper()), f64::min)
    }

    /// If flows may not be split, goes on with the search over whole flows. `work` has been spent so far.
    pub fn finish(mut self, settings: SearchSettings, work: u64) -> Outcome {
        if self.best.is_none() && self.unsolved().next().is_none() {
            return self.monitor.finish_infeasible(Infeasibility::Exhausted);
        }
        self.monitor.offer_bound(self.prepared.base_cost + self.bound());
        let bound = self.bound();
        if let Some(mut whole) = self.whole {
            if let Some(split) = self.best.filter(|_| self.monitor.bound() < self.prepared.base_cost + whole.cutoff()) {
                whole.repair(&split, bound);
            }
            whole.clock.spend(work);
            drop(self.open);
            return search_whole_flows(whole, bound, settings, self.monitor);
        }
        self.monitor.finish(self.best.map(|best| Arc::unwrap_or_clone(best).into_plan(self.prepared)))
    }
}
