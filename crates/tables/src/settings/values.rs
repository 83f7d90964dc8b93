//! The settings that a user has given.

use std::collections::BTreeMap;
use std::fmt;

use conloc_sheets::Flag;
use serde_json::{Map, Value as Json, json};

use super::catalogue::{CLOSE, COLUMN, DELIMITER, ONLY, OPEN, SCALE, SHEET, SKIP, Setting};
use super::value::{Value, delimiter};
use crate::table::Table;

/// Flags that describe a plant or its files, by name. It prints as a command line.
///
/// ```
/// let mut settings = conloc_tables::PlantSettings::default();
/// settings.set("alpha", "8")?;
/// settings.set("column", "flows.amount=Pallets a day")?;
/// assert_eq!(settings.to_string(), "--alpha 8 --column 'flows.amount=Pallets a day'");
/// # Ok::<(), String>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct PlantSettings(BTreeMap<&'static str, Vec<Value>>);

impl PlantSettings {
    /// Sets a flag from its text, or adds to a repeatable one. An error says what is wrong with the name or the value.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let setting = Setting::named(name)?;
        let value = setting.kind.parse(text).map_err(|cause| format!("{} is {text:?}: {cause}", setting.name))?;
        self.insert(setting, value);
        Ok(())
    }

    /// Flags that the reader has made, and so are valid.
    #[doc(hidden)]
    pub fn of_flags(flags: &[Flag]) -> Self {
        let mut settings = Self::default();
        flags.iter().for_each(|flag| _ = settings.set(flag.name, &flag.value));
        settings
    }

    fn insert(&mut self, setting: &Setting, value: Value) {
        let values = self.0.entry(setting.name).or_default();
        values.retain(|earlier| setting.kind.subject(earlier) != setting.kind.subject(&value));
        values.push(value);
    }

    pub fn is_empty(&self) -> bool {
        self.0.values().all(Vec::is_empty)
    }

    /// These settings, and those of `weaker` about which these say nothing.
    pub fn over(&self, weaker: &Self) -> Self {
        let mut merged = weaker.clone();
        let is_ruled_here = |site: &Value| {
            self.texts(OPEN)
                .chain(self.texts(CLOSE))
                .any(|ruled| ruled.to_lowercase() == site.to_string().to_lowercase())
        };
        for rule in [OPEN, CLOSE] {
            merged.0.entry(rule.name).and_modify(|sites| sites.retain(|site| !is_ruled_here(site)));
        }
        for (setting, value) in self.entries() {
            merged.insert(setting, value.clone());
        }
        merged
    }

    fn entries(&self) -> impl Iterator<Item = (&'static Setting, &Value)> {
        let known = self.0.iter().filter_map(|(name, values)| Some((Setting::named(name).ok()?, values)));
        known.flat_map(|(setting, values)| values.iter().map(move |value| (setting, value)))
    }

    /// Each value as a flag, by name.
    pub fn flags(&self) -> Vec<Flag> {
        self.entries().map(|(setting, value)| Flag::new(setting.name, value.to_string())).collect()
    }

    #[doc(hidden)]
    pub fn has(&self, setting: Setting) -> bool {
        self.value(setting).is_some()
    }

    fn value(&self, setting: Setting) -> Option<&Value> {
        self.0.get(setting.name)?.last()
    }

    pub(crate) fn number(&self, setting: Setting) -> Option<f64> {
        if let Value::Number(number) = self.value(setting)? { Some(*number) } else { None }
    }

    pub(crate) fn count(&self, setting: Setting) -> Option<u64> {
        if let Value::Count(count) = self.value(setting)? { Some(*count) } else { None }
    }

    #[doc(hidden)]
    pub fn switch(&self, setting: Setting) -> Option<bool> {
        if let Value::Switch(on) = self.value(setting)? { Some(*on) } else { None }
    }

    pub(crate) fn text(&self, setting: Setting) -> Option<&str> {
        self.texts(setting).last()
    }

    pub(crate) fn texts(&self, setting: Setting) -> impl Iterator<Item = &str> {
        let values = self.0.get(setting.name).into_iter().flatten();
        values.filter_map(|value| if let Value::Text(text) = value { Some(&**text) } else { None })
    }

    /// The values of `SUBJECT=VALUE` for one subject.
    fn about(&self, setting: Setting, subject: String) -> impl Iterator<Item = &str> {
        self.texts(setting).filter_map(move |text| text.strip_prefix(&subject)?.strip_prefix('='))
    }

    pub(crate) fn sheet(&self, table: Table) -> Option<&str> {
        self.about(SHEET, table.to_string()).next()
    }

    pub(crate) fn column(&self, table: Table, field: &str) -> Option<&str> {
        self.about(COLUMN, format!("{table}.{field}")).next()
    }

    pub(crate) fn scale(&self, table: Table, field: &str) -> Option<f64> {
        self.about(SCALE, format!("{table}.{field}")).next()?.parse().ok()
    }

    /// A department that is left out takes its flows and demands with it.
    pub(crate) fn skips(&self, table: Table, name: &str) -> bool {
        let with_it = matches!(table, Table::Flows | Table::Demands).then_some(Table::Departments);
        let mut skipped = with_it.into_iter().chain([table]).flat_map(|table| self.skipped(table));
        self.has(SKIP) && skipped.any(|skipped| skipped.to_lowercase() == name.to_lowercase())
    }

    /// Each heading with the value that a row must have under it.
    pub(crate) fn only(&self, table: Table) -> impl Iterator<Item = (&str, &str)> {
        self.texts(ONLY).filter_map(move |text| text.strip_prefix(table.name())?.strip_prefix('.')?.split_once('='))
    }

    pub(crate) fn skipped(&self, table: Table) -> impl Iterator<Item = &str> {
        self.about(SKIP, table.to_string())
    }

    pub(crate) fn delimiter(&self) -> Option<u8> {
        delimiter(self.text(DELIMITER)?).ok()
    }

    /// Keys have `_` for `-`, and a repeatable setting is an array.
    #[doc(hidden)]
    pub fn to_json(&self) -> Json {
        let mut object = Map::new();
        for (setting, value) in self.entries() {
            let value = match value {
                Value::Number(number) => json!(number),
                Value::Count(count) => json!(count),
                Value::Switch(on) => json!(on),
                other => json!(other.to_string()),
            };
            let empty = if setting.is_repeatable() { json!([]) } else { Json::Null };
            match object.entry(setting.name.replace('-', "_")).or_insert(empty) {
                Json::Array(values) => values.push(value),
                single => *single = value,
            }
        }
        Json::Object(object)
    }

    #[doc(hidden)]
    pub fn from_json(json: &Json) -> Result<Self, String> {
        let mut settings = Self::default();
        for (name, values) in json.as_object().ok_or("expected an object")? {
            for value in values.as_array().map_or(std::slice::from_ref(values), Vec::as_slice) {
                settings.set(name, &value.as_str().map_or_else(|| value.to_string(), String::from))?;
            }
        }
        Ok(settings)
    }
}

impl fmt::Display for PlantSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let typed = |(setting, value): (&Setting, &Value)| match value {
            Value::Switch(true) => format!("--{}", setting.name),
            Value::Switch(false) => format!("--{}=no", setting.name),
            _ => Flag::new(setting.name, value.to_string()).to_string(),
        };
        f.write_str(&self.entries().map(typed).collect::<Vec<_>>().join(" "))
    }
}
