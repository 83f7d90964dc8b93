//! What the probes of a knapsack tell about one size, and where to probe next.

use crate::load_cost::LoadCost;

/// All flows whose unit profit exceeds the threshold: their amount, and their profit beyond it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Probe {
    pub threshold: f32,
    pub taken: f32,
    pub surplus: f32,
}

impl Probe {
    pub const NOTHING: Self = Self { threshold: f32::INFINITY, taken: 0.0, surplus: 0.0 };

    pub fn tangent(self, capacity: f32) -> f32 {
        self.surplus + self.threshold * capacity
    }
}

/// What is remembered about one size from one evaluation to the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub capacity: f32,
    /// The threshold of the lowest tangent, and that tangent's value.
    pub threshold: f32,
    pub profit: f32,
    /// How far the threshold moved lately.
    pub drift: f32,
    /// The threshold when the size was last solved closely.
    pub settled: f32,
}

impl Size {
    pub fn new(capacity: f32) -> Self {
        Self { capacity, threshold: 0.0, profit: 0.0, drift: 0.1, settled: 0.0 }
    }

    /// How far to move from a threshold while the best one is not yet enclosed.
    fn stride(&self, from: f32) -> f32 {
        self.drift + 2.0 * (from - self.settled).abs()
    }

    /// `over` and `under` are the nearest probes that took too much, and that did not.
    #[inline]
    pub fn prospect(&self, over: Option<Probe>, under: Probe) -> Prospect {
        let capacity = self.capacity;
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
    pub fn prospect_with(&self, cost: &LoadCost, over: Option<Probe>, under: Probe) -> Prospect {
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
fn chord(over: Probe, under: Probe) -> f32 {
    let beyond_over = if under.taken > 0.0 { (under.threshold - over.threshold) * under.taken } else { 0.0 };
    let between = over.surplus - under.surplus - beyond_over;
    over.threshold + if over.taken > under.taken { between / (over.taken - under.taken) } else { 0.0 }
}

/// The load between two probes' that earns most along their chord.
pub(super) fn best_load(cost: &LoadCost, over: Probe, under: Probe) -> f32 {
    (cost.most_wanted(chord(over, under).into()) as f32).min(over.taken).max(under.taken)
}
