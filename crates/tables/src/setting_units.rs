//! A unit beside a setting's value, such as "per mile", against the units of the plant.

use conloc_sheets::{Choice, Flag, InputError, Length, Notes, Unit, words_of};

use crate::settings::{ALPHA, MAX_DISTANCE, PlantSettings, Setting};

pub(crate) struct StatedUnit {
    pub setting: Setting,
    pub text: String,
    /// An error that still lacks its cause.
    pub place: InputError,
}

impl StatedUnit {
    /// For an input whose own units are not known.
    pub fn unheeded(&self) -> InputError {
        self.place.because(format!("{} counts as it stands, whatever its unit {:?}", self.setting.name, self.text))
    }

    /// Lengths are converted to those of the `plant`. Whatever else differs is a question.
    pub fn apply(&self, plant: &Unit, settings: &mut PlantSettings, notes: &mut Notes) -> Result<(), InputError> {
        let (name, words) = (self.setting.name, words_of(&self.text));
        let Some(value) = settings.number(self.setting) else { return Ok(()) };
        let length =
            words.iter().find_map(|word| Length::named(word)).filter(|_| [ALPHA, MAX_DISTANCE].contains(&self.setting));
        let others: Vec<_> = words
            .iter()
            .filter(|word| *word != "per" && (length.is_none() || Length::named(word).is_none()))
            .cloned()
            .collect();
        let own = Unit::in_heading(&[vec!["cost".into()], others].concat());
        let converted = match length.zip(plant.length) {
            Some((own, common)) if self.setting == ALPHA => common.convert(value, own),
            Some((own, common)) => own.convert(value, common),
            None => value,
        };
        let flag = |value: f64| Flag::new(name, value.to_string());
        let differ =
            |own: Option<&str>, common: Option<&str>| own.zip(common).is_some_and(|(own, common)| own != common);
        let has_a_factor = own.multiple.is_some()
            || words.iter().any(|word| word.parse::<u64>().is_ok_and(|count| count != 1) || word.starts_with("cent"));
        if has_a_factor || differ(own.goods, plant.goods) || differ(own.currency, plant.currency) {
            let cause = format!(
                "{name} is {value} {:?}, which is not the unit of the other tables; give --{name} in theirs",
                self.text
            );
            let multiplied = own
                .multiple
                .filter(|_| self.setting != ALPHA)
                .map(|multiple| Choice::new(flag(converted * multiple), "the other tables are not in such multiples"));
            return Err(self.place.because(cause).asking(
                multiplied.into_iter().chain([Choice::new(flag(converted), "the number counts as it stands")]),
            ));
        }
        if let Some(common) = plant.length.filter(|_| converted != value) {
            notes.note(self.place.because(format!(
                "converted to {}, since distances are in {}",
                flag(converted),
                common.name
            )));
            *settings = PlantSettings::of_flags(&[flag(converted)]).over(settings);
        } else if let (Some(own), None) = (length, plant.length) {
            notes.note(self.place.because(format!("the distances state no unit, so they are taken as {}", own.name)));
        }
        Ok(())
    }
}
