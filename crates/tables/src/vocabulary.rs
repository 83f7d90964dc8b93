//! What people call the columns.

use std::collections::HashSet;
use std::sync::LazyLock;

use conloc_sheets::{Heading, Length, Unit, is_among, key};

pub(crate) fn is_total(text: &str) -> bool {
    let words = "total totals sum sums subtotal grandtotal rowtotal rowtotals columntotal columntotals totalin totalout totalfrom \
                 totalto totalflow summe gesamt totaal σ";
    text == "∑" || is_among(&key(text), words)
}

/// Such as "Total outflow" or "Saw total". It may also be a name.
pub(crate) fn mentions_a_total(text: &str) -> bool {
    let mut words = text.split_whitespace();
    is_total(text) || words.next().into_iter().chain(words.next_back()).any(is_total)
}

pub(crate) fn is_year(word: &str) -> bool {
    word.parse().is_ok_and(|year: u32| (1990..2100).contains(&year))
}

/// What a column's cells are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    Names,
    /// Zones or kinds, which many rows share.
    Labels,
    /// One of these words, or nothing.
    Words(&'static [&'static str]),
    Coordinates,
    Lengths,
    /// Amounts of flow, or capacities.
    Goods,
    /// Sums that are paid once.
    Money,
    /// Money for each unit.
    Rates,
    Degrees,
    Shares,
}

/// How well a heading names a column, best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// It is the field's own name.
    Exact,
    Synonym,
    /// A word that often means something else, such as "size" or "value".
    Loose,
    /// One of several words, as in `centroid_x`.
    Partial,
}

/// A field of a table. The word lists are [`key`]s.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Column {
    pub name: &'static str,
    pub holds: Holds,
    synonyms: &'static str,
    loose: &'static str,
    /// Words that name it among others.
    keywords: &'static str,
    /// For a field that switches a feature on, and so counts only under its own name: words that earn a hint.
    near: &'static str,
}

/// Words that follow what they identify, as in `Facility_ID`.
pub(crate) const IDENTIFIERS: &str = "id code no nr num number key index idx # label ref";
/// Beside these, a keyword is about something else: `flow_type` is no amount, and `from_x` no name.
const NOT_A_NAME: &str = "x y lat lon lng latitude longitude date time type cost price capacity size status count valid \
                          distance zone building floor";
const NOT_A_NUMBER: &str = "id code name type date class category centre center status unit uom";
const NOT_GOODS: &str = "cost costs price used use utilisation utilization min minimum existing distance rank penalty";

impl Column {
    pub fn is_numeric(&self) -> bool {
        !matches!(self.holds, Holds::Names | Holds::Labels | Holds::Words(_))
    }

    /// Such a field counts only under its own name.
    pub fn switches_a_feature_on(&self) -> bool {
        !self.near.is_empty()
    }

    fn fit_of_key(&self, heading: &str) -> Option<Fit> {
        if heading.bytes().eq(self.name.bytes().filter(|&letter| letter != b'_')) {
            Some(Fit::Exact)
        } else if is_among(heading, self.synonyms) {
            Some(Fit::Synonym)
        } else {
            is_among(heading, self.loose).then_some(Fit::Loose)
        }
    }

    pub fn fit(&self, heading: &Heading) -> Option<Fit> {
        let (last, others) = heading.stem.split_last()?;
        if self.switches_a_feature_on() && self.holds != Holds::Degrees && !heading.adds_only_a_unit() {
            return None;
        }
        if let Some(fit) = self.fit_of_key(&heading.key) {
            return Some(fit);
        }
        if self.switches_a_feature_on() {
            return None;
        }
        let short_form = match self.holds {
            Holds::Names if last == "name" => self.fit_of_key(&others.concat()).map(|fit| fit.max(Fit::Synonym)),
            Holds::Names if is_among(last, IDENTIFIERS) => self.fit_of_key(&others.concat()).map(|_| Fit::Loose),
            Holds::Names | Holds::Words(_) => None,
            _ => {
                let bare: String =
                    heading.stem.iter().filter(|word| !Unit::explains(word)).map(|word| &**word).collect();
                self.fit_of_key(&bare).map(|fit| fit.max(Fit::Synonym))
            }
        };
        let has = |list: &str| heading.stem.iter().any(|word| is_among(word, list));
        let is_about_something_else = match self.holds {
            Holds::Names => has(NOT_A_NAME) || (has("from") && has("to")),
            Holds::Goods => has(NOT_A_NUMBER) || has(NOT_GOODS),
            Holds::Money => has(NOT_A_NUMBER) && !has("unit"),
            _ => has(NOT_A_NUMBER),
        };
        // A longer text is a title or a remark.
        let is_partial = heading.stem.len() <= 5 && has(self.keywords) && !is_about_something_else;
        short_form.or(is_partial.then_some(Fit::Partial))
    }

    /// Whether a column that is not used for this field may well be meant as it.
    pub fn is_near(&self, heading: &Heading) -> bool {
        is_among(&heading.key, self.near)
            || self.switches_a_feature_on() && self.fit_of_key(&heading.key).is_some()
            || heading.mentions(self.near)
            || self.fit(heading).is_some()
                && self.contradiction(heading).is_none()
                && !matches!(self.holds, Holds::Words(_))
    }

