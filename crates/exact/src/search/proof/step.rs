//! One record of a proof, before it is encoded.

use conloc_engine::Domain;

use crate::search::tree::Divide;

#[derive(Debug, Clone)]
pub(in crate::search) enum Step {
    Split {
        node: u64,
        children: [u64; 2],
        divide: Divide,
    },
    Prices {
        node: u64,
        prices: Box<CertifiedPrices>,
    },
    /// For each open site, its price in each scenario.
    Routed {
        node: u64,
        prices: Vec<(usize, Vec<f64>)>,
    },
    /// Sites that have too much flow, or if `starved` too little.
    Blocked {
        node: u64,
        scenario: usize,
        starved: bool,
        sites: Vec<usize>,
    },
    Close {
        node: u64,
    },
}

#[derive(Debug, Clone)]
pub(in crate::search) struct CertifiedPrices {
    /// The bound that they give, with the base cost.
    pub claim: f64,
    /// The unit of the flows' prices and of the thresholds, in money.
    pub grid: f64,
    pub flows: Vec<i64>,
    pub capacity: f64,
    pub connection: f64,
    pub budget: f64,
    pub quotas: Vec<f64>,
    /// The sites that may open. `thresholds` runs through them, their scenarios and their open levels.
    pub contenders: Vec<(usize, Domain)>,
    pub thresholds: Vec<f32>,
    pub narrowed: Vec<(usize, Domain)>,
}
