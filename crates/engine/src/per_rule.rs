//! The two rules that limit a plan as a whole.

use std::ops::{Index, IndexMut};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rule {
    MaxSites,
    Budget,
}

impl Rule {
    pub const ALL: [Self; 2] = [Self::MaxSites, Self::Budget];
}

/// One number for each rule, such as its limit or its price.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct PerRule {
    pub max_sites: f64,
    pub budget: f64,
}

impl Index<Rule> for PerRule {
    type Output = f64;

    fn index(&self, rule: Rule) -> &f64 {
        match rule {
            Rule::MaxSites => &self.max_sites,
            Rule::Budget => &self.budget,
        }
    }
}

impl IndexMut<Rule> for PerRule {
    fn index_mut(&mut self, rule: Rule) -> &mut f64 {
        match rule {
            Rule::MaxSites => &mut self.max_sites,
            Rule::Budget => &mut self.budget,
        }
    }
}