    /// What the heading says that its numbers are, if this field cannot be that.
    pub fn contradiction(&self, heading: &Heading) -> Option<String> {
        let unit = &heading.unit;
        let says_money = unit.currency.is_some() || heading.mentions("cost costs price revenue sales");
        let is_about_a_site =
            |per: &&String| is_among(per, "site door dock lift facility warehouse depot connection plant");
        let per = unit.per.as_ref().filter(|per| !is_about_a_site(per));
        let found = match self.holds {
            Holds::Names | Holds::Labels | Holds::Words(_) | Holds::Shares | Holds::Degrees => None,
            Holds::Rates if per.is_none() && unit.period.is_some() => Some("a cost per period"),
            Holds::Rates if per.is_some_and(|per| Length::named(per).is_some()) => Some("a cost per unit of distance"),
            Holds::Rates => None,
            Holds::Money if heading.mentions("unit variable var marginal") && per.is_none() => Some("a cost per unit"),
            Holds::Money
                if heading.mentions("operating running maintenance handling transport shipping holding opex") =>
            {
                Some("a running cost")
            }
            Holds::Money if per.is_some() => return per.map(|per| format!("a cost per {per}")),
            Holds::Money => unit.other,
            _ if says_money => Some("money"),
            Holds::Goods if unit.length.is_some() => Some("a length"),
            Holds::Goods if per.is_some() => return per.map(|per| format!("an amount per {per}")),
            Holds::Goods => unit.other,
            Holds::Coordinates | Holds::Lengths => unit.other,
        };
        found.map(String::from)
    }
}

/// Each entry's first word is the one that a message offers.
pub(crate) const OPEN_WORDS: &str = "open mustopen mustbeopen required forced mandatory";
pub(crate) const CLOSED_WORDS: &str = "closed close mustclose mustbeclosed forbidden excluded blocked";
pub(crate) const FREE_WORDS: &str = "free optional candidate any proposed potential possible";
pub(crate) const YES_WORDS: &str = "yes y true 1 x ✓ ja oui wahr vrai";
pub(crate) const NO_WORDS: &str = "no n false 0 nein non falsch faux";
pub(crate) const ONE_WAY_WORDS: &str = "oneway";
pub(crate) const TWO_WAY_WORDS: &str = "twoway both bothways";
pub(crate) const SEGMENT_WORDS: &str = "segment wall line";
pub(crate) const RECTANGLE_WORDS: &str = "rectangle area box rect";

/// A cell's text as the lists above spell it.
pub(crate) fn as_word(text: &str) -> String {
    text.to_lowercase().trim_end_matches('.').chars().filter(|c| !" _-".contains(*c)).collect()
}

macro_rules! columns {
    ($($constant:ident: $name:literal, $holds:expr, $synonyms:literal, $loose:literal, $keywords:literal $(, $near:literal)?;)*) => {
        $(pub(crate) const $constant: Column =
            Column { name: $name, holds: $holds, synonyms: $synonyms, loose: $loose, keywords: $keywords, near: concat!($($near)?) };)*
        const COLUMNS: &[Column] = &[$($constant),*];
    };
}

