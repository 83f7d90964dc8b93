//! Numbers as people write them: either decimal mark, thousands separators, currency signs.

use conloc_sheets::{CURRENCY_SIGNS, Cell, Sheet, currency_in};

use crate::decimal::DecimalMark;
use crate::vocabulary::is_numeric_heading;

const GROUP_MARKS: [char; 7] = ['.', ',', ' ', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

/// A text's value under each decimal mark.
#[derive(Debug, Clone, Copy)]
struct Readings {
    point: Option<f64>,
    comma: Option<f64>,
    is_money: bool,
}

fn without_currency(text: &str) -> &str {
    CURRENCY_SIGNS
        .iter()
        .find_map(|(sign, _)| text.strip_prefix(sign).or_else(|| text.strip_suffix(sign)))
        .map_or(text, str::trim)
}

fn read_as(text: &str, mark: DecimalMark) -> Option<f64> {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) =
        text.split_once(['e', 'E']).map_or((text, None), |(mantissa, exponent)| (mantissa, Some(exponent)));
    let (whole, fraction) = mantissa.split_once(mark.symbol()).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole
        .chars()
        .find(|c| GROUP_MARKS.contains(c))
        .map_or(vec![whole], |separator| whole.split(separator).collect());
    let well_grouped = match groups[..] {
        // India writes 12,34,567.
        [first, ref middle @ .., last] => {
            let evenly = |length| middle.iter().all(|group| group.len() == length);
            exponent.is_none()
                && (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && (evenly(3) || (evenly(2) && first.len() < 3))
        }
        _ => true,
    };
    let plain = format!("{}.{fraction}e{}", groups.concat(), exponent.unwrap_or("0"));
    (well_grouped && groups.iter().all(|group| digits(group)) && digits(fraction)).then(|| plain.parse().ok())?
}

impl Readings {
    fn of(text: &str) -> Self {
        // East Asian keyboards type full-width digits.
        let narrow =
            |c: char| if ('\u{ff01}'..='\u{ff5e}').contains(&c) { char::from((c as u32 - 0xfee0) as u8) } else { c };
        let text = &*text.chars().map(narrow).collect::<String>();
        let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let bare = without_currency(bracketed.unwrap_or(text));
        let negated = bare.strip_prefix(['-', '\u{2212}']);
        let unsigned = without_currency(negated.or(bare.strip_prefix('+')).unwrap_or(bare));
        // Accounts write a negative number in brackets, and a round price as "800,-".
        let sign = if bracketed.or(negated).is_some() { -1.0 } else { 1.0 };
        let unsigned = if unsigned.ends_with(",-") || unsigned.ends_with(".-") {
            &unsigned[..unsigned.len() - 1]
        } else {
            unsigned
        };
        let read = |mark| read_as(unsigned, mark).map(|value| sign * value + 0.0);
        Self { point: read(DecimalMark::Point), comma: read(DecimalMark::Comma), is_money: currency_in(text).is_some() }
    }

    fn under(self, mark: DecimalMark) -> Option<f64> {
        if mark == DecimalMark::Point { self.point } else { self.comma }
    }
}

pub(crate) fn is_number(cell: &Cell) -> bool {
    match cell {
        Cell::Text(text) if !text.contains(char::is_numeric) => false,
        Cell::Text(text) if text.bytes().all(|byte| byte.is_ascii_digit()) => true,
        // No currency has so many letters.
        Cell::Text(text) if text.bytes().take_while(u8::is_ascii_alphabetic).count() > 3 => false,
        Cell::Text(text) => {
            matches!(Readings::of(text), Readings { point: Some(_), .. } | Readings { comma: Some(_), .. })
        }
        other => matches!(other, Cell::Number(_)),
    }
}

/// A number with a currency sign.
pub(crate) fn is_money(cell: &Cell) -> bool {
    matches!(cell, Cell::Text(text) if currency_in(text).is_some()) && is_number(cell)
}

/// The decimal marks that some cells prove to be in use.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    pub fn gather<'a>(cells: impl Iterator<Item = &'a Cell>) -> Self {
        let mut found = Self::default();
        for cell in cells {
            if let Cell::Text(text) = cell
                && text.contains(['.', ','])
            {
                let Readings { point, comma, .. } = Readings::of(text);
                found.point |= point.is_some() && comma.is_none();
                found.comma |= comma.is_some() && point.is_none();
            }
        }
        found
    }

    /// From the columns whose headings say that they hold numbers. Names such as 1.2 must not count.
    pub fn under_numeric_headings<'a>(sheets: impl Iterator<Item = &'a Sheet>) -> Self {
        Self::gather(sheets.flat_map(|sheet| {
            let headings = sheet.header_candidates().iter().flat_map(|row| row.cells.iter().take(100));
            let columns: Vec<_> =
                headings.filter(|(_, cell)| is_numeric_heading(&cell.text())).map(|cell| cell.0).take(100).collect();
            sheet
                .rows
                .iter()
                .take(1000)
                .flat_map(move |row| Vec::from_iter(columns.iter().filter_map(|&column| row.cell(column))))
        }))
    }

    pub fn mark(self) -> Option<DecimalMark> {
        (self.point != self.comma).then_some(if self.point { DecimalMark::Point } else { DecimalMark::Comma })
    }
}

