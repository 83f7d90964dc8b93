//! All that the user has given and done since the server started.

use std::sync::Arc;

use conloc_formats::{Choice, Flag, FloorPlan, InputError, Loaded};
use serde_json::Value;

use crate::input::Input;
use crate::plant::Plant;

#[derive(Default)]
pub(crate) struct Session {
    input: Option<Input>,
    /// The readings that the reader offers, if it has asked.
    choices: Vec<Choice>,
    /// What the page shows of the files; null before there are any.
    pub reading: Value,
    pub plant: Option<Plant>,
    pub floor_plan: Option<Arc<FloorPlan>>,
    /// Counts the floor plans, so that a browser fetches a new one.
    pub floor_plans_given: u64,
    /// What was open before, so that opening something else loses no edit.
    pub set_aside: Option<Box<Session>>,
}

fn plant_of(input: &Input, Loaded { instance, mut notes, warnings, today, .. }: Loaded) -> Result<Plant, InputError> {
    let today = today.map(|list| list.priced(&instance, &mut notes)).transpose()?;
    Ok(Plant::new(instance, today, notes.iter().map(|note| input.plain_note(note)).collect(), warnings))
}

impl Session {
    /// Starts on another plant. The one before is set aside, unless that would push out one with edits for one without.
    pub fn open(&mut self, input: Input) {
        if self.plant.is_some() {
            let mut before = std::mem::take(self);
            self.floor_plans_given = before.floor_plans_given + 1;
            let earlier = before.set_aside.take().filter(|earlier| earlier.has_edits() && !before.has_edits());
            self.set_aside = earlier.or(Some(Box::new(before)));
        }
        self.read(input);
    }

    /// Changes places with what was set aside.
    pub fn go_back(&mut self) -> Result<(), String> {
        let mut earlier = *self.set_aside.take().ok_or("Nothing was open before.")?;
        earlier.floor_plans_given = self.floor_plans_given + 1;
        let left = std::mem::replace(self, earlier);
        self.set_aside = left.plant.is_some().then(|| Box::new(left));
        Ok(())
    }

    fn has_edits(&self) -> bool {
        self.plant.as_ref().is_some_and(Plant::can_undo)
    }

    /// Replaces the plant, or leaves none if the input has a fault.
    pub fn read(&mut self, input: Input) {
        let source = input.load();
        let plant = source.clone().and_then(|source| plant_of(&input, source));
        self.reading = input.describe(source.as_ref().ok(), plant.as_ref().err());
        self.choices = plant.as_ref().err().map_or_else(Vec::new, |fault| fault.choices.clone());
        self.plant = plant.ok();
        self.input = Some(input);
    }

    /// Reads the input again, in the way that the user chose.
    pub fn answer(&mut self, choice: usize) -> Result<(), String> {
        self.read_with(self.choices.get(choice).map(|choice| choice.flags.clone()))
    }

    /// Reads the input again, in the way that a warning offers. A plant with edits is set aside.
    pub fn heed(&mut self, warning: usize) -> Result<(), String> {
        self.read_with(self.plant.as_ref().and_then(|plant| Some(plant.warnings.get(warning)?.flags.clone())))
    }

    fn read_with(&mut self, flags: Option<Vec<Flag>>) -> Result<(), String> {
        let (Some(flags), Some(mut input)) = (flags, self.input.clone()) else {
            return Err("That question is no longer open.".into());
        };
        flags.iter().try_for_each(|flag| input.options.settings.set(flag.name, &flag.value))?;
        let floor_plan = self.floor_plan.clone();
        if self.has_edits() {
            self.open(input)
        } else {
            self.read(input)
        }
        self.floor_plan = floor_plan;
        Ok(())
    }

    pub fn plant(&mut self) -> Result<&mut Plant, String> {
        self.plant.as_mut().ok_or_else(|| "There is no plant yet.".into())
    }
}
