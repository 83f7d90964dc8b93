//! The kinds of value that a setting can have, and how each is written.

use std::fmt;

use conloc_model::{did_you_mean, number_fault};

use crate::table::Table;

/// In place of a limit, a sheet or a column: there is none.
pub(crate) const NONE: &str = "none";

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// A number, 0 or more.
    Amount,
    /// The same, or `none`.
    Limit,
    Percent,
    /// Above 0 and at most 1, or a percentage with its sign.
    Share,
    Count,
    /// A count, or `none`.
    CountLimit,
    Switch,
    OneOf(&'static [&'static str]),
    Text,
    Delimiter,
    /// Repeatable.
    Site,
    /// `TABLE=TEXT`, once for each table.
    PerTable,
    /// `TABLE=TEXT`, repeatable.
    TableLabel,
    /// `TABLE.FIELD=TEXT`, once for each field.
    PerField,
    /// `TABLE.FIELD=NUMBER`, once for each field.
    FieldFactor,
    /// `TABLE.HEADING=TEXT`, once for each heading.
    PerHeading,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Number(f64),
    Count(u64),
    Switch(bool),
    Text(String),
    /// A limit that is lifted.
    Lifted,
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Count(count) => write!(f, "{count}"),
            Self::Switch(on) => f.write_str(if *on { "yes" } else { "no" }),
            Self::Text(text) => f.write_str(text),
            Self::Lifted => f.write_str(NONE),
        }
    }
}

fn amount(text: &str) -> Result<f64, String> {
    let value = text.trim().parse().map_err(|_| "expected a number, without thousands separators")?;
    number_fault(value, "it", false).map_or(Ok(value), Err)
}

fn share(text: &str) -> Result<f64, String> {
    let value = text.strip_suffix('%').map_or_else(|| amount(text), |percent| Ok(amount(percent)? / 100.0))?;
    if value > 0.0 && value <= 1.0 {
        Ok(value)
    } else {
        Err("expected a share above 0 and at most 1, such as 0.85 or 85%".into())
    }
}

pub(crate) fn delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[single] if single.is_ascii_punctuation() && single != b'"' => Ok(single),
        _ => Err("expected comma, semicolon, tab, space or one punctuation mark".into()),
    }
}

fn one_of(text: &str, words: &[&str]) -> Result<String, String> {
    let word = text.trim().to_lowercase();
    if words.contains(&&*word) {
        return Ok(word);
    }
    Err(format!("expected one of {}{}", words.join(", "), did_you_mean(&word, words.iter().copied())))
}

/// `TABLE=TEXT`, with the table's name as we spell it.
fn per_table(text: &str) -> Result<String, String> {
    let (table, rest) = text.split_once('=').ok_or("expected a table, = and a value, such as flows=Data")?;
    Ok(format!("{}={}", table.parse::<Table>()?, rest.trim()))
}

/// The `TABLE.FIELD` as we spell it, and what follows the `=`.
fn per_field(text: &str) -> Result<(String, &str), String> {
    const SHAPE: &str = "expected a table, a dot, a field, = and a value, such as flows.amount=...";
    let (target, rest) = text.split_once('=').ok_or(SHAPE)?;
    let (table, field) = target.split_once('.').ok_or(SHAPE)?;
    let table: Table = table.parse()?;
    let field = one_of(&field.trim().replace(['-', ' '], "_"), table.fields())
        .map_err(|expected| format!("the {table} have no field {field:?}: {expected}"))?;
    Ok((format!("{table}.{field}"), rest.trim()))
}

impl Kind {
    pub fn is_repeatable(self) -> bool {
        matches!(
            self,
            Self::Site | Self::PerTable | Self::TableLabel | Self::PerField | Self::FieldFactor | Self::PerHeading
        )
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Amount | Self::Limit | Self::Percent | Self::Share | Self::Count | Self::CountLimit)
    }

    /// The part of a value that says what it is about. A later value with the same subject replaces an earlier one.
    pub fn subject(self, value: &Value) -> &str {
        match (self, value) {
            (Self::Site | Self::TableLabel, Value::Text(text)) => text,
            (Self::PerTable | Self::PerField | Self::FieldFactor | Self::PerHeading, Value::Text(text)) => {
                text.split_once('=').map_or(text, |(subject, _)| subject)
            }
            _ => "",
        }
    }

    pub fn parse(self, text: &str) -> Result<Value, String> {
        Ok(match self {
            Self::Limit | Self::CountLimit if text.trim().eq_ignore_ascii_case(NONE) => Value::Lifted,
            Self::Amount | Self::Limit => Value::Number(amount(text)?),
            Self::Percent => Value::Number(amount(text.strip_suffix('%').unwrap_or(text))?),
            Self::Share => Value::Number(share(text)?),
            Self::Count | Self::CountLimit => {
                Value::Count(text.trim().parse().map_err(|_| "expected a whole number, 0 or more")?)
            }
            Self::Switch => match &*text.trim().to_lowercase() {
                "yes" | "y" | "true" | "on" | "1" | "x" => Value::Switch(true),
                "no" | "n" | "false" | "off" | "0" => Value::Switch(false),
                _ => return Err("expected yes or no".into()),
            },
            Self::OneOf(words) => Value::Text(one_of(text, words)?),
            Self::Text | Self::Site => Value::Text(text.into()),
            Self::Delimiter => delimiter(text).map(|_| Value::Text(text.into()))?,
            Self::PerTable | Self::TableLabel => Value::Text(per_table(text)?),
            Self::PerField => {
                let (field, heading) = per_field(text)?;
                Value::Text(format!("{field}={}", if heading.is_empty() { NONE } else { heading }))
            }
            Self::PerHeading => {
                let parts = text.split_once('.').filter(|(_, rest)| rest.contains('='));
                let (table, rest) =
                    parts.ok_or("expected a table, a dot, a heading, = and a value, such as demands.year=2027")?;
                Value::Text(format!("{}.{}", table.parse::<Table>()?, rest.trim()))
            }
            Self::FieldFactor => match per_field(text).and_then(|(field, factor)| Ok((field, amount(factor)?)))? {
                (_, 0.0) => return Err("the factor must be more than 0".into()),
                (field, factor) => Value::Text(format!("{field}={factor}")),
            },
        })
    }
}
