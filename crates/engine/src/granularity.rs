//! Capacity comes in steps. Where all sites share one price list, the least total that covers the
//! flow can be well above the flow, and knowing it spares the search a great many equal choices.

/// With more sums than this the steps are too fine to matter.
const MAX_SUMS: usize = 2000;
/// Sums closer than this share of the demand count as one, the lower.
const SAME: f64 = 1e-14;
/// Wider than the rounding that a load is allowed.
const GRAIN_MARGIN: f64 = 1e-11;

/// No sum of these capacities, each used any number of times, lies between `demand` and the result.
pub(crate) fn least_total_capacity(capacities: impl Iterator<Item = f64>, demand: f64) -> f64 {
    let mut steps: Vec<_> = capacities.filter(|&capacity| capacity > 0.0).collect();
    steps.sort_unstable_by(f64::total_cmp);
    steps.dedup();
    // Far wider than rounding and merging can shift a sum, so that none is wrongly taken for too small.
    let enough = demand * (1.0 - 1e-9);
    let (mut short, mut least) = (vec![0.0], f64::INFINITY);
    for step in steps {
        if short.iter().any(|sum| (sum - step).abs() <= SAME * demand) {
            continue;
        }
        // Merges the old sums with those that add this step to a merged one, in ascending order.
        let (mut merged, mut old, mut base) = (vec![0.0], short[1..].iter().copied().peekable(), 0);
        loop {
            let stepped = merged[base] + step;
            let next = old.next_if(|&sum| sum <= stepped).unwrap_or_else(|| {
                base += 1;
                stepped
            });
            if next >= enough {
                least = least.min(next);
                break;
            } else if next > merged[merged.len() - 1] + SAME * demand || base == merged.len() {
                merged.push(next);
            }
            if merged.len() > MAX_SUMS {
                return demand;
            }
        }
        short = merged;
    }
    if least.is_finite() { demand.max(least * (1.0 - 1e-9)) } else { demand }
}

/// What every amount is a multiple of. So is every load of whole flows, and capacity beyond the last multiple is of no use.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Grain(Option<f64>);

impl Grain {
    /// The greatest common divisor of whole amounts, or else the smallest amount if that divides the others.
    pub fn of(amounts: &[f64]) -> Self {
        let divisor = |mut a: f64, mut b: f64| {
            while b > 0.0 {
                (a, b) = (b, a % b);
            }
            a
        };
        if amounts.iter().all(|amount| amount.fract() == 0.0) {
            return Self(amounts.iter().copied().reduce(divisor));
        }
        let least = amounts.iter().copied().fold(f64::INFINITY, f64::min);
        let is_multiple = |amount: &f64| ((amount / least).round() * least - amount).abs() <= SAME * amount;
        Self(amounts.iter().all(is_multiple).then_some(least))
    }

    /// No load that fits this capacity is above the result.
    pub fn fill(self, capacity: f64) -> f64 {
        let Some(grain) = self.0 else { return capacity };
        let full = (capacity * (1.0 + GRAIN_MARGIN) / grain).floor() * grain;
        capacity.min(if grain.fract() == 0.0 { full } else { full * (1.0 + GRAIN_MARGIN) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_flows_fill_a_capacity_to_the_last_multiple_of_their_grain() {
        for (amounts, capacity, expected) in [
            (&[10.0, 30.0, 25.0][..], 49.0, 45.0),
            (&[0.1, 0.1 + 0.2], 0.65, 0.6),
            (&[0.1], 0.3, 0.3),
            (&[0.2, 0.3], 0.65, 0.65),
            (&[], 7.5, 7.5),
        ] {
            let found = Grain::of(amounts).fill(capacity);
            assert!((0.0..1e-9).contains(&(found - expected)), "{amounts:?} in {capacity}: {found}");
        }
    }

    #[test]
    fn it_finds_the_next_sum_or_falls_back_on_the_demand() {
        for (steps, demand, expected) in [
            (&[424.0, 847.0, 1271.0][..], 5268.0, 5506.0),
            (&[100.0, 250.0], 120.0, 200.0),
            (&[100.0, 250.0], 350.0, 350.0),
            (&[0.1], 0.1 + 0.2, 0.3),
            (&[1e20], 5.0, 1e20),
            (&[1e-3, 7.0], 1e6 + 0.0005, 1e6 + 0.0005),
            (&[], 5.0, 5.0),
        ] {
            let found = least_total_capacity(steps.iter().copied(), demand);
            assert!(found >= demand && (found / expected - 1.0).abs() < 2e-9, "{steps:?} for {demand}: {found}");
        }
    }
}
