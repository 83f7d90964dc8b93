//! Sites that can change places: every flow costs the same at both, and they offer the same capacities.
//!
//! If each step up costs no more at one than at the other, some best plan gives that one the larger size. The search
//! keeps to such plans, so a split at one twin decides how many of them have a size, and never which.

use std::sync::Arc;

use conloc_engine::{Blocks, Domain, Menu, Prepared};

#[derive(Debug, Clone, Default)]
pub(in crate::search) struct Twins {
    /// In each, no site is larger than the one before it.
    chains: Arc<[Chain]>,
}

#[derive(Debug)]
struct Chain {
    sites: Vec<usize>,
    /// The first can carry everything, so the others add nothing.
    first_suffices: bool,
}

/// The classes of two or more sites whose unit costs are all equal.
fn equally_placed(prepared: &Prepared) -> Vec<Vec<usize>> {
    let usable = (0..prepared.site_count()).filter(|&site| prepared.menus[site].highest() > 0);
    let mut classes = vec![usable.collect::<Vec<_>>()];
    for row in (0..prepared.amounts.len()).map(|flow| prepared.row(flow)) {
        let is_mixed = |class: &mut Vec<usize>| class.iter().any(|&site| row[site] != row[class[0]]);
        for mut class in classes.extract_if(.., is_mixed).collect::<Vec<_>>() {
            class.sort_by(|&a, &b| row[a].total_cmp(&row[b]));
            classes.extend(class.chunk_by(|&a, &b| row[a] == row[b]).filter(|part| part.len() > 1).map(Vec::from));
        }
    }
    classes
}

/// Whether giving `first` the larger of the two sites' sizes never costs more.
fn may_precede(first: &Menu, second: &Menu) -> bool {
    let step = |menu: &Menu, level: usize| menu.cost[level] - menu.cost[level - 1];
    (&first.load_costs, &first.connections, first.lowest) == (&second.load_costs, &second.connections, second.lowest)
        && (1..first.cost.len()).all(|level| step(first, level) <= step(second, level))
}

impl Twins {
    pub fn find(prepared: &Prepared) -> Self {
        let menus = &prepared.menus;
        let dearest = |site: usize| menus[site].cost[menus[site].highest() as usize];
        let mut chains = Vec::new();
        for mut class in equally_placed(prepared) {
            class.sort_by(|&a, &b| dearest(a).total_cmp(&dearest(b)).then(a.cmp(&b)));
            let mut of_class: Vec<Vec<usize>> = Vec::new();
            for site in class {
                match of_class.iter_mut().find(|chain| may_precede(&menus[chain[chain.len() - 1]], &menus[site])) {
                    Some(chain) => chain.push(site),
                    None => of_class.push(vec![site]),
                }
            }
            chains.extend(of_class.into_iter().filter(|sites| sites.len() > 1).map(|sites| {
                let menu = &menus[sites[0]];
                Chain {
                    first_suffices: menu.lowest == 0 && menu.is_plain() && menu.capacity[1] >= prepared.demand,
                    sites,
                }
            }));
        }
        Self { chains: chains.into() }
    }

    /// May leave a domain empty.
    pub fn narrow(&self, domains: &mut [Domain]) {
        for Chain { sites, first_suffices } in self.chains.iter() {
            for pair in sites.windows(2) {
                let most = if *first_suffices { 0 } else { domains[pair[0]].highest() };
                domains[pair[1]] = domains[pair[1]].split_at(most + 1)[0];
            }
            for pair in sites.windows(2).rev() {
                let least = domains[pair[1]].lowest();
                if least > 0 {
                    domains[pair[0]] = domains[pair[0]].split_at(least)[1];
                }
            }
        }
    }

    /// An averaged solution spreads over twins at random. This gathers it at the first of them, where the plans are.
    pub fn concentrate(&self, blocks: &Blocks, frequencies: &mut [f32]) {
        for Chain { sites, .. } in self.chains.iter() {
            // How many of them have a level above this one, and how many at least this one.
            let (mut above, mut at_least) = (0.0, 0.0);
            for level in (0..=blocks.prepared.menus[sites[0]].highest()).rev() {
                at_least += sites.iter().map(|&site| frequencies[blocks.key(site, level)]).sum::<f32>();
                for (rank, &site) in sites.iter().enumerate() {
                    let share = |count: f32| (count - rank as f32).clamp(0.0, 1.0);
                    frequencies[blocks.key(site, level)] = share(at_least) - share(above);
                }
                above = at_least;
            }
        }
    }
}
