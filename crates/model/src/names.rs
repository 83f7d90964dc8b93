//! Looking names up, and suggesting the one that was probably meant.

use std::collections::HashMap;

use crate::error::{InvalidInstance, Item};

/// The known name most like `unknown`, if any is close enough to be a slip of the hand.
fn nearest_name<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic in length, so only the start of a very long name counts.
    let folded = |name: &str| name.chars().take(100).collect::<String>().to_lowercase();
    let unknown = folded(unknown);
    let likeness = |name: &str| {
        let name = folded(name);
        let abbreviated =
            unknown.len().min(name.len()) >= 3 && (name.starts_with(&unknown) || unknown.starts_with(&name));
        strsim::normalized_damerau_levenshtein(&unknown, &name).max(if abbreviated { 0.5 } else { 0.0 })
    };
    known
        .into_iter()
        .map(|name| (likeness(name), name))
        .filter(|(score, _)| *score >= 0.5)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, name)| name)
}

/// `; did you mean "name"?` for the end of a message, or nothing.
pub fn did_you_mean<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest_name(unknown, known).map_or_else(String::new, |name| format!("; did you mean {name:?}?"))
}

/// `unknown site "name"`, with a suggestion if there is one.
pub fn unknown_name<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    format!("unknown {kind} {name:?}{}", did_you_mean(name, known))
}

/// Positions of distinct, non-empty names of one kind.
pub(crate) struct NameIndex<'a> {
    kind: &'static str,
    names: Vec<&'a str>,
    positions: HashMap<&'a str, usize>,
}

impl<'a> NameIndex<'a> {
    pub fn new(
        kind: &'static str,
        names: impl Iterator<Item = &'a str>,
        item: impl Fn(usize) -> Item,
    ) -> Result<Self, InvalidInstance> {
        let names: Vec<_> = names.collect();
        let mut positions = HashMap::new();
        for (index, &name) in names.iter().enumerate() {
            let refuse = |cause: String| Err(InvalidInstance::new(item(index), "name", cause));
            if name.trim().is_empty() {
                return refuse(format!("a {kind} has an empty name"));
            }
            if positions.insert(name, index).is_some() {
                return refuse(format!("duplicate {kind} name {name:?}"));
            }
        }
        Ok(Self { kind, names, positions })
    }

    pub fn find(&self, name: &str, item: Item, field: &'static str) -> Result<usize, InvalidInstance> {
        self.positions
            .get(name)
            .copied()
            .ok_or_else(|| InvalidInstance::new(item, field, unknown_name(self.kind, name, self.names.iter().copied())))
    }
}
