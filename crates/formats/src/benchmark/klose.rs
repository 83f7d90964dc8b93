//! The files of Klose and Görtz: depots and customers in sections, then a matrix or a formula for the costs.

use conloc_model::Problem;
use conloc_sheets::InputError;

use super::facilities::Facilities;
use super::tokens::Tokens;

const FORMULA: &str = "c= d_eucli(a,b) * 0.01";
const COST_PER_DISTANCE: f64 = 0.01;
/// The published optima are those of costs rounded to four decimals.
const STEPS_PER_UNIT_OF_COST: f64 = 1e4;

/// A section with a line of headings.
struct List {
    section: &'static str,
    /// What precedes its number of rows at the top of the file.
    count_label: &'static str,
    /// How the headings start, up to the two coordinates.
    headings: &'static [&'static str],
}

const DEPOTS: List =
    List { section: "[DEPOTS]", count_label: "#depot sites:", headings: &["capacity", "fixcost", "varcost", "x", "y"] };
const CUSTOMERS: List = List { section: "[CUSTOMERS]", count_label: "#customers:", headings: &["demand", "x", "y"] };

pub(super) fn read(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    let mut file = Facilities::default();
    for row in DEPOTS.lines(tokens)?.into_iter().skip(1) {
        tokens.words = row.split_whitespace();
        file.sites.push((Some(tokens.number("a capacity")?), tokens.number("a fixed cost")?));
        if tokens.number("a variable cost")? != 0.0 {
            let cause = "varcost is not 0, and the format does not say whether the matrix includes it";
            return Err(tokens.error(row, cause.into()));
        }
    }
    for row in CUSTOMERS.lines(tokens)?.into_iter().skip(1) {
        tokens.words = row.split_whitespace();
        file.demands.push(tokens.number("a demand")?);
    }
    file.costs = match (tokens.text.split_once("[MATRIX]"), tokens.text.split_once("[COSTMATRIX]")) {
        (Some((_, matrix)), _) => listed_costs(tokens, matrix, &file)?,
        (None, Some((_, formula))) => computed_costs(tokens, formula, &file)?,
        (None, None) => {
            return Err(InputError::new(tokens.path, "", "the section [MATRIX] is missing, and so is [COSTMATRIX]"));
        }
    };
    Ok(file)
}

fn listed_costs<'a>(tokens: &mut Tokens<'a>, matrix: &'a str, file: &Facilities) -> Result<Vec<f64>, InputError> {
    let (sites, customers) = (file.sites.len(), file.demands.len());
    tokens.words = matrix.split_whitespace();
    let dim = tokens.word("Dim")?;
    if tokens.shape()? != (sites, customers) {
        let cause = format!("the matrix does not match the {sites} depots and {customers} customers listed");
        return Err(tokens.error(dim, cause));
    }
    tokens.site_rows(sites, customers)
}

fn computed_costs(tokens: &mut Tokens, formula: &str, file: &Facilities) -> Result<Vec<f64>, InputError> {
    let letters = |text| str::chars(text).filter(|letter| !letter.is_whitespace());
    if !letters(formula).eq(letters(FORMULA)) {
        let found: String = formula.trim().chars().take(60).collect();
        let cause = format!("without a [MATRIX], the file must end in the formula {FORMULA:?}, but has {found:?}");
        return Err(tokens.error(formula.trim_start(), cause));
    }
    Problem::check_size(file.demands.len(), file.sites.len())
        .map_err(|error| InputError::new(tokens.path, "", error.cause))?;
    let depots = DEPOTS.places(tokens)?;
    let customers = CUSTOMERS.places(tokens)?;
    let mut costs = Vec::with_capacity(depots.len() * customers.len());
    for (index, (&(x, y), demand)) in customers.iter().zip(&file.demands).enumerate() {
        for (depot_x, depot_y) in &depots {
            let cost = COST_PER_DISTANCE * demand * (x - depot_x).hypot(y - depot_y);
            let rounded = (cost * STEPS_PER_UNIT_OF_COST).round() / STEPS_PER_UNIT_OF_COST;
            // An infinite cost would pass for a forbidden pair.
            if !rounded.is_finite() {
                return Err(InputError::new(tokens.path, format!("customer {}", index + 1), "its costs are too large"));
            }
            costs.push(rounded);
        }
    }
    tokens.words = tokens.text[..0].split_whitespace();
    Ok(costs)
}

impl List {
    /// The headings, and then the rows.
    fn lines<'a>(&self, tokens: &Tokens<'a>) -> Result<Vec<&'a str>, InputError> {
        let missing = || InputError::new(tokens.path, "", format!("the section {} is missing", self.section));
        let (_, rest) = tokens.text.split_once(self.section).ok_or_else(missing)?;
        let lines = rest.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        Ok(lines.take_while(|line| !line.starts_with('[')).collect())
    }

    /// Each row's x and y. No matrix vouches for these rows, so the headings and the stated count must.
    fn places(&self, tokens: &mut Tokens) -> Result<Vec<(f64, f64)>, InputError> {
        let lines = self.lines(tokens)?;
        let Some((headings, rows)) = lines.split_first() else {
            return Err(InputError::new(tokens.path, "", format!("the section {} is empty", self.section)));
        };
        let mut found = headings.split_whitespace().map(str::to_lowercase);
        if !self.headings.iter().all(|heading| found.next().is_some_and(|word| word.starts_with(heading))) {
            return Err(tokens.error(headings, format!("expected the headings {}", self.headings.join(" "))));
        }
        if let Some((_, rest)) = tokens.text.split_once(self.count_label) {
            let digits = rest.trim_start().split(|letter: char| !letter.is_ascii_digit()).next().unwrap_or_default();
            if digits.parse().is_ok_and(|stated: usize| stated != rows.len()) {
                let cause =
                    format!("{} {digits} is stated, but {} has {} rows", self.count_label, self.section, rows.len());
                return Err(tokens.error(rest, cause));
            }
        }
        let mut places = Vec::new();
        for row in rows {
            tokens.words = row.split_whitespace();
            tokens.numbers(self.headings.len() - 2, "a value")?;
            if tokens.words.clone().count() < 2 {
                return Err(tokens.error(row, "the row has no x and y".into()));
            }
            places.push((tokens.coordinate()?, tokens.coordinate()?));
        }
        Ok(places)
    }
}
