//! Encodes a proof as it comes.

use std::io::{self, Write};

use conloc_engine::{Domain, Prepared};

use super::step::{CertifiedPrices, Step};
use crate::search::tree::Divide;

pub const PROOF_START: &[u8] = b"conloc-proof";
const VERSION: u64 = 1;

#[derive(Clone, Copy)]
enum Tag {
    End = 0,
    SplitSite = 1,
    SplitGroup = 2,
    Prices = 3,
    Routed = 4,
    Blocked = 5,
    Close = 6,
}

#[derive(Default)]
struct Bytes(Vec<u8>);

impl Bytes {
    fn record(&mut self, tag: Tag, node: u64) {
        self.0.push(tag as u8);
        self.uint(node);
    }

    fn uint(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn count(&mut self, number: usize) {
        self.uint(number as u64);
    }

    fn sint(&mut self, number: i64) {
        self.uint((number << 1 ^ number >> 63) as u64);
    }

    fn float(&mut self, number: f64) {
        self.0.extend(number.to_le_bytes());
    }

    fn levels(&mut self, domain: Domain) {
        self.uint(domain.low.into());
        self.uint(domain.high.into());
    }

    /// A list in the order of its sites. Each entry is the number of sites skipped, and what `rest` writes.
    fn by_site<T>(&mut self, entries: &[T], site_of: impl Fn(&T) -> usize, mut rest: impl FnMut(&mut Self, &T)) {
        self.count(entries.len());
        let mut next = 0;
        for entry in entries {
            self.count(site_of(entry) - next);
            next = site_of(entry) + 1;
            rest(self, entry);
        }
    }

    fn sites(&mut self, sites: &[usize]) {
        self.by_site(sites, |&site| site, |_, _| {});
    }
}

pub(in crate::search) struct ProofWriter<'w> {
    out: &'w mut (dyn Write + Send),
    bytes: Bytes,
    scenarios: usize,
    /// By flow, as of the last record of prices. `None` before the header.
    last_prices: Option<Vec<i64>>,
    /// The first error. Nothing is written after it.
    pub failure: Option<io::Error>,
}

impl<'w> ProofWriter<'w> {
    pub fn new(out: &'w mut (dyn Write + Send), scenarios: usize) -> Self {
        Self { out, bytes: Bytes::default(), scenarios, last_prices: None, failure: None }
    }

    fn write_counts(&mut self, flows: usize, sites: usize) {
        self.bytes.0.extend(PROOF_START);
        self.bytes.uint(VERSION);
        [flows, sites, self.scenarios].into_iter().for_each(|count| self.bytes.count(count));
        self.last_prices = Some(vec![0; flows]);
    }

    pub fn write_header(&mut self, prepared: &Prepared) {
        self.write_counts(prepared.amounts.len(), prepared.site_count());
        for capacities in prepared.menus.iter().map(|menu| &menu.stated_capacity[1..]) {
            self.bytes.count(capacities.len());
            capacities.iter().for_each(|&capacity| self.bytes.float(capacity));
        }
        prepared.cheapest.iter().for_each(|&cost| self.bytes.float(if cost.is_finite() { cost } else { 0.0 }));
    }

    pub fn write(&mut self, steps: impl Iterator<Item = Step>) {
        steps.for_each(|step| self.encode(step));
        if self.failure.is_none() {
            self.failure = self.out.write_all(&self.bytes.0).err();
        }
        self.bytes.0.clear();
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.last_prices.is_none() {
            self.write_counts(0, 0);
        }
        self.bytes.0.push(Tag::End as u8);
        self.write(std::iter::empty());
        self.failure.map_or_else(|| self.out.flush(), Err)
    }

    fn encode(&mut self, step: Step) {
        let bytes = &mut self.bytes;
        match step {
            Step::Split { node, children, divide: Divide::Site { site, level } } => {
                bytes.record(Tag::SplitSite, node);
                children.into_iter().for_each(|child| bytes.uint(child));
                bytes.count(site);
                bytes.uint(level.into());
            }
            Step::Split { node, children, divide: Divide::Group { sites, count, .. } } => {
                bytes.record(Tag::SplitGroup, node);
                children.into_iter().for_each(|child| bytes.uint(child));
                bytes.count(count);
                bytes.sites(&sites);
            }
            Step::Split { divide: Divide::Flow { .. }, .. } => {
                self.failure = Some(io::Error::other("a proof cannot cover flows that may not be split"));
            }
            Step::Prices { node, prices } => {
                bytes.record(Tag::Prices, node);
                self.encode_prices(*prices);
            }
            Step::Routed { node, prices } => {
                bytes.record(Tag::Routed, node);
                bytes.by_site(
                    &prices,
                    |entry| entry.0,
                    |bytes, (_, prices)| prices.iter().for_each(|&price| bytes.float(price)),
                );
            }
            Step::Blocked { node, scenario, starved, sites } => {
                bytes.record(Tag::Blocked, node);
                bytes.count(scenario);
                bytes.0.push(starved.into());
                bytes.sites(&sites);
            }
            Step::Close { node } => bytes.record(Tag::Close, node),
        }
    }

    fn encode_prices(&mut self, prices: CertifiedPrices) {
        let bytes = &mut self.bytes;
        bytes.float(prices.claim);
        bytes.float(prices.grid);
        for (price, last) in prices.flows.iter().zip(self.last_prices.iter().flatten()) {
            bytes.sint(price.wrapping_sub(*last));
        }
        self.last_prices = Some(prices.flows);
        [prices.capacity, prices.connection, prices.budget].into_iter().for_each(|price| bytes.float(price));
        bytes.count(prices.quotas.len());
        prices.quotas.iter().for_each(|&price| bytes.float(price));
        let mut thresholds = prices.thresholds.iter();
        bytes.by_site(
            &prices.contenders,
            |entry| entry.0,
            |bytes, &(_, domain)| {
                bytes.levels(domain);
                let of_site = thresholds.by_ref().take(self.scenarios * domain.open_levels().len());
                bytes.0.extend(of_site.flat_map(|threshold| threshold.to_le_bytes()));
            },
        );
        bytes.by_site(
            &prices.narrowed,
            |entry| entry.0,
            |bytes, &(_, domain)| {
                bytes.0.push(domain.may_close.into());
                bytes.levels(domain);
            },
        );
    }
}
