//! Units, as headings and captions state them.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::words::is_among;

/// A unit of length.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Length {
    pub name: &'static str,
    /// Whole numbers for every unit, so that a conversion rounds as little as it can.
    micrometres: f64,
}

impl Length {
    pub const METRE: Self = Self { name: "m", micrometres: 1e6 };

    pub const KILOMETRE: Self = Self { name: "km", micrometres: 1e9 };

    /// Those in which plants are drawn.
    pub fn usual() -> impl Iterator<Item = Self> {
        ["m", "mm", "cm", "km", "ft", "inch"].into_iter().filter_map(Length::named)
    }

    pub fn named(word: &str) -> Option<Self> {
        let (names, micrometres) = LENGTHS.into_iter().find(|(names, _)| is_among(word, names))?;
        Some(Self { name: names.split(' ').next()?, micrometres })
    }

    pub fn convert(self, value: f64, into: Self) -> f64 {
        if self == into { value } else { value * self.micrometres / into.micrometres }
    }
}

/// Each entry's first word is its name.
const LENGTHS: [(&str, f64); 9] = [
    ("mm millimetre millimetres millimeter millimeters", 1e3),
    ("cm centimetre centimetres centimeter centimeters", 1e4),
    ("dm", 1e5),
    ("m metre metres meter meters", 1e6),
    ("km kms kilometre kilometres kilometer kilometers", 1e9),
    ("inch inches", 25_400.0),
    ("ft foot feet", 304_800.0),
    ("yd yds yards", 914_400.0),
    ("mi mile miles", 1_609_344_000.0),
];
const PERIODS: [&str; 9] = [
    "second s sec",
    "minute min",
    "hour h hr hrs hours hourly std stunde",
    "shift schicht",
    "day d days daily tag jour",
    "week w wk weekly woche",
    "month mo mth monthly monat",
    "quarter quarterly",
    "year a y yr annum annual annually yearly jahr pa",
];
const PERIOD_ADJECTIVES: &str = "hourly daily weekly monthly quarterly annual annually yearly";
const GOODS: [&str; 17] = [
    "pallets pallet pal plt paletten",
    "trips trip moves movements fahrten",
    "loads",
    "tonnes t ton tons tonne tonnage",
    "kg kgs kilograms",
    "lb lbs",
    "m3 cbm",
    "ft3 cuft",
    "litres liters l",
    "pieces pcs pc parts items stück stk",
    "cartons carton boxes cases",
    "containers teu",
    "trucks truckloads lorries",
    "carts trolleys",
    "totes bins",
    "people persons patients passengers",
    "orders",
];
const CURRENCIES: [&str; 15] = [
    "EUR € eur euro euros keur teur meur",
    "USD $ usd dollar dollars kusd musd",
    "GBP £ gbp",
    "CHF chf",
    "JPY ¥ jpy yen",
    "INR ₹ inr rs",
    "SEK sek",
    "PLN pln",
    "NOK nok",
    "DKK dkk",
    "CZK czk",
    "CNY cny rmb yuan",
    "BRL brl",
    "AUD aud",
    "MXN mxn",
];
const OTHER_MEASURES: [(&str, &str); 4] = [
    ("a percentage", "% percent pct"),
    ("a time", "minutes mins seconds secs hours hrs time duration"),
    ("an area", "m2 ft2 km2 sqm sqft sq acres ha"),
    ("degrees", "° deg degrees"),
];
const THOUSANDS: &str = "k keur teur kusd thousand thousands tsd 000";
const MILLIONS: &str = "meur musd mio mn mln million millions";

/// What a heading says about its numbers. A part that it does not state is `None`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Unit {
    pub length: Option<Length>,
    /// What is counted or weighed, such as pallets.
    pub goods: Option<&'static str>,
    /// Such as "day" or "8 hour".
    pub period: Option<String>,
    pub currency: Option<&'static str>,
    /// What follows "per", if that is no period.
    pub per: Option<String>,
    /// 1,000 in "k€".
    pub multiple: Option<f64>,
    /// A measure that no field has, such as "a time".
    pub other: Option<&'static str>,
}

fn is_unit_word(word: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        let lists = LENGTHS.map(|entry| entry.0).into_iter().chain(OTHER_MEASURES.map(|entry| entry.1));
        let lists = lists.chain(GOODS).chain(CURRENCIES).chain([PERIOD_ADJECTIVES, THOUSANDS, MILLIONS]);
        lists.flat_map(str::split_whitespace).collect()
    });
    WORDS.contains(word)
}

