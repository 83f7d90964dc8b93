//! What the JSON formats share: their header, their errors and their layout on the page.

use std::path::Path;

use conloc_model::{Capacity, did_you_mean};
use conloc_sheets::InputError;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(super) const VERSION: u64 = 1;

#[derive(Deserialize)]
#[serde(expecting = "an object with \"format\" and \"version\"")]
struct Header {
    format: String,
    version: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum CapacityName {
    Discrete,
    Continuous,
}

impl From<CapacityName> for Capacity {
    fn from(name: CapacityName) -> Self {
        if name == CapacityName::Continuous { Self::Continuous } else { Self::Discrete }
    }
}

impl From<Capacity> for CapacityName {
    fn from(capacity: Capacity) -> Self {
        if capacity == Capacity::Continuous { Self::Continuous } else { Self::Discrete }
    }
}

pub(crate) fn text(path: &Path, bytes: &[u8]) -> Result<String, InputError> {
    match encoding_rs::UTF_8.decode(bytes) {
        (text, _, false) => Ok(text.into_owned()),
        _ => Err(InputError::new(path, "", "not UTF-8 or UTF-16 text")),
    }
}

/// Reads the header first, so that a newer file is refused for its version, not for a new key.
pub(super) fn parse<T: DeserializeOwned>(path: &Path, text: &str, format: &str) -> Result<T, InputError> {
    let header: Header = deserialize(path, text)?;
    if header.format != format {
        return Err(InputError::new(path, "format", format!("expected {format:?}, found {:?}", header.format)));
    }
    if header.version != VERSION {
        let cause = format!("version {} is not known; this release reads version {VERSION}", header.version);
        return Err(InputError::new(path, "version", cause));
    }
    deserialize(path, text)
}

fn deserialize<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T, InputError> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut reader)
        .map_err(|error| explain(path, text, &error.path().to_string(), error.inner()))?;
    reader.end().map_err(|error| explain(path, text, ".", &error))?;
    Ok(value)
}

fn explain(path: &Path, text: &str, json_path: &str, error: &serde_json::Error) -> InputError {
    let position = format!("line {} column {}", error.line(), error.column());
    let message = error.to_string();
    let message = message.strip_suffix(&format!(" at {position}")).unwrap_or(&message);
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or("");
    let rest = line.get(error.column().saturating_sub(1)..).unwrap_or("");
    // serde quotes the unknown word and then the known ones in backticks.
    let mut quoted = message.split('`').skip(1).step_by(2);
    let cause =
        if let Some(word) = ["NaN", "Infinity"].into_iter().find(|word| error.is_syntax() && rest.starts_with(word)) {
            format!("{word} is not a number that can be used")
        } else if let (true, Some(unknown)) = (message.starts_with("unknown "), quoted.next()) {
            let kind = if message.starts_with("unknown field") { "key" } else { "value" };
            match did_you_mean(unknown, quoted.clone()) {
                hint if hint.is_empty() => {
                    format!("unknown {kind} {unknown:?}; known here: {}", quoted.collect::<Vec<_>>().join(", "))
                }
                hint => format!("unknown {kind} {unknown:?}{hint}"),
            }
        } else {
            message.replace("expected f64", "expected a number").replace("missing field", "missing key")
        };
    let place = if matches!(json_path, "." | "?") { position } else { format!("{position} ({json_path})") };
    InputError::new(path, place, cause)
}

/// One line per element of each top-level list: short files that diff well.
pub(super) fn to_text(value: &impl Serialize) -> String {
    // Only maps with non-string keys fail to serialise, and the file types have none.
    let compact = serde_json::to_string(value).unwrap_or_default();
    let mut text = String::with_capacity(compact.len() * 5 / 4);
    let (mut depth, mut in_string, mut escaped) = (0, false, false);
    let new_line = |text: &mut String, depth: usize| text.extend(["\n", "  ", "  "].into_iter().take(depth + 1));
    for symbol in compact.chars() {
        if !in_string && matches!(symbol, '}' | ']') {
            depth -= 1;
            if depth < 2 {
                new_line(&mut text, depth);
            }
        }
        text.push(symbol);
        match symbol {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            '"' => in_string = !in_string,
            _ if in_string => {}
            '{' | '[' => {
                depth += 1;
                if depth <= 2 {
                    new_line(&mut text, depth);
                }
            }
            ',' if depth <= 2 => new_line(&mut text, depth),
            ',' | ':' => text.push(' '),
            _ => {}
        }
    }
    text.replace("[\n    \n  ]", "[]") + "\n"
}
