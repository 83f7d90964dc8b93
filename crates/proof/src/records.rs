//! The records of a proof, read one at a time.

use conloc_model::MAX_OPTIONS;

use crate::header::Header;
use crate::node::Domain;
use crate::reader::{Parsed, Reader};
use crate::relaxation::{Prices, Thresholds};

pub const MAX_QUOTAS: usize = 10_000;

pub struct Children {
    pub low: u64,
    pub high: u64,
}

/// What a record does to its node.
pub enum Step {
    SplitSite { children: Children, site: usize, level: u16 },
    SplitGroup { children: Children, count: usize, sites: Vec<usize> },
    Prices { claim: f64, prices: Prices, narrowings: Vec<(usize, Domain)> },
    Routed { thresholds: Vec<Thresholds> },
    Blocked { scenario: usize, by_least_loads: bool, sites: Vec<usize> },
    Close,
}

pub struct Records<'a, 'source> {
    reader: Reader<'source>,
    header: &'a Header,
    /// Each flow's place on the grid of the last prices.
    ticks: Vec<i64>,
}

impl<'a, 'source> Records<'a, 'source> {
    pub fn new(reader: Reader<'source>, header: &'a Header) -> Self {
        Self { reader, header, ticks: vec![0; header.offsets.len()] }
    }

    pub fn position(&self) -> u64 {
        self.reader.position
    }

    /// A node's number and a step, or `None` at the end.
    pub fn read(&mut self) -> Parsed<Option<(u64, Step)>> {
        let read_step = match self.reader.bytes()? {
            [0] => return self.reader.expect_end().map(|()| None),
            [1] => Self::split_site,
            [2] => Self::split_group,
            [3] => Self::prices,
            [4] => Self::routed,
            [5] => Self::blocked,
            [6] => |_: &mut Self| Ok(Step::Close),
            [tag] => return self.reader.refuse(format!("{tag} is not a kind of record")),
        };
        Ok(Some((self.reader.uint()?, read_step(self)?)))
    }

    fn sites(&mut self) -> Parsed<Vec<usize>> {
        self.reader.site_list(self.header.plant.sites.len(), |_, site| Ok(site))
    }

    fn children(&mut self) -> Parsed<Children> {
        Ok(Children { low: self.reader.uint()?, high: self.reader.uint()? })
    }

    fn split_site(&mut self) -> Parsed<Step> {
        let (children, site) = (self.children()?, self.reader.uint()?);
        if site >= self.header.plant.sites.len() as u64 {
            return self.reader.refuse(format!("there is no site {site}"));
        }
        Ok(Step::SplitSite { children, site: site as usize, level: level(&mut self.reader, 1)? })
    }

    fn split_group(&mut self) -> Parsed<Step> {
        let children = self.children()?;
        let count = self.reader.within(1, self.header.plant.sites.len() + 1, "a quota")?;
        Ok(Step::SplitGroup { children, count, sites: self.sites()? })
    }

    fn prices(&mut self) -> Parsed<Step> {
        let (reader, plant) = (&mut self.reader, &self.header.plant);
        let (claim, grid) = (reader.number()?, reader.price()?);
        let mut flows = Vec::with_capacity(self.ticks.len());
        for (tick, offset) in self.ticks.iter_mut().zip(&self.header.offsets) {
            *tick = tick.wrapping_add(reader.sint()?);
            flows.push(reader.checked_price(offset + grid * *tick as f64)?);
        }
        let (capacity, connection, budget) = (reader.limit_price()?, reader.limit_price()?, reader.limit_price()?);
        let quotas = reader.within(0, MAX_QUOTAS, "the number of quotas")?;
        let mut prices = Prices {
            flows,
            thresholds: vec![Thresholds::default(); plant.sites.len()],
            step: capacity * plant.step,
            connection: plant.max_connections.map_or(0.0, |_| connection),
            budget: plant.budget.map_or(0.0, |_| budget),
            quotas: (0..quotas).map(|_| reader.limit_price()).collect::<Parsed<_>>()?,
        };
        reader.site_list(plant.sites.len(), |reader, site| {
            let first_level = usize::from(level(reader, 0)?);
            let last_level = reader.within(0, plant.sites[site].levels.len() - 1, "a level")?;
            let levels = (last_level + 1).saturating_sub(first_level);
            let values = (0..plant.scenarios.len() * levels).map(|_| {
                let in_ticks = f32::from_le_bytes(reader.bytes()?);
                reader.checked_price(grid * f64::from(in_ticks))
            });
            prices.thresholds[site] = Thresholds { first_level, levels, values: values.collect::<Parsed<_>>()? };
            Ok(())
        })?;
        let narrowings = reader.site_list(plant.sites.len(), |reader, site| {
            Ok((site, Domain { may_close: reader.flag()?, low: level(reader, 0)?.max(1), high: level(reader, 0)? }))
        })?;
        Ok(Step::Prices { claim, prices, narrowings })
    }

    fn routed(&mut self) -> Parsed<Step> {
        let plant = &self.header.plant;
        let mut thresholds = vec![Thresholds::default(); plant.sites.len()];
        self.reader.site_list(plant.sites.len(), |reader, site| {
            let (levels, mut values) = (plant.sites[site].levels.len() - 1, Vec::new());
            for _ in &plant.scenarios {
                values.extend(std::iter::repeat_n(reader.price()?, levels));
            }
            thresholds[site] = Thresholds { first_level: 1, levels, values };
            Ok(())
        })?;
        Ok(Step::Routed { thresholds })
    }

    fn blocked(&mut self) -> Parsed<Step> {
        let scenario = self.reader.within(0, self.header.plant.scenarios.len() - 1, "a scenario")?;
        Ok(Step::Blocked { scenario, by_least_loads: self.reader.flag()?, sites: self.sites()? })
    }
}

fn level(reader: &mut Reader, least: usize) -> Parsed<u16> {
    reader.within(least, MAX_OPTIONS + 1, "a level").map(|level| level as u16)
}
