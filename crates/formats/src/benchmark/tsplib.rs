//! TSPLIB's points as a p-median problem: each is a site and a customer of weight 1, and distances are rounded down.

use std::collections::HashSet;

use conloc_model::{Metric, Point, Problem, number_fault};

use super::facilities::{Facilities, Place};
use super::tokens::Tokens;
use conloc_sheets::InputError;

const POINTS: &str = "NODE_COORD_SECTION";
const DISTANCE: &str = "EDGE_WEIGHT_TYPE";
const END: &str = "EOF";
/// Each key with its only value that is read rightly, and what that means.
const REQUIRED_VALUES: [(&str, &str, &str); 4] = [
    ("TYPE", "TSP", "plain points"),
    (DISTANCE, "EUC_2D", "straight lines in a plane"),
    ("EDGE_WEIGHT_FORMAT", "FUNCTION", "distances that follow from coordinates"),
    ("NODE_COORD_TYPE", "TWOD_COORDS", "points in a plane"),
];
const REMARKS: [&str; 3] = ["NAME", "COMMENT", "DISPLAY_DATA_TYPE"];

/// A file with a matrix counts too, so that it is refused by name.
pub(super) fn is_marked(text: &str) -> bool {
    lines(text).any(|line| has_key(line, POINTS) || has_key(line, "EDGE_WEIGHT_SECTION"))
}

pub(super) fn read(tokens: &mut Tokens) -> Result<Facilities, InputError> {
    let mut lines = lines(tokens.text);
    let dimension = read_header(tokens, &mut lines)?;
    let places = read_places(tokens, &mut lines)?;
    if let Some(line) = lines.find(|line| !has_key(line, END)) {
        return Err(tokens.error(line, format!("more data after {END}")));
    }
    tokens.words = tokens.text[..0].split_whitespace();
    let count = places.len();
    if let Some((stated, line)) = dimension.filter(|&(stated, _)| stated != count) {
        return Err(tokens.error(line, format!("DIMENSION is {stated}, but {POINTS} has {count} rows")));
    } else if count == 0 {
        return Err(InputError::new(tokens.path, "", format!("{POINTS} has no rows")));
    }
    Problem::check_size(count, count)
        .map_err(|error| InputError::new(tokens.path, "", format!("{count} points are too many: {}", error.cause)))?;
    let mut costs = Vec::with_capacity(count * count);
    for from in &places {
        costs.extend(places.iter().map(|to| Metric::Euclidean.distance(from.point, to.point).floor()));
    }
    Ok(Facilities {
        sites: vec![(None, 0.0); count],
        demands: vec![1.0; count],
        costs,
        places,
        ..Facilities::default()
    })
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty())
}

fn key_and_value(line: &str) -> (&str, &str) {
    let (key, rest) =
        line.split_at(line.find(|letter: char| letter == ':' || letter.is_whitespace()).unwrap_or(line.len()));
    (key, rest.trim_start().trim_start_matches(':').trim_start())
}

fn has_key(line: &str, key: &str) -> bool {
    key_and_value(line).0.eq_ignore_ascii_case(key)
}

/// Reads up to the points. Returns their number, with the line that states it.
fn read_header<'a>(
    tokens: &Tokens<'a>,
    lines: &mut impl Iterator<Item = &'a str>,
) -> Result<Option<(usize, &'a str)>, InputError> {
    let (mut dimension, mut states_distance) = (None, false);
    for line in lines {
        let value = key_and_value(line).1;
        if has_key(line, POINTS) && value.is_empty() {
            let cause = format!("no {DISTANCE} comes before the points, so their distances are unknown");
            return if states_distance { Ok(dimension) } else { Err(tokens.error(line, cause)) };
        } else if has_key(line, "DIMENSION") {
            dimension = Some((value.parse().map_err(|_| tokens.unexpected(value, "a number of points"))?, line));
        } else if let Some((key, required, meaning)) = REQUIRED_VALUES.into_iter().find(|row| has_key(line, row.0)) {
            // A remark may follow, as in "TSP (M. Hofmeister)".
            if !has_key(value, required) {
                return Err(tokens.unexpected(value, &format!("the {key} {required}, since only {meaning} are read")));
            }
            states_distance |= key == DISTANCE;
        } else if !REMARKS.iter().any(|key| has_key(line, key)) {
            return Err(tokens.unexpected(line, &format!("{POINTS} or a key of a TSPLIB file of plain points")));
        }
    }
    Err(InputError::new(tokens.path, "", format!("the section {POINTS} is missing")))
}

/// Reads up to `EOF`, which may be missing.
fn read_places<'a>(
    tokens: &mut Tokens<'a>,
    lines: &mut impl Iterator<Item = &'a str>,
) -> Result<Vec<Place>, InputError> {
    let (mut places, mut ids) = (Vec::new(), HashSet::new());
    for line in lines.take_while(|line| !has_key(line, END)) {
        let first = key_and_value(line).0;
        if first.to_ascii_uppercase().ends_with("_SECTION") {
            return Err(tokens.unexpected(first, &format!("{END}, since only plain points are read")));
        } else if line.split_whitespace().count() != 3 {
            return Err(tokens.unexpected(line, "a point's id, x and y"));
        }
        tokens.words = line.split_whitespace();
        let id = tokens.count("an id")?;
        let point = Point { x: tokens.coordinate()?, y: tokens.coordinate()? };
        let repeated = (!ids.insert(id)).then(|| format!("an earlier point has the id {id} too"));
        if let Some(cause) = repeated.or(number_fault(point.x, "x", true)).or(number_fault(point.y, "y", true)) {
            return Err(tokens.error(line, cause));
        }
        places.push(Place { id, point });
    }
    Ok(places)
}
