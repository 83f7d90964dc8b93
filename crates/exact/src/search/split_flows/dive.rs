//! Down the tree without backtracking: each step opens or enlarges the few sites that the averaged solution favours most.
//!
//! The others then fit themselves around those. That matters on a grid, where many plans tie and their average shows none.

use conloc_engine::{Choices, SplitLagrangian};

use crate::search::climber::Climber;
use crate::search::context::Context;
use crate::search::tree::{Split, site_splits};

/// A dive ends this far from the cutoff towards the best cost.
const MARGIN: f64 = 0.5;
/// Splits with less balance would cost nothing now. Leaving them free lets later choices be mended.
const DECIDED: f64 = 0.02;
/// A step takes the splits that have more than this share in their upper child,
const NEARLY_SURE: f64 = 0.9;
/// and this share of what is undecided. Dives take these in turn.
const STRIDES: [f64; 4] = [0.12, 0.04, 0.12, 0.015];
const ASCENT_STEPS: usize = 30;
/// A plan is worth seeking whenever what is undecided has shrunk to this share.
const SHRINKAGE: f64 = 0.75;

pub(super) struct Dive {
    pub choices: Choices,
    stride: f64,
}

impl Dive {
    /// After so many earlier ones.
    pub fn new(choices: Choices, earlier: usize) -> Self {
        Self { choices, stride: STRIDES[earlier % STRIDES.len()] }
    }

    /// Takes steps until a plan is worth seeking. False if the dive was over before the first.
    pub fn descend(&mut self, climber: &mut Climber<SplitLagrangian>, context: &Context) -> bool {
        let (cutoff, upper) = (context.standing.cutoff(), context.standing.upper());
        let mut at_first = None;
        while climber.ascent.value < cutoff + MARGIN * (upper - cutoff) && !context.clock.expired() {
            let mut splits = site_splits(context.blocks, &self.choices.domains, &climber.ascent.frequencies);
            splits.retain(|split| split.balance() >= DECIDED);
            let undecided: f64 = splits.iter().map(|split| split.upper_share).sum();
            if splits.is_empty() || undecided < SHRINKAGE * *at_first.get_or_insert(undecided) {
                break;
            }
            self.raise_likeliest(splits, undecided);
            climber.ascend(&climber.ascent.prices.clone(), &self.choices, ASCENT_STEPS, context);
        }
        at_first.is_some()
    }

    fn raise_likeliest(&mut self, mut splits: Vec<Split>, undecided: f64) {
        splits.sort_by(|a, b| b.upper_share.total_cmp(&a.upper_share));
        let sure = splits.partition_point(|split| split.upper_share > NEARLY_SURE);
        for split in splits.iter().take(sure + (self.stride * undecided).ceil() as usize) {
            split.divide.narrow(&mut self.choices, 1);
        }
    }
}
