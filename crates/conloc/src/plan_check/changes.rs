//! Which of a plan's settings make another problem of the input, found by reading it without them.

use conloc_formats::Input;
use conloc_formats::{Flag, PlantSettings, ReadOptions};
use conloc_model::Layout;

/// Each trial reads the input again. Settings beyond these count as changes if any does.
const MAX_TRIALS: usize = 32;

/// `checked` is the input as read with `options` over `recorded`. The result is empty if `options` alone give the same.
pub(super) fn made_by(
    recorded: &PlantSettings,
    input: Input,
    options: &ReadOptions,
    checked: &Layout,
) -> PlantSettings {
    let read_with = |flags: &[Flag]| {
        let mut options = options.clone();
        options.settings = options.settings.over(&PlantSettings::of_flags(flags));
        input.can_be_read_again(&options).then(|| input.read(&options).ok())?
    };
    let given = options.settings.flags();
    let mut suspects = options.settings.over(recorded).flags();
    suspects.retain(|flag| !given.contains(flag));
    if suspects.is_empty() {
        return PlantSettings::default();
    }
    if let Some(unchanged) = read_with(&[]) {
        if unchanged.layout == *checked {
            return PlantSettings::default();
        }
        // A plan also records the input's own settings table.
        let stated = unchanged.settings.flags();
        suspects.retain(|flag| !stated.contains(flag));
    }
    for index in (0..suspects.len().min(MAX_TRIALS)).rev() {
        let others = [&suspects[..index], &suspects[index + 1..]].concat();
        if !others.is_empty() && read_with(&others).is_some_and(|source| source.layout == *checked) {
            suspects = others;
        }
    }
    // The input changed all the same, so the verdict must not be that nothing did.
    if suspects.is_empty() { recorded.clone() } else { PlantSettings::of_flags(&suspects) }
}
