//! Texts as words.

/// Only the start of a longer text counts.
const MAX_LETTERS: usize = 200;

/// A text without letter case, spaces, punctuation, or a unit in brackets.
pub fn key(text: &str) -> String {
    let stem = text.split(['(', '[']).next().filter(|stem| !stem.trim().is_empty()).unwrap_or(text);
    stem.chars().take(80).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn is_among(word: &str, list: &str) -> bool {
    !word.is_empty() && list.as_bytes().split(|&byte| byte == b' ').any(|listed| listed == word.as_bytes())
}

/// Whether a new word starts at `letter`, as in `SiteName`, `XCoord` and `cost2`. The digit of `m3` stays with it.
fn starts_a_word(word: &str, before: char, letter: char, after: Option<char>) -> bool {
    let is_power = matches!(letter, '2' | '3') && is_among(word, "m ft km") && !after.is_some_and(char::is_numeric);
    (letter.is_uppercase() && (before.is_lowercase() || after.is_some_and(char::is_lowercase) && after != Some('s')))
        || (before.is_numeric() != letter.is_numeric() && !is_power)
}

/// In lower case. `/` becomes "per"; an opening bracket, `%` and a currency sign are words of their own.
pub fn words_of(text: &str) -> Vec<String> {
    let plain = |letter: char| match letter {
        '²' => '2',
        '³' => '3',
        '[' => '(',
        other => other,
    };
    let letters: Vec<char> = text.chars().take(MAX_LETTERS).map(plain).collect();
    let mut words = vec![String::new()];
    for (index, &letter) in letters.iter().enumerate() {
        let word = words.last_mut().expect("there is always a word under way");
        if letter.is_alphanumeric() {
            if !word.is_empty() && starts_a_word(word, letters[index - 1], letter, letters.get(index + 1).copied()) {
                words.push(letter.to_lowercase().collect());
            } else {
                word.extend(letter.to_lowercase());
            }
            continue;
        }
        match letter {
            '/' => words.push("per".into()),
            '\'' | '"' if letters[..index].ends_with(&['(']) => {
                words.push(if letter == '"' { "inch" } else { "ft" }.into())
            }
            '(' | '%' | '$' | '€' | '£' | '¥' | '₹' | '°' | '#' => words.push(letter.into()),
            _ => {}
        }
        words.push(String::new());
    }
    words.retain(|word| !word.is_empty());
    words
}
