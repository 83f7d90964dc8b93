//! The numbers of a proof file, each checked as it is read.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use crate::error::ProofError;

/// Far above any useful price, and low enough that no sum of products overflows.
const MAX_PRICE: f64 = 1e150;

pub type Parsed<T> = Result<T, ProofError>;

pub struct Reader<'a> {
    source: BufReader<&'a mut dyn Read>,
    pub position: u64,
    /// Where the last number began.
    start: u64,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a mut dyn Read) -> Self {
        Self { source: BufReader::with_capacity(1 << 16, source), position: 0, start: 0 }
    }

    /// Blames the last number.
    pub fn refuse<T>(&self, cause: impl Into<String>) -> Parsed<T> {
        Err(ProofError::Invalid { position: self.start, cause: cause.into() })
    }

    pub fn bytes<const COUNT: usize>(&mut self) -> Parsed<[u8; COUNT]> {
        let mut bytes = [0; COUNT];
        self.start = self.position;
        self.position += COUNT as u64;
        match self.source.read_exact(&mut bytes) {
            Ok(()) => Ok(bytes),
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                self.refuse("the file ends before the proof's end record")
            }
            Err(error) => Err(error.into()),
        }
    }

    pub fn expect_end(&mut self) -> Parsed<()> {
        self.start = self.position;
        if self.source.fill_buf()?.is_empty() { Ok(()) } else { self.refuse("the file goes on after the end record") }
    }

    pub fn uint(&mut self) -> Parsed<u64> {
        let (start, mut value) = (self.position, 0);
        for shift in (0..64).step_by(7) {
            let [byte] = self.bytes()?;
            self.start = start;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 && (shift < 63 || byte <= 1) {
                return Ok(value);
            }
        }
        self.refuse("a whole number has more than 64 bits")
    }

    pub fn sint(&mut self) -> Parsed<i64> {
        self.uint().map(|zigzag| (zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
    }

    pub fn within(&mut self, least: usize, most: usize, what: &str) -> Parsed<usize> {
        match self.uint()? {
            value if (least as u64..=most as u64).contains(&value) => Ok(value as usize),
            value => self.refuse(format!("{what} is {value}, but must be from {least} to {most}")),
        }
    }

    pub fn flag(&mut self) -> Parsed<bool> {
        match self.bytes()? {
            [byte @ (0 | 1)] => Ok(byte == 1),
            [byte] => self.refuse(format!("a flag is {byte}, but must be 0 or 1")),
        }
    }

    /// It may be infinite.
    pub fn number(&mut self) -> Parsed<f64> {
        let value = f64::from_le_bytes(self.bytes()?);
        if value.is_nan() { self.refuse("a number is NaN") } else { Ok(value) }
    }

    pub fn checked_price(&self, value: f64) -> Parsed<f64> {
        if value.abs() <= MAX_PRICE {
            Ok(value)
        } else {
            self.refuse(format!("a price is {value:e}, but must be a number within {MAX_PRICE:e} of 0"))
        }
    }

    pub fn price(&mut self) -> Parsed<f64> {
        self.number().and_then(|value| self.checked_price(value))
    }

    /// The price of an inequality proves nothing if it is negative.
    pub fn limit_price(&mut self) -> Parsed<f64> {
        let price = self.price()?;
        if price < 0.0 { self.refuse(format!("the price of a limit is negative ({price:e})")) } else { Ok(price) }
    }

    /// A list of distinct sites below `sites`, each followed by what `entry` reads.
    pub fn site_list<T>(
        &mut self,
        sites: usize,
        mut entry: impl FnMut(&mut Self, usize) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let (mut entries, mut next) = (Vec::new(), 0);
        for _ in 0..self.within(0, sites, "the length of a list of sites")? {
            let site = self.uint()?.saturating_add(next);
            if site >= sites as u64 {
                return self.refuse(format!("there is no site {site}"));
            }
            entries.push(entry(self, site as usize)?);
            next = site + 1;
        }
        Ok(entries)
    }
}
