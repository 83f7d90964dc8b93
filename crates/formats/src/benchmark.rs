//! The public facility-location formats. A customer is a flow, and a facility a site with one size.

use std::path::Path;
use std::str::FromStr;

use conloc_model::{Department, Distances, Flow, Layout, Problem, Site};

use crate::error::InputError;

/// The format of a public benchmark file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum BenchmarkFormat {
    /// OR-Library's capacitated warehouse location files.
    Orlib,
    /// The files of Klose and Görtz.
    Klose,
    /// UflLib's simple format.
    Ufllib,
    /// The single-source files of Holmberg, Rönnqvist and Yuan, and of Yang, Chu and Chen. Flows are not split.
    Holmberg,
}

impl BenchmarkFormat {
    const NAMES: [(&str, Self); 4] =
        [("orlib", Self::Orlib), ("klose", Self::Klose), ("ufllib", Self::Ufllib), ("holmberg", Self::Holmberg)];
}

impl FromStr for BenchmarkFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::NAMES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        known
            .map(|(_, format)| format)
            .ok_or_else(|| format!("expected one of {}", Self::NAMES.map(|(name, _)| name).join(", ")))
    }
}

/// A file's numbers, before they become a layout.
struct Facilities {
    /// Capacity and fixed cost. The capacity is `None` where the file leaves it to the user.
    sites: Vec<(Option<f64>, f64)>,
    demands: Vec<f64>,
    /// Customer-major: the cost of serving all of the customer's demand.
    costs: Vec<f64>,
}

pub(crate) struct Benchmark {
    pub layout: Layout,
    /// Why the file makes no sense with capacities, if so.
    pub needs_capacity: Option<&'static str>,
}

struct Tokens<'a> {
    path: &'a Path,
    text: &'a str,
    words: std::str::SplitWhitespace<'a>,
}

impl<'a> Tokens<'a> {
    fn error(&self, word: &str, cause: String) -> InputError {
        let offset = word.as_ptr() as usize - self.text.as_ptr() as usize;
        InputError::new(self.path, format!("line {}", 1 + self.text[..offset].matches('\n').count()), cause)
    }

    fn word(&mut self, what: &str) -> Result<&'a str, InputError> {
        self.words.next().ok_or_else(|| {
            self.error(&self.text[self.text.trim_end().len()..], format!("the file ends where {what} was expected"))
        })
    }

    fn parse(&self, word: &str, what: &str) -> Result<f64, InputError> {
        let number = word.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
        number.ok_or_else(|| {
            self.error(
                word,
                format!("expected {what} (a number, 0 or more), found {:?}", word.chars().take(40).collect::<String>()),
            )
        })
    }

    fn number(&mut self, what: &str) -> Result<f64, InputError> {
        self.word(what).and_then(|word| self.parse(word, what))
    }

    /// The numbers of sites and customers.
    fn shape(&mut self) -> Result<(usize, usize), InputError> {
        let (first, second) = (self.word("the number of sites")?, self.word("the number of customers")?);
        let count = |word: &str| {
            word.parse::<usize>().map_err(|_| self.error(word, format!("expected a count, found {word:?}")))
        };
        let (sites, customers) = (count(first)?, count(second)?);
        Problem::check_size(customers, sites).map_err(|error| self.error(first, error.cause))?;
        if sites.max(1) * customers > self.text.len() {
            return Err(self.error(first, format!("the file is too short for {sites} sites and {customers} customers")));
        }
        Ok((sites, customers))
    }

    /// One row of a site-major matrix.
    fn site_row(&mut self, site: usize, sites: usize, costs: &mut [f64]) -> Result<(), InputError> {
        costs
            .iter_mut()
            .skip(site)
            .step_by(sites)
            .try_for_each(|cost| self.number("a cost").map(|number| *cost = number))
    }

    fn end(&mut self) -> Result<(), InputError> {
        self.words.next().map_or(Ok(()), |word| {
            Err(self.error(word, "more data than the counts of sites and customers call for".into()))
        })
    }
}

