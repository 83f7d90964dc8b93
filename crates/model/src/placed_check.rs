//! The checker for an instance, whose connections may stand anywhere.

use crate::checker::{Violation, check};
use crate::instance::Instance;
use crate::plan::{BuiltSite, Plan};
use crate::problem::MAX_SITES;
use crate::validate::number_fault;

impl Instance {
    /// Like [`check`], and also for connections that stand anywhere.
    pub fn check(&self, plan: &Plan) -> Result<(), Vec<Violation>> {
        let misplaced = |built: &BuiltSite| {
            let usable =
                built.position.filter(|at| [at.x, at.y].iter().all(|&value| number_fault(value, "", true).is_none()));
            self.layout().anywhere.as_ref().is_some_and(|anywhere| usable.is_none_or(|point| !anywhere.allows(point)))
        };
        if let Some(site) = plan.sites.iter().position(misplaced) {
            return Err(vec![Violation::Misplaced { site }]);
        }
        let too_many = |_| vec![Violation::TooManySites { open: plan.sites.len(), allowed: MAX_SITES }];
        check(self.placed(&plan.sites).map_err(too_many)?.problem(), plan)
    }
}
