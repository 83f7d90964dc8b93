//! Checks a stored plan against an input. The command and the Python package share it.

mod changes;
mod claims;

use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use conloc_formats::Input;
use conloc_formats::{InputError, InputFile, PlanFile, PlantSettings, ReadOptions};
use conloc_model::Instance;
use conloc_proof::ProofError;
use conloc_report::plan::explain_violation;

use crate::proof::verify_proof;

pub use claims::Certified;

const MAX_LISTED: usize = 20;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    #[error(transparent)]
    Unreadable(#[from] InputError),
    /// The plan is not what it says.
    #[error("{0}")]
    Failed(String),
}

/// A plan that has passed the checker. It prints as `conloc check` says so.
#[derive(Debug)]
#[non_exhaustive]
pub struct ValidPlan {
    pub cost: f64,
    /// The plan's own settings that make another problem of the input and the flags.
    pub changes: PlantSettings,
    applied: PlantSettings,
}

impl fmt::Display for ValidPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "The plan is valid and costs {}.{}", self.cost, about_settings(&self.applied, &self.changes))
    }
}

/// Each sentence starts a line.
fn about_settings(applied: &PlantSettings, changes: &PlantSettings) -> String {
    [("Checked with", applied), ("These settings come from the plan and change the input:", changes)]
        .into_iter()
        .filter(|(_, settings)| !settings.is_empty())
        .map(|(lead, settings)| format!("\n{lead} {}", printable(settings)))
        .collect()
}

fn printable(settings: &PlantSettings) -> String {
    settings.to_string().replace(char::is_control, " ")
}

pub struct PlanCheck<'a> {
    input: Input<'a>,
    /// As the user gave them, without the plan's settings.
    options: &'a ReadOptions,
    path: PathBuf,
    file: PlanFile,
    recorded: PlantSettings,
}

impl<'a> PlanCheck<'a> {
    pub fn new(input: Input<'a>, options: &'a ReadOptions, plan: &InputFile) -> Result<Self, InputError> {
        let file = PlanFile::of_file(plan)?;
        let recorded = file.settings().map_err(|cause| InputError::new(&plan.path, "settings", cause))?;
        Ok(Self { input, options, path: plan.path.clone(), file, recorded })
    }

    /// The settings that the plan was solved with. The instance is read with them, beneath the flags.
    pub fn recorded(&self) -> &PlantSettings {
        &self.recorded
    }

    /// `applied` are all the settings that the instance was read with. A strict check lets the plan's change nothing.
    pub fn plan(&self, instance: &Instance, applied: &PlantSettings, is_strict: bool) -> Result<ValidPlan, CheckError> {
        let changes = changes::made_by(&self.recorded, self.input, self.options, instance.layout());
        let path = self.path.display();
        let invalid = |causes: String| {
            CheckError::Failed(format!("{path} is not a valid plan:\n  {causes}{}", about_settings(applied, &changes)))
        };
        let plan = self.file.resolve(instance).map_err(invalid)?;
        if let Err(violations) = instance.check(&plan) {
            let instance = instance.placed(&plan.sites).unwrap_or(Cow::Borrowed(instance));
            let mut lines: Vec<_> =
                violations.iter().take(MAX_LISTED).map(|found| explain_violation(&instance, found)).collect();
            if violations.len() > MAX_LISTED {
                lines.push(format!("and {} more", violations.len() - MAX_LISTED));
            }
            return Err(invalid(lines.join("\n  ")));
        }
        if is_strict && !changes.is_empty() {
            return Err(CheckError::Failed(format!(
                "the settings of {path} change the input: {}\nA strict check accepts them only if you give them yourself.",
                printable(&changes)
            )));
        }
        Ok(ValidPlan { cost: plan.cost, changes, applied: applied.clone() })
    }

    /// Holds the plan's status, bound and gap against what the proof certifies.
    pub fn proof(&self, instance: &Instance, plan: &ValidPlan, proof: &Path) -> Result<Certified, CheckError> {
        let verified =
            File::open(proof).map_err(ProofError::from).and_then(|file| verify_proof(instance, BufReader::new(file)));
        let bound = verified.map_err(|error| match error {
            ProofError::Invalid { position, cause } => InputError::new(proof, format!("byte {position}"), cause),
            error => InputError::new(proof, "", error.to_string()),
        })?;
        claims::supported(&self.file, plan.cost, bound)
            .map_err(|shortfall| CheckError::Failed(format!("{} {shortfall}", proof.display())))
    }
}
