//! Random numbers that are the same on every platform: no `powf`, `ln` or `exp` touches them.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

pub struct Random(ChaCha8Rng);

impl Random {
    /// The streams of one seed are independent.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    pub fn between(&mut self, (low, high): (f64, f64)) -> f64 {
        low + (high - low) * f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }

    /// Uniform within `spread` of 1.
    pub fn factor(&mut self, spread: f64) -> f64 {
        self.between((1.0 - spread, 1.0 + spread))
    }

    /// At most `reach` either way, and most often near 0.
    pub fn offset(&mut self, reach: f64) -> f64 {
        self.between((0.0, reach)) - self.between((0.0, reach))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    pub fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

pub fn three_quarter_power(value: f64) -> f64 {
    value.sqrt() * value.sqrt().sqrt()
}
