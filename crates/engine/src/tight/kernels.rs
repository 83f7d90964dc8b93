//! The vector loops. Each is written once over eight lanes and compiled both for AVX2 and for the
//! baseline. Lanes are summed in a fixed order, so both give the same bits.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

pub const LANES: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(C, align(32))]
pub struct Lanes(pub [f32; LANES]);

macro_rules! lanewise {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}
lanewise!(Add add, Sub sub, Mul mul, Div div);

impl Lanes {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    /// `value` where `self` exceeds `limit`, otherwise 0.
    #[inline(always)]
    pub fn if_above(self, limit: Self, value: Self) -> Self {
        Self(from_fn(|lane| {
            f32::from_bits(value.0[lane].to_bits() & u32::from(self.0[lane] > limit.0[lane]).wrapping_neg())
        }))
    }

    #[inline(always)]
    pub fn any_above(self, limit: Self) -> bool {
        (0..LANES).fold(false, |any, lane| any | (self.0[lane] > limit.0[lane]))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(from_fn(|lane| if self.0[lane] > other.0[lane] { self.0[lane] } else { other.0[lane] }))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(from_fn(|lane| if self.0[lane] < other.0[lane] { self.0[lane] } else { other.0[lane] }))
    }

    /// `self` if `keep`, otherwise the lesser, for positive lanes. Comparing their bits avoids a branch
    /// and a masked store, which is very slow on AMD processors.
    #[inline(always)]
    fn min_unless(self, keep: bool, other: Self) -> Self {
        let mask = u32::from(keep).wrapping_neg();
        Self(from_fn(|lane| f32::from_bits(self.0[lane].to_bits().min(other.0[lane].to_bits() | mask))))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(from_fn(|lane| self.0[lane].abs()))
    }

    /// Opaque to the optimiser, which would otherwise split the loop that feeds it into narrow pieces.
    #[inline(always)]
    pub fn sum(self) -> f32 {
        let v = std::hint::black_box(self).0;
        ((v[0] + v[4]) + (v[1] + v[5])) + ((v[2] + v[6]) + (v[3] + v[7]))
    }

    /// Four sums at once.
    #[inline(always)]
    fn sums(vectors: [Self; 4]) -> [f32; 4] {
        let vectors = std::hint::black_box(vectors);
        let halved = |v: &Self| [v.0[0] + v.0[4], v.0[1] + v.0[5], v.0[2] + v.0[6], v.0[3] + v.0[7]];
        let halves = [halved(&vectors[0]), halved(&vectors[1]), halved(&vectors[2]), halved(&vectors[3])];
        from_fn(|index| (halves[index][0] + halves[index][1]) + (halves[index][2] + halves[index][3]))
    }
}

/// Defines a function that runs its body with AVX2 where the processor has it.
macro_rules! vectorised {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident($($argument:ident: $kind:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$doc])*
        #[inline]
        $visibility fn $name($($argument: $kind),*) $(-> $result)? {
            #[inline(always)]
            fn portable($($argument: $kind),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                #[target_feature(enable = "avx2")]
                fn avx2($($argument: $kind),*) $(-> $result)? {
                    portable($($argument),*)
                }
                // SAFETY: SIMD. The processor has just reported AVX2.
                return unsafe { avx2($($argument),*) };
            }
            portable($($argument),*)
        }
    };
}
pub(crate) use vectorised;

/// The blocks of one site that can hold a profitable flow, the site's costs for them, and all flows' prices and amounts.
/// The functions that read it are inlined into their vectorised callers.
#[derive(Clone, Copy)]
pub(super) struct Market<'a> {
    pub blocks: &'a [u32],
    pub costs: &'a [Lanes],
    pub prices: &'a [Lanes],
    pub amounts: &'a [Lanes],
}

/// All flows whose unit profit exceeds the threshold: their amount, and their profit beyond it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Probe {
    pub threshold: f32,
    pub taken: f32,
    pub surplus: f32,
}

impl Probe {
    pub const NOTHING: Self = Self { threshold: f32::INFINITY, taken: 0.0, surplus: 0.0 };

    #[inline(always)]
    pub fn tangent(self, capacity: f32) -> f32 {
        self.surplus + self.threshold * capacity
    }
}

#[inline(always)]
pub(super) fn probe(market: Market, threshold: f32) -> Probe {
    let (amounts, limit) = (&market.amounts[..market.prices.len()], Lanes::splat(threshold));
    let (mut taken, mut surplus) = (Lanes::ZERO, Lanes::ZERO);
    for (&block, &cost) in market.blocks.iter().zip(market.costs) {
        let (profit, amount) = (market.prices[block as usize] - cost, amounts[block as usize]);
        taken = taken + profit.if_above(limit, amount);
        surplus = surplus + (profit - limit).max(Lanes::ZERO) * amount;
    }
    let [taken, surplus, ..] = Lanes::sums([taken, surplus, Lanes::ZERO, Lanes::ZERO]);
    Probe { threshold, taken, surplus }
}

