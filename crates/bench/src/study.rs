//! Which experiments there are. `studies` says what each one runs and shows.

use conloc::generator::Size;

pub const PUBLIC: &str = "public";
pub const NAMED_PUBLIC: &str = "public-";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Study {
    Design(Size),
    Table1,
    /// With its name: [`PUBLIC`], or [`NAMED_PUBLIC`] and more.
    Public(&'static str),
    Stress,
    Hard,
    Threads,
    Scenarios,
    Anywhere,
    RealPlant,
    Shapes,
}

impl Study {
    /// In the order of the report, after the design and the public files.
    pub const FURTHER: [Self; 7] =
        [Self::Stress, Self::Hard, Self::Threads, Self::Scenarios, Self::Anywhere, Self::RealPlant, Self::Shapes];

    /// The few names last as long as the program, which keeps a study `Copy`.
    pub fn named_public(name: &str) -> Self {
        Self::Public(format!("{NAMED_PUBLIC}{name}").leak())
    }

    /// In the order of the report.
    pub fn all(named_public: Vec<Self>) -> impl Iterator<Item = Self> {
        let design = Size::ALL.into_iter().map(Self::Design);
        design.chain([Self::Table1, Self::Public(PUBLIC)]).chain(named_public).chain(Self::FURTHER)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Design(size) => size.as_str(),
            Self::Table1 => "table1",
            Self::Public(name) => name,
            Self::Stress => "stress",
            Self::Hard => "hard",
            Self::Threads => "threads",
            Self::Scenarios => "scenarios",
            Self::Anywhere => "anywhere",
            Self::RealPlant => "real-plant",
            Self::Shapes => "shapes",
        }
    }
}
