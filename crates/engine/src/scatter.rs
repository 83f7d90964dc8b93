//! Noise that is the same in every run.

/// A number from 0 to 1 that looks random and depends on its arguments alone (SplitMix64's mixing).
pub fn scatter(draw: u64, item: usize) -> f64 {
    let mut bits = (draw << 32 | item as u64).wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits >> 11) as f64 / (1u64 << 53) as f64
}
