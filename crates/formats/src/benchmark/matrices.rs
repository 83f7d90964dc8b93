//! The formats that list every cost after two counts.

use conloc_sheets::InputError;

use super::facilities::Facilities;
use super::tokens::Tokens;

pub(super) fn or_library(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    let (sites, customers) = tokens.shape()?;
    let mut file = Facilities::default();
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

pub(super) fn holmberg(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    let (sites, customers) = tokens.shape()?;
    let mut file = Facilities { single_source: true, ..Facilities::default() };
    for _ in 0..sites {
        file.sites.push((Some(tokens.number("a capacity")?), tokens.number("a fixed cost")?));
    }
    file.demands = tokens.numbers(customers, "a demand")?;
    file.costs = tokens.site_rows(sites, customers)?;
    Ok(file)
}

pub(super) fn avella_boccia(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    let start = tokens.here();
    let (sites, customers) = tokens.shape()?;
    // The length tells the order of unequal counts. But whoever swapped them may have turned the matrix too.
    if sites != customers && tokens.words.clone().count() == sites + 2 * customers + sites * customers {
        let cause = format!(
            "the counts are sites and then customers, but the file's length fits {customers} sites and {sites} \
             customers. If its costs have one row per site, swap the two counts"
        );
        return Err(tokens.error(start, cause));
    }
    let demands = tokens.numbers(customers, "a demand")?;
    let capacities = tokens.numbers(sites, "a capacity")?;
    let fixed_costs = tokens.numbers(sites, "a fixed cost")?;
    Ok(Facilities {
        sites: capacities.into_iter().map(Some).zip(fixed_costs).collect(),
        demands,
        costs: tokens.site_rows(sites, customers)?,
        costs_are_per_unit: true,
        ..Facilities::default()
    })
}

pub(super) fn ufl_library(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    if let Some(titled) = tokens.text.trim_start().strip_prefix("FILE:") {
        tokens.words = titled.split_once('\n').map_or("", |(_, rest)| rest).split_whitespace();
    }
    let (sites, customers) = tokens.shape()?;
    tokens.number("the 0 after the counts")?;
    let mut file =
        Facilities { demands: vec![1.0; customers], costs: vec![0.0; sites * customers], ..Facilities::default() };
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