fn or_library(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    let (sites, customers) = tokens.shape()?;
    let mut file = Facilities { sites: Vec::new(), demands: Vec::new(), costs: Vec::new() };
    for _ in 0..sites {
        let word = tokens.word("a capacity")?;
        let capacity = if word == "capacity" { None } else { Some(tokens.parse(word, "a capacity")?) };
        file.sites.push((capacity, tokens.number("a fixed cost")?));
    }
    for _ in 0..customers {
        file.demands.push(tokens.number("a demand")?);
        for _ in 0..sites {
            file.costs.push(tokens.number("a cost")?);
        }
    }
    Ok(file)
}

fn holmberg(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    // Some of the published files are padded with NUL bytes.
    tokens.text = tokens.text.trim_end_matches(|letter: char| letter == '\0' || letter.is_whitespace());
    tokens.words = tokens.text.split_whitespace();
    let (sites, customers) = tokens.shape()?;
    let mut file = Facilities { sites: Vec::new(), demands: Vec::new(), costs: vec![0.0; sites * customers] };
    for _ in 0..sites {
        file.sites.push((Some(tokens.number("a capacity")?), tokens.number("a fixed cost")?));
    }
    for _ in 0..customers {
        file.demands.push(tokens.number("a demand")?);
    }
    (0..sites).try_for_each(|site| tokens.site_row(site, sites, &mut file.costs))?;
    Ok(file)
}

fn ufl_library(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    if let Some(titled) = tokens.text.trim_start().strip_prefix("FILE:") {
        tokens.words = titled.split_once('\n').map_or("", |(_, rest)| rest).split_whitespace();
    }
    let (sites, customers) = tokens.shape()?;
    tokens.number("the 0 after the counts")?;
    let mut file = Facilities { sites: Vec::new(), demands: vec![1.0; customers], costs: vec![0.0; sites * customers] };
    for site in 0..sites {
        let index = tokens.word("a site's number")?;
        if index.parse() != Ok(site + 1) {
            return Err(tokens.error(index, format!("expected site number {}, found {index:?}", site + 1)));
        }
        file.sites.push((Some(customers as f64), tokens.number("a fixed cost")?));
        tokens.site_row(site, sites, &mut file.costs)?;
    }
    Ok(file)
}

fn klose_goertz(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    let (text, path) = (tokens.text, tokens.path);
    let after = |heading: &str| {
        text.split_once(heading)
            .map(|(_, rest)| rest)
            .ok_or_else(|| InputError::new(path, "", format!("the section {heading} is missing")))
    };
    let rows = |section| {
        str::lines(section)
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .skip(1)
            .take_while(|line| !line.starts_with('['))
    };
    let mut file = Facilities { sites: Vec::new(), demands: Vec::new(), costs: Vec::new() };
    let mut unit_costs = Vec::new();
    for row in rows(after("[DEPOTS]")?) {
        tokens.words = row.split_whitespace();
        file.sites.push((Some(tokens.number("a capacity")?), tokens.number("a fixed cost")?));
        unit_costs.push((tokens.number("a variable cost")?, row));
    }
    if let Some((_, row)) = unit_costs.iter().find(|(cost, _)| *cost != 0.0) {
        return Err(
            tokens.error(row, "varcost is not 0, and the format does not say whether the matrix includes it".into())
        );
    }
    for row in rows(after("[CUSTOMERS]")?) {
        tokens.words = row.split_whitespace();
        file.demands.push(tokens.number("a demand")?);
    }
    tokens.words = after("[MATRIX]")?.split_whitespace();
    let (dim, listed) = (tokens.word("Dim")?, (file.sites.len(), file.demands.len()));
    if tokens.shape()? != listed {
        return Err(tokens.error(
            dim,
            format!("the matrix does not match the {} depots and {} customers listed", listed.0, listed.1),
        ));
    }
    file.costs = vec![0.0; listed.0 * listed.1];
    (0..listed.0).try_for_each(|site| tokens.site_row(site, listed.0, &mut file.costs))?;
    Ok(file)
}

fn read(path: &Path, text: &str, format: BenchmarkFormat) -> Result<Facilities, InputError> {
    let mut tokens = Tokens { path, text, words: text.split_whitespace() };
    let file = match format {
        BenchmarkFormat::Orlib => or_library(&mut tokens),
        BenchmarkFormat::Klose => klose_goertz(&mut tokens),
        BenchmarkFormat::Ufllib => ufl_library(&mut tokens),
        BenchmarkFormat::Holmberg => holmberg(&mut tokens),
    }?;
    tokens.end().map(|()| file)
}

