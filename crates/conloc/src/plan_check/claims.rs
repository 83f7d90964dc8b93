//! What a plan says of its own quality, against what a proof certifies.

use std::fmt;

use conloc_formats::PlanFile;
use conloc_model::{StopRule, relative_gap};

/// What a proof shows of a valid plan. It prints as `conloc check` says so.
#[derive(Debug)]
#[non_exhaustive]
pub struct Certified {
    /// No plan costs less.
    pub bound: f64,
    pub gap: f64,
    is_called_optimal: bool,
}

impl Certified {
    fn shown(&self) -> String {
        format!("no plan costs less than {}, a gap of {:.2e}", self.bound, self.gap)
    }

    fn misses(&self, gap: f64) -> bool {
        self.gap > gap + StopRule::ROUNDING_GAP
    }
}

impl fmt::Display for Certified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "The proof is valid: {}.", self.shown())?;
        if self.is_called_optimal && self.misses(StopRule::default().gap) {
            write!(f, "\nThe plan is called optimal, but only within that gap, which is wider than the usual one.")?;
        }
        Ok(())
    }
}

/// An error ends a sentence that starts with the proof's name.
pub(super) fn supported(file: &PlanFile, cost: f64, bound: f64) -> Result<Certified, String> {
    let is_called_optimal = file.is_called_optimal();
    let certified = Certified { bound, gap: relative_gap(cost, bound), is_called_optimal };
    let claim = match (file.lower_bound(), file.gap()) {
        (Some(claimed), _) if bound < claimed => format!("the plan's lower bound of {claimed}"),
        (None, _) if is_called_optimal => "the status \"optimal\" of a plan that states no lower bound".into(),
        (_, Some(claimed)) if certified.misses(claimed) => format!("the plan's gap of {claimed}"),
        // A plan does not record the gap that was asked for.
        (_, None) if is_called_optimal && certified.misses(StopRule::default().gap) => {
            "the status \"optimal\" of a plan that states no gap".into()
        }
        _ => return Ok(certified),
    };
    Err(format!("does not prove {claim}. It shows only that {}.", certified.shown()))
}
