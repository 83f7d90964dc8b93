//! The scan for a flow's cheapest site at given prices: the inner loop of equation (12).

/// The fastest scan this processor supports. All variants return the first cheapest site, so
/// results do not depend on the processor.
#[derive(Debug, Clone, Copy)]
pub struct CheapestScan {
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    avx2: bool,
}

impl CheapestScan {
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self { avx2: is_x86_feature_detected!("avx2") };
        #[cfg(not(target_arch = "x86_64"))]
        Self::portable()
    }

    pub fn portable() -> Self {
        Self { avx2: false }
    }

    /// The site with the least `costs[site] + prices[site]`, and that sum.
    pub fn find(self, costs: &[f64], prices: &[f64]) -> (usize, f64) {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            // SAFETY: `avx2` is only set after the processor reported the feature.
            return unsafe { avx2::find(costs, prices) };
        }
        scalar(costs, prices, 0, (0, f64::INFINITY))
    }
}

/// The greatest `measure` of any finite cost, or 0. It is taken in runs, which the compiler turns into vector code.
#[inline]
pub fn greatest(costs: &[f64], measure: impl Fn(f64) -> f64) -> f64 {
    let greater =
        |most: f64, cost: f64| if cost < f64::INFINITY && measure(cost) > most { measure(cost) } else { most };
    let (runs, rest) = costs.as_chunks::<4>();
    let by_lane = runs.iter().fold([0.0; 4], |most, run| std::array::from_fn(|lane| greater(most[lane], run[lane])));
    rest.iter().fold(by_lane.into_iter().fold(0.0, f64::max), |most, &cost| greater(most, cost))
}

fn scalar(costs: &[f64], prices: &[f64], start: usize, mut best: (usize, f64)) -> (usize, f64) {
    for (site, (cost, price)) in costs.iter().zip(prices).enumerate().skip(start) {
        if cost + price < best.1 {
            best = (site, cost + price);
        }
    }
    best
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx2")]
    fn sums(costs: &[f64; 8], prices: &[f64; 8], at: usize) -> __m256d {
        let load = |v: &[f64; 8]| _mm256_setr_pd(v[at], v[at + 1], v[at + 2], v[at + 3]);
        _mm256_add_pd(load(costs), load(prices))
    }

    /// Two passes, the least value and then its place, beat carrying positions along.
    #[target_feature(enable = "avx2")]
    pub fn find(costs: &[f64], prices: &[f64]) -> (usize, f64) {
        let blocks = || costs.as_chunks::<8>().0.iter().zip(prices.as_chunks::<8>().0);
        let (mut low, mut high) = (_mm256_set1_pd(f64::INFINITY), _mm256_set1_pd(f64::INFINITY));
        for (costs, prices) in blocks() {
            low = _mm256_min_pd(low, sums(costs, prices, 0));
            high = _mm256_min_pd(high, sums(costs, prices, 4));
        }
        let least = _mm256_min_pd(low, high);
        let least = _mm256_min_pd(least, _mm256_permute2f128_pd::<1>(least, least));
        let least = _mm256_min_pd(least, _mm256_permute_pd::<0b0101>(least));
        let mut site = 0;
        for (block, (costs, prices)) in blocks().enumerate() {
            let hits = |at| _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_EQ_OQ>(sums(costs, prices, at), least));
            let mask = hits(0) | hits(4) << 4;
            if mask != 0 {
                site = 8 * block + mask.trailing_zeros() as usize;
                break;
            }
        }
        super::scalar(costs, prices, costs.len() / 8 * 8, (site, _mm256_cvtsd_f64(least)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn detected_scan_agrees_with_the_portable_one_on_ties_and_forbidden_sites() {
        for length in 1..40usize {
            for shift in 0..length {
                let cost = |k: usize| {
                    if (k + shift).is_multiple_of(5) { f64::INFINITY } else { ((k + shift) * 7 % 11) as f64 }
                };
                let costs: Vec<_> = (0..length).map(cost).collect();
                let prices: Vec<_> = (0..length).map(|k| (k * shift % 3) as f64).collect();
                assert_eq!(
                    CheapestScan::detect().find(&costs, &prices),
                    CheapestScan::portable().find(&costs, &prices)
                );
            }
        }
    }
}
