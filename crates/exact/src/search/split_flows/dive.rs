//! Down the tree without backtracking: each step decides a few sites, and the others fit themselves around those.

use conloc_engine::{Choices, SplitLagrangian};

use crate::search::climber::Climber;
use crate::search::context::Context;
use crate::search::tree::{Split, site_splits};

/// A dive ends this far from the cutoff towards the best cost.
const MARGIN: f64 = 0.5;
/// Splits with less balance would cost nothing now. Leaving them free lets later choices be mended.
const DECIDED: f64 = 0.02;
/// A step that raises sites also takes the splits that have more than this share in their upper child.
const NEARLY_SURE: f64 = 0.9;
/// Dives take these in turn.
const STRIDES: [Stride; 5] =
    [Stride::Settle(0.4), Stride::Raise(0.12), Stride::Raise(0.04), Stride::Raise(0.12), Stride::Raise(0.015)];
/// The first turn whose stride raises sites.
pub(super) const FIRST_RAISING_TURN: usize = 1;
const ASCENT_STEPS: usize = 30;
/// A plan is worth seeking whenever what is undecided has shrunk to this share.
const SHRINKAGE: f64 = 0.75;

#[derive(Clone, Copy)]
enum Stride {
    /// This share of the splits, the clearest, go to their likelier side. Most of them close a site.
    Settle(f64),
    /// The likeliest sites open or grow, up to this share of what is undecided. That suits a grid, where many plans tie
    /// and their average shows none.
    Raise(f64),
}

pub(super) struct Dive {
    pub choices: Choices,
    stride: Stride,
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
            match self.stride {
                Stride::Settle(share) => self.settle_clearest(splits, share),
                Stride::Raise(share) => self.raise_likeliest(splits, share * undecided),
            }
            climber.ascend(&climber.ascent.prices.clone(), &self.choices, ASCENT_STEPS, context);
        }
        at_first.is_some()
    }

    /// Two splits of one site never clash, since a site's upper shares fall with its level.
    fn settle_clearest(&mut self, mut splits: Vec<Split>, share: f64) {
        splits.sort_by(|a, b| a.balance().total_cmp(&b.balance()));
        for split in splits.iter().take((share * splits.len() as f64).ceil() as usize) {
            split.divide.narrow(&mut self.choices, split.likelier_side());
        }
    }

    fn raise_likeliest(&mut self, mut splits: Vec<Split>, count: f64) {
        splits.sort_by(|a, b| b.upper_share.total_cmp(&a.upper_share));
        let sure = splits.partition_point(|split| split.upper_share > NEARLY_SURE);
        for split in splits.iter().take(sure + count.ceil() as usize) {
            split.divide.narrow(&mut self.choices, 1);
        }
    }
}