/// The name of the entry that holds the word.
fn look_up(word: &str, entries: &[&'static str]) -> Option<&'static str> {
    entries.iter().find(|entry| is_among(word, entry))?.split(' ').next()
}

fn other_measure(word: &str) -> Option<&'static str> {
    OTHER_MEASURES.into_iter().find_map(|(measure, words)| is_among(word, words).then_some(measure))
}

impl Unit {
    /// Whether a word of a heading's stem is there for the unit only, as in `x_mm` and `Daily_Capacity`.
    pub fn explains(word: &str) -> bool {
        is_unit_word(word) && other_measure(word).is_none() || is_among(word, "in k day hour week month year shift")
    }

    pub fn in_heading(words: &[String]) -> Self {
        let mut unit = Self::in_words(words, |_| true);
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        match words[..] {
            // Engineers write "x/mm" for x in millimetres.
            ["x" | "y" | "distance" | "length", "per", last] if Length::named(last).is_some() => {
                unit.per = None;
                unit.length = Length::named(last);
            }
            [joined] if joined.starts_with(['x', 'y']) => unit.length = unit.length.or(Length::named(&joined[1..])),
            [.., "p", "a"] | [.., "pa"] => unit.period = Some("year".into()),
            [.., "pph" | "uph" | "tph"] => unit.period = Some("hour".into()),
            [.., "ppd" | "tpd"] => unit.period = Some("day".into()),
            [.., "lakh" | "lakhs"] => unit.multiple = Some(1e5),
            [.., "crore" | "crores"] => unit.multiple = Some(1e7),
            [.., "bn" | "billion" | "billions"] => unit.multiple = Some(1e9),
            [.., "(", "in"] | ["x" | "y" | "distance" | "length", "in"] => unit.length = Length::named("inch"),
            [.., "(", "min" | "s" | "sec" | "h"] | ["distance" | "length", "min" | "s" | "sec" | "h"] => {
                unit.other = Some("a time");
            }
            [_, .., last] if is_among(last, "day hour week month year shift") && unit.period.is_none() => {
                unit.period = Some(last.into());
            }
            _ => {}
        }
        unit
    }

    /// A caption is prose, so a short word in it is a unit only after "in" or a bracket, or before "per".
    pub fn in_caption(words: &[String]) -> Self {
        Self::in_words(words, |index| {
            let follows = |list: &str| index > 0 && is_among(&words[index - 1], list);
            words[index].len() > 2 || follows("in (") || words.get(index + 1).is_some_and(|next| next == "per")
        })
    }

    fn in_words(words: &[String], may_be_unit: impl Fn(usize) -> bool) -> Self {
        let mut unit = Self::default();
        let mut index = 0;
        while let Some(word) = words.get(index) {
            if is_among(word, "per pro je a an each") {
                index += unit.read_divisor(word, &words[index + 1..]);
            } else if may_be_unit(index) {
                unit.read_word(word);
            }
            index += 1;
        }
        let is_money = unit.currency.is_some() || words.iter().any(|word| is_among(word, "cost costs price"));
        if is_money && unit.length.is_some_and(|length| is_among(length.name, "m mm")) {
            unit.length = None;
            unit.multiple = Some(1e6);
        }
        if words.windows(2).any(|pair| is_among(&pair[0], "( x in $ € £") && pair[1] == "1000") {
            unit.multiple = Some(1e3);
        }
        unit
    }

    fn read_word(&mut self, word: &str) {
        if !is_unit_word(word) {
            return;
        }
        self.length = self.length.or(Length::named(word));
        self.goods = self.goods.or(look_up(word, &GOODS));
        self.currency = self.currency.or(look_up(word, &CURRENCIES));
        self.other = self.other.or(other_measure(word));
        if is_among(word, PERIOD_ADJECTIVES) {
            self.period = look_up(word, &PERIODS).map(String::from);
        } else if is_among(word, THOUSANDS) {
            self.multiple = Some(1e3);
        } else if is_among(word, MILLIONS) {
            self.multiple = Some(1e6);
        }
    }

    /// Reads what follows "per" or "a", and returns the number of words that it took.
    fn read_divisor(&mut self, preposition: &str, rest: &[String]) -> usize {
        let count = rest.first().filter(|word| word.parse::<u32>().is_ok() || is_among(word, "working work"));
        let taken = 1 + usize::from(count.is_some());
        let Some(divisor) = rest.get(taken - 1) else {
            self.per = self.per.take().or((preposition == "each").then(|| "unit".into()));
            return 0;
        };
        match (look_up(divisor, &PERIODS), count.and_then(|count| count.parse::<u32>().ok())) {
            // In "Hall A d", the "a" is a name.
            _ if is_among(preposition, "a an") && divisor.len() < 3 => return 0,
            (Some(period), Some(count)) if count > 1 => self.period = Some(format!("{count} {period}")),
            (Some(period), _) => self.period = Some(period.into()),
            (None, _) if is_among(preposition, "a an each") => return 0,
            (None, _) => self.per = Some(divisor.clone()),
        }
        taken
    }

    /// These parts, and those of `other` that these lack.
    pub fn or(self, other: Self) -> Self {
        Self {
            length: self.length.or(other.length),
            goods: self.goods.or(other.goods),
            period: self.period.or(other.period),
            currency: self.currency.or(other.currency),
            per: self.per.or(other.per),
            multiple: self.multiple.or(other.multiple),
            other: self.other.or(other.other),
        }
    }

    /// What a price is for, such as "tonnes" in "EUR/t".
    pub fn per_goods(&self) -> Option<&'static str> {
        look_up(self.per.as_ref()?, &GOODS)
    }

    /// Such as "pallets per day".
    pub fn rate(&self) -> String {
        let period = self.period.as_ref().map(|period| format!("per {period}"));
        self.goods.map(String::from).into_iter().chain(period).collect::<Vec<_>>().join(" ")
    }
}
