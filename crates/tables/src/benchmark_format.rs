//! The names of the public formats.

use std::str::FromStr;

/// The format of a public benchmark file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum BenchmarkFormat {
    /// OR-Library's capacitated warehouse location files.
    Orlib,
    /// The files of Klose and Görtz.
    Klose,
    /// UflLib's simple format.
    Ufllib,
    /// The single-source files of Holmberg, Rönnqvist and Yuan, and of Yang, Chu and Chen. Flows are not split.
    Holmberg,
    /// The capacitated files of Avella and Boccia.
    AvellaBoccia,
    /// OR-Library's p-median graphs. Their p becomes the limit on sites.
    Pmed,
    /// TSPLIB's points in a plane, as a p-median problem. The limit on sites must be given.
    Tsplib,
}

impl BenchmarkFormat {
    const NAMES: [(&str, Self); 7] = [
        ("orlib", Self::Orlib),
        ("klose", Self::Klose),
        ("ufllib", Self::Ufllib),
        ("holmberg", Self::Holmberg),
        ("avella-boccia", Self::AvellaBoccia),
        ("pmed", Self::Pmed),
        ("tsplib", Self::Tsplib),
    ];

    /// As for `--format`.
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

impl FromStr for BenchmarkFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::NAMES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        known
            .map(|(_, format)| format)
            .ok_or_else(|| format!("expected one of {}", Self::NAMES.map(|(name, _)| name).join(", ")))
    }
}
