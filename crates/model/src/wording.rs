//! A plant with nothing but deliveries has customers and depots. Messages are written once, and reworded for it.

const DEPOT_WORDS: [(&str, &str); 8] = [
    ("department", "customer"),
    ("departments", "customers"),
    ("Department", "Customer"),
    ("Departments", "Customers"),
    ("site", "depot"),
    ("sites", "depots"),
    ("Site", "Depot"),
    ("Sites", "Depots"),
];

/// The length of the quoted text, or else of the run of characters, with which `text` starts.
fn first_piece(text: &str) -> usize {
    let mut letters = text.char_indices();
    let Some((_, first)) = letters.next() else { return 0 };
    if first == '"' || first == '`' {
        while let Some((index, letter)) = letters.next() {
            if letter == first {
                return index + 1;
            } else if letter == '\\' {
                letters.next();
            }
        }
        return text.len();
    }
    let ends_a_word = |letter: char| letter.is_whitespace() || "\"`(),;:".contains(letter);
    if ends_a_word(first) { first.len_utf8() } else { text.find(ends_a_word).unwrap_or(text.len()) }
}

/// Names in quotes, flags and their values stay as they are.
pub fn in_depot_words(message: &str) -> String {
    let (mut reworded, mut rest, mut follows_a_flag) = (String::new(), message, false);
    while !rest.is_empty() {
        // A flag's value has single quotes if it has spaces.
        let value = rest.strip_prefix('\'').filter(|_| follows_a_flag).and_then(|inside| inside.find('\''));
        let (piece, after) = rest.split_at(value.map_or_else(|| first_piece(rest), |end| end + 2));
        let word = piece.trim_end_matches("'s").trim_end_matches(['.', '\'', '?']);
        match DEPOT_WORDS.iter().find(|(own, _)| *own == word && !follows_a_flag) {
            Some((_, other)) => reworded.extend([other, &piece[word.len()..]]),
            None => reworded += piece,
        }
        let is_in_a_value = follows_a_flag && piece != " " && !after.starts_with(", ") && !after.starts_with(' ');
        follows_a_flag = piece.starts_with("--") || follows_a_flag && (piece == " " || is_in_a_value);
        rest = after;
    }
    reworded
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_our_own_words_change() {
        let kept = r#""a \" site", `site`, sites.csv, --max-sites, --candidates departments, --column costs.names=sites,departments --column 'sites.cost=A site cost'"#;
        assert_eq!(
            in_depot_words(&format!("No site (of 3 sites) has the department's {kept} or sites.")),
            format!("No depot (of 3 depots) has the customer's {kept} or depots.")
        );
    }
}
