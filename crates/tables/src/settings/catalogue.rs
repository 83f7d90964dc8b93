//! Every setting, with its help. The command's flags are made from this list.

use conloc_model::did_you_mean;

use super::value::Kind;

/// A flag that describes the plant or its files.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Setting {
    /// Without the leading dashes.
    pub name: &'static str,
    /// What stands for the value in help.
    pub placeholder: &'static str,
    /// The heading under which help lists it.
    pub group: &'static str,
    pub help: &'static str,
    pub(crate) kind: Kind,
}

impl Setting {
    /// Takes `max-sites`, `--max-sites`, `max_sites` and `Max sites` alike.
    pub fn named(name: &str) -> Result<&'static Self, String> {
        let spelt = name.trim().trim_start_matches('-').to_lowercase().replace(['_', ' '], "-");
        SETTINGS.iter().find(|setting| setting.name == spelt).ok_or_else(|| {
            format!("unknown setting {name:?}{}", did_you_mean(&spelt, SETTINGS.iter().map(|setting| setting.name)))
        })
    }

    pub fn is_repeatable(&self) -> bool {
        self.kind.is_repeatable()
    }

    /// Whether its flag needs no value.
    pub fn is_switch(&self) -> bool {
        self.kind == Kind::Switch
    }

    /// An error says why the text is no value for this setting.
    pub fn check(&self, text: &str) -> Result<(), String> {
        self.kind.parse(text).map(drop)
    }
}

const READING: &str = "Saying what is what";
const MODEL: &str = "Model";
const RULES: &str = "Rules";
const LOAD: &str = "Load";
const UNCERTAINTY: &str = "Uncertain flows";

macro_rules! settings {
    ($($constant:ident: $name:literal, $placeholder:literal, $kind:expr, $group:expr, $help:literal;)*) => {
        $(pub const $constant: Setting =
            Setting { name: $name, placeholder: $placeholder, kind: $kind, group: $group, help: $help };)*
        /// In the order of the command's help.
        pub const SETTINGS: &[Setting] = &[$($constant),*];
    };
}

settings! {
    SHEET: "sheet", "TABLE=SHEET", Kind::PerTable, READING,
        "Where a table is: flows=Data, 'flows=Data!A1:I9', in a CSV file flows=A1:I9, or distances=none; repeatable";
    COLUMN: "column", "TABLE.FIELD=HEADING", Kind::PerField, READING,
        "Which column is which: flows.amount=Pallets, a column's letter, sites.cost=Door+Fitting, or none; repeatable";
    SCALE: "scale", "TABLE.FIELD=FACTOR", Kind::FieldFactor, READING,
        "Multiply a column's numbers, such as sites.capacity=8 for capacities per hour and flows per shift; repeatable";
    SKIP: "skip", "TABLE=NAME", Kind::TableLabel, READING,
        "Leave out a table's rows and columns of a name; repeatable";
    ONLY: "only", "TABLE.HEADING=VALUE", Kind::PerHeading, READING,
        "Read only the rows with this value, such as demands.year=2027, or all; repeatable";
    HIDDEN_ROWS: "hidden-rows", "WHAT", Kind::OneOf(&["read", "skip"]), READING,
        "read or skip the rows that a workbook hides [default: read, with a warning]";
    CANDIDATES: "candidates", "TABLE", Kind::OneOf(&["departments", "customers"]), READING,
        "departments (or customers): each of them is a possible site";
    DECIMAL: "decimal", "MARK", Kind::OneOf(&["point", "comma"]), READING,
        "The decimal mark, point or comma, where a number such as 1.234 leaves it open";
    DELIMITER: "delimiter", "CHARACTER", Kind::Delimiter, READING,
        "comma, semicolon, tab, space or a single character [default: detected]";
    ENCODING: "encoding", "NAME", Kind::Text, READING, "Such as windows-1251 or shift_jis [default: detected]";
    FORMAT: "format", "NAME", Kind::OneOf(&["orlib", "klose", "ufllib", "holmberg", "avella-boccia", "pmed", "tsplib"]), READING,
        "A benchmark file's format, where its content cannot tell: orlib, klose, ufllib, holmberg, avella-boccia, pmed or tsplib";
    ALPHA: "alpha", "COST", Kind::Amount, MODEL,
        "The lifetime cost of moving one unit of flow over one unit of distance [default: 1]";
    METRIC: "metric", "METRIC", Kind::OneOf(&["rectilinear", "euclidean"]), MODEL,
        "How distance follows from coordinates: rectilinear or euclidean [default: rectilinear]";
    CAPACITY: "capacity", "KIND", Kind::OneOf(&["discrete", "continuous"]), MODEL,
        "discrete: sizes from each site's options; continuous: any size at a price per unit [default: discrete]";
    UNIT_CAPACITY_COST: "unit-capacity-cost", "COST", Kind::Amount, MODEL,
        "The price of a unit of continuous capacity [default: 0]";
    INSTALL_COST: "install-cost", "COST", Kind::Amount, MODEL,
        "The cost of opening any site, when capacity is continuous or the tables give no costs";
    SITE_CAPACITY: "site-capacity", "N", Kind::Amount, MODEL,
        "The capacity of every site, for tables and OR-Library files that leave it open";
    ANYWHERE: "anywhere", "yes|no", Kind::Switch, MODEL, "Place connections at any point instead of at listed sites";
    OPEN: "open", "SITE", Kind::Site, RULES, "A site that must be built; repeatable";
    CLOSE: "close", "SITE", Kind::Site, RULES, "A site that must not be built; repeatable";
    MAX_SITES: "max-sites", "N", Kind::CountLimit, RULES, "Build at most this many connections";
    BUDGET: "budget", "AMOUNT", Kind::Limit, RULES, "Spend at most this much on building";
    MAX_DISTANCE: "max-distance", "LENGTH", Kind::Limit, RULES, "No trip through a site is longer";
    NO_SPLIT: "no-split", "yes|no", Kind::Switch, RULES, "Each flow uses one site";
    MAX_USE: "max-use", "SHARE", Kind::Share, LOAD, "No load is above this share of its capacity, such as 0.85 [default: 1]";
    WAITING_COST: "waiting-cost", "COST", Kind::Amount, LOAD,
        "Each site is a queue, and one unit that is there on average costs this much over the lifetime [default: 0]";
    SERVICE_CV: "service-cv", "RATIO", Kind::Amount, LOAD,
        "The standard deviation of the service time in those queues, over its mean [default: 1]";
    VARY: "vary", "PERCENT", Kind::Percent, UNCERTAINTY,
        "Draw scenarios in which every flow is within this many percent of its amount";
    SAMPLES: "samples", "N", Kind::Count, UNCERTAINTY, "The number of scenarios that --vary draws [default: 20]";
    SEED: "seed", "N", Kind::Count, UNCERTAINTY, "The seed of those scenarios [default: 1]";
    UNSERVED_COST: "unserved-cost", "COST", Kind::Limit, UNCERTAINTY,
        "Let flow go unserved at this price per unit [default: everything must fit]";
}
