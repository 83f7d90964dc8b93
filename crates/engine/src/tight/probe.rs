//! What the probes of a knapsack tell about one size, and where to probe next.

use super::kernels::Probe;
use crate::load_cost::LoadCost;

/// How far a size has been solved at the present prices.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// Its profit comes from other sizes' probes.
    Untried,
    Begun,
    Finished,
}

/// What is known about one size, and remembered from one evaluation to the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub capacity: f32,
    /// The threshold of the lowest tangent, and that tangent's value. Once finished, the best guess of the profit.
    pub threshold: f32,
    pub profit: f32,
    /// The best guess of the threshold when the size was last solved, and how far that moved lately.
    pub settled: f32,
    pub drift: f32,
    /// The nearest probes that took too much, and that did not.
    pub over: Option<Probe>,
    pub under: Probe,
    pub stage: Stage,
    /// By how much the other sizes' probes overstated its profit, when it was last solved after them.
    pub flattery: f32,
}

impl Size {
    pub fn new(capacity: f32) -> Self {
        Self {
            capacity,
            threshold: 0.0,
            profit: 0.0,
            settled: 0.0,
            drift: 0.1,
            over: None,
            under: Probe::NOTHING,
            stage: Stage::Untried,
            flattery: 0.0,
        }
    }

    #[inline(always)]
    pub fn settle(&mut self, threshold: f32) {
        let moved = (threshold - self.settled).abs();
        self.drift = (0.75 * self.drift + 0.25 * moved).max(1e-5 * threshold.abs()).max(1e-12);
        self.settled = threshold;
    }

    /// The best guess of its profit.
    #[inline(always)]
    pub fn likely_profit(&self) -> f32 {
        if self.stage == Stage::Untried { self.profit - self.flattery } else { self.profit }
    }

    /// Moves towards the threshold that the first probes point to.
    #[inline(always)]
    pub fn follow(&mut self) {
        match self.over {
            Some(over) if self.under.threshold.is_finite() => self.settle(chord(over, self.under)),
            Some(over) => self.settle(over.threshold + self.drift.min(over.surplus / over.taken)),
            None => self.settle(self.under.threshold),
        }
    }

    /// How far to move from a threshold while the best one is not yet enclosed.
    #[inline(always)]
    fn stride(&self, from: f32) -> f32 {
        self.drift + 2.0 * (from - self.settled).abs()
    }

    #[inline(always)]
    pub fn prospect(&self) -> Prospect {
        let Self { capacity, over, under, .. } = *self;
        match over {
            None => Prospect {
                error: under.threshold * (capacity - under.taken),
                next: (under.threshold - self.stride(under.threshold)).max(0.0),
            },
            Some(over) if under.threshold.is_infinite() => Prospect {
                error: self.profit - capacity * (over.threshold + over.surplus / over.taken),
                next: over.threshold + self.stride(over.threshold).min(over.surplus / over.taken),
            },
            Some(over) => {
                let slope = chord(over, under);
                let error = ((under.threshold - slope) * (capacity - under.taken))
                    .min((slope - over.threshold) * (over.taken - capacity));
                Prospect { error, next: slope }
            }
        }
    }

    /// The same under a load cost. The best threshold is the slope of that cost at the best load.
    pub fn prospect_with(&self, cost: &LoadCost) -> Prospect {
        let Self { over, under, .. } = *self;
        let slope_at = |load: f32| cost.slope(load.into()) as f32;
        let Some(over) = over else {
            let lower = under.threshold - self.stride(under.threshold);
            if under.taken < cost.least as f32 * (1.0 - 1e-6) {
                return Prospect { error: f32::INFINITY, next: lower };
            }
            let (threshold, taken) = (f64::from(under.threshold), f64::from(under.taken));
            let error = cost.conjugate(threshold) - (threshold * taken - cost.value(taken));
            return Prospect { error: error as f32, next: lower.max(slope_at(under.taken)) };
        };
        let (slope, load) = (chord(over, under), best_load(cost, over, under));
        let earned = over.tangent(over.taken) - slope * (over.taken - load) - cost.value(load.into()) as f32;
        let wanted = cost.most_wanted(slope.into()) as f32;
        // Where the best load on the chord is one of its ends, the cost's own slope there is the better guess.
        let guess = if wanted == load || !cost.has_queue() { slope } else { slope_at(load) };
        let next = if under.threshold.is_infinite() {
            guess.min(over.threshold + self.stride(over.threshold))
        } else if guess > over.threshold && guess < under.threshold {
            guess
        } else {
            slope
        };
        Prospect { error: self.profit - earned, next }
    }
}

/// By how much a size's profit may still be too high, and the threshold to try next.
pub(super) struct Prospect {
    pub error: f32,
    pub next: f32,
}

/// The mean unit profit of the flows between two probes, which is the slope of the chord between them.
#[inline(always)]
fn chord(over: Probe, under: Probe) -> f32 {
    let beyond_over = if under.taken > 0.0 { (under.threshold - over.threshold) * under.taken } else { 0.0 };
    let between = over.surplus - under.surplus - beyond_over;
    over.threshold + if over.taken > under.taken { between / (over.taken - under.taken) } else { 0.0 }
}

/// The load between two probes' that earns most along their chord.
pub(super) fn best_load(cost: &LoadCost, over: Probe, under: Probe) -> f32 {
    (cost.most_wanted(chord(over, under).into()) as f32).min(over.taken).max(under.taken)
}
