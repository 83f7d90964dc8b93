//! A set of open sites without capacities, and each flow's nearest and second-nearest among them.
//!
//! Those two tell what any opening, closing or swap would do, in one pass over the opened site's costs (Resende and Werneck,
//! 2007; Schubert and Rousseeuw, 2021). Everything is in the blocks' order and units.

use conloc_engine::{Blocks, LANES, Lanes};

/// Leaving a flow without a site costs this many times what a whole plan typically does.
const PENALTY: f64 = 1e4;

#[derive(Clone, Copy)]
struct Block {
    first: Lanes,
    second: Lanes,
    /// The number of sites stands for none.
    first_site: [u32; LANES],
    second_site: [u32; LANES],
}

impl Block {
    #[inline(always)]
    fn offer(&mut self, site: usize, costs: &Lanes) {
        if !self.second.any_above(*costs) {
            return;
        }
        for (lane, &cost) in costs.0.iter().enumerate() {
            if cost < self.first.0[lane] {
                (self.second.0[lane], self.second_site[lane]) = (self.first.0[lane], self.first_site[lane]);
                (self.first.0[lane], self.first_site[lane]) = (cost, site as u32);
            } else if cost < self.second.0[lane] {
                (self.second.0[lane], self.second_site[lane]) = (cost, site as u32);
            }
        }
    }
}

#[derive(Clone)]
pub(super) struct Nearest<'a> {
    blocks: &'a Blocks<'a>,
    pub open: Vec<usize>,
    /// As with no site open.
    empty: Vec<Block>,
    flows: Vec<Block>,
    /// By site, as of the last `tally`: how much more moving would cost without it.
    pub losses: Vec<f64>,
    /// By site, as of the last `try_opening`: how much of its loss the new site would make good.
    pub reliefs: Vec<f64>,
    pub work: u64,
}

impl<'a> Nearest<'a> {
    /// No site costs more than `dearest` to open.
    pub fn new(blocks: &'a Blocks<'a>, dearest: f64) -> Self {
        let sites = blocks.prepared.site_count();
        let penalty = PENALTY * (blocks.prepared.amounts.len() as f64 + dearest);
        let unserved = |amounts: &[f64; LANES]| {
            let costs =
                Lanes(amounts.map(|amount| if amount > 0.0 { (penalty / amount).min(1e30) as f32 } else { 0.0 }));
            Block { first: costs, second: costs, first_site: [sites as u32; LANES], second_site: [sites as u32; LANES] }
        };
        let empty: Vec<_> = blocks.exact_amounts.iter().map(unserved).collect();
        let by_site = vec![0.0; sites + 1];
        Self {
            blocks,
            open: Vec::new(),
            flows: empty.clone(),
            empty,
            losses: by_site.clone(),
            reliefs: by_site,
            work: 0,
        }
    }

    pub fn close_all(&mut self) {
        self.open.clear();
        self.flows.clone_from(&self.empty);
    }

    pub fn open(&mut self, site: usize) {
        self.open.push(site);
        self.flows.iter_mut().zip(self.blocks.site_costs(site)).for_each(|(block, costs)| block.offer(site, costs));
        self.work += 3 * self.flows.len() as u64;
    }

    pub fn close(&mut self, site: usize) {
        self.open.retain(|&other| other != site);
        for (index, block) in self.flows.iter_mut().enumerate() {
            if block.first_site.contains(&(site as u32)) || block.second_site.contains(&(site as u32)) {
                *block = self.empty[index];
                self.open.iter().for_each(|&other| block.offer(other, &self.blocks.site_costs(other)[index]));
                self.work += 50 + 6 * self.open.len() as u64;
            }
        }
        self.work += 2 * self.flows.len() as u64;
    }

    /// Brings the losses up to date, and returns the cost of moving.
    pub fn tally(&mut self) -> f64 {
        self.open.iter().for_each(|&site| self.losses[site] = 0.0);
        let mut cost = 0.0;
        for (block, amounts) in self.flows.iter().zip(&self.blocks.exact_amounts) {
            for (lane, amount) in amounts.iter().enumerate() {
                let (first, second) = (f64::from(block.first.0[lane]), f64::from(block.second.0[lane]));
                self.losses[block.first_site[lane] as usize] += amount * (second - first);
                cost += amount * first;
            }
        }
        self.work += 16 * self.flows.len() as u64;
        cost
    }

    /// Roughly what opening a site would save in moving.
    pub fn saving(&mut self, site: usize) -> f64 {
        let mut saving = Lanes::ZERO;
        for ((block, &costs), &amounts) in self.flows.iter().zip(self.blocks.site_costs(site)).zip(&self.blocks.amounts)
        {
            saving = saving + (block.first - costs).max(Lanes::ZERO) * amounts;
        }
        self.work += 2 * self.flows.len() as u64;
        saving.sum().into()
    }

    /// The same exactly. Also sets the reliefs.
    pub fn try_opening(&mut self, site: usize) -> f64 {
        self.open.iter().for_each(|&site| self.reliefs[site] = 0.0);
        let (mut saving, mut near) = (0.0, 0);
        for ((block, &costs), amounts) in
            self.flows.iter().zip(self.blocks.site_costs(site)).zip(&self.blocks.exact_amounts)
        {
            if !block.second.any_above(costs) {
                continue;
            }
            near += 1;
            let (new_first, new_second) = (costs.min(block.first), costs.max(block.first).min(block.second));
            for (lane, amount) in amounts.iter().enumerate() {
                let fall = |from: &Lanes, to: &Lanes| amount * (f64::from(from.0[lane]) - f64::from(to.0[lane]));
                saving += fall(&block.first, &new_first);
                self.reliefs[block.first_site[lane] as usize] += fall(&block.second, &new_second);
            }
        }
        self.work += (2 * self.flows.len() + 16 * near + 3 * self.open.len()) as u64;
        saving
    }

    /// Each flow's nearest site. `None` if one has none.
    pub fn assignment(&self) -> Option<Vec<usize>> {
        let site_of = |&position: &usize| self.flows[position / LANES].first_site[position % LANES] as usize;
        let is_site = |site: &usize| *site < self.blocks.prepared.site_count();
        self.blocks.positions.iter().map(|position| Some(site_of(position)).filter(is_site)).collect()
    }
}