/// OR-Library's files have no marker, and many other formats start with two counts too. Only the length tells.
fn read_unmarked(path: &Path, text: &str, sites: u32, customers: u32) -> Result<Facilities, InputError> {
    let expected = 2 + 2 * u128::from(sites) + u128::from(customers) * (1 + u128::from(sites));
    let found = text.split_whitespace().count();
    read(path, text, BenchmarkFormat::Orlib).map_err(|error| {
        if found as u128 == expected {
            return error;
        }
        let cause = format!(
            "format not recognised: the file has {found} entries, and an OR-Library file that starts with \
             \"{sites} {customers}\" has {expected}. Either it is in another format, or it is a damaged \
             OR-Library file ({}: {})",
            error.place, error.cause
        );
        InputError::new(path, "", cause)
    })
}

fn recognise_and_read(path: &Path, text: &str) -> Option<Result<Facilities, InputError>> {
    let mut counts = text.split_whitespace().map_while(|word| word.parse::<u32>().ok());
    if text.trim_start().starts_with("FILE:") {
        Some(read(path, text, BenchmarkFormat::Ufllib))
    } else if let Some((sites, customers)) = counts.next().zip(counts.next()) {
        Some(read_unmarked(path, text, sites, customers))
    } else if text.contains("[DEPOTS]") {
        Some(read(path, text, BenchmarkFormat::Klose))
    } else if !text.trim().is_empty() && text.split_whitespace().all(|word| word.parse::<f64>().is_ok()) {
        let cause = "format not recognised: the file holds only numbers, but does not start with the counts of \
                     sites and customers, as an OR-Library file does";
        Some(Err(InputError::new(path, "", cause)))
    } else {
        None
    }
}

/// `None` if no format is given and the text is nothing like a benchmark file.
pub(crate) fn parse(
    path: &Path,
    text: &str,
    format: Option<BenchmarkFormat>,
    site_capacity: Option<f64>,
) -> Option<Result<Benchmark, InputError>> {
    let file = match format {
        Some(format) => read(path, text, format),
        None => recognise_and_read(path, text)?,
    };
    let mut benchmark = file.and_then(|file| into_layout(path, file, site_capacity));
    if let Ok(benchmark) = &mut benchmark {
        benchmark.layout.operation.no_split = format == Some(BenchmarkFormat::Holmberg);
    }
    Some(benchmark)
}

fn into_layout(path: &Path, file: Facilities, site_capacity: Option<f64>) -> Result<Benchmark, InputError> {
    let open_capacity = file.sites.iter().any(|site| site.0.is_none());
    let needs_capacity = match site_capacity {
        None if open_capacity => Some(
            "the file leaves the capacity open; give --site-capacity N, or --capacity continuous to ignore capacities",
        ),
        Some(_) if !open_capacity => {
            return Err(InputError::new(path, "", "--site-capacity was given, but the file states its own capacities"));
        }
        _ if file.sites.iter().all(|site| site.0 == Some(0.0)) => {
            Some("every capacity is 0, as in uncapacitated files; give --capacity continuous")
        }
        _ => None,
    };
    let mut layout = Layout::new(path.file_name().unwrap_or_default().to_string_lossy());
    for (index, &(capacity, cost)) in file.sites.iter().enumerate() {
        let mut site = Site::new(format!("F{}", index + 1)).option(capacity.or(site_capacity).unwrap_or(0.0), cost);
        site.offer.install_cost = cost;
        layout.sites.push(site);
    }
    let mut distances = file.costs;
    for (index, &demand) in file.demands.iter().enumerate() {
        let (name, row) = (format!("C{}", index + 1), &mut distances[index * file.sites.len()..][..file.sites.len()]);
        if demand == 0.0 && row.iter().any(|&cost| cost > 0.0) {
            return Err(InputError::new(
                path,
                format!("customer {}", index + 1),
                "its demand is 0, yet serving it has a cost",
            ));
        }
        // The flow is a round trip from the customer, so each way is half the unit cost.
        row.iter_mut().filter(|cost| **cost > 0.0).for_each(|cost| *cost /= 2.0 * demand);
        layout.flows.push(Flow::new(&name, &name, demand));
        layout.departments.push(Department::new(name));
    }
    layout.distances = Distances::Matrix(distances);
    Ok(Benchmark { layout, needs_capacity })
}
