//! Carries out the records. Throughout, every plan lies in a live node or costs at least the floor.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::blocked::{is_overloaded, is_starved};
use crate::cover::Cover;
use crate::node::{Domain, Node, Quota};
use crate::plant::Plant;
use crate::propagation::propagate;
use crate::records::{Children, MAX_QUOTAS, Step};
use crate::relaxation::{Prices, Thresholds, relax};
use crate::rounding::add_down;

/// For the live nodes and the groups of sites.
const MAX_BYTES: usize = 1 << 30;
/// About what a node or a group takes besides its lists.
const BYTES_PER_ENTRY: usize = 200;
/// The cover aims this share below a claim, so that rounding does not keep states alive that the solver could drop.
const AIM_BELOW: f64 = 1e-11;

pub struct Tree<'a> {
    plant: &'a Plant,
    live: HashMap<u64, Node>,
    floor: f64,
    /// Each is stored once, however many quotas name it.
    groups: HashSet<Rc<[usize]>>,
    bytes: usize,
}

fn bytes_of(node: &Node) -> usize {
    BYTES_PER_ENTRY + size_of_val(&node.domains[..]) + size_of_val(&node.quotas[..])
}

impl<'a> Tree<'a> {
    pub fn new(plant: &'a Plant) -> Self {
        let mut root = Node::root(plant);
        propagate(plant, &mut root);
        let bytes = bytes_of(&root);
        Self { plant, live: HashMap::from([(0, root)]), floor: f64::INFINITY, groups: HashSet::new(), bytes }
    }

    pub fn bound(&self) -> f64 {
        self.live.values().map(|node| node.bound).fold(self.floor, f64::min)
    }

    pub fn apply(&mut self, id: u64, step: Step) -> Result<(), String> {
        let mut node = self.live.remove(&id).ok_or_else(|| format!("node {id} is not live"))?;
        self.bytes -= bytes_of(&node);
        match step {
            Step::SplitSite { children, site, level } => {
                let (mut low, mut high) = (node.clone(), node);
                low.domains[site].intersect(Domain { may_close: true, low: 1, high: level - 1 });
                high.domains[site].intersect(Domain { may_close: false, low: level, high: u16::MAX });
                return self.add_children(children, low, high);
            }
            Step::SplitGroup { children, count, sites } => {
                let sites = self.shared(sites);
                let with = |is_at_least, count| {
                    let quotas = [&node.quotas[..], &[Quota { sites: sites.clone(), is_at_least, count }]].concat();
                    Node { domains: node.domains.clone(), quotas, bound: node.bound }
                };
                return self.add_children(children, with(false, count - 1), with(true, count));
            }
            Step::Close => {
                self.floor = self.floor.min(node.bound);
                return Ok(());
            }
            Step::Prices { prices, .. } if prices.quotas.len() != node.quotas.len() => {
                return Err(format!(
                    "{} prices for the {} quotas of node {id}",
                    prices.quotas.len(),
                    node.quotas.len()
                ));
            }
            _ if node.is_empty() => {}
            Step::Prices { claim, prices, narrowings } => self.apply_prices(&mut node, claim, &prices, &narrowings),
            Step::Routed { thresholds } => {
                node.bound = node.bound.max(self.routed_bound(&node, thresholds).unwrap_or(f64::INFINITY));
            }
            Step::Blocked { scenario, by_least_loads, sites } => {
                let is_blocked = if by_least_loads { is_starved } else { is_overloaded };
                if is_blocked(self.plant, &node, &self.plant.scenarios[scenario], &sites) {
                    node.bound = f64::INFINITY;
                }
            }
        }
        self.add(id, node)
    }

    fn shared(&mut self, sites: Vec<usize>) -> Rc<[usize]> {
        let group = self.groups.get(&sites[..]).cloned().unwrap_or_else(|| sites.into());
        if self.groups.insert(group.clone()) {
            self.bytes += BYTES_PER_ENTRY + size_of_val(&group[..]);
        }
        group
    }

    fn add_children(&mut self, ids: Children, mut low: Node, mut high: Node) -> Result<(), String> {
        propagate(self.plant, &mut low);
        propagate(self.plant, &mut high);
        self.add(ids.low, low)?;
        self.add(ids.high, high)
    }

    fn add(&mut self, id: u64, node: Node) -> Result<(), String> {
        self.bytes += bytes_of(&node);
        if self.bytes > MAX_BYTES {
            Err(format!("the live nodes need more than the limit of {} MiB", MAX_BYTES >> 20))
        } else if node.quotas.len() > MAX_QUOTAS {
            Err(format!("node {id} has more than the limit of {MAX_QUOTAS} quotas"))
        } else {
            self.live.insert(id, node).map_or(Ok(()), |_| Err(format!("node {id} is already live")))
        }
    }

    fn apply_prices(&mut self, node: &mut Node, claim: f64, prices: &Prices, narrowings: &[(usize, Domain)]) {
        let Some(relaxation) = relax(self.plant, node, prices) else {
            node.bound = f64::INFINITY;
            return;
        };
        let (aim, mut shown) = (claim * (1.0 - AIM_BELOW), relaxation.base);
        if aim > shown.max(node.bound) {
            let cover = Cover {
                picks: &relaxation.picks,
                steps_needed: self.plant.steps_needed,
                max_connections: self.plant.max_connections,
                step_price: prices.step,
                connection_price: prices.connection,
            };
            shown = add_down(relaxation.base, cover.least_extra(aim - relaxation.base));
        }
        node.bound = node.bound.max(shown.min(claim));
        for &(site, kept) in narrowings {
            for dropped in relaxation.picks[site].iter().filter(|pick| !kept.holds(pick.level)) {
                self.floor = self.floor.min(node.bound.max(add_down(relaxation.base, dropped.loss)));
            }
            node.domains[site].intersect(kept);
        }
        if !narrowings.is_empty() {
            propagate(self.plant, node);
        }
    }

    /// Prices each flow at its cheapest site, counting the sites' prices. `None` if the node has no plan.
    fn routed_bound(&self, node: &Node, thresholds: Vec<Thresholds>) -> Option<f64> {
        let sites = node.sites_that_may_take_flow(self.plant);
        let flows = self.plant.cheapest(sites, |site, scenario| thresholds[site].get(scenario, 1))?;
        let prices = Prices { flows, thresholds, quotas: vec![0.0; node.quotas.len()], ..Prices::default() };
        Some(relax(self.plant, node, &prices)?.base)
    }
}
