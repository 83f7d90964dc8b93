//! Where the cost of every best routing is a multiple of one step, a bound can be rounded up to the next.

use conloc_engine::{Prepared, greatest};

/// Costs count as multiples if no plan's is further from one than this share of the step.
const MAX_ERROR: f64 = 1e-2;
/// A guess takes a number this near a whole one for that.
const NEARLY_WHOLE: f64 = 1e-5;
/// Steps are whole numbers of these parts of 1.
const SCALES: [f64; 5] = [1.0, 1e1, 1e2, 1e3, 1e4];

#[derive(Debug, Clone, Copy)]
pub(super) struct CostStep {
    step: f64,
    /// No such cost, without the base cost, is further than this from a multiple.
    error: f64,
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// The greatest step that the numbers so far are near multiples of. It is only a guess: the errors are summed afterwards.
#[derive(Default)]
struct Guess {
    scale: usize,
    /// 0 before the first number that is not 0.
    parts: u64,
}

impl Guess {
    fn step(&self) -> f64 {
        self.parts as f64 / SCALES[self.scale]
    }

    fn admit(&mut self, number: f64) -> Option<()> {
        loop {
            let scaled = number * SCALES.get(self.scale)?;
            let whole = (scaled + 0.5) as u64;
            if scaled > 1e14 {
                return None;
            } else if (scaled - whole as f64).abs() < NEARLY_WHOLE {
                if self.parts != 1 {
                    self.parts = greatest_common_divisor(self.parts, whole);
                }
                return Some(());
            }
            self.scale += 1;
            self.parts = self.parts.checked_mul(10)?;
        }
    }
}

/// None of the finite `costs`, times `factor`, is further than this from a multiple of `step`.
fn worst_error(costs: &[f64], factor: f64, step: f64) -> f64 {
    /// Adding this and taking it away again rounds to a whole number, without a branch.
    const ROUNDER: f64 = 1.5 / f64::EPSILON;
    let per_step = 1.0 / step;
    greatest(costs, |cost| {
        let cost = cost * factor;
        (cost - step * (cost * per_step + ROUNDER - ROUNDER)).abs() + 4.0 * f64::EPSILON * cost
    })
}

/// Then every choice of sizes has a best routing in whole units, since a transportation problem's corners are whole.
fn quantities_are_whole(prepared: &Prepared) -> bool {
    let limits = prepared.menus.iter().flat_map(|menu| &menu.load_costs).flat_map(|cost| [cost.least, cost.most]);
    let binding = limits.filter(|&limit| limit < prepared.demand);
    binding.chain(prepared.amounts.iter().copied()).all(|quantity| quantity.fract() == 0.0)
}

impl CostStep {
    /// For the plans of whole flows if `unsplit`. `None` if there is no step of at least `least`.
    pub fn detect(prepared: &Prepared, unsplit: bool, least: f64) -> Option<Self> {
        let by_flow = unsplit || prepared.capacity_never_binds();
        if prepared.problem.operation().has_queues() || !(by_flow || quantities_are_whole(prepared)) {
            return None;
        }
        // Each list has the costs that one thing may incur, and how many times it can do so.
        let building = prepared.menus.iter().map(|menu| (&menu.cost[..], 1.0, 1.0));
        let moving = prepared.amounts.iter().enumerate().map(|(flow, &amount)| {
            if by_flow { (prepared.row(flow), amount, 1.0) } else { (prepared.row(flow), 1.0, amount) }
        });
        let lists = building.chain(moving);
        let mut guess = Guess::default();
        let mut error = 0.0;
        for (costs, factor, _) in lists.clone() {
            // Nearly every list fits the step so far, and that is quick to see.
            if guess.parts == 0 || worst_error(costs, factor, guess.step()) > 0.1 * NEARLY_WHOLE / SCALES[guess.scale] {
                costs.iter().filter(|cost| cost.is_finite()).try_for_each(|cost| guess.admit(cost * factor))?;
            }
            if guess.parts > 0 && guess.step() < least {
                return None;
            }
        }
        let step = Some(guess.step()).filter(|&step| step > 0.0)?;
        lists.for_each(|(costs, factor, times)| error += 2.0 * times * worst_error(costs, factor, step));
        (error < MAX_ERROR * step).then_some(Self { step, error })
    }

    pub fn round_up(self, bound: f64) -> f64 {
        bound.max(((bound - self.error) / self.step).ceil() * self.step - self.error)
    }

    /// A low bound that still rounds up to `cutoff`.
    pub fn least_reaching(self, cutoff: f64) -> f64 {
        let below = ((cutoff + self.error) / self.step).ceil() - 1.0;
        cutoff.min((below + 1e-4) * self.step + 2.0 * self.error)
    }
}

#[cfg(test)]
mod tests {
    use conloc_model::{Candidate, Problem, SizeOption};

    use super::*;

    fn step_of(amounts: [f64; 2], capacity: f64, costs: [f64; 4], unsplit: bool) -> Option<f64> {
        let site = |cost| Candidate::new(vec![SizeOption::new(capacity, cost)], 0.0);
        let problem = Problem::new(amounts.to_vec(), vec![site(30.0), site(60.0)], costs.to_vec()).unwrap();
        CostStep::detect(&Prepared::new(&problem), unsplit, 0.0).map(|found| found.step)
    }

    #[test]
    fn the_step_allows_for_flows_that_capacity_splits() {
        let costs = [0.0, 3.0, 1.5, 0.0];
        assert_eq!(step_of([10.0, 20.0], 99.0, costs, false), Some(30.0));
        assert_eq!(step_of([10.0, 20.0], 17.0, costs, false), Some(1.5));
        assert_eq!(step_of([10.0, 20.0], 17.5, costs, false), None);
        assert_eq!(step_of([10.0, 20.0], 27.5, costs, true), Some(30.0));
        assert_eq!(step_of([10.0, 20.0], 17.0, [0.0, 2f64.sqrt(), 1.0, 0.0], false), None);
    }
}
