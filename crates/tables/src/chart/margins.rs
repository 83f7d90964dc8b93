//! Telling a chart's margins from places whose names are unknown.

use conloc_model::did_you_mean;
use conloc_sheets::Heading;

use crate::names::Names;

/// Labels of a row or column that describes the places, instead of being one.
const ATTRIBUTES: &str = "area areas size space footprint width height length depth x y headcount staff employees workers \
                          number no nr id code index rank floor level share m2 sqm sqft fläche";
const DESCRIBING: &str = "required needed floor of in the dept department sq m ft (";

/// A row or column whose label is no known name, with the numbers that it has across the named ones.
pub(super) struct Unnamed<'a> {
    pub label: &'a str,
    /// Each with the sum of the line that it crosses.
    pub values_and_sums: Vec<(f64, f64)>,
    /// It lies before the first named line or after the last.
    pub is_at_edge: bool,
    /// The names of its axis that have no line.
    pub absent: &'a Names,
}

impl Unnamed<'_> {
    fn is_like_a_name(&self) -> bool {
        !self.label.is_empty() && !did_you_mean(self.label, self.absent.list.iter().map(String::as_str)).is_empty()
    }

    /// Printed sums are often rounded.
    fn holds_sums(&self) -> bool {
        self.values_and_sums.iter().all(|(value, sum)| (value - sum).abs() <= 0.005 * sum)
    }

    fn counts_up(&self) -> bool {
        let counts_from = |first: f64| {
            self.values_and_sums.iter().enumerate().all(|(index, (value, _))| *value == first + index as f64)
        };
        self.values_and_sums.len() > 1 && (counts_from(0.0) || counts_from(1.0))
    }

    /// "Floor area:" and "Area (m²)" do; "Staging area" may be a place.
    fn describes_places(&self) -> bool {
        let heading = Heading::of(self.label);
        let is_describing =
            |word: &String| [ATTRIBUTES, DESCRIBING].iter().any(|list| conloc_sheets::is_among(word, list));
        heading.unit.other.is_some_and(|measure| measure != "a time")
            || heading.mentions(ATTRIBUTES) && (heading.stem.iter().all(is_describing) || self.label.ends_with(':'))
            || self.label == "%"
    }

    /// Why the line is no part of the chart, if that is plain.
    pub fn reason_to_skip(&self) -> Option<&'static str> {
        match () {
            () if self.values_and_sums.iter().all(|(value, _)| *value == 0.0) => {
                Some("it has no known name and no numbers but 0")
            }
            () if !self.is_at_edge || self.is_like_a_name() => None,
            () if self.holds_sums() => Some("it holds the sums of the others"),
            () if self.label.is_empty() && self.counts_up() => Some("it only numbers the others"),
            () if self.describes_places() => Some("it describes the places, and is none of them"),
            () => None,
        }
    }
}
