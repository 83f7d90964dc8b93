//! Tells a file's format from its content, or asks.

use std::path::Path;

use super::facilities::Facilities;
use super::reader::read;
use super::tsplib;
use conloc_sheets::{Choice, Flag, InputError};
use conloc_tables::BenchmarkFormat;

/// One of the formats that hold two counts and then the same amount of numbers.
struct Order {
    format: BenchmarkFormat,
    meaning: &'static str,
    /// For so many sites and customers, the lengths of the lists after the counts. Each list starts a line.
    lists: fn(usize, usize) -> Vec<usize>,
}

const OR_LIBRARY: Order = Order {
    format: BenchmarkFormat::Orlib,
    meaning: "OR-Library's order (sites, then each customer's demand and costs)",
    lists: |sites, customers| [vec![2 * sites], vec![1 + sites; customers]].concat(),
};
const HOLMBERG: Order = Order {
    format: BenchmarkFormat::Holmberg,
    meaning: "Holmberg's order (sites, all demands, then each site's costs)",
    lists: |sites, customers| [vec![2 * sites, customers], vec![customers; sites]].concat(),
};
const AVELLA_BOCCIA: Order = Order {
    format: BenchmarkFormat::AvellaBoccia,
    meaning: "Avella and Boccia's order (demands, capacities, fixed costs, then each site's costs per unit)",
    lists: |sites, customers| [vec![customers, sites, sites], vec![customers; sites]].concat(),
};

/// `None` if the text is nothing like a benchmark file.
pub(super) fn recognise_and_read(path: &Path, text: &str) -> Option<Result<Facilities, InputError>> {
    let mut counts = text.split_whitespace().map_while(|word| word.parse::<u32>().ok());
    if text.trim_start().starts_with("FILE:") {
        Some(read(path, text, BenchmarkFormat::Ufllib))
    } else if is_graph(text) {
        let cause = "format not recognised: the file looks like a list of edges, which does not say what to solve";
        Some(Err(InputError::new(path, "", cause).asking([choice(BenchmarkFormat::Pmed, "a p-median problem")])))
    } else if let Some((sites, customers)) = counts.next().zip(counts.next()) {
        Some(read_unmarked(path, text, sites, customers))
    } else if text.contains("[DEPOTS]") {
        Some(read(path, text, BenchmarkFormat::Klose))
    } else if tsplib::is_marked(text) {
        Some(read(path, text, BenchmarkFormat::Tsplib))
    } else if !text.trim().is_empty() && text.split_whitespace().all(|word| word.parse::<f64>().is_ok()) {
        let cause = "format not recognised: the file holds only numbers, but does not start with the counts of \
                     sites and customers, as an OR-Library file does";
        Some(Err(InputError::new(path, "", cause)))
    } else {
        None
    }
}

fn choice(format: BenchmarkFormat, meaning: &str) -> Choice {
    Choice::new(Flag::new("format", format.name()), meaning)
}

/// Whether three counts are followed by as many triples as the second says.
fn is_graph(text: &str) -> bool {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let counts: Option<Vec<u32>> = first_line.split_whitespace().map(|word| word.parse().ok()).collect();
    matches!(counts.as_deref(), Some(&[nodes, edges, _])
        if nodes > 1 && text.split_whitespace().count() as u64 == 3 + 3 * u64::from(edges))
}

/// OR-Library's files have no marker, and many other formats start with two counts too. The length rules most out.
fn read_unmarked(path: &Path, text: &str, sites: u32, customers: u32) -> Result<Facilities, InputError> {
    let expected = 2 + 2 * u128::from(sites) + u128::from(customers) * (1 + u128::from(sites));
    let found = text.split_whitespace().count();
    let file = read(path, text, BenchmarkFormat::Orlib).map_err(|error| {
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
    })?;
    confirm_order(path, text, &file).map(|()| file)
}

/// Three formats have the same length, and only their line breaks tell them apart. Asks unless these single out
/// OR-Library's order, in which `file` was read.
fn confirm_order(path: &Path, text: &str, file: &Facilities) -> Result<(), InputError> {
    let (sites, customers) = (file.sites.len(), file.demands.len());
    if sites == 0 || customers == 0 || file.sites.iter().any(|(capacity, _)| capacity.is_none()) {
        return Ok(());
    }
    let starts_line: Vec<bool> = text
        .split(['\n', '\r'])
        .flat_map(|line| line.split_whitespace().enumerate())
        .map(|(index, _)| index == 0)
        .collect();
    let fits = |order: &&Order| {
        let mut position = 2;
        (order.lists)(sites, customers).into_iter().all(|length| {
            position += length;
            starts_line[position - length]
        })
    };
    // With one customer, Holmberg's order is OR-Library's.
    let orders: &[Order] =
        if customers == 1 { &[OR_LIBRARY, AVELLA_BOCCIA] } else { &[OR_LIBRARY, HOLMBERG, AVELLA_BOCCIA] };
    let fitting: Vec<_> = orders.iter().filter(fits).collect();
    let evidence = match fitting[..] {
        [only] if only.format == BenchmarkFormat::Orlib => return Ok(()),
        [only] => format!("its line breaks are those of --format {}", only.format.name()),
        _ => "its line breaks do not tell which it is".into(),
    };
    let cause = format!("the file has as many numbers as several formats call for, and {evidence}");
    Err(InputError::new(path, "", cause).asking(orders.iter().map(|order| choice(order.format, order.meaning))))
}
