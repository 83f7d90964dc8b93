//! Numbers for people to read.

/// Thousands separators, and only as many decimals as the size of the number calls for.
pub(crate) fn quantity(value: f64) -> String {
    let size = value.abs();
    if size != 0.0 && !(1e-6..1e15).contains(&size) {
        return format!("{value:.4e}");
    }
    let digits = format!("{size:.*}", decimals(size) as usize);
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let mut text = String::from(if value < 0.0 { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    match fraction.trim_end_matches('0') {
        "" => text,
        kept => format!("{text}.{kept:0<2}"),
    }
}

pub(crate) fn capacity(value: f64) -> String {
    if value >= conloc_model::MAX_NUMBER { "unlimited".into() } else { quantity(value) }
}

fn decimals(size: f64) -> i32 {
    if size >= 1.0 || size == 0.0 { 2 } else { 3 - size.log10().ceil() as i32 }
}

/// Rounded up, so that a limit that is typed as shown allows what this one does.
pub(crate) fn quantity_at_least(limit: f64) -> String {
    let unit = 10f64.powi(decimals(limit));
    quantity((limit * unit * (1.0 - 1e-13)).ceil() / unit)
}

/// Two quantities that a message contrasts, in full if rounding would make them look equal.
pub(crate) fn contrasted(a: f64, b: f64) -> (String, String) {
    match (quantity(a), quantity(b)) {
        (left, right) if left == right => (a.to_string(), b.to_string()),
        distinct => distinct,
    }
}

/// A fraction as a percentage, rounded up to two significant digits so that a claim stays true.
pub(crate) fn percent_at_most(fraction: f64) -> String {
    let percent = 100.0 * fraction;
    let decimals = (1.0 - percent.log10().floor()).clamp(0.0, 9.0);
    let unit = 10f64.powf(decimals);
    format!("{}%", (percent * unit).ceil() / unit)
}

/// A site counts as full from this share of its capacity.
pub(crate) const FULL: f64 = 1.0 - 1e-7;

/// "100%" only if it is full.
pub(crate) fn percent_used(share: f64) -> String {
    format!("{:.0}%", if share < FULL { (100.0 * share).min(99.0) } else { 100.0 })
}

pub(crate) fn duration(seconds: f64) -> String {
    match 1e3 * seconds {
        short if short < 10.0 => format!("{short:.1} ms"),
        short if short < 1e3 => format!("{short:.0} ms"),
        _ => format!("{seconds:.1} s"),
    }
}

/// "1 site", "3 sites".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", quantity(count as f64), if count == 1 { "" } else { "s" })
}

/// A tenth of a pixel is enough, and keeps the file small.
pub(crate) fn rounded(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_are_grouped_and_trimmed() {
        let shown = [0.0, 7250.0, 1234567.891, -1200.5, 0.001234, 999.999].map(quantity);
        assert_eq!(shown, ["0", "7,250", "1,234,567.89", "-1,200.50", "0.00123", "1,000"]);
    }

    #[test]
    fn a_limit_is_never_understated() {
        let shown = [0.0, 350.101, 1.1, 0.1 * 3.0, 0.012_34].map(quantity_at_least);
        assert_eq!(shown, ["0", "350.11", "1.10", "0.30", "0.0124"]);
    }

    #[test]
    fn a_gap_is_never_understated() {
        assert_eq!([0.000_091_2, 0.012_01, 0.5].map(percent_at_most), ["0.0092%", "1.3%", "50%"]);
    }
}