/// Two probes for little more than the price of one.
#[inline(always)]
pub(super) fn probe_twice(market: Market, low: f32, high: f32) -> [Probe; 2] {
    let amounts = &market.amounts[..market.prices.len()];
    let (limit, width) = (Lanes::splat(low), Lanes::splat(high - low));
    let [mut low_taken, mut low_surplus, mut high_taken, mut high_profit] = [Lanes::ZERO; 4];
    for (&block, &cost) in market.blocks.iter().zip(market.costs) {
        let amount = amounts[block as usize];
        let beyond = (market.prices[block as usize] - cost - limit).max(Lanes::ZERO);
        let earned = beyond * amount;
        low_taken = low_taken + beyond.if_above(Lanes::ZERO, amount);
        low_surplus = low_surplus + earned;
        high_taken = high_taken + beyond.if_above(width, amount);
        high_profit = high_profit + beyond.if_above(width, earned);
    }
    let [low_taken, low_surplus, high_taken, high_profit] =
        Lanes::sums([low_taken, low_surplus, high_taken, high_profit]);
    [
        Probe { threshold: low, taken: low_taken, surplus: low_surplus },
        Probe { threshold: high, taken: high_taken, surplus: high_profit - (high - low) * high_taken },
    ]
}

/// The profit of a site that takes every flow that pays.
#[inline(always)]
pub(super) fn all_profit(market: Market) -> f32 {
    let amounts = &market.amounts[..market.prices.len()];
    let mut profit = Lanes::ZERO;
    for (&block, &cost) in market.blocks.iter().zip(market.costs) {
        profit = profit + (market.prices[block as usize] - cost).max(Lanes::ZERO) * amounts[block as usize];
    }
    profit.sum()
}

/// Subtracts what a site serves: all of a flow above `high`, and `share` of one above `low` only.
#[inline(always)]
pub(super) fn serve(market: Market, low: f32, high: f32, share: f32, unserved: &mut [Lanes]) {
    let unserved = &mut unserved[..market.prices.len()];
    let (low, high) = (Lanes::splat(low), Lanes::splat(high));
    let (share, rest) = (Lanes::splat(share), Lanes::splat(1.0 - share));
    for (&block, &cost) in market.blocks.iter().zip(market.costs) {
        let profit = market.prices[block as usize] - cost;
        unserved[block as usize] =
            unserved[block as usize] - (profit.if_above(low, share) + profit.if_above(high, rest));
    }
}

vectorised! {
    /// Lists the blocks where some cost plus `floor` is below `reach`, and lowers `ceilings` to those sums left out.
    /// Returns how many entries of `blocks` it filled.
    pub(super) fn shortlist(costs: &[Lanes], floor: f32, reach: &[Lanes], first: u32, ceilings: &mut [Lanes], blocks: &mut [u32]) -> usize {
        let (reach, ceilings) = (&reach[..costs.len()], &mut ceilings[..costs.len()]);
        let mut count = 0;
        for (block, &cost) in costs.iter().enumerate() {
            let cost = cost + Lanes::splat(floor);
            let listed = reach[block].any_above(cost);
            blocks[count] = first + block as u32;
            count += usize::from(listed);
            ceilings[block] = ceilings[block].min_unless(listed, cost);
        }
        count
    }
}

vectorised! {
    /// Lists the blocks where some profit may exceed `threshold`. Returns their number.
    pub(super) fn profitable(costs: &[Lanes], prices: &[Lanes], threshold: f32, blocks: &mut [u32]) -> usize {
        // Rounding is monotonic: a profit above the threshold never rounds to below it.
        let threshold = Lanes::splat(if threshold == 0.0 { 0.0 } else { threshold.next_down() });
        let mut count = 0;
        for ((block, &cost), &price) in (0..).zip(costs).zip(prices) {
            blocks[count] = block;
            count += usize::from((price - cost).any_above(threshold));
        }
        count
    }
}

vectorised! {
    /// The profit beyond `threshold` in the listed blocks, in `f64`.
    pub(super) fn exact_surplus(blocks: &[u32], costs: &[Lanes], prices: &[Lanes], amounts: &[[f64; LANES]], threshold: f64) -> f64 {
        let mut sums = [0.0; LANES];
        for &block in blocks {
            let (cost, price, amount) = (costs[block as usize].0, prices[block as usize].0, amounts[block as usize]);
            for lane in 0..LANES {
                let beyond = f64::from(price[lane]) - f64::from(cost[lane]) - threshold;
                sums[lane] += amount[lane] * if beyond > 0.0 { beyond } else { 0.0 };
            }
        }
        std::hint::black_box(sums).iter().sum()
    }
}

vectorised! {
    /// The sum of price times amount, in `f64`.
    pub(super) fn revenue(prices: &[Lanes], amounts: &[[f64; LANES]]) -> f64 {
        let mut sums = [0.0; LANES];
        for (price, amount) in prices.iter().zip(amounts) {
            sums = from_fn(|lane| sums[lane] + f64::from(price.0[lane]) * amount[lane]);
        }
        std::hint::black_box(sums).iter().sum()
    }
}
