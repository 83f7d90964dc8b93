//! Currencies, as they are written beside a number.

/// Each sign with its currency's code. A longer sign comes before any that it contains. A sign that several currencies
/// share stands for one of them, which is enough to tell that two cells differ.
pub const CURRENCY_SIGNS: [(&str, &str); 28] = [
    ("US$", "USD"),
    ("R$", "BRL"),
    ("$", "USD"),
    ("€", "EUR"),
    ("£", "GBP"),
    ("¥", "JPY"),
    ("₹", "INR"),
    ("₩", "KRW"),
    ("zł", "PLN"),
    ("Kč", "CZK"),
    ("kr.", "SEK"),
    ("kr", "SEK"),
    ("Fr.", "CHF"),
    ("EUR", "EUR"),
    ("USD", "USD"),
    ("GBP", "GBP"),
    ("CHF", "CHF"),
    ("JPY", "JPY"),
    ("CAD", "CAD"),
    ("AUD", "AUD"),
    ("SEK", "SEK"),
    ("PLN", "PLN"),
    ("NOK", "NOK"),
    ("DKK", "DKK"),
    ("CZK", "CZK"),
    ("CNY", "CNY"),
    ("INR", "INR"),
    ("BRL", "BRL"),
];

pub fn currency_in(text: &str) -> Option<&'static str> {
    let is_plain_number = text.bytes().all(|byte| byte.is_ascii_digit() || b".,-".contains(&byte));
    let signs = if is_plain_number { &[] } else { &CURRENCY_SIGNS[..] };
    signs.iter().find(|(sign, _)| text.contains(sign)).map(|(_, code)| *code)
}
