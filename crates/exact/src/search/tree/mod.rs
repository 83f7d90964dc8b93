//! The tree of the search: its nodes, their order, branching and threads. A [`Relaxation`] does the rest.

mod branching;
mod coordinator;
mod measures;
mod neighbourhoods;
mod node;
mod pseudo_costs;
mod relaxation;
mod split;
mod turns;
mod worker;

use coordinator::Coordinator;
pub(super) use measures::measures;
pub(super) use node::Node;
pub(super) use pseudo_costs::PseudoCosts;
pub(super) use relaxation::{Effort, Relaxation};
pub(super) use split::{Divide, Split, site_splits, size_splits};
use turns::Turns;
use worker::Worker;

use super::context::Context;
use super::settings::SearchSettings;

/// Is shown the search between nodes, with a bound for all its plans. Returns whether to go on.
/// It must not spend on the context's clock, which decides the order of the threads.
pub(super) type Watch<'w> = &'w mut (dyn FnMut(&mut Context, f64) -> bool + Send);

#[derive(Debug, Clone, Copy)]
pub(super) struct Ending {
    /// No plan costs less, without the base cost.
    pub bound: f64,
    /// No node is left.
    pub is_exhausted: bool,
}

/// Searches below `root`, which is `None` if it has been discarded. Leaves the best plan in the context.
pub(super) fn search_tree<R: Relaxation>(
    relaxation: &mut R,
    context: &mut Context,
    root: Option<Node<R::Start>>,
    settings: SearchSettings,
    watch: Watch,
) -> Ending {
    let threads = if root.is_some() { settings.threads.max(1) } else { 1 };
    let mut others: Vec<_> = (1..threads).map(|thread| (relaxation.clone(), context.fork(thread, threads))).collect();
    let clocks = std::iter::once(&*context).chain(others.iter().map(|(_, context)| context));
    let clocks = clocks.map(|context| context.clock.clone()).collect();
    let turns = Turns::new(Coordinator::new(context, root, threads, settings.node_memory, watch), clocks);
    std::thread::scope(|scope| {
        for (id, (relaxation, context)) in (1..).zip(&mut others) {
            let seat = turns.seat(id);
            scope.spawn(move || Worker::new(relaxation, context, id).run(seat));
        }
        Worker::new(relaxation, context, 0).run(turns.seat(0));
    });
    turns.into_inner().finish(context)
}
