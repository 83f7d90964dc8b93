//! How much each split has raised the bound so far.

use conloc_engine::Blocks;

use super::split::{Branch, Kind, Split, key_count};

#[derive(Debug, Clone, Copy, Default)]
struct Mean {
    gain: f64,
    distance: f64,
}

#[derive(Debug, Clone)]
pub(in crate::search) struct PseudoCosts {
    /// By split and side. The last entries pool the splits of each kind.
    means: Vec<[Mean; 2]>,
    observations: u64,
    /// Observations that the other threads have not been given yet.
    unshared: Vec<(Branch, f64)>,
}

impl PseudoCosts {
    pub fn new(blocks: &Blocks, measures: usize) -> Self {
        Self {
            means: vec![Default::default(); key_count(blocks, measures) + Kind::COUNT],
            observations: 0,
            unshared: Vec::new(),
        }
    }

    /// Notes that the child made by `branch` reached `value`.
    pub(super) fn record(&mut self, branch: Branch, value: f64) {
        self.apply(&branch, value);
        self.unshared.push((branch, value));
    }

    fn pool(&self, split: &Split) -> usize {
        self.means.len() - 1 - split.kind as usize
    }

    fn apply(&mut self, branch: &Branch, value: f64) {
        self.observations += 1;
        for key in [branch.split.key, self.pool(&branch.split)] {
            let mean = &mut self.means[key][branch.side];
            mean.gain += (value - branch.parent_value).max(0.0);
            mean.distance += branch.split.distances()[branch.side];
        }
    }

    /// The copy that the threads synchronise with.
    pub(super) fn begin_sharing(&mut self) -> Self {
        self.unshared.clear();
        self.clone()
    }

    /// Takes over what a thread has observed, and gives it what all have.
    pub(super) fn synchronise(&mut self, local: &mut Self) {
        for (branch, value) in local.unshared.drain(..) {
            self.apply(&branch, value);
        }
        if local.observations != self.observations {
            local.means.clone_from(&self.means);
            local.observations = self.observations;
        }
    }

    pub(super) fn has_seen(&self, split: &Split, side: usize) -> bool {
        self.means[split.key][side].distance > 0.0
    }

    pub(super) fn expected_gains(&self, split: &Split) -> Option<[f64; 2]> {
        let gain = |side: usize| {
            let known = [split.key, self.pool(split)]
                .into_iter()
                .map(|key| self.means[key][side])
                .find(|mean| mean.distance > 0.0)?;
            Some(known.gain / known.distance * split.distances()[side])
        };
        Some([gain(0)?, gain(1)?])
    }
}
