//! A benchmark file word by word, with errors that name the line.

use std::path::Path;

use conloc_model::Problem;
use conloc_sheets::InputError;

pub(super) struct Tokens<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    /// What is still to be read. It must be a part of `text`.
    pub words: std::str::SplitWhitespace<'a>,
}

impl<'a> Tokens<'a> {
    pub fn new(path: &'a Path, text: &'a str) -> Self {
        Self { path, text, words: text.split_whitespace() }
    }

    pub fn error(&self, word: &str, cause: String) -> InputError {
        let offset = word.as_ptr() as usize - self.text.as_ptr() as usize;
        InputError::new(self.path, format!("line {}", 1 + self.text[..offset].matches('\n').count()), cause)
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str, InputError> {
        self.words.next().ok_or_else(|| {
            self.error(&self.text[self.text.trim_end().len()..], format!("the file ends where {what} was expected"))
        })
    }

    pub fn unexpected(&self, word: &str, expected: &str) -> InputError {
        self.error(word, format!("expected {expected}, found {:?}", word.chars().take(40).collect::<String>()))
    }

    pub fn parse(&self, word: &str, what: &str) -> Result<f64, InputError> {
        let number = word.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
        number.ok_or_else(|| self.unexpected(word, &format!("{what} (a number, 0 or more)")))
    }

    pub fn number(&mut self, what: &str) -> Result<f64, InputError> {
        self.word(what).and_then(|word| self.parse(word, what))
    }

    pub fn numbers(&mut self, count: usize, what: &str) -> Result<Vec<f64>, InputError> {
        (0..count).map(|_| self.number(what)).collect()
    }

    /// It may be negative.
    pub fn coordinate(&mut self) -> Result<f64, InputError> {
        let word = self.word("a coordinate")?;
        word.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| self.unexpected(word, "a coordinate"))
    }

    pub fn count(&mut self, what: &str) -> Result<usize, InputError> {
        let word = self.word(what)?;
        word.parse().map_err(|_| self.unexpected(word, "a count"))
    }

    /// A whole number from 1 to `most`.
    pub fn one_to(&mut self, most: usize, what: &str) -> Result<usize, InputError> {
        let word = self.word(what)?;
        let number = word.parse().ok().filter(|number| (1..=most).contains(number));
        number.ok_or_else(|| self.unexpected(word, &format!("{what} from 1 to {most}")))
    }

    /// Where the next word is, for an error that only later words reveal.
    pub fn here(&self) -> &'a str {
        self.words.clone().next().unwrap_or(self.text)
    }

    /// The numbers of sites and customers.
    pub fn shape(&mut self) -> Result<(usize, usize), InputError> {
        let start = self.here();
        let sites = self.count("the number of sites")?;
        let customers = self.count("the number of customers")?;
        Problem::check_size(customers, sites).map_err(|error| self.error(start, error.cause))?;
        if sites.max(1) * customers > self.text.len() {
            return Err(self.error(start, format!("the file is too short for {sites} sites and {customers} customers")));
        }
        Ok((sites, customers))
    }

    /// One row of a site-major matrix.
    pub fn site_row(&mut self, site: usize, sites: usize, costs: &mut [f64]) -> Result<(), InputError> {
        costs
            .iter_mut()
            .skip(site)
            .step_by(sites)
            .try_for_each(|cost| self.number("a cost").map(|number| *cost = number))
    }

    /// Reads one row per site, and returns the costs customer by customer.
    pub fn site_rows(&mut self, sites: usize, customers: usize) -> Result<Vec<f64>, InputError> {
        let mut costs = vec![0.0; sites * customers];
        (0..sites).try_for_each(|site| self.site_row(site, sites, &mut costs))?;
        Ok(costs)
    }

    pub fn end(&mut self) -> Result<(), InputError> {
        self.words
            .next()
            .map_or(Ok(()), |word| Err(self.error(word, "more data than the file's counts call for".into())))
    }
}
