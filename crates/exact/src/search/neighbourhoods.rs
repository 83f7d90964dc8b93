//! Better plans from near the best one: most sites keep its sizes, and the others are chosen anew.

use conloc_engine::{Choices, Domain, Level};

use super::bounding::Bounder;

/// The open sites that the first neighbourhood sets free.
const FIRST_SIZE: f64 = 6.0;
/// That number grows by this factor after a neighbourhood is searched to the end, and shrinks by it otherwise.
const GROWTH: f64 = 1.15;
/// Blurs the order in which sites are set free, so that neighbourhoods differ.
const NOISE: f64 = 0.3;

#[derive(Clone)]
pub(super) struct Neighbourhoods {
    /// For those by disagreement and those by region, which take turns.
    sizes: [f64; 2],
    drawn: u64,
}

/// A number from 0 to 1 that looks random and depends on its arguments alone (SplitMix64's mixing).
fn scatter(draw: u64, item: usize) -> f64 {
    let mut bits = (draw << 32 | item as u64).wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

impl Neighbourhoods {
    pub fn new(thread: usize) -> Self {
        Self { sizes: [FIRST_SIZE; 2], drawn: (thread as u64) << 20 }
    }

    fn kind(&self) -> usize {
        self.drawn as usize % 2
    }

    /// The next neighbourhood of `best` within `root`. `frequencies` is an averaged solution.
    pub fn draw(&mut self, bounder: &Bounder, root: &[Domain], best: &[Level], frequencies: &[f32]) -> Choices {
        self.drawn += 1;
        let size = self.sizes[self.kind()] as usize;
        let open = (0..best.len()).filter(|&site| best[site] > 0 && !root[site].is_fixed()).collect();
        let is_free = if self.kind() == 0 {
            self.by_disagreement(bounder, open, best, frequencies, size)
        } else {
            self.by_region(bounder, open, best, size)
        };
        let mut choices = Choices::all(bounder.blocks.prepared);
        for (site, domain) in choices.domains.iter_mut().enumerate() {
            let stays = !is_free[site] && root[site].contains(best[site]);
            *domain = if stays { Domain::only(best[site]) } else { root[site] };
        }
        choices
    }

    pub fn note(&mut self, searched_to_the_end: bool, sites: usize) {
        let size = &mut self.sizes[self.kind()];
        *size = (*size * if searched_to_the_end { GROWTH } else { 1.0 / GROWTH }).min(sites as f64).max(2.0);
    }

    /// Frees the closed sites, and the open ones whose size the averaged solution supports least.
    fn by_disagreement(
        &self,
        bounder: &Bounder,
        mut open: Vec<usize>,
        best: &[Level],
        frequencies: &[f32],
        size: usize,
    ) -> Vec<bool> {
        let support = |site: usize| {
            f64::from(frequencies[bounder.blocks.level_starts[site] + best[site] as usize])
                + NOISE * scatter(self.drawn, site)
        };
        open.sort_by(|&a, &b| support(a).total_cmp(&support(b)));
        let mut is_free = vec![true; best.len()];
        open.iter().skip(size).for_each(|&site| is_free[site] = false);
        is_free
    }

    /// Frees the closed sites, and the open ones that could best take the flows of one of them.
    fn by_region(&self, bounder: &Bounder, open: Vec<usize>, best: &[Level], size: usize) -> Vec<bool> {
        let mut is_free: Vec<_> = best.iter().map(|&level| level == 0).collect();
        let Some(&centre) = open.get((scatter(self.drawn, best.len()) * open.len() as f64) as usize) else {
            return is_free;
        };
        let prepared = bounder.blocks.prepared;
        let Some(plan) = &bounder.standing.best else { return is_free };
        let flows: Vec<_> = plan.flows_at(prepared, centre).collect();
        let detour = |site: usize| {
            flows.iter().map(|&(flow, amount)| amount * prepared.row(flow)[site].min(1e100)).sum::<f64>()
                * (1.0 + NOISE * scatter(self.drawn, site))
        };
        let mut ranked: Vec<_> = open.iter().map(|&site| (detour(site), site)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.iter().take(size).for_each(|&(_, site)| is_free[site] = true);
        is_free
    }
}
