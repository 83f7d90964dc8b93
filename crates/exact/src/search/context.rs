//! What one thread knows of a search, whichever relaxation bounds its nodes.

use std::sync::Arc;

use conloc_engine::{Blocks, Choices, Clock, Prepared, Weights};

use super::devices::{Device, Devices};
use super::pacing::Pacing;
use super::proof::Evidence;
use super::rules::Rules;
use super::standing::Standing;
use super::tree::{PseudoCosts, measures};

#[derive(Clone)]
pub(super) struct Context<'a> {
    pub blocks: &'a Blocks<'a>,
    pub clock: Clock,
    /// What the clock had counted before this search, if it is part of another.
    pub began_at: u64,
    pub devices: Devices,
    pub standing: Standing,
    /// The least bound of the tree's open nodes, whatever work beside it has shown.
    pub tree_bound: f64,
    pub rules: Rules<'a>,
    pub pseudo_costs: PseudoCosts,
    pub pacing: Pacing,
    /// What the root could not rule out.
    pub root: Arc<Choices>,
    /// Of similar sites.
    pub groups: Vec<Arc<[usize]>>,
    /// What their sites are counted by.
    pub measures: Vec<Weights>,
    /// Only while a proof is being written.
    pub evidence: Option<Evidence>,
}

impl<'a> Context<'a> {
    pub fn new(blocks: &'a Blocks<'a>, clock: Clock, devices: Devices, standing: Standing) -> Self {
        let measures = measures(blocks, devices);
        Self {
            blocks,
            clock,
            began_at: 0,
            devices,
            standing,
            tree_bound: 0.0,
            rules: Rules::new(blocks, devices),
            pseudo_costs: PseudoCosts::new(blocks, measures.len()),
            pacing: Pacing::default(),
            root: Arc::new(Choices::all(blocks.prepared)),
            groups: Vec::new(),
            measures,
            evidence: None,
        }
    }

    pub fn prepared(&self) -> &'a Prepared<'a> {
        self.blocks.prepared
    }

    /// All that this search has done. Its devices get shares of that.
    pub fn work(&self) -> u64 {
        self.clock.spent() - self.began_at
    }

    pub fn uses(&self, device: Device) -> bool {
        self.devices.has(device)
    }

    /// Removes the levels that would break a rule or a quota. False if nothing is left.
    pub fn propagate(&mut self, choices: &mut Choices) -> bool {
        self.rules.narrow(choices, self.devices, &self.clock)
    }

    /// For another thread of the same search.
    pub fn fork(&self, thread: usize, threads: usize) -> Self {
        let evidence = self.evidence.as_ref().map(|_| Evidence::new(thread, threads));
        Self { clock: self.clock.fork(), evidence, ..self.clone() }
    }

    /// For a search within this one that only looks for plans. Nothing that it discards or learns comes back.
    pub fn for_plans(&self, devices: Devices, gap_share: f64) -> Self {
        let mut standing = self.standing.clone();
        standing.gap *= gap_share;
        Self {
            blocks: self.blocks,
            clock: self.clock.clone(),
            began_at: self.began_at,
            devices,
            standing,
            tree_bound: 0.0,
            rules: self.rules.clone(),
            pseudo_costs: self.pseudo_costs.clone(),
            pacing: Pacing::default(),
            root: self.root.clone(),
            groups: self.groups.clone(),
            measures: self.measures.clone(),
            evidence: None,
        }
    }

    /// From 1 just after a better plan was found, it falls as the search goes on without one.
    pub fn appetite(&mut self) -> f64 {
        self.pacing.appetite(self.standing.cost(), self.work())
    }

    /// The share of all work that has gone into finding plans, as a multiple of the appetite for them.
    pub fn share_of_plans(&mut self) -> f64 {
        self.pacing.plans as f64 / self.work() as f64 / self.appetite()
    }

    /// Counts what `seek` spends against the plans' share of the work.
    pub fn seeking_plans(&mut self, seek: impl FnOnce(&mut Self)) {
        let (started, earlier) = (self.clock.spent(), self.pacing.plans);
        seek(self);
        self.pacing.plans = earlier + self.clock.spent() - started;
    }
}
