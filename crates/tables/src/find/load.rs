//! Files to sheets.

use std::path::{Path, PathBuf};

use conloc_sheets::{InputError, Notes, Sheet, delimited, encoding, workbook};

use crate::input_file::InputFile;
use crate::titles::subject_of;
use crate::vocabulary::is_column_name;

const CSV_ENDINGS: [&str; 4] = ["csv", "tsv", "txt", "tab"];
const WORKBOOK_ENDINGS: [&str; 5] = ["xlsx", "xlsm", "xlsb", "xls", "ods"];
/// What `--out` writes beside the input.
const OWN_OUTPUT: [&str; 3] = ["plan-sites.csv", "plan-routes.csv", "sweep.csv"];

/// The title of a workbook that holds a plan, by which it is told from a user's own.
pub const PLAN_TITLE: &str = "conloc-plan";

/// Whether this is a `plan.xlsx` that we wrote. A user's own workbook may have that name too.
pub fn is_saved_plan(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name == "plan.xlsx") && path.is_file() && workbook::has_title(path, PLAN_TITLE)
}

fn lower_case(part: Option<&std::ffi::OsStr>) -> String {
    part.unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A text file that is not named after a table may be any note.
fn may_be_a_note(path: &Path) -> bool {
    lower_case(path.extension()) == "txt" && subject_of(&lower_case(path.file_stem())).is_none()
}

/// The table files in a folder. Its subfolders and our own output are left alone.
pub fn files_in_folder(folder: &Path, notes: &mut Notes) -> Result<Vec<InputFile>, InputError> {
    let unreadable = |error: std::io::Error| InputError::new(folder, "", format!("cannot be read: {error}"));
    let entries = std::fs::read_dir(folder).map_err(unreadable)?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths: Vec<PathBuf> = entries.collect::<Result<_, _>>().map_err(unreadable)?;
    paths.sort();
    let mut found = Vec::new();
    for path in paths.iter().filter(|path| path.is_file()) {
        let (name, ending) = (lower_case(path.file_name()), lower_case(path.extension()));
        let is_table = CSV_ENDINGS.contains(&&*ending) || WORKBOOK_ENDINGS.contains(&&*ending);
        let is_ours = OWN_OUTPUT.contains(&&*name) || is_saved_plan(path);
        if !is_table || name.starts_with(['.', '~']) || is_ours {
            continue;
        }
        match InputFile::read(path) {
            Ok(file) => found.push(file),
            Err(error) if may_be_a_note(path) => notes.note(error.because(format!("{}; skipped", error.cause))),
            Err(error) => return Err(error),
        }
    }
    Ok(found)
}

impl InputFile {
    /// A file, or the table files of a folder. What cannot be read is left out.
    pub fn all_at(path: &Path) -> Vec<Self> {
        let files = if path.is_dir() {
            files_in_folder(path, &mut Notes::new())
        } else {
            Self::read(path).map(|file| vec![file])
        };
        files.unwrap_or_default()
    }
}

/// How CSV files are read. What is `None` is detected.
#[derive(Clone, Copy)]
pub struct Loader<'a> {
    pub encoding: Option<&'a str>,
    pub delimiter: Option<u8>,
}

impl Loader<'_> {
    pub fn sheets(self, file: &InputFile, notes: &mut Notes) -> Result<Vec<Sheet>, InputError> {
        if !workbook::is_workbook(&file.bytes) {
            let text = encoding::decode(&file.path, &file.bytes, self.encoding, notes)?;
            return Ok(vec![delimited::parse(&file.path, &text, self.delimiter, is_column_name)?]);
        }
        let mut sheets = workbook::parse(&file.path, &file.bytes)?;
        sheets.retain(|sheet| !sheet.rows.is_empty());
        Ok(sheets)
    }

    /// The same for one of several files. A workbook of one sheet may then be named after its table, as a CSV file is.
    pub fn sheets_among_others(self, file: &InputFile, notes: &mut Notes) -> Result<Vec<Sheet>, InputError> {
        match self.sheets(file, notes) {
            Ok(mut sheets) => {
                if let ([only], Some(_)) = (&mut sheets[..], subject_of(&file.stem())) {
                    only.name = only.name.take().filter(|name| subject_of(name).is_some());
                }
                Ok(sheets)
            }
            Err(error) if may_be_a_note(&file.path) => {
                notes.note(error.because(format!("{}; skipped", error.cause)));
                Ok(Vec::new())
            }
            Err(error) => Err(error),
        }
    }
}
