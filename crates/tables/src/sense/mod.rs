//! A look at the assembled plant, as an engineer would take it. It does not matter which kind of file it came from.

mod amounts;
mod places;
mod prices;
mod rules;

use std::collections::HashMap;
use std::path::Path;

use conloc_model::{Instance, Item};
use conloc_sheets::InputError;

pub use rules::note_surprises;

use crate::reading::TableReading;
use crate::settings::PlantSettings;

/// What is known about a plant beside its instance.
pub struct Doubts<'a> {
    pub instance: &'a Instance,
    pub path: &'a Path,
    pub settings: &'a PlantSettings,
    /// The rows that items came from.
    pub places: &'a HashMap<Item, InputError>,
    /// Empty unless it came from tables. Only then can flags say how to read it.
    pub readings: &'a [TableReading],
    /// See [`Plant`](crate::Plant).
    pub is_priced: bool,
    pub takes_install_cost: bool,
    pub has_unit_of_length: bool,
}

impl Doubts<'_> {
    /// The warnings, each with the other readings as its choices.
    pub fn all(&self) -> Vec<InputError> {
        let of_places = self.about_places();
        // A place that is far off also makes moving dear.
        let of_alpha = self.negligible_building().filter(|_| of_places.is_empty());
        let single = [
            self.nothing_to_route(),
            self.sums_among_the_demands(),
            self.kind_of_sums(),
            self.years_as_capacity(),
            self.free_sites(),
            of_alpha,
        ];
        of_places.into_iter().chain(single.into_iter().flatten()).chain(self.about_rules()).collect()
    }

    fn of_the_whole(&self, cause: impl Into<String>) -> InputError {
        InputError::new("", "", cause)
    }

    fn at(&self, item: Item, cause: impl Into<String>) -> InputError {
        match self.places.get(&item) {
            Some(place) => place.because(cause),
            None => InputError::new(self.path, item.to_string(), cause),
        }
    }

    fn is_from_tables(&self) -> bool {
        !self.readings.is_empty()
    }
}
