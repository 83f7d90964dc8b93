//! Several connections at one point, as the sizes of a single site.

use conloc_model::{BuiltSite, Candidate, Capacity, InvalidInstance, Item, MAX_OPTIONS, Problem, SizeOption};

/// Sums in another order differ by less than this share.
const ROUNDING: f64 = 1e-13;

#[derive(Debug, Clone)]
struct Stack {
    /// The totals of its parts.
    size: SizeOption,
    parts: Vec<SizeOption>,
}

impl Stack {
    fn of(parts: Vec<SizeOption>) -> Self {
        let mut size =
            SizeOption::new(parts.iter().map(|part| part.capacity).sum(), parts.iter().map(|part| part.cost).sum());
        size.connections = parts.len();
        Self { size, parts }
    }

    fn beats(&self, other: &Self, demand: f64) -> bool {
        let (a, b) = (self.size, other.size);
        a.capacity >= b.capacity.min(demand) * (1.0 - ROUNDING)
            && a.cost <= b.cost * (1.0 + ROUNDING)
            && a.connections <= b.connections
    }
}

/// Every combination of sizes that can be part of an optimum.
///
/// A site's sizes must rise together in capacity, cost and number of connections, so the combinations
/// are dealt into such chains, and each place becomes one site per chain. Most price lists give one chain.
pub(crate) struct Stacks {
    chains: Vec<Vec<Stack>>,
    install_cost: f64,
    /// False if there were too many combinations to list. Then no solve proves a bound.
    pub complete: bool,
}

fn unbeaten(mut stacks: Vec<Stack>, earlier: &[Stack], demand: f64) -> Vec<Stack> {
    stacks.sort_by(|a, b| a.size.cost.total_cmp(&b.size.cost).then(b.size.capacity.total_cmp(&a.size.capacity)));
    let mut kept: Vec<Stack> = Vec::new();
    for stack in stacks {
        if !kept.last().into_iter().chain(earlier).any(|other| other.beats(&stack, demand)) {
            kept.push(stack);
        }
    }
    kept
}

/// Adds one connection at a time to the stacks that are not beaten. `None` if there are too many.
fn combinations(singles: &[Stack], most: usize, demand: f64) -> Option<Vec<Stack>> {
    let (mut all, mut newest) = (singles.to_vec(), singles.to_vec());
    for _ in 1..most {
        let short = newest.iter().filter(|stack| stack.size.capacity < demand);
        let taller =
            short.flat_map(|stack| singles.iter().map(|single| Stack::of([&stack.parts[..], &single.parts].concat())));
        newest = unbeaten(taller.collect(), &all, demand);
        all.extend(newest.iter().cloned());
        if all.len() > MAX_OPTIONS {
            return None;
        } else if newest.is_empty() {
            break;
        }
    }
    Some(all)
}

impl Stacks {
    pub fn new(offer: &Candidate, problem: &Problem) -> Result<Self, InvalidInstance> {
        if problem.capacity() == Capacity::Continuous {
            return Ok(Self { chains: vec![Vec::new()], install_cost: offer.install_cost, complete: true });
        }
        let (demand, limit) = (problem.peak_flow(), problem.rules().max_sites);
        let useful = offer.options.iter().filter(|size| size.capacity > 0.0);
        let singles = unbeaten(useful.map(|&size| Stack::of(vec![size])).collect(), &[], demand);
        let listed = combinations(&singles, limit.unwrap_or(usize::MAX), demand);
        let complete = listed.is_some();
        let mut stacks = listed.map_or_else(|| singles_and_multiples(singles, limit, demand), Ok)?;
        if limit.is_none() {
            stacks.iter_mut().for_each(|stack| stack.size.connections = 1);
            stacks = unbeaten(stacks, &[], demand);
        }
        stacks.sort_by(|a, b| a.size.connections.cmp(&b.size.connections).then(a.size.cost.total_cmp(&b.size.cost)));
        let mut chains: Vec<Vec<Stack>> = vec![Vec::new()];
        for stack in stacks {
            let rises =
                |last: &Stack| last.size.cost < stack.size.cost && last.size.capacity < stack.size.capacity.min(demand);
            match chains.iter_mut().find(|chain| chain.last().is_none_or(rises)) {
                Some(chain) => chain.push(stack),
                None => chains.push(vec![stack]),
            }
        }
        Ok(Self { chains, install_cost: 0.0, complete })
    }

    pub fn sites_per_place(&self) -> usize {
        self.chains.len()
    }

    pub fn sizes_per_place(&self) -> usize {
        self.chains.iter().map(Vec::len).sum()
    }

    /// The sites of one place.
    pub fn candidates(&self) -> impl Iterator<Item = Candidate> {
        self.chains
            .iter()
            .map(|chain| Candidate::new(chain.iter().map(|stack| stack.size).collect(), self.install_cost))
    }

    /// The connections that a built site stands for.
    pub fn parts(&self, built: &BuiltSite) -> Vec<SizeOption> {
        let chain = &self.chains[built.site % self.chains.len()];
        let stack = chain.iter().find(|stack| (stack.size.capacity, stack.size.cost) == (built.capacity, built.cost));
        stack.map_or_else(|| vec![SizeOption::new(built.capacity, built.cost)], |stack| stack.parts.clone())
    }

    /// The cheapest stack at a place that does the work of these connections.
    pub fn covering(&self, place: usize, connections: &[&BuiltSite]) -> BuiltSite {
        let load: f64 = connections.iter().map(|built| built.load).sum();
        let sizes = self
            .chains
            .iter()
            .enumerate()
            .flat_map(|(chain, stacks)| stacks.iter().map(move |stack| (chain, stack.size)));
        let enough =
            sizes.filter(|(_, size)| size.capacity >= load * (1.0 - 1e-12) && size.connections <= connections.len());
        let (chain, size) =
            enough.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost)).unwrap_or((0, SizeOption::new(load, 0.0)));
        BuiltSite::new(place * self.chains.len() + chain, size.capacity, size.cost)
    }
}

/// Enough to carry the flow, if anything is.
fn singles_and_multiples(
    mut stacks: Vec<Stack>,
    limit: Option<usize>,
    demand: f64,
) -> Result<Vec<Stack>, InvalidInstance> {
    let Some(largest) = stacks.last().map(|stack| stack.size) else { return Ok(stacks) };
    let needed = ((demand / largest.capacity).ceil() as usize).min(limit.unwrap_or(usize::MAX));
    if needed.saturating_add(stacks.len()) > MAX_OPTIONS + 1 {
        let cause = format!(
            "the flow needs {needed} connections of the largest size; free placement handles about {MAX_OPTIONS}"
        );
        return Err(InvalidInstance::new(Item::Anywhere, "options", cause));
    }
    stacks.extend((2..=needed).map(|count| Stack::of(vec![largest; count])));
    Ok(stacks)
}
