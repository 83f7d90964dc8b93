//! Sizes that stand side by side on one row, instead of one to a row.

use conloc_sheets::{Cell, Heading, Unit, is_among, words_of};

use super::header::{Headed, Header};
use super::roles::Role;
use crate::numbers::is_number;
use crate::vocabulary::{CAPACITY, COST, Column, is_year};

/// Columns that differ by one of these are versions of one size, not sizes to choose from.
const VERSIONS: &str = "old new current existing today planned future actual estimated min max net gross before after";
const FIELD_WORDS: &str = "capacity cap size throughput cost costs price capex investment fixed build building of for at ( added additional extra";

/// The columns of each size, or nothing if the header has at most one.
pub(super) fn side_by_side<'a>(header: &Header<'a>, named_sizes: &[(String, Cell)]) -> Vec<Role<'a>> {
    let numeric: Vec<_> =
        header.columns.iter().filter(|column| column.sample.is_empty() || column.has_numbers()).collect();
    let fitting = |field: Column| -> Vec<_> {
        let fits =
            |column: &&Headed| field.fit(&column.heading).is_some() && field.contradiction(&column.heading).is_none();
        numeric.iter().copied().filter(fits).collect()
    };
    let (capacities, costs) = (fitting(CAPACITY), fitting(COST));
    // Under "Size 100" and "Size 250" stand prices, unless other columns hold those.
    let only_heads_prices = costs.is_empty() && capacities.iter().all(|column| capacity_in_heading(column).is_some());
    let sizes = if capacities.is_empty() || only_heads_prices {
        under_their_capacities(&numeric, named_sizes)
    } else {
        in_pairs(&capacities, &costs)
    };
    let numbered = sizes.into_iter().enumerate();
    numbered.flat_map(|(size, roles)| roles.map(|role| Role { size: Some(size), ..role })).collect()
}

/// What tells a column from its like, such as "small" or "2".
fn qualifier(heading: &Heading) -> Vec<&str> {
    let words = heading.words.iter().map(String::as_str).take_while(|word| *word != "per");
    words
        .filter(|word| {
            !is_among(word, FIELD_WORDS)
                && (word.len() == 1 && word.is_ascii() && *word != "$" || !Unit::explains(word))
        })
        .collect()
}

/// `Capacity 1, Cost 1, Capacity 2, Cost 2`, or the same two headings over and over.
fn in_pairs<'a>(capacities: &[&Headed<'a>], costs: &[&Headed<'a>]) -> Vec<[Role<'a>; 2]> {
    let is_version =
        |column: &&Headed| qualifier(&column.heading).iter().any(|word| is_among(word, VERSIONS) || is_year(word));
    if capacities.len() < 2 || capacities.len() != costs.len() || capacities.iter().any(is_version) {
        return Vec::new();
    }
    let mut left = costs.to_vec();
    let pair = |capacity: &&Headed<'a>| {
        let partner = left.iter().position(|cost| qualifier(&cost.heading) == qualifier(&capacity.heading))?;
        Some([Role::new(CAPACITY, capacity), Role::new(COST, left.remove(partner))])
    };
    capacities.iter().map(pair).collect::<Option<_>>().unwrap_or_else(|| as_neighbours(capacities, costs))
}

/// `Fixed cost, Low capacity, Fixed cost, High capacity`: the costs have one heading, and each stands beside its size.
fn as_neighbours<'a>(capacities: &[&Headed<'a>], costs: &[&Headed<'a>]) -> Vec<[Role<'a>; 2]> {
    let pairs = || capacities.iter().zip(costs);
    let are_neighbours =
        pairs().all(|(capacity, cost)| capacity.position.abs_diff(cost.position) == 1 && cost.text == costs[0].text);
    pairs()
        .filter(|_| are_neighbours)
        .map(|(capacity, cost)| [Role::new(CAPACITY, capacity), Role::new(COST, cost)])
        .collect()
}

/// The number in `250`, `Cost 250`, `250 pallets` or `Large (250)`.
fn capacity_in_heading(column: &Headed) -> Option<Cell> {
    let text = &column.text;
    let (start, end) = (text.find(|c: char| c.is_ascii_digit())?, text.rfind(|c: char| c.is_ascii_digit())?);
    let number = Cell::from_text(&text[start..=end]).filter(is_number)?;
    let others = words_of(&format!("{} {}", &text[..start], &text[end + 1..]));
    let says_size = |word: &String| {
        is_among(word, FIELD_WORDS) || is_among(word, "per small medium large door units") || Unit::explains(word)
    };
    others.iter().all(says_size).then_some(number)
}

/// Costs under headings that give the capacity, or that name a size whose capacity another table gives.
fn under_their_capacities<'a>(columns: &[&Headed<'a>], named_sizes: &[(String, Cell)]) -> Vec<[Role<'a>; 2]> {
    let size = |column: &Headed<'a>, capacity: Cell| {
        [Role { constant: Some(capacity), ..Role::new(CAPACITY, column) }, Role::new(COST, column)]
    };
    let by_name = |column: &&Headed<'a>| {
        let is_meant = |(name, _): &&(String, Cell)| qualifier(&Heading::of(name)) == qualifier(&column.heading);
        let (_, capacity) = named_sizes.iter().find(is_meant).filter(|_| !qualifier(&column.heading).is_empty())?;
        Some(size(column, capacity.clone()))
    };
    if !named_sizes.is_empty() {
        return columns.iter().filter_map(by_name).collect();
    }
    let headed: Vec<_> = columns.iter().filter_map(|column| Some((*column, capacity_in_heading(column)?))).collect();
    // "Cost 1, Cost 2" and "Cost 2026, Cost 2027" give no capacities. A round 2000 beside 1000 does.
    let are_numbered = headed.iter().zip(1..).all(|((_, number), count)| number.text() == count.to_string());
    if headed.len() < 2 || are_numbered || headed.iter().all(|(_, number)| is_year(&number.text())) {
        return Vec::new();
    }
    headed.into_iter().map(|(column, capacity)| size(column, capacity)).collect()
}
