//! The arguments that say what the instance is, shared by `solve` and `check`.

use std::path::Path;

use conloc::formats::{ReadOptions, Source};
use conloc::{Capacity, Instance};

use super::Failure;

#[derive(Clone, Copy, clap::ValueEnum)]
enum CapacityArgument {
    Discrete,
    Continuous,
}

#[derive(clap::Args)]
pub struct InputArguments {
    /// Sizes from each site's options, or any size at a price per unit [default: discrete]
    #[arg(long, value_enum)]
    capacity: Option<CapacityArgument>,
    /// The capacity of every site, for OR-Library files that leave it open
    #[arg(long, value_name = "N")]
    site_capacity: Option<f64>,
}

impl InputArguments {
    /// `usual_capacity` applies unless `--capacity` is given.
    pub fn load(&self, input: &Path, usual_capacity: Option<Capacity>) -> Result<Instance, Failure> {
        let mut options = ReadOptions::default();
        options.site_capacity = self.site_capacity;
        let mut source = Source::read(input, &options)?;
        source.layout.capacity = match self.capacity {
            Some(CapacityArgument::Discrete) => Capacity::Discrete,
            Some(CapacityArgument::Continuous) => Capacity::Continuous,
            None => usual_capacity.unwrap_or_default(),
        };
        Ok(source.validate()?)
    }
}
