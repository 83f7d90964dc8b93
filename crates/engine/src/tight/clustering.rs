//! Orders flows so that neighbours like the same sites, which leaves most blocks of a site empty.

use super::kernels::LANES;
use crate::clock::Clock;
use crate::prepared::Prepared;

/// The sites that describe a flow: a sample, evenly spread over the list.
const FEATURES: usize = 64;
/// However low its price, a flow likes this many of them.
const LEAST_LIKED: usize = 6;
/// The flows that decide the direction of a split.
const SAMPLE: usize = 64;
/// Before splitting more flows than this, it looks at the time.
const LONG_LIST: usize = 4096;

type Feature = [f32; FEATURES];

/// `prices[flow]` is a rough lambda: a flow likes the sites that cost it less than that. `None` if time runs out.
pub(super) fn order_by_likeness(
    prepared: &Prepared,
    flows: std::ops::Range<usize>,
    prices: &[f64],
    clock: &Clock,
) -> Option<Vec<usize>> {
    let stride = prepared.site_count().div_ceil(FEATURES).max(1);
    let describe = |flow: usize| {
        let mut feature = [0.0; FEATURES];
        let mut costs = [f64::INFINITY; FEATURES];
        costs.iter_mut().zip(prepared.row(flow).iter().step_by(stride)).for_each(|(sampled, &cost)| *sampled = cost);
        let near = *costs.clone().select_nth_unstable_by(LEAST_LIKED, f64::total_cmp).1;
        let reach = (3.0 * prices[flow]).max(if near.is_finite() { near } else { 0.0 }).max(f64::MIN_POSITIVE);
        for (liking, cost) in feature.iter_mut().zip(costs) {
            *liking = (1.0 - cost / reach).max(0.0) as f32;
        }
        feature
    };
    let features: Vec<Feature> =
        flows.clone().map(|flow| (!clock.expired_at(flow, FEATURES)).then(|| describe(flow))).collect::<Option<_>>()?;
    let mut order: Vec<_> = (0..features.len()).map(|index| (0.0, index)).collect();
    bisect(&mut order, &features, clock)?;
    Some(order.into_iter().map(|(_, index)| flows.start + index).collect())
}

fn dot(a: &Feature, b: &Feature) -> f32 {
    let mut sums = [0.0; LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum()
}

/// Splits at the median along the direction of greatest spread, down to single blocks.
fn bisect(order: &mut [(f32, usize)], features: &[Feature], clock: &Clock) -> Option<()> {
    if order.len() <= LANES {
        return Some(());
    } else if order.len() > LONG_LIST && clock.expired() {
        return None;
    }
    let sample = || order.iter().step_by(order.len().div_ceil(SAMPLE)).map(|&(_, index)| &features[index]);
    let (count, mut mean) = (sample().len() as f32, [0.0; FEATURES]);
    for feature in sample() {
        mean.iter_mut().zip(feature).for_each(|(mean, value)| *mean += value / count);
    }
    let mut direction: Feature = std::array::from_fn(|axis| features[order[0].1][axis] - mean[axis]);
    for _ in 0..3 {
        let (centre, length) = (dot(&mean, &direction), dot(&direction, &direction).sqrt().max(1e-9));
        let mut next = [0.0; FEATURES];
        for feature in sample() {
            let along = (dot(feature, &direction) - centre) / length;
            next.iter_mut().zip(feature).for_each(|(sum, value)| *sum += along * value);
        }
        direction = next;
    }
    order.iter_mut().for_each(|entry| entry.0 = dot(&features[entry.1], &direction));
    let middle = order.len().div_ceil(LANES) / 2 * LANES;
    order.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (left, right) = order.split_at_mut(middle);
    bisect(left, features, clock)?;
    bisect(right, features, clock)
}
