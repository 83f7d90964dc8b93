//! One flag for each setting that describes the plant or its files.

use crate::formats::{PlantSettings, SETTINGS, Setting};
use clap::{Arg, ArgAction, ArgMatches, Command, Error};

pub struct PlantFlags(pub PlantSettings);

fn flag(setting: &'static Setting) -> Arg {
    let flag = Arg::new(setting.name)
        .long(setting.name)
        .value_name(setting.placeholder)
        .help(setting.help)
        .help_heading(setting.group)
        .value_parser(|text: &str| setting.check(text).map(|()| text.to_owned()))
        // A later value replaces an earlier one, so the flags that a question offers can be added to any command line.
        .action(ArgAction::Append);
    // `--anywhere=no` overrides a settings table.
    if setting.is_switch() { flag.num_args(0..=1).require_equals(true).default_missing_value("yes") } else { flag }
}

impl clap::Args for PlantFlags {
    fn augment_args(command: Command) -> Command {
        command.args(SETTINGS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for PlantFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let mut flags = Self(PlantSettings::default());
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        for setting in SETTINGS {
            for text in matches.get_many::<String>(setting.name).into_iter().flatten() {
                self.0
                    .set(setting.name, text)
                    .map_err(|cause| Error::raw(clap::error::ErrorKind::InvalidValue, cause))?;
            }
        }
        Ok(())
    }
}
