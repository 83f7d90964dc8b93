//! Random numbers that are the same on every platform and in every release.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

/// Only exactly rounded arithmetic turns the stream into numbers: no `powf`, `ln` or `exp`.
pub(crate) struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// Uniform in `[low, high)`.
    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * ((self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64)
    }

    /// Uniform within `spread` of 1.
    pub fn factor(&mut self, spread: f64) -> f64 {
        self.uniform(1.0 - spread, 1.0 + spread)
    }
}

/// `value` to the power 3/4.
pub(crate) fn three_quarter_power(value: f64) -> f64 {
    value.sqrt() * value.sqrt().sqrt()
}
