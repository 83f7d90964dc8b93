//! Two runs of the tree. The first lets flows split: its bounds hold here too, and its plans are repaired. Where that
//! leaves a gap, the second goes on with 0-1 knapsacks in the bound, and branches on assignments.

use conloc_engine::{Level, Prices};
use conloc_model::StopRule;

use super::WholeFlows;
use super::repair::Repairer;
use crate::search::context::Context;
use crate::search::devices::Device;
use crate::search::reporter::Reporter;
use crate::search::settings::SearchSettings;
use crate::search::split_flows::SplitFlows;
use crate::search::standing::{Routes, Standing};
use crate::search::tree::{Ending, search_tree};

/// The first stage closes its own gap to this share of the one requested,
const SPLIT_GAP_SHARE: f64 = 0.1;
/// or until it is this share of the gap to the best plan of whole flows.
const HAND_OVER_SHARE: f64 = 0.25;

pub(in crate::search) fn search_whole_flows(
    context: &mut Context,
    start: Option<&[Level]>,
    settings: SearchSettings,
    reporter: &mut Reporter,
) -> Ending {
    let mut prices = Prices::initial(context.blocks);
    if context.uses(Device::SplitFirst) {
        let mut split_flows = SplitFlows::new(context);
        let ending = search_split_flows(&mut split_flows, context, start, settings, reporter);
        if ending.is_exhausted || !reporter.may_go_on(&context.standing, context.clock.spent()) {
            return ending;
        }
        prices = split_flows.root_prices;
    }
    let mut watch = |context: &mut Context, bound| reporter.watch(context, bound);
    let mut whole_flows = WholeFlows::new(context.blocks);
    let root = whole_flows.solve_root(prices, context, &mut watch);
    search_tree(&mut whole_flows, context, root, settings, &mut watch)
}

/// Its ending is exhausted only if not even split flows have a plan.
fn search_split_flows(
    split_flows: &mut SplitFlows,
    whole: &mut Context,
    start: Option<&[Level]>,
    settings: SearchSettings,
    reporter: &mut Reporter,
) -> Ending {
    let gap = (SPLIT_GAP_SHARE * whole.standing.gap).max(StopRule::ROUNDING_GAP);
    let standing = Standing::new(whole.prepared(), Routes::Split, gap, whole.devices);
    let mut split = Context { standing, ..whole.clone() };
    let mut repairer = Repairer::new(whole.prepared(), &whole.clock, &mut whole.standing);
    let mut watch = |split: &mut Context, bound: f64| {
        reporter.note(repairer.standing, bound);
        let (bound, mut splitting_explains_the_gap) = (reporter.bound(), false);
        if let Some(best) = &split.standing.best {
            repairer.follow(best, bound, split.clock.spent());
            reporter.note(repairer.standing, bound);
            splitting_explains_the_gap = repairer.has_repaired(best)
                && best.cost - bound < HAND_OVER_SHARE * (repairer.standing.upper() - bound);
            split.standing.sufficient = repairer.standing.cutoff();
        }
        !splitting_explains_the_gap && reporter.may_go_on(repairer.standing, split.clock.spent() + repairer.work())
    };
    let ending = split_flows.search(&mut split, start, settings, &mut watch);
    reporter.note(repairer.standing, ending.bound);
    if let Some(best) = split.standing.best.as_ref().filter(|_| reporter.bound() < repairer.standing.cutoff()) {
        repairer.repair(best, reporter.bound(), u64::MAX);
    }
    whole.clock.spend(repairer.work());
    reporter.note(&whole.standing, ending.bound);
    whole.groups = split.groups;
    Ending { is_exhausted: ending.is_exhausted && split.standing.best.is_none(), ..ending }
}
