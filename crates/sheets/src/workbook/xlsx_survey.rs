//! What must be known of an xlsx file beside its values. calamine keeps a copy of the font and the number format for
//! each style, so a small file can ask for any amount of memory. It also says nothing of hidden rows.

use super::area::Area;
use super::fault::{Fault, MAX_SHEETS, damaged};
use super::package::{Package, attribute};
use crate::sheet::MAX_CELLS;

/// What calamine holds for an element of the styles beside its text, and the most for all of them.
const BYTES_PER_STYLE: usize = 200;
const MAX_STYLE_BYTES: usize = 256 << 20;
const MAX_DEFINED_NAMES: usize = 1 << 20;

pub(super) struct Survey {
    /// In the workbook's order.
    pub sheet_parts: Vec<String>,
    pub may_be_uncalculated: bool,
    pub rounds_results: bool,
}

fn is_true(value: &str) -> bool {
    value == "1" || value == "true"
}

impl Survey {
    pub fn of(package: &mut Package) -> Result<Self, Fault> {
        let (folder, workbook) = package.main_part()?;
        vet_styles(package, &format!("{folder}styles.xml"))?;
        vet_shared_strings(package, &format!("{folder}sharedStrings.xml"))?;
        // Every spreadsheet program writes a `calcPr` element.
        let mut survey = Self { sheet_parts: Vec::new(), may_be_uncalculated: true, rounds_results: false };
        let (mut ids, mut defined_names) = (Vec::new(), 0);
        package.elements(&format!("{folder}{workbook}"), |element| {
            let switch = |name: &str| attribute(element, name).map(|value| is_true(&value));
            match element.local_name().as_ref() {
                "sheet" if ids.len() == MAX_SHEETS => return Err(Fault::TooManySheets),
                "sheet" => ids.push(attribute(element, "id").unwrap_or_default()),
                "definedName" if defined_names == MAX_DEFINED_NAMES => {
                    return Err(damaged("it defines too many names"));
                }
                "definedName" => defined_names += 1,
                "calcPr" => {
                    // Excel calculates when it opens such a file, and saves it without the request.
                    survey.may_be_uncalculated =
                        switch("fullCalcOnLoad") == Some(true) || switch("calcOnSave") == Some(false);
                    survey.rounds_results = switch("fullPrecision") == Some(false);
                }
                _ => {}
            }
            Ok(())
        })?;
        survey.sheet_parts = package.sheet_parts(&folder, &workbook, &ids)?;
        Ok(survey)
    }
}

fn vet_styles(package: &mut Package, part: &str) -> Result<(), Fault> {
    let (mut elements, mut styles, mut longest) = (0, 0, 0);
    package.elements(part, |element| {
        elements += 1;
        styles += usize::from(element.local_name().as_ref() == "xf");
        if matches!(element.local_name().as_ref(), "name" | "numFmt") {
            longest = element.len().max(longest);
        }
        // Each style copies a font's name and a format.
        let bytes = (2 * styles).saturating_mul(longest).saturating_add(elements * BYTES_PER_STYLE);
        if bytes > MAX_STYLE_BYTES { Err(damaged("its styles are too many or too large")) } else { Ok(()) }
    })
}

fn vet_shared_strings(package: &mut Package, part: &str) -> Result<(), Fault> {
    let mut strings = 0;
    package.elements(part, |element| {
        strings += usize::from(element.local_name().as_ref() == "si");
        if strings > MAX_CELLS { Err(Fault::TooManyCells) } else { Ok(()) }
    })
}

pub(super) fn hidden_rows(package: &mut Package, part: &str) -> Result<Vec<Area>, Fault> {
    let (mut hidden, mut number) = (Vec::new(), 0u32);
    package.elements(part, |element| {
        if element.local_name().as_ref() == "row" {
            number = attribute(element, "r").and_then(|stated| stated.parse().ok()).unwrap_or(number.saturating_add(1));
            if attribute(element, "hidden").is_some_and(|value| is_true(&value)) {
                hidden.push(Area::of_row(number.saturating_sub(1)));
            }
        }
        if hidden.len() > MAX_CELLS { Err(Fault::TooManyCells) } else { Ok(()) }
    })?;
    Ok(hidden)
}
