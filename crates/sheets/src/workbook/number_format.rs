//! Tells number formats from date formats. calamine takes any unquoted letter that can stand for part of a date
//! as one, such as the E of `#,##0 EUR` or the m of `0.0 m`.

use crate::currency::currency_in;

/// What the format says for positive numbers, in lower case, without literal text, colours and locales.
fn codes(format: &str) -> String {
    let mut codes = String::new();
    let mut chars = format.chars().map(|c| c.to_ascii_lowercase());
    while let Some(c) = chars.next() {
        match c {
            ';' => break,
            '"' => drop(chars.find(|&c| c == '"')),
            '\\' | '_' | '*' => codes.extend(chars.next().filter(|c| matches!(c, ':' | '.' | ',' | ' '))),
            '[' => {
                let inside: String = chars.by_ref().take_while(|&c| c != ']').collect();
                let is_elapsed_time = !inside.is_empty() && inside.chars().all(|c| "hms".contains(c));
                codes += if is_elapsed_time { " hh " } else { "" };
            }
            _ => codes.push(c),
        }
    }
    codes
}

/// Whether a format shows the number itself, whatever letters stand around it.
pub(super) fn shows_a_number(format: &str) -> bool {
    let codes = codes(format);
    let has_digits = codes.contains(['0', '#', '?', '@']) || codes.contains("general") || codes.contains("standard");
    // Dates have zeros too, in fractions of a second and in a literal 00:00.
    let mut words = codes.split(|c: char| !c.is_alphabetic()).filter(|word| word.chars().all(|c| "ymdhst".contains(c)));
    let is_date = words.any(|word| ["yy", "dd", "hh", "ss"].iter().any(|part| word.contains(part)))
        || ["h:m", "m:s", "h:0"].iter().any(|time| codes.contains(time))
        || ["s.0", "s,0"].iter().any(|seconds| codes.starts_with(seconds));
    has_digits && !is_date
}

/// The currency that a format shows. In `[$€-407]` the sign stands between the `$` and the locale.
pub(super) fn currency_of(format: &str) -> Option<&'static str> {
    let positive = format.split(';').next()?;
    let mut pieces = positive.split('[');
    let mut shown = pieces.next()?.to_owned();
    for (inside, after) in pieces.filter_map(|piece| piece.split_once(']')) {
        shown += inside.strip_prefix('$').and_then(|sign| sign.split('-').next()).unwrap_or("");
        shown += after;
    }
    currency_in(&shown.replace('\\', ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_locale_is_no_dollar_sign() {
        let formats = ["[$-409]0.00", "[$€-407] #,##0", "\"$\"#,##0;[Red]0", "#,##0 \"kr\"", "[$USD] 0"];
        assert_eq!(formats.map(currency_of), [None, Some("EUR"), Some("USD"), Some("SEK"), Some("USD")]);
    }

    #[test]
    fn units_and_currencies_make_no_date() {
        for format in [
            "#,##0 EUR",
            "USD #,##0.00",
            "#,##0.00 DM;[Red]-#,##0.00 DM",
            "0.0 m",
            "0 mm",
            "0 kg",
            "0 h",
            "0 days",
            "0.0 m/s",
            "0 pcs/day",
            "Rs.0.00",
            "General m",
            "# ?/? yd",
            "[$-407]0 Stk",
            "[>=1000]0,k EUR",
            "0 \"hh\" m",
            "_-* #,##0 CHF_-",
            "0 Mass",
        ] {
            assert!(shows_a_number(format), "{format}");
        }
    }

    #[test]
    fn dates_and_times_stay_what_they_are() {
        for format in [
            "yyyy-mm-dd",
            "d/m",
            "mmm",
            "h:mm AM/PM",
            "mm:ss.0",
            "ss,000",
            "s.00",
            "[h]:mm",
            "[s].00",
            "[$-409]d-mmm;@",
            "yyyy-mm-dd 00:00:00",
            "yyyy-mm-ddThh:mm:ss.000Z",
            "h\\:mm\\:s.0",
            "h:00",
            "d \"of 30\"",
            "[$-F800]dddd",
        ] {
            assert!(!shows_a_number(format), "{format}");
        }
    }
}