/// What settles whether 1.234 is about one or over a thousand, strongest first.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Notation {
    pub stated: Option<DecimalMark>,
    /// From the table's own numbers.
    pub own: Evidence,
    /// From files saved in the same way. It is trusted only to show that a mark separates thousands.
    pub neighbours: Evidence,
    pub comma_delimited: bool,
}

impl Notation {
    /// For a sheet on its own.
    pub fn of(sheet: &Sheet, stated: Option<DecimalMark>) -> Self {
        Self { stated, comma_delimited: sheet.delimiter == Some(b','), ..Self::default() }
    }

    /// A number that can be part of an instance. `what` names it in a message.
    pub fn quantity(&self, cell: &Cell, what: &str, signed: bool) -> Result<f64, String> {
        let value = self.read(cell).map_err(|fault| format!("{what} {fault}"))?;
        conloc_model::number_fault(value, what, signed).map_or(Ok(value), Err)
    }

    /// An error completes the sentence "the amount ...".
    pub fn read(&self, cell: &Cell) -> Result<f64, String> {
        let text = match cell {
            Cell::Number(number) => return Ok(*number),
            Cell::Unusable(what) => return Err(format!("is {what}, not a number")),
            Cell::Text(text) => text,
        };
        let readings = Readings::of(text);
        let (point, comma) = match (readings.point, readings.comma, self.stated) {
            (None, None, _) => return Err(format!("is {}, not a number; write the number alone", cell.quoted())),
            (.., Some(mark)) => {
                return readings
                    .under(mark)
                    .ok_or_else(|| format!("is {}, which does not fit --decimal", cell.quoted()));
            }
            (Some(point), Some(comma), _) if point != comma => (point, comma),
            (Some(value), ..) | (_, Some(value), _) => return Ok(value),
        };
        let as_thousands = if text.contains(',') { DecimalMark::Point } else { DecimalMark::Comma };
        let mark = match self.own.mark() {
            // Prices do not have three decimals.
            _ if readings.is_money => Some(as_thousands),
            _ if self.own.point && self.own.comma => None,
            Some(mark) => Some(mark),
            None if self.neighbours.mark() == Some(as_thousands) => Some(as_thousands),
            None => (self.comma_delimited && !self.neighbours.comma).then_some(DecimalMark::Point),
        };
        mark.and_then(|mark| readings.under(mark)).ok_or_else(|| {
            format!(
                "is {}, which could mean {point} or {comma}; give --decimal point or --decimal comma",
                cell.quoted()
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, beside: &str) -> Result<f64, String> {
        let cells = [text, beside].map(|text| Cell::from_text(text).unwrap());
        Notation { own: Evidence::gather(cells.iter()), ..Notation::default() }.read(&cells[0])
    }

    #[test]
    fn everyday_forms_are_read() {
        for text in [
            "1234.5",
            "1234,5",
            "1,234.50",
            "1.234,5",
            "1\u{a0}234,5",
            "1'234.5",
            "$1,234.50",
            "1.234,50 €",
            "EUR 1234.5",
            "1.2345E+03",
            "+1234,5",
            "１２３４．５",
        ] {
            assert_eq!(read(text, "0"), Ok(1234.5), "{text}");
        }
        for (text, value) in [
            ("(5)", -5.0),
            ("-$5", -5.0),
            ("\u{2212}5", -5.0),
            ("0,125", 0.125),
            ("12,34,567", 1234567.0),
            ("€1.250", 1250.0),
            ("1.250,-", 1250.0),
        ] {
            assert_eq!(read(text, "0"), Ok(value), "{text}");
        }
    }

    #[test]
    fn three_digits_after_a_mark_need_evidence() {
        assert_eq!(
            [read("1.234", "0,5"), read("1.234", "0.5"), read("1,234", "0.5")],
            [Ok(1234.0), Ok(1.234), Ok(1234.0)]
        );
        assert_eq!(read("€1.250", "20.5"), Ok(1250.0));
        assert!(read("1.234", "7").unwrap_err().contains("--decimal"));
    }

    #[test]
    fn what_is_not_a_number_is_refused() {
        for text in [
            "NaN",
            "inf",
            "12 kg",
            "1.2.3",
            "1 2",
            "12.05.2026",
            "1,23,4",
            ".",
            "e5",
            "5e",
            "10²",
            "5%",
            "--5",
            "$",
            "0x10",
            "1e5.5",
        ] {
            assert!(read(text, "0").is_err(), "{text}");
        }
    }
}
