//! Which experiments there are. `studies` says what each one runs and shows.

use conloc::generator::Size;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Study {
    Design(Size),
    Table1,
    Public,
    Stress,
    Threads,
    Scenarios,
    Anywhere,
    RealPlant,
}

impl Study {
    /// In the order of the report.
    pub const ALL: [Self; 10] = [
        Self::Design(Size::Small),
        Self::Design(Size::Medium),
        Self::Design(Size::Large),
        Self::Table1,
        Self::Public,
        Self::Stress,
        Self::Threads,
        Self::Scenarios,
        Self::Anywhere,
        Self::RealPlant,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Design(size) => size.as_str(),
            Self::Table1 => "table1",
            Self::Public => "public",
            Self::Stress => "stress",
            Self::Threads => "threads",
            Self::Scenarios => "scenarios",
            Self::Anywhere => "anywhere",
            Self::RealPlant => "real-plant",
        }
    }
}
