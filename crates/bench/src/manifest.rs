//! `bench-instances/`: the frozen design, as parameters and checksums.

use std::path::Path;

use conloc::formats::{instance_to_json, write_together};
use conloc::generator::Size;
use sha2::{Digest, Sha256};

use crate::error::Result;

pub const DEFAULT_SEED: u64 = 1;

pub fn write(folder: &Path) -> Result<()> {
    let mut manifest = String::from("name,size,departments,sites,options,capacity_ratio,seed,sha256\n");
    let mut files = Vec::new();
    for row in Size::ALL.into_iter().flat_map(Size::rows) {
        let recipe = row.recipe(DEFAULT_SEED, 0);
        let json = instance_to_json(&recipe.generate()?);
        let shape = format!("{},{},{},{}", row.size.as_str(), row.departments, row.sites, row.options);
        manifest +=
            &format!("{},{shape},{},{},{:x}\n", row.name(), recipe.capacity_ratio, recipe.seed, Sha256::digest(&json));
        if row.size == Size::Small {
            files.push((folder.join(row.name() + ".json"), json));
        }
    }
    files.push((folder.join("manifest.csv"), manifest));
    Ok(write_together(&files)?)
}
