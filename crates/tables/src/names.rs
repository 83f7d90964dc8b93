//! Finding the department or site that a cell names.

use std::collections::HashMap;

use conloc_model::did_you_mean;
use unicode_normalization::UnicodeNormalization;

/// Without letter case, repeated spaces, full-width forms, and the curly apostrophes that office programs put in.
fn folded(name: &str) -> String {
    let plain: String = name.nfkc().collect();
    plain.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase().replace(['\u{2018}', '\u{2019}'], "'")
}

/// Whether one slip of the finger in a word makes the one name of the other. "Hall A" and "Hall B" are meant to differ.
pub(crate) fn are_a_slip_apart(a: &str, b: &str) -> bool {
    let words = |name: &str| -> String {
        folded(name).split(|letter: char| !letter.is_alphabetic()).filter(|word| word.chars().count() >= 4).collect()
    };
    let without_punctuation = |name: &str| folded(name).replace(|letter: char| !letter.is_alphanumeric(), "");
    strsim::osa_distance(&words(a), &words(b)) == 1 || without_punctuation(a) == without_punctuation(b)
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Names {
    pub kind: &'static str,
    pub list: Vec<String>,
    exact: HashMap<String, usize>,
    /// `None` where two names fold to the same.
    loose: HashMap<String, Option<usize>>,
}

impl Names {
    pub fn new(kind: &'static str, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut all = Self::none(kind);
        for name in names {
            all.add(name.as_ref());
        }
        all
    }

    pub fn none(kind: &'static str) -> Self {
        Self { kind, ..Self::default() }
    }

    /// The position of a name, which is added unless it is there letter for letter.
    pub fn add(&mut self, name: &str) -> usize {
        *self.exact.entry(name.into()).or_insert_with(|| {
            self.loose.entry(folded(name)).and_modify(|clash| *clash = None).or_insert(Some(self.list.len()));
            self.list.push(name.into());
            self.list.len() - 1
        })
    }

    pub fn find_or_add(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    /// The name as it was first spelt.
    pub fn spelling_of(&mut self, name: &str) -> String {
        let index = self.find_or_add(name);
        self.list[index].clone()
    }

    pub fn has_exactly(&self, name: &str) -> bool {
        self.exact.contains_key(name)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        // Our own CSV output puts an apostrophe before a name that looks like a formula.
        let exact = self.exact.get(name).or_else(|| self.exact.get(name.strip_prefix('\'')?));
        exact.copied().or_else(|| *self.loose.get(&folded(name))?)
    }

    pub fn unknown(&self, name: &str) -> String {
        let shown: String = name.chars().take(100).collect();
        format!("unknown {} {shown:?}{}", self.kind, did_you_mean(name, self.list.iter().map(String::as_str)))
    }
}
