//! Indexes for a site with thousands of flows. Searching its list for every flow that moves would take quadratic time.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::hash::{BuildHasherDefault, Hasher};

use super::share::{Costs, Share};

/// Shorter lists are simply searched.
const MIN_SHARES: usize = 192;
/// An index is built once searches have read the list this many times over, so that it is likely to pay.
const READS_BEFORE_POSITIONS: usize = 24;
const READS_BEFORE_QUEUE: usize = 3;
/// The work of reading one share's cost at another site.
const READ_WORK: u64 = 3;

/// Flows are numbered by us, so one multiplication spreads them well enough.
#[derive(Default)]
struct FlowHasher(u64);

impl Hasher for FlowHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, flow: u32) {
        self.0 = (self.0 ^ u64::from(flow)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Whole numbers in the order of the costs.
fn rank(cost: f64) -> i64 {
    let bits = cost.to_bits() as i64;
    bits ^ (bits >> 63 & i64::MAX)
}

/// The shares by what moving them to one site costs. Those that have left are dropped when they come up.
#[derive(Debug, Default)]
struct Queue {
    site: usize,
    reads: usize,
    heap: Option<BinaryHeap<Reverse<(i64, u32)>>>,
}

#[derive(Debug, Default)]
pub(super) struct Ledger {
    reads: usize,
    positions: Option<HashMap<u32, u32, BuildHasherDefault<FlowHasher>>>,
    queues: Vec<Queue>,
}

/// A copy starts without indexes, and builds those that it needs.
impl Clone for Ledger {
    fn clone(&self) -> Self {
        Self::default()
    }
}

fn entry(share: &Share, costs: Costs, site: usize) -> Reverse<(i64, u32)> {
    Reverse((rank(share.rise(costs, site)), share.flow))
}

impl Ledger {
    pub fn position(&mut self, shares: &[Share], flow: u32) -> Option<usize> {
        if let Some(positions) = &self.positions {
            return positions.get(&flow).map(|&position| position as usize);
        }
        if shares.len() >= MIN_SHARES {
            self.reads += 1;
            if self.reads >= READS_BEFORE_POSITIONS {
                self.positions = Some(shares.iter().map(|share| share.flow).zip(0..).collect());
            }
        }
        shares.iter().position(|share| share.flow == flow)
    }

    /// To be called after a share has joined the end of the list.
    pub fn note_push(&mut self, shares: &[Share], costs: Costs) {
        let (Some(positions), Some(share)) = (&mut self.positions, shares.last()) else { return };
        positions.insert(share.flow, shares.len() as u32 - 1);
        for queue in &mut self.queues {
            if let Some(heap) = &mut queue.heap {
                heap.push(entry(share, costs, queue.site));
            }
        }
    }

    /// To be called after the last share has taken the place of this flow's.
    pub fn note_swap_remove(&mut self, shares: &[Share], flow: u32, position: usize) {
        if let Some(positions) = &mut self.positions {
            positions.remove(&flow);
            positions.extend(shares.get(position).map(|moved| (moved.flow, position as u32)));
        }
    }

    /// The least rise in unit cost if a share moves to `site`, and whose it is, given that none is below `floor`.
    /// Adds its effort to `work`.
    pub fn cheapest_arc(
        &mut self,
        shares: &[Share],
        costs: Costs,
        site: usize,
        floor: f64,
        work: &mut u64,
    ) -> (f64, u32) {
        let Some(positions) = &self.positions else { return search(shares, costs, site, floor, work) };
        let index = self.queues.iter().position(|queue| queue.site == site).unwrap_or_else(|| {
            self.queues.push(Queue { site, ..Queue::default() });
            self.queues.len() - 1
        });
        let queue = &mut self.queues[index];
        if queue.heap.is_none() && queue.reads < READS_BEFORE_QUEUE * shares.len() {
            let before = *work;
            let arc = search(shares, costs, site, floor, work);
            queue.reads += ((*work - before) / READ_WORK) as usize;
            return arc;
        }
        let heap = queue.heap.get_or_insert_with(|| {
            *work += 2 * READ_WORK * shares.len() as u64;
            shares.iter().map(|share| entry(share, costs, site)).collect()
        });
        while let Some(&Reverse((_, flow))) = heap.peek() {
            *work += 10 * READ_WORK;
            match positions.get(&flow).map(|&position| shares[position as usize].rise(costs, site)) {
                Some(rise) if rise.is_finite() => return (rise, flow),
                Some(_) => break,
                None => heap.pop(),
            };
        }
        (f64::INFINITY, u32::MAX)
    }
}

fn search(shares: &[Share], costs: Costs, site: usize, floor: f64, work: &mut u64) -> (f64, u32) {
    let mut best = (f64::INFINITY, u32::MAX);
    for share in shares {
        *work += READ_WORK;
        let rise = share.rise(costs, site);
        if rise < best.0 {
            best = (rise, share.flow);
            if rise <= floor {
                break;
            }
        }
    }
    best
}
