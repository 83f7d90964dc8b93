//! Aligned text tables.

/// Rows of cells under a header. Columns of numbers are aligned right.
#[derive(Debug, Clone)]
pub(crate) struct Grid {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// Control characters in a name would drive the terminal, and make an SVG file invalid.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(|symbol| if symbol.is_control() || matches!(symbol, '\u{fffe}' | '\u{ffff}') { ' ' } else { symbol })
        .collect()
}

impl Grid {
    pub fn is_numeric(&self, column: usize) -> bool {
        let numeric = |cell: &str| {
            cell.is_empty() || cell.trim_start_matches(['-', '+', '>', '<']).starts_with(|c: char| c.is_ascii_digit())
        };
        column > 0 && self.rows.iter().all(|row| numeric(&row[column]))
    }

    /// Pads the plain numbers of each column but the first with zeros, so that their decimal points line up.
    pub fn with_equal_decimals(mut self) -> Self {
        let decimals = |cell: &str| {
            let is_plain = !cell.is_empty()
                && cell.trim_start_matches('-').chars().all(|c| c.is_ascii_digit() || ",.".contains(c));
            is_plain.then(|| cell.split_once('.').map_or(0, |(_, fraction)| fraction.len()))
        };
        // Names may look like numbers.
        let holds_names = |heading: &str| ["To", "Customer", "Kind"].contains(&heading);
        for column in (1..self.header.len()).filter(|&column| !holds_names(&self.header[column])) {
            let most = self.rows.iter().filter_map(|row| decimals(&row[column])).max().unwrap_or(0);
            for cell in self.rows.iter_mut().map(|row| &mut row[column]) {
                if let Some(own) = decimals(cell).filter(|&own| own < most) {
                    *cell += &format!("{}{}", if own == 0 { "." } else { "" }, "0".repeat(most - own));
                }
            }
        }
        self
    }

    pub fn to_text(&self) -> String {
        let lines = || std::iter::once(&self.header).chain(&self.rows);
        let layout = |column: usize| {
            (lines().map(|row| row[column].chars().count()).max().unwrap_or(0).min(200), self.is_numeric(column))
        };
        let columns: Vec<_> = (0..self.header.len()).map(layout).collect();
        let padded = |(cell, &(width, right)): (&String, &(usize, bool))| {
            let cell = printable(cell);
            if right { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
        };
        lines()
            .map(|row| row.iter().zip(&columns).map(padded).collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n")
            .collect()
    }
}