// The constant: the field, what it holds, synonyms, loose synonyms, keywords, and perhaps near words.
columns! {
    DEPARTMENT_NAME: "name", Holds::Names, "department departments dept",
        "workcenter workcentre ward room area facility machine station customer client store town city node location place id code label market municipality village county \
         region district state country retailer shop",
        "name id code department dept";
    SITE_NAME: "name", Holds::Names, "site sites",
        "door dock lift connection candidate location facility warehouse depot id code label plant factory dc hub supplier",
        "name id code site door dock lift candidate facility warehouse depot";
    BUILT_SITE: "site", Holds::Names, "name", "door dock lift connection location facility warehouse depot", "site";
    JUNCTION_NAME: "name", Holds::Names, "junction node", "id", "name junction";
    SCENARIO_NAME: "name", Holds::Names, "scenario case", "", "scenario";
    X: "x", Holds::Coordinates, "xcoord xcoordinate xpos xposition posx positionx coordx xm xmm xcm xkm xft east easting", "",
        "x easting xcoord";
    Y: "y", Holds::Coordinates, "ycoord ycoordinate ypos yposition posy positiony coordy ym ymm ycm ykm yft north northing", "",
        "y northing ycoord";
    CAPACITY: "capacity", Holds::Goods, "cap capacities maxcapacity throughput maxflow maxload kapazität", "size supply inventory",
        "capacity cap throughput";
    COST: "cost", Holds::Money,
        "price costs totalcost buildcost buildingcost constructioncost investment investmentcost capex capitalcost \
         fixedcost fixedcosts fixcost kosten fixkosten", "fixed",
        "cost costs price investment capex";
    INSTALL_COST: "install_cost", Holds::Money,
        "installationcost installation install installcosts setupcost setupcosts openingcost openingcosts opencost", "",
        "";
    STATUS: "status", Holds::Words(&[OPEN_WORDS, CLOSED_WORDS, FREE_WORDS]), "", "state rule", "status";
    SITE: "site", Holds::Names, "", "door dock lift connection candidate location facility warehouse depot plant factory dc hub supplier", "site";
    DEPARTMENT: "department", Holds::Names, "dept", "customer client workcenter workcentre store market region district town city retailer shop zone", "";
    SERVED_PLACE: "department", Holds::Names, "dept", "customer client workcenter workcentre store market", "";
    FROM: "from", Holds::Names,
        "origin source src fromdepartment fromdept origindepartment sourcedepartment fromnode start sender von", "",
        "from origin source src start";
    TO: "to", Holds::Names,
        "destination dest dst target todepartment todept destinationdepartment targetdepartment tonode end finish receiver nach",
        "", "to destination dest dst target end finish";
    AMOUNT: "amount", Holds::Goods,
        "flow flows quantity qty volume menge trips loads pallets units moves demand traffic frequency", "value count",
        "amount flow flows quantity qty volume trips loads pallets moves demand traffic frequency tonnes tons count";
    SCENARIO: "scenario", Holds::Names, "", "", "";
    PROBABILITY: "probability", Holds::Shares, "prob likelihood chance", "", "probability";
    DISTANCE: "distance", Holds::Lengths, "dist length metres meters km miles feet", "", "distance dist length";
    WAY_BACK: "back", Holds::Lengths, "distanceback wayback returndistance", "", "";
    LENGTH: "length", Holds::Lengths, "distance dist len metres meters km miles feet", "", "distance dist length";
    ONE_WAY: "one_way", Holds::Words(&[YES_WORDS, NO_WORDS, ONE_WAY_WORDS, TWO_WAY_WORDS]),
        "directed onewayonly isoneway unidirectional direction", "", "";
    TWO_WAY: "two_way", Holds::Words(&[YES_WORDS, NO_WORDS]), "bidirectional bothways", "", "";
    SHAPE: "kind", Holds::Words(&[SEGMENT_WORDS, RECTANGLE_WORDS]), "type shape", "", "";
    LAT: "lat", Holds::Degrees, "latitude", "", "lat latitude";
    LON: "lon", Holds::Degrees, "longitude lng long", "", "lon lng longitude";
    DEMAND: "demand", Holds::Goods, "demands quantity qty volume amount bedarf nachfrage",
        "population pop inhabitants residents weight requirement", "demand population pop";
    ZONE: "zone", Holds::Labels, "", "", "", "zone zones building bldg floor level hall storey wing halle gebäude etage geschoss";
    JOINS: "joins", Holds::Labels, "", "", "", "join joins zone zones connects buildings floors serves";
    KIND: "kind", Holds::Labels, "", "", "", "kind vehicle mode type carrier";
    CARRIES: "carries", Holds::Labels, "", "", "", "carries kind kinds vehicle vehicles mode";
    EXISTING: "existing", Holds::Goods, "", "", "", "existing current installed";
    HANDLING_COST: "handling_cost", Holds::Rates, "", "", "", "handling variable var unit";
    MIN_LOAD: "min_load", Holds::Goods, "", "", "", "min minimum least";
    ADDED_CAPACITY: "added_capacity", Holds::Goods, "", "", "", "extension expansion";
    MOVING_COST: "cost", Holds::Rates, "costs unitcost price freight", "rate", "cost costs freight";
    COST_BACK: "back", Holds::Rates, "costback returncost", "", "";
    X1: "x1", Holds::Coordinates, "xmin minx fromx", "", "";
    Y1: "y1", Holds::Coordinates, "ymin miny fromy", "", "";
    X2: "x2", Holds::Coordinates, "xmax maxx tox", "", "";
    Y2: "y2", Holds::Coordinates, "ymax maxy toy", "", "";
}

/// A quick test that most names fail: no column can fit a heading without it.
pub(crate) fn has_known_word(heading: &Heading) -> bool {
    static WORDS: LazyLock<HashSet<String>> = LazyLock::new(|| {
        let lists = COLUMNS.iter().flat_map(|column| [column.name, column.synonyms, column.loose, column.keywords]);
        lists.flat_map(str::split_whitespace).map(|word| word.replace('_', "")).collect()
    });
    let pairs = || heading.stem.windows(2).map(<[String]>::concat);
    WORDS.contains(&heading.key)
        || heading.stem.iter().any(|word| WORDS.contains(word))
        || pairs().any(|pair| WORDS.contains(&pair))
}

/// Whether a text is the usual heading of some column. A partial fit is not enough: names such as "Door 1" have one.
pub(crate) fn is_column_name(text: &str) -> bool {
    let heading = Heading::of(text);
    has_known_word(&heading) && COLUMNS.iter().any(|column| column.fit(&heading).is_some_and(|fit| fit < Fit::Partial))
}

pub(crate) fn is_numeric_heading(text: &str) -> bool {
    let heading = Heading::of(text);
    has_known_word(&heading) && COLUMNS.iter().any(|column| column.is_numeric() && column.fit(&heading).is_some())
}
