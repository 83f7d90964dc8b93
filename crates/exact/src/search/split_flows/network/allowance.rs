//! How much work one kind of task gets beside the tree: more while it narrows the gap, and less while the tree does.

/// It starts with this debt of work, since the tree may well be done soon.
const HEAD_START: f64 = 3e7;
const EAGER_CREDIT: f64 = 2e6;
/// Its work for each unit of the tree's: at first, at least and at most.
const FIRST_SHARE: f64 = 0.3;
const MIN_SHARE: f64 = 0.03;
const MAX_SHARE: f64 = 6.0;
/// Between those, it is the task's promise over this much plus a multiple of the tree's.
const LEAST_TREE_PROMISE: f64 = 0.1;
const TREE_WEIGHT: f64 = 3.0;
/// Gains count as recent for about this share of all work.
const MEMORY: f64 = 0.2;

/// What some work has lately gained, in shares of the gap.
#[derive(Clone, Default)]
pub(super) struct Record {
    gain: f64,
    work: f64,
    /// The share of the gap that all work so far would close at that rate.
    promise: f64,
}

impl Record {
    /// The search has done `all_work`. Returns how much of the earlier record is kept.
    pub fn note(&mut self, work: u64, gain: f64, all_work: u64) -> f64 {
        let memory = MEMORY * all_work.max(1) as f64;
        let kept = memory / (memory + work as f64);
        self.gain = kept * self.gain + gain;
        self.work = kept * self.work + work as f64;
        self.promise = self.gain * all_work as f64 / self.work.max(1.0);
        kept
    }
}

#[derive(Clone)]
pub(super) struct Allowance {
    credit: f64,
    share: f64,
    record: Record,
}

impl Allowance {
    pub fn new() -> Self {
        Self { credit: -HEAD_START, share: FIRST_SHARE, record: Record::default() }
    }

    /// One that is due at once.
    pub fn eager() -> Self {
        Self { credit: EAGER_CREDIT, share: MAX_SHARE, record: Record::default() }
    }

    /// The tree has done this much work.
    pub fn earn(&mut self, work: u64) {
        self.credit += self.share * work as f64;
    }

    /// For how much of the tree's work it has been due.
    pub fn overdue(&self) -> f64 {
        self.credit / self.share
    }

    /// A task took this `work` and closed this share of the gap. The search has done `all_work`.
    pub fn spend(&mut self, work: u64, gain: f64, all_work: u64, tree: &Record) {
        self.credit -= work as f64;
        let kept = self.record.note(work, gain, all_work);
        let deserved = self.record.promise / (LEAST_TREE_PROMISE + TREE_WEIGHT * tree.promise);
        // A task's gains often come late, so its share falls gradually.
        self.share = deserved.max(kept * kept * self.share).clamp(MIN_SHARE, MAX_SHARE);
    }
}
